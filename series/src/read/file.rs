//! One file, read into series of values that each hold for a span of time.

use std::path::Path;

use super::{
    ReadOptions, area,
    cells::sheets_of,
    faults::{Faults, all, listed, short},
    frame::Frame,
    issued, layout,
    meaning::sources,
    number::clear_stand_ins,
    reading::{ColumnReading, FileReading, moment},
    select::{Pick, Selector},
    sheets,
    steps::{self, Steps},
    time::{self, DAY, TimeColumns},
};
use crate::{InputError, IssuedForecast, problem::NoData};

/// A value, and the seconds for which it holds.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub start: i64,
    pub length: i64,
    pub value: f64,
    pub line: usize,
}

/// One column's values, in order of time.
pub(super) struct Series {
    pub name: String,
    pub spans: Vec<Span>,
}

pub(super) struct File {
    pub series: Vec<Series>,
    /// The start and length of every row, with or without values.
    pub rows: Vec<(i64, i64)>,
    pub header_line: usize,
    pub duplicates: Vec<i64>,
    /// The `--column` and `--area` options that applied.
    pub used: Vec<String>,
    pub reading: FileReading,
}

/// What one table of a file holds.
pub(super) enum Table {
    Series(Box<File>),
    Issued(Vec<IssuedForecast>),
}

/// `alone` says that there is no other file for which an option could be meant.
pub(super) fn read(
    path: &Path,
    bytes: Vec<u8>,
    options: &ReadOptions,
    alone: bool,
) -> Result<Vec<Table>, InputError> {
    let name = path.display().to_string();
    let sheets = sheets::choose(sheets_of(&name, bytes)?, options.sheet.as_deref(), &name)?;
    let alone = alone && sheets.len() == 1;
    all(sheets.into_iter().map(|sheet| {
        let frame = layout::timed(sheet)?;
        Ok(match issued::read(&frame, options)? {
            Some(forecasts) => Table::Issued(forecasts),
            None => Table::Series(Box::new(read_table(path, frame, options, alone)?)),
        })
    }))
}

fn read_table(
    path: &Path,
    mut frame: Frame,
    options: &ReadOptions,
    alone: bool,
) -> Result<File, InputError> {
    let time_columns = TimeColumns::of(&frame)?;
    let labels = area::label_columns(&frame, &time_columns);
    let (mut used, mut areas) = (Vec::new(), Vec::new());
    for wanted in &options.areas {
        if let Some(label) = area::keep(&mut frame, &labels, wanted) {
            used.push(wanted.clone());
            areas.push(short(&label));
        }
    }
    area::keep_usual(&mut frame, &labels);
    let frame = &frame;
    let numeric_labels = labels.iter().filter(|column| frame.holds_numbers(**column) == Some(true));
    let skip: Vec<usize> = time_columns.all.iter().chain(numeric_labels).copied().collect();
    let mut selector = Selector { frame, sources: sources(frame, &skip)?, alone };
    let offered: Vec<usize> =
        selector.sources.iter().filter(|s| !s.is_empty).map(|s| s.column).collect();
    let no_values = || {
        let problem =
            frame.header_problem("every value is missing", "export a period that has values");
        InputError::from(problem.without_data(NoData::Empty))
    };
    if offered.is_empty() && !selector.sources.is_empty() && frame.sheet.header_row.is_some() {
        return Err(no_values());
    }
    let in_rows = used.clone();
    for wanted in options.areas.iter().filter(|wanted| !in_rows.contains(wanted)) {
        let stated = area::stated(frame, &labels);
        let in_headers = !selector.is_beside_downloads(options) && selector.keep_area(wanted);
        if in_headers || stated.iter().any(|area| area.eq_ignore_ascii_case(wanted)) {
            used.push(wanted.clone());
            areas.push(short(wanted));
        }
    }
    let area_check = check_area(frame, &labels, &offered, options, alone, !areas.is_empty())
        .and_then(|()| area::check_single(frame, &labels, &time_columns));
    let picks = selector.picks(options, &mut used);
    // With no choice of columns, the times are still checked, so that all is said at once.
    let values = picks.and_then(|picks| {
        Ok((all(picks.iter().map(|p| frame.numbers(p.column, options.decimal_mark)))?, picks))
    });
    let mut notes = frame.notes.clone();
    let values = values.map(|(mut values, picks)| {
        let cleared: usize = values.iter_mut().map(|column| clear_stand_ins(column)).sum();
        notes.extend(
            (cleared > 0).then(|| format!("{cleared} value(s) such as -999 are taken as missing")),
        );
        (values, picks)
    });
    let has_value = |row: usize| match &values {
        Ok((values, _)) => values.iter().any(|column| !column[row].is_nan()),
        Err(_) => offered
            .iter()
            .any(|column| super::number::is_number(frame.sheet.text(frame.rows[row], *column))),
    };
    let has_value: Vec<bool> = (0..frame.rows.len()).map(has_value).collect();
    let times = time::read(frame, &time_columns, &has_value, options);
    let (((), (mut values, picks)), times) =
        InputError::both(InputError::both(area_check, values), times)?;
    if !has_value.contains(&true) {
        return Err(no_values());
    }
    notes.extend(times.notes);

    let (rows, duplicates) = merge_duplicates(frame, &times.starts, &mut values, &picks)?;
    notes.extend(
        (!duplicates.is_empty())
            .then(|| format!("{} duplicate row(s) are counted once", duplicates.len())),
    );
    let steps = check_steps(frame, &rows)?;
    let series: Vec<Series> = picks
        .iter()
        .zip(&values)
        .map(|(pick, values)| series(frame, pick, values, &rows, &steps))
        .collect();
    let rows: Vec<(i64, i64)> =
        rows.iter().zip(&steps.lengths).map(|((start, _), length)| (*start, *length)).collect();
    let is_left_out = |column: &usize| picks.iter().all(|pick| pick.column != *column);
    let left_out = offered.iter().chain(&labels).copied().filter(is_left_out);
    let reading = FileReading {
        file: frame.sheet.name.clone(),
        path: path.to_owned(),
        format: frame.sheet.format.clone(),
        time_columns: time_columns.shown(frame),
        zone: times.zone,
        areas,
        rows: rows.len(),
        from: moment(rows.first().map_or(0, |(start, _)| *start)),
        to: moment(rows.last().map_or(0, |(start, length)| start + length)),
        columns: picks
            .iter()
            .zip(&series)
            .map(|(pick, series)| ColumnReading::new(frame, pick, series))
            .collect(),
        left_out: left_out.map(|column| short(&frame.headers[column].full)).collect(),
        notes,
    };
    let header_line = frame.sheet.line(frame.header_row.unwrap_or(0));
    Ok(File { series, rows, header_line, duplicates, used, reading })
}

/// An area that is asked for must be in a file that states its areas, and in the only file.
fn check_area(
    frame: &Frame,
    labels: &[usize],
    offered: &[usize],
    options: &ReadOptions,
    alone: bool,
    found: bool,
) -> Result<(), InputError> {
    if options.areas.is_empty() || found {
        return Ok(());
    }
    let (stated, wanted) = (area::stated(frame, labels), listed(&options.areas));
    let known = match (stated.is_empty(), offered) {
        (false, _) => format!("its areas are {}", listed(stated)),
        (true, [_, _, ..]) if alone && options.columns.is_empty() => {
            format!(
                "its columns are {}",
                listed(offered.iter().map(|column| &frame.headers[*column].full))
            )
        }
        _ => return Ok(()),
    };
    Err(frame
        .header_problem(
            format!("the file has no area {wanted}; {known}"),
            "correct --area, or export that area",
        )
        .into())
}

/// A row's start, and its index in the table.
type Row = (i64, usize);

/// The rows in order of time, one for each; and the times that came more than once.
fn merge_duplicates(
    frame: &Frame,
    starts: &[Option<i64>],
    values: &mut [Vec<f64>],
    picks: &[Pick],
) -> Result<(Vec<Row>, Vec<i64>), InputError> {
    let mut rows: Vec<Row> =
        starts.iter().enumerate().filter_map(|(index, start)| Some(((*start)?, index))).collect();
    rows.sort();
    let (mut faults, mut duplicates) = (Faults::default(), Vec::new());
    rows.dedup_by(|&mut (start, again), &mut (first_start, first)| {
        if start != first_start {
            return false;
        }
        duplicates.push(start);
        let differs = |column: &Vec<f64>| (column[first] - column[again]).abs() > 0.0;
        if let Some(at) = values.iter().position(differs) {
            faults.add(|| {
                let (name, line) = (&picks[at].name, frame.sheet.line(frame.rows[first]));
                let (here, there) = (values[at][again], values[at][first]);
                let cause = format!("duplicate time {}: `{name}` is {here} here, but {there} at line {line}", moment(start));
                frame.problem(again, cause, "remove one of the rows; if the clock was set back here, pass the right --timezone")
            });
        }
        for column in values.iter_mut().filter(|column| column[first].is_nan()) {
            column[first] = column[again];
        }
        true
    });
    faults.finish().map(|()| (rows, duplicates))
}

fn check_steps(frame: &Frame, rows: &[Row]) -> Result<Steps, InputError> {
    let starts: Vec<i64> = rows.iter().map(|(start, _)| *start).collect();
    let steps = steps::of_rows(&starts);
    let step = steps::in_words(steps.base);
    if !(60..=DAY).contains(&steps.base) {
        let cause =
            format!("the rows are {step} apart, but a step must last from a minute to a day");
        return Err(frame.header_problem(cause, "export quarter hours, hours or days").into());
    }
    let mut faults = Faults::default();
    for (start, index) in steps.strays.iter().filter_map(|stray| rows.get(*stray)) {
        let cause = || format!("{} is off the file's step of {step}", moment(*start));
        faults.add(|| frame.problem(*index, cause(), "correct its time, or remove the row"));
    }
    faults.finish().map(|()| steps)
}

fn series(frame: &Frame, pick: &Pick, values: &[f64], rows: &[Row], steps: &Steps) -> Series {
    let filled = rows.iter().zip(&steps.lengths).filter(|((_, index), _)| !values[*index].is_nan());
    let starts: Vec<i64> = filled.clone().map(|((start, _), _)| *start).collect();
    let span = |((&(start, index), &row_length), own_length): ((&Row, &i64), i64)| {
        let length = row_length.max(own_length);
        let value = pick.conversion.apply(values[index], length as f64 / 3600.0);
        Span { start, length, value, line: frame.sheet.line(frame.rows[index]) }
    };
    Series {
        name: pick.name.clone(),
        spans: filled.zip(steps::of_values(&starts, steps.base)).map(span).collect(),
    }
}
