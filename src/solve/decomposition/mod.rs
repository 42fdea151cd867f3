//! Solves the day problem scenario by scenario.
//!
//! A master proposes commitments. For each, an interior-point method finds the best bids with
//! real-time on/off relaxed. Its multipliers free the scenarios from each other, and their own
//! LPs then give a cut that bounds every commitment. Real-time on/off is restored in each
//! scenario by branch and bound, and the bids are adjusted to it.

mod bids;
mod commitment;

use heatplan_linear::interior::Goal;

use super::{
    Stop,
    outcome::{Priced, Solved, Status},
    recourse::{RealTime, Recourse},
};
use crate::{
    Result,
    model::{DayProblem, FirstStage},
    simulate::look_ahead::knob,
};
use bids::{Multipliers, Task};
use commitment::{Cut, Master};

/// Commitments that may be tried in a row without any gain.
const PATIENCE: usize = 40;
/// Cuts are made this far towards half on. Where a unit is off its duals are not unique, and this
/// picks those that say most about the other commitments (Magnanti and Wong, 1981).
const NUDGE: f64 = 1e-4;

struct Search<'a> {
    problem: &'a DayProblem<'a>,
    recourse: Recourse<'a>,
    master: Master,
    gap: f64,
    stop: &'a Stop,
    turnover: f64,
    /// The best plan, with its commitment's multipliers.
    best: Option<(Priced, Multipliers)>,
}

/// A bound on every plan with one commitment.
struct Bounded {
    bound: f64,
    cost_range: (f64, f64),
}

/// Starts from the commitment `on`, and from a guess at the `turnover`.
/// `None` if no feasible first stage was found.
pub fn solve(
    problem: &DayProblem<'_>,
    on: &[Vec<bool>],
    turnover: f64,
    gap: f64,
    stop: &Stop,
) -> Result<Option<Solved>> {
    let (recourse, master) = (Recourse::new(problem), Master::new(problem));
    let mut search = Search { problem, recourse, master, gap, stop, turnover, best: None };
    let mut next = Some(on.to_vec());
    let (mut tried_bound, mut untried_bound) = (f64::INFINITY, f64::NEG_INFINITY);
    let mut idle = 0;
    while let Some(on) = next.take() {
        let before = search.objective();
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
        let bound = search.try_commitment(&on)?;
        if search.best.is_none() || stop.is_due() {
            break;
        }
        tried_bound = tried_bound.min(bound);
        search.master.exclude(&on);
        idle = if search.objective() < before { 0 } else { idle + 1 };
        // Where integer recourse holds the gap open, a better bound elsewhere would not close it;
        // but a commitment whose relaxation is a little worse may lose less to the integers.
        let cutoff = search.cutoff().min(0.5 * (tried_bound + search.objective()));
        let t0 = std::time::Instant::now();
        let proposal = search.master.propose(cutoff, 0.5 * search.tolerance(), stop)?;
        if knob("V", 0.0) > 0.0 {
            eprintln!(
                " master {:.3}s bound={:.1} cutoff={cutoff:.1}",
                t0.elapsed().as_secs_f64(),
                proposal.bound
            );
        }
        untried_bound = untried_bound.max(proposal.bound);
        next = proposal.next.filter(|_| idle < PATIENCE);
    }
    stop.check()?;
    let unfinished = if stop.is_due() { Status::TimeLimit } else { Status::Stalled };
    Ok(search
        .best
        .map(|(best, _)| Solved::new(best, tried_bound.min(untried_bound), gap, unfinished)))
}

impl Search<'_> {
    fn tolerance(&self) -> f64 {
        self.gap.max(1e-8) * self.turnover
    }

    fn objective(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |(best, _)| best.objective)
    }

    /// A commitment whose bound is above this is of no interest.
    fn cutoff(&self) -> f64 {
        self.objective() - 0.99 * self.tolerance()
    }

    /// Returns a bound on every plan with this commitment, from the cheapest means that suffice.
    fn try_commitment(&mut self, on: &[Vec<bool>]) -> Result<f64> {
        let commitment = self.recourse.commitments().values(on);
        let mut bound = f64::NEG_INFINITY;
        if let Some(multipliers) = self.best.as_ref().map(|(_, multipliers)| multipliers.clone()) {
            bound = self.cut(&commitment, &multipliers)?.bound;
        }
        if bound >= self.cutoff() {
            return Ok(bound);
        }
        let Bounded { bound: foreseeing, cost_range } =
            self.cut(&commitment, &Multipliers::none(self.problem))?;
        bound = bound.max(foreseeing);
        if bound >= self.cutoff() {
            return Ok(bound);
        }
        let (volumes, multipliers) = self.bids(&commitment, RealTime::Relaxed, cost_range);
        bound = bound.max(self.cut(&commitment, &multipliers)?.bound);
        let mut priced =
            if bound < self.cutoff() { self.price(on, volumes, &multipliers)? } else { None };
        // Alternates between bids for the real-time on/off, and on/off for those bids.
        while let Some(before) = priced.filter(|objective| {
            objective - bound > knob("HG", 1.0) * self.tolerance() && !self.stop.is_due()
        }) {
            let (volumes, _) = self.bids(&commitment, RealTime::Held, cost_range);
            priced = self
                .price(on, volumes, &multipliers)?
                .filter(|after| *after < before - self.tolerance());
        }
        Ok(bound)
    }

    /// Solves every scenario on its own under `multipliers`, and gives the master the cut.
    fn cut(&mut self, commitment: &[f64], multipliers: &Multipliers) -> Result<Bounded> {
        let t0 = std::time::Instant::now();
        let mut point = self.recourse.commitments().nudged(commitment, knob("EPS", NUDGE));
        let mut tangents = self.recourse.tangents(&point, &multipliers.payments, self.stop)?;
        if tangents.is_none() {
            point = commitment.to_vec();
            tangents = self.recourse.tangents(&point, &multipliers.payments, self.stop)?;
        }
        let Some(tangents) = tangents else {
            return Ok(Bounded { bound: f64::INFINITY, cost_range: (0.0, 0.0) });
        };
        let mut cut = Cut { constant: 0.0, slopes: vec![0.0; point.len()] };
        let (mut value, mut cost_range) =
            (multipliers.least_payment(self.problem), (f64::MAX, f64::MIN));
        for (tangent, weight) in tangents.iter().zip(&multipliers.weights) {
            value += weight * tangent.cost;
            cut.slopes
                .iter_mut()
                .zip(&tangent.slopes)
                .for_each(|(sum, slope)| *sum += weight * slope);
            cost_range = (cost_range.0.min(tangent.cost), cost_range.1.max(tangent.cost));
        }
        cut.constant = value - cut.at(&point);
        self.master.add(&cut, commitment);
        let bound = self.recourse.start_cost(commitment) + cut.at(commitment);
        if knob("V", 0.0) > 0.0 {
            eprintln!("  cut {bound:.1} {:.3}s", t0.elapsed().as_secs_f64());
        }
        Ok(Bounded { bound, cost_range })
    }

    fn bids(
        &self,
        commitment: &[f64],
        real_time: RealTime,
        cost_range: (f64, f64),
    ) -> (Vec<f64>, Multipliers) {
        let t0 = std::time::Instant::now();
        let cutoff = match real_time {
            RealTime::Relaxed => self.cutoff() - self.recourse.start_cost(commitment),
            RealTime::Held => f64::INFINITY,
        };
        let goal = Goal {
            tolerance: knob("IT", 0.1) * self.tolerance(),
            cutoff,
            is_due: &|| self.stop.is_due(),
        };
        let r = bids::optimise(
            self.problem,
            &self.recourse,
            &Task { commitment, real_time, cost_range, goal },
        );
        if knob("V", 0.0) > 0.0 {
            eprintln!("  bids {:.3}s", t0.elapsed().as_secs_f64());
        }
        r
    }

    /// The objective with integer recourse, if there is one. Keeps the plan if it is the best.
    fn price(
        &mut self,
        on: &[Vec<bool>],
        volumes: Vec<f64>,
        multipliers: &Multipliers,
    ) -> Result<Option<f64>> {
        let t0 = std::time::Instant::now();
        let first_stage = FirstStage { on: on.to_vec(), curves: self.problem.curves(volumes) };
        let Some(priced) =
            self.recourse.price(&first_stage, knob("RG", 0.5) * self.gap, self.stop)?
        else {
            return Ok(None);
        };
        let objective = priced.objective;
        if knob("V", 0.0) > 0.0 {
            eprintln!(
                "  priced {objective:.1} {:.3}s turnover={:.0}",
                t0.elapsed().as_secs_f64(),
                priced.turnover
            );
        }
        if objective < self.objective() {
            self.turnover = priced.turnover;
            self.best = Some((priced, multipliers.clone()));
        }
        Ok(Some(objective))
    }
}
