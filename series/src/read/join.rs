//! Puts the series of several files on one grid.

use std::{
    collections::{BTreeMap, BTreeSet},
    ops::Range,
};

use super::{
    faults::{Faults, all},
    file::{File, Span},
    meaning::currency_of,
    reading::moment,
    replace::Overlay,
};
use crate::{History, InputError, Problem, TimeGrid, limits, statistics::anchored_mean};

pub(super) struct Joined {
    pub history: History,
    /// What the user should hear of the joining.
    pub notes: Vec<String>,
    /// For each column, the values that later files changed.
    pub replaced: BTreeMap<String, usize>,
}

pub(super) fn join(files: &[File], later_wins: bool) -> Result<Joined, InputError> {
    check_currencies(files)?;
    let mut by_name: BTreeMap<&str, Vec<(&File, &[Span])>> = BTreeMap::new();
    for file in files {
        for series in &file.series {
            by_name.entry(&series.name).or_default().push((file, &series.spans));
        }
    }
    let name = |tables: &[File]| match tables {
        [only] => only.reading.file.clone(),
        several => several[0].reading.path.display().to_string(),
    };
    let name = files
        .chunk_by(|a, b| a.reading.path == b.reading.path)
        .map(name)
        .collect::<Vec<_>>()
        .join(", ");
    let grid = common_grid(files);
    if !limits::holds(grid.len(), by_name.len()) {
        let (from, to, step) = (grid.start(), grid.end(), grid.step_seconds());
        let cause = format!(
            "{} column(s) from {from} to {to} in steps of {step} s are past the limit of {} steps or {} cells",
            by_name.len(),
            limits::MAX_ROWS,
            limits::MAX_CELLS
        );
        return Err(Problem::new(cause, "look for a mistyped year, or use a shorter period")
            .in_file(name)
            .into());
    }
    let (mut notes, mut replaced) = (Vec::new(), BTreeMap::new());
    let columns = all(by_name.iter().map(|(name, parts)| {
        if !later_wins {
            return Ok((*name, lay(name, parts, grid, &mut notes)?));
        }
        let overlay = Overlay::of(parts, grid);
        notes.extend((parts.len() > 1).then(|| overlay.note(name, grid)));
        replaced.insert((*name).to_owned(), overlay.changes.len());
        Ok((*name, overlay.values))
    }))?;
    let mut history = History::new(name, grid);
    columns.into_iter().for_each(|(name, values)| history.set_column(name, values));
    Ok(Joined { history, notes, replaced })
}

/// Drops the values of a series that gives way where another file has its column.
pub(super) fn clear_what_gives_way(files: &mut [File]) {
    let all = || files.iter().flat_map(|file| &file.series);
    let yielding: BTreeSet<&String> =
        all().filter(|series| series.gives_way).map(|series| &series.name).collect();
    let mut taken: BTreeMap<String, BTreeSet<i64>> = BTreeMap::new();
    for series in all().filter(|series| !series.gives_way && yielding.contains(&series.name)) {
        taken
            .entry(series.name.clone())
            .or_default()
            .extend(series.spans.iter().map(|span| span.start));
    }
    for series in
        files.iter_mut().flat_map(|file| &mut file.series).filter(|series| series.gives_way)
    {
        series.spans.retain(|span| {
            taken.get(&series.name).is_none_or(|starts| !starts.contains(&span.start))
        });
    }
}

/// The longest step on which every row of every file starts and ends.
fn common_grid(files: &[File]) -> TimeGrid {
    let spans = files.iter().flat_map(|file| &file.series).flat_map(|series| &series.spans);
    let rows = files.iter().flat_map(|file| file.rows.iter().copied());
    let all = rows.chain(spans.map(|span| (span.start, span.length)));
    let start =
        files.iter().filter_map(|file| file.rows.first()).map(|row| row.0).min().unwrap_or(0);
    let (step, end) = all.fold((0, start), |(step, end), (from, length)| {
        (common_divisor(common_divisor(length, step), from - start), end.max(from + length))
    });
    TimeGrid::spanning(moment(start), moment(end), step)
}

pub(super) fn common_divisor(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { common_divisor(b, a % b) }
}

fn check_currencies(files: &[File]) -> Result<(), InputError> {
    fn currencies(file: &File) -> Vec<&str> {
        file.series.iter().filter_map(|series| currency_of(&series.name)).collect()
    }
    let mut priced =
        files.iter().map(|file| (file, currencies(file))).filter(|(_, codes)| !codes.is_empty());
    let Some((first, usual)) = priced.next() else { return Ok(()) };
    let problems = priced.filter(|(_, codes)| !codes.iter().any(|code| usual.contains(code))).map(
        |(file, codes)| {
            let (own, usual) = (codes[0].to_uppercase(), usual[0].to_uppercase());
            let cause = format!(
                "wrong currency: prices are in {own} here, but in {usual} at {}:{}",
                first.reading.file, first.header_line
            );
            Problem::new(cause, "export all prices in the plant's currency")
                .in_file(&file.reading.file)
                .at_line(file.header_line)
        },
    );
    InputError::unless_empty(problems.collect())
}

/// One column. Finer values go first; a coarser one must be their mean, and fills what they leave.
fn lay(
    name: &str,
    parts: &[(&File, &[Span])],
    grid: TimeGrid,
    notes: &mut Vec<String>,
) -> Result<Vec<f64>, InputError> {
    let mut values = vec![f64::NAN; grid.len()];
    if let [(_, spans)] = parts {
        spans.iter().for_each(|span| values[cells(span, grid)].fill(span.value));
        return Ok(values);
    }
    let mut spans: Vec<(&File, &Span)> = parts
        .iter()
        .flat_map(|(file, spans)| spans.iter().map(move |span| (*file, span)))
        .collect();
    spans.sort_by_key(|(_, span)| span.length);
    let mut owners = vec![0; grid.len()];
    let (mut faults, mut refined) = (Faults::default(), None);
    for (index, (file, span)) in spans.iter().enumerate() {
        let cells = cells(span, grid);
        let present = anchored_mean(&values[cells.clone()]);
        if !present.is_nan() {
            let (other_file, other) = spans[owners[cells.start]];
            let is_mean = other.length < span.length;
            if !agree(span.value, present, is_mean) {
                faults.add(|| {
                    let (time, verb) = (moment(span.start), if is_mean { "averages" } else { "is" });
                    let cause = format!(
                        "the files disagree: `{name}` at {time} is {} here, but {verb} {present} at {}:{}",
                        span.value, other_file.reading.file, other.line
                    );
                    let fix = "check that they have the same area, unit and time zone, or cut the overlap from one; if the later file corrects the earlier, join them with `heatplan import --replace`";
                    Problem::new(cause, fix).in_file(&file.reading.file).at_line(span.line)
                });
            } else if is_mean {
                refined.get_or_insert((&other_file.reading.file, &file.reading.file));
            }
        }
        for cell in cells {
            if values[cell].is_nan() {
                (values[cell], owners[cell]) = (span.value, index);
            }
        }
    }
    notes.extend(refined.map(|(fine, coarse)| {
        format!("`{name}` comes from {fine} where that is finer than {coarse}; their means agree")
    }));
    faults.finish().map(|()| values)
}

/// The steps of `grid` for which a value holds.
pub(super) fn cells(span: &Span, grid: TimeGrid) -> Range<usize> {
    let first = ((span.start - grid.start().as_second()) / grid.step_seconds()) as usize;
    first..first + (span.length / grid.step_seconds()) as usize
}

/// Whether two values differ only by rounding, to two decimals or more.
pub(super) fn agree(a: f64, b: f64, is_mean: bool) -> bool {
    let last_place = |value: f64| {
        let is_whole = |place: &f64| (value / place - (value / place).round()).abs() < 1e-6;
        [1e-2, 1e-3, 1e-4, 1e-5].into_iter().find(is_whole).unwrap_or(1e-6)
    };
    // A mean of rounded values may itself be half a place off.
    let places = if is_mean { 1.001 } else { 0.501 };
    (a - b).abs() <= places * last_place(a).max(last_place(b)) + 1e-7 * a.abs()
}
