//! Scenario fans for heatplan.

mod fan;
mod file;
mod sample;

pub use fan::{Fan, Scenario};
pub use file::read_fan;
pub use sample::{DEFAULT_SEED, Sampling, draw_fan, draw_paths, point_fan};
