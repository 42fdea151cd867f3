//! The choice of forecasting models.

use clap::Args;
use heatplan_forecasting::{HeatModel, PriceModel};

/// An absent choice is `None`, so that a preset can tell it from an explicit `auto`.
#[derive(Args)]
#[command(next_help_heading = "Forecasts")]
pub struct ModelArgs {
    /// Heat model: auto, or ar (the paper's) [default: auto]
    #[arg(long, value_name = "M")]
    pub heat_model: Option<HeatModel>,
    /// Price model: auto, ar (the paper's) or garch [default: auto]
    #[arg(long, value_name = "M")]
    pub price_model: Option<PriceModel>,
}
