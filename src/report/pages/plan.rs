//! The page of `plan`.

use heatplan_common::text::{number, percent};
use heatplan_plant::Carrier;

use super::{
    assumptions, clock, counted, fan_bands,
    markets::{self, blocks, income},
    operation::Operation,
    plant, shown_scenarios,
};
use crate::{
    report::page::{Axis, Cell, Chart, Colour, Located, Page, Panel, Series, at},
    results::{PlanSummary, RiskPoint, saved::SavedPlan},
};

/// More curves than this cannot be told apart in one chart.
const CURVES_SHOWN: usize = 6;

pub fn page(plan: &SavedPlan<'_>) -> Page {
    let (summary, planning) = (Located::root(&plan.summary), &plan.settings.planning);
    let currency = &summary.subject.currency;
    let title = format!("{} · Plan for {}", summary.subject.plant, summary.day);
    let mut page = Page::new(&title, &answer(&summary));
    page.figure("Expected cost of the day", at!(summary, delivery_day_cost).cell(0), currency);
    page.figure("Cost if the forecast holds", at!(summary, schedule_cost).cell(0), currency);
    page.figure("Risk of unmet demand", at!(summary, unserved_probability).percent(0), "");
    page.figure("Solver's gap", at!(summary, gap).percent(2), "of turnover");

    let schedule = Operation::new(&summary.subject, &plan.schedule);
    operation(&mut page, &summary, &schedule);
    bids(&mut page, plan, &schedule);
    blocks::section(&mut page, plan, &schedule);
    markets::held(&mut page, &summary.subject, &plan.schedule, "If the forecast holds.");
    markets::energy_bids(&mut page, plan, &schedule);
    let note = "This is the day if the forecast holds. An award whose price is not known counts as unpaid.";
    income::by_market(&mut page, &summary.subject, &plan.schedule, note);
    plant::flows(&mut page, &summary.subject, &plan.schedule, "of the day if the forecast holds");
    let fan = |label: &str, bands, forecast| {
        let forecast = Series::line("forecast", Colour::INK, forecast);
        Panel::new(label, fan_bands(bands).into_iter().chain([forecast]))
    };
    page.section("Forecasts", "The bands hold 50% and 90% of the scenarios.");
    let mut nodes = plan.schedule.plant.iter().flat_map(|plant| plant.nodes());
    let label = match nodes.any(|node| node.demand_column.is_some()) {
        true => "Heat demand without the nodes' own loads, MW",
        false => "Heat demand, MW",
    };
    let heat = fan(label, plan.heat_bands, plan.schedule.heat_demand_mw);
    let price = fan(&format!("Power price, {currency}/MWh"), plan.price_bands, plan.schedule.price);
    page.charts_abreast(&[heat, price].map(|panel| Chart::new(schedule.axis(), [panel])));
    shown_scenarios::sections(&mut page, plan, &schedule);
    costs(&mut page, &summary, planning.cvar_level);

    assumptions::policies(&mut page, [summary.policy.name()]);
    let size = counted(summary.scenarios as f64, "scenario");
    let reach = counted(summary.look_ahead_h, "hour");
    page.assumption("This plan", &format!("It has {size}, and looks {reach} past its day."));
    if !plan.is_on_given_fan {
        assumptions::forecasts(&mut page, &planning.fan);
    }
    assumptions::solving(&mut page, planning);
    page
}

fn answer(summary: &PlanSummary) -> String {
    let hours = summary.subject.step_minutes / 60.0;
    let trades = [("sells", 1.0), ("buys", -1.0)].into_iter().filter_map(|(verb, sign)| {
        let mwh: f64 = summary.position_mw.iter().map(|mw| hours * (sign * mw).max(0.0)).sum();
        (mwh >= 0.5).then(|| format!("{verb} {} MWh", number(mwh, 0)))
    });
    let trade = match trades.collect::<Vec<_>>().join(" and ") {
        none if none.is_empty() => "trades no power".to_owned(),
        some => some + " of power",
    };
    let cost = summary.delivery_day_cost;
    format!(
        "On {} the plant can expect to {} {} {}, and at the forecast prices it {trade}.",
        summary.day,
        if cost < 0.0 { "earn" } else { "spend" },
        number(cost.abs(), 0),
        summary.subject.currency
    )
}

fn operation(page: &mut Page, summary: &PlanSummary, schedule: &Operation<'_>) {
    let switches = summary.commitment.iter().map(|(unit, on)| {
        let on: Vec<f64> = on.iter().copied().map(f64::from).collect();
        Series::on_off(unit, schedule.colour(unit), &on)
    });
    let label = format!("Cost of one more MWh of heat, {}/MWh", summary.subject.currency);
    let marginal = Series::line("", Colour::INK, &summary.marginal_heat_cost);
    let panels = [
        schedule.heat(),
        Panel::new("Committed to run", switches).low(),
        schedule.pipes(),
        schedule.levels(Carrier::Heat),
        schedule.levels(Carrier::Power),
        Panel::new(&label, [marginal]).low(),
    ];
    let guide = format!(
        "The commitments are fixed with the bids. The rest is the schedule if the forecast \
        holds, and follows the real demand on the day. {}",
        schedule.guide()
    );
    page.section("Commitments and heat", &guide);
    page.chart(&Chart::new(schedule.axis(), panels));
}

fn bids(page: &mut Page, plan: &SavedPlan<'_>, schedule: &Operation<'_>) {
    let (subject, curves, [low, high]) = (&plan.summary.subject, &plan.bids, plan.price_bands.wide);
    let cleared = |prices: &[f64]| -> Vec<f64> {
        curves.iter().zip(prices).map(|(curve, price)| curve.volume_at(*price)).collect()
    };
    let (least, most) = (cleared(low), cleared(high));
    let ends =
        [(&least, low), (&most, high)].map(|(mw, prices)| blocks::added(mw, &plan.blocks, prices));
    let band = (ends[0] != ends[1])
        .then(|| Series::band("within the 90% band of prices", Colour::GREY, &ends[0], &ends[1]));
    let position = Series::line("at the forecast price", Colour::INK, &plan.summary.position_mw);
    page.section("Bids", "Sales are positive and purchases negative. Every point is in bids.csv.");
    let label =
        if plan.blocks.is_empty() { "Power sold, MW" } else { "Power sold with the blocks, MW" };
    let volume = Panel::new(label, band.into_iter().chain([position]));
    page.chart(&Chart::new(schedule.axis(), [volume, schedule.price()]));

    // From each part of the day, the curve that answers the price most.
    let steps: Vec<usize> = (0..curves.len()).collect();
    let swing = |step: &usize| most[*step] - least[*step];
    let parts = steps.chunks(steps.len().div_ceil(CURVES_SHOWN).max(1));
    let shown: Vec<usize> = parts
        .filter_map(|part| part.iter().copied().max_by(|a, b| swing(a).total_cmp(&swing(b))))
        .collect();
    let from = shown.iter().map(|step| low[*step]).fold(f64::INFINITY, f64::min);
    let to = shown.iter().map(|step| high[*step]).fold(f64::NEG_INFINITY, f64::max);
    let corners = shown.iter().flat_map(|step| &curves[*step].points).map(|(price, _)| *price);
    let mut places: Vec<f64> = corners.filter(|price| (from..to).contains(price)).collect();
    places.extend([from, to]);
    places.sort_by(f64::total_cmp);
    places.dedup();
    let line = |(index, step): (usize, &usize)| {
        let name = clock(&plan.schedule.times[*step], subject, "%H:%M");
        let volumes: Vec<f64> = places.iter().map(|p| curves[*step].volume_at(*p)).collect();
        Series::line(&name, Colour::nth(index), &volumes)
    };
    let panel = Panel::new(
        "Bid curves through the day: power sold, MW",
        shown.iter().enumerate().map(line),
    );
    page.chart(&Chart::new(
        Axis::numbers(&format!("Power price, {}/MWh", subject.currency), &places),
        [panel],
    ));
}

fn costs(page: &mut Page, summary: &Located<'_, PlanSummary>, cvar_level: f64) {
    let worst = format!("Mean of the worst {} of outcomes", percent(Some(1.0 - cvar_level), 0));
    let mut lines = vec![
        ("Expected cost", at!(summary, expected_cost).cell(0)),
        (&worst, at!(summary, cvar).cell(0)),
    ];
    if let Some(worth) = summary.worth.as_ref().map(Located::root) {
        lines.extend([
            ("Expected cost of the deterministic plan", at!(worth, deterministic_cost).cell(0)),
            ("Expected cost if the future were known", at!(worth, wait_and_see_cost).cell(0)),
            ("Worth of planning on scenarios (VSS)", at!(worth, vss).cell(0)),
            ("Worth of knowing the future (EVPI)", at!(worth, evpi).cell(0)),
        ]);
    }
    let known = lines.into_iter().filter(|(_, cell)| !cell.is_missing());
    let rows: Vec<Vec<Cell>> = known.map(|(label, cell)| vec![label.into(), cell]).collect();
    page.section("Cost and risk", "These figures cover the delivery day and its look-ahead.");
    page.table(&["", &summary.subject.currency], &rows, 1);
    let row = |point: &Located<'_, RiskPoint>| {
        vec![
            at!(point, cvar_weight).cell(2),
            at!(point, expected_cost).cell(0),
            at!(point, cvar).cell(0),
        ]
    };
    let rows: Vec<Vec<Cell>> = at!(summary, risk).items().iter().map(row).collect();
    if !rows.is_empty() {
        page.table(&["Risk weight", "Expected cost", &worst], &rows, 1);
    }
}
