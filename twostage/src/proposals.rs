//! The master's proposals: where each is met with a cut, and which get a trial.

use heatplan_common::Result;

use heatplan_linear::mip::Limits;

use crate::{
    TwoStage,
    benders::{Cut, Proposal},
    lagrange::between,
    search::Search,
};

/// A proposal is first met this share of the way from the best point so far. Cuts made there say
/// more than those at the master's far corners (Ben-Ameur and Neto, 2007), and take fewer pivots.
const STRIDE: f64 = 0.4;
/// Proposed commitments lie within this share of the way from the bound to the cutoff.
const SLACK: f64 = 0.2;
/// The master's LPs before it asks for a cut at fractions. They use up the patience of a proposal.
const SOLVES: usize = 60;
/// If such a cut closes less than this share of the way, the master gets twice the LPs, up to a limit.
const SHARP: f64 = 0.3;
const MAX_EFFORT: usize = 16;
/// A candidate gets its trial once this many proposals have failed to beat it.
const RIVALS: usize = 2;
/// A trial that gains nothing uses up the patience of this many proposals.
const TRIAL_PATIENCE: usize = 15;

/// Commitments, or fractions of them, with the value of the cut that was made there.
#[derive(Clone)]
pub struct Point {
    pub commitments: Vec<f64>,
    pub value: f64,
}

pub struct Proposals {
    /// The lowest point so far.
    centre: Point,
    /// The best commitments that have had no trial, and how many proposals have since failed.
    candidate: Option<Point>,
    rivals: usize,
    /// On the commitments that have had one.
    tried_bound: f64,
    /// On all commitments.
    pub bound: f64,
    /// The last proposal.
    last: Vec<f64>,
    /// Patience used since the last gain.
    idle: usize,
    patience: usize,
    /// The master's LPs for the next proposal, in multiples of [`SOLVES`].
    effort: usize,
    /// Every other long search takes any commitments below the cutoff.
    dives: bool,
}

impl Proposals {
    /// Unless it `can_wait`, the `first` point gets its trial at once.
    pub fn new(first: Point, can_wait: bool, patience: usize) -> Self {
        Self {
            centre: first.clone(),
            candidate: Some(first),
            rivals: if can_wait { 0 } else { RIVALS },
            tried_bound: f64::INFINITY,
            bound: f64::NEG_INFINITY,
            last: Vec::new(),
            idle: 0,
            effort: 1,
            dives: false,
            patience,
        }
    }

    /// Takes one proposal, after a trial if one is due. Says whether to go on.
    pub fn advance<P: TwoStage>(&mut self, search: &mut Search<'_, P>) -> Result<bool> {
        if self.rivals >= RIVALS
            && let Some(candidate) = self.candidate.take()
        {
            self.try_out(search, &candidate)?;
        }
        // Where integer recourse holds the gap open, a better bound elsewhere would not close it;
        // but commitments whose relaxation is a little worse may lose less to the integers.
        let cutoff = search.cutoff().min(0.5 * (self.tried_bound + search.objective()));
        let to_beat = self.candidate.as_ref().map(|best| best.value - 0.5 * search.tolerance());
        let cutoff = to_beat.map_or(cutoff, |to_beat| to_beat.min(cutoff));
        let slack = if self.effort > 1 && self.dives { 1.0 } else { SLACK };
        let limits =
            Limits { ceiling: cutoff, slack, solves: SOLVES * self.effort, stop: search.stop };
        let next = search.master.propose(&limits)?;
        (self.idle, self.dives) = (self.idle + search.master.solves() / SOLVES, !self.dives);
        self.bound = self.bound.max(self.tried_bound.min(search.master.bound()));
        if search.stop.is_due() {
            return Ok(false);
        }
        match next.filter(|_| self.idle < self.patience) {
            Some(Proposal::Commitments(next)) => self.meet(search, next, cutoff)?,
            Some(Proposal::Fractions(next)) => self.sharpen(search, &next, cutoff)?,
            None if self.candidate.is_some() => self.rivals = RIVALS,
            None => return Ok(false),
        }
        Ok(true)
    }

    /// Where the cuts misjudge the fractions, another cut does more than more branching.
    fn sharpen<P: TwoStage>(
        &mut self,
        search: &mut Search<'_, P>,
        fractions: &[f64],
        cutoff: f64,
    ) -> Result<()> {
        self.rivals += 1;
        let bound = search.master.bound();
        let cut = match fractions {
            [] => None,
            _ => self.cut(search, between(&self.centre.commitments, fractions, STRIDE))?,
        };
        let is_sharp = cut.is_some_and(|cut| cut.at(fractions) - bound > SHARP * (cutoff - bound));
        self.effort = if is_sharp { 1 } else { (2 * self.effort).min(MAX_EFFORT) };
        Ok(())
    }

    /// Cuts a proposal off, or makes it the candidate.
    fn meet<P: TwoStage>(
        &mut self,
        search: &mut Search<'_, P>,
        proposal: Vec<f64>,
        cutoff: f64,
    ) -> Result<()> {
        (self.rivals, self.idle) = (self.rivals + 1, self.idle + 1);
        let is_repeated = std::mem::replace(&mut self.last, proposal.clone()) == proposal;
        let on_the_way = self.cut(search, between(&self.centre.commitments, &proposal, STRIDE))?;
        let cut = match on_the_way.filter(|cut| cut.at(&proposal) >= cutoff) {
            Some(cut) => Some(cut),
            None => self.cut(search, proposal.clone())?,
        };
        let value = cut.map_or(f64::INFINITY, |cut| cut.at(&proposal));
        if value < cutoff {
            (self.candidate, self.rivals) = (Some(Point { commitments: proposal, value }), 0);
            self.idle = self.idle.saturating_sub(RIVALS);
        } else if (is_repeated || value == f64::INFINITY) && !search.stop.is_due() {
            // It is infeasible, or rounding keeps its cut from holding in the master.
            self.tried_bound = self.tried_bound.min(value);
            search.master.exclude(&proposal);
        }
        Ok(())
    }

    /// The cut at `point`, which becomes the centre if it is the lowest.
    fn cut<P: TwoStage>(
        &mut self,
        search: &mut Search<'_, P>,
        point: Vec<f64>,
    ) -> Result<Option<Cut>> {
        let cut = search.cut(&point, &search.multipliers.clone())?;
        if let Some(value) = cut.as_ref().map(|cut| cut.at(&point))
            && value < self.centre.value
        {
            self.centre = Point { commitments: point, value };
        }
        Ok(cut)
    }

    fn try_out<P: TwoStage>(
        &mut self,
        search: &mut Search<'_, P>,
        candidate: &Point,
    ) -> Result<()> {
        let before = search.cutoff();
        let (relaxed, bound) = search.trial(&candidate.commitments, candidate.value)?;
        // Commitments that ran out of time stay with the master, under the cuts they have.
        if !search.stop.is_due() {
            self.tried_bound = self.tried_bound.min(bound);
            search.master.exclude(&candidate.commitments);
        }
        // New multipliers raise the values of all points about alike.
        self.centre.value += relaxed - candidate.value;
        self.idle = if search.objective() < before { 0 } else { self.idle + TRIAL_PATIENCE };
        Ok(())
    }
}
