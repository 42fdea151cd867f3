//! One cell's date, clock and offset, as written. What they mean depends on the whole column.

use std::borrow::Cow;

use jiff::{Timestamp, civil::Date, tz::Offset};

use super::{DAY, HOUR, zone::abbreviation};
use crate::read::{DateOrder, DecimalMark, number};

/// English, German and Nordic, by their first three letters.
const MONTHS: [&str; 12] = [
    "jan",
    "feb",
    "mar mrz",
    "apr",
    "may mai maj",
    "jun",
    "jul",
    "aug",
    "sep",
    "oct okt",
    "nov",
    "dec dez des",
];

/// Three numbers that make a date in some order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct WrittenDate {
    pub parts: [i16; 3],
    /// Known if the year comes first in full, or the month has its name.
    pub order: Option<DateOrder>,
    pub separator: u8,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Clock {
    /// Since midnight, up to 24:00.
    pub seconds: i32,
    /// Seconds ahead of UTC.
    pub offset: Option<i32>,
    /// It is the start of an interval such as `00:00 - 00:15`.
    pub starts_interval: bool,
    /// Its offset could as well be an interval's end, as in `04:00-05:00`.
    pub offset_may_be_end: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::read) struct Stamp {
    pub(super) date: WrittenDate,
    pub(super) clock: Clock,
    /// The date at which its interval ends.
    pub(super) end: Option<WrittenDate>,
}

impl WrittenDate {
    fn known(date: Date) -> Self {
        let parts = [date.year(), date.month().into(), date.day().into()];
        Self { parts, order: Some(DateOrder::YearFirst), separator: b'-' }
    }

    /// The date, if `order` makes one. An order that the cell shows goes first.
    pub fn read(self, order: DateOrder) -> Option<Date> {
        let [a, b, c] = self.parts;
        let (year, month, day) = match self.order.unwrap_or(order) {
            DateOrder::YearFirst => (a, b, c),
            DateOrder::DayFirst => (c, b, a),
            DateOrder::MonthFirst => (c, a, b),
        };
        let year = match year {
            0..70 => year + 2000,
            70..100 => year + 1900,
            1900..=2200 => year,
            _ => return None,
        };
        Date::new(year, month.try_into().ok()?, day.try_into().ok()?).ok()
    }
}

impl Stamp {
    /// A date, with or without a clock, an offset and an interval's end.
    pub fn parse(text: &str) -> Option<Self> {
        let text = ascii(text)?;
        let mut scanner = Scanner(text.as_bytes());
        let date = scanner.date()?;
        let iso = scanner.eat(b"T");
        scanner.skip(b" ,_");
        let has_clock = scanner.0.first().is_some_and(u8::is_ascii_digit);
        let mut clock = if has_clock { scanner.clock()? } else { Clock::default() };
        clock.offset_may_be_end &= !iso;
        clock.starts_interval = scanner.dash();
        let end = if clock.starts_interval { scanner.date() } else { None };
        (clock.starts_interval || scanner.0.is_empty()).then_some(Self { date, clock, end })
    }

    /// A date as a number: 20240131, 2024013123, Unix time, or a spreadsheet's serial.
    pub fn from_number(text: &str) -> Option<Self> {
        let at = |date, seconds: i64, offset| {
            let clock = Clock { seconds: seconds as i32, offset, ..Clock::default() };
            Self { date: WrittenDate::known(date), clock, end: None }
        };
        let all_digits = text.bytes().all(|byte| byte.is_ascii_digit());
        if all_digits && [8, 10, 12, 14].contains(&text.len()) {
            let compact = Self::parse(&format!("{}T{}", &text[..8], &text[8..]));
            let plausible = |stamp: &Self| {
                stamp.date.read(DateOrder::YearFirst).is_some_and(|d| d.year() >= 1900)
            };
            if text.starts_with(['1', '2'])
                && let Some(stamp) = compact.filter(plausible)
            {
                return Some(stamp);
            }
        }
        let value = number::parse(text, DecimalMark::Point).filter(|_| !text.contains(','));
        let (seconds, offset) = match value.or_else(|| number::parse(text, DecimalMark::Comma))? {
            // Serials count days from 1899-12-30, and are often saved with few decimals.
            days @ 25_569.0..73_051.0 => (((days - 25_569.0) * 1440.0).round() as i64 * 60, None),
            seconds @ 6e8..4.2e9 => (seconds as i64, Some(0)),
            milliseconds @ 6e11..4.2e12 => (milliseconds as i64 / 1000, Some(0)),
            _ => return None,
        };
        let date = Offset::UTC.to_datetime(Timestamp::from_second(seconds).ok()?).date();
        Some(at(date, seconds % DAY, offset))
    }
}

impl Clock {
    /// A cell that holds a clock or an interval, and no date.
    pub fn parse(text: &str) -> Option<Self> {
        let text = ascii(text)?;
        let mut scanner = Scanner(text.as_bytes());
        let mut clock = scanner.clock()?;
        clock.starts_interval = scanner.dash();
        if clock.starts_interval {
            scanner.clock()?;
        }
        scanner.0.is_empty().then_some(clock)
    }
}

/// Whether a cell is a clock by its looks alone, and not just a number.
pub(in crate::read) fn is_clock(text: &str) -> bool {
    Clock::parse(text).is_some() && !number::is_number(text)
}

/// Odd spaces and dashes become plain ones. Nothing long is a time.
fn ascii(text: &str) -> Option<Cow<'_, str>> {
    let plain = |c: char| match c {
        '–' | '—' | '−' => '-',
        'ä' => 'a',
        // The no-break space of Mac OS Roman, read as Windows-1252.
        'Ê' => ' ',
        _ if c.is_whitespace() => ' ',
        _ => c,
    };
    (text.len() <= 100)
        .then(|| if text.is_ascii() { text.into() } else { text.chars().map(plain).collect() })
}

/// What is left of a cell.
#[derive(Clone, Copy)]
struct Scanner<'a>(&'a [u8]);

impl<'a> Scanner<'a> {
    fn take_while(&mut self, most: usize, test: impl Fn(&u8) -> bool) -> &'a [u8] {
        let length = self.0.iter().take(most).take_while(|byte| test(byte)).count();
        let (taken, rest) = self.0.split_at(length);
        self.0 = rest;
        taken
    }

    fn eat(&mut self, any_of: &[u8]) -> bool {
        !self.take_while(1, |byte| any_of.contains(byte)).is_empty()
    }

    fn skip(&mut self, any_of: &[u8]) -> &'a [u8] {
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
            let name = self.take_while(9, u8::is_ascii_alphabetic).get(..3)?;
            let is_named =
                |names: &&str| names.split(' ').any(|n| n.as_bytes().eq_ignore_ascii_case(name));
            MONTHS.iter().position(is_named).map(|index| (index as i32 + 1, 0))
        })
    }

    fn date(&mut self) -> Option<WrittenDate> {
        let (a, a_digits) = self.date_part(8)?;
        if a_digits == 8 && matches!(self.0.first(), Some(b'T' | b' ')) {
            let parts = [a / 10_000, a / 100 % 100, a % 100].map(|part| part as i16);
            return Some(WrittenDate { parts, order: Some(DateOrder::YearFirst), separator: b'-' });
        }
        let separator = *self.skip(b"-/., ").first()?;
        let (b, b_digits) = self.date_part(2)?;
        let second_separator = *self.skip(b"-/., ").first()?;
        let (c, c_digits) = self.digits(4)?;
        let marked = separator == second_separator && b"-/.".contains(&separator);
        let order = match (a_digits, b_digits, c_digits) {
            (4, _, 1..=2) if marked => Some(DateOrder::YearFirst),
            (0, 1..=2, 2 | 4) => Some(DateOrder::MonthFirst),
            (1..=2, 0, 2 | 4) => Some(DateOrder::DayFirst),
            (1..=2, 1..=2, 2 | 4) if marked => None,
            _ => return None,
        };
        Some(WrittenDate { parts: [a, b, c].map(|part| part as i16), order, separator })
    }

    fn clock(&mut self) -> Option<Clock> {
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
    fn dash(&mut self) -> bool {
        let dash = |scanner: &mut Self| {
            scanner.skip(b" ");
            let found = scanner.eat(b"-/");
            scanner.skip(b" ");
            (found && scanner.0.first().is_some_and(u8::is_ascii_alphanumeric)).then_some(())
        };
        self.attempt(dash).is_some()
    }
}
