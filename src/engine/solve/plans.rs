//! A day's plan, what it leads to in each scenario, and how good it is known to be.

use heatplan_common::Stop;
use heatplan_linear::{Solution, mip::Choices};
use heatplan_plant::{Costs, Step};

use crate::{
    market::{Ledger, OrderBook},
    model::{Block, DayProblem, Obligations},
    results::Status,
};

/// The first stage: commitments and orders.
#[derive(Clone, Debug, PartialEq)]
pub struct DayPlan {
    /// By unit, then step. Empty for a unit that is not committed a day ahead.
    pub on: Vec<Vec<bool>>,
    pub orders: OrderBook,
}

impl DayPlan {
    /// What was `sold` before, with what this plan comes to at the prices of the delivery `day`.
    pub fn cleared(&self, sold: &Obligations<f64>, day: &[Step]) -> Ledger {
        let mut ledger = Ledger { sold: sold.clone(), ..Ledger::default() };
        ledger.clear(&self.orders, day);
        ledger.commit(&self.on, day.len());
        ledger
    }
}

/// What one scenario's recourse costs.
#[derive(Clone, Debug)]
pub struct ScenarioCosts {
    /// Over the whole horizon, without the penalty for stores below their minimum.
    pub cost: f64,
    /// Without look-ahead, and without the end value.
    pub delivery_cost: f64,
    /// The store and step that are furthest below their minimum, with the MWh.
    pub shortfall: Option<(usize, usize, f64)>,
    /// The most that it saves by stores that charge and discharge at once.
    pub two_way_saving: f64,
    /// What reserves earn on the delivery day, less their shortfalls.
    pub reserve_income: f64,
    before_trade: f64,
    /// Σ Δ |price y|
    traded: f64,
    /// On the delivery day.
    pub unserved_mwh: f64,
    /// What one more MWh of demand would cost in each delivery step, with on/off unchanged.
    pub heat_value: Vec<f64>,
}

impl ScenarioCosts {
    pub fn new(block: &Block, steps: &[Step], delivery_steps: usize, solution: &Solution) -> Self {
        let values = &solution.values;
        let costs: Vec<Costs> = (0..steps.len()).map(|t| block.costs(t, values)).collect();
        let delivery = || block.heat.iter().zip(steps).take(delivery_steps);
        let cost = block.objective.value(values) - block.penalty.value(values);
        Self {
            cost,
            delivery_cost: costs
                .iter()
                .take(delivery_steps)
                .map(|c| c.total() - c.stored_heat)
                .sum(),
            reserve_income: -costs.iter().map(|costs| costs.reserves).sum::<f64>(),
            shortfall: block.largest_shortfall(values),
            two_way_saving: block.two_way_saving(&steps[..delivery_steps], values),
            before_trade: cost - costs.iter().map(|c| c.power_trade).sum::<f64>(),
            traded: costs.iter().map(|costs| costs.power_trade.abs()).sum(),
            unserved_mwh: delivery()
                .map(|(heat, step)| heat.unserved().value(values) * step.hours)
                .sum(),
            heat_value: delivery()
                .map(|(heat, step)| heat.marginal_cost(&solution.duals) / step.hours)
                .collect(),
        }
    }
}

/// |E[cost before power trade]| + E[Σ Δ |price y|], and at least 1, so that it can divide.
pub fn turnover(scenarios: &[(f64, &ScenarioCosts)]) -> f64 {
    let mean = |pick: fn(&ScenarioCosts) -> f64| {
        scenarios.iter().map(|(p, costs)| p * pick(costs)).sum::<f64>()
    };
    (mean(|costs| costs.before_trade).abs() + mean(|costs| costs.traded)).max(1.0)
}

/// A plan with its integer recourse in every scenario.
#[derive(Clone, Debug)]
pub struct EvaluatedPlan {
    pub plan: DayPlan,
    /// By scenario, like the next two.
    pub costs: Vec<ScenarioCosts>,
    /// Real-time on/off, and the stores' directions.
    pub choices: Vec<Choices>,
    pub probabilities: Vec<f64>,
    /// What is minimised, penalties included.
    pub objective: f64,
    /// No recourse makes this plan's objective lower.
    pub recourse_bound: f64,
    pub turnover: f64,
}

impl EvaluatedPlan {
    fn money(&self) -> Vec<f64> {
        self.costs.iter().map(|costs| costs.cost).collect()
    }

    /// The objective in money alone.
    pub fn reported_objective(&self, problem: &DayProblem<'_>) -> f64 {
        problem.risk.objective(&self.probabilities, &self.money())
    }

    pub fn cvar(&self, problem: &DayProblem<'_>) -> f64 {
        problem.risk.cvar(&self.probabilities, &self.money())
    }

    pub fn expected(&self, pick: impl Fn(&ScenarioCosts) -> f64) -> f64 {
        self.costs.iter().zip(&self.probabilities).map(|(costs, p)| p * pick(costs)).sum()
    }

    /// Whether a store would charge and discharge at once in some scenario, if it might.
    pub fn needs_directions(&self) -> bool {
        self.choices.iter().any(|choices| !choices.closed.is_empty())
    }
}

/// The best plan found, and a bound that no plan can beat.
#[derive(Clone, Debug)]
pub struct SolvedPlan {
    pub best: EvaluatedPlan,
    pub bound: f64,
    pub status: Status,
}

impl SolvedPlan {
    /// With the status of a search that was `asked` for this gap, and ran under `stop`.
    pub fn new(best: EvaluatedPlan, bound: f64, asked: f64, stop: &Stop) -> Self {
        let unfinished = if stop.is_due() { Status::TimeLimit } else { Status::Stalled };
        let mut solved = Self { bound: bound.min(best.objective), best, status: unfinished };
        if solved.gap() <= asked + 1e-9 {
            solved.status = Status::Optimal;
        }
        solved
    }

    /// The bound in money alone: as far below the reported objective as the plan may be from best.
    pub fn reported_bound(&self, problem: &DayProblem<'_>) -> f64 {
        self.best.reported_objective(problem) - (self.best.objective - self.bound)
    }

    pub fn gap(&self) -> f64 {
        (self.best.objective - self.bound) / self.best.turnover
    }
}
