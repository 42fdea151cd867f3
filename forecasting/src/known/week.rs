//! Forecasts by their issue times, and what they say of the days after the delivery day.

use heatplan_series::{
    Severity, Warning, WarningCode, day_start, local_time, statistics::finite_mean,
};

use super::{AHEAD, Known};
use crate::{
    MAX_DAYS,
    calendar::{days_between, shifted},
    days::{Day, clock},
    faults, screen,
};

impl Known<'_> {
    /// A column that has issue times, to the end of the longest horizon. The steps to come have the
    /// latest issue. Earlier days keep what was known a day ahead, since models learn from that.
    pub(super) fn as_issued(&self, name: &str) -> Option<&[f64]> {
        let (place, (_, archive)) =
            self.history.archives().enumerate().find(|(_, (own, _))| *own == name)?;
        Some(self.issued[place].get_or_init(|| {
            let step_of = |day, later: i64| self.steps_before(day_start(day, later, &self.zone));
            let end = step_of(self.day, MAX_DAYS as i64);
            let plain = self.history.column(name).unwrap_or_default();
            let usable = if self.is_live { end } else { step_of(self.day, 1) };
            let mut values = plain[..usable.min(plain.len())].to_vec();
            values.resize(end, f64::NAN);
            let oldest = archive.issues().next().map_or(self.now, |issue| issue.issued);
            let first = self.zone.to_datetime(oldest.max(self.steps().start())).date();
            let now = self.steps_before(self.now).min(end);
            for day in (0..=days_between(first, self.day)).map(|days| shifted(first, days)) {
                let gate = local_time(day, -1, self.issue_hour.clamp(0, 23), &self.zone);
                let [from, to] = [0, 1].map(|later| step_of(day, later).min(now));
                archive.fill(gate.min(self.now), from, &mut values[from..to]);
            }
            archive.fill(self.now, now, &mut values[now..]);
            values
        }))
    }

    /// What is known and believed of `column` or its twin, by step from the delivery day's end on.
    pub(crate) fn later(&self, column: &str) -> Vec<f64> {
        let name = if column.contains(AHEAD) { Some(column) } else { self.twin_name(column) };
        let Some(name) = name else { return Vec::new() };
        let values = self.later_as_given(name);
        values[..screen::later(self, name, values).unwrap_or(values.len())].to_vec()
    }

    /// The same for each hour of each later day. NaN where there is no value.
    pub(crate) fn later_days(&self, column: &str) -> [Day; MAX_DAYS - 1] {
        let (values, per_hour) = (self.later(column), self.per_hour());
        let mut days = [[f64::NAN; 24]; MAX_DAYS - 1];
        let first = self.steps_before(self.forecasts_until);
        for (index, values) in values.chunks(per_hour).enumerate() {
            let (day, hour) = clock(self.steps().time(first + index * per_hour), &self.zone, 1);
            let lead = usize::try_from(days_between(self.day, day) - 1).ok();
            if let Some(day) = lead.and_then(|lead| days.get_mut(lead)) {
                day[hour] = finite_mean(values);
            }
        }
        days
    }

    /// Where a forecast of the later days stops being believed.
    pub(super) fn later_warnings(&self) -> impl Iterator<Item = Warning> {
        self.names().filter(|name| name.contains(AHEAD)).filter_map(|name| {
            let (values, first) =
                (self.later_as_given(name), self.steps_before(self.forecasts_until));
            let fault = screen::later(self, name, values)?;
            let steps = first + fault..first + values.len();
            let (hours, value) = (faults::hours(self, &steps), values[fault]);
            let message = format!("`{name}` is not believed {hours}: it starts with {value}");
            let action = "the look-ahead does without it from there on";
            let warning =
                Warning::new(WarningCode::ReadingImplausible, Severity::Warning, message, action);
            Some(warning.about(name).during(faults::times(self, &steps)))
        })
    }

    /// In a history that goes on, a column without issue times holds later days' own day-ahead
    /// forecasts there, which were not yet made.
    fn later_as_given(&self, name: &str) -> &[f64] {
        let is_known = self.is_live || self.as_issued(name).is_some();
        let end = day_start(self.day, MAX_DAYS as i64, &self.zone);
        let all = self.until(name, end).filter(|_| is_known).unwrap_or_default();
        let values = all.get(self.steps_before(self.forecasts_until)..).unwrap_or_default();
        &values[..values.iter().rposition(|value| value.is_finite()).map_or(0, |last| last + 1)]
    }
}
