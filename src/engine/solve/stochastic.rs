//! A day problem and its open orders, stated as a two-stage problem.

use heatplan_linear::{Expr, Program, Solution};
use heatplan_twostage::{Decision, Evaluation, FirstStage, Link, Risk, Subproblem, TwoStage};

use super::plans::{DayPlan, EvaluatedPlan, ScenarioCosts, turnover};
use crate::{
    market::OrderBook,
    model::{Block, Builder, Commitments, DayProblem},
};

/// Each step of a loaded scenario takes about 1 kB for each unit and store, and this many more.
const STEP_OVERHEAD: usize = 7;
/// This many kB of them stay in memory.
const RESIDENT_KB: usize = 400_000;

pub struct StochasticModel<'a> {
    problem: &'a DayProblem<'a>,
    orders: &'a OrderBook,
    commitments: Commitments,
    /// Of the day-ahead starts and stops, which the first stage pays.
    start_costs: Expr,
    first: FirstStage,
    probabilities: Vec<f64>,
}

impl<'a> StochasticModel<'a> {
    pub fn new(problem: &'a DayProblem<'a>, orders: &'a OrderBook) -> Self {
        let mut builder = Builder::default();
        let commitments = Commitments::add(&mut builder, problem);
        let start_costs = commitments.cost(problem);
        builder.program.minimise(&start_costs, 1.0);
        let first = FirstStage { commitments: builder.program, volumes: orders.program() };
        Self {
            problem,
            orders,
            commitments,
            start_costs,
            first,
            probabilities: problem.probabilities(),
        }
    }

    /// `plan`, whose orders have this model's shape, in the solver's terms.
    pub fn decision(&self, plan: &DayPlan) -> Decision {
        Decision { commitments: self.commitments.values(&plan.on), volumes: plan.orders.volumes() }
    }

    /// Any plan, as near as these orders' break points and limits allow.
    pub fn decision_like(&self, plan: &DayPlan) -> Decision {
        let mut orders = self.orders.clone();
        orders.energy = orders.energy.following(&plan.orders.energy);
        self.decision(&DayPlan { on: plan.on.clone(), orders })
    }

    /// An evaluation in the plant's terms.
    pub fn plan(&self, found: Evaluation<ScenarioCosts>) -> EvaluatedPlan {
        let Evaluation { decision, scenarios, objective, recourse_bound, turnover } = found;
        let (costs, choices) =
            scenarios.into_iter().map(|recourse| (recourse.report, recourse.choices)).unzip();
        let on = self.commitments.schedule(&decision.commitments);
        let plan = DayPlan { on, orders: self.orders.with_volumes(&decision.volumes) };
        let probabilities = self.probabilities.clone();
        EvaluatedPlan { plan, costs, choices, probabilities, objective, recourse_bound, turnover }
    }
}

impl TwoStage for StochasticModel<'_> {
    type Layout = Block;
    type Report = ScenarioCosts;

    fn first_stage(&self) -> &FirstStage {
        &self.first
    }

    fn probabilities(&self) -> &[f64] {
        &self.probabilities
    }

    fn subproblem(&self, scenario: usize) -> Subproblem<Block> {
        let mut builder = Builder { program: self.first.opening(), labels: Vec::new() };
        let (input, mut links) = (self.problem.input(scenario), Vec::new());
        let obligations = self.orders.deliveries(input.steps).map_from(0, |weights| {
            let variable = builder.program.variable(0.0..=0.0);
            links.push(Link { variable, weights: weights.clone() });
            Expr::from(variable)
        });
        let block = Block::add(&mut builder, &input, &self.commitments, obligations);
        let mut program = builder.program;
        program.minimise(&block.objective, 1.0);
        program.minimise(&self.start_costs, -1.0);
        Subproblem { program, links, layout: block }
    }

    fn report(&self, scenario: usize, block: &Block, solution: &Solution) -> ScenarioCosts {
        ScenarioCosts::new(
            block,
            &self.problem.scenarios[scenario].steps,
            self.problem.delivery_steps,
            solution,
        )
    }

    fn turnover(&self, reports: &[(f64, &ScenarioCosts)]) -> f64 {
        turnover(reports)
    }

    fn risk(&self) -> Risk {
        self.problem.risk
    }

    fn resident(&self) -> usize {
        let (plant, steps) = (self.problem.plant, self.problem.scenarios[0].steps.len());
        RESIDENT_KB / (steps * (plant.units().len() + plant.stores().len() + STEP_OVERHEAD))
    }

    fn is_thorough(&self) -> bool {
        self.problem.thorough && self.problem.is_small()
    }

    fn complete(&self, commitments: &mut [f64]) {
        commitments
            .copy_from_slice(&self.commitments.values(&self.commitments.schedule(commitments)));
    }

    fn add_feasibility_rows(&self, master: &mut Program) {
        let mut builder = Builder { program: std::mem::take(master), labels: Vec::new() };
        self.commitments.require_reachable(&mut builder, self.problem);
        *master = builder.program;
    }
}
