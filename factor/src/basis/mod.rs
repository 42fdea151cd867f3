//! The basis as L D U, and its later changes in product form.
//!
//! Rows and basic variables are numbered by their place in the order of elimination. A solve then
//! walks the marks of a [`Scattered`] vector in order, and touches only what becomes nonzero.

mod elimination;
mod scattered;

use crate::sparse::Sparse;
pub use scattered::Scattered;
use scattered::Triangle;

/// A new factor is worth making once the updates have cost this many times the matrix's size.
const REFACTOR_WORK: usize = 12;
/// Rounding errors grow with each update.
const MAX_UPDATES: usize = 200;

#[derive(Default)]
pub struct Factor {
    /// The row at each place, and the place of each row.
    rows: Vec<u32>,
    places: Vec<u32>,
    lower: Triangle,
    upper: Triangle,
    lower_by_rows: Triangle,
    upper_by_rows: Triangle,
    reciprocals: Vec<f64>,
    /// Each update's place and the reciprocal of its pivot, and its other entries.
    pivots: Vec<(u32, f64)>,
    updates: Sparse,
    /// The entries of updates that solves may still go through.
    work_left: usize,
}

impl Factor {
    /// Factorises the basis whose variables are marked in `is_basic`, the slacks after the
    /// `columns`. Returns the variable at each place. Slacks replace columns that are dependent.
    pub fn build(
        &mut self,
        columns: &Sparse,
        rows: &Sparse,
        is_basic: impl Fn(usize) -> bool,
    ) -> Vec<usize> {
        let mut steps = elimination::eliminate(columns, rows, is_basic);
        self.places.resize(rows.len(), 0);
        for (place, row) in steps.rows.iter().enumerate() {
            self.places[*row as usize] = place as u32;
        }
        self.reciprocals = steps.pivots.iter().map(|pivot| 1.0 / pivot).collect();
        steps.lower.change(|row, value| (self.places[row as usize], value));
        steps.upper.change(|row, value| {
            let place = self.places[row as usize];
            (place, value * self.reciprocals[place as usize])
        });
        (self.lower, self.upper) = (Triangle::new(steps.lower), Triangle::new(steps.upper));
        (self.lower_by_rows, self.upper_by_rows) =
            (self.lower.transposed(), self.upper.transposed());
        self.rows = steps.rows;
        self.pivots.clear();
        self.updates.clear();
        self.work_left = REFACTOR_WORK * (rows.len() + columns.len() + rows.entry_count());
        steps.variables
    }

    #[inline(always)]
    pub fn place_of(&self, row: usize) -> usize {
        self.places[row] as usize
    }

    #[inline(always)]
    pub fn row_at(&self, place: usize) -> usize {
        self.rows[place] as usize
    }

    /// x = B⁻¹ x
    pub fn solve(&self, x: &mut Scattered) {
        self.lower.solve_forwards(x);
        x.scale(&self.reciprocals);
        self.upper.solve_backwards(x);
        for (update, &(place, reciprocal)) in self.pivots.iter().enumerate() {
            let value = x.values()[place as usize] * reciprocal;
            if value != 0.0 {
                x.set(place as usize, value);
                x.subtract(value, self.updates.get(update));
            }
        }
    }

    /// x = B⁻ᵀ x
    pub fn solve_transposed(&self, x: &mut Scattered) {
        for (update, &(place, reciprocal)) in self.pivots.iter().enumerate().rev() {
            let rest = x.values()[place as usize] - self.updates.dot(update, x.values());
            x.set(place as usize, rest * reciprocal);
        }
        self.upper_by_rows.solve_forwards(x);
        x.scale(&self.reciprocals);
        self.lower_by_rows.solve_backwards(x);
    }

    /// Replaces the basis's column at `place` by the one whose solve is `column`.
    pub fn update(&mut self, place: usize, column: &Scattered) {
        column.each(|other, value| {
            if other != place {
                self.updates.push(other, value);
            }
        });
        self.updates.finish();
        self.pivots.push((place as u32, 1.0 / column.values()[place]));
        let work = self.updates.entry_count() + 4 * self.pivots.len();
        self.work_left = self.work_left.saturating_sub(work);
    }

    /// Whether a new factorisation is due.
    #[inline]
    pub fn is_stale(&self) -> bool {
        self.pivots.len() >= MAX_UPDATES || self.work_left == 0
    }

    #[inline]
    pub fn is_fresh(&self) -> bool {
        self.pivots.is_empty()
    }
}
