//! Day-ahead planning, bidding and backtests for district heating plants under uncertainty.

#[doc(hidden)]
pub mod cli;
mod error;
mod monitor;
pub mod report;

pub use error::{Error, Result};
pub use monitor::{Monitor, Progress};
