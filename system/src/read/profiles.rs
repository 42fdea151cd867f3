//! Hourly profiles: their columns, their scaling, and their means over each step.

use std::{
    path::{Path, PathBuf},
    rc::Rc,
};

use heatplan_series::{
    InputError, InputTable, Problem,
    toml_file::{Allowed, Entry, Section},
};

use super::{
    Files, calendar, flag, keep,
    measured::{Measured, Rows},
};
use crate::data::{HOURS_PER_YEAR, Moment, years};

/// Ten years.
const MAX_HOURS: u32 = 87_840;

pub struct Profiles {
    tables: Vec<Rc<InputTable>>,
    /// It takes the place of a column of the same name.
    measured: Option<Measured>,
    /// One for each row of the tables.
    hourly: Vec<Moment>,
    /// The rows that the study covers.
    window: std::ops::Range<usize>,
    step: usize,
}

impl Profiles {
    /// Reads the keys about time. `folder` holds the tables of a dispatch study.
    pub fn read(
        root: &mut Section<'_>,
        folder: Option<&str>,
        files: &mut Files,
        problems: &mut Vec<Problem>,
    ) -> Self {
        let in_folder = |name: &str| folder.map(|folder| Path::new(folder).join(name));
        let listed = root.get("profiles").and_then(|entry| entry.list()).unwrap_or_default();
        let calendar = in_folder("calendar.csv").filter(|path| files.exists(path));
        let paths = in_folder("load.csv")
            .into_iter()
            .chain(in_folder("availability.csv").filter(|path| files.exists(path)))
            .chain(listed.iter().filter_map(Entry::text).map(PathBuf::from))
            .chain(calendar.clone())
            .collect::<Vec<_>>();
        let mut tables: Vec<_> =
            paths.iter().filter_map(|path| keep(files.table(path), problems)).collect();
        keep(same_hours(&tables), problems);
        let mut whole = |key, max| root.get(key)?.whole(1, max).map(|number| number as usize);
        let step = whole("step_hours", 168).unwrap_or(if folder.is_some() { 1 } else { 3 });
        let first = whole("first_hour", MAX_HOURS).unwrap_or(1) - 1;
        let hours = whole("hours", MAX_HOURS);
        let without_tables = first + hours.unwrap_or(HOURS_PER_YEAR as usize);
        let rows = tables.first().map_or(without_tables, |table| table.rows());
        let zone = root.get("timezone").and_then(|entry| entry.zone());
        let timed = tables.iter().find(|table| table.has("time"));
        let mut hourly = timed
            .and_then(|table| keep(calendar::of_times(table, zone.as_ref()), problems))
            .unwrap_or_else(|| calendar::from_new_year(rows.min(2 * MAX_HOURS as usize)));
        let covered = Rows {
            count: hourly.len(),
            first: timed.and_then(|table| table.times(zone.as_ref()).ok()?.first().copied()),
            zone: zone.as_ref(),
        };
        let paper = flag(root, "paper_calendar").unwrap_or(false);
        if calendar.is_some() && tables.len() == paths.len() {
            keep(
                tables.pop().map_or(Ok(()), |t| calendar::relabel(&mut hourly, &t, paper)),
                problems,
            );
        } else if paper && calendar.is_none() {
            root.report("paper_calendar", "there is no calendar.csv", "add it to the tables");
        }
        let measured = Measured::read(root, &covered, files, problems);
        let hours = hours.unwrap_or(rows.saturating_sub(first));
        let mut window = first..first + hours;
        if !problems.is_empty() {
            window = 0..0;
        } else if window.end > rows || hours == 0 {
            let cause = format!("the study asks for hours past the profiles' last, {rows}");
            root.report("hours", cause, "lower `first_hour` or `hours`");
            window = 0..0;
        } else if !hours.is_multiple_of(step) {
            let cause = format!("{hours} hours are not a whole number of {step}-hour steps");
            root.report("step_hours", cause, "change `step_hours`, or set `hours` to a multiple");
        }
        Self { tables, measured, hourly, window, step }
    }

    pub fn step_hours(&self) -> usize {
        self.step
    }

    pub fn calendar(&self) -> Vec<Moment> {
        self.hourly[self.window.clone()].chunks_exact(self.step).map(|hours| hours[0]).collect()
    }

    pub fn names(&self) -> Vec<&str> {
        let headers = self.tables.iter().flat_map(|table| table.headers());
        let measured = self.measured.as_ref().map(|measured| measured.profile.as_str());
        let is_own = |name: &&str| !["hour", "time"].contains(name) && Some(*name) != measured;
        headers.map(String::as_str).filter(is_own).chain(measured).collect()
    }

    pub fn has_history(&self) -> bool {
        self.measured.is_some()
    }

    /// The profile that the history gives, if nothing has asked for it.
    pub fn unused_history(&self) -> Option<&str> {
        let unused = self.measured.as_ref().filter(|measured| !measured.is_used.get());
        unused.map(|measured| measured.profile.as_str())
    }

    /// Every hour of a column, none of them negative or above `most`.
    pub fn column(&self, name: &str, most: f64) -> Result<Vec<f64>, InputError> {
        if let Some(measured) = self.measured.as_ref().filter(|own| own.profile == name) {
            return measured.up_to(most);
        }
        let mut holders = self.tables.iter().filter(|table| table.has(name));
        let Some(table) = holders.next().or(self.tables.first()) else { return Ok(Vec::new()) };
        if let Some(other) = holders.next() {
            let cause = format!("the column `{name}` is also in {}", table.name());
            return Err(Problem::new(cause, "rename one of them").in_file(other.name()).into());
        }
        let values = table.numbers(name)?;
        let mut faults = values.iter().enumerate().filter_map(|(row, value)| {
            Allowed::between(0.0, most).fault(*value).map(|fault| (row, fault))
        });
        let Some((row, (fault, fix))) = faults.next() else { return Ok(values) };
        let more = match faults.count() {
            0 => String::new(),
            rows => format!(", and {rows} later rows are out of range too"),
        };
        Err(table.problem(row, format!("`{name}` {fault}{more}"), fix).into())
    }

    /// The column that `entry` names.
    pub fn named(&self, entry: &Entry<'_>, most: f64) -> Option<Vec<f64>> {
        let names = self.names();
        let written = entry.text()?.to_lowercase();
        let known = names.iter().position(|name| *name == written);
        let name = names[known.or_else(|| entry.one_of("profile column", &names))?];
        let report = |error: InputError| {
            for problem in error.problems {
                let line = problem.line.map(|line| format!(":{line}")).unwrap_or_default();
                let place = problem.file.unwrap_or_default() + &line;
                entry.report(
                    format!("names a faulty column: {place}: {}", problem.cause),
                    problem.fix,
                );
            }
        };
        self.column(name, most).map_err(report).ok()
    }

    /// MW in each step, from a `profile` column, a `total` in MWh a year, or the one scaled to
    /// the other.
    pub fn energy<'a>(
        &self,
        section: &mut Section<'a>,
        profile: &'a str,
        total: &'a str,
    ) -> Option<Vec<f64>> {
        let mwh = section.number(total, Allowed::NOT_NEGATIVE);
        let Some(entry) = section.get(profile) else {
            return Some(vec![mwh? / HOURS_PER_YEAR; self.window.len() / self.step]);
        };
        let mut hourly = self.named(&entry, Allowed::NOT_NEGATIVE.max)?;
        if let Some(mwh) = mwh {
            let annual = hourly.iter().sum::<f64>() / years(hourly.len() as f64);
            if annual < 1e-9 {
                entry.report("is zero throughout", format!("choose another, or remove `{total}`"));
                return None;
            }
            hourly.iter_mut().for_each(|value| *value *= mwh / annual);
        }
        Some(self.by_step(&hourly))
    }

    pub fn by_step(&self, hourly: &[f64]) -> Vec<f64> {
        let steps = hourly.get(self.window.clone()).unwrap_or_default().chunks_exact(self.step);
        steps.map(|hours| hours.iter().sum::<f64>() / self.step as f64).collect()
    }
}

/// `shape` times the factor that gives these full-load hours a year once it is cut off at 1.
pub fn with_full_load_hours(shape: &[f64], full_load_hours: f64) -> Option<Vec<f64>> {
    let wanted = full_load_hours * years(shape.len() as f64);
    let mut falling: Vec<f64> = shape.iter().copied().filter(|value| *value > 1e-12).collect();
    falling.sort_by(|a, b| b.total_cmp(a));
    let mut rest: f64 = falling.iter().sum();
    for (cut_off, highest) in falling.iter().enumerate() {
        let factor = (wanted - cut_off as f64) / rest;
        if highest * factor <= 1.0 + 1e-9 {
            return Some(shape.iter().map(|value| (value * factor).min(1.0)).collect());
        }
        rest -= highest;
    }
    None
}

/// Tables are joined row by row, so they must hold the same hours in the same order.
fn same_hours(tables: &[Rc<InputTable>]) -> Result<(), InputError> {
    let mut problems = Vec::new();
    for table in tables {
        let (rows, first) = (table.rows(), &tables[0]);
        let refuse = |cause, fix| Problem::new(cause, fix).in_file(table.name());
        if !(1..=MAX_HOURS as usize).contains(&rows) {
            let cause = format!("the table has {rows} rows; a study takes 1 to {MAX_HOURS}");
            problems.push(refuse(cause, "give one row for each hour"));
        } else if rows != first.rows() {
            let cause =
                format!("the table has {rows} rows, but {} has {}", first.name(), first.rows());
            problems.push(refuse(cause, "give both the same hours"));
        } else if table.has("hour") {
            let hours = keep(table.numbers("hour"), &mut problems).unwrap_or_default();
            let origin = tables.iter().find_map(|t| t.numbers("hour").ok()?.first().copied());
            let expected = |row: usize| origin.unwrap_or(1.0) + row as f64;
            if let Some(row) = (0..hours.len()).find(|row| hours[*row] != expected(*row)) {
                let cause = format!("`hour` is {}, where {} is due", hours[row], expected(row));
                problems.push(table.problem(row, cause, "give every hour once, in order"));
            }
        }
    }
    InputError::unless_empty(problems)
}
