//! Units that a file states beside its headers: in a column of their own, or in a remark.

use super::{
    faults::{Faults, short},
    frame::Frame,
    number::is_missing,
    stated::{Stated, is_known_unit},
    unit::{Unit, is_unit_word},
    words::{self, Words, is_in},
};
use crate::InputError;

/// A column that repeats a unit or a currency on every row.
pub(super) struct UnitColumn {
    column: usize,
    /// The first row that has it.
    pub row: usize,
    pub text: String,
    /// It is not understood.
    pub is_unclear: bool,
    is_currency: bool,
}

/// Such columns are known by their header or, in any language, by their cells.
pub(super) fn unit_columns(frame: &Frame) -> Result<Vec<UnitColumn>, InputError> {
    let mut found = Vec::new();
    for (column, header) in frame.headers.iter().enumerate() {
        let cells = || frame.cells(column).enumerate().filter(|(_, cell)| !is_missing(cell.text));
        let Some((row, usual)) =
            cells().next().filter(|_| frame.holds_numbers(column) == Some(false))
        else {
            continue;
        };
        let is_named = header.words.has(words::CURRENCY) || header.words.has(words::UNIT);
        let stated = Stated::in_cell(usual.text);
        let mut others =
            cells().filter(|(_, cell)| !cell.text.eq_ignore_ascii_case(usual.text)).peekable();
        // A lone `W` is also a wind's direction, or a value's status.
        let speaks = |text: &str| is_known_unit(text) && text.len() > 1;
        let votes: i32 =
            cells().take(49).map(|(_, cell)| if speaks(cell.text) { 1 } else { -1 }).sum();
        // In English a unit may also be a boiler.
        let is_no_name = stated.unclear.is_some()
            || (header.words.has(words::UNIT) && !header.words.has(&["unit", "units"]));
        let is_unclear =
            is_named && stated.unit == Unit::Unknown && is_no_name && others.peek().is_none();
        let is_unit = votes >= 0 || is_unclear || (is_named && stated.unit != Unit::Unknown);
        if !is_unit {
            continue;
        }
        let mut faults = Faults::default();
        for (index, cell) in others {
            faults.add(|| {
                let (own, usual) = (short(cell.text), short(usual.text));
                let cause =
                    format!("{} is {own} here, but {usual} in the first row", header.shown());
                frame.problem(index, cause, "give the whole file one currency and one unit")
            });
        }
        faults.finish()?;
        let is_currency = matches!(stated.unit, Unit::Price { scale: None, .. });
        found.push(UnitColumn { column, row, text: short(usual.text), is_unclear, is_currency });
    }
    Ok(found)
}

/// Those that speak of `column`, one of the columns of `values`. One unit speaks of them all, and
/// each of several of its neighbour.
pub(super) fn of_column<'a>(
    all: &'a [UnitColumn],
    column: usize,
    values: &[usize],
) -> Vec<&'a UnitColumn> {
    let of_kind = |is_currency| {
        let alike: Vec<&UnitColumn> =
            all.iter().filter(|unit| unit.is_currency == is_currency).collect();
        let follow = alike.last().map(|unit| &unit.column) > values.last();
        let owner = |unit: &UnitColumn| match follow {
            true => values.iter().rfind(|value| **value < unit.column),
            false => values.iter().find(|value| **value > unit.column),
        };
        alike.iter().copied().find(|unit| alike.len() == 1 || owner(unit) == Some(&column))
    };
    [true, false].into_iter().filter_map(of_kind).collect()
}

/// A title or footer that states a unit.
pub(super) struct Remark {
    pub text: String,
    /// It says that this is the unit, as `Unit: kW` and `All values in kW` do.
    pub is_explicit: bool,
}

/// The remark that says most. The names of the sheet and the file come last, if `by_name`.
pub(super) fn remark(frame: &Frame, by_name: bool) -> Option<Remark> {
    let states = |text: &str| {
        let words = Words::of(text);
        // `Boiler 500 kW` is a rating.
        let is_rating = words.0.windows(2).any(|pair| {
            pair[0].parse::<u32>().is_ok_and(|count| count > 1 && !(1900..=2200).contains(&count))
                && super::unit::measure(&pair[1]).is_some()
        });
        let lone_letter =
            words.iter().filter(|word| is_unit_word(word)).all(|word| word.len() == 1);
        let follows_in =
            words.0.windows(2).any(|pair| is_in(&pair[0], &["in", "i"]) && is_unit_word(&pair[1]));
        let is_explicit = words.has(words::UNIT) || follows_in;
        if Unit::named_in(&words) != Unit::Unknown
            && !is_rating
            && (is_explicit || !lone_letter || text.contains(['(', '[']))
        {
            return Some(Remark { text: text.to_owned(), is_explicit });
        }
        let (label, rest) = text.trim_start_matches(['#', ' ']).split_once([':', '=', ' '])?;
        let rest = rest.trim_matches([' ', ':', '=']);
        let names_unit = Words::of(label).has(words::UNIT)
            && Stated::in_cell(rest).unclear.is_some()
            && !rest.contains(' ');
        names_unit.then(|| Remark { text: format!("[{rest}]"), is_explicit: true })
    };
    let in_footers =
        frame.footers().filter_map(|text| states(&text)).filter(|remark| remark.is_explicit);
    let stated = frame.titles().filter_map(|text| states(&text)).chain(in_footers);
    let named = || {
        let name = frame
            .sheet
            .file_name()
            .rsplit_once('.')
            .map_or(frame.sheet.file_name(), |(stem, _)| stem);
        let amount = |name| {
            states(name).filter(|remark| Unit::named_in(&Words::of(&remark.text)).is_amount())
        };
        // `KW3` and `KW 3` are calendar weeks.
        [frame.sheet.tab.as_str(), name]
            .into_iter()
            .filter(|name| by_name && !name.contains("KW"))
            .find_map(amount)
    };
    stated.min_by_key(|remark| !remark.is_explicit).or_else(named)
}
