//! Picks the models, and turns what is known into a forecast.

use heatplan_series::{InputError, Problem, TimeGrid, day_start};

use crate::{Forecast, HeatModel, Known, Path, PriceModel, ar::Recursion};

/// The most local days that a forecast covers, the delivery day included.
pub const MAX_DAYS: usize = 7;

/// Forecasts one history. A result depends only on what was known, never on earlier calls.
#[derive(Debug)]
pub struct Forecaster {
    models: (HeatModel, PriceModel),
}

impl Forecaster {
    /// A forecaster with these models.
    pub fn new(heat: HeatModel, price: PriceModel) -> Self {
        Self { models: (heat, price) }
    }

    /// The models that were chosen.
    pub fn models(&self) -> (HeatModel, PriceModel) {
        self.models
    }

    /// Heat and prices on `grid`, which has the history's step and lies within [`MAX_DAYS`].
    pub fn forecast(&self, known: &Known, grid: TimeGrid) -> Result<Forecast, InputError> {
        let ahead = ahead(known, grid)?;
        let heat = known.has_heat().then(|| Recursion::of_heat(known, ahead)).transpose()?;
        let price = known.price_column().map(|name| Recursion::of_price(known, name, ahead));
        let mut forecast = Forecast {
            grid,
            lead: ahead.len() - grid.len(),
            heat,
            price: price.transpose()?,
            expected: Path::default(),
            notes: Vec::new(),
        };
        forecast.expected = forecast.path(&[]);
        Ok(forecast)
    }

    /// The point forecast of heat alone, on a grid that starts at any step from now on.
    pub fn heat(&self, known: &Known, grid: TimeGrid) -> Result<Vec<f64>, InputError> {
        let ahead = ahead(known, grid)?;
        let heat = Recursion::of_heat(known, ahead)?.run(&[], &[]);
        Ok(heat[ahead.len() - grid.len()..].iter().map(|mw| mw.max(0.0)).collect())
    }
}

/// The steps from now to the end of `grid`.
fn ahead(known: &Known, grid: TimeGrid) -> Result<TimeGrid, InputError> {
    let (now, first) = (known.steps_before(known.now()), known.first_step(grid)?);
    let limit = day_start(known.day(), MAX_DAYS as i64, known.zone());
    let problem = if 3600 % grid.step_seconds() != 0 {
        let cause = format!("steps of {} minutes cannot be forecast", grid.step_seconds() / 60);
        Problem::new(cause, "supply hours, or equal parts of an hour").in_file(known.name())
    } else if first < now || grid.end() > limit {
        let cause = format!("cannot forecast {} to {}", grid.start(), grid.end());
        Problem::new(cause, format!("stay within {} to {limit}", known.now()))
    } else {
        return Ok(known.steps().slice(now..first + grid.len()));
    };
    Err(problem.into())
}
