//! Re-checks a saved run without a solver.

use std::{collections::BTreeMap, path::Path};

use heatplan_plant::{DispatchStep, Plant, State};
use heatplan_series::{Period, Problem, TimeGrid, toml_file::Document};
use serde::Serialize;

use super::totals::start_file;
use crate::{
    Error, Result, Table,
    engine::{data::steps_of, redispatch::validate},
    results::{
        Damage, Results,
        dispatch::read_dispatch,
        saved::{DispatchColumns, Saved, SavedComparison, SavedPlan, SavedReplan, SavedSimulation},
    },
};

/// One dispatch that keeps every rule.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Verified {
    /// Its file.
    pub file: String,
    /// Its rows.
    pub steps: usize,
    /// Its cost, added up again.
    pub cost: f64,
}

/// Checks every dispatch in a folder of `plan`, `replan`, `simulate` or `compare` against the plant
/// that was saved with it, and its cost against the summary. Files of several runs are refused.
pub fn verify(folder: &Path) -> Result<Vec<Verified>> {
    let (results, changed) = Results::load_as_found(folder)?;
    match (verify_dispatches(folder, &results), changed) {
        (verified, None) => verified,
        // Whoever edited a dispatch learns more from the broken rule than from its hash.
        (Err(Error::Invalid(faults)), Some(changed)) => {
            Err(Error::Invalid(format!("{faults}\n{changed}")))
        }
        (_, Some(changed)) => Err(changed.into()),
    }
}

fn verify_dispatches(folder: &Path, results: &Results) -> Result<Vec<Verified>> {
    let refuse = |damage: Damage| damage.in_folder(folder);
    // Each dispatch with the cost that the summary claims for it. A plan has no period.
    let (subject, periods, dispatches): (_, Vec<Option<Period>>, Vec<_>) =
        match results.saved().map_err(refuse)? {
            Saved::Plan(SavedPlan { summary, schedule, .. }) => {
                (summary.subject, vec![None], vec![(schedule, summary.schedule_cost)])
            }
            Saved::Replan(SavedReplan { summary, schedule }) => {
                (summary.subject, vec![None], vec![(schedule, summary.schedule_cost)])
            }
            Saved::Simulate(SavedSimulation { summary, dispatch, .. }) => {
                let periods = summary.periods.iter().map(|own| Some(own.period)).collect();
                (summary.subject, periods, vec![(dispatch, summary.totals.realised_cost)])
            }
            Saved::Compare(SavedComparison { summary, dispatches, .. }) => {
                let periods = summary.periods.iter().map(|own| Some(own.period)).collect();
                let costs = summary.policies.iter().map(|own| own.totals.realised_cost);
                (summary.subject, periods, dispatches.into_iter().zip(costs).collect())
            }
            _ => {
                let cause = format!("`{}` saves no dispatch", results.command());
                let fix = "name a folder of plan, replan, simulate or compare";
                return Err(Problem::new(cause, fix).in_file(folder.display()).into());
            }
        };
    let saved = SavedFiles { folder, results };
    let mut plant = Plant::from_document(&saved.document("plant.toml")?)?;
    // Only release 0.1.0 saved no `warning_details`.
    if results.header().map_err(refuse)?.warning_details.is_none() {
        plant = plant.with_first_defaults();
    }
    if !(1.0..=1440.0).contains(&subject.step_minutes) {
        return Err(saved.lacks("a `step_minutes` from 1 to 1440"));
    }
    let seconds = 60 * subject.step_minutes as i64;
    let check = |(columns, cost): (DispatchColumns<'_>, f64)| {
        let (file, table) = (columns.source.file, columns.source.table);
        let dispatch = read_dispatch(
            &plant,
            table,
            seconds as f64 / 3600.0,
            &folder.join(&file).to_string_lossy(),
        )?;
        let mut first = 0;
        for (number, period) in periods.iter().enumerate() {
            let initial = State::from_document(&saved.document(&start_file(number))?, &plant)?;
            let start = initial.time.unwrap_or_default();
            let grid = match period {
                Some(period) => TimeGrid::spanning(start, period.end(plant.zone()), seconds),
                None => TimeGrid::new(start, seconds, dispatch.len()),
            };
            let rows = dispatch
                .get(first..first + grid.len())
                .ok_or_else(|| invalid(&file, "rows are missing".into()))?;
            check_rules(&plant.with_trips(Some(&initial)), &initial, grid, rows, (table, first))
                .map_err(|error| match error {
                    Error::Invalid(faults) => invalid(&file, format!("\n{faults}")),
                    other => other,
                })?;
            first += grid.len();
        }
        if first < dispatch.len() {
            return Err(invalid(&file, "there are rows beyond the periods".into()));
        }
        let total = check_sums(&file, columns.cost, &dispatch, cost)?;
        Ok(Verified { file, steps: dispatch.len(), cost: total })
    };
    dispatches.into_iter().map(check).collect()
}

struct SavedFiles<'a> {
    folder: &'a Path,
    results: &'a Results,
}

impl SavedFiles<'_> {
    fn document(&self, name: &str) -> Result<Document> {
        let text = self.results.files().get(name).ok_or_else(|| self.lacks(name))?;
        Ok(Document::parse(&self.folder.join(name).to_string_lossy(), text)?)
    }

    fn lacks(&self, what: &str) -> Error {
        Problem::new(format!("the results lack {what}"), "run the command again")
            .in_file(self.folder.display())
            .into()
    }
}

fn check_rules(
    plant: &Plant,
    initial: &State,
    grid: TimeGrid,
    rows: &[DispatchStep],
    (table, first): (&Table, usize),
) -> Result<()> {
    let column = |name: String| {
        Some((name.clone(), table.numbers(&name)?.get(first..first + rows.len())?.to_vec()))
    };
    let columns: BTreeMap<String, Vec<f64>> =
        plant.columns().into_iter().filter_map(column).collect();
    let (heat, price): (Vec<f64>, Vec<f64>) =
        rows.iter().map(|row| (row.heat_demand_mw, row.price)).unzip();
    validate(plant, initial, &steps_of(plant, grid, (&heat, &price), &columns)?, rows)
}

/// Checks the `cost` column against its kinds, and their total against the summary's.
fn check_sums(
    file: &str,
    costs: &[f64],
    dispatch: &[DispatchStep],
    in_summary: f64,
) -> Result<f64> {
    let agree = |a: f64, b: f64| (a - b).abs() <= 1e-3 + 1e-9 * a.abs();
    for (row, &written) in dispatch.iter().zip(costs) {
        let added = row.costs.total();
        if !agree(added, written) {
            return Err(invalid(
                file,
                format!("`cost` at {} is {written}, but its parts add up to {added}", row.time),
            ));
        }
    }
    let total: f64 = dispatch.iter().map(|row| row.costs.total()).sum();
    match agree(total, in_summary) {
        true => Ok(total),
        false => Err(invalid(
            file,
            format!("the cost adds up to {total}, but summary.json has {in_summary}"),
        )),
    }
}

fn invalid(file: &str, fault: String) -> Error {
    Error::Invalid(format!("{file}: {fault}"))
}
