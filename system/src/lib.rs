//! Whole-system studies: the dispatch or expansion of a region's power and heat, with prices as
//! results. After Herger et al. (2023) and Holmér and Ullmark (2018).
//!
//! This crate is an inner part of heatplan, and is public only as far as that re-exports it.
#![warn(missing_docs)]

mod accounts;
mod burning;
mod data;
mod diagnose;
mod model;
mod optimum;
mod read;
mod screening;
mod solve;
mod summary;
mod tables;

use std::path::Path;

use heatplan_common::{Error, Monitor, Result, Table, text::number};
use heatplan_series::toml_file::Document;
use serde::{Deserialize, Serialize};

pub use summary::{
    ByKind, CarrierAccount, Earnings, FuelAccount, StoreAccount, SystemAccounts, SystemRun,
    SystemSummary, TechnologyAccount,
};

use optimum::Optimum;
use read::{Files, Job};

/// What a study was read from, by role, for a hash.
pub type InputContents = [(&'static str, Vec<u8>); 2];

/// A study as it was read: a list of runs, none of which needs another.
pub struct Study {
    /// What messages call its file.
    file: String,
    currency: String,
    jobs: Vec<Job>,
    /// On how its histories were read.
    notes: Vec<String>,
}

/// One run's optimum, as it is kept for resuming.
#[derive(Serialize, Deserialize)]
pub struct SolvedRun {
    accounts: SystemAccounts,
    dispatch: Table,
    #[serde(default)]
    warnings: Vec<String>,
}

impl Study {
    /// Reads the runs of `cases`, or of all cases if it is empty. Each of `changes` is written as
    /// `fuel.biomass.price=40`.
    pub fn read(
        path: &Path,
        changes: &[String],
        cases: &[String],
    ) -> Result<(Self, InputContents)> {
        let (mut document, mut files) = (Document::read(path)?, Files::beside(path));
        let jobs = read::jobs(&mut document, changes, cases, &mut files)?;
        let table = document.table();
        let currency = table.get("currency").and_then(toml::Value::as_str).unwrap_or("EUR");
        let inputs = [("study", table.to_string().into_bytes()), ("tables", files.content())];
        let (file, currency) = (document.name().into(), currency.into());
        Ok((Self { file, currency, jobs, notes: files.notes }, inputs))
    }

    /// How many runs there are. The other methods count them from 0.
    pub fn run_count(&self) -> usize {
        self.jobs.len()
    }

    /// A run's case and swept values, in words.
    pub fn label(&self, run: usize) -> String {
        self.jobs[run].label.to_string()
    }

    /// Solves one run. If it has no optimum, an input error says why.
    pub fn solve(&self, run: usize, monitor: &Monitor) -> Result<SolvedRun> {
        monitor.check()?;
        let (system, label) = (&self.jobs[run].system, self.label(run));
        let (model, solution) = solve::solve(system, label.clone(), monitor)
            .map_err(|error| self.placed(error, &label))?;
        let optimum = Optimum { system, model: &model, solution: &solution };
        let warnings =
            optimum.burning_stores().iter().map(|warning| format!("{label}: {warning}")).collect();
        Ok(SolvedRun { accounts: optimum.accounts(), dispatch: optimum.dispatch(), warnings })
    }

    /// Names the file and, among several, the run.
    fn placed(&self, mut error: Error, label: &str) -> Error {
        let file = &self.file;
        let place = if self.jobs.len() > 1 { format!("{file}, {label}") } else { file.clone() };
        if let Error::Input(input) = &mut error {
            input.problems.iter_mut().for_each(|problem| problem.file = Some(place.clone()));
        }
        error
    }

    /// The summary and the named tables, from every run in order.
    pub fn assemble(&self, done: Vec<SolvedRun>) -> (SystemSummary, Vec<(String, Table)>) {
        let Self { jobs, currency, notes, .. } = self;
        let cost = |index: usize| done[index].accounts.total_cost + done[index].accounts.shed_cost;
        let run = |(index, job): (usize, &Job)| {
            let baseline = jobs.iter().position(|other| other.label.case == job.label.baseline);
            SystemRun {
                run: index + 1,
                label: job.label.to_string(),
                case: job.label.case.clone(),
                swept: job.label.swept.clone(),
                baseline_run: baseline.map(|baseline| baseline + 1),
                saving: baseline.map(|baseline| cost(baseline) - cost(index)),
                accounts: done[index].accounts.clone(),
            }
        };
        let runs: Vec<SystemRun> = jobs.iter().enumerate().map(run).collect();
        let shed = runs.iter().flat_map(shedding);
        let burning = done.iter().flat_map(|finished| finished.warnings.iter().cloned());
        let summary = SystemSummary {
            currency: currency.clone(),
            warnings: notes.iter().cloned().chain(shed).chain(burning).collect(),
            runs,
        };
        let tables = tables::all(&summary.runs, jobs, done);
        (summary, tables)
    }
}

fn shedding(run: &SystemRun) -> impl Iterator<Item = String> {
    run.accounts.carriers.iter().filter(|carrier| carrier.shed_mwh >= 0.05).map(|carrier| {
        let (label, mwh, name) = (&run.label, number(carrier.shed_mwh, 1), &carrier.name);
        format!("{label}: {mwh} MWh of {name} is shed, so the willingness to pay sets some prices")
    })
}
