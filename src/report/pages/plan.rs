//! The page of `plan`.

use heatplan_series::price_column;
use jiff::Timestamp;

use super::{assumptions, counted, fan_bands, numbers, operation::Operation, texts};
use crate::{
    market::Curve,
    report::{
        Results, Table,
        page::{Axis, Cell, Chart, Colour, Field, Page, Panel, Series},
        text::{number, percent},
    },
};

/// More curves than this cannot be told apart in one chart.
const CURVES_SHOWN: usize = 6;

pub fn page(results: &Results) -> Page<'_> {
    let summary = Field::of(results);
    let currency = summary.at("currency").text();
    let title = format!("{} · Plan for {}", summary.at("plant").text(), summary.at("day").text());
    let mut page = Page::new(results, &title, &answer(&summary));
    page.figure("Expected cost of the day", summary.at("delivery_day_cost").cell(0), &currency);
    page.figure("Cost if the forecast holds", summary.at("schedule_cost").cell(0), &currency);
    page.figure("Risk of unmet demand", summary.at("unserved_probability").percent(0), "");
    page.figure("Solver's gap", summary.at("gap").percent(2), "of turnover");

    if let Some(table) = results.tables().get("schedule") {
        let schedule = Operation::new(&summary, table);
        let bands = results.tables().get("bands");
        operation(&mut page, &summary, &schedule);
        bids(&mut page, &summary, &schedule, results.tables().get("bids"), bands);
        let fan = |label: &str, series: &str, column: &str| {
            let forecast = Series::line("forecast", Colour::INK, schedule.column(column));
            Panel::new(label, fan_bands(bands, series).into_iter().chain([forecast]))
        };
        page.section("Forecasts", "The bands hold 50% and 90% of the scenarios.");
        let heat = fan("Heat demand, MW", "heat", heatplan_series::HEAT_DEMAND);
        let price = fan(&format!("Power price, {currency}/MWh"), "price", &price_column(&currency));
        page.charts_abreast(&[heat, price].map(|panel| Chart::new(schedule.axis(), [panel])));
    }
    costs(&mut page, &summary, &currency);

    let options = summary.at("provenance").at("options");
    assumptions::policies(&mut page, [summary.at("policy").text().as_str()]);
    let size = counted(summary.at("scenarios").number(), "scenario");
    let reach = counted(summary.at("look_ahead_h").number(), "hour");
    page.assumption("This plan", &format!("It has {size}, and looks {reach} past its day."));
    if !summary.at("provenance").at("inputs").at("fan").exists() {
        assumptions::forecasts(&mut page, &options);
    }
    assumptions::solving(&mut page, &options);
    page
}

fn answer(summary: &Field<'_>) -> String {
    let hours = summary.at("step_minutes").number() / 60.0;
    let positions = summary.at("position_mw").numbers();
    let trades = [("sells", 1.0), ("buys", -1.0)].into_iter().filter_map(|(verb, sign)| {
        let mwh: f64 = positions.iter().map(|mw| hours * (sign * mw).max(0.0)).sum();
        (mwh >= 0.5).then(|| format!("{verb} {} MWh", number(mwh, 0)))
    });
    let trade = match trades.collect::<Vec<_>>().join(" and ") {
        none if none.is_empty() => "trades no power".to_owned(),
        some => some + " of power",
    };
    let cost = summary.at("delivery_day_cost").number();
    format!(
        "On {} the plant can expect to {} {} {}, and at the forecast prices it {trade}.",
        summary.at("day").text(),
        if cost < 0.0 { "earn" } else { "spend" },
        number(cost.abs(), 0),
        summary.at("currency").text()
    )
}

fn operation(page: &mut Page<'_>, summary: &Field<'_>, schedule: &Operation<'_>) {
    let committed = summary.at("commitment").members();
    let switches =
        committed.map(|(unit, on)| Series::on_off(unit, schedule.colour(unit), &on.numbers()));
    let label = format!("Cost of one more MWh of heat, {}/MWh", summary.at("currency").text());
    let marginal = Series::line("", Colour::INK, &summary.at("marginal_heat_cost").numbers());
    let panels = [
        schedule.heat(),
        Panel::new("Committed to run", switches).low(),
        schedule.levels(),
        Panel::new(&label, [marginal]).low(),
    ];
    let guide = "The commitments are fixed with the bids. The rest is the schedule if the forecast \
        holds, and follows the real demand on the day. Heat below zero goes into a store.";
    page.section("Commitments and heat", guide);
    page.chart(&Chart::new(schedule.axis(), panels));
}

fn bids(
    page: &mut Page<'_>,
    summary: &Field<'_>,
    schedule: &Operation<'_>,
    bids: Option<&Table>,
    bands: Option<&Table>,
) {
    let currency = summary.at("currency").text();
    let sign = summary.at("provenance").at("options").at("bid_sign").text();
    let sign = if sign == "purchases-positive" { -1.0 } else { 1.0 };
    let (prices, volumes) = (numbers(bids, &price_column(&currency)), numbers(bids, "volume_mw"));
    let curve = |time: &String| {
        let rows = texts(bids, "time").iter().zip(prices.iter().zip(volumes));
        Curve::through(rows.filter(|row| row.0 == time).map(|(_, (p, mw))| (*p, sign * mw)))
    };
    let curves: Vec<Curve> = schedule.times().iter().map(curve).collect();
    let [low, high] = ["price_q05", "price_q95"].map(|column| numbers(bands, column));
    if curves.iter().any(|curve| curve.points().next().is_none()) || low.len() != curves.len() {
        return;
    }
    let at = |prices: &[f64]| -> Vec<f64> {
        curves.iter().zip(prices).map(|(curve, price)| curve.volume_at(*price)).collect()
    };
    let (least, most) = (at(low), at(high));
    let band = (least != most)
        .then(|| Series::band("within the 90% band of prices", Colour::GREY, &least, &most));
    let position =
        Series::line("at the forecast price", Colour::INK, &summary.at("position_mw").numbers());
    page.section("Bids", "Sales are positive and purchases negative. Every point is in bids.csv.");
    let volume = Panel::new("Power sold, MW", band.into_iter().chain([position]));
    page.chart(&Chart::new(schedule.axis(), [volume, schedule.price()]));

    // From each part of the day, the curve that answers the price most.
    let steps: Vec<usize> = (0..curves.len().min(most.len())).collect();
    let swing = |step: &usize| most[*step] - least[*step];
    let parts = steps.chunks(steps.len().div_ceil(CURVES_SHOWN).max(1));
    let shown: Vec<usize> = parts
        .filter_map(|part| part.iter().copied().max_by(|a, b| swing(a).total_cmp(&swing(b))))
        .collect();
    let from = shown.iter().map(|step| low[*step]).fold(f64::INFINITY, f64::min);
    let to = shown.iter().map(|step| high[*step]).fold(f64::NEG_INFINITY, f64::max);
    let corners = shown.iter().flat_map(|step| curves[*step].points()).map(|(price, _)| price);
    let mut places: Vec<f64> = corners.filter(|price| (from..to).contains(price)).collect();
    places.extend([from, to]);
    places.sort_by(f64::total_cmp);
    places.dedup();
    let zone = summary.at("timezone").text();
    let line = |(index, step): (usize, &usize)| {
        let time = schedule.times()[*step].parse::<Timestamp>().and_then(|time| time.in_tz(&zone));
        let name = time.map(|time| format!("{:02}:{:02}", time.hour(), time.minute()));
        let volumes: Vec<f64> = places.iter().map(|p| curves[*step].volume_at(*p)).collect();
        Series::line(&name.unwrap_or_default(), Colour::nth(index), &volumes)
    };
    let panel = Panel::new(
        "Bid curves through the day: power sold, MW",
        shown.iter().enumerate().map(line),
    );
    page.chart(&Chart::new(
        Axis::numbers(&format!("Power price, {currency}/MWh"), &places),
        [panel],
    ));
}

fn costs(page: &mut Page<'_>, summary: &Field<'_>, currency: &str) {
    let level = summary.at("provenance").at("options").at("cvar_level").number();
    let worst = format!("Mean of the worst {} of outcomes", percent(Some(1.0 - level), 0));
    let lines = [
        ("Expected cost", "expected_cost"),
        (&worst, "cvar"),
        ("Expected cost of the deterministic plan", "deterministic_cost"),
        ("Expected cost if the future were known", "wait_and_see_cost"),
        ("Worth of planning on scenarios (VSS)", "vss"),
        ("Worth of knowing the future (EVPI)", "evpi"),
    ];
    let known = lines.into_iter().filter(|(_, key)| summary.at(key).exists());
    let rows: Vec<Vec<Cell>> =
        known.map(|(label, key)| vec![label.into(), summary.at(key).cell(0)]).collect();
    page.section("Cost and risk", "These figures cover the delivery day and its look-ahead.");
    page.table(&["", currency], &rows, 1);
    let row = |point: &Field<'_>| {
        vec![
            point.at("cvar_weight").cell(2),
            point.at("expected_cost").cell(0),
            point.at("cvar").cell(0),
        ]
    };
    let rows: Vec<Vec<Cell>> = summary.at("risk").items().iter().map(row).collect();
    if !rows.is_empty() {
        page.table(&["Risk weight", "Expected cost", &worst], &rows, 1);
    }
}
