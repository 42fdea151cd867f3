//! Clocks, numbered hours and zones that stand in columns of their own.

use super::{
    DAY, HOUR, Reader,
    columns::marks_end,
    stamp::{Clock, Stamp, is_clock},
    zone,
};
use crate::{
    InputError,
    read::{DecimalMark, faults::Faults, number},
};

impl Reader<'_> {
    /// Adds a clock and a zone from columns of their own. If the rows are numbered from 1 within
    /// their day, returns the seconds of each.
    pub(super) fn add_clocks(&mut self, stamps: &mut [Stamp]) -> Result<Option<i64>, InputError> {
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
}

/// An hour's number. The two rounds of the repeated hour may be `3A` and `3B`.
fn hour_number(text: &str) -> Option<f64> {
    number::parse(
        &text.trim_end_matches(['A', 'B', 'a', 'b']).replace(',', "."),
        DecimalMark::Point,
    )
}
