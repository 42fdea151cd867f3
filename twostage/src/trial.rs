//! The best decision with given commitments, and a bound on all that have them.

use heatplan_common::Result;

use crate::{
    Decision, TwoStage,
    lagrange::{self, Multipliers},
    search::{Search, VOLUME_SHARE, Volumes},
    subproblems::Integers,
};

/// Each is tried if the one before left out too much.
const WIDENING: [Integers; 3] =
    [Integers::Narrowed(1.0), Integers::Narrowed(3.0), Integers::Relaxed];
/// The most rounds of the integer bound. Another follows only if one closes this share of the gap.
const ROUNDS: (usize, f64) = (3, 0.25);
/// The share of the tolerance to which each scenario's part of that bound is solved.
const INTEGER_SHARE: f64 = 0.15;

impl<P: TwoStage> Search<'_, P> {
    /// Returns the bound with the scenarios' integers relaxed, and the best that was proved.
    /// `bound` is what is known already.
    pub fn trial(&mut self, commitments: &[f64], mut bound: f64) -> Result<(f64, f64)> {
        let before = self.objective();
        let can_narrow = self.subproblems.can_narrow();
        // The last cut may have been made elsewhere, and the volumes need what this one leaves.
        if self.problem.risk().weight > 0.0 {
            bound = bound.max(self.bound_at(commitments, &Multipliers::none(self.problem))?);
        } else if can_narrow && !self.subproblems.stand_near(commitments) {
            bound = bound.max(self.bound_at(commitments, &self.multipliers.clone())?);
        }
        let mut found = None;
        let widening = if can_narrow { &WIDENING[..] } else { &[Integers::Relaxed] };
        for &integers in widening {
            if bound >= self.cutoff() || self.stop.is_due() {
                break;
            }
            let volumes = found.insert(self.best_volumes(commitments, integers)?);
            bound = bound.max(self.bound_at(commitments, &volumes.multipliers)?);
            if volumes.objective - bound < 2.0 * VOLUME_SHARE * self.tolerance() {
                break;
            }
        }
        let Some(Volumes { decision, multipliers, .. }) = found.filter(|_| bound < self.cutoff())
        else {
            return Ok((bound, bound));
        };
        self.refine(decision, bound)?;
        let proved = self.integer_bound(commitments, multipliers.clone(), bound)?;
        if self.objective() < before {
            self.multipliers = multipliers;
        }
        Ok((bound, proved))
    }

    /// Minus infinity if nothing was proved.
    fn bound_at(&mut self, commitments: &[f64], multipliers: &Multipliers) -> Result<f64> {
        let cut = self.cut(commitments, multipliers)?;
        Ok(cut.map_or(f64::NEG_INFINITY, |cut| cut.at(commitments)))
    }

    /// Alternates between integers for the volumes and volumes for those integers, while it pays.
    pub fn refine(&mut self, mut decision: Decision, bound: f64) -> Result<()> {
        while let Some(objective) = self.evaluate(&decision, self.gap)? {
            if objective - bound <= self.tolerance() || self.stop.is_due() {
                break;
            }
            decision = self.best_volumes(&decision.commitments, Integers::Held)?.decision;
            // An endless gap keeps the integers that were held.
            let adjusted = self.evaluate(&decision, f64::INFINITY)?;
            if adjusted.is_none_or(|adjusted| objective - adjusted < 0.2 * self.tolerance()) {
                break;
            }
        }
        Ok(())
    }

    /// Raises `bound` by the Lagrangian bound in which each scenario keeps its binaries (Carøe and
    /// Schultz, 1999). The binaries that it chooses there suggest new volumes and multipliers.
    fn integer_bound(
        &mut self,
        commitments: &[f64],
        mut multipliers: Multipliers,
        mut bound: f64,
    ) -> Result<f64> {
        for round in 0..ROUNDS.0 {
            if round > 0 && bound < self.cutoff() {
                let volumes = self.best_volumes(commitments, Integers::Held)?;
                multipliers = multipliers.towards(&volumes.multipliers, 0.5);
                self.refine(volumes.decision, bound)?;
            }
            if bound >= self.cutoff() {
                break;
            }
            let limits = (INTEGER_SHARE * self.tolerance(), self.stop);
            let Some(own) =
                self.subproblems.integer_bounds(commitments, &multipliers.of_links, limits)?
            else {
                break;
            };
            let level =
                lagrange::cut(self.problem.first_stage(), (commitments, &multipliers), &own)?;
            let (found, before) = (level.at(commitments), bound);
            bound = bound.max(found);
            if found - before < ROUNDS.1 * (self.cutoff() - before) {
                break;
            }
        }
        Ok(bound)
    }
}
