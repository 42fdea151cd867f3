//! Made-up hourly weather, heat demand and prices that behave like Danish ones.

use std::{f64::consts::TAU, fmt::Write};

use heatplan_series::{day_start, parse_day, parse_zone};
use jiff::SignedDuration;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use crate::Result;

/// A heat network and its power market.
pub struct Place {
    seed: u64,
    /// Hot water and network losses.
    base_load_mw: f64,
    heating_mw_per_degree: f64,
    /// Scales the prices of the mid-2020s.
    price_level: f64,
    /// How far a clear summer noon pushes the price down, before scaling.
    solar_dip: f64,
}

pub const TOWN: Place = Place {
    seed: 2025,
    base_load_mw: 4.5,
    heating_mw_per_degree: 1.45,
    price_level: 1.0,
    solar_dip: 105.0,
};

/// With the low prices of the paper's decade, at which its heat pump and boiler run.
pub const CITY: Place = Place {
    seed: 2016,
    base_load_mw: 85.0,
    heating_mw_per_degree: 24.0,
    price_level: 0.36,
    solar_dip: 30.0,
};

/// A random quantity of unit variance that forgets its past over some hours.
pub struct Drift {
    memory: f64,
    value: f64,
}

impl Drift {
    pub fn over(hours: f64) -> Self {
        Self { memory: (-1.0 / hours).exp(), value: 0.0 }
    }

    pub fn next(&mut self, random: &mut ChaCha8Rng) -> f64 {
        let shock: f64 = random.sample(StandardNormal);
        self.value = self.memory * self.value + (1.0 - self.memory.powi(2)).sqrt() * shock;
        self.value
    }
}

/// 1 at `centre`, and falling away over `width` hours.
pub fn bump(hour: f64, centre: f64, width: f64) -> f64 {
    (-0.5 * ((hour - centre) / width).powi(2)).exp()
}

impl Place {
    /// A history of the local days from 2025-01-01 to 2026-03-31 in Copenhagen.
    pub fn history_csv(&self) -> Result<String> {
        let zone = parse_zone("Europe/Copenhagen")?;
        let mut time = day_start(parse_day("2025-01-01")?, 0, &zone);
        let end = day_start(parse_day("2026-04-01")?, 0, &zone);
        let mut random = ChaCha8Rng::seed_from_u64(self.seed);
        let mut drifts = [110.0, 36.0, 30.0, 900.0, 14.0, 5.0, 4.0].map(Drift::over);
        let (mut air_mass, mut wind, mut felt) = (0.0, 0.0, 2.0);
        let mut csv = String::from(
            "time,heat_demand_mw,price_eur_mwh,temperature_c,temperature_forecast_c\n",
        );
        while time < end {
            let [weather, gusts, clouds, fuel, forecast_error, habits, trading] =
                drifts.each_mut().map(|drift| drift.next(&mut random));
            let local = zone.to_datetime(time);
            let (hour, day) = (f64::from(local.hour()), f64::from(local.day_of_year()));
            let workday = if local.weekday().to_monday_zero_offset() < 5 { 1.0 } else { 0.45 };
            let winter = (TAU * (day - 25.0) / 365.0).cos();
            let daylight = 0.55 - 0.45 * (TAU * (day + 10.0) / 365.0).cos();
            let clear = (0.65 - 0.25 * clouds).clamp(0.1, 1.0);
            let sun = daylight * clear * bump(hour, 13.0, 1.8 + 1.4 * daylight);

            air_mass += (weather - air_mass) / 8.0;
            wind += (gusts - wind) / 4.0;
            let swing = (0.8 + 4.0 * daylight * clear) * (TAU * (hour - 15.0) / 24.0).cos();
            let temperature = 9.2 - 7.8 * winter + 2.8 * air_mass + swing;

            // Buildings answer the weather some hours late, and heating fades out near 15 °C.
            felt += (temperature - 0.5 * wind - 5.0 * sun - felt) / 7.0;
            let degrees = 1.5 * ((15.0 - felt) / 1.5).exp().ln_1p();
            let routine = 0.95 + 0.2 * workday * bump(hour, 7.0, 1.6) + 0.1 * bump(hour, 18.5, 2.5)
                - 0.07 * bump(hour, 2.0, 2.0);
            let heat = (self.base_load_mw + self.heating_mw_per_degree * degrees)
                * routine
                * (1.0 + 0.035 * habits);

            let peaks = workday * 32.0 * bump(hour, 8.0, 1.5)
                + (0.5 + 0.5 * workday) * 52.0 * bump(hour, 19.0 - winter, 1.9);
            let tightness = 72.0 + 16.0 * workday + 6.0 * winter + 10.0 * fuel - 4.0 * air_mass
                + peaks
                - 27.0 * wind
                - self.solar_dip * 1.3 * sun
                + 6.0 * trading;
            // Supply is steep when power is short, and wind farms stop soon below zero.
            let price = match tightness {
                short if short > 150.0 => short + 0.02 * (short - 150.0).powi(2),
                spare if spare < 0.0 => 0.2 * spare,
                usual => usual,
            };
            let _ = writeln!(
                csv,
                "{time},{heat:.2},{:.2},{temperature:.1},{:.1}",
                self.price_level * price,
                temperature + forecast_error
            );
            time += SignedDuration::from_hours(1);
        }
        Ok(csv)
    }
}
