//! Best-first branch and bound with reliability branching (Achterberg, Koch and Martin, 2005), for
//! a program that is searched again each time it gains a row.

use std::{cmp::Ordering, collections::BinaryHeap};

use heatplan_common::{Result, Stop};

use super::branch::is_fractional;
use crate::{Solution, Var, simplex::WarmLp, warm};

/// The most binaries of one node whose branches are tried out for want of experience.
const TRIALS: usize = 8;

/// The binaries that a node fixes, by their index, and a bound on it.
struct Node {
    bound: f64,
    fixed: Vec<(usize, bool)>,
}

impl Ord for Node {
    /// The lowest bound is the greatest.
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound).then(self.fixed.len().cmp(&other.fixed.len()))
    }
}

impl PartialOrd for Node {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Node {}

/// What moving a binary by one has added to the bound: a fading sum, and its weight.
#[derive(Clone, Copy, Default)]
struct Pseudocost(f64, f64);

impl Pseudocost {
    fn learn(&mut self, gain: f64) {
        *self = Self(0.7 * self.0 + gain.max(0.0), 0.7 * self.1 + 1.0);
    }

    fn mean(self) -> Option<f64> {
        (self.1 > 0.0).then(|| self.0 / self.1)
    }
}

/// A search that keeps its tree. Between calls the program may gain rows, and the ceiling may move.
pub struct BestFirst {
    open: BinaryHeap<Node>,
    /// By binary: down, then up.
    pseudocosts: Vec<[Pseudocost; 2]>,
    /// The LPs of the last call.
    solves: usize,
}

/// How far one call goes.
pub struct Limits<'a> {
    /// Only solutions below this are of interest.
    pub ceiling: f64,
    /// A solution will do if it lies within this share of the way from the bound to the ceiling.
    pub slack: f64,
    /// No node is begun after this many LPs.
    pub solves: usize,
    pub stop: &'a Stop,
}

impl Default for BestFirst {
    fn default() -> Self {
        let root = Node { bound: f64::NEG_INFINITY, fixed: Vec::new() };
        Self { open: BinaryHeap::from([root]), pseudocosts: Vec::new(), solves: 0 }
    }
}

impl BestFirst {
    /// No integer solution is lower.
    pub fn bound(&self) -> f64 {
        self.open.peek().map_or(f64::INFINITY, |node| node.bound)
    }

    /// The next integer solution, whose node stays open. `None` if there is none within the limits.
    pub fn next(&mut self, lp: &mut WarmLp, limits: &Limits<'_>) -> Result<Option<Solution>> {
        self.pseudocosts.resize(lp.integers().len(), Default::default());
        let mut plunge: Option<Node> = None;
        let mut found = None;
        self.solves = 0;
        while found.is_none() && self.solves < limits.solves {
            if self.solves > 0 && limits.stop.is_due() {
                break;
            }
            if plunge.is_none() && self.bound() >= limits.ceiling {
                break;
            }
            let Some(mut node) = plunge.take().or_else(|| self.open.pop()) else { break };
            self.solves += 1;
            let Some(solution) = solve(lp, &node.fixed)? else { continue };
            node.bound = node.bound.max(solution.objective);
            let lowest = self.bound().min(node.bound);
            if node.bound >= limits.ceiling
                || node.bound - lowest > limits.slack * (limits.ceiling - lowest)
            {
                self.open.push(node);
            } else if let Some(index) = self.choose(lp, &node, &solution, limits.ceiling)? {
                let is_nearer_on = solution.values[lp.integers()[index].0] > 0.5;
                let child = |on: bool| Node {
                    bound: node.bound,
                    fixed: node.fixed.iter().copied().chain([(index, on)]).collect(),
                };
                self.open.push(child(!is_nearer_on));
                plunge = Some(child(is_nearer_on));
            } else {
                self.open.push(node);
                found = Some(solution);
            }
        }
        self.open.extend(plunge);
        Ok(found)
    }

    pub fn solves(&self) -> usize {
        self.solves
    }

    /// The relaxed solution of the node with the lowest bound.
    pub fn lowest(&self, lp: &mut WarmLp) -> Result<Option<Solution>> {
        self.open.peek().map_or(Ok(None), |node| solve(lp, &node.fixed))
    }

    /// The fractional binary whose two branches promise most, if there is one.
    fn choose(
        &mut self,
        lp: &mut WarmLp,
        node: &Node,
        solution: &Solution,
        ceiling: f64,
    ) -> Result<Option<usize>> {
        let values = lp.integers().iter().map(|var| solution.values[var.0]).enumerate();
        let mut fractional: Vec<(usize, f64)> = values.filter(|(_, v)| is_fractional(*v)).collect();
        fractional.sort_by(|a, b| (a.1 - 0.5).abs().total_cmp(&(b.1 - 0.5).abs()));
        let room = ceiling - solution.objective;
        let score = |costs: &[Pseudocost; 2], value: f64| {
            let gain =
                |cost: Pseudocost, way: f64| (cost.mean().unwrap_or(0.0) * way).max(1e-3 * room);
            gain(costs[0], value) * gain(costs[1], 1.0 - value)
        };
        // Those without experience are spread out, since neighbours are alike. The best of the others is tried again.
        let (new, mut known): (Vec<_>, Vec<_>) =
            fractional.iter().partition(|(index, _)| self.pseudocosts[*index][0].mean().is_none());
        let of = |entry: &(usize, f64)| score(&self.pseudocosts[entry.0], entry.1);
        known.sort_by(|a, b| of(b).total_cmp(&of(a)));
        let spread = new.iter().step_by(new.len().div_ceil(TRIALS).max(1));
        let trials: Vec<(usize, f64)> = spread.chain(known.iter().take(1)).copied().collect();
        self.solves += 2 * trials.len();
        for &(index, value) in &trials {
            for (on, way) in [(false, value), (true, 1.0 - value)] {
                let fixed: Vec<_> = node.fixed.iter().copied().chain([(index, on)]).collect();
                let bound =
                    solve(lp, &fixed)?.map_or(ceiling, |child| child.objective.min(ceiling));
                self.pseudocosts[index][usize::from(on)].learn((bound - solution.objective) / way);
            }
        }
        let of = |entry: &(usize, f64)| score(&self.pseudocosts[entry.0], entry.1);
        Ok(fractional.iter().rev().max_by(|a, b| of(a).total_cmp(&of(b))).map(|entry| entry.0))
    }
}

fn solve(lp: &mut WarmLp, fixed: &[(usize, bool)]) -> Result<Option<Solution>> {
    let value = |(index, on): &(usize, bool)| (lp.integers()[*index], f64::from(*on));
    let fixed: Vec<(Var, f64)> = fixed.iter().map(value).collect();
    warm::with_fixed(lp, fixed, warm::solve)
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::{Expr, Program};

    #[test]
    fn finds_each_optimum_as_a_knapsack_gains_rows() {
        let (mut random, stop) = (ChaCha8Rng::seed_from_u64(7), &Stop::default());
        for _ in 0..20 {
            let (mut program, mut tree) = (Program::default(), BestFirst::default());
            for _ in 0..10 {
                let item = program.integer(0.0..=1.0);
                program.minimise(&item.into(), -random.random_range(1.0..9.0));
            }
            let mut choices: Vec<Vec<f64>> =
                (0..1024).map(|bits| (0..10).map(|k| f64::from(bits >> k & 1)).collect()).collect();
            for _ in 0..4 {
                let weight: Expr = (0..10).map(|k| Var(k) * random.random_range(1.0..9.0)).sum();
                choices.retain(|choice| weight.value(choice) <= 20.0);
                program.at_most(weight, 20.0);
                let best =
                    choices.iter().map(|choice| program.objective(choice)).fold(0.0, f64::min);
                let lp = &mut WarmLp::new(&program);
                let below = |ceiling: f64| Limits { ceiling, slack: 0.0, solves: 10_000, stop };
                assert!(tree.next(lp, &below(best - 0.01)).unwrap().is_none());
                assert!((best - 0.01..best + 1e-6).contains(&tree.bound()));
                assert!(
                    (tree.next(lp, &below(1.0)).unwrap().unwrap().objective - best).abs() < 1e-6
                );
            }
        }
    }
}
