//! Makes a decision, and stores it with its line in the log and its alerts.

use std::rc::Rc;

use heatplan_series::{History, Severity, Warning};
use heatplan_site::store::{Decision, Entry, Kind, Stage};
use serde::Serialize;
use serde_json::Value;

use super::{inputs::Inputs, round::Round};
use crate::{Result, Results, engine::information::Forecasters, results::sha256};

/// What a task leaves behind.
pub(super) struct Made {
    pub figures: Value,
    pub files: Vec<(String, String)>,
    pub text: String,
    pub doubts: Vec<String>,
}

pub(super) fn fingerprint(basis: &impl Serialize) -> String {
    sha256(&serde_json::to_vec(basis).unwrap_or_default())[..16].to_owned()
}

/// A message without its times and amounts, which differ from run to run.
pub fn gist(message: &str) -> String {
    message.chars().filter(|c| c.is_alphabetic()).collect()
}

impl Round<'_> {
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
                let words = gist(&made.doubts.concat());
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
