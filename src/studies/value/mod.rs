//! What a change to the plant is worth.

mod appraisal;
mod case;
mod edit;
mod finance;
mod job;
mod study;
mod summary;

use std::collections::{BTreeMap, BTreeSet};

use heatplan_series::{History, InputError, Problem};

pub use study::ValueStudy;

use crate::{
    Monitor, Result,
    jobs::{Division, Ended, Jobs},
    results::{OutputFolder, Provenance, Results, ValueSummary},
};
use appraisal::Run;
use job::{Job, Operated};

/// A finished value study.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Valuation {
    /// Its figures.
    pub summary: ValueSummary,
    /// The same with its tables, in the form that is saved.
    pub results: Results,
}

/// Runs every case under every policy, side by side. With a `folder`, finished work is saved
/// there, and a later call goes on from it.
pub fn value(
    study: &ValueStudy,
    history: &History,
    monitor: &Monitor,
    folder: Option<&OutputFolder>,
) -> Result<Valuation> {
    value_divided(study, history, monitor, folder, &Division::Whole)?.whole()
}

/// [`value`], as far as `division` lets it go.
pub fn value_divided(
    study: &ValueStudy,
    history: &History,
    monitor: &Monitor,
    folder: Option<&OutputFolder>,
    division: &Division,
) -> Result<Ended<Valuation>> {
    check(study)?;
    let history_hash = Provenance::new(&()).with_history(history).fingerprint();
    let jobs_of = |case, policy| -> Vec<Job<'_>> {
        let job = |period: &_| Job::new(case, policy, *period, &study.backtest, &history_hash);
        study.backtest.periods.iter().map(job).collect()
    };
    // By case, policy and period.
    let jobs: Vec<Vec<Vec<Job<'_>>>> = (study.cases.iter())
        .map(|case| study.policies.iter().map(|policy| jobs_of(case, *policy)).collect())
        .collect();
    let mut provenance = Provenance::new(&study.backtest)
        .with_input("study", study.toml.as_bytes())
        .with_input("plant", study.plant.to_toml().as_bytes())
        .with_history(history);
    provenance.options["policies"] = study.policies.iter().map(|policy| policy.name()).collect();
    let all = jobs.iter().flatten().flatten();
    let done = match run_all(all, &provenance, history, monitor, folder, division)? {
        Ended::Whole(done) => done,
        Ended::Part(part) => return Ok(Ended::Part(part)),
    };
    let periods = |jobs: &[Job<'_>]| jobs.iter().filter_map(|j| done.get(&j.fingerprint)).collect();
    let runs: Vec<Vec<Run<'_>>> = (study.cases.iter().zip(&jobs))
        .map(|(case, jobs)| {
            let run = |(&policy, jobs): (&_, &Vec<_>)| Run { case, policy, periods: periods(jobs) };
            study.policies.iter().zip(jobs).map(run).collect()
        })
        .collect();

    let summary = ValueSummary::new(study, &runs);
    let mut results = Results::new("value", &summary, &provenance);
    summary.add_tables(&mut results, &runs);
    Ok(Ended::Whole(Valuation { summary, results }))
}

/// Each job's result by its fingerprint. Cases that differ only in money are run once.
fn run_all<'a>(
    jobs: impl Iterator<Item = &'a Job<'a>>,
    provenance: &Provenance,
    history: &History,
    monitor: &Monitor,
    folder: Option<&OutputFolder>,
    division: &Division,
) -> Result<Ended<BTreeMap<String, Operated>>> {
    let mut seen = BTreeSet::new();
    let jobs: Vec<&Job<'_>> = jobs.filter(|job| seen.insert(&job.fingerprint)).collect();
    // Refuses now what would otherwise fail after hours of solving.
    let mut own = jobs.iter().enumerate().filter(|(index, _)| !division.skips(*index));
    own.try_for_each(|(_, job)| job.check(history))?;
    let names: Vec<String> = jobs.iter().map(|job| job.fingerprint.clone()).collect();
    let fingerprint = &Provenance::new(&(provenance, &names)).fingerprint();
    let sizes = jobs.iter().map(|job| job.days()).collect();
    let all = Jobs { fingerprint, sizes, side_by_side: true, monitor };
    let ended = all.run(division, |index| jobs[index].run(history, monitor, folder))?;
    Ok(ended.map(|operated| names.into_iter().zip(operated).collect()))
}

fn check(study: &ValueStudy) -> Result<()> {
    let ValueStudy { backtest, policies, .. } = study;
    let mut problems = backtest.options.check().err().map_or(Vec::new(), |error| error.problems);
    if backtest.periods.is_empty() || policies.is_empty() {
        problems.push(Problem::new("there is nothing to run", "give a period and a policy"));
    }
    if backtest.state.is_some() {
        problems.push(Problem::new("cases cannot share a measured state", "use warm-up days"));
    }
    for (index, policy) in policies.iter().enumerate() {
        if policies[..index].contains(policy) {
            let cause = format!("the policy {} is named twice", policy.name());
            problems.push(Problem::new(cause, "name it once"));
        }
    }
    Ok(InputError::unless_empty(problems)?)
}
