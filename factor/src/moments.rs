//! The matrix of a regression's normal equations.

use multiversion::multiversion;

use crate::kernels::{dot, dots};

/// Rows are multiplied in blocks that stay in the processor's cache.
const BLOCK: usize = 128;

/// The lower triangle of the sum of weight x row x rowᵀ.
pub fn moments<'a>(rows: impl Iterator<Item = (&'a [f64], f64)>, width: usize) -> Vec<Vec<f64>> {
    let mut sums: Vec<Vec<f64>> = (1..=width).map(|len| vec![0.0; len]).collect();
    let mut columns = vec![[0.0; BLOCK]; width];
    let mut rows = rows.peekable();
    while rows.peek().is_some() {
        let mut count = 0;
        for (row, weight) in rows.by_ref().take(BLOCK) {
            let root = weight.sqrt();
            columns.iter_mut().zip(row).for_each(|(column, x)| column[count] = root * x);
            count += 1;
        }
        add_products(&columns, count, &mut sums);
    }
    sums
}

/// Adds the inner products of the `columns`' first `count` entries to a lower triangle.
#[multiversion(targets("x86_64+avx2"))]
fn add_products(columns: &[[f64; BLOCK]], count: usize, sums: &mut [Vec<f64>]) {
    for (sums, a) in sums.iter_mut().zip(columns) {
        let (fours, rest) = sums.as_chunks_mut::<4>();
        for (sums, others) in fours.iter_mut().zip(columns.as_chunks::<4>().0) {
            let products = dots(&a[..count], [&others[0], &others[1], &others[2], &others[3]]);
            sums.iter_mut().zip(products).for_each(|(sum, product)| *sum += product);
        }
        for (sum, b) in rest.iter_mut().zip(&columns[4 * fours.len()..]) {
            *sum += dot(&a[..count], b);
        }
    }
}
