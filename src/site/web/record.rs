//! How money and forecasts have turned out, how the sources stand, and who did what.

use heatplan_site::{sources, store::Kind};
use jiff::Timestamp;

use super::{
    html::{Tone, card, escape, figure, folded, hint, pill},
    room::Room,
};
use crate::{
    Result,
    report::page::{Axis, Cell, Chart, Colour, Panel, Series, table_html},
    site::settlement::SettledDay,
};

const DAYS_SHOWN: u32 = 30;
/// In the table, and before the fold of the log.
const ROWS_SHOWN: usize = 7;
const ENTRIES_SHOWN: u32 = 60;

impl Room<'_> {
    pub fn outturn(&self) -> Result<String> {
        let (site, heading) = (self.site, "How it turned out");
        let settled = site.store.before(Kind::Settle, site.day(0), site.now, DAYS_SHOWN)?;
        let days: Vec<SettledDay> = settled
            .into_iter()
            .filter_map(|own| serde_json::from_value(own.figures).ok())
            .collect();
        if days.is_empty() {
            return Ok(card("outturn", heading, &hint("No day has been settled yet.")));
        }
        let (currency, or_none) =
            (site.plant().currency(), |value: Option<f64>| value.unwrap_or(f64::NAN));
        let row = |own: &SettledDay| {
            let from = if own.from > site.midnight(own.day, 0) {
                self.clock(own.from, ", from %H:%M")
            } else {
                String::new()
            };
            let numbers = [
                (own.realised_cost, 0),
                (or_none(own.expected_cost), 0),
                (own.imbalance_mwh, 1),
                (or_none(own.heat_mae_mw), 2),
                (or_none(own.price_mae), 1),
            ];
            let numbers = numbers
                .map(|(value, decimals)| Cell::from(crate::report::text::number(value, decimals)));
            [Cell::from(format!("{}{from}", own.day.strftime("%a %-d %b")))]
                .into_iter()
                .chain(numbers)
                .collect()
        };
        let [cost, expected, price] = [("Cost", ""), ("Expected", ""), ("Price error", "/MWh")]
            .map(|(name, per)| format!("{name}, {currency}{per}"));
        let headers = ["Day", &cost, &expected, "Imbalance, MWh", "Heat error, MW", &price];
        let mut body = hint(
            "A day's cost is that of the model's dispatch on the measured demand. The errors are the mean ones of the forecasts that were bid on.",
        );
        let bid: Vec<(f64, f64)> =
            days.iter().filter_map(|own| Some((own.realised_cost, own.expected_cost?))).collect();
        if bid.len() > 2 {
            let [real, hoped] = [|own: &(f64, f64)| own.0, |own: &(f64, f64)| own.1]
                .map(|pick| figure(bid.iter().map(pick).sum(), 0));
            body += &format!(
                "<p>The last {} days that were bid for cost <b>{real} {currency}</b>, against {hoped} expected.</p>",
                bid.len()
            );
            let column = |pick: fn(&SettledDay) -> Option<f64>| {
                days.iter()
                    .rev()
                    .map(|own| or_none(own.expected_cost.and(pick(own))))
                    .collect::<Vec<_>>()
            };
            let lines = [
                Series::line("expected", Colour::GREY, &column(|own| own.expected_cost)),
                Series::line("settled", Colour::nth(0), &column(|own| Some(own.realised_cost))),
            ];
            let dates: Vec<String> = days.iter().rev().map(|own| own.day.to_string()).collect();
            body += &Chart::new(Axis::days(&dates), [Panel::new(&cost, lines).low()]).html();
        }
        body +=
            &table_html(&headers, &days.iter().take(ROWS_SHOWN).map(row).collect::<Vec<_>>(), 1);
        Ok(card("outturn", heading, &body))
    }

    pub fn record(&self) -> Result<String> {
        let (site, mut sources) = (self.site, String::new());
        for (name, status) in sources::statuses(&site.settings, &site.store)? {
            let state = match (status.down, status.answered_at) {
                (Some((since, _)), _) => {
                    pill(Tone::Alarm, &format!("Down since {}", self.when(since)))
                }
                (None, Some(time)) => pill(Tone::Good, &format!("Read at {}", self.when(time))),
                (None, None) => pill(Tone::Plain, "Nothing yet"),
            };
            sources += &format!("<li><span>{}</span>{state}</li>", escape(&name));
        }
        let entries = site.store.entries(Timestamp::MIN, site.now, 20 * ENTRIES_SHOWN)?;
        // The sources have their own card, and would crowd out the rest.
        let entries =
            entries.iter().filter(|entry| entry.task != "fetch").take(ENTRIES_SHOWN as usize);
        let items: Vec<String> = entries
            .map(|own| {
                format!(
                    "<li><small>{} · {}</small>{}</li>",
                    self.when(own.at),
                    escape(&own.who),
                    escape(&own.text)
                )
            })
            .collect();
        let list = |items: &[String]| format!("<ul class=\"log\">{}</ul>", items.concat());
        let (newest, older) = items.split_at(ROWS_SHOWN.min(items.len()));
        let older =
            if older.is_empty() { String::new() } else { folded("older", "Earlier", &list(older)) };
        Ok(card("sources", "Sources", &format!("<ul class=\"sources\">{sources}</ul>"))
            + &card("log", "Who did what", &(list(newest) + &older)))
    }
}
