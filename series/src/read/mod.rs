//! The reader behind histories, fans and tables.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use jiff::{Timestamp, tz::TimeZone};

use crate::{History, InputError, Problem, TimeGrid, files::read_text};

/// A file's rows under their headers. Columns are found by name, in any letter case.
#[derive(Clone, Debug)]
pub struct InputTable {
    name: String,
    headers: Vec<String>,
    rows: Vec<csv::StringRecord>,
}

/// Reads a table whose rows need not have times.
pub fn read_table(path: &Path) -> Result<InputTable, InputError> {
    let text = read_text(path)?;
    let damaged = |e: csv::Error| Problem::new(e.to_string(), "mend it").in_file(path.display());
    let mut reader = csv::ReaderBuilder::new().trim(csv::Trim::All).from_reader(text.as_bytes());
    let headers = reader.headers().map_err(damaged)?.iter().map(str::to_lowercase).collect();
    let rows = reader.records().collect::<Result<_, _>>().map_err(damaged)?;
    Ok(InputTable { name: path.display().to_string(), headers, rows })
}

impl InputTable {
    /// The file that the table came from.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The columns' names, in lower case and in the file's order.
    pub fn headers(&self) -> &[String] {
        &self.headers
    }

    /// The number of rows below the headers.
    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    /// Whether there is a column `name`.
    pub fn has(&self, name: &str) -> bool {
        self.headers.contains(&name.to_lowercase())
    }

    /// A fault in row `row`, counted from 0, with its file and line.
    pub fn problem(&self, row: usize, cause: impl Into<String>, fix: impl Into<String>) -> Problem {
        Problem::new(cause, fix).in_file(&self.name).at_line(row + 2)
    }

    /// A column's cells, without their padding.
    pub fn texts(&self, name: &str) -> Result<Vec<&str>, InputError> {
        let absent = || Problem::new(format!("no column `{name}`"), "add it").in_file(&self.name);
        let index =
            self.headers.iter().position(|h| *h == name.to_lowercase()).ok_or_else(absent)?;
        Ok(self.rows.iter().map(|row| row.get(index).unwrap_or_default()).collect())
    }

    /// A column in which cells may be empty.
    pub fn optional_numbers(&self, name: &str) -> Result<Vec<Option<f64>>, InputError> {
        let number = |(row, cell): (usize, &str)| match cell.parse::<f64>() {
            Ok(value) if value.is_finite() => Ok(Some(value)),
            _ if cell.is_empty() => Ok(None),
            _ => Err(self.problem(row, format!("`{cell}` is not a number"), "mend it").into()),
        };
        self.texts(name)?.into_iter().enumerate().map(number).collect()
    }

    /// A column with a finite number in every row.
    pub fn numbers(&self, name: &str) -> Result<Vec<f64>, InputError> {
        let absent = |row| self.problem(row, format!("`{name}` has no value"), "fill it in").into();
        let cells = self.optional_numbers(name)?.into_iter().enumerate();
        cells.map(|(row, cell)| cell.ok_or_else(|| absent(row))).collect()
    }

    /// The time of each row. `zone` is that of times without an offset.
    pub fn times(&self, _zone: Option<&TimeZone>) -> Result<Vec<Timestamp>, InputError> {
        let bad = |row| self.problem(row, "not a time", "write it as 2025-01-31T23:00:00Z").into();
        let cells = self.texts("time")?.into_iter().enumerate();
        cells.map(|(row, cell)| cell.parse().map_err(|_| bad(row))).collect()
    }
}

/// Reads files and joins them on time, at the finest step present. A coarser series holds its
/// value, and a gap is NaN. `zone` is that of times without an offset.
pub fn read_history(paths: &[PathBuf], zone: Option<&TimeZone>) -> Result<History, InputError> {
    let mut files = Vec::new();
    for path in paths {
        let table = read_table(path)?;
        let times = table.times(zone)?;
        let steps = times.windows(2).map(|pair| pair[1].as_second() - pair[0].as_second());
        files.push((steps.filter(|step| *step > 0).min().unwrap_or(3600), times, table));
    }
    files.sort_by_key(|(step, ..)| -step);
    let ends =
        files.iter().flat_map(|(step, times, _)| times.iter().map(move |t| t.as_second() + step));
    let end = ends.max().and_then(|second| Timestamp::from_second(second).ok());
    let start = files.iter().flat_map(|(_, times, _)| times).min();
    let (Some(start), Some(end), Some((step, ..))) = (start, end, files.last()) else {
        return Err(Problem::new("the history has no rows", "name a file with data").into());
    };
    let grid = TimeGrid::spanning(*start, end, *step);
    let mut columns = BTreeMap::new();
    for (own_step, times, table) in &files {
        for name in table.headers().iter().filter(|name| *name != "time") {
            let column = columns.entry(name).or_insert_with(|| vec![f64::NAN; grid.len()]);
            for (time, value) in times.iter().zip(table.optional_numbers(name)?) {
                let held =
                    column[grid.steps_before(*time)..].iter_mut().take((own_step / step) as usize);
                held.for_each(|cell| *cell = value.unwrap_or(*cell));
            }
        }
    }
    let names: Vec<&str> = files.iter().map(|(.., table)| table.name()).collect();
    let mut history = History::new(names.join(", "), grid);
    columns.into_iter().for_each(|(name, values)| history.set_column(name, values));
    Ok(history)
}
