//! Temperature sensors and weather forecasts. All amounts are in °C.

use heatplan_series::statistics::{finite_mean, median};

use super::{Finding, Window, earlier, frozen};
use crate::clean::{Fault, POSSIBLE_TEMPERATURES};

/// No weather moves this far in an hour, but for a rare front.
const JUMP: f64 = 8.0;
/// A failed sensor often reads exactly 0, so a smaller jump to that counts.
const JUMP_TO_ZERO: f64 = 4.0;
/// No front moves this far. Fahrenheit does, at any temperature above −21.
const SCALE_JUMP: f64 = 15.0;
/// A reading this close to that of the day before was expected.
const NEAR: f64 = 4.0;
/// A day in tenths moves by this much an hour at least, and twice as much as any earlier day.
const ROUGH: f64 = 1.5;
/// A forecast with this many faulty hours is not trusted for the others.
const SPOILT_HOURS: usize = 4;
const FROZEN_HOURS: usize = 8;

pub(super) fn judge(window: Window) -> Vec<Finding> {
    let mut findings = jumps(window);
    let Window { values, now, .. } = window;
    let ahead = |found: &Finding| found.steps.end.saturating_sub(found.steps.start.max(now));
    let faulty = || findings.iter().filter(|f| ahead(f) > 0 && f.fault != Fault::Sudden);
    let (last, calmest, roughest) = roughness(window, &findings);
    let is_spoilt = faulty().map(ahead).sum::<usize>() >= SPOILT_HOURS * window.per_hour;
    let is_rough = now < values.len() && last > ROUGH.max(2.0 * roughest);
    let first = findings.iter().find(|found| ahead(found) > 0).cloned();
    if is_spoilt || is_rough || (first.is_some() && last < 0.5 * calmest) {
        let (read, expected) = (f64::NAN, f64::NAN);
        let found =
            first.unwrap_or(Finding { fault: Fault::Scale, steps: now..now, read, expected });
        let start = if is_rough { found.steps.start.min(now) } else { found.steps.start };
        let fault =
            if found.read == 0.0 || found.read < -99.0 { Fault::Spike } else { Fault::Scale };
        findings.retain(|found| ahead(found) == 0);
        findings.push(Finding { fault, steps: start..values.len(), ..found });
    }
    frozen::add(&mut findings, window, FROZEN_HOURS);
    findings
}

/// The first of `values` that is impossible, or that no front could bring after the `last` one.
pub(super) fn first_break(mut last: Option<f64>, values: &[f64]) -> Option<usize> {
    values.iter().position(|value| {
        let mut jump = || last.replace(*value).map_or(0.0, |last| (value - last).abs());
        !value.is_nan() && (!POSSIBLE_TEMPERATURES.contains(value) || jump() >= SCALE_JUMP)
    })
}

/// The mean of a forecast and of the measurements over the last three days, if they lie so far
/// apart that the whole forecast must be on another scale.
pub(super) fn mismatch(forecast: Window, measured: &[f64]) -> Option<(f64, f64)> {
    let pairs = forecast.values.iter().zip(measured).rev().take(3 * forecast.day());
    let (said, seen): (Vec<f64>, Vec<f64>) = pairs.filter(|(a, b)| (*a - *b).is_finite()).unzip();
    let apart = median(said.iter().zip(&seen).map(|(a, b)| (a - b).abs()));
    (said.len() >= forecast.day() && apart > JUMP).then(|| (finite_mean(&said), finite_mean(&seen)))
}

/// The mean hourly change on the last day, and on the calmest and the roughest earlier one,
/// without the faults that are already found.
fn roughness(window: Window, findings: &[Finding]) -> (f64, f64, f64) {
    let mut values = window.values.to_vec();
    for found in findings.iter().filter(|found| found.fault != Fault::Sudden) {
        values[found.steps.clone()].fill(f64::NAN);
    }
    let of_day = |day: &[f64]| {
        let hours = day.iter().step_by(window.per_hour);
        let changes = hours.clone().zip(hours.skip(1)).map(|(a, b)| (a - b).abs());
        let (sum, count) =
            changes.filter(|c| c.is_finite()).fold((0.0, 0.0), |(sum, n), c| (sum + c, n + 1.0));
        if count >= 12.0 { sum / count } else { f64::NAN }
    };
    let mut days = values.rchunks(window.day()).map(of_day);
    let last = days.next().unwrap_or(f64::NAN);
    let (calmest, roughest) =
        days.skip(1).fold((f64::NAN, f64::NAN), |(a, b), day| (a.min(day), b.max(day)));
    (last, calmest, roughest)
}

fn jumps(window: Window) -> Vec<Finding> {
    let (values, hour, day) = (window.values, window.per_hour, window.day());
    // The readings, with the day before in place of those that are missing or faulty.
    let mut believed = values.to_vec();
    let (mut findings, mut open) = (Vec::new(), None::<Finding>);
    let (mut last, mut last_at) = (f64::NAN, 0);
    for (at, &value) in values.iter().enumerate() {
        let yesterday = earlier(&believed, at, day);
        if value.is_nan() {
            believed[at] = yesterday;
            continue;
        }
        let is_possible = POSSIBLE_TEMPERATURES.contains(&value);
        let is_like_yesterday = (value - yesterday).abs() <= NEAR;
        let least = if value == 0.0 { JUMP_TO_ZERO } else { JUMP };
        let allowed = (least + ((at - last_at).saturating_sub(1) / hour) as f64).min(SCALE_JUMP);
        let jump = (value - last).abs();
        let lasts = open.as_ref().is_some_and(|found| {
            let (previous, size) = (values[found.steps.end - 1], (found.read - last).abs());
            let is_new_level = found.steps.len() >= day && size < SCALE_JUMP;
            let stays = (value - previous).abs() < 0.5 * size.min(2.0 * JUMP);
            let is_off =
                if stays { !is_like_yesterday } else { jump > allowed && !is_like_yesterday };
            !is_possible || value == previous || (is_off && (!is_new_level || at >= window.now))
        });
        if let Some(found) = open.as_mut().filter(|_| lasts) {
            found.steps.end = at + 1;
        } else if open.is_some() {
            findings.extend(open.take());
        } else if !is_possible
            || (jump > allowed
                && (value == 0.0 || jump >= SCALE_JUMP || !is_like_yesterday)
                && !is_recovery(window, last, value))
        {
            let may_be_front = at >= window.now && is_possible && value != 0.0 && jump < SCALE_JUMP;
            let fault = if may_be_front { Fault::Sudden } else { Fault::Spike };
            open = Some(Finding { fault, steps: at..at + 1, read: value, expected: last });
        }
        match &mut open {
            Some(found) => {
                believed[at] = yesterday;
                found.fault = if is_possible { found.fault } else { Fault::Spike };
            }
            None => (last, last_at) = (value, at),
        }
    }
    findings.extend(open);
    findings
}

/// Whether the jump leads back to the usual, from a fault that began before the judged days.
fn is_recovery(window: Window, from: f64, to: f64) -> bool {
    let usual = median(window.values.iter().copied());
    (from - usual).abs() > SCALE_JUMP && (to - usual).abs() < JUMP
}
