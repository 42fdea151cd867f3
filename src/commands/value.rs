//! `heatplan value`

use std::path::PathBuf;

use heatplan_series::Period;
use serde::{Deserialize, Serialize};

use super::{
    Response, fields, forecasting::Models, planning::check_warm_up, response::deliver_divided,
    shard::Sharding,
};
use crate::{
    Appraisal, CaseValue, Monitor, Policy, Result, Settlement, ValueStudy, ValueSummary,
    jobs::{Division, Ended},
    report::text::{aligned, number, percent},
    studies::value::value_divided,
};

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct ValueRequest {
    /// What is given here replaces what this file says.
    #[serde(serialize_with = "fields::path")]
    pub study: PathBuf,
    pub set: Vec<String>,
    #[serde(serialize_with = "fields::paths")]
    pub history: Vec<PathBuf>,
    pub period: Vec<Period>,
    pub warm_up_days: Option<u16>,
    pub policies: Vec<Policy>,
    pub scenarios: Option<usize>,
    pub seed: Option<u64>,
    pub look_ahead: Option<f64>,
    pub settlement: Option<Settlement>,
    pub gap: Option<f64>,
    pub time_limit: Option<f64>,
    #[serde(flatten)]
    pub models: Models,
    #[serde(flatten)]
    pub sharding: Sharding,
}

impl ValueRequest {
    fn study(&self) -> Result<ValueStudy> {
        fn replace<T: Clone>(list: &mut Vec<T>, given: &[T]) {
            if !given.is_empty() {
                *list = given.to_vec();
            }
        }
        check_warm_up(self.warm_up_days)?;
        let mut study = ValueStudy::read(&self.study, &self.set)?;
        replace(&mut study.history, &self.history);
        replace(&mut study.policies, &self.policies);
        replace(&mut study.backtest.periods, &self.period);
        study.backtest.warm_up_days = self.warm_up_days.unwrap_or(study.backtest.warm_up_days);
        let options = &mut study.backtest.options;
        if let Some(settlement) = self.settlement {
            *options = options.clone().with_settlement(settlement);
        }
        options.scenarios = self.scenarios.unwrap_or(options.scenarios);
        options.seed = self.seed.unwrap_or(options.seed);
        options.look_ahead_h = self.look_ahead.or(options.look_ahead_h);
        *options = self.models.applied_to(options.clone())?;
        options.solve.gap = self.gap.unwrap_or(options.solve.gap);
        options.solve.time_limit = self.time_limit;
        Ok(study)
    }

    pub(super) fn run(&self, monitor: &Monitor, division: &Division) -> Result<Ended<Response>> {
        let study = self.study()?;
        let history = study.read_history()?;
        deliver_divided(self.sharding.out.as_deref(), |folder| {
            let ended = value_divided(&study, &history, monitor, folder, division)?;
            Ok(ended.map(|valuation| (valuation.results, describe(&valuation.summary))))
        })
    }
}

fn describe(summary: &ValueSummary) -> String {
    let sells_reserves = summary.sells_reserves();
    let row = |(case, policy, found): (&CaseValue, Policy, &Appraisal)| {
        let doubt = if found.within_noise || found.within_solver_gap { "~" } else { "" };
        let mut cells = vec![
            case.name.clone(),
            case.definition.baseline.clone(),
            policy.name().to_owned(),
            number(found.annual_cost, 0),
            format!("{doubt}{}", number(found.annual_saving, 0)),
            number(found.npv, 0),
            percent(found.irr, 1),
            number(found.payback_years.unwrap_or(f64::NAN), 1),
            number(found.annual_co2_t, 0),
        ];
        cells.extend(sells_reserves.then(|| number(found.annual_reserve_income, 0)));
        cells
    };
    let mut headers = vec![
        "case",
        "against",
        "policy",
        "cost a year",
        "saving",
        "NPV",
        "IRR",
        "payback",
        "CO2 t",
    ];
    headers.extend(sells_reserves.then_some("reserve income"));
    format!(
        "{}, in {}; {} years at {}\n\n{}\nPayback is in years. ~ marks a saving that is smaller \
         than the solver's gap or the sampling noise.\n{}",
        summary.subject.plant,
        summary.subject.currency,
        summary.years,
        percent(Some(summary.discount_rate), 1),
        aligned(&headers, &summary.rows().map(row).collect::<Vec<_>>(), 3),
        by_period(summary)
    )
}

/// Nothing for a single period, which the year already shows.
fn by_period(summary: &ValueSummary) -> String {
    let all = summary.rows().flat_map(|row| row.2.periods.iter().map(move |own| (row, own)));
    let all: Vec<_> = all.filter(|(row, _)| row.2.periods.len() > 1).collect();
    if all.is_empty() {
        return String::new();
    }
    let mut headers = vec!["case", "policy", "period", "cost a day", "saving a day"];
    let mut note = "";
    if all.iter().any(|(_, own)| own.gain_over_deterministic.is_some()) {
        headers.extend(["gain", "expected gain"]);
        note =
            "A gain is what the policy saves over `deterministic`, as a share of its own cost.\n";
    }
    let rows = all.iter().map(|((case, policy, _), own)| {
        let cells = [
            case.name.clone(),
            policy.name().to_owned(),
            own.period.to_string(),
            number(own.daily_cost, 0),
            number(own.daily_saving, 0),
            percent(own.gain_over_deterministic, 1),
            percent(own.expected_gain_over_deterministic, 1),
        ];
        cells[..headers.len()].to_vec()
    });
    format!("\n{}{note}", aligned(&headers, &rows.collect::<Vec<_>>(), 3))
}
