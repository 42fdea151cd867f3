//! Planning, settlement and backtests, from the library and from the command line.
#![allow(clippy::unwrap_used)]

mod advice;
mod backtests;
mod blocks;
mod cases;
mod causality;
mod commands;
mod curves;
mod large;
mod left_alone;
mod markets;
mod morning;
mod networks;
mod orders;
mod properties;
mod readings;
mod recovery;
mod replan;
mod reserves;
mod rules;
mod shards;
mod shown;
mod support;
mod valued_reserves;
mod values;
