//! Small LPs that are solved again and again, each time with other bounds.
//!
//! Such a re-solve takes a handful of pivots, and HiGHS then spends most of its time on the checks
//! and set-up of each call. This dual simplex method has none. It checks each answer against the
//! program, and declines every LP that is large or that it is unsure of.

mod basics;
mod dual;
mod folding;
mod ratio_test;

use heatplan_factor::kernels::dot;

use crate::{Exclusive, Expr, Program, Rows, Solution, Var};
use dual::{Place, Simplex, Verdict};
use folding::Folding;

/// Without a basis to start from, HiGHS's presolve wins from about this many rows,
pub const MAX_COLD_ROWS: usize = 20_000;
/// and with one from about this many.
pub const MAX_WARM_ROWS: usize = 40_000;

/// Where each variable and slack stands, small enough to keep for many scenarios.
#[derive(Clone, Debug)]
pub struct Basis {
    places: Vec<Place>,
    /// The steepest-edge weights, which take eight times the room; or none.
    weights: Vec<f64>,
}

impl Basis {
    /// From whether each variable, and then each row, is basic.
    pub fn of(is_basic: impl IntoIterator<Item = bool>) -> Self {
        let place = |basic: bool| if basic { Place::Basic } else { Place::Lower };
        Self { places: is_basic.into_iter().map(place).collect(), weights: Vec::new() }
    }

    /// For an `lp` that has gained rows since.
    #[must_use]
    pub fn with_rows_of(&self, lp: &WarmLp) -> Self {
        let mut grown = self.clone();
        grown.places.resize(lp.simplex.place.len(), Place::Basic);
        grown.weights.resize(lp.simplex.place.len(), 1.0);
        grown
    }
}

pub enum Answer {
    Optimal(Solution),
    Infeasible,
    /// Another solver must take this LP.
    Unsure,
}

/// A program's relaxation, with the basis of its last solve.
pub struct WarmLp {
    simplex: Simplex,
    folding: Folding,
    /// The variables' own bounds. The simplex method has them with those of the folded rows.
    lower: Vec<f64>,
    upper: Vec<f64>,
    is_parameter: Vec<bool>,
    /// Whether the folding has the parameters' present values.
    is_settled: bool,
    offset: f64,
    integers: Vec<Var>,
    exclusive: Vec<Exclusive>,
    is_warm: bool,
}

impl WarmLp {
    pub fn new(program: &Program) -> Self {
        Self::with_parameters(program, |_| false)
    }

    /// Parameters are variables that are fixed in every solve, at any value. They cost a solve
    /// nothing, and their reduced costs are the objective's slopes.
    pub fn with_parameters(program: &Program, is_parameter: impl Fn(Var) -> bool) -> Self {
        let width = program.cost.len();
        let is_parameter: Vec<bool> = (0..width).map(Var).map(is_parameter).collect();
        let (folding, rows) = Folding::new(program, &is_parameter);
        let mut simplex = Simplex::new(rows.transposed(width), rows);
        simplex.cost[..width].copy_from_slice(&program.cost);
        Self {
            simplex,
            folding,
            lower: program.lower.clone(),
            upper: program.upper.clone(),
            is_parameter,
            is_settled: false,
            offset: program.offset,
            integers: program.integers.clone(),
            exclusive: program.exclusive.clone(),
            is_warm: false,
        }
    }

    /// For a program whose fixed variables all stay fixed.
    pub fn keeping_fixed(program: &Program) -> Self {
        Self::with_parameters(program, |var| program.lower[var.0] == program.upper[var.0])
    }

    /// The rows that are left after folding.
    pub fn height(&self) -> usize {
        self.simplex.rows.len()
    }

    /// The variables that the program wants to be binaries.
    pub fn integers(&self) -> &[Var] {
        &self.integers
    }

    pub fn exclusive(&self) -> &[Exclusive] {
        &self.exclusive
    }

    pub fn bounds(&self, var: Var) -> (f64, f64) {
        (self.lower[var.0], self.upper[var.0])
    }

    pub fn set_bounds(&mut self, var: Var, (lower, upper): (f64, f64)) {
        self.is_settled &= !self.is_parameter[var.0] || lower == self.lower[var.0];
        (self.lower[var.0], self.upper[var.0]) = (lower, upper);
    }

    pub fn set_cost(&mut self, var: Var, cost: f64) {
        self.simplex.cost[var.0] = cost;
    }

    pub fn basis(&self) -> Basis {
        Basis { places: self.simplex.place.clone(), weights: Vec::new() }
    }

    /// A basis from which a like program needs fewer pivots.
    pub fn weighted_basis(&self) -> Basis {
        Basis { weights: self.simplex.weights.clone(), ..self.basis() }
    }

    /// Starts the next solve from `basis`, if that is of a program of the same size.
    pub fn start_from(&mut self, basis: &Basis) {
        if basis.places.len() == self.simplex.place.len() {
            self.simplex.place.clone_from(&basis.places);
            self.simplex.weights[..basis.weights.len()].copy_from_slice(&basis.weights);
            self.simplex.head.clear();
            self.is_warm = true;
        }
    }

    pub fn solve(&mut self) -> Answer {
        if !self.apply_bounds() {
            return Answer::Infeasible;
        }
        let s = &mut self.simplex;
        if s.rows.len() > if self.is_warm { MAX_WARM_ROWS } else { MAX_COLD_ROWS } {
            return Answer::Unsure;
        }
        let mut verdict = s.solve();
        if verdict == Verdict::Unsure && self.is_warm && s.rows.len() <= MAX_COLD_ROWS {
            s.start_cold();
            verdict = s.solve();
        }
        self.is_warm = true;
        let width = s.columns.len();
        match verdict {
            Verdict::Infeasible => Answer::Infeasible,
            Verdict::Unsure => Answer::Unsure,
            Verdict::Optimal => {
                let values = s.values[..width].to_vec();
                let folded = Solution {
                    objective: self.offset + dot(&s.cost, &values),
                    values,
                    reduced_costs: s.reduced_costs[..width].to_vec(),
                    duals: s.reduced_costs[width..].iter().map(|of_slack| -of_slack).collect(),
                };
                Answer::Optimal(self.unfolded(folded))
            }
        }
    }

    /// Hands the bounds to the simplex method, and says whether any values lie within them.
    fn apply_bounds(&mut self) -> bool {
        if !std::mem::replace(&mut self.is_settled, true) {
            self.folding.settle(&self.lower);
        }
        let Simplex { lower, upper, .. } = &mut self.simplex;
        self.folding.bound((&self.lower, &self.upper), lower, upper)
    }

    /// A solution of [`Self::program`], with the duals of the original rows.
    pub fn unfolded(&self, mut solution: Solution) -> Solution {
        self.folding.unfold((&self.lower, &self.upper), &mut solution);
        solution
    }

    /// Rounds each fractional binary of the last `solution` that has no cost, and whose rows have
    /// room for it. A vertex often leaves such a one between its bounds for no reason.
    pub fn round_for_free(&self, solution: &mut Solution) {
        let (s, width) = (&self.simplex, self.simplex.columns.len());
        for var in self.integers.iter().map(|var| var.0).filter(|var| s.cost[*var] == 0.0) {
            let value = solution.values[var];
            let has_room = |whole: &f64| {
                (s.lower[var] - 1e-7..=s.upper[var] + 1e-7).contains(whole)
                    && s.columns.get(var).iter().all(|&(row, factor)| {
                        let row = row as usize;
                        let slack = -s.rows.dot(row, &solution.values) - factor * (whole - value);
                        (s.lower[width + row] - 1e-7..=s.upper[width + row] + 1e-7).contains(&slack)
                    })
            };
            if (value - value.round()).abs() > 1e-6
                && let Some(whole) = [value.ceil(), value.floor()].into_iter().find(has_room)
            {
                solution.values[var] = whole;
            }
        }
    }

    /// The folded program as it stands now. It has the same variables, and fewer rows.
    pub fn program(&mut self) -> Program {
        self.apply_bounds();
        let (s, width) = (&self.simplex, self.simplex.columns.len());
        let mut rows = Rows::default();
        for row in 0..s.rows.len() {
            let terms =
                s.rows.get(row).iter().map(|(var, factor)| (Var(*var as usize), *factor)).collect();
            rows.push(Expr { terms, constant: 0.0 }, -s.upper[width + row]..=-s.lower[width + row]);
        }
        let [cost, lower, upper] = [&s.cost, &s.lower, &s.upper].map(|list| list[..width].to_vec());
        let (integers, exclusive) = (self.integers.clone(), self.exclusive.clone());
        Program { cost, offset: self.offset, lower, upper, integers, rows, exclusive }
    }
}
