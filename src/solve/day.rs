//! Solves a day problem by the chosen method, and always ends with a plan if one exists.

use heatplan_linear::simplex::WarmLp;
use rayon::prelude::*;

use super::{
    Method, SolveOptions, Solver, Stop,
    certain::{Certain, Decided},
    decomposition,
    diagnose::contradiction,
    extensive::{Effort, Extensive},
    highs::Ending,
    outcome::{Priced, Solved, Status},
    recourse::{RECOURSE_SHARE, Recourse},
    warm,
};
use crate::{
    Error, Result,
    model::{DayProblem, FirstStage},
};

/// One scenario is cheap, so it is solved to this share of the gap that was asked for.
pub const CERTAIN_SHARE: f64 = 0.1;

/// The extensive form may finish a problem of up to this many steps in all its scenarios, and
/// gets this many nodes for it. Beyond that its first LP alone takes longer than the decomposition.
const FINISH: (usize, i32) = (1000, 200);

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
    Recourse::once(problem).price(first_stage, RECOURSE_SHARE * gap, stop)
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
        Ok(Some(solved)) => return Ok((with_bound(problem, solved, stop)?, None)),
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
            Ok((
                with_bound(problem, Solved { best, bound: f64::NEG_INFINITY, status }, stop)?,
                failure,
            ))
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
    let Some(solved) = decomposition::solve(problem, mean, options.gap, stop)? else {
        // The mean's commitment can be infeasible where the plant's limits vary by scenario.
        return if stop.is_due() {
            Ok(None)
        } else {
            by_extensive_form(problem, mean.turnover, options, stop)
        };
    };
    let is_small = problem.outlooks.len() * problem.outlooks[0].steps.len() <= FINISH.0;
    if !(solved.status == Status::Stalled
        && options.method == Method::Auto
        && problem.thorough
        && is_small)
    {
        return Ok(Some(solved));
    }
    let absolute_gap = 0.95 * options.gap * solved.best.turnover;
    let effort = Effort { absolute_gap, node_limit: Some(FINISH.1), start: Some(&solved.best) };
    let answer = Extensive::new(problem).solve(Solver::Highs, &effort, stop)?;
    let better = priced(problem, answer.found, options.gap, stop)?
        .filter(|p| p.objective < solved.best.objective);
    let bound = solved.bound.max(answer.bound);
    Ok(Some(Solved::new(better.unwrap_or(solved.best), bound, options.gap, unfinished(stop))))
}

/// Gives a plan that has no bound yet that of every scenario knowing its future, relaxed.
fn with_bound(problem: &DayProblem<'_>, solved: Solved, stop: &Stop) -> Result<Solved> {
    if solved.bound.is_finite() {
        return Ok(solved);
    }
    let relaxed = problem.outlooks.par_iter().map(|outlook| {
        stop.check()?;
        let alone = problem.certain(outlook.steps.clone());
        let mut lp = WarmLp::new(&Certain::new(&alone, Decided::default()).builder.program);
        Ok(warm::solve(&mut lp)?.map_or(f64::NEG_INFINITY, |solution| solution.objective))
    });
    let bound =
        problem.risk.objective(&problem.probabilities(), &relaxed.collect::<Result<Vec<f64>>>()?);
    Ok(Solved { bound: bound.min(solved.best.objective), ..solved })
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
            Effort { absolute_gap: 0.95 * options.gap * turnover, node_limit: None, start: None };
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
    recourse.price(&first_stage, RECOURSE_SHARE * gap, stop)
}

/// The status of a solve that ends above its gap.
pub fn unfinished(stop: &Stop) -> Status {
    if stop.is_due() { Status::TimeLimit } else { Status::Stalled }
}
