//! The stores' levels and flows, and the units whose heat they can take.

use heatplan_plant::Plant;

use super::{
    block::BlockInput,
    builder::{Builder, Owner},
    linear::{Expr, NOT_NEGATIVE, Program, Var},
    output::Output,
};

pub struct Flow {
    pub charge: Var,
    pub discharge: Var,
    pub level: Var,
}

/// Adds one store, and returns its flows and the penalty for being short of its minimum.
pub fn add(builder: &mut Builder, input: &BlockInput<'_>, index: usize) -> (Vec<Flow>, Expr) {
    let initial = input.levels_mwh[index];
    let raised: Expr = input.raised_levels.get(index).into_iter().copied().sum();
    let (mut before, mut untouched) = (raised + initial, initial);
    let mut penalty = Expr::default();
    let mut flows = Vec::with_capacity(input.steps.len());
    // A store that starts below its minimum cannot be made to hold it at once.
    let starts_short = initial < input.steps[0].values.stores[index].min_mwh - 1e-6;
    for (t, step) in input.steps.iter().enumerate() {
        let values = &step.values.stores[index];
        let charge = builder.program.variable(0.0..=values.charge_max_mw);
        let discharge = builder.program.variable(0.0..=values.discharge_max_mw);
        // A capacity that falls can contradict the other rules, so then it is a labelled row.
        let capacity_before =
            if t == 0 { initial } else { input.steps[t - 1].values.stores[index].capacity_mwh };
        let falls = values.capacity_mwh < capacity_before - 1e-6;
        let level =
            builder.program.variable(0.0..=if falls { f64::INFINITY } else { values.capacity_mwh });
        if falls {
            builder.rules(Some(Owner::Store(index)), t).at_most(
                "store capacity",
                level,
                values.capacity_mwh,
            );
        }
        // level(t) = (1 - loss)^Δ level(t-1) + Δ (η_c charge - discharge / η_d)
        let kept = (1.0 - values.loss_per_h).powf(step.hours);
        let inflow =
            charge * values.charge_efficiency - discharge * (1.0 / values.discharge_efficiency);
        builder.program.equal(level, before * kept + inflow * step.hours);
        untouched = (untouched * kept).min(values.min_mwh);
        if values.min_mwh > 0.0 {
            let mut held = Expr::from(level);
            if starts_short || input.lenient {
                let short = builder.program.variable(0.0..=values.min_mwh - untouched);
                // Dearer than leaving demand unmet, so refilling comes first.
                penalty +=
                    short * (2.0 * step.values.site.unserved_cost / values.charge_efficiency + 1.0);
                held += short;
            }
            builder.rules(Some(Owner::Store(index)), t).at_most(
                "store minimum",
                values.min_mwh,
                held,
            );
        }
        before = level.into();
        flows.push(Flow { charge, discharge, level });
    }
    (flows, penalty)
}

/// A store's charge is at most the heat of its `charged_by`, and no heat is taken twice.
pub fn limit_charging(program: &mut Program, plant: &Plant, outputs: &[&Output], flows: &[&Flow]) {
    let takers =
        |unit: usize| plant.stores().iter().filter(|s| s.charged_by.contains(&unit)).count();
    let mut shared = vec![Expr::default(); outputs.len()];
    for (store, flow) in plant.stores().iter().zip(flows) {
        let mut available = Expr::default();
        for &unit in &store.charged_by {
            if takers(unit) == 1 {
                available += outputs[unit].heat;
            } else {
                let share = program.variable(NOT_NEGATIVE);
                shared[unit] += share;
                available += share;
            }
        }
        program.at_most(flow.charge, available);
    }
    for (shares, output) in shared.into_iter().zip(outputs).filter(|(s, _)| !s.terms.is_empty()) {
        program.at_most(shares, output.heat);
    }
}
