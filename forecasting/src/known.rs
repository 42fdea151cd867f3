//! What was known when. Models see a history through this type alone.

mod outlook;
mod week;

use std::sync::{Arc, OnceLock};

pub(crate) use heatplan_series::AHEAD;
use heatplan_series::{
    HEAT_DEMAND, History, InputError, Problem, TEMPERATURE, TimeGrid, Warning, day_start,
    local_time, price_column,
};
use jiff::{Timestamp, civil::Date, tz::TimeZone};

use crate::{
    faults,
    markets::is_auctioned,
    screen::{Finding, Screened, screen},
};

/// The local hour at which the forecast for the day-ahead auction is issued.
const ISSUE_HOUR: i8 = 10;

/// A history as it looked at one moment.
#[derive(Clone, Debug)]
pub struct Known<'a> {
    history: &'a History,
    zone: TimeZone,
    now: Timestamp,
    day: Date,
    /// The local hour at which this view's forecasts, and those before them, are issued.
    issue_hour: i8,
    /// The further columns that are heat loads.
    loads: Arc<[String]>,
    /// The one of them that takes the place of the main heat demand.
    subject: Option<usize>,
    prices_until: Timestamp,
    forecasts_until: Timestamp,
    price_column: Option<String>,
    /// The verdict on each column, made when it is first needed.
    screened: Arc<[OnceLock<Screened>]>,
    /// Each column that has issue times, as it was known. Also made when it is first needed.
    issued: Arc<[OnceLock<Vec<f64>>]>,
    /// Whether the history ends about now, so that all its forecasts have been issued.
    is_live: bool,
}

impl<'a> Known<'a> {
    /// At 10:00 on the day before `delivery_day`: measurements up to then, prices and the
    /// results of reserve auctions to the end of that day, and `_forecast_` columns to the end of
    /// the delivery day. Those reach further in a live history, and where they have issue times.
    pub fn day_ahead(history: &'a History, zone: &TimeZone, delivery_day: Date) -> Self {
        Self::before(history, zone, delivery_day, ISSUE_HOUR)
    }

    /// [`Known::day_ahead`] at another local `hour`, such as 7 for a gate at 07:30. Forecasts can
    /// be issued from 3 to 23.
    pub fn before(history: &'a History, zone: &TimeZone, delivery_day: Date, hour: i8) -> Self {
        let now = local_time(delivery_day, -1, hour.clamp(0, 23), zone);
        Self { issue_hour: hour, ..Self::new(history, zone, now, delivery_day, 0) }
    }

    /// Inside a delivery day: measurements before `now`, and prices and `_forecast_` columns to
    /// the end of the local day.
    pub fn during(history: &'a History, zone: &TimeZone, now: Timestamp) -> Self {
        Self::new(history, zone, now, zone.to_datetime(now).date(), 1)
    }

    fn new(history: &'a History, zone: &TimeZone, now: Timestamp, day: Date, priced: i64) -> Self {
        let price_column = history.currency().map(|currency| price_column(&currency));
        let ends_by = |name: &str, days: i64| {
            let first = history.grid().steps_before(day_start(day, days, zone));
            history.column(name).is_none_or(|values| values[first..].iter().all(|x| x.is_nan()))
        };
        Self {
            is_live: ends_by(HEAT_DEMAND, priced)
                && price_column.as_ref().is_none_or(|name| ends_by(name, priced + 1)),
            history,
            zone: zone.clone(),
            now,
            day,
            issue_hour: ISSUE_HOUR,
            loads: Arc::default(),
            subject: None,
            prices_until: day_start(day, priced, zone),
            forecasts_until: day_start(day, 1, zone),
            price_column,
            screened: names(history).map(|_| OnceLock::new()).collect(),
            issued: history.archives().map(|_| OnceLock::new()).collect(),
        }
    }

    /// The moment of the forecast.
    pub fn now(&self) -> Timestamp {
        self.now
    }

    /// The delivery day.
    pub fn day(&self) -> Date {
        self.day
    }

    /// The zone of the local days.
    pub fn zone(&self) -> &TimeZone {
        &self.zone
    }

    /// The history's name, for messages.
    pub fn name(&self) -> &str {
        self.history.name()
    }

    /// The currency of the prices, if the history has any.
    pub fn currency(&self) -> Option<String> {
        self.history.currency()
    }

    /// The known values of a column, from the history's first step on. A missing value is NaN.
    pub fn column(&self, name: &str) -> Option<&[f64]> {
        self.until(name, self.known_until(name))
    }

    /// The readings of the last four weeks that are not believed, and the newest heat and prices
    /// that are missing. A forecast's warnings include these.
    pub fn reading_warnings(&self) -> Vec<Warning> {
        let targets = [Some(HEAT_DEMAND), self.price_column()].into_iter().flatten();
        let targets = targets.chain(self.loads.iter().map(String::as_str));
        let late = targets.filter_map(|name| faults::late(self, name));
        let faulty = self.names().flat_map(|name| faults::warnings(self, name, None));
        late.chain(faulty).chain(self.later_warnings()).collect()
    }

    /// This view, in which `loads` are judged as heat is.
    pub(crate) fn with_loads(&self, loads: &Arc<[String]>) -> Self {
        if self.loads == *loads {
            return self.clone();
        }
        let screened = self.names().map(|_| OnceLock::new()).collect();
        Self { loads: Arc::clone(loads), screened, ..self.clone() }
    }

    /// This view, in which the heat models read the load with this index.
    pub(crate) fn of_load(&self, index: usize) -> Self {
        Self { subject: Some(index), ..self.clone() }
    }

    /// The column that the heat models read.
    pub(crate) fn heat_column(&self) -> &str {
        self.subject.map_or(HEAT_DEMAND, |index| &self.loads[index])
    }

    pub(crate) fn is_load(&self, name: &str) -> bool {
        name == HEAT_DEMAND || self.loads.iter().any(|load| load == name)
    }

    pub(crate) fn is_live(&self) -> bool {
        self.is_live
    }

    pub(crate) fn issue_hour(&self) -> i8 {
        self.issue_hour
    }

    /// The delivery day, from midnight to midnight.
    pub(crate) fn delivery(&self) -> std::ops::Range<Timestamp> {
        day_start(self.day, 0, &self.zone)..self.forecasts_until
    }

    /// Whether the delivery day's prices are already known.
    pub(crate) fn is_cleared(&self) -> bool {
        self.prices_until == self.forecasts_until
    }

    pub(crate) fn price_column(&self) -> Option<&str> {
        self.price_column.as_deref()
    }

    pub(crate) fn has_heat(&self) -> bool {
        self.history.column(HEAT_DEMAND).is_some()
    }

    /// The history's steps, without its length, which would tell of the future.
    pub(crate) fn steps(&self) -> TimeGrid {
        self.history.grid().slice(0..0)
    }

    /// How many of the history's steps, continued past its end, have ended by `time`.
    pub(crate) fn steps_before(&self, time: Timestamp) -> usize {
        let steps = self.steps();
        let seconds = time.as_second() - steps.start().as_second();
        usize::try_from(seconds / steps.step_seconds()).unwrap_or(0)
    }

    /// The history's step at which `grid` starts.
    pub(crate) fn first_step(&self, grid: TimeGrid) -> Result<usize, InputError> {
        let steps = self.steps();
        let first = self.steps_before(grid.start());
        let problem = if grid.start() < steps.start() {
            let cause = format!("the history starts at {}, after {}", steps.start(), grid.start());
            Problem::new(cause, "choose a later day, or supply an earlier history")
        } else if grid.step_seconds() != steps.step_seconds() || steps.time(first) != grid.start() {
            let cause = format!("the history's steps do not line up with {}", grid.start());
            Problem::new(cause, "check the time zone: a local day must start where a step starts")
        } else {
            return Ok(first);
        };
        Err(problem.in_file(self.name()).into())
    }

    /// A column's values from `from` up to `to`, which must be known. A gap is refused.
    pub(crate) fn complete(
        &self,
        name: &str,
        from: Timestamp,
        to: Timestamp,
    ) -> Result<&'a [f64], InputError> {
        self.history.complete(name, from, to.min(self.known_until(name)))
    }

    /// [`Known::column`] with NaN for the readings that are not believed. Models read this.
    pub(crate) fn sound(&self, name: &str) -> Option<&[f64]> {
        Some(&self.believed(name)?[..self.column(name)?.len()])
    }

    /// What is wrong with the last weeks of a column.
    pub(crate) fn findings(&self, name: &str) -> &[Finding] {
        self.screened(name).map_or(&[], |(_, screened)| &screened.findings)
    }

    /// Whether measured temperature may have to stand in for a step that is still to come.
    pub(crate) fn lacks_temperature_forecast(&self) -> bool {
        let twin = self.twin_name(TEMPERATURE).and_then(|name| self.column(name));
        let ahead = twin.and_then(|twin| twin.get(self.steps_before(self.now)..));
        ahead.is_none_or(|ahead| ahead.iter().any(|value| value.is_nan()))
    }

    /// The name of the `_forecast_` column that goes with `name`.
    pub(crate) fn twin_name(&self, name: &str) -> Option<&'a str> {
        self.names().find(|twin| twin.contains(AHEAD) && twin.replace(AHEAD, "_") == name)
    }

    /// The `_forecast_` column that goes with `name`.
    pub(crate) fn twin(&self, name: &str) -> Option<&[f64]> {
        self.sound(self.twin_name(name)?)
    }

    /// A column as it is known a day ahead, by step: its twin, or else what was measured, which
    /// for temperature reaches to the end of the delivery day.
    pub(crate) fn ahead_by_step(&self, name: &str) -> impl Fn(usize) -> f64 {
        let sources = [self.twin(name), self.believed(name)];
        move |step| {
            let mut values =
                sources.iter().filter_map(|source| source.as_ref()?.get(step).copied());
            values.find(|value| value.is_finite()).unwrap_or(f64::NAN)
        }
    }

    /// [`Known::ahead_by_step`] for every step that may be known.
    pub(crate) fn ahead(&self, name: &str) -> Vec<f64> {
        let steps = self.history.grid().steps_before(self.forecasts_until);
        let steps = steps.max(self.twin(name).map_or(0, <[f64]>::len));
        (0..steps).map(self.ahead_by_step(name)).collect()
    }

    /// The view at the hour of issue before this or an earlier delivery day.
    pub(crate) fn on(&self, day: Date) -> Self {
        self.alike(Self::before(self.history, &self.zone, day.min(self.day), self.issue_hour))
    }

    /// The view at the start of an earlier delivery day.
    pub(crate) fn cleared_on(&self, day: Date) -> Self {
        let now = day_start(day, 0, &self.zone).min(self.now);
        self.alike(Self::during(self.history, &self.zone, now))
    }

    /// An `earlier` view that reads the same loads as this one.
    fn alike(&self, earlier: Self) -> Self {
        let is_live = self.is_live && earlier.day == self.day;
        Self { loads: Arc::clone(&self.loads), subject: self.subject, is_live, ..earlier }
    }

    /// The names of the history's columns.
    pub(crate) fn names(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        names(self.history)
    }

    /// Refuses a history without the column.
    pub(crate) fn required(&self, name: &str) -> Result<(), InputError> {
        self.history.required(name).map(drop)
    }

    /// The steps in an hour.
    pub(crate) fn per_hour(&self) -> usize {
        (3600 / self.steps().step_seconds()).max(1) as usize
    }

    /// The end of what can be known of a column.
    pub(crate) fn known_until(&self, name: &str) -> Timestamp {
        if name.contains(AHEAD) {
            self.forecasts_until
        } else if self.price_column() == Some(name) || is_auctioned(name) {
            self.prices_until
        } else {
            self.now
        }
    }

    /// All of a column that a model may read, and the verdict on it.
    fn screened(&self, name: &str) -> Option<(&[f64], &Screened)> {
        let until = if name == TEMPERATURE { self.forecasts_until } else { self.known_until(name) };
        let column = self.until(name, until)?;
        let verdict = &self.screened[self.names().position(|other| other == name)?];
        Some((column, verdict.get_or_init(|| screen(self, name, column))))
    }

    fn believed(&self, name: &str) -> Option<&[f64]> {
        self.screened(name).map(|(column, screened)| screened.sound.as_deref().unwrap_or(column))
    }

    fn until(&self, name: &str, time: Timestamp) -> Option<&[f64]> {
        let values = self.as_issued(name).or_else(|| self.history.column(name))?;
        Some(&values[..self.steps_before(time).min(values.len())])
    }
}

fn names(history: &History) -> impl Iterator<Item = &str> {
    let issued = history.archives().map(|(name, _)| name);
    let only_issued = issued.filter(|name| history.column(name).is_none());
    history.columns().map(|(name, _)| name).chain(only_issued)
}
