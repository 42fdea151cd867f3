//! What a policy's days add up to.

use std::collections::BTreeMap;

use heatplan_plant::{Costs, DispatchStep, HeldReserve, Plant, Reserve};
use heatplan_series::Period;

use super::savings::StoreCredits;
pub use crate::results::{Subject, Totals};
use crate::{
    Table,
    engine::{
        backtest::{BacktestRuns, NamedPolicy},
        rolling::Day,
    },
    results::{Activation, ReserveTotals, Results, dispatch::dispatch_table},
};

impl Totals {
    pub(crate) fn of<'a>(plant: &Plant, days: impl Iterator<Item = &'a Day> + Clone) -> Self {
        let rows = || days.clone().flat_map(|day| &day.dispatch);
        let energy = |pick: &dyn Fn(&DispatchStep) -> f64| {
            rows().map(|row| row.hours * pick(row)).sum::<f64>() + 0.0
        };
        let costs: Costs = rows().map(|row| row.costs).sum();
        let mut statuses = BTreeMap::new();
        days.clone().for_each(|day| *statuses.entry(day.status).or_default() += 1);
        let of_reserve = |(index, reserve): (usize, &Reserve)| {
            let sum = |pick: fn(&HeldReserve) -> f64| energy(&|row| pick(&row.reserves[index]));
            let totals = ReserveTotals {
                awarded_mw_h: sum(|held| held.awarded_mw),
                shortfall_mw_h: sum(|held| held.shortfall_mw),
                income: sum(|held| held.price * (held.awarded_mw - held.shortfall_mw)),
            };
            (reserve.kind.name().to_owned(), totals)
        };
        let units = plant.units().iter().enumerate();
        Self {
            realised_cost: costs.total(),
            expected_cost: days.clone().map(|day| day.expected_cost).sum(),
            unserved_mwh: energy(&|row| row.unserved_mw),
            surplus_mwh: energy(&|row| row.surplus_mw),
            imbalance_mwh: energy(&|row| (row.power_mw - row.position_mw).abs()),
            days: days.clone().count(),
            heat_demand_mwh: energy(&DispatchStep::total_demand_mw),
            co2_t: rows().map(|row| row.co2_t).sum(),
            costs,
            heat_mwh: units
                .map(|(index, unit)| (unit.name.clone(), energy(&|row| row.units[index].heat_mw)))
                .collect(),
            solver_gap: days.clone().map(|day| day.solver_gap).sum(),
            statuses,
            reserves: plant.reserves().iter().enumerate().map(of_reserve).collect(),
            activation: days.clone().filter_map(|day| day.activation).reduce(Activation::and),
        }
    }
}

/// Adds what `simulate` and `compare` both save: the plant, each period's starting state, the
/// days, and each entry's dispatch under the name that `table_name` gives it.
pub(crate) fn add_backtest_files(
    results: &mut Results,
    plant: &Plant,
    (rolled, credits): (&BacktestRuns, &StoreCredits),
    entries: &[NamedPolicy],
    table_name: impl Fn(&str) -> String,
) {
    let mut rows: Vec<(&str, Period, &Day, Totals)> = Vec::new();
    for (index, entry) in entries.iter().enumerate() {
        results.add_table(
            &table_name(entry.name),
            dispatch_table(plant, rolled.dispatch_of(index), &rolled.columns),
        );
        for (span, days) in rolled.periods.iter().zip(&rolled.days[index]) {
            rows.extend(days.iter().map(|day| {
                (entry.name, span.period, day, Totals::of(plant, std::iter::once(day)))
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
    let periods = 0..rolled.periods.len();
    let of_entry = |entry| periods.clone().flat_map(move |period| credits.of(entry, period));
    table.push_numbers("store_credit", (0..entries.len()).flat_map(of_entry).copied());
    results.add_table("days", table);
    results.add_file("plant.toml", plant.to_toml().to_owned());
    for (number, span) in rolled.periods.iter().enumerate() {
        results.add_file(&start_file(number), span.initial.to_toml(plant));
    }
}

/// The file of the state that period `number` starts in.
pub(crate) fn start_file(number: usize) -> String {
    format!("start-{}.toml", number + 1)
}
