//! What a live site needs beside the engine: its settings, its database, its sources of data, its
//! outbox and alerts, and a guarded web server. No other crate touches the network.
//!
//! Use it through `heatplan`: what that crate does not name may change in any release.

pub mod alert;
pub mod outbox;
mod secret;
pub mod server;
pub mod settings;
pub mod sources;
pub mod store;

use jiff::{SignedDuration, Timestamp};

pub use secret::Secret;

/// `time` moved by `minutes`, or as far as the calendar goes.
pub fn later(time: Timestamp, minutes: i64) -> Timestamp {
    time.saturating_add(SignedDuration::from_mins(minutes)).unwrap_or(time)
}
