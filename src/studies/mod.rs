//! The jobs that the commands run.

pub(crate) mod compare;
pub(crate) mod converge;
pub(crate) mod forecast;
pub(crate) mod household;
pub(crate) mod plan;
pub(crate) mod replan;
mod savings;
pub(crate) mod simulate;
pub(crate) mod system;
pub(crate) mod totals;
pub(crate) mod value;
pub(crate) mod verify;
