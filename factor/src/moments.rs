//! The matrix of a regression's normal equations.

use multiversion::multiversion;

/// Rows are multiplied in blocks that stay in the processor's cache.
const BLOCK: usize = 48;
/// The sums that are held in registers while a block's rows pass.
const TALL: usize = 4;
const WIDE: usize = 8;

type Tile = [[f64; WIDE]; TALL];

/// The lower triangle of the sum of weight x row x rowᵀ.
pub fn moments<'a>(rows: impl Iterator<Item = (&'a [f64], f64)>, width: usize) -> Vec<Vec<f64>> {
    let across = width.div_ceil(WIDE);
    let mut tiles = vec![Tile::default(); width.div_ceil(TALL) * across];
    let mut panels = vec![[[0.0; WIDE]; BLOCK]; across];
    let mut rows = rows.peekable();
    while rows.peek().is_some() {
        let mut count = 0;
        for (row, weight) in rows.by_ref().take(BLOCK) {
            let (root, (whole, rest)) = (weight.sqrt(), row[..width].as_chunks::<WIDE>());
            for (panel, part) in panels.iter_mut().zip(whole) {
                panel[count] = part.map(|x| root * x);
            }
            for (column, x) in rest.iter().enumerate() {
                panels[whole.len()][count][column] = root * x;
            }
            count += 1;
        }
        add_products(&panels, count, &mut tiles);
    }
    let sum = |i: usize, j: usize| tiles[i / TALL * across + j / WIDE][i % TALL][j % WIDE];
    (0..width).map(|i| (0..=i).map(|j| sum(i, j)).collect()).collect()
}

/// Adds the products of the first `count` rows to the `tiles` that reach the lower triangle. Each
/// sum takes the rows in order, so wider registers change no result.
#[multiversion(targets("x86_64+avx2"))]
fn add_products(panels: &[[[f64; WIDE]; BLOCK]], count: usize, tiles: &mut [Tile]) {
    for (band, tiles) in tiles.chunks_mut(panels.len().max(1)).enumerate() {
        let (own, part) = (band * TALL / WIDE, band % (WIDE / TALL));
        for (tile, panel) in tiles.iter_mut().zip(&panels[..=own]) {
            let mut sums = *tile;
            for (left, right) in panels[own][..count].iter().zip(panel) {
                let left = &left.as_chunks::<TALL>().0[part];
                for i in 0..TALL {
                    for j in 0..WIDE {
                        sums[i][j] += left[i] * right[j];
                    }
                }
            }
            *tile = sums;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_width_and_length_gives_the_plain_sums() {
        for (width, length) in [(1, 1), (4, 48), (8, 49), (13, 0), (29, 130)] {
            let row = |r: usize| (0..width).map(|c| ((r * 7 + c * c) % 11) as f64 - 5.0).collect();
            let rows: Vec<Vec<f64>> = (0..length).map(row).collect();
            let found = moments(rows.iter().map(|row| (&row[..], 4.0)), width);
            let sum = |i: usize, j: usize| rows.iter().map(|row| 4.0 * row[i] * row[j]).sum();
            let line = |i: usize| (0..=i).map(|j| sum(i, j)).collect();
            assert_eq!(found, (0..width).map(line).collect::<Vec<Vec<f64>>>());
        }
    }
}
