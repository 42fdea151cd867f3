//! A policy's decision for one day.

use heatplan_plant::{Plant, State, Step};

use super::{Policy, RunOptions};
use crate::{
    Error, Monitor, Result,
    market::break_points,
    model::{DayProblem, Outlook},
    solve::{
        Stop, day,
        outcome::{Solved, Status},
        outer_points,
    },
};

/// The day problem on a fan, with a fixed position.
pub fn day_problem<'a>(
    plant: &'a Plant,
    initial: &State,
    outlooks: Vec<Outlook>,
    delivery_steps: usize,
    options: &RunOptions,
) -> DayProblem<'a> {
    DayProblem { risk: options.risk(), ..DayProblem::new(plant, initial, outlooks, delivery_steps) }
}

/// Plans `problem`, and gives it the policy's break points. `point` is the point forecast.
/// Whatever the policy, the plan is priced on the whole fan. Also returns any warning.
pub fn decide(
    problem: &mut DayProblem<'_>,
    point: &[Step],
    policy: Policy,
    options: &RunOptions,
    monitor: &Monitor,
) -> Result<(Solved, Option<String>)> {
    let stop = Stop::new(monitor, options.solve.time_limit);
    match attempt(problem, point, policy, options, &stop) {
        // Losses may take a store below its minimum while nothing can charge it.
        Err(Error::Input(_)) if !problem.lenient => {
            problem.lenient = true;
            attempt(problem, point, policy, options, &stop)
        }
        decision => decision,
    }
}

fn attempt(
    problem: &mut DayProblem<'_>,
    point: &[Step],
    policy: Policy,
    options: &RunOptions,
    stop: &Stop,
) -> Result<(Solved, Option<String>)> {
    let gap = options.solve.gap;
    if policy == Policy::Hindsight {
        let fix = "choose another policy, or use `heatplan simulate`";
        return Err(Error::input("hindsight needs the day's outcome, which a plan lacks", fix));
    }
    let certain = problem.certain(point.to_vec());
    if policy == Policy::Deterministic {
        let planned = day::solve(&certain, &options.solve, stop)?.0;
        let best = day::price(problem, &planned.best.first_stage, gap, stop)?.ok_or_else(|| {
            let cause = "the deterministic plan is infeasible in a scenario whose limits differ";
            Error::input(cause, "use --policy stochastic")
        })?;
        let bound = best.recourse_bound(problem);
        return Ok((Solved { best, bound, status: planned.status }, None));
    }
    if policy == Policy::Curves {
        problem.break_points = break_points(problem);
    }
    let (mut solved, failure) = day::solve(problem, &options.solve, stop)?;
    if policy == Policy::Curves {
        outer_points::extend(problem, &mut solved.best.first_stage)?;
    }
    let warning = match (solved.status, failure) {
        (_, Some(failure)) => Some(format!("{failure}; the deterministic plan stands in")),
        (Status::TimeLimit, _) => {
            Some("the time limit was reached; this is the best plan so far".into())
        }
        _ => None,
    };
    Ok((solved, warning))
}
