//! The dual simplex method, with steepest-edge pricing and a bound-flipping ratio test
//! (Koberstein, 2005).
//!
//! It minimises c x subject to A x + s = 0, with bounds on x and on the slacks s. A missing bound
//! is stood in for by a far one, so that every basis is dual feasible once its nonbasic variables
//! are on the right side, and no first phase is needed.

use heatplan_factor::{
    Sparse,
    basis::{Factor, Scattered},
};

use super::{
    basics::{Basic, Basics},
    ratio_test::{Candidate, DUAL_TOLERANCE, RatioTest},
};

const FAR: f64 = 1e7;
const PIVOT_TOLERANCE: f64 = 1e-8;
/// Like stores and lossless flows tie, and four pivots in five would gain nothing. So the costs
/// are raised by about this much, each differently, until an optimum is found.
const PERTURBATION: f64 = 1e-5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Basic,
    Lower,
    Upper,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Primal and dual feasible, as checked from scratch.
    Optimal,
    Infeasible,
    /// Numerical trouble, cycling, or a solution on a stand-in bound.
    Unsure,
}

/// Lists run over the variables and then the slacks, unless they say otherwise.
#[derive(Default)]
pub struct Simplex {
    pub columns: Sparse,
    pub rows: Sparse,
    pub cost: Vec<f64>,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    pub place: Vec<Place>,
    pub values: Vec<f64>,
    pub reduced_costs: Vec<f64>,
    /// Steepest-edge weights, kept for the variables while they are basic.
    pub weights: Vec<f64>,
    /// The basic variable at each place of the factor; empty if the basis must be factorised anew.
    pub head: Vec<usize>,
    factor: Factor,
}

/// Scratch space for one solve. `pivot_row` runs over all variables, and the rest over the places.
struct Work {
    is_perturbed: bool,
    basics: Basics,
    inverse_row: Scattered,
    column: Scattered,
    pivot_row: Scattered,
    /// The entries of the pivot row that belong to variables which can move.
    movable: Vec<(u32, f64)>,
    ratio_test: RatioTest,
}

impl Simplex {
    /// With no costs or bounds yet, and the basis of slacks.
    pub fn new(columns: Sparse, rows: Sparse) -> Self {
        let zeros = vec![0.0; columns.len() + rows.len()];
        let [cost, lower, upper, values, reduced_costs] = [(); 5].map(|()| zeros.clone());
        let mut simplex =
            Self { columns, rows, cost, lower, upper, values, reduced_costs, ..Self::default() };
        simplex.start_cold();
        simplex
    }

    /// Returns to the basis of slacks.
    pub fn start_cold(&mut self) {
        self.place = vec![Place::Basic; self.cost.len()];
        self.place[..self.columns.len()].fill(Place::Lower);
        self.weights = vec![1.0; self.cost.len()];
        self.head.clear();
    }

    pub fn solve(&mut self) -> Verdict {
        let height = self.rows.len();
        let mut work = Work {
            is_perturbed: true,
            basics: Basics::default(),
            inverse_row: Scattered::zeros(height),
            column: Scattered::zeros(height),
            pivot_row: Scattered::zeros(self.cost.len()),
            movable: Vec::new(),
            ratio_test: RatioTest::default(),
        };
        let limit = 1000 + 10 * height;
        let mut pivots_left = limit;
        let mut refactor = self.head.is_empty();
        for _ in 0..limit {
            let accurate = self.recompute(refactor, &mut work);
            if work.basics.leaving().is_none() && accurate && !work.is_perturbed {
                return if self.rests_on_far_bound() { Verdict::Unsure } else { Verdict::Optimal };
            }
            if !accurate && self.factor.is_fresh() {
                return Verdict::Unsure;
            }
            refactor = !accurate;
            while let Some(place) = work.basics.leaving().filter(|_| !refactor) {
                let was_fresh = self.factor.is_fresh();
                match self.pivot(place, &mut work) {
                    _ if pivots_left == 0 => return Verdict::Unsure,
                    Ok(()) => refactor = self.factor.is_stale(),
                    Err(verdict) if was_fresh => return verdict,
                    Err(_) => refactor = true,
                }
                pivots_left -= 1;
            }
            work.is_perturbed &= refactor;
            for (place, var) in self.head.iter().enumerate() {
                self.weights[*var] = work.basics[place].weight;
            }
        }
        Verdict::Unsure
    }

    /// Computes the duals and the primal values from scratch, and says whether their residuals are small.
    #[inline(never)]
    fn recompute(&mut self, refactor: bool, work: &mut Work) -> bool {
        if refactor {
            self.head =
                self.factor.build(&self.columns, &self.rows, |var| self.place[var] == Place::Basic);
            let were_basic = self.place.iter_mut().filter(|place| **place == Place::Basic);
            were_basic.for_each(|place| *place = Place::Lower);
            self.head.iter().for_each(|var| self.place[*var] = Place::Basic);
        }
        let duals_hold = self.price(&mut work.inverse_row, work.is_perturbed);
        let (width, solved) = (self.columns.len(), &mut work.column);
        let rest = |values: &[f64], row: usize| self.rows.dot(row, values) + values[width + row];
        solved.clear();
        for row in 0..self.rows.len() {
            solved.set(self.factor.place_of(row), -rest(&self.values, row));
        }
        self.factor.solve(solved);
        work.basics.fill(self.head.iter().zip(solved.values()).map(|(&var, &value)| {
            self.values[var] = value;
            Basic {
                value,
                lower: self.lower[var],
                upper: self.upper[var],
                weight: self.weights[var],
            }
        }));
        // Only a solution that is about to be accepted needs its rows checked.
        let holds = |row: usize| {
            rest(&self.values, row).abs() <= 1e-6 + 1e-10 * self.values[width + row].abs()
        };
        duals_hold && (work.basics.leaving().is_some() || (0..self.rows.len()).all(holds))
    }

    /// Sets the reduced costs, puts each nonbasic variable on the bound that suits its own, and
    /// zeroes the basic ones. Says whether their reduced costs vanish.
    fn price(&mut self, duals: &mut Scattered, is_perturbed: bool) -> bool {
        let costs = &mut self.reduced_costs;
        costs.copy_from_slice(&self.cost);
        // With a lower bound, a higher cost cannot make the program unbounded.
        for var in
            (0..self.columns.len()).filter(|var| is_perturbed && self.lower[*var].is_finite())
        {
            let scrambled = (var as u32).wrapping_mul(0x9E37_79B9) >> 8;
            costs[var] += PERTURBATION * (0.5 + f64::from(scrambled) / f64::from(1 << 24));
        }
        duals.clear();
        self.head.iter().enumerate().for_each(|(place, var)| duals.set(place, costs[*var]));
        self.factor.solve_transposed(duals);
        duals.each(|place, dual| {
            let row = self.factor.row_at(place);
            self.reduced_costs[self.columns.len() + row] = -dual;
            self.rows.subtract(row, dual, &mut self.reduced_costs);
        });
        let mut accurate = true;
        for var in 0..self.cost.len() {
            let reduced_cost = self.reduced_costs[var];
            // Twice the ratio test's tolerance, so that what it lets pass is not undone here.
            let at_upper = match self.place[var] {
                Place::Basic => {
                    accurate &= reduced_cost.abs() <= 1e-6 + 1e-9 * self.cost[var].abs();
                    (self.reduced_costs[var], self.values[var]) = (0.0, 0.0);
                    continue;
                }
                _ if reduced_cost.abs() > 2.0 * DUAL_TOLERANCE => reduced_cost < 0.0,
                Place::Upper => self.upper[var].is_finite(),
                Place::Lower => !self.lower[var].is_finite(),
            };
            self.place[var] = if at_upper { Place::Upper } else { Place::Lower };
            self.values[var] = self.bound(var);
        }
        accurate
    }

    #[inline(never)]
    fn pivot(&mut self, place: usize, work: &mut Work) -> Result<(), Verdict> {
        let Basic { value, lower, upper, .. } = work.basics[place];
        let (target, side, sign) =
            if value < lower { (lower, Place::Lower, -1.0) } else { (upper, Place::Upper, 1.0) };
        work.ratio_test.begin((value - target).abs());
        let weight = self.price_row(place, sign, work);
        let Some(Candidate { var: entering, size, room, .. }) = work.ratio_test.entering() else {
            let is_doubtful = self.rests_on_far_bound();
            return Err(if is_doubtful { Verdict::Unsure } else { Verdict::Infeasible });
        };
        if !work.ratio_test.flips.is_empty() {
            self.flip(work);
        }
        work.column.clear();
        self.add_column(entering, 1.0, &mut work.column);
        self.factor.solve(&mut work.column);
        let pivot = work.column.values()[place];
        if (pivot - work.pivot_row.values()[entering]).abs() > 1e-6 * pivot.abs() {
            return Err(Verdict::Unsure);
        }
        let (leaving, dual_step) = (self.head[place], sign * room.max(0.0) / size);
        for &(var, entry) in &work.movable {
            self.reduced_costs[var as usize] -= dual_step * entry;
        }
        (self.reduced_costs[entering], self.reduced_costs[leaving]) = (0.0, -dual_step);

        // w_i += (α_i / α_r)² w_r - 2 (α_i / α_r) τ_i, with τ = B⁻¹ B⁻ᵀ e_r
        self.factor.solve(&mut work.inverse_row);
        let (step, tau) = ((work.basics[place].value - target) / pivot, work.inverse_row.values());
        work.column.each(|other, entry| {
            let (mut basic, ratio) = (work.basics[other], entry / pivot);
            basic.value -= step * entry;
            basic.weight = (basic.weight + ratio * (ratio * weight - 2.0 * tau[other])).max(1e-4);
            work.basics.set(other, basic);
        });
        let (lower, upper) = (self.lower[entering], self.upper[entering]);
        let (value, weight) = (self.values[entering] + step, (weight / (pivot * pivot)).max(1e-4));
        work.basics.set(place, Basic { value, lower, upper, weight });
        (self.place[entering], self.place[leaving]) = (Place::Basic, side);
        (self.values[leaving], self.head[place]) = (target, entering);
        self.factor.update(place, &work.column);
        Ok(())
    }

    /// Fills in the row of B⁻¹ and of B⁻¹ A, offers the latter to the ratio test, and returns the
    /// former's squared length. `sign` is 1 if the leaving variable is too high, and else -1.
    #[inline(never)]
    fn price_row(&self, place: usize, sign: f64, work: &mut Work) -> f64 {
        let Work { inverse_row, pivot_row, movable, ratio_test, .. } = work;
        inverse_row.clear();
        inverse_row.set(place, 1.0);
        self.factor.solve_transposed(inverse_row);
        pivot_row.clear();
        let mut weight = 0.0;
        inverse_row.each(|other, factor| {
            let row = self.factor.row_at(other);
            weight += factor * factor;
            pivot_row.add(self.columns.len() + row, factor);
            pivot_row.subtract(-factor, self.rows.get(row));
        });
        movable.clear();
        pivot_row.each(|var, entry| {
            let range = self.upper[var] - self.lower[var];
            if self.place[var] != Place::Basic && range > 0.0 {
                movable.push((var as u32, entry));
                let side = if self.place[var] == Place::Lower { 1.0 } else { -1.0 };
                let (size, room) = (side * sign * entry, side * self.reduced_costs[var]);
                if size > PIVOT_TOLERANCE {
                    ratio_test.offer(Candidate { var, size, room, range });
                }
            }
        });
        weight
    }

    #[inline(never)]
    fn flip(&mut self, work: &mut Work) {
        work.column.clear();
        for &var in &work.ratio_test.flips {
            self.place[var] =
                if self.place[var] == Place::Lower { Place::Upper } else { Place::Lower };
            let bound = self.bound(var);
            self.add_column(var, self.values[var] - bound, &mut work.column);
            self.values[var] = bound;
        }
        self.factor.solve(&mut work.column);
        work.column.each(|place, change| {
            let basic = work.basics[place];
            work.basics.set(place, Basic { value: basic.value + change, ..basic });
        });
    }

    #[inline]
    fn add_column(&self, var: usize, factor: f64, sum: &mut Scattered) {
        match var.checked_sub(self.columns.len()) {
            Some(row) => sum.add(self.factor.place_of(row), factor),
            None => {
                for &(row, value) in self.columns.get(var) {
                    sum.add(self.factor.place_of(row as usize), factor * value);
                }
            }
        }
    }

    /// Where a nonbasic variable rests.
    #[inline]
    fn bound(&self, var: usize) -> f64 {
        let (lower, upper) = (self.lower[var], self.upper[var]);
        match self.place[var] {
            Place::Upper if upper.is_finite() => upper,
            Place::Upper => lower.max(0.0) + FAR,
            _ if lower.is_finite() => lower,
            _ => upper.min(0.0) - FAR,
        }
    }

    fn rests_on_far_bound(&self) -> bool {
        (self.place.iter().zip(&self.lower).zip(&self.upper)).any(|((place, lower), upper)| {
            match place {
                Place::Basic => false,
                Place::Lower => !lower.is_finite(),
                Place::Upper => !upper.is_finite(),
            }
        })
    }
}
