//! L D Lᵀ factors: a sparse one of each block's A Θ Aᵀ, and a dense one of the first stage.

use std::{cmp::Reverse, collections::BinaryHeap};

use rayon::prelude::*;

use crate::sparse::Sparse;

/// The dense factor is computed this many rows at a time.
const BAND: usize = 32;

/// The reciprocal of a pivot. One that has cancelled away marks a dependent row, which is ignored.
fn reciprocal(pivot: f64, before: f64) -> f64 {
    if pivot > 1e-14 * before { 1.0 / pivot } else { 0.0 }
}

/// A block's matrix with its rows in the order of elimination, and the pattern of its factor.
/// Blocks with the same matrix share one.
pub struct Shape {
    pub original: Sparse,
    /// The place of each original row.
    pub place: Vec<usize>,
    pub rows: Sparse,
    pub columns: Sparse,
    /// The rows of L below the diagonal, column by column.
    starts: Vec<usize>,
    below: Vec<u32>,
    /// For each row of L, its columns, each with the entry's index in `below`.
    left: Vec<Vec<(u32, u32)>>,
}

impl Shape {
    pub fn new(original: Sparse, width: usize) -> Self {
        let (order, neighbours) = minimum_degree(&original, &original.transposed(width));
        let mut place = vec![0; order.len()];
        order.iter().enumerate().for_each(|(position, row)| place[*row] = position);
        let (mut rows, mut starts, mut below) = (Sparse::default(), vec![0], Vec::new());
        let mut left = vec![Vec::new(); order.len()];
        for (column, &row) in order.iter().enumerate() {
            original.get(row).iter().for_each(|(var, factor)| rows.push(*var as usize, *factor));
            rows.finish();
            let mut pattern: Vec<u32> =
                neighbours[row].iter().map(|other| place[*other as usize] as u32).collect();
            pattern.sort_unstable();
            for other in pattern {
                left[other as usize].push((column as u32, below.len() as u32));
                below.push(other);
            }
            starts.push(below.len());
        }
        Self { columns: rows.transposed(width), original, place, rows, starts, below, left }
    }

    fn column(&self, column: usize) -> std::ops::Range<usize> {
        self.starts[column]..self.starts[column + 1]
    }
}

/// The order of elimination, and each row's neighbours at its turn.
fn minimum_degree(rows: &Sparse, columns: &Sparse) -> (Vec<usize>, Vec<Vec<u32>>) {
    let touching = |row: usize| {
        let all = rows.get(row).iter().flat_map(|(var, _)| columns.get(*var as usize));
        let mut others: Vec<u32> =
            all.map(|entry| entry.0).filter(|other| *other as usize != row).collect();
        others.sort_unstable();
        others.dedup();
        others
    };
    let mut neighbours: Vec<Vec<u32>> = (0..rows.len()).map(touching).collect();
    let mut queue: BinaryHeap<_> =
        neighbours.iter().enumerate().map(|(row, n)| Reverse((n.len(), row))).collect();
    let (mut order, mut is_done) = (Vec::new(), vec![false; rows.len()]);
    while let Some(Reverse((degree, row))) = queue.pop() {
        if is_done[row] || degree != neighbours[row].len() {
            continue;
        }
        is_done[row] = true;
        order.push(row);
        let clique = neighbours[row].clone();
        for &other in &clique {
            let list = &mut neighbours[other as usize];
            list.retain(|n| *n as usize != row);
            for &new in clique.iter().filter(|new| **new != other) {
                if let Err(position) = list.binary_search(&new) {
                    list.insert(position, new);
                }
            }
            queue.push(Reverse((list.len(), other as usize)));
        }
    }
    (order, neighbours)
}

#[derive(Default)]
pub struct SparseFactor {
    below: Vec<f64>,
    reciprocals: Vec<f64>,
}

impl SparseFactor {
    /// Factorises A diag(`theta`) Aᵀ, column by column from the left.
    pub fn compute(&mut self, shape: &Shape, theta: &[f64]) {
        let height = shape.rows.len();
        self.below.resize(shape.below.len(), 0.0);
        self.reciprocals.resize(height, 0.0);
        let (mut work, mut pivots) = (vec![0.0; height], vec![0.0; height]);
        for column in 0..height {
            for &(var, factor) in shape.rows.get(column) {
                let from_here = shape
                    .columns
                    .get(var as usize)
                    .iter()
                    .rev()
                    .take_while(|e| e.0 as usize >= column);
                from_here.for_each(|&(row, other)| {
                    work[row as usize] += factor * theta[var as usize] * other
                });
            }
            let before = work[column];
            for &(earlier, index) in &shape.left[column] {
                let entries = index as usize..shape.starts[earlier as usize + 1];
                let factor = self.below[index as usize] * pivots[earlier as usize];
                for (row, value) in shape.below[entries.clone()].iter().zip(&self.below[entries]) {
                    work[*row as usize] -= factor * value;
                }
            }
            pivots[column] = std::mem::take(&mut work[column]);
            self.reciprocals[column] = reciprocal(pivots[column], before);
            for index in shape.column(column) {
                self.below[index] = std::mem::take(&mut work[shape.below[index] as usize])
                    * self.reciprocals[column];
            }
        }
    }

    pub fn solve(&self, shape: &Shape, x: &mut [f64]) {
        let entries = |column| {
            shape.below[shape.column(column)].iter().zip(&self.below[shape.column(column)])
        };
        for column in 0..x.len() {
            let known = x[column];
            entries(column).for_each(|(row, value)| x[*row as usize] -= known * value);
        }
        for column in (0..x.len()).rev() {
            let later: f64 = entries(column).map(|(row, value)| x[*row as usize] * value).sum();
            x[column] = x[column] * self.reciprocals[column] - later;
        }
    }

    /// The inverse's entries in the rows and columns `picked`, row by row. All of them are solved
    /// for at once, and only in the rows that they reach in the elimination tree.
    pub fn inverse_at(&self, shape: &Shape, picked: &[usize], work: &mut Vec<f64>) -> Vec<f64> {
        let (count, mut slot) = (picked.len(), vec![usize::MAX; shape.rows.len()]);
        picked.iter().for_each(|row| slot[*row] = 0);
        let mut reached = Vec::new();
        for row in 0..slot.len() {
            if slot[row] != usize::MAX {
                slot[row] = reached.len() * count;
                reached.push(row);
                shape.column(row).take(1).for_each(|parent| slot[shape.below[parent] as usize] = 0);
            }
        }
        work.clear();
        work.resize(reached.len() * count, 0.0);
        // Before its own row, a right-hand side is all zeros; sorted, the live ones are a prefix.
        let mut rising: Vec<usize> = (0..count).collect();
        rising.sort_by_key(|index| picked[*index]);
        rising.iter().enumerate().for_each(|(side, index)| work[slot[picked[*index]] + side] = 1.0);
        let live = |row: usize| rising.partition_point(|index| picked[*index] <= row);
        for &row in &reached {
            let ((own, later), live) = (work[slot[row]..].split_at_mut(count), live(row));
            for index in shape.column(row) {
                let target =
                    &mut later[slot[shape.below[index] as usize] - slot[row] - count..][..live];
                subtract_multiple(target, self.below[index], own);
            }
        }
        for &row in reached.iter().rev() {
            let ((own, later), live) = (work[slot[row]..].split_at_mut(count), live(row));
            own[..live].iter_mut().for_each(|value| *value *= self.reciprocals[row]);
            let term = |index: usize| {
                (
                    self.below[index],
                    &later[slot[shape.below[index] as usize] - slot[row] - count..][..live],
                )
            };
            // Four rows in one pass spare three loads and stores of this one.
            let column = shape.column(row);
            let fours = column.start..column.end - column.len() % 4;
            for index in fours.clone().step_by(4) {
                let [(a, w), (b, x), (c, y), (d, z)] =
                    [index, index + 1, index + 2, index + 3].map(term);
                for ((((own, w), x), y), z) in own.iter_mut().zip(w).zip(x).zip(y).zip(z) {
                    *own -= (a * w + b * x) + (c * y + d * z);
                }
            }
            (fours.end..column.end)
                .map(term)
                .for_each(|(factor, source)| subtract_multiple(own, factor, source));
        }
        // That gave one triangle; the inverse is symmetric.
        let mut inverse = vec![0.0; count * count];
        for (side, &a) in rising.iter().enumerate() {
            for (&b, &value) in rising[..=side].iter().zip(&work[slot[picked[a]]..]) {
                (inverse[a * count + b], inverse[b * count + a]) = (value, value);
            }
        }
        inverse
    }
}

#[inline]
pub fn subtract_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target -= factor * source);
}

pub struct DenseFactor {
    size: usize,
    /// Row by row; only the lower triangle counts.
    entries: Vec<f64>,
    reciprocals: Vec<f64>,
}

impl DenseFactor {
    /// Factorises the symmetric matrix whose lower triangle is in `entries`.
    pub fn new(mut entries: Vec<f64>, size: usize) -> Self {
        let mut reciprocals = vec![0.0; size];
        for first in (0..size).step_by(BAND) {
            // Rows of one band meet the finished rows independently, so side by side and from cache.
            let (done, band) = entries[..size.min(first + BAND) * size].split_at_mut(first * size);
            band.par_chunks_mut(size * BAND / 4).for_each(|rows| {
                for column in 0..first {
                    let finished = &done[column * size..][..column];
                    rows.chunks_mut(size)
                        .for_each(|row| row[column] -= dot(&row[..column], finished));
                }
            });
            for row in first..size.min(first + BAND) {
                let (done, rest) = entries.split_at_mut(row * size);
                for column in first..row {
                    rest[column] -= dot(&rest[..column], &done[column * size..][..column]);
                }
                let mut pivot = rest[row];
                for (entry, reciprocal) in rest[..row].iter_mut().zip(&reciprocals) {
                    pivot -= *entry * *entry * reciprocal;
                    *entry *= reciprocal;
                }
                reciprocals[row] = reciprocal(pivot, rest[row]);
            }
        }
        Self { size, entries, reciprocals }
    }

    pub fn solve(&self, x: &mut [f64]) {
        let left = |row: usize| &self.entries[row * self.size..][..row];
        for row in 0..self.size {
            x[row] -= dot(left(row), &x[..row]);
        }
        x.iter_mut().zip(&self.reciprocals).for_each(|(x, reciprocal)| *x *= reciprocal);
        for row in (0..self.size).rev() {
            let known = x[row];
            subtract_multiple(&mut x[..row], known, left(row));
        }
    }
}

/// Sums in eight lanes, which the compiler can vectorise without changing the result.
#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_lanes, a_rest), (b_lanes, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a_lanes.iter().zip(b_lanes) {
        (0..8).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}
