//! An HTTP server for one site's page. It knows who may ask, and nothing of what the page shows.

mod guards;

use std::{
    collections::BTreeMap,
    net::{SocketAddr, TcpListener},
    sync::Arc,
    time::Duration,
};

use axum::{
    Router,
    body::{Body, to_bytes},
    extract::Request,
    http::{HeaderName, HeaderValue, Method, StatusCode},
    response::Response,
};
use heatplan_common::{Error, Monitor, Result};

use guards::Guards;
pub(crate) use guards::is_loopback;

use crate::settings::Web;

/// The form of a plant with 200 units takes a third of this.
const LARGEST_BODY: usize = 64 << 10;
const PATIENCE: Duration = Duration::from_secs(10);
/// What the page itself may load and do, whatever a name or a note in it says.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; \
    connect-src 'self'; img-src data:; form-action 'self'; frame-ancestors 'none'; base-uri 'none'";

/// A request that has passed the guards.
pub struct Call {
    pub is_post: bool,
    pub path: String,
    /// The fields of a posted form.
    pub form: BTreeMap<String, String>,
    /// The name that was given with the password.
    pub user: Option<String>,
}

pub struct Answer {
    pub status: u16,
    pub headers: Vec<(&'static str, &'static str)>,
    pub body: String,
}

impl Answer {
    pub fn new(status: u16, content_type: &'static str, body: impl Into<String>) -> Self {
        Self { status, headers: vec![("content-type", content_type)], body: body.into() }
    }

    pub fn text(status: u16, text: impl Into<String>) -> Self {
        Self::new(status, "text/plain; charset=utf-8", text.into() + "\n")
    }

    /// Replaces any header of that name.
    #[must_use]
    pub fn with(mut self, name: &'static str, value: &'static str) -> Self {
        self.headers.push((name, value));
        self
    }

    fn into_response(self) -> Response {
        let usual = [
            ("content-security-policy", POLICY),
            ("x-content-type-options", "nosniff"),
            // With no referrer at all, a browser would name no origin for its own forms.
            ("referrer-policy", "same-origin"),
            ("cache-control", "no-store"),
        ];
        let mut response = Response::new(Body::from(self.body));
        *response.status_mut() = StatusCode::from_u16(self.status).unwrap_or_default();
        for (name, value) in usual.into_iter().chain(self.headers) {
            response
                .headers_mut()
                .insert(HeaderName::from_static(name), HeaderValue::from_static(value));
        }
        response
    }
}

pub struct Server {
    listener: TcpListener,
    pub address: SocketAddr,
    guards: Guards,
}

type Pages = dyn Fn(Call) -> Answer + Send + Sync;

impl Server {
    /// Refuses to be reachable from other machines without a password. Port 0 is any that is free.
    pub fn bind(web: &Web) -> Result<Self> {
        let (guards, wanted) = (Guards::new(web)?, SocketAddr::new(web.address, web.port));
        let bound = TcpListener::bind(wanted).and_then(|listener| {
            listener.set_nonblocking(true)?;
            Ok(Self { address: listener.local_addr()?, listener, guards })
        });
        bound.map_err(|error| {
            Error::input(format!("cannot listen on {wanted}: {error}"), "choose another --port")
        })
    }

    /// Answers until `monitor` is cancelled. Each call has a thread, so none waits for a slow one.
    pub fn run(self, pages: Arc<Pages>, monitor: &Monitor) -> Result<()> {
        let (guards, failure) = (Arc::new(self.guards), Error::writing(self.address.to_string()));
        let router = Router::new().fallback(move |request: Request| async move {
            answer(request, &guards, pages).await.into_response()
        });
        let serve = async {
            let listener = tokio::net::TcpListener::from_std(self.listener)?;
            tokio::spawn(axum::serve(listener, router).into_future());
            while !monitor.is_cancelled() {
                tokio::time::sleep(Duration::from_millis(100)).await;
            }
            Ok(())
        };
        let mut builder = tokio::runtime::Builder::new_current_thread();
        let runtime = builder.enable_all().max_blocking_threads(16).build();
        runtime.and_then(|runtime| runtime.block_on(serve)).map_err(failure)
    }
}

async fn answer(request: Request, guards: &Guards, pages: Arc<Pages>) -> Answer {
    let (head, body) = request.into_parts();
    let is_post = head.method == Method::POST;
    // Read even if it is refused: closing on unread bytes would lose the answer.
    let body = tokio::time::timeout(PATIENCE, to_bytes(body, LARGEST_BODY)).await;
    let user = match guards.admit(&head).await {
        Ok(user) => user,
        Err(refusal) => return refusal,
    };
    if !is_post && ![Method::GET, Method::HEAD].contains(&head.method) {
        return Answer::text(405, "Only GET and POST are served.").with("allow", "GET, HEAD, POST");
    }
    let form = match body {
        Ok(Ok(bytes)) => form_urlencoded::parse(&bytes).into_owned().collect(),
        Ok(Err(_)) => return Answer::text(413, "The request is larger than 64 KiB."),
        Err(_) => return Answer::text(408, "The request took too long to arrive."),
    };
    let call = Call { is_post, path: head.uri.path().to_owned(), form, user };
    let answered = tokio::task::spawn_blocking(move || pages(call)).await;
    answered.unwrap_or_else(|_| Answer::text(500, "heatplan crashed: this is a bug."))
}
