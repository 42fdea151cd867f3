//! Turns histories and fans into the steps that a plant faces.

use std::{borrow::Cow, collections::BTreeMap};

use heatplan_plant::{Columns, Plant, Step};
use heatplan_scenarios::{Fan, Scenario};
use heatplan_series::{
    HEAT_DEMAND, History, InputError, Problem, Severity, TimeGrid, Warning, WarningCode,
    price_column,
};
use jiff::Timestamp;

use super::capacity;
use crate::{Result, market::Gate, model::ScenarioSteps};

/// Scenarios x steps x units and stores. Each takes under a kilobyte.
const MAX_PROBLEM_SIZE: usize = 15_000_000;

/// What the reader of a history decided on its own.
pub fn reading_warnings(history: &History) -> Vec<Warning> {
    let warning = |note: &String| {
        Warning::from_text(WarningCode::FileReading, Severity::Warning, note).about(history.name())
    };
    history.notes().iter().map(warning).collect()
}

/// The history at the market's step, after checking that it suits the plant.
pub fn suited_history<'a>(plant: &Plant, history: &'a History) -> Result<Cow<'a, History>> {
    suited_from(Gate::Reserves, plant, history)
}

/// The same for the decisions from `gate` on. Once reserves are sold, their prices are not needed.
pub fn suited_from<'a>(
    gate: Gate,
    plant: &Plant,
    history: &'a History,
) -> Result<Cow<'a, History>> {
    let mut problems = Vec::new();
    let mut needed = plant.columns();
    needed.push(HEAT_DEMAND.to_owned());
    if gate == Gate::Reserves {
        problems.extend(capacity::missing_prices(plant, history));
    }
    match history.currency() {
        Some(currency) => problems.extend(check_currency(plant, &currency, history.name()).err()),
        None => needed.push(price_column(plant.currency())),
    }
    problems.extend(
        needed.iter().filter_map(|name| history.required(name).err()).flat_map(|e| e.problems),
    );
    let grid = history.grid();
    let step =
        plant.market().step_minutes.map_or(grid.step_seconds(), |minutes| i64::from(minutes) * 60);
    if 3600 % step != 0 {
        let cause = format!("steps of {} minutes cannot be planned", step / 60);
        problems.push(
            Problem::new(cause, "supply hours, or equal parts of an hour").in_file(history.name()),
        );
    }
    InputError::unless_empty(problems)?;
    Ok(if step == grid.step_seconds() {
        Cow::Borrowed(history)
    } else {
        Cow::Owned(history.resampled(step)?)
    })
}

pub fn check_currency(
    plant: &Plant,
    currency: &str,
    file: &str,
) -> std::result::Result<(), Problem> {
    if currency == plant.currency() {
        return Ok(());
    }
    let cause =
        format!("the prices are in {currency}, but {} is in {}", plant.file(), plant.currency());
    let fix = format!("convert them, and name the column `{}`", price_column(plant.currency()));
    Err(Problem::new(cause, fix).in_file(file))
}

/// The history's steps from `from` to `to`.
pub fn grid_of(history: &History, from: Timestamp, to: Timestamp) -> Result<TimeGrid> {
    let (start, step) = (history.grid().start(), history.grid().step_seconds());
    if (from.as_second() - start.as_second()) % step != 0 {
        let cause = format!("no step starts at {from}, the plant's midnight");
        return Err(Problem::new(cause, "check the plant's `timezone` and the times")
            .in_file(history.name())
            .into());
    }
    Ok(TimeGrid::spanning(from, to, step))
}

/// What really happened on `grid`. A gap is refused.
pub fn true_steps(plant: &Plant, history: &History, grid: TimeGrid) -> Result<Vec<Step>> {
    let whole = |name: &str| history.complete(name, grid.start(), grid.end());
    let (heat, price) = (whole(HEAT_DEMAND)?, whole(&price_column(plant.currency()))?);
    if let Some(step) = heat.iter().position(|mw| *mw < 0.0) {
        let cause = format!("`{HEAT_DEMAND}` is negative at {}", grid.time(step));
        return Err(Problem::new(cause, "correct the value").in_file(history.name()).into());
    }
    let columns =
        plant.columns().into_iter().map(|name| Ok((name.clone(), whole(&name)?.to_vec())));
    steps_of(plant, grid, (heat, price), &columns.collect::<Result<_>>()?)
}

/// `columns` need not hold heat demand and price, even if the plant follows them.
pub fn steps_of(
    plant: &Plant,
    grid: TimeGrid,
    (heat, price): (&[f64], &[f64]),
    columns: &BTreeMap<String, Vec<f64>>,
) -> Result<Vec<Step>> {
    let price_name = price_column(plant.currency());
    let mut all: Columns<'_> =
        columns.iter().map(|(name, values)| (name.as_str(), &values[..])).collect();
    all.extend([(HEAT_DEMAND, heat), (price_name.as_str(), price)]);
    within_reason(Step::series(grid, plant.zone(), heat, price, &plant.values(grid, &all)?))
}

fn within_reason(steps: Vec<Step>) -> Result<Vec<Step>> {
    match steps.iter().find(|step| step.heat_demand_mw.abs().max(step.price.abs()) > 1e9) {
        Some(step) => {
            let cause = format!("the heat demand or the price at {} is beyond 1e9", step.time);
            Err(Problem::new(cause, "correct the value").into())
        }
        None => Ok(steps),
    }
}

/// Refuses a day problem that would not fit in memory, before any of it is built.
pub fn check_size(plant: &Plant, scenarios: usize, steps: usize) -> Result<()> {
    let parts = plant.units().len() + plant.stores().len();
    if scenarios * steps * parts <= MAX_PROBLEM_SIZE {
        return Ok(());
    }
    let size = format!("{scenarios} scenarios x {steps} steps x {parts} units and stores");
    let cause = format!("{size} is above the limit of {MAX_PROBLEM_SIZE}");
    Err(Problem::new(cause, "use fewer scenarios, longer steps or less look-ahead").into())
}

/// Each scenario of a fan, with its steps passed through `shape`.
pub fn scenarios_of(
    plant: &Plant,
    fan: &Fan,
    shape: impl Fn(Vec<Step>) -> Vec<Step>,
) -> Result<Vec<ScenarioSteps>> {
    let steps =
        |s: &Scenario| steps_of(plant, fan.grid(), (&s.heat_demand_mw, &s.price), &s.columns);
    let first = &fan.scenarios()[0];
    let shared: Vec<_> = steps(first)?.into_iter().map(|step| step.values).collect();
    let (price_name, followed) = (price_column(plant.currency()), plant.columns());
    let follows_the_fan = followed.iter().any(|name| name == HEAT_DEMAND || *name == price_name);
    let scenario = |scenario: &Scenario| {
        let differs = |name: &String| scenario.columns.get(name) != first.columns.get(name);
        let mut steps = match follows_the_fan || followed.iter().any(differs) {
            true => steps(scenario)?,
            false => within_reason(Step::series(
                fan.grid(),
                plant.zone(),
                &scenario.heat_demand_mw,
                &scenario.price,
                &shared,
            ))?,
        };
        capacity::set_prices(plant, &mut steps, &scenario.columns);
        Ok(ScenarioSteps { probability: scenario.probability, steps: shape(steps) })
    };
    fan.scenarios().iter().map(scenario).collect()
}

/// Marks the last of `steps` if a period or a given fan has its `end` there.
pub fn ending_at(end: Timestamp, mut steps: Vec<Step>) -> Vec<Step> {
    steps.last_mut().into_iter().for_each(|last| last.ends_period = last.end() == end);
    steps
}
