//! Forecasts with the time at which each was issued, as weather archives keep them.

use jiff::Timestamp;

use crate::{History, InputError, Problem, TimeGrid, limits};

/// Marks a column that is known ahead of its time.
pub const AHEAD: &str = "_forecast_";
/// What a forecast says of times more than this many seconds after its issue is dropped.
const REACH: i64 = 16 * 86_400;

/// One issue of a forecast of one column.
#[derive(Clone, Debug, PartialEq)]
pub struct IssuedForecast {
    /// A name with `_forecast_` in it, such as `temperature_forecast_c`.
    pub column: String,
    /// When it became available. No earlier decision sees it.
    pub issued: Timestamp,
    /// Times with their values, in any order. Each holds until the next, but not across a gap.
    pub values: Vec<(Timestamp, f64)>,
}

impl IssuedForecast {
    /// Each value with the seconds from and to which it holds. Forecasts get coarser with their
    /// lead, so only a spacing that is longer than both of its neighbours is a gap.
    fn spans(&self) -> Vec<(i64, i64, f64)> {
        let mut points: Vec<(i64, f64)> =
            self.values.iter().map(|(time, value)| (time.as_second(), *value)).collect();
        points.sort_by_key(|point| point.0);
        let spacing = |at: usize| Some(points.get(at + 1)?.0 - points[at].0);
        let span = |(at, &(from, value)): (usize, &(i64, f64))| {
            let before = at.checked_sub(1).and_then(spacing);
            let longest = before.max(spacing(at + 1));
            let length = match (spacing(at), longest) {
                (Some(own), Some(longest)) => own.min(longest),
                (own, _) => own.or(before).unwrap_or(3600),
            };
            (from, from.saturating_add(length), value)
        };
        points.iter().enumerate().map(span).collect()
    }

    /// The means over the steps of `grid`, continued past its end, from the step of the issue on.
    fn on(&self, grid: TimeGrid) -> Issue {
        let (start, step, issued) =
            (grid.start().as_second(), grid.step_seconds(), self.issued.as_second());
        let step_of = |time: i64| ((time - start).max(0) / step) as usize;
        let (first, mut sums) = (step_of(issued), Vec::<(f64, i64)>::new());
        for (from, to, value) in self.spans().into_iter().filter(|span| span.2.is_finite()) {
            let to = to.min(issued + REACH);
            for index in step_of(from).max(first)..step_of(to + step - 1) {
                let begins = start + index as i64 * step;
                let seconds = (to.min(begins + step) - from.max(begins)).max(0);
                sums.resize(sums.len().max(index - first + 1), (0.0, 0));
                let sum = &mut sums[index - first];
                *sum = (sum.0 + value * (seconds as f64 / step as f64), sum.1 + seconds);
            }
        }
        let mean = |(sum, seconds): (f64, i64)| sum * (step as f64 / seconds as f64);
        Issue { source: self.clone(), first, values: sums.into_iter().map(mean).collect() }
    }
}

#[derive(Clone, Debug)]
struct Issue {
    source: IssuedForecast,
    /// The history's step at which `values` begin.
    first: usize,
    values: Vec<f64>,
}

/// Every issue of one column, the oldest first, on the steps of a history.
#[derive(Clone, Debug, Default)]
pub struct Archive(Vec<Issue>);

impl Archive {
    /// The issues as they were given.
    pub fn issues(&self) -> impl Iterator<Item = &IssuedForecast> {
        self.0.iter().map(|issue| &issue.source)
    }

    /// Gives each of `values`, which start at the history's step `first`, what the latest issue up
    /// to `time` says of it. A value of which none says anything stays.
    pub fn fill(&self, time: Timestamp, first: usize, values: &mut [f64]) {
        let known = &self.0[..self.0.partition_point(|issue| issue.source.issued <= time)];
        let oldest = time.as_second() - REACH;
        let known = &known[known.partition_point(|i| i.source.issued.as_second() < oldest)..];
        for (step, value) in (first..).zip(values) {
            let said = |issue: &Issue| issue.values.get(step.checked_sub(issue.first)?).copied();
            *value = known.iter().rev().filter_map(said).find(|x| x.is_finite()).unwrap_or(*value);
        }
    }
}

impl History {
    /// Adds forecasts with their issue times. One of the same column and issue time as an earlier
    /// one replaces it.
    pub fn add_forecasts(
        &mut self,
        forecasts: impl IntoIterator<Item = IssuedForecast>,
    ) -> Result<(), InputError> {
        let (grid, name) = (self.grid(), self.name().to_owned());
        let held = self.archives.values().flat_map(|archive| &archive.0);
        let mut cells: usize = held.map(|issue| issue.values.len()).sum();
        for forecast in forecasts {
            if !forecast.column.contains(AHEAD) {
                let cause = format!("`{}` has an issue time, but is no forecast", forecast.column);
                let fix = "give it a name such as `temperature_forecast_c`";
                return Err(Problem::new(cause, fix).in_file(name).into());
            }
            let issue = forecast.on(grid);
            cells += issue.values.len();
            if cells > limits::MAX_CELLS {
                let cause = format!("the issued forecasts fill over {} steps", limits::MAX_CELLS);
                return Err(Problem::new(cause, "keep fewer issues a day").in_file(name).into());
            }
            let issues = &mut self.archives.entry(forecast.column).or_default().0;
            match issues.binary_search_by_key(&forecast.issued, |issue| issue.source.issued) {
                Ok(place) => issues[place] = issue,
                Err(place) => issues.insert(place, issue),
            }
        }
        Ok(())
    }

    /// The forecasts that have issue times, by column.
    #[doc(hidden)]
    pub fn archives(&self) -> impl Iterator<Item = (&str, &Archive)> {
        self.archives.iter().map(|(name, archive)| (name.as_str(), archive))
    }
}
