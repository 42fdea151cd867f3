//! How long each value holds, told from the spacing of the times.
//!
//! A wider spacing is a gap, unless it is a usual step and lasts: then the series has changed step.

use std::ops::Range;

use super::time::{DAY, HOUR};

const USUAL_STEPS: [i64; 4] = [HOUR / 4, HOUR / 2, HOUR, DAY];
/// Equal spacings in a row that make the finest step: an hour of quarters.
const FINE_RUN: usize = 3;
/// Equal spacings in a row that make a coarser step rather than so many gaps.
const COARSE_RUN: usize = 6;

pub(super) struct Steps {
    /// The finest step.
    pub base: i64,
    /// The seconds for which each time's value holds.
    pub lengths: Vec<i64>,
    /// The times that fit no step.
    pub strays: Vec<usize>,
}

/// Local days last 23 to 25 hours, and are one kind of step.
pub(super) fn nominal(seconds: i64) -> i64 {
    if (DAY - HOUR..=DAY + HOUR).contains(&seconds) { DAY } else { seconds }
}

/// The stretches of equal spacing, each with the times that start one of its steps.
fn runs(times: &[i64]) -> Vec<(i64, Range<usize>)> {
    let mut runs: Vec<(i64, Range<usize>)> = Vec::new();
    for (at, pair) in times.windows(2).enumerate() {
        let spacing = nominal(pair[1] - pair[0]);
        match runs.last_mut() {
            Some((step, run)) if *step == spacing => run.end += 1,
            _ => runs.push((spacing, at..at + 1)),
        }
    }
    runs
}

/// The steps of a file's rows, whose `times` rise strictly. A single row lasts an hour.
pub(super) fn of_rows(times: &[i64]) -> Steps {
    let runs = runs(times);
    let finest = |least: usize| {
        runs.iter().filter(|(_, run)| run.len() >= least).map(|(step, _)| *step).min()
    };
    let base = finest(FINE_RUN).or_else(|| finest(1)).unwrap_or(HOUR);
    with_base(times, &runs, base)
}

/// The steps of the values in one column, which may be filled less often than every `base`.
pub(super) fn of_values(times: &[i64], base: i64) -> Vec<i64> {
    with_base(times, &runs(times), base).lengths
}

fn with_base(times: &[i64], runs: &[(i64, Range<usize>)], base: i64) -> Steps {
    let lasts = |(step, run): &&(i64, Range<usize>)| match *step {
        step if step == base => run.len() >= FINE_RUN,
        step => USUAL_STEPS.contains(&step) && (run.len() >= COARSE_RUN || runs.len() == 1),
    };
    let mut settled = runs.iter().filter(lasts).peekable();
    let mut current = settled.peek().map_or(base, |(step, _)| *step);
    let mut steps = Steps { base, lengths: Vec::with_capacity(times.len()), strays: Vec::new() };
    for (at, time) in times.iter().enumerate() {
        if let Some((step, _)) = settled.next_if(|(_, run)| run.start <= at) {
            current = *step;
        }
        let room = times.get(at + 1).map_or(current, |next| next - time);
        let fits =
            |step: i64| room % step == 0 || (step == DAY && room % HOUR == 0 && room >= DAY - HOUR);
        // The next step may begin with a gap, before it has lasted.
        let upcoming = settled.peek().map_or(base, |(step, _)| *step);
        match [current, upcoming, base].into_iter().find(|step| fits(*step)) {
            Some(step) => current = step,
            None if steps.strays.last() == Some(&at) => {}
            None => steps.strays.push(at + 1),
        }
        steps.lengths.push(if nominal(room) == current { room } else { current.min(room) });
    }
    steps
}

/// A step in words.
pub(super) fn in_words(seconds: i64) -> String {
    match nominal(seconds) {
        seconds if seconds % DAY == 0 => format!("{} d", seconds / DAY),
        seconds if seconds % HOUR == 0 => format!("{} h", seconds / HOUR),
        seconds if seconds % 60 == 0 => format!("{} min", seconds / 60),
        seconds => format!("{seconds} s"),
    }
}
