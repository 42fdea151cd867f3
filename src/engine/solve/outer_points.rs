//! Continues bid curves to prices that no scenario reached, in steps at the break-even prices.
//!
//! The mean scenario is re-solved with the whole day's prices just past each break-even price in
//! turn, from the fan outwards. So a curve never counts on a tank that the other steps have
//! emptied, nor on a jump that the ramps forbid, nor on leaving demand unserved.

use heatplan_common::{Result, Stop};
use heatplan_plant::{Market, Step};

use super::{plans::DayPlan, probe::Probe};
use crate::{
    market::{Curve, EnergyCurves, break_even_prices, crossing_prices, tick_below},
    model::DayProblem,
};

/// The most break-even prices that are tried on either side.
const MAX_LEVELS: usize = 16;
/// Stored heat gets dearer as prices rise, so these prices are tried too: in spreads of the day's
/// prices beyond the fan. The last lies at the market's limit.
const REACHES: [f64; 3] = [0.25, 1.5, f64::INFINITY];

/// A price and its volume.
type Point = (f64, f64);

/// A price to try in one step.
#[derive(Clone, Copy)]
struct Trial {
    price: f64,
    /// Whether the curve jumps there, or else slopes towards it.
    is_step: bool,
}

/// How the prices are moved to find a curve's volumes.
#[derive(Clone, Copy)]
pub struct Moves {
    /// The day's hours are dealt into this many groups, and one group's prices move at a time.
    pub groups: usize,
    /// A step's volume is that of a price this much further out, in spreads of the day's prices.
    pub overshoot: f64,
}

/// Changes no curve within its own prices, and so changes no scenario's cost.
pub fn extend(problem: &DayProblem<'_>, plan: &mut DayPlan, stop: &Stop) -> Result<()> {
    let mean = problem.deterministic(problem.mean_steps());
    extend_by(&mean, plan, Moves { groups: 1, overshoot: 0.0 }, stop)
}

/// [`extend`] on the only scenario of `mean`.
pub fn extend_by(
    mean: &DayProblem<'_>,
    plan: &mut DayPlan,
    moves: Moves,
    stop: &Stop,
) -> Result<()> {
    let beyond = |side: f64| points_beyond(mean, plan, (side, moves), stop);
    let (above, below) = rayon::join(|| beyond(1.0), || beyond(-1.0));
    let curves = plan.orders.energy.curves().iter().zip(above?.into_iter().zip(below?));
    let extended = curves.map(|(curve, (above, below))| {
        Curve::through(below.into_iter().rev().chain(curve.points()).chain(above))
    });
    plan.orders.energy = EnergyCurves::given(extended.collect());
    Ok(())
}

/// Each step's new points, from its curve outwards: above it if `side` is 1, and below it if -1.
fn points_beyond(
    mean: &DayProblem<'_>,
    plan: &DayPlan,
    (side, moves): (f64, Moves),
    stop: &Stop,
) -> Result<Vec<Vec<Point>>> {
    let edge =
        |curve: &Curve| if side > 0.0 { curve.points().next_back() } else { curve.points().next() };
    let edges: Vec<Point> = plan.orders.energy.curves().iter().filter_map(edge).collect();
    let (mut points, mut last) = (vec![Vec::new(); edges.len()], edges.clone());
    let mut probe = Probe::new(mean, (Some(&plan.on), &plan.orders.blocks.units), side);
    let prices: Vec<f64> = mean.scenarios[0].steps.iter().map(|step| step.price).collect();
    let Some(planned) = probe.solve(&prices)? else { return Ok(points) };
    probe.stay_within_ramps(&planned);
    let heat_values: Vec<f64> = (0..last.len()).map(|t| probe.heat_value(&planned, t)).collect();
    let levels = levels(mean, plan, (&last, &heat_values), side);
    let tick = mean.plant.market().price_tick;
    let (overshoot, step_h) = (moves.overshoot * spread(plan), mean.scenarios[0].steps[0].hours);
    let trials = (0..moves.groups)
        .flat_map(|group| levels.iter().enumerate().map(move |level| (group, level)));
    for (group, (number, level)) in trials {
        stop.check()?;
        if number == 0 {
            last.clone_from(&edges);
        }
        // Out of time, the curve goes straight to the limit.
        if stop.is_due() && number + 1 < levels.len() {
            continue;
        }
        let is_moved = |t: usize| (t as f64 * step_h) as usize % moves.groups == group;
        let is_further = |t: usize| side * (level[t].price - last[t].0) > 0.5 * tick;
        let further: Vec<usize> =
            (0..last.len()).filter(|t| is_moved(*t) && is_further(*t)).collect();
        if further.is_empty() {
            continue;
        }
        let mut prices: Vec<f64> = last.iter().map(|point| point.0).collect();
        for &t in &further {
            // Never past the next break-even price, whose unit would come too early.
            let gaps =
                levels.get(number + 1).map(|next| 0.5 * (next[t].price - level[t].price).abs());
            prices[t] = level[t].price + side * overshoot.min(gaps.unwrap_or(0.0));
        }
        last.iter().enumerate().for_each(|(t, point)| probe.keep_to(t, point.1));
        let Some(solution) = probe.solve(&prices)? else { continue };
        for t in further {
            let (price, volume) = (level[t].price, probe.net_power(&solution, t));
            let gains = side * (volume - last[t].1) > 1e-6;
            if gains && level[t].is_step && side * (price - last[t].0) > 1.5 * tick {
                points[t].push((price - side * tick, last[t].1));
            }
            last[t] = (price, if gains { volume } else { last[t].1 });
            points[t].push(last[t]);
        }
    }
    Ok(points)
}

/// How far the prices of the day's curves lie apart.
fn spread(plan: &DayPlan) -> f64 {
    let prices = || plan.orders.energy.curves().iter().flat_map(Curve::points).map(|point| point.0);
    let (least, most) = (prices().fold(f64::MAX, f64::min), prices().fold(f64::MIN, f64::max));
    (most - least).max(0.5 * most.abs()).max(1.0)
}

/// The prices to try beyond the `edges`, from the nearest on: by level, then step.
fn levels(
    mean: &DayProblem<'_>,
    plan: &DayPlan,
    (edges, heat_values): (&[Point], &[f64]),
    side: f64,
) -> Vec<Vec<Trial>> {
    let (plant, market) = (mean.plant, mean.plant.market());
    let (lowest, highest) = market.price_limits.unwrap_or(Market::EUR_PRICE_LIMITS);
    let spread = spread(plan);
    let of_step = |(t, step): (usize, &Step)| {
        let in_order = |trials: &mut Vec<Trial>| {
            trials.retain(|trial| side * trial.price > side * edges[t].0);
            trials.sort_by(|a, b| (side * a.price).total_cmp(&(side * b.price)));
            trials.dedup_by_key(|trial| trial.price);
        };
        let trial = |price: f64, is_step: bool| Trial {
            price: side * tick_below(side * price.clamp(lowest, highest), market),
            is_step,
        };
        let break_evens = break_even_prices(plant, step, heat_values[t]).into_iter();
        let just_past = |price: f64| trial(price + side * market.price_tick, true);
        let mut trials: Vec<Trial> = break_evens.map(just_past).collect();
        let mut all = trials.clone();
        all.extend(crossing_prices(plant, step).into_iter().map(just_past));
        in_order(&mut all);
        if all.len() <= MAX_LEVELS {
            trials = all;
        }
        in_order(&mut trials);
        if trials.len() > MAX_LEVELS {
            // Between these lie other break-even prices, so the curve slopes.
            let spaced = (1..=MAX_LEVELS).map(|k| trials[k * trials.len() / MAX_LEVELS - 1]);
            trials = spaced.map(|trial| Trial { is_step: false, ..trial }).collect();
        }
        trials.extend(REACHES.map(|reach| trial(edges[t].0 + side * reach * spread, false)));
        in_order(&mut trials);
        trials
    };
    let steps = mean.scenarios[0].steps.iter().take(edges.len());
    let by_step: Vec<Vec<Trial>> = steps.enumerate().map(of_step).collect();
    // A step with fewer prices waits at its edge, so that all reach the limit together.
    let level = |from_end: usize| {
        let trials = by_step.iter().zip(edges).map(|(trials, edge)| {
            let waiting = Trial { price: edge.0, is_step: false };
            trials.len().checked_sub(from_end).map_or(waiting, |index| trials[index])
        });
        trials.collect()
    };
    (1..=by_step.iter().map(Vec::len).max().unwrap_or(0)).rev().map(level).collect()
}
