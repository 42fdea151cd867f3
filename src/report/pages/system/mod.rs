//! The page of `system`: every run in tables, and in charts the one that saves most.

mod charts;

use crate::report::{
    Results,
    page::{Cell, Field, Page},
    text::number,
};
use charts::Run;

pub fn page(results: &Results) -> Page<'_> {
    let summary = Field::of(results);
    let (runs, currency) = (summary.at("runs").items(), summary.at("currency").text());
    let saving = |run: &&Field<'_>| run.at("saving").number().max(0.0);
    let Some(best) = runs.iter().rev().max_by(|a, b| saving(a).total_cmp(&saving(b))) else {
        return Page::new(results, "Whole system", "The study has no runs.");
    };
    let is_baseline = |run: &&Field<'_>| run.at("run").number() == best.at("baseline_run").number();
    let baseline = runs.iter().find(is_baseline).filter(|_| saving(&best) > 0.0);
    let (label, hours) = (best.at("label").text(), number(best.at("covered_hours").number(), 0));
    let answer = match baseline {
        Some(baseline) => format!(
            "Over {hours} hours, “{label}” saves {} {currency} against “{}”.",
            number(saving(&best), 0),
            baseline.at("label").text()
        ),
        None => format!(
            "Over {hours} hours, the system of “{label}” costs {} {currency}.",
            number(best.at("total_cost").number(), 0)
        ),
    };
    let mut page = Page::new(results, "Whole system · Power and heat", &answer);
    let per_mwh = format!("{currency}/MWh");
    if best.at("welfare").number() > 0.0 {
        page.figure("Welfare", best.at("welfare").cell(0), &currency);
    }
    page.figure("Total cost", best.at("total_cost").cell(0), &currency);
    page.figure(
        "Power price for consumers",
        best.at("consumer_price").at("power").cell(2),
        &per_mwh,
    );
    page.figure("Heat price for consumers", best.at("consumer_price").at("heat").cell(2), &per_mwh);
    page.figure("Net CO₂", best.at("co2_t").cell(0), "t");
    overview(&mut page, &runs, &currency);

    let shown: Vec<Run<'_>> =
        baseline.into_iter().chain([best]).map(|run| Run::new(results, run)).collect();
    let guide = format!(
        "The tables are of “{label}”. Marginal value is a year's profit less fixed \
        cost, for each unit of capacity: zero for whatever the model was free to size."
    );
    page.section("Capacities", &guide);
    charts::capacities(&mut page, &shown);
    assets(&mut page, best, &currency);
    charts::operation(&mut page, &shown, &currency);
    page.assumption("Model", "One linear program for each run, which knows the whole period in \
        advance. There is no grid and no trade, and each store ends at the level at which it began.");
    page.assumption(
        "Prices",
        "Each is the cost of one more MWh in its step. Where capacity is \
        built, the dearest steps also pay for it.",
    );
    let step = best.at("covered_hours").number() / shown.last().map_or(0, Run::steps) as f64;
    page.assumption("Time", &format!("{hours} hours in {}-hour steps.", number(step, 0)));
    page
}

fn overview(page: &mut Page<'_>, runs: &[Field<'_>], currency: &str) {
    let rows = |cells: fn(&Field<'_>) -> Vec<Cell>| -> Vec<Vec<Cell>> {
        let row = |run: &Field<'_>| [vec![run.at("label").text().into()], cells(run)].concat();
        runs.iter().map(row).collect()
    };
    let guide = format!(
        "Money is in {currency}, and prices are means over time, per MWh. A saving \
        includes the worth of demand that is no longer shed."
    );
    page.section("Runs", &guide);
    let costs = rows(|run| {
        let totals =
            ["total_cost", "variable_cost", "saving", "co2_t"].map(|key| run.at(key).cell(0));
        let prices = ["power", "heat"].map(|kind| run.at("mean_price").at(kind).cell(2));
        totals.into_iter().chain(prices).collect()
    });
    let headers =
        ["Run", "Total cost", "Variable cost", "Saving", "CO₂, t", "Power price", "Heat price"];
    page.table(&headers, &costs, 1);
    let shares = rows(|run| {
        let keys = ["wind_curtailment", "wind_share", "chp_share", "power_to_heat_share"];
        [run.at("wind_mw").cell(0)]
            .into_iter()
            .chain(keys.map(|key| run.at(key).percent(1)))
            .collect()
    });
    let headers =
        ["Run", "Wind, MW", "Curtailed", "Power from wind", "Heat from CHP", "Heat from power"];
    page.table(&headers, &shares, 1);
}

fn assets(page: &mut Page<'_>, run: &Field<'_>, currency: &str) {
    let mut table = |list: &str, headers: [&str; 6], keys: [&str; 6]| {
        let row = |asset: &Field<'_>| {
            let texts = keys[..2].iter().map(|key| asset.at(key).text().into());
            texts.chain(keys[2..].iter().map(|key| asset.at(key).cell(0))).collect()
        };
        let all = run.at(list).items();
        let rows: Vec<_> = all.iter().filter(|a| a.at(keys[2]).number() > 0.0).map(row).collect();
        if !rows.is_empty() {
            page.table(&headers, &rows, 2);
        }
    };
    let value = |unit: &str| format!("Marginal value, {currency}/{unit}");
    table(
        "technologies",
        ["Technology", "Makes", "MW", "Output, MWh", "Full-load hours", &value("MW")],
        ["name", "output", "capacity_mw", "output_mwh", "full_load_hours", "marginal_value"],
    );
    table(
        "stores",
        ["Store", "Holds", "MWh", "Discharge, MWh", "Full cycles", &value("MWh")],
        ["name", "carrier", "capacity_mwh", "discharged_mwh", "full_cycles", "marginal_value"],
    );
}
