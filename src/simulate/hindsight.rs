//! Stretches of time that are solved at once, knowing everything: hindsight and the warm-up.

use heatplan_plant::{DispatchStep, Plant, State, Step};

use crate::{
    Result,
    model::{DayProblem, Outlook},
    solve::{
        Stop,
        certain::{Certain, Decided},
        day::CERTAIN_SHARE,
    },
};

/// The best dispatch of `steps`, and a bound on its cost.
pub fn hindsight(
    plant: &Plant,
    initial: &State,
    steps: &[Step],
    gap: f64,
    stop: &Stop,
) -> Result<(Vec<DispatchStep>, f64)> {
    solve(problem(plant, initial, steps), gap, stop)
}

/// The state after the warm-up `steps`. The units start as suits them, the stores as in the file.
pub fn warm_up(plant: &Plant, steps: &[Step], gap: f64, stop: &Stop) -> Result<State> {
    let free = DayProblem { free_start: true, ..problem(plant, plant.initial(), steps) };
    let (dispatch, _) = solve(free, CERTAIN_SHARE * gap, stop)?;
    let mut state = plant.initial().after(&dispatch[..1]);
    state.units.iter_mut().for_each(|unit| unit.for_h = None);
    Ok(state.after(&dispatch[1..]))
}

fn problem<'a>(plant: &'a Plant, initial: &State, steps: &[Step]) -> DayProblem<'a> {
    DayProblem::new(plant, initial, vec![Outlook { probability: 1.0, steps: steps.to_vec() }], 0)
}

fn solve(mut problem: DayProblem<'_>, gap: f64, stop: &Stop) -> Result<(Vec<DispatchStep>, f64)> {
    let steps = problem.outlooks[0].steps.len();
    loop {
        let mut certain = Certain::new(&problem, Decided::default());
        match certain.solve_one_way(steps, gap, stop)? {
            Some(found) => {
                // What a store's shortfall is charged in the objective is no cost.
                let dispatch = certain.dispatch(&found, steps);
                let cost: f64 = dispatch.iter().map(|row| row.costs.total()).sum();
                return Ok((dispatch, cost - (found.solution.objective - found.bound).max(0.0)));
            }
            None if problem.lenient => return Err(certain.contradiction(stop)),
            None => problem.lenient = true,
        }
    }
}
