//! A study on synthetic files that are simple enough to work out by hand.

use std::{fs, path::PathBuf};

use heatplan::{HouseholdStudy, Result};
use jiff::{SignedDuration, Timestamp};
use tempfile::TempDir;

/// What a tank at 35 °C loses in a day.
pub const DAILY_LOSS_KWH: f64 = 0.08532 * 35.0 - 2.11937;

pub const STUDY: &str = r#"format = 1
timezone = "UTC"
year = 2023
prices = "prices.csv"
temperature = "weather.csv"
region = "Berlin"

[sweep]
fuel_price_per_kwh = [0.08]
surcharge_per_kwh = [0.01]
"#;

pub struct Folder(TempDir);

impl Folder {
    /// Power at 40 EUR/MWh and 5 °C throughout.
    pub fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("study.toml", STUDY);
        folder.series("prices.csv", "price_eur_mwh", 60, |_| "40".into());
        folder.series("weather.csv", "temperature_c", 1440, |_| "5".into());
        folder
    }

    /// Prices that follow a varying residual load, with some disorder.
    pub fn with_market() -> Self {
        let folder = Self::new();
        folder.series("prices.csv", "price_eur_mwh,load_mw,wind_mw,solar_mw", 60, |hour| {
            let time = hour as f64;
            let (load, wind) =
                (6e4 + 1e4 * (time * 0.26).sin(), 15e3 + 14e3 * (time * 0.031).sin());
            let price = (load - wind) / 1000.0 + 5.0 * (time * time).sin();
            format!("{price:.2},{load:.1},{wind:.1},0")
        });
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    pub fn edit(&self, name: &str, old: &str, new: &str) {
        let text = fs::read_to_string(self.path(name)).unwrap();
        assert!(text.contains(old));
        self.write(name, &text.replace(old, new));
    }

    /// Writes a row every `minutes` from three days before 2023 to its end. Rows count from 0.
    pub fn series(&self, name: &str, headers: &str, minutes: i64, cells: impl Fn(i64) -> String) {
        let start: Timestamp = "2022-12-29T00:00:00Z".parse().unwrap();
        let row =
            |row| format!("{},{}\n", start + SignedDuration::from_mins(row * minutes), cells(row));
        let rows: String = (0..368 * 1440 / minutes).map(row).collect();
        self.write(name, &format!("time,{headers}\n{rows}"));
    }

    pub fn try_run(&self, set: &[&str]) -> Result<HouseholdStudy> {
        crate::try_study(&self.path("study.toml"), set)
    }

    pub fn run(&self, set: &[&str]) -> HouseholdStudy {
        self.try_run(set).unwrap()
    }
}
