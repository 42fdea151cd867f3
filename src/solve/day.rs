//! Solves a day problem by the chosen method, and always ends with a plan if one exists.

use super::{
    Method, SolveOptions, Solver, Stop,
    certain::{Certain, Decided},
    decomposition,
    diagnose::contradiction,
    extensive::{Effort, Extensive},
    highs::Ending,
    outcome::{Priced, Solved, Status},
    recourse::Recourse,
};
use crate::{
    Error, Result,
    model::{DayProblem, FirstStage},
};

/// One scenario is cheap, so it is solved to this share of the gap that was asked for.
pub const CERTAIN_SHARE: f64 = 0.1;

/// The best plan for a problem of one scenario.
pub fn solve_certain(problem: &DayProblem<'_>, gap: f64, stop: &Stop) -> Result<Solved> {
    let certain = Certain::new(problem, Decided::default());
    let found =
        certain.solve(CERTAIN_SHARE * gap, stop)?.ok_or_else(|| certain.contradiction(stop))?;
    Ok(Solved::new(certain.plan(&found), found.bound, gap, unfinished(stop)))
}

/// A first stage with its best recourse in each scenario; `None` if one has none.
pub fn price(
    problem: &DayProblem<'_>,
    first_stage: &FirstStage,
    gap: f64,
    stop: &Stop,
) -> Result<Option<Priced>> {
    Recourse::once(problem).price(first_stage, 0.5 * gap, stop)
}

/// The best plan, and the solver's failure if the deterministic plan had to stand in for it.
pub fn solve(
    problem: &DayProblem<'_>,
    options: &SolveOptions,
    stop: &Stop,
) -> Result<(Solved, Option<Error>)> {
    let extensive = options.method == Method::Extensive || options.solver == Solver::Cbc;
    if problem.outlooks.len() == 1 && !extensive {
        return Ok((solve_certain(problem, options.gap, stop)?, None));
    }
    let mean = solve_certain(&problem.certain(problem.mean_steps()), options.gap, stop)?.best;
    let attempt = match extensive {
        true => by_extensive_form(problem, mean.turnover, options, stop),
        false => by_decomposition(problem, &mean, options, stop),
    };
    let failure = match attempt {
        Ok(Some(solved)) => return Ok((solved, None)),
        Ok(None) => None,
        Err(error @ Error::Solver(_)) => Some(error),
        Err(error) => return Err(error),
    };
    match price(problem, &mean.first_stage, options.gap, stop)? {
        Some(best) => {
            let status = if failure.is_none() && stop.is_due() {
                Status::TimeLimit
            } else {
                Status::Fallback
            };
            Ok((Solved { best, bound: f64::NEG_INFINITY, status }, failure))
        }
        None => Err(failure
            .unwrap_or(Error::Solver("no plan suits every scenario in the time given".into()))),
    }
}

fn by_decomposition(
    problem: &DayProblem<'_>,
    mean: &Priced,
    options: &SolveOptions,
    stop: &Stop,
) -> Result<Option<Solved>> {
    match decomposition::solve(problem, &mean.first_stage.on, mean.turnover, options.gap, stop)? {
        // The mean's commitment can be infeasible where the plant's limits vary by scenario.
        None if !stop.is_due() => by_extensive_form(problem, mean.turnover, options, stop),
        solved => Ok(solved),
    }
}

fn by_extensive_form(
    problem: &DayProblem<'_>,
    mut turnover: f64,
    options: &SolveOptions,
    stop: &Stop,
) -> Result<Option<Solved>> {
    let form = Extensive::new(problem);
    let mut solved: Option<Solved> = None;
    // The solver needs the gap in money, and the turnover is known only from a solution.
    for _ in 0..3 {
        let effort =
            Effort { absolute_gap: 0.95 * options.gap * turnover, node_limit: None, cutoff: None };
        let answer = form.solve(options.solver, &effort, stop)?;
        if answer.ending == Ending::Infeasible {
            return Err(contradiction(problem, &form.builder, stop));
        }
        let Some(best) = priced(problem, answer.found, options.gap, stop)? else { break };
        turnover = best.turnover;
        let status =
            solved.insert(Solved::new(best, answer.bound, options.gap, unfinished(stop))).status;
        if status != Status::Stalled {
            break;
        }
    }
    Ok(solved)
}

/// Re-solves each scenario from the extensive form's on/off, which also gives the duals.
fn priced(
    problem: &DayProblem<'_>,
    found: Option<(FirstStage, Vec<Vec<bool>>)>,
    gap: f64,
    stop: &Stop,
) -> Result<Option<Priced>> {
    let Some((first_stage, held)) = found else { return Ok(None) };
    let mut recourse = Recourse::once(problem);
    recourse.hold(held);
    recourse.price(&first_stage, 0.5 * gap, stop)
}

fn unfinished(stop: &Stop) -> Status {
    if stop.is_due() { Status::TimeLimit } else { Status::Stalled }
}
