//! One cell's date, clock and offset, as written. What they mean depends on the whole column.

use std::borrow::Cow;

use jiff::{Timestamp, civil::Date, tz::Offset};

use super::{DAY, scanner::Scanner};
use crate::read::{DateOrder, DecimalMark, number};

/// From Monday, in English, German, the Nordic languages, Dutch and French.
const WEEKDAYS: [&str; 7] = [
    "monday montag mandag måndag maanantai maandag lundi",
    "tuesday dienstag tirsdag tisdag tiistai dinsdag mardi",
    "wednesday mittwoch onsdag keskiviikko woensdag mercredi",
    "thursday donnerstag torsdag torstai donderdag jeudi",
    "friday freitag fredag perjantai vrijdag vendredi",
    "saturday samstag sonnabend lørdag lördag lauantai zaterdag samedi",
    "sunday sonntag søndag söndag sunnuntai zondag dimanche",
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
        Self::without_weekday(text).or_else(|| Self::after_weekday(text))
    }

    /// The weekday must be the date's, so that `To 31.01.2025` in a title is none.
    fn after_weekday(text: &str) -> Option<Self> {
        let (name, rest) =
            text.split_at(text.find(|c: char| !c.is_alphabetic()).filter(|at| *at >= 2)?);
        let (stamp, name) =
            (Self::without_weekday(rest.trim_start_matches([' ', '.', ',']))?, name.to_lowercase());
        let fits = |date: Date| {
            WEEKDAYS[date.weekday().to_monday_zero_offset() as usize]
                .split(' ')
                .any(|day| day.starts_with(&name))
        };
        stamp.days().any(fits).then_some(stamp)
    }

    /// The dates that it could mean.
    pub fn days(self) -> impl Iterator<Item = Date> {
        [DateOrder::DayFirst, DateOrder::MonthFirst]
            .into_iter()
            .filter_map(move |order| self.date.read(order))
    }

    /// Whether it is later than its day's start.
    pub fn has_clock(self) -> bool {
        self.clock.seconds > 0
    }

    fn without_weekday(text: &str) -> Option<Self> {
        let text = ascii(text)?;
        let mut scanner = Scanner(text.as_bytes());
        let date = scanner.date()?;
        let iso = scanner.eat(b"T");
        scanner.skip(b" ,_:");
        scanner.filler();
        let has_clock = scanner.0.first().is_some_and(u8::is_ascii_digit);
        let mut clock = if has_clock { scanner.clock()? } else { Clock::default() };
        clock.offset_may_be_end &= !iso;
        scanner.filler();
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
            _ => (Self::unix_seconds(text)?, Some(0)),
        };
        let date = Offset::UTC.to_datetime(Timestamp::from_second(seconds).ok()?).date();
        Some(at(date, seconds % DAY, offset))
    }

    /// Unix time from 1989 to 2103, in seconds or their thousandths, millionths or billionths.
    pub fn unix_seconds(text: &str) -> Option<i64> {
        let value = number::parse(text, DecimalMark::Point)
            .filter(|_| !text.contains(','))
            .or_else(|| number::parse(text, DecimalMark::Comma))?;
        let mut seconds = [1.0, 1e3, 1e6, 1e9].into_iter().map(|ticks| value / ticks);
        seconds
            .find(|seconds| (6e8..4.2e9).contains(seconds))
            .map(|seconds| (seconds + 1e-4) as i64)
    }
}

impl Clock {
    /// A cell that holds a clock or an interval, and no date.
    pub fn parse(text: &str) -> Option<Self> {
        let text = ascii(text)?;
        let mut scanner = Scanner(text.as_bytes());
        let mut clock = scanner.clock()?;
        scanner.filler();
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
