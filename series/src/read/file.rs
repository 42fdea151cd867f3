//! One file, read into series of values that each hold for a span of time.

use std::{collections::BTreeSet, path::Path};

use super::{
    ReadOptions, area,
    cells::sheets_of,
    energinet,
    faults::{all, short},
    frame::{Frame, key},
    issued, layout,
    meaning::sources,
    naming::Pick,
    number::{clear_stand_ins, is_number},
    reading::{ColumnReading, FileReading, moment},
    rows, sections,
    select::Selector,
    sheets,
    time::{self, TimeColumns, Values},
    words::Words,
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
    /// It counts only where no other file has the column.
    pub gives_way: bool,
}

/// One table of a file.
pub(super) struct File {
    pub series: Vec<Series>,
    /// The start and length of every row, with or without values.
    pub rows: Vec<(i64, i64)>,
    pub header_line: usize,
    pub duplicates: Vec<i64>,
    /// The `--column`, `--area` and `--unit` options that applied.
    pub used: Vec<String>,
    pub reading: FileReading,
}

/// What one table of a file holds.
pub(super) enum Table {
    Series(Box<File>),
    Issued(Vec<IssuedForecast>),
}

/// How a file is to be read.
#[derive(Clone, Copy)]
struct Request<'a> {
    path: &'a Path,
    options: &'a ReadOptions,
    /// There is no other file for which an option could be meant.
    alone: bool,
}

/// Each table that is read: an archive has one for each of its files.
pub(super) fn read(
    path: &Path,
    bytes: Vec<u8>,
    options: &ReadOptions,
    alone: bool,
) -> Result<Vec<Table>, InputError> {
    let name = path.display().to_string();
    let sheets = sheets::choose(sheets_of(&name, bytes)?, options.sheet.as_deref(), &name)?;
    let request = Request { path, options, alone: alone && sheets.len() == 1 };
    // The files of an archive are alike, so the first fault speaks for all.
    let mut tables = Vec::new();
    for sheet in sheets {
        let frame = layout::timed(sheet)?;
        match issued::read(&frame, options)? {
            Some(forecasts) => tables.push(Table::Issued(forecasts)),
            None => tables
                .extend(request.by_kind(frame)?.into_iter().map(|file| Table::Series(file.into()))),
        }
    }
    Ok(tables)
}

impl Request<'_> {
    /// Energinet's forecasts of wind and sun stand one below the other. Each kind gives a column,
    /// which is not called a forecast because it is published after the auctions.
    fn by_kind(self, frame: Frame) -> Result<Vec<File>, InputError> {
        let options = self.options;
        let Some((kinds, values)) = energinet::forecast_columns(&frame) else {
            return self.frame(frame);
        };
        let kinds: BTreeSet<&str> = frame.cells(kinds).map(|cell| cell.text).collect();
        let is_named = |kind: &&str| {
            options.areas.iter().any(|area| Words::of(kind).includes(&Words::of(area)))
        };
        if kinds.len() > 5
            || kinds.iter().any(is_named)
            || !options.columns.is_empty()
            || !options.targets.is_empty()
        {
            return self.frame(frame.clone());
        }
        let files = kinds.iter().map(|kind| {
            let mut options = options.clone();
            options.areas.push((*kind).to_owned());
            options.columns.push(frame.headers[values].full.clone());
            options.targets.push(key(&format!("{kind} day ahead mw")));
            Request { options: &options, ..self }.frame(frame.clone())
        });
        Ok(files.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
    }

    fn frame(self, mut frame: Frame) -> Result<Vec<File>, InputError> {
        let Self { options, alone, .. } = self;
        let sections = sections::of(&frame)?;
        let about_time: Vec<usize> =
            sections.iter().flat_map(|section| section.times.all.clone()).collect();
        let labels = area::label_columns(&frame, &about_time);
        let (mut used, mut areas) = (Vec::new(), Vec::new());
        for wanted in &options.areas {
            if let Some(label) = area::keep(&mut frame, &labels, wanted) {
                used.push(wanted.clone());
                areas.push(short(&label));
            }
        }
        area::keep_usual(&mut frame, &labels);
        let frame = &frame;
        let is_single = || area::check_single(frame, &labels, &sections[0].times);
        let numeric_labels =
            labels.iter().filter(|column| frame.holds_numbers(**column) == Some(true));
        let skip: Vec<usize> = about_time.iter().chain(numeric_labels).copied().collect();
        // Rows of several series explain why their units differ.
        let sources = sources(frame, &skip, &options.targets)
            .map_err(|error| is_single().err().unwrap_or(error))?;
        let mut selector = Selector { frame, sources, alone, units: &options.units };
        let offered: Vec<usize> =
            selector.sources.iter().filter(|s| !s.is_empty).map(|s| s.column).collect();
        if offered.is_empty() && frame.sheet.header_row.is_some() && !selector.sources.is_empty() {
            return Err(no_values(frame));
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
        let area_check =
            area::check_found(frame, &labels, &offered, options, alone, !areas.is_empty())
                .and_then(|()| is_single());
        let picks = selector.picks(options, &mut used);
        used.extend(picks.iter().flatten().filter_map(|pick| pick.given_unit.clone()));
        let is_left_out =
            |column: &&usize| picks.iter().flatten().all(|pick| pick.column != **column);
        let left_out = offered.iter().chain(&labels).filter(is_left_out);
        let mut left_out: Vec<String> =
            left_out.map(|column| short(&frame.headers[*column].full)).collect();

        let files = match (&sections[..], picks) {
            ([only], picks) => {
                self.table(frame, &only.times, picks, &offered).map(|file| vec![file])
            }
            (_, Err(error)) => Err(error),
            (_, Ok(picks)) => all(sections.iter().filter_map(|section| {
                let own: Vec<Pick> = picks
                    .iter()
                    .filter(|pick| section.columns.contains(&pick.column))
                    .cloned()
                    .collect();
                (!own.is_empty()).then(|| {
                    self.table(&section.own_rows(frame)?, &section.times, Ok(own), &offered)
                })
            })),
        };
        let ((), mut files) = InputError::both(area_check, files)?;
        for file in &mut files {
            (file.used, file.reading.areas) = (used.clone(), areas.clone());
            file.reading.left_out = std::mem::take(&mut left_out);
        }
        Ok(files)
    }

    /// With no choice of columns, the times are still checked, so that all is said at once.
    fn table(
        self,
        frame: &Frame,
        time_columns: &TimeColumns,
        picks: Result<Vec<Pick>, InputError>,
        offered: &[usize],
    ) -> Result<File, InputError> {
        let mut notes = frame.notes.clone();
        let picked = picks.and_then(|picks| Ok((self.values(frame, &picks, &mut notes)?, picks)));
        let has_value = |row: usize| match &picked {
            Ok((values, _)) => values.iter().any(|column| !column[row].is_nan()),
            Err(_) => {
                offered.iter().any(|column| is_number(frame.sheet.text(frame.rows[row], *column)))
            }
        };
        let has_value: Vec<bool> = (0..frame.rows.len()).map(has_value).collect();
        let (columns, picks) =
            picked.as_ref().map_or((&[][..], &[][..]), |(values, picks)| (values, picks));
        let values = Values {
            has_value: &has_value,
            columns,
            has_amounts: picks.iter().any(|pick| pick.is_amount()),
            is_tidy: picks.iter().all(|pick| frame.headers[pick.column].key() == pick.name),
            is_alone: self.alone,
        };
        let times = time::read(frame, time_columns, values, self.options);
        let ((values, picks), mut times) = InputError::both(picked, times)?;
        if !has_value.contains(&true) {
            return Err(no_values(frame));
        }
        notes.append(&mut times.notes);
        let mut read = rows::read(frame, &times, &picks, values, self.options)?;
        notes.append(&mut read.notes);
        let reading = FileReading {
            file: frame.sheet.name.clone(),
            path: self.path.to_owned(),
            format: frame.sheet.format.clone(),
            time_columns: time_columns.shown(frame),
            zone: times.zone,
            areas: Vec::new(),
            rows: read.steps.len(),
            from: moment(read.steps.first().map_or(0, |(start, _)| *start)),
            to: moment(read.steps.last().map_or(0, |(start, length)| start + length)),
            columns: picks
                .iter()
                .zip(&read.series)
                .map(|(pick, series)| ColumnReading::new(frame, pick, series))
                .collect(),
            left_out: Vec::new(),
            notes,
        };
        let header_line = frame.sheet.line(frame.header_row.unwrap_or(0));
        Ok(File {
            series: read.series,
            rows: read.steps,
            header_line,
            duplicates: read.duplicates,
            used: Vec::new(),
            reading,
        })
    }

    fn values(
        self,
        frame: &Frame,
        picks: &[Pick],
        notes: &mut Vec<String>,
    ) -> Result<Vec<Vec<f64>>, InputError> {
        let mut values =
            all(picks.iter().map(|pick| frame.numbers(pick.column, self.options.decimal_mark)))?;
        let cleared: usize = values.iter_mut().map(|column| clear_stand_ins(column)).sum();
        notes.extend(
            (cleared > 0).then(|| format!("{cleared} value(s) such as -999 are taken as missing")),
        );
        for (pick, values) in picks.iter().zip(&mut values) {
            if pick.name.ends_with("_activated_mw") && energinet::has_its_times(frame) {
                energinet::mend_activations(frame, pick.column, values);
            }
        }
        Ok(values)
    }
}

fn no_values(frame: &Frame) -> InputError {
    let problem = frame.header_problem("every value is missing", "export a period that has values");
    problem.without_data(NoData::Empty).into()
}
