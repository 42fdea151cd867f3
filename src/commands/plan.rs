//! `heatplan plan`

use std::{path::PathBuf, time::Instant};

use heatplan_plant::{DispatchStep, Plant};
use heatplan_scenarios::read_fan;
use heatplan_series::read_history;
use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::{
    Response, fields,
    planning::{Planning, PlantFile, read_commitments, read_state},
    reserve_text,
    response::{deliver, has_doubt},
};
use crate::{
    BidSign, Monitor, Plan, PlanOptions, PlanSource, Policy, Result, ShownScenario, plan,
    report::text::{aligned, number, percent},
    studies::plan::awards_file::read_awards,
};

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct PlanRequest {
    #[serde(flatten)]
    pub plant: PlantFile,
    pub history: Vec<PathBuf>,
    #[serde(deserialize_with = "fields::day")]
    pub day: Option<Date>,
    pub fan: Option<PathBuf>,
    pub policy: Option<Policy>,
    pub state: Option<PathBuf>,
    pub commitments: Vec<PathBuf>,
    pub cleared: Option<PathBuf>,
    pub awards: Option<PathBuf>,
    pub vss: bool,
    pub cvar_weights: Vec<f64>,
    pub show_scenarios: Vec<String>,
    pub bid_sign: BidSign,
    pub write_model: Option<PathBuf>,
    pub strict: bool,
    #[serde(flatten)]
    pub planning: Planning,
    pub out: Option<PathBuf>,
}

impl PlanRequest {
    pub(super) fn run(&self, monitor: &Monitor) -> Result<Response> {
        let started = Some(Instant::now());
        self.check()?;
        let plant = self.plant.read()?;
        let zone = Some(plant.zone());
        let request = PlanOptions {
            policy: self.policy.or(self.planning.preset_policy()),
            state: read_state(self.state.as_deref(), &plant)?,
            commitments: read_commitments(&self.commitments)?,
            cleared: self.cleared.clone().map(|file| read_history(&[file], zone)).transpose()?,
            awards: self.awards.as_deref().map(|file| read_awards(file, &plant)).transpose()?,
            vss: self.vss,
            cvar_weights: self.cvar_weights.clone(),
            show_scenarios: self.show_scenarios.clone(),
            bid_sign: self.bid_sign,
            write_model: self.write_model.clone(),
            started,
            options: self.planning.options()?,
            live: None,
        };
        let (fan, history);
        let source = if let Some(path) = &self.fan {
            fan = read_fan(path, zone)?;
            PlanSource::Fan(&fan)
        } else {
            history = read_history(&self.history, zone)?;
            PlanSource::History(&history, self.day.unwrap_or_default())
        };
        let mut is_doubted = false;
        let mut response = deliver(self.out.as_deref(), |_| {
            let plan = plan(&plant, source, &request, monitor)?;
            is_doubted = self.strict && has_doubt(&plan.summary.warning_details);
            let steps = schedule_text(&plant, &plan.schedule, &plan.summary.marginal_heat_cost);
            let text = [heading(&plan), switches(&plant, &plan), steps].join("\n");
            let markets =
                reserve_text::awards(&plant, &plan) + &reserve_text::blocks(&plant, &plan);
            let text = format!("{text}\n{markets}{}", extras(&plan));
            Ok((plan.results, text.trim_end().to_owned() + "\n"))
        })?;
        if self.fan.is_some() && self.planning.shapes_the_fan() {
            let unused = "--scenarios, --reduce-from, --seed, --look-ahead and the models";
            response.warnings.push(format!("{unused} have no effect beside --fan"));
        }
        Ok(Response { is_doubted, ..response })
    }

    fn check(&self) -> Result<()> {
        if self.fan.is_some() {
            let others = [("--history", !self.history.is_empty()), ("--day", self.day.is_some())];
            fields::excludes("--fan", &others)?;
        } else {
            fields::required("--history or --fan", self.history.first())?;
            fields::required("--day", self.day)?;
        }
        if self.cleared.is_some() {
            let others = [
                ("--vss", self.vss),
                ("--cvar-weights", !self.cvar_weights.is_empty()),
                ("--policy", self.policy.is_some()),
            ];
            fields::excludes("--cleared", &others)?;
        }
        Ok(())
    }
}

fn heading(plan: &Plan) -> String {
    let summary = &plan.summary;
    let money = |amount: f64| format!("{} {}", number(amount, 0), summary.subject.currency);
    let mut text = format!(
        "{}, {}: {} on {} scenario(s), {} with a gap of {}\nExpected cost of the day: {}",
        summary.subject.plant,
        summary.day,
        summary.policy.name(),
        summary.scenarios,
        summary.status,
        percent(Some(summary.gap), 2),
        money(summary.delivery_day_cost),
    );
    if summary.look_ahead_h > 0.0 {
        text += &format!(
            " ({} with {} h of look-ahead)",
            money(summary.expected_cost),
            summary.look_ahead_h
        );
    }
    let (risk, amount) =
        (percent(Some(summary.unserved_probability), 0), number(summary.expected_unserved_mwh, 1));
    text + &format!("\nRisk of unserved heat: {risk} ({amount} MWh expected)\n")
}

/// When to start and stop each day-ahead unit.
fn switches(plant: &Plant, plan: &Plan) -> String {
    let mut text = String::new();
    for (name, on) in &plan.summary.commitment {
        let clock = |t: usize| {
            plant.zone().to_datetime(plan.schedule[t].time).strftime("%H:%M").to_string()
        };
        let changes = (1..on.len()).filter(|t| on[*t] != on[t - 1]);
        let changes: String = changes
            .map(|t| format!(", {} at {}", ["stop", "start"][usize::from(on[t])], clock(t)))
            .collect();
        let until =
            if changes.is_empty() { " all day".to_owned() } else { format!(" from {}", clock(0)) };
        text += &format!("{name}: {}{until}{changes}\n", ["off", "on"][usize::from(on[0])]);
    }
    text
}

pub(super) fn schedule_text(
    plant: &Plant,
    schedule: &[DispatchStep],
    heat_costs: &[f64],
) -> String {
    let mut headers = vec!["time", "heat MW", "price", "sell MW", "heat cost"];
    headers.extend(plant.units().iter().map(|unit| unit.name.as_str()));
    headers.extend(plant.stores().iter().map(|store| store.name.as_str()));
    headers.extend(plant.pipes().iter().map(|pipe| pipe.name.as_str()));
    let row = |(row, heat_cost): (&DispatchStep, &f64)| {
        let numbers = [row.heat_demand_mw, row.price, row.position_mw, *heat_cost].into_iter();
        let numbers = numbers
            .chain(row.units.iter().map(|u| u.heat_mw))
            .chain(row.stores.iter().map(|s| s.level_mwh))
            .chain(row.pipe_flows_mw.iter().copied());
        let time = plant.zone().to_datetime(row.time).strftime("%H:%M").to_string();
        std::iter::once(time).chain(numbers.map(|value| number(value, 1))).collect()
    };
    let rows: Vec<Vec<String>> = schedule.iter().zip(heat_costs).map(row).collect();
    let currency = plant.currency();
    let of_network = match plant.nodes().len() {
        1 => "",
        _ => {
            "The heat cost is the nodes' mean, weighted by their demand. Pipes in MW, from `from` to `to`.\n"
        }
    };
    aligned(&headers, &rows, 1)
        + &format!(
            "At the forecast, in local time. Price and marginal heat cost in {currency}/MWh, units in MW of heat, stores in MWh.\n{of_network}"
        )
}

fn extras(plan: &Plan) -> String {
    let mut text = String::new();
    if let Some(worth) = &plan.summary.worth {
        let rows = [
            ("Mean problem", Some(worth.mean_problem_cost)),
            ("Deterministic plan on the fan", worth.deterministic_cost),
            ("This plan on the fan", Some(plan.summary.expected_cost)),
            ("Perfect information", Some(worth.wait_and_see_cost)),
            ("Value of this plan (VSS)", worth.vss),
            ("Value of perfect information (EVPI)", Some(worth.evpi)),
        ];
        let rows =
            rows.map(|(name, cost)| vec![name.to_owned(), number(cost.unwrap_or(f64::NAN), 0)]);
        text += &(aligned(&["", &plan.summary.subject.currency], &rows, 1) + "\n");
    }
    if !plan.summary.shown_scenarios.is_empty() {
        text += &(shown_text(&plan.summary.shown_scenarios) + "\n");
    }
    if !plan.summary.risk.is_empty() {
        let row = |p: &crate::RiskPoint| {
            vec![p.cvar_weight.to_string(), number(p.expected_cost, 0), number(p.cvar, 0)]
        };
        text += &aligned(
            &["CVaR weight", "expected cost", "CVaR"],
            &plan.summary.risk.iter().map(row).collect::<Vec<_>>(),
            1,
        );
    }
    text
}

fn shown_text(shown: &[ShownScenario]) -> String {
    let rows = shown.iter().flat_map(|own| {
        let rival = own.deterministic.iter().map(|outcome| ("deterministic", outcome));
        [("this", &own.plan)].into_iter().chain(rival).map(|(plan, outcome)| {
            let mwh = [own.heat_demand_mwh, outcome.unserved_mwh].map(|mwh| number(mwh, 1));
            let names = [own.scenario.clone(), plan.to_owned()];
            names.into_iter().chain(mwh).chain([number(outcome.cost, 0)]).collect()
        })
    });
    let headers = ["scenario", "plan", "demand MWh", "unserved MWh", "cost of the day"];
    aligned(&headers, &rows.collect::<Vec<_>>(), 2)
}
