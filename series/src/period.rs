//! Local days, periods of them, and time zones.

use std::{fmt, str::FromStr};

use jiff::{Timestamp, civil::Date, tz::TimeZone};
use serde::{Deserialize, Serialize};

use crate::{InputError, Problem, nearest};

/// The years that a day may lie in. Date arithmetic cannot overflow near them.
const YEARS: std::ops::RangeInclusive<i16> = 1900..=2200;

/// Local days from `first` to `last`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Period {
    first: Date,
    last: Date,
}

impl Period {
    /// The days from `first` to `last`.
    pub fn new(first: Date, last: Date) -> Result<Self, InputError> {
        if last < first {
            let cause = format!("the period {first}..{last} ends before it starts");
            return Err(Problem::new(cause, format!("write {last}..{first}")).into());
        }
        Ok(Self { first, last })
    }

    /// The first day.
    pub fn first(&self) -> Date {
        self.first
    }

    /// The last day.
    pub fn last(&self) -> Date {
        self.last
    }

    /// Every day, in order.
    pub fn days(&self) -> impl Iterator<Item = Date> + use<> {
        let last = self.last;
        std::iter::successors(Some(self.first), |day| day.tomorrow().ok())
            .take_while(move |day| *day <= last)
    }

    /// The moment the first day starts.
    pub fn start(&self, zone: &TimeZone) -> Timestamp {
        day_start(self.first, 0, zone)
    }

    /// The moment the last day ends.
    pub fn end(&self, zone: &TimeZone) -> Timestamp {
        day_start(self.last, 1, zone)
    }
}

impl FromStr for Period {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        let (first, last) = text.split_once("..").ok_or_else(|| {
            let fix = "write its first and last day, as in 2020-02-01..2020-02-07";
            Problem::new(format!("`{text}` is not a period"), fix)
        })?;
        Self::new(parse_day(first)?, parse_day(last)?)
    }
}

impl TryFrom<String> for Period {
    type Error = InputError;

    fn try_from(text: String) -> Result<Self, InputError> {
        text.parse()
    }
}

impl From<Period> for String {
    fn from(period: Period) -> Self {
        period.to_string()
    }
}

impl fmt::Display for Period {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}..{}", self.first, self.last)
    }
}

/// Reads a day written as `2020-02-01`.
pub fn parse_day(text: &str) -> Result<Date, InputError> {
    let day = Date::strptime("%Y-%m-%d", text.trim()).ok();
    day.filter(|day| YEARS.contains(&day.year())).ok_or_else(|| {
        let cause = format!("`{text}` is not a day from {} to {}", YEARS.start(), YEARS.end());
        Problem::new(cause, "write year-month-day, as in 2020-02-01").into()
    })
}

/// Looks up an IANA time zone, and suggests the nearest name if there is none.
pub fn parse_zone(name: &str) -> Result<TimeZone, Problem> {
    TimeZone::get(name).ok().filter(|zone| !zone.is_unknown()).ok_or_else(|| {
        let known: Vec<String> = jiff::tz::db().available().map(|z| z.to_string()).collect();
        let by_city = known.iter().find(|zone| {
            zone.rsplit_once('/').is_some_and(|(_, city)| city.eq_ignore_ascii_case(name))
        });
        let fix = match by_city
            .map(String::as_str)
            .or_else(|| nearest(name, known.iter().map(String::as_str)))
        {
            Some(zone) => format!("did you mean \"{zone}\"?"),
            None => "use an IANA name, such as \"Europe/Copenhagen\" or \"UTC\"".to_owned(),
        };
        Problem::new(format!("unknown time zone \"{name}\""), fix)
    })
}

/// The first moment of the local day that lies `days_later` after `day`.
pub fn day_start(day: Date, days_later: i64, zone: &TimeZone) -> Timestamp {
    local_time(day, days_later, 0, zone)
}

/// The moment the clock shows `hour` on the day `days_later` after `day`.
/// A skipped hour gives the moment after the gap, a repeated one its first occurrence.
pub fn local_time(day: Date, days_later: i64, hour: i8, zone: &TimeZone) -> Timestamp {
    let beyond = if days_later < 0 { Timestamp::MIN } else { Timestamp::MAX };
    jiff::Span::new()
        .try_days(days_later)
        .and_then(|span| day.checked_add(span))
        .and_then(|day| zone.to_timestamp(day.at(hour.clamp(0, 23), 0, 0, 0)))
        .unwrap_or(beyond)
}
