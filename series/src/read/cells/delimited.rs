//! Text whose cells are separated by commas, semicolons, tabs or bars.

use super::{Sheet, newlines, too_large};
use crate::{Problem, limits, read::number};

/// In order of trust: commas also occur inside numbers, and bars inside area codes.
const SEPARATORS: [(u8, &str); 4] =
    [(b'\t', "tabs"), (b';', "semicolons"), (b',', "commas"), (b'|', "bars")];
/// A quoted cell may span lines, but one that spans more has lost its closing quote.
const MOST_LINES_IN_A_ROW: usize = 8;

pub(super) fn read(text: &str) -> Result<Sheet, Problem> {
    if newlines(text.as_bytes()) > limits::MAX_ROWS + 1 {
        return Err(too_large("rows", limits::MAX_ROWS));
    }
    let (separator, separator_name) = separator_of(text);
    let format = format!("text with {separator_name}");
    let mut sheet = Sheet { format, separator: Some(separator), ..Sheet::default() };
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    let (mut start, mut next_line) = (0, 1);
    let damaged = |error: csv::Error| Problem::new(error.to_string(), "save the file again");
    while reader.read_record(&mut record).map_err(damaged)? {
        // The csv crate counts skipped empty lines to the row after them.
        let raw = &text.as_bytes()[start..reader.position().byte() as usize];
        let line = next_line + raw.iter().take_while(|byte| **byte == b'\n').count();
        (start, next_line) = (start + raw.len(), next_line + newlines(raw));
        let spans_lines = next_line > line + 1;
        if spans_lines && (next_line > line + MOST_LINES_IN_A_ROW || has_odd_quotes(raw)) {
            return Err(Problem::new("a quote is opened and not closed", "close or remove it")
                .at_line(line));
        }
        if raw.trim_ascii_start().starts_with(b"```") {
            continue;
        }
        for cell in &record {
            sheet.push_cell(unquoted(cell), false).map_err(|problem| problem.at_line(line))?;
        }
        sheet.end_row(line);
    }
    Ok(sheet)
}

/// A spreadsheet that opens a file with the wrong separator puts each line in one cell.
pub(super) fn split_single_column(sheet: Sheet) -> Result<Sheet, Problem> {
    let rows = 0..sheet.rows();
    let whole_line = |row| sheet.filled(row).count() == 1 && !sheet.text(row, 0).is_empty();
    let has_cells = |row| {
        let text = sheet.text(row, 0);
        text.contains([',', ';', '\t']) && !number::is_number(text)
    };
    if !rows.clone().all(whole_line) || !rows.clone().rev().take(3).any(has_cells) {
        return Ok(sheet);
    }
    let mut text = String::new();
    for row in rows {
        let line_before = row.checked_sub(1).map_or(1, |before| sheet.line(before));
        text.extend(std::iter::repeat_n('\n', sheet.line(row).saturating_sub(line_before)));
        text.push_str(sheet.text(row, 0));
    }
    Ok(Sheet { tab: sheet.tab, ..read(&text)? })
}

fn has_odd_quotes(bytes: &[u8]) -> bool {
    bytes.iter().filter(|byte| **byte == b'"').count() % 2 == 1
}

/// The csv crate leaves the quotes on a cell that has a space before them.
fn unquoted(cell: &str) -> &str {
    let inner = || cell.strip_prefix(' ')?.trim().strip_prefix('"')?.strip_suffix('"');
    inner().unwrap_or(cell)
}

/// The most trusted separator that is on nearly as many lines as any other.
fn separator_of(text: &str) -> (u8, &'static str) {
    let lines: Vec<&str> = text.lines().filter(|line| !line.trim().is_empty()).take(200).collect();
    let lines_with = SEPARATORS.map(|(separator, _)| {
        let unquoted_has = |line: &&&str| {
            line.split('"').step_by(2).any(|part| part.contains(char::from(separator)))
        };
        lines.iter().filter(unquoted_has).count()
    });
    let most = lines_with.into_iter().max().unwrap_or(0);
    let one_column_of_numbers = lines.first().is_some_and(|header| !header.contains(','))
        && lines.iter().skip(1).all(|line| number::is_number(line.trim()));
    let mut likely =
        SEPARATORS.into_iter().zip(lines_with).filter(|(_, count)| count * 4 >= most * 3);
    match likely.next() {
        Some((separator, _)) if most > 0 && !one_column_of_numbers => separator,
        _ => (b'\t', "one column"),
    }
}
