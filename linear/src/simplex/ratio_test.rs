//! The bound-flipping ratio test, with Harris's tolerance.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::basics::PRIMAL_TOLERANCE;

pub const DUAL_TOLERANCE: f64 = 1e-7;

/// A variable that may enter the basis.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub var: usize,
    /// The size of its entry in the pivot row.
    pub size: f64,
    /// How far its reduced cost is on the feasible side.
    pub room: f64,
    /// Between its bounds.
    pub range: f64,
}

impl Candidate {
    /// The longest dual step that leaves its reduced cost within the tolerance.
    #[inline(always)]
    fn reach(&self) -> f64 {
        (self.room.max(0.0) + DUAL_TOLERANCE) / self.size
    }
}

#[derive(Default)]
pub struct RatioTest {
    infeasibility: f64,
    /// No step is longer than this, which is the reach of a variable whose flip would overshoot.
    longest: f64,
    candidates: Vec<Candidate>,
    /// Each one's ratio as bits, which order as the numbers do, and its index.
    queue: BinaryHeap<Reverse<(u64, u32)>>,
    /// The variables that go to their other bound.
    pub flips: Vec<usize>,
}

impl RatioTest {
    pub fn begin(&mut self, infeasibility: f64) {
        (self.infeasibility, self.longest) = (infeasibility, f64::MAX);
        self.candidates.clear();
        self.flips.clear();
    }

    #[inline(always)]
    pub fn offer(&mut self, candidate: Candidate) {
        if candidate.room <= self.longest * candidate.size {
            if candidate.size * candidate.range >= self.infeasibility {
                self.longest = self.longest.min(candidate.reach());
            }
            self.candidates.push(candidate);
        }
    }

    /// Passes the variables whose flip leaves some of the infeasibility, and returns the largest
    /// pivot among those that come next.
    #[inline(never)]
    pub fn entering(&mut self) -> Option<Candidate> {
        let Self { infeasibility, longest, candidates, queue, flips } = self;
        let near = candidates.iter().enumerate().filter(|(_, c)| c.room <= *longest * c.size);
        let ratio = |c: &Candidate| if c.room > 0.0 { (c.room / c.size).to_bits() } else { 0 };
        queue.clear();
        queue.extend(near.map(|(index, c)| Reverse((ratio(c), index as u32))));
        loop {
            let (flipped, mut reach) = (flips.len(), f64::MAX);
            let mut largest = candidates[queue.peek()?.0.1 as usize];
            while let Some(&Reverse((ratio, index))) = queue.peek()
                && f64::from_bits(ratio) <= reach
            {
                queue.pop();
                let next = candidates[index as usize];
                reach = reach.min(next.reach());
                *infeasibility -= next.size * next.range;
                flips.push(next.var);
                if next.size >= largest.size {
                    largest = next;
                }
            }
            if *infeasibility <= PRIMAL_TOLERANCE {
                flips.truncate(flipped);
                return Some(largest);
            }
        }
    }
}
