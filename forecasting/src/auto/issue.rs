//! The point forecast that is issued on one day.

use std::sync::Arc;

use heatplan_series::statistics::mean;
use jiff::civil::Date;

use super::{
    FULL_MODEL_DAYS,
    heat::HeatFit,
    inputs::{Inputs, Target, read_further},
    onward::Onward,
    price::Ensemble,
    quarters::refine,
    refit_day,
    scaling::Scaling,
    simple,
};
use crate::{
    Known, MAX_DAYS,
    days::{Day, Days},
    memo::Memo,
};

/// An issue covers the day before the delivery day, and [`MAX_DAYS`] from the delivery day on.
pub(super) const ISSUE_DAYS: usize = MAX_DAYS + 1;
/// Enough for the longest lag.
const LAG_DAYS: usize = 35;
/// The most days between two fits.
const HEAT_REFIT_DAYS: usize = 8;
const ONWARD_REFIT_DAYS: usize = 16;
/// The weight that a weather forecast loses with each day after the delivery day.
const DAILY_DISTRUST: f64 = 0.06;

/// A value for each slot of [`ISSUE_DAYS`] days.
#[derive(Debug)]
pub(super) struct Issue {
    pub(super) values: Vec<f64>,
    /// What an error in each slot is measured against, so that seasons can be compared.
    pub(super) yardsticks: Vec<f64>,
    /// The first slot that was not yet known.
    pub(super) first_open: usize,
    pub(super) bought: bool,
    pub(super) simple: bool,
}

/// Every issue so far, and the fits behind them.
#[derive(Debug, Default)]
pub(super) struct Issues {
    issues: Memo<(Date, Target, [bool; 2], Inputs), Issue>,
    heat: Memo<(Date, Inputs), Option<HeatFit>>,
    price: Ensemble,
    onward: Memo<(Date, Target), Option<Onward>>,
}

impl Issues {
    /// `known` is a day-ahead view, or for prices any view inside the delivery day.
    pub(super) fn get(&self, known: &Known, target: Target, inputs: &Inputs) -> Arc<Issue> {
        let key = (known.day(), target, [known.is_cleared(), known.is_live()], inputs.clone());
        self.issues.get(key, || self.issue(known, target, inputs))
    }

    fn issue(&self, known: &Known, target: Target, inputs: &Inputs) -> Issue {
        let past = target.read(known, LAG_DAYS);
        let (per_hour, slots) = (past.per_hour, 24 * past.per_hour);
        let bought = inputs.bought.then(|| read_further(known, target.column(known), 1));
        let bought_day = bought.as_ref().map(|days| days.hourly[days.last()]);
        let full = (target.days_known(known) >= FULL_MODEL_DAYS && past.last() > 0)
            .then(|| self.full(known, target, inputs, past.clone(), bought_day))
            .flatten();
        let simple = full.is_none();
        let mut hourly = full.unwrap_or_else(|| simple::predict(known, target, &past, ISSUE_DAYS));
        let own = known.later_days(target.column(known));
        let later = hourly[2..].as_flattened_mut().iter_mut().zip(own.as_flattened());
        later.filter(|(_, own)| own.is_finite()).for_each(|(value, own)| *value = *own);
        let mut values = refine(&hourly, &past);
        if let Some(bought) = &bought {
            for (slot, &given) in bought.slots(bought.last()).iter().enumerate() {
                let bridged = bought.hourly[bought.last()][slot / per_hour];
                values[slots + slot] = if given.is_finite() { given } else { bridged };
            }
        }
        let (yardsticks, first_open) = match target {
            Target::Heat => {
                values.iter_mut().for_each(|mw| *mw = mw.max(0.0));
                let least = (0.2 * mean(&values[slots..])).max(1e-6);
                (
                    values.iter().map(|mw| mw.max(least)).collect(),
                    known.issue_hour() as usize * per_hour,
                )
            }
            Target::Price => {
                let known_days = usize::from(known.is_cleared());
                let Scaling { level, spread } =
                    Scaling::of_price(&past.hourly, past.last() + known_days);
                // Errors grow with the recent spread, if less than in step with it.
                let yardstick = |price: &f64| (spread + 0.2 * (price - level).abs()).powf(0.75);
                (values.iter().map(yardstick).collect(), (1 + known_days) * slots)
            }
        };
        Issue { values, yardsticks, first_open, bought: bought.is_some(), simple }
    }

    /// The delivery day by its own model, and the days after it as if that had come true.
    fn full(
        &self,
        known: &Known,
        target: Target,
        inputs: &Inputs,
        mut days: Days,
        bought: Option<Day>,
    ) -> Option<Vec<Day>> {
        let (last, mut by_weather) = (days.last(), Vec::new());
        match (target, bought) {
            (Target::Heat, _) => {
                let day = refit_day(known, target, HEAT_REFIT_DAYS);
                let fit =
                    self.heat.get((day, inputs.clone()), || HeatFit::new(&known.on(day), inputs));
                let fit = Option::as_ref(&fit)?;
                let [today, delivery] = fit.predict(known, inputs);
                let open = known.issue_hour() as usize;
                days.hourly[last - 1][open..].copy_from_slice(&today[open..]);
                days.hourly[last] = bought.unwrap_or(delivery);
                by_weather = fit.later(known, inputs, &days.hourly[last]);
            }
            (Target::Price, _) if known.is_cleared() => {}
            (Target::Price, Some(bought)) => days.hourly[last] = bought,
            (Target::Price, None) => days.hourly[last] = self.price.predict(known, inputs)?,
        }
        let day = refit_day(known, target, ONWARD_REFIT_DAYS);
        let onward = self.onward.get((day, target), || Onward::fit(&known.on(day), target));
        let mut later = Option::as_ref(&onward)?.predict(known, &days);
        for (lead, (day, by_weather)) in later.iter_mut().zip(by_weather).enumerate() {
            let trust = 1.0 - DAILY_DISTRUST * (lead + 1) as f64;
            day.iter_mut().zip(by_weather).for_each(|(mw, other)| *mw += trust * (other - *mw));
        }
        Some([&days.hourly[last - 1..], &later].concat())
    }
}
