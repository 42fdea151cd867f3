//! The balances of heat and power in one step.

use heatplan_plant::{Plant, Step};

use super::{
    builder::{Builder, Owner},
    linear::{Expr, NOT_NEGATIVE, Program, Var},
    output::Output,
    stores::Flow,
};

pub struct HeatBalance {
    pub row: usize,
    pub unserved: Var,
    pub surplus: Var,
}

impl HeatBalance {
    /// Σ q + discharge - charge + unserved - surplus = demand
    pub fn add(program: &mut Program, step: &Step, outputs: &[&Output], flows: &[&Flow]) -> Self {
        let (unserved, surplus) = (program.variable(NOT_NEGATIVE), program.variable(NOT_NEGATIVE));
        let made: Expr = outputs.iter().map(|output| output.heat).sum();
        let released: Expr = flows.iter().map(|flow| flow.discharge - flow.charge).sum();
        let row = program.equal(made + released + unserved - surplus, step.heat_demand_mw);
        Self { row, unserved, surplus }
    }
}

pub struct PowerBalance {
    pub net: Expr,
    /// |net - position|
    pub imbalance: Expr,
    /// For each unit, the power of its own that the plant's consumers draw.
    pub own_use: Vec<Expr>,
}

impl PowerBalance {
    /// With no `position`, power is traded at the step's price as it comes.
    pub fn add(
        builder: &mut Builder,
        plant: &Plant,
        (t, step): (usize, &Step),
        outputs: &[&Output],
        position: Option<&Expr>,
    ) -> Self {
        let net: Expr = outputs.iter().map(|output| &output.power).sum();
        let grid = -step.values.site.import_max_mw..=step.values.site.export_max_mw;
        if grid.start().is_finite() || grid.end().is_finite() {
            builder.rules(None, t).within("grid limit", net.clone(), grid);
        }
        let mut own_use = vec![Expr::default(); outputs.len()];
        for (unit, output) in plant.units().iter().zip(outputs) {
            if let Some(supplier) = unit.supplied_by {
                own_use[supplier] += -&output.power;
            }
        }
        for (index, drawn) in
            own_use.iter().enumerate().filter(|(_, drawn)| !drawn.terms.is_empty())
        {
            builder.rules(Some(Owner::Unit(index)), t).at_most(
                "own supply",
                drawn,
                &outputs[index].power,
            );
        }
        let imbalance = position.map_or(Expr::default(), |position| {
            let program = &mut builder.program;
            let (long, short) = (program.variable(NOT_NEGATIVE), program.variable(NOT_NEGATIVE));
            program.equal(&net - position, long - short);
            long + short
        });
        Self { net, imbalance, own_use }
    }
}
