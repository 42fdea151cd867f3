//! Each run's page, drawn from its results alone.

pub(crate) mod page;
pub(crate) mod pages;
mod save;

pub(crate) use heatplan_common::text;
pub(crate) use pages::rival_text;

pub use crate::results::{OutputFolder, Results};
