//! Takes the parts of a date, a clock and an offset from the start of a cell.

use super::{
    DAY, HOUR,
    stamp::{Clock, WrittenDate},
    zone::abbreviation,
};
use crate::read::DateOrder;

/// English, German, Dutch and Nordic, by their first three letters.
const MONTHS: [&str; 12] = [
    "jan tam",
    "feb hel",
    "mar mrz mrt maa",
    "apr huh",
    "may mai maj mei tou",
    "jun kes",
    "jul hei",
    "aug elo",
    "sep syy",
    "oct okt lok",
    "nov",
    "dec dez des jou",
];

/// What is left of a cell.
#[derive(Clone, Copy)]
pub(super) struct Scanner<'a>(pub &'a [u8]);

impl<'a> Scanner<'a> {
    fn take_while(&mut self, most: usize, test: impl Fn(&u8) -> bool) -> &'a [u8] {
        let length = self.0.iter().take(most).take_while(|byte| test(byte)).count();
        let (taken, rest) = self.0.split_at(length);
        self.0 = rest;
        taken
    }

    pub fn eat(&mut self, any_of: &[u8]) -> bool {
        !self.take_while(1, |byte| any_of.contains(byte)).is_empty()
    }

    pub fn skip(&mut self, any_of: &[u8]) -> &'a [u8] {
        self.take_while(3, |byte| any_of.contains(byte))
    }

    /// A number of up to `most` digits, and how many it has.
    fn digits(&mut self, most: usize) -> Option<(i32, usize)> {
        let digits = self.take_while(most, u8::is_ascii_digit);
        let value = digits.iter().fold(0, |value, digit| value * 10 + i32::from(digit - b'0'));
        (!digits.is_empty()).then_some((value, digits.len()))
    }

    fn two_digits(&mut self) -> Option<i32> {
        self.digits(2).filter(|(_, count)| *count == 2).map(|(value, _)| value)
    }

    /// Runs `step`, and takes nothing if it fails.
    fn attempt<T>(&mut self, step: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        step(&mut ahead).inspect(|_| *self = ahead)
    }

    /// A number with its digit count, or a month's name with the count 0.
    fn date_part(&mut self, most_digits: usize) -> Option<(i32, usize)> {
        self.digits(most_digits).or_else(|| {
            let name = self.take_while(11, u8::is_ascii_alphabetic);
            // The Finnish November begins like March.
            let name = if name.to_ascii_lowercase().starts_with(b"marras") {
                b"nov"
            } else {
                name.get(..3)?
            };
            let is_named =
                |names: &&str| names.split(' ').any(|n| n.as_bytes().eq_ignore_ascii_case(name));
            MONTHS.iter().position(is_named).map(|index| (index as i32 + 1, 0))
        })
    }

    pub fn date(&mut self) -> Option<WrittenDate> {
        let (a, a_digits) = self.date_part(8)?;
        if a_digits == 8 && matches!(self.0.first(), Some(b'T' | b' ' | b':' | b'_')) {
            let parts = [a / 10_000, a / 100 % 100, a % 100].map(|part| part as i16);
            return Some(WrittenDate { parts, order: Some(DateOrder::YearFirst), separator: b'-' });
        }
        let separator = self.skip(b"-/., ").first().copied();
        let (b, b_digits) = self.date_part(2)?;
        let second_separator = self.skip(b"-/., ").first().copied();
        // A month's name needs no separators, as in `13jan2025`.
        let glued = (b_digits == 0).then_some(b' ');
        let (separator, second_separator) = (separator.or(glued)?, second_separator.or(glued)?);
        let (c, c_digits) = self.digits(4)?;
        let marked = separator == second_separator && b"-/.".contains(&separator);
        let order = match (a_digits, b_digits, c_digits) {
            (4, _, 1..=2) if marked || b_digits == 0 => Some(DateOrder::YearFirst),
            (0, 1..=2, 2 | 4) => Some(DateOrder::MonthFirst),
            (1..=2, 0, 2 | 4) => Some(DateOrder::DayFirst),
            (1..=2, 1..=2, 2 | 4) if marked => None,
            _ => return None,
        };
        Some(WrittenDate { parts: [a, b, c].map(|part| part as i16), order, separator })
    }

    pub fn clock(&mut self) -> Option<Clock> {
        let (mut hour, _) = self.digits(2)?;
        let part = |scanner: &mut Self| {
            scanner.eat(b":.");
            scanner.two_digits().filter(|value| *value < 60)
        };
        let minute = self.attempt(part);
        let second = minute.and_then(|_| self.attempt(part));
        if second.is_some() && self.eat(b".,") {
            self.take_while(9, u8::is_ascii_digit);
        }
        if let Some(afternoon) = self.attempt(Self::half_of_day) {
            hour = (hour <= 12).then_some(hour % 12 + if afternoon { 12 } else { 0 })?;
        }
        let seconds = hour * HOUR as i32 + minute.unwrap_or(0) * 60 + second.unwrap_or(0);
        let dash_follows = self.0.first() == Some(&b'-');
        let offset =
            if minute.is_none() && dash_follows { None } else { self.attempt(Self::offset) };
        let offset_may_be_end = dash_follows && offset.is_some() && second.is_none();
        (i64::from(seconds) <= DAY).then_some(Clock {
            seconds,
            offset,
            starts_interval: false,
            offset_may_be_end,
        })
    }

    /// A word for "o'clock", before or after the clock.
    pub fn filler(&mut self) {
        self.attempt(|scanner| {
            scanner.skip(b" ");
            let word = scanner.take_while(4, u8::is_ascii_alphabetic);
            scanner.skip(b". ");
            ["kl", "klo", "uhr", "um", "at", "om"]
                .iter()
                .any(|known| known.as_bytes().eq_ignore_ascii_case(word))
                .then_some(())
        });
    }

    /// True for PM.
    fn half_of_day(&mut self) -> Option<bool> {
        self.skip(b" ");
        let afternoon = self.eat(b"pP");
        ((afternoon || self.eat(b"aA")) && self.eat(b"mM")).then_some(afternoon)
    }

    /// `Z`, `+01:00`, `-0500`, `(CEST)` or `GMT+2`.
    fn offset(&mut self) -> Option<i32> {
        self.skip(b" (");
        let name = std::str::from_utf8(self.take_while(4, u8::is_ascii_alphabetic)).ok()?;
        let shift = self.attempt(|scanner| {
            let sign = if scanner.eat(b"+") { 1 } else { scanner.eat(b"-").then_some(-1)? };
            let (hours, _) = scanner.digits(2).filter(|(hours, _)| *hours <= 24)?;
            scanner.eat(b":");
            let minutes = scanner.attempt(Self::two_digits).unwrap_or(0);
            // Anything more makes it an interval's end: a date, or a clock with seconds.
            let ends = !matches!(scanner.0.first(), Some(b'0'..=b'9' | b':' | b'.' | b'/'));
            ends.then_some(sign * (hours * 3600 + minutes * 60))
        });
        let offset = match name {
            "" => shift?,
            _ => abbreviation(name)? + shift.unwrap_or(0),
        };
        self.eat(b")");
        if self.eat(b"[") {
            self.take_while(64, |byte| *byte != b']');
            self.eat(b"]");
        }
        Some(offset)
    }

    /// The dash between an interval's start and its end.
    pub fn dash(&mut self) -> bool {
        let dash = |scanner: &mut Self| {
            scanner.skip(b" ");
            let found = scanner.eat(b"-/");
            scanner.skip(b" ");
            (found && scanner.0.first().is_some_and(u8::is_ascii_alphanumeric)).then_some(())
        };
        self.attempt(dash).is_some()
    }
}
