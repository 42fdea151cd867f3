//! The page of `replan`.

use heatplan_common::text::number;
use jiff::Timestamp;

use super::{clock, markets, operation::Operation};
use crate::{
    report::page::{Cell, Located, Page, at},
    results::{Change, ReplanSummary, Trade, saved::SavedReplan},
};

pub fn page(replan: &SavedReplan<'_>) -> Page {
    let (summary, subject) = (Located::root(&replan.summary), &replan.summary.subject);
    let (currency, local) =
        (&subject.currency, |time: Timestamp| clock(&time.to_string(), subject, "%H:%M"));
    let title = format!("{} · {} from {}", subject.plant, summary.day, local(summary.from));
    let mut page = Page::new(&title, &answer(&summary));
    page.figure("Cost of the rest of the day", at!(summary, schedule_cost).cell(0), currency);
    page.figure("Imbalance", at!(summary, imbalance_mwh).cell(1), "MWh");
    page.figure("Cost of the imbalance", at!(summary, imbalance_cost).cell(0), currency);
    page.figure("Unmet demand", at!(summary, unserved_mwh).cell(1), "MWh");

    let schedule = Operation::new(subject, &replan.schedule);
    page.section("The rest of the day", &format!("If the forecast holds. {}", schedule.guide()));
    page.chart(&schedule.chart());
    if !summary.changes.is_empty() {
        let row = |change: &Located<'_, Change>| -> Vec<Cell> {
            let span = format!("{} to {}", local(change.from), local(change.to));
            let [was, now] = [at!(change, was_mw), at!(change, now_mw)].map(|mw| mw.cell(1));
            vec![change.unit.as_str().into(), span.into(), was, now]
        };
        let rows: Vec<_> = at!(summary, changes).items().iter().map(row).collect();
        page.section("What changes", "Each unit's mean heat, against the earlier schedule.");
        page.table(&["Unit", "Time", "Was, MW", "Now, MW"], &rows, 2);
    }
    if !summary.trades.is_empty() {
        let row = |trade: &Located<'_, Trade>| -> Vec<Cell> {
            let what = format!("{} {} the limit", trade.verb(), trade.side());
            let (volume, limit) = (at!(trade, volume_mw).cell(1), at!(trade, limit_price).cell(2));
            vec![local(trade.time).into(), what.into(), volume, limit]
        };
        let rows: Vec<_> = at!(summary, trades).items().iter().map(row).collect();
        page.section("Trades that would close the imbalance", "They are in trades.csv.");
        let limit = format!("Limit, {currency}/MWh");
        page.table(&["Time", "It pays to", "Power sold, MW", &limit], &rows, 2);
    }
    markets::held(&mut page, subject, &replan.schedule, "If the forecast holds.");
    page.assumption("Forecast", "Heat is forecast from the readings before the first step.");
    let imbalance = "It is settled at the day-ahead price, made worse by the plant's \
        imbalance cost. The real imbalance price is not known beforehand.";
    page.assumption("Imbalance", imbalance);
    page
}

fn answer(summary: &ReplanSummary) -> String {
    if summary.trades.is_empty() {
        return "The plant can keep to what it has sold and bought for the rest of the day.".into();
    }
    format!(
        "The plant departs from its position by {} MWh, which costs {} {} unless it is traded.",
        number(summary.imbalance_mwh, 1),
        number(summary.imbalance_cost, 0),
        summary.subject.currency
    )
}
