//! No forecast sees its future, or depends on anything but what was known.

use heatplan_forecasting::{Forecaster, HeatModel, Known, PriceModel};
use heatplan_series::{HEAT_DEMAND, History, TEMPERATURE, local_time};

use crate::support::*;

const MODELS: [(HeatModel, PriceModel); 3] = [
    (HeatModel::Auto, PriceModel::Auto),
    (HeatModel::Auto, PriceModel::Ar),
    (HeatModel::Ar, PriceModel::Garch),
];

fn windy_town() -> History {
    let (mut history, wind) = town_and_wind(105, 1);
    history.set_column("wind_forecast_m_s", wind.clone());
    history.set_column("solar_w_m2", wind);
    history
}

/// Spoils each column from the step at which it stops being known.
fn other_future(history: &History, now: usize, prices_until: usize, ahead_until: usize) -> History {
    let mut other = history.clone();
    for (name, _) in history.columns() {
        let known = match name {
            PRICE => prices_until,
            TEMPERATURE | "wind_forecast_m_s" => ahead_until,
            _ => now,
        };
        edit(&mut other, name, |at, value| match at {
            _ if at < known => value,
            _ if at % 5 == 0 => f64::NAN,
            _ => 1.3 * value + 5.0,
        });
    }
    other
}

#[test]
fn changing_the_future_changes_nothing() {
    let (history, today) = (windy_town(), day(95));
    let (start, week) = (first_step(&history, today), grid(&history, today, 7));
    let noon = local_time(today, 0, 12, &zone());
    for during in [false, true] {
        let (other, grid) = match during {
            false => (other_future(&history, start - 14, start, start + 24), week),
            true => {
                (other_future(&history, start + 12, start + 24, start + 24), week.slice(12..168))
            }
        };
        for (heat, price) in MODELS {
            let [a, b] = [&history, &other].map(|history| {
                let known = match during {
                    false => Known::day_ahead(history, &zone(), today),
                    true => Known::during(history, &zone(), noon),
                };
                let forecast = Forecaster::new(heat, price).forecast(&known, grid).unwrap();
                let outlooks = [TEMPERATURE, "wind_m_s", "solar_w_m2"]
                    .map(|c| known.outlook(c, grid).unwrap());
                (paths(&forecast, 2), forecast.notes().to_vec(), outlooks)
            });
            assert_eq!(a, b, "{heat} and {price}, during: {during}");
        }
    }
}

#[test]
fn the_last_known_values_do_count() {
    let (history, today) = (town(50), day(45));
    let start = first_step(&history, today);
    let plain = day_ahead(&auto(), &history, today, 1);
    for (name, last) in [(HEAT_DEMAND, start - 15), (PRICE, start - 1), (TEMPERATURE, start + 23)] {
        let mut other = history.clone();
        edit(&mut other, name, |at, value| if at == last { value + 3.0 } else { value });
        assert_ne!(day_ahead(&auto(), &other, today, 1).path(&[]), plain.path(&[]), "{name}");
    }
}

#[test]
fn a_day_is_the_same_alone_in_a_backtest_and_on_one_thread() {
    let (history, used) = (town(80), auto());
    for index in [75, 62, 69] {
        day_ahead(&used, &history, day(index), 2);
    }
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let alone = one_thread.install(|| day_ahead(&auto(), &history, day(70), 3));
    assert_eq!(paths(&day_ahead(&used, &history, day(70), 3), 2), paths(&alone, 2));
}

#[test]
fn cleared_prices_are_returned_as_they_are() {
    let (history, today) = (town(100), day(95));
    let known = Known::during(&history, &zone(), local_time(today, 0, 0, &zone()));
    let cleared = &history.column(PRICE).unwrap()[first_step(&history, today)..][..24];
    for (heat, price) in MODELS {
        let forecast =
            Forecaster::new(heat, price).forecast(&known, grid(&history, today, 2)).unwrap();
        let drawn = paths(&forecast, 1).remove(0).price.unwrap();
        assert_eq!((&drawn[..24], &forecast.price().unwrap()[..24]), (cleared, cleared), "{price}");
        assert_ne!(drawn[24..], forecast.price().unwrap()[24..], "{price}");
    }
}

#[test]
fn the_days_measurements_improve_the_next_hours() {
    let (history, forecaster) = (town(90), auto());
    let misses: Vec<[f64; 2]> = (70..88)
        .map(|index| {
            let afternoon = grid(&history, day(index), 1).slice(12..15);
            let outcome =
                &history.column(HEAT_DEMAND).unwrap()[first_step(&history, day(index)) + 12..];
            let before = Known::day_ahead(&history, &zone(), day(index));
            [before, Known::during(&history, &zone(), afternoon.start())]
                .map(|known| distance(&forecaster.heat(&known, afternoon).unwrap(), outcome))
        })
        .collect();
    let [before, at_noon] = [0, 1].map(|index| mean(misses.iter().map(|miss| miss[index])));
    assert!(at_noon < 0.6 * before, "{at_noon} against {before}");
}

#[test]
fn an_outlook_uses_the_twin_then_persistence() {
    let (history, today) = (windy_town(), day(95));
    let (known, start) = (Known::day_ahead(&history, &zone(), today), first_step(&history, today));
    let outlook = |name: &str| known.outlook(name, grid(&history, today, 2));
    let wind = history.column("solar_w_m2").unwrap();
    assert_eq!(outlook("wind_m_s").unwrap(), wind[start..start + 24].repeat(2));
    let last_day = [&wind[start - 24..start - 14], &wind[start - 38..start - 24]].concat();
    assert_eq!(outlook("solar_w_m2").unwrap(), last_day.repeat(2));
    assert!(outlook("temprature_c").unwrap_err().to_string().contains(TEMPERATURE));
}
