//! Scenario fans for heatplan.
//!
//! Use it through `heatplan`: what that crate does not name may change in any release.

mod balance;
mod fan;
mod file;
mod reduce;
mod sample;

pub use fan::{Fan, Scenario};
pub use file::read_fan;
pub use reduce::forward_selection;
pub use sample::{DEFAULT_SEED, Sampling, draw_fan, draw_paths, point_fan};
