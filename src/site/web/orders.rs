//! Tomorrow's offers and bids.

use super::{
    cards::stage,
    html::{card, cells, figure, folded, hint, links},
    room::{Room, Shown, day_name},
};
use crate::{
    report::page::table_html,
    results::saved::{Saved, SavedBlock, SavedOffer, SavedPlan},
    site::orders_name,
};

impl Room<'_> {
    pub fn orders_card(&self, Shown { decision, results }: &Shown) -> String {
        let (id, table) = match results.saved() {
            Ok(Saved::Plan(plan)) => ("bids", self.bids(&plan)),
            Ok(Saved::Offer(offer)) => ("offers", self.offers(&offer)),
            _ => return String::new(),
        };
        let made = hint(&format!(
            "Version {}, made at {}: {}",
            decision.version,
            self.when(decision.at),
            decision.name()
        ));
        let tables: Vec<&str> = ["bids", "blocks", "offers"]
            .into_iter()
            .filter(|name| results.tables().contains_key(*name))
            .collect();
        let body =
            format!("<p>{}</p>{made}{table}{}", stage(decision), links(&decision.name(), &tables));
        card(
            id,
            &format!("The {} for {}", orders_name(decision.kind), day_name(decision.day)),
            &body,
        )
    }

    fn bids(&self, plan: &SavedPlan<'_>) -> String {
        let (columns, [low, high], currency) =
            (&plan.schedule, plan.price_bands.wide, &plan.summary.subject.currency);
        let row = |(t, time): (usize, &String)| {
            let prices = [low[t], columns.price[t], high[t]];
            let volumes = prices.map(|price| {
                format!("{} at {}", figure(plan.bids[t].volume_at(price), 1), figure(price, 0))
            });
            cells([self.hour(time)].into_iter().chain(volumes))
        };
        let rows: Vec<_> = columns.times.iter().enumerate().map(row).collect();
        let hours = plan.summary.subject.step_minutes / 60.0;
        let [sold, bought] = [1.0, -1.0].map(|sign: f64| {
            figure(plan.summary.position_mw.iter().map(|mw| hours * (sign * mw).max(0.0)).sum(), 0)
        });
        let mut html = format!(
            "<p>At the forecast prices the plant buys <b>{bought} MWh</b> and sells <b>{sold} MWh</b>. The day is expected to cost <b>{} {currency}</b>.</p>",
            figure(plan.summary.delivery_day_cost, 0)
        );
        let guide = hint(&format!(
            "MW sold at a price in {currency}/MWh; purchases are negative. The price should lie between low and high nine times in ten."
        ));
        html += &folded(
            "curves",
            "The curves, step by step",
            &(guide + &table_html(&["Time", "Low price", "Forecast", "High price"], &rows, 1)),
        );
        let block = |own: &SavedBlock<'_>| {
            let mwh = hours * own.volumes_mw.iter().sum::<f64>();
            cells([
                own.name.to_owned(),
                self.hour(&columns.times[own.first_step]),
                figure(mwh, 1),
                figure(own.limit, 2),
            ])
        };
        if !plan.blocks.is_empty() {
            html += &table_html(
                &["Block", "From", "MWh", "Limit"],
                &plan.blocks.iter().map(block).collect::<Vec<_>>(),
                2,
            );
        }
        html
    }

    fn offers(&self, offer: &SavedOffer<'_>) -> String {
        let mut rows = Vec::new();
        for product in &offer.products {
            for ladder in &product.ladders {
                let rungs: Vec<String> =
                    ladder.rungs.iter().map(|(price, mw)| format!("{mw} at {price}")).collect();
                rows.push(cells([
                    product.kind.name().to_owned(),
                    self.hour(&offer.times[ladder.steps.start]),
                    rungs.join(", "),
                ]));
            }
        }
        let (income, currency) =
            (figure(offer.summary.expected_income, 0), &offer.summary.subject.currency);
        let table = table_html(
            &["Product", "From", &format!("MW at {currency} per MW and hour")],
            &rows,
            3,
        );
        format!("<p>They are expected to earn <b>{income} {currency}</b>.</p>")
            + &folded("ladders", "The ladders", &table)
    }
}
