//! Two-stage stochastic MILPs. This crate knows no plant and no market.
//!
//! A problem implements [`TwoStage`]. [`decompose`] solves it by Benders cuts on the first stage's
//! binaries and Lagrangian bounds on its volumes, [`ExtensiveForm`] solves it as one MILP, and
//! [`evaluate`] finds the recourse to a decision that was made elsewhere.
//!
//! This crate is an inner part of heatplan, and promises no stable interface.
#![doc(hidden)]

mod benders;
mod decomposition;
mod evaluation;
mod extensive;
mod lagrange;
mod merit_order;
mod problem;
mod proposals;
mod recourse;
mod risk;
mod search;
mod subproblems;
mod trial;
mod volumes;

pub use decomposition::{Start, best_volumes, decompose};
pub use evaluation::{Bounded, Evaluation, Recourse};
pub use extensive::{ExtensiveForm, solve_extensive, wait_and_see_bound};
pub use problem::{Decision, FirstStage, Link, Subproblem, TwoStage};
pub use recourse::evaluate;
pub use risk::Risk;
