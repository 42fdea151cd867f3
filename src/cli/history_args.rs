//! The `--history` option.

use std::path::PathBuf;

use clap::Args;
use heatplan_series::{History, read_history};
use jiff::tz::TimeZone;

use crate::Result;

#[derive(Args)]
pub struct HistoryArgs {
    /// Heat demand, prices and further columns; repeat it to join files on time
    #[arg(long = "history", value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
}

impl HistoryArgs {
    /// `zone` is that of times without an offset.
    pub fn read(&self, zone: Option<&TimeZone>) -> Result<History> {
        Ok(read_history(&self.files, zone)?)
    }
}
