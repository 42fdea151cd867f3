//! The Benders master problem, which proposes the next commitments or proves that none are better.

use heatplan_common::Result;
use heatplan_linear::{
    Expr, FREE, Program, Solution, Var,
    mip::{BestFirst, Limits},
    simplex::{Basis, WarmLp},
    warm,
};

use crate::TwoStage;

/// What the master has found below a cutoff.
pub enum Proposal {
    Commitments(Vec<f64>),
    /// The search ran out of LPs. These fractions of commitments hold its bound down; there are
    /// none if that node has turned out infeasible.
    Fractions(Vec<f64>),
}

/// A Benders cut: a plane under the objective, whatever the volumes.
pub struct Cut {
    pub constant: f64,
    pub slopes: Vec<f64>,
}

impl Cut {
    pub fn at(&self, commitments: &[f64]) -> f64 {
        self.constant
            + self.slopes.iter().zip(commitments).map(|(slope, value)| slope * value).sum::<f64>()
    }
}

pub struct Master<'a, P> {
    problem: &'a P,
    program: Program,
    /// What the cuts bound, counted from `level` to keep its numbers small.
    estimate: Var,
    level: Option<f64>,
    /// That of the last relaxation.
    basis: Option<Basis>,
    tree: BestFirst,
}

impl<'a, P: TwoStage> Master<'a, P> {
    pub fn new(problem: &'a P) -> Self {
        let mut program = problem.first_stage().commitments.clone();
        problem.add_feasibility_rows(&mut program);
        let estimate = program.variable(FREE);
        program.minimise(&estimate.into(), 1.0);
        Self { problem, program, estimate, level: None, basis: None, tree: BestFirst::default() }
    }

    /// Adds a cut that was made at `commitments`.
    pub fn add(&mut self, cut: &Cut, commitments: &[f64]) {
        let (program, own) = (&mut self.program, &self.problem.first_stage().commitments);
        // The master pays the commitments' own cost itself.
        let slopes = cut.slopes.iter().zip(&own.cost).map(|(slope, cost)| slope - cost).collect();
        let cut = Cut { constant: cut.constant - own.offset, slopes };
        let level = *self.level.get_or_insert_with(|| {
            program.offset += cut.at(commitments);
            cut.at(commitments)
        });
        let terms = cut.slopes.iter().enumerate().map(|(var, slope)| (Var(var), *slope)).collect();
        // In units of its largest slope, so that it is no harder to hold than the other rows.
        let size = cut.slopes.iter().fold(1.0, |size: f64, slope| size.max(slope.abs())).sqrt();
        let plane = Expr { terms, constant: cut.constant - level };
        program.at_most((plane - self.estimate) * (1.0 / size), 0.0);
    }

    /// Adds a no-good cut: some binary must differ from `commitments`.
    pub fn exclude(&mut self, commitments: &[f64]) {
        let differs = |var: &Var| {
            if commitments[var.0] > 0.5 { Expr::from(1.0) - *var } else { (*var).into() }
        };
        let distance: Expr =
            self.problem.first_stage().commitments.integers.iter().map(differs).sum();
        self.program.at_most(1.0, distance);
    }

    /// Halfway between the schedules that run the most and the least, before there is a cut.
    /// `None` if there are no such schedules, or no binaries.
    pub fn middle(&self) -> Result<Option<Vec<f64>>> {
        let own = &self.problem.first_stage().commitments;
        if own.integers.is_empty() {
            return Ok(None);
        }
        let mut lp = WarmLp::new(&self.program);
        lp.set_bounds(self.estimate, (0.0, 0.0));
        (0..own.cost.len()).for_each(|var| lp.set_cost(Var(var), 1e-3));
        let mut middle = vec![0.0; own.cost.len()];
        for cost in [1.0, -1.0] {
            own.integers.iter().for_each(|var| lp.set_cost(*var, cost));
            let Some(end) = warm::solve(&mut lp)? else { return Ok(None) };
            middle.iter_mut().zip(end.values).for_each(|(middle, end)| *middle += 0.5 * end);
        }
        Ok(Some(middle))
    }

    /// On all commitments that are not excluded, as of the last proposal.
    pub fn bound(&self) -> f64 {
        self.tree.bound()
    }

    /// The LPs that the last proposal took.
    pub fn solves(&self) -> usize {
        self.tree.solves()
    }

    /// `None` if the cuts leave nothing below the ceiling. Even when the time is up, one node is
    /// solved, so that there is a bound.
    pub fn propose(&mut self, limits: &Limits<'_>) -> Result<Option<Proposal>> {
        let own = &self.problem.first_stage().commitments;
        if self.level.is_none() || self.bound() >= limits.ceiling {
            return Ok(None);
        }
        let mut lp = WarmLp::new(&self.program);
        self.basis.iter().for_each(|basis| lp.start_from(&basis.with_rows_of(&lp)));
        let own_part = |solution: Solution| solution.values[..own.cost.len()].to_vec();
        let proposal = match self.tree.next(&mut lp, limits)?.map(own_part) {
            Some(mut values) => {
                own.clean(&mut values);
                self.problem.complete(&mut values);
                Some(Proposal::Commitments(values))
            }
            None if self.bound() >= limits.ceiling => None,
            None => Some(Proposal::Fractions(
                self.tree.lowest(&mut lp)?.map(own_part).unwrap_or_default(),
            )),
        };
        self.basis = Some(lp.weighted_basis());
        Ok(proposal)
    }
}
