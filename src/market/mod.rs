//! Bid curves, their clearing, and the bids that go to the exchange.

mod bids;
mod break_points;
mod curve;

pub use bids::BidSign;
pub(crate) use bids::bids_table;
pub(crate) use break_points::{break_points, on_ticks};
pub(crate) use curve::{Curve, interpolation};
