//! Histories with faults, and short ones.

use heatplan_forecasting::{Forecaster, HeatModel, Known, PriceModel};
use heatplan_series::{HEAT_DEMAND, TEMPERATURE};

use crate::support::*;

#[test]
fn gaps_frozen_meters_and_spikes_are_survived_and_reported() {
    let clean = town(75);
    let mut dirty = clean.clone();
    edit(&mut dirty, HEAT_DEMAND, |at, mw| match at {
        500..530 | 1490..1493 => f64::NAN,
        1200..1240 => 31.0,
        900 | 1520 => 9999.0,
        1545 => 0.0,
        _ => mw,
    });
    edit(&mut dirty, PRICE, |at, price| match at {
        700..724 => f64::NAN,
        1300 => 99_999.0,
        _ => price,
    });
    edit(&mut dirty, TEMPERATURE, |at, degrees| if at == 1530 { -999.0 } else { degrees });
    let [good, bad] = [&clean, &dirty].map(|history| errors(history, &clean, 62..72));
    assert!(bad[0] < 1.15 * good[0] && bad[1] < 1.15 * good[1], "{bad:?} against {good:?}");
    let forecast = day_ahead(&auto(), &dirty, day(72), 1);
    for note in [
        "`heat_demand_mw` has a gap on 2025-02-21",
        "`heat_demand_mw` is frozen on 2025-03-23",
        "`heat_demand_mw` has a spike on 2025-03-10",
        "`price_eur_mwh` has an extreme spike on 2025-03-27",
        "`temperature_c` has a spike on 2025-04-05",
    ] {
        assert!(has_note(&forecast, note), "{note} is not in {:#?}", forecast.notes());
    }
}

#[test]
fn a_short_history_falls_back_and_says_so() {
    let history = town(60);
    assert!(has_note(&day_ahead(&auto(), &history, day(20), 7), "simpler model"));
    assert!(!has_note(&day_ahead(&auto(), &history, day(40), 7), "simpler model"));
    let [heat, price] = errors(&history, &history, 10..30);
    assert!(heat < 6.0 && price < 18.0, "{heat} {price}");
    let known = Known::day_ahead(&history, &zone(), day(4));
    let refusal = auto().forecast(&known, grid(&history, day(4), 1)).unwrap_err();
    assert_eq!(refusal.problems.len(), 2);
    assert!(refusal.to_string().contains("from 2025-01-27T23:00:00Z"), "{refusal}");
}

#[test]
fn odd_histories_give_finite_paths_or_a_refusal() {
    let shapes: [fn(usize, f64) -> f64; 7] = [
        |_, _| 0.0,
        |_, _| 12.0,
        |_, value| 1e9 * value,
        |at, value| if at % 24 < 12 { 0.0 } else { value },
        |at, value| if at % 24 == 3 { f64::NAN } else { value },
        |at, value| if (200..1100).contains(&at) { f64::NAN } else { value },
        |at, value| if at > 1100 { f64::NAN } else { value },
    ];
    for (index, shape) in shapes.into_iter().enumerate() {
        let mut history = town(56);
        for name in [HEAT_DEMAND, PRICE, TEMPERATURE] {
            edit(&mut history, name, shape);
        }
        for price in [PriceModel::Auto, PriceModel::Garch] {
            let forecaster = Forecaster::new(HeatModel::Auto, price);
            let days: &[i64] =
                if price == PriceModel::Auto { &[-3, 0, 9, 50, 56, 80] } else { &[9, 50] };
            for today in days.iter().copied().map(day) {
                let week = grid(&history, today, 7);
                let during = Known::during(&history, &zone(), week.start());
                for known in [Known::day_ahead(&history, &zone(), today), during] {
                    let Ok(forecast) = forecaster.forecast(&known, week) else {
                        assert!(today != day(50) || price == PriceModel::Garch, "shape {index}");
                        continue;
                    };
                    let path = paths(&forecast, 1).remove(0);
                    let values = [path.heat.unwrap(), path.price.unwrap()].concat();
                    assert!(values.iter().all(|v| v.is_finite()), "shape {index} on {today}");
                }
            }
        }
    }
}
