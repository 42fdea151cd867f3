//! The prices, as in the paper's figure 2.

use heatplan_common::text::number;
use heatplan_forecasting::garch::Cubic;
use heatplan_household::summary::PriceSummary;

use crate::{
    report::page::{Axis, Chart, Colour, Located, Page, Panel, Series, at},
    results::saved::SavedHousehold,
};

/// The points that a duration curve is drawn through.
const CURVE_POINTS: usize = 200;

pub fn section(page: &mut Page, saved: &SavedHousehold<'_>) {
    let (prices, steps) = (at!(Located::root(&saved.summary), prices), &saved.prices);
    let guide = prices.cubic.map(|cubic| {
        format!(
            "As in the paper's figure 2. The residual load is the load less wind and solar output; \
             a cubic in it explains {}% of the variance of the price.",
            number(100.0 * cubic.r_squared, 0)
        )
    });
    page.section("The prices", &guide.unwrap_or_default());
    let label = format!("Price, {}/MWh", saved.summary.currency);
    if let Some(loads) = steps.residual_load_gw {
        page.chart(&scatter(&prices, loads, steps.real, &label));
    }
    let shares: Vec<f64> =
        (0..=CURVE_POINTS).map(|point| 100.0 * point as f64 / CURVE_POINTS as f64).collect();
    let year = saved.summary.year.to_string();
    let curves = |past: Option<&[f64]>, name: &str, future: Option<&[f64]>| {
        let past = past.map(|past| Series::line(&year, Colour::INK, &duration_curve(past)));
        let future = future.map(|own| Series::line(name, Colour::nth(0), &duration_curve(own)));
        past.into_iter().chain(future.map(Series::dashed))
    };
    let loads = curves(steps.residual_load_gw, "scaled", steps.future_residual_load_gw);
    let panels = [
        Panel::new("Residual load, GW", loads),
        Panel::new(&label, curves(Some(steps.real), "first drawn year", steps.first_drawn)),
    ];
    page.chart(&Chart::new(Axis::numbers("Share of the year above the value, %", &shares), panels));

    // JSON flattens the drawn years' statistics into `simulated`.
    let drawn = prices.simulated.as_ref().map(|own| prices.member("simulated", &own.prices));
    let years = [(year.as_str(), Some(at!(prices, real))), ("Drawn years", drawn)];
    let rows = years.into_iter().filter_map(|(name, own)| {
        let own = own?;
        Some(vec![
            name.into(),
            at!(own, mean).cell(2),
            at!(own, standard_deviation).cell(2),
            at!(own, negative_hours).cell(0),
        ])
    });
    let headers = [&label, "Mean", "Standard deviation", "Hours below zero"];
    page.table(&headers, &rows.collect::<Vec<_>>(), 1);
}

fn scatter(summary: &PriceSummary, loads: &[f64], prices: &[f64], label: &str) -> Chart {
    let mut points: Vec<(f64, f64)> = loads.iter().copied().zip(prices.iter().copied()).collect();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (loads, prices): (Vec<f64>, Vec<f64>) =
        points.into_iter().map(|(load, price)| ((load * 100.0).round() / 100.0, price)).unzip();
    let curve = |name: &str, colour: Colour, coefficients: [f64; 4]| {
        let cubic = Cubic::new(coefficients);
        Series::line(name, colour, &loads.iter().map(|load| cubic.at(*load)).collect::<Vec<_>>())
    };
    let fitted = summary.cubic.map(|cubic| cubic.coefficients);
    let used = summary.simulated.as_ref().map(|simulated| simulated.coefficients);
    let mut series = vec![Series::dots("real prices", Colour::GREY, &prices)];
    series.extend(fitted.map(|own| curve("fitted cubic", Colour::nth(5), own)));
    let papers = used.filter(|_| used != fitted);
    series.extend(papers.map(|own| curve("the paper's cubic", Colour::nth(0), own).dashed()));
    Chart::new(Axis::numbers("Residual load, GW", &loads), [Panel::new(label, series)])
}

/// A column's values from the highest to the lowest, at even shares of the year.
fn duration_curve(column: &[f64]) -> Vec<f64> {
    let mut values = column.to_vec();
    values.sort_by(|a, b| b.total_cmp(a));
    let last = values.len().saturating_sub(1);
    (0..=CURVE_POINTS)
        .filter_map(|point| values.get(point * last / CURVE_POINTS).copied())
        .collect()
}
