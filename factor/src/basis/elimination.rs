//! Gaussian elimination of a simplex basis, nearly all of which is triangular.

use super::scattered::Scattered;
use crate::sparse::Sparse;

/// A pivot must be this share of the largest entry that could serve.
const PIVOT_SHARE: f64 = 0.1;

/// For each step: its row, variable and pivot, and its columns of L and U by the original rows.
#[derive(Default)]
pub struct Steps {
    pub rows: Vec<u32>,
    pub variables: Vec<usize>,
    pub pivots: Vec<f64>,
    pub lower: Sparse,
    pub upper: Sparse,
}

struct Elimination<'a> {
    columns: &'a Sparse,
    rows: &'a Sparse,
    row_open: Vec<bool>,
    column_open: Vec<bool>,
    /// The open entries of each.
    column_count: Vec<u32>,
    row_count: Vec<u32>,
    steps: Steps,
}

/// Eliminates the basis whose variables are marked in `is_basic`, the slacks after the `columns`.
pub fn eliminate(columns: &Sparse, rows: &Sparse, is_basic: impl Fn(usize) -> bool) -> Steps {
    let (width, height) = (columns.len(), rows.len());
    let mut active = Elimination {
        columns,
        rows,
        row_open: vec![true; height],
        column_open: (0..width).map(&is_basic).collect(),
        column_count: vec![0; width],
        row_count: vec![0; height],
        steps: Steps::default(),
    };
    (0..height).filter(|row| is_basic(width + row)).for_each(|row| active.take_slack(row));
    let basic: Vec<usize> = (0..width).filter(|column| active.column_open[*column]).collect();
    for &column in &basic {
        for &(row, _) in columns.get(column) {
            let open = u32::from(active.row_open[row as usize]);
            active.column_count[column] += open;
            active.row_count[row as usize] += open;
        }
    }
    active.peel_columns(&basic);
    active.peel_rows();
    active.eliminate_rest(basic);
    for row in 0..height {
        if active.row_open[row] {
            active.take_slack(row);
        }
    }
    active.steps
}

impl Elimination<'_> {
    fn is_open(&self, row: u32) -> bool {
        self.row_open[row as usize]
    }

    /// Pivots on columns with one open entry, which need no elimination.
    fn peel_columns(&mut self, basic: &[usize]) {
        let mut singletons: Vec<usize> =
            basic.iter().copied().filter(|column| self.column_count[*column] == 1).collect();
        while let Some(column) = singletons.pop() {
            let entries = self.columns.get(column);
            let Some(&pivot) = entries.iter().find(|(row, _)| self.is_open(*row)) else { continue };
            self.pivot(column, pivot, entries);
            for &(other, _) in self.rows.get(pivot.0 as usize) {
                let other = other as usize;
                if self.column_open[other] {
                    self.column_count[other] -= 1;
                    singletons.extend((self.column_count[other] == 1).then_some(other));
                }
            }
        }
    }

    /// Pivots on rows with one open entry, which cause no fill.
    fn peel_rows(&mut self) {
        let is_singleton =
            |active: &Self, row: u32| active.is_open(row) && active.row_count[row as usize] == 1;
        let mut singletons: Vec<u32> =
            (0..self.rows.len() as u32).filter(|row| is_singleton(self, *row)).collect();
        while let Some(row) = singletons.pop() {
            let mut terms = self.rows.get(row as usize).iter();
            let open = terms.find(|(column, _)| self.column_open[*column as usize]);
            let Some(&(column, value)) = open.filter(|_| self.is_open(row)) else { continue };
            let entries = self.columns.get(column as usize);
            self.pivot(column as usize, (row, value), entries);
            let rows = entries.iter().map(|(row, _)| *row);
            singletons.extend(rows.filter(|row| is_singleton(self, *row)));
        }
    }

    /// Left-looking elimination of the rest, the shortest columns first.
    fn eliminate_rest(&mut self, mut basic: Vec<usize>) {
        basic.retain(|column| self.column_open[*column]);
        basic.sort_by_key(|column| self.column_count[*column]);
        let (mut work, mut entries) = (Scattered::zeros(self.rows.len()), Vec::new());
        // The steps of this part that have entries in L.
        let mut filling: Vec<(u32, usize)> = Vec::new();
        for column in basic {
            work.subtract(-1.0, self.columns.get(column));
            for &(row, step) in &filling {
                let value = work.values()[row as usize];
                if value != 0.0 {
                    work.subtract(value, self.steps.lower.get(step));
                }
            }
            entries.clear();
            work.each(|row, value| entries.push((row as u32, value)));
            work.clear();
            let open = || entries.iter().filter(|(row, _)| self.is_open(*row));
            let largest = open().fold(1e-9, |largest: f64, (_, value)| largest.max(value.abs()));
            let stable = open().filter(|(_, value)| value.abs() >= PIVOT_SHARE * largest);
            if let Some(&pivot) = stable.min_by_key(|(row, _)| self.row_count[*row as usize]) {
                let step = self.steps.rows.len();
                self.pivot(column, pivot, &entries);
                filling.extend((!self.steps.lower.get(step).is_empty()).then_some((pivot.0, step)));
            }
        }
    }

    /// Splits a column's `entries` into U, the pivot, and L.
    fn pivot(&mut self, column: usize, (row, pivot): (u32, f64), entries: &[(u32, f64)]) {
        for &(other, value) in entries.iter().filter(|entry| entry.0 != row) {
            let other = other as usize;
            if self.row_open[other] {
                self.steps.lower.push(other, value / pivot);
                self.row_count[other] = self.row_count[other].saturating_sub(1);
            } else {
                self.steps.upper.push(other, value);
            }
        }
        self.column_open[column] = false;
        self.finish(row as usize, column, pivot);
    }

    fn take_slack(&mut self, row: usize) {
        self.finish(row, self.columns.len() + row, 1.0);
    }

    #[inline]
    fn finish(&mut self, row: usize, variable: usize, pivot: f64) {
        let Steps { rows, variables, pivots, lower, upper } = &mut self.steps;
        self.row_open[row] = false;
        rows.push(row as u32);
        variables.push(variable);
        pivots.push(pivot);
        lower.finish();
        upper.finish();
    }
}
