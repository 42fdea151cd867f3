//! Brings a block to standard form: A x + T v = b, with 0 <= x <= u.

use heatplan_factor::Sparse;

use super::{
    Linked,
    tighten::{FIXED, Kept, Tightened, tighten},
};
use crate::Var;

/// Where one of the block's linked variables appears.
pub struct Link {
    pub row: usize,
    pub factor: f64,
    /// The first-stage variables that it is a weighted sum of.
    pub weights: Vec<(usize, f64)>,
}

pub struct Standard {
    pub rows: Sparse,
    pub rhs: Vec<f64>,
    pub cost: Vec<f64>,
    /// Of the first variables; the others have no upper bound.
    pub upper: Vec<f64>,
    pub offset: f64,
    pub links: Vec<Link>,
}

/// `first_lower` are the first stage's lower bounds, from which it too is measured.
pub fn standard_form(block: &Linked, first_lower: &[f64]) -> Standard {
    let program = &block.program;
    let mut link_of = vec![None; program.cost.len()];
    block.links.iter().enumerate().for_each(|(index, (var, _))| link_of[var.0] = Some(index));
    let Tightened { lower, upper, kept } = tighten(program, &link_of);

    let is_free = |var: &usize| link_of[*var].is_none() && upper[*var] - lower[*var] > FIXED;
    let is_boxed = |var: &usize| upper[*var].is_finite();
    let is_range = |row: &Kept| (FIXED..f64::INFINITY).contains(&(row.most - row.least));
    let free = || (0..program.cost.len()).filter(is_free);
    let ranges = kept.iter().filter(|row| is_range(row)).count();
    let mut form = Standard {
        rows: Sparse::default(),
        rhs: Vec::new(),
        cost: vec![0.0; ranges],
        upper: vec![0.0; ranges],
        offset: program.offset
            + (0..lower.len()).map(|var| program.cost[var] * lower[var]).sum::<f64>(),
        links: block
            .links
            .iter()
            .map(|(_, weights)| Link { row: 0, factor: 0.0, weights: weights.clone() })
            .collect(),
    };
    let mut column_of = vec![None; program.cost.len()];
    for var in free().filter(is_boxed).chain(free().filter(|var| !is_boxed(var))) {
        column_of[var] = Some(form.cost.len());
        form.cost.push(program.cost[var]);
        form.upper.extend(is_boxed(&var).then_some(upper[var] - lower[var]));
    }
    let mut next_range = 0;
    for (number, kept) in kept.iter().enumerate() {
        let Kept { row, least, most } = *kept;
        let live = program.rows.terms(row).filter(|(var, _)| column_of[var.0].is_some());
        // Scaled by the geometric mean of its largest and smallest factor.
        let (small, large) =
            live.fold((1.0_f64, 1.0_f64), |(s, l), (_, a)| (s.min(a.abs()), l.max(a.abs())));
        let scale = 1.0 / (small * large).sqrt();
        let mut rhs = if most.is_finite() { most } else { least };
        for (Var(var), factor) in program.rows.terms(row) {
            if let Some(link) = link_of[var].map(|index| &mut form.links[index]) {
                (link.row, link.factor) = (number, scale * factor);
                rhs -= factor
                    * link
                        .weights
                        .iter()
                        .map(|(first, weight)| weight * first_lower[*first])
                        .sum::<f64>();
            } else {
                rhs -= factor * lower[var];
                column_of[var]
                    .into_iter()
                    .for_each(|column| form.rows.push(column, scale * factor));
            }
        }
        if is_range(kept) {
            form.rows.push(next_range, 1.0);
            form.upper[next_range] = scale * (most - least);
            next_range += 1;
        } else if most - least > FIXED {
            form.rows.push(form.cost.len(), if most.is_finite() { 1.0 } else { -1.0 });
            form.cost.push(0.0);
        }
        form.rows.finish();
        form.rhs.push(scale * rhs);
    }
    form
}
