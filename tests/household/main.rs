//! The household study, from its files to its results.
#![allow(clippy::unwrap_used)]

mod bad_input;
mod made_up;
mod options;
mod reference;

use std::path::Path;

use heatplan::{HouseholdOptions, HouseholdStudy, Monitor, Result, household};

fn try_study(path: &Path, set: &[&str]) -> Result<HouseholdStudy> {
    let mut options = HouseholdOptions::default();
    options.set = set.iter().map(|change| (*change).to_owned()).collect();
    household(path, &options, &Monitor::default(), None)
}

fn column<'a>(study: &'a HouseholdStudy, table: &str, name: &str) -> &'a [f64] {
    study.results.tables()[table].numbers(name).unwrap()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected} ± {tolerance}");
}
