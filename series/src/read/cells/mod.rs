//! From a file to rows of cells, whatever its format.

mod archive;
mod delimited;
mod entsoe;
mod guarded;
mod html;
mod json;
mod parquet;
mod workbook;

use std::path::Path;

use crate::{Problem, encoding::decode, files::read_bytes, limits};
use archive::Budget;

/// Formats that are not read, by a mark and its place in the file.
const OTHER_FORMATS: [(usize, &[u8], &str); 12] = [
    (0, b"7z\xbc\xaf", "a 7z archive"),
    (0, b"Rar!\x1a", "a RAR archive"),
    (0, b"\xfd7zXZ", "compressed with xz"),
    (4, b"1AY&SY", "compressed with bzip2"),
    (0, b"\x28\xb5\x2f\xfd", "compressed with Zstandard"),
    (257, b"ustar", "a tar archive"),
    (0, b"%PDF-", "a PDF document"),
    (0, b"ARROW1", "in Arrow's or Feather's format"),
    (0, b"SQLite format", "an SQLite database"),
    (0, b"\x89HDF", "in HDF5 or NetCDF"),
    (0, b"CDF\x01", "in NetCDF"),
    (0, b"GRIB\0", "in GRIB"),
];

/// One cell, without its padding.
#[derive(Clone, Copy, Default)]
pub(super) struct Cell<'a> {
    pub text: &'a str,
    /// A workbook stored it as a number, so its decimal mark is beyond doubt.
    pub is_stored_number: bool,
}

/// The rows of a text file or a worksheet that hold anything. All cells share one string.
#[derive(Clone, Debug, Default)]
pub(super) struct Sheet {
    /// What messages call it.
    pub name: String,
    /// The worksheet's name in its workbook.
    pub tab: String,
    /// The file's name in its archive.
    pub member: String,
    /// The row of names, in a format that tells it from the data.
    pub header_row: Option<usize>,
    /// It is a list in JSON, of which the longest is read.
    pub is_one_of_several_lists: bool,
    /// If set, every column of text tells series apart, and these labels are taken unless the
    /// user names others.
    pub usual_labels: Option<&'static [&'static str]>,
    /// What the user should hear of the format.
    pub notes: Vec<String>,
    /// How the file is written, in words.
    pub format: String,
    /// The separator, in a text file.
    pub separator: Option<u8>,
    text: String,
    cell_ends: Vec<u32>,
    stored_numbers: Vec<bool>,
    row_ends: Vec<u32>,
    lines: Vec<u32>,
}

/// Every sheet of a file that has rows; at least one.
pub(super) fn read_sheets(path: &Path) -> Result<Vec<Sheet>, Problem> {
    sheets_of(&path.display().to_string(), read_bytes(path, limits::MAX_FILE_BYTES)?)
}

/// Like [`read_sheets`], for a file called `name` that is already in memory.
pub(super) fn sheets_of(name: &str, bytes: Vec<u8>) -> Result<Vec<Sheet>, Problem> {
    let mut budget = Budget::for_file(bytes.len());
    let mut sheets = parse(bytes, &mut budget).map_err(|p| p.in_file(name))?;
    sheets.retain(|sheet| sheet.rows() > 0);
    if sheets.is_empty() {
        return Err(Problem::new("the file is empty", "export or save it again").in_file(name));
    }
    let several = sheets.len() > 1;
    for sheet in &mut sheets {
        sheet.name = match several || !sheet.member.is_empty() {
            true => format!("{name}[{}]", sheet.label()),
            false => name.to_owned(),
        };
    }
    Ok(sheets)
}

/// Goes by content, because a download's extension often lies.
fn parse(bytes: Vec<u8>, budget: &mut Budget) -> Result<Vec<Sheet>, Problem> {
    if workbook::is_workbook(&bytes) {
        return workbook::read(&bytes)?.into_iter().map(delimited::split_single_column).collect();
    }
    match bytes[..] {
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => {
            return archive::read_zip(&bytes, budget);
        }
        [0x1f, 0x8b, ..] => return archive::read_gzip(&bytes, budget),
        _ => {}
    }
    if bytes.starts_with(parquet::MARK) && !bytes.get(4).is_some_and(u8::is_ascii_graphic) {
        return Ok(vec![parquet::read(bytes, budget)?]);
    }
    let is_marked = |at: usize, mark| bytes.get(at..).is_some_and(|rest| rest.starts_with(mark));
    if let Some((_, _, format)) = OTHER_FORMATS.iter().find(|(at, mark, _)| is_marked(*at, *mark)) {
        let fix = "unpack or export it as CSV, xlsx, JSON or Parquet";
        return Err(Problem::new(format!("the file is {format}, which is not read"), fix));
    }
    let (text, encoding) = decode(bytes)?;
    let mut sheets = match text.trim_start().starts_with('<') {
        true if text.contains("<!ENTITY") => return Err(entsoe::refused_entities()),
        true if entsoe::is_market_document(&text) => vec![entsoe::read(&text)?],
        true => vec![html::read(&text)?],
        false if json::is_json(&text) => json::read(&text)?,
        false => vec![delimited::split_single_column(delimited::read(&text)?)?],
    };
    sheets.iter_mut().for_each(|sheet| sheet.format += &format!(", {encoding}"));
    Ok(sheets)
}

fn newlines(bytes: &[u8]) -> usize {
    bytes.iter().filter(|byte| **byte == b'\n').count()
}

pub(super) fn too_large(what: &str, limit: usize) -> Problem {
    let fix = "keep only the period and the columns that you need";
    Problem::new(format!("the file has more than the limit of {limit} {what}"), fix)
}

impl Sheet {
    /// What tells it from the file's other sheets.
    pub fn label(&self) -> String {
        let parts = [self.member.as_str(), self.tab.as_str()].into_iter().filter(|p| !p.is_empty());
        parts.collect::<Vec<_>>().join("/")
    }

    /// The name of its file, without folders.
    pub fn file_name(&self) -> &str {
        let path = if self.member.is_empty() { &self.name } else { &self.member };
        path.rsplit(['/', '\\']).next().unwrap_or_default()
    }

    /// A sheet of the same file, to be filled anew.
    pub fn without_rows(&self) -> Self {
        let Self { name, tab, member, format, notes, separator, .. } = self;
        let (name, tab, member, format) =
            (name.clone(), tab.clone(), member.clone(), format.clone());
        Self {
            name,
            tab,
            member,
            format,
            notes: notes.clone(),
            separator: *separator,
            ..Self::default()
        }
    }

    /// Starts a sheet whose layout is known: a row for each title, and then the names.
    pub fn push_header(
        &mut self,
        titles: &[String],
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<(), Problem> {
        for title in titles {
            self.push_cell(title, false)?;
            self.end_row(1);
        }
        let row = self.rows();
        names.into_iter().try_for_each(|name| self.push_cell(name.as_ref(), false))?;
        self.end_row(1);
        self.header_row = (self.rows() > row).then_some(row);
        Ok(())
    }

    pub fn push_cell(&mut self, text: &str, is_stored_number: bool) -> Result<(), Problem> {
        if self.cell_ends.len() - self.first_cell(self.rows()) >= limits::MAX_COLUMNS {
            // Spreadsheets pad rows with thousands of empty cells.
            return if text.trim().is_empty() {
                Ok(())
            } else {
                Err(too_large("columns", limits::MAX_COLUMNS))
            };
        }
        if self.cell_ends.len() >= limits::MAX_CELLS {
            return Err(too_large("cells", limits::MAX_CELLS));
        }
        if (self.text.len() + text.len()) as u64 > limits::MAX_FILE_BYTES {
            return Err(too_large("bytes of text", limits::MAX_FILE_BYTES as usize));
        }
        self.text.push_str(text.trim());
        self.cell_ends.push(self.text.len() as u32);
        self.stored_numbers.push(is_stored_number);
        Ok(())
    }

    /// Ends the row that the cells since the last one make, or drops it if they are all empty.
    pub fn end_row(&mut self, line: usize) {
        let first = self.first_cell(self.rows());
        if self.text.len() == self.first_byte(first) {
            self.cell_ends.truncate(first);
            self.stored_numbers.truncate(first);
        } else {
            self.row_ends.push(self.cell_ends.len() as u32);
            self.lines.push(line as u32);
        }
    }

    fn first_cell(&self, row: usize) -> usize {
        row.checked_sub(1).map_or(0, |before| self.row_ends[before] as usize)
    }

    fn first_byte(&self, cell: usize) -> usize {
        cell.checked_sub(1).map_or(0, |before| self.cell_ends[before] as usize)
    }

    pub fn rows(&self) -> usize {
        self.row_ends.len()
    }

    /// The cells in a row, empty ones included.
    pub fn width(&self, row: usize) -> usize {
        self.row_ends[row] as usize - self.first_cell(row)
    }

    /// A cell; empty beyond the row's end.
    pub fn cell(&self, row: usize, column: usize) -> Cell<'_> {
        if column >= self.width(row) {
            return Cell::default();
        }
        let index = self.first_cell(row) + column;
        let text = &self.text[self.first_byte(index)..self.cell_ends[index] as usize];
        Cell { text, is_stored_number: self.stored_numbers[index] }
    }

    pub fn text(&self, row: usize, column: usize) -> &str {
        self.cell(row, column).text
    }

    pub fn texts(&self, row: usize) -> impl Iterator<Item = &str> {
        (0..self.width(row)).map(move |column| self.text(row, column))
    }

    /// The cells of a row that hold anything.
    pub fn filled(&self, row: usize) -> impl Iterator<Item = &str> {
        self.texts(row).filter(|text| !text.is_empty())
    }

    /// The row's line in the file, counted from 1.
    pub fn line(&self, row: usize) -> usize {
        self.lines[row] as usize
    }

    /// A fault in a row, which is quoted.
    pub fn problem(&self, row: usize, cause: impl Into<String>, fix: impl Into<String>) -> Problem {
        let separator =
            self.separator.map_or(" | ".to_owned(), |byte| char::from(byte).to_string());
        let excerpt = self.texts(row).collect::<Vec<_>>().join(&separator);
        Problem::new(cause, fix).in_file(&self.name).at_line(self.line(row)).quoting(&excerpt)
    }
}
