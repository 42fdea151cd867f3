//! The expected cost of the days to come, as planes in the stores' levels.

use heatplan_common::{Result, Stop};
use heatplan_linear::{simplex::WarmLp, warm};
use heatplan_plant::{Plant, State};
use rayon::prelude::*;

use super::deterministic::{DeterministicModel, Plane};
use crate::{
    market::Ledger,
    model::{DayProblem, ScenarioSteps},
};

/// The shares of a store's range at which the cost is measured. It bends most near the ends.
const FILLS: [f64; 13] = [0.0, 0.03, 0.07, 0.12, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0];

/// Planes under the mean cost of `futures`, up to a constant, with the day-ahead units `on` and
/// all other on/off relaxed. Levels from which a future has no dispatch get none, and there are
/// none at all if `stop` comes first.
pub fn planes(
    plant: &Plant,
    futures: &[ScenarioSteps],
    on: &[Vec<bool>],
    stop: &Stop,
) -> Result<Vec<Plane>> {
    let points = levels_to_try(&futures[0]);
    let each = futures.par_iter().map(|future| {
        stop.check()?;
        (!stop.is_due()).then(|| tangents(plant, future, on, &points)).transpose()
    });
    let Some(tangents) = each.collect::<Result<Option<Vec<_>>>>()? else { return Ok(Vec::new()) };
    let total: f64 = futures.iter().map(|future| future.probability).sum::<f64>().max(1e-12);
    let mean = |point: usize| {
        let mut mean = Plane { constant: 0.0, slopes: vec![0.0; plant.stores().len()] };
        for (future, tangents) in futures.iter().zip(&tangents) {
            let (plane, weight) = (tangents[point].as_ref()?, future.probability / total);
            mean.constant += weight * plane.constant;
            mean.slopes
                .iter_mut()
                .zip(&plane.slopes)
                .for_each(|(sum, slope)| *sum += weight * slope);
        }
        Some(mean)
    };
    let mut planes: Vec<Plane> = (0..points.len()).filter_map(mean).collect();
    let level = planes.first().map_or(0.0, |plane| plane.constant);
    planes.iter_mut().for_each(|plane| plane.constant -= level);
    Ok(planes)
}

/// All stores filled alike, and, where there are a few, each filled alone.
fn levels_to_try(future: &ScenarioSteps) -> Vec<Vec<f64>> {
    let stores = &future.steps[0].values.stores;
    let alone = (0..stores.len()).filter(|_| (2..=4).contains(&stores.len())).map(Some);
    let filled = |only: Option<usize>, fill: f64| {
        let levels = stores.iter().enumerate().map(|(index, store)| {
            let fill = if only.is_none_or(|only| only == index) { fill } else { 0.0 };
            store.min_mwh + fill * (store.capacity_mwh - store.min_mwh)
        });
        levels.collect()
    };
    std::iter::once(None)
        .chain(alone)
        .flat_map(|only| FILLS.map(|fill| filled(only, fill)))
        .collect()
}

fn tangents(
    plant: &Plant,
    future: &ScenarioSteps,
    on: &[Vec<bool>],
    points: &[Vec<f64>],
) -> Result<Vec<Option<Plane>>> {
    let mut start = State::default();
    start.levels_mwh.clone_from(&points[0]);
    let problem =
        DayProblem { free_start: true, ..DayProblem::new(plant, &start, vec![future.clone()], 0) };
    let model = DeterministicModel::new(&problem, &Ledger { on: on.to_vec(), ..Ledger::default() });
    let raised = &model.raised_levels;
    let mut lp = WarmLp::keeping_fixed(&model.builder.program);
    let tangent = |levels: &Vec<f64>| {
        for ((var, level), lowest) in raised.iter().zip(levels).zip(&points[0]) {
            lp.set_bounds(*var, (level - lowest, level - lowest));
        }
        Ok(warm::solve(&mut lp)?.map(|solution| {
            let slopes: Vec<f64> = raised.iter().map(|var| solution.reduced_costs[var.0]).collect();
            let constant = solution.objective
                - slopes.iter().zip(levels).map(|(slope, level)| slope * level).sum::<f64>();
            Plane { constant, slopes }
        }))
    };
    points.iter().map(tangent).collect()
}
