//! Linear programs, and the two methods by which heatplan solves many small ones: a dual simplex
//! method that re-solves one scenario, and an interior-point method that couples them all.
//!
//! This crate is an inner part of heatplan, and promises no stable interface.
#![doc(hidden)]

pub mod interior;
mod program;
pub mod simplex;
mod sparse;

pub use program::{Expr, FREE, NOT_NEGATIVE, Program, Rows, Solution, Var};
