//! A dense vector that knows where it may be nonzero.

use crate::sparse::Sparse;

/// Anything smaller is the residue of a cancellation.
const TINY: f64 = 1e-13;

/// Work on it costs in proportion to its nonzeros, and a 64th of its length.
#[derive(Default)]
pub struct Scattered {
    values: Vec<f64>,
    marks: Vec<u64>,
}

/// A triangular matrix without its diagonal, by columns, with a mark for each that has entries.
#[derive(Default)]
pub(super) struct Triangle {
    pub columns: Sparse,
    marks: Vec<u64>,
}

impl Triangle {
    pub fn new(columns: Sparse) -> Self {
        let mut marks = vec![0; columns.len().div_ceil(64)];
        for column in 0..columns.len() {
            marks[column / 64] |= u64::from(!columns.get(column).is_empty()) << (column % 64);
        }
        Self { columns, marks }
    }

    pub fn transposed(&self) -> Self {
        Self::new(self.columns.transposed(self.columns.len()))
    }

    /// x = (I + this)⁻¹ x, where the entries lie below the diagonal.
    #[inline]
    pub fn solve_forwards(&self, x: &mut Scattered) {
        for (word, has_entries) in self.marks.iter().enumerate() {
            let mut left = *has_entries;
            while x.marks[word] & left != 0 {
                let bit = (x.marks[word] & left).trailing_zeros();
                left &= !1 << bit;
                self.eliminate(word * 64 + bit as usize, x);
            }
        }
    }

    /// The same where they lie above it.
    #[inline]
    pub fn solve_backwards(&self, x: &mut Scattered) {
        for (word, has_entries) in self.marks.iter().enumerate().rev() {
            let mut left = *has_entries;
            while x.marks[word] & left != 0 {
                let bit = (x.marks[word] & left).ilog2();
                left &= (1 << bit) - 1;
                self.eliminate(word * 64 + bit as usize, x);
            }
        }
    }

    #[inline(always)]
    fn eliminate(&self, column: usize, x: &mut Scattered) {
        x.subtract(x.values[column], self.columns.get(column));
    }
}

impl Scattered {
    pub fn zeros(len: usize) -> Self {
        Self { values: vec![0.0; len], marks: vec![0; len.div_ceil(64)] }
    }

    #[inline(always)]
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    #[inline(always)]
    pub fn add(&mut self, index: usize, value: f64) {
        self.values[index] += value;
        self.marks[index / 64] |= 1 << (index % 64);
    }

    #[inline(always)]
    pub fn set(&mut self, index: usize, value: f64) {
        self.values[index] = value;
        self.marks[index / 64] |= u64::from(value != 0.0) << (index % 64);
    }

    /// self -= factor x entries
    #[inline(always)]
    pub fn subtract(&mut self, factor: f64, entries: &[(u32, f64)]) {
        if factor.abs() > TINY {
            entries.iter().for_each(|(index, value)| self.add(*index as usize, -factor * value));
        }
    }

    /// Visits the nonzeros, by rising index.
    #[inline(always)]
    pub fn each(&self, mut visit: impl FnMut(usize, f64)) {
        each_mark(&self.marks, |index| {
            if self.values[index].abs() > TINY {
                visit(index, self.values[index]);
            }
        });
    }

    /// Multiplies each entry by its own factor.
    #[inline]
    pub fn scale(&mut self, factors: &[f64]) {
        each_mark(&self.marks, |index| self.values[index] *= factors[index]);
    }

    #[inline]
    pub fn clear(&mut self) {
        for (marks, values) in self.marks.iter_mut().zip(self.values.chunks_mut(64)) {
            if std::mem::take(marks) != 0 {
                values.fill(0.0);
            }
        }
    }
}

#[inline(always)]
fn each_mark(marks: &[u64], mut visit: impl FnMut(usize)) {
    for (word, marks) in marks.iter().enumerate() {
        let mut left = *marks;
        while left != 0 {
            visit(word * 64 + left.trailing_zeros() as usize);
            left &= left - 1;
        }
    }
}
