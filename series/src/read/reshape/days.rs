//! A day to a row, with a column for each hour, half hour or quarter hour.

use crate::{
    Problem, limits,
    read::{
        cells::{Sheet, too_large},
        faults::listed,
        frame::Frame,
        number::is_missing,
        time::{Stamp, is_clock},
        unit::is_unit_word,
        words::{self, Words, is_in},
    },
};

/// A header such as `Hour 3B (kWh)`, `H01` or `00:15`: its number or clock, and what is around it.
fn split(header: &str) -> Option<(String, String)> {
    let start = header.find(|c: char| c.is_ascii_digit())?;
    let rest = &header[start..];
    let mut length =
        rest.find(|c: char| !c.is_ascii_digit() && !":.-– ".contains(c)).unwrap_or(rest.len());
    let is_round = |suffix: &str| {
        suffix.starts_with(['A', 'B', 'a', 'b']) && !suffix[1..].starts_with(char::is_alphabetic)
    };
    length += usize::from(is_round(&rest[length..]));
    let time = rest[..length].trim_end_matches([' ', '-', '.']);
    let time = if is_clock(time) || time.contains(['-', '–', ':']) {
        time.to_owned()
    } else {
        time.replace(' ', "")
    };
    Some((time, format!("{} {}", header[..start].trim(), rest[length..].trim()).trim().to_owned()))
}

/// The columns that count through one day, each with its number or clock, and their common text.
fn hours<'a>(headers: impl Iterator<Item = &'a str>) -> Option<(Vec<(usize, String)>, String)> {
    let all: Vec<_> =
        headers.enumerate().filter_map(|(at, header)| Some((at, split(header)?))).collect();
    let (_, (_, common)) = all.get(all.len() / 2)?.clone();
    let mut columns: Vec<(usize, String)> = all
        .into_iter()
        .filter(|(_, (_, rest))| *rest == common)
        .map(|(at, (time, _))| (at, time))
        .collect();
    let leading =
        |time: &str| time.split(|c: char| !c.is_ascii_digit()).next()?.parse::<u32>().ok();
    if leading(&columns.first()?.1)? >= 23 {
        columns.reverse();
    }
    let numbers: Vec<u32> = columns.iter().map(|(_, time)| leading(time)).collect::<Option<_>>()?;
    let is_a_day = matches!(columns.len(), 23..=26 | 46..=50 | 92..=100) && numbers[0] <= 1;
    // The last of the hours' ends may be written as midnight, and the repeated hour may come last.
    let counts_on =
        numbers.windows(2).rev().skip(1).all(|pair| pair[1] == pair[0] || pair[1] == pair[0] + 1);
    // `Boiler 1` to `Boiler 24` are no hours.
    let words = Words::of(&common);
    let says_hour = words.has(words::HOUR)
        || words.iter().all(|word| is_in(word, HOUR_MARKS) || is_unit_word(word));
    let has_clocks = columns.iter().all(|(_, time)| is_clock(time));
    (is_a_day
        && counts_on
        && (says_hour || has_clocks)
        && numbers.iter().any(|number| *number >= 22))
    .then_some((columns, common))
}

const HOUR_MARKS: words::Vocabulary = &[
    "h", "t", "q", "qh", "hh", "uhr", "std", "hora", "heure", "uur", "ora", "godz*", "klo",
    "value", "wert",
];

/// Whether a row is the header of such a table.
pub(in crate::read) fn is_row_of_hours(sheet: &Sheet, row: usize) -> bool {
    sheet.width(row) > 23 && hours(sheet.texts(row)).is_some()
}

/// The frame with the date, the hour, the labels and one value in each row.
pub(in crate::read) fn with_a_row_for_each_hour(frame: Frame) -> Result<Frame, Problem> {
    let Some(header_row) = frame.header_row.filter(|row| is_row_of_hours(&frame.sheet, *row))
    else {
        return Ok(frame);
    };
    let sheet = &frame.sheet;
    let Some((mut columns, common)) = hours(sheet.texts(header_row)) else { return Ok(frame) };
    let others =
        (0..frame.headers.len()).filter(|column| columns.iter().all(|(at, _)| at != column));
    let is_kept = |column: &usize| {
        let words = &frame.headers[*column].words;
        frame.holds_numbers(*column) == Some(false)
            || (words.has(words::TIME)
                && frame.cells(*column).all(|cell| Stamp::from_number(cell.text).is_some()))
            || words.has(words::AREA)
    };
    let (kept, dropped): (Vec<usize>, Vec<usize>) = others
        .partition(|column| is_kept(column) && !frame.headers[*column].words.has(words::TOTAL));
    let has_clock = |column: &usize| {
        frame.cells(*column).any(|cell| Stamp::parse(cell.text).is_some_and(|s| s.has_clock()))
    };
    if kept.iter().any(has_clock) {
        return Ok(frame);
    }
    if frame.rows.len() * columns.len() > limits::MAX_ROWS {
        return Err(too_large("rows", limits::MAX_ROWS).in_file(&sheet.name));
    }
    if let Some((_, last)) = columns
        .last_mut()
        .filter(|(_, time)| ["00:00", "0:00", "00:00:00"].contains(&time.as_str()))
    {
        *last = "24:00".to_owned();
    }
    let (first, around) = (columns[0].0, Words::of(&common));
    let is_about_time = |word: &str| {
        [words::HOUR, words::END, words::START, HOUR_MARKS].iter().any(|known| is_in(word, known))
    };
    let below = &frame.headers[first].full[frame.headers[first].name.len()..];
    let value = format!(
        "{}{below}",
        if around.iter().all(is_about_time) { "value" } else { common.trim_start_matches("Hour ") }
    );
    let hour = if around.has(words::END) || columns[0].1.parse() == Ok(1) {
        "Hour ending"
    } else {
        "Hour"
    };
    let mut new = sheet.without_rows();
    let mut fill = || {
        let names = kept.iter().map(|column| frame.headers[*column].full.as_str());
        let titles: Vec<String> = frame
            .titles()
            .chain(frame.footers().filter(|text| !text.contains(char::is_numeric)))
            .collect();
        new.push_header(&titles, names.chain([hour, &value]))?;
        for &row in &frame.rows {
            // An empty cell may stand for an hour that the day does not have. The very first shows how hours count.
            let is_filled = |(at, _): &&(usize, String)| {
                !is_missing(sheet.text(row, *at)) || (*at == first && row == frame.rows[0])
            };
            for (column, time) in columns.iter().filter(is_filled) {
                kept.iter().try_for_each(|at| new.push_cell(sheet.text(row, *at), false))?;
                new.push_cell(time, false)?;
                let cell = sheet.cell(row, *column);
                new.push_cell(cell.text, cell.is_stored_number)?;
                new.end_row(sheet.line(row));
            }
        }
        Ok(())
    };
    fill().map_err(|problem: Problem| problem.in_file(&sheet.name))?;
    let mut notes = frame.notes.clone();
    notes.push(format!("each row is a day, with {} columns for its steps", columns.len()));
    let dropped: Vec<&str> = dropped
        .iter()
        .filter(|c| frame.holds_numbers(**c).is_some())
        .map(|c| frame.headers[*c].full.as_str())
        .collect();
    notes.extend((!dropped.is_empty()).then(|| format!("left out: {}", listed(dropped))));
    Ok(Frame { notes, ..Frame::under_known_header(new) })
}
