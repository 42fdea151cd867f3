//! The fits of the price model, as in tables A1 to A4, and their tables.

use heatplan_common::Table;
use heatplan_forecasting::garch::{Cubic, Errors, Fit, GarchError, Orders, Parameters, fit};

use super::summary::{ComparedFit, Criterion, CubicFit, PriceSimulation, PriceSummary};

pub fn cubic(residual_load: &[f64], prices: &[f64]) -> Result<CubicFit, GarchError> {
    let (cubic, r_squared) = Cubic::fit(residual_load, prices)?;
    let (standard_errors, count) =
        (cubic.standard_errors(residual_load, prices), prices.len() as f64);
    Ok(CubicFit {
        coefficients: cubic.coefficients(),
        r_squared,
        adjusted_r_squared: standard_errors
            .map(|_| 1.0 - (1.0 - r_squared) * (count - 1.0) / (count - 4.0)),
        standard_errors,
    })
}

/// The paper's three candidates, as far as they converge. At least one must.
pub fn noise(series: &[f64]) -> Result<Vec<ComparedFit>, GarchError> {
    let (mut fits, mut failure) = (Vec::new(), None);
    for orders in Orders::candidates(Errors::StudentT) {
        match fit(series, orders) {
            Ok(fit) => {
                let (bic, hours) = (fit.bic(series.len()), series.len() as f64);
                let (aic_per_hour, bic_per_hour) = (fit.aic / hours, bic / hours);
                fits.push(ComparedFit { fit, bic, aic_per_hour, bic_per_hour });
            }
            Err(error) => failure = failure.or(Some(error)),
        }
    }
    failure.filter(|_| fits.is_empty()).map_or(Ok(fits), Err)
}

pub fn best(fits: &[ComparedFit], criterion: Criterion) -> Option<Fit> {
    let score = |own: &ComparedFit| if criterion == Criterion::Aic { own.fit.aic } else { own.bic };
    fits.iter().min_by(|a, b| score(a).total_cmp(&score(b))).map(|own| own.fit.clone())
}

/// A warning for each candidate that is missing from `fits`.
pub fn failures(fits: &[ComparedFit]) -> impl Iterator<Item = String> {
    let has_failed = |orders: &Orders| fits.iter().all(|own| own.fit.orders != *orders);
    let failed = Orders::candidates(Errors::StudentT).into_iter().filter(has_failed);
    failed.map(|orders| format!("the fit of {orders} did not converge, and is not compared"))
}

fn name(fit: &Fit) -> String {
    format!("ARMA({},{})", fit.orders.ar, fit.orders.ma)
}

/// A row for each candidate.
pub fn criteria_table(simulated: &PriceSimulation) -> Table {
    let (fits, mut table) = (&simulated.fits, Table::default());
    table.push_texts("model", fits.iter().map(|own| name(&own.fit)));
    table.push_numbers("log_likelihood", fits.iter().map(|own| own.fit.log_likelihood));
    table.push_numbers("aic", fits.iter().map(|own| own.fit.aic));
    table.push_numbers("bic", fits.iter().map(|own| own.bic));
    table.push_numbers("aic_per_hour", fits.iter().map(|own| own.aic_per_hour));
    table.push_numbers("bic_per_hour", fits.iter().map(|own| own.bic_per_hour));
    let is_chosen = |own: &ComparedFit| simulated.fit.as_ref() == Some(&own.fit);
    table.push_numbers("chosen", fits.iter().map(|own| f64::from(is_chosen(own))));
    table
}

/// A row for each parameter of the cubic and of each candidate.
pub fn estimates_table(prices: &PriceSummary) -> Table {
    let mut rows: Vec<(String, String, f64, f64)> = Vec::new();
    if let Some(cubic) = prices.cubic {
        let errors = cubic.standard_errors.unwrap_or([f64::NAN; 4]);
        rows.extend(
            (0..4).map(|k| ("cubic".into(), format!("a{k}"), cubic.coefficients[k], errors[k])),
        );
    }
    for ComparedFit { fit, .. } in prices.simulated.iter().flat_map(|simulated| &simulated.fits) {
        let mut errors = fit.standard_errors.iter().flat_map(named).map(|(_, error)| error);
        for (parameter, estimate) in named(&fit.parameters) {
            rows.push((name(fit), parameter, estimate, errors.next().unwrap_or(f64::NAN)));
        }
    }
    let mut table = Table::default();
    table.push_texts("model", rows.iter().map(|row| &row.0));
    table.push_texts("parameter", rows.iter().map(|row| &row.1));
    table.push_numbers("estimate", rows.iter().map(|row| row.2));
    table.push_numbers("standard_error", rows.iter().map(|row| row.3));
    let t_values = rows.iter().map(|row| if row.3 > 0.0 { row.2 / row.3 } else { f64::NAN });
    table.push_numbers("t_value", t_values);
    table
}

fn named(model: &Parameters) -> Vec<(String, f64)> {
    let mut all = vec![("mean".to_owned(), model.mean)];
    for (kind, weights) in [("ar", &model.ar), ("ma", &model.ma)] {
        all.extend(
            weights.iter().enumerate().map(|(i, weight)| (format!("{kind}{}", i + 1), *weight)),
        );
    }
    let variance = [("omega", model.omega), ("alpha", model.alpha), ("beta", model.beta)];
    let rest = variance.into_iter().chain(model.nu.map(|nu| ("nu", nu)));
    all.extend(rest.map(|(name, value)| (name.to_owned(), value)));
    all
}
