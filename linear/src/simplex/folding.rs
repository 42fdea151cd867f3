//! Folds a program's rows into bounds, for any values of its parameters.
//!
//! A parameter is a variable that is always fixed, such as a commitment in a scenario. Without its
//! parameters, many a row holds one variable, or repeats the row before it. The former is then a
//! bound on that variable, and the latter on that row's slack. The matrix that is left is the same
//! for all values of the parameters, so a basis outlives their changes.

use heatplan_factor::Sparse;

use crate::{Program, Solution};

const NONE: u32 = u32::MAX;

/// An original row: lower <= target + Σ factor x parameter <= upper, once multiplied by `scale`.
struct Limit {
    /// A variable or a slack; `NONE` if the row holds parameters alone.
    target: u32,
    scale: f64,
    lower: f64,
    upper: f64,
}

/// The tightest limit on one side of a variable or slack, and the original row that sets it.
#[derive(Clone, Copy)]
struct Tightest {
    value: f64,
    row: u32,
}

pub struct Folding {
    limits: Vec<Limit>,
    /// By original row, scaled like its limit.
    parameters: Sparse,
    /// By variable and then slack.
    implied: Vec<[Tightest; 2]>,
    /// Whether the rows of parameters alone hold.
    is_consistent: bool,
}

impl Folding {
    /// Also returns the rows that are left.
    pub fn new(program: &Program, is_parameter: &[bool]) -> (Self, Sparse) {
        let (width, rows) = (program.cost.len(), &program.rows);
        let (mut kept, mut parameters) = (Sparse::default(), Sparse::default());
        let (mut limits, mut live) = (Vec::with_capacity(rows.len()), Vec::new());
        for row in 0..rows.len() {
            live.clear();
            let terms = || rows.terms(row).map(|(var, factor)| (var.0, factor));
            live.extend(terms().filter(|(var, _)| !is_parameter[*var]));
            let last = kept.len().checked_sub(1).map_or(&[][..], |last| kept.get(last));
            // A slack is minus its row.
            let (target, factor) = match (&live[..], multiple_of(last, &live)) {
                ([], _) => (NONE, 1.0),
                ([(var, factor)], _) => (*var as u32, *factor),
                (_, Some(multiple)) => ((width + kept.len() - 1) as u32, -multiple),
                (_, None) => {
                    live.iter().for_each(|(var, factor)| kept.push(*var, *factor));
                    kept.finish();
                    ((width + kept.len() - 1) as u32, -1.0)
                }
            };
            let (scale, ends) =
                (1.0 / factor, (rows.lower[row] / factor, rows.upper[row] / factor));
            let (lower, upper) = if factor > 0.0 { ends } else { (ends.1, ends.0) };
            limits.push(Limit { target, scale, lower, upper });
            let fixed = terms().filter(|(var, _)| is_parameter[*var]);
            fixed.for_each(|(var, own)| parameters.push(var, own / factor));
            parameters.finish();
        }
        let implied = vec![UNLIMITED; width + kept.len()];
        (Self { limits, parameters, implied, is_consistent: true }, kept)
    }

    /// Takes the parameters' `values`, which are listed with those of all other variables.
    pub fn settle(&mut self, values: &[f64]) {
        self.implied.fill(UNLIMITED);
        self.is_consistent = true;
        for (row, limit) in self.limits.iter().enumerate() {
            let (shift, row) = (self.parameters.dot(row, values), row as u32);
            let (lower, upper) = (limit.lower - shift, limit.upper - shift);
            let Some([least, most]) = self.implied.get_mut(limit.target as usize) else {
                self.is_consistent &= lower <= 1e-6 && upper >= -1e-6;
                continue;
            };
            if lower > least.value {
                *least = Tightest { value: lower, row };
            }
            if upper < most.value {
                *most = Tightest { value: upper, row };
            }
        }
    }

    /// Writes the bounds of the variables and slacks: the tighter of their `own` and their rows'.
    /// Says whether any values can lie within them.
    pub fn bound(&self, own: (&[f64], &[f64]), lower: &mut [f64], upper: &mut [f64]) -> bool {
        let mut has_room = self.is_consistent;
        for (index, [least, most]) in self.implied.iter().enumerate() {
            let (mut low, mut high) = (least.value, most.value);
            if let (Some(&own_low), Some(&own_high)) = (own.0.get(index), own.1.get(index)) {
                low = if own_low > low { own_low } else { low };
                high = if own_high < high { own_high } else { high };
            }
            has_room &= low <= high + 1e-6;
            (lower[index], upper[index]) = (low, if high > low { high } else { low });
        }
        has_room
    }

    /// Turns the duals of a `solution` of the folded program into those of the original rows.
    /// Each parameter's reduced cost becomes the objective's slope.
    pub fn unfold(&self, own: (&[f64], &[f64]), solution: &mut Solution) {
        let of_kept = std::mem::replace(&mut solution.duals, vec![0.0; self.limits.len()]);
        let width = own.0.len();
        for (index, [least, most]) in self.implied.iter().enumerate() {
            let is_slack = index >= width;
            let cost =
                if is_slack { -of_kept[index - width] } else { solution.reduced_costs[index] };
            // Where a row and the variable's own bound tie, the row says more about the parameters.
            let row = match cost {
                _ if cost > 0.0 && (is_slack || least.value >= own.0[index]) => least.row,
                _ if cost < 0.0 && (is_slack || most.value <= own.1[index]) => most.row,
                _ => NONE,
            };
            if let Some(limit) = self.limits.get(row as usize) {
                solution.duals[row as usize] = cost * limit.scale;
                self.parameters.subtract(row as usize, cost, &mut solution.reduced_costs);
                if !is_slack {
                    solution.reduced_costs[index] = 0.0;
                }
            }
        }
    }
}

const UNLIMITED: [Tightest; 2] = [
    Tightest { value: f64::NEG_INFINITY, row: NONE },
    Tightest { value: f64::INFINITY, row: NONE },
];

/// The number that turns `row` into `other`, if there is one.
fn multiple_of(row: &[(u32, f64)], other: &[(usize, f64)]) -> Option<f64> {
    let multiple = other.first()?.1 / row.first()?.1;
    let is_same =
        |(a, b): (&(u32, f64), &(usize, f64))| a.0 as usize == b.0 && a.1 * multiple == b.1;
    (row.len() == other.len() && row.iter().zip(other).all(is_same)).then_some(multiple)
}
