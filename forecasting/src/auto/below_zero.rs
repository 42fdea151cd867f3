//! Prices resist going below zero, where wind and sun are curtailed.
//!
//! A fall from 80 to 0 is a common error, and the same error from a forecast of 10 is not. A fan
//! that does not know this keeps a tank empty for negative prices that never come.

use std::sync::Arc;

use super::{
    errors::ErrorPath,
    issue::{ISSUE_DAYS, Issue},
};

/// Each day is given the errors of the days this many places before it.
const PARTNERS: [usize; 4] = [1, 3, 8, 19];
/// The evidence that a price falls freely, in yardsticks a step.
const PRIOR: f64 = 0.3;

/// How far below zero prices went on the days of `paths`, as a share of how far they would have
/// gone with other days' errors.
pub(super) fn depth(paths: &[ErrorPath], issues: &[(usize, Arc<Issue>)]) -> f64 {
    let (mut seen, mut drawn) = (PRIOR, PRIOR);
    for (index, path) in paths.iter().enumerate() {
        let Some((_, issue)) = issues.iter().find(|(age, _)| *age == path.age) else { continue };
        let day = issue.values.len() / ISSUE_DAYS;
        let others = PARTNERS.map(|places| &paths[(index + places) % paths.len()]);
        for slot in issue.first_open..issue.first_open + day {
            let above = issue.values[slot].max(0.0) / issue.yardsticks[slot];
            let below = |path: &ErrorPath| (-path.errors[slot] - above).max(0.0) / day as f64;
            seen += path.weight * below(path);
            drawn += path.weight * others.map(below).iter().sum::<f64>() / others.len() as f64;
        }
    }
    (seen / drawn).min(1.0)
}
