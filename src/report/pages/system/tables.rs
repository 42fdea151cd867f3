//! The tables of every run's totals, and of one run's plants and stores.

use heatplan_system::SystemRun;

use crate::report::page::{Cell, Located, Page, at};

pub fn overview(page: &mut Page, runs: &[Located<'_, SystemRun>], currency: &str) {
    let rows = |cells: fn(&Located<'_, SystemRun>) -> Vec<Cell>| -> Vec<Vec<Cell>> {
        let row = |run: &Located<'_, SystemRun>| {
            [vec![run.run.to_string().into(), run.label.as_str().into()], cells(run)].concat()
        };
        runs.iter().map(row).collect()
    };
    let guide = format!(
        "Money is in {currency}, and prices are means over time, per MWh. A saving \
        includes the worth of demand that is no longer shed."
    );
    page.section("Runs", &guide);
    let costs = rows(|run| {
        let prices = at!(run, accounts.mean_price);
        vec![
            at!(run, accounts.total_cost).cell(0),
            at!(run, accounts.variable_cost).cell(0),
            at!(run, saving).cell(0),
            at!(run, accounts.co2_t).cell(0),
            at!(prices, power).cell(2),
            at!(prices, heat).cell(2),
        ]
    });
    let headers = [
        "No.",
        "Run",
        "Total cost",
        "Variable cost",
        "Saving",
        "CO₂, t",
        "Power price",
        "Heat price",
    ];
    page.table(&headers, &costs, 2);
    let shares = rows(|run| {
        vec![
            at!(run, accounts.wind_mw).cell(0),
            at!(run, accounts.wind_curtailment).percent(1),
            at!(run, accounts.wind_share).percent(1),
            at!(run, accounts.chp_share).percent(1),
            at!(run, accounts.power_to_heat_share).percent(1),
        ]
    });
    let headers = [
        "No.",
        "Run",
        "Wind, MW",
        "Curtailed",
        "Power from wind",
        "Heat from CHP",
        "Heat from power",
    ];
    page.table(&headers, &shares, 2);
    if runs.len() > 2 {
        page.text("Further down, you can choose any two runs to compare.");
    }
}

pub fn assets(page: &mut Page, run: &Located<'_, SystemRun>, currency: &str) {
    let mut table = |headers: [&str; 6], rows: Vec<Vec<Cell>>| {
        if !rows.is_empty() {
            page.table(&headers, &rows, 2);
        }
    };
    let value = |unit: &str| format!("Marginal value, {currency}/{unit}");
    let built =
        at!(run, accounts.technologies).items().into_iter().filter(|own| own.capacity_mw > 0.0);
    let rows = built.map(|own| {
        vec![
            own.name.as_str().into(),
            own.output.as_str().into(),
            at!(own, capacity_mw).cell(0),
            at!(own, output_mwh).cell(0),
            at!(own, full_load_hours).cell(0),
            at!(own, earnings.marginal_value).cell(0),
        ]
    });
    table(
        ["Technology", "Makes", "MW", "Output, MWh", "Full-load hours", &value("MW")],
        rows.collect(),
    );
    let built = at!(run, accounts.stores).items().into_iter().filter(|own| own.capacity_mwh > 0.0);
    let rows = built.map(|own| {
        vec![
            own.name.as_str().into(),
            own.carrier.as_str().into(),
            at!(own, capacity_mwh).cell(0),
            at!(own, discharged_mwh).cell(0),
            at!(own, full_cycles).cell(0),
            at!(own, earnings.marginal_value).cell(0),
        ]
    });
    table(
        ["Store", "Holds", "MWh", "Discharge, MWh", "Full cycles", &value("MWh")],
        rows.collect(),
    );
}
