//! Programs with integers: our own branch and bound for small ones, and HiGHS or CBC for the rest.

mod backend;
mod best_first;
mod branch;
#[cfg(feature = "cbc")]
mod cbc;
pub mod exclusive;

pub use backend::{Answer, Backend, Effort};
pub use best_first::{BestFirst, Limits};
pub use branch::{BranchAndBound, Choices, Found, switching};
