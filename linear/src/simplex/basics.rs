//! The basic variables, and which of them is to leave.

use std::ops::Index;

pub const PRIMAL_TOLERANCE: f64 = 1e-7;
/// The scores are searched in runs of this many, each of which remembers its highest.
const RUN: usize = 32;

#[derive(Clone, Copy)]
pub struct Basic {
    pub value: f64,
    pub lower: f64,
    pub upper: f64,
    pub weight: f64,
}

impl Basic {
    /// Its squared infeasibility for its weight.
    #[inline(always)]
    fn score(&self) -> f64 {
        let (below, above) = (self.lower - self.value, self.value - self.upper);
        let excess = if below > above { below } else { above };
        if excess > PRIMAL_TOLERANCE { excess * excess / self.weight } else { 0.0 }
    }
}

#[derive(Default)]
pub struct Basics {
    all: Vec<Basic>,
    scores: Vec<f64>,
    /// By run: no score in it is higher.
    ceilings: Vec<f64>,
}

impl Index<usize> for Basics {
    type Output = Basic;

    #[inline(always)]
    fn index(&self, place: usize) -> &Basic {
        &self.all[place]
    }
}

impl Basics {
    pub fn fill(&mut self, basics: impl Iterator<Item = Basic>) {
        self.all.clear();
        self.all.extend(basics);
        self.scores.clear();
        self.scores.extend(self.all.iter().map(Basic::score));
        self.ceilings = self.scores.chunks(RUN).map(|run| highest(run).1).collect();
    }

    #[inline(always)]
    pub fn set(&mut self, place: usize, basic: Basic) {
        let (score, ceiling) = (basic.score(), &mut self.ceilings[place / RUN]);
        (self.all[place], self.scores[place]) = (basic, score);
        *ceiling = if score > *ceiling { score } else { *ceiling };
    }

    /// The place with the highest score, if any is infeasible.
    pub fn leaving(&mut self) -> Option<usize> {
        let (mut best, mut best_score) = (None, 0.0);
        for (number, (ceiling, run)) in
            self.ceilings.iter_mut().zip(self.scores.chunks(RUN)).enumerate()
        {
            if *ceiling > best_score {
                let (index, score) = highest(run);
                *ceiling = score;
                if score > best_score {
                    (best, best_score) = (Some(number * RUN + index), score);
                }
            }
        }
        best
    }
}

#[inline(always)]
fn highest(scores: &[f64]) -> (usize, f64) {
    let higher = |best: (usize, f64), next: (usize, f64)| if next.1 > best.1 { next } else { best };
    scores.iter().copied().enumerate().fold((0, 0.0), higher)
}
