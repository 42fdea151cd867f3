//! Today's and tomorrow's schedules.

use heatplan_plant::Carrier;
use heatplan_site::store::Kind;
use jiff::Timestamp;

use super::{
    html::{card, cells, escape, figure, folded, hint, links},
    room::{Room, Shown, day_name},
};
use crate::{
    report::{
        page::{Chart, table_html},
        pages::operation::Operation,
    },
    results::{Change, ReplanSummary, Trade, saved::DispatchColumns},
};

/// A unit that makes less is off, in MW.
const RUNNING: f64 = 0.05;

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

    pub fn hour(&self, time: &str) -> String {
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
            let row = |trade: &Trade| {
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
            let row = |change: &Change| {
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
}
