//! Mehrotra's predictor-corrector method for many small LPs that share a first stage.
//!
//! Each block factorises its own normal equations, and the first stage solves their Schur
//! complement (Birge and Qi, 1988). So the work grows in proportion to the blocks, and the number
//! of iterations hardly depends on the first stage's size, as that of a cutting-plane method does.
//! The answer is only a proposal: the caller prices it, and proves its own bound.

mod block;
mod presolve;
mod tighten;
pub(crate) mod variables;

use heatplan_factor::dense::DenseFactor;
use rayon::prelude::*;

use crate::{Program, Var};
use block::{Block, Share};
use presolve::standard_form;
use variables::{Aim, Reach, Variables};

const MAX_ITERATIONS: usize = 200;
/// How much of the way to the nearest bound a step goes.
const STEP_SHARE: f64 = 0.99;
/// The most centring correctors in one iteration, and the step below which one is tried.
const CENTRINGS: usize = 3;
const SHORT_STEP: f64 = 0.5;
/// This share of the blocks beyond this many may take a shorter step than the others.
const LAGGING: (f64, usize) = (0.03, 100);
/// Blocks are summed in this many runs whatever the thread count, which keeps results the same.
const RUNS: usize = 16;

/// One block. Every variable has a lower bound, and integers are relaxed.
pub struct Linked {
    pub program: Program,
    /// Variables that are weighted sums of first-stage ones. Each has no cost, and a row of its own.
    pub links: Vec<(Var, Vec<(usize, f64)>)>,
}

/// When to stop.
pub struct Goal<'a> {
    /// The duality gap that will do.
    pub tolerance: f64,
    /// A bound above this will do too.
    pub cutoff: f64,
    pub is_due: &'a (dyn Fn() -> bool + Sync),
}

pub struct Proposal {
    /// The first stage, within its bounds.
    pub first: Vec<f64>,
    /// By block: how its cost changes with each of its linked variables.
    pub slopes: Vec<Vec<f64>>,
    /// At the last point, which may miss the rows by a little.
    pub objective: f64,
}

/// Minimises the first stage's cost and the `count` blocks'. `first` has finite bounds with room
/// between them, and no rows; a block with no cost can hold those.
pub fn solve(
    first: &Program,
    count: usize,
    block: impl Fn(usize) -> Linked + Sync,
    goal: &Goal<'_>,
) -> Proposal {
    let form = |index: usize| standard_form(&block(index), &first.lower);
    let leader = form(0);
    let mean = |values: &[f64]| {
        let sizes = || values.iter().filter(|value| **value != 0.0);
        (sizes().map(|value| value.abs().ln()).sum::<f64>() / sizes().count().max(1) as f64).exp()
    };
    let size = mean(&leader.upper);
    let start = (size, size * mean(&leader.cost));
    let mut blocks = vec![Block::new(leader, None, start)];
    let shape = blocks[0].shape.clone();
    blocks.par_extend(
        (1..count).into_par_iter().map(|index| Block::new(form(index), Some(&shape), start)),
    );
    let ranges: Vec<f64> =
        first.upper.iter().zip(&first.lower).map(|(upper, lower)| upper - lower).collect();
    let variables = Variables::new(first.cost.clone(), &ranges, f64::MAX, start.1);
    let mut method =
        BlockPredictorCorrector { offset: first.objective(&first.lower), variables, blocks };
    let objective = method.iterate(goal);
    let values = method.variables.values().into_iter().zip(&first.lower);
    Proposal {
        first: values.map(|(value, lower)| value + lower).collect(),
        slopes: method.blocks.iter().map(Block::slopes).collect(),
        objective,
    }
}

struct BlockPredictorCorrector {
    offset: f64,
    variables: Variables,
    blocks: Vec<Block>,
}

impl BlockPredictorCorrector {
    /// Returns the primal objective.
    fn iterate(&mut self, goal: &Goal<'_>) -> f64 {
        let sides = self.variables.side_count()
            + self.blocks.iter().map(|b| b.variables.side_count()).sum::<usize>();
        let (mut steps, mut primal) = ((0.0, 0.0), f64::INFINITY);
        for _ in 0..MAX_ITERATIONS {
            let share = self.linearise(steps);
            let [cost, of_bounds, error] = self.variables.linearise(|var| share.priced[var]);
            primal = self.offset + cost + share.primal_objective + share.primal_error;
            let dual = self.offset + of_bounds + share.dual_objective - share.dual_error - error;
            if primal - dual <= goal.tolerance || dual > goal.cutoff || (goal.is_due)() {
                break;
            }
            let (size, mut matrix) = (share.priced.len(), share.matrix);
            self.variables
                .theta
                .iter()
                .enumerate()
                .for_each(|(var, theta)| matrix[var * size + var] += 1.0 / theta);
            let factor = DenseFactor::new(matrix, size);

            let predictor = self.direction(&factor, Aim::Zero, share.rhs);
            let ((a, b), products) = (predictor.steps(1.0), predictor.products);
            let shrink = (products[0] + a * products[1] + b * products[2] + a * b * products[3])
                / products[0];
            let reach = self
                .corrected(&factor, shrink.clamp(0.0, 1.0).powi(3) * products[0] / sides as f64);
            // Rounding has taken over once the products are far below the gap that is left.
            if !reach.products.iter().all(|sum| sum.is_finite())
                || products[0] < 1e-3 * goal.tolerance
            {
                break;
            }
            steps = reach.steps(STEP_SHARE);
        }
        primal
    }

    /// Corrects the predictor. Among many blocks a few variables always cut the step short, so
    /// those are centred for as long as that lengthens it (Gondzio, 1996).
    fn corrected(&mut self, factor: &DenseFactor, target: f64) -> Reach {
        let mut reach = self.redirected(factor, Aim::Target(target));
        for _ in 0..CENTRINGS {
            let (primal, dual) = reach.steps(1.0);
            if primal.min(dual) > SHORT_STEP {
                break;
            }
            let longer = |step: f64| (1.5 * step + 0.2).min(1.0);
            let centred =
                self.redirected(factor, Aim::Centre(target, (longer(primal), longer(dual))));
            let (new_primal, new_dual) = centred.steps(1.0);
            if new_primal + new_dual < 0.9 * (primal + dual) {
                return self.redirected(factor, Aim::Back);
            }
            reach = centred;
            if new_primal + new_dual < primal + dual + 0.03 {
                break;
            }
        }
        reach
    }

    fn redirected(&mut self, factor: &DenseFactor, aim: Aim) -> Reach {
        let size = self.variables.cost.len();
        let shares = self.in_runs(|blocks| {
            let mut share = Share { rhs: vec![0.0; size], ..Share::default() };
            blocks.iter_mut().for_each(|block| block.aim(aim, &mut share.rhs));
            share
        });
        self.direction(factor, aim, shares.into_iter().reduce(Share::merge).unwrap_or_default().rhs)
    }

    /// Takes the last direction's `steps`, factorises, and starts the predictor.
    fn linearise(&mut self, steps: (f64, f64)) -> Share {
        self.variables.step(steps.0, steps.1);
        let first = self.variables.values();
        let shares = self.in_runs(|blocks| {
            let (zeros, mut work) = (vec![0.0; first.len()], Vec::new());
            let matrix = vec![0.0; first.len() * first.len()];
            let mut share = Share { matrix, priced: zeros.clone(), rhs: zeros, ..Share::default() };
            for block in blocks {
                block.step(steps);
                block.linearise(&first, &mut share, &mut work);
                block.aim(Aim::Zero, &mut share.rhs);
            }
            share
        });
        shares.into_iter().reduce(Share::merge).unwrap_or_default()
    }

    /// Solves (1 / Θ + Σ Tᵀ M⁻¹ T) dv = `rhs` - g, and lets every block follow.
    fn direction(&mut self, factor: &DenseFactor, aim: Aim, mut rhs: Vec<f64>) -> Reach {
        self.variables.aim(aim);
        rhs.iter_mut().zip(&self.variables.change).for_each(|(rhs, g)| *rhs -= g);
        factor.solve(&mut rhs);
        let reaches = self.in_runs(|blocks| {
            blocks.iter_mut().map(|b| b.follow(&rhs)).fold(Reach::default(), Reach::merge)
        });
        self.variables.change = rhs;
        let own = self.variables.follow();
        Reach {
            primal: self.common(|reach| reach.primal).max(own.primal),
            dual: self.common(|reach| reach.dual).max(own.dual),
            ..reaches.into_iter().fold(own, Reach::merge)
        }
    }

    /// The reach of all blocks but the worst few. If the very worst set the step, iterations would
    /// grow with the number of blocks. Those left behind make up their residuals in later steps.
    fn common(&self, part: fn(&Reach) -> f64) -> f64 {
        let lagging = (LAGGING.0 * self.blocks.len().saturating_sub(LAGGING.1) as f64) as usize;
        let mut reaches: Vec<f64> = self.blocks.iter().map(|block| part(&block.reach)).collect();
        *reaches.select_nth_unstable_by(lagging, |a, b| b.total_cmp(a)).1
    }

    fn in_runs<T: Send>(&mut self, work: impl Fn(&mut [Block]) -> T + Sync + Send) -> Vec<T> {
        // Each run sums into a matrix of its own, so a large first stage gets fewer.
        let runs = if self.variables.cost.len() > 256 { RUNS / 4 } else { RUNS };
        let size = |block: &Block| block.variables.cost.len();
        let per_run = self.blocks.iter().map(size).sum::<usize>().div_ceil(runs);
        let mut filled = 0;
        let parts: Vec<&mut [Block]> = (self.blocks.chunk_by_mut(|block, _| {
            filled = (filled + size(block)) * usize::from(filled + size(block) < per_run);
            filled > 0
        }))
        .collect();
        parts.into_par_iter().with_max_len(1).map(work).collect()
    }
}
