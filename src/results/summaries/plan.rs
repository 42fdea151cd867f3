//! The summary of a plan.

use std::collections::BTreeMap;

use heatplan_series::Warning;
use jiff::{Timestamp, civil::Date};
use serde::{Deserialize, Deserializer, Serialize, de::Error};
use serde_json::{Map, Value};

use crate::results::{Policy, Status, Subject, json};

/// The content of a plan's `summary.json`. Lists run by step of the delivery day.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PlanSummary {
    /// The plant.
    #[serde(flatten)]
    pub subject: Subject,
    /// The delivery day.
    pub day: Date,
    /// When its bids are due.
    pub gate_closure: Option<Timestamp>,
    /// The policy.
    pub policy: Policy,
    /// The size of the fan.
    pub scenarios: usize,
    /// How far past the delivery day the plan looked.
    pub look_ahead_h: f64,
    /// How the solve ended.
    pub status: Status,
    /// What was minimised: the expected cost, weighted with CVaR.
    pub objective: f64,
    /// The mean cost over the fan, look-ahead included.
    pub expected_cost: f64,
    /// No plan of this policy has a lower objective.
    #[serde(deserialize_with = "json::nan_if_null")]
    pub bound: f64,
    /// (objective - bound) / turnover
    #[serde(deserialize_with = "json::nan_if_null")]
    pub gap: f64,
    /// The size of the day's money flows, against which the gap is measured.
    pub turnover: f64,
    /// The mean cost of the worst scenarios.
    pub cvar: f64,
    /// The mean cost of the delivery day alone.
    pub delivery_day_cost: f64,
    /// The delivery day's cost if the point forecast comes true.
    pub schedule_cost: f64,
    /// The probability that some demand goes unmet on the delivery day.
    pub unserved_probability: f64,
    /// The mean of that demand.
    pub expected_unserved_mwh: f64,
    /// The power sold; for a bid curve, at the forecast price.
    pub position_mw: Vec<f64>,
    /// Each day-ahead unit's on/off.
    pub commitment: BTreeMap<String, Vec<u8>>,
    /// Their on/off in the longer steps of the look-ahead, which commits to nothing.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub look_ahead_commitment: BTreeMap<String, Vec<u8>>,
    /// What one more MWh of demand costs, as a mean over the fan.
    #[serde(deserialize_with = "json::each_nan_if_null")]
    pub marginal_heat_cost: Vec<f64>,
    /// The deterministic plan and perfect information on the same fan, if asked for.
    #[serde(flatten, deserialize_with = "whole_or_none")]
    pub worth: Option<Worth>,
    /// Expected cost against CVaR for each further risk weight that was asked for.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub risk: Vec<RiskPoint>,
    /// The scenarios whose dispatch was asked for.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub shown_scenarios: Vec<ShownScenario>,
    /// What to know before trusting the plan.
    pub warnings: Vec<String>,
    /// The same, with their codes, severities and hours.
    #[serde(default)]
    pub warning_details: Vec<Warning>,
}

/// What planning on the fan is worth, and what knowing the future would be.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Worth {
    /// The optimum of the one-scenario problem on the fan's mean.
    pub mean_problem_cost: f64,
    /// That plan's expected cost on the fan; `None` if a scenario cannot keep it.
    pub deterministic_cost: Option<f64>,
    /// The expected optimum when each scenario is known in advance.
    pub wait_and_see_cost: f64,
    /// The value of the stochastic solution: `deterministic_cost` less `expected_cost`.
    pub vss: Option<f64>,
    /// The expected value of perfect information: `expected_cost` less `wait_and_see_cost`.
    pub evpi: f64,
}

/// The plan for one risk weight.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RiskPoint {
    /// The weight of CVaR in the objective.
    pub cvar_weight: f64,
    /// The mean cost.
    pub expected_cost: f64,
    /// The mean cost of the worst scenarios.
    pub cvar: f64,
}

/// The delivery day if one scenario comes true.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ShownScenario {
    /// Its label.
    pub scenario: String,
    /// The word that chose it, such as `high-demand`; `None` if its label did.
    pub chosen_as: Option<String>,
    /// The demand of all nodes.
    pub heat_demand_mwh: f64,
    /// With this plan's bids and commitments.
    pub plan: ScenarioOutcome,
    /// With those of the plan for the point forecast, unless this is that plan or has cleared.
    pub deterministic: Option<ScenarioOutcome>,
}

/// A plan's recourse in one scenario, over the delivery day.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ScenarioOutcome {
    /// The table of its dispatch, without `.csv`.
    pub table: String,
    /// Without the worth of what is left in the stores.
    pub cost: f64,
    /// Demand that is not met.
    pub unserved_mwh: f64,
    /// Heat that is dumped.
    pub surplus_mwh: f64,
    /// Power that departs from the position, either way.
    pub imbalance_mwh: f64,
}

/// Serde would take a worth that lacks one of its keys for none at all.
fn whole_or_none<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Worth>, D::Error> {
    let rest = Map::deserialize(from)?;
    let was_asked_for = ["vss", "evpi"].iter().any(|key| rest.contains_key(*key));
    was_asked_for
        .then(|| Worth::deserialize(Value::Object(rest)))
        .transpose()
        .map_err(Error::custom)
}
