//! The one reader behind histories, imports, fans and tables.
//!
//! A file becomes cells (`cells`, `sheets`), the table is found among them (`layout`, `reshape`,
//! `frame`, `sections`), its columns are understood and chosen (`meaning`, `area`, `select`,
//! `naming`), its times and numbers are read (`time`, `number`) and become spans (`rows`, `steps`,
//! `register`, `log`), and the files are put on one grid (`join`).

mod area;
mod beside;
mod cells;
mod column;
mod energinet;
mod faults;
mod file;
mod frame;
mod issued;
mod join;
mod layout;
mod log;
mod meaning;
mod naming;
mod number;
mod options;
mod reading;
mod register;
mod replace;
mod reply;
mod reshape;
mod rows;
mod sections;
mod select;
mod sheets;
mod stated;
mod steps;
mod summary;
mod table;
mod time;
mod unit;
mod words;

use std::{collections::BTreeMap, path::PathBuf};

use jiff::tz::TimeZone;

pub use faults::Faults;
pub use options::{DateOrder, DecimalMark, Energy, ReadOptions, Stamps};
pub use reading::{ColumnReading, FileReading};
pub use reply::{Reply, read_reply};
pub use summary::ImportSummary;
pub use table::{InputTable, read_table, read_timed_table};

pub(crate) use unit::without_noise;

use crate::{History, InputError, Problem, files::read_bytes, limits};
use file::{File, Table};

/// A history, with an account of how its files were read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Imported {
    /// The files, joined on time.
    pub history: History,
    /// How each was read.
    pub files: Vec<FileReading>,
    /// What was decided in joining them.
    pub notes: Vec<String>,
    /// With [`ReadOptions::replace`], how many values of each column later files changed.
    pub replaced: BTreeMap<String, usize>,
    /// What the user probably did not intend.
    pub warnings: Vec<String>,
}

/// Reads files and joins them on time, at the finest step present. A coarser series holds its
/// value, and a gap is NaN. `zone` is that of times without an offset.
pub fn read_history(paths: &[PathBuf], zone: Option<&TimeZone>) -> Result<History, InputError> {
    Ok(import(paths, &ReadOptions::in_zone(zone).keeping_issues())?.history)
}

/// Like [`read_history`], with options for what the files leave open.
pub fn import(paths: &[PathBuf], options: &ReadOptions) -> Result<Imported, InputError> {
    check_options(paths.len(), options)?;
    let read = |path: &PathBuf| {
        file::read(path, read_bytes(path, limits::MAX_FILE_BYTES)?, options, paths.len() == 1)
    };
    assemble(faults::all(paths.iter().map(read))?.into_iter().flatten().collect(), options)
}

fn assemble(tables: Vec<Table>, options: &ReadOptions) -> Result<Imported, InputError> {
    let (mut files, mut forecasts) = (Vec::new(), Vec::new());
    for table in tables {
        match table {
            Table::Series(file) => files.push(*file),
            Table::Issued(issues) => forecasts.extend(issues),
        }
    }
    if files.is_empty() {
        let cause = "there are only forecasts with issue times, and no history";
        return Err(Problem::new(cause, "add the file of heat demand and prices").into());
    }
    check_all_used(&files, options)?;
    join::clear_what_gives_way(&mut files);
    let join::Joined { mut history, notes, replaced } = join::join(&files, options.replace)?;
    history.add_forecasts(forecasts)?;
    let decisions =
        files.iter().flat_map(|file| file.reading.decisions()).chain(notes.iter().cloned());
    let duplicates =
        files.iter().flat_map(|file| &file.duplicates).map(|start| reading::moment(*start));
    history.record_reading(decisions.collect(), duplicates.collect());
    let warnings = warnings(&files, options);
    Ok(Imported {
        history,
        files: files.into_iter().map(|file| file.reading).collect(),
        notes,
        replaced,
        warnings,
    })
}

fn check_options(files: usize, options: &ReadOptions) -> Result<(), InputError> {
    let mut problems = Vec::new();
    if files == 0 {
        problems.push(Problem::new("there is no history file", "name at least one"));
    }
    for target in
        options.targets.iter().filter(|target| ["", "time"].contains(&frame::key(target).as_str()))
    {
        let fix = "use a name such as heat_demand_mw, price_eur_mwh or temperature_c";
        problems.push(
            Problem::new(format!("`{target}` cannot name a column of values"), fix).in_file("--as"),
        );
    }
    for unit in options
        .units
        .iter()
        .filter(|unit| stated::Stated::in_cell(unit).unit == unit::Unit::Unknown)
    {
        let fix = "use one such as kW, kWh, GJ, EUR/kWh or °F";
        problems.push(Problem::new(format!("`{unit}` is no known unit"), fix).in_file("--unit"));
    }
    if let Some(hours) = options.hold_hours.filter(|hours| hours.is_nan() || *hours <= 0.0) {
        let cause = format!("a value cannot hold for {hours} hours");
        problems.push(Problem::new(cause, "give a number of hours above 0").in_file("--hold"));
    }
    InputError::unless_empty(problems)
}

/// An option that no file followed is a mistake, or its file is missing.
fn check_all_used(files: &[File], options: &ReadOptions) -> Result<(), InputError> {
    let columns = options
        .columns
        .iter()
        .filter(|wanted| !files.iter().any(|file| file.used.contains(wanted)));
    let columns = columns.map(|wanted| {
        Problem::new(
            format!("no file has a column of numbers that matches `{wanted}`"),
            "check its spelling",
        )
        .in_file("--column")
    });
    let is_filled = |target: &&String| {
        files.iter().flat_map(|file| &file.series).any(|series| series.name == frame::key(target))
    };
    let targets = options.targets.iter().filter(|target| !is_filled(target)).map(|target| {
        Problem::new(
            format!("no file has a column that fits `{target}`"),
            "give each --as its --column, in the same order",
        )
        .in_file("--as")
    });
    InputError::unless_empty(columns.chain(targets).collect())
}

fn warnings(files: &[File], options: &ReadOptions) -> Vec<String> {
    let areas =
        options.areas.iter().filter(|wanted| !files.iter().any(|file| file.used.contains(wanted)));
    let areas =
        areas.map(|wanted| format!("no file names the area `{wanted}`, so --area has no effect"));
    let is_asked = |column: &ColumnReading| {
        options.targets.iter().any(|target| frame::key(target) == column.name)
    };
    let unknown = files.iter().map(|file| &file.reading).filter(|reading| {
        !reading.is_tidy()
            && !reading.columns.iter().all(|column| column.name.ends_with("_day_ahead_mw"))
            && !reading.columns.iter().any(|column| column.is_known() || is_asked(column))
    });
    let unknown = unknown.map(|reading| {
        let names = faults::listed(reading.columns.iter().map(|column| &column.name));
        format!("{}: {names} is no heat demand, price or temperature by its header; if it is one, say so with --as, such as `--as heat_demand_mw`", reading.file)
    });
    let units =
        options.units.iter().filter(|unit| !files.iter().any(|file| file.used.contains(unit)));
    let units = units
        .map(|unit| format!("no column lacks a unit such as `{unit}`, so --unit has no effect"));
    areas.chain(units).chain(unknown).collect()
}
