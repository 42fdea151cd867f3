//! The readers, on synthetic files and on real exports.
#![allow(clippy::unwrap_used, clippy::panic)]

mod checks;
mod dialects;
mod downloads;
mod energinet;
mod exports;
mod fuzz;
mod issued;
mod joining;
mod kinds;
mod layouts;
mod limits;
mod meters;
mod parquet;
mod refusals;
mod replies;
mod tables;
mod workbooks;

use std::path::PathBuf;

use heatplan_series::{History, Imported, InputError, ReadOptions, import, parse_zone};
use jiff::Timestamp;

/// Options as pairs of a flag's name and its value.
type Flags<'a> = &'a [(&'a str, &'a str)];

const COPENHAGEN: (&str, &str) = ("timezone", "Europe/Copenhagen");
const UTC: (&str, &str) = ("timezone", "UTC");
const HEAT: &str = "heat_demand_mw";
const PRICE: &str = "price_eur_mwh";

fn options(flags: Flags) -> ReadOptions {
    let mut options = ReadOptions::default();
    for (flag, value) in flags {
        match *flag {
            "timezone" => options.zone = Some(parse_zone(value).unwrap()),
            "column" => options.columns.push(value.to_string()),
            "as" => options.targets.push(value.to_string()),
            "area" => options.areas.push(value.to_string()),
            "sheet" => options.sheet = Some(value.to_string()),
            "date-order" => options.date_order = Some(value.parse().unwrap()),
            "decimal" => options.decimal_mark = Some(value.parse().unwrap()),
            "stamps" => options.stamps = Some(value.parse().unwrap()),
            "energy" => options.energy = Some(value.parse().unwrap()),
            "unit" => options.units.push(value.to_string()),
            "hold" => options.hold_hours = Some(value.parse().unwrap()),
            "step" => options.step_minutes = Some(value.parse().unwrap()),
            other => panic!("no option {other}"),
        }
    }
    options
}

/// Saves the contents as `0.csv`, `1.csv` and so on, for as long as `work` runs.
fn with_files<T>(contents: &[impl AsRef<[u8]>], work: impl FnOnce(&[PathBuf]) -> T) -> T {
    let folder = tempfile::tempdir().unwrap();
    let save = |(index, content): (usize, &_)| {
        let path = folder.path().join(format!("{index}.csv"));
        std::fs::write(&path, content).unwrap();
        path
    };
    work(&contents.iter().enumerate().map(save).collect::<Vec<_>>())
}

fn try_import(contents: &[impl AsRef<[u8]>], flags: Flags) -> Result<Imported, InputError> {
    with_files(contents, |paths| import(paths, &options(flags)))
}

fn read(content: impl AsRef<[u8]>, flags: Flags) -> History {
    try_import(&[content], flags).unwrap_or_else(|error| panic!("{error}")).history
}

#[track_caller]
fn assert_refused(contents: &[impl AsRef<[u8]>], flags: Flags, mentions: &[&str]) {
    let message = match try_import(contents, flags) {
        Ok(imported) => panic!("read as\n{}", imported.history.to_csv()),
        Err(error) => error.to_string(),
    };
    for mention in mentions {
        assert!(message.contains(mention), "no `{mention}` in:\n{message}");
    }
}

/// Asserts that the history has only the column `name`, with these values from `start`.
#[track_caller]
fn assert_series(history: &History, name: &str, start: &str, minutes: i64, values: &[f64]) {
    let found: Vec<_> = history.columns().collect();
    assert_eq!(format!("{found:?}"), format!("{:?}", [(name, values)]));
    assert_eq!((history.grid().start(), history.grid().step_seconds()), (at(start), minutes * 60));
}

fn at(time: &str) -> Timestamp {
    time.parse().unwrap()
}

/// Tidy rows, one every `minutes` from `start`.
fn rows(start: &str, minutes: i64, cells: impl IntoIterator<Item = impl ToString>) -> String {
    let time = |index: usize| at(start) + jiff::SignedDuration::from_mins(minutes * index as i64);
    let row = |(index, cell): (usize, String)| format!("{},{cell}\n", time(index));
    cells.into_iter().map(|cell| cell.to_string()).enumerate().map(row).collect()
}

fn counting(count: usize) -> Vec<f64> {
    (1..=count).map(|value| value as f64).collect()
}
