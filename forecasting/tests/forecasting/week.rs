//! Forecasts that reach past the delivery day, in a live history and with their issue times.

use heatplan_forecasting::{Forecast, Known};
use heatplan_series::{HEAT_DEMAND, History, IssuedForecast, TEMPERATURE, local_time};

use crate::support::*;

const TWIN: &str = "temperature_forecast_c";

/// The history as it stands on the morning before day `index`, with a true forecast of `days`.
fn live(whole: &History, index: i64, days: usize) -> History {
    let (mut history, start) = (whole.clone(), first_step(whole, day(index)));
    history.set_column(TWIN, whole.column(TEMPERATURE).unwrap()[..start + 24 * days].to_vec());
    for (name, end) in [(HEAT_DEMAND, start - 14), (TEMPERATURE, start - 14), (PRICE, start)] {
        history.set_column(name, whole.column(name).unwrap()[..end].to_vec());
    }
    history
}

/// The true temperature of the next eight days plus `error`, issued at `hour` on day `index`.
fn issue(history: &History, index: i64, hour: i8, error: f64) -> IssuedForecast {
    let issued = local_time(day(index), 0, hour, &zone());
    let grid = history.grid();
    let steps = grid.times().zip(history.column(TEMPERATURE).unwrap());
    let ahead = steps.filter(|(time, _)| *time >= issued).take(8 * 24);
    let values = ahead.map(|(time, degrees)| (time, degrees + error)).collect();
    IssuedForecast { column: TWIN.into(), issued, values }
}

fn week(history: &History, index: i64) -> Forecast {
    day_ahead(&auto(), history, day(index), 7)
}

#[test]
fn a_live_weather_forecast_improves_the_days_after_the_delivery_day() {
    let whole = town(90);
    let miss = |days: usize| {
        mean([62, 69, 76].map(|index| {
            let outcome = &whole.column(HEAT_DEMAND).unwrap()[first_step(&whole, day(index))..];
            distance(&week(&live(&whole, index, days), index).heat().unwrap()[24..], &outcome[24..])
        }))
    };
    let (without, with) = (miss(1), miss(7));
    assert!(with < 0.7 * without, "{with} against {without}");
    let [short, long] = [1, 7].map(|days| week(&live(&whole, 62, days), 62));
    assert_eq!(short.heat().unwrap()[..24], long.heat().unwrap()[..24]);
}

#[test]
fn your_own_forecast_and_a_plants_column_reach_as_far_as_they_are_given() {
    let (whole, today) = (town(70), day(60));
    let (mut history, start) = (live(&whole, 60, 3), first_step(&whole, today));
    let prices = &whole.column(PRICE).unwrap()[..start + 72];
    history.set_column("price_forecast_eur_mwh", prices.to_vec());
    assert!(distance(&week(&history, 60).price().unwrap()[..72], &prices[start..]) < 1e-9);
    let known = Known::day_ahead(&history, &zone(), today);
    let outlook = known.outlook(TEMPERATURE, grid(&history, today, 3)).unwrap();
    assert_eq!(outlook, whole.column(TEMPERATURE).unwrap()[start..start + 72]);
}

#[test]
fn a_later_day_in_fahrenheit_is_left_out_with_a_warning() {
    let whole = town(70);
    let (mut history, from) = (live(&whole, 60, 7), first_step(&whole, day(63)));
    edit(&mut history, TWIN, |at, c| if at < from { c } else { 1.8 * c + 32.0 });
    let forecast = week(&history, 60);
    assert!(has_note(&forecast, "`temperature_forecast_c` is not believed"));
    assert_eq!(forecast.heat(), week(&live(&whole, 60, 3), 60).heat());
}

#[test]
fn a_backtest_sees_the_latest_issue_and_never_a_later_one() {
    let whole = town(70);
    let with = |more: Vec<IssuedForecast>| {
        let mut history = whole.clone();
        history.add_forecasts((0..60).map(|index| issue(&whole, index, 6, 0.0))).unwrap();
        history.add_forecasts(more).unwrap();
        history
    };
    let plain = week(&with(Vec::new()), 60);
    let later = with(vec![issue(&whole, 59, 11, -3.0), issue(&whole, 60, 6, 2.0)]);
    assert_eq!(paths(&week(&later, 60), 2), paths(&plain, 2));
    assert!(!has_note(&plain, "stands in"));

    let colder = week(&with(vec![issue(&whole, 59, 10, -3.0)]), 60);
    for day in 0..7 {
        let [plain, colder] =
            [&plain, &colder].map(|f| mean(f.heat().unwrap()[24 * day..][..24].to_vec()));
        assert!(colder > plain + 1.5, "day {day}: {colder} against {plain}");
    }

    // Inside the day, the hours to come have that morning's issue.
    let noon = Known::during(&later, &zone(), local_time(day(60), 0, 12, &zone()));
    let (seen, start) = (noon.column(TWIN).unwrap(), first_step(&whole, day(60)));
    let error = |hour: usize| seen[start + hour] - whole.column(TEMPERATURE).unwrap()[start + hour];
    assert!(error(11).abs() < 1e-9 && (error(12) - 2.0).abs() < 1e-9);
}
