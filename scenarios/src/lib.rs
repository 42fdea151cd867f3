//! Scenario fans for heatplan.

mod fan;

pub use fan::{Fan, Scenario};
