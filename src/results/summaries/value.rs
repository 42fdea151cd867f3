//! The summary of a value study.

use std::collections::BTreeMap;

use heatplan_series::Period;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error, ser::SerializeMap};

use crate::results::{
    Policy, Subject,
    json::{self, Object},
};

/// The content of a value study's `summary.json`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ValueSummary {
    /// The plant.
    #[serde(flatten)]
    pub subject: Subject,
    /// The case that savings are counted from, unless a case names another.
    pub baseline: String,
    /// The rate that savings are discounted at.
    pub discount_rate: f64,
    /// The years that savings are counted for.
    pub years: u32,
    /// The days that were run.
    pub days: usize,
    /// What their sums are multiplied by to make a year.
    pub annual_scale: f64,
    /// Every case; in JSON, `cases` holds the figures and `definitions` the rest.
    #[serde(flatten, serialize_with = "by_name", deserialize_with = "from_names")]
    pub cases: Vec<CaseValue>,
    /// What to know before trusting the figures.
    pub warnings: Vec<String>,
}

impl ValueSummary {
    /// Whether any case earns something from reserves.
    pub(crate) fn sells_reserves(&self) -> bool {
        self.rows().any(|row| row.2.annual_reserve_income != 0.0)
    }

    /// Each case with each of its policies.
    pub(crate) fn rows(&self) -> impl Iterator<Item = (&CaseValue, Policy, &Appraisal)> + Clone {
        self.cases.iter().flat_map(|case| case.policies.iter().map(move |p| (case, p.0, &p.1)))
    }
}

/// One case under every policy.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CaseValue {
    /// Its name.
    pub name: String,
    /// What it is.
    pub definition: CaseDefinition,
    /// What it is worth under each policy.
    pub policies: Vec<(Policy, Appraisal)>,
}

/// What a case is, as the results state it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CaseDefinition {
    /// The case that its saving and its investment are counted from.
    pub baseline: String,
    /// What it costs to build.
    pub investment: f64,
    /// What it costs each year, however it runs.
    pub fixed_cost: f64,
    /// How it departs from the plant file and the history, in words.
    pub changes: Vec<String>,
    /// The values that a sweep gave it.
    pub swept: serde_json::Map<String, serde_json::Value>,
}

/// One case under one policy. Money and amounts are for a year.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Appraisal {
    /// The realised cost, with the fixed cost.
    pub annual_cost: f64,
    /// The baseline's annual cost under the same policy, less its own.
    pub annual_saving: f64,
    /// A 95% interval for the saving, given five days or more.
    pub saving_interval: Option<[f64; 2]>,
    /// The discounted savings, less what the case costs to build beyond its baseline.
    pub npv: f64,
    /// The NPV at the two ends of `saving_interval`.
    pub npv_interval: Option<[f64; 2]>,
    /// The discount rate at which the NPV is zero, if there is one.
    pub irr: Option<f64>,
    /// The investment over the saving, if there is a saving.
    pub payback_years: Option<f64>,
    /// The cost that the plans expected on their fans, which is how Nielsen et al. count.
    pub annual_expected_cost: f64,
    /// The saving in those terms.
    pub annual_expected_saving: f64,
    /// The payments for reserve capacity, which `annual_cost` is net of. Activation is left out.
    #[serde(default)]
    pub annual_reserve_income: f64,
    /// The CO2 of the fuel burnt.
    pub annual_co2_t: f64,
    /// Demand that was not met.
    pub annual_unserved_mwh: f64,
    /// Each unit's heat over its capacity; `None` if it has no capacity.
    pub full_load_hours: BTreeMap<String, Option<f64>>,
    /// What solving every plan of the case and of its baseline to the end could have gained.
    #[serde(deserialize_with = "json::nan_if_null")]
    pub solver_gap: f64,
    /// Whether the saving is smaller than `solver_gap`.
    pub within_solver_gap: bool,
    /// Whether `saving_interval` holds zero, or the days are too few to give one.
    pub within_noise: bool,
    /// What it saves over the same case's deterministic policy, as a share of its own cost without
    /// the fixed cost. `None` if that policy did not run, or is this one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gain_over_deterministic: Option<f64>,
    /// The same for the expected cost, which hindsight lacks.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expected_gain_over_deterministic: Option<f64>,
    /// Each period alone. Results of release 0.1.0 have none.
    #[serde(default)]
    pub periods: Vec<PeriodValue>,
}

/// One case under one policy in one period. Amounts are for a mean day, without the fixed cost.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PeriodValue {
    /// The period.
    pub period: Period,
    /// The realised cost.
    pub daily_cost: f64,
    /// The baseline's under the same policy, less its own.
    pub daily_saving: f64,
    /// The cost that the plans expected on their fans.
    pub daily_expected_cost: f64,
    /// The saving in those terms.
    pub daily_expected_saving: f64,
    /// The payments for reserve capacity, which `daily_cost` is net of.
    pub daily_reserve_income: f64,
    /// Demand that was not met.
    pub daily_unserved_mwh: f64,
    /// As [`Appraisal::gain_over_deterministic`].
    pub gain_over_deterministic: Option<f64>,
    /// The same for the expected cost, as in figure 6 of Nielsen et al. (2016).
    pub expected_gain_over_deterministic: Option<f64>,
}

fn by_name<S: Serializer>(cases: &[CaseValue], serializer: S) -> Result<S::Ok, S::Error> {
    let figures = cases.iter().map(|case| (&case.name, Object(case.policies.clone())));
    let definitions = cases.iter().map(|case| (&case.name, &case.definition));
    let mut map = serializer.serialize_map(Some(2))?;
    map.serialize_entry("cases", &Object(figures.collect()))?;
    map.serialize_entry("definitions", &Object(definitions.collect()))?;
    map.end()
}

fn from_names<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<CaseValue>, D::Error> {
    #[derive(Deserialize)]
    struct Halves {
        cases: Object<String, Object<Policy, Appraisal>>,
        definitions: BTreeMap<String, CaseDefinition>,
    }
    let Halves { cases, mut definitions } = Halves::deserialize(from)?;
    let missing = |half: &str, name: &str| Error::custom(format!("missing field `{half}.{name}`"));
    let join = |(name, Object(policies)): (String, _)| {
        let definition = definitions.remove(&name).ok_or_else(|| missing("definitions", &name))?;
        Ok(CaseValue { name, definition, policies })
    };
    let cases = cases.0.into_iter().map(join).collect::<Result<_, D::Error>>()?;
    definitions.keys().next().map_or(Ok(cases), |name| Err(missing("cases", name)))
}
