//! The extensive form: all scenarios in one MILP.

use std::{ops::Range, path::Path};

use heatplan_common::{Result, Stop};
use heatplan_linear::{
    Exclusive, Expr, FREE, NOT_NEGATIVE, Program, Var,
    highs::{Ending, Highs},
    mip::{Backend, Choices, Effort, switching},
    simplex::WarmLp,
    warm,
};
use rayon::prelude::*;

use crate::{Bounded, Decision, Evaluation, Risk, Subproblem, TwoStage, evaluate};

pub struct ExtensiveForm<'a, P> {
    problem: &'a P,
    program: Program,
    /// Where each scenario's integers lie among the program's.
    integers: Vec<Range<usize>>,
    /// Whether the exclusive pairs have binaries, which follow all the others.
    states_pairs: bool,
}

/// Solves to within `gap` of the turnover, of which `turnover` is a first guess.
/// `None` if the problem is infeasible, or if no solution was found in time.
pub fn solve_extensive<P: TwoStage>(
    problem: &P,
    backend: Backend,
    (gap, mut turnover): (f64, f64),
    stop: &Stop,
) -> Result<Option<Bounded<P::Report>>> {
    let mut form = ExtensiveForm::new(problem);
    let mut solved: Option<Bounded<P::Report>> = None;
    // The solver needs the gap in money, and the turnover is known only from a solution.
    for _ in 0..4 {
        let effort =
            Effort { absolute_gap: 0.95 * gap * turnover, node_limit: None, start: Vec::new() };
        let (Some(found), bound) = form.solve(backend, &effort, gap, stop)? else { break };
        let better = match solved.take() {
            Some(earlier) => earlier.improved(Some(found), bound),
            None => Bounded::new(found, bound),
        };
        turnover = better.best.turnover;
        if solved.insert(better).is_within(gap) || stop.is_due() {
            break;
        }
    }
    Ok(solved)
}

/// The bound of every scenario choosing its own first stage, with all integers relaxed.
/// Once `stop` is due, the first scenario's duals bound the others, which takes no solve.
pub fn wait_and_see_bound<P: TwoStage>(problem: &P, stop: &Stop) -> Result<f64> {
    let program =
        |index: usize| ExtensiveForm::of(problem, &[(index, 1.0)], Risk::default()).program;
    let mut first = WarmLp::new(&program(0));
    let duals = warm::solve(&mut first)?.unwrap_or_default().duals;
    let basis = first.basis();
    let relaxed = (0..problem.probabilities().len()).into_par_iter().map(|index| {
        stop.check()?;
        let program = program(index);
        let quick = stop.is_due().then(|| program.dual_bound(&duals));
        if let Some(bound) = quick.filter(|bound| bound.is_finite()) {
            return Ok(bound);
        }
        let mut lp = WarmLp::new(&program);
        lp.start_from(&basis);
        Ok(warm::solve(&mut lp)?.map_or(f64::NEG_INFINITY, |solution| solution.objective))
    });
    Ok(problem.risk().objective(problem.probabilities(), &relaxed.collect::<Result<Vec<f64>>>()?))
}

impl<'a, P: TwoStage> ExtensiveForm<'a, P> {
    pub fn new(problem: &'a P) -> Self {
        let scenarios: Vec<(usize, f64)> =
            problem.probabilities().iter().copied().enumerate().collect();
        Self::of(problem, &scenarios, problem.risk())
    }

    fn of(problem: &'a P, scenarios: &[(usize, f64)], risk: Risk) -> Self {
        let first = problem.first_stage();
        let (mut program, shared) = (first.commitments.clone(), first.commitments.cost.len());
        let cost = append(&mut program, &first.volumes, |_| None);
        program.minimise(&cost, 1.0);
        // CVaR = min over η of η + E[(cost - η)+] / (1 - level)
        let threshold = (risk.weight > 0.0).then(|| program.variable(FREE));
        let mut integers = Vec::new();
        for &(index, probability) in scenarios {
            let Subproblem { program: own, links, .. } = problem.subproblem(index);
            let mut known: Vec<Option<Expr>> =
                (0..own.cost.len()).map(|var| (var < shared).then(|| Var(var).into())).collect();
            for link in links {
                let terms =
                    link.weights.iter().map(|(volume, weight)| Var(shared + volume) * *weight);
                known[link.variable.0] = Some(terms.sum());
            }
            let before = program.integers.len();
            let cost = append(&mut program, &own, |var| known[var].take());
            integers.push(before..program.integers.len());
            program.minimise(&cost, (1.0 - risk.weight) * probability);
            if let Some(threshold) = threshold {
                let excess = program.variable(NOT_NEGATIVE);
                program.at_most(cost - threshold, excess);
                program.minimise(
                    &(excess * (1.0 / (1.0 - risk.level)) + threshold),
                    risk.weight * probability,
                );
            }
        }
        Self { problem, program, integers, states_pairs: false }
    }

    /// Adds a binary for each exclusive pair. Few problems need them.
    pub fn state_exclusive_pairs(&mut self) {
        if !std::mem::replace(&mut self.states_pairs, true) {
            self.program.state_exclusive_pairs();
        }
    }

    /// Writes the MILP for another solver, in the format of the path's extension.
    pub fn write(&self, path: &Path) -> Result<()> {
        Highs::mixed_integer(&self.program)?.write(path)
    }

    /// Gives HiGHS a few `nodes` to improve on a decision or its bound.
    pub fn finish(
        mut self,
        solved: Bounded<P::Report>,
        gap: f64,
        nodes: i32,
        stop: &Stop,
    ) -> Result<Bounded<P::Report>> {
        if solved.best.needs_exclusive_pairs() {
            self.state_exclusive_pairs();
        }
        // HiGHS completes a solution from its integers.
        let Decision { commitments, volumes } = &solved.best.decision;
        let mut start = [&commitments[..], volumes].concat();
        start.resize(self.program.cost.len(), 0.0);
        for (range, recourse) in self.integers.iter().zip(&solved.best.scenarios) {
            let own = self.program.integers[range.clone()].iter().zip(&recourse.choices.on);
            own.for_each(|(var, on)| start[var.0] = f64::from(*on));
        }
        let effort = Effort {
            absolute_gap: 0.95 * gap * solved.best.turnover,
            node_limit: Some(nodes),
            start,
        };
        let (found, bound) = self.solve(Backend::Highs, &effort, gap, stop)?;
        Ok(solved.improved(found, bound))
    }

    /// The solution with each scenario re-solved from its integers, which gives the duals too, and
    /// the bound. If it breaks an exclusive pair, the next solve will state them.
    fn solve(
        &mut self,
        backend: Backend,
        effort: &Effort,
        gap: f64,
        stop: &Stop,
    ) -> Result<(Option<Evaluation<P::Report>>, f64)> {
        let answer = backend.solve(&self.program, effort, stop)?;
        stop.check()?;
        let Some(mut values) = answer.values.filter(|_| answer.ending != Ending::Infeasible) else {
            return Ok((None, f64::NEG_INFINITY));
        };
        let on = switching(&self.program.integers, &values);
        let held =
            |range: &Range<usize>| Choices { on: on[range.clone()].to_vec(), closed: Vec::new() };
        let held = self.integers.iter().map(held).collect();
        self.program.clean(&mut values);
        if self.program.exclusive.iter().any(|pair| pair.is_broken(&values)) {
            self.state_exclusive_pairs();
        }
        let first = self.problem.first_stage();
        let (commitments, rest) = values.split_at_mut(first.commitments.cost.len());
        self.problem.complete(commitments);
        let decision = Decision {
            commitments: commitments.to_vec(),
            volumes: rest[..first.volumes.cost.len()].to_vec(),
        };
        Ok((evaluate(self.problem, &decision, held, gap, stop)?, answer.bound))
    }
}

/// Adds the variables and rows of `part`, and returns its cost. A variable that is `known` stands
/// for that expression instead.
fn append(
    program: &mut Program,
    part: &Program,
    mut known: impl FnMut(usize) -> Option<Expr>,
) -> Expr {
    let image = |var: usize| {
        known(var).unwrap_or_else(|| program.variable(part.lower[var]..=part.upper[var]).into())
    };
    let images: Vec<Expr> = (0..part.cost.len()).map(image).collect();
    let own = |var: Var| images[var.0].terms[0].0;
    program.integers.extend(part.integers.iter().map(|var| own(*var)));
    let pairs = part.exclusive.iter();
    program.exclusive.extend(pairs.map(|pair| Exclusive {
        first: own(pair.first),
        second: own(pair.second),
        ..*pair
    }));
    for row in 0..part.rows.len() {
        let terms = part.rows.terms(row).map(|(var, factor)| &images[var.0] * factor);
        program.rows.push(terms.sum(), part.rows.lower[row]..=part.rows.upper[row]);
    }
    images.iter().zip(&part.cost).map(|(image, cost)| image * *cost).sum::<Expr>() + part.offset
}
