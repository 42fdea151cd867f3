//! The choices that shape a plan or a backtest.

use heatplan_forecasting::{HeatModel, MAX_DAYS, PriceModel, ar::ArCoefficients};
use heatplan_plant::{Plant, State};
use heatplan_scenarios::DEFAULT_SEED;
use heatplan_series::{InputError, Problem, limits::MAX_SCENARIOS};
use heatplan_twostage::Risk;
use serde::Serialize;

use super::{shift::Shift, solve::settings::SolveOptions};
use crate::{
    model::{DayProblem, ScenarioSteps},
    results::{MidnightState, Settlement},
};

/// Forecasts reach [`MAX_DAYS`], of which the delivery day is one.
pub(crate) const MAX_LOOK_AHEAD_H: f64 = 24.0 * (MAX_DAYS - 1) as f64;

/// How each day is forecast, planned and settled.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct RunOptions {
    /// The forecast of heat demand.
    pub heat_model: HeatModel,
    /// The forecast of prices.
    pub price_model: PriceModel,
    /// What `ar` uses in place of its fits.
    #[serde(skip_serializing_if = "ArCoefficients::is_empty")]
    pub ar_coefficients: ArCoefficients,
    /// The size of each day's fan.
    pub scenarios: usize,
    /// If given, this many scenarios are drawn and then reduced to `scenarios`.
    pub reduce_from: Option<usize>,
    /// Fixes every random draw.
    pub seed: u64,
    /// How far past the delivery day a plan looks; `None` suits it to the plant.
    pub look_ahead_h: Option<f64>,
    /// How a day is settled.
    pub settlement: Settlement,
    /// What a plan starts from.
    pub midnight_state: MidnightState,
    /// The weight of CVaR in the objective, from 0 to 1.
    pub cvar_weight: f64,
    /// CVaR is the mean cost of the worst 1 - `cvar_level` of outcomes.
    pub cvar_level: f64,
    /// How each plan is solved.
    pub solve: SolveOptions,
    #[serde(skip_serializing_if = "Shift::is_none")]
    pub(crate) shift: Shift,
    /// Whether a plant with reserves offers none, to show what they gain.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) withholds_reserves: bool,
}

impl Default for RunOptions {
    fn default() -> Self {
        Self {
            heat_model: HeatModel::Auto,
            price_model: PriceModel::Auto,
            ar_coefficients: ArCoefficients::default(),
            scenarios: 100,
            reduce_from: None,
            seed: DEFAULT_SEED,
            look_ahead_h: None,
            settlement: Settlement::Stepwise,
            midnight_state: MidnightState::Estimated,
            cvar_weight: 0.0,
            cvar_level: 0.9,
            solve: SolveOptions::default(),
            shift: Shift::NONE,
            withholds_reserves: false,
        }
    }
}

impl RunOptions {
    /// These options with the method of Nielsen et al. (2016).
    #[must_use]
    pub fn with_paper_preset(self) -> Self {
        Self {
            heat_model: HeatModel::Ar,
            price_model: PriceModel::Ar,
            look_ahead_h: Some(0.0),
            settlement: Settlement::WholeDay,
            midnight_state: MidnightState::Known,
            ..self
        }
    }

    /// These options with `ar` for each series that has coefficients in `given`.
    #[must_use]
    pub fn with_ar_coefficients(self, given: ArCoefficients) -> Self {
        Self {
            heat_model: if given.heat.is_some() { HeatModel::Ar } else { self.heat_model },
            price_model: if given.price.is_some() { PriceModel::Ar } else { self.price_model },
            ar_coefficients: given,
            ..self
        }
    }

    /// Stepwise settlement is the operator's view, even beside a preset that knows the state.
    #[must_use]
    pub(crate) fn with_settlement(mut self, settlement: Settlement) -> Self {
        if settlement == Settlement::Stepwise {
            self.midnight_state = MidnightState::Estimated;
        }
        Self { settlement, ..self }
    }

    /// The day problem on a fan. The stores of a plant without network keys may go both ways
    /// until a plan counts on that.
    pub(crate) fn day_problem<'a>(
        &self,
        plant: &'a Plant,
        start: &State,
        scenarios: Vec<ScenarioSteps>,
        delivery_steps: usize,
    ) -> DayProblem<'a> {
        let problem = DayProblem::new(plant, start, scenarios, delivery_steps);
        DayProblem { risk: self.risk(), one_way: plant.uses_network_keys(), ..problem }
    }

    pub(crate) fn risk(&self) -> Risk {
        Risk { weight: self.cvar_weight, level: self.cvar_level }
    }

    /// Refuses every value that is out of range, by the name of its option.
    pub(crate) fn check(&self) -> Result<(), InputError> {
        let most = MAX_SCENARIOS as f64;
        let ranges = [
            ("--scenarios", Some(self.scenarios as f64), 1.0, most),
            ("--reduce-from", self.reduce_from.map(|n| n as f64), self.scenarios as f64, 5000.0),
            ("--look-ahead", self.look_ahead_h, 0.0, MAX_LOOK_AHEAD_H),
            ("--cvar-weight", Some(self.cvar_weight), 0.0, 1.0),
            ("--cvar-level", Some(self.cvar_level), 0.0, 0.9999),
            ("--gap", Some(self.solve.gap), 0.0, 1.0),
            ("--time-limit", self.solve.time_limit, 0.0, 1e9),
        ];
        let faults = ranges.into_iter().filter_map(|(option, value, min, max)| {
            let value = value.filter(|value| !(min..=max).contains(value))?;
            let fix = format!("use a number from {min} to {max}");
            Some(Problem::new(format!("{value} is outside the limits"), fix).in_file(option))
        });
        InputError::unless_empty(faults.collect())?;
        self.ar_coefficients.check_models(self.heat_model, self.price_model)
    }
}
