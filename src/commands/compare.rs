//! `heatplan compare`

use serde::{Deserialize, Serialize};

use super::{
    Response, fields,
    planning::{Planning, Rolling},
    reserve_text,
    response::{deliver_divided, has_doubt},
    shard::Sharding,
    simulate::{TOTALS_HEADERS, costs_by_kind, spent_stores, totals_cells},
};
use crate::{
    ComparisonSummary, Monitor, Policy, Result, Standing,
    jobs::{Division, Ended},
    report::{
        rival_text,
        text::{aligned, number, percent},
    },
    studies::compare::{compare_divided, entries, ladder},
};

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct CompareRequest {
    #[serde(flatten)]
    pub backtest: Rolling,
    pub policies: Vec<Policy>,
    pub ladder: bool,
    pub strict: bool,
    #[serde(flatten)]
    pub planning: Planning,
    #[serde(flatten)]
    pub sharding: Sharding,
}

impl CompareRequest {
    pub(super) fn run(&self, monitor: &Monitor, division: &Division) -> Result<Ended<Response>> {
        use Policy::{BreakEven, Curves, Deterministic, Hindsight, Stochastic};
        if self.ladder {
            let others = [
                ("--policies", !self.policies.is_empty()),
                ("--preset", self.planning.preset.is_some()),
                ("--settlement", self.backtest.settlement.is_some()),
            ];
            fields::excludes("--ladder", &others)?;
        }
        let (plant, history, backtest) = self.backtest.read(&self.planning)?;
        let policies: &[Policy] = match (&self.policies[..], self.planning.preset_policy()) {
            ([], None) => &[Deterministic, Stochastic, BreakEven, Curves, Hindsight],
            ([], Some(_)) => &[Deterministic, Stochastic, Hindsight],
            (chosen, _) => chosen,
        };
        let mut is_doubted = false;
        let response = deliver_divided(self.sharding.out.as_deref(), |folder| {
            let entries = match self.ladder {
                true => ladder(&backtest.options),
                false => entries(policies, &backtest.options)?,
            };
            let ended =
                compare_divided(&plant, &history, &backtest, &entries, monitor, folder, division)?;
            Ok(ended.map(|comparison| {
                is_doubted = self.strict && has_doubt(&comparison.summary.warning_details);
                (comparison.results, describe(&comparison.summary) + &spent_stores(&plant))
            }))
        })?;
        Ok(response.map(|response| Response { is_doubted, ..response }))
    }
}

fn describe(summary: &ComparisonSummary) -> String {
    let mut groups: Vec<(String, &[Standing])> =
        summary.periods.iter().map(|p| (p.period.to_string(), &p.policies[..])).collect();
    if groups.len() > 1 {
        groups.push(("all".to_owned(), &summary.policies));
    }
    let mut rows: Vec<Vec<String>> = Vec::new();
    for (period, standings) in groups {
        for (index, standing) in standings.iter().enumerate() {
            let names =
                [if index == 0 { period.clone() } else { String::new() }, standing.name.clone()];
            let gains = [percent(standing.expected_gain, 1), percent(standing.gain, 1)];
            rows.push(
                names.into_iter().chain(totals_cells(&standing.totals)).chain(gains).collect(),
            );
        }
    }
    let headers =
        [&["period", "policy"][..], &TOTALS_HEADERS, &["expected gain", "realised gain"]].concat();
    let (subject, baseline) = (&summary.subject, &summary.baseline);
    let mut text =
        format!("{}, in {}; gains are over {baseline}\n\n", subject.plant, subject.currency);
    text += &aligned(&headers, &rows, 2);
    let saving = |standing: &Standing| {
        let interval = standing
            .saving_interval
            .map(|[low, high]| format!("{} to {}", number(low, 0), number(high, 0)));
        vec![
            standing.name.clone(),
            number(standing.saving, 0),
            interval.unwrap_or("too few days".into()),
            percent(standing.capture, 1),
        ]
    };
    let savings: Vec<Vec<String>> =
        summary.policies.iter().filter(|s| s.name != *baseline).map(saving).collect();
    if !savings.is_empty() {
        text += &format!(
            "\n{}",
            aligned(&["policy", "saving", "95% interval", "capture"], &savings, 1)
        );
    }
    text.extend(summary.over_rival.iter().map(|own| rival_text(own, &subject.currency) + "\n"));
    if let Some(bound) =
        summary.policies.iter().find_map(|s| s.bound.filter(|_| s.totals.solver_gap >= 0.5))
    {
        text += &format!(
            "Hindsight was not solved to the end; no policy can cost less than {}.\n",
            number(bound, 0)
        );
    }
    let columns: Vec<_> = summary.policies.iter().map(|s| (s.name.as_str(), &s.totals)).collect();
    text.extend(summary.reserve_gain.as_ref().map(reserve_text::gain));
    text + "\n" + &costs_by_kind(&columns) + &reserve_text::income(&columns)
}
