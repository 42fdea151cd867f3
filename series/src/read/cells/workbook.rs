//! Workbooks: xlsx, xls and ods.

use std::io::{BufRead, BufReader, Cursor, Read};

use calamine::{Data, ExcelDateTime, Ods, Reader, SheetType, SheetVisible, Xls, Xlsx};

use super::{Sheet, guarded::guarded, too_large};
use crate::{Problem, limits};

type Source<'a> = Cursor<&'a [u8]>;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    let has_part = |archive: zip::ZipArchive<Source>| {
        ["content.xml", "[Content_Types].xml"].iter().any(|p| archive.index_for_name(p).is_some())
    };
    bytes.starts_with(COMPOUND_FILE)
        || (bytes.starts_with(ZIP) && zip::ZipArchive::new(Cursor::new(bytes)).is_ok_and(has_part))
}

/// Every visible worksheet.
pub(super) fn read(bytes: &[u8]) -> Result<Vec<Sheet>, Problem> {
    guarded(|| open(bytes)).unwrap_or_else(|| Err(damaged("it is damaged")))
}

fn damaged(reason: impl std::fmt::Display) -> Problem {
    let fix = "open it in a spreadsheet and save it again, as xlsx or CSV and without a password";
    Problem::new(format!("cannot read the workbook: {reason}"), fix)
}

fn open(bytes: &[u8]) -> Result<Vec<Sheet>, Problem> {
    let source = Cursor::new(bytes);
    if bytes.starts_with(COMPOUND_FILE) {
        return read_whole(Xls::new(source).map_err(damaged)?, "xls");
    }
    let mut archive = zip::ZipArchive::new(source.clone()).map_err(damaged)?;
    check_unpacked_size(&mut archive)?;
    if let Ok(content) = archive.by_name("content.xml") {
        check_ods_extent(content)?;
        return read_whole(Ods::new(source).map_err(damaged)?, "ods");
    }
    read_xlsx(Xlsx::new(source).map_err(damaged)?)
}

fn check_unpacked_size(archive: &mut zip::ZipArchive<Source>) -> Result<(), Problem> {
    let limit = limits::MAX_WORKBOOK_BYTES;
    let refusal = || {
        let cause = format!("the workbook unpacks to more than the limit of {} MiB", limit >> 20);
        Problem::new(cause, "save the sheet that you need as CSV")
    };
    let declared =
        (0..archive.len()).map(|index| archive.by_index_raw(index).map_or(0, |part| part.size()));
    if declared.fold(0, u64::saturating_add) > limit {
        return Err(refusal());
    }
    // The declared sizes may lie.
    let mut total = 0;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?.take(limit - total + 1);
        total += std::io::copy(&mut part, &mut std::io::sink()).map_err(damaged)?;
        if total > limit {
            return Err(refusal());
        }
    }
    Ok(())
}

/// In ods a few bytes can repeat a cell a billion times, and calamine would allocate them all.
fn check_ods_extent(content: impl Read) -> Result<(), Problem> {
    let (mut rows, mut column, mut width, mut height) = (0usize, 0usize, 0, 0);
    let mut in_earlier_sheets = 0;
    for tag in BufReader::new(content).split(b'<') {
        let tag = tag.map_err(damaged)?;
        let tag = String::from_utf8_lossy(&tag);
        let repeats = || {
            let value =
                tag.split_once("-repeated=").and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
            value.map_or(1, |count| count.parse().unwrap_or(usize::MAX))
        };
        match tag.split([' ', '\n', '\t', '/', '>']).next().unwrap_or_default() {
            "table:table" => {
                in_earlier_sheets += width * height;
                (rows, width, height) = (0, 0, 0);
            }
            "table:table-row" => (rows, column) = (rows.saturating_add(repeats()), 0),
            "table:table-cell" | "table:covered-table-cell" => {
                column = column.saturating_add(repeats());
                if tag.contains("office:") || tag.contains("table:formula") {
                    (width, height) = (width.max(column), rows);
                }
            }
            _ => {}
        }
        if width.saturating_mul(height) > limits::MAX_WORKBOOK_CELLS - in_earlier_sheets {
            return Err(too_large("cells", limits::MAX_WORKBOOK_CELLS));
        }
    }
    Ok(())
}

fn visible_tabs<'a>(workbook: &impl Reader<Source<'a>>) -> Vec<String> {
    let tabs = workbook.sheets_metadata().iter();
    tabs.filter(|tab| tab.typ == SheetType::WorkSheet && tab.visible == SheetVisible::Visible)
        .map(|tab| tab.name.clone())
        .collect()
}

/// Cell by cell, so that one stray cell far from the others costs nothing.
fn read_xlsx(mut workbook: Xlsx<Source>) -> Result<Vec<Sheet>, Problem> {
    let mut builder = Builder::default();
    for tab in visible_tabs(&workbook) {
        let mut cells = workbook.worksheet_cells_reader(&tab).map_err(damaged)?;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let (row, column) = cell.get_position();
            builder.put(row as usize, column as usize, &cell.get_value().clone().into())?;
        }
        builder.end_sheet(&tab, "xlsx");
    }
    Ok(builder.sheets)
}

fn read_whole<'a, R: Reader<Source<'a>>>(mut workbook: R, kind: &str) -> Result<Vec<Sheet>, Problem>
where
    R::Error: std::fmt::Display,
{
    let mut builder = Builder::default();
    for tab in visible_tabs(&workbook) {
        let range = workbook.worksheet_range(&tab).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            builder.put(top as usize + row, left as usize + column, value)?;
        }
        builder.end_sheet(&tab, kind);
    }
    Ok(builder.sheets)
}

/// Takes cells in reading order, and pads the rows between them.
#[derive(Default)]
struct Builder {
    sheets: Vec<Sheet>,
    sheet: Sheet,
    row: usize,
    column: usize,
    cells: usize,
}

impl Builder {
    fn put(&mut self, row: usize, column: usize, value: &Data) -> Result<(), Problem> {
        if matches!(value, Data::Empty) {
            return Ok(());
        }
        if (row, column) < (self.row, self.column) {
            return Err(damaged("its cells are out of order"));
        }
        if row > self.row {
            self.sheet.end_row(self.row + 1);
            (self.row, self.column) = (row, 0);
        }
        self.cells += column + 1 - self.column;
        if self.cells > limits::MAX_WORKBOOK_CELLS {
            return Err(too_large("cells", limits::MAX_WORKBOOK_CELLS));
        }
        (self.column..column).try_for_each(|_| self.sheet.push_cell("", false))?;
        self.column = column + 1;
        let text = match value {
            Data::DateTime(moment) => moment_text(moment),
            Data::DurationIso(text) => text
                .parse::<jiff::SignedDuration>()
                .map_or(text.clone(), |d| clock_text(d.as_secs())),
            other => other.to_string(),
        };
        self.sheet.push_cell(&text, matches!(value, Data::Float(_) | Data::Int(_)))
    }

    fn end_sheet(&mut self, tab: &str, kind: &str) {
        self.sheet.end_row(self.row + 1);
        (self.row, self.column) = (0, 0);
        let (tab, format) = (tab.to_owned(), format!("{kind} workbook, sheet \"{tab}\""));
        self.sheets.push(Sheet { tab, format, ..std::mem::take(&mut self.sheet) });
    }
}

fn moment_text(moment: &ExcelDateTime) -> String {
    let days = moment.as_f64();
    if days <= 1.0 || moment.is_duration() {
        return clock_text((days * 86_400.0).round() as i64);
    }
    let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
    format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
}

fn clock_text(seconds: i64) -> String {
    format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}
