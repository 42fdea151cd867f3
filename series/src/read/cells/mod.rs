//! From a file to rows of cells, whatever its format.

mod delimited;
mod html;
mod workbook;

use std::path::Path;

use crate::{Problem, encoding::decode, files::read_bytes, limits};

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
    let name = path.display().to_string();
    let mut sheets =
        parse(read_bytes(path, limits::MAX_FILE_BYTES)?).map_err(|p| p.in_file(&name))?;
    sheets.retain(|sheet| sheet.rows() > 0);
    if sheets.is_empty() {
        return Err(Problem::new("the file is empty", "export or save it again").in_file(name));
    }
    let several = sheets.len() > 1;
    for sheet in &mut sheets {
        sheet.name = if several { format!("{name}[{}]", sheet.tab) } else { name.clone() };
    }
    Ok(sheets)
}

/// Goes by content, because a download's extension often lies.
fn parse(bytes: Vec<u8>) -> Result<Vec<Sheet>, Problem> {
    if workbook::is_workbook(&bytes) {
        return workbook::read(&bytes)?.into_iter().map(delimited::split_single_column).collect();
    }
    if bytes.starts_with(&[0x1f, 0x8b]) {
        return Err(Problem::new("the file is compressed with gzip", "unpack it first"));
    }
    let (text, encoding) = decode(bytes)?;
    let mut sheet = match text.trim_start().as_bytes() {
        [b'<', ..] => html::read(&text)?,
        [b'{', ..] | [b'[', b'{' | b'\n', ..] => {
            return Err(Problem::new("this is JSON, not a table", "download it as CSV or xlsx"));
        }
        _ => delimited::split_single_column(delimited::read(&text)?)?,
    };
    sheet.format = format!("{}, {encoding}", sheet.format);
    Ok(vec![sheet])
}

fn too_large(what: &str, limit: usize) -> Problem {
    let fix = "keep only the period and the columns that you need";
    Problem::new(format!("the file has more than the limit of {limit} {what}"), fix)
}

impl Sheet {
    fn push_cell(&mut self, text: &str, is_stored_number: bool) -> Result<(), Problem> {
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
    fn end_row(&mut self, line: usize) {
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
