//! Continues bid curves to prices that no scenario reached.
//!
//! The mean scenario is re-solved at a few prices further out: once with only one step's price
//! moved, and once with the whole day's. A curve goes as far as pays in both, so it neither asks
//! for a jump that the ramps forbid nor counts on a tank that the other steps have emptied.

use heatplan_linear::simplex::WarmLp;

use super::warm;
use crate::{
    Result,
    market::{Curve, on_ticks},
    model::{
        Block, Builder, Commitments, DayProblem, FirstStage,
        linear::{Expr, FREE, Program, Var},
    },
};

/// How far beyond the fan the new points lie, in spreads of the day's prices.
const REACHES: [f64; 3] = [0.25, 1.5, 10.0];

/// The mean scenario's LP, with the commitments fixed.
struct Probe<'a> {
    lp: WarmLp,
    program: Program,
    /// The position, and the net power in MWh, of each delivery step.
    steps: Vec<(Var, Expr)>,
    mean: &'a DayProblem<'a>,
    planned: Vec<f64>,
}

/// Changes no curve within its own prices, and so changes no scenario's cost.
pub fn extend(problem: &DayProblem<'_>, first_stage: &mut FirstStage) -> Result<()> {
    let mean = problem.certain(problem.mean_steps());
    let mut probe = Probe::new(&mean, first_stage);
    let all_prices = || problem.break_points.iter().flatten().copied();
    let (lowest, highest) =
        (all_prices().fold(f64::MAX, f64::min), all_prices().fold(f64::MIN, f64::max));
    let spread = (highest - lowest).max(0.5 * highest.abs()).max(1.0);
    let on_break_points = |(prices, curve): (&Vec<f64>, &Curve)| {
        prices.iter().map(|p| (*p, curve.volume_at(*p))).collect()
    };
    let mut points: Vec<Vec<(f64, f64)>> =
        problem.break_points.iter().zip(&first_stage.curves).map(on_break_points).collect();
    for (side, reach) in [1.0, -1.0].into_iter().flat_map(|side| REACHES.map(|reach| (side, reach)))
    {
        let edge =
            |curve: &[(f64, f64)]| if side > 0.0 { curve[curve.len() - 1] } else { curve[0] };
        let further = |prices: &Vec<f64>| {
            let edge = if side > 0.0 { prices[prices.len() - 1] } else { prices[0] };
            on_ticks(vec![edge + side * reach * spread], problem.plant.market())[0]
        };
        let prices: Vec<(usize, f64)> =
            problem.break_points.iter().map(further).enumerate().collect();
        let Some(together) = probe.positions_at(&prices)? else { continue };
        for (&(t, price), curve) in prices.iter().zip(&mut points) {
            let (edge_price, edge_volume) = edge(curve);
            let gain = |volume: f64| (side * (volume - edge_volume)).max(0.0);
            // Two points are kept free for the market's price limits.
            if side * (price - edge_price) <= 0.0
                || curve.len() + 2 >= problem.plant.market().max_points
            {
                continue;
            }
            let mut step = gain(together[t]);
            if step > 1e-6 {
                step = step
                    .min(probe.positions_at(&[(t, price)])?.map_or(0.0, |alone| gain(alone[t])));
            }
            curve.insert(
                if side > 0.0 { curve.len() } else { 0 },
                (price, edge_volume + side * step),
            );
        }
    }
    first_stage.curves = points.into_iter().map(Curve::through).collect();
    Ok(())
}

impl<'a> Probe<'a> {
    fn new(mean: &'a DayProblem<'a>, first_stage: &FirstStage) -> Self {
        let mut builder = Builder::default();
        let commitments = Commitments::unconstrained(&mut builder.program, mean);
        for (var, value) in
            commitments.variables().into_iter().zip(commitments.values(&first_stage.on))
        {
            builder.program.fix(var, value);
        }
        let positions: Vec<Var> =
            first_stage.curves.iter().map(|_| builder.program.variable(FREE)).collect();
        let block = Block::add(
            &mut builder,
            &mean.input(0),
            &commitments,
            positions.iter().map(|x| (*x).into()).collect(),
        );
        let mut program = builder.program;
        program.minimise(&block.objective, 1.0);
        let steps = &mean.outlooks[0].steps;
        Self {
            lp: WarmLp::new(&program),
            program,
            steps: positions
                .iter()
                .enumerate()
                .map(|(t, x)| (*x, block.net_power(t) * steps[t].hours))
                .collect(),
            mean,
            planned: first_stage
                .curves
                .iter()
                .zip(steps)
                .map(|(curve, step)| curve.volume_at(step.price))
                .collect(),
        }
    }

    /// The best net power of every step, when those in `prices` have that price and a free position.
    fn positions_at(&mut self, prices: &[(usize, f64)]) -> Result<Option<Vec<f64>>> {
        let steps = &self.mean.outlooks[0].steps;
        let mut bounds: Vec<_> =
            self.steps.iter().zip(&self.planned).map(|((x, _), mw)| (*x, *mw, *mw)).collect();
        let mut costs = self.program.cost.clone();
        for &(t, price) in prices {
            (bounds[t].1, bounds[t].2) = self.mean.power_range(t);
            self.steps[t]
                .1
                .terms
                .iter()
                .for_each(|(var, mwh)| costs[var.0] -= (price - steps[t].price) * mwh);
        }
        costs.into_iter().enumerate().for_each(|(var, cost)| self.lp.set_cost(Var(var), cost));
        bounds.into_iter().for_each(|(var, lower, upper)| self.lp.set_bounds(var, (lower, upper)));
        let solution = warm::solve(&mut self.lp)?;
        let powers = |values: &[f64]| {
            self.steps
                .iter()
                .zip(steps)
                .map(|((_, net), step)| net.value(values) / step.hours)
                .collect()
        };
        Ok(solution.map(|solution| powers(&solution.values)))
    }
}
