//! Saved offers of reserve capacity.

use std::ops::Range;

use heatplan_plant::ReserveKind;

use super::{Bands, dispatch::step_of, options::PlanSettings, reserves::capacity_price_column};
use crate::results::{Damage, OfferSummary, OfferedProduct, Results, read::SavedTable};

/// The results of `offer`.
pub struct SavedOffer<'a> {
    pub summary: OfferSummary,
    pub settings: PlanSettings,
    pub times: &'a [String],
    pub products: Vec<ProductOffers<'a>>,
}

/// One product's ladders, and the capacity prices that they were made for.
pub struct ProductOffers<'a> {
    pub kind: ReserveKind,
    /// Its lists have a value for each step.
    pub totals: OfferedProduct,
    pub ladders: Vec<SavedLadder>,
    pub price_bands: Bands<'a>,
    pub median_price: &'a [f64],
}

/// The offer for one traded period.
pub struct SavedLadder {
    pub steps: Range<usize>,
    /// Rising prices, each with its own volume in MW.
    pub rungs: Vec<(f64, f64)>,
}

impl Results {
    /// These results as those of `offer`.
    pub(crate) fn saved_offer(&self) -> Result<SavedOffer<'_>, Damage> {
        SavedOffer::read(self)
    }
}

impl<'a> SavedOffer<'a> {
    pub(super) fn read(results: &'a Results) -> Result<Self, Damage> {
        let summary: OfferSummary = results.read(&[])?;
        let (offers, bands) = (results.table("offers")?, results.table("bands")?);
        let (times, mut products) = (bands.texts("time")?, Vec::new());
        for kind in ReserveKind::ALL {
            let Some(totals) = summary.products.get(kind.name()).cloned() else { continue };
            if [&totals.offered_mw, &totals.expected_award_mw]
                .iter()
                .any(|mw| mw.len() != times.len())
            {
                return Err(bands.damage("its rows are not the steps of summary.json".into()));
            }
            let mut ladders = ladders(&offers, kind, times, &summary.subject.currency)?;
            // The file gives only a ladder's start. It lasts until the next, or until nothing is offered.
            let mut next = times.len();
            for ladder in ladders.iter_mut().rev() {
                let is_idle = |step: &usize| totals.offered_mw[*step] == 0.0;
                ladder.steps.end = (ladder.steps.end..next).find(is_idle).unwrap_or(next);
                next = ladder.steps.start;
            }
            let price_bands = Bands::read(&bands, kind.name())?;
            let median_price = bands.numbers(&format!("{}_q50", kind.name()))?;
            products.push(ProductOffers { kind, totals, ladders, price_bands, median_price });
        }
        Ok(Self { summary, settings: results.settings()?, times, products })
    }
}

/// A product's ladders by time, each with its first step alone.
fn ladders(
    table: &SavedTable<'_>,
    kind: ReserveKind,
    times: &[String],
    currency: &str,
) -> Result<Vec<SavedLadder>, Damage> {
    let mut by_step = vec![Vec::new(); times.len()];
    for row in 0..table.table.rows() {
        if table.texts("product")?[row] == kind.name() {
            let price = table.numbers(&capacity_price_column(currency))?[row];
            by_step[step_of(table, row, times)?].push((price, table.numbers("volume_mw")?[row]));
        }
    }
    let offered = by_step.into_iter().enumerate().filter(|(_, rungs)| !rungs.is_empty());
    Ok(offered.map(|(step, rungs)| SavedLadder { steps: step..step + 1, rungs }).collect())
}
