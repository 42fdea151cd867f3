//! The master MIP, which proposes the next commitment or proves that none is better.

use super::cuts::{Cut, Estimates};
use crate::{
    Result,
    model::{Builder, Commitments, DayProblem, linear::Expr},
    solve::{
        Stop,
        highs::{Ending, Highs},
    },
};

pub struct Proposal {
    /// A commitment that has not been tried, with its volumes, if one may beat the cutoff.
    pub next: Option<(Vec<Vec<bool>>, Vec<f64>)>,
    /// On all commitments that have not been tried.
    pub bound: f64,
}

pub fn propose(
    problem: &DayProblem<'_>,
    cuts: &[Cut],
    tried: &[Vec<Vec<bool>>],
    (cutoff, tolerance): (f64, f64),
    stop: &Stop,
) -> Result<Proposal> {
    let mut builder = Builder::default();
    let commitments = Commitments::add(&mut builder, problem);
    let variables = commitments.variables();
    if variables.is_empty() {
        return Ok(Proposal { next: None, bound: f64::INFINITY });
    }
    commitments.require_reachable(&mut builder, problem);
    let program = &mut builder.program;
    let estimates = Estimates::add(program, problem);
    program.minimise(&commitments.cost(problem), 1.0);
    for cut in cuts {
        let terms = variables.iter().copied().zip(cut.by_commitment.iter().copied()).collect();
        program.at_most(Expr { terms, constant: 0.0 }, estimates.slack(cut));
    }
    tried.iter().for_each(|on| _ = program.at_most(1.0, commitments.distance(on)));

    let mut mip = Highs::mixed_integer(program)?;
    mip.set_absolute_gap(tolerance)?;
    mip.skip_heuristics()?;
    mip.set("objective_bound", cutoff)?;
    let ending = mip.solve_until(stop)?;
    if matches!(ending, Ending::Infeasible | Ending::CutOff) {
        return Ok(Proposal { next: None, bound: cutoff });
    }
    let next = mip.solution().filter(|solution| solution.objective < cutoff).map(|solution| {
        let volumes = estimates.volumes.iter().map(|var| solution.values[var.0]).collect();
        (commitments.schedule(&solution.values), volumes)
    });
    Ok(Proposal { next, bound: mip.mip_bound().min(cutoff) })
}
