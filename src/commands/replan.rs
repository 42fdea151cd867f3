//! `heatplan replan`

use std::{path::PathBuf, time::Instant};

use heatplan_plant::Plant;
use heatplan_series::read_history;
use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::{
    Response, fields,
    forecasting::read_required_history,
    plan::schedule_text,
    planning::{Planning, PlantFile, read_commitments, read_state},
    response::{deliver, has_doubt},
};
use crate::{
    BidSign, Change, Monitor, PlanOptions, Replan, Result, Trade, replan,
    report::text::{aligned, number},
    studies::plan::awards_file::read_awards,
};

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct ReplanRequest {
    #[serde(flatten)]
    pub plant: PlantFile,
    pub history: Vec<PathBuf>,
    pub state: Option<PathBuf>,
    pub commitments: Vec<PathBuf>,
    pub cleared: Option<PathBuf>,
    pub awards: Option<PathBuf>,
    pub bid_sign: BidSign,
    pub strict: bool,
    #[serde(flatten)]
    pub planning: Planning,
    pub out: Option<PathBuf>,
}

impl ReplanRequest {
    pub(super) fn run(&self, monitor: &Monitor) -> Result<Response> {
        let started = Some(Instant::now());
        fields::required("--state", self.state.as_ref())?;
        let plant = self.plant.read()?;
        let zone = Some(plant.zone());
        let request = PlanOptions {
            state: read_state(self.state.as_deref(), &plant)?,
            commitments: read_commitments(&self.commitments)?,
            cleared: self.cleared.clone().map(|file| read_history(&[file], zone)).transpose()?,
            awards: self.awards.as_deref().map(|file| read_awards(file, &plant)).transpose()?,
            bid_sign: self.bid_sign,
            started,
            options: self.planning.options()?,
            ..PlanOptions::default()
        };
        let history = read_required_history(&self.history, zone)?;
        let mut is_doubted = false;
        let response = deliver(self.out.as_deref(), |_| {
            let replan = replan(&plant, &history, &request, monitor)?;
            is_doubted = self.strict && has_doubt(&replan.summary.warning_details);
            let text = text(&plant, &replan);
            Ok((replan.results, text))
        })?;
        Ok(Response { is_doubted, ..response })
    }
}

fn text(plant: &Plant, Replan { summary, schedule, .. }: &Replan) -> String {
    let currency = &summary.subject.currency;
    let clock = |time: Timestamp| plant.zone().to_datetime(time).strftime("%H:%M").to_string();
    let mut text = format!(
        "{}, {} from {}\nCost of the rest of the day: {} {currency}\n\
         Imbalance: {} MWh, which costs {} {currency} beyond the day-ahead price\n\n",
        summary.subject.plant,
        summary.day,
        clock(summary.from),
        number(summary.schedule_cost, 0),
        number(summary.imbalance_mwh, 1),
        number(summary.imbalance_cost, 0),
    );
    let change = |change: &Change| {
        let (was, now) = (number(change.was_mw, 1), number(change.now_mw, 1));
        vec![change.unit.clone(), clock(change.from), clock(change.to), was, now]
    };
    text += &match summary.changes.iter().map(change).collect::<Vec<_>>() {
        none if none.is_empty() => "No unit departs from the earlier schedule.\n".to_owned(),
        rows => aligned(&["changes", "from", "to", "was MW", "now MW"], &rows, 3),
    };
    let trade = |trade: &Trade| {
        let limit = format!("{} {}", trade.side(), number(trade.limit_price, 2));
        vec![clock(trade.time), trade.verb().to_owned(), number(trade.volume_mw.abs(), 1), limit]
    };
    if !summary.trades.is_empty() {
        let rows: Vec<_> = summary.trades.iter().map(trade).collect();
        text += "\n";
        text += &aligned(&["time", "it pays to", "MW", &format!("{currency}/MWh")], &rows, 2);
    }
    text + "\n" + &schedule_text(plant, schedule, &summary.marginal_heat_cost)
}
