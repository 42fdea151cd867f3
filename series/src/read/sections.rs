//! Tables that stand side by side, each with its own times.

use std::ops::Range;

use super::{
    faults::{Faults, short},
    frame::Frame,
    number::is_number,
    time::{TimeColumns, marks_end, stamp_of},
    words::{self, Words},
};
use crate::InputError;

/// One table's columns.
pub(super) struct Section {
    pub columns: Range<usize>,
    pub times: TimeColumns,
}

/// The tables from left to right; at least one.
pub(super) fn of(frame: &Frame) -> Result<Vec<Section>, InputError> {
    let width = frame.headers.len();
    let whole = TimeColumns::of(frame, 0..width)?;
    let is_value =
        |column: usize| !whole.all.contains(&column) && frame.holds_numbers(column) == Some(true);
    let mut starts = vec![0];
    let mut dates = whole.dates.iter().copied().filter(|c| {
        !frame.headers[*c].words.has(words::OTHER_TIME)
            && !frame.headers[*c].words.has(words::FORECAST)
    });
    let mut own = dates.next().unwrap_or(0);
    let last = whole.dates.last().copied().unwrap_or(0);
    let times_follow = (0..own).any(is_value) && !(last..width).any(is_value);
    for next in dates {
        let Some(value) = (own..next).find(|column| is_value(*column)) else { continue };
        let is_twin = frame.headers[own].words.0 == frame.headers[next].words.0;
        let start = match times_follow {
            true => Some(value).filter(|_| is_twin || is_gap(frame, value - 1)),
            false => Some(next).filter(|_| (next..width).any(is_value)),
        };
        if let Some(start) = start.filter(|_| stands_apart(frame, own, next, &whole)) {
            starts.push(start);
            own = next;
        }
    }
    // In JSON and Parquet, a row is one record.
    if starts.len() == 1 || frame.sheet.header_row.is_some() {
        return Ok(vec![Section { columns: 0..width, times: whole }]);
    }
    let ends = starts[1..].iter().copied().chain([width]);
    let section = |(start, end): (&usize, usize)| {
        Ok(Section { columns: *start..end, times: TimeColumns::of(frame, *start..end)? })
    };
    starts.iter().zip(ends).map(section).collect()
}

fn is_gap(frame: &Frame, column: usize) -> bool {
    frame.headers[column].name.starts_with("column ")
        && frame.cells(column).all(|cell| cell.text.is_empty())
}

/// Whether `next` has other times than `own`, and not the same on another clock or their ends.
fn stands_apart(frame: &Frame, own: usize, next: usize, times: &TimeColumns) -> bool {
    let [left, right] = [own, next].map(|column| &frame.headers[column]);
    let agree =
        |a: usize, b: usize| frame.cells(a).zip(frame.cells(b)).all(|(a, b)| a.text == b.text);
    let has_clocks = times.all.contains(&(own + 1)) && times.all.contains(&(next + 1));
    if agree(own, next) && (!has_clocks || agree(own + 1, next + 1)) {
        return false;
    }
    let names_clock = |words: &Words| words.has(&["utc", "gmt", "cet", "local", "lokal*"]);
    let same_days = || {
        let mut stamps = frame
            .cells(own)
            .zip(frame.cells(next))
            .filter_map(|(a, b)| stamp_of(a.text).zip(stamp_of(b.text)));
        stamps.all(|(a, b)| {
            a.days().any(|a| b.days().any(|b| a.duration_since(b).as_hours().abs() <= 24))
        })
    };
    let has_clock = |column| {
        frame
            .cells(column)
            .take(50)
            .filter_map(|cell| stamp_of(cell.text))
            .any(|stamp| stamp.has_clock())
    };
    let may_repeat = marks_end(frame, next)
        || names_clock(&left.words)
        || names_clock(&right.words)
        || has_clock(own) != has_clock(next)
        || (left.words.has(words::TIME) && !right.words.has(words::TIME));
    is_gap(frame, next - 1) || left.words.0 == right.words.0 || !may_repeat || !same_days()
}

impl Section {
    /// The frame with the rows of this table alone, which may be fewer than its neighbour's.
    pub fn own_rows(&self, frame: &Frame) -> Result<Frame, InputError> {
        let (mut own, mut faults) = (frame.clone(), Faults::default());
        let sheet = &frame.sheet;
        own.rows.retain(|&row| {
            let [date, clock] = [Some(self.times.date), self.times.clock]
                .map(|c| c.map_or("", |c| sheet.text(row, c)));
            if date.starts_with(|c: char| c.is_ascii_digit())
                || stamp_of(date).is_some()
                || !clock.is_empty()
            {
                return true;
            }
            if self.columns.clone().any(|column| is_number(sheet.text(row, column)))
                && !Words::of(date).has(words::TOTAL)
            {
                let cause = || {
                    format!(
                        "`{}` is not a time, but the table from column {} has values here",
                        short(date),
                        self.columns.start + 1
                    )
                };
                faults.add(|| {
                    sheet.problem(
                        row,
                        cause(),
                        "write its time as the other rows do, or remove the values",
                    )
                });
            }
            false
        });
        own.notes.push(format!(
            "tables stand side by side; the one from column {} is read with its own times",
            self.columns.start + 1
        ));
        faults.finish().map(|()| own)
    }
}
