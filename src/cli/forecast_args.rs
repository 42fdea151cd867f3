//! The options that `forecast` and `scenarios` share.

use clap::Args;
use heatplan_scenarios::DEFAULT_SEED;
use heatplan_series::{History, parse_zone};
use jiff::tz::TimeZone;

use super::{history_args::HistoryArgs, model_args::ModelArgs};
use crate::{Result, studies::forecast::ForecastOptions};

/// The clock of the European day-ahead market.
const MARKET_ZONE: &str = "Europe/Copenhagen";

#[derive(Args)]
pub struct ForecastArgs {
    #[command(flatten)]
    pub history: HistoryArgs,
    /// The zone of the local days and their holidays, such as Europe/Berlin
    /// [default: UTC if the history starts at midnight UTC, else Europe/Copenhagen]
    #[arg(long, value_name = "ZONE")]
    timezone: Option<String>,
    #[command(flatten)]
    models: ModelArgs,
    /// Scenarios for each day
    #[arg(long, value_name = "N", default_value_t = 100)]
    scenarios: usize,
    /// The same seed gives the same scenarios
    #[arg(long, value_name = "N", default_value_t = DEFAULT_SEED)]
    seed: u64,
    /// Days that each forecast covers, the delivery day included: 1 to 7
    #[arg(long, value_name = "N", default_value_t = 1)]
    horizon_days: usize,
    /// The market's lowest price [default: -600 for EUR, else none]
    #[arg(long, value_name = "PRICE", allow_negative_numbers = true)]
    price_min: Option<f64>,
    /// The market's highest price [default: 4000 for EUR, else none]
    #[arg(long, value_name = "PRICE", allow_negative_numbers = true)]
    price_max: Option<f64>,
}

impl ForecastArgs {
    /// The history, its zone, and a warning if that zone had to be assumed.
    pub fn read(&self) -> Result<(History, TimeZone, Option<String>)> {
        let given = self.timezone.as_deref().map(parse_zone).transpose();
        let given = given.map_err(|problem| problem.in_file("--timezone"))?;
        let history = self.history.read(given.as_ref())?;
        if let Some(zone) = given {
            return Ok((history, zone, None));
        }
        let name =
            if history.grid().start().as_second() % 86_400 == 0 { "UTC" } else { MARKET_ZONE };
        let warning =
            format!("days and holidays are taken to be those of {name}; set --timezone if not");
        Ok((history, parse_zone(name)?, Some(warning)))
    }

    pub fn options(&self) -> ForecastOptions {
        ForecastOptions {
            heat_model: self.models.heat_model.unwrap_or_default(),
            price_model: self.models.price_model.unwrap_or_default(),
            scenarios: self.scenarios,
            seed: self.seed,
            horizon_days: self.horizon_days,
            price_min: self.price_min,
            price_max: self.price_max,
        }
    }
}
