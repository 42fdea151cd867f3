//! `heatplan converge`

use std::path::PathBuf;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::{
    Response, fields,
    forecasting::read_required_history,
    planning::{Planning, PlantFile},
    response::deliver_divided,
    shard::Sharding,
};
use crate::{
    ConvergeOptions, ConvergenceSummary, CountResult, Monitor, Policy, Result,
    jobs::{Division, Ended},
    report::text::{aligned, number, percent},
    studies::converge::converge_divided,
};

#[derive(Clone, Serialize, Deserialize)]
#[serde(default)]
pub struct ConvergeRequest {
    #[serde(flatten)]
    pub plant: PlantFile,
    #[serde(serialize_with = "fields::paths")]
    pub history: Vec<PathBuf>,
    #[serde(deserialize_with = "fields::day")]
    pub day: Option<Date>,
    pub counts: Vec<usize>,
    pub repeats: usize,
    pub test_scenarios: usize,
    pub tolerance: f64,
    pub plain_sampling: bool,
    pub policy: Option<Policy>,
    #[serde(flatten)]
    pub planning: Planning,
    #[serde(flatten)]
    pub sharding: Sharding,
}

impl Default for ConvergeRequest {
    fn default() -> Self {
        let ConvergeOptions { counts, repeats, test_scenarios, tolerance, plain_sampling, .. } =
            ConvergeOptions::new(Date::default(), vec![5, 10, 30, 100]);
        Self {
            plant: PlantFile::default(),
            history: Vec::new(),
            day: None,
            counts,
            repeats,
            test_scenarios,
            tolerance,
            plain_sampling,
            policy: None,
            planning: Planning::default(),
            sharding: Sharding::default(),
        }
    }
}

impl ConvergeRequest {
    pub(super) fn run(&self, monitor: &Monitor, division: &Division) -> Result<Ended<Response>> {
        let day = fields::required("--day", self.day)?;
        let plant = self.plant.read()?;
        let history = read_required_history(&self.history, Some(plant.zone()))?;
        let defaults = ConvergeOptions::new(day, self.counts.clone());
        let request = ConvergeOptions {
            repeats: self.repeats,
            test_scenarios: self.test_scenarios,
            tolerance: self.tolerance,
            plain_sampling: self.plain_sampling,
            policy: self.policy.or(self.planning.preset_policy()).unwrap_or(defaults.policy),
            options: self.planning.options()?,
            ..defaults
        };
        deliver_divided(self.sharding.out.as_deref(), |folder| {
            let ended = converge_divided(&plant, &history, &request, monitor, folder, division)?;
            Ok(ended.map(|study| (study.results, describe(&study.summary, request.tolerance))))
        })
    }
}

fn describe(summary: &ConvergenceSummary, tolerance: f64) -> String {
    let row = |result: &CountResult| {
        let money = [
            result.in_sample_cost,
            result.out_of_sample_cost,
            result.out_of_sample_sd,
            result.gap,
            result.gap_interval[1],
        ];
        let cells =
            std::iter::once(result.count.to_string()).chain(money.map(|amount| number(amount, 0)));
        cells
            .chain([
                percent(Some(result.gap_interval[1] / summary.turnover), 2),
                number(result.seconds, 2),
            ])
            .collect()
    };
    let headers = [
        "scenarios",
        "in sample",
        "out of sample",
        "sd",
        "gap",
        "95% at most",
        "of turnover",
        "seconds",
    ];
    format!(
        "{}, {}: {}, in {}\n\n{}\nRecommended: {} scenarios, the fewest within {} of turnover of the best count.\n",
        summary.subject.plant,
        summary.day,
        summary.policy.name(),
        summary.subject.currency,
        aligned(&headers, &summary.counts.iter().map(row).collect::<Vec<_>>(), 0),
        summary.recommended_count,
        percent(Some(tolerance), 1),
    )
}
