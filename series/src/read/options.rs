//! What the user may say where a file leaves it open.

use std::{fmt, str::FromStr};

use jiff::tz::TimeZone;

use crate::{InputError, Problem};

/// Each option applies to the files that need it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The zone of times that have no offset, in a file that names none.
    pub zone: Option<TimeZone>,
    /// The source columns to take, each by any unambiguous part of its header.
    pub columns: Vec<String>,
    /// The tidy columns to fill. Where there are as many as `columns`, they pair up in order.
    pub targets: Vec<String>,
    /// The area, station or other label of the rows or the column to take.
    pub areas: Vec<String>,
    /// The worksheet, in a workbook with several tables.
    pub sheet: Option<String>,
    /// The order of dates such as 03/04/2025.
    pub date_order: Option<DateOrder>,
    /// The decimal mark of numbers such as 1.234.
    pub decimal_mark: Option<DecimalMark>,
    /// Where files disagree, the later one wins. Otherwise they are refused.
    pub replace: bool,
    /// Whether times mark the start or the end of their steps.
    pub stamps: Option<Stamps>,
    /// Whether a column of energy is a meter's register.
    pub energy: Option<Energy>,
    /// Units such as `kWh`, for columns that state none, or none that is understood.
    pub units: Vec<String>,
    /// Reads each file as a log that is written on change, whose values hold this long at most.
    pub hold_hours: Option<f64>,
    /// The step of the means that a log without a step of its own is turned into.
    pub step_minutes: Option<u16>,
    /// Whether forecasts keep their issue times, which a tidy file has no place for.
    pub(super) keeps_issues: bool,
}

impl ReadOptions {
    /// These options for a reader that can keep several issues of a forecast.
    #[doc(hidden)]
    #[must_use]
    pub fn keeping_issues(self) -> Self {
        Self { keeps_issues: true, ..self }
    }

    pub(super) fn in_zone(zone: Option<&TimeZone>) -> Self {
        Self { zone: zone.cloned(), ..Self::default() }
    }
}

/// The order of a date's parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateOrder {
    /// 31/01/2025
    DayFirst,
    /// 01/31/2025
    MonthFirst,
    /// 25-01-31
    YearFirst,
}

/// The mark between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

/// What a row's time marks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stamps {
    /// The row of 01:00 is for the step after it.
    Start,
    /// The row of 01:00 is for the step before it.
    End,
}

/// What a column of energy holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Energy {
    /// A running total.
    Register,
    /// The energy of each step.
    PerStep,
}

impl fmt::Display for DateOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::DayFirst => "day-first",
            Self::MonthFirst => "month-first",
            Self::YearFirst => "year-first",
        })
    }
}

impl FromStr for DateOrder {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        let orders = [Self::DayFirst, Self::MonthFirst, Self::YearFirst];
        orders.into_iter().find(|order| order.to_string() == text).ok_or_else(|| {
            let fix = "write day-first, month-first or year-first";
            Problem::new(format!("`{text}` is not an order of dates"), fix).into()
        })
    }
}

impl FromStr for DecimalMark {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        match text {
            "point" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => {
                Err(Problem::new(format!("`{text}` is not a decimal mark"), "write point or comma")
                    .into())
            }
        }
    }
}

impl FromStr for Stamps {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        either(text, "what a time can mark", [("start", Self::Start), ("end", Self::End)])
    }
}

impl FromStr for Energy {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        either(
            text,
            "a kind of energy column",
            [("register", Self::Register), ("per-step", Self::PerStep)],
        )
    }
}

fn either<T>(text: &str, what: &str, choices: [(&str, T); 2]) -> Result<T, InputError> {
    let fix = format!("write {} or {}", choices[0].0, choices[1].0);
    let choice = choices.into_iter().find(|(name, _)| *name == text).map(|(_, choice)| choice);
    choice.ok_or_else(|| Problem::new(format!("`{text}` is not {what}"), fix).into())
}
