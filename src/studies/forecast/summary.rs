//! The scores of a backtest.

use heatplan_series::statistics::mean_if_any;

use super::day::{Backtest, PERCENTS, ScoredDay, Step};
pub use crate::results::{ForecastSummary, Scores};

/// With fewer draws, the 5% and 95% quantiles lie outside the sample.
const FEWEST_FOR_BAND: usize = 19;

impl Scores {
    /// Of heat (`series` 0) or price (1), `lead` days after the delivery day.
    pub(super) fn new(days: &[ScoredDay], series: usize, lead: usize) -> Option<Self> {
        let leads = || days.iter().filter_map(|day| day.series[series].get(lead));
        let steps = || leads().flat_map(|lead| &lead.steps).filter(|step| step.outcome.is_finite());
        let miss = |step: &Step| (step.point - step.outcome).abs();
        let skill = |other: fn(&Step) -> f64| {
            let both = || steps().filter(|step| other(step).is_finite());
            let theirs = mean_if_any(both().map(|step| (other(step) - step.outcome).abs()))?;
            Some(1.0 - mean_if_any(both().map(miss))? / theirs).filter(|skill| skill.is_finite())
        };
        let covers =
            |s: &Step| (s.quantiles[0]..=s.quantiles[PERCENTS.len() - 1]).contains(&s.outcome);
        let shares =
            steps().filter(|step| step.outcome > 0.0).map(|step| miss(step) / step.outcome);
        Some(Self {
            mae: mean_if_any(steps().map(miss))?,
            mape: mean_if_any(shares).filter(|_| series == 0),
            bias: mean_if_any(steps().map(|step| step.point - step.outcome))?,
            crps: mean_if_any(steps().map(|step| step.crps))?,
            coverage_90: mean_if_any(steps().map(|step| f64::from(u8::from(covers(step)))))?,
            energy_score: mean_if_any(
                leads().map(|lead| lead.energy_score).filter(|s| s.is_finite()),
            )?,
            skill_vs_yesterday: skill(|step| step.yesterday),
            skill_vs_ar: skill(|step| step.ar),
        })
    }
}

impl ForecastSummary {
    pub(super) fn new(backtest: &Backtest, days: &[ScoredDay], asked: usize) -> Self {
        let mut warnings = Vec::new();
        for note in days.iter().flat_map(|day| &day.notes) {
            if !warnings.contains(note) {
                warnings.push(note.clone());
            }
        }
        if asked > days.len() {
            warnings
                .push(format!("{} day(s) have no outcome and are left out", asked - days.len()));
        }
        let lacks_ar = |day: &&ScoredDay| {
            day.series.iter().flatten().flat_map(|lead| &lead.steps).any(|step| step.ar.is_nan())
        };
        let without_ar = days.iter().filter(lacks_ar).count();
        if without_ar > 0 {
            warnings.push(format!(
                "the skill against `ar` leaves out {without_ar} day(s) without 90 whole days before them"
            ));
        }
        if backtest.options.scenarios < FEWEST_FOR_BAND {
            warnings
                .push(format!("with under {FEWEST_FOR_BAND} scenarios the 90% band is too narrow"));
        }
        Self {
            days: days.len(),
            timezone: backtest.zone.iana_name().unwrap_or("UTC").to_owned(),
            currency: backtest.history.currency(),
            heat_model: backtest.options.heat_model,
            price_model: backtest.options.price_model,
            heat: Scores::new(days, 0, 0),
            price: Scores::new(days, 1, 0),
            ar_coefficients: days
                .first()
                .map(|day| day.ar_coefficients.clone())
                .unwrap_or_default(),
            warnings,
        }
    }
}
