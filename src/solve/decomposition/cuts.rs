//! Cuts: planes under the scenarios' cost, summed by group, and the master that they bound.

use crate::{
    market::interpolation,
    model::{
        DayProblem, add_volumes,
        linear::{Expr, FREE, NOT_NEGATIVE, Program, Var},
    },
    solve::recourse::Tangent,
};

/// More groups need fewer rounds, but make the master's LP slower.
const MAX_GROUPS: usize = 100;

/// A point of the first stage.
#[derive(Clone, Copy)]
pub struct Point<'a> {
    pub commitment: &'a [f64],
    /// By step, then break point.
    pub volumes: &'a [f64],
}

/// A lower bound on the weighted cost of some scenarios of one group, at any first stage.
#[derive(Clone, Debug)]
pub struct Cut {
    pub group: usize,
    /// For a cut on the cost above CVaR's threshold: the probability that it covers.
    pub tail: Option<f64>,
    pub constant: f64,
    pub by_commitment: Vec<f64>,
    pub by_volume: Vec<f64>,
}

pub fn group_count(problem: &DayProblem<'_>) -> usize {
    problem.outlooks.len().min(std::env::var("G").map_or(MAX_GROUPS, |g| g.parse().unwrap()))
}

/// The cuts that touch the objective at `point`, where the scenarios have these `tangents`.
pub fn cuts_at(problem: &DayProblem<'_>, point: Point<'_>, tangents: &[Tangent]) -> Vec<Cut> {
    let (groups, probabilities) = (group_count(problem), problem.probabilities());
    let sum = |group: usize, weights: &[f64], is_tail: bool| {
        let mut cut = Cut {
            group,
            tail: is_tail.then(|| weights.iter().skip(group).step_by(groups).sum()),
            constant: 0.0,
            by_commitment: vec![0.0; point.commitment.len()],
            by_volume: vec![0.0; point.volumes.len()],
        };
        for scenario in (group..tangents.len()).step_by(groups) {
            cut.add(problem, scenario, &tangents[scenario], weights[scenario]);
        }
        cut.constant -=
            dot(&cut.by_commitment, point.commitment) + dot(&cut.by_volume, point.volumes);
        cut
    };
    let mut cuts: Vec<Cut> = (0..groups).map(|group| sum(group, &probabilities, false)).collect();
    if problem.risk.weight > 0.0 {
        let costs: Vec<f64> = tangents.iter().map(|tangent| tangent.cost).collect();
        let shares = problem.risk.tail_shares(&probabilities, &costs);
        // A scenario on the tail's edge counts in full: the master's own threshold divides it.
        let alone = groups == tangents.len();
        let weights: Vec<f64> = shares
            .iter()
            .zip(&probabilities)
            .map(|(s, p)| if alone { *p } else { s * p })
            .collect();
        cuts.extend(
            (0..groups).map(|group| sum(group, &weights, true)).filter(|cut| cut.tail > Some(0.0)),
        );
    }
    cuts
}

impl Cut {
    fn add(&mut self, problem: &DayProblem<'_>, scenario: usize, tangent: &Tangent, weight: f64) {
        self.constant += weight * tangent.cost;
        self.by_commitment
            .iter_mut()
            .zip(&tangent.by_commitment)
            .for_each(|(sum, slope)| *sum += weight * slope);
        let mut first = 0;
        for (t, prices) in problem.break_points.iter().enumerate() {
            for (k, share) in interpolation(prices, problem.outlooks[scenario].steps[t].price) {
                self.by_volume[first + k] += weight * share * tangent.by_position[t];
            }
            first += prices.len();
        }
    }
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The part that both masters share: the volumes, and each group's estimated cost.
pub struct Estimates {
    pub volumes: Vec<Var>,
    costs: Vec<Var>,
    /// CVaR's threshold, and each group's cost above it.
    risk: Option<(Var, Vec<Var>)>,
}

impl Estimates {
    pub fn add(program: &mut Program, problem: &DayProblem<'_>) -> Self {
        let volumes = add_volumes(program, problem).into_iter().flatten().collect();
        let (groups, weight) = (group_count(problem), problem.risk.weight);
        let costs: Vec<Var> = (0..groups).map(|_| program.variable(FREE)).collect();
        program.minimise(&costs.iter().copied().sum(), 1.0 - weight);
        let risk = (weight > 0.0).then(|| {
            let threshold = program.variable(FREE);
            let excesses: Vec<Var> = (0..groups).map(|_| program.variable(NOT_NEGATIVE)).collect();
            let excess: Expr = excesses.iter().copied().sum();
            program.minimise(&(excess * (1.0 / (1.0 - problem.risk.level)) + threshold), weight);
            (threshold, excesses)
        });
        Self { volumes, costs, risk }
    }

    /// The cut's row, which is to be zero or more, less its part in the commitment.
    pub fn slack(&self, cut: &Cut) -> Expr {
        let estimate = match (cut.tail, &self.risk) {
            (Some(covered), Some((threshold, excesses))) => {
                *threshold * covered + excesses[cut.group]
            }
            _ => self.costs[cut.group].into(),
        };
        let slopes = self.volumes.iter().copied().zip(cut.by_volume.iter().copied());
        estimate
            - Expr { terms: slopes.filter(|term| term.1 != 0.0).collect(), constant: cut.constant }
    }
}
