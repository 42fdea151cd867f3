//! What binds the plant on one delivery day.

use std::collections::BTreeMap;

use heatplan_plant::Plant;
use heatplan_series::{Severity, TimeGrid, Warning, WarningCode};
use heatplan_site::store::{FILE, Kind};
use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::Site;
use crate::{Result, market::Ledger, studies::plan::earlier::committed};

/// By product and step, the MW and what a MW is paid for an hour.
pub type Awards = BTreeMap<String, Vec<(f64, f64)>>;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Sold {
    /// The bid that went out, which has the commitments.
    pub bid: Option<i64>,
    /// `None` if the day was traded without the site, and nobody has said how.
    pub positions: Option<Vec<f64>>,
    pub prices: Option<Vec<f64>>,
    pub awards: Awards,
}

impl Sold {
    /// A ledger of the awards alone.
    pub fn awards_of(&self, plant: &Plant, steps: usize) -> Ledger {
        let mut ledger = Ledger::default();
        for (index, reserve) in plant.reserves().iter().enumerate() {
            let awards = self.awards.get(reserve.kind.name());
            ledger.enter_awards(index, awards.map_or(Vec::new(), |own| on_steps(own, steps)));
        }
        ledger
    }
}

/// A day's values on as many `steps` as it has now: `market.step_minutes` may have changed.
pub fn on_steps<T: Copy>(values: &[T], steps: usize) -> Vec<T> {
    (0..steps).filter_map(|t| values.get(t * values.len() / steps).copied()).collect()
}

impl Site {
    fn taken_in(&self, kind: Kind, day: Date) -> Result<Option<Sold>> {
        Ok(self.latest(kind, day)?.and_then(|own| serde_json::from_value(own.figures).ok()))
    }

    /// The awards for `day`. Until they are known, all that was offered is held.
    pub(super) fn awarded(&self, day: Date, warnings: &mut Vec<Warning>) -> Result<Sold> {
        if let Some(awards) = self.taken_in(Kind::Awards, day)? {
            return Ok(awards);
        }
        let Some(offer) = self.released(Kind::Offer, day)? else { return Ok(Sold::default()) };
        let results = self.results(offer.id)?;
        let products = results.saved_offer().map_err(|own| own.in_folder(FILE))?.summary.products;
        let held = products
            .into_iter()
            .map(|(name, own)| (name, own.offered_mw.iter().map(|mw| (*mw, 0.0)).collect()));
        let message = format!("neither the awards nor the capacity prices for {day} have come");
        let action = "all that was offered is held";
        warnings.push(Warning::new(WarningCode::AwardsMissing, Severity::Doubt, message, action));
        Ok(Sold { awards: held.collect(), ..Sold::default() })
    }

    /// All that was sold for `day`, whose gates have closed.
    pub(super) fn sold(&self, day: Date, warnings: &mut Vec<Warning>) -> Result<Sold> {
        let bid = self.released(Kind::Bid, day)?.map(|bid| bid.id);
        let sold = Sold { bid, ..self.awarded(day, warnings)? };
        if let Some(Sold { positions, prices, .. }) = self.taken_in(Kind::Clearing, day)? {
            return Ok(Sold { positions, prices, ..sold });
        }
        let was_running =
            self.store.runs()?.is_some_and(|(first, _)| first < self.closure(Kind::Bid, day));
        let no_bids = format!("no bids went out for {day}, and no `position_mw` has come");
        let (positions, severity, message, action) = match bid {
            Some(id) => {
                let results = self.results(id)?;
                let plan = results.saved_plan().map_err(|own| own.in_folder(FILE))?;
                let message =
                    format!("neither the prices nor the accepted volumes for {day} have come");
                let action = "the bids were taken to clear at the forecast prices";
                (Some(plan.summary.position_mw), Severity::Doubt, message, action)
            }
            None if was_running => (
                Some(vec![0.0; self.grid(day).len()]),
                Severity::Warning,
                no_bids,
                "all its power is imbalance",
            ),
            None => (None, Severity::Info, no_bids, "its power is taken to be traded as it comes"),
        };
        warnings.push(Warning::new(WarningCode::ClearingAssumed, severity, message, action));
        Ok(Sold { positions, ..sold })
    }

    pub(super) fn ledger(&self, plant: &Plant, sold: &Sold, day: TimeGrid) -> Result<Ledger> {
        let mut ledger = Ledger::default();
        if let Some(results) = sold.bid.map(|id| self.results(id)).transpose()? {
            let saved = results.saved_plan().map_err(|own| own.in_folder(FILE))?;
            // A plan from before the plant file was changed may not fit it, and then commits no unit.
            ledger = committed(plant, &saved, day.len()).unwrap_or_default();
        }
        ledger.sold = sold.awards_of(plant, day.len()).sold;
        ledger.enter_positions(&on_steps(sold.positions.as_deref().unwrap_or_default(), day.len()));
        Ok(ledger)
    }
}
