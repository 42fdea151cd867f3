//! The distribution of paths.

use heatplan_forecasting::{Forecaster, HeatModel, Path, PriceModel};
use heatplan_series::{HEAT_DEMAND, statistics::quantile};

use crate::support::*;

fn correlation(paths: &[Path], a: impl Fn(&Path) -> f64, b: impl Fn(&Path) -> f64) -> f64 {
    let [a, b]: [Vec<f64>; 2] = [paths.iter().map(a).collect(), paths.iter().map(b).collect()];
    crate::support::correlation(&a, &b)
}

#[test]
fn paths_keep_the_dependence_of_past_errors() {
    let paths = paths(&day_ahead(&auto(), &town(130), day(125), 3), 500);
    let heat = |step: usize| move |path: &Path| path.heat.as_ref().unwrap()[step];
    let price = |step: usize| move |path: &Path| path.price.as_ref().unwrap()[step];
    assert!(correlation(&paths, price(12), price(13)) > 0.8);
    assert!(correlation(&paths, price(23), price(24)) > 0.7);
    assert!(correlation(&paths, price(2), price(70)).abs() < 0.4);
    assert!(correlation(&paths, heat(18), price(18)) < -0.6);
}

#[test]
fn the_band_covers_about_nine_in_ten_and_widens_after_wild_days() {
    let (history, forecaster) = (town(130), auto());
    let band = |paths: &[Path], step: usize| {
        let mut draws: Vec<f64> = paths.iter().map(|p| p.price.as_ref().unwrap()[step]).collect();
        draws.sort_by(f64::total_cmp);
        quantile(&draws, 0.05).unwrap()..quantile(&draws, 0.95).unwrap()
    };
    let covered = (60..128).flat_map(|index| {
        let paths = paths(&day_ahead(&forecaster, &history, day(index), 1), 200);
        let outcome = &history.column(PRICE).unwrap()[first_step(&history, day(index))..];
        (0..24).map(move |step| f64::from(u8::from(band(&paths, step).contains(&outcome[step]))))
    });
    let coverage = mean(covered);
    assert!((0.85..0.96).contains(&coverage), "{coverage}");

    let mut wild = history.clone();
    edit(&mut wild, PRICE, |at, price| if at > 24 * 115 { 4.0 * price - 220.0 } else { price });
    let [calm, wild] = [(&forecaster, &history), (&auto(), &wild)].map(|(forecaster, history)| {
        let band = band(&paths(&day_ahead(forecaster, history, day(125), 1), 200), 12);
        band.end - band.start
    });
    assert!(wild > 2.0 * calm, "{wild} against {calm}");
}

#[test]
fn quarter_hours_have_a_shape_of_their_own_unless_they_hold_a_value() {
    let mut history = town_and_wind(65, 4).0;
    let heat = history.column(HEAT_DEMAND).unwrap().to_vec();
    edit(&mut history, HEAT_DEMAND, |at, _| heat[at - at % 4]);
    for price_model in [PriceModel::Auto, PriceModel::Garch] {
        let forecast =
            day_ahead(&Forecaster::new(HeatModel::Auto, price_model), &history, day(55), 7);
        let rise = mean(forecast.price().unwrap().chunks(4).map(|hour| hour[3] - hour[0]));
        assert!((7.0..9.0).contains(&rise), "{rise}");
        let heat = paths(&forecast, 1).remove(0).heat.unwrap();
        assert_eq!(heat.len(), 7 * 96 - 4, "the clocks go forward in this week");
        assert!(heat.chunks(4).all(|hour| (hour[0] - hour[3]).abs() < 1e-6));
    }
}

#[test]
fn later_days_keep_the_weekly_pattern() {
    let (mut history, forecaster) = (town(150), auto());
    // The town's own weekend effect of 20 is hard to tell from its wind in so few weeks.
    let steps = history.grid();
    let weekend =
        |at: usize| zone().to_datetime(steps.time(at)).weekday().to_monday_zero_offset() >= 5;
    edit(&mut history, PRICE, |at, price| if weekend(at) { price - 60.0 } else { price });
    // Forecasts for weeks that start on a Monday. Weekends are 80 cheaper.
    let drop = mean([135, 142].map(|monday| {
        let forecast = day_ahead(&forecaster, &history, day(monday), 7);
        let (working, weekend) = forecast.price().unwrap()[48..].split_at(72);
        mean(working.iter().copied()) - mean(weekend.iter().copied())
    }));
    assert!((56.0..100.0).contains(&drop), "{drop}");
}

#[test]
fn demand_is_never_negative() {
    let mut history = town(100);
    edit(&mut history, HEAT_DEMAND, |_, mw| (mw - 28.0).max(0.0));
    for model in [HeatModel::Auto, HeatModel::Ar] {
        let forecast = day_ahead(&Forecaster::new(model, PriceModel::Ar), &history, day(95), 7);
        let lowest =
            paths(&forecast, 50).into_iter().flat_map(|p| p.heat.unwrap()).fold(1.0, f64::min);
        assert!((0.0..0.5).contains(&lowest), "{model}: {lowest}");
    }
}

#[test]
fn a_fan_goes_below_zero_only_as_far_as_prices_have() {
    let depth = |floor: f64| {
        let mut history = town(100);
        edit(&mut history, PRICE, |_, price| (price - 65.0).max(floor));
        let forecast = day_ahead(&auto(), &history, day(92), 2);
        let below = |path: &heatplan_forecasting::Path| {
            let prices = path.price.iter().flatten().zip(forecast.price().unwrap());
            mean(prices.map(|(price, point)| (point.min(0.0) - price).max(0.0)))
        };
        mean(paths(&forecast, 200).iter().map(below))
    };
    let (free, held) = (depth(f64::MIN), depth(0.0));
    assert!(held < 0.1 * free, "{held} against {free}");
}
