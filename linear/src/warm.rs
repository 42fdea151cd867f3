//! Solves a small LP from its last basis, with HiGHS behind it.

use heatplan_common::{Error, Result};

use crate::{
    Solution, Var,
    highs::{Ending, Highs},
    simplex::{Answer, WarmLp},
};

/// The optimum, or `None` if the LP is infeasible.
pub fn solve(lp: &mut WarmLp) -> Result<Option<Solution>> {
    match lp.solve() {
        Answer::Optimal(solution) => Ok(Some(solution)),
        Answer::Infeasible => Ok(None),
        Answer::Unsure => with_highs(lp),
    }
}

/// Does `work` with some variables fixed, as near to their values as their bounds allow.
pub fn with_fixed<T>(
    lp: &mut WarmLp,
    fixed: impl IntoIterator<Item = (Var, f64)>,
    work: impl FnOnce(&mut WarmLp) -> T,
) -> T {
    let fix = |(var, value): (Var, f64)| {
        let (lower, upper) = lp.bounds(var);
        let value = value.max(lower).min(upper);
        lp.set_bounds(var, (value, value));
        (var, (lower, upper))
    };
    let before: Vec<_> = fixed.into_iter().map(fix).collect();
    let answer = work(lp);
    before.into_iter().rev().for_each(|(var, bounds)| lp.set_bounds(var, bounds));
    answer
}

/// Does `work` with the binaries held at `on`, and leaves them as they were.
pub fn with_held<T>(lp: &mut WarmLp, on: &[bool], work: impl FnOnce(&mut WarmLp) -> T) -> T {
    let held: Vec<_> =
        lp.integers().iter().zip(on).map(|(var, on)| (*var, f64::from(*on))).collect();
    with_fixed(lp, held, work)
}

/// Leaves HiGHS's basis in `lp`, from which the next solve goes on.
fn with_highs(lp: &mut WarmLp) -> Result<Option<Solution>> {
    let mut highs = Highs::relaxation(&lp.program())?;
    match highs.solve()? {
        Ending::Optimal => {
            lp.start_from(&highs.basis());
            Ok(highs.solution().map(|solution| lp.unfolded(solution)))
        }
        Ending::Infeasible => Ok(None),
        ending => Err(Error::Solver(format!("an LP ended as {ending:?}"))),
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::{Expr, Program};

    /// Small whole numbers make ties, and so degenerate vertices, common.
    fn random_program(random: &mut ChaCha8Rng) -> Program {
        let mut program = Program::default();
        let width = random.random_range(1..40usize);
        let mut whole = |range: std::ops::Range<i32>| f64::from(random.random_range(range));
        for _ in 0..width {
            let (lower, cost) = (whole(-3..1), whole(-4..5));
            let upper =
                if cost >= 0.0 && whole(0..3) == 0.0 { f64::INFINITY } else { lower + whole(0..9) };
            let var = program.variable(lower..=upper);
            program.minimise(&var.into(), cost);
        }
        let inside: Vec<f64> =
            program.lower.iter().zip(&program.upper).map(|(l, u)| (l + 1.0).min(*u)).collect();
        for _ in 0..whole(1..40) as usize {
            let row: Expr = (0..whole(1..6) as usize)
                .map(|_| Var(whole(0..width as i32) as usize) * whole(-3..4))
                .sum();
            let (at, kind) = (row.value(&inside), whole(0..3));
            program.rows.push(
                row,
                if kind == 0.0 { at..=at } else { f64::NEG_INFINITY..=at + whole(0..3) },
            );
        }
        program
    }

    fn by_highs(program: &Program) -> Option<Solution> {
        let mut highs = Highs::relaxation(program).unwrap();
        (highs.solve().unwrap() == Ending::Optimal).then(|| highs.solution().unwrap())
    }

    #[test]
    fn agrees_with_highs_through_changes_of_bounds() {
        let mut random = ChaCha8Rng::seed_from_u64(5);
        let (mut optimal, mut infeasible) = (0, 0);
        for _ in 0..300 {
            let mut program = random_program(&mut random);
            let (mut lp, lowest) = (WarmLp::new(&program), program.lower.clone());
            for _ in 0..5 {
                match (lp.solve(), by_highs(&program)) {
                    (Answer::Infeasible, None) => infeasible += 1,
                    (Answer::Optimal(found), Some(expected)) => {
                        assert!((found.objective - expected.objective).abs() < 1e-6);
                        optimal += 1;
                    }
                    (_, expected) => panic!("another verdict where HiGHS has {expected:?}"),
                }
                let var = random.random_range(0..program.cost.len());
                let value = lowest[var] + f64::from(random.random_range(0..3));
                lp.set_bounds(Var(var), (value, value));
                program.fix(Var(var), value);
            }
        }
        assert!(optimal > 500 && infeasible > 100, "{optimal} and {infeasible}");
    }

    #[test]
    fn parameters_change_no_optimum_and_their_slopes_bound_it() {
        let mut random = ChaCha8Rng::seed_from_u64(6);
        let (mut folded, mut bounded) = (0, 0);
        for _ in 0..400 {
            let mut program = random_program(&mut random);
            // The other side of the last row, as a ramp has.
            let last = program.rows.len() - 1;
            let other: Expr = program.rows.terms(last).map(|(var, factor)| var * -factor).sum();
            program.at_most(other + Var(0), 4.0 - program.rows.upper[last]);
            let count = program.cost.len().div_ceil(3);
            let inside = |var: usize| (program.lower[var] + 1.0).min(program.upper[var]);
            let mut point: Vec<f64> = (0..count).map(inside).collect();
            let mut lp = WarmLp::with_parameters(&program, |var| var.0 < count);
            folded += program.rows.len() - lp.height();
            let mut earlier: Option<Solution> = None;
            for _ in 0..4 {
                for (var, value) in point.iter().enumerate() {
                    program.fix(Var(var), *value);
                    lp.set_bounds(Var(var), (*value, *value));
                }
                let expected = by_highs(&program);
                let found = solve(&mut lp).unwrap();
                assert_eq!(found.is_some(), expected.is_some());
                if let Some((found, expected)) = found.zip(expected) {
                    assert!((found.objective - expected.objective).abs() < 1e-6);
                    assert!((program.dual_bound(&found.duals) - expected.objective).abs() < 1e-5);
                    if let Some(earlier) = earlier.replace(found) {
                        let moved = |var: usize| {
                            earlier.reduced_costs[var] * (point[var] - earlier.values[var])
                        };
                        let tangent = earlier.objective + (0..count).map(moved).sum::<f64>();
                        assert!(tangent <= expected.objective + 1e-6);
                        bounded += 1;
                    }
                }
                point[random.random_range(0..count)] += 0.5 * f64::from(random.random_range(-1..2));
            }
        }
        assert!(folded > 1000 && bounded > 300, "{folded} and {bounded}");
    }
}
