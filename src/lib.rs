//! Day-ahead planning, bidding and backtests for district heating plants under uncertainty.

#[doc(hidden)]
pub mod cli;
mod error;
mod model;
mod monitor;
pub mod report;
mod solve;

pub use error::{Error, Result};
pub use monitor::{Monitor, Progress};
