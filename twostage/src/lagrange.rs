//! Lagrangian bounds. With the links relaxed and priced, every scenario is solved on its own.
//!
//! The bound holds for any multipliers, so it does not rest on the method that found them.

use heatplan_common::{Error, Result};
use heatplan_linear::{simplex::WarmLp, warm};

use crate::{FirstStage, TwoStage, benders::Cut, subproblems::Tangent};

/// Multipliers for what ties the scenarios together.
#[derive(Clone)]
pub struct Multipliers {
    /// Each scenario's weight: its probability, shifted towards the dear ones by CVaR.
    pub weights: Vec<f64>,
    /// By scenario, then link: what it is paid for each unit. Empty if all are zero.
    pub of_links: Vec<Vec<f64>>,
}

impl Multipliers {
    /// Those that let every scenario choose its own volumes for nothing.
    pub fn none(problem: &impl TwoStage) -> Self {
        Self { weights: problem.probabilities().to_vec(), of_links: Vec::new() }
    }

    /// `share` of the way towards `other`.
    pub fn towards(&self, other: &Self, share: f64) -> Self {
        let mix = |(a, b): (&Vec<f64>, &Vec<f64>)| between(a, b, share);
        Self {
            weights: between(&self.weights, &other.weights, share),
            of_links: self.of_links.iter().zip(&other.of_links).map(mix).collect(),
        }
    }
}

/// The point `share` of the way from `start` to `end`.
pub fn between(start: &[f64], end: &[f64], share: f64) -> Vec<f64> {
    start.iter().zip(end).map(|(start, end)| start + share * (end - start)).collect()
}

/// The plane that the scenarios' `tangents` at `point` make together.
pub fn cut(
    first: &FirstStage,
    (point, multipliers): (&[f64], &Multipliers),
    tangents: &[Tangent],
) -> Result<Cut> {
    let mut cut = Cut { constant: 0.0, slopes: first.commitments.cost.clone() };
    let (mut volumes, mut value) = (first.volumes.clone(), first.commitments.objective(point));
    for (tangent, weight) in tangents.iter().zip(&multipliers.weights) {
        value += weight * tangent.cost;
        cut.slopes.iter_mut().zip(&tangent.slopes).for_each(|(sum, slope)| *sum += weight * slope);
        tangent.paid.iter().for_each(|(volume, paid)| volumes.cost[*volume] += weight * paid);
    }
    // What the scenarios were paid, the first stage pays, with the volumes that cost it least.
    let least = warm::solve(&mut WarmLp::new(&volumes))?
        .ok_or_else(|| Error::Solver("the first stage contradicts itself".into()))?;
    cut.constant = value + least.objective - cut.at(point);
    Ok(cut)
}
