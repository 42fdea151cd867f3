//! Benders decomposition over the commitments, with Lagrangian cuts over the volumes.
//!
//! The master proposes commitments, and a pass over the scenarios' LPs answers each with a cut. The
//! best that survives gets a trial: its volumes are optimised, and its integer recourse is found.
//!
//! No step depends on the time that is left. A deadline only cuts the same path short, so more
//! time gives neither a dearer decision nor a lower bound.

use heatplan_common::{Result, Stop};
use heatplan_linear::mip::Choices;

use crate::{
    Bounded, Decision, TwoStage,
    lagrange::Multipliers,
    proposals::{Point, Proposals},
    search::Search,
    subproblems::Integers,
};

/// A gap of this many tolerances is more than integer recourse usually accounts for.
const MISLEADING: f64 = 5.0;

/// Where a search begins: usually the optimum of the mean scenario.
pub struct Start<'a> {
    pub decision: Decision,
    pub turnover: f64,
    /// Integers that suit most scenarios. With them, a large problem has an answer early.
    pub choices: Option<Choices>,
    /// How many proposals in a row may gain nothing before the search gives up its proof.
    pub patience: usize,
    /// Another decision worth trying where the relaxation misleads.
    pub alternative: &'a dyn Fn() -> Result<Option<Decision>>,
}

/// Solves to within `gap` of the turnover, or until nothing improves. `None` if no feasible
/// decision was found.
pub fn decompose<P: TwoStage>(
    problem: &P,
    start: &Start<'_>,
    gap: f64,
    stop: &Stop,
) -> Result<Option<Bounded<P::Report>>> {
    let mut search = Search::new(problem, start.turnover, gap, stop)?;
    let commitments = start.decision.commitments.clone();
    // A decision needs a bound, and this pass leaves the bases from which it is evaluated.
    let Some(cut) = search.first_cut(&commitments)? else { return Ok(None) };
    let first = Point { value: cut.at(&commitments), commitments };
    let is_large = search.subproblems.can_narrow();
    if is_large && start.choices.is_some() {
        search.stand_in(start)?;
    }
    let mut proposals = Proposals::new(first, is_large, start.patience);
    while proposals.advance(&mut search)? {}
    if search.best.is_none() && stop.is_due() {
        search.stand_in(start)?;
    }
    let bound = proposals.bound;
    let is_misled = |search: &Search<'_, P>| {
        let excess = search.objective() - bound;
        excess.is_finite() && excess > MISLEADING * search.tolerance() && !stop.is_due()
    };
    if is_misled(&search) {
        search.refine(start.decision.clone(), bound)?;
    }
    if is_misled(&search)
        && let Some(alternative) = (start.alternative)()?
    {
        search.refine(alternative, bound)?;
    }
    stop.check()?;
    Ok(search.best.map(|best| Bounded::new(best, bound)))
}

/// The best volumes for given `commitments` with the scenarios' integers relaxed, to within `gap`
/// of `turnover`. It is one step of [`decompose`], and proves nothing.
pub fn best_volumes<P: TwoStage>(
    problem: &P,
    commitments: &[f64],
    (gap, turnover): (f64, f64),
    stop: &Stop,
) -> Result<Decision> {
    let mut search = Search::new(problem, turnover, gap, stop)?;
    if problem.risk().weight > 0.0 {
        search.cut(commitments, &Multipliers::none(problem))?;
    }
    Ok(search.best_volumes(commitments, Integers::Relaxed)?.decision)
}
