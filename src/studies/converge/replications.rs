//! The solves of a convergence study: a bound for each batch, and repeated plans for each size.

use std::time::Instant;

use heatplan_common::Stop;
use heatplan_scenarios::Sampling;
use serde::{Deserialize, Serialize};

use super::options::{BATCHES, ConvergeOptions};
use crate::{
    Error, Monitor, Result, RunOptions,
    engine::{
        decide::{decide, open_orders},
        information::InformationSet,
        solve::day,
    },
    jobs::{Division, Ended, Jobs},
    market::Gate,
    model::DayProblem,
    results::OutputFolder,
};

/// One plan, priced on each batch.
#[derive(Serialize, Deserialize)]
pub struct Trial {
    pub in_sample: f64,
    pub by_batch: Vec<f64>,
    pub seconds: f64,
}

/// What a job hands back.
#[derive(Serialize, Deserialize)]
enum FinishedJob {
    Bound((f64, f64)),
    Trial(Trial),
}

/// What all the jobs found.
pub struct BoundsAndTrials {
    /// Each batch's bound and turnover.
    pub bounds: Vec<(f64, f64)>,
    /// By count, then repeat.
    pub trials: Vec<Vec<Trial>>,
}

/// Draws the study's fans, and solves on them.
pub struct Replications<'a> {
    pub information: InformationSet<'a>,
    pub request: &'a ConvergeOptions,
    pub monitor: &'a Monitor,
}

impl<'a> Replications<'a> {
    pub fn run(
        &self,
        counts: &[usize],
        fingerprint: &str,
        folder: Option<&OutputFolder>,
        division: &Division,
    ) -> Result<Ended<BoundsAndTrials>> {
        let (repeats, monitor) = (self.request.repeats, self.monitor);
        let batches = (0..BATCHES).map(|batch| self.batch(batch)).collect::<Result<Vec<_>>>()?;
        let work = |job: usize| {
            let plan = job.checked_sub(BATCHES).map(|k| (counts[k / repeats], k % repeats));
            let finished = OutputFolder::resume_or(
                folder,
                fingerprint,
                &format!("job-{job}"),
                || match plan {
                    Some((count, repeat)) => {
                        self.trial(count, repeat, &batches).map(FinishedJob::Trial)
                    }
                    None => self.bound(&batches[job]).map(FinishedJob::Bound),
                },
            )?;
            monitor.advance(1, &plan.map_or("bounds".into(), |(n, _)| format!("{n} scenarios")));
            Ok(finished)
        };
        let sizes = vec![1; BATCHES + counts.len() * repeats];
        let ended =
            Jobs { fingerprint, sizes, side_by_side: false, monitor }.run(division, work)?;
        Ok(ended.map(|all| {
            let (mut bounds, mut trials) = (Vec::new(), Vec::new());
            for finished in all {
                match finished {
                    FinishedJob::Bound(bound) => bounds.push(bound),
                    FinishedJob::Trial(trial) => trials.push(trial),
                }
            }
            let mut trials = trials.into_iter();
            let trials = counts.iter().map(|_| trials.by_ref().take(repeats).collect()).collect();
            BoundsAndTrials { bounds, trials }
        }))
    }

    /// Every fan of the study has a `stream` of its own.
    pub fn sampling(&self, count: usize, stream: usize) -> Sampling {
        let mut sampling = self.information.sampling();
        sampling.count = count;
        sampling.seed = sampling.seed.wrapping_add((stream as u64 + 1) << 32);
        sampling
    }

    fn problem(&self, options: &RunOptions, sampling: Sampling) -> Result<DayProblem<'a>> {
        let (plant, information) =
            (self.information.plant, InformationSet { options, ..self.information });
        let mut forecast = information.at_gate(Gate::DayAhead, self.request.day, sampling)?;
        Ok(forecast.problem(plant, plant.initial(), options))
    }

    fn batch(&self, batch: usize) -> Result<DayProblem<'a>> {
        let unreduced = RunOptions { reduce_from: None, ..self.request.options.clone() };
        let mut sampling = self.sampling(self.request.test_scenarios.div_ceil(BATCHES), batch);
        // The bound is valid only on draws that nobody chose.
        sampling.balanced = false;
        self.problem(&unreduced, sampling)
    }

    /// A batch's proven bound, and its turnover.
    fn bound(&self, batch: &DayProblem<'_>) -> Result<(f64, f64)> {
        let options = &self.request.options.solve;
        let stop = Stop::new(self.monitor, options.time_limit);
        let orders = open_orders(batch, self.request.policy, options.gap, &stop)?;
        let (solved, _) = day::solve(batch, &orders, options, &stop)?;
        Ok((solved.reported_bound(batch), solved.best.turnover))
    }

    fn trial(&self, count: usize, repeat: usize, batches: &[DayProblem<'_>]) -> Result<Trial> {
        let (request, started) = (self.request, Instant::now());
        let mut sampling = self.sampling(count, BATCHES + repeat);
        sampling.antithetic = !request.plain_sampling;
        let mut problem = self.problem(&request.options, sampling)?;
        let point = problem.mean_steps();
        let stop = Stop::new(self.monitor, request.options.solve.time_limit);
        let best =
            decide(&mut problem, &point, request.policy, &request.options, &stop)?.solved.best;
        let seconds = started.elapsed().as_secs_f64();
        let price = |batch: &DayProblem<'_>| {
            let priced = day::evaluate_plan(
                batch,
                &best.plan,
                Vec::new(),
                request.options.solve.gap,
                &Stop::new(self.monitor, None),
            )?;
            priced
                .map(|priced| priced.reported_objective(batch))
                .ok_or_else(|| Error::Solver("a plan is infeasible out of sample".into()))
        };
        Ok(Trial {
            in_sample: best.reported_objective(&problem),
            by_batch: batches.iter().map(price).collect::<Result<_>>()?,
            seconds,
        })
    }
}
