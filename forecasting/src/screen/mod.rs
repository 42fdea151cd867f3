//! Judging the newest readings by what came before them, as nothing has come after them yet.
//!
//! A verdict depends only on what was known at its moment, so each view of a history has its own.

mod frozen;
mod heat;
mod price;
mod temperature;

use std::ops::Range;

use heatplan_series::TEMPERATURE;

use crate::{Known, clean::Fault, known::AHEAD, markets::is_reserve_column};

/// The days that are judged, and that show what is usual.
const JUDGED_DAYS: usize = 28;
/// Any other forecast is on the wrong scale at this many times its highest value of those days.
const OTHER_SCALE: f64 = 50.0;
/// The same for a forecast of heat in the days after the delivery day.
const LOAD_SCALE: f64 = 5.0;

/// A stretch of a column that is not as it was expected.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Finding {
    pub(crate) fault: Fault,
    pub(crate) steps: Range<usize>,
    /// The first value, and what was expected in its place. NaN where it is not known.
    pub(crate) read: f64,
    pub(crate) expected: f64,
}

/// A column after it was judged.
#[derive(Clone, Debug, Default)]
pub(crate) struct Screened {
    pub(crate) findings: Vec<Finding>,
    /// The column with NaN for what is not believed, if there is any such value.
    pub(crate) sound: Option<Vec<f64>>,
}

/// The judged days of a column.
#[derive(Clone, Copy)]
struct Window<'a> {
    values: &'a [f64],
    per_hour: usize,
    /// The first step that had not ended at the moment of the forecast.
    now: usize,
}

impl Window<'_> {
    fn day(&self) -> usize {
        24 * self.per_hour
    }
}

/// Judges `column`, which holds all of `name` that a model may read.
pub(crate) fn screen(known: &Known, name: &str, column: &[f64]) -> Screened {
    let (per_hour, now) = (known.per_hour(), known.steps_before(known.now()));
    let of = name.replace(AHEAD, "_");
    let is_price = known.price_column() == Some(name);
    let end = match name {
        // Cleared prices are what the plant is paid, however odd.
        _ if is_price => known.steps_before(known.delivery().start),
        TEMPERATURE if !known.lacks_temperature_forecast() => now.min(column.len()),
        _ => column.len(),
    };
    let start = end.saturating_sub(JUDGED_DAYS * 24 * per_hour);
    let (judged, end) = (end - start, end.min(column.len()));
    if start >= end {
        return Screened::default();
    }
    let window = Window { values: &column[start..end], per_hour, now: now.saturating_sub(start) };
    let measured = if of == name { None } else { known.sound(&of) };
    let measured = measured.and_then(|values| values.get(start..)).unwrap_or_default();
    // A forecast may have no past of its own, and then carries on from the measurements.
    let best = |(at, value): (usize, &f64)| match measured.get(at) {
        Some(&measured) if value.is_nan() => measured,
        _ => *value,
    };
    let mut values: Vec<f64> = window.values.iter().enumerate().map(best).collect();
    // Prices are judged by whole days, also where the file ends early.
    values.resize(judged, f64::NAN);
    let joined = Window { values: &values, ..window };
    let mut findings = match of.as_str() {
        _ if known.is_load(&of) => heat::judge(joined),
        TEMPERATURE => temperature::judge(joined),
        _ if known.price_column() == Some(&of) => price::judge(joined),
        _ if name.contains(AHEAD) && !is_reserve_column(&of) => {
            Vec::from_iter(out_of_scale(joined))
        }
        _ => Vec::new(),
    };
    for found in &mut findings {
        found.steps = start + found.steps.start..end.min(start + found.steps.end);
    }
    findings.retain(|found| column.get(found.steps.clone()).is_some_and(has_value));
    if let Some((read, expected)) =
        (of == TEMPERATURE).then(|| temperature::mismatch(window, measured)).flatten()
    {
        let steps = column.iter().position(|value| value.is_finite()).unwrap_or(0)..end;
        findings = vec![Finding { fault: Fault::Scale, steps, read, expected }];
    }
    findings.sort_by_key(|found| found.steps.start);
    let mut sound = None;
    for found in findings.iter().filter(|found| found.fault != Fault::Sudden) {
        sound.get_or_insert_with(|| column.to_vec())[found.steps.clone()].fill(f64::NAN);
    }
    Screened { findings, sound }
}

/// The first of `values`, which the forecast `name` has after the delivery day, that cannot follow
/// on what came before it.
pub(crate) fn later(known: &Known, name: &str, values: &[f64]) -> Option<usize> {
    let first = values.iter().position(|value| value.is_finite())?;
    let (of, end) = (name.replace(AHEAD, "_"), known.steps_before(known.delivery().end));
    if known.findings(name).iter().any(|f| f.steps.end >= end && f.fault != Fault::Sudden) {
        return Some(first);
    }
    let judged = end.saturating_sub(JUDGED_DAYS * 24 * known.per_hour())..end;
    let mut before = judged.map(known.ahead_by_step(&of)).filter(|value| value.is_finite());
    if of == TEMPERATURE {
        return temperature::first_break(before.next_back(), values);
    }
    let highest = before.fold(0.0, |highest: f64, value| highest.max(value.abs()));
    let (lowest, scale) =
        if known.is_load(&of) { (0.0, LOAD_SCALE) } else { (f64::MIN, OTHER_SCALE) };
    values.iter().position(|x| *x < lowest || (highest > 0.0 && x.abs() > scale * highest))
}

/// The part of a forecast that dwarfs all earlier values, provided that those show its size.
fn out_of_scale(window: Window) -> Option<Finding> {
    let (past, ahead) = window.values.split_at_checked(window.now)?;
    let highest = past.iter().fold(0.0, |highest: f64, value| highest.max(value.abs()));
    let first = ahead.iter().position(|value| value.abs() > OTHER_SCALE * highest)?;
    let shown = past.iter().filter(|value| value.abs() > 0.1 * highest).count();
    let steps = window.now + first..window.values.len();
    let (read, expected) = (ahead[first], f64::NAN);
    (shown >= window.day()).then_some(Finding { fault: Fault::Scale, steps, read, expected })
}

fn has_value(values: &[f64]) -> bool {
    values.iter().any(|value| value.is_finite())
}

/// The value `back` steps before `at`; NaN before the first.
fn earlier(values: &[f64], at: usize, back: usize) -> f64 {
    at.checked_sub(back).map_or(f64::NAN, |at| values[at])
}
