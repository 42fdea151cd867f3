//! Takes in the auctions' results: as the plant was told them, or else from its orders and the prices.

use heatplan_plant::Reserve;
use heatplan_series::{History, price_column};
use heatplan_site::{
    sources::{POSITION, award_column},
    store::{FILE, Kind},
};
use jiff::civil::Date;

use super::{
    recording::{Made, fingerprint},
    round::Round,
    sold::{Awards, Sold, on_steps},
};
use crate::{
    Result, report::text::number, results::saved::SavedLadder, studies::plan::earlier::positions_at,
};

fn whole(values: Vec<f64>) -> Option<Vec<f64>> {
    values.iter().all(|value| value.is_finite()).then_some(values)
}

impl Round<'_> {
    /// A column on the steps of `day`, as far as it is known.
    pub(super) fn column(&self, name: &str, day: Date) -> Result<Vec<f64>> {
        let site = self.site;
        site.store.column(name, site.grid(day), site.store.as_of(site.now)?)
    }

    pub(super) fn take_clearing(&mut self, day: Date) -> Result<()> {
        let (site, name) = (self.site, price_column(self.site.plant().currency()));
        let (mut positions, prices) =
            (self.column(POSITION, day)?, whole(self.column(&name, day)?));
        let is_told = positions.iter().all(|mw| mw.is_finite());
        if let Some((bid, prices)) = site.released(Kind::Bid, day)?.zip(prices.as_ref())
            && !is_told
        {
            let results = site.results(bid.id)?;
            let saved = results.saved_plan().map_err(|own| own.in_folder(FILE))?;
            let own = positions_at(&saved, &on_steps(prices, saved.bids.len()));
            let steps = positions.iter_mut().zip(on_steps(&own, prices.len()));
            steps.filter(|(told, _)| told.is_nan()).for_each(|(told, own)| *told = own);
        }
        let Some(positions) = whole(positions) else { return Ok(()) };
        let mut table = History::new("", site.grid(day));
        table.set_column(name, prices.clone().unwrap_or_default());
        table.set_column(POSITION, positions.clone());
        let [sold, bought] = [1.0, -1.0].map(|sign: f64| {
            number(
                positions.iter().map(|mw| (sign * mw).max(0.0)).sum::<f64>()
                    * table.grid().step_hours(),
                1,
            )
        });
        let origin = if is_told { "as the exchange reports" } else { "by the bids at the prices" };
        let text = format!("For {day}, {sold} MWh were sold and {bought} MWh bought, {origin}");
        let figures = Sold { positions: Some(positions), prices, ..Sold::default() };
        self.enter((Kind::Clearing, day), &figures, ("cleared.csv", &table), text)
    }

    pub(super) fn take_awards(&mut self, day: Date) -> Result<()> {
        let (site, mut awards) = (self.site, Awards::new());
        let results =
            site.released(Kind::Offer, day)?.map(|own| site.results(own.id)).transpose()?;
        let offer = results
            .as_ref()
            .map(|own| own.saved_offer().map_err(|own| own.in_folder(FILE)))
            .transpose()?;
        let (mut table, mut is_news) = (History::new("", site.grid(day)), offer.is_some());
        for reserve in site.plant().reserves() {
            let price_name = reserve.kind.capacity_column(site.plant().currency());
            let (told, prices) =
                (self.column(&award_column(reserve.kind), day)?, self.column(&price_name, day)?);
            is_news |= told.iter().any(|mw| mw.is_finite());
            let mut own: Vec<(f64, f64)> = told
                .iter()
                .zip(&prices)
                .map(|(mw, price)| (mw.max(0.0), if price.is_nan() { 0.0 } else { *price }))
                .collect();
            let offered = offer.iter().filter(|offer| offer.times.len() == told.len());
            let products =
                offered.flat_map(|offer| &offer.products).filter(|own| own.kind == reserve.kind);
            for ladder in products.flat_map(|own| &own.ladders) {
                let price =
                    prices[ladder.steps.clone()].iter().sum::<f64>() / ladder.steps.len() as f64;
                for t in ladder.steps.clone() {
                    let Some(award) = award(reserve, ladder, told[t], price) else { return Ok(()) };
                    own[t] = award;
                }
            }
            table.set_column(award_column(reserve.kind), own.iter().map(|own| own.0).collect());
            table.set_column(price_name, own.iter().map(|own| own.1).collect());
            awards.insert(reserve.kind.name().to_owned(), own);
        }
        let mw_h =
            awards.values().flatten().map(|own| own.0).sum::<f64>() * table.grid().step_hours();
        let text = format!("For {day}, {} MW h of reserve were awarded", number(mw_h, 1));
        let figures = Sold { awards, ..Sold::default() };
        if is_news {
            self.enter((Kind::Awards, day), &figures, ("awards.csv", &table), text)
        } else {
            Ok(())
        }
    }

    /// Records results, unless they are the ones that the site has.
    fn enter(
        &mut self,
        (kind, day): (Kind, Date),
        sold: &Sold,
        (name, table): (&str, &History),
        text: String,
    ) -> Result<()> {
        let basis = fingerprint(sold);
        if self.site.latest(kind, day)?.is_some_and(|own| own.basis == basis) {
            return Ok(());
        }
        let (figures, files) = (serde_json::json!(sold), vec![(name.to_owned(), table.to_csv())]);
        self.record(
            &self.site.inputs(kind, day)?,
            basis,
            Made { figures, files, text, doubts: Vec::new() },
        )
    }
}

/// The MW and their price, if the plant was `told` the MW or the clearing `price` is known.
fn award(reserve: &Reserve, ladder: &SavedLadder, told: f64, price: f64) -> Option<(f64, f64)> {
    let accepted = ladder.rungs.iter().filter(|rung| rung.0 <= price + 1e-9).map(|rung| rung.1);
    let mw = if told.is_finite() {
        told.max(0.0)
    } else {
        price.is_finite().then(|| accepted.sum::<f64>() + 0.0)?
    };
    if !reserve.is_paid_as_bid || mw == 0.0 {
        return Some((mw, if price.is_finite() { price } else { 0.0 }));
    }
    let mut left = mw;
    let paid = ladder.rungs.iter().map(|(own, volume)| {
        let taken = volume.min(left);
        left -= taken;
        own * taken
    });
    Some((mw, paid.sum::<f64>() / mw))
}
