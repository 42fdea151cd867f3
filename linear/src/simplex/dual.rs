//! The dual simplex method, with steepest-edge pricing and a bound-flipping ratio test
//! (Koberstein, 2005).
//!
//! It minimises c x subject to A x + s = 0, with bounds on x and on the slacks s. A missing bound
//! is stood in for by a far one, so that every basis is dual feasible once its nonbasic variables
//! are on the right side, and no first phase is needed.

use std::hint::select_unpredictable;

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

/// In this order they index a list of zero, the lower bound and the upper.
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
    /// Room to list every variable.
    resting: Vec<u32>,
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
            resting: vec![0; self.cost.len()],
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
        let solved = &mut work.column;
        solved.clear();
        // Few variables rest anywhere but at zero. They are listed without a branch.
        let mut count = 0;
        for (var, value) in self.values.iter().enumerate() {
            work.resting[count] = var as u32;
            count += usize::from(*value != 0.0);
        }
        for &var in &work.resting[..count] {
            self.add_column(var as usize, -self.values[var as usize], solved);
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
            let slack = self.values[self.columns.len() + row];
            (self.rows.dot(row, &self.values) + slack).abs() <= 1e-6 + 1e-10 * slack.abs()
        };
        let is_final = !work.is_perturbed && work.basics.leaving().is_none();
        duals_hold && (!is_final || (0..self.rows.len()).all(holds))
    }

    /// Sets the reduced costs, puts each nonbasic variable on the bound that suits its own, and
    /// zeroes the basic ones. Says whether their reduced costs vanish.
    fn price(&mut self, duals: &mut Scattered, is_perturbed: bool) -> bool {
        let costs = &mut self.reduced_costs;
        costs.copy_from_slice(&self.cost);
        if is_perturbed {
            let own = costs.iter_mut().zip(&self.lower[..self.columns.len()]);
            for (var, (cost, lower)) in own.enumerate() {
                let scrambled = ((var as u32).wrapping_mul(0x9E37_79B9) >> 8) as i32;
                let rise = PERTURBATION * (0.5 + f64::from(scrambled) / f64::from(1 << 24));
                // With a lower bound, a higher cost cannot make the program unbounded.
                *cost += if *lower > f64::NEG_INFINITY { rise } else { 0.0 };
            }
        }
        duals.clear();
        self.head.iter().enumerate().for_each(|(place, var)| duals.set(place, costs[*var]));
        self.factor.solve_transposed(duals);
        duals.each(|place, dual| {
            let row = self.factor.row_at(place);
            self.reduced_costs[self.columns.len() + row] = -dual;
            self.rows.subtract(row, dual, &mut self.reduced_costs);
        });
        let bounds = self.lower.iter().zip(&self.upper);
        let states = self.place.iter_mut().zip(&mut self.values).zip(&self.reduced_costs);
        // The places follow no pattern, so this loop avoids branches.
        for (((place, value), reduced_cost), (&lower, &upper)) in states.zip(bounds) {
            let (has_lower, has_upper) = (lower > f64::NEG_INFINITY, upper < f64::INFINITY);
            let stays_up = select_unpredictable(*place == Place::Upper, has_upper, !has_lower);
            // Twice the ratio test's tolerance, so that what it lets pass is not undone here.
            let is_pushed = reduced_cost.abs() > 2.0 * DUAL_TOLERANCE;
            let at_upper = select_unpredictable(is_pushed, *reduced_cost < 0.0, stays_up);
            let side = select_unpredictable(at_upper, Place::Upper, Place::Lower);
            *place = select_unpredictable(*place == Place::Basic, Place::Basic, side);
            *value = resting_value(*place, lower, upper);
        }
        let mut accurate = true;
        for &var in &self.head {
            let left = std::mem::take(&mut self.reduced_costs[var]);
            accurate &= left.abs() <= 1e-6 + 1e-9 * self.cost[var].abs();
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
            let bound = resting_value(self.place[var], self.lower[var], self.upper[var]);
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

    fn rests_on_far_bound(&self) -> bool {
        let states = self.place.iter().zip(self.lower.iter().zip(&self.upper));
        states.fold(false, |any, (place, (lower, upper))| {
            any | [0.0, *lower, *upper][*place as usize].is_infinite()
        })
    }
}

/// Where a nonbasic variable rests, and zero for a basic one.
#[inline(always)]
fn resting_value(place: Place, lower: f64, upper: f64) -> f64 {
    let bound = [0.0, lower, upper][place as usize];
    match place {
        _ if bound.is_finite() => bound,
        Place::Upper => lower.max(0.0) + FAR,
        _ => upper.min(0.0) - FAR,
    }
}
