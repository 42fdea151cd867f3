//! Made-up hourly loads and weather for a whole northern country, over one year.

use std::{f64::consts::TAU, fmt::Write};

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::synthetic::{Drift, bump};

/// Loads in MW, then shares of capacity.
const COLUMNS: [&str; 6] =
    ["power_mw", "heat_mw", "wind_onshore", "wind_offshore", "solar_pv", "run_of_river"];

pub fn load_csv() -> String {
    csv(0..2)
}

pub fn availability_csv() -> String {
    csv(2..COLUMNS.len())
}

pub fn profiles_csv() -> String {
    csv(0..COLUMNS.len())
}

fn csv(columns: std::ops::Range<usize>) -> String {
    let mut csv = format!("hour,{}", COLUMNS[columns.clone()].join(","));
    for (index, values) in year().enumerate() {
        let _ = write!(csv, "\n{}", index + 1);
        for column in columns.clone() {
            let decimals = if COLUMNS[column].ends_with("_mw") { 1 } else { 4 };
            let _ = write!(csv, ",{:.decimals$}", values[column]);
        }
    }
    csv + "\n"
}

fn year() -> impl Iterator<Item = [f64; 6]> {
    let mut random = ChaCha8Rng::seed_from_u64(2019);
    let mut drifts = [110.0, 40.0, 20.0, 30.0, 400.0].map(Drift::over);
    let (mut felt, mut wind) = (2.0, 0.0);
    (0..8760_u32).map(move |index| {
        let [weather, gusts, at_sea, clouds, rain] =
            drifts.each_mut().map(|drift| drift.next(&mut random));
        let (hour, day) = (f64::from(index % 24), f64::from(index / 24));
        let workday = if index / 24 % 7 < 5 { 1.0 } else { 0.5 };
        let winter = (TAU * (day - 25.0) / 365.0).cos();
        let day_length = 12.0 - 5.3 * (TAU * (day + 10.0) / 365.0).cos();
        let height = (1.0 - ((hour - 12.0) / (day_length / 2.0)).powi(2)).max(0.0);
        let sun = height * (day_length / 19.0).powi(2) * (0.7 - 0.25 * clouds).clamp(0.1, 1.0);

        wind += (gusts - wind) / 4.0;
        let turbines = |strength: f64| 0.93 / (1.0 + (-1.5 * (strength + 0.3 * winter)).exp());
        felt += (9.0 - 8.0 * winter + 3.0 * weather + 4.0 * sun - felt) / 8.0;
        let degrees = 1.5 * ((15.0 - felt) / 1.5).exp().ln_1p();
        let awake = 0.3 * workday * bump(hour, 11.0, 4.0) + 0.22 * bump(hour, 18.5, 2.5);
        let routine = 0.92 + 0.25 * bump(hour, 6.5, 1.8) + 0.12 * bump(hour, 19.0, 2.5);
        [
            3000.0 * (1.0 + 1.3 * awake) + 45.0 * degrees,
            (1400.0 + 440.0 * degrees) * routine,
            turbines(wind - 0.85),
            turbines(0.9 * wind + 0.4 * at_sea - 0.05),
            sun,
            // The spring flood.
            (0.2 + 0.6 * bump(day, 140.0, 25.0) + 0.05 * (rain - winter)).clamp(0.03, 1.0),
        ]
    })
}
