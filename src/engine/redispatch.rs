//! Runs the plant through steps whose positions and commitments are already decided.

use heatplan_common::{Result, Stop};
use heatplan_plant::{DispatchStep, Plant, State, Step};

use super::{
    look_ahead::LookAhead,
    solve::{day::DETERMINISTIC_SHARE, deterministic::DeterministicModel},
};
use crate::{
    market::Ledger,
    model::{DayProblem, ScenarioSteps, with_end_values},
};

/// One dispatch to find.
#[derive(Clone, Copy)]
pub struct Redispatch<'a> {
    pub plant: &'a Plant,
    pub state: &'a State,
    pub ledger: &'a Ledger,
    /// Follows the steps, to give stored heat and running units their worth.
    pub look_ahead: &'a LookAhead,
    pub gap: f64,
    /// See [`DayProblem::thorough`].
    pub thorough: bool,
    pub stop: &'a Stop,
}

impl Redispatch<'_> {
    /// The best dispatch of `steps`, knowing them all.
    pub fn all(&self, steps: &[Step]) -> Result<Vec<DispatchStep>> {
        self.solved(steps, |model, gap| {
            let found = model.solve(gap, self.stop)?;
            Ok(found.map(|found| model.dispatch(&found, steps.len())))
        })
    }

    /// The same, with what one more MWh of demand costs in each step.
    pub fn all_valued(&self, steps: &[Step]) -> Result<(Vec<DispatchStep>, Vec<f64>)> {
        self.solved(steps, |model, gap| {
            Ok(model.solve(gap, self.stop)?.map(|found| {
                let heat_values = model.plan(&found).costs.swap_remove(0).heat_value;
                (model.dispatch(&found, steps.len()), heat_values)
            }))
        })
    }

    /// Switches the units for the forecast `steps`, and then meets the first one's true demand.
    pub fn first(&self, steps: &[Step], truth: &Step) -> Result<DispatchStep> {
        self.solved(steps, |model, gap| {
            // Every step solves the rest of the day again, so the gap that was asked for will do.
            let planned = model.solve_briefly(gap, 1.0 / DETERMINISTIC_SHARE, self.stop)?;
            let Some(planned) = planned else { return Ok(None) };
            model.meet_demand_of(truth, &planned.solution.values);
            let found = model.solve(gap, self.stop)?;
            let mut step = found.and_then(|found| model.dispatch(&found, 1).pop());
            step.iter_mut().for_each(|step| step.heat_demand_mw = truth.heat_demand_mw);
            Ok(step)
        })
    }

    fn build<'p>(&self, problem: &'p DayProblem<'p>) -> DeterministicModel<'p> {
        let mut model = DeterministicModel::new(problem, self.ledger);
        model.value_end_by(&self.look_ahead.end_value);
        model
    }

    /// Commitments were made from an estimated state. Where the true one cannot keep them, they
    /// give way as little as they can.
    fn solved<T>(
        &self,
        steps: &[Step],
        solve: impl Fn(&mut DeterministicModel<'_>, f64) -> Result<Option<T>>,
    ) -> Result<T> {
        let scenario =
            ScenarioSteps { probability: 1.0, steps: [steps, &self.look_ahead.steps].concat() };
        let mut problem = DayProblem::new(self.plant, self.state, vec![scenario], steps.len());
        (problem.exact_steps, problem.thorough) = (steps.len(), self.thorough);
        if let Some(answer) = solve(&mut self.build(&problem), DETERMINISTIC_SHARE * self.gap)? {
            return Ok(answer);
        }
        problem.lenient = true;
        let mut model = self.build(&problem);
        // The penalty for giving way would swell the turnover, and with it any gap.
        solve(&mut model, 1e-7)?.ok_or_else(|| model.contradiction(self.stop))
    }
}

/// Credits the end value in the last step alone: the end of a day or of a look-ahead is not real.
pub fn close(plant: &Plant, dispatch: &mut [DispatchStep], steps: &[Step]) {
    let steps = with_end_values(plant, steps.to_vec());
    dispatch.iter_mut().for_each(|row| row.costs.stored_heat = 0.0);
    if let Some((row, step)) = dispatch.last_mut().zip(steps.last()) {
        let stores = row.stores.iter().zip(&step.values.stores);
        row.costs.stored_heat =
            -stores.map(|(flow, values)| flow.level_mwh * values.end_value).sum::<f64>();
    }
}

/// Fails unless the validator accepts the dispatch.
pub fn validate(
    plant: &Plant,
    initial: &State,
    steps: &[Step],
    dispatch: &[DispatchStep],
) -> Result<()> {
    let violations = heatplan_validation::check(
        plant,
        initial,
        &with_end_values(plant, steps.to_vec()),
        dispatch,
    );
    let mut lines: Vec<String> =
        violations.iter().take(20).map(|violation| format!("  {violation}")).collect();
    if violations.len() > lines.len() {
        lines.push(format!("  and {} more", violations.len() - lines.len()));
    }
    if lines.is_empty() { Ok(()) } else { Err(crate::Error::Invalid(lines.join("\n"))) }
}
