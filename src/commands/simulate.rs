//! `heatplan simulate`

use heatplan_plant::{Plant, Store};
use serde::{Deserialize, Serialize};

use super::{
    Response,
    planning::{Planning, Rolling},
    reserve_text,
    response::{deliver_divided, has_doubt},
    shard::Sharding,
};
use crate::{
    Monitor, Policy, Result, SimulationSummary, Totals,
    jobs::{Division, Ended},
    report::text::{aligned, number},
    studies::simulate::simulate_divided,
};

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct SimulateRequest {
    #[serde(flatten)]
    pub backtest: Rolling,
    pub policy: Option<Policy>,
    pub strict: bool,
    #[serde(flatten)]
    pub planning: Planning,
    #[serde(flatten)]
    pub sharding: Sharding,
}

impl SimulateRequest {
    pub(super) fn run(&self, monitor: &Monitor, division: &Division) -> Result<Ended<Response>> {
        let (plant, history, backtest) = self.backtest.read(&self.planning)?;
        let policy = self.policy.or(self.planning.preset_policy()).unwrap_or(Policy::Curves);
        let mut is_doubted = false;
        let response = deliver_divided(self.sharding.out.as_deref(), |folder| {
            let ended =
                simulate_divided(&plant, &history, &backtest, policy, monitor, folder, division)?;
            Ok(ended.map(|simulation| {
                is_doubted = self.strict && has_doubt(&simulation.summary.warning_details);
                (simulation.results, describe(&simulation.summary) + &spent_stores(&plant))
            }))
        })?;
        Ok(response.map(|response| Response { is_doubted, ..response }))
    }
}

pub(super) const TOTALS_HEADERS: [&str; 4] =
    ["expected", "realised", "unserved MWh", "imbalance MWh"];

pub(super) fn totals_cells(totals: &Totals) -> [String; 4] {
    let Totals { expected_cost, realised_cost, unserved_mwh, imbalance_mwh, .. } = *totals;
    [
        number(expected_cost, 0),
        number(realised_cost, 0),
        number(unserved_mwh, 1),
        number(imbalance_mwh, 1),
    ]
}

/// The realised costs by kind, without the kinds that are zero throughout.
pub(super) fn costs_by_kind(columns: &[(&str, &Totals)]) -> String {
    let mut rows = Vec::new();
    for (index, (kind, _)) in heatplan_plant::Costs::default().by_kind().into_iter().enumerate() {
        let costs: Vec<f64> =
            columns.iter().map(|(_, totals)| totals.costs.by_kind()[index].1).collect();
        if costs.iter().any(|cost| cost.abs() >= 0.5) {
            rows.push(
                std::iter::once(kind.replace('_', " "))
                    .chain(costs.iter().map(|c| number(*c, 0)))
                    .collect(),
            );
        }
    }
    let headers: Vec<&str> =
        std::iter::once("cost").chain(columns.iter().map(|(name, _)| *name)).collect();
    aligned(&headers, &rows, 1)
}

/// A short period seems cheap if it uses up what was stored before it.
pub(super) fn spent_stores(plant: &Plant) -> String {
    let spent = plant.stores().iter().filter(|store| store.may_end_empty());
    let line = |store: &Store| {
        let name = &store.name;
        format!("`{name}` has no `end_value` or `end_min_mwh`, so a period empties it for free.\n")
    };
    spent.map(line).collect()
}

fn describe(summary: &SimulationSummary) -> String {
    let row =
        |name: String, totals: &Totals| std::iter::once(name).chain(totals_cells(totals)).collect();
    let mut rows: Vec<Vec<String>> =
        summary.periods.iter().map(|p| row(p.period.to_string(), &p.totals)).collect();
    if rows.len() > 1 {
        rows.push(row("all".to_owned(), &summary.totals));
    }
    let (subject, policy) = (&summary.subject, summary.policy.name());
    format!(
        "{}: {policy} over {} day(s), in {}\n\n{}\n{}{}",
        subject.plant,
        summary.totals.days,
        subject.currency,
        aligned(&[&["period"][..], &TOTALS_HEADERS].concat(), &rows, 1),
        costs_by_kind(&[(policy, &summary.totals)]),
        reserve_text::income(&[(policy, &summary.totals)]),
    )
}
