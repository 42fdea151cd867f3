//! Removes a block's fixed variables, and the rows that then say nothing or repeat another.
//!
//! An interior-point method needs room around every variable, and its work grows with the square
//! of the rows that cross from one step to the next.

use crate::{Program, Var};

pub const FIXED: f64 = 1e-9;
const ROUNDS: usize = 20;

/// A row that is left, with its limits.
#[derive(Clone, Copy)]
pub struct Kept {
    pub row: usize,
    pub least: f64,
    pub most: f64,
}

pub struct Tightened {
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    pub kept: Vec<Kept>,
}

/// Rows that hold a variable with an entry in `link_of` always stay.
pub fn tighten(program: &Program, link_of: &[Option<usize>]) -> Tightened {
    let whole =
        |row: usize| Kept { row, least: program.rows.lower[row], most: program.rows.upper[row] };
    let mut kept: Vec<Kept> = (0..program.rows.len()).map(whole).collect();
    let mut bounds =
        Bounds { program, link_of, lower: program.lower.clone(), upper: program.upper.clone() };
    for _ in 0..ROUNDS {
        let before = kept.len();
        // There and back, since a fixed value travels along the steps in either direction.
        for _ in 0..2 {
            kept.retain(|row| bounds.still_needs(row));
            kept.reverse();
        }
        if !bounds.fix_unopposed(&kept) && kept.len() == before {
            break;
        }
    }
    kept.dedup_by(|later, earlier| bounds.merge(later, earlier));
    Tightened { lower: bounds.lower, upper: bounds.upper, kept }
}

struct Bounds<'a> {
    program: &'a Program,
    link_of: &'a [Option<usize>],
    lower: Vec<f64>,
    upper: Vec<f64>,
}

impl Bounds<'_> {
    fn is_live(&self, var: usize) -> bool {
        self.link_of[var].is_some() || self.upper[var] - self.lower[var] > FIXED
    }

    /// Turns a row of one live variable into its bounds. False for it, and for a row that the
    /// bounds imply.
    fn still_needs(&mut self, row: &Kept) -> bool {
        let terms = || self.program.rows.terms(row.row);
        let Self { lower, upper, .. } = self;
        let (mut fixed, mut least, mut most, mut live, mut last) = (0.0, 0.0, 0.0, 0, (0, 0.0));
        for (Var(var), factor) in terms() {
            if self.link_of[var].is_some() {
                return true;
            } else if upper[var] - lower[var] <= FIXED {
                fixed += factor * lower[var];
            } else {
                let ends = (factor * lower[var], factor * upper[var]);
                (least, most) = (least + ends.0.min(ends.1), most + ends.0.max(ends.1));
                (live, last) = (live + 1, (var, factor));
            }
        }
        let (floor, ceiling) = (row.least - fixed, row.most - fixed);
        if live == 1 {
            let ((var, factor), ends) = (last, (floor / last.1, ceiling / last.1));
            let (low, high) = if factor > 0.0 { ends } else { (ends.1, ends.0) };
            lower[var] = lower[var].max(low).min(upper[var]);
            upper[var] = upper[var].min(high).max(lower[var]);
        } else if least >= ceiling - FIXED || most <= floor + FIXED {
            // The row holds only with every variable at one end.
            for (Var(var), factor) in terms() {
                let is_low = (factor > 0.0) == (least >= ceiling - FIXED);
                let end = if is_low { lower[var] } else { upper[var] };
                (lower[var], upper[var]) = (end, end);
            }
        } else {
            return least < floor - FIXED || most > ceiling + FIXED;
        }
        false
    }

    /// Fixes each variable that its cost and all its rows push the same way. Says whether any was.
    fn fix_unopposed(&mut self, kept: &[Kept]) -> bool {
        let mut stops = vec![(false, false); self.lower.len()];
        for row in kept {
            let sides = (row.least.is_finite(), row.most.is_finite());
            for (Var(var), factor) in self.program.rows.terms(row.row) {
                let (falling, rising) = if factor > 0.0 { sides } else { (sides.1, sides.0) };
                stops[var] = (stops[var].0 | falling, stops[var].1 | rising);
            }
        }
        let mut has_fixed = false;
        for (var, (stops_falling, stops_rising)) in stops.into_iter().enumerate() {
            let (cost, is_open) =
                (self.program.cost[var], self.link_of[var].is_none() && self.is_live(var));
            if is_open && cost >= 0.0 && !stops_falling {
                (self.upper[var], has_fixed) = (self.lower[var], true);
            } else if is_open && cost <= 0.0 && !stops_rising && self.upper[var].is_finite() {
                (self.lower[var], has_fixed) = (self.upper[var], true);
            }
        }
        has_fixed
    }

    /// If `later` is minus `earlier` in its live variables, as the two sides of a ramp are, gives
    /// `earlier` the limits of both.
    fn merge(&self, later: &Kept, earlier: &mut Kept) -> bool {
        let terms = |row: usize, is_live: bool| {
            self.program.rows.terms(row).filter(move |(var, _)| self.is_live(var.0) == is_live)
        };
        if !terms(later.row, true).map(|(var, factor)| (var, -factor)).eq(terms(earlier.row, true))
        {
            return false;
        }
        let fixed = terms(later.row, false).chain(terms(earlier.row, false));
        let both: f64 = fixed.map(|(var, factor)| factor * self.lower[var.0]).sum();
        earlier.least = earlier.least.max(both - later.most);
        earlier.most = earlier.most.min(both - later.least).max(earlier.least);
        true
    }
}
