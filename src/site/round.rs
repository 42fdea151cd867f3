//! One round of all that is due. Each task is recorded whole or not at all, and is due for as long as
//! no record has its present basis, so a round may be repeated or killed at any point.

use std::{
    collections::BTreeSet,
    fs::TryLockError,
    rc::Rc,
    time::{Duration, Instant},
};

use heatplan_series::{History, Severity, Warning, WarningCode};
use heatplan_site::{
    alert,
    sources::{self, Intake},
    store::{Entry, Kind},
};
use jiff::{Timestamp, civil::Date};
use serde::Serialize;

use super::{
    CATCH_UP_DAYS, Site,
    recording::{fingerprint, gist},
};
use crate::{
    Error, Monitor, Result, engine::information::Forecasters,
    studies::plan::awards_file::read_awards,
};

const LOCK: &str = ".run.lock";
/// All services together get no longer than this, and a quarter of the time to the next gate.
const FETCHING: Duration = Duration::from_secs(180);

/// What `run` prints.
#[derive(Debug, Default, Serialize)]
pub struct Report {
    pub now: Timestamp,
    /// Whether another run was at work, so that this one did nothing.
    pub busy: bool,
    pub done: Vec<Entry>,
    /// Gates that closed without orders.
    pub missed: Vec<Entry>,
    /// Tasks that the next run tries again.
    pub failed: Vec<Entry>,
    pub next_gate: Option<Timestamp>,
    /// Whether someone should look at what was done, or missed.
    pub in_doubt: bool,
    pub warnings: Vec<String>,
}

pub(super) struct Round<'a> {
    pub site: &'a Site,
    /// The operator who asked for a replan, if the timer did not.
    pub operator: Option<&'a str>,
    pub monitor: &'a Monitor,
    pub report: Report,
    /// A warning for each source that is down.
    pub down: Vec<Warning>,
    pub history: Option<Rc<(History, Forecasters)>>,
}

impl Site {
    /// Does what is due at `now`, or at present, unless another run is at work.
    pub fn run(&mut self, now: Option<Timestamp>, monitor: &Monitor) -> Result<Report> {
        let lock = self.lock_file(LOCK)?;
        let held = lock.try_lock();
        self.set_clock(now)?;
        match held {
            Ok(()) => self.store.set_run(self.now).and_then(|()| self.round(None, monitor)),
            Err(TryLockError::WouldBlock) => {
                Ok(Report { now: self.now, busy: true, ..Report::default() })
            }
            Err(TryLockError::Error(source)) => Err(Error::writing(LOCK)(source)),
        }
    }

    /// The same for an `operator`, who waits for any other run, fetches nothing and always gets a replan.
    pub(super) fn replan_for(&mut self, operator: &str, monitor: &Monitor) -> Result<Report> {
        let lock = self.lock_file(LOCK)?;
        lock.lock().map_err(Error::writing(LOCK))?;
        self.set_clock(None)?;
        self.round(Some(operator), monitor)
    }

    fn round(&self, operator: Option<&str>, monitor: &Monitor) -> Result<Report> {
        let (kind, day) = self.next_gate();
        let next_gate = self.closure(kind, day);
        let report = Report { now: self.now, next_gate: Some(next_gate), ..Report::default() };
        let mut round =
            Round { site: self, operator, monitor, report, down: Vec::new(), history: None };
        // What a killed run left undelivered does not wait for the sources.
        round.attempt("release", self.day(1), Round::release)?;
        round.attempt("fetch", self.day(0), |round| round.fetch(next_gate))?;
        for day in (-CATCH_UP_DAYS..=1).map(|days| self.day(days)) {
            if !self.plant().reserves().is_empty() && self.now >= self.closure(Kind::Offer, day) {
                round.attempt("awards", day, |round| round.take_awards(day))?;
            }
            if self.now >= self.closure(Kind::Bid, day) {
                round.attempt("clearing", day, |round| round.take_clearing(day))?;
            }
        }
        // Before the orders, which start from its end, and yesterday may have been corrected.
        round.attempt("settle", self.day(-1), Round::settle)?;
        for kind in self.order_kinds() {
            round.attempt(&kind.name(), self.day(1), |round| round.order(kind))?;
        }
        round.report_missed_gates()?;
        // These are told before the slower work.
        alert::send(&self.settings, &self.store)?;
        round.attempt("replan", self.day(0), Round::replan)?;
        round.attempt("schedule", self.day(1), Round::schedule)?;
        round.report.warnings.extend(alert::send(&self.settings, &self.store)?);
        let mut seen = BTreeSet::new();
        round.report.warnings.retain(|text| seen.insert(text.clone()));
        Ok(round.report)
    }
}

impl Round<'_> {
    pub fn who(&self) -> &str {
        self.operator.unwrap_or("run")
    }

    /// One task's failure stops no other, and is an alert once.
    fn attempt(
        &mut self,
        task: &str,
        day: Date,
        work: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let Err(error) = work(self) else { return Ok(()) };
        self.monitor.check()?;
        let text = format!("The task `{task}` for {day} failed: {error}");
        let entry = Entry::new(self.site.now, self.who(), "failed", text).on(day).alerting();
        self.site.store.log(&entry, Some(&fingerprint(&(task, day, gist(&error.to_string())))))?;
        self.report.failed.push(Entry { task: task.to_owned(), ..entry });
        Ok(())
    }

    fn fetch(&mut self, next_gate: Timestamp) -> Result<()> {
        let Site { settings, store, now, .. } = self.site;
        if self.operator.is_none() {
            let deadline =
                Instant::now() + FETCHING.min(next_gate.duration_since(*now).unsigned_abs() / 4);
            let intake =
                Intake { settings, store, now: *now, deadline, monitor: self.monitor, read_awards };
            self.report.done.extend(intake.run()?);
        }
        for (name, status) in sources::statuses(settings, store)? {
            let Some((since, fault)) = status.down else { continue };
            let message =
                format!("{name} has been down since {} ({fault})", settings.plant.clock(since));
            let warning = Warning::new(
                WarningCode::SourceDown,
                Severity::Warning,
                message,
                "older data are used",
            );
            self.down.push(warning.about(name).during(since..*now));
        }
        self.report.warnings.extend(self.down.iter().map(Warning::to_string));
        self.report.warnings.extend(sources::refused_files(settings, store)?);
        Ok(())
    }
}
