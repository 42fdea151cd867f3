//! The page of `household`.

mod model;
mod prices;
mod savings;

use heatplan_common::text::{number, percent};
use heatplan_household::summary::{HouseChoice, HouseholdSummary, StateLoad};

use super::counted;
use crate::{
    report::page::{Axis, Cell, Chart, Colour, Located, Page, Panel, Series, at},
    results::saved::SavedHousehold,
};
use savings::Sweep;

pub fn page(saved: &SavedHousehold<'_>) -> Page {
    let summary = Located::root(&saved.summary);
    let (sweep, currency) = (Sweep::of(&summary), &summary.currency);
    let mut page = Page::new("A heating rod, after Ehrlich et al. (2015)", &sweep.answer());
    let featured = &sweep.featured;
    page.figure("Saving", at!(featured, saving).cell(0), &format!("{currency} a year"));
    page.figure("Cost without a rod", at!(featured, annual_cost_without_rod).cell(0), currency);
    page.figure("Fuel saved", at!(featured, fuel_saved_kwh).cell(0), "kWh");
    page.figure("Power used", at!(featured, power_used_kwh).cell(0), "kWh");
    page.figure("Payback", at!(featured, payback_years).cell(1), "years");

    sweep.charts(&mut page);
    sweep.sizes(&mut page);
    break_even(&mut page, &summary);
    prices::section(&mut page, saved);
    model::section(&mut page, &at!(summary, prices));
    operation(&mut page, saved, &featured.choice);
    fleet(&mut page, saved);
    sweep.all_runs(&mut page);
    assumptions(&mut page, &summary, saved.settings.seed);
    page
}

fn break_even(page: &mut Page, summary: &Located<'_, HouseholdSummary>) {
    let (houses, currency) = (at!(summary, break_even).items(), &summary.currency);
    let (Some(first), Some(investment)) = (houses.first(), summary.investment) else { return };
    let guide = format!(
        "An investment of {} {currency} needs a saving of {} {currency} a year over its lifetime. \
         It pays at any surcharge up to the one shown; one below zero is a subsidy.",
        number(investment, 0),
        number(first.needed_saving, 2),
    );
    page.section("Where the rod pays", &guide);
    let rows = houses.iter().map(|house| {
        let names = [house.fuel.clone(), house.rod_kw.to_string(), house.tank_l.to_string()];
        names.map(Cell::from).into_iter().chain([at!(house, surcharge_per_kwh).cell(4)]).collect()
    });
    let headers = ["Fuel", "Rod, kW", "Tank, l", &format!("Break-even surcharge, {currency}/kWh")];
    page.table(&headers, &rows.collect::<Vec<_>>(), 1);
}

fn operation(page: &mut Page, saved: &SavedHousehold<'_>, run: &HouseChoice) {
    let (steps, currency) = (&saved.operation, &saved.summary.currency);
    let guide = format!(
        "How {} runs at a surcharge of {} {currency}/kWh.",
        savings::house(run),
        run.surcharge_per_kwh
    );
    page.section("The house's year", &guide);
    let tariffs = steps.tariff_per_kwh;
    let bought = [
        Series::stacked("boiler", Colour::GREY, steps.fuel_kwh),
        Series::stacked("rod", Colour::nth(1), steps.power_kwh),
        Series::line("heat drawn", Colour::INK, steps.heat_kwh),
    ];
    let fuel_price = vec![run.fuel_price_per_kwh; tariffs.len()];
    let prices = [
        Series::line("power", Colour::nth(1), tariffs),
        Series::line("fuel", Colour::GREY, &fuel_price).dashed(),
    ];
    let panels = [
        Panel::new("Energy, kWh a step", bought),
        Panel::new("Tank, °C", [Series::level("", Colour::nth(0), steps.tank_c)]).low(),
        Panel::new(&format!("Price, {currency}/kWh"), prices).low(),
    ];
    page.chart(&Chart::new(Axis::time(steps.times, &saved.summary.timezone), panels));
}

fn fleet(page: &mut Page, saved: &SavedHousehold<'_>) {
    let summary = Located::root(&saved.summary);
    let (Some(fleet), Some((times, load))) = (at!(summary, fleet).some(), saved.fleet) else {
        return;
    };
    let weather = match fleet.states_with_own_weather {
        Some(0) => {
            " One weather station stands for all states, where the paper has one in each.".into()
        }
        Some(own) if own < fleet.states.len() => {
            format!(" All but {} share the house's weather station.", counted(own as f64, "state"))
        }
        _ => String::new(),
    };
    let guide = format!(
        "If the paper's {} houses each used {} kWh of heat a year, had a {} kW rod and a {} l \
         tank, and paid a surcharge of {} {}/kWh, they would take {} GWh a year, and up to {} MW. \
         That would raise the prices, which are kept as they are here.{weather}",
        number(fleet.load.houses.into(), 0),
        number(fleet.annual_heat_kwh, 0),
        fleet.rod_kw,
        fleet.tank_l,
        fleet.surcharge_per_kwh,
        summary.currency,
        number(fleet.load.energy_gwh, 0),
        number(fleet.load.peak_mw, 0),
    );
    page.section("The load that all houses would add", &guide);
    let panel = Panel::new("Added load, MW", [Series::stacked("", Colour::nth(1), load)]);
    page.chart(&Chart::new(Axis::time(times, &summary.timezone), [panel]));
    let row = |state: &Located<'_, StateLoad>| {
        vec![
            state.state.as_str().into(),
            at!(state, load.houses).cell(0),
            at!(state, load.energy_gwh).cell(1),
            at!(state, load.peak_mw).cell(0),
        ]
    };
    let rows: Vec<_> = at!(fleet, states).items().iter().map(row).collect();
    page.table(&["State", "Houses", "Power, GWh", "Peak, MW"], &rows, 1);
}

fn assumptions(page: &mut Page, summary: &HouseholdSummary, seed: u64) {
    let year = summary.year;
    let source = match &summary.region {
        None => "as measured".to_owned(),
        Some(region) => format!("by the standard load profile of {region}"),
    };
    let heat = number(summary.annual_heat_kwh, 0);
    let shape = match summary.flat_hourly_shape {
        Some(true) => {
            " Each day's heat is spread evenly over its hours, with no morning or evening peak."
        }
        Some(false) => " Each day's heat is spread over its hours by the study's shares.",
        None => "",
    };
    page.assumption("Heat", &format!("{heat} kWh in {year}, {source}.{shape}"));
    let prices = match &summary.prices.simulated {
        None => format!("The day-ahead prices of {year}."),
        Some(simulated) => format!(
            "{} drawn with seed {} from the load of {year}, its wind times {} and its solar output \
             times {}. Savings are means; the charts over time show the first drawn year.",
            counted(simulated.years as f64, "year"),
            seed,
            simulated.wind_scale,
            simulated.solar_scale,
        ),
    };
    page.assumption("Prices", &prices);
    let vat = match summary.vat {
        vat if vat > 0.0 => format!("and {} VAT on both", percent(Some(vat), 1)),
        _ => "with no VAT added".to_owned(),
    };
    page.assumption("Tariff", &format!("The spot price plus the surcharge, {vat}."));
    let operation = format!(
        "Each day is planned alone, knowing its prices and its heat demand. The tank stays between \
         {} and {} °C. The ceiling knows the whole year's prices, which no house can.",
        summary.tank_min_c, summary.tank_max_c,
    );
    page.assumption("Operation", &operation);
}
