//! Every scenario's own LP, re-solved from its last basis as the first stage changes.

use rayon::prelude::*;

use super::{
    Stop,
    branch::{Search, switching},
    highs::{Basis, Ending, Highs},
    outcome::{Outcome, Priced},
};
use crate::{
    Result,
    market::Curve,
    model::{
        Block, Builder, Commitments, DayProblem, FirstStage,
        linear::{Expr, Program, Var},
    },
};

/// A solver instance takes some kilobytes for each row. Scenarios beyond this many steps in all
/// keep only their basis, and are loaded anew for each solve.
const RESIDENT_STEPS: usize = 26_000;

/// How real-time on/off is treated in an LP.
#[derive(Clone, Copy, PartialEq)]
pub enum RealTime {
    Relaxed,
    /// Held as the last integer solution had it.
    Held,
}

/// A scenario's cost, less the day-ahead starts, and its slopes.
pub struct Tangent {
    pub cost: f64,
    /// By variable of [`Commitments::variables`].
    pub by_commitment: Vec<f64>,
    /// By delivery step.
    pub by_position: Vec<f64>,
}

struct Loaded {
    lp: Highs,
    program: Program,
    block: Block,
}

#[derive(Default)]
struct Scenario {
    loaded: Option<Loaded>,
    basis: Option<Basis>,
    /// Real-time on/off in the last integer solution.
    held: Option<Vec<bool>>,
}

/// The first-stage variables that open every scenario's program.
struct Head {
    program: Program,
    commitments: Commitments,
    positions: Vec<Var>,
    /// The commitments' variables, and then the positions.
    fixed: Vec<Var>,
}

pub struct Recourse<'a> {
    problem: &'a DayProblem<'a>,
    head: Head,
    scenarios: Vec<Scenario>,
    resident: usize,
}

impl<'a> Recourse<'a> {
    /// For many solves of each scenario.
    pub fn new(problem: &'a DayProblem<'a>) -> Self {
        let mut program = Program::default();
        let commitments = Commitments::unconstrained(&mut program, problem);
        program.minimise(&commitments.cost(problem), -1.0);
        let positions: Vec<Var> =
            (0..problem.delivery_steps()).map(|_| program.variable(0.0..=0.0)).collect();
        let fixed = commitments.variables().into_iter().chain(positions.iter().copied()).collect();
        Self {
            problem,
            head: Head { program, commitments, positions, fixed },
            scenarios: problem.outlooks.iter().map(|_| Scenario::default()).collect(),
            resident: RESIDENT_STEPS / problem.outlooks[0].steps.len(),
        }
    }

    /// For one solve of each scenario.
    pub fn once(problem: &'a DayProblem<'a>) -> Self {
        Self { resident: 0, ..Self::new(problem) }
    }

    pub fn commitments(&self) -> &Commitments {
        &self.head.commitments
    }

    /// What the day-ahead starts and stops cost, for values of the commitments' variables.
    pub fn start_cost(&self, commitment: &[f64]) -> f64 {
        -self.head.program.objective(commitment)
    }

    /// Takes each scenario's real-time on/off from a solution that was found elsewhere.
    pub fn hold(&mut self, schedules: Vec<Vec<bool>>) {
        self.scenarios
            .iter_mut()
            .zip(schedules)
            .for_each(|(scenario, on)| scenario.held = Some(on));
    }

    /// Solves every scenario's LP. `None` if one is infeasible, or if `stop` came first.
    pub fn tangents(
        &mut self,
        commitment: &[f64],
        curves: &[Curve],
        real_time: RealTime,
        stop: &Stop,
    ) -> Result<Option<Vec<Tangent>>> {
        self.each(commitment, curves, |_, Loaded { lp, program, .. }, held| {
            if stop.is_due() {
                return Ok(None);
            }
            let held = held.as_ref().filter(|_| real_time == RealTime::Held);
            lp.set_bounds(program.integers.iter().enumerate().map(|(index, var)| match held {
                Some(on) => (*var, f64::from(on[index]), f64::from(on[index])),
                None => (*var, program.lower[var.0], program.upper[var.0]),
            }))?;
            let solution = if lp.solve()? == Ending::Optimal { lp.solution() } else { None };
            Ok(solution.map(|solution| {
                let (by_commitment, rest) = solution.reduced_costs.split_at(commitment.len());
                Tangent {
                    cost: solution.objective,
                    by_commitment: by_commitment.to_vec(),
                    by_position: rest[..curves.len()].to_vec(),
                }
            }))
        })
    }

    /// Finds every scenario's integer recourse, to within `gap` of its turnover. Once `stop` is
    /// due, the first integer solution will do. `None` if a scenario has none.
    pub fn price(
        &mut self,
        first_stage: &FirstStage,
        gap: f64,
        stop: &Stop,
    ) -> Result<Option<Priced>> {
        let (problem, commitment) = (self.problem, self.head.commitments.values(&first_stage.on));
        let outcomes = self.each(&commitment, &first_stage.curves, |index, loaded, held| {
            stop.check()?;
            let Loaded { lp, program, block } = loaded;
            let outcome = |solution: &_| {
                Outcome::new(
                    block,
                    &problem.outlooks[index].steps,
                    problem.delivery_steps(),
                    solution,
                )
            };
            let found = Search::new(lp, program).run(
                held.as_deref(),
                |relaxed| gap * outcome(relaxed).turnover(),
                stop,
            )?;
            Ok(found.map(|found| {
                *held = Some(switching(program, &found.solution.values));
                let mut outcome = outcome(&found.solution);
                outcome.gap = found.solution.objective - found.bound;
                outcome
            }))
        })?;
        Ok(outcomes.map(|outcomes| Priced::new(problem, first_stage.clone(), outcomes)))
    }

    /// Fixes the first stage in each scenario and runs `solve` on it, on all threads. What a
    /// scenario starts from depends on its index alone, so the thread count changes nothing.
    fn each<T: Send>(
        &mut self,
        commitment: &[f64],
        curves: &[Curve],
        solve: impl Fn(usize, &mut Loaded, &mut Option<Vec<bool>>) -> Result<Option<T>> + Sync,
    ) -> Result<Option<Vec<T>>> {
        let Self { problem, head, scenarios, resident } = self;
        let visit = |index: usize, scenario: &mut Scenario, shared: Option<&Basis>| {
            let mut loaded = match scenario.loaded.take() {
                Some(loaded) => loaded,
                None => head.load(problem, index, scenario.basis.as_ref().or(shared))?,
            };
            let cleared = curves
                .iter()
                .zip(&problem.outlooks[index].steps)
                .map(|(curve, step)| curve.volume_at(step.price));
            let values = head.fixed.iter().zip(commitment.iter().copied().chain(cleared));
            values.clone().for_each(|(var, value)| loaded.program.fix(*var, value));
            loaded.lp.set_bounds(values.map(|(var, value)| (*var, value, value)))?;
            let answer = solve(index, &mut loaded, &mut scenario.held)?;
            if index >= *resident || scenario.basis.is_none() && index == 0 {
                scenario.basis = Some(loaded.lp.basis());
            }
            scenario.loaded = (index < *resident).then_some(loaded);
            Ok(answer)
        };
        // The first scenario goes ahead once, so that the others start from its basis.
        let ahead = usize::from(scenarios[0].basis.is_none());
        let mut answers = Vec::with_capacity(scenarios.len());
        if ahead == 1 {
            answers.push(visit(0, &mut scenarios[0], None)?);
        }
        let shared = scenarios[0].basis.clone();
        let rest = scenarios.par_iter_mut().enumerate().skip(ahead).with_max_len(2);
        answers.extend(
            rest.map(|(index, s)| visit(index, s, shared.as_ref())).collect::<Result<Vec<_>>>()?,
        );
        Ok(answers.into_iter().collect())
    }
}

impl Head {
    fn load(
        &self,
        problem: &DayProblem<'_>,
        scenario: usize,
        basis: Option<&Basis>,
    ) -> Result<Loaded> {
        let mut builder = Builder { program: self.program.clone(), labels: Vec::new() };
        let positions = self.positions.iter().map(|position| Expr::from(*position)).collect();
        let block =
            Block::add(&mut builder, &problem.input(scenario), &self.commitments, positions);
        let mut program = builder.program;
        program.minimise(&block.objective, 1.0);
        let mut lp = Highs::small_relaxation(&program)?;
        basis.into_iter().for_each(|basis| lp.start_from(basis));
        Ok(Loaded { lp, program, block })
    }
}
