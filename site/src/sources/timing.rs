//! From when a value can be known. No decision may see one before that.

use std::ops::Range;

use heatplan_plant::ReserveKind;
use heatplan_series::{AHEAD, History, IssuedForecast, local_time, price_column};
use jiff::Timestamp;

use crate::{later, settings::Settings};

/// The column of the power that the day-ahead market accepted, with sales positive.
pub const POSITION: &str = "position_mw";
/// In a rehearsal, the results of an auction come this long after its gate.
const RESULTS_AFTER_MINUTES: i64 = 60;
/// And a forecast without an issue time comes at this local hour, before every gate.
const EARLIEST_ISSUE_HOUR: i8 = 3;

/// The column of the capacity that was awarded.
pub fn award_column(kind: ReserveKind) -> String {
    format!("{}_mw", kind.name())
}

/// Whether the column holds the plant's own results, which no forecast may learn from.
pub fn is_own_trade(name: &str) -> bool {
    [POSITION, "volume_mw"].contains(&name)
        || ReserveKind::ALL.into_iter().any(|kind| award_column(kind) == name)
}

/// When the site knows a value of `name` for `step` that it reads `now`. A live site leaves out
/// what cannot be known yet, such as the zeros with which an export fills the rest of its day.
pub(super) fn known_at(
    settings: &Settings,
    now: Timestamp,
    name: &str,
    step: Range<Timestamp>,
) -> Option<Timestamp> {
    let plant = &settings.plant;
    let day = plant.zone().to_datetime(step.start).date();
    let is_of_reserves = |kind: &ReserveKind| {
        let rest = name.strip_prefix(kind.name()).unwrap_or_default();
        ["_mw", "_procured_mw"].contains(&rest) || rest.starts_with("_capacity_")
    };
    let gate = if name == price_column(plant.currency()) || name == POSITION {
        plant.market().gate_before(day)
    } else if ReserveKind::ALL.iter().any(is_of_reserves) {
        let own = plant.reserves().iter().filter_map(|reserve| reserve.gate_before(day)).min();
        own.or(plant.market().gate_before(day))
    } else {
        None
    };
    match settings.rehearsal_from {
        None => (gate.unwrap_or(step.end) <= now).then_some(now),
        Some(_) if name.contains(AHEAD) => None,
        Some(_) => Some(gate.map_or(step.end, |gate| later(gate, RESULTS_AFTER_MINUTES))),
    }
}

/// The forecasts in `history`, each with the time from which it is known. What a column without
/// issue times says of the time to come is issued `now`; in a rehearsal, on the day before its own.
pub(super) fn issues(
    settings: &Settings,
    now: Timestamp,
    history: &History,
) -> Vec<(IssuedForecast, Timestamp)> {
    let (zone, is_rehearsal) = (settings.plant.zone(), settings.rehearsal_from.is_some());
    let grid = history.grid();
    let issued = |t: usize| match is_rehearsal {
        true => local_time(zone.to_datetime(grid.time(t)).date(), -1, EARLIEST_ISSUE_HOUR, zone),
        false => now,
    };
    let mut issues = Vec::new();
    for (name, values) in history.columns().filter(|(name, _)| name.contains(AHEAD)) {
        let first = if is_rehearsal { 0 } else { grid.steps_before(now) };
        let steps: Vec<usize> = (first..grid.len()).filter(|t| values[*t].is_finite()).collect();
        issues.extend(steps.chunk_by(|a, b| issued(*a) == issued(*b)).map(|own| IssuedForecast {
            column: name.to_owned(),
            issued: issued(own[0]),
            values: own.iter().map(|t| (grid.time(*t), values[*t])).collect(),
        }));
    }
    issues.extend(history.archives().flat_map(|(_, archive)| archive.issues().cloned()));
    let known = |issue: IssuedForecast| {
        let known_at = if is_rehearsal { issue.issued } else { now.max(issue.issued) };
        (issue, known_at)
    };
    issues.into_iter().map(known).collect()
}
