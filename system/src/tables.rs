//! The tables of a study's results.

use std::collections::BTreeMap;

use heatplan_common::Table;
use heatplan_series::statistics::mean;
use serde::Serialize;
use serde_json::Value;

use super::{
    SolvedRun,
    data::{Good, Moment},
    model::Asset,
    optimum::Optimum,
    read::Job,
    summary::SystemRun,
};

impl Optimum<'_> {
    /// A row for each step. What was not built has no columns.
    pub fn dispatch(&self) -> Table {
        let mut table = Table::default();
        table.push_numbers("hour", self.system.calendar.iter().map(|moment| moment.hour as f64));
        let mut push = |name: &str, what: &str, values: Vec<f64>| {
            // To the watt: further digits are the solver's noise, and would double the file.
            let rounded = values.into_iter().map(|value| (value * 1e6).round() / 1e6);
            table.push_numbers(format!("{name}.{what}"), rounded);
        };
        for (index, carrier) in self.system.carriers.iter().enumerate() {
            push(&carrier.name, "price", self.prices(Good::Carrier(index)));
            push(&carrier.name, "demand_mw", carrier.demand.clone());
            push(&carrier.name, "served_mw", self.served(index));
            push(&carrier.name, "shed_mw", self.shed(index));
            push(&carrier.name, "surplus_mw", self.surplus(index));
        }
        let names = self.plants().map(|(t, _)| &t.name).chain(self.stores().map(|(s, _)| &s.name));
        for (name, asset) in names.zip(&self.model.assets).filter(|(_, asset)| self.exists(asset)) {
            for (index, carrier) in self.system.carriers.iter().enumerate() {
                let good = Good::Carrier(index);
                if asset.activities.iter().any(|activity| activity.effects.flow(good) != 0.0) {
                    push(
                        name,
                        &format!("{}_mw", carrier.name),
                        self.series(asset, |e| e.flow(good)),
                    );
                }
            }
            if let ([charge, discharge], false) = (&asset.activities[..], asset.levels.is_empty()) {
                push(name, "charge_mw", self.values(&charge.rates));
                push(name, "discharge_mw", self.values(&discharge.rates));
                push(name, "level_mwh", self.values(&asset.levels));
            }
        }
        table
    }

    /// A store of no size still exists if it passes an inflow on.
    fn exists(&self, asset: &Asset) -> bool {
        self.value(asset.capacity.var) > 0.0 || self.total(asset, |effects| effects.output) > 0.0
    }
}

/// Every table, with its name.
pub fn all(runs: &[SystemRun], jobs: &[Job], done: Vec<SolvedRun>) -> Vec<(String, Table)> {
    let whole = |run| vec![serde_json::to_value(run).unwrap_or_default()];
    let accounts = [
        ("runs", records(runs, whole)),
        ("carriers", records(runs, |run| values(&run.accounts.carriers))),
        ("technologies", records(runs, |run| values(&run.accounts.technologies))),
    ];
    let optional = [
        ("fuels", records(runs, |run| values(&run.accounts.fuels))),
        ("stores", records(runs, |run| values(&run.accounts.stores))),
        ("availability_by_month", availability(jobs, "month", |moment| moment.month)),
        (
            "availability_by_hour_of_day",
            availability(jobs, "hour_of_day", |moment| moment.hour_of_day),
        ),
    ];
    let profiles = [
        ("by_hour_of_day", means(jobs, &done, "hour_of_day", |moment| moment.hour_of_day)),
        ("by_week", means(jobs, &done, "week", |moment| moment.week)),
    ];
    let filled = optional.into_iter().filter(|(_, table)| table.rows() > 0);
    let shared = accounts.into_iter().chain(filled).chain(profiles);
    let dispatches = runs
        .iter()
        .zip(done)
        .map(|(run, solved)| (format!("dispatch_{}", run.run), solved.dispatch));
    shared.map(|(name, table)| (name.to_owned(), table)).chain(dispatches).collect()
}

fn values(items: &[impl Serialize]) -> Vec<Value> {
    items.iter().map(|item| serde_json::to_value(item).unwrap_or_default()).collect()
}

/// Rows of named cells, in which any cell may be absent.
#[derive(Default)]
struct Records {
    columns: Vec<(String, Vec<Value>)>,
    rows: usize,
}

impl Records {
    fn push(&mut self, run: usize, cells: impl IntoIterator<Item = (String, Value)>) {
        for (name, cell) in std::iter::once(("run".to_owned(), run.into())).chain(cells) {
            let known = self.columns.iter().position(|(column, _)| *column == name);
            let index = known.unwrap_or_else(|| {
                self.columns.push((name, Vec::new()));
                self.columns.len() - 1
            });
            self.columns[index].1.resize(self.rows, Value::Null);
            self.columns[index].1.push(cell);
        }
        self.rows += 1;
    }

    fn into_table(self) -> Table {
        let mut table = Table::default();
        for (name, mut cells) in self.columns {
            cells.resize(self.rows, Value::Null);
            if cells.iter().all(|cell| cell.is_number() || cell.is_null()) {
                table
                    .push_numbers(name, cells.iter().map(|cell| cell.as_f64().unwrap_or(f64::NAN)));
            } else {
                let text = |cell: Value| match cell {
                    Value::String(text) => text,
                    Value::Null => String::new(),
                    other => other.to_string(),
                };
                table.push_texts(name, cells.into_iter().map(text));
            }
        }
        table
    }
}

/// A row for each JSON object of each run. Lists are left out, as they have tables of their own.
fn records<'a>(runs: &'a [SystemRun], objects: impl Fn(&'a SystemRun) -> Vec<Value>) -> Table {
    let cells = |(name, value): (&String, &Value)| match value {
        Value::Array(_) => Vec::new(),
        Value::Object(parts) => {
            parts.iter().map(|(k, v)| (format!("{name}.{k}"), v.clone())).collect()
        }
        _ => vec![(name.clone(), value.clone())],
    };
    let mut records = Records::default();
    for run in runs {
        for object in objects(run).iter().filter_map(Value::as_object) {
            records.push(run.run, object.iter().flat_map(cells));
        }
    }
    records.into_table()
}

/// Prices and the use of stores, as means over the steps with the same `key`.
fn means(jobs: &[Job], done: &[SolvedRun], name: &str, key: fn(&Moment) -> u32) -> Table {
    let mut records = Records::default();
    for (index, (job, finished)) in jobs.iter().zip(done).enumerate() {
        let prices = job.system.carriers.iter().map(|carrier| format!("{}.price", carrier.name));
        let stores = job.system.stores.iter().flat_map(|store| {
            ["charge_mw", "discharge_mw", "level_mwh"].map(|what| format!("{}.{what}", store.name))
        });
        let columns: Vec<String> = prices.chain(stores).collect();
        for (group, steps) in steps_by(job, key) {
            let cell = |column: &String| {
                let series = finished.dispatch.numbers(column)?;
                Some((column.clone(), mean_over(&steps, series)))
            };
            let label = (name.to_owned(), group.into());
            records.push(index + 1, [label].into_iter().chain(columns.iter().filter_map(cell)));
        }
    }
    records.into_table()
}

/// The share of its capacity that each technology with a profile can use, as such means.
fn availability(jobs: &[Job], name: &str, key: fn(&Moment) -> u32) -> Table {
    let mut records = Records::default();
    for (index, job) in jobs.iter().enumerate() {
        for (group, steps) in steps_by(job, key) {
            let cells = job.system.technologies.iter().filter_map(|technology| {
                let shares = technology.availability.as_ref()?;
                Some((format!("{}.availability", technology.name), mean_over(&steps, shares)))
            });
            let cells: Vec<_> =
                [(name.to_owned(), group.into())].into_iter().chain(cells).collect();
            if cells.len() > 1 {
                records.push(index + 1, cells);
            }
        }
    }
    records.into_table()
}

fn steps_by(job: &Job, key: fn(&Moment) -> u32) -> BTreeMap<u32, Vec<usize>> {
    let mut groups: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
    for (step, moment) in job.system.calendar.iter().enumerate() {
        groups.entry(key(moment)).or_default().push(step);
    }
    groups
}

fn mean_over(steps: &[usize], series: &[f64]) -> Value {
    mean(&steps.iter().map(|step| series[*step]).collect::<Vec<_>>()).into()
}
