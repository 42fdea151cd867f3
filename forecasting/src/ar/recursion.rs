//! An autoregression run on from the moment of a forecast.

use heatplan_series::{HEAT_DEMAND, InputError, Problem, TimeGrid};
use jiff::{SignedDuration, Timestamp};

use super::{ArEquation, Autoregression, HEAT_LAGS_H, PRICE_LAGS_H};
use crate::{Known, auto::Target};

/// The days before the forecast that each fit uses.
const WINDOW_DAYS: i64 = 90;
/// Given coefficients need no fit, so the longest of these without a gap will do. The longer ones
/// let more faults be mended, and tie a node's load to the others more surely.
const GIVEN_WINDOWS_DAYS: [i64; 4] = [WINDOW_DAYS, 30, 7, 3];

/// A fitted or given autoregression, ready to run on from the moment of the forecast.
#[derive(Clone, Debug)]
pub(crate) struct Recursion {
    model: Autoregression,
    fitted_until: Option<Timestamp>,
    /// The factor on the noise, for readings that are late.
    widening: f64,
    /// The latest values, as far back as the longest lag.
    past: Vec<f64>,
    /// Values from now on that are already settled.
    settled: Vec<f64>,
    steps: usize,
    steps_per_hour: usize,
}

impl Recursion {
    /// Heat on `ahead`, which starts now.
    pub(crate) fn of_heat(
        known: &Known,
        ahead: TimeGrid,
        given: Option<&ArEquation>,
    ) -> Result<Self, InputError> {
        let (name, now) = (known.heat_column(), ahead.start());
        given.map_or(Ok(()), |given| given.check(Target::Heat, now))?;
        let heat = window(known, name, now, window_days(known, &[name], now, given))?;
        let model = Autoregression::new(&heat, &HEAT_LAGS_H, per_hour(ahead), None, given);
        Self::new(model, given, &heat, Target::Heat.widening(known), ahead)
    }

    /// Prices on `ahead`, which starts now. As in the paper, a day-ahead forecast leaves the
    /// rest of today's prices unused.
    pub(crate) fn of_price(
        known: &Known,
        name: &str,
        ahead: TimeGrid,
        given: Option<&ArEquation>,
    ) -> Result<Self, InputError> {
        let now = ahead.start();
        given.map_or(Ok(()), |given| given.check(Target::Price, now))?;
        let heat_weight = given.and_then(|given| given.coefficients.get(PRICE_LAGS_H.len()));
        if !known.has_heat() && heat_weight.is_some_and(|weight| *weight != 0.0) {
            let cause = "the fourth price coefficient weighs heat demand, which the history lacks";
            let fix = format!("supply `{HEAT_DEMAND}`, or give three coefficients");
            return Err(Problem::new(cause, fix).in_file(known.name()).into());
        }
        let columns = if known.has_heat() { &[name, HEAT_DEMAND][..] } else { &[name][..] };
        let days = window_days(known, columns, now, given);
        let heat = known.has_heat().then(|| window(known, HEAT_DEMAND, now, days)).transpose()?;
        let price = window(known, name, now, days)?;
        let settled =
            if known.is_cleared() { known.complete(name, now, Timestamp::MAX)? } else { &[] };
        let model =
            Autoregression::new(&price, &PRICE_LAGS_H, per_hour(ahead), heat.as_deref(), given);
        let widening = Target::Price.widening(known);
        Ok(Self { settled: settled.to_vec(), ..Self::new(model, given, &price, widening, ahead)? })
    }

    fn new(
        model: Option<Autoregression>,
        given: Option<&ArEquation>,
        series: &[f64],
        widening: f64,
        ahead: TimeGrid,
    ) -> Result<Self, InputError> {
        let model =
            model.ok_or_else(|| Problem::new("too few values to fit `ar`", "supply 90 days"))?;
        Ok(Self {
            past: series[series.len() - model.lags.last().unwrap_or(&0)..].to_vec(),
            model,
            fitted_until: given.map_or(Some(ahead.start()), |given| given.fitted_until),
            widening,
            settled: Vec::new(),
            steps: ahead.len(),
            steps_per_hour: per_hour(ahead),
        })
    }

    pub(crate) fn equation(&self) -> ArEquation {
        let equation = ArEquation::new(&self.model.coefficients, self.model.sigma);
        ArEquation { fitted_until: self.fitted_until, ..equation }
    }

    /// What the fit left unexplained in each step up to now.
    pub(crate) fn residuals(&self) -> &[f64] {
        &self.model.residuals
    }

    /// One for each hour. The lags never mix the quarters of an hour, so a shock for each step
    /// would pull them apart.
    pub(crate) fn shock_count(&self) -> usize {
        self.steps.div_ceil(self.steps_per_hour)
    }

    /// The values from now on. An absent shock is 0, so that no shocks give the mean.
    pub(crate) fn run(&self, shocks: &[f64], heat: &[f64]) -> Vec<f64> {
        let Autoregression { coefficients, sigma, lags, .. } = &self.model;
        let sigma = sigma * self.widening;
        let mut values = [self.past.as_slice(), &self.settled].concat();
        for step in self.settled.len()..self.steps {
            let lagged = lags.iter().map(|lag| values[values.len() - lag]);
            let inputs = lagged.chain(heat.get(step).copied());
            let mean: f64 = inputs.zip(coefficients).map(|(x, weight)| x * weight).sum();
            values.push(mean + sigma * shocks.get(step / self.steps_per_hour).unwrap_or(&0.0));
        }
        values.drain(self.past.len()..).take(self.steps).collect()
    }
}

fn per_hour(grid: TimeGrid) -> usize {
    (3600 / grid.step_seconds()).max(1) as usize
}

fn window_days(known: &Known, columns: &[&str], now: Timestamp, given: Option<&ArEquation>) -> i64 {
    if given.is_none() {
        return WINDOW_DAYS;
    }
    let is_whole =
        |days: &i64| columns.iter().all(|name| complete(known, name, now, *days).is_ok());
    let [longer @ .., shortest] = GIVEN_WINDOWS_DAYS;
    longer.into_iter().find(is_whole).unwrap_or(shortest)
}

/// The last `days`. The model has no room for a gap, so a reading that is not believed gives way
/// to that of the day before, at the level of the last sound one.
fn window(known: &Known, name: &str, now: Timestamp, days: i64) -> Result<Vec<f64>, InputError> {
    let mut values = complete(known, name, now, days)?.to_vec();
    let (end, day) = (known.steps_before(now), 24 * known.per_hour());
    let start = end - values.len();
    for found in known.findings(name) {
        if found.steps.start <= start + day {
            if days < WINDOW_DAYS && found.steps.end + day + known.per_hour() > end {
                let cause = format!("`{name}` has no sound day before its latest fault");
                let fix = "mend the readings, or use the model `auto`";
                return Err(Problem::new(cause, fix).in_file(known.name()).into());
            }
            continue;
        }
        let first = found.steps.start - start;
        if first < values.len() {
            let departure = values[first - 1] - values[first - 1 - day];
            for at in first..(found.steps.end - start).min(values.len()) {
                let left = 1.0 - (at - first) as f64 / day as f64;
                values[at] = values[at - day] + left.max(0.0) * departure;
            }
        }
    }
    Ok(values)
}

fn complete<'a>(
    known: &Known<'a>,
    name: &str,
    now: Timestamp,
    days: i64,
) -> Result<&'a [f64], InputError> {
    let from = now.checked_sub(SignedDuration::from_hours(24 * days));
    known.complete(name, from.unwrap_or(Timestamp::MIN), now).map_err(|mut error| {
        let need = if days == WINDOW_DAYS { "is fitted to" } else { "runs on from" };
        for problem in &mut error.problems {
            problem.fix += &format!(", as `ar` {need} {days} whole days; or use the model `auto`");
        }
        error
    })
}
