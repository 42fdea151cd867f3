//! Finds the table in a sheet whose rows have times.

use std::path::Path;

use super::{
    cells::{Sheet, read_sheets},
    faults::{Faults, listed, short},
    frame::{Frame, has_number, is_total, is_unit_row},
    number::is_number,
    reshape, sheets,
    time::{Stamp, counts_seconds, is_clock},
    words::{self, Words},
};
use crate::{InputError, Problem};

/// The one table of a file.
pub(super) fn read_timed(path: &Path) -> Result<Frame, InputError> {
    let name = path.display().to_string();
    match <[Sheet; 1]>::try_from(sheets::choose(read_sheets(path)?, None, &name)?) {
        Ok([sheet]) => timed(sheet),
        Err(sheets) => {
            let cause = format!(
                "the archive has several tables: {}",
                listed(sheets.iter().map(Sheet::label))
            );
            Err(Problem::new(cause, "unpack the one that you need").in_file(name).into())
        }
    }
}

/// Whether any row has a time and a number.
pub(super) fn has_series(sheet: &Sheet) -> bool {
    reshape::has_date_parts(sheet)
        || DateColumn::of(sheet).is_some_and(|dates| {
            (0..sheet.rows()).any(|row| {
                dates.has_date(sheet, row) && (has_number(sheet, row) || sheet.header_row.is_some())
            })
        })
}

/// The column that tells rows of data from all others.
#[derive(Clone, Copy)]
struct DateColumn {
    column: usize,
    /// Its dates are numbers, such as 20240131 or a spreadsheet's serial.
    numeric: bool,
}

impl DateColumn {
    fn of(sheet: &Sheet) -> Option<Self> {
        Self::among(&Self::counted(sheet))
    }

    /// Each column that has dates, with how many a sample of the rows has.
    fn counted(sheet: &Sheet) -> Vec<(Self, usize)> {
        let sample =
            (0..sheet.rows()).step_by(sheet.rows() / 97 + 1).chain(0..sheet.rows().min(40));
        let width = sample.clone().map(|row| sheet.width(row)).max().unwrap_or(0);
        let top = 0..sheet.rows().min(60);
        let named_time = |column| top.clone().any(|row| names_time(sheet.text(row, column)));
        let candidates =
            (0..width).flat_map(|column| [false, true].map(|numeric| Self { column, numeric }));
        let is_unix_time =
            |column| counts_seconds((0..sheet.rows()).map(|row| sheet.text(row, column)), column);
        candidates
            .map(|dates| (dates, sample.clone().filter(|row| dates.has_date(sheet, *row)).count()))
            .filter(|(dates, count)| {
                *count > 0
                    && (!dates.numeric || named_time(dates.column) || is_unix_time(dates.column))
            })
            .collect()
    }

    fn among(counted: &[(Self, usize)]) -> Option<Self> {
        // A date that stands only on its day's first row is rare, but one in a title is no column.
        let most = counted.iter().map(|(_, count)| *count).max()?;
        let common = counted.iter().copied().filter(|(_, count)| count * 4 >= most * 3);
        common.map(|(dates, _)| dates).min_by_key(|dates| dates.numeric)
    }

    fn has_date(self, sheet: &Sheet, row: usize) -> bool {
        let text = sheet.text(row, self.column);
        if self.numeric { Stamp::from_number(text).is_some() } else { Stamp::parse(text).is_some() }
    }
}

fn names_time(text: &str) -> bool {
    let words = Words::of(text);
    words.has(words::TIME) && !words.has(words::PRICE) && !words.has(words::FORECAST)
}

/// Rows of data under one header. A weather file may have several: hourly, then daily.
#[derive(Default)]
struct Block {
    header: Option<(usize, Option<usize>)>,
    rows: Vec<usize>,
    has_numbers: bool,
    /// Rows with no time, between and after the others.
    strays: Vec<usize>,
}

pub(super) fn timed(sheet: Sheet) -> Result<Frame, InputError> {
    let name = sheet.name.clone();
    let sheet = reshape::with_whole_dates(sheet).map_err(|problem| problem.in_file(name))?;
    let frame = if sheet.header_row.is_some() {
        Frame::under_known_header(sheet)
    } else {
        among_titles(sheet)?
    };
    Ok(reshape::with_a_row_for_each_hour(frame)?)
}

fn among_titles(mut sheet: Sheet) -> Result<Frame, InputError> {
    let (mut notes, counted) = (std::mem::take(&mut sheet.notes), DateColumn::counted(&sheet));
    let Some(dates) = DateColumn::among(&counted) else {
        let cause = if (0..sheet.rows()).any(|row| has_number(&sheet, row)) {
            "no column holds dates"
        } else {
            "the file has no rows of data"
        };
        let fix =
            "give it a column `time` with times such as 2025-01-31T23:00:00Z, and values beside it";
        return Err(sheet.problem(sheet.rows().min(2) - 1, cause, fix).into());
    };
    // A table that stands beside another may go on below the other's last row.
    let first = (0..sheet.rows())
        .filter(|row| dates.has_date(&sheet, *row))
        .find(|row| has_number(&sheet, *row));
    let is_apart = |other: &DateColumn| {
        let mut between = other.column.min(dates.column) + 1..other.column.max(dates.column);
        first.is_some_and(|row| {
            !other.numeric
                && other.has_date(&sheet, row)
                && between.any(|column| is_number(sheet.text(row, column)))
        })
    };
    let beside: Vec<DateColumn> =
        counted.iter().map(|(other, _)| *other).filter(is_apart).collect();
    let mut blocks = blocks(&sheet, dates, &beside);
    let longest =
        (0..blocks.len()).max_by_key(|at| (blocks[*at].has_numbers, blocks[*at].rows.len()));
    let block = longest.map(|at| blocks.remove(at)).unwrap_or_default();
    for other in blocks.iter().filter(|other| other.has_numbers).take(5) {
        let line = other.rows.first().map_or(0, |row| sheet.line(*row));
        notes.push(format!("a shorter table with other headers, from line {line}, is left out"));
    }
    notes.extend(check_strays(&sheet, &block, dates)?);
    let (header_row, second_row) =
        block.header.map_or((None, None), |(row, second)| (Some(row), second));
    let frame = Frame { notes, ..Frame::new(sheet, header_row, second_row, block.rows) };
    frame.check_widths()?;
    Ok(frame)
}

fn blocks(sheet: &Sheet, dates: DateColumn, beside: &[DateColumn]) -> Vec<Block> {
    let mut blocks: Vec<Block> = Vec::new();
    let mut untimed = Vec::new();
    for row in 0..sheet.rows() {
        let continues_day = || {
            !blocks.is_empty()
                && sheet.text(row, dates.column).is_empty()
                && is_clock(sheet.text(row, dates.column + 1))
        };
        if !dates.has_date(sheet, row)
            && !continues_day()
            && !beside.iter().any(|other| other.has_date(sheet, row))
        {
            untimed.push(row);
            continue;
        }
        let header = header_among(sheet, &untimed, dates.column);
        let names =
            |header: Option<(usize, _)>| header.into_iter().flat_map(|(row, _)| sheet.filled(row));
        match blocks.last_mut() {
            // Files that were pasted together repeat their titles and header.
            Some(block) if header.is_some() && names(header).eq(names(block.header)) => {}
            Some(block)
                if header.is_none() || (block.has_numbers && !names(header).any(names_time)) =>
            {
                block.strays.append(&mut untimed);
            }
            _ => {
                // With no header, a row of numbers above the first time has lost its own.
                let below_header = |row: &usize| {
                    header.is_none_or(|(names, second)| *row > second.unwrap_or(names))
                };
                let strays = untimed.iter().copied().filter(below_header).collect();
                blocks.push(Block { header, strays, ..Block::default() });
            }
        }
        untimed.clear();
        if let Some(block) = blocks.last_mut() {
            block.rows.push(row);
            block.has_numbers = block.has_numbers || has_number(sheet, row);
        }
    }
    if let Some(block) = blocks.last_mut() {
        block.strays.append(&mut untimed);
    }
    blocks
}

/// The row of names just above some data, and the last of the rows of units or parts below it.
fn header_among(
    sheet: &Sheet,
    rows: &[usize],
    date_column: usize,
) -> Option<(usize, Option<usize>)> {
    let names_the_time = |row: usize| names_time(sheet.text(row, date_column));
    let is_header = |row: &usize| {
        let unnamed_time = sheet.text(*row, date_column).is_empty();
        let has_words = sheet.filled(*row).count() > 1 || (unnamed_time && sheet.width(*row) > 1);
        // A column may be named by a number, such as a meter's.
        has_words
            && (!has_number(sheet, *row)
                || names_the_time(*row)
                || reshape::is_row_of_hours(sheet, *row))
    };
    let mut upwards = rows.iter().copied().rev().take(20).filter(is_header);
    let lowest = upwards.next()?;
    let mut names = lowest;
    let run: Vec<usize> =
        upwards.zip(1..=3).take_while(|(row, by)| row + by == lowest).map(|(row, _)| row).collect();
    for (at, &above) in run.iter().enumerate() {
        let time = sheet.text(names, date_column);
        let has_units = is_unit_row(sheet, names)
            || (Words::of(time).has(words::UNIT) && !names_the_time(names));
        // Where no row names the time, the names are those just above the units.
        let names_all = !names_the_time(names)
            && sheet.filled(above).count() + 1 >= sheet.filled(names).count();
        let leads_to_time = run[at..].iter().any(|row| {
            names_the_time(*row) && (*row == above || sheet.text(above, date_column).is_empty())
        });
        if !(((has_units || time.is_empty()) && leads_to_time) || (has_units && names_all)) {
            break;
        }
        names = above;
    }
    Some((names, Some(lowest).filter(|lowest| *lowest != names)))
}

/// Remarks and totals are passed over. Any other row without a time is data that would be lost.
fn check_strays(
    sheet: &Sheet,
    block: &Block,
    dates: DateColumn,
) -> Result<Option<String>, InputError> {
    let (mut faults, mut skipped) = (Faults::default(), Vec::new());
    for &row in &block.strays {
        let time = sheet.text(row, dates.column);
        let is_footer = block.rows.last().is_some_and(|last| row > *last);
        let like_a_time = time.starts_with(|c: char| c.is_ascii_digit());
        let is_remark =
            sheet.text(row, 0).starts_with("# ") || (!has_number(sheet, row) && !like_a_time);
        if is_remark {
            continue;
        }
        if is_total(sheet, row) || (is_footer && !like_a_time) {
            skipped.push(sheet.line(row));
            continue;
        }
        faults.add(|| {
            let cause = match time {
                "" => "the row has values but no time".to_owned(),
                _ => format!("`{}` is not a time", short(time)),
            };
            sheet.problem(row, cause, "write its time as the other rows do, or remove the row")
        });
    }
    faults.finish()?;
    let note = |first| {
        format!(
            "{} row(s) with numbers but no time are taken for totals and left out, the first at line {first}",
            skipped.len()
        )
    };
    Ok(skipped.first().map(note))
}
