//! Which columns of a table hold its times.

use std::ops::Range;

use super::{
    stamp::{Clock, Stamp, is_clock},
    zone::{Zone, abbreviation},
};
use crate::{
    InputError,
    read::{
        frame::Frame,
        number::{is_missing, is_number},
        unit::Unit,
        words,
    },
};

#[derive(Clone, Debug)]
pub(in crate::read) struct TimeColumns {
    /// The dates, with or without their clock.
    pub date: usize,
    /// The clock or the hour's number, if the dates lack it.
    pub clock: Option<usize>,
    /// Each row's zone, such as `CEST`.
    pub(super) zone: Option<usize>,
    /// Every column of dates, from left to right.
    pub dates: Vec<usize>,
    /// Every column about time, the unused ones included. None of them holds values.
    pub all: Vec<usize>,
}

pub(in crate::read) fn stamp_of(text: &str) -> Option<Stamp> {
    Stamp::parse(text).or_else(|| Stamp::from_number(text))
}

/// Whether a column with no name to tell holds Unix time: such numbers only, in order, and whole
/// minutes apart unless it is the first column.
pub(in crate::read) fn counts_seconds<'a>(
    cells: impl Iterator<Item = &'a str>,
    column: usize,
) -> bool {
    let numbers = cells.take(100).filter(|text| is_number(text));
    let times: Option<Vec<i64>> = numbers.map(Stamp::unix_seconds).collect();
    let spacings: Vec<i64> =
        times.unwrap_or_default().windows(2).map(|pair| pair[1] - pair[0]).collect();
    let is_ordered = spacings.iter().all(|by| *by >= 0) || spacings.iter().all(|by| *by <= 0);
    is_ordered
        && spacings.iter().any(|by| *by != 0)
        && (column == 0 || spacings.iter().all(|by| by % 60 == 0))
}

impl TimeColumns {
    /// Among several, takes the start before the end, and absolute time before local time.
    pub fn of(frame: &Frame, columns: Range<usize>) -> Result<Self, InputError> {
        let sample = |column| {
            frame.cells(column).map(|cell| cell.text).take(200).filter(|t| !is_missing(t)).take(30)
        };
        let mostly = |column, test: &dyn Fn(&str) -> bool| {
            sample(column).map(|text| if test(text) { 1 } else { -1 }).sum::<i32>() > 0
        };
        let says = |column: usize, vocabulary| frame.headers[column].words.has(vocabulary);
        let written: Vec<usize> =
            columns.clone().filter(|c| mostly(*c, &|t| Stamp::parse(t).is_some())).collect();
        let numeric = columns.clone().filter(|c| {
            let only_time =
                frame.headers[*c].words.iter().all(|word| words::is_in(word, words::TIME));
            let named =
                says(*c, words::TIME) && !says(*c, words::PRICE) && !says(*c, words::FORECAST);
            let is_unix_time = || {
                counts_seconds(frame.cells(*c).map(|cell| cell.text), *c)
                    && !says(*c, words::HEAT)
                    && Unit::named_in(&frame.headers[*c].words) == Unit::Unknown
            };
            (((only_time || written.is_empty()) && named) || (written.is_empty() && is_unix_time()))
                && mostly(*c, &|t| Stamp::from_number(t).is_some())
        });
        let mut all: Vec<usize> = written.iter().copied().chain(numeric).collect();
        all.sort_unstable();
        let dates = all.clone();
        let rank = |column: &usize| {
            let has_offset =
                mostly(*column, &|t| stamp_of(t).is_some_and(|s| s.clock.offset.is_some()));
            let absolute = has_offset || says(*column, &["utc", "gmt"]);
            let zoned = Zone::named_in(&frame.headers[*column].full).is_some();
            let has_clock =
                sample(*column).filter_map(stamp_of).any(|stamp| stamp.clock.seconds > 0);
            let unnamed = frame.headers[*column].key() != "time";
            (
                says(*column, words::OTHER_TIME),
                marks_end(frame, *column),
                !absolute,
                unnamed,
                !has_clock,
                !zoned,
            )
        };
        let by_name = || columns.clone().find(|column| frame.headers[*column].key() == "time");
        let Some(date) = all.iter().copied().min_by_key(rank).or_else(by_name) else {
            let fix = "add a column `time` with times such as 2025-01-31T23:00:00Z";
            return Err(frame.header_problem("no column holds dates", fix).into());
        };

        let at_midnight = frame
            .cells(date)
            .filter_map(|cell| stamp_of(cell.text))
            .all(|s| s.clock == Clock::default());
        let counts_hours = |column: usize| {
            let only_hour = frame.headers[column].words.iter().all(|word| {
                [
                    words::HOUR,
                    words::TIME,
                    words::END,
                    &["of", "no", "nr", "number", "cet", "cest", "local", "utc", "gmt"],
                ]
                .iter()
                .any(|known| words::is_in(word, known))
                    || is_number(word)
            });
            at_midnight
                && only_hour
                && says(column, words::HOUR)
                && mostly(column, &|t| is_number(t))
        };
        let clocks: Vec<usize> = columns
            .clone()
            .filter(|c| !all.contains(c) && (mostly(*c, &is_clock) || counts_hours(*c)))
            .collect();
        let clock =
            clocks.iter().copied().filter(|_| at_midnight).min_by_key(|c| marks_end(frame, *c));
        let names_zone =
            |c: &usize| says(*c, words::ZONE) || (says(*c, &["zone"]) && says(*c, words::TIME));
        let zone = columns.filter(names_zone).find(|c| mostly(*c, &|t| abbreviation(t).is_some()));
        all.extend(clocks.into_iter().chain(zone).chain([date]));
        Ok(Self { date, clock, zone, dates, all })
    }

    /// The headers of the columns in use, for the user.
    pub fn shown(&self, frame: &Frame) -> String {
        let used = std::iter::once(self.date).chain(self.clock);
        used.map(|column| frame.headers[column].shown()).collect::<Vec<_>>().join(" and ")
    }
}

/// Whether the header says that the column holds the end of each interval.
pub(in crate::read) fn marks_end(frame: &Frame, column: usize) -> bool {
    let words = &frame.headers[column].words;
    words.has(words::END) && !words.has(words::START)
}
