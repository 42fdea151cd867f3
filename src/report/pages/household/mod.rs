//! The page of `household`.

mod prices;
mod savings;

use super::{counted, each, numbers, texts};
use crate::report::{
    Results,
    page::{Axis, Chart, Colour, Field, Page, Panel, Series},
    text::{number, percent},
};
use savings::Sweep;

pub fn page(results: &Results) -> Page<'_> {
    let summary = Field::of(results);
    let (sweep, currency) = (Sweep::of(&summary), summary.at("currency").text());
    let mut page =
        Page::new(results, "A heating rod, after Ehrlich et al. (2015)", &sweep.answer());
    let featured = sweep.featured();
    page.figure("Saving", featured.at("saving").cell(0), &format!("{currency} a year"));
    page.figure("Cost without a rod", featured.at("annual_cost_without_rod").cell(0), &currency);
    page.figure("Fuel saved", featured.at("fuel_saved_kwh").cell(0), "kWh");
    page.figure("Power used", featured.at("power_used_kwh").cell(0), "kWh");
    page.figure("Payback", featured.at("payback_years").cell(1), "years");

    sweep.charts(&mut page);
    sweep.sizes(&mut page);
    break_even(&mut page, &summary);
    prices::section(&mut page, results);
    operation(&mut page, results, &featured);
    fleet(&mut page, results);
    sweep.all_runs(&mut page);
    assumptions(&mut page, &summary);
    page
}

fn time_axis(results: &Results, table: &str) -> Axis {
    let zone = Field::of(results).at("timezone").text();
    Axis::time(texts(results.tables().get(table), "time"), &zone)
}

fn break_even(page: &mut Page<'_>, summary: &Field<'_>) {
    let (houses, currency) = (summary.at("break_even").items(), summary.at("currency").text());
    let Some(first) = houses.first() else { return };
    let guide = format!(
        "An investment of {} {currency} needs a saving of {} {currency} a year over its lifetime. \
         It pays at any surcharge up to the one shown; one below zero is a subsidy.",
        number(summary.at("investment").number(), 0),
        number(first.at("needed_saving").number(), 2),
    );
    page.section("Where the rod pays", &guide);
    let row = |house: &Field<'_>| {
        let names = ["fuel", "rod_kw", "tank_l"].map(|key| savings::swept(house, key).into());
        names.into_iter().chain([house.at("surcharge_per_kwh").cell(4)]).collect()
    };
    let headers = ["Fuel", "Rod, kW", "Tank, l", &format!("Break-even surcharge, {currency}/kWh")];
    page.table(&headers, &houses.iter().map(row).collect::<Vec<_>>(), 1);
}

fn operation(page: &mut Page<'_>, results: &Results, run: &Field<'_>) {
    let table = results.tables().get("operation");
    let currency = Field::of(results).at("currency").text();
    let guide = format!(
        "How {} runs at a surcharge of {} {currency}/kWh.",
        savings::house(run),
        savings::swept(run, "surcharge_per_kwh")
    );
    page.section("The house's year", &guide);
    let (column, tariffs) = (|name| numbers(table, name), numbers(table, "tariff_per_kwh"));
    let bought = [
        Series::stacked("boiler", Colour::GREY, column("fuel_kwh")),
        Series::stacked("rod", Colour::nth(1), column("power_kwh")),
        Series::line("heat drawn", Colour::INK, column("heat_kwh")),
    ];
    let fuel_price = vec![run.at("fuel_price_per_kwh").number(); tariffs.len()];
    let prices = [
        Series::line("power", Colour::nth(1), tariffs),
        Series::line("fuel", Colour::GREY, &fuel_price).dashed(),
    ];
    let panels = [
        Panel::new("Energy, kWh a step", bought),
        Panel::new("Tank, °C", [Series::level("", Colour::nth(0), column("tank_c"))]).low(),
        Panel::new(&format!("Price, {currency}/kWh"), prices).low(),
    ];
    page.chart(&Chart::new(time_axis(results, "operation"), panels));
}

fn fleet(page: &mut Page<'_>, results: &Results) {
    let summary = Field::of(results);
    let fleet = summary.at("fleet");
    if !fleet.exists() {
        return;
    }
    let guide = format!(
        "If the paper's {} houses each had a {} kW rod and a {} l tank, and paid a surcharge of {} \
         {}/kWh, they would take {} GWh a year, and up to {} MW. That would raise the prices, \
         which are kept as they are here.",
        number(fleet.at("houses").number(), 0),
        savings::swept(&fleet, "rod_kw"),
        savings::swept(&fleet, "tank_l"),
        savings::swept(&fleet, "surcharge_per_kwh"),
        summary.at("currency").text(),
        number(fleet.at("energy_gwh").number(), 0),
        number(fleet.at("peak_mw").number(), 0),
    );
    page.section("The load that all houses would add", &guide);
    let load = numbers(results.tables().get("fleet"), "total_mw");
    let panel = Panel::new("Added load, MW", [Series::stacked("", Colour::nth(1), load)]);
    page.chart(&Chart::new(time_axis(results, "fleet"), [panel]));
    let row = |state: &Field<'_>| {
        let figures = [("houses", 0), ("energy_gwh", 1), ("peak_mw", 0)];
        let figures = figures.map(|(key, decimals)| state.at(key).cell(decimals));
        std::iter::once(state.at("state").text().into()).chain(figures).collect()
    };
    let rows: Vec<_> = fleet.at("states").items().iter().map(row).collect();
    page.table(&["State", "Houses", "Power, GWh", "Peak, MW"], &rows, 1);
}

fn assumptions(page: &mut Page<'_>, summary: &Field<'_>) {
    let (year, simulated) = (summary.at("year").text(), summary.at("prices").at("simulated"));
    let source = match summary.at("region").text().as_str() {
        "" => "as measured".to_owned(),
        region => format!("by the standard load profile of {region}"),
    };
    let heat = number(summary.at("annual_heat_kwh").number(), 0);
    page.assumption("Heat", &format!("{heat} kWh in {year}, {source}."));
    let prices = match simulated.exists() {
        false => format!("The day-ahead prices of {year}."),
        true => format!(
            "{} drawn with seed {} from the load of {year}, its wind times {} and its solar output \
             times {}. Savings are means; the charts over time show the first drawn year.",
            counted(simulated.at("years").number(), "year"),
            summary.at("provenance").at("options").at("seed").text(),
            simulated.at("wind_scale").number(),
            simulated.at("solar_scale").number(),
        ),
    };
    page.assumption("Prices", &prices);
    let vat = match summary.at("vat").number() {
        vat if vat > 0.0 => format!("and {} VAT on both", percent(Some(vat), 1)),
        _ => "with no VAT added".to_owned(),
    };
    page.assumption("Tariff", &format!("The spot price plus the surcharge, {vat}."));
    let operation = format!(
        "Each day is planned alone, knowing its prices and its heat demand. The tank stays between \
         {} and {} °C. The ceiling knows the whole year's prices, which no house can.",
        summary.at("tank_min_c").number(),
        summary.at("tank_max_c").number(),
    );
    page.assumption("Operation", &operation);
}
