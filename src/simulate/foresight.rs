//! What a plant can expect at a given moment. Every decision gets its view of the future here,
//! and everything here passes through [`Known`].

use std::collections::BTreeMap;

use heatplan_forecasting::{Forecaster, Known};
use heatplan_plant::{Plant, Step};
use heatplan_scenarios::{Fan, Sampling, draw_fan, point_fan};
use heatplan_series::{History, TimeGrid, day_start, price_column};
use jiff::{SignedDuration, Timestamp, civil::Date};

use super::{
    RunOptions,
    data::{grid_of, outlooks_of, steps_of},
    look_ahead::{coarsen, suited_hours},
    options::MAX_LOOK_AHEAD_H,
};
use crate::{Result, model::Outlook};

#[derive(Clone, Copy)]
pub struct Foresight<'a> {
    pub plant: &'a Plant,
    pub history: &'a History,
    pub forecaster: &'a Forecaster,
    pub options: &'a RunOptions,
    /// No look-ahead passes this.
    pub end: Timestamp,
}

/// A delivery day and its look-ahead, as seen on the morning before.
pub struct Morning {
    pub delivery_steps: usize,
    /// The point forecast.
    pub point: Vec<Step>,
    /// The columns that the plant follows, in the point forecast.
    pub columns: Vec<(String, Vec<f64>)>,
    pub outlooks: Vec<Outlook>,
    /// The point forecast as the look-ahead of the day before.
    pub as_look_ahead: Vec<Step>,
    pub notes: Vec<String>,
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
        Ok(Self {
            steps: steps_of(
                plant,
                fan.grid(),
                (&scenario.heat_demand_mw, &scenario.price),
                &scenario.columns,
            )?,
            columns: followed.collect(),
        })
    }
}

impl Foresight<'_> {
    pub fn day_grid(&self, day: Date) -> Result<TimeGrid> {
        let zone = self.plant.zone();
        grid_of(self.history, day_start(day, 0, zone), day_start(day, 1, zone))
    }

    pub fn sampling(&self) -> Sampling {
        let mut sampling = Sampling::new(self.options.scenarios, self.options.seed);
        sampling.price_limits = self.plant.market().price_limits.unwrap_or((f64::MIN, f64::MAX));
        sampling
    }

    pub fn morning(&self, day: Date) -> Result<Morning> {
        self.morning_with(day, self.sampling())
    }

    pub fn morning_with(&self, day: Date, mut sampling: Sampling) -> Result<Morning> {
        let known = Known::day_ahead(self.history, self.plant.zone(), day);
        let (delivery, columns) = (self.day_grid(day)?, self.plant.columns());
        let (grid, hours) = self.horizon(&known, delivery)?;
        let forecast = self.forecaster.forecast(&known, grid)?;
        let Point { steps: point, columns: followed } =
            Point::of(self.plant, &point_fan(&forecast, &known, &columns)?)?;
        let shape = |steps: Vec<Step>| {
            let mut steps = self.options.shift.of(steps);
            let later = steps.split_off(delivery.len());
            steps.extend(coarsen(self.plant, &later));
            steps
        };
        let count = sampling.count;
        sampling.count = self.options.reduce_from.unwrap_or(count).max(count);
        let fan = draw_fan(&forecast, &known, &columns, &sampling)?;
        let outlooks =
            super::reduction::reduce(self.plant, outlooks_of(self.plant, &fan, shape)?, count);
        let early =
            point.iter().take_while(|step| step.time < later_by(grid.start(), hours)).count();
        let stand_in = known
            .stand_in_note()
            .filter(|_| columns.iter().any(|c| c == heatplan_series::TEMPERATURE));
        Ok(Morning {
            delivery_steps: delivery.len(),
            as_look_ahead: coarsen(self.plant, &self.options.shift.of(point[..early].to_vec())),
            point: shape(point),
            columns: followed,
            outlooks,
            notes: forecast.notes().iter().cloned().chain(stand_in).collect(),
        })
    }

    /// The look-ahead past `day`, as seen at its first moment.
    pub fn past(&self, day: Date) -> Result<Vec<Step>> {
        let delivery = self.day_grid(day)?;
        self.past_as_known(
            &Known::during(self.history, self.plant.zone(), delivery.start()),
            delivery,
        )
    }

    fn past_as_known(&self, known: &Known<'_>, delivery: TimeGrid) -> Result<Vec<Step>> {
        let (grid, _) = self.horizon(known, delivery)?;
        if grid.len() == delivery.len() {
            return Ok(Vec::new());
        }
        let forecast = self.forecaster.forecast(known, grid)?;
        let steps =
            Point::of(self.plant, &point_fan(&forecast, known, &self.plant.columns())?)?.steps;
        Ok(coarsen(self.plant, &self.options.shift.of(steps)[delivery.len()..]))
    }

    /// The steps of `grid`, within a day whose prices have cleared: measured as far as `known`
    /// reaches, and forecast from there on.
    pub fn rest_of_day(&self, known: &Known<'_>, grid: TimeGrid) -> Result<Vec<Step>> {
        let measured = grid.steps_before(known.now());
        let mut heat = known.outlook(heatplan_series::HEAT_DEMAND, grid.slice(0..measured))?;
        if measured < grid.len() {
            heat.extend(self.forecaster.heat(known, grid.slice(measured..grid.len()))?);
        }
        self.with_heat(known, grid, &heat)
    }

    fn with_heat(&self, known: &Known<'_>, grid: TimeGrid, heat: &[f64]) -> Result<Vec<Step>> {
        let price = known.outlook(&price_column(self.plant.currency()), grid)?;
        let columns = self
            .plant
            .columns()
            .into_iter()
            .map(|name| Ok((name.clone(), known.outlook(&name, grid)?)));
        let columns = columns.collect::<Result<BTreeMap<_, _>>>()?;
        Ok(self.options.shift.of(steps_of(self.plant, grid, (heat, &price), &columns)?))
    }

    /// The delivery day with its look-ahead, and the hours of look-ahead that were wanted.
    fn horizon(&self, known: &Known<'_>, delivery: TimeGrid) -> Result<(TimeGrid, f64)> {
        let hours = match self.options.look_ahead_h {
            Some(hours) => hours,
            None => suited_hours(
                self.plant,
                &self.with_heat(known, delivery, &self.forecaster.heat(known, delivery)?)?,
            ),
        };
        let reach = day_start(known.day(), 1 + (MAX_LOOK_AHEAD_H / 24.0) as i64, self.plant.zone());
        let end = later_by(delivery.end(), hours).min(reach).min(self.end).max(delivery.end());
        Ok((grid_of(self.history, delivery.start(), end)?, hours))
    }
}

fn later_by(time: Timestamp, hours: f64) -> Timestamp {
    time.checked_add(SignedDuration::from_secs((hours * 3600.0) as i64)).unwrap_or(Timestamp::MAX)
}
