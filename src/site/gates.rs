//! Offers and bids: made once their readings are in, and again if the plant changes before the gate.

use heatplan_common::Stop;
use heatplan_series::{History, TimeGrid};
use heatplan_site::{
    later,
    store::{Entry, Happening, Kind},
};
use jiff::{Timestamp, civil::Date};
use serde_json::Value;

use super::{
    CATCH_UP_DAYS, Site, gate_of,
    inputs::{Inputs, parse_state},
    orders_name,
    recording::fingerprint,
    round::Round,
};
use crate::{
    Result, Results, engine::information::InformationSet, market::Calendar, report::text::number,
};

/// An hour's readings get this long to arrive, but orders get at least as long before their gate.
const ARRIVAL_MINUTES: i64 = 15;
/// The shares of the time to a gate for finding the state, and then for the decision.
const TIME_SHARES: (f64, f64) = (0.2, 0.7);

impl Site {
    /// The next kind of orders to fall due, and its delivery day.
    pub(super) fn next_gate(&self) -> (Kind, Date) {
        let gates = (1..=3).flat_map(|days| {
            self.order_kinds().into_iter().map(move |kind| (kind, self.day(days)))
        });
        let mut open = gates.filter(|(kind, day)| self.closure(*kind, *day) > self.now);
        open.next().unwrap_or((Kind::Bid, self.day(1)))
    }

    /// The end of the readings that the orders are made from.
    fn read_until(&self, kind: Kind, day: Date) -> Timestamp {
        let nothing = History::new("", TimeGrid::new(self.now, self.settings.step, 0));
        Calendar(self.plant()).known_at(gate_of(kind), day, &nothing).now()
    }

    /// From when the orders are made.
    pub(super) fn opening(&self, kind: Kind, day: Date) -> Timestamp {
        later(self.read_until(kind, day), ARRIVAL_MINUTES)
            .min(later(self.closure(kind, day), -ARRIVAL_MINUTES))
    }

    /// Changes whenever someone edits the settings, enters something, or a state file tells of a trip.
    /// A control system's routine states do not count, or bids would never come to rest.
    pub(super) fn circumstances(&self) -> Result<String> {
        let mut by_hand = self.store.events(self.midnight(self.day(-1), 0)..=self.now, self.now)?;
        by_hand.retain(|event| event.by_hand);
        let measured = match self.store.last_measured(self.now)?.map(|event| event.what) {
            Some(Happening::Measured(text)) => parse_state(&text, self.plant()).ok(),
            _ => None,
        };
        let trips: Option<Vec<_>> =
            measured.map(|own| own.units.iter().map(|unit| unit.out_until).collect());
        Ok(fingerprint(&(self.plant().to_toml(), &self.choices, by_hand, trips)))
    }
}

impl Round<'_> {
    /// Gives `inputs` the state at `until`, with what binds the plant today.
    pub(super) fn find_state(
        &mut self,
        inputs: &mut Inputs,
        until: Timestamp,
        seconds: f64,
    ) -> Result<()> {
        let (site, loaded, options) =
            (self.site, self.history(inputs)?, &inputs.choices.request().options);
        let (plant, (history, forecasters)) = (site.plant(), &*loaded);
        let information =
            InformationSet { plant, history, forecasters, options, end: Timestamp::MAX };
        let stop = Stop::new(self.monitor, Some(seconds));
        let state =
            site.state_at(&information, site.step_of(until), &mut inputs.warnings, &stop)?;
        if state.is_some() {
            inputs.running = site.sold(site.day(0), &mut inputs.warnings)?;
        }
        inputs.state = state.map(|state| state.to_toml(plant));
        inputs.warnings.extend(self.down.iter().cloned());
        Ok(())
    }

    pub(super) fn order(&mut self, kind: Kind) -> Result<()> {
        let (site, day) = (self.site, self.site.day(1));
        let seconds_left = || site.closure(kind, day).duration_since(site.clock()).as_secs_f64();
        if site.now < site.opening(kind, day) || seconds_left() <= 0.0 {
            return Ok(());
        }
        let mut inputs = site.inputs(kind, day)?;
        if kind == Kind::Bid {
            inputs.sold = site.awarded(day, &mut inputs.warnings)?;
        }
        // What an award is paid changes no bid.
        let held: Vec<f64> = inputs.sold.awards.values().flatten().map(|own| own.0).collect();
        let basis = fingerprint(&(site.circumstances()?, held));
        if let Some(last) = site.latest(kind, day)? {
            let has_newer_data =
                last.on_old_data && self.down.is_empty() && last.approved_by.is_none();
            if last.basis == basis && !has_newer_data {
                return Ok(());
            }
        }
        let limit = inputs.choices.time_limit_s;
        let until = site.read_until(kind, day).min(site.now);
        self.find_state(&mut inputs, until, limit.min(TIME_SHARES.0 * seconds_left()))?;
        inputs.choices.time_limit_s = limit.min(TIME_SHARES.1 * seconds_left().max(0.0));
        self.make(&inputs, basis, |results| Ok((Value::Null, describe(results, day))))?;
        self.release()
    }

    /// A gate from before the site's first run was not its to keep, unless it is tomorrow's.
    pub(super) fn report_missed_gates(&mut self) -> Result<()> {
        let site = self.site;
        let first_run = site.store.runs()?.map_or(site.now, |(first, _)| first);
        for day in (-CATCH_UP_DAYS..=1).map(|days| site.day(days)) {
            for kind in site.order_kinds() {
                let (closure, key) =
                    (site.closure(kind, day), format!("missed {} {day}", kind.name()));
                let is_own = closure > first_run || day == site.day(1);
                if !is_own
                    || closure > site.clock()
                    || site.released(kind, day)?.is_some()
                    || site.store.is_logged(&key)?
                {
                    continue;
                }
                let (what, gate) = (orders_name(kind), site.plant().clock(closure));
                let text = format!("The gate for {day} closed at {gate}, and no {what} went out");
                let entry = Entry::new(site.now, self.who(), "missed", text).on(day).alerting();
                site.store.log(&entry, Some(&key))?;
                self.report.in_doubt = true;
                self.report.warnings.push(entry.text.clone());
                self.report.missed.push(entry);
            }
        }
        Ok(())
    }
}

fn describe(results: &Results, day: Date) -> String {
    match (results.saved_plan(), results.saved_offer()) {
        (Ok(plan), _) => {
            let (cost, currency) =
                (number(plan.summary.delivery_day_cost, 0), plan.summary.subject.currency);
            format!("Made the bids for {day}, which is expected to cost {cost} {currency}")
        }
        (_, Ok(offer)) => {
            let (income, currency) =
                (number(offer.summary.expected_income, 0), offer.summary.subject.currency);
            format!(
                "Made the reserve offers for {day}, which are expected to earn {income} {currency}"
            )
        }
        _ => format!("Made the orders for {day}"),
    }
}
