//! The forecasters, on real and on synthetic histories.
#![allow(clippy::unwrap_used)]

mod alarms;
mod cubic;
mod dirty;
mod fans;
mod garch;
mod inputs;
mod knowledge;
mod loads;
mod newest;
mod paper;
mod support;
mod week;
