//! A study's prices, and their model.

use heatplan_forecasting::garch::{Fit, HypothesisTest, Parameters};
use serde::{Deserialize, Serialize};

/// The prices of a study.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PriceSummary {
    /// The real year's.
    pub real: PriceStatistics,
    /// Their fit on the residual load, where the file gives that.
    pub cubic: Option<CubicFit>,
    /// The drawn years and their model, if prices are simulated.
    pub simulated: Option<PriceSimulation>,
}

/// Spot prices per MWh, in brief.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PriceStatistics {
    /// Their mean.
    pub mean: f64,
    /// Their standard deviation.
    pub standard_deviation: f64,
    /// The hours of a year in which they are below 0.
    pub negative_hours: f64,
}

/// The least-squares cubic of price per MWh on residual load in GW.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CubicFit {
    /// From the constant upwards.
    pub coefficients: [f64; 4],
    /// The share of the prices' variance that it explains.
    pub r_squared: f64,
    /// The same, adjusted for the four coefficients.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub adjusted_r_squared: Option<f64>,
    /// Of each coefficient, as in table A1. They take the residuals to be independent, which
    /// hourly prices are not, so they are too small.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub standard_errors: Option<[f64; 4]>,
}

/// How the prices of a future year were drawn.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PriceSimulation {
    /// The number of years drawn.
    pub years: usize,
    /// The factor on the real year's wind output.
    pub wind_scale: f64,
    /// The factor on its solar output.
    pub solar_scale: f64,
    /// The drawn prices.
    #[serde(flatten)]
    pub prices: PriceStatistics,
    /// The real prices that were clipped before fitting.
    pub clipped_hours: usize,
    /// The hours whose scaled residual load lies beyond any in the data.
    pub extrapolated_hours: usize,
    /// How far the cheapest 5% of hours are above the real year's, on average, in years drawn
    /// around the fitted cubic without scaling. Below 0, the model overstates savings.
    pub cheap_hours_bias: f64,
    /// The augmented Dickey-Fuller test of the seasonally adjusted residuals.
    pub unit_root_test: HypothesisTest,
    /// Engle's Lagrange multiplier test of the same.
    pub arch_test: HypothesisTest,
    /// The cubic that the years were drawn around: the fitted one, or the paper's.
    pub coefficients: [f64; 4],
    /// The ARMA-GARCH model that they were drawn from.
    pub noise: Parameters,
    /// Its fit; `None` if it is the paper's.
    pub fit: Option<Fit>,
    /// Every candidate that converged, that one included, as in tables A2 to A4.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub fits: Vec<ComparedFit>,
    /// What chose among them.
    #[serde(default)]
    pub criterion: Criterion,
}

/// One candidate for the noise. Lower criteria are better.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ComparedFit {
    /// Its estimates, its likelihood and its AIC.
    #[serde(flatten)]
    pub fit: Fit,
    /// The Bayesian information criterion.
    pub bic: f64,
    /// The AIC over the hours that were fitted, which is how the paper prints it.
    pub aic_per_hour: f64,
    /// Likewise.
    pub bic_per_hour: f64,
}

/// How the orders of the noise are chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Criterion {
    /// Akaike's information criterion.
    #[default]
    Aic,
    /// The Bayesian one, which prefers fewer parameters.
    Bic,
}

impl std::fmt::Display for Criterion {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(if *self == Self::Aic { "AIC" } else { "BIC" })
    }
}
