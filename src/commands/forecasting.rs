//! The fields that `forecast` and `scenarios` share, and the models that other commands name too.

use std::path::PathBuf;

use heatplan_forecasting::{HeatModel, PriceModel, ar::ArCoefficients};
use heatplan_series::{History, parse_zone, read_history};
use jiff::tz::TimeZone;
use serde::{Deserialize, Serialize};

use super::fields;
use crate::{
    ForecastOptions, Result, RunOptions,
    report::text::{aligned, number},
};

/// The clock of the European day-ahead market.
const MARKET_ZONE: &str = "Europe/Copenhagen";

/// An absent choice is `None`, so that a preset can tell it from an explicit `auto`.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Models {
    #[serde(deserialize_with = "fields::parsed")]
    pub heat_model: Option<HeatModel>,
    #[serde(deserialize_with = "fields::parsed")]
    pub price_model: Option<PriceModel>,
    #[serde(serialize_with = "fields::optional_path")]
    pub ar_coefficients: Option<PathBuf>,
}

impl Models {
    /// `options` with what is chosen here. A series whose coefficients are given defaults to `ar`.
    pub(super) fn applied_to(&self, mut options: RunOptions) -> Result<RunOptions> {
        if let Some(path) = &self.ar_coefficients {
            options = options.with_ar_coefficients(ArCoefficients::read(path)?);
        }
        options.heat_model = self.heat_model.unwrap_or(options.heat_model);
        options.price_model = self.price_model.unwrap_or(options.price_model);
        if self.ar_coefficients.is_none() {
            // A model that replaces a study's also replaces the study's coefficients.
            let ArCoefficients { heat, price, .. } = &mut options.ar_coefficients;
            heat.take_if(|_| self.heat_model.is_some_and(|model| model != HeatModel::Ar));
            price.take_if(|_| self.price_model.is_some_and(|model| model != PriceModel::Ar));
        }
        Ok(options)
    }
}

/// The equations as a table under `heading`; nothing if there are none.
pub(super) fn ar_text(heading: &str, both: &ArCoefficients) -> String {
    let rows = both.equations().map(|(name, own)| {
        let mut cells = vec!["-".to_owned(); 5];
        let fourth = if name == "heat" { 3 } else { 4 };
        for (weight, column) in own.coefficients.iter().zip([0, 1, 2, fourth]) {
            cells[column] = number(*weight, 5);
        }
        [vec![name.to_owned()], cells, vec![number(own.sigma, 3)]].concat()
    });
    let headers = ["", "1 h before", "2 h", "24 h", "25 h", "heat", "sigma"];
    match rows.collect::<Vec<_>>() {
        none if none.is_empty() => String::new(),
        rows => format!("\n{heading}\n{}", aligned(&headers, &rows, 1)),
    }
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(default)]
pub struct Forecasting {
    pub history: Vec<PathBuf>,
    pub timezone: Option<String>,
    #[serde(flatten)]
    pub models: Models,
    pub scenarios: usize,
    pub seed: u64,
    pub horizon_days: usize,
    pub price_min: Option<f64>,
    pub price_max: Option<f64>,
}

impl Default for Forecasting {
    fn default() -> Self {
        let ForecastOptions { scenarios, seed, horizon_days, price_min, price_max, .. } =
            ForecastOptions::default();
        Self {
            history: Vec::new(),
            timezone: None,
            models: Models::default(),
            scenarios,
            seed,
            horizon_days,
            price_min,
            price_max,
        }
    }
}

impl Forecasting {
    /// The history, its zone, and a warning if that zone had to be assumed.
    pub(super) fn read(&self) -> Result<(History, TimeZone, Option<String>)> {
        let given = self.timezone.as_deref().map(parse_zone).transpose();
        let given = given.map_err(|problem| problem.in_file("--timezone"))?;
        let history = read_required_history(&self.history, given.as_ref())?;
        if let Some(zone) = given {
            return Ok((history, zone, None));
        }
        let name =
            if history.grid().start().as_second() % 86_400 == 0 { "UTC" } else { MARKET_ZONE };
        let warning =
            format!("days and holidays are taken to be those of {name}; set --timezone if not");
        Ok((history, parse_zone(name)?, Some(warning)))
    }

    pub(super) fn options(&self) -> Result<ForecastOptions> {
        let RunOptions { heat_model, price_model, ar_coefficients, .. } =
            self.models.applied_to(RunOptions::default())?;
        Ok(ForecastOptions {
            heat_model,
            price_model,
            ar_coefficients,
            scenarios: self.scenarios,
            seed: self.seed,
            horizon_days: self.horizon_days,
            price_min: self.price_min,
            price_max: self.price_max,
        })
    }
}

/// `zone` is that of times without an offset.
pub(super) fn read_required_history(files: &[PathBuf], zone: Option<&TimeZone>) -> Result<History> {
    fields::required("--history", files.first())?;
    Ok(read_history(files, zone)?)
}
