//! Time grids, tidy series and file readers for heatplan.
//!
//! Use it through `heatplan`: what that crate does not name may change in any release.

pub mod bundle;
mod encoding;
pub mod files;
mod grid;
mod history;
mod inspect;
mod issued;
pub mod limits;
mod period;
mod problem;
mod read;
mod resample;
#[cfg(feature = "shared-data")]
mod shared_data;
pub mod statistics;
mod warning;
mod write;
mod write_parquet;

pub use grid::TimeGrid;
pub use history::{HEAT_DEMAND, History, TEMPERATURE, price_column};
pub use inspect::{Finding, FindingKind, inspect_history};
pub use issued::{AHEAD, Archive, IssuedForecast};
pub use period::{Period, day_start, local_time, parse_day, parse_zone};
pub use problem::{InputError, Problem, nearest};
pub use read::{
    ColumnReading, DateOrder, DecimalMark, Energy, Faults, FileReading, ImportSummary, Imported,
    InputTable, ReadOptions, Reply, Stamps, import, read_history, read_reply, read_table,
    read_timed_table,
};
#[cfg(feature = "shared-data")]
pub use shared_data::shared_data;
pub use warning::{Severity, Warning, WarningCode};
pub mod toml_file;
