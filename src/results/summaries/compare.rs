//! The summary of a comparison.

use heatplan_series::{Period, Warning};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::results::{ReserveGain, Subject, Totals, json::Object};

/// The content of a comparison's `summary.json`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ComparisonSummary {
    /// The plant.
    #[serde(flatten)]
    pub subject: Subject,
    /// The policy that savings are counted from: `deterministic` if it ran, or else the first.
    pub baseline: String,
    /// Each policy over all periods.
    #[serde(serialize_with = "by_name", deserialize_with = "from_names")]
    pub policies: Vec<Standing>,
    /// Each period alone.
    pub periods: Vec<PeriodStandings>,
    /// What `curves` saves over the best policy without scenarios, if both ran.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub over_rival: Option<RivalSaving>,
    /// For a plant with reserves: what selling them gains.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reserve_gain: Option<ReserveGain>,
    /// What to know before trusting the figures.
    pub warnings: Vec<String>,
    /// The same, with their codes, severities and hours.
    #[serde(default)]
    pub warning_details: Vec<Warning>,
}

/// What scenarios save, over all periods.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RivalSaving {
    /// The policy that plans on scenarios.
    pub policy: String,
    /// The cheaper of `deterministic` and `break-even`, of those that ran.
    pub rival: String,
    /// The rival's realised cost less the policy's.
    pub saving: f64,
    /// A 95% interval for the saving, given five days or more.
    pub saving_interval: Option<[f64; 2]>,
    /// The saving as a share of the rival's realised cost.
    pub gain: Option<f64>,
}

/// Every policy over one period.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PeriodStandings {
    /// The period.
    pub period: Period,
    /// Each policy.
    #[serde(serialize_with = "by_name", deserialize_with = "from_names")]
    pub policies: Vec<Standing>,
}

/// One policy against the baseline.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Standing {
    /// The policy.
    #[serde(skip)]
    pub name: String,
    /// Its sums.
    #[serde(flatten)]
    pub totals: Totals,
    /// The baseline's realised cost less its own.
    pub saving: f64,
    /// A 95% interval for the saving, given five days or more.
    pub saving_interval: Option<[f64; 2]>,
    /// The saving as a share of the baseline's realised cost.
    pub gain: Option<f64>,
    /// The same for the expected cost, which is how Nielsen et al. count.
    pub expected_gain: Option<f64>,
    /// The saving as a share of hindsight's, if hindsight ran.
    pub capture: Option<f64>,
    /// For hindsight: a cost that no policy can beat.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound: Option<f64>,
}

fn by_name<S: Serializer>(standings: &[Standing], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(standings.iter().map(|standing| (&standing.name, standing)))
}

fn from_names<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Standing>, D::Error> {
    let Object(standings) = Object::<String, Standing>::deserialize(from)?;
    Ok(standings.into_iter().map(|(name, standing)| Standing { name, ..standing }).collect())
}
