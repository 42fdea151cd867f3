//! A fan as a file: a row for each scenario and step.

use std::{collections::HashMap, fmt::Write, path::Path};

use heatplan_series::{
    Faults, HEAT_DEMAND, InputError, InputTable, TimeGrid, files::csv_header, limits, price_column,
    read_timed_table,
};
use jiff::{Timestamp, tz::TimeZone};

use crate::{Fan, Scenario};

const SCENARIO: &str = "scenario";
const PROBABILITY: &str = "probability";
/// Past every row, so that a problem is placed at the header.
const HEADER: usize = usize::MAX;

/// Reads a fan, whose rows may come in any order. Scenarios keep the order in which they first
/// appear. `zone` is that of times without an offset. A fan of one step is an hour long.
pub fn read_fan(path: &Path, zone: Option<&TimeZone>) -> Result<Fan, InputError> {
    let mut table = read_timed_table(path)?;
    // A repeated local hour is told by order, so each scenario's rows must stand together.
    let mut numbers = scenario_numbers(&table)?;
    table.sort_rows(&numbers);
    numbers.sort_unstable();
    let times = table.times(zone)?;
    let mut order: Vec<usize> = (0..table.rows()).collect();
    order.sort_by_key(|row| (numbers[*row], times[*row]));
    let scenarios: Vec<&[usize]> = order.chunk_by(|a, b| numbers[*a] == numbers[*b]).collect();
    let grid = grid_of(&table, &scenarios, &times)?;

    let columns = table.tidy_columns(&[SCENARIO, PROBABILITY], grid.step_hours());
    let (probabilities, mut columns) = InputError::both(table.numbers(PROBABILITY), columns)?;
    let code = |name: &String| Some(name.strip_prefix("price_")?.strip_suffix("_mwh")?.to_owned());
    let currency =
        columns.keys().filter_map(code).find(|code| code.len() == 3).unwrap_or("eur".into());
    let mut required = |name: &str| columns.remove(name).map_or_else(|| table.numbers(name), Ok);
    let (heat, price) = (required(HEAT_DEMAND)?, required(&price_column(&currency))?);
    check_values(&table, &scenarios, &probabilities, &heat)?;

    let scenario = |rows: &&[usize]| {
        let part = |values: &[f64]| rows.iter().map(|row| values[*row]).collect();
        Scenario {
            probability: probabilities[rows[0]],
            heat_demand_mw: part(&heat),
            price: part(&price),
            columns: columns.iter().map(|(name, values)| (name.clone(), part(values))).collect(),
        }
    };
    let fan = Fan::new(grid, &currency, scenarios.iter().map(scenario).collect());
    let mut fan = fan.map_err(|mut error| {
        error.problems.iter_mut().for_each(|problem| problem.file = Some(table.name().to_owned()));
        error
    })?;
    let labels = table.texts(SCENARIO)?;
    fan.labels = scenarios.iter().map(|rows| labels[rows[0]].to_owned()).collect();
    Ok(fan)
}

/// Numbers each row's scenario from 0.
fn scenario_numbers(table: &InputTable) -> Result<Vec<usize>, InputError> {
    let (mut by_label, mut numbers) = (HashMap::new(), Vec::with_capacity(table.rows()));
    for (row, label) in table.texts(SCENARIO)?.into_iter().enumerate() {
        if label.is_empty() {
            return Err(table.problem(row, "the row names no scenario", "fill it in").into());
        }
        let next = by_label.len();
        numbers.push(*by_label.entry(label).or_insert(next));
        if by_label.len() > limits::MAX_SCENARIOS {
            let cause =
                format!("the fan has more than the limit of {} scenarios", limits::MAX_SCENARIOS);
            return Err(table.problem(row, cause, "use fewer").into());
        }
    }
    Ok(numbers)
}

/// The grid of a scenario of the usual length, which all others must share.
fn grid_of(
    table: &InputTable,
    scenarios: &[&[usize]],
    times: &[Timestamp],
) -> Result<TimeGrid, InputError> {
    let mut by_length = scenarios.to_vec();
    by_length.sort_by_key(|rows| rows.len());
    let Some(usual) = by_length.get(by_length.len() / 2) else {
        return Err(table.problem(HEADER, "the fan is empty", "add its rows").into());
    };
    let spacings =
        usual.windows(2).map(|pair| times[pair[1]].as_second() - times[pair[0]].as_second());
    let mut spacings: Vec<i64> = spacings.filter(|spacing| *spacing > 0).collect();
    spacings.sort_unstable();
    let step = spacings.get(spacings.len().saturating_sub(1) / 2).copied().unwrap_or(3600);
    let grid = TimeGrid::new(times[usual[0]], step, usual.len());
    if grid.len() as f64 * grid.step_hours() > limits::MAX_HORIZON_HOURS as f64 {
        let cause =
            format!("the fan spans more than the limit of {} hours", limits::MAX_HORIZON_HOURS);
        return Err(table.problem(HEADER, cause, "shorten its look-ahead").into());
    }
    let mut faults = Faults::default();
    for rows in scenarios {
        let time = |step: usize| rows.get(step).map(|row| times[*row]);
        let due = |step: usize| (step < grid.len()).then(|| grid.time(step));
        let Some(step) = (0..rows.len().max(grid.len())).find(|step| time(*step) != due(*step))
        else {
            continue;
        };
        let cause = match (time(step), due(step)) {
            (Some(own), _) if step > 0 && time(step - 1) == Some(own) => {
                format!("the scenario has {own} twice")
            }
            (Some(own), due) if due.is_none_or(|due| own < due) => {
                format!("{own} is not a step of the fan")
            }
            _ => format!("the scenario has no row for {}", grid.time(step)),
        };
        let fix = "give every scenario the same, evenly spaced times";
        faults.add(|| table.problem(rows[step.min(rows.len() - 1)], cause, fix));
    }
    faults.finish().map(|()| grid)
}

fn check_values(
    table: &InputTable,
    scenarios: &[&[usize]],
    probabilities: &[f64],
    heat: &[f64],
) -> Result<(), InputError> {
    let mut faults = Faults::default();
    for rows in scenarios {
        let first = probabilities[rows[0]];
        if !(0.0..=1.0).contains(&first) {
            faults.add(|| {
                table.problem(
                    rows[0],
                    format!("the probability is {first}"),
                    "use a number from 0 to 1",
                )
            });
        }
        if let Some(&row) = rows.iter().find(|row| probabilities[**row] != first) {
            let cause = format!(
                "the probability is {} here, but {first} in the scenario's first step",
                probabilities[row]
            );
            faults.add(|| table.problem(row, cause, "give all rows of a scenario the same"));
        }
        for &row in rows.iter().filter(|row| heat[**row] < 0.0) {
            faults.add(|| {
                table.problem(
                    row,
                    format!("the heat demand is negative: {}", heat[row]),
                    "use 0 or more",
                )
            });
        }
    }
    faults.finish()
}

impl Fan {
    /// The fan as CSV, which [`read_fan`] reads back exactly. Scenarios are numbered from 1.
    pub fn to_csv(&self) -> String {
        let mut csv =
            format!("scenario,probability,time,{HEAT_DEMAND},{}", price_column(self.currency()));
        for name in self.scenarios()[0].columns.keys() {
            csv = csv + "," + &csv_header(name);
        }
        csv.push('\n');
        let times: Vec<String> = self.grid().times().map(|time| time.to_string()).collect();
        // Writing to a string cannot fail.
        for (index, scenario) in self.scenarios().iter().enumerate() {
            for (step, time) in times.iter().enumerate() {
                let _ = write!(csv, "{},{},{time}", index + 1, scenario.probability);
                let fixed = [&scenario.heat_demand_mw, &scenario.price];
                for values in fixed.into_iter().chain(scenario.columns.values()) {
                    let _ = write!(csv, ",{}", values[step]);
                }
                csv.push('\n');
            }
        }
        csv
    }
}
