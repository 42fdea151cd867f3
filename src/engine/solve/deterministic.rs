//! Problems of one scenario: the deterministic plan, settlement and hindsight.

use std::collections::BTreeMap;

use heatplan_common::{Result, Stop};
use heatplan_linear::{
    Expr, FREE, Program, Solution, Var,
    mip::{BranchAndBound, Choices, Found},
    simplex::WarmLp,
};
use heatplan_plant::{DispatchStep, Step};

use super::{
    diagnose::contradiction,
    plans::{DayPlan, EvaluatedPlan, ScenarioCosts, turnover},
};
use crate::{
    market::{Curve, EnergyCurves, Ledger, OrderBook},
    model::{Block, BlockInput, Builder, Commitments, DayProblem},
};

/// Per step and unit, in a settlement that cannot keep its commitments. It outweighs any saving.
const BROKEN_COMMITMENT: f64 = 1e7;

/// The cost of what follows is convex in the stores' levels, and so at least
/// `constant + slopes x levels`: a Benders cut on the future.
#[derive(Clone, Debug)]
pub struct Plane {
    pub constant: f64,
    pub slopes: Vec<f64>,
}

/// A problem of one scenario, built and ready to solve.
pub struct DeterministicModel<'a> {
    problem: &'a DayProblem<'a>,
    pub builder: Builder,
    commitments: Commitments,
    pub block: Block,
    /// Added to each store's initial level, and fixed at zero.
    pub raised_levels: Vec<Var>,
    /// Each unit's on/off in a dispatch to start from, by step.
    start: Vec<Vec<bool>>,
}

impl<'a> DeterministicModel<'a> {
    /// A lenient problem may depart from the commitments, as little as it can.
    pub fn new(problem: &'a DayProblem<'a>, ledger: &Ledger) -> Self {
        let mut builder = Builder::default();
        let commitments = Commitments::add(&mut builder, problem);
        let sold = ledger.sold.map_from(0, |amount| Expr::from(*amount));
        let raised_levels: Vec<Var> =
            problem.plant.stores().iter().map(|_| builder.program.variable(0.0..=0.0)).collect();
        let input = BlockInput { raised_levels: &raised_levels, ..problem.input(0) };
        let block = Block::add(&mut builder, &input, &commitments, sold);
        let program = &mut builder.program;
        program.minimise(&block.objective, 1.0);
        if problem.lenient {
            program.minimise(&commitments.distance(&ledger.on), BROKEN_COMMITMENT);
        } else {
            for (index, switching) in commitments.units() {
                for (var, on) in switching.on.iter().zip(ledger.on.get(index).into_iter().flatten())
                {
                    program.fix(*var, f64::from(*on).min(program.upper[var.0]));
                }
            }
        }
        Self { problem, builder, commitments, block, raised_levels, start: Vec::new() }
    }

    /// Starts every solve from the on/off of a `dispatch` of all steps.
    pub fn start_from(&mut self, dispatch: &[DispatchStep]) {
        let of_unit =
            |unit: usize| dispatch.iter().map(|row| row.units[unit].on == Some(true)).collect();
        self.start = (0..self.block.units.len()).map(of_unit).collect();
    }

    /// The binaries of that dispatch, if they are all that the program has.
    fn hint(&self) -> Option<Choices> {
        let units = self.block.units.iter().zip(&self.start);
        let pairs = units.filter_map(|(unit, on)| Some(unit.switching.as_ref()?.on.iter().zip(on)));
        let known: BTreeMap<&Var, &bool> = pairs.flatten().collect();
        let on = self.builder.program.integers.iter().map(|var| known.get(var).map(|on| **on));
        Some(Choices { on: on.collect::<Option<_>>()?, closed: Vec::new() })
    }

    /// Values the heat that is left by `planes`, if there are any, and not by its `end_value`.
    pub fn value_end_by(&mut self, planes: &[Plane]) {
        let (program, steps) = (&mut self.builder.program, &self.problem.scenarios[0].steps);
        let Some(last) = steps.last().filter(|_| !planes.is_empty()) else { return };
        let future = program.variable(FREE);
        let credited: Expr = self
            .block
            .end_levels()
            .zip(&last.values.stores)
            .map(|(level, v)| level * v.end_value)
            .sum();
        program.minimise(&(credited + future), 1.0);
        for plane in planes {
            let terms = self.block.end_levels().zip(plane.slopes.iter().copied()).collect();
            program.at_most(Expr { terms, constant: plane.constant }, future);
        }
    }

    /// The best solution to within `gap` of its turnover, or `None` if there is none.
    pub fn solve(&self, gap: f64, stop: &Stop) -> Result<Option<Found>> {
        self.search(gap, |search| search.thorough(self.problem.thorough), stop)
    }

    /// The same, but `leeway` times the gap will do if a short search has not reached it.
    pub fn solve_briefly(&self, gap: f64, leeway: f64, stop: &Stop) -> Result<Option<Found>> {
        self.search(gap, |search| search.thorough(self.problem.thorough).with_leeway(leeway), stop)
    }

    /// A good plan to start from, after a hasty search.
    pub fn sketch(&self, gap: f64, stop: &Stop) -> Result<EvaluatedPlan> {
        let found = self.search(0.5 * gap, |search| search.hasty(), stop)?;
        Ok(self.plan(&found.ok_or_else(|| self.contradiction(stop))?))
    }

    fn search(
        &self,
        gap: f64,
        manner: impl FnOnce(BranchAndBound<'_>) -> BranchAndBound<'_>,
        stop: &Stop,
    ) -> Result<Option<Found>> {
        stop.check()?;
        let mut lp = WarmLp::keeping_fixed(&self.builder.program);
        let tolerance = |relaxed: &_| gap * turnover(&[(1.0, &self.costs(relaxed))]);
        let search = manner(BranchAndBound::new(&mut lp));
        let mut found = search.run(self.hint().as_ref(), tolerance, stop)?;
        if let Some(Found { solution, .. }) = &mut found {
            self.block.net_lossless_flows(&self.problem.scenarios[0].steps, &mut solution.values);
            self.builder.program.clean(&mut solution.values);
        }
        Ok(found)
    }

    /// The error for a problem that has no solution.
    pub fn contradiction(&self, stop: &Stop) -> crate::Error {
        contradiction(self.problem, &self.builder, stop)
    }

    /// Keeps each unit's on/off as in `values`, and gives the first step the demand of `truth`.
    pub fn meet_demand_of(&mut self, truth: &Step, values: &[f64]) {
        let program: &mut Program = &mut self.builder.program;
        for switching in self.block.units.iter().filter_map(|unit| unit.switching.as_ref()) {
            let exact =
                switching.on.iter().filter(|var| program.integers.binary_search(var).is_ok());
            exact
                .copied()
                .collect::<Vec<_>>()
                .into_iter()
                .for_each(|var| program.fix(var, values[var.0].round()));
        }
        self.block.heat[0].ask_for(program, self.problem.plant, truth);
    }

    /// The first `steps` of a solution.
    pub fn dispatch(&self, found: &Found, steps: usize) -> Vec<DispatchStep> {
        let all_steps = &self.problem.scenarios[0].steps;
        (0..steps).map(|t| self.block.dispatch(all_steps, t, &found.solution.values)).collect()
    }

    /// A solution as a plan, whose position is its own net power.
    pub fn plan(&self, found: &Found) -> EvaluatedPlan {
        let delivered = self.dispatch(found, self.problem.delivery_steps);
        let curves = delivered.iter().map(|step| Curve::through([(step.price, step.position_mw)]));
        let plan = DayPlan {
            on: self.commitments.schedule(&found.solution.values),
            orders: OrderBook::of_energy(EnergyCurves::given(curves.collect())),
        };
        let (costs, day_ahead) = (self.costs(&found.solution), plan.on.iter().map(Vec::len).sum());
        let objective = self.block.objective.value(&found.solution.values);
        EvaluatedPlan {
            plan,
            turnover: turnover(&[(1.0, &costs)]),
            costs: vec![costs],
            choices: vec![Choices {
                on: found.choices.on[day_ahead..].to_vec(),
                closed: Vec::new(),
            }],
            probabilities: vec![1.0],
            objective,
            recourse_bound: objective,
        }
    }

    fn costs(&self, solution: &Solution) -> ScenarioCosts {
        let steps = &self.problem.scenarios[0].steps;
        ScenarioCosts::new(&self.block, steps, self.problem.delivery_steps, solution)
    }
}
