//! What a decomposition knows, and its three kinds of work: cuts, volumes and evaluations.

use heatplan_common::{Result, Stop};
use heatplan_linear::interior::Goal;

use crate::{
    Decision, Evaluation, Start, TwoStage,
    benders::{Cut, Master},
    lagrange::{self, Multipliers, between},
    subproblems::{Integers, Subproblems},
    volumes::{self, Task, nearest_feasible},
};

/// Cuts are made this far towards the middle. Where a binary is 0 its duals are not unique, and
/// this picks those that say most about the other commitments (Magnanti and Wong, 1981).
const NUDGE: f64 = 1e-4;
/// The share of the tolerance to which volumes are optimised.
pub const VOLUME_SHARE: f64 = 0.3;

pub struct Search<'a, P: TwoStage> {
    pub problem: &'a P,
    pub subproblems: Subproblems<'a, P>,
    pub master: Master<'a, P>,
    pub gap: f64,
    pub stop: &'a Stop,
    pub best: Option<Evaluation<P::Report>>,
    /// Those of the last trial that found the best decision.
    pub multipliers: Multipliers,
    turnover: f64,
    middle: Option<Vec<f64>>,
    /// The lowest and highest cost of a scenario that knows its future.
    cost_range: (f64, f64),
}

/// The best volumes for some commitments.
pub struct Volumes {
    pub decision: Decision,
    pub multipliers: Multipliers,
    /// With the integers as they were treated.
    pub objective: f64,
}

impl<'a, P: TwoStage> Search<'a, P> {
    pub fn new(problem: &'a P, turnover: f64, gap: f64, stop: &'a Stop) -> Result<Self> {
        let (subproblems, master) = (Subproblems::new(problem), Master::new(problem));
        Ok(Self {
            problem,
            subproblems,
            middle: master.middle()?,
            master,
            gap,
            stop,
            best: None,
            multipliers: Multipliers::none(problem),
            turnover,
            cost_range: (0.0, 0.0),
        })
    }

    pub fn tolerance(&self) -> f64 {
        self.gap.max(1e-8) * self.turnover
    }

    pub fn objective(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| best.objective)
    }

    /// Commitments whose bound is above this are of no interest.
    pub fn cutoff(&self) -> f64 {
        self.objective() - 0.99 * self.tolerance()
    }

    /// A cut that no deadline stops. Where passes are dear, its solutions improve the guess at the turnover.
    pub fn first_cut(&mut self, commitments: &[f64]) -> Result<Option<Cut>> {
        let none = Multipliers::none(self.problem);
        let stop = &self.stop.without_deadline();
        let cut = self.cut_until(commitments, &none, stop)?;
        if cut.is_some() && self.subproblems.can_narrow() {
            self.turnover = self.subproblems.turnover(stop)?.unwrap_or(self.turnover);
        }
        Ok(cut)
    }

    /// Gives the master the cut of `multipliers` at `point`. `None` if a scenario is infeasible
    /// there, or if the time ran out.
    pub fn cut(&mut self, point: &[f64], multipliers: &Multipliers) -> Result<Option<Cut>> {
        self.cut_until(point, multipliers, self.stop)
    }

    fn cut_until(
        &mut self,
        point: &[f64],
        multipliers: &Multipliers,
        stop: &Stop,
    ) -> Result<Option<Cut>> {
        let nudged = self.middle.as_ref().map(|middle| between(point, middle, NUDGE));
        for point in nudged.as_deref().into_iter().chain([point]) {
            let Some(tangents) = self.subproblems.tangents(point, &multipliers.of_links, stop)?
            else {
                continue;
            };
            if multipliers.of_links.is_empty() {
                let costs = || tangents.iter().map(|tangent| tangent.cost);
                self.cost_range =
                    (costs().fold(f64::MAX, f64::min), costs().fold(f64::MIN, f64::max));
            }
            let cut = lagrange::cut(self.problem.first_stage(), (point, multipliers), &tangents)?;
            self.master.add(&cut, point);
            return Ok(Some(cut));
        }
        Ok(None)
    }

    pub fn best_volumes(&self, commitments: &[f64], integers: Integers) -> Result<Volumes> {
        let (first, stop) = (self.problem.first_stage(), self.stop);
        let own_cost = first.commitments.objective(commitments);
        let tolerance = VOLUME_SHARE * self.tolerance();
        let cutoff = match integers {
            Integers::Relaxed => self.cutoff(),
            // The whole programs will prove a little less.
            Integers::Narrowed(_) => self.cutoff() + tolerance,
            Integers::Held => f64::INFINITY,
        };
        let goal = Goal { tolerance, cutoff: cutoff - own_cost, is_due: &|| stop.is_due() };
        let task = Task { commitments, integers, cost_range: self.cost_range, goal };
        let found = volumes::optimise(self.problem, &self.subproblems, &task);
        let volumes = nearest_feasible(&first.volumes, found.volumes, stop)?;
        let decision = Decision { commitments: commitments.to_vec(), volumes };
        Ok(Volumes {
            decision,
            multipliers: found.multipliers,
            objective: found.objective + own_cost,
        })
    }

    /// Evaluates the start as it is, so that there is an answer early.
    pub fn stand_in(&mut self, start: &Start<'_>) -> Result<()> {
        if let Some(choices) = &start.choices {
            self.subproblems.hold(vec![choices.clone(); self.problem.probabilities().len()]);
        }
        let stop = self.stop.without_deadline();
        let found = self.subproblems.evaluate(&start.decision, f64::INFINITY, (&stop, false))?;
        found.into_iter().for_each(|found| self.keep(found));
        Ok(())
    }

    /// The objective with integer recourse, if there is one and the time sufficed to find it.
    pub fn evaluate(&mut self, decision: &Decision, gap: f64) -> Result<Option<f64>> {
        let found = self.subproblems.evaluate(decision, gap, (self.stop, true))?;
        let objective = found.as_ref().map(|found| found.objective);
        found.into_iter().for_each(|found| self.keep(found));
        Ok(objective)
    }

    fn keep(&mut self, found: Evaluation<P::Report>) {
        if found.objective < self.objective() {
            self.turnover = found.turnover;
            self.best = Some(found);
        }
    }
}
