//! A live site, against mock services on loopback. No test reaches any other host.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

#[cfg(unix)]
#[allow(dead_code)]
#[path = "../reports/browser.rs"]
mod browser;
mod equal;
mod faults;
mod guards;
mod mock;
#[cfg(unix)]
mod page;
mod rounds;
mod services;
mod stored;
mod support;
#[cfg(unix)]
mod week;
#[cfg(unix)]
mod world;
