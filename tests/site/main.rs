//! A live site, against mock services on loopback. No test reaches any other host.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

#[cfg(unix)]
#[allow(dead_code)]
#[path = "../reports/browser.rs"]
mod browser;
mod equal;
mod guards;
mod mock;
#[cfg(unix)]
mod page;
mod rounds;
mod services;
mod support;
#[cfg(unix)]
mod week;
