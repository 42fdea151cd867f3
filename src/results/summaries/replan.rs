//! The summary of a dispatch that was made again during its day.

use heatplan_series::Warning;
use jiff::{Timestamp, civil::Date};
use serde::{Deserialize, Serialize};

use crate::results::{Subject, json};

/// The content of a replan's `summary.json`. Lists run by step, from `from` to the day's end.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ReplanSummary {
    /// The plant.
    #[serde(flatten)]
    pub subject: Subject,
    /// The delivery day.
    pub day: Date,
    /// The start of the step that holds the state's time.
    pub from: Timestamp,
    /// The cost of the rest of the day, if the forecast comes true.
    pub schedule_cost: f64,
    /// The power that was sold.
    pub position_mw: Vec<f64>,
    /// The plant's power less that: positive if it is long, and negative if it is short.
    pub imbalance_mw: Vec<f64>,
    /// The imbalance in both directions together.
    pub imbalance_mwh: f64,
    /// What it costs beyond the day-ahead price.
    pub imbalance_cost: f64,
    /// Demand that cannot be met.
    pub unserved_mwh: f64,
    /// What one more MWh of demand costs.
    #[serde(deserialize_with = "json::each_nan_if_null")]
    pub marginal_heat_cost: Vec<f64>,
    /// Where the schedule departs from the earlier one.
    pub changes: Vec<Change>,
    /// The trades that would close the imbalance.
    pub trades: Vec<Trade>,
    /// What to know before following the schedule.
    pub warnings: Vec<String>,
    /// The same, with their codes, severities and hours.
    pub warning_details: Vec<Warning>,
}

/// Successive steps in which a unit makes more heat than the earlier schedule had, or less.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Change {
    /// The unit's name.
    pub unit: String,
    /// The start of the first step.
    pub from: Timestamp,
    /// The end of the last.
    pub to: Timestamp,
    /// Its mean heat in the earlier schedule.
    pub was_mw: f64,
    /// Its mean heat now.
    pub now_mw: f64,
}

/// The trade that would close one step's imbalance.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Trade {
    /// The start of the step.
    pub time: Timestamp,
    /// Positive for a sale, and negative for a purchase.
    pub volume_mw: f64,
    /// A sale pays above this price, and a purchase below it.
    pub limit_price: f64,
}

impl Trade {
    pub(crate) fn verb(&self) -> &'static str {
        if self.volume_mw > 0.0 { "sell" } else { "buy" }
    }

    pub(crate) fn side(&self) -> &'static str {
        if self.volume_mw > 0.0 { "above" } else { "below" }
    }
}
