//! Made-up weather and a made-up power market of Germany's size, for the local year 2025.

use std::{f64::consts::TAU, fmt::Write};

use heatplan_series::{Period, TimeGrid, parse_zone};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use super::synthetic::{Drift, bump};
use crate::Result;

/// 1 in the depth of winter, and −1 in high summer.
fn winter(day_of_year: i16) -> f64 {
    (TAU * (f64::from(day_of_year) - 15.0) / 365.0).cos()
}

/// Hourly prices, load, wind and solar output.
pub fn market_csv() -> Result<String> {
    let (zone, year) = (parse_zone("Europe/Berlin")?, "2025-01-01..2025-12-31".parse::<Period>()?);
    let mut random = ChaCha8Rng::seed_from_u64(2015);
    let (mut drifts, mut trading) = ([40.0, 30.0, 20.0].map(Drift::over), 0.0);
    let mut csv = String::from("time,price_eur_mwh,load_mw,wind_mw,solar_mw\n");
    for time in TimeGrid::spanning(year.start(&zone), year.end(&zone), 3600).times() {
        let [gusts, clouds, nerves] = drifts.each_mut().map(|drift| drift.next(&mut random));
        let local = zone.to_datetime(time);
        let (hour, winter) = (f64::from(local.hour()), winter(local.day_of_year()));
        let workday = if local.weekday().to_monday_zero_offset() < 5 { 1.0 } else { 0.35 };
        let activity = bump(hour, 11.0, 3.5) + 0.75 * bump(hour, 18.5, 2.5);
        let load = 40.0 + 4.0 * winter + 5.0 * workday + (6.0 + 14.0 * workday) * activity;
        let wind = 42.0 / (1.0 + (1.2 - 0.4 * winter - 1.1 * gusts).exp());
        let clear = (0.7 - 0.2 * clouds).clamp(0.15, 1.0);
        let solar = (24.0 - 16.0 * winter) * clear * (bump(hour, 12.5, 2.8) - 0.03).max(0.0);
        let shock: f64 = random.sample(StandardNormal);
        trading = 0.8 * trading + 4.0 * (0.4 * nerves).exp() * shock;
        let tightness = load - wind - solar - 38.0;
        let price = 60.0 + 1.3 * tightness + 0.0009 * tightness.powi(3) + trading;
        let [load, wind, solar] = [load, wind, solar].map(|gw| 1000.0 * gw);
        let _ = writeln!(csv, "{time},{price:.2},{load:.0},{wind:.0},{solar:.0}");
    }
    Ok(csv)
}

/// Daily mean temperatures, from three days before the year.
pub fn weather_csv() -> Result<String> {
    let (mut random, mut air_mass) = (ChaCha8Rng::seed_from_u64(2012), Drift::over(5.0));
    let mut csv = String::from("time,temperature_c\n");
    for day in "2024-12-29..2025-12-31".parse::<Period>()?.days() {
        let temperature = 10.3 - 9.5 * winter(day.day_of_year()) + 3.3 * air_mass.next(&mut random);
        let _ = writeln!(csv, "{day}T00:00:00Z,{temperature:.1}");
    }
    Ok(csv)
}

/// Hourly shares in percent, whose morning and evening peaks stand out more on warmer days.
pub fn shape_csv() -> String {
    let mut csv = String::from("up_to_c,hour,share\n");
    for (up_to, peaks) in [(0, 0.5), (10, 0.9), (20, 1.8), (50, 3.0)] {
        let weight =
            |hour: u8| 1.0 + peaks * (bump(hour.into(), 7.0, 2.0) + bump(hour.into(), 18.5, 3.0));
        let total: f64 = (0..24).map(weight).sum();
        for hour in 0..24 {
            let _ = writeln!(csv, "{up_to},{hour},{:.2}", 100.0 * weight(hour) / total);
        }
    }
    csv
}
