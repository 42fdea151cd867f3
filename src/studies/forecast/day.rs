//! One day of the backtest.

use heatplan_forecasting::{
    Forecaster, HeatModel, Known, PriceModel,
    ar::ArCoefficients,
    scores::{crps, energy_score},
};
use heatplan_scenarios::{Sampling, draw_paths};
use heatplan_series::{
    HEAT_DEMAND, History, TimeGrid, day_start, price_column, statistics::quantile,
};
use jiff::{civil::Date, tz::TimeZone};

use super::ForecastOptions;
use crate::Result;

/// The quantiles that are kept, in percent. The outer two bound the 90% band.
pub(super) const PERCENTS: [u8; 7] = [5, 10, 25, 50, 75, 90, 95];

pub(super) struct Backtest<'a> {
    pub(super) history: &'a History,
    pub(super) zone: &'a TimeZone,
    pub(super) options: &'a ForecastOptions,
    pub(super) sampling: Sampling,
    pub(super) forecaster: Forecaster,
}

pub(super) struct ScoredDay {
    pub(super) day: Date,
    pub(super) grid: TimeGrid,
    /// Heat, then price, each with an entry for each day of the horizon, or none if it is absent.
    pub(super) series: [Vec<Lead>; 2],
    pub(super) ar_coefficients: ArCoefficients,
    pub(super) notes: Vec<String>,
}

/// One series on one day of the horizon.
pub(super) struct Lead {
    pub(super) steps: Vec<Step>,
    /// NaN if no outcome is known.
    pub(super) energy_score: f64,
}

/// What is not known is NaN.
pub(super) struct Step {
    pub(super) outcome: f64,
    pub(super) point: f64,
    pub(super) quantiles: [f64; PERCENTS.len()],
    pub(super) crps: f64,
    /// The value at this time on the day before the delivery day.
    pub(super) yesterday: f64,
    pub(super) ar: f64,
}

impl Backtest<'_> {
    pub(super) fn has_outcome(&self, day: Date) -> bool {
        let [from, to] =
            [0, 1].map(|d| self.history.grid().steps_before(day_start(day, d, self.zone)));
        self.columns().iter().flatten().any(|column| column[from..to].iter().any(|v| v.is_finite()))
    }

    pub(super) fn score(&self, day: Date) -> Result<ScoredDay> {
        let known = Known::day_ahead(self.history, self.zone, day);
        let grid = self.options.grid(self.history, self.zone, day);
        let forecast = self.forecaster.forecast(&known, grid)?;
        // The yardstick needs 90 whole days, and is left out where it has none.
        let ar = Forecaster::new(HeatModel::Ar, PriceModel::Ar).forecast(&known, grid).ok();
        let ar = ar.as_ref().map_or([None; 2], |ar| [ar.heat(), ar.price()]);
        let (heat, price): (Vec<_>, Vec<_>) = draw_paths(&forecast, &self.sampling)
            .map(|path| (path.heat.unwrap_or_default(), path.price.unwrap_or_default()))
            .unzip();
        let (points, paths) = ([forecast.heat(), forecast.price()], [heat, price]);
        let series = [0, 1].map(|i| match (self.columns()[i], points[i]) {
            (Some(column), Some(point)) => self.leads(day, grid, column, point, ar[i], &paths[i]),
            _ => Vec::new(),
        });
        let (ar_coefficients, notes) = (forecast.ar_coefficients(), forecast.notes().to_vec());
        Ok(ScoredDay { day, grid, series, ar_coefficients, notes })
    }

    fn columns(&self) -> [Option<&[f64]>; 2] {
        let price =
            self.history.currency().and_then(|code| self.history.column(&price_column(&code)));
        [self.history.column(HEAT_DEMAND), price]
    }

    fn leads(
        &self,
        day: Date,
        grid: TimeGrid,
        column: &[f64],
        point: &[f64],
        ar: Option<&[f64]>,
        paths: &[Vec<f64>],
    ) -> Vec<Lead> {
        let first = self.history.grid().steps_before(grid.start());
        let per_day = (86_400 / grid.step_seconds()) as usize;
        let value =
            |at: Option<usize>| at.and_then(|at| column.get(at)).copied().unwrap_or(f64::NAN);
        let lead = |lead: usize| {
            let [from, to] =
                [lead, lead + 1].map(|d| grid.steps_before(day_start(day, d as i64, self.zone)));
            let step = |step: usize| {
                let mut draws: Vec<f64> = paths.iter().map(|path| path[step]).collect();
                draws.sort_unstable_by(f64::total_cmp);
                let outcome = value(Some(first + step));
                Step {
                    outcome,
                    point: point[step],
                    quantiles: PERCENTS
                        .map(|p| quantile(&draws, f64::from(p) / 100.0).unwrap_or(f64::NAN)),
                    crps: crps(&draws, outcome),
                    yesterday: value((first + step).checked_sub((lead + 1) * per_day)),
                    ar: ar.map_or(f64::NAN, |ar| ar[step]),
                }
            };
            let steps: Vec<Step> = (from..to).map(step).collect();
            let outcomes: Vec<f64> = steps.iter().map(|step| step.outcome).collect();
            let paths: Vec<Vec<f64>> = paths.iter().map(|path| path[from..to].to_vec()).collect();
            let seen = outcomes.iter().any(|outcome| outcome.is_finite());
            Lead {
                steps,
                energy_score: if seen { energy_score(&paths, &outcomes) } else { f64::NAN },
            }
        };
        (0..self.options.horizon_days).map(lead).collect()
    }
}
