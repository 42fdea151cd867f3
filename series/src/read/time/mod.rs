//! From a table's time columns to the moment at which each row starts.

mod columns;
mod dates;
mod local;
mod stamp;
mod zone;

use jiff::{civil::Date, tz::TimeZone};

pub(super) use columns::TimeColumns;
pub(super) use stamp::{Stamp, is_clock};

use super::{
    DecimalMark, ReadOptions,
    faults::{Faults, short},
    frame::Frame,
    number,
};
use crate::InputError;
use columns::{marks_end, stamp_of};
use dates::Verdict;
use stamp::Clock;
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

/// When a table's rows start, and how that was found out.
pub(super) struct Times {
    /// Unix seconds; `None` for a blank row in the hour that spring skips.
    pub starts: Vec<Option<i64>>,
    /// The zone and where it came from, in words.
    pub zone: String,
    pub notes: Vec<String>,
}

/// `has_value` tells for each row whether anything would be lost with it.
pub(super) fn read(
    frame: &Frame,
    columns: &TimeColumns,
    has_value: &[bool],
    options: &ReadOptions,
) -> Result<Times, InputError> {
    let mut reader = Reader { frame, columns, options, notes: Vec::new() };
    let mut stamps = reader.stamps()?;
    let numbered_period = reader.add_clocks(&mut stamps)?;
    let mut walls = reader.walls(&stamps, has_value)?;
    reader.check_offsets(&walls)?;
    let (zone, origin) = reader.zone(&walls)?;
    if let Some(period) = numbered_period {
        local::pin_numbered_periods(&mut walls, period, &zone.rules);
    }
    let mut starts = reader.moments(&walls, &zone)?;
    if numbered_period.is_none() && reader.holds_ends(&stamps) {
        reader.move_to_starts(&mut starts);
    }
    Ok(Times { starts, zone: origin, notes: reader.notes })
}

struct Reader<'a> {
    frame: &'a Frame,
    columns: &'a TimeColumns,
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

    /// Adds a clock and a zone from columns of their own. If the rows are numbered from 1 within
    /// their day, returns the seconds of each.
    fn add_clocks(&mut self, stamps: &mut [Stamp]) -> Result<Option<i64>, InputError> {
        let numbering =
            self.columns.clock.map(|column| self.numbering(column)).transpose()?.flatten();
        let mut faults = Faults::default();
        for (index, cell) in
            self.columns.clock.iter().flat_map(|column| self.frame.cells(*column)).enumerate()
        {
            let numbered = |(first, period): (f64, i64)| {
                let seconds = (hour_number(cell.text)? - first) * period as f64;
                let seconds = ((seconds / 60.0).round() * 60.0) as i32;
                (0..(DAY + HOUR) as i32)
                    .contains(&seconds)
                    .then(|| Clock { seconds, ..Clock::default() })
            };
            match numbering.map_or_else(|| Clock::parse(cell.text), numbered) {
                Some(clock) => stamps[index].clock = clock,
                None => faults.add(|| self.not_a_time(index)),
            }
        }
        faults.finish()?;
        let ends_within_an_hour = |stamp: &Stamp| {
            let length = -stamp.clock.offset.unwrap_or(0) - stamp.clock.seconds;
            stamp.clock.offset_may_be_end && (1..=HOUR).contains(&i64::from(length).rem_euclid(DAY))
        };
        if 2 * stamps.iter().filter(|stamp| ends_within_an_hour(stamp)).count() > stamps.len() {
            for stamp in stamps.iter_mut().filter(|stamp| stamp.clock.offset_may_be_end) {
                (stamp.clock.offset, stamp.clock.starts_interval) = (None, true);
            }
        }
        for (stamp, cell) in
            stamps.iter_mut().zip(self.columns.zone.iter().flat_map(|c| self.frame.cells(*c)))
        {
            stamp.clock.offset = stamp.clock.offset.or(zone::abbreviation(cell.text));
        }
        Ok(numbering.filter(|(first, _)| *first == 1.0).map(|(_, period)| period))
    }

    /// For a column of plain numbers: the number of a day's first row, and the seconds in 1.
    fn numbering(&mut self, column: usize) -> Result<Option<(f64, i64)>, InputError> {
        let like_a_clock =
            |text: &str| text.find('.').is_some_and(|dot| text.len() == dot + 3) || is_clock(text);
        if 2 * self.frame.cells(column).filter(|cell| like_a_clock(cell.text)).count()
            > self.frame.rows.len()
        {
            return Ok(None);
        }
        let numbers = || self.frame.cells(column).filter_map(|cell| hour_number(cell.text));
        let (least, most) = (numbers().fold(f64::MAX, f64::min), numbers().fold(0.0, f64::max));
        let period = match most {
            ..1.0 => DAY,
            ..=25.0 => HOUR,
            ..=50.0 => HOUR / 2,
            _ => HOUR / 4,
        };
        let header = self.frame.headers[column].shown();
        if least < 1.0 {
            return Ok(Some((0.0, period)));
        }
        // Without a 0, a new day that starts at 1 shows the numbering as well as a 24 does.
        let starts_anew = numbers().filter(|number| *number == 1.0).count() > 1 && most >= 23.0;
        if most * (period as f64) < DAY as f64 && !starts_anew && !marks_end(self.frame, column) {
            let cause = format!("{header} is ambiguous: its numbers may count from 0 or from 1");
            return Err(self
                .frame
                .header_problem(cause, "write clock times such as 01:00, or include a whole day")
                .into());
        }
        self.notes.push(format!("{header} counts from 1: number 1 starts at midnight"));
        Ok(Some((1.0, period)))
    }

    fn walls(&mut self, stamps: &[Stamp], has_value: &[bool]) -> Result<Vec<Wall>, InputError> {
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
        let (mut walls, mut faults) = (Vec::with_capacity(stamps.len()), Faults::default());
        for (index, (stamp, has_value)) in stamps.iter().zip(has_value).enumerate() {
            let Some(date) = stamp.date.read(order) else {
                faults.add(|| self.not_a_time(index));
                continue;
            };
            let midnight = date.duration_since(Date::constant(1970, 1, 1)).as_secs();
            let clock = i64::from(stamp.clock.seconds);
            let full_minute = (clock + 30) / 60 * 60;
            let clock = if (clock - full_minute).abs() <= JITTER { full_minute } else { clock };
            walls.push(Wall {
                seconds: midnight + clock,
                midnight,
                offset: stamp.clock.offset,
                has_value: *has_value,
            });
        }
        faults.finish().map(|()| walls)
    }

    fn check_offsets(&self, walls: &[Wall]) -> Result<(), InputError> {
        let mut faults = Faults::default();
        for index in local::contradicting_offsets(walls) {
            faults.add(|| {
                let neighbour = self.written(if index == 0 { 1 } else { index - 1 });
                let cause = format!(
                    "the offset of {} contradicts its neighbour {neighbour}",
                    self.written(index)
                );
                self.frame.problem(index, cause, "correct the offset")
            });
        }
        faults.finish()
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

    fn moments(&mut self, walls: &[Wall], zone: &Zone) -> Result<Vec<Option<i64>>, InputError> {
        let moments = local::moments(walls, &zone.rules);
        let mut faults = Faults::default();
        for index in
            (0..walls.len()).filter(|at| moments.seconds[*at].is_none() && walls[*at].has_value)
        {
            faults.add(|| {
                let cause = format!("{} does not exist in {}: the clock skips that hour", self.written(index), zone.name);
                let fix = "remove the row; or, if the file ignores summer time, pass its zone to `heatplan import`, \
                           such as `--timezone UTC` or, for UTC+1, `--timezone Etc/GMT-1`";
                self.frame.problem(index, cause, fix)
            });
        }
        if let Some(index) = moments.lone_repeat {
            let (written, line) =
                (self.written(index), self.frame.sheet.line(self.frame.rows[index]));
            self.notes.push(format!("the hour of {written} (line {line}) came twice but is there once; it is taken as the first"));
        }
        faults.finish().map(|()| moments.seconds)
    }

    /// Whether the times mark the ends of their intervals: by the header, or by 24:00 and no 00:00.
    fn holds_ends(&self, stamps: &[Stamp]) -> bool {
        let any_at =
            |seconds: i64| stamps.iter().any(|stamp| i64::from(stamp.clock.seconds) == seconds);
        let by_header = marks_end(self.frame, self.columns.clock.unwrap_or(self.columns.date));
        (by_header || (any_at(DAY) && !any_at(0)))
            && !stamps.iter().any(|stamp| stamp.clock.starts_interval)
    }

    fn move_to_starts(&mut self, moments: &mut [Option<i64>]) {
        let mut ends: Vec<i64> = moments.iter().flatten().copied().collect();
        ends.sort_unstable();
        ends.dedup();
        // Seen backwards in time, an end is a start.
        let mirrored: Vec<i64> = ends.iter().rev().map(|end| -end).collect();
        let lengths = super::steps::of_rows(&mirrored).lengths;
        for moment in moments.iter_mut().flatten() {
            *moment -= lengths[mirrored.partition_point(|other| *other < -*moment)];
        }
        self.notes
            .push("the times mark the end of each step, and are moved to its start".to_owned());
    }
}

/// An hour's number. The two rounds of the repeated hour may be `3A` and `3B`.
fn hour_number(text: &str) -> Option<f64> {
    number::parse(
        &text.trim_end_matches(['A', 'B', 'a', 'b']).replace(',', "."),
        DecimalMark::Point,
    )
}
