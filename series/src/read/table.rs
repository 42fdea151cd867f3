//! A table whose columns are asked for by name: a fan, a study's input, a dispatch.

use std::{collections::BTreeMap, path::Path};

use jiff::{Timestamp, tz::TimeZone};

use super::{
    ReadOptions, Stamps,
    cells::{Sheet, read_sheets},
    faults::{Faults, all, listed},
    frame::{Frame, key},
    layout::read_timed,
    meaning::{currency_of, sources},
    number::clear_stand_ins,
    reading::moment,
    select::Selector,
    time::{self, TimeColumns, Values},
};
use crate::{InputError, Problem, nearest};

/// A file's rows under their headers. Columns are found by name, in any letter case.
#[derive(Clone, Debug)]
pub struct InputTable {
    frame: Frame,
    headers: Vec<String>,
}

/// Reads a table whose rows need not have times.
pub fn read_table(path: &Path) -> Result<InputTable, InputError> {
    match <[Sheet; 1]>::try_from(read_sheets(path)?) {
        Ok([sheet]) => Frame::untimed(sheet).map(InputTable::new),
        Err(sheets) => {
            let cause = format!(
                "the workbook has several sheets: {}",
                listed(sheets.iter().map(|s| &s.tab))
            );
            Err(Problem::new(cause, "save the one with the table on its own")
                .in_file(path.display())
                .into())
        }
    }
}

/// Reads a table in which every row has a time, by which it is told from titles and footers.
pub fn read_timed_table(path: &Path) -> Result<InputTable, InputError> {
    read_timed(path).map(InputTable::new)
}

impl InputTable {
    fn new(frame: Frame) -> Self {
        let named = |column: &usize| {
            frame.header_row.is_some_and(|row| !frame.sheet.text(row, *column).is_empty())
        };
        let headers = (0..frame.headers.len())
            .filter(named)
            .map(|column| frame.headers[column].name.to_lowercase());
        Self { headers: headers.collect(), frame }
    }

    /// The file that the table came from.
    pub fn name(&self) -> &str {
        &self.frame.sheet.name
    }

    /// The columns' names, in lower case and in the file's order.
    pub fn headers(&self) -> &[String] {
        &self.headers
    }

    /// The number of rows below the headers.
    pub fn rows(&self) -> usize {
        self.frame.rows.len()
    }

    /// Whether there is a column `name`.
    pub fn has(&self, name: &str) -> bool {
        !self.columns_named(name).is_empty()
    }

    /// A fault in row `row`, counted from 0, with its file and line.
    pub fn problem(&self, row: usize, cause: impl Into<String>, fix: impl Into<String>) -> Problem {
        if row < self.rows() {
            self.frame.problem(row, cause, fix)
        } else {
            self.frame.header_problem(cause, fix)
        }
    }

    /// Puts the rows in rising order of `rank`, which has a number for each. Ties keep their order.
    pub fn sort_rows(&mut self, rank: &[usize]) {
        let mut ranked: Vec<(&usize, usize)> =
            rank.iter().zip(self.frame.rows.iter().copied()).collect();
        ranked.sort();
        self.frame.rows = ranked.into_iter().map(|(_, row)| row).collect();
    }

    fn columns_named(&self, name: &str) -> Vec<usize> {
        let headers = &self.frame.headers;
        let those = |test: &dyn Fn(usize) -> bool| {
            (0..headers.len()).filter(|c| test(*c)).collect::<Vec<_>>()
        };
        let exact = those(&|column| headers[column].name == name);
        if exact.is_empty() { those(&|column| headers[column].key() == key(name)) } else { exact }
    }

    fn column(&self, name: &str) -> Result<usize, InputError> {
        let (cause, fix) = match self.columns_named(name)[..] {
            [column] => return Ok(column),
            [] => {
                let near = nearest(name, self.headers.iter().map(String::as_str));
                let hint = near.map_or(String::new(), |near| {
                    format!(", or rename {} if that is the one", listed([near]))
                });
                (
                    format!("no column `{name}`; the columns are {}", listed(&self.headers)),
                    format!("add the column{hint}"),
                )
            }
            _ => (
                format!("there are several columns `{name}`"),
                "remove or rename all but one".to_owned(),
            ),
        };
        Err(self.frame.header_problem(cause, fix).into())
    }

    /// A column's cells, without their padding.
    pub fn texts(&self, name: &str) -> Result<Vec<&str>, InputError> {
        Ok(self.frame.cells(self.column(name)?).map(|cell| cell.text).collect())
    }

    /// A column in which cells may be empty.
    pub fn optional_numbers(&self, name: &str) -> Result<Vec<Option<f64>>, InputError> {
        let values = self.frame.numbers(self.column(name)?, None)?;
        Ok(values.into_iter().map(|value| Some(value).filter(|value| !value.is_nan())).collect())
    }

    /// A column with a finite number in every row.
    pub fn numbers(&self, name: &str) -> Result<Vec<f64>, InputError> {
        self.complete(name, self.frame.numbers(self.column(name)?, None)?)
    }

    fn complete(&self, name: &str, values: Vec<f64>) -> Result<Vec<f64>, InputError> {
        let mut faults = Faults::default();
        for row in (0..values.len()).filter(|row| values[*row].is_nan()) {
            faults.add(|| self.problem(row, format!("`{name}` has no value"), "fill it in"));
        }
        faults.finish().map(|()| values)
    }

    /// The time of each row. `zone` is that of times without an offset.
    pub fn times(&self, zone: Option<&TimeZone>) -> Result<Vec<Timestamp>, InputError> {
        let columns = TimeColumns::of(&self.frame, 0..self.frame.headers.len())?;
        let has_value = &vec![true; self.rows()];
        let values =
            Values { has_value, columns: &[], has_amounts: false, is_tidy: true, is_alone: true };
        let mut times = time::read(&self.frame, &columns, values, &ReadOptions::in_zone(zone))?;
        if times.marks == Some(Stamps::End) {
            time::move_to_starts(times.moments.iter_mut().flatten().collect());
        }
        Ok(times.moments.into_iter().flatten().map(moment).collect())
    }

    /// Every column of numbers but those in `except`, with the names and units of a history and
    /// a value in every row. A row lasts `step_hours`, which turns energy into power.
    pub fn tidy_columns(
        &self,
        except: &[&str],
        step_hours: f64,
    ) -> Result<BTreeMap<String, Vec<f64>>, InputError> {
        let mut skip = TimeColumns::of(&self.frame, 0..self.frame.headers.len())?.all;
        skip.extend(except.iter().flat_map(|name| self.columns_named(name)));
        let selector = Selector {
            frame: &self.frame,
            sources: sources(&self.frame, &skip, &[])?,
            alone: true,
            units: &[],
        };
        let picks = selector.picks(&ReadOptions::default(), &mut Vec::new())?;
        let columns = all(picks.into_iter().map(|pick| {
            let mut values = self.frame.numbers(pick.column, None)?;
            // A scenario's price may be anything.
            if currency_of(&pick.name).is_none() {
                clear_stand_ins(&mut values);
            }
            values.iter_mut().for_each(|value| *value = pick.conversion.apply(*value, step_hours));
            let values = self.complete(&pick.name, values)?;
            Ok((pick.name, values))
        }))?;
        Ok(columns.into_iter().collect())
    }
}
