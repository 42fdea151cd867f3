//! Whole-system studies: the dispatch or expansion of a region's power and heat, with prices as
//! results. After Herger et al. (2023) and Holmér and Ullmark (2018).

mod accounts;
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

use heatplan_series::{InputError, toml_file::Document};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

pub use summary::{
    ByKind, CarrierAccount, Earnings, FuelAccount, StoreAccount, SystemAccounts, SystemRun,
    SystemSummary, TechnologyAccount,
};

use crate::{
    Error, Monitor, Result,
    report::{OutputFolder, Provenance, Results, Table, text::number},
};
use optimum::Optimum;
use read::{Files, Job};

/// Which runs of a study to solve, and with which changes.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct SystemOptions {
    /// The cases to solve; all, if empty.
    pub cases: Vec<String>,
    /// Changes to the study file, each written as `fuel.biomass.price=40`.
    pub set: Vec<String>,
}

/// A finished study.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SystemStudy {
    /// What each run found.
    pub summary: SystemSummary,
    /// The same with its tables, ready to be saved.
    pub results: Results,
}

/// What a job hands back, and what is kept of it for resuming.
#[derive(Serialize, Deserialize)]
struct Finished {
    accounts: SystemAccounts,
    dispatch: Table,
}

/// Solves every run of the study in the file `study`, side by side on rayon's threads.
/// With a `folder`, each run is saved as it ends, and is not solved again after an interruption.
pub fn system(
    study: &Path,
    options: &SystemOptions,
    folder: Option<&OutputFolder>,
    monitor: &Monitor,
) -> Result<SystemStudy> {
    let (mut document, mut files) = (Document::read(study)?, Files::beside(study));
    let jobs = read::jobs(&mut document, &options.set, &options.cases, &mut files)?;
    let provenance = Provenance::new(options)
        .with_input("study", document.table().to_string().as_bytes())
        .with_input("tables", &files.content());
    drop(files);
    let fingerprint = provenance.fingerprint();
    monitor.add_work(jobs.len());
    let finish = |(index, job): (usize, &Job)| {
        let name = format!("run-{}", index + 1);
        let finished = OutputFolder::resume_or(folder, &fingerprint, &name, || run(job, monitor));
        monitor.advance(1, &job.label.to_string());
        finished
    };
    let outcomes = jobs.par_iter().enumerate().with_max_len(1).map(finish).collect();
    let done = all_or_their_problems(outcomes, &jobs, document.name())?;
    let currency = document.table().get("currency").and_then(toml::Value::as_str).unwrap_or("EUR");
    Ok(assemble(&jobs, done, currency, &provenance))
}

fn run(job: &Job, monitor: &Monitor) -> Result<Finished> {
    monitor.check()?;
    let (model, solution) = solve::solve(&job.system, job.label.to_string(), monitor)?;
    let optimum = Optimum { system: &job.system, model: &model, solution: &solution };
    Ok(Finished { accounts: optimum.accounts(), dispatch: optimum.dispatch() })
}

/// Every run that has no optimum is reported, under its label.
fn all_or_their_problems(
    outcomes: Vec<Result<Finished>>,
    jobs: &[Job],
    file: &str,
) -> Result<Vec<Finished>> {
    let (mut done, mut problems) = (Vec::new(), Vec::new());
    for (outcome, job) in outcomes.into_iter().zip(jobs) {
        let place = if jobs.len() > 1 { format!("{file}, {}", job.label) } else { file.into() };
        match outcome {
            Ok(finished) => done.push(finished),
            Err(Error::Input(error)) => {
                problems.extend(error.problems.into_iter().map(|problem| problem.in_file(&place)));
            }
            Err(other) => return Err(other),
        }
    }
    InputError::unless_empty(problems)?;
    Ok(done)
}

fn assemble(
    jobs: &[Job],
    done: Vec<Finished>,
    currency: &str,
    provenance: &Provenance,
) -> SystemStudy {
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
    let summary = SystemSummary {
        currency: currency.into(),
        warnings: runs.iter().flat_map(shedding).collect(),
        runs,
    };
    let mut results = Results::new("system", &summary, provenance);
    tables::add_tables(&mut results, &summary.runs, jobs, done);
    SystemStudy { summary, results }
}

fn shedding(run: &SystemRun) -> impl Iterator<Item = String> {
    run.accounts.carriers.iter().filter(|carrier| carrier.shed_mwh >= 0.05).map(|carrier| {
        let (label, mwh, name) = (&run.label, number(carrier.shed_mwh, 1), &carrier.name);
        format!("{label}: {mwh} MWh of {name} is shed, so the willingness to pay sets some prices")
    })
}
