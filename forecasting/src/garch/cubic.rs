//! The deterministic part of the price model: a cubic in the residual load.

use heatplan_factor::{
    growing::{Cholesky, least_squares},
    kernels::dot,
};
use heatplan_series::statistics::mean;

use super::GarchError;

/// y = a0 + a1 x + a2 x² + a3 x³
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cubic([f64; 4]);

impl Cubic {
    /// The cubic with these coefficients, from the constant upwards.
    pub const fn new(coefficients: [f64; 4]) -> Self {
        Self(coefficients)
    }

    /// The least-squares fit of `y` on `x`, and its R².
    pub fn fit(x: &[f64], y: &[f64]) -> Result<(Self, f64), GarchError> {
        let varies = |values: &[f64]| values.iter().any(|value| *value != values[0]);
        if x.len() != y.len() || !x.iter().chain(y).all(|value| value.is_finite()) {
            return Err(GarchError::BadSeries("a price or a residual load is missing".into()));
        } else if !varies(x) || !varies(y) {
            return Err(GarchError::BadSeries(
                "the price or the residual load never varies".into(),
            ));
        }
        // The powers of x itself are nearly collinear, so the fit is about its mean m.
        let m = mean(x);
        let b = least_squares(&powers_about(m, x).each_ref().map(Vec::as_slice), y);
        let cubic = Self([
            b[0] - m * (b[1] - m * (b[2] - m * b[3])),
            b[1] - m * (2.0 * b[2] - 3.0 * m * b[3]),
            b[2] - 3.0 * m * b[3],
            b[3],
        ]);
        let level = mean(y);
        let unexplained: f64 = x.iter().zip(y).map(|(x, y)| (y - cubic.at(*x)).powi(2)).sum();
        Ok((cubic, 1.0 - unexplained / y.iter().map(|y| (y - level).powi(2)).sum::<f64>()))
    }

    /// The ordinary standard errors of its coefficients, if it is the fit of `y` on `x`. They take
    /// the residuals to be independent. `None` if the points do not determine them.
    pub fn standard_errors(&self, x: &[f64], y: &[f64]) -> Option<[f64; 4]> {
        let freedom = x.len().checked_sub(4).filter(|left| *left > 0 && x.len() == y.len())?;
        let unexplained: f64 = x.iter().zip(y).map(|(x, y)| (y - self.at(*x)).powi(2)).sum();
        let m = mean(x);
        let (powers, mut factor) = (powers_about(m, x), Cholesky::default());
        for (k, power) in powers.iter().enumerate() {
            let row: Vec<f64> = powers[..=k].iter().map(|lower| dot(lower, power)).collect();
            factor.push(&row).then_some(())?;
        }
        // Each coefficient is this combination of those about the mean.
        let combinations = [
            [1.0, -m, m * m, -m * m * m],
            [0.0, 1.0, -2.0 * m, 3.0 * m * m],
            [0.0, 0.0, 1.0, -3.0 * m],
            [0.0, 0.0, 0.0, 1.0],
        ];
        let variance = unexplained / freedom as f64;
        Some(combinations.map(|weights| (variance * dot(&weights, &factor.solve(&weights))).sqrt()))
    }

    /// The coefficients, from the constant upwards.
    pub const fn coefficients(&self) -> [f64; 4] {
        self.0
    }

    /// The value at `x`.
    pub fn at(&self, x: f64) -> f64 {
        self.0.iter().rev().fold(0.0, |higher, coefficient| higher * x + coefficient)
    }
}

fn powers_about(centre: f64, x: &[f64]) -> [Vec<f64>; 4] {
    [0, 1, 2, 3].map(|k| x.iter().map(|x| (x - centre).powi(k)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_on_a_cubic_give_it_back_and_a_constant_is_refused() {
        let given = Cubic::new([-112.0, 7.98, -0.143, 9.71e-4]);
        let x: Vec<f64> = (15..80).map(f64::from).collect();
        let y: Vec<f64> = x.iter().map(|x| given.at(*x)).collect();
        let (found, r_squared) = Cubic::fit(&x, &y).unwrap();
        assert!(found.0.iter().zip(given.0).all(|(a, b)| (a / b - 1.0).abs() < 1e-9));
        assert!((r_squared - 1.0).abs() < 1e-12);
        assert!(Cubic::fit(&vec![3.0; y.len()], &y).is_err());
    }
}
