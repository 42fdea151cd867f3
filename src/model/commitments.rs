//! The on/off that is decided a day ahead, and is the same in every scenario.

use heatplan_linear::{Expr, Program, Var};
use heatplan_plant::Commitment;

use super::{
    builder::Builder, output::Output, problem::DayProblem, ramps, run_limits, switching::Switching,
};

/// The on/off variables of the units that are committed a day ahead.
pub struct Commitments(Vec<Option<Switching>>);

impl Commitments {
    /// Adds the variables alone, for a schedule that is fixed and known to be valid.
    pub fn unconstrained(program: &mut Program, problem: &DayProblem<'_>) -> Self {
        let input = problem.input(0);
        let units = problem.plant.units().iter().enumerate().map(|(index, unit)| {
            let out_in_any =
                |t: usize| problem.scenarios.iter().any(|o| o.steps[t].values.units[index].is_out);
            (unit.commitment == Some(Commitment::DayAhead)).then(|| {
                Switching::new(
                    program,
                    (0..input.steps.len()).map(out_in_any).collect(),
                    input.unit_state(index),
                )
            })
        });
        Self(units.collect())
    }

    /// Adds the variables as integers, with their rules.
    pub fn add(builder: &mut Builder, problem: &DayProblem<'_>) -> Self {
        let commitments = Self::unconstrained(&mut builder.program, problem);
        for (index, switching) in commitments.units() {
            let (unit, input) = (&problem.plant.units()[index], problem.input(0));
            switching.constrain(builder, index, unit, input.steps);
            run_limits::add(
                builder,
                (index, unit),
                input.steps,
                switching,
                input.unit_state(index),
            );
            builder.program.integers.extend(&switching.on);
        }
        commitments
    }

    /// Keeps each unit with a ramp on until it can have come down far enough to stop. For a
    /// program that holds no block.
    pub fn require_reachable(&self, builder: &mut Builder, problem: &DayProblem<'_>) {
        let input = problem.input(0);
        for (index, switching) in self.units() {
            let (values, initial) =
                (|t: usize| &input.steps[t].values.units[index], input.unit_state(index));
            let moves =
                |t: usize| (values(t).lowest_heat_mw - values(0).lowest_heat_mw).abs() > 1e-9;
            if !(0..input.steps.len()).any(|t| !switching.is_out[t] && moves(t)) {
                let held = ramps::steps_to_stop(index, input.steps, switching, initial);
                switching.on[..held].iter().for_each(|on| builder.program.lower[on.0] = 1.0);
            } else if (0..input.steps.len()).any(|t| values(t).ramp_mw_per_h.is_finite()) {
                // A minimum that moves can outrun the ramp at any time, so the unit gets its output.
                let unit = &problem.plant.units()[index];
                let heat: Vec<Var> = (switching.on.iter().enumerate())
                    .map(|(t, on)| {
                        Output::add(builder, (index, t), (unit, values(t)), Some(*on), false).heat
                    })
                    .collect();
                ramps::add(builder, index, input.steps, &heat, Some(switching), initial);
            }
        }
    }

    pub fn of_unit(&self, index: usize) -> Option<&Switching> {
        self.0[index].as_ref()
    }

    pub fn units(&self) -> impl Iterator<Item = (usize, &Switching)> {
        self.0
            .iter()
            .enumerate()
            .filter_map(|(index, switching)| Some((index, switching.as_ref()?)))
    }

    /// Every variable, in rising order.
    pub fn variables(&self) -> Vec<Var> {
        self.units().flat_map(|(_, s)| s.on.iter().chain(&s.start).copied()).collect()
    }

    /// The values of [`Self::variables`] for a schedule.
    pub fn values(&self, on: &[Vec<bool>]) -> Vec<f64> {
        self.units().flat_map(|(index, switching)| switching.values(&on[index])).collect()
    }

    /// The schedule in a solution.
    pub fn schedule(&self, values: &[f64]) -> Vec<Vec<bool>> {
        let on = |s: &Switching| s.on.iter().map(|on| values[on.0] > 0.5).collect();
        self.0.iter().map(|switching| switching.as_ref().map(on).unwrap_or_default()).collect()
    }

    /// The number of steps in which the variables differ from a schedule, as far as it reaches.
    pub fn distance(&self, on: &[Vec<bool>]) -> Expr {
        let pairs = self.units().flat_map(|(index, switching)| {
            switching.on.iter().zip(on.get(index).into_iter().flatten())
        });
        pairs.map(|(var, on)| if *on { Expr::from(1.0) - *var } else { (*var).into() }).sum()
    }

    /// What the starts and stops cost in the first scenario.
    pub fn cost(&self, problem: &DayProblem<'_>) -> Expr {
        let steps = &problem.scenarios[0].steps;
        self.units()
            .flat_map(|(index, s)| (0..steps.len()).map(move |t| s.cost(index, steps, t)))
            .sum()
    }
}
