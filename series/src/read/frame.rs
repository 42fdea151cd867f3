//! Finds the table in a sheet: its headers and its rows, among titles, units and footers.

use std::sync::{Arc, OnceLock};

use super::{
    DecimalMark,
    cells::{Cell, Sheet},
    faults::{Faults, short},
    number::is_number,
    stated::is_only_unit,
    words::{self, Words},
};
use crate::{InputError, Problem};

/// How far down a table without times may start.
const MOST_TITLE_ROWS: usize = 60;

#[derive(Clone, Debug)]
pub(super) struct Header {
    /// As the file has it.
    pub name: String,
    /// The name with what a second header row adds, such as the unit.
    pub full: String,
    pub words: Words,
    /// Its cell in a row of units, above or below the names.
    pub unit_cell: String,
    /// Another column has the same header, so `full` ends in this one's number.
    pub is_repeated: bool,
}

impl Header {
    /// For messages.
    pub fn shown(&self) -> String {
        format!("`{}`", short(&self.full))
    }

    /// The name in lower case, with words joined by underscores.
    pub fn key(&self) -> String {
        key(&self.name)
    }
}

pub(super) fn key(name: &str) -> String {
    let lower = name.trim().to_lowercase();
    if !lower.contains(|c: char| c.is_whitespace() || c.is_control() || "([".contains(c)) {
        return lower;
    }
    let lower = lower.replace('€', " eur ");
    let parts = lower.split(|c: char| !c.is_alphanumeric()).filter(|part| !part.is_empty());
    parts.collect::<Vec<_>>().join("_")
}

/// A sheet's table.
#[derive(Clone, Debug)]
pub(super) struct Frame {
    pub sheet: Arc<Sheet>,
    pub headers: Vec<Header>,
    /// The sheet's row of names, if it has one. Titles stand above it.
    pub header_row: Option<usize>,
    /// The sheet's rows of data.
    pub rows: Vec<usize>,
    /// What was passed over that the user should hear of.
    pub notes: Vec<String>,
    pub decimal_mark_of_file: OnceLock<Option<DecimalMark>>,
}

impl Frame {
    /// The table of `rows`, under the names in `header_row` and the units or parts down to `last_row`.
    pub fn new(
        sheet: Sheet,
        header_row: Option<usize>,
        last_row: Option<usize>,
        rows: Vec<usize>,
    ) -> Self {
        let width = rows.iter().chain(&header_row).map(|row| sheet.width(*row)).max().unwrap_or(0);
        let text = |row: Option<usize>, column| row.map_or("", |row| sheet.text(row, column));
        // A merged cell has its text in its first column.
        let spread = |row, column| (0..=column).rev().map(|c| text(row, c)).find(|t| !t.is_empty());
        let names: Vec<&str> = (0..width).map(|column| text(header_row, column)).collect();
        let lower_rows = header_row.zip(last_row).map_or(0..0, |(names, last)| names + 1..last + 1);
        let is_labelled = |row: &usize| {
            Words::of(sheet.text(*row, 0)).has(words::UNIT) && sheet.filled(*row).count() > 1
        };
        let mut titles =
            0..header_row.filter(|_| sheet.header_row.is_none()).unwrap_or(0).min(MOST_TITLE_ROWS);
        let unit_row = lower_rows
            .clone()
            .find(|row| is_unit_row(&sheet, *row) || is_labelled(row))
            .or_else(|| {
                let is_next = |row: &usize| {
                    Some(row + 1) == header_row
                        && sheet.text(*row, 0).is_empty()
                        && is_unit_row(&sheet, *row)
                };
                titles.rfind(|row| is_labelled(row) || is_next(row))
            });
        let header = |column: usize| {
            let below = lower_rows
                .clone()
                .map(|row| sheet.text(row, column))
                .filter(|text| !text.is_empty());
            let (own, below) = (names[column], below.collect::<Vec<_>>().join(" "));
            let repeated = !own.is_empty() && names.iter().filter(|name| **name == own).count() > 1;
            let group_row = header_row.and_then(|row| row.checked_sub(1)).filter(|_| repeated);
            let name = match (own, spread(group_row, column)) {
                ("", _) if below.is_empty() => format!("column {}", column + 1),
                ("", _) => spread(header_row, column).unwrap_or_default().to_owned(),
                (_, Some(group)) => format!("{group} {own}"),
                _ => own.strip_prefix('\'').unwrap_or(own).to_owned(),
            };
            let full = if below.is_empty() { name.clone() } else { format!("{name} {below}") };
            let unit_cell = short(text(unit_row, column));
            Header { words: Words::of(&full), name, full, unit_cell, is_repeated: false }
        };
        let mut headers: Vec<Header> = (0..width).map(header).collect();
        let is_repeated =
            |own: &Header| headers.iter().filter(|other| other.full == own.full).nth(1).is_some();
        let repeated: Vec<usize> =
            (0..width).filter(|column| is_repeated(&headers[*column])).collect();
        for column in repeated {
            headers[column].full += &format!(" #{}", column + 1);
            headers[column].is_repeated = true;
        }
        Self {
            sheet: sheet.into(),
            headers,
            header_row,
            rows,
            notes: Vec::new(),
            decimal_mark_of_file: OnceLock::new(),
        }
    }

    /// The table of a sheet that knows its row of names.
    pub fn under_known_header(mut sheet: Sheet) -> Self {
        let (notes, header_row) = (std::mem::take(&mut sheet.notes), sheet.header_row);
        let rows = (header_row.map_or(0, |row| row + 1)..sheet.rows()).collect();
        Self { notes, ..Self::new(sheet, header_row, None, rows) }
    }

    /// A table that need not have times. Its header is the last full row of words before the numbers.
    pub fn untimed(sheet: Sheet) -> Result<Self, InputError> {
        if sheet.header_row.is_some() {
            return Ok(Self::under_known_header(sheet));
        }
        let top = 0..sheet.rows().min(MOST_TITLE_ROWS);
        let filled = |row: &usize| sheet.filled(*row).count();
        let names = |row: &usize| !has_number(&sheet, *row) && !is_unit_row(&sheet, *row);
        let widest = top.clone().filter(names).map(|row| filled(&row)).max();
        let mut candidates = top.clone().filter(|row| names(row) && Some(filled(row)) == widest);
        let Some(first) = candidates.next() else {
            return Err(sheet
                .problem(0, "the table has no header", "add a row of column names")
                .into());
        };
        let numbers_start = (first..top.end).find(|row| has_number(&sheet, *row)).unwrap_or(first);
        let header_row = candidates.rfind(|row| *row < numbers_start).unwrap_or(first);
        let unit_row =
            Some(header_row + 1).filter(|row| *row < sheet.rows() && is_unit_row(&sheet, *row));
        let is_remark =
            |row: &usize| filled(row) == 1 && widest > Some(1) && !has_number(&sheet, *row);
        let mut rows: Vec<usize> = (unit_row.unwrap_or(header_row) + 1..sheet.rows()).collect();
        while rows.pop_if(|row| is_remark(row) || is_total(&sheet, *row)).is_some() {}
        rows.retain(|row| !(sheet.text(*row, 0).starts_with('#') && is_remark(row)));
        let frame = Self::new(sheet, Some(header_row), unit_row, rows);
        frame.check_widths()?;
        Ok(frame)
    }

    /// A row with too many or too few cells has its values under the wrong names.
    pub fn check_widths(&self) -> Result<(), InputError> {
        let (sheet, Some(separator)) = (&self.sheet, self.sheet.separator) else { return Ok(()) };
        let mut widths: Vec<usize> = self.rows.iter().map(|row| sheet.width(*row)).collect();
        let middle = widths.len() / 2;
        let usual = if widths.is_empty() { 0 } else { *widths.select_nth_unstable(middle).1 };
        let extent = |row| {
            (0..sheet.width(row)).rfind(|c| !sheet.text(row, *c).is_empty()).map_or(0, |c| c + 1)
        };
        let (named, most) =
            self.header_row.map_or((usual, usual), |row| (extent(row), sheet.width(row)));
        let mut faults = Faults::default();
        for &row in &self.rows {
            let width = sheet.width(row);
            let long = width > named
                && (extent(row) > most || (width > most.max(usual) && extent(row) > named));
            if long || (width < named.min(usual) && has_number(sheet, row)) {
                let fix = match long {
                    true if separator == b',' => {
                        "if its numbers have decimal commas, save the file with semicolons; else remove the extra cell"
                    }
                    true => "remove the extra cell, or give its column a name",
                    false => "complete the row, or remove it if the file was cut off",
                };
                faults.add(|| {
                    sheet.problem(
                        row,
                        format!("the row has {width} cells, but the header has {named}"),
                        fix,
                    )
                });
            }
        }
        faults.finish()
    }

    /// A column's cells, from top to bottom.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = Cell<'_>> {
        self.rows.iter().map(move |row| self.sheet.cell(*row, column))
    }

    /// The text above the header, row by row.
    pub fn titles(&self) -> impl Iterator<Item = String> {
        let end = self.header_row.or(self.rows.first().copied()).unwrap_or(0);
        (0..end.min(MOST_TITLE_ROWS)).map(|row| self.row_text(row))
    }

    /// The lone texts just below the table.
    pub fn footers(&self) -> impl Iterator<Item = String> {
        let below = self.rows.last().map_or(0..0, |last| last + 1..self.sheet.rows());
        let remarks = below
            .take(10)
            .filter(|row| self.sheet.filled(*row).count() <= 2 && !has_number(&self.sheet, *row));
        remarks.map(|row| self.row_text(row))
    }

    fn row_text(&self, row: usize) -> String {
        self.sheet.filled(row).collect::<Vec<_>>().join(" ")
    }

    /// A fault in the table's row `index`.
    pub fn problem(
        &self,
        index: usize,
        cause: impl Into<String>,
        fix: impl Into<String>,
    ) -> Problem {
        self.sheet.problem(self.rows[index], cause, fix)
    }

    /// A fault of the table as a whole, placed at its header.
    pub fn header_problem(&self, cause: impl Into<String>, fix: impl Into<String>) -> Problem {
        let line = self.sheet.line(self.header_row.unwrap_or(0));
        Problem::new(cause, fix).in_file(&self.sheet.name).at_line(line)
    }
}

pub(super) fn has_number(sheet: &Sheet, row: usize) -> bool {
    sheet.filled(row).any(is_number)
}

/// Units outnumber names in it, and it has no numbers.
pub(super) fn is_unit_row(sheet: &Sheet, row: usize) -> bool {
    let units = sheet.filled(row).filter(|text| is_only_unit(text)).count();
    units > 0 && 3 * units >= sheet.filled(row).count() && !has_number(sheet, row)
}

pub(super) fn is_total(sheet: &Sheet, row: usize) -> bool {
    let label = sheet.filled(row).find(|text| !is_number(text)).unwrap_or_default();
    !label.contains('_') && Words::of(label).has(words::TOTAL)
}
