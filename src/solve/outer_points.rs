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

/// A price and its volume.
type Point = (f64, f64);

/// Changes no curve within its own prices, and so changes no scenario's cost.
pub fn extend(problem: &DayProblem<'_>, first_stage: &mut FirstStage) -> Result<()> {
    let mean = problem.certain(problem.mean_steps());
    let beyond = |side: f64| points_beyond(problem, &mean, first_stage, side);
    let (above, below) = rayon::join(|| beyond(1.0), || beyond(-1.0));
    let outer = above?.into_iter().zip(below?);
    for ((curve, prices), (above, below)) in
        first_stage.curves.iter_mut().zip(&problem.break_points).zip(outer)
    {
        // Two points are kept free for the market's price limits.
        let room = problem.plant.market().max_points.saturating_sub(prices.len() + 2);
        let mut points: Vec<Point> = prices.iter().map(|p| (*p, curve.volume_at(*p))).collect();
        points.extend(above.into_iter().chain(below).take(room));
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        *curve = Curve::through(points);
    }
    Ok(())
}

/// Each step's new points, from its curve outwards: above it if `side` is 1, and below it if -1.
fn points_beyond(
    problem: &DayProblem<'_>,
    mean: &DayProblem<'_>,
    first_stage: &FirstStage,
    side: f64,
) -> Result<Vec<Vec<Point>>> {
    let mut probe = Probe::new(mean, first_stage);
    let all_prices = || problem.break_points.iter().flatten().copied();
    let (lowest, highest) =
        (all_prices().fold(f64::MAX, f64::min), all_prices().fold(f64::MIN, f64::max));
    let spread = (highest - lowest).max(0.5 * highest.abs()).max(1.0);
    let edge = |(prices, curve): (&Vec<f64>, &Curve)| {
        let price = if side > 0.0 { prices[prices.len() - 1] } else { prices[0] };
        (price, curve.volume_at(price))
    };
    let edges: Vec<Point> =
        problem.break_points.iter().zip(&first_stage.curves).map(edge).collect();
    let mut points = vec![Vec::new(); edges.len()];
    for reach in REACHES {
        let further = |edge: &Point| {
            on_ticks(vec![edge.0 + side * reach * spread], problem.plant.market())[0]
        };
        let prices: Vec<(usize, f64)> = edges.iter().map(further).enumerate().collect();
        let Some(together) = probe.positions_at(&prices)? else { continue };
        for (&(t, price), points) in prices.iter().zip(&mut points) {
            let (last_price, last_volume) = *points.last().unwrap_or(&edges[t]);
            if side * (price - last_price) <= 0.0 {
                continue;
            }
            let gain = |volume: f64| (side * (volume - last_volume)).max(0.0);
            let mut step = gain(together[t]);
            if step > 1e-6 {
                step = step
                    .min(probe.positions_at(&[(t, price)])?.map_or(0.0, |alone| gain(alone[t])));
            }
            points.push((price, last_volume + side * step));
        }
    }
    Ok(points)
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
