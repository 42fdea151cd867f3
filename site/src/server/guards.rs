//! Who may ask: the right host, the page's own origin, and the password.

use std::{net::IpAddr, time::Duration};

use axum::http::{request::Parts, uri::Authority};
use base64::{Engine, engine::general_purpose::STANDARD};
use heatplan_common::Result;
use heatplan_series::Problem;
use sha2::{Digest, Sha256};
use subtle::ConstantTimeEq;
use tokio::sync::Mutex;

use super::Answer;
use crate::settings::{FILE, Web};

const SHORTEST_PASSWORD: usize = 12;
/// Wrong passwords are answered one at a time, and this slowly.
const PENALTY: Duration = Duration::from_millis(250);

pub struct Guards {
    hosts: Vec<String>,
    listens_on_loopback: bool,
    /// Its hash, which has the same length whatever is compared with it.
    password: Option<Vec<u8>>,
    turn: Mutex<()>,
}

fn address_of(host: &str) -> Option<IpAddr> {
    host.trim_matches(['[', ']']).parse().ok()
}

pub fn is_loopback(host: &str) -> bool {
    host.eq_ignore_ascii_case("localhost") || address_of(host).is_some_and(|own| own.is_loopback())
}

impl Guards {
    pub fn new(web: &Web) -> Result<Self> {
        let password = web.password.as_ref().map(|secret| secret.reveal()).transpose()?;
        let listens_on_loopback = web.address.is_loopback();
        let problem = match &password {
            None if !listens_on_loopback || !web.hosts.is_empty() => Problem::new(
                "other machines could reach the page, and it has no password",
                "add `password_file` or `password_variable` under [web]",
            ),
            Some(password) if password.chars().count() < SHORTEST_PASSWORD => Problem::new(
                "the page's password is too short",
                format!("use at least {SHORTEST_PASSWORD} characters"),
            ),
            _ => {
                let password = password.map(|text| Sha256::digest(text).to_vec());
                let (hosts, turn) = (web.hosts.clone(), Mutex::default());
                return Ok(Self { hosts, listens_on_loopback, password, turn });
            }
        };
        Err(problem.in_file(FILE).into())
    }

    /// The user's name, if a password was asked for.
    pub async fn admit(&self, head: &Parts) -> std::result::Result<Option<String>, Answer> {
        let header =
            |name: &str| head.headers.get(name).map(|own| own.to_str().unwrap_or_default());
        // A stranger's site can point its own name at this machine, and so pass for the same origin.
        let host = header("host").unwrap_or_default();
        if !host.parse::<Authority>().is_ok_and(|own| !host.contains('@') && self.knows(own.host()))
        {
            return Err(Answer::text(403, "This host name is not among `web.hosts` in site.toml."));
        }
        let is_foreign = match header("origin") {
            Some(origin) => !origin.split_once("://").is_some_and(|(scheme, own)| {
                ["http", "https"].contains(&scheme) && own.eq_ignore_ascii_case(host)
            }),
            None => header("sec-fetch-site").is_some_and(|site| site.ends_with("-site")),
        };
        if is_foreign && !head.method.is_safe() {
            return Err(Answer::text(403, "Only the site's own page may post to it."));
        }
        let Some(password) = &self.password else { return Ok(None) };
        if let Some((user, given)) = header("authorization").and_then(credentials) {
            // The right one waits its turn too, or guessers would not need to wait for the answer.
            let _turn = self.turn.lock().await;
            if Sha256::digest(given)[..].ct_eq(password).into() {
                return Ok(Some(user));
            }
            tokio::time::sleep(PENALTY).await;
        }
        let refusal = Answer::text(401, "Give your name, and the site's password.");
        Err(refusal.with("www-authenticate", "Basic realm=\"heatplan\", charset=\"UTF-8\""))
    }

    fn knows(&self, host: &str) -> bool {
        is_loopback(host)
            || (!self.listens_on_loopback && address_of(host).is_some())
            || self.hosts.iter().any(|own| own.eq_ignore_ascii_case(host))
    }
}

fn credentials(header: &str) -> Option<(String, String)> {
    let (_, encoded) = header.split_once(' ').filter(|own| own.0.eq_ignore_ascii_case("basic"))?;
    let text = String::from_utf8(STANDARD.decode(encoded.trim()).ok()?).ok()?;
    text.split_once(':').map(|(user, password)| (user.to_owned(), password.to_owned()))
}
