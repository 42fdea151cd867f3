//! What the merit order settles in a scenario, whatever the volumes are.
//!
//! A scenario can always miss a link at a price, so no multiplier is larger than that price. A
//! variable or row whose dual is well beyond it stays on its bound, and the search for volumes can
//! leave it out. That is a guess, on which no bound rests: each is proved on the whole program.

use heatplan_linear::{Program, Solution, Var};

use crate::Link;

/// For each variable and then each row, the size of a dual that settles it.
pub struct Thresholds(Vec<f32>);

/// Each variable's and then each row's dual, in multiples of its threshold.
pub struct Firmness(Vec<f32>);

impl Thresholds {
    /// `None` if some link cannot be missed in both directions. The first `commitments` variables
    /// are fixed.
    pub fn new(program: &Program, links: &[Link], commitments: usize) -> Option<Self> {
        let (width, rows) = (program.cost.len(), &program.rows);
        let live = |row: usize| rows.terms(row).filter(move |(var, _)| var.0 >= commitments);
        // How much one unit of a variable moves, and in how many rows it stands.
        let (mut sizes, mut counts) = (vec![1.0_f64; width], vec![0; width]);
        for (Var(var), factor) in (0..rows.len()).flat_map(live) {
            counts[var] += 1;
            if program.upper[var] <= 1.0 {
                sizes[var] = sizes[var].max(factor.abs());
            }
        }
        // A start moves as much as the on/off that shares a row with it.
        let of_row = |row: usize| match live(row).all(|(var, _)| program.upper[var.0] <= 1.0) {
            true => live(row).map(|(var, _)| sizes[var.0]).fold(1.0, f64::max),
            false => 1.0,
        };
        let of_rows: Vec<f64> = (0..rows.len()).map(of_row).collect();
        for (row, size) in of_rows.iter().enumerate().filter(|(_, size)| **size > 1.0) {
            live(row).for_each(|(var, _)| sizes[var.0] = sizes[var.0].max(*size));
        }
        let mut is_link = vec![false; width];
        links.iter().for_each(|link| is_link[link.variable.0] = true);
        let mut price: f64 = 0.0;
        for row in (0..rows.len()).filter(|row| live(*row).any(|(var, _)| is_link[var.0])) {
            let mut sides = [f64::INFINITY; 2];
            for (Var(var), factor) in live(row) {
                let is_slack = counts[var] == 1 && program.upper[var] == f64::INFINITY;
                if is_slack {
                    let side = &mut sides[usize::from(factor > 0.0)];
                    *side = side.min(program.cost[var] / factor.abs());
                }
                if is_slack || is_link[var] {
                    sizes[var] = f64::INFINITY;
                }
            }
            price = price.max(sides[0]).max(sides[1]);
        }
        sizes[..commitments].fill(f64::INFINITY);
        let thresholds = sizes.iter().chain(&of_rows).map(|size| (size * price.max(1e-6)) as f32);
        price.is_finite().then(|| Self(thresholds.collect()))
    }

    pub fn firmness(&self, solution: &Solution) -> Firmness {
        let duals = solution.reduced_costs.iter().chain(&solution.duals);
        Firmness(duals.zip(&self.0).map(|(dual, threshold)| *dual as f32 / threshold).collect())
    }
}

impl Firmness {
    /// Holds on its bound whatever is firmer than `margin`.
    pub fn settle(&self, program: &mut Program, margin: f32) {
        let Program { lower, upper, rows, .. } = program;
        let of_rows = rows.lower.iter_mut().zip(&mut rows.upper);
        for ((lower, upper), firmness) in lower.iter_mut().zip(upper).chain(of_rows).zip(&self.0) {
            if *firmness > margin && lower.is_finite() {
                *upper = *lower;
            } else if *firmness < -margin && upper.is_finite() {
                *lower = *upper;
            }
        }
    }
}
