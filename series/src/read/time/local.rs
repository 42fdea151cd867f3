//! From the clock on the wall to absolute time, across the changes of spring and autumn.

use std::collections::HashSet;

use jiff::{
    Timestamp,
    tz::{AmbiguousOffset, Offset, TimeZone},
};

use super::{DAY, Wall};

/// Each row's moment in Unix seconds; `None` in the hour that spring skips.
pub(super) struct Moments {
    pub seconds: Vec<Option<i64>>,
    /// A row in the repeated hour that has no twin to tell its place by.
    pub lone_repeat: Option<usize>,
}

pub(super) fn offsets_at(wall: i64, zone: &TimeZone) -> AmbiguousOffset {
    let clock = Offset::UTC.to_datetime(Timestamp::from_second(wall).unwrap_or_default());
    zone.to_ambiguous_timestamp(clock).offset()
}

pub(super) fn moments(walls: &[Wall], zone: &TimeZone) -> Moments {
    let mut seconds = vec![None; walls.len()];
    let mut order: Vec<usize> = (0..walls.len()).collect();
    if walls.windows(2).map(|pair| (pair[1].seconds - pair[0].seconds).signum()).sum::<i64>() < 0 {
        order.reverse();
    }
    // Rows in a repeated hour: their place in `order`, and the length of the repeat.
    let mut repeats: Vec<(usize, i64)> = Vec::new();
    for (place, &row) in order.iter().enumerate() {
        let wall = &walls[row];
        let offset = wall.offset.or_else(|| match offsets_at(wall.seconds, zone) {
            AmbiguousOffset::Unambiguous { offset } => Some(offset.seconds()),
            AmbiguousOffset::Gap { .. } => None,
            AmbiguousOffset::Fold { before, after } => {
                repeats.push((place, (before.seconds() - after.seconds()).into()));
                Some(before.seconds())
            }
        });
        seconds[row] = offset.map(|offset| wall.seconds - i64::from(offset));
    }
    let mut lone_repeat = None;
    for run in repeats.chunk_by(|a, b| a.0 + 1 == b.0) {
        let clocks: Vec<i64> = run.iter().map(|(place, _)| walls[order[*place]].seconds).collect();
        let opens_file = run[0].0 == 0 && run.len() < order.len();
        let second_time = second_time_round(&clocks, opens_file);
        if !second_time.contains(&true) && run[run.len() - 1].0 + 1 < order.len() {
            lone_repeat = Some(order[run[0].0]);
        }
        for ((place, length), _) in run.iter().zip(second_time).filter(|(_, second)| *second) {
            seconds[order[*place]].iter_mut().for_each(|moment| *moment += length);
        }
    }
    Moments { seconds, lone_repeat }
}

/// Which of the clocks in a repeated hour belong to its second round.
fn second_time_round(clocks: &[i64], opens_file: bool) -> Vec<bool> {
    let steps_back: Vec<usize> =
        (1..clocks.len()).filter(|at| clocks[*at] <= clocks[at - 1]).collect();
    match steps_back[..] {
        [] => vec![opens_file; clocks.len()],
        [turn] => (0..clocks.len()).map(|at| at >= turn).collect(),
        // A spreadsheet has sorted the two rounds together.
        _ => {
            let mut seen = HashSet::new();
            clocks.iter().map(|clock| !seen.insert(clock)).collect()
        }
    }
}

/// On a day of 23 or 25 hours, numbered periods count time since midnight, unless the numbers
/// skip, repeat or end as on any day: then they follow the clock. Gives the first kind an offset.
pub(super) fn pin_numbered_periods(walls: &mut [Wall], period: i64, zone: &TimeZone) {
    for day in walls.chunk_by_mut(|a, b| a.midnight == b.midnight) {
        let offset_at = |wall| match offsets_at(wall, zone) {
            AmbiguousOffset::Unambiguous { offset } => offset,
            AmbiguousOffset::Gap { before, .. } | AmbiguousOffset::Fold { before, .. } => before,
        };
        let (midnight, offset) = (day[0].midnight, offset_at(day[0].midnight));
        let counts_on =
            day.windows(2).all(|pair| (pair[1].seconds - pair[0].seconds).abs() == period);
        let ends_as_usual =
            day.iter().map(|wall| wall.seconds + period).max() == Some(midnight + DAY);
        if offset != offset_at(midnight + DAY) && counts_on && !ends_as_usual {
            day.iter_mut().for_each(|wall| wall.offset = Some(offset.seconds()));
        }
    }
}
