//! What a plant can expect at a given moment. Every decision gets its view of the future here,
//! and everything here passes through [`Known`].

use std::collections::BTreeMap;

use heatplan_common::{Result, Stop};
use heatplan_forecasting::{Forecaster, Known, MAX_DAYS};
use heatplan_plant::{Plant, State, Step};
use heatplan_scenarios::{Fan, Sampling, draw_fan, point_fan};
use heatplan_series::{
    HEAT_DEMAND, History, TEMPERATURE, TimeGrid, Warning, day_start, price_column,
};
use jiff::{SignedDuration, Timestamp, civil::Date};

use super::{
    capacity,
    data::{check_size, ending_at, grid_of, scenarios_of, steps_of},
    look_ahead::{LookAhead, MAX_FUTURES, coarsen, suited_hours},
    options::RunOptions,
    reduction::reduce,
};
use crate::{
    market::{Calendar, Gate, Ledger},
    model::{DayProblem, ScenarioSteps},
    results::Policy,
};

/// A forecaster remembers its fits, and so serves one gate.
pub struct Forecasters {
    reserves: Forecaster,
    day_ahead: Forecaster,
}

impl Forecasters {
    pub fn new(plant: &Plant, options: &RunOptions) -> Self {
        let new = || {
            Forecaster::new(options.heat_model, options.price_model)
                .with_ar_coefficients(&options.ar_coefficients)
                .with_loads(&load_columns(plant))
        };
        Self {
            reserves: new().with_capacity_prices(&capacity::price_columns(plant)),
            day_ahead: new(),
        }
    }

    fn at(&self, gate: Gate) -> &Forecaster {
        match gate {
            Gate::Reserves => &self.reserves,
            Gate::DayAhead => &self.day_ahead,
        }
    }
}

fn load_columns(plant: &Plant) -> Vec<String> {
    plant.nodes().iter().filter_map(|node| node.demand_column.clone()).collect()
}

#[derive(Clone, Copy)]
pub struct InformationSet<'a> {
    pub plant: &'a Plant,
    pub history: &'a History,
    pub forecasters: &'a Forecasters,
    pub options: &'a RunOptions,
    /// No look-ahead passes this.
    pub end: Timestamp,
}

/// A delivery day and its look-ahead, as seen at one moment.
pub struct DayForecast {
    pub delivery_steps: usize,
    /// The point forecast.
    pub point: Vec<Step>,
    /// The columns that the plant follows, in the point forecast.
    pub columns: Vec<(String, Vec<f64>)>,
    pub scenarios: Vec<ScenarioSteps>,
    pub notes: Vec<Warning>,
}

impl DayForecast {
    /// The problem of planning this day from `start`. It takes the scenarios.
    pub fn problem<'a>(
        &mut self,
        plant: &'a Plant,
        start: &State,
        options: &RunOptions,
    ) -> DayProblem<'a> {
        let scenarios = std::mem::take(&mut self.scenarios);
        options.day_problem(plant, start, scenarios, self.delivery_steps).with_relaxed_look_ahead()
    }
}

/// A fan's only scenario, with the columns that the plant follows.
pub struct Point {
    pub steps: Vec<Step>,
    pub columns: Vec<(String, Vec<f64>)>,
}

impl Point {
    pub fn of(plant: &Plant, fan: &Fan) -> Result<Self> {
        let scenario = &fan.scenarios()[0];
        let followed = plant
            .columns()
            .into_iter()
            .filter_map(|name| Some((name.clone(), scenario.columns.get(&name)?.clone())));
        let series = (&scenario.heat_demand_mw[..], &scenario.price[..]);
        let mut steps = steps_of(plant, fan.grid(), series, &scenario.columns)?;
        capacity::set_prices(plant, &mut steps, &scenario.columns);
        Ok(Self { steps, columns: followed.collect() })
    }
}

impl InformationSet<'_> {
    pub fn day_grid(&self, day: Date) -> Result<TimeGrid> {
        let zone = self.plant.zone();
        grid_of(self.history, day_start(day, 0, zone), day_start(day, 1, zone))
    }

    /// Steps of the history as this run faces them.
    pub fn faced(&self, steps: Vec<Step>) -> Vec<Step> {
        ending_at(self.end, self.options.shift.of(steps))
    }

    pub fn sampling(&self) -> Sampling {
        let mut sampling = Sampling::new(self.options.scenarios, self.options.seed);
        sampling.balanced = true;
        sampling.price_limits = self.plant.market().price_limits.unwrap_or((f64::MIN, f64::MAX));
        sampling
    }

    /// The delivery `day` as it looks when the orders for `gate` are made.
    pub fn at_gate(&self, gate: Gate, day: Date, sampling: Sampling) -> Result<DayForecast> {
        let known = Calendar(self.plant).known_at(gate, day, self.history);
        self.view((gate, &known), sampling, self.options.reduce_from)
    }

    /// What lies past `day`, as seen at its first moment, for a dispatch under its `ledger`.
    /// One that hedges values stored heat on a fan, and not on the point forecast.
    pub fn past(&self, day: Date, ledger: &Ledger, stop: &Stop) -> Result<LookAhead> {
        let (on, hedges) =
            (&ledger.planned, !ledger.policy.is_some_and(Policy::follows_point_forecast));
        let delivery = self.day_grid(day)?;
        if self.horizon(day)?.len() == delivery.len() {
            return Ok(LookAhead::default());
        }
        let mut sampling = self.sampling();
        sampling.count = sampling.count.min(if hedges { MAX_FUTURES } else { 1 });
        let view = self.view(
            (Gate::DayAhead, &Known::during(self.history, self.plant.zone(), delivery.start())),
            sampling,
            None,
        )?;
        let futures = if hedges { &view.scenarios[..] } else { &[] };
        LookAhead::new(self.plant, (&view.point, futures), delivery.len(), on, stop)
    }

    fn view(
        &self,
        (gate, known): (Gate, &Known<'_>),
        mut sampling: Sampling,
        reduce_from: Option<usize>,
    ) -> Result<DayForecast> {
        let (delivery, columns) = (self.day_grid(known.day())?, self.plant.columns());
        let forecast = self.forecasters.at(gate).forecast(known, self.horizon(known.day())?)?;
        let point = Point::of(self.plant, &point_fan(&forecast, known, &columns)?)?;
        let most_mw =
            (gate == Gate::Reserves).then(|| capacity::most_offered(self.plant, known, delivery));
        let shape = |steps: Vec<Step>| {
            let mut steps = self.faced(steps);
            capacity::set_limits(&mut steps, most_mw.as_deref().unwrap_or_default());
            let later = steps.split_off(delivery.len());
            [steps, coarsen(self.plant, &later)].concat()
        };
        let (count, shaped) = (sampling.count, shape(point.steps));
        check_size(self.plant, count, shaped.len())?;
        sampling.count = reduce_from.unwrap_or(count).max(count);
        let fan = draw_fan(&forecast, known, &columns, &sampling)?;
        let stand_in =
            known.stand_in_warning().filter(|_| columns.iter().any(|name| name == TEMPERATURE));
        Ok(DayForecast {
            delivery_steps: delivery.len(),
            point: shaped,
            columns: point.columns,
            scenarios: reduce(self.plant, scenarios_of(self.plant, &fan, shape)?, count),
            notes: Warning::ranked(forecast.warnings().iter().cloned().chain(stand_in)),
        })
    }

    /// The steps of `grid`, within a day whose prices have cleared: measured as far as `known`
    /// reaches, and forecast from there on by the forecaster of `gate`.
    pub fn rest_of_day(
        &self,
        (gate, known): (Gate, &Known<'_>),
        grid: TimeGrid,
    ) -> Result<Vec<Step>> {
        let column = |name: &str| self.rest_of_column((gate, known), name, grid);
        let followed =
            self.plant.columns().into_iter().map(|name| Ok((name.clone(), column(&name)?)));
        let price = column(&price_column(self.plant.currency()))?;
        let columns = followed.collect::<Result<BTreeMap<_, _>>>()?;
        Ok(self.faced(steps_of(self.plant, grid, (&column(HEAT_DEMAND)?, &price), &columns)?))
    }

    /// One column of those steps.
    pub fn rest_of_column(
        &self,
        (gate, known): (Gate, &Known<'_>),
        name: &str,
        grid: TimeGrid,
    ) -> Result<Vec<f64>> {
        if name != HEAT_DEMAND && !load_columns(self.plant).iter().any(|load| load == name) {
            return Ok(known.outlook(name, grid)?);
        }
        let measured = grid.steps_before(known.now());
        let (past, ahead) = (grid.slice(0..measured), grid.slice(measured..grid.len()));
        let forecast = match ahead.is_empty() {
            true => Vec::new(),
            false => self.forecasters.at(gate).load(known, name, ahead)?,
        };
        Ok([known.outlook(name, past)?, forecast].concat())
    }

    /// The columns that the plant follows in those steps, by name.
    pub fn rest_of_columns(
        &self,
        known: &Known<'_>,
        grid: TimeGrid,
    ) -> Result<Vec<(String, Vec<f64>)>> {
        let column = |name: String| {
            Ok((name.clone(), self.rest_of_column((Gate::DayAhead, known), &name, grid)?))
        };
        self.plant.columns().into_iter().map(column).collect()
    }

    /// The plant's limits on `grid`, as they look at `gate` before `day`.
    pub fn limits(&self, (gate, day): (Gate, Date), grid: TimeGrid) -> Result<Vec<Step>> {
        let known = Calendar(self.plant).known_at(gate, day, self.history);
        let (heat, price) = (
            known.outlook(HEAT_DEMAND, grid)?,
            known.outlook(&price_column(self.plant.currency()), grid)?,
        );
        let columns = self
            .plant
            .columns()
            .into_iter()
            .map(|name| Ok((name.clone(), known.outlook(&name, grid)?)));
        steps_of(self.plant, grid, (&heat, &price), &columns.collect::<Result<BTreeMap<_, _>>>()?)
    }

    /// A delivery day with its look-ahead.
    fn horizon(&self, day: Date) -> Result<TimeGrid> {
        let delivery = self.day_grid(day)?;
        let hours = self.options.look_ahead_h.unwrap_or_else(|| suited_hours(self.plant));
        let wanted = delivery.end().checked_add(SignedDuration::from_secs((hours * 3600.0) as i64));
        let reach = day_start(day, MAX_DAYS as i64, self.plant.zone()).min(self.end);
        let end = wanted.map_or(reach, |wanted| wanted.min(reach)).max(delivery.end());
        grid_of(self.history, delivery.start(), end)
    }
}
