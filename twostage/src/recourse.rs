//! Restores the integers in each scenario, by branch and bound from its warm basis.

use heatplan_common::{Result, Stop};
use heatplan_linear::mip::{BranchAndBound, Choices, switching};

use crate::{
    Decision, Evaluation, Recourse, TwoStage,
    subproblems::{Loaded, Notes, Subproblems, Tangent},
};

/// Each scenario's integer recourse is solved to this share of the gap that was asked for.
const RECOURSE_SHARE: f64 = 0.5;

/// A decision with its best recourse in each scenario, to within `gap`; `None` if one has none.
/// Each search starts from its entry of `held`, if there is one. Once `stop` is due, the first
/// integer solution will do.
pub fn evaluate<P: TwoStage>(
    problem: &P,
    decision: &Decision,
    held: Vec<Choices>,
    gap: f64,
    stop: &Stop,
) -> Result<Option<Evaluation<P::Report>>> {
    let mut subproblems = Subproblems::new(problem);
    subproblems.resident = 0;
    subproblems.hold(held);
    subproblems.evaluate(decision, gap, (stop, false))
}

impl<P: TwoStage> Subproblems<'_, P> {
    /// See [`evaluate`]. Also `None` if the work `is_optional` and `stop` came first.
    pub fn evaluate(
        &mut self,
        decision: &Decision,
        gap: f64,
        (stop, is_optional): (&Stop, bool),
    ) -> Result<Option<Evaluation<P::Report>>> {
        let end = if is_optional { stop.clone() } else { stop.without_deadline() };
        let Some(quick) = self.recourse(decision, (gap, None), (stop, &end))? else {
            return Ok(None);
        };
        // Only the mean of the scenarios' gaps counts, so a few hard ones may stay open.
        if quick.objective - quick.recourse_bound <= RECOURSE_SHARE * gap * quick.turnover {
            return Ok(Some(quick));
        }
        Ok(self.recourse(decision, (gap, Some(&quick)), (stop, stop))?.or(Some(quick)))
    }

    /// A search in each scenario. In a large one it is hasty, unless an `earlier` left too wide a gap.
    fn recourse(
        &mut self,
        decision: &Decision,
        (gap, earlier): (f64, Option<&Evaluation<P::Report>>),
        (stop, end): (&Stop, &Stop),
    ) -> Result<Option<Evaluation<P::Report>>> {
        let problem = self.problem;
        let first_cost = problem.first_stage().cost(decision);
        let allowed = earlier.map(|earlier| RECOURSE_SHARE * gap * earlier.turnover);
        let scenarios = self.each(&decision.commitments, end, |index, loaded, notes| {
            let known = earlier.map(|earlier| &earlier.scenarios[index]);
            if let Some(known) =
                known.filter(|known| !loaded.is_large || Some(known.gap) <= allowed)
            {
                return Ok(Some(known.clone()));
            }
            let Loaded { lp, links, layout, is_large, .. } = loaded;
            for link in links.iter() {
                let value = link.value(&decision.volumes);
                lp.set_bounds(link.variable, (value, value));
                lp.set_cost(link.variable, 0.0);
            }
            let report = |solution: &_| problem.report(index, layout, solution);
            let own =
                |relaxed: &_| RECOURSE_SHARE * gap * problem.turnover(&[(1.0, &report(relaxed))]);
            let search = BranchAndBound::new(lp);
            let search = match (*is_large, earlier) {
                (true, None) => search.hasty(),
                // The MIP solver would mostly raise this scenario's bound, which proves nothing.
                (true, Some(_)) if !problem.is_thorough() => search.with_leeway(f64::INFINITY),
                _ => search.thorough(problem.is_thorough()),
            };
            let tolerance = |relaxed: &_| allowed.unwrap_or_else(|| own(relaxed));
            Ok(search.run(notes.held.as_ref(), tolerance, stop)?.map(|found| Recourse {
                cost: first_cost + found.solution.objective,
                gap: found.solution.objective - found.bound,
                report: report(&found.solution),
                choices: notes.held.insert(found.choices).clone(),
            }))
        })?;
        Ok(scenarios.map(|scenarios| Evaluation::new(problem, decision.clone(), scenarios)))
    }

    /// Like the tangents, with the binaries restored, each to within `tolerance`, and held from
    /// then on. These have no slopes, and so bound these `commitments` alone.
    pub fn integer_bounds(
        &mut self,
        commitments: &[f64],
        multipliers: &[Vec<f64>],
        (tolerance, stop): (f64, &Stop),
    ) -> Result<Option<Vec<Tangent>>> {
        let volumes = &self.problem.first_stage().volumes;
        self.each(commitments, stop, |index, loaded, Notes { held, .. }| {
            let paid = loaded.free_links(volumes, multipliers.get(index));
            let hint = held.as_ref().map(|held| &held.on[..]);
            let mut search = BranchAndBound::new(&mut loaded.lp).hasty();
            let (best, cost) = search.run_for_bound(hint, |_| tolerance, stop)?;
            if let Some((held, best)) = held.as_mut().zip(best) {
                held.on = switching(loaded.lp.integers(), &best.values);
            }
            Ok(cost.is_finite().then_some(Tangent { cost, slopes: Vec::new(), paid }))
        })
    }
}
