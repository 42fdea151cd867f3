//! The summary of a backtest of the forecasts.

use heatplan_forecasting::{HeatModel, PriceModel, ar::ArCoefficients};
use serde::{Deserialize, Serialize};

/// What `heatplan forecast` found for the delivery day.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ForecastSummary {
    /// The days that were scored.
    pub days: usize,
    /// The zone of those days.
    pub timezone: String,
    /// The currency of the prices.
    pub currency: Option<String>,
    /// The model of heat demand.
    pub heat_model: HeatModel,
    /// The model of prices.
    pub price_model: PriceModel,
    /// The scores of heat demand, in MW.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub heat: Option<Scores>,
    /// The scores of prices, per MWh.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub price: Option<Scores>,
    /// What `ar` used on the first day, where it is the model. Every later day may use the same.
    #[serde(default, skip_serializing_if = "ArCoefficients::is_empty")]
    pub ar_coefficients: ArCoefficients,
    /// Fallbacks, dirty data and stand-ins.
    pub warnings: Vec<String>,
}

/// Means over the steps whose outcome is known. Shares are fractions.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Scores {
    /// The point forecast's mean absolute error.
    pub mae: f64,
    /// The same as a share of each outcome above 0; for heat only.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mape: Option<f64>,
    /// The point forecast less the outcome.
    pub bias: f64,
    /// The fan's continuous ranked probability score.
    pub crps: f64,
    /// The share of outcomes between the fan's 5% and 95% quantiles.
    pub coverage_90: f64,
    /// The energy score of a day's whole path.
    pub energy_score: f64,
    /// The share by which the MAE is below that of repeating the day before the delivery day.
    pub skill_vs_yesterday: Option<f64>,
    /// The share by which the MAE is below that of `ar`, on the days that `ar` can forecast.
    pub skill_vs_ar: Option<f64>,
}
