//! Clarabel's interior-point method, for large programs whose rows form a chain in time.
//!
//! It factors each step's equations directly, so its work grows in proportion to the chain. That of
//! HiGHS's simplex and of its interior point, which solves them by iteration, grows much faster.

use clarabel::{
    algebra::CscMatrix,
    solver::{DefaultInfo, DefaultSettings, DefaultSolver, IPSolver, SolverStatus, SupportedConeT},
};

use super::{Stop, highs::Solution};
use crate::{
    Error, Result,
    model::linear::{Program, Var},
};

/// How an interior-point solve ended.
pub enum Interior {
    /// Within the optimal face rather than at a vertex, and without reduced costs.
    Optimal(Solution),
    /// Infeasible or unbounded.
    NoOptimum,
    /// It stalled short of its tolerances, and proved nothing.
    Stalled,
}

/// `A x + s = b` over the variables that are not fixed: first the rows with `s = 0`, then those
/// with `s >= 0`.
#[derive(Default)]
struct Conic {
    rows: Vec<usize>,
    columns: Vec<usize>,
    factors: Vec<f64>,
    bounds: Vec<f64>,
    /// For each row that is one of the program's, its index there and its sign here.
    origins: Vec<Option<(usize, f64)>>,
    equalities: usize,
}

impl Conic {
    /// `None` if a row with no free variable cannot hold.
    fn new(program: &Program, free: &[usize]) -> Option<Self> {
        let mut column_of = vec![None; program.cost.len()];
        free.iter().enumerate().for_each(|(column, var)| column_of[*var] = Some(column));
        let (mut conic, rows) = (Self::default(), &program.rows);
        let is_equality = |row: &usize| rows.lower[*row] == rows.upper[*row];
        let (equal, unequal): (Vec<usize>, Vec<usize>) = (0..rows.len()).partition(is_equality);
        for row in equal.into_iter().chain(unequal) {
            let fixed_part = |(var, factor): (Var, f64)| match column_of[var.0] {
                Some(_) => 0.0,
                None => factor * program.lower[var.0],
            };
            let constant: f64 = rows.terms(row).map(fixed_part).sum();
            let (lower, upper) = (rows.lower[row] - constant, rows.upper[row] - constant);
            let terms: Vec<(usize, f64)> = rows
                .terms(row)
                .filter_map(|(var, factor)| Some((column_of[var.0]?, factor)))
                .collect();
            if terms.is_empty() {
                if lower > 1e-7 || upper < -1e-7 {
                    return None;
                }
            } else if is_equality(&row) {
                conic.push(&terms, 1.0, upper, Some(row));
                conic.equalities += 1;
            } else {
                conic.push(&terms, 1.0, upper, Some(row));
                conic.push(&terms, -1.0, lower, Some(row));
            }
        }
        for (column, var) in free.iter().enumerate() {
            conic.push(&[(column, 1.0)], 1.0, program.upper[*var], None);
            conic.push(&[(column, 1.0)], -1.0, program.lower[*var], None);
        }
        Some(conic)
    }

    /// Adds `sign x terms <= sign x bound`, if the bound is finite.
    fn push(&mut self, terms: &[(usize, f64)], sign: f64, bound: f64, origin: Option<usize>) {
        if bound.is_finite() {
            self.rows.extend(terms.iter().map(|_| self.bounds.len()));
            self.columns.extend(terms.iter().map(|term| term.0));
            self.factors.extend(terms.iter().map(|term| sign * term.1));
            self.bounds.push(sign * bound);
            self.origins.push(origin.map(|row| (row, sign)));
        }
    }
}

/// Solves `program` with its integers relaxed. `report` gets each iteration's number and gap.
pub fn solve(
    program: &Program,
    stop: &Stop,
    report: impl Fn(u32, f64) + Send + Sync + 'static,
) -> Result<Interior> {
    let is_free = |var: &usize| program.lower[*var] < program.upper[*var];
    let free: Vec<usize> = (0..program.cost.len()).filter(is_free).collect();
    let Some(conic) = Conic::new(program, &free) else { return Ok(Interior::NoOptimum) };
    let Conic { rows, columns, factors, bounds, origins, equalities } = conic;
    if free.is_empty() || bounds.is_empty() {
        return Ok(Interior::Stalled);
    }
    // The starting point and the tolerances assume quantities and prices of about 1.
    let unit = typical(bounds.iter().copied());
    let cost_unit = typical(free.iter().map(|var| program.cost[*var])) * 10.0;
    let costs: Vec<f64> = free.iter().map(|var| program.cost[*var] / cost_unit).collect();
    let mut solver = DefaultSolver::new(
        &CscMatrix::zeros((free.len(), free.len())),
        &costs,
        &CscMatrix::new_from_triplets(bounds.len(), free.len(), rows, columns, factors),
        &bounds.iter().map(|bound| bound / unit).collect::<Vec<_>>(),
        &[
            SupportedConeT::ZeroConeT(equalities),
            SupportedConeT::NonnegativeConeT(bounds.len() - equalities),
        ],
        settings(),
    )
    .map_err(|error| Error::Solver(format!("Clarabel could not load the model: {error}")))?;
    let watched = stop.clone();
    solver.set_termination_callback(move |info: &DefaultInfo<f64>| {
        report(info.iterations, info.gap_rel);
        watched.is_due()
    });
    solver.solve();
    stop.check()?;
    let found = &solver.solution;
    match found.status {
        SolverStatus::Solved | SolverStatus::AlmostSolved => {}
        SolverStatus::PrimalInfeasible
        | SolverStatus::DualInfeasible
        | SolverStatus::AlmostPrimalInfeasible
        | SolverStatus::AlmostDualInfeasible => return Ok(Interior::NoOptimum),
        _ => return Ok(Interior::Stalled),
    }
    let (mut values, mut duals) = (program.lower.clone(), vec![0.0; program.rows.len()]);
    for (var, value) in free.into_iter().zip(&found.x) {
        values[var] = (value * unit).max(program.lower[var]).min(program.upper[var]);
    }
    for ((row, sign), dual) in origins.into_iter().zip(&found.z).filter_map(|(o, z)| Some((o?, z)))
    {
        duals[row] -= sign * dual * cost_unit;
    }
    let objective = program.objective(&values);
    Ok(Interior::Optimal(Solution { objective, values, duals, reduced_costs: Vec::new() }))
}

fn settings() -> DefaultSettings<f64> {
    DefaultSettings {
        verbose: false,
        max_iter: 400,
        tol_gap_abs: 1e-9,
        tol_gap_rel: 1e-9,
        // Refining each step to the default of 1e-13 takes time and saves no iterations.
        iterative_refinement_reltol: 1e-10,
        iterative_refinement_abstol: 1e-10,
        // What it may settle for if it stalls.
        reduced_tol_gap_abs: 1e-6,
        reduced_tol_gap_rel: 1e-6,
        reduced_tol_feas: 1e-6,
        ..DefaultSettings::default()
    }
}

/// The geometric mean of the sizes that are not zero, or 1 if all are.
fn typical(values: impl Iterator<Item = f64>) -> f64 {
    let logs: Vec<f64> = values.filter(|v| v.abs() > 1e-9).map(|value| value.abs().ln()).collect();
    (logs.iter().sum::<f64>() / logs.len().max(1) as f64).exp()
}
