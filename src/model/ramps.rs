//! How fast a unit's heat output can change.

use heatplan_linear::{Expr, Var};
use heatplan_plant::{Step, UnitState};

use super::{
    builder::{Builder, Owner},
    switching::Switching,
};

/// With R the ramp over the step and L the larger of R and the lowest output when on:
///
/// q(t) - q(t-1) <= R u(t) + (L - R) start(t), and q(t-1) - q(t) <= R u(t-1) + (L - R) stop(t).
///
/// Scaling R by u changes no integer solution, and makes the relaxation tighter.
pub fn add(
    builder: &mut Builder,
    index: usize,
    steps: &[Step],
    heat: &[Var],
    switching: Option<&Switching>,
    initial: Option<UnitState>,
) {
    for (t, step) in steps.iter().enumerate() {
        let values = &step.values.units[index];
        let ramp = values.ramp_mw_per_h * step.hours;
        let (before, capacity_before, lowest_before): (Expr, f64, f64) = match (t, initial) {
            (0, None) => continue,
            (0, Some(state)) => (state.heat_mw.into(), state.heat_mw, 0.0),
            _ => {
                let earlier = &steps[t - 1].values.units[index];
                (heat[t - 1].into(), earlier.heat_max_mw, earlier.lowest_heat_mw)
            }
        };
        if !ramp.is_finite() || switching.map_or(values.is_out, |s| s.is_out[t]) {
            continue;
        }
        // Lost capacity is shed at once.
        let fall = ramp.max(capacity_before - values.heat_max_mw);
        let (up, down): (Expr, Expr) = match switching {
            None => (ramp.into(), fall.into()),
            Some(s) => (
                match initial.filter(|state| t == 0 && state.on) {
                    // Measured on its way up, it climbs on as if it had just started.
                    Some(state) => s.on[t] * ramp.max(values.lowest_heat_mw - state.heat_mw),
                    None => s.on[t] * ramp + s.start[t] * (values.lowest_heat_mw - ramp).max(0.0),
                },
                s.was_on(t) * fall
                    + s.stop(t) * (values.lowest_heat_mw.max(lowest_before) - fall).max(0.0),
            ),
        };
        let mut rules = builder.rules(Some(Owner::Unit(index)), t);
        if ramp < values.heat_max_mw {
            rules.at_most("ramp up", heat[t] - &before, up);
        }
        if fall < capacity_before {
            rules.at_most("ramp down", before - heat[t], down);
        }
    }
}

/// The steps for which a unit whose minimum never changes must stay on, before it is low enough to stop.
pub fn steps_to_stop(
    index: usize,
    steps: &[Step],
    switching: &Switching,
    initial: Option<UnitState>,
) -> usize {
    let Some(state) = initial.filter(|state| state.on) else { return 0 };
    let (mut heat, mut capacity) = (state.heat_mw, state.heat_mw);
    let must_stay = |(step, is_out): &(&Step, &bool)| {
        let values = &step.values.units[index];
        let fall = (values.ramp_mw_per_h * step.hours).max(capacity - values.heat_max_mw);
        let is_too_high = !**is_out && heat > fall.max(values.lowest_heat_mw) + 1e-6;
        (heat, capacity) = (heat - fall, values.heat_max_mw);
        is_too_high
    };
    steps.iter().zip(&switching.is_out).take_while(must_stay).count()
}
