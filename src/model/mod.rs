//! The equations, one constraint family to a file. Every way of solving builds on [`Block`].

mod balances;
mod block;
mod builder;
mod costs;
mod first_stage;
mod output;
mod problem;
mod ramps;
mod stores;
mod switching;

pub use block::{Block, BlockInput};
pub use builder::{Builder, Label, Owner};
pub use first_stage::{Commitments, FirstStage, add_volumes};
pub use heatplan_linear as linear;
pub use output::power_range;
pub use problem::{DayProblem, Outlook, Risk};
