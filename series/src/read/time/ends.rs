//! Whether the times mark the starts or the ends of their steps.

use jiff::tz::{AmbiguousOffset, TimeZone};

use super::{DAY, HOUR, Reader, Wall, columns::marks_end, local::offsets_at, stamp::Stamp};
use crate::{
    InputError,
    read::{
        Stamps, energinet, steps,
        words::{self, Words},
    },
};

/// What the times mark, if anything says so, and what the user should hear of it.
pub(super) type Marks = (Option<Stamps>, Option<String>);

fn ends(because: &str) -> Marks {
    (
        Some(Stamps::End),
        Some(format!("the times mark the end of each step{because}, and are moved to its start")),
    )
}

impl Reader<'_> {
    pub(super) fn has_both_ends(&self, stamps: &[Stamp]) -> bool {
        let is_end = |column: &usize| marks_end(self.frame, *column);
        (!is_end(&self.columns.clock.unwrap_or(self.columns.date))
            && self.columns.all.iter().any(is_end))
            || stamps.iter().any(|stamp| stamp.clock.starts_interval)
    }

    pub(super) fn marks(&self, stamps: &[Stamp], walls: &[Wall]) -> Result<Marks, InputError> {
        let (frame, values) = (self.frame, self.values);
        let own = self.columns.clock.unwrap_or(self.columns.date);
        if self.has_both_ends(stamps) || frame.sheet.usual_labels.is_some() {
            return Ok((Some(Stamps::Start), None));
        }
        let any_at =
            |seconds: i64| stamps.iter().any(|stamp| i64::from(stamp.clock.seconds) == seconds);
        let stated = if marks_end(frame, own) || (any_at(DAY) && !any_at(0)) {
            Some(ends(""))
        } else if frame.headers[own].words.has(words::START) || energinet::has_its_times(frame) {
            Some((Some(Stamps::Start), None))
        } else {
            frame.titles().any(|title| says_ends(&title)).then(|| ends(", as the title says"))
        };
        // Beside other files, the option is for those that leave it open.
        let is_open = stated.is_none() && !values.is_tidy && values.has_amounts;
        match (self.options.stamps.filter(|_| values.is_alone || is_open), stated) {
            (Some(Stamps::End), _) => Ok(ends(", as given")),
            (Some(Stamps::Start), _) => Ok((Some(Stamps::Start), None)),
            (None, Some(stated)) => Ok(stated),
            (None, None) if values.is_tidy => Ok((None, None)),
            (None, None) => self.marks_by_whole_days(walls),
        }
    }

    /// An export of whole days starts a step after midnight only if its times are ends.
    fn marks_by_whole_days(&self, walls: &[Wall]) -> Result<Marks, InputError> {
        let seconds = || walls.iter().map(|wall| wall.seconds);
        let Some((index, first)) = walls.iter().enumerate().min_by_key(|(_, wall)| wall.seconds)
        else {
            return Ok((None, None));
        };
        let step = seconds()
            .filter(|time| *time > first.seconds)
            .min()
            .map_or(0, |next| next - first.seconds);
        let starts_late = (60..=HOUR).contains(&step) && first.seconds.rem_euclid(DAY) == step;
        let ends_at_midnight = seconds().max().is_some_and(|last| last.rem_euclid(DAY) == 0);
        // Central Europe's market day runs from 01:00 in Finland, so this says little of prices.
        if !starts_late || (!self.values.has_amounts && step == HOUR) {
            return Ok((None, None));
        }
        if !ends_at_midnight || !self.values.has_amounts {
            let note = format!(
                "the times are taken as starts, though the first is {}; if they mark ends, pass `--stamps end`",
                self.written(index)
            );
            return Ok((None, Some(note)));
        }
        if first.offset.is_some_and(|offset| i64::from(offset) == step) {
            let cause = format!(
                "{} is ambiguous: it may start a day in UTC, or end a local day's first hour",
                self.written(index)
            );
            return Err(self
                .frame
                .problem(
                    index,
                    cause,
                    "pass `--stamps start` or `--stamps end` to `heatplan import`",
                )
                .into());
        }
        let note = format!(
            "the times run from {} to a midnight, so they mark the end of each step, and are moved to its start; `--stamps start` keeps them",
            self.written(index)
        );
        Ok((Some(Stamps::End), Some(note)))
    }
}

/// `Timestamps mark the end of the interval`, and not `End of period: 2025-01-31`.
fn says_ends(title: &str) -> bool {
    let words = Words::of(title);
    let has_year =
        words.iter().any(|word| word.len() >= 4 && word.starts_with(|c: char| c.is_ascii_digit()));
    words.has(&["end", "ends", "ending", "ende", "intervallende", "periodenende", "slut*"])
        && words.has(&[
            "timestamp*",
            "stamp*",
            "zeitstempel*",
            "tidsstemp*",
            "tidsstämp*",
            "interval*",
            "hour",
        ])
        && !words.has(words::START)
        && !has_year
}

/// The step before a clock change may end at the time that the old clock would have shown: 02:00 in
/// spring, and a first 03:00 in autumn. Such a row is given the time that the new clock shows.
pub(super) fn follow_clock_changes(walls: &mut [Wall], zone: &TimeZone) {
    let is_newest_first =
        walls.first().map(|wall| wall.seconds) > walls.last().map(|wall| wall.seconds);
    for at in 0..walls.len() {
        let time = walls[at].seconds;
        if walls[at].offset.is_some() || time % (HOUR / 2) != 0 {
            continue;
        }
        let mut later = (1..=61).filter_map(|by| {
            walls.get(if is_newest_first { at.wrapping_sub(by) } else { at + by })
        });
        walls[at].seconds += match (offsets_at(time - 1, zone), offsets_at(time, zone)) {
            (AmbiguousOffset::Unambiguous { .. }, AmbiguousOffset::Gap { before, after }) => {
                let shift = i64::from(after.seconds() - before.seconds());
                if later.any(|wall| wall.seconds == time + shift && wall.has_value) {
                    0
                } else {
                    shift
                }
            }
            (AmbiguousOffset::Fold { before, after }, AmbiguousOffset::Unambiguous { .. })
                if later.any(|wall| wall.seconds == time) =>
            {
                i64::from(after.seconds() - before.seconds())
            }
            _ => 0,
        };
    }
}

/// Turns the end of each step into its start.
pub(in crate::read) fn move_to_starts(moments: Vec<&mut i64>) {
    // Seen backwards in time, an end is a start.
    let mut mirrored: Vec<i64> = moments.iter().map(|end| -**end).collect();
    mirrored.sort_unstable();
    mirrored.dedup();
    let lengths = steps::of_rows(&mirrored).lengths;
    for moment in moments {
        *moment -= lengths[mirrored.partition_point(|other| *other < -*moment)];
    }
}
