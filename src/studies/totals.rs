//! What a policy's days add up to.

use std::collections::BTreeMap;

use heatplan_plant::{Costs, DispatchStep, Plant};
use heatplan_series::Period;
use serde::Serialize;

use crate::{
    Status,
    report::{Results, Table, dispatch::dispatch_table},
    simulate::{
        backtest::{Contender, Rolled},
        rolling::Day,
    },
};

/// The sums over some days. Money is in the plant's currency.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Totals {
    /// The cost on what really happened.
    pub realised_cost: f64,
    /// Each day's first stage priced on that day's fan, without its look-ahead.
    pub expected_cost: f64,
    /// Demand that was not met.
    pub unserved_mwh: f64,
    /// Heat that was dumped.
    pub surplus_mwh: f64,
    /// Power that departed from the position, either way.
    pub imbalance_mwh: f64,
    /// The number of days.
    pub days: usize,
    /// The heat asked for.
    pub heat_demand_mwh: f64,
    /// The CO2 of the fuel burnt.
    pub co2_t: f64,
    /// The realised cost by kind.
    pub costs: Costs,
    /// Each unit's heat.
    pub heat_mwh: BTreeMap<String, f64>,
    /// The most that solving every plan to the end could have gained, in the plans' own terms.
    pub solver_gap: f64,
    /// The number of days whose plan ended with each status.
    pub statuses: BTreeMap<Status, usize>,
}

impl Totals {
    pub(crate) fn of<'a>(plant: &Plant, days: impl Iterator<Item = &'a Day> + Clone) -> Self {
        let rows = || days.clone().flat_map(|day| &day.dispatch);
        let energy = |pick: &dyn Fn(&DispatchStep) -> f64| {
            rows().map(|row| row.hours * pick(row)).sum::<f64>() + 0.0
        };
        let costs: Costs = rows().map(|row| row.costs).sum();
        let mut statuses = BTreeMap::new();
        days.clone().for_each(|day| *statuses.entry(day.status).or_default() += 1);
        let units = plant.units().iter().enumerate();
        Self {
            realised_cost: costs.total(),
            expected_cost: days.clone().map(|day| day.expected_cost).sum(),
            unserved_mwh: energy(&|row| row.unserved_mw),
            surplus_mwh: energy(&|row| row.surplus_mw),
            imbalance_mwh: energy(&|row| (row.power_mw - row.position_mw).abs()),
            days: days.clone().count(),
            heat_demand_mwh: energy(&|row| row.heat_demand_mw),
            co2_t: rows().map(|row| row.co2_t).sum(),
            costs,
            heat_mwh: units
                .map(|(index, unit)| (unit.name.clone(), energy(&|row| row.units[index].heat_mw)))
                .collect(),
            solver_gap: days.clone().map(|day| day.solver_gap).sum(),
            statuses,
        }
    }
}

/// What a run was about; the part of a summary that a reader needs to make sense of the rest.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Subject {
    /// The plant's name.
    pub plant: String,
    /// The currency of all money.
    pub currency: String,
    /// The zone of the local days.
    pub timezone: String,
    /// The length of a step.
    pub step_minutes: f64,
}

impl Subject {
    pub(crate) fn new(plant: &Plant, step_hours: f64) -> Self {
        Self {
            plant: plant.name().to_owned(),
            currency: plant.currency().to_owned(),
            timezone: plant.zone().iana_name().unwrap_or("UTC").to_owned(),
            step_minutes: (step_hours * 60.0).round(),
        }
    }
}

/// Adds what `simulate` and `compare` both save: the plant, each period's starting state, the
/// days, and each contender's dispatch under the name that `table_name` gives it.
pub(crate) fn add_backtest_files(
    results: &mut Results,
    plant: &Plant,
    rolled: &Rolled,
    contenders: &[Contender],
    table_name: impl Fn(&str) -> String,
) {
    let mut rows: Vec<(&str, Period, &Day, Totals)> = Vec::new();
    for (index, contender) in contenders.iter().enumerate() {
        results.add_table(
            &table_name(contender.name),
            dispatch_table(plant, rolled.dispatch_of(index), &rolled.columns),
        );
        for (stretch, days) in rolled.stretches.iter().zip(&rolled.days[index]) {
            rows.extend(days.iter().map(|day| {
                (contender.name, stretch.period, day, Totals::of(plant, std::iter::once(day)))
            }));
        }
    }
    let mut table = Table::default();
    table.push_texts("policy", rows.iter().map(|row| row.0));
    table.push_texts("period", rows.iter().map(|row| row.1));
    table.push_texts("day", rows.iter().map(|row| row.2.date));
    table.push_texts("status", rows.iter().map(|row| row.2.status));
    let mut push = |name: &str, pick: fn(&Totals) -> f64| {
        table.push_numbers(name, rows.iter().map(|row| pick(&row.3)))
    };
    push("expected_cost", |totals| totals.expected_cost);
    push("realised_cost", |totals| totals.realised_cost);
    push("heat_demand_mwh", |totals| totals.heat_demand_mwh);
    push("unserved_mwh", |totals| totals.unserved_mwh);
    push("surplus_mwh", |totals| totals.surplus_mwh);
    push("imbalance_mwh", |totals| totals.imbalance_mwh);
    push("co2_t", |totals| totals.co2_t);
    results.add_table("days", table);
    results.add_file("plant.toml", plant.to_toml().to_owned());
    for (number, stretch) in rolled.stretches.iter().enumerate() {
        results.add_file(&start_file(number), stretch.initial.to_toml(plant));
    }
}

/// The file of the state that period `number` starts in.
pub(crate) fn start_file(number: usize) -> String {
    format!("start-{}.toml", number + 1)
}
