//! Drawing a fan from a forecast.

use std::collections::BTreeMap;

use heatplan_forecasting::{Forecast, Known, Path};
use heatplan_series::{HEAT_DEMAND, InputError, Problem, day_start};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use crate::{Fan, Scenario, balance::balanced};

/// The seed that is used unless another is given.
pub const DEFAULT_SEED: u64 = 2016;
/// The paths from which a balanced fan is chosen, if it is to have a third of them at most.
const POOL: usize = 600;

/// How a fan is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sampling {
    /// The number of scenarios. Unless it is balanced, a smaller fan is the start of a larger one,
    /// but for its capacity prices, which are stratified.
    pub count: usize,
    /// With the day and the scenario's number, this fixes every draw.
    pub seed: u64,
    /// The market's lowest and highest price.
    pub price_limits: (f64, f64),
    /// Whether scenarios come in pairs with opposite shocks, which keeps a small fan's mean close
    /// to the model's. Without it the scenarios are independent.
    pub antithetic: bool,
    /// Whether a small fan of an `auto` model is chosen from many such pairs, to agree with them.
    pub balanced: bool,
}

impl Sampling {
    /// Antithetic pairs, within the European day-ahead limits in EUR/MWh.
    pub fn new(count: usize, seed: u64) -> Self {
        Self { count, seed, price_limits: (-600.0, 4000.0), antithetic: true, balanced: false }
    }
}

/// Equally likely futures of whichever of heat and price the forecast has.
pub fn draw_paths<'a>(
    forecast: &'a Forecast,
    sampling: &Sampling,
) -> impl Iterator<Item = Path> + use<'a> {
    let Sampling { count, seed, price_limits: (lowest, highest), antithetic, .. } = *sampling;
    // Whole numbers with a fixed byte order: the same stream on every machine and thread.
    let mut key = [0; 32];
    key[..8].copy_from_slice(&seed.to_le_bytes());
    key[8..16].copy_from_slice(&forecast.grid().start().as_second().to_le_bytes());
    let mut shocks = vec![0.0_f64; forecast.shock_count()];
    (0..count).map(move |scenario| {
        if antithetic && scenario % 2 == 1 {
            shocks.iter_mut().for_each(|shock| *shock = -*shock);
        } else {
            let mut stream = ChaCha8Rng::from_seed(key);
            stream.set_stream(scenario as u64);
            shocks.fill_with(|| stream.sample(StandardNormal));
        }
        let mut path = forecast.path(&shocks);
        path.price.iter_mut().flatten().for_each(|price| *price = price.max(lowest).min(highest));
        path
    })
}

/// A fan of equally likely scenarios. Each has its own draw of every column that is forecast, and
/// the outlook for the rest of `columns`.
pub fn draw_fan(
    forecast: &Forecast,
    known: &Known,
    columns: &[String],
    sampling: &Sampling,
) -> Result<Fan, InputError> {
    let is_chosen = sampling.balanced && sampling.antithetic && forecast.is_auto();
    let is_chosen = is_chosen && (2..=POOL / 3).contains(&sampling.count);
    let drawn = Sampling { count: if is_chosen { POOL } else { sampling.count }, ..*sampling };
    let mut paths: Vec<Path> = draw_paths(forecast, &drawn).collect();
    if is_chosen {
        let day = forecast.grid().steps_before(day_start(known.day(), 1, known.zone()));
        paths = balanced(paths, day, sampling.count);
    }
    forecast.stratify(&mut paths);
    fan_of(forecast, known, columns, sampling.count, paths.into_iter())
}

/// The fan whose one scenario is the point forecast.
pub fn point_fan(
    forecast: &Forecast,
    known: &Known,
    columns: &[String],
) -> Result<Fan, InputError> {
    fan_of(forecast, known, columns, 1, std::iter::once(forecast.path(&[])))
}

fn fan_of(
    forecast: &Forecast,
    known: &Known,
    columns: &[String],
    count: usize,
    paths: impl Iterator<Item = Path>,
) -> Result<Fan, InputError> {
    let mut problems = Vec::new();
    for (name, values) in [(HEAT_DEMAND, forecast.heat()), ("price_eur_mwh", forecast.price())] {
        if values.is_none() {
            let cause = format!("a fan needs heat and prices, and there is no `{name}`");
            let fix = "add the column, or a further history that has it";
            problems.push(Problem::new(cause, fix).in_file(known.name()));
        }
    }
    let currency = known.currency().unwrap_or_default();
    let price_column = heatplan_series::price_column(&currency);
    let mut outlooks = BTreeMap::new();
    let is_drawn = |name: &String| {
        name == HEAT_DEMAND || *name == price_column || forecast.columns().contains_key(name)
    };
    for name in columns.iter().filter(|name| !is_drawn(name)) {
        match known.outlook(name, forecast.grid()) {
            Ok(values) => drop(outlooks.insert(name.clone(), values)),
            Err(error) => problems.extend(error.problems),
        }
    }
    InputError::unless_empty(problems)?;
    let scenarios = paths.map(|path| Scenario {
        probability: 1.0 / count as f64,
        heat_demand_mw: path.heat.unwrap_or_default(),
        price: path.price.unwrap_or_default(),
        columns: outlooks.clone().into_iter().chain(path.columns).collect(),
    });
    Fan::new(forecast.grid(), &currency, scenarios.collect())
}
