//! Clock changes as publishers get them wrong: stray offsets, and rows in the hour that spring skips.

use std::ops::Range;

use super::{DAY, HOUR, Reader, Wall};
use crate::{InputError, read::faults::Faults};

/// Rows whose offset changes while the clock runs on evenly. At a true change of offset the clock
/// jumps and absolute time runs on.
enum Slip {
    /// These rows should have the offset of that one.
    Stray(Range<usize>, usize),
    /// The row's offset changes for good or for long, and contradicts its neighbour.
    Lasting(usize),
}

fn slips(walls: &[Wall]) -> Vec<Slip> {
    let advance = |at: usize| walls[at].seconds - walls[at - 1].seconds;
    let change = |at: usize| {
        Some(i64::from(walls[at].offset? - walls[at - 1].offset?)).filter(|by| *by != 0)
    };
    let runs_on = |at: usize| {
        let beside = [at.wrapping_sub(1), at + 1]
            .into_iter()
            .filter(|other| (1..walls.len()).contains(other));
        advance(at).abs() < 12 * HOUR && beside.map(advance).any(|step| step == advance(at))
    };
    let mut changes = (1..walls.len())
        .filter_map(|at| Some((at, change(at)?)))
        .filter(|(at, _)| runs_on(*at))
        .peekable();
    let mut slips = Vec::new();
    while let Some((at, by)) = changes.next() {
        let apart = |later: usize| (walls[later].seconds - walls[at].seconds).abs();
        let undone = changes.next_if(|(later, back)| *back == -by && apart(*later) < 30 * DAY);
        let collides = (advance(at) - by).signum() != advance(at).signum();
        slips.extend(match undone {
            Some((later, _)) if apart(later) <= DAY => Some(Slip::Stray(at..later, at - 1)),
            Some(_) => Some(Slip::Lasting(at)),
            None if at + 1 == walls.len() => Some(Slip::Stray(at..at + 1, at - 1)),
            None if at == 1 => Some(Slip::Stray(0..1, 1)),
            None => collides.then_some(Slip::Lasting(at)),
        });
    }
    slips
}

impl Reader<'_> {
    /// Mends stray offsets, and gives the rows that only fill the skipped hour.
    pub(super) fn mend_offsets(&mut self, walls: &mut [Wall]) -> Result<Vec<usize>, InputError> {
        let (mut faults, mut strays, mut fillers) = (Faults::default(), Vec::new(), Vec::new());
        for slip in slips(walls) {
            match slip {
                Slip::Stray(rows, model) => {
                    let offset = walls[model].offset;
                    walls[rows.clone()].iter_mut().for_each(|wall| wall.offset = offset);
                    strays.extend(rows);
                }
                Slip::Lasting(at) => {
                    match skipped_hour(walls, at).filter(|rows| self.only_fills(rows.clone())) {
                        Some(rows) => fillers.extend(rows),
                        None => faults.add(|| {
                            let cause = format!(
                                "the offset of {} contradicts its neighbour {}",
                                self.written(at),
                                self.written(at - 1)
                            );
                            self.frame.problem(at, cause, "correct the offset")
                        }),
                    }
                }
            }
        }
        if let Some(first) = strays.first() {
            self.notes.push(format!(
                "{} stray offset(s) on a clock that runs on evenly are read as their neighbours', the first in {} (line {})",
                strays.len(),
                self.written(*first),
                self.line(*first)
            ));
        }
        faults.finish().map(|()| fillers)
    }

    /// Whether rows in the skipped hour are zeros among other values, or copies where copies are
    /// rare. True values there show a file that ignores summer time.
    pub(super) fn only_fills(&self, rows: Range<usize>) -> bool {
        let (columns, count) = (self.values.columns, self.frame.rows.len());
        let row = |at: usize| {
            columns.iter().map(move |column| column.get(at).copied().unwrap_or(f64::NAN))
        };
        let is_zero = |at: usize| row(at).all(|value| value == 0.0 || value.is_nan());
        let equal = |a: usize, b: usize| {
            b < count && row(a).zip(row(b)).all(|(a, b)| a.total_cmp(&b).is_eq())
        };
        let are_zeros =
            rows.clone().all(is_zero) && !is_zero(rows.start.wrapping_sub(1)) && !is_zero(rows.end);
        let shifts = [rows.len(), rows.len().wrapping_neg()];
        let copy_by = |shift: usize| {
            let copies = |at: &usize| equal(*at, at.wrapping_add(shift));
            // A sample keeps this linear in a file of many years.
            let near = rows.start.saturating_sub(500)..count.min(rows.end + 500);
            rows.clone().all(|at| copies(&at))
                && (near.clone().filter(copies).count() - rows.len()) * 20 < near.len()
        };
        // Without the values, the file is refused for another reason anyway.
        !columns.is_empty() && (are_zeros || shifts.into_iter().any(copy_by))
    }

    pub(super) fn note_fillers(&mut self, rows: &[usize]) {
        if let Some(first) = rows.first() {
            self.notes.push(format!(
                "{} row(s) only fill the hour that the clock skips, and are left out, the first {} (line {})",
                rows.len(),
                self.written(*first),
                self.line(*first)
            ));
        }
    }
}

/// The rows of the hour that does not exist, if Europe's summer time begins next to the row `at`.
fn skipped_hour(walls: &[Wall], at: usize) -> Option<Range<usize>> {
    let (step, offset) = (walls[at].seconds - walls[at - 1].seconds, i64::from(walls[at].offset?));
    if step <= 0 || HOUR % step != 0 || offset - i64::from(walls[at - 1].offset?) != HOUR {
        return None;
    }
    let count = (HOUR / step) as usize;
    match (walls[at].seconds - offset).rem_euclid(DAY) {
        0 => Some(at..at + count).filter(|rows| rows.end <= walls.len()),
        HOUR => Some(at.checked_sub(count)?..at),
        _ => None,
    }
}
