//! Solver access, the extensive form and the decomposition.

mod branch;
pub(crate) mod certain;
pub(crate) mod day;
mod decomposition;
mod diagnose;
pub(crate) mod end_value;
pub(crate) mod extensive;
pub(crate) mod highs;
pub(crate) mod outcome;
pub(crate) mod outer_points;
mod recourse;
mod settings;
mod stop;
mod warm;

pub use outcome::Status;
pub use settings::{Method, SolveOptions, Solver};
pub(crate) use stop::Stop;
