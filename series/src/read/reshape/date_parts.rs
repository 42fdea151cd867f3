//! Year, month and day in columns of their own.

use crate::{
    Problem,
    read::{
        cells::Sheet,
        time::Stamp,
        words::{Vocabulary, Words, is_in},
    },
};

const YEAR: Vocabulary =
    &["year", "yr", "yyyy", "yy", "y", "jahr", "år", "aar", "vuosi", "jaar", "année", "año", "rok"];
const MONTH: Vocabulary = &[
    "month", "mon", "mo", "mm", "m", "monat", "måned", "månad", "maaned", "kk", "kuukausi",
    "maand", "mois", "mes",
];
const DAY: Vocabulary = &["day", "dy", "dd", "d", "tag", "dag", "pv", "päivä", "jour", "día"];
const HOUR: Vocabulary = &[
    "hour", "hr", "hh", "hh24", "h", "stunde", "std", "time", "timme", "tunti", "uur", "heure",
    "hora",
];
const MINUTE: Vocabulary =
    &["minute", "minutes", "min", "mi", "mm", "mn", "minut", "minutt", "minuutti", "minuut"];
const SECOND: Vocabulary = &["second", "seconds", "sec", "ss", "sekunde", "sekund"];

/// The columns of a time's parts.
struct Parts {
    header_row: usize,
    date: [usize; 3],
    hour: Option<usize>,
    /// The minute and the second, as far as there are any.
    finer: Vec<usize>,
}

impl Parts {
    fn of(sheet: &Sheet) -> Option<Self> {
        (0..sheet.rows().min(60)).find_map(|row| Self::in_row(sheet, row))
    }

    fn in_row(sheet: &Sheet, header_row: usize) -> Option<Self> {
        let name = |text: &str| {
            let mut words = Words::of(text.split(['(', '[']).next().unwrap_or_default());
            words.0.retain(|word| !["utc", "cet", "local"].contains(&word.as_str()));
            words.0.join(" ")
        };
        let names: Vec<String> = sheet.texts(header_row).map(name).collect();
        let find =
            |vocabulary, from: usize| (from..names.len()).find(|at| is_in(&names[*at], vocabulary));
        let date = [find(YEAR, 0)?, find(MONTH, 0)?, find(DAY, 0)?];
        let hour = find(HOUR, 0);
        let minute =
            hour.and_then(|hour| find(MINUTE, hour).filter(|at| *at == hour + 1 && *at != date[1]));
        let second = minute.and_then(|minute| find(SECOND, minute).filter(|at| *at == minute + 1));
        let parts =
            Self { header_row, date, hour, finer: minute.into_iter().chain(second).collect() };
        let below = header_row + 1..sheet.rows().min(header_row + 5);
        let first = below.into_iter().find(|row| parts.date_in(sheet, *row).is_some())?;
        // Beside a whole date, the parts only repeat it.
        sheet.texts(first).all(|text| Stamp::parse(text).is_none()).then_some(parts)
    }

    fn date_in(&self, sheet: &Sheet, row: usize) -> Option<String> {
        let [year, month, day] = self.date.map(|column| whole(sheet.text(row, column)));
        let date = format!("{year}-{month}-{day}");
        (year.len() == 4 && Stamp::parse(&date).is_some()).then_some(date)
    }
}

/// A spreadsheet or pandas may write 13 as `13.0`.
fn whole(text: &str) -> &str {
    text.strip_suffix(".0").unwrap_or(text)
}

pub(in crate::read) fn has_date_parts(sheet: &Sheet) -> bool {
    Parts::of(sheet).is_some()
}

/// The sheet with the date in the year's place, and the clock in the hour's if it has minutes.
pub(in crate::read) fn with_whole_dates(sheet: Sheet) -> Result<Sheet, Problem> {
    let Some(parts) = Parts::of(&sheet) else {
        return Ok(sheet);
    };
    let mut new = sheet.without_rows();
    let names: Vec<&str> =
        parts.date.iter().map(|column| sheet.text(parts.header_row, *column)).collect();
    for row in 0..sheet.rows() {
        let date = parts.date_in(&sheet, row);
        let is_header = row == parts.header_row;
        for column in 0..sheet.width(row) {
            let cell = sheet.cell(row, column);
            let is_hour = Some(column) == parts.hour;
            match &date {
                _ if row < parts.header_row => new.push_cell(cell.text, cell.is_stored_number),
                _ if parts.date[1..].contains(&column) || parts.finer.contains(&column) => Ok(()),
                _ if is_header && column == parts.date[0] => {
                    new.push_cell(&format!("Date ({})", names.join(" ")), false)
                }
                _ if is_header && is_hour => {
                    let zone = cell.text.trim_start_matches(char::is_alphanumeric);
                    new.push_cell(&format!("Hour{zone}"), false)
                }
                Some(date) if column == parts.date[0] => new.push_cell(date, false),
                Some(_) if is_hour && !parts.finer.is_empty() => {
                    let finer = parts
                        .finer
                        .iter()
                        .map(|at| format!(":{:0>2}", whole(sheet.text(row, *at))));
                    new.push_cell(
                        &format!("{}{}", whole(cell.text), finer.collect::<String>()),
                        false,
                    )
                }
                _ => new.push_cell(cell.text, cell.is_stored_number),
            }?;
        }
        new.end_row(sheet.line(row));
    }
    new.header_row = sheet.header_row;
    Ok(new)
}
