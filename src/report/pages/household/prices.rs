//! The prices and their model: the paper's figure 2 and table A2.

use heatplan_forecasting::garch::Cubic;
use heatplan_series::price_column;

use super::numbers;
use crate::report::{
    Results, Table,
    page::{Axis, Cell, Chart, Colour, Field, Page, Panel, Series},
    text::number,
};

/// The points that a duration curve is drawn through.
const CURVE_POINTS: usize = 200;

pub fn section(page: &mut Page<'_>, results: &Results) {
    let (summary, table) = (Field::of(results), results.tables().get("prices"));
    let (prices, currency) = (summary.at("prices"), summary.at("currency").text());
    let guide = match prices.at("cubic").exists() {
        true => format!(
            "As in the paper's figure 2. The residual load is the load less wind and solar output; \
             a cubic in it explains {}% of the variance of the price.",
            number(100.0 * prices.at("cubic").at("r_squared").number(), 0)
        ),
        false => String::new(),
    };
    page.section("The prices", &guide);
    let (price, label) = (price_column(&currency), format!("Price, {currency}/MWh"));
    page.chart(&scatter(
        &prices,
        numbers(table, "residual_load_gw"),
        numbers(table, &price),
        &label,
    ));
    let shares: Vec<f64> =
        (0..=CURVE_POINTS).map(|point| 100.0 * point as f64 / CURVE_POINTS as f64).collect();
    let year = summary.at("year").text();
    let curves = |past: &str, name: &str, future: &str| {
        [
            Series::line(&year, Colour::INK, &duration_curve(table, past)),
            Series::line(name, Colour::nth(0), &duration_curve(table, future)).dashed(),
        ]
    };
    let loads = curves("residual_load_gw", "scaled", "future_residual_load_gw");
    let panels = [
        Panel::new("Residual load, GW", loads),
        Panel::new(&label, curves(&price, "first drawn year", &format!("drawn_{price}"))),
    ];
    page.chart(&Chart::new(Axis::numbers("Share of the year above the value, %", &shares), panels));

    let years = [(year.as_str(), prices.at("real")), ("Drawn years", prices.at("simulated"))];
    let row = |(name, prices): &(&str, Field<'_>)| {
        let figures = [("mean", 2), ("standard_deviation", 2), ("negative_hours", 0)];
        let figures = figures.map(|(key, decimals)| prices.at(key).cell(decimals));
        std::iter::once(Cell::from(*name)).chain(figures).collect()
    };
    let rows: Vec<_> = years.iter().filter(|(_, prices)| prices.exists()).map(row).collect();
    page.table(&[&label, "Mean", "Standard deviation", "Hours below zero"], &rows, 1);
    if prices.at("simulated").exists() {
        noise(page, &prices.at("simulated"));
    }
}

fn scatter(summary: &Field<'_>, loads: &[f64], prices: &[f64], label: &str) -> Chart {
    let mut points: Vec<(f64, f64)> = loads.iter().copied().zip(prices.iter().copied()).collect();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (loads, prices): (Vec<f64>, Vec<f64>) =
        points.into_iter().map(|(load, price)| ((load * 100.0).round() / 100.0, price)).unzip();
    let curve = |model: &str| -> Vec<f64> {
        let coefficients = summary.at(model).at("coefficients");
        let cubic = Cubic::new([0, 1, 2, 3].map(|power| coefficients.item(power).number()));
        loads.iter().map(|load| cubic.at(*load)).collect()
    };
    let (fitted, used) = (curve("cubic"), curve("simulated"));
    let papers = if used == fitted { Vec::new() } else { used };
    let series = [
        Series::dots("real prices", Colour::GREY, &prices),
        Series::line("fitted cubic", Colour::nth(5), &fitted),
        Series::line("the paper's cubic", Colour::nth(0), &papers).dashed(),
    ];
    Chart::new(Axis::numbers("Residual load, GW", &loads), [Panel::new(label, series)])
}

/// A column's values from the highest to the lowest, at even shares of the year.
fn duration_curve(table: Option<&Table>, column: &str) -> Vec<f64> {
    let mut values = numbers(table, column).to_vec();
    values.sort_by(|a, b| b.total_cmp(a));
    let last = values.len().saturating_sub(1);
    (0..=CURVE_POINTS)
        .filter_map(|point| values.get(point * last / CURVE_POINTS).copied())
        .collect()
}

fn noise(page: &mut Page<'_>, simulated: &Field<'_>) {
    let test = |key: &str, hypothesis: &str| {
        let test = simulated.at(key);
        let verdict =
            if test.at("rejected").text() == "true" { "rejects" } else { "does not reject" };
        let [value, critical] =
            ["statistic", "critical_value"].map(|k| number(test.at(k).number(), 2));
        format!("{verdict} {hypothesis} ({value} against {critical})")
    };
    let (noise, errors) = (simulated.at("noise"), simulated.at("fit").at("standard_errors"));
    let source = if simulated.at("fit").exists() { "chosen by AIC" } else { "of the paper" };
    page.text(&format!(
        "Of what the cubic and the seasons leave, the Dickey-Fuller test {} at the 1% level, and \
         the ARCH test {}. It is drawn from the ARMA({},{})-GARCH(1,1) model {source}.",
        test("unit_root_test", "a unit root"),
        test("arch_test", "a constant variance"),
        noise.at("ar").items().len(),
        noise.at("ma").items().len(),
    ));
    let mut rows: Vec<Vec<Cell>> = Vec::new();
    for (key, symbol) in [("ar", "φ"), ("ma", "θ")] {
        rows.extend(noise.at(key).items().iter().enumerate().map(|(lag, estimate)| {
            let name = format!("{symbol}{}", lag + 1);
            vec![name.into(), estimate.cell(4), errors.at(key).item(lag).cell(4)]
        }));
    }
    for (key, symbol) in [("omega", "α0"), ("alpha", "α1"), ("beta", "β"), ("nu", "ν")] {
        rows.push(vec![symbol.into(), noise.at(key).cell(4), errors.at(key).cell(4)]);
    }
    page.table(&["Parameter", "Estimate", "Standard error"], &rows, 1);
}
