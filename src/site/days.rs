//! The tasks that have no gate: settling past days, replanning today, and scheduling tomorrow.

use heatplan_series::{HEAT_DEMAND, price_column};
use heatplan_site::{
    later,
    store::{Decision, FILE, Kind},
};
use jiff::civil::Date;
use serde_json::Value;

use super::{Site, recording::fingerprint, round::Round, settlement::SettledDay};
use crate::{Result, report::text::number, results::dispatch::imbalance_column};

/// A day is settled once its heat readings are in, or else this long after its end.
const SETTLE_AFTER_MINUTES: i64 = 6 * 60;
/// The most of the time to the next gate that settling one day may take.
const SETTLE_SHARE: f64 = 0.05;
/// The share of a task's time limit for finding the state.
const STATE_SHARE: f64 = 0.5;

impl Site {
    /// Whether something has been entered or edited since this replan was made.
    pub(super) fn is_overtaken(&self, replan: Option<&Decision>) -> Result<bool> {
        let now = self.circumstances()?;
        Ok(replan.is_some_and(|own| own.kind == Kind::Replan && !own.basis.starts_with(&now)))
    }
}

impl Round<'_> {
    /// Settles each day that has not been, and yesterday again if its data were revised.
    pub(super) fn settle(&mut self) -> Result<()> {
        let (site, yesterday) = (self.site, self.site.day(-1));
        let Some(start) = site.origin(site.day(0))?.and_then(|state| state.time) else {
            return Ok(());
        };
        let days = site.day_of(start).min(yesterday).series(jiff::Span::new().days(1));
        for day in days.take_while(|day| *day <= yesterday) {
            let is_metered = self.column(HEAT_DEMAND, day)?.iter().all(|mw| mw.is_finite());
            if !is_metered && site.now < later(site.midnight(day, 1), SETTLE_AFTER_MINUTES) {
                break;
            }
            self.settle_day(day)?;
        }
        Ok(())
    }

    fn settle_day(&mut self, day: Date) -> Result<()> {
        let (site, currency) = (self.site, self.site.plant().currency());
        let origin = site
            .origin(day)?
            .filter(|state| state.time.is_some_and(|time| site.day_of(time) == day));
        let Some(state) = origin else { return Ok(()) };
        let mut inputs = site.inputs(Kind::Settle, day)?;
        inputs.state = Some(state.to_toml(site.plant()));
        (inputs.running, inputs.events) =
            (site.sold(day, &mut inputs.warnings)?, site.events_on(day)?);
        inputs.earlier = inputs.running.bid;
        let names = [HEAT_DEMAND.to_owned(), price_column(currency), imbalance_column(currency)];
        let outturn =
            names.iter().map(|name| self.column(name, day)).collect::<Result<Vec<_>>>()?;
        let basis = fingerprint(&(&inputs.running, &inputs.events, outturn));
        if site.latest(Kind::Settle, day)?.is_some_and(|last| last.basis == basis) {
            return Ok(());
        }
        let (kind, next) = site.next_gate();
        let left = site.closure(kind, next).duration_since(site.clock()).as_secs_f64().max(0.0);
        inputs.choices.time_limit_s = inputs.choices.time_limit_s.min(SETTLE_SHARE * left);
        self.make(&inputs, basis, |results| {
            let settled: SettledDay = results.read(&[]).map_err(|own| own.in_folder(FILE))?;
            let text = format!(
                "Settled {day} at a cost of {} {currency}",
                number(settled.realised_cost, 0)
            );
            Ok((serde_json::json!(settled), text))
        })
    }

    /// Due at fixed times of the day, after anything that an operator enters, and on a measured
    /// state, but for those once in a step.
    pub(super) fn replan(&mut self) -> Result<()> {
        let (site, day) = (self.site, self.site.day(0));
        if site.origin(day)?.is_none() {
            return Ok(());
        }
        let period = site.now.duration_since(site.midnight(day, 0)).as_mins()
            / site.settings.replan_every_minutes;
        let measured = site.store.last_measured(site.now)?.map(|event| site.step_of(event.time));
        let (sold, prices) = (
            site.sold(day, &mut Vec::new())?,
            self.column(&price_column(site.plant().currency()), day)?,
        );
        let basis = format!(
            "{} {}",
            site.circumstances()?,
            fingerprint(&(period, measured, &sold, prices))
        );
        let last = site.latest(Kind::Replan, day)?;
        if self.operator.is_none() && last.as_ref().is_some_and(|last| last.basis == basis) {
            return Ok(());
        }
        let mut inputs = site.inputs(Kind::Replan, day)?;
        self.find_state(&mut inputs, site.now, STATE_SHARE * site.choices.time_limit_s)?;
        inputs.earlier = last.or(site.latest(Kind::Schedule, day)?).map(|own| own.id).or(sold.bid);
        self.make(&inputs, basis, |results| {
            let summary = results.saved_replan().map_err(|own| own.in_folder(FILE))?.summary;
            let (from, mwh) = (site.plant().clock(summary.from), number(summary.imbalance_mwh, 1));
            Ok((Value::Null, format!("Replanned from {from}, with {mwh} MWh of imbalance")))
        })
    }

    /// Tomorrow's schedule under the volumes and prices that cleared.
    pub(super) fn schedule(&mut self) -> Result<()> {
        let (site, day) = (self.site, self.site.day(1));
        if site.latest(Kind::Clearing, day)?.is_none() {
            return Ok(());
        }
        let mut inputs = site.inputs(Kind::Schedule, day)?;
        inputs.sold = site.sold(day, &mut inputs.warnings)?;
        let basis = fingerprint(&(site.circumstances()?, &inputs.sold));
        if inputs.sold.prices.is_none()
            || site.latest(Kind::Schedule, day)?.is_some_and(|last| last.basis == basis)
        {
            return Ok(());
        }
        self.find_state(&mut inputs, site.now, STATE_SHARE * site.choices.time_limit_s)?;
        self.make(&inputs, basis, |_| {
            Ok((Value::Null, format!("Scheduled {day} at the prices that cleared")))
        })
    }
}
