//! A table in HTML, which some exchanges hand out under the extension `.xls`.

use super::{Sheet, too_large};
use crate::{Problem, limits};

/// A row's line is its number in the table, as a spreadsheet shows it.
pub(super) fn read(text: &str) -> Result<Sheet, Problem> {
    let mut sheet = Sheet { format: "HTML table".to_owned(), ..Sheet::default() };
    let mut open_cell: Option<(String, usize)> = None;
    let mut row = 0;
    for (tag, content) in text.split('<').filter_map(|piece| piece.split_once('>')) {
        let tag = tag.to_ascii_lowercase();
        let name = tag.split_whitespace().next().unwrap_or_default();
        if ["td", "th", "tr", "table"].contains(&name.trim_matches('/'))
            && let Some((cell, span)) = open_cell.take()
        {
            sheet.push_cell(&unescaped(&cell), false)?;
            (1..span).try_for_each(|_| sheet.push_cell("", false))?;
        }
        match name {
            "tr" if row >= limits::MAX_ROWS => return Err(too_large("rows", limits::MAX_ROWS)),
            "tr" => {
                sheet.end_row(row.max(1));
                row += 1;
            }
            "td" | "th" => open_cell = Some((content.to_owned(), column_span(&tag))),
            _ => open_cell.iter_mut().for_each(|(cell, _)| cell.push_str(content)),
        }
    }
    sheet.end_row(row.max(1));
    if sheet.rows() == 0 {
        let cause = "this is a web page with no table in it, or XML that is not ENTSO-E's";
        return Err(Problem::new(cause, "download the data as CSV or xlsx"));
    }
    Ok(sheet)
}

fn column_span(tag: &str) -> usize {
    let value =
        tag.split_once("colspan=").map_or("", |(_, rest)| rest.trim_start_matches(['"', '\'']));
    let digits = value.split(|c: char| !c.is_ascii_digit()).next().unwrap_or_default();
    digits.parse().unwrap_or(1).min(limits::MAX_COLUMNS)
}

fn unescaped(cell: &str) -> String {
    let mut pieces = cell.split('&');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.split_once(';').and_then(|(name, rest)| Some((entity(name)?, rest))) {
            Some((character, rest)) => text.extend(std::iter::once(character).chain(rest.chars())),
            None => text.extend(["&", piece]),
        }
    }
    text
}

fn entity(name: &str) -> Option<char> {
    const NAMED: [(&str, char); 7] = [
        ("nbsp", ' '),
        ("amp", '&'),
        ("euro", '€'),
        ("deg", '°'),
        ("minus", '-'),
        ("oslash", 'ø'),
        ("auml", 'ä'),
    ];
    let named =
        NAMED.into_iter().find_map(|(known, character)| (known == name).then_some(character));
    named.or_else(|| char::from_u32(name.strip_prefix('#')?.parse().ok()?))
}
