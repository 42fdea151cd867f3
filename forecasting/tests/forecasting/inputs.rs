//! What `auto` makes of further columns.

use heatplan_series::{HEAT_DEMAND, History, TEMPERATURE};

use crate::support::*;

#[test]
fn a_wind_forecast_improves_heat_and_price() {
    let (plain, wind) = town_and_wind(70, 1);
    let mut windy = plain.clone();
    windy.set_column("wind_forecast_m_s", wind);
    let [without, with] = [&plain, &windy].map(|history| errors(history, &plain, 60..68));
    assert!(with[0] < 0.6 * without[0] && with[1] < 0.6 * without[1], "{with:?} {without:?}");
}

#[test]
fn a_live_history_ends_in_rows_of_weather_forecast() {
    let (full, today) = (town(51), day(50));
    let start = first_step(&full, today);
    let mut live = full.clone();
    live.set_column("temperature_forecast_c", full.column(TEMPERATURE).unwrap().to_vec());
    for (name, known) in [(HEAT_DEMAND, start - 14), (TEMPERATURE, start - 14), (PRICE, start)] {
        edit(&mut live, name, |at, value| if at < known { value } else { f64::NAN });
    }
    let [backtest, forecast] = [&full, &live].map(|history| day_ahead(&auto(), history, today, 7));
    assert_eq!(paths(&backtest, 1), paths(&forecast, 1));
    assert!(has_note(&backtest, "flatters"));
    assert_eq!(forecast.notes(), [] as [String; 0]);

    edit(&mut live, "temperature_forecast_c", |at, t| if at < start - 14 { f64::NAN } else { t });
    let forecast = day_ahead(&auto(), &live, today, 7);
    assert_eq!(backtest.heat(), forecast.heat());
    assert!(has_note(&forecast, "flatters the fan's width"));

    edit(&mut live, "temperature_forecast_c", |_, _| f64::NAN);
    assert!(has_note(&day_ahead(&auto(), &live, today, 1), "does without `temperature_c`"));
}

#[test]
fn a_bought_forecast_is_used_with_its_own_errors() {
    let (mut history, today) = (town(60), day(55));
    for (name, twin) in
        [(HEAT_DEMAND, "heat_demand_forecast_mw"), (PRICE, "price_forecast_eur_mwh")]
    {
        history.set_column(twin, history.column(name).unwrap().to_vec());
        edit(&mut history, twin, |at, value| value + 0.3 + 0.1 * (at as f64).sin());
    }
    let (forecast, start) = (day_ahead(&auto(), &history, today, 1), first_step(&history, today));
    assert_eq!(
        forecast.price().unwrap(),
        &history.column("price_forecast_eur_mwh").unwrap()[start..][..24]
    );
    assert!(has_note(&forecast, "your forecast of `heat_demand_mw` is used"));
    for (name, index) in [(HEAT_DEMAND, 0), (PRICE, 1)] {
        let drawn =
            paths(&forecast, 50).into_iter().map(|path| [path.heat, path.price][index].clone());
        let miss = mean(
            drawn.map(|path| distance(&path.unwrap(), &history.column(name).unwrap()[start..])),
        );
        assert!(miss < 0.2, "{name}: the fan keeps the bias or is too wide, {miss}");
    }
}

#[test]
fn one_series_is_enough() {
    let full = town(50);
    for name in [HEAT_DEMAND, PRICE] {
        let mut history = History::new("synthetic", full.grid());
        history.set_column(name, full.column(name).unwrap().to_vec());
        let forecast = day_ahead(&auto(), &history, day(45), 1);
        assert_eq!(
            (forecast.heat().is_some(), forecast.price().is_some()),
            (name != PRICE, name == PRICE)
        );
    }
}
