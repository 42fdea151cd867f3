//! From a table's time columns to the moment of each row.

mod clocks;
mod columns;
mod dates;
mod ends;
mod local;
mod scanner;
mod slips;
mod stamp;
mod zone;

use jiff::{civil::Date, tz::TimeZone};

pub(super) use columns::{TimeColumns, counts_seconds, marks_end, stamp_of};
pub(super) use ends::move_to_starts;
pub(super) use stamp::{Stamp, is_clock};

use super::{
    ReadOptions, Stamps,
    faults::{Faults, short},
    frame::Frame,
};
use crate::InputError;
use dates::Verdict;
use zone::Zone;

pub(super) const HOUR: i64 = 3600;
pub(super) const DAY: i64 = 24 * HOUR;
/// Loggers and spreadsheets miss the full minute by up to this many seconds.
const JITTER: i64 = 5;

/// What a row's clock showed, in seconds since 1970 as if it were UTC.
struct Wall {
    seconds: i64,
    /// The start of the date as written, which hour 24 or 25 lies beyond.
    midnight: i64,
    offset: Option<i32>,
    has_value: bool,
}

/// The times of a table's rows, and how they were found out.
pub(super) struct Times {
    /// Unix seconds; `None` for a row that only fills the hour that spring skips.
    pub moments: Vec<Option<i64>>,
    /// What they mark, if anything says so.
    pub marks: Option<Stamps>,
    /// Each row names both ends of its step.
    pub are_intervals: bool,
    /// What the user should hear of that.
    pub marks_note: Option<String>,
    /// The zone and where it came from, in words.
    pub zone: String,
    pub notes: Vec<String>,
}

/// What stands beside the times.
#[derive(Clone, Copy)]
pub(super) struct Values<'a> {
    /// For each row, whether anything would be lost with it.
    pub has_value: &'a [bool],
    /// The columns that are taken, if they could be read.
    pub columns: &'a [Vec<f64>],
    /// One of them is a power or an energy.
    pub has_amounts: bool,
    /// They all have their names in the history already.
    pub is_tidy: bool,
    /// There is no other file for which an option could be meant.
    pub is_alone: bool,
}

pub(super) fn read(
    frame: &Frame,
    columns: &TimeColumns,
    values: Values,
    options: &ReadOptions,
) -> Result<Times, InputError> {
    let mut reader = Reader { frame, columns, values, options, notes: Vec::new() };
    let mut stamps = reader.stamps()?;
    let numbered_period = reader.add_clocks(&mut stamps)?;
    let mut walls = reader.walls(&stamps)?;
    let fillers = reader.mend_offsets(&mut walls)?;
    let (zone, origin) = reader.zone(&walls)?;
    let are_intervals = numbered_period.is_some() || reader.has_both_ends(&stamps);
    let (marks, marks_note) = match numbered_period {
        Some(period) => {
            local::pin_numbered_periods(&mut walls, period, &zone.rules);
            (Some(Stamps::Start), None)
        }
        None => reader.marks(&stamps, &walls)?,
    };
    if marks == Some(Stamps::End) {
        ends::follow_clock_changes(&mut walls, &zone.rules);
    }
    let moments = reader.moments(&walls, &zone, fillers)?;
    Ok(Times { moments, marks, are_intervals, marks_note, zone: origin, notes: reader.notes })
}

struct Reader<'a> {
    frame: &'a Frame,
    columns: &'a TimeColumns,
    values: Values<'a>,
    options: &'a ReadOptions,
    notes: Vec<String>,
}

impl Reader<'_> {
    fn written(&self, index: usize) -> String {
        let cells = std::iter::once(self.columns.date).chain(self.columns.clock);
        let texts: Vec<&str> =
            cells.map(|column| self.frame.sheet.text(self.frame.rows[index], column)).collect();
        format!("`{}`", short(texts.join(" ").trim()))
    }

    fn line(&self, index: usize) -> usize {
        self.frame.sheet.line(self.frame.rows[index])
    }

    fn not_a_time(&self, index: usize) -> crate::Problem {
        let cause = format!("{} is not a time from 1900 to 2200", self.written(index));
        self.frame.problem(
            index,
            cause,
            "write it as the other rows do, such as 2025-01-31T23:00:00Z",
        )
    }

    fn stamps(&self) -> Result<Vec<Stamp>, InputError> {
        let mut stamps: Vec<Stamp> = Vec::with_capacity(self.frame.rows.len());
        let mut faults = Faults::default();
        for (index, cell) in self.frame.cells(self.columns.date).enumerate() {
            // A date may stand on its day's first row only.
            let same_day = || {
                stamps
                    .last()
                    .copied()
                    .filter(|_| cell.text.is_empty() && self.columns.clock.is_some())
            };
            match stamp_of(cell.text).or_else(same_day) {
                Some(stamp) => stamps.push(stamp),
                None => faults.add(|| self.not_a_time(index)),
            }
        }
        faults.finish().map(|()| stamps)
    }

    fn walls(&mut self, stamps: &[Stamp]) -> Result<Vec<Wall>, InputError> {
        let order =
            match self.options.date_order.map_or_else(|| dates::order_of(stamps), Verdict::Plain) {
                Verdict::Plain(order) => order,
                Verdict::ByContinuity(order) => {
                    self.notes.push(format!(
                        "dates are read {order}, as only then the days follow one another"
                    ));
                    order
                }
                Verdict::Open(index, orders) => {
                    let [a, b] =
                        orders.map(|order| stamps[index].date.read(order).unwrap_or_default());
                    let cause = format!(
                        "the date in {} is ambiguous: it may be {a} or {b}",
                        self.written(index)
                    );
                    let [a, b] = orders;
                    let fix = format!(
                        "pass `--date-order {a}` or `--date-order {b}` to `heatplan import`"
                    );
                    return Err(self.frame.problem(index, cause, fix).into());
                }
            };
        let apart = |pair: &[Stamp]| i64::from(pair[1].clock.seconds - pair[0].clock.seconds).abs();
        let counts_seconds = stamps
            .windows(2)
            .any(|pair| pair[0].date == pair[1].date && (1..=2 * JITTER).contains(&apart(pair)));
        let (mut walls, mut faults) = (Vec::with_capacity(stamps.len()), Faults::default());
        for (index, (stamp, has_value)) in stamps.iter().zip(self.values.has_value).enumerate() {
            let Some(date) = stamp.date.read(order) else {
                faults.add(|| self.not_a_time(index));
                continue;
            };
            let midnight = date.duration_since(Date::constant(1970, 1, 1)).as_secs();
            let clock = i64::from(stamp.clock.seconds);
            let full_minute = (clock + 30) / 60 * 60;
            let clock = if (clock - full_minute).abs() <= JITTER && !counts_seconds {
                full_minute
            } else {
                clock
            };
            walls.push(Wall {
                seconds: midnight + clock,
                midnight,
                offset: stamp.clock.offset,
                has_value: *has_value,
            });
        }
        faults.finish().map(|()| walls)
    }

    /// What the file states goes before the option, and the option before what the rows suggest.
    fn zone(&mut self, walls: &[Wall]) -> Result<(Zone, String), InputError> {
        let Some(local) = walls.iter().position(|wall| wall.offset.is_none()) else {
            return Ok((Zone::new(TimeZone::UTC), "each time states its own".to_owned()));
        };
        let mut headers = std::iter::once(self.columns.date).chain(self.columns.clock);
        let in_header = headers.find_map(|column| Zone::named_in(&self.frame.headers[column].full));
        if let Some(zone) = in_header.or_else(|| Zone::in_titles(self.frame)) {
            let origin = format!("{}, as the file states", zone.name);
            return Ok((zone, origin));
        }
        let given = self.options.zone.clone().map(|rules| (Zone::new(rules), "as given"));
        let shown =
            || Some((Zone::shown_by(walls)?, "as the hour that the clock repeats or skips shows"));
        let Some((zone, origin)) = given.or_else(shown) else {
            let cause =
                format!("{} has no offset, and the file names no time zone", self.written(local));
            let fix = "pass --timezone, such as `--timezone Europe/Copenhagen` or `--timezone UTC`";
            return Err(self.frame.problem(local, cause, fix).into());
        };
        let origin = format!("{}, {origin}", zone.name);
        self.notes.push(format!("times without an offset are read in {origin}"));
        Ok((zone, origin))
    }

    fn moments(
        &mut self,
        walls: &[Wall],
        zone: &Zone,
        mut fillers: Vec<usize>,
    ) -> Result<Vec<Option<i64>>, InputError> {
        let mut moments = local::moments(walls, &zone.rules);
        let skipped: Vec<usize> =
            (0..walls.len()).filter(|at| moments.seconds[*at].is_none()).collect();
        let mut faults = Faults::default();
        let mut lost = Vec::new();
        for run in skipped.chunk_by(|a, b| a + 1 == *b) {
            let filled = run.iter().copied().filter(|at| walls[*at].has_value);
            if self.only_fills(run[0]..run[0] + run.len()) {
                fillers.extend(filled)
            } else {
                lost.extend(filled)
            }
        }
        fillers.iter().for_each(|at| moments.seconds[*at] = None);
        self.note_fillers(&fillers);
        for index in lost {
            faults.add(|| {
                let cause = format!("{} does not exist in {}: the clock skips that hour", self.written(index), zone.name);
                let fix = "remove the row; or, if the file ignores summer time, pass its zone to `heatplan import`, \
                           such as `--timezone UTC` or, for UTC+1, `--timezone Etc/GMT-1`";
                self.frame.problem(index, cause, fix)
            });
        }
        if let Some(index) = moments.lone_repeat {
            let (written, line) = (self.written(index), self.line(index));
            self.notes.push(format!("the hour of {written} (line {line}) came twice but is there once; it is taken as the first"));
        }
        faults.finish().map(|()| moments.seconds)
    }
}
