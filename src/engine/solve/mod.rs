//! The plant's model and the market's orders, put to the solvers.

pub(crate) mod blocks;
pub(crate) mod break_even;
pub(crate) mod day;
pub(crate) mod deterministic;
mod diagnose;
pub(crate) mod end_value;
pub(crate) mod offers;
pub(crate) mod outer_points;
pub(crate) mod plans;
mod probe;
pub(crate) mod settings;
pub(crate) mod stochastic;
pub(crate) mod volume_limits;
