//! One HTTP call, and what its failure means.

use std::{path::Path, sync::Arc, time::Duration};

use heatplan_series::{files::read_bytes, limits::MAX_SETTINGS_BYTES};
use jiff::{Timestamp, fmt::rfc2822};
use ureq::{
    Agent, Proxy,
    http::Uri,
    tls::{PemItem, RootCerts, TlsConfig, parse_pem},
};

use crate::server::is_loopback;

/// A year of quarter hours is a tenth of this.
const LARGEST_REPLY: u64 = 256 << 20;
/// ENTSO-E shuts a caller out for this long, and does not say so.
const SHUT_OUT_SECONDS: i64 = 600;

pub struct Failure {
    pub cause: String,
    /// How long the service wants to be left alone.
    pub wait_seconds: i64,
}

impl<T: ToString> From<T> for Failure {
    fn from(cause: T) -> Self {
        Self { cause: cause.to_string(), wait_seconds: 0 }
    }
}

/// The body of a reply with status 200. Redirects are not followed, since the key would go along.
pub fn get(
    url: &str,
    certificates: Option<&Path>,
    timeout: Duration,
    now: Timestamp,
) -> Result<Vec<u8>, Failure> {
    // ring has no post-quantum key exchange, but the provider that has takes minutes to build.
    #[allow(deprecated)]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let tls = TlsConfig::builder()
        .unversioned_rustls_crypto_provider(provider)
        .root_certs(certificates.map_or(Ok(RootCerts::WebPki), roots)?);
    let uri: Uri = url.parse()?;
    let is_local = uri.host().is_some_and(is_loopback);
    let agent = Agent::config_builder()
        .tls_config(tls.build())
        .proxy(Proxy::try_from_env().filter(|_| !is_local))
        .timeout_global(Some(timeout))
        .http_status_as_error(false)
        .max_redirects(0)
        .user_agent(concat!("heatplan/", env!("CARGO_PKG_VERSION")))
        .build()
        .new_agent();
    let mut reply = agent.get(uri).call()?;
    let status = reply.status();
    let body = reply.body_mut().with_config().limit(LARGEST_REPLY).read_to_vec();
    if status == 200 {
        return Ok(body?);
    }
    let asked = reply.headers().get("retry-after").and_then(|value| {
        let text = value.to_str().ok()?.trim();
        let date = || Some(rfc2822::parse(text).ok()?.timestamp().duration_since(now).as_secs());
        text.parse().ok().or_else(date)
    });
    let wait_seconds = asked.unwrap_or(if status == 429 { SHUT_OUT_SECONDS } else { 0 });
    let words = String::from_utf8_lossy(&body.unwrap_or_default()).into_owned();
    Err(Failure { cause: format!("it answered {status} {words}"), wait_seconds })
}

fn roots(file: &Path) -> Result<RootCerts, Failure> {
    let pem = read_bytes(file, MAX_SETTINGS_BYTES)?;
    let certificates: Vec<_> = parse_pem(&pem)
        .filter_map(|item| if let Ok(PemItem::Certificate(own)) = item { Some(own) } else { None })
        .collect();
    match certificates.is_empty() {
        true => Err(format!("{} has no certificate in PEM form", file.display()).into()),
        false => Ok(certificates.into()),
    }
}
