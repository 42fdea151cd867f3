//! The forecasters, on real and on synthetic histories.
#![allow(clippy::unwrap_used)]

mod dirty;
mod fans;
mod garch;
mod inputs;
mod knowledge;
mod paper;
mod support;
