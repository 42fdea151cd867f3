//! Time grids, tidy series and file readers for heatplan.

pub mod files;
mod grid;
mod history;
mod period;
mod problem;
#[cfg(feature = "shared-data")]
mod shared_data;

pub use grid::TimeGrid;
pub use history::{HEAT_DEMAND, History, TEMPERATURE, price_column};
pub use period::{Period, day_start, local_time, parse_day, parse_zone};
pub use problem::{InputError, Problem, nearest};
#[cfg(feature = "shared-data")]
pub use shared_data::shared_data;
