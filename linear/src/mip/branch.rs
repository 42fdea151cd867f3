//! Branch and bound on a warm LP. For the few binaries of one scenario this takes a fraction of
//! the time that the MIP solver needs to start; a search that grows is handed to that solver.

use heatplan_common::{Result, Stop};

use super::exclusive;
use crate::{
    Solution, Var,
    highs::{Ending, Highs},
    simplex::{MAX_WARM_ROWS, WarmLp},
    warm,
};

const INTEGER_TOLERANCE: f64 = 1e-6;
/// About as many warm LPs as one call of the MIP solver costs.
const NODE_LIMIT: usize = 200;
/// A hasty search that has a solution stops after this many.
const HASTY_NODES: usize = 30;
/// Bounds the MIP solver's work without a clock, which would make results differ between runs.
const MIP_NODE_LIMIT: i32 = 2000;

/// Beyond this many rows a node is too dear for a tree, and the search only dives.
const MAX_ROWS: usize = 6000;
/// A dive rounds down once no fractional binary is above this.
const DIVE_FLOOR: f64 = 0.2;

/// Each binary's lower and upper bound.
type Bounds = Vec<(bool, bool)>;

/// An integer solution, with the duals of its LP, and a bound on the optimum.
pub struct Found {
    pub solution: Solution,
    pub bound: f64,
    pub choices: Choices,
}

/// What makes a solution an integer one.
#[derive(Clone, Debug, Default)]
pub struct Choices {
    pub on: Vec<bool>,
    /// The side of each exclusive pair that stays at zero; empty if the LP keeps them unasked.
    pub closed: Vec<Var>,
}

/// A relaxation, and the binaries that are to be restored in it.
pub struct BranchAndBound<'a> {
    lp: &'a mut WarmLp,
    best: Option<Solution>,
    tolerance: f64,
    /// Whether the directions of exclusive pairs are searched, and not just repaired.
    is_thorough: bool,
    /// Whether a solution in hand will do after a few nodes.
    is_hasty: bool,
    /// The MIP solver is called only for a gap of more than this many tolerances.
    leeway: f64,
}

struct Node {
    bounds: Bounds,
    bound: f64,
}

impl<'a> BranchAndBound<'a> {
    pub fn new(lp: &'a mut WarmLp) -> Self {
        Self { lp, best: None, tolerance: 0.0, is_thorough: false, is_hasty: false, leeway: 1.0 }
    }

    pub fn hasty(self) -> Self {
        Self { is_hasty: true, leeway: f64::INFINITY, ..self }
    }

    pub fn with_leeway(self, leeway: f64) -> Self {
        Self { leeway, ..self }
    }

    pub fn thorough(self, is_thorough: bool) -> Self {
        Self { is_thorough, ..self }
    }

    /// Solves to within `tolerance`, which is given a relaxed solution, starting from `hint`.
    /// `None` if there is no solution. The LP is left relaxed.
    pub fn run(
        mut self,
        hint: Option<&Choices>,
        tolerance: impl Fn(&Solution) -> f64,
        stop: &Stop,
    ) -> Result<Option<Found>> {
        let (best, mut bound) =
            self.run_for_bound(hint.map(|hint| &hint.on[..]), &tolerance, stop)?;
        let Some(mut solution) = best else { return Ok(None) };
        let on = switching(self.lp.integers(), &solution.values);
        // A binary within the tolerance of 0 or 1 would still pay that share of a start.
        let is_inexact =
            |var: &Var| (solution.values[var.0] - solution.values[var.0].round()).abs() > 1e-9;
        if self.lp.integers().iter().any(is_inexact) {
            solution = warm::with_held(self.lp, &on, warm::solve)?.unwrap_or(solution);
        }
        if exclusive::holds(self.lp, &solution) {
            return Ok(Some(Found {
                solution,
                bound,
                choices: Choices { on, closed: Vec::new() },
            }));
        }
        let tolerance = tolerance(&solution);
        let repaired = warm::with_held(self.lp, &on, |lp| exclusive::repair(lp, solution))?;
        repaired.into_iter().for_each(|solution| self.keep(solution));
        if let Some(hint) = hint.filter(|hint| !hint.closed.is_empty()) {
            let held =
                warm::with_held(self.lp, &hint.on, |lp| exclusive::solve_closed(lp, &hint.closed))?;
            held.into_iter().for_each(|solution| self.keep(solution));
        }
        let may_gain = |best: &Solution| best.objective - bound > tolerance.max(1e-6);
        if self
            .best
            .as_ref()
            .is_none_or(|best| self.is_thorough && may_gain(best) && !stop.is_due())
        {
            let (found, proven) = exclusive::search(self.lp, self.best.as_ref(), tolerance, stop)?;
            found.into_iter().for_each(|solution| self.keep(solution));
            bound = bound.max(proven);
        }
        Ok(self.best.map(|solution| {
            let on = switching(self.lp.integers(), &solution.values);
            let choices = Choices { on, closed: exclusive::closed(self.lp, &solution) };
            Found { bound: bound.min(solution.objective), solution, choices }
        }))
    }

    /// Restores the binaries alone, and returns the bound even where it finds no solution.
    pub fn run_for_bound(
        &mut self,
        hint: Option<&[bool]>,
        tolerance: impl FnOnce(&Solution) -> f64,
        stop: &Stop,
    ) -> Result<(Option<Solution>, f64)> {
        let limits = |var: &Var| (self.lp.bounds(*var).0 > 0.5, self.lp.bounds(*var).1 > 0.5);
        let root: Bounds = self.lp.integers().iter().map(limits).collect();
        let Some(relaxed) = self.solve(&root)? else { return Ok((None, f64::INFINITY)) };
        if self.fractional(&relaxed).is_none() {
            let bound = relaxed.objective;
            self.keep(relaxed);
            return Ok((self.best.take(), bound));
        }
        self.tolerance = tolerance(&relaxed);
        if let Some(hint) = hint {
            self.try_schedule(hint)?;
        }
        let (mut bound, complete) = match self.lp.height() {
            ..=MAX_ROWS => self.explore(root.clone(), relaxed, stop)?,
            height => {
                let bound = relaxed.objective;
                if height <= MAX_WARM_ROWS && bound < self.cutoff() {
                    self.dive(root.clone(), relaxed, stop)?;
                }
                (bound, bound >= self.cutoff())
            }
        };
        self.restrict(&root);
        let will_do = |best: &Solution| {
            (best.objective - bound) / self.leeway <= self.tolerance || stop.is_due()
        };
        if !(complete || self.best.as_ref().is_some_and(will_do)) {
            bound = bound.max(self.hand_over(stop)?);
        }
        let bound = self.best.as_ref().map_or(bound, |best| bound.min(best.objective));
        Ok((self.best.take(), bound))
    }

    /// Plunges from the node of the lowest bound. Returns the bound, and whether it is close enough.
    fn explore(&mut self, root: Bounds, relaxed: Solution, stop: &Stop) -> Result<(f64, bool)> {
        let mut open: Vec<Node> = Vec::new();
        let mut pruned = f64::INFINITY;
        let mut current = Some((root, relaxed));
        for count in 0..NODE_LIMIT {
            let next = match current.take() {
                Some((bounds, solution)) => self.branch(bounds, solution, &mut open, &mut pruned),
                None => None,
            };
            let lowest = (0..open.len()).min_by(|a, b| open[*a].bound.total_cmp(&open[*b].bound));
            let lowest = lowest.filter(|index| open[*index].bound < self.cutoff());
            let Some(node) = next.or_else(|| lowest.map(|index| open.swap_remove(index))) else {
                return Ok((open.iter().fold(pruned, |bound, node| bound.min(node.bound)), true));
            };
            current = self.solve(&node.bounds)?.map(|solution| (node.bounds, solution));
            if self.best.is_some() && (self.is_hasty && count >= HASTY_NODES || stop.is_due()) {
                break;
            }
        }
        let unexplored =
            open.iter().map(|node| node.bound).chain(current.map(|(_, s)| s.objective));
        Ok((unexplored.fold(pruned, f64::min), false))
    }

    /// Rounds the relaxation up, a few binaries at a time. On a large program that finds a
    /// solution long before the MIP solver does.
    fn dive(&mut self, mut bounds: Bounds, mut solution: Solution, stop: &Stop) -> Result<()> {
        while solution.objective < self.cutoff() && !(self.best.is_some() && stop.is_due()) {
            stop.check()?;
            let values: Vec<f64> =
                self.lp.integers().iter().map(|var| solution.values[var.0]).collect();
            let fractional: Vec<usize> =
                (0..values.len()).filter(|index| is_fractional(values[*index])).collect();
            let Some(&highest) =
                fractional.iter().max_by(|a, b| values[**a].total_cmp(&values[**b]))
            else {
                self.keep(solution);
                break;
            };
            let (on, level) = (values[highest] > DIVE_FLOOR, 0.8 * values[highest]);
            let batch: Vec<usize> =
                fractional.into_iter().filter(|index| values[*index] >= level).collect();
            let mut next = None;
            for (indices, on) in [(&batch[..], on), (&[highest], on), (&[highest], !on)] {
                let mut tried = bounds.clone();
                indices.iter().for_each(|index| tried[*index] = (on, on));
                if let Some(found) = self.solve(&tried)? {
                    next = Some((tried, found));
                    break;
                }
            }
            let Some(next) = next else { break };
            (bounds, solution) = next;
        }
        Ok(())
    }

    /// Keeps an integer solution, or splits the node and returns the child to plunge into.
    fn branch(
        &mut self,
        mut bounds: Bounds,
        solution: Solution,
        open: &mut Vec<Node>,
        pruned: &mut f64,
    ) -> Option<Node> {
        let bound = solution.objective;
        let fractional = self.fractional(&solution);
        let Some(index) = fractional.filter(|_| bound < self.cutoff()) else {
            *pruned = pruned.min(bound);
            if fractional.is_none() {
                self.keep(solution);
            }
            return None;
        };
        // A binary whose reduced cost alone would pass the cutoff stays where it is.
        for (limits, var) in bounds.iter_mut().zip(self.lp.integers()) {
            let reduced_cost = solution.reduced_costs[var.0];
            if limits.0 != limits.1
                && reduced_cost.abs() > 1e-6
                && bound + reduced_cost.abs() >= self.cutoff()
            {
                *limits = (reduced_cost < 0.0, reduced_cost < 0.0);
                *pruned = pruned.min(bound + reduced_cost.abs());
            }
        }
        let mut off = bounds.clone();
        (off[index], bounds[index]) = ((false, false), (true, true));
        open.push(Node { bounds: off, bound });
        Some(Node { bounds, bound })
    }

    /// Lets the MIP solver finish, and returns its bound.
    fn hand_over(&mut self, stop: &Stop) -> Result<f64> {
        let mut mip = Highs::mixed_integer(&self.lp.program())?;
        mip.set_absolute_gap(self.tolerance)?;
        if self.lp.height() <= MAX_ROWS {
            mip.skip_heuristics()?;
        }
        let ending = match &self.best {
            Some(best) => {
                mip.suggest(&best.values);
                mip.set("mip_max_nodes", MIP_NODE_LIMIT)?;
                mip.solve_until(stop)?
            }
            None => mip.solve_for_any(stop)?,
        };
        stop.check()?;
        if let Some(solution) = mip.solution() {
            self.try_schedule(&switching(self.lp.integers(), &solution.values))?;
        }
        Ok(if ending == Ending::Infeasible { f64::INFINITY } else { mip.mip_bound() })
    }

    fn try_schedule(&mut self, on: &[bool]) -> Result<()> {
        if let Some(solution) = warm::with_held(self.lp, on, warm::solve)? {
            self.keep(solution);
        }
        Ok(())
    }

    fn keep(&mut self, solution: Solution) {
        if solution.objective < self.best.as_ref().map_or(f64::INFINITY, |best| best.objective) {
            self.best = Some(solution);
        }
    }

    fn cutoff(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| best.objective - self.tolerance)
    }

    /// The binary to branch on: the one nearest to a half.
    fn fractional(&self, solution: &Solution) -> Option<usize> {
        let distance = |var: &Var| (solution.values[var.0] - solution.values[var.0].round()).abs();
        let distances = self.lp.integers().iter().map(distance).enumerate();
        let fractional = distances.filter(|(_, distance)| *distance > INTEGER_TOLERANCE);
        fractional.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
    }

    fn solve(&mut self, bounds: &Bounds) -> Result<Option<Solution>> {
        self.restrict(bounds);
        let mut solution = warm::solve(self.lp)?;
        solution.iter_mut().for_each(|solution| self.lp.round_for_free(solution));
        Ok(solution)
    }

    fn restrict(&mut self, bounds: &Bounds) {
        for (index, (lower, upper)) in bounds.iter().enumerate() {
            self.lp.set_bounds(self.lp.integers()[index], (f64::from(*lower), f64::from(*upper)));
        }
    }
}

pub fn is_fractional(value: f64) -> bool {
    (value - value.round()).abs() > INTEGER_TOLERANCE
}

/// The values of `binaries` in a solution.
pub fn switching(binaries: &[Var], values: &[f64]) -> Vec<bool> {
    binaries.iter().map(|var| values[var.0] > 0.5).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{NOT_NEGATIVE, Program};

    #[test]
    fn a_tiny_position_starts_no_share_of_a_unit() {
        let mut program = Program::default();
        let on = program.integer(0.0..=1.0);
        let (power, missed) = (program.variable(NOT_NEGATIVE), program.variable(NOT_NEGATIVE));
        program.at_most(power, on * 10.0);
        program.equal(power + missed, 7e-6);
        program.minimise(&(on * 500.0 + missed * 100.0), 1.0);
        let lp = &mut WarmLp::new(&program);
        let found = BranchAndBound::new(lp).run(None, |_| 0.0, &Stop::default()).unwrap().unwrap();
        assert_eq!(found.solution.values[on.0], 0.0);
    }
}
