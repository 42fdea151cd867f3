//! Backtesting the forecasters, and drawing one day's fan.

mod day;
mod fan;
mod summary;
mod tables;

use std::collections::BTreeSet;

use heatplan_forecasting::{Forecaster, HeatModel, MAX_DAYS, PriceModel, ar::ArCoefficients};
use heatplan_scenarios::{DEFAULT_SEED, Sampling};
use heatplan_series::{History, Period, Problem, TimeGrid, day_start};
use jiff::{civil::Date, tz::TimeZone};
use rayon::prelude::*;
use serde::Serialize;

use crate::{
    Error, Monitor, Result,
    results::{Provenance, Results},
};
use day::{Backtest, ScoredDay};
pub use fan::{DrawnFan, scenarios};
pub use summary::{ForecastSummary, Scores};

/// The most scenarios that are drawn for a day.
const MOST_SCENARIOS: usize = 10_000;

/// How forecasts are made and sampled where there is no plant to say.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ForecastOptions {
    /// The model of heat demand.
    pub heat_model: HeatModel,
    /// The model of prices.
    pub price_model: PriceModel,
    /// What `ar` uses in place of its fits.
    #[serde(skip_serializing_if = "ArCoefficients::is_empty")]
    pub ar_coefficients: ArCoefficients,
    /// The scenarios drawn for each day.
    pub scenarios: usize,
    /// Fixes every draw.
    pub seed: u64,
    /// The local days that each forecast covers, the delivery day included.
    pub horizon_days: usize,
    /// The market's lowest price; by default −600 for EUR, and none for other currencies.
    pub price_min: Option<f64>,
    /// The market's highest price; by default 4,000 for EUR, and none for other currencies.
    pub price_max: Option<f64>,
}

impl Default for ForecastOptions {
    fn default() -> Self {
        Self {
            heat_model: HeatModel::default(),
            price_model: PriceModel::default(),
            ar_coefficients: ArCoefficients::default(),
            scenarios: 100,
            seed: DEFAULT_SEED,
            horizon_days: 1,
            price_min: None,
            price_max: None,
        }
    }
}

impl ForecastOptions {
    /// Checks the options.
    fn sampling(&self, history: &History) -> Result<Sampling> {
        let mut sampling = Sampling::new(self.scenarios, self.seed);
        let in_euros = history.currency().is_some_and(|currency| currency == "EUR");
        let usual = if in_euros { sampling.price_limits } else { (f64::MIN, f64::MAX) };
        let (lowest, highest) =
            (self.price_min.unwrap_or(usual.0), self.price_max.unwrap_or(usual.1));
        sampling.price_limits = (lowest, highest);
        let mut problems = Vec::new();
        for (option, value, most) in [
            ("--scenarios", self.scenarios, MOST_SCENARIOS),
            ("--horizon-days", self.horizon_days, MAX_DAYS),
        ] {
            if !(1..=most).contains(&value) {
                let problem =
                    Problem::new(format!("{value} is out of range"), format!("use 1 to {most}"));
                problems.push(problem.in_file(option));
            }
        }
        if !(lowest.is_finite() && highest.is_finite() && lowest < highest) {
            let cause = format!("prices cannot lie between {lowest} and {highest}");
            problems.push(Problem::new(cause, "give a --price-min below the --price-max"));
        }
        heatplan_series::InputError::unless_empty(problems)?;
        self.ar_coefficients.check_models(self.heat_model, self.price_model)?;
        Ok(sampling)
    }

    fn forecaster(&self) -> Forecaster {
        Forecaster::new(self.heat_model, self.price_model)
            .with_ar_coefficients(&self.ar_coefficients)
    }

    fn grid(&self, history: &History, zone: &TimeZone, day: Date) -> TimeGrid {
        let [from, to] = [0, self.horizon_days as i64].map(|days| day_start(day, days, zone));
        TimeGrid::spanning(from, to, history.grid().step_seconds())
    }
}

/// A finished backtest of the forecasters.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ForecastStudy {
    /// The scores.
    pub summary: ForecastSummary,
    /// The summary with the tables `quantiles`, `scores` and perhaps `ar_fits`, ready to save.
    pub results: Results,
}

/// Forecasts each day of `periods` as at 10:00 the day before, and scores it on what happened.
pub fn forecast(
    history: &History,
    zone: &TimeZone,
    periods: &[Period],
    options: &ForecastOptions,
    monitor: &Monitor,
) -> Result<ForecastStudy> {
    let mut sampling = options.sampling(history)?;
    // The scores are unbiased for independent draws.
    sampling.antithetic = false;
    let forecaster = options.forecaster();
    let backtest = Backtest { history, zone, options, sampling, forecaster };

    let asked: BTreeSet<Date> = periods.iter().flat_map(Period::days).collect();
    let days: Vec<Date> = asked.iter().copied().filter(|&day| backtest.has_outcome(day)).collect();
    if days.is_empty() {
        let [first, last] =
            [history.grid().start(), history.grid().end()].map(|t| zone.to_datetime(t));
        let cause = "the period has no heat demand or prices to score a forecast on";
        let fix = format!("choose days between {} and {}", first.date(), last.date());
        return Err(Problem::new(cause, fix).in_file(history.name()).into());
    }
    monitor.add_work(days.len());
    let score = |&day: &Date| -> Result<ScoredDay> {
        monitor.check()?;
        let scored = backtest.score(day)?;
        monitor.advance(1, &day.to_string());
        Ok(scored)
    };
    // The first day alone: it is the likeliest to lack history, and fits what the others reuse.
    let first = score(&days[0])?;
    let others: Vec<Result<ScoredDay>> = days[1..].par_iter().map(score).collect();
    let scored =
        std::iter::once(Ok(first)).chain(others).collect::<std::result::Result<Vec<_>, Error>>()?;

    let summary = ForecastSummary::new(&backtest, &scored, asked.len());
    let settings = serde_json::json!({
        "periods": periods, "timezone": summary.timezone, "forecasts": options,
    });
    let mut results =
        Results::new("forecast", &summary, &Provenance::new(&settings).with_history(history));
    results.add_table("quantiles", tables::quantiles(&scored, zone));
    results.add_table("scores", tables::scores(&scored, options.horizon_days));
    if !summary.ar_coefficients.is_empty() {
        results.add_table("ar_fits", tables::ar_fits(&scored));
        results.add_file("ar.toml", summary.ar_coefficients.to_toml());
    }
    Ok(ForecastStudy { summary, results })
}
