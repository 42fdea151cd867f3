//! The best guess at a column that no model forecasts.

use heatplan_series::{
    InputError, Problem, Severity, TEMPERATURE, TimeGrid, Warning, WarningCode, day_start,
};

use super::Known;

/// The days that a column's recent normal averages over.
const NORMAL_DAYS: usize = 14;
/// How much of a temperature's departure from normal is left after each further day.
const DAILY_PERSISTENCE: f64 = 0.75;

impl Known<'_> {
    /// The best available values of a further column on `grid`: measurements as far as they are
    /// known, then its `_forecast_` twin, then the last known day again. Only temperature may
    /// stand in for its own forecast, and it fades to its recent normal. Faulty readings count as
    /// missing.
    pub fn outlook(&self, column: &str, grid: TimeGrid) -> Result<Vec<f64>, InputError> {
        let first = self.first_step(grid)?;
        let measured = self.sound(column).unwrap_or_default();
        let mut values = self.ahead(column);
        if self.twin(column).is_none() && !self.names().any(|name| name == column) {
            self.required(column)?;
        }
        for (value, &measured) in values.iter_mut().zip(measured).filter(|(_, m)| m.is_finite()) {
            *value = measured;
        }
        let later = self.later(column);
        if !later.is_empty() {
            values.resize(self.steps_before(self.forecasts_until), f64::NAN);
            values.extend(later);
        }
        let day = (86_400 / grid.step_seconds()).max(1) as usize;
        let last = values.iter().rposition(|value| value.is_finite());
        let Some(last) = last.filter(|last| last + NORMAL_DAYS * day >= first) else {
            let cause = format!("`{column}` has no value in the two weeks before {}", grid.start());
            let fix = format!("supply `{column}` up to {}", self.now);
            return Err(Problem::new(cause, fix).in_file(self.name()).into());
        };
        values.truncate(last + 1);
        let persistence = if column.starts_with("temperature") { DAILY_PERSISTENCE } else { 1.0 };
        Ok((first..first + grid.len()).map(|at| persist(&values, at, day, persistence)).collect())
    }

    /// What the user should be told if measured temperature stands in for a forecast of the
    /// delivery day.
    pub fn stand_in_note(&self) -> Option<String> {
        self.stand_in_warning().map(|warning| warning.to_string())
    }

    /// [`Known::stand_in_note`] with its code and hours.
    pub fn stand_in_warning(&self) -> Option<Warning> {
        let measured = self.believed(TEMPERATURE)?;
        let forecast = self.twin(TEMPERATURE).unwrap_or_default();
        let stands_in = |at: usize| {
            measured[at].is_finite() && !forecast.get(at).is_some_and(|value| value.is_finite())
        };
        let from = self.steps_before(self.now.max(day_start(self.day, 0, &self.zone)));
        let mut steps = (from..measured.len()).filter(|&at| stands_in(at));
        let first = steps.next()?;
        let end = steps.next_back().unwrap_or(first) + 1;
        let warning = Warning::new(
            WarningCode::TemperatureStandsIn,
            Severity::Warning,
            "`temperature_forecast_c` is missing",
            "measured temperature stands in for it, which flatters the result",
        );
        Some(warning.about(TEMPERATURE).during(self.steps().time(first)..self.steps().time(end)))
    }
}

/// The value at step `at`, or else that of the latest day that has one, faded to the normal of
/// that time of day. The last of `values` is finite.
fn persist(values: &[f64], at: usize, day: usize, persistence: f64) -> f64 {
    let days_back = (0..=at / day).map(|back| (back, values.get(at - back * day)));
    let mut earlier = days_back.filter_map(|(back, v)| Some((back, *v.filter(|v| v.is_finite())?)));
    match earlier.next() {
        None => values.last().copied().unwrap_or_default(),
        Some((0, value)) => value,
        Some((back, latest)) => {
            let before = earlier.take(NORMAL_DAYS - 1);
            let (sum, count) = before.fold((latest, 1.0), |(sum, n), (_, v)| (sum + v, n + 1.0));
            latest + (1.0 - persistence.powi(back as i32)) * (sum / count - latest)
        }
    }
}
