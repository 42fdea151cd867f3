//! One day's commitments, bids and schedule.

pub(crate) mod awards;
pub(crate) mod awards_file;
pub(super) mod cleared;
mod doubts;
pub(crate) mod earlier;
mod offer;
mod shown;
mod situation;
mod summary;
mod tables;
mod worth;

use std::{path::PathBuf, time::Instant};

use heatplan_common::Stop;
use heatplan_plant::{DispatchStep, Plant, State};
use heatplan_scenarios::Fan;
use heatplan_series::{History, Warning, WarningCode};
use jiff::civil::Date;
use serde::Serialize;

use crate::{
    BidSign, Monitor, Policy, Result, RunOptions,
    engine::{
        concessions::Concessions,
        decide::{self, Decision, decide, open_orders},
        redispatch::{close, validate},
        solve::day::write_model,
    },
    market::{Gate, Ledger},
    model::Obligations,
    results::{PlanSummary, Provenance, Results},
};
pub use offer::{Offer, offer};
use situation::Situation;

/// The seconds that a plan may take in all, unless its options give a limit.
pub(crate) const TIME_LIMIT: f64 = 600.0;

/// Where a plan's scenarios come from.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum PlanSource<'a> {
    /// Forecast this day from this history, as on the morning before.
    History(&'a History, Date),
    /// This fan. Steps after its first local day are look-ahead.
    Fan(&'a Fan),
}

/// What to plan from, and what to report beside the plan.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct PlanOptions {
    /// `None` is bid curves from a history, and a fixed position on a given fan.
    pub policy: Option<Policy>,
    /// The measured state, in place of the plant's initial one.
    #[serde(skip)]
    pub state: Option<State>,
    /// The saved results of earlier plans, whose commitments bind the plant on their days.
    #[serde(skip)]
    pub commitments: Vec<Results>,
    /// The delivery day's cleared positions and prices. With them, the day is only re-dispatched.
    #[serde(skip)]
    pub cleared: Option<History>,
    /// The reserve capacity that was sold for the delivery day, as `PRODUCT_mw`.
    #[serde(skip)]
    pub awards: Option<History>,
    /// Whether to value the deterministic plan and perfect information too.
    pub vss: bool,
    /// Risk weights to plan with as well, for a table of expected cost against CVaR.
    pub cvar_weights: Vec<f64>,
    /// The scenarios whose dispatch is reported: their labels, or `high-demand`, `low-demand`,
    /// `high-price` and `low-price`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub show_scenarios: Vec<String>,
    /// Which way volumes count in `bids.csv`.
    pub bid_sign: BidSign,
    /// Where to write the extensive form, as MPS.
    #[serde(skip)]
    pub write_model: Option<PathBuf>,
    /// When the time limit began to run, if that was before the call: reading files takes time too.
    #[serde(skip)]
    pub started: Option<Instant>,
    /// How the day is forecast and solved.
    #[serde(flatten)]
    pub options: RunOptions,
    #[serde(skip)]
    pub(crate) live: Option<Live>,
}

/// What a site knows beyond files. Its plans are solved exactly as a backtest's are.
#[derive(Clone, Debug, Default)]
pub(crate) struct Live {
    /// What binds the plant on the day of the state, in place of `commitments`.
    pub today: Option<Ledger>,
    /// The reserves that were sold for the delivery day, in place of `awards`.
    pub awards: Obligations<f64>,
    /// What the site had to make do with.
    pub warnings: Vec<Warning>,
}

/// A finished plan.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan {
    /// Its figures.
    pub summary: PlanSummary,
    /// The delivery day's dispatch if the point forecast comes true.
    pub schedule: Vec<DispatchStep>,
    /// The state that the schedule ends in.
    pub state: State,
    /// The same with the bids, in the form that is saved.
    pub results: Results,
}

/// Plans one delivery day.
pub fn plan(
    plant: &Plant,
    source: PlanSource<'_>,
    request: &PlanOptions,
    monitor: &Monitor,
) -> Result<Plan> {
    let options = &request.options;
    options.check()?;
    let from_fan = matches!(source, PlanSource::Fan(_));
    let policy =
        request.policy.unwrap_or(if from_fan { Policy::Stochastic } else { Policy::Curves });
    let limit = options.solve.time_limit.unwrap_or(TIME_LIMIT);
    let stop = Stop::since(request.started.unwrap_or_else(Instant::now), monitor, Some(limit));
    let plant = &*plant.with_trips(request.state.as_ref());
    let mut situation = Situation::new(plant, (Gate::DayAhead, source), request, &stop)?;
    let chosen = shown::choose(&situation, &request.show_scenarios)?;
    // The plan itself gets at least half of the time, whatever else is asked for.
    let extras = usize::from(request.vss) + request.cvar_weights.len();
    let own = stop.share((1.0 / (1 + extras) as f64).max(0.5));
    let (Decision { solved, mut schedule, warning }, committed) = match &request.cleared {
        Some(cleared) => cleared::solve(&mut situation, cleared, request, policy, &own)?,
        None => (decide(&mut situation.problem, &situation.point, policy, options, &own)?, None),
    };
    let problem = &situation.problem;
    if schedule.is_empty() {
        let planned = (&situation.point[..], &solved.best.plan);
        schedule = decide::schedule(problem, planned, policy, options, &own)?;
    }
    if let Some(path) = &request.write_model {
        let policy = if request.cleared.is_some() { Policy::Stochastic } else { policy };
        write_model(
            problem,
            &open_orders(problem, policy, options.solve.gap, &stop)?,
            solved.best.needs_directions(),
            path,
        )?;
    }

    let day = &situation.point[..problem.delivery_steps];
    let ledger = solved.best.plan.cleared(&problem.sold, day);
    close(plant, &mut schedule, day);
    validate(plant, &problem.initial, day, &schedule)?;
    let state = problem.initial.after(&schedule);
    let concessions = Concessions { plant, steps: day, dispatch: &schedule };
    let mut warnings = concessions.of_rules(committed.as_ref().unwrap_or(&ledger.on));
    if warnings.iter().all(|warning| warning.code != WarningCode::StoreBelowMinimum) {
        warnings.extend(doubts::of_scenarios(problem, &solved.best));
    }
    warnings.extend(concessions.of_demand().into_iter().chain(warning));

    let planned = (&solved.best.plan, policy);
    let (shown_scenarios, shown_tables) =
        shown::dispatch(&situation, &chosen, planned, request, &stop.share(0.25))?;
    let share = stop.share(1.0 / extras.max(1) as f64);
    let worth = request.vss.then(|| worth::of_information(problem, &solved, options, &share));
    let worth = worth.transpose()?;
    if request.vss && share.is_due() {
        warnings.push(worth::cut_short());
    }
    let risk = worth::of_caution(&situation, policy, request, &stop)?;
    situation.warnings.extend(warnings);
    let summary = PlanSummary {
        worth,
        risk,
        shown_scenarios,
        ..PlanSummary::new(&situation, &solved, policy, &ledger, &schedule)
    };
    let mut results = Results::new("plan", &summary, &provenance(plant, source, request));
    tables::add(&mut results, &situation, &solved, &schedule, request.bid_sign);
    shown_tables.into_iter().for_each(|(name, table)| results.add_table(&name, table));
    results.add_file("state.toml", state.to_toml(plant));
    Ok(Plan { summary, schedule, state, results })
}

pub(crate) fn provenance(
    plant: &Plant,
    source: PlanSource<'_>,
    request: &PlanOptions,
) -> Provenance {
    let mut provenance = Provenance::new(request).with_input("plant", plant.to_toml().as_bytes());
    provenance = match source {
        PlanSource::History(history, _) => provenance.with_history(history),
        PlanSource::Fan(fan) => provenance.with_input("fan", fan.to_csv().as_bytes()),
    };
    if let Some(state) = &request.state {
        provenance = provenance.with_input("state", state.to_toml(plant).as_bytes());
    }
    if let Some(cleared) = &request.cleared {
        provenance = provenance.with_series("cleared", cleared);
    }
    if let Some(awards) = &request.awards {
        provenance = provenance.with_series("awards", awards);
    }
    for (number, earlier) in request.commitments.iter().enumerate() {
        provenance = provenance
            .with_input(&format!("commitments-{}", number + 1), earlier.summary_json().as_bytes());
    }
    provenance
}
