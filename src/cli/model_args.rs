//! The choice of forecasting models.

use std::path::PathBuf;

use clap::Args;
use heatplan_forecasting::{HeatModel, PriceModel};

use crate::commands::forecasting::Models;

#[derive(Args)]
#[command(next_help_heading = "Forecasts")]
pub struct ModelArgs {
    /// Heat model: auto, or ar (the paper's) [default: auto]
    #[arg(long, value_name = "M")]
    heat_model: Option<HeatModel>,
    /// Price model: auto, ar (the paper's) or garch [default: auto]
    #[arg(long, value_name = "M")]
    price_model: Option<PriceModel>,
    /// Forecast by `ar` with these coefficients instead of fitting them, as in forecast's ar.toml
    #[arg(long, value_name = "FILE")]
    ar_coefficients: Option<PathBuf>,
}

impl From<ModelArgs> for Models {
    fn from(args: ModelArgs) -> Self {
        let ModelArgs { heat_model, price_model, ar_coefficients } = args;
        Self { heat_model, price_model, ar_coefficients }
    }
}
