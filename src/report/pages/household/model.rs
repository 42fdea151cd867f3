//! The estimates of the price model: the paper's tables A1 to A4.

use heatplan_common::text::number;
use heatplan_forecasting::garch::{Fit, HypothesisTest, Parameters};
use heatplan_household::summary::{ComparedFit, CubicFit, PriceSimulation, PriceSummary};

use crate::report::page::{Cell, Located, Page, at};

const ESTIMATES: [&str; 3] = ["Estimate", "Standard error", "t value"];

pub fn section(page: &mut Page, prices: &Located<'_, PriceSummary>) {
    let Some(fitted) = at!(prices, cubic).some() else { return };
    let guide = "As in the paper's table A1, the price is a0 + a1 x + a2 x² + a3 x³ at a residual \
        load of x GW. The standard errors take the hours to be independent, and so are too small.";
    page.section("The price model", guide);
    cubic(page, &fitted);
    if let Some(simulated) = at!(prices, simulated).some() {
        noise(page, &simulated);
    }
}

fn estimate(
    name: &str,
    value: &Located<'_, f64>,
    error: Option<&Located<'_, f64>>,
    decimals: usize,
) -> Vec<Cell> {
    let t_value = error.map(|error| value.get() / error.get()).filter(|t| t.is_finite());
    vec![
        name.into(),
        value.cell(decimals),
        error.map_or_else(Cell::none, |error| error.cell(decimals)),
        t_value.map_or_else(Cell::none, |t| number(t, 1).into()),
    ]
}

fn cubic(page: &mut Page, cubic: &Located<'_, CubicFit>) {
    let (values, errors) = (at!(cubic, coefficients), at!(cubic, standard_errors).some());
    let row = |(power, decimals): (usize, usize)| {
        let key = power.to_string();
        let error = errors.as_ref().map(|errors| errors.member(&key, &errors.get()[power]));
        estimate(
            &format!("a{power}"),
            &values.member(&key, &values[power]),
            error.as_ref(),
            decimals,
        )
    };
    let rows: Vec<_> = [2, 3, 5, 7].into_iter().enumerate().map(row).collect();
    page.table(&[&["Coefficient"][..], &ESTIMATES].concat(), &rows, 1);
}

fn noise(page: &mut Page, simulated: &Located<'_, PriceSimulation>) {
    let test = |test: HypothesisTest, hypothesis: &str| {
        let verdict = if test.rejected { "rejects" } else { "does not reject" };
        let [value, critical] = [test.statistic, test.critical_value].map(|own| number(own, 2));
        format!("{verdict} {hypothesis} ({value} against {critical})")
    };
    let (noise, chosen) = (at!(simulated, noise), at!(simulated, fit).some());
    let source = match chosen {
        Some(_) => format!("chosen by {}", simulated.criterion),
        None => "of the paper".to_owned(),
    };
    page.text(&format!(
        "Of what the cubic and the seasons leave, the Dickey-Fuller test {} at the 1% level, and \
         the ARCH test {}. It is drawn from the {}-GARCH(1,1) model {source}.",
        test(simulated.unit_root_test, "a unit root"),
        test(simulated.arch_test, "a constant variance"),
        name(&noise),
    ));
    let compared = at!(simulated, fits).items();
    if compared.is_empty() {
        let errors = chosen.and_then(|fit| at!(fit, standard_errors).some());
        return estimates(page, &noise, errors);
    }
    page.text("The candidates follow, as in tables A2 to A4. Lower is better for AIC and BIC.");
    let headers = ["Model", "Log-likelihood", "AIC", "BIC", "AIC per hour", "BIC per hour"];
    let rows = compared.iter().map(|own| criteria(own, simulated.fit.as_ref()));
    page.table(&headers, &rows.collect::<Vec<_>>(), 1);
    for own in &compared {
        estimates(page, &at!(own, fit.parameters), at!(own, fit.standard_errors).some());
    }
}

fn name(model: &Parameters) -> String {
    format!("ARMA({},{})", model.ar.len(), model.ma.len())
}

fn criteria(own: &Located<'_, ComparedFit>, chosen: Option<&Fit>) -> Vec<Cell> {
    let is_chosen = chosen.is_some_and(|fit| fit.orders == own.fit.orders);
    vec![
        (name(&own.fit.parameters) + if is_chosen { ", chosen" } else { "" }).into(),
        at!(own, fit.log_likelihood).cell(1),
        at!(own, fit.aic).cell(1),
        at!(own, bic).cell(1),
        at!(own, aic_per_hour).cell(5),
        at!(own, bic_per_hour).cell(5),
    ]
}

fn estimates(
    page: &mut Page,
    model: &Located<'_, Parameters>,
    errors: Option<Located<'_, Parameters>>,
) {
    let errors = errors.as_ref().map(parameters).unwrap_or_default();
    let rows = parameters(model).into_iter().enumerate().map(|(index, (symbol, value))| {
        estimate(&symbol, &value, errors.get(index).map(|error| &error.1), 4)
    });
    page.table(&[&[name(model).as_str()][..], &ESTIMATES].concat(), &rows.collect::<Vec<_>>(), 1);
}

/// Each parameter with its symbol in the paper.
fn parameters<'a>(model: &Located<'a, Parameters>) -> Vec<(String, Located<'a, f64>)> {
    let mut all = Vec::new();
    for (symbol, lags) in [("φ", at!(model, ar)), ("θ", at!(model, ma))] {
        let lags = lags.items().into_iter().zip(1..);
        all.extend(lags.map(|(value, lag): (_, usize)| (format!("{symbol}{lag}"), value)));
    }
    let variance = [("α0", at!(model, omega)), ("α1", at!(model, alpha)), ("β", at!(model, beta))];
    let rest = variance.into_iter().chain(at!(model, nu).some().map(|nu| ("ν", nu)));
    all.extend(rest.map(|(symbol, value)| (symbol.to_owned(), value)));
    all
}
