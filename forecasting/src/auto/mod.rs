//! The `auto` models: the best that a history's columns and length allow.
//!
//! Everything here is a function of a [`Known`] and of earlier views of it. Fits are made on
//! fixed calendar days and remembered, so a backtest repeats no work and yet gives each day the
//! forecast that it would get alone.

mod below_zero;
mod errors;
mod heat;
mod inputs;
mod issue;
mod onward;
mod price;
mod quarters;
mod report;
mod revision;
mod scaling;
mod simple;
mod spread;

use std::sync::Arc;

use heatplan_series::{InputError, Problem, TimeGrid, Warning, day_start};
use jiff::civil::Date;
use rayon::prelude::*;

use crate::{
    Known,
    calendar::{anchor, days_between, shifted},
    days::clock,
    memo::Memo,
};
pub(crate) use errors::ERROR_DAYS;
use errors::{ENOUGH_BOUGHT_DAYS, error_paths, errors_of, remove_bought_bias};
use inputs::Inputs;
pub(crate) use inputs::Target;
use issue::{ISSUE_DAYS, Issue, Issues};
pub(crate) use quarters::refine;
use revision::Revision;
pub(crate) use spread::Spread;

/// With fewer days of history the simple model is used.
const FULL_MODEL_DAYS: usize = 35;
/// With fewer there are no errors to learn a spread from.
const FEWEST_DAYS: usize = 7;
/// The last value may be this old.
const STALEST_DAYS: usize = 14;
/// No regression is trusted on fewer rows.
pub(crate) const FEWEST_ROWS: usize = 240;

/// The day of the fit that serves `known`. The longer the history, the less a day adds to it.
fn refit_day(known: &Known, target: Target, most_days_apart: usize) -> Date {
    let spacing = 1 << (target.days_known(known) / 32).max(1).ilog2();
    anchor(known.day(), most_days_apart.min(spacing))
}

#[derive(Debug, Default)]
pub(crate) struct Auto {
    issues: Issues,
    revisions: Memo<Date, Revision>,
}

/// One series' forecast in the making.
struct Draft<'a> {
    target: Target,
    /// The view that the issue was made from.
    view: Known<'a>,
    inputs: Inputs,
    issue: Arc<Issue>,
    warnings: Vec<Warning>,
}

impl Auto {
    /// The point forecast of heat on `ahead`, which starts now.
    pub(crate) fn heat(&self, known: &Known, ahead: TimeGrid) -> Result<Vec<f64>, InputError> {
        Ok(self.point(known, &self.draft(known, Target::Heat)?, ahead))
    }

    /// The point forecast on `ahead`, and the spread on `grid`, which ends with it.
    pub(crate) fn forecast(
        &self,
        known: &Known,
        target: Target,
        (ahead, grid): (TimeGrid, TimeGrid),
        warnings: &mut Vec<Warning>,
    ) -> Result<(Vec<f64>, Spread), InputError> {
        let draft = self.draft(known, target)?;
        let earlier = self.earlier_issues(&draft);
        let mut paths = error_paths(&earlier, &target.read(known, ERROR_DAYS + 1));
        let bought_days = earlier.iter().filter(|(_, issue)| issue.bought).count();
        let biased = draft.issue.bought && bought_days >= ENOUGH_BOUGHT_DAYS && !known.is_cleared();
        let bias = if biased { remove_bought_bias(&mut paths, &earlier) } else { 0.0 };
        if let Some((revision, now)) = self.revision(known, &draft) {
            for path in &mut paths {
                let (seen, open) = path.errors.split_at_mut(now);
                open.iter_mut().zip(revision.expected(seen)).for_each(|(e, known)| *e -= known);
            }
        }
        let depth = if target == Target::Price { below_zero::depth(&paths, &earlier) } else { 1.0 };
        let widening = target.widening(known);
        let mut spread =
            Spread::new(target, &draft.issue, paths, &slots(known, grid), widening, bias);
        spread.damp_below_zero(depth);
        let column = known.sound(target.column(known)).unwrap_or_default();
        let first = known.steps_before(grid.start());
        spread.settle(|step| column.get(first + step).is_some_and(|value| value.is_finite()));
        warnings.extend(draft.report(known, bought_days));
        Ok((self.point(known, &draft, ahead), spread))
    }

    fn draft<'a>(&self, known: &Known<'a>, target: Target) -> Result<Draft<'a>, InputError> {
        check_age(known, target)?;
        let cleared = target == Target::Price && known.is_cleared();
        let view = if cleared { known.clone() } else { known.on(known.day()) };
        let (inputs, warnings) =
            if cleared { Default::default() } else { Inputs::choose(&view, target) };
        let issue = self.issues.get(&view, target, &inputs);
        Ok(Draft { target, view, inputs, issue, warnings })
    }

    /// The issues that the same inputs would have given on earlier days, with their ages.
    fn earlier_issues(&self, draft: &Draft) -> Vec<(usize, Arc<Issue>)> {
        let Draft { target, view, inputs, .. } = draft;
        let issue = |age: usize| {
            let day = shifted(view.day(), -(age as i64));
            let then = if view.is_cleared() { view.cleared_on(day) } else { view.on(day) };
            let fresh = days_without_value(&then, *target).is_some_and(|days| days < 1.0);
            (fresh && target.days_known(&then) >= 2)
                .then(|| (age, self.issues.get(&then, *target, &inputs.on(&then, *target))))
        };
        (1..ERROR_DAYS + 1).into_par_iter().with_min_len(8).filter_map(issue).collect()
    }

    /// Inside a delivery day: how to correct heat, and the slot that starts now.
    fn revision(&self, known: &Known, draft: &Draft) -> Option<(Arc<Revision>, usize)> {
        if draft.target != Target::Heat || !known.is_cleared() {
            return None;
        }
        let revision = self.revisions.peek(&known.day()).unwrap_or_else(|| {
            let outcomes = Target::Heat.read(&draft.view, ERROR_DAYS + 1);
            let paths = error_paths(&self.earlier_issues(draft), &outcomes);
            self.revisions.get(known.day(), || Revision::fit(&paths, known.per_hour()))
        });
        Some((revision, slot(known, known.now())))
    }

    fn point(&self, known: &Known, draft: &Draft, ahead: TimeGrid) -> Vec<f64> {
        let Draft { target, issue, .. } = draft;
        let mut values = issue.values.clone();
        if let Some((revision, now)) = self.revision(known, draft) {
            let errors = errors_of(issue, known.day(), &target.read(known, 7));
            for (slot, error) in (now..values.len()).zip(revision.expected(&errors[..now])) {
                values[slot] = (values[slot] + error * issue.yardsticks[slot]).max(0.0);
            }
        }
        let column = known.sound(target.column(known)).unwrap_or_default();
        let steps = known.steps_before(ahead.start())..;
        let value = |(step, slot): (usize, usize)| {
            column.get(step).copied().filter(|value| value.is_finite()).unwrap_or(values[slot])
        };
        steps.zip(slots(known, ahead)).map(value).collect()
    }
}

/// The days between the target's last value and the last that could be known.
fn days_without_value(known: &Known, target: Target) -> Option<f64> {
    let name = target.column(known);
    let last = known.column(name)?.iter().rposition(|value| value.is_finite())?;
    let missing = known.steps_before(known.known_until(name)) - last - 1;
    Some(missing as f64 / (24 * known.per_hour()) as f64)
}

/// Refuses a history that is too short or too old.
pub(crate) fn check_age(known: &Known, target: Target) -> Result<(), InputError> {
    let name = target.column(known);
    known.required(name)?;
    let (until, days) = (known.known_until(name), target.days_known(known));
    let cause = match days_without_value(known, target) {
        _ if days < FEWEST_DAYS => {
            format!("`{name}` has only {days} day(s) of values before {until}")
        }
        Some(stale) if stale <= STALEST_DAYS as f64 => return Ok(()),
        _ => format!("`{name}` has no value in the {STALEST_DAYS} days before {until}"),
    };
    let from = day_start(known.day(), -(FEWEST_DAYS as i64) - 1, known.zone());
    let fix = format!("supply `{name}` from {from} to {until} at least, or choose another day");
    Err(Problem::new(cause, fix).in_file(known.name()).into())
}

/// Where `time` lies in an issue for the delivery day.
fn slot(known: &Known, time: jiff::Timestamp) -> usize {
    let (day, slot) = clock(time, known.zone(), known.per_hour());
    let lead = (days_between(known.day(), day) + 1).clamp(0, ISSUE_DAYS as i64 - 1);
    lead as usize * 24 * known.per_hour() + slot
}

fn slots(known: &Known, grid: TimeGrid) -> Vec<usize> {
    grid.times().map(|time| slot(known, time)).collect()
}
