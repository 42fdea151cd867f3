//! Equations 38 and 41 against values from a separate implementation.

use heatplan_forecasting::{Forecaster, HeatModel, Known, PriceModel, ar::Autoregression};
use heatplan_series::HEAT_DEMAND;

use crate::support::*;

#[test]
fn the_coefficients_match_the_reference() {
    let Some(history) = real("data/history/copenhagen.csv") else { return };
    let [heat, price] = [HEAT_DEMAND, PRICE].map(|name| &history.column(name).unwrap()[..8760]);
    let fits = [
        (Autoregression::of_heat(heat, 1), [1.33289, -0.38681, 0.38274, -0.32942], 9.290),
        (
            Autoregression::of_price(price, Some(heat), 1),
            [1.24180, -0.35477, 0.08873, 0.002885],
            4.172,
        ),
    ];
    for (fit, coefficients, sigma) in fits {
        let fit = fit.unwrap();
        assert!(
            fit.coefficients.iter().zip(coefficients).all(|(a, b)| (a - b).abs() < 1e-5),
            "{fit:?}"
        );
        assert!((fit.sigma - sigma).abs() < 1e-3, "{fit:?}");
    }
}

#[test]
fn lags_are_hours_at_any_step() {
    let history = town(30);
    let hours = history.column(HEAT_DEMAND).unwrap();
    let quarters: Vec<f64> = hours.iter().flat_map(|&mw| [mw; 4]).collect();
    let [hourly, held] =
        [(hours, 1), (&quarters, 4)].map(|(v, n)| Autoregression::of_heat(v, n).unwrap());
    assert!(distance(&hourly.coefficients, &held.coefficients) < 1e-8);
}

#[test]
fn gaps_and_short_histories_are_refused_with_the_dates_needed() {
    let mut history = town(100);
    edit(&mut history, HEAT_DEMAND, |at, mw| if at == 1000 { f64::NAN } else { mw });
    let refusal = |index: i64| {
        let known = Known::day_ahead(&history, &zone(), day(index));
        let forecaster = Forecaster::new(HeatModel::Ar, PriceModel::Ar);
        forecaster.forecast(&known, grid(&history, day(index), 1)).unwrap_err().to_string()
    };
    assert!(
        refusal(30).contains("from 2024-12-02T09:00:00Z to 2025-03-02T09:00:00Z"),
        "{}",
        refusal(30)
    );
    assert!(refusal(95).contains("the first at 2025-03-14T15:00:00Z"), "{}", refusal(95));
}
