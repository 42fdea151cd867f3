//! Numbers as people write them: either decimal mark, thousands marks, and marks for no value.

use super::{
    DecimalMark,
    cells::Cell,
    faults::{Faults, short},
    frame::Frame,
};
use crate::InputError;

const NO_VALUE: [&str; 30] = [
    "",
    "-",
    "--",
    "---",
    "–",
    "—",
    "n/e",
    "n/a",
    "n.a.",
    "na",
    "nan",
    "null",
    "none",
    "missing",
    "#n/a",
    "#n/v",
    "#nv",
    "#i/t",
    "<na>",
    "?",
    "??",
    "***",
    "..",
    "#na",
    "k.a.",
    "n.v.",
    "nat",
    "no data",
    "unknown",
    "unavailable",
];
/// What loggers and weather services write for no value.
const STAND_INS: [f64; 5] = [-999.0, -999.9, -9999.0, -9999.9, -99999.0];
/// Nothing in a plant is larger, and sums of such numbers stay finite.
const LARGEST: f64 = 1e15;

pub(super) fn is_missing(text: &str) -> bool {
    text.len() <= 11 && NO_VALUE.iter().any(|mark| mark.eq_ignore_ascii_case(text))
}

/// Whether the text is a number with either decimal mark.
pub(super) fn is_number(text: &str) -> bool {
    parse(text, DecimalMark::Point).or_else(|| parse(text, DecimalMark::Comma)).is_some()
}

/// Empties values such as -999, and counts them.
pub(super) fn clear_stand_ins(values: &mut [f64]) -> usize {
    values
        .iter_mut()
        .filter(|value| STAND_INS.contains(value))
        .map(|value| *value = f64::NAN)
        .count()
}

/// A finite number. Thousands marks must stand between groups of three digits.
pub(super) fn parse(text: &str, mark: DecimalMark) -> Option<f64> {
    let plain = |text: &str| text.parse::<f64>().ok().filter(|value| value.is_finite());
    let (decimal, thousands) = match mark {
        DecimalMark::Point => ('.', ','),
        DecimalMark::Comma => (',', '.'),
    };
    if !text.contains(thousands)
        && let Some(value) = plain(text)
    {
        return Some(value);
    }
    let (sign, digits) = match text.strip_prefix(['-', '−', '–']) {
        Some(digits) => ("-", digits),
        None => ("", text.strip_prefix('+').unwrap_or(text)),
    };
    if !digits.starts_with(|c: char| c.is_ascii_digit() || c == decimal) {
        return None;
    }
    let (whole, fraction) = digits.split_once(decimal).unwrap_or((digits, ""));
    let marks = [thousands, ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];
    let mut groups = whole.split(marks);
    let first = groups.next()?;
    let grouped = first.len() < whole.len();
    let leads = (1..=3).contains(&first.len()) && !first.starts_with('0');
    let all_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    if grouped && !(leads && groups.all(|group| group.len() == 3 && all_digits(group))) {
        return None;
    }
    let point = if fraction.is_empty() { "" } else { "." };
    plain(&[sign, &whole.replace(marks, ""), point, fraction].concat())
}

/// What one cell says of the decimal mark.
#[derive(Clone, Copy, PartialEq)]
enum Sign {
    Nothing,
    Only(DecimalMark),
    /// As in `1.234`.
    Either,
}

fn sign_of(cell: Cell) -> Sign {
    if cell.is_stored_number || !cell.text.contains(['.', ',']) {
        return Sign::Nothing;
    }
    match (parse(cell.text, DecimalMark::Point), parse(cell.text, DecimalMark::Comma)) {
        (Some(_), Some(_)) => Sign::Either,
        (Some(_), None) => Sign::Only(DecimalMark::Point),
        (None, Some(_)) => Sign::Only(DecimalMark::Comma),
        (None, None) => Sign::Nothing,
    }
}

/// The mark that most of the first telling cells use.
fn vote<'a>(cells: impl Iterator<Item = Cell<'a>>) -> Option<DecimalMark> {
    let votes = cells.map(sign_of).filter_map(|sign| match sign {
        Sign::Only(mark) => Some(if mark == DecimalMark::Point { 1 } else { -1 }),
        _ => None,
    });
    let balance: i32 = votes.take(101).reduce(|sum, vote| sum + vote)?;
    Some(if balance >= 0 { DecimalMark::Point } else { DecimalMark::Comma })
}

impl Frame {
    /// Whether a column holds numbers more often than words. `None` if it holds neither.
    pub fn holds_numbers(&self, column: usize) -> Option<bool> {
        let filled = self.cells(column).filter(|cell| !is_missing(cell.text)).take(200);
        let balance = filled.map(|cell| if is_number(cell.text) { 1 } else { -1 });
        balance.reduce(|sum: i32, vote| sum + vote).map(|sum| sum >= 0)
    }

    /// A column's numbers, with NaN where a value is missing.
    pub fn numbers(
        &self,
        column: usize,
        asked: Option<DecimalMark>,
    ) -> Result<Vec<f64>, InputError> {
        let mark = asked.map_or_else(|| self.decimal_mark(column), Ok)?;
        let header = self.headers[column].shown();
        let mut faults = Faults::default();
        let mut values = Vec::with_capacity(self.rows.len());
        for (index, cell) in self.cells(column).enumerate() {
            let value =
                parse(cell.text, if cell.is_stored_number { DecimalMark::Point } else { mark });
            let value = value.filter(|value| value.abs() <= LARGEST);
            if value.is_none() && !is_missing(cell.text) {
                faults.add(|| {
                    let (fault, fix) = match sign_of(cell) {
                        Sign::Only(own) if own != mark => (
                            "has another decimal mark than its column",
                            "use one decimal mark throughout",
                        ),
                        _ if is_number(cell.text) => ("is too large", "correct or empty the cell"),
                        _ => ("is not a number", "write the number alone, or leave the cell empty"),
                    };
                    self.problem(index, format!("`{}` in {header} {fault}", short(cell.text)), fix)
                });
            }
            values.push(value.unwrap_or(f64::NAN));
        }
        faults.finish()?;
        if asked.is_none() {
            self.refuse_stray_thousands(column, mark, &values)?;
        }
        Ok(values)
    }

    /// The column decides, then the rest of the file, then the rule that CSV has decimal points.
    fn decimal_mark(&self, column: usize) -> Result<DecimalMark, InputError> {
        if let Some(mark) = vote(self.cells(column)) {
            return Ok(mark);
        }
        let open = self.cells(column).enumerate().find(|(_, cell)| sign_of(*cell) == Sign::Either);
        let Some((index, cell)) = open else { return Ok(DecimalMark::Point) };
        if self.sheet.separator == Some(b',') && cell.text.contains('.') {
            return Ok(DecimalMark::Point);
        }
        let others = || vote((0..self.headers.len()).flat_map(|other| self.cells(other)));
        self.decimal_mark_of_file.get_or_init(others).ok_or_else(|| {
            let [point, comma] = [DecimalMark::Point, DecimalMark::Comma]
                .map(|mark| parse(cell.text, mark).unwrap_or(f64::NAN));
            let cause = format!(
                "`{}` in {} is ambiguous: {point} with a decimal point, {comma} with a decimal comma",
                cell.text,
                self.headers[column].shown()
            );
            self.problem(index, cause, "pass `--decimal point` or `--decimal comma` to `heatplan import`").into()
        })
    }

    /// One `22,217` among numbers like `22.2` is a slip of the hand, not 22 thousand.
    fn refuse_stray_thousands(
        &self,
        column: usize,
        mark: DecimalMark,
        values: &[f64],
    ) -> Result<(), InputError> {
        let thousands = if mark == DecimalMark::Point { ',' } else { '.' };
        let grouped = |cell: Cell| cell.text.contains(thousands) && sign_of(cell) == Sign::Either;
        let (mut suspects, mut largest_other) = (Vec::new(), 0.0f64);
        for (index, cell) in self.cells(column).enumerate() {
            if grouped(cell) {
                suspects.push(index);
            } else {
                largest_other = largest_other.max(values[index].abs());
            }
        }
        let mut faults = Faults::default();
        let apart = |index: &usize| values[*index].abs() > 50.0 * largest_other;
        if largest_other > 0.0 && suspects.iter().all(apart) {
            for index in suspects {
                faults.add(|| {
                    let text = self.sheet.text(self.rows[index], column);
                    let cause = format!(
                        "`{text}` would be {}, far from the rest of its column",
                        values[index]
                    );
                    self.problem(
                        index,
                        cause,
                        "use one decimal mark throughout, or pass --decimal to `heatplan import`",
                    )
                });
            }
        }
        faults.finish()
    }
}

#[cfg(test)]
mod tests {
    use super::{DecimalMark::*, parse};

    #[test]
    fn thousands_marks_need_groups_of_three() {
        assert_eq!(parse("9.837,50", Comma), Some(9837.5));
        assert_eq!(parse("−1 234,5", Comma), Some(-1234.5));
        assert_eq!(parse("1,234,567.25", Point), Some(1_234_567.25));
        assert_eq!(parse("1,5E+02", Comma), Some(150.0));
        for text in ["1.5", "0.123", "1234.567", "1.23.456", "inf", "1e999", ",", "--1", "1,2,3"] {
            assert_eq!(parse(text, Comma), None, "{text}");
        }
    }
}
