//! The tables of a backtest.

use jiff::tz::TimeZone;

use super::{
    Scores,
    day::{PERCENTS, ScoredDay, Step},
};
use crate::Table;

const SERIES: [&str; 2] = ["heat", "price"];

/// A row for each step of each delivery day, with the outcome beside the forecast.
pub(super) fn quantiles(days: &[ScoredDay], zone: &TimeZone) -> Table {
    let times = || {
        days.iter()
            .flat_map(|day| day.grid.times().take_while(|t| zone.to_datetime(*t).date() == day.day))
    };
    let mut table = Table::default();
    table.push_texts("time", times());
    table.push_texts("day", times().map(|time| zone.to_datetime(time).date()));
    table.push_numbers("hour", times().map(|time| f64::from(zone.to_datetime(time).hour())));
    for (series, name) in SERIES.into_iter().enumerate() {
        let leads = days.iter().filter_map(|day| day.series[series].first());
        let steps: Vec<&Step> = leads.flat_map(|lead| &lead.steps).collect();
        if steps.is_empty() {
            continue;
        }
        let mut push = |suffix: &str, pick: &dyn Fn(&Step) -> f64| {
            let rounded = steps.iter().map(|step| (pick(step) * 1e6).round() / 1e6);
            table.push_numbers(format!("{name}_{suffix}"), rounded);
        };
        push("outcome", &|step| step.outcome);
        push("forecast", &|step| step.point);
        for (index, percent) in PERCENTS.into_iter().enumerate() {
            push(&format!("q{percent:02}"), &|step| step.quantiles[index]);
        }
    }
    table
}

/// A row for each series and each day of the horizon, from 1 for the delivery day.
pub(super) fn scores(days: &[ScoredDay], horizon_days: usize) -> Table {
    let places =
        (0..SERIES.len()).flat_map(|series| (0..horizon_days).map(move |lead| (series, lead)));
    let rows: Vec<_> =
        places.filter_map(|(s, lead)| Some((s, lead, Scores::new(days, s, lead)?))).collect();
    let mut table = Table::default();
    table.push_texts("series", rows.iter().map(|row| SERIES[row.0]));
    table.push_numbers("horizon_day", rows.iter().map(|row| (row.1 + 1) as f64));
    let mut push = |name: &str, pick: fn(&Scores) -> Option<f64>| {
        table.push_numbers(name, rows.iter().map(|row| pick(&row.2).unwrap_or(f64::NAN)));
    };
    push("mae", |scores| Some(scores.mae));
    push("mape", |scores| scores.mape);
    push("bias", |scores| Some(scores.bias));
    push("crps", |scores| Some(scores.crps));
    push("coverage_90", |scores| Some(scores.coverage_90));
    push("energy_score", |scores| Some(scores.energy_score));
    push("skill_vs_yesterday", |scores| scores.skill_vs_yesterday);
    push("skill_vs_ar", |scores| scores.skill_vs_ar);
    table
}

/// A row for each day and each series that `ar` forecast, with the paper's coefficients in order.
pub(super) fn ar_fits(days: &[ScoredDay]) -> Table {
    let rows = || {
        days.iter()
            .flat_map(|day| day.ar_coefficients.equations().map(|own| (day.day, own.0, own.1)))
    };
    let mut table = Table::default();
    table.push_texts("day", rows().map(|row| row.0));
    table.push_texts("series", rows().map(|row| row.1));
    for index in 0..4 {
        let weights = rows().map(|row| row.2.coefficients.get(index).copied().unwrap_or(f64::NAN));
        table.push_numbers(format!("coefficient_{}", index + 1), weights);
    }
    table.push_numbers("sigma", rows().map(|row| row.2.sigma));
    table
}
