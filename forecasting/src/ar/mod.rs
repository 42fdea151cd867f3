//! The autoregressions of Nielsen et al. (2016), section 5.1.

mod coefficients;
mod recursion;

use heatplan_factor::{
    growing::least_squares,
    kernels::{add_scaled, dot},
};
use heatplan_series::statistics::mean;

pub use coefficients::{ArCoefficients, ArEquation};
pub(crate) use recursion::Recursion;

const HEAT_LAGS_H: [usize; 4] = [1, 2, 24, 25];
const PRICE_LAGS_H: [usize; 3] = [1, 2, 24];

/// A series as a weighted sum of its own past, and perhaps of heat, plus normal noise.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Autoregression {
    /// The weight of each lag, then that of heat if the model has it.
    pub coefficients: Vec<f64>,
    /// The standard deviation of the noise.
    pub sigma: f64,
    lags: Vec<usize>,
    residuals: Vec<f64>,
}

impl Autoregression {
    /// Equation 38: heat on its values 1, 2, 24 and 25 hours before. `None` if it is too short.
    pub fn of_heat(heat: &[f64], steps_per_hour: usize) -> Option<Self> {
        Self::new(heat, &HEAT_LAGS_H, steps_per_hour, None, None)
    }

    /// Equation 41: price on its values 1, 2 and 24 hours before, and on the same step's heat.
    pub fn of_price(price: &[f64], heat: Option<&[f64]>, steps_per_hour: usize) -> Option<Self> {
        Self::new(price, &PRICE_LAGS_H, steps_per_hour, heat, None)
    }

    /// Fitted to `series`, unless the coefficients are `given`.
    fn new(
        series: &[f64],
        lags_h: &[usize],
        per_hour: usize,
        heat: Option<&[f64]>,
        given: Option<&ArEquation>,
    ) -> Option<Self> {
        let lags: Vec<usize> = lags_h.iter().map(|hours| hours * per_hour).collect();
        let (start, end) = (*lags.last()?, series.len());
        let target = series.get(start..)?;
        let mut columns: Vec<&[f64]> = lags.iter().map(|l| &series[start - l..end - l]).collect();
        if let Some(heat) = heat {
            columns.push(heat.get(start..end)?);
        }
        if target.len() <= columns.len() {
            return None;
        }
        let coefficients = given
            .map_or_else(|| least_squares(&columns, target), |given| given.coefficients.clone());
        let mut residuals = target.to_vec();
        for (column, coefficient) in columns.iter().zip(&coefficients) {
            add_scaled(&mut residuals, -coefficient, column);
        }
        let squares = dot(&residuals, &residuals) - target.len() as f64 * mean(&residuals).powi(2);
        let sigma = (squares.max(0.0) / (target.len() - columns.len()) as f64).sqrt();
        let sigma = given.map_or(sigma, |given| given.sigma);
        Some(Self { coefficients, sigma, lags, residuals })
    }
}
