//! What looks wrong in a history that could be read.

use std::{fmt, ops::Range};

use jiff::Timestamp;
use serde::Serialize;

use crate::{HEAT_DEMAND, History, TEMPERATURE};

/// A value that stays the same for longer than this is frozen. Daily values last 25 hours at most.
const FROZEN_HOURS: f64 = 26.0;
/// Heat demand moves all day, so there a shorter standstill counts.
const FROZEN_HEAT_HOURS: f64 = 12.0;
/// A spike leaves its neighbours by this many times as much as 95% of the values do at most.
const SPIKE_FACTOR: f64 = 4.0;
/// Prices have real peaks, so only one far beyond them counts.
const PRICE_SPIKE_FACTOR: f64 = 30.0;
/// Typical demand above this many times the plant's capacity is on the wrong scale.
const MOST_DEMAND: f64 = 3.0;
/// Above this many times, it is probably in kW.
const KILOWATT_DEMAND: f64 = 30.0;
/// A peak demand below this share of the capacity is on the wrong scale too.
const LEAST_DEMAND: f64 = 0.005;

/// The kinds of [`Finding`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum FindingKind {
    /// Values are missing between others.
    Gap,
    /// Rows appear twice, with the same values.
    Duplicate,
    /// A value stands still, as that of a failed meter does.
    Frozen,
    /// A few values lie far from those around them.
    Spike,
    /// Heat demand is below zero.
    Negative,
    /// The heat demand cannot belong to this plant.
    WrongScale,
    /// A column covers less than half of the history.
    Short,
}

/// One suspicious stretch of a history.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// What was found.
    pub kind: FindingKind,
    /// The column, or `time` for duplicates.
    pub column: String,
    /// The start of the stretch.
    pub from: Timestamp,
    /// The end of the stretch, excluded.
    pub to: Timestamp,
    /// What is wrong.
    pub cause: String,
    /// What the user can do about it.
    pub fix: String,
}

impl Finding {
    /// Whether planning on this history would be meaningless. Anything else is a warning.
    pub fn is_error(&self) -> bool {
        self.kind == FindingKind::WrongScale
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { column, from, to, cause, fix, .. } = self;
        write!(f, "`{column}`, {from} to {to}: {cause}; {fix}")
    }
}

/// Lists gaps, duplicates, frozen values and spikes, and, given all the heat that the plant can
/// make, a demand that cannot be its own. Errors come first.
pub fn inspect_history(history: &History, heat_capacity_mw: Option<f64>) -> Vec<Finding> {
    let mut findings = Vec::new();
    for (name, values) in history.columns() {
        let column = Column { history, name, values };
        findings.extend(heat_capacity_mw.and_then(|capacity| column.wrong_scale(capacity)));
        findings.extend(column.short());
        findings
            .extend([column.gaps(), column.frozen(), column.spikes(), column.negative()].concat());
    }
    findings.extend(duplicates(history));
    findings.sort_by_key(|finding| !finding.is_error());
    findings
}

fn duplicates(history: &History) -> Vec<Finding> {
    let mut doubled = vec![0.0; history.grid().len()];
    for index in history.duplicates().iter().filter_map(|time| history.grid().index_of(*time)) {
        doubled[index] = 1.0;
    }
    let column = Column { history, name: "time", values: &doubled };
    let finding = |run: Range<usize>| {
        let cause = format!("{} duplicate row(s) with the same values", run.len());
        column.finding(FindingKind::Duplicate, run, cause, "each is counted once")
    };
    column.runs(|value| value > 0.0).map(finding).collect()
}

struct Column<'a> {
    history: &'a History,
    name: &'a str,
    values: &'a [f64],
}

impl Column<'_> {
    fn finding(&self, kind: FindingKind, steps: Range<usize>, cause: String, fix: &str) -> Finding {
        let grid = self.history.grid();
        let (from, to) = (grid.time(steps.start), grid.time(steps.end));
        Finding { kind, column: self.name.to_owned(), from, to, cause, fix: fix.to_owned() }
    }

    /// The stretches in which each value is `alike` the one before.
    fn stretches(&self, alike: impl Fn(f64, f64) -> bool) -> impl Iterator<Item = Range<usize>> {
        self.values.chunk_by(move |a, b| alike(*a, *b)).scan(0, |end, chunk| {
            *end += chunk.len();
            Some(*end - chunk.len()..*end)
        })
    }

    /// The stretches in which every value passes `test`.
    fn runs(&self, test: fn(f64) -> bool) -> impl Iterator<Item = Range<usize>> {
        self.stretches(move |a, b| test(a) == test(b))
            .filter(move |run| test(self.values[run.start]))
    }

    fn hours(&self, steps: &Range<usize>) -> f64 {
        steps.len() as f64 * self.history.grid().step_hours()
    }

    fn quantiles<const N: usize>(&self, shares: [f64; N]) -> Option<[f64; N]> {
        let mut known: Vec<f64> = self.values.iter().copied().filter(|x| !x.is_nan()).collect();
        let last = known.len().checked_sub(1)? as f64;
        let rank = |share: f64| (share * last).round() as usize;
        Some(shares.map(|share| *known.select_nth_unstable_by(rank(share), f64::total_cmp).1))
    }

    /// A column may start late and end early, as heat does beside a weather forecast.
    fn gaps(&self) -> Vec<Finding> {
        let inside = |run: &Range<usize>| (run.start > 0) == (run.end < self.values.len());
        let finding = |run: Range<usize>| {
            let cause = format!("a gap of {} step(s)", run.len());
            let fix = "supply the values, or bridge it with `heatplan import --fill-gaps HOURS`";
            self.finding(FindingKind::Gap, run, cause, fix)
        };
        self.runs(f64::is_nan).filter(inside).map(finding).collect()
    }

    fn is_price(&self) -> bool {
        self.name.starts_with("price_")
    }

    /// Only of what heatplan knows to move: a tariff, a fuel price or sunshine may well stand still.
    fn is_measured(&self) -> bool {
        self.is_price() || [HEAT_DEMAND, TEMPERATURE].contains(&self.name)
    }

    fn frozen(&self) -> Vec<Finding> {
        let daily = self.history.grid().step_hours() > 23.0;
        let longest = match self.name {
            _ if daily => 4.0 * FROZEN_HOURS,
            HEAT_DEMAND => FROZEN_HEAT_HOURS,
            TEMPERATURE => 4.0 * FROZEN_HOURS,
            _ => FROZEN_HOURS,
        };
        let finding = |run: Range<usize>| {
            let (value, hours) = (self.values[run.start], self.hours(&run));
            let cause = format!("frozen at {value} for {hours} hours");
            self.finding(
                FindingKind::Frozen,
                run,
                cause,
                "if the meter had failed, empty the cells",
            )
        };
        let long = |run: &Range<usize>| run.len() > 1 && self.hours(run) >= longest;
        self.stretches(|a, b| a == b)
            .filter(|run| self.is_measured() && long(run))
            .map(finding)
            .collect()
    }

    /// How far each value lies from the median of the three hours on either side.
    fn departures(&self) -> Vec<f64> {
        let reach = (3.0 / self.history.grid().step_hours()).clamp(2.0, 36.0) as usize;
        let mut window = Vec::new();
        let departure = |(index, value): (usize, &f64)| {
            // A window that is cut on one side only would take a slope for a spike.
            let reach = reach.min(index).min(self.values.len() - 1 - index);
            window.clear();
            window
                .extend(self.values[index - reach..=index + reach].iter().filter(|x| !x.is_nan()));
            match window.len() / 2 {
                0 => f64::NAN,
                middle => (value - *window.select_nth_unstable_by(middle, f64::total_cmp).1).abs(),
            }
        };
        self.values.iter().enumerate().map(departure).collect()
    }

    fn spikes(&self) -> Vec<Finding> {
        let Some([low, high]) = self.quantiles([0.05, 0.95]).filter(|_| self.is_measured()) else {
            return Vec::new();
        };
        let departures = self.departures();
        let [usual] = Column { values: &departures, ..*self }.quantiles([0.95]).unwrap_or([0.0]);
        let factor = if self.is_price() { PRICE_SPIKE_FACTOR } else { SPIKE_FACTOR };
        let spread = (high - low).max(0.5 * high.abs());
        // The floor keeps a smooth series from having spikes everywhere.
        let allowed = factor * usual.max(0.03 * spread);
        // A misreading that lasts for hours has only its like for neighbours.
        let possible = low - 0.4 * factor * spread..=high + 0.4 * factor * spread;
        let spike = |(value, departure): (&f64, &f64)| {
            let far = *departure > allowed || !possible.contains(value);
            if far && allowed > 0.0 { *value } else { f64::NAN }
        };
        let spikes: Vec<f64> = self.values.iter().zip(&departures).map(spike).collect();
        let finding = |run: Range<usize>| {
            let cause = format!("a spike to {}, far from the values around it", spikes[run.start]);
            self.finding(FindingKind::Spike, run, cause, "if it is a misreading, empty the cells")
        };
        Column { values: &spikes, ..*self }.runs(|value| !value.is_nan()).map(finding).collect()
    }

    fn negative(&self) -> Vec<Finding> {
        let finding = |run: Range<usize>| {
            let cause = format!("a negative demand of {} MW", self.values[run.start]);
            self.finding(FindingKind::Negative, run, cause, "correct or empty the cells")
        };
        self.runs(|value| value < 0.0).filter(|_| self.name == HEAT_DEMAND).map(finding).collect()
    }

    fn short(&self) -> Option<Finding> {
        let first = self.values.iter().position(|value| value.is_finite())?;
        let span = first..self.values.iter().rposition(|value| value.is_finite())? + 1;
        let cause = "it has values only in this span, which is less than half of the history";
        let fix = "check that the files cover the same days";
        (2 * span.len() < self.values.len() && !self.name.contains("_forecast_"))
            .then(|| self.finding(FindingKind::Short, span, cause.into(), fix))
    }

    fn wrong_scale(&self, capacity: f64) -> Option<Finding> {
        if self.name != HEAT_DEMAND || capacity <= 0.0 {
            return None;
        }
        let [median, peak] = self.quantiles([0.5, 0.99])?;
        // A log may change its unit part of the way through.
        let in_kilowatts = |value: f64| value > KILOWATT_DEMAND * capacity;
        let stretch = self
            .stretches(|a, b| in_kilowatts(a) == in_kilowatts(b))
            .find(|run| in_kilowatts(self.values[run.start]) && self.hours(run) >= 24.0);
        if let Some(run) = stretch.filter(|_| median <= MOST_DEMAND * capacity) {
            let cause = format!(
                "demand jumps to {} MW, which cannot belong to a plant of {capacity} MW",
                self.values[run.start]
            );
            return Some(self.finding(
                FindingKind::WrongScale,
                run,
                cause,
                "if these are kW, divide them by 1000",
            ));
        }
        let (demand, fix) = if in_kilowatts(median) {
            (format!("typically {median}"), "if these are kW, name the column `heat_demand_kw`")
        } else if median > MOST_DEMAND * capacity {
            (format!("typically {median}"), "check its unit, and that it is this plant's history")
        } else if peak > 0.0 && peak < LEAST_DEMAND * capacity {
            (format!("hardly ever above {peak}"), "check that the history and the plant are in MW")
        } else {
            return None;
        };
        let cause =
            format!("demand is {demand} MW, which cannot belong to a plant of {capacity} MW");
        Some(self.finding(FindingKind::WrongScale, 0..self.values.len(), cause, fix))
    }
}
