//! What the page is drawn from, and its frame.

use heatplan_plant::State;
use heatplan_series::{InputError, Warning};
use heatplan_site::{
    server::Call,
    store::{Decision, Kind},
};
use jiff::{Timestamp, civil::Date};

use super::html::{Tone, escape, pill};
use crate::{
    Result, Results, Subject,
    report::page::STYLE,
    results::saved::{DispatchColumns, Saved},
    site::{Site, course::apply, inputs::parse_state},
    studies::totals::start_file,
};

/// A decision with its files.
pub struct Shown {
    pub decision: Decision,
    pub results: Results,
}

impl Shown {
    pub fn schedule(&self) -> Option<(Subject, DispatchColumns<'_>)> {
        match self.results.saved().ok()? {
            Saved::Plan(plan) => Some((plan.summary.subject, plan.schedule)),
            Saved::Replan(replan) => Some((replan.summary.subject, replan.schedule)),
            _ => None,
        }
    }

    pub fn warnings(&self) -> Vec<Warning> {
        self.results.header().ok().and_then(|own| own.warning_details).unwrap_or_default()
    }
}

pub struct Room<'a> {
    pub site: &'a Site,
    pub call: &'a Call,
    /// Whether a replan is being worked out.
    pub is_working: bool,
    /// The schedules that hold.
    pub today: Option<Shown>,
    pub tomorrow: Option<Shown>,
    /// The newest orders for tomorrow, in the order of their gates.
    pub orders: Vec<Shown>,
    /// Where today's schedule has the plant now, with what has been entered since it was made.
    pub state: State,
}

impl<'a> Room<'a> {
    pub fn new(site: &'a Site, call: &'a Call, is_working: bool) -> Result<Self> {
        let shown = |decision: Option<Decision>| {
            decision
                .map(|decision| {
                    Ok::<_, crate::Error>(Shown { results: site.results(decision.id)?, decision })
                })
                .transpose()
        };
        let (day, next) = (site.day(0), site.day(1));
        let planned = site.latest(Kind::Schedule, day)?.or(site.released(Kind::Bid, day)?);
        let today = shown(site.latest(Kind::Replan, day)?.or(planned))?;
        let tomorrow = shown(site.latest(Kind::Schedule, next)?.or(site.latest(Kind::Bid, next)?))?;
        let mut orders = Vec::new();
        for kind in site.order_kinds() {
            orders.extend(shown(site.latest(kind, next)?)?);
        }
        let state = state_now(site, today.as_ref())?;
        Ok(Self { site, call, is_working, today, tomorrow, orders, state })
    }

    /// A moment on the plant's clock, in a `format` of `strftime`.
    pub fn clock(&self, time: Timestamp, format: &str) -> String {
        self.site.plant().zone().to_datetime(time).strftime(format).to_string()
    }

    /// The time of day, and the day too unless it is today.
    pub fn when(&self, time: Timestamp) -> String {
        self.clock(
            time,
            if self.site.day_of(time) == self.site.day(0) { "%H:%M" } else { "%a %-d %b %H:%M" },
        )
    }

    /// The row of a schedule that holds the present.
    pub fn present_row(&self, schedule: &DispatchColumns<'_>) -> usize {
        present_row(self.site, schedule)
    }

    pub fn html(&self, status: &str, refusal: Option<&InputError>) -> Result<String> {
        let (site, name) = (self.site, escape(self.site.plant().name()));
        let rehearsal = site
            .settings
            .rehearsal_from
            .map(|_| pill(Tone::Caution, "Rehearsal"))
            .unwrap_or_default();
        let now = site.now.to_zoned_datetime(site.plant().zone().clone());
        let (date, time) = (now.strftime("%A %-d %B %Y"), now.strftime("%H:%M <small>%Z</small>"));
        let (operator, attention, cards) =
            (self.operator(), self.attention(refusal)?, self.cards()?);
        let main = [self.schedules(), self.outturn()?].concat();
        let (controls, record, style) = (self.controls(), self.record()?, include_str!("room.css"));
        Ok(format!(
            "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{name} · Control room</title><link rel=\"icon\" href=\"data:,\">\n\
             <style>{STYLE}{style}</style></head>\n<body data-status=\"{status}\">\n\
             <header><h1>{name}</h1>{rehearsal}{operator}<p>{date} <b>{time}</b></p></header>\n\
             <p id=\"offline\" class=\"notice alarm\" role=\"alert\" hidden>\
             The server does not answer. What you see may be out of date.</p>\n\
             {attention}<div class=\"cards\">{cards}</div>\n<div class=\"columns\">\
             <div class=\"controls\">{controls}</div><main>{main}</main>\
             <div class=\"record\">{record}</div></div>\n\
             <script src=\"/charts.js\"></script><script src=\"/room.js\"></script></body></html>\n"
        ))
    }
}

/// `Thursday 15 January`.
pub fn day_name(day: Date) -> String {
    day.strftime("%A %-d %B").to_string()
}

fn present_row(site: &Site, schedule: &DispatchColumns<'_>) -> usize {
    let has_begun = |time: &String| time.parse::<Timestamp>().is_ok_and(|time| time <= site.now);
    schedule.times.partition_point(has_begun).saturating_sub(1)
}

fn state_now(site: &Site, today: Option<&Shown>) -> Result<State> {
    let plant = site.plant();
    let start =
        today.and_then(|own| parse_state(own.results.files().get(&start_file(0))?, plant).ok());
    let mut state = start.unwrap_or_else(|| plant.initial().clone());
    if let Some((_, schedule)) = today.and_then(Shown::schedule) {
        let row = present_row(site, &schedule);
        for (unit, now) in plant.units().iter().zip(&mut state.units) {
            let column = |key: &str| {
                Some(schedule.source.table.numbers(&format!("{}.{key}", unit.name))?[row])
            };
            now.heat_mw = column("heat_mw").unwrap_or_default().max(0.0);
            now.on = column("on").map_or(now.heat_mw > 1e-3, |on| on == 1.0);
        }
        for (store, level) in plant.stores().iter().zip(&mut state.levels_mwh) {
            let own = schedule.stores.iter().find(|own| own.name == store.name);
            *level =
                own.zip(row.checked_sub(1)).map_or(*level, |(own, before)| own.level_mwh[before]);
        }
    }
    let made = today.map(|own| own.decision.at);
    let is_unseen = today.is_none_or(|own| own.decision.kind != Kind::Replan)
        || site.is_overtaken(today.map(|own| &own.decision))?;
    for event in
        site.events_on(site.day(0))?.iter().filter(|own| is_unseen && Some(own.known_at) >= made)
    {
        apply(plant, &mut state, event, event.time);
    }
    state
        .units
        .iter_mut()
        .for_each(|unit| unit.out_until = unit.out_until.filter(|end| *end > site.now));
    Ok(state)
}
