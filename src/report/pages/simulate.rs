//! The page of `simulate`.

use super::{assumptions, counted, numbers, operation::Operation, texts};
use crate::report::{
    Results,
    page::{Axis, Cell, Chart, Colour, Field, Page, Panel, Series},
    text::number,
};

const WORST_DAYS: usize = 5;

pub fn page(results: &Results) -> Page<'_> {
    let summary = Field::of(results);
    let (currency, policy) = (summary.at("currency").text(), summary.at("policy").text());
    let (cost, unserved) = (summary.at("realised_cost"), summary.at("unserved_mwh"));
    let answer = format!(
        "Over {} the plant {} {} {currency} under the {policy} policy, and {}.",
        counted(summary.at("days").number(), "day"),
        if cost.number() < 0.0 { "earned" } else { "cost" },
        number(cost.number().abs(), 0),
        match unserved.number() {
            mwh if mwh >= 0.05 => format!("left {} MWh of heat demand unmet", number(mwh, 1)),
            _ => "met all heat demand".to_owned(),
        }
    );
    let mut page =
        Page::new(results, &format!("{} · Backtest", summary.at("plant").text()), &answer);
    page.figure("Cost, net of power sales", cost.cell(0), &currency);
    page.figure("Heat demand", summary.at("heat_demand_mwh").cell(0), "MWh");
    let unit_cost = number(cost.number() / summary.at("heat_demand_mwh").number(), 2);
    page.figure("Cost of heat", unit_cost.into(), &format!("{currency}/MWh"));
    page.figure("Power imbalance", summary.at("imbalance_mwh").cell(1), "MWh");
    if summary.at("co2_t").number() > 0.0 {
        page.figure("CO₂ from fuel", summary.at("co2_t").cell(0), "t");
    }

    if let Some(table) = results.tables().get("dispatch") {
        let operation = Operation::new(&summary, table);
        page.section("How the plant ran", "Heat below zero goes into a store, or is dumped.");
        page.chart(&operation.chart());
        let made = summary.at("heat_mwh");
        let total: f64 = made.members().map(|(_, mwh)| mwh.number()).sum();
        let row = |unit: &str| {
            let share = number(100.0 * made.at(unit).number() / total, 1) + "%";
            vec![unit.into(), made.at(unit).cell(0), share.into()]
        };
        let rows: Vec<Vec<Cell>> = operation.units().into_iter().map(row).collect();
        page.table(&["Unit", "Heat, MWh", "Share"], &rows, 1);
    }
    page.section("Costs by kind", "Income counts as a negative cost.");
    let kinds: Vec<_> =
        summary.at("costs").members().filter(|(_, cost)| cost.number().abs() >= 0.5).collect();
    let costs: Vec<f64> = kinds.iter().map(|(_, cost)| cost.number().round()).collect();
    page.chart(&Chart::new(
        Axis::names(kinds.iter().map(|(kind, _)| kind.replace('_', " "))),
        [Panel::new(&format!("Cost, {currency}"), [Series::bars("", Colour::GREY, &costs)])],
    ));
    periods(&mut page, &summary.at("periods").items(), &currency);
    worst_days(&mut page, results, &currency);

    let options = summary.at("provenance").at("options");
    assumptions::policies(&mut page, [policy.as_str()]);
    assumptions::periods(&mut page, &options);
    if policy != "hindsight" {
        assumptions::settlement(&mut page, &options);
        assumptions::planning(&mut page, &options);
    }
    page
}

fn periods(page: &mut Page<'_>, periods: &[Field<'_>], currency: &str) {
    if periods.len() > 1 {
        let row = |period: &Field<'_>| {
            let figures = ["expected_cost", "realised_cost", "heat_demand_mwh", "unserved_mwh"];
            let name = period.at("period").text().replace("..", " to ").into();
            std::iter::once(name).chain(figures.map(|key| period.at(key).cell(0))).collect()
        };
        page.section("By period", &format!("Costs are in {currency}."));
        let headers = ["Period", "Expected cost", "Cost", "Demand, MWh", "Not served, MWh"];
        page.table(&headers, &periods.iter().map(row).collect::<Vec<_>>(), 1);
    }
}

fn worst_days(page: &mut Page<'_>, results: &Results, currency: &str) {
    let table = results.tables().get("days");
    let cell = |column: &str, row: usize| *numbers(table, column).get(row).unwrap_or(&f64::NAN);
    let days = texts(table, "day");
    let mut worst: Vec<usize> = (0..days.len()).collect();
    worst.sort_by(|a, b| cell("realised_cost", *b).total_cmp(&cell("realised_cost", *a)));
    let columns = [
        ("realised_cost", 0),
        ("expected_cost", 0),
        ("heat_demand_mwh", 0),
        ("unserved_mwh", 1),
        ("imbalance_mwh", 1),
    ];
    let row = |row: &usize| {
        let figures = columns.map(|(column, decimals)| number(cell(column, *row), decimals).into());
        std::iter::once(days[*row].as_str().into()).chain(figures).collect()
    };
    let guide = format!(
        "The dearest days, in {currency}, beside what the plan expected on the morning before."
    );
    page.section("The worst days", &guide);
    let headers = ["Day", "Cost", "Expected", "Demand, MWh", "Not served, MWh", "Imbalance, MWh"];
    page.table(&headers, &worst.iter().take(WORST_DAYS).map(row).collect::<Vec<_>>(), 1);
}
