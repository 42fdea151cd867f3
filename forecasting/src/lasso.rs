//! The LASSO by coordinate descent, for many targets that share their inputs.

use heatplan_factor::kernels::{add_scaled, dot};
use multiversion::multiversion;

/// A little ridge makes the optimum unique and quick to reach among near-equal inputs.
const RIDGE: f64 = 0.02;
/// Descent stops when no coefficient moves by more than this share of the penalty.
const TOLERANCE: f64 = 0.03;
const MOST_SWEEPS: usize = 200;
/// How often the noise is estimated anew from the residuals.
const NOISE_ROUNDS: usize = 3;

/// Inputs with mean 0 and variance 1 or 0.
pub(crate) struct Lasso<'a> {
    columns: &'a [Vec<f64>],
    correlations: Vec<Vec<f64>>,
}

impl<'a> Lasso<'a> {
    pub(crate) fn new(columns: &'a [Vec<f64>]) -> Self {
        let mut correlations = vec![vec![0.0; columns.len()]; columns.len()];
        for (i, a) in columns.iter().enumerate() {
            for (j, b) in columns[..=i].iter().enumerate() {
                correlations[i][j] = dot(a, b) / a.len() as f64;
                correlations[j][i] = correlations[i][j];
            }
        }
        Self { columns, correlations }
    }

    /// The coefficients for a centred `target`, with a penalty of `strength` x noise / √rows,
    /// which takes the place of a search along the whole path.
    pub(crate) fn fit(&self, target: &[f64], strength: f64) -> Vec<f64> {
        let rows = target.len() as f64;
        let with_target: Vec<f64> = self.columns.iter().map(|c| dot(c, target) / rows).collect();
        let variance = dot(target, target) / rows;
        let mut with_residual = with_target.clone();
        let mut coefficients = vec![0.0; self.columns.len()];
        let mut noise = 0.5 * variance.sqrt();
        for _ in 0..NOISE_ROUNDS {
            let penalty = strength * noise / rows.sqrt();
            descend(&self.correlations, &mut coefficients, &mut with_residual, penalty);
            let left =
                variance - dot(&coefficients, &with_target) - dot(&coefficients, &with_residual);
            let used = coefficients.iter().filter(|c| **c != 0.0).count() as f64;
            noise = (left.max(0.0) * rows / (rows - used).max(rows / 4.0)).sqrt();
        }
        coefficients
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn descend(
    correlations: &[Vec<f64>],
    coefficients: &mut [f64],
    with_residual: &mut [f64],
    penalty: f64,
) {
    for _ in 0..MOST_SWEEPS {
        let mut largest = 0.0_f64;
        for (j, (coefficient, row)) in coefficients.iter_mut().zip(correlations).enumerate() {
            let free = with_residual[j] + row[j] * *coefficient;
            if *coefficient == 0.0 && free.abs() <= penalty {
                continue;
            }
            let change =
                (free.abs() - penalty).max(0.0).copysign(free) / (1.0 + RIDGE) - *coefficient;
            if change != 0.0 {
                add_scaled(with_residual, -change, row);
                *coefficient += change;
                largest = largest.max(change.abs());
            }
        }
        if largest <= TOLERANCE * penalty {
            return;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_inputs_that_matter_are_kept() {
        let wave = |k: u32| -> Vec<f64> {
            let angle = |i: u32| std::f64::consts::TAU * f64::from(k * i) / 100.0;
            (0..100).map(|i| 2_f64.sqrt() * angle(i).sin()).collect()
        };
        let columns: Vec<Vec<f64>> = (1..=6).map(wave).collect();
        let mut target = wave(20);
        add_scaled(&mut target, 3.0, &columns[1]);
        add_scaled(&mut target, 0.05, &columns[4]);
        let coefficients = Lasso::new(&columns).fit(&target, 1.0);
        // Among orthogonal inputs the LASSO takes the penalty, here 1 / √100, off each effect.
        assert!((coefficients[1] - 2.9 / (1.0 + RIDGE)).abs() < 0.01, "{coefficients:?}");
        assert_eq!(coefficients.iter().filter(|c| **c != 0.0).count(), 1);
    }
}
