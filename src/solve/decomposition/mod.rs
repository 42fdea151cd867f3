//! Solves the day problem scenario by scenario.
//!
//! A master MIP proposes commitments. For each, an L-shaped method finds the best bids with
//! real-time on/off relaxed, which also gives the bound. Real-time on/off is then restored in
//! every scenario, and the bids are adjusted to it.

mod commitment;
mod cuts;
mod volumes;

use super::{
    Stop,
    outcome::{Priced, Solved, Status},
    recourse::{RealTime, Recourse},
};
use crate::{
    Result,
    model::{DayProblem, FirstStage},
};
use cuts::Cut;
use volumes::{Task, knob};

/// Commitments that may be tried in a row without any gain.
const PATIENCE: usize = 25;

struct Search<'a> {
    problem: &'a DayProblem<'a>,
    recourse: Recourse<'a>,
    gap: f64,
    stop: &'a Stop,
    turnover: f64,
    cuts: Vec<Cut>,
    best: Option<Priced>,
}

/// Starts from `start`. `None` if no feasible first stage was found.
pub fn solve(
    problem: &DayProblem<'_>,
    start: &FirstStage,
    turnover: f64,
    gap: f64,
    stop: &Stop,
) -> Result<Option<Solved>> {
    let mut search = Search {
        problem,
        recourse: Recourse::new(problem),
        gap,
        stop,
        turnover,
        cuts: Vec::new(),
        best: None,
    };
    let mut next = Some((start.on.clone(), volumes_of(problem, start)));
    let mut tried = Vec::new();
    let (mut tried_bound, mut untried_bound) = (f64::INFINITY, f64::NEG_INFINITY);
    let mut idle = 0;
    while let Some((on, volumes)) = next.take() {
        let before = search.best.as_ref().map(|best| best.objective);
        if knob("V", 0.0) > 0.0 {
            for u in &on {
                if !u.is_empty() {
                    eprintln!(
                        " try {}",
                        u.iter().map(|b| if *b { '#' } else { '.' }).collect::<String>()
                    );
                }
            }
        }
        let Some(bound) = search.try_commitment(&on, volumes)? else { break };
        tried_bound = tried_bound.min(bound);
        tried.push(on);
        idle = if search.best.as_ref().map(|best| best.objective) == before { idle + 1 } else { 0 };
        if search.cuts.is_empty() || stop.is_due() {
            break;
        }
        // Where integer recourse holds the gap open, a better bound elsewhere would not close it.
        let cutoff = search.cutoff().min(tried_bound + knob("X", 0.0) * search.tolerance());
        let t0 = std::time::Instant::now();
        let proposal =
            commitment::propose(problem, &search.cuts, &tried, (cutoff, search.tolerance()), stop)?;
        if knob("V", 0.0) > 0.0 {
            eprintln!(
                " master {:.3}s bound={:.1} cutoff={cutoff:.1} cuts={}",
                t0.elapsed().as_secs_f64(),
                proposal.bound,
                search.cuts.len()
            );
        }
        untried_bound = untried_bound.max(proposal.bound);
        next = proposal.next.filter(|_| idle < PATIENCE);
    }
    stop.check()?;
    let unfinished = if stop.is_due() { Status::TimeLimit } else { Status::Stalled };
    Ok(search.best.map(|best| Solved::new(best, tried_bound.min(untried_bound), gap, unfinished)))
}

fn volumes_of(problem: &DayProblem<'_>, first_stage: &FirstStage) -> Vec<f64> {
    let curves = problem.break_points.iter().zip(&first_stage.curves);
    curves.flat_map(|(prices, curve)| prices.iter().map(|price| curve.volume_at(*price))).collect()
}

impl Search<'_> {
    fn tolerance(&self) -> f64 {
        self.gap.max(1e-8) * self.turnover
    }

    /// A commitment whose bound is above this is of no interest.
    fn cutoff(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| best.objective - 0.99 * self.tolerance())
    }

    /// Returns a bound on every plan with this commitment, or `None` if the time ran out.
    fn try_commitment(&mut self, on: &[Vec<bool>], start: Vec<f64>) -> Result<Option<f64>> {
        let exact = self.recourse.commitments().values(on);
        let eps = knob("EPS", 0.0);
        let n = exact.len();
        let _ = n;
        let commitment: Vec<f64> = exact.iter().map(|v| v + eps * (0.5 - v)).collect();
        let task = Task {
            commitment: &commitment,
            real_time: RealTime::Relaxed,
            start,
            radius: knob("R0", 0.02),
            tolerance: knob("T1", 0.5) * self.tolerance(),
            cutoff: self.cutoff(),
            prove: true,
            known: &self.cuts,
        };
        let Some(relaxed) = volumes::optimise(self.problem, &mut self.recourse, task, self.stop)?
        else {
            return Ok((!self.stop.is_due()).then_some(f64::INFINITY));
        };
        self.cuts.extend(relaxed.cuts);
        if self
            .best
            .as_ref()
            .is_none_or(|best| relaxed.objective < best.objective && relaxed.bound < self.cutoff())
        {
            self.restore(on, &exact, relaxed.volumes, relaxed.bound)?;
        }
        Ok(Some(relaxed.bound))
    }

    /// Alternates between real-time on/off for the bids, and bids for that on/off.
    fn restore(
        &mut self,
        on: &[Vec<bool>],
        commitment: &[f64],
        mut volumes: Vec<f64>,
        bound: f64,
    ) -> Result<()> {
        let mut last = f64::INFINITY;
        loop {
            let first_stage = FirstStage {
                on: on.to_vec(),
                curves: self.problem.curves(volumes.iter().copied()),
            };
            let t0 = std::time::Instant::now();
            let Some(priced) =
                self.recourse.price(&first_stage, knob("RG", 0.5) * self.gap, self.stop)?
            else {
                return Ok(());
            };
            let objective = priced.objective;
            if knob("V", 0.0) > 0.0 {
                eprintln!(
                    "  priced {objective:.1} {:.3}s turnover={:.0}",
                    t0.elapsed().as_secs_f64(),
                    priced.turnover
                );
            }
            if self.best.as_ref().is_none_or(|best| objective < best.objective) {
                self.turnover = priced.turnover;
                self.best = Some(priced);
            }
            let tolerance = self.tolerance();
            if bound >= self.cutoff() || last - objective < tolerance || self.stop.is_due() {
                return Ok(());
            }
            last = objective;
            let task = Task {
                commitment,
                real_time: RealTime::Held,
                start: volumes,
                radius: knob("R1", 0.002),
                tolerance: 0.25 * tolerance,
                cutoff: f64::INFINITY,
                prove: false,
                known: &[],
            };
            match volumes::optimise(self.problem, &mut self.recourse, task, self.stop)? {
                Some(held) if held.objective < objective - 0.1 * tolerance => {
                    volumes = held.volumes
                }
                _ => return Ok(()),
            }
        }
    }
}
