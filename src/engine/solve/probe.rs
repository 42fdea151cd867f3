//! Asks one scenario's LP what the plant would trade at other prices.

use heatplan_common::Result;
use heatplan_linear::{
    Expr, FREE, NOT_NEGATIVE, Solution, Var, mip::exclusive, simplex::WarmLp, warm,
};
use heatplan_plant::Market;

use crate::model::{Block, BlockInput, Builder, Commitments, DayProblem, Obligations};

/// A scenario with no positions, in which demand is met at any price.
pub struct Probe<'a> {
    pub problem: &'a DayProblem<'a>,
    lp: WarmLp,
    block: Block,
    /// Each delivery step's net power, and the volume that it is to keep to.
    steps: Vec<(Var, Var)>,
}

impl<'a> Probe<'a> {
    /// With `on`, the day-ahead units keep that schedule. Net power leaves out the units that
    /// are bid as `blocks`, and stays on the `side` of the
    /// volumes that [`Self::keep_to`] names, as far as demand allows: above if 1, below if -1.
    pub fn new(
        problem: &'a DayProblem<'a>,
        (on, blocks): (Option<&[Vec<bool>]>, &[usize]),
        side: f64,
    ) -> Self {
        let mut builder = Builder::default();
        let commitments = match on {
            Some(on) => {
                let commitments = Commitments::unconstrained(&mut builder.program, problem);
                let fixed = commitments.variables().into_iter().zip(commitments.values(on));
                fixed.for_each(|(var, value)| builder.program.fix(var, value));
                commitments
            }
            None => Commitments::add(&mut builder, problem),
        };
        let block = Block::add(
            &mut builder,
            &BlockInput { one_way: true, ..problem.input(0) },
            &commitments,
            Obligations::default(),
        );
        let mut program = builder.program;
        program.minimise(&block.objective, 1.0);
        let limits = problem.plant.market().price_limits.unwrap_or(Market::EUR_PRICE_LIMITS);
        let beyond_any_price = 4.0 * limits.0.abs().max(limits.1.abs());
        let delivery = problem.scenarios[0].steps.iter().take(problem.delivery_steps);
        let steps = delivery.enumerate().map(|(t, step)| {
            let (net, kept) = (program.variable(FREE), program.variable(FREE));
            let missed = program.variable(NOT_NEGATIVE);
            let as_blocks: Expr = blocks.iter().map(|unit| block.power_of(*unit, t)).sum();
            program.equal(as_blocks + net, block.net_power(t));
            // What is held as reserve is bought at any price.
            let shortfall: Expr =
                block.awards[t].iter().flatten().map(|award| award.shortfall).sum();
            program.minimise(&shortfall, step.hours * 2.0 * beyond_any_price);
            program.at_most((kept - net) * side, missed);
            program.minimise(&missed.into(), step.hours * beyond_any_price);
            // A plant whose file makes unserved heat free has asked for it.
            if step.values.site.unserved_cost > 0.0 {
                let unserved = block.heat[t].unserved();
                program.minimise(&unserved, step.hours * 4.0 * beyond_any_price);
            }
            (net, kept)
        });
        let steps = steps.collect();
        let mut probe = Self { problem, lp: WarmLp::keeping_fixed(&program), block, steps };
        for t in 0..problem.delivery_steps {
            let (least, most) = problem.power_range(t);
            probe.keep_to(t, if side > 0.0 { 2.0 * least - most } else { 2.0 * most - least });
        }
        probe
    }

    pub fn keep_to(&mut self, t: usize, volume: f64) {
        self.lp.set_bounds(self.steps[t].1, (volume, volume));
    }

    /// The best dispatch at these `prices` of the delivery steps.
    pub fn solve(&mut self, prices: &[f64]) -> Result<Option<Solution>> {
        let steps = &self.problem.scenarios[0].steps;
        for (((net, _), step), price) in self.steps.iter().zip(steps).zip(prices) {
            self.lp.set_cost(*net, step.hours * (step.price - price));
        }
        match warm::solve(&mut self.lp)? {
            Some(solution) => exclusive::repair(&mut self.lp, solution),
            None => Ok(None),
        }
    }

    pub fn net_power(&self, solution: &Solution, t: usize) -> f64 {
        solution.values[self.steps[t].0.0]
    }

    pub fn heat(&self, solution: &Solution, unit: usize, t: usize) -> f64 {
        self.block.heat_of(unit).nth(t).map_or(0.0, |heat| solution.values[heat.0])
    }

    /// What one more MWh of demand costs in step `t`.
    pub fn heat_value(&self, solution: &Solution, t: usize) -> f64 {
        self.block.heat[t].marginal_cost(&solution.duals) / self.problem.scenarios[0].steps[t].hours
    }

    /// Keeps each unit within its ramp of what `planned` has in the neighbouring steps. Then a
    /// step can follow a later solution even if it is the only one whose price moves.
    pub fn stay_within_ramps(&mut self, planned: &Solution) {
        let steps = &self.problem.scenarios[0].steps;
        for unit in 0..self.problem.plant.units().len() {
            let heat: Vec<Var> = self.block.heat_of(unit).take(self.steps.len()).collect();
            for (t, var) in heat.iter().enumerate() {
                let ramp = steps[t].values.units[unit].ramp_mw_per_h * steps[t].hours;
                let near = heat[t.saturating_sub(1)..heat.len().min(t + 2)].iter();
                let (lowest, highest) = near.fold(self.lp.bounds(*var), |(low, high), other| {
                    let there = planned.values[other.0];
                    (low.max(there - ramp), high.min(there + ramp))
                });
                let own = planned.values[var.0];
                self.lp.set_bounds(*var, (lowest.min(own), highest.max(own)));
            }
        }
    }
}
