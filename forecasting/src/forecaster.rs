//! Picks the models, and turns what is known into a forecast.

use std::{collections::BTreeSet, ops::RangeInclusive, sync::Arc};

use heatplan_series::{
    HEAT_DEMAND, InputError, Problem, TEMPERATURE, TimeGrid, Warning, day_start,
};

use crate::{
    Forecast, HeatModel, Known, PriceModel,
    ar::{ArCoefficients, ArEquation, Recursion},
    auto::{Auto, Target},
    capacity::Capacities,
    forecast::Source,
    garch::PriceFits,
    memo::Memo,
};

/// The most local days that a forecast covers, the delivery day included.
pub const MAX_DAYS: usize = 7;
/// The local hours at which a forecast can be issued. The heat models read the three before it.
const ISSUE_HOURS: RangeInclusive<i8> = 3..=23;

/// Forecasts one history in one time zone, and remembers its fits: use a new one for another.
/// A result depends only on what was known, never on earlier calls or on threads.
#[derive(Debug)]
pub struct Forecaster {
    models: (HeatModel, PriceModel),
    given: ArCoefficients,
    loads: Arc<[String]>,
    capacity_prices: Vec<String>,
    /// By the hour of issue and the column that is read as heat.
    fits: Memo<(i8, String), Fits>,
}

#[derive(Debug, Default)]
struct Fits {
    auto: Auto,
    garch: PriceFits,
}

impl Forecaster {
    /// A forecaster with these models.
    pub fn new(heat: HeatModel, price: PriceModel) -> Self {
        Self {
            models: (heat, price),
            given: ArCoefficients::default(),
            loads: Arc::default(),
            capacity_prices: Vec::new(),
            fits: Memo::default(),
        }
    }

    /// Has `ar` use these in place of its fits. A node's own load is still fitted.
    #[must_use]
    pub fn with_ar_coefficients(self, given: &ArCoefficients) -> Self {
        Self { given: given.clone(), ..self }
    }

    /// Also forecasts these measured loads, each as heat is and jointly with heat and prices.
    #[must_use]
    pub fn with_loads(self, columns: &[String]) -> Self {
        let names: BTreeSet<&String> = columns.iter().filter(|name| *name != HEAT_DEMAND).collect();
        Self { loads: names.into_iter().cloned().collect(), fits: Memo::default(), ..self }
    }

    /// Also forecasts these prices of reserve capacity, jointly with spot prices and heat. Only the
    /// delivery day is drawn: other hours have their known price, or else its recent mean.
    #[must_use]
    pub fn with_capacity_prices(self, columns: &[String]) -> Self {
        let names: BTreeSet<&String> = columns.iter().collect();
        Self { capacity_prices: names.into_iter().cloned().collect(), ..self }
    }

    /// The models that were chosen.
    pub fn models(&self) -> (HeatModel, PriceModel) {
        self.models
    }

    /// Heat and prices on `grid`, which has the history's step and lies within [`MAX_DAYS`].
    pub fn forecast(&self, known: &Known, grid: TimeGrid) -> Result<Forecast, InputError> {
        let known = &known.with_loads(&self.loads);
        let (grids, mut warnings) = ((ahead(known, grid)?, grid), Vec::new());
        if known.price_column().is_none() {
            known.required(HEAT_DEMAND)?;
        }
        let mut problems = Vec::new();
        let mut keep = |source: Result<Source, InputError>| {
            source.map_err(|error| problems.extend(error.problems)).ok()
        };
        let heat = known.has_heat().then(|| self.heat_source(known, grids, &mut warnings));
        let price = known.price_column().map(|_| self.price_source(known, grids, &mut warnings));
        let (heat, price) = (heat.and_then(&mut keep), price.and_then(&mut keep));
        let mut loads = Vec::new();
        for name in self.loads.iter() {
            let view = self.view_of_load(known, name);
            let source = view.and_then(|view| self.heat_source(&view, grids, &mut warnings));
            loads.extend(keep(source).map(|source| (name.clone(), source)));
        }
        let capacities = Capacities::new(known, &self.capacity_prices, grid, &mut warnings);
        let capacities = capacities.map_err(|error| problems.extend(error.problems));
        problems.dedup();
        InputError::unless_empty(problems)?;
        warnings.extend(unreported(known, &warnings));
        Ok(Forecast::new(grid, heat, price, loads, warnings).with(capacities.unwrap_or_default()))
    }

    /// The point forecast of heat alone, on a grid that starts at any step from now on.
    pub fn heat(&self, known: &Known, grid: TimeGrid) -> Result<Vec<f64>, InputError> {
        self.load(known, HEAT_DEMAND, grid)
    }

    /// [`Forecaster::heat`] for one of the columns of [`Forecaster::with_loads`].
    pub fn load(
        &self,
        known: &Known,
        column: &str,
        grid: TimeGrid,
    ) -> Result<Vec<f64>, InputError> {
        let known = &self.view_of_load(&known.with_loads(&self.loads), column)?;
        let ahead = ahead(known, grid)?;
        let heat = match self.models.0 {
            _ if self.is_idle(known) => vec![0.0; ahead.len()],
            HeatModel::Auto => self.fits(known).auto.heat(known, ahead)?,
            HeatModel::Ar => {
                Recursion::of_heat(known, ahead, self.given_heat(known))?.run(&[], &[])
            }
        };
        Ok(heat[ahead.len() - grid.len()..].iter().map(|mw| mw.max(0.0)).collect())
    }

    fn heat_source(
        &self,
        known: &Known,
        grids: (TimeGrid, TimeGrid),
        warnings: &mut Vec<Warning>,
    ) -> Result<Source, InputError> {
        match self.models.0 {
            _ if self.is_idle(known) => Ok(Source::Idle(grids.0.len())),
            HeatModel::Auto => self.auto_source(known, Target::Heat, grids, warnings),
            HeatModel::Ar => {
                Recursion::of_heat(known, grids.0, self.given_heat(known)).map(Source::Ar)
            }
        }
    }

    fn price_source(
        &self,
        known: &Known,
        grids: (TimeGrid, TimeGrid),
        warnings: &mut Vec<Warning>,
    ) -> Result<Source, InputError> {
        match self.models.1 {
            PriceModel::Auto => self.auto_source(known, Target::Price, grids, warnings),
            PriceModel::Ar => {
                let (name, given) = (Target::Price.column(known), self.given.price.as_ref());
                Recursion::of_price(known, name, grids.0, given).map(Source::Ar)
            }
            PriceModel::Garch => {
                let process = self.fits(known).garch.process(known, grids.0, warnings)?;
                Ok(Source::Garch(Box::new(process)))
            }
        }
    }

    fn auto_source(
        &self,
        known: &Known,
        target: Target,
        grids: (TimeGrid, TimeGrid),
        warnings: &mut Vec<Warning>,
    ) -> Result<Source, InputError> {
        let (point, spread) = self.fits(known).auto.forecast(known, target, grids, warnings)?;
        Ok(Source::Auto(point, Box::new(spread)))
    }

    fn given_heat(&self, known: &Known) -> Option<&ArEquation> {
        self.given.heat.as_ref().filter(|_| known.heat_column() == HEAT_DEMAND)
    }

    fn fits(&self, known: &Known) -> Arc<Fits> {
        self.fits.get((known.issue_hour(), known.heat_column().to_owned()), Fits::default)
    }

    /// Whether the nodes' own loads are all the demand, so that the main one has always been 0.
    fn is_idle(&self, known: &Known) -> bool {
        let is_zero = |values: &[f64]| values.iter().all(|mw| *mw == 0.0 || mw.is_nan());
        !self.loads.is_empty()
            && known.heat_column() == HEAT_DEMAND
            && known.column(HEAT_DEMAND).is_some_and(|mw| mw.contains(&0.0) && is_zero(mw))
            && known.twin(HEAT_DEMAND).is_none_or(is_zero)
    }

    fn view_of_load<'a>(&self, known: &Known<'a>, name: &str) -> Result<Known<'a>, InputError> {
        if name == HEAT_DEMAND {
            return Ok(known.clone());
        }
        let Some(index) = self.loads.iter().position(|load| load == name) else {
            let cause = format!("`{name}` is not one of the loads that are forecast");
            return Err(Problem::new(cause, "name it in `Forecaster::with_loads`").into());
        };
        known.required(name)?;
        if name == TEMPERATURE || known.known_until(name) != known.now() {
            let cause = format!("`{name}` is not a measured heat load");
            let fix = "name a column of meter readings in MW";
            return Err(Problem::new(cause, fix).in_file(known.name()).into());
        }
        Ok(known.of_load(index))
    }
}

/// The faults that no model has `reported`: a plant may follow a column that no model reads.
fn unreported(known: &Known, reported: &[Warning]) -> Vec<Warning> {
    let is_new = |new: &Warning| {
        !reported.iter().any(|old| {
            (old.code, old.severity, &old.subject) == (new.code, new.severity, &new.subject)
        })
    };
    known.reading_warnings().into_iter().filter(is_new).collect()
}

/// The steps from now to the end of `grid`.
fn ahead(known: &Known, grid: TimeGrid) -> Result<TimeGrid, InputError> {
    let (now, first) = (known.steps_before(known.now()), known.first_step(grid)?);
    let limit = day_start(known.day(), MAX_DAYS as i64, known.zone());
    let problem = if 3600 % grid.step_seconds() != 0 {
        let cause = format!("steps of {} minutes cannot be forecast", grid.step_seconds() / 60);
        Problem::new(cause, "supply hours, or equal parts of an hour").in_file(known.name())
    } else if !ISSUE_HOURS.contains(&known.issue_hour()) {
        let cause = format!("no forecast can be issued at hour {}", known.issue_hour());
        let (earliest, latest) = ISSUE_HOURS.into_inner();
        Problem::new(cause, format!("choose a local hour from {earliest} to {latest}"))
    } else if first < now || grid.end() > limit {
        let cause = format!("cannot forecast {} to {}", grid.start(), grid.end());
        Problem::new(cause, format!("stay within {} to {limit}", known.now()))
    } else {
        return Ok(known.steps().slice(now..first + grid.len()));
    };
    Err(problem.into())
}
