//! The day within chosen scenarios, on the page of `plan`: figures 3 and 4 of Nielsen et al. (2016).

use heatplan_common::text::number;
use heatplan_plant::Carrier;

use super::operation::Operation;
use crate::{
    report::page::{Cell, Chart, Colour, Located, Page, Panel, Series, at},
    results::{
        ScenarioOutcome, ShownScenario,
        saved::{DispatchColumns, SavedPlan},
    },
};

const PLANS: [&str; 2] = ["This plan", "The deterministic plan"];

pub fn sections(page: &mut Page, plan: &SavedPlan<'_>, schedule: &Operation<'_>) {
    let (summary, subject) = (Located::root(&plan.summary), &plan.summary.subject);
    let forecast = schedule.demand();
    let forecast_mwh = forecast.iter().sum::<f64>() * subject.step_minutes / 60.0;
    let chart = |(columns, title): (&DispatchColumns<'_>, &str)| {
        let day = Operation::new(subject, columns);
        let mut heat = day.heat_series();
        heat.push(Series::line("forecast", Colour::ALARM, &forecast).dashed());
        let prices = [
            Series::line("in the scenario", Colour::INK, columns.price),
            Series::line("forecast", Colour::ALARM, plan.schedule.price).dashed(),
        ];
        let panels = [
            Panel::new("Heat, MW", heat),
            Panel::new(&format!("Power price, {}/MWh", subject.currency), prices).low(),
            day.power(),
            day.levels(Carrier::Heat),
            day.levels(Carrier::Power),
        ];
        Chart::new(day.axis(), panels).titled(title)
    };
    for (shown, tables) in at!(summary, shown_scenarios).items().iter().zip(&plan.shown) {
        let rival = match shown.deterministic {
            Some(_) => " The deterministic plan was made for the forecast alone.",
            None => "",
        };
        let guide = format!(
            "Demand is {} MWh, where the forecast has {}. The bids and commitments stand, and the \
             rest adapts to the scenario.{rival} {}",
            number(shown.heat_demand_mwh, 0),
            number(forecast_mwh, 0),
            schedule.guide()
        );
        page.section(&heading(shown), &guide);
        page.charts_abreast(&tables.iter().zip(PLANS).map(chart).collect::<Vec<_>>());
        let outcomes = [at!(shown, plan)].into_iter().chain(at!(shown, deterministic).some());
        let cost = format!("Cost of the day, {}", subject.currency);
        let headers = ["", &cost, "Not served, MWh", "Dumped, MWh", "Imbalance, MWh"];
        page.table(&headers, &outcomes.zip(PLANS).map(row).collect::<Vec<_>>(), 1);
    }
}

fn heading(shown: &ShownScenario) -> String {
    let reason = match shown.chosen_as.as_deref() {
        Some("high-demand") => ", with the highest demand",
        Some("low-demand") => ", with the lowest demand",
        Some("high-price") => ", with the highest prices",
        Some("low-price") => ", with the lowest prices",
        _ => "",
    };
    format!("Within scenario {}{reason}", shown.scenario)
}

fn row((outcome, name): (Located<'_, ScenarioOutcome>, &str)) -> Vec<Cell> {
    vec![
        name.into(),
        at!(outcome, cost).cell(0),
        at!(outcome, unserved_mwh).cell(1),
        at!(outcome, surplus_mwh).cell(1),
        at!(outcome, imbalance_mwh).cell(1),
    ]
}
