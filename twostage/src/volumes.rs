//! The best volumes for given commitments, by an interior-point method over all scenarios.
//! Its duals are the Lagrange multipliers that prove them best.

use std::collections::BTreeMap;

use heatplan_common::{Error, Result, Stop};
use heatplan_linear::{
    Expr, NOT_NEGATIVE, Program, Var,
    interior::{self, Goal, Linked},
    mip::BranchAndBound,
    simplex::WarmLp,
};

use crate::{
    TwoStage,
    lagrange::Multipliers,
    subproblems::{Integers, Subproblems},
};

/// One search for volumes.
pub struct Task<'a> {
    pub commitments: &'a [f64],
    pub integers: Integers,
    /// The lowest and highest cost of a scenario that knows its future; they frame CVaR's threshold.
    pub cost_range: (f64, f64),
    /// Without the commitments' own cost.
    pub goal: Goal<'a>,
}

pub struct Optimum {
    /// They may still miss their rows by a little.
    pub volumes: Vec<f64>,
    pub multipliers: Multipliers,
    /// Without the commitments' own cost.
    pub objective: f64,
}

pub fn optimise<P: TwoStage>(
    problem: &P,
    subproblems: &Subproblems<'_, P>,
    task: &Task<'_>,
) -> Optimum {
    let (probabilities, risk, own) =
        (problem.probabilities(), problem.risk(), &problem.first_stage().volumes);
    // Costs are scaled so that a scenario of average probability has its own.
    let (count, scale) = (probabilities.len(), probabilities.len() as f64);
    let mut first = Program { offset: scale * own.offset, ..Program::default() };
    for (var, cost) in own.cost.iter().enumerate() {
        // Where a volume is fixed, the method still needs room.
        let volume = first.variable(own.lower[var]..=own.upper[var].max(own.lower[var] + 1.0));
        first.minimise(&volume.into(), scale * cost);
    }
    // CVaR's threshold and excesses are in units that make them about as large as a volume.
    let (lowest, highest) = task.cost_range;
    let unit = (0.01 * (highest - lowest)).max(1.0);
    let threshold =
        (risk.weight > 0.0).then(|| first.variable(lowest / unit - 1.0..=highest / unit + 1e4));
    threshold
        .into_iter()
        .for_each(|threshold| first.minimise(&threshold.into(), scale * risk.weight * unit));

    let scenario = |index: usize| {
        let (mut program, links) = subproblems.program(index, task.commitments, task.integers);
        let mut links: Vec<_> =
            links.into_iter().map(|link| (link.variable, link.weights)).collect();
        let terms = program.cost.iter().enumerate().map(|(var, cost)| (Var(var), *cost)).collect();
        let cost = Expr { terms, constant: program.offset };
        let weight = scale * probabilities[index].max(1e-9);
        program
            .cost
            .iter_mut()
            .chain([&mut program.offset])
            .for_each(|cost| *cost *= weight * (1.0 - risk.weight));
        if let Some(threshold) = threshold {
            let (copy, excess) = (program.variable(0.0..=0.0), program.variable(NOT_NEGATIVE));
            program.at_most(cost * (1.0 / unit), copy + excess);
            program.minimise(&excess.into(), weight * unit * risk.weight / (1.0 - risk.level));
            links.push((copy, vec![(threshold.0, 1.0)]));
        }
        Linked { program, links }
    };
    let groups = row_groups(own);
    let block = |index: usize| {
        if index < count { scenario(index) } else { of_rows(own, &groups[index - count]) }
    };
    let goal = Goal {
        tolerance: scale * task.goal.tolerance,
        cutoff: scale * task.goal.cutoff,
        ..task.goal
    };
    let mut proposal = interior::solve(&first, count + groups.len(), block, &goal);

    proposal.slopes.truncate(count);
    let mut weights = probabilities.to_vec();
    if threshold.is_some() {
        let tail = (proposal.slopes.iter_mut())
            .map(|slopes| -slopes.pop().unwrap_or(0.0) / (scale * unit * risk.weight));
        weights = risk.weights(&weights, tail.collect());
    }
    for (slopes, weight) in proposal.slopes.iter_mut().zip(&weights) {
        slopes.iter_mut().for_each(|slope| *slope /= (scale * weight).max(1e-9));
    }
    proposal.first.truncate(own.cost.len());
    let multipliers = Multipliers { weights, of_links: proposal.slopes };
    Optimum { volumes: proposal.first, multipliers, objective: proposal.objective / scale }
}

/// The nearest volumes to `values` that keep their own bounds, rows and integers.
pub fn nearest_feasible(own: &Program, mut values: Vec<f64>, stop: &Stop) -> Result<Vec<f64>> {
    for (var, value) in values.iter_mut().enumerate() {
        *value = value.max(own.lower[var]).min(own.upper[var]);
    }
    let wanted = values.clone();
    own.clean(&mut values);
    let holds = |row: usize| {
        let sum: f64 = own.rows.terms(row).map(|(var, factor)| factor * values[var.0]).sum();
        (own.rows.lower[row] - 1e-9..=own.rows.upper[row] + 1e-9).contains(&sum)
    };
    if (0..own.rows.len()).all(holds) {
        return Ok(values);
    }
    let mut program = Program { cost: vec![0.0; values.len()], offset: 0.0, ..own.clone() };
    for (var, value) in wanted.iter().enumerate() {
        let (above, below) = (program.variable(NOT_NEGATIVE), program.variable(NOT_NEGATIVE));
        program.equal(Var(var) - above + below, *value);
        program.minimise(&(above + below), 1.0);
    }
    let found = BranchAndBound::new(&mut WarmLp::new(&program)).run(None, |_| 1e-3, stop)?;
    let mut nearest = found
        .ok_or_else(|| Error::Solver("the first stage contradicts itself".into()))?
        .solution
        .values;
    nearest.truncate(values.len());
    own.clean(&mut nearest);
    Ok(nearest)
}

/// The volumes' rows, in groups that share no variable.
fn row_groups(own: &Program) -> Vec<Vec<usize>> {
    let mut leaders: Vec<usize> = (0..own.cost.len()).collect();
    let leader = |leaders: &[usize], mut var: usize| {
        while leaders[var] != var {
            var = leaders[var];
        }
        var
    };
    for row in 0..own.rows.len() {
        let joined: Vec<usize> =
            own.rows.terms(row).map(|(var, _)| leader(&leaders, var.0)).collect();
        let least = joined.iter().copied().min().unwrap_or(0);
        joined.into_iter().for_each(|var| leaders[var] = least);
    }
    let mut groups: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for row in 0..own.rows.len() {
        if let Some((var, _)) = own.rows.terms(row).next() {
            groups.entry(leader(&leaders, var.0)).or_default().push(row);
        }
    }
    groups.into_values().collect()
}

/// The method's first stage has no rows, so they go into a block with no cost.
fn of_rows(own: &Program, rows: &[usize]) -> Linked {
    let mut program = Program::default();
    let link = |row: &usize| {
        let sum = program.variable(0.0..=0.0);
        program.rows.push(sum.into(), own.rows.lower[*row]..=own.rows.upper[*row]);
        (sum, own.rows.terms(*row).map(|(var, factor)| (var.0, factor)).collect())
    };
    let links = rows.iter().map(link).collect();
    Linked { program, links }
}
