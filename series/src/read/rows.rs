//! From the rows' moments and values to series of spans.

use super::{
    ReadOptions, Stamps,
    column::Column,
    faults::{Faults, all},
    file::{Series, Span},
    frame::Frame,
    log::Log,
    naming::Pick,
    reading::moment,
    register,
    steps::{self, Steps},
    time::{self, DAY, Times},
    words,
};
use crate::{InputError, limits};

/// A row's moment, and its index in the table.
pub(super) type Row = (i64, usize);

/// A table's series.
pub(super) struct Rows {
    pub series: Vec<Series>,
    /// The start and length of every step, with or without values.
    pub steps: Vec<(i64, i64)>,
    pub duplicates: Vec<i64>,
    pub notes: Vec<String>,
}

pub(super) fn read(
    frame: &Frame,
    times: &Times,
    picks: &[Pick],
    mut values: Vec<Vec<f64>>,
    options: &ReadOptions,
) -> Result<Rows, InputError> {
    let mut rows: Vec<Row> = times
        .moments
        .iter()
        .enumerate()
        .filter_map(|(index, time)| Some(((*time)?, index)))
        .collect();
    rows.sort();
    let mut moments: Vec<i64> = rows.iter().map(|(time, _)| *time).collect();
    moments.dedup();
    let log = Log::of(&moments, options);
    let (mut notes, mut duplicates) = (Vec::new(), Vec::new());
    // A log may write twice within a second, but not in most rows.
    if log.is_none() || 5 * moments.len() < 4 * rows.len() {
        duplicates = merge_duplicates(frame, &mut rows, &mut values, picks)?;
        notes.extend(
            (!duplicates.is_empty())
                .then(|| format!("{} duplicate row(s) are counted once", duplicates.len())),
        );
    }
    let columns = all(picks.iter().zip(&values).map(|(pick, values)| {
        let readings = || {
            rows.iter()
                .map(|(time, index)| (*time, values[*index]))
                .filter(|(_, x)| !x.is_nan())
                .collect()
        };
        let is_register = register::is_register(frame, pick, readings, options.energy, &mut notes)?;
        let is_read_at_end = is_register
            && times.are_intervals
            && !frame.headers[pick.column].words.has(words::START);
        Ok(Column { frame, pick, values, is_register, is_read_at_end })
    }))?;
    // A register's readings are of moments, whatever the other columns are of.
    let has_means = columns.iter().any(|column| !column.is_register);
    let ends = times.marks == Some(Stamps::End) && has_means;
    notes.extend(times.marks_note.clone().filter(|_| has_means));
    let (spans, steps) = match &log {
        Some(log) => from_log(frame, log, &rows, &columns, times.marks, &mut notes)?,
        None => from_steps(frame, &rows, &columns, ends, &mut notes)?,
    };
    if spans.iter().all(Vec::is_empty) {
        let fix = "export a longer period; if values hold for long, pass `--hold HOURS` to `heatplan import`";
        return Err(frame.header_problem("the values do not make one whole step", fix).into());
    }
    let series = picks.iter().zip(spans).map(|(pick, spans)| Series {
        name: pick.name.clone(),
        spans,
        gives_way: pick.gives_way,
    });
    Ok(Rows { series: series.collect(), steps, duplicates, notes })
}

type SpansAndSteps = (Vec<Vec<Span>>, Vec<(i64, i64)>);

fn from_steps(
    frame: &Frame,
    rows: &[Row],
    columns: &[Column],
    ends: bool,
    notes: &mut Vec<String>,
) -> Result<SpansAndSteps, InputError> {
    let mut starts = std::borrow::Cow::Borrowed(rows);
    if ends {
        time::move_to_starts(starts.to_mut().iter_mut().map(|(time, _)| time).collect());
    }
    let steps = check_steps(frame, &starts)?;
    let spans = all(columns.iter().map(|column| match column.is_register {
        true => Ok(column.metered(column.on_steps(rows, &check_steps(frame, rows)?), notes)),
        false => Ok(column.converted(column.on_steps(&starts, &steps))),
    }))?;
    // Registers alone have one step less than readings.
    let first = usize::from(columns.iter().all(|column| column.is_read_at_end));
    let count = starts.len() - usize::from(columns.iter().all(|column| column.is_register));
    let count =
        if columns.iter().any(|column| column.is_read_at_end) { starts.len() } else { count };
    let steps = starts.iter().zip(steps.lengths).map(|((start, _), length)| (*start, length));
    Ok((spans, steps.take(count).skip(first).collect()))
}

fn from_log(
    frame: &Frame,
    log: &Log,
    rows: &[Row],
    columns: &[Column],
    marks: Option<Stamps>,
    notes: &mut Vec<String>,
) -> Result<SpansAndSteps, InputError> {
    let seconds = rows.first().zip(rows.last()).map_or(0, |(first, last)| last.0 - first.0);
    if !limits::holds((seconds / log.step) as usize, columns.len()) {
        let cause = format!("the log spans more than the limit of {} steps", limits::MAX_ROWS);
        return Err(frame
            .header_problem(cause, "look for a mistyped year, or use a shorter period")
            .into());
    }
    notes.push(log.note());
    let spans = all(columns.iter().map(|column| {
        let is_energy = column.pick.conversion.per_step && !column.is_register;
        if is_energy && marks.is_none() && log.period.is_none() {
            let header = frame.headers[column.pick.column].shown();
            let cause = format!(
                "{header} is ambiguous: each energy may be of the time before its row, or after it"
            );
            return Err(frame
                .header_problem(
                    cause,
                    "pass `--stamps end` or `--stamps start` to `heatplan import`",
                )
                .into());
        }
        let ends = marks == Some(Stamps::End) && !column.is_register;
        let pieces = column.in_log(rows, log, is_energy, ends, columns.len() > 1);
        Ok(log.means(&if column.is_register {
            column.metered(pieces, notes)
        } else {
            column.converted(pieces)
        }))
    }))?;
    let mut steps: Vec<(i64, i64)> =
        spans.iter().flatten().map(|span| (span.start, span.length)).collect();
    steps.sort_unstable();
    steps.dedup();
    Ok((spans, steps))
}

/// Leaves one row for each time, and gives the times that came more than once.
fn merge_duplicates(
    frame: &Frame,
    rows: &mut Vec<Row>,
    values: &mut [Vec<f64>],
    picks: &[Pick],
) -> Result<Vec<i64>, InputError> {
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
    faults.finish().map(|()| duplicates)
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
        let fix = "correct its time, or remove the row; or take time-weighted means with `heatplan import --step MINUTES`";
        faults.add(|| frame.problem(*index, cause(), fix));
    }
    faults.finish().map(|()| steps)
}
