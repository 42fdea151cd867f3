//! Measurements and prices, each with the moment from which it was known.

use std::ops::Range;

use heatplan_common::Result;
use heatplan_series::{History, TimeGrid};
use jiff::Timestamp;
use rusqlite::params;
use serde::{Deserialize, Serialize};

use super::{FILE, Store, moment};

/// No reading lasts longer than this many seconds.
const LONGEST: i64 = 86_400;

/// What the site knew at one moment.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct AsOf {
    pub now: Timestamp,
    /// The last batch, which tells apart what arrived within the same second.
    pub batch: i64,
}

struct Reading {
    time: i64,
    seconds: i64,
    batch: i64,
    known_at: i64,
    value: f64,
}

impl Store {
    pub fn as_of(&self, now: Timestamp) -> Result<AsOf> {
        Ok(AsOf { now, batch: self.number("SELECT max(id) FROM batches", [])?.unwrap_or(0) })
    }

    /// Adds what `history` has that `source` has not said before, and returns how many values are
    /// new and how many revised. `known_at` is given a column and a step; `None` leaves it out.
    pub fn add_readings(
        &self,
        (source, now): (&str, Timestamp),
        history: &History,
        known_at: impl Fn(&str, Range<Timestamp>) -> Option<Timestamp>,
    ) -> Result<(usize, usize)> {
        let sql = "INSERT INTO readings VALUES (?, ?, ?, ?, ?, ?)";
        let (grid, mut counts) = (history.grid(), (0, 0));
        self.atomically(|| {
            let all = self.as_of(Timestamp::MAX)?;
            let mut insert = self.checked(self.connection.prepare(sql))?;
            for (name, values) in history.columns() {
                let said = self.readings(name, grid, all, Some(source))?;
                let (before, mut series) = (on_grid(&said, grid, |own| own.batch)?, None);
                for (t, value) in values.iter().enumerate() {
                    let is_news = value.is_finite() && *value != before[t];
                    let known = is_news.then(|| known_at(name, grid.time(t)..grid.time(t + 1)));
                    let Some(known) = known.flatten() else { continue };
                    let id = series.map_or_else(|| self.series_id(name), Ok)?;
                    series = Some(id);
                    let (time, seconds) = (grid.time(t).as_second(), grid.step_seconds());
                    let row = params![id, time, all.batch + 1, seconds, known.as_second(), value];
                    self.checked(insert.execute(row))?;
                    *(if before[t].is_nan() { &mut counts.0 } else { &mut counts.1 }) += 1;
                }
            }
            if counts != (0, 0) {
                self.add_batch(all.batch + 1, source, now)?;
            }
            Ok(counts)
        })
    }

    pub(super) fn add_batch(&self, id: i64, source: &str, now: Timestamp) -> Result<()> {
        self.execute("INSERT INTO batches VALUES (?, ?, ?)", params![id, now.as_second(), source])
            .map(drop)
    }

    pub(super) fn series_id(&self, name: &str) -> Result<i64> {
        self.execute("INSERT OR IGNORE INTO series (name) VALUES (?)", [name])?;
        Ok(self.number("SELECT id FROM series WHERE name = ?", [name])?.unwrap_or_default())
    }

    pub fn series_names(&self) -> Result<Vec<String>> {
        self.all("SELECT name FROM series ORDER BY name", [], |row| row.get(0))
    }

    /// The newest value of `name` in each step, or NaN.
    pub fn column(&self, name: &str, grid: TimeGrid, as_of: AsOf) -> Result<Vec<f64>> {
        on_grid(&self.readings(name, grid, as_of, None)?, grid, |own| (own.known_at, own.batch))
    }

    /// From the start of the first reading to the start of the last.
    pub fn span(&self) -> Result<Option<Range<Timestamp>>> {
        // One look into the index for each series, where a plain aggregate would read every row.
        let end = |which: &str| {
            let own = format!("SELECT {which}(time) FROM readings WHERE series = series.id");
            self.number(&format!("SELECT {which}(({own})) FROM series"), [])
        };
        Ok(end("min")?.zip(end("max")?).map(|(first, last)| moment(first)..moment(last)))
    }

    fn readings(
        &self,
        name: &str,
        grid: TimeGrid,
        as_of: AsOf,
        source: Option<&str>,
    ) -> Result<Vec<Reading>> {
        let sql = "SELECT time, seconds, batch, known_at, value FROM readings
            WHERE series = (SELECT id FROM series WHERE name = ?1) AND time > ?2 - ?3 AND time < ?4
            AND time + seconds > ?2 AND known_at <= ?5 AND batch <= ?6
            AND (?7 IS NULL OR ?7 = (SELECT source FROM batches WHERE id = batch))";
        let [start, end, now] = [grid.start(), grid.end(), as_of.now].map(Timestamp::as_second);
        self.all(sql, params![name, start, LONGEST, end, now, as_of.batch, source], |row| {
            let (time, seconds, batch, known_at, value) = row.try_into()?;
            Ok(Reading { time, seconds, batch, known_at, value })
        })
    }
}

/// Where readings overlap, the one of the highest `rank` counts. Shorter ones are averaged.
fn on_grid<R: Ord + Copy>(
    readings: &[Reading],
    grid: TimeGrid,
    rank: impl Fn(&Reading) -> R,
) -> Result<Vec<f64>> {
    let start = grid.start().as_second();
    let divisor = |step, own: &Reading| gcd(gcd(step, own.seconds), (own.time - start).abs());
    let step = readings.iter().fold(grid.step_seconds(), divisor);
    // From zero, since coarser steps are made on whole multiples of their length.
    let parts = (grid.step_seconds() / step) as usize;
    let fine = TimeGrid::new(Timestamp::UNIX_EPOCH, step, grid.len() * parts);
    let mut cells: Vec<(Option<R>, f64)> = vec![(None, f64::NAN); fine.len()];
    for own in readings {
        let index = |time: i64| ((time - start) / step).clamp(0, fine.len() as i64) as usize;
        let (covered, rank) = (index(own.time)..index(own.time + own.seconds), Some(rank(own)));
        cells[covered].iter_mut().filter(|cell| cell.0 < rank).for_each(|c| *c = (rank, own.value));
    }
    let mut history = History::new(FILE, fine);
    history.set_column("", cells.into_iter().map(|cell| cell.1).collect());
    Ok(history.resampled(grid.step_seconds())?.required("")?.to_vec())
}

pub(crate) fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
