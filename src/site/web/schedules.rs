//! Today's and tomorrow's schedules, and tomorrow's orders.

use heatplan_plant::Carrier;
use heatplan_site::store::Kind;
use jiff::Timestamp;

use super::{
    cards::stage,
    html::{card, escape, figure, folded, hint, links},
    room::{Room, Shown, day_name},
};
use crate::{
    report::{
        page::{Cell, Chart, table_html},
        pages::operation::Operation,
    },
    results::{
        ReplanSummary,
        saved::{DispatchColumns, Saved, SavedOffer, SavedPlan},
    },
    site::orders_name,
};

/// A unit that makes less is off, in MW.
const RUNNING: f64 = 0.05;

fn cells(texts: impl IntoIterator<Item = String>) -> Vec<Cell> {
    texts.into_iter().map(Cell::from).collect()
}

impl Room<'_> {
    pub fn schedules(&self) -> String {
        let [today, tomorrow] =
            [("today", "Today", 0, &self.today), ("tomorrow", "Tomorrow", 1, &self.tomorrow)].map(
                |(id, word, days, shown)| {
                    let body = shown.as_ref().and_then(|own| self.schedule(id, own));
                    let heading = format!("{word}, {}", day_name(self.site.day(days)));
                    card(id, &heading, &body.unwrap_or_else(|| hint("There is no schedule yet.")))
                },
            );
        today + &tomorrow + &self.orders.iter().map(|own| self.orders_card(own)).collect::<String>()
    }

    fn hour(&self, time: &str) -> String {
        time.parse::<Timestamp>().map(|time| self.clock(time, "%H:%M")).unwrap_or_default()
    }

    fn schedule(&self, id: &str, shown: &Shown) -> Option<String> {
        let ((subject, columns), decision) = (shown.schedule()?, &shown.decision);
        let basis = if decision.kind == Kind::Bid {
            "the forecast prices, until the auction clears"
        } else {
            "the forecast demand"
        };
        let by =
            if decision.who == "run" { String::new() } else { format!(" for {}", decision.who) };
        let mut html = hint(&format!("Made at {}{by}, on {basis}.", self.when(decision.at)));
        html += &self.switches(&columns);
        let drawn = Operation::new(&subject, &columns);
        let panels = [
            drawn.heat(),
            drawn.levels(Carrier::Heat),
            drawn.levels(Carrier::Power),
            drawn.power(),
            drawn.price(),
        ];
        html += &Chart::new(drawn.axis(), panels).html();
        let mut tables = vec!["schedule"];
        if let Ok(replan) = shown.results.saved_replan() {
            html += &self.differences(&replan.summary);
        }
        tables.extend(
            ["trades", "energy-bids"]
                .into_iter()
                .filter(|name| shown.results.tables().contains_key(*name)),
        );
        html += &folded(&format!("{id}-steps"), "Step by step", &self.steps(&columns));
        Some(html + &links(&decision.name(), &tables))
    }

    /// The starts and stops that are still to come.
    fn switches(&self, columns: &DispatchColumns<'_>) -> String {
        let mut items = String::new();
        for t in self.present_row(columns) + 1..columns.times.len() {
            let switched = columns.units.iter().filter_map(|unit| {
                let [before, now] = [t - 1, t].map(|t| unit.heat_mw[t] > RUNNING);
                (before != now)
                    .then(|| format!("{} {}", if now { "start" } else { "stop" }, unit.name))
            });
            let words: Vec<String> = switched.collect();
            if !words.is_empty() {
                items += &format!(
                    "<li><b>{}</b> {}</li>",
                    self.hour(&columns.times[t]),
                    escape(&words.join(", "))
                );
            }
        }
        if items.is_empty() {
            hint("No unit starts or stops.")
        } else {
            format!("<ul class=\"switches\">{items}</ul>")
        }
    }

    fn steps(&self, columns: &DispatchColumns<'_>) -> String {
        let mut all = vec![("Demand", columns.heat_demand_mw)];
        all.extend(columns.units.iter().map(|unit| (unit.name, unit.heat_mw)));
        all.extend(columns.stores.iter().map(|store| (store.name, store.level_mwh)));
        all.extend([("Sold", columns.position_mw), ("Price", columns.price)]);
        let headers: Vec<&str> = ["Time"].into_iter().chain(all.iter().map(|own| own.0)).collect();
        let row = |t: usize| {
            cells(
                [self.hour(&columns.times[t])]
                    .into_iter()
                    .chain(all.iter().map(|own| figure(own.1[t], 1))),
            )
        };
        let rows: Vec<_> = (self.present_row(columns)..columns.times.len()).map(row).collect();
        hint("Heat and power in MW, and levels in MWh at the step's end.")
            + &table_html(&headers, &rows, 1)
    }

    fn differences(&self, summary: &ReplanSummary) -> String {
        let (hour, mut html) = (|time| self.clock(time, "%H:%M"), String::new());
        if !summary.trades.is_empty() {
            let row = |trade: &crate::Trade| {
                let limit = format!("{} {}", trade.side(), figure(trade.limit_price, 2));
                cells([
                    hour(trade.time),
                    trade.verb().to_owned(),
                    figure(trade.volume_mw.abs(), 1),
                    limit,
                ])
            };
            let (price, rows) =
                (format!("{}/MWh", summary.subject.currency), summary.trades.iter().map(row));
            html += "<h3 id=\"trades\">Trades that would close the imbalance</h3>";
            html +=
                &table_html(&["Time", "It pays to", "MW", &price], &rows.collect::<Vec<_>>(), 2);
        }
        if !summary.changes.is_empty() {
            let row = |change: &crate::Change| {
                let span = format!("{} to {}", hour(change.from), hour(change.to));
                cells([
                    change.unit.clone(),
                    span,
                    figure(change.was_mw, 1),
                    figure(change.now_mw, 1),
                ])
            };
            let rows: Vec<_> = summary.changes.iter().map(row).collect();
            html += &folded(
                "changes",
                "What changed since the schedule before",
                &table_html(&["Unit", "Time", "Was, MW", "Now, MW"], &rows, 2),
            );
        }
        html
    }

    fn orders_card(&self, Shown { decision, results }: &Shown) -> String {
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
        let block = |own: &crate::results::saved::SavedBlock<'_>| {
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
