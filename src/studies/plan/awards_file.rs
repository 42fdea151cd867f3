//! Reads a file of awards, whose rows may be products of several hours.

use std::path::Path;

use heatplan_plant::Plant;
use heatplan_series::{History, TimeGrid, limits, read_history, read_timed_table};
use jiff::{SignedDuration, Timestamp};

use crate::Result;

const HOUR: i64 = 3600;

/// Products of several hours go by the clock, so one is shorter or longer on the day that it
/// changes. A history's rows never are.
pub fn read_awards(path: &Path, plant: &Plant) -> Result<History> {
    let table = read_timed_table(path)?;
    let starts = table.times(Some(plant.zone())).unwrap_or_default();
    // The reader of histories refuses what is too large.
    let fits = 25 * starts.len() * table.headers().len() <= limits::MAX_CELLS;
    let Some(end) = end_of_periods(&starts, plant).filter(|_| fits) else {
        return Ok(read_history(&[path.to_owned()], Some(plant.zone()))?);
    };
    let grid = TimeGrid::spanning(starts[0], end, HOUR);
    let mut awards = History::new(table.name(), grid);
    let is_amount = |name: &&String| name.ends_with("_mw") || name.ends_with("_mw_h");
    for name in table.headers().iter().filter(is_amount) {
        let cells = table.optional_numbers(name)?;
        let cell = |time| cells[starts.partition_point(|start| *start <= time) - 1];
        awards.set_column(name, grid.times().map(|time| cell(time).unwrap_or(f64::NAN)).collect());
    }
    Ok(awards)
}

/// When the last period ends, if `starts` are those of successive periods of several hours.
fn end_of_periods(starts: &[Timestamp], plant: &Plant) -> Option<Timestamp> {
    let zone = plant.zone();
    let clocks: Vec<_> = starts.iter().map(|time| zone.to_datetime(*time)).collect();
    let length = match clocks[..] {
        [first, second, ..] => second.duration_since(first),
        _ => {
            let shortest = plant.reserves().iter().map(|reserve| reserve.product_hours).min()?;
            SignedDuration::from_hours(shortest.into())
        }
    };
    let hours = length.as_secs() / HOUR;
    let are_periods = length.as_secs() % HOUR == 0
        && (2..=24).contains(&hours)
        && clocks.windows(2).all(|pair| pair[1].duration_since(pair[0]) == length);
    zone.to_timestamp(clocks.last().filter(|_| are_periods)?.checked_add(length).ok()?).ok()
}
