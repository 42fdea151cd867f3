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
    store::{Decision, Entry, Kind, Stage},
};
use jiff::{Timestamp, civil::Date};
use serde::Serialize;
use serde_json::Value;

use super::{CATCH_UP_DAYS, Site, inputs::Inputs};
use crate::{
    Error, Monitor, Result, Results, engine::information::Forecasters, results::sha256,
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

/// What a task leaves behind.
pub(super) struct Made {
    pub figures: Value,
    pub files: Vec<(String, String)>,
    pub text: String,
    pub doubts: Vec<String>,
}

pub(super) struct Round<'a> {
    pub site: &'a Site,
    /// The operator who asked for a replan, if the timer did not.
    pub operator: Option<&'a str>,
    pub monitor: &'a Monitor,
    pub report: Report,
    /// A warning for each source that is down.
    pub down: Vec<Warning>,
    history: Option<Rc<(History, Forecasters)>>,
}

pub(super) fn fingerprint(basis: &impl Serialize) -> String {
    sha256(&serde_json::to_vec(basis).unwrap_or_default())[..16].to_owned()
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
        for kind in self.order_kinds() {
            round.attempt(&kind.name(), self.day(1), |round| round.order(kind))?;
        }
        round.report_missed_gates()?;
        // These are told before the slower work.
        alert::send(&self.settings, &self.store)?;
        round.attempt("settle", self.day(-1), Round::settle)?;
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
        // Its message may name the time, and so differ from run to run.
        let cause: String = error.to_string().chars().filter(|c| c.is_alphabetic()).collect();
        self.site.store.log(&entry, Some(&fingerprint(&(task, day, cause))))?;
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

    /// The history that is known in this round, with forecasters that remember their fits to it.
    pub fn history(&mut self, inputs: &Inputs) -> Result<Rc<(History, Forecasters)>> {
        let loaded = match self.history.take() {
            Some(loaded) => loaded,
            None => {
                let forecasters =
                    Forecasters::new(self.site.plant(), &inputs.choices.request().options);
                (self.site.history_for(inputs)?, forecasters).into()
            }
        };
        Ok(self.history.insert(loaded).clone())
    }

    /// Makes a decision and records it. `describe` gives its figures, and its line in the log.
    pub fn make(
        &mut self,
        inputs: &Inputs,
        basis: String,
        describe: impl FnOnce(&Results) -> Result<(Value, String)>,
    ) -> Result<()> {
        let results = self.site.decide(inputs, &self.history(inputs)?.0, self.monitor)?;
        let warnings =
            results.header().ok().and_then(|own| own.warning_details).unwrap_or_default();
        let at_least = |severity| warnings.iter().filter(move |own| own.severity >= severity);
        self.report.warnings.extend(at_least(Severity::Warning).map(Warning::to_string));
        let doubts = at_least(Severity::Doubt).map(Warning::to_string).collect();
        let (figures, text) = describe(&results)?;
        self.record(inputs, basis, Made { figures, files: results.saved_texts(), text, doubts })
    }

    pub fn record(&mut self, inputs: &Inputs, basis: String, made: Made) -> Result<()> {
        let (store, at, kind, day) = (&self.site.store, self.site.now, inputs.kind, inputs.day);
        let is_orders = matches!(kind, Kind::Offer | Kind::Bid);
        let mut decision = Decision {
            id: 0,
            kind,
            day,
            version: 0,
            at,
            who: self.who().to_owned(),
            basis,
            on_old_data: !self.down.is_empty(),
            stage: if is_orders { Stage::Waiting } else { Stage::Kept },
            approved_by: None,
            figures: made.figures,
        };
        let mut entry = Entry::new(at, self.who(), &kind.name(), "").on(day);
        store.atomically(|| {
            store.add_decision(&mut decision, &serde_json::json!(inputs), &made.files)?;
            entry.text = format!("{} ({})", made.text, decision.name());
            store.log(&entry, None)?;
            let alert = |task, text| Entry::new(at, self.who(), task, text).on(day).alerting();
            if !made.doubts.is_empty() {
                let text = format!("{} is in doubt: {}", decision.name(), made.doubts.join(". "));
                // Replans come often, and the same doubts wake nobody twice in a day.
                let words: String =
                    made.doubts.concat().chars().filter(|c| c.is_alphabetic()).collect();
                store.log(
                    &alert("doubt", text),
                    (!is_orders).then(|| fingerprint(&(day, words))).as_deref(),
                )?;
            }
            if is_orders && self.site.settings.wait_for_approval {
                let gate = self.site.plant().clock(self.site.closure(kind, day));
                store.log(
                    &alert(
                        "approval",
                        format!("{} must be approved before {gate}", decision.name()),
                    ),
                    None,
                )?;
            }
            Ok(())
        })?;
        self.report.in_doubt |= !made.doubts.is_empty();
        self.report.done.push(entry);
        Ok(())
    }
}
