//! The options that a run recorded under `provenance.options`, as far as readers need them.

use heatplan_forecasting::{HeatModel, PriceModel, ar::ArCoefficients};
use heatplan_series::Period;
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use crate::results::{BidSign, Damage, MidnightState, Results, Settlement};

impl Results {
    pub(super) fn settings<T: Serialize + DeserializeOwned>(&self) -> Result<T, Damage> {
        self.read(&["provenance", "options"])
    }
}

/// How each day's fan was drawn.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FanSettings {
    pub heat_model: HeatModel,
    pub price_model: PriceModel,
    #[serde(default)]
    pub ar_coefficients: ArCoefficients,
    pub scenarios: usize,
    pub seed: u64,
}

/// How each day was planned.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PlanningSettings {
    #[serde(flatten)]
    pub fan: FanSettings,
    pub look_ahead_h: Option<f64>,
    pub cvar_weight: f64,
    pub cvar_level: f64,
    pub solve: SolveSettings,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SolveSettings {
    pub gap: f64,
}

/// Of `plan`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PlanSettings {
    pub bid_sign: BidSign,
    #[serde(flatten)]
    pub planning: PlanningSettings,
}

/// Of `simulate`, `compare` and `value`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct BacktestSettings {
    pub periods: Vec<Period>,
    pub warm_up_days: u16,
    pub settlement: Settlement,
    pub midnight_state: MidnightState,
    #[serde(flatten)]
    pub planning: PlanningSettings,
}

/// Of `converge`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ConvergeSettings {
    pub repeats: usize,
    pub test_scenarios: usize,
    pub tolerance: f64,
    #[serde(flatten)]
    pub planning: PlanningSettings,
}

/// Of `forecast`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ForecastSettings {
    pub periods: Vec<Period>,
    pub forecasts: FanSettings,
}

/// Of `household`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct HouseholdSettings {
    pub seed: u64,
}
