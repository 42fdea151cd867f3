//! The rest of a delivery day, dispatched again from a measured state.

mod binding;
mod differences;

use std::time::Instant;

use heatplan_common::Stop;
use heatplan_forecasting::Known;
use heatplan_plant::{DispatchStep, Plant, State, Step};
use heatplan_series::{History, Problem, Warning};
use jiff::Timestamp;

use super::{
    plan::{PlanOptions, PlanSource, TIME_LIMIT, provenance},
    totals::start_file,
};
use crate::{
    Monitor, Result,
    engine::{
        concessions::Concessions,
        data::{reading_warnings, suited_from},
        decide,
        information::{Forecasters, InformationSet},
        measured::{start_of_step, taken},
        redispatch::{Redispatch, close, validate},
    },
    market::{Gate, energy_bids, energy_bids_table},
    results::{ReplanSummary, Results, Status, Subject, dispatch::dispatch_table},
};
use binding::Binding;
pub(crate) use binding::with_true_prices;

/// Less than this is a solver's rounding, not a cold house.
const NOTICEABLE_MWH: f64 = 1e-3;

/// A finished replan.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Replan {
    /// Its figures.
    pub summary: ReplanSummary,
    /// The rest of the day, if the forecast comes true.
    pub schedule: Vec<DispatchStep>,
    /// The state that the schedule ends in.
    pub state: State,
    /// The same in the form that is saved.
    pub results: Results,
}

/// Dispatches from the step that holds the state's time to the end of that day, on the heat readings
/// before that step. Of `request`, the state, the commitments, the cleared positions, the awards,
/// the sign and the options count. The commitments are the day's plan and any earlier replans.
pub fn replan(
    plant: &Plant,
    history: &History,
    request: &PlanOptions,
    monitor: &Monitor,
) -> Result<Replan> {
    let options = &request.options;
    options.check()?;
    let limit = options.solve.time_limit.unwrap_or(TIME_LIMIT);
    let stop = Stop::since(request.started.unwrap_or_else(Instant::now), monitor, Some(limit));
    let (measured, time) = timed(request.state.as_ref())?;
    let (plant, day) = (&*plant.with_trips(Some(measured)), plant.zone().to_datetime(time).date());
    let provenance = provenance(plant, PlanSource::History(history, day), request);
    let mut warnings = [plant.warning_details(), reading_warnings(history)].concat();
    let priced = binding::with_prices(plant, history, request.cleared.as_ref(), day)?;
    let history = &*suited_from(Gate::DayAhead, plant, &priced)?;
    let forecasters = &Forecasters::new(plant, options);
    let information = InformationSet { plant, history, forecasters, options, end: Timestamp::MAX };

    let whole = information.day_grid(day)?;
    let done = whole.steps_before(time);
    let grid = whole.slice(done..whole.len());
    let known = Known::during(history, plant.zone(), grid.start());
    let mut steps = information.rest_of_day((Gate::DayAhead, &known), grid)?;
    let (mut start, of_state) = taken(plant, measured, &steps)?;
    start_of_step(&mut start, grid.start());
    let Binding { ledger, earlier, warnings: of_binding } =
        Binding::new(&information, request, whole, &mut steps)?;
    warnings.extend([known.reading_warnings(), of_state, of_binding].concat());

    let look_ahead = information.past(day, &ledger, &stop.share(0.4))?;
    let (ledger, share) = (ledger.after(done), stop.share(0.6));
    let problem = Redispatch {
        thorough: true,
        ..information.redispatch(&start, &ledger, &look_ahead, &share)
    };
    let (mut schedule, heat_values) = customers_first(problem, &steps, &stop)?;
    close(plant, &mut schedule, &steps);
    validate(plant, &start, &steps, &schedule)?;
    let concessions = Concessions { plant, steps: &steps, dispatch: &schedule };
    warnings.extend([concessions.of_rules(&ledger.on), concessions.of_demand()].concat());
    warnings.extend(stop.is_due().then(|| decide::warning(Status::TimeLimit, None)).flatten());

    let warning_details = Warning::ranked(warnings);
    let imbalance = |row: &DispatchStep| row.power_mw - row.position_mw;
    let summary = ReplanSummary {
        subject: Subject::new(plant, grid.step_hours()),
        day,
        from: grid.start(),
        schedule_cost: schedule.iter().map(|row| row.costs.total()).sum(),
        position_mw: schedule.iter().map(|row| row.position_mw).collect(),
        imbalance_mw: schedule.iter().map(imbalance).collect(),
        imbalance_mwh: schedule.iter().map(|row| row.hours * imbalance(row).abs()).sum(),
        imbalance_cost: schedule.iter().map(|row| row.costs.imbalance).sum(),
        unserved_mwh: unserved_mwh(&schedule),
        marginal_heat_cost: heat_values[..steps.len()].to_vec(),
        changes: earlier.map_or(Vec::new(), |was| differences::changes(plant, &was, &schedule)),
        trades: differences::trades(plant, &steps, &schedule),
        warnings: warning_details.iter().map(Warning::to_string).collect(),
        warning_details,
    };
    let mut results = Results::new("replan", &summary, &provenance);
    let columns = information.rest_of_columns(&known, grid)?;
    results.add_table("schedule", dispatch_table(plant, schedule.iter(), &columns));
    results.add_table("trades", differences::trades_table(plant, &summary.trades));
    if !plant.reserves().is_empty() {
        let bids = (steps.iter().zip(&schedule).zip(&heat_values))
            .map(|((step, row), value)| (step.time, energy_bids(plant, step, row, *value)));
        results.add_table("energy-bids", energy_bids_table(plant, &bids.collect::<Vec<_>>()));
    }
    let state = start.after(&schedule);
    results.add_file("plant.toml", plant.to_toml().to_owned());
    results.add_file(&start_file(0), start.to_toml(plant));
    results.add_file("state.toml", state.to_toml(plant));
    Ok(Replan { summary, schedule, state, results })
}

fn timed(state: Option<&State>) -> Result<(&State, Timestamp)> {
    let fix = "give a state file with a line such as `time = 2026-01-15T09:45:00`";
    let problem = Problem::new("a replan starts at the state's time, and none is given", fix);
    Ok(state.and_then(|state| Some((state, state.time?))).ok_or(problem.in_file("--state"))?)
}

fn unserved_mwh(schedule: &[DispatchStep]) -> f64 {
    schedule.iter().map(|row| row.hours * row.unserved_mw).sum()
}

/// Keeps the commitments, unless giving them up serves demand that would else go unmet.
fn customers_first(
    problem: Redispatch<'_>,
    steps: &[Step],
    stop: &Stop,
) -> Result<(Vec<DispatchStep>, Vec<f64>)> {
    let kept = problem.all_valued(steps)?;
    let unserved = unserved_mwh(&kept.0);
    if unserved <= NOTICEABLE_MWH || problem.ledger.on.iter().all(Vec::is_empty) {
        return Ok(kept);
    }
    let mut ledger = problem.ledger.clone();
    // A unit that runs all day has nothing more to give.
    ledger.on.iter_mut().filter(|on| on.contains(&false)).for_each(Vec::clear);
    let freed = Redispatch { ledger: &ledger, stop, ..problem }.all_valued(steps)?;
    Ok(if unserved_mwh(&freed.0) < unserved - NOTICEABLE_MWH { freed } else { kept })
}
