//! A live plant: what is due by its calendar, and the control room's page. The database, the sources
//! and the server are in `heatplan_site`.

mod choices;
mod course;
mod days;
mod export;
mod gates;
mod inputs;
mod orders;
mod recording;
mod round;
mod settlement;
mod sold;
mod taking_in;
pub(crate) mod web;

use std::{fs::File, path::Path, time::Instant};

use heatplan_plant::Plant;
use heatplan_series::{TimeGrid, day_start, parse_day};
use heatplan_site::{
    settings::Settings,
    store::{Decision, Kind, Store},
};
use jiff::{Timestamp, civil::Date};

use crate::{
    Error, Result, Results,
    market::{Calendar, Gate},
};
use choices::Choices;

/// Days that were not settled within this many are given up.
const CATCH_UP_DAYS: i64 = 7;

/// A site at one moment.
pub struct Site {
    pub settings: Settings,
    choices: Choices,
    pub store: Store,
    /// Nothing that became known after this is seen.
    pub now: Timestamp,
    opened: Instant,
}

impl Site {
    /// Opens the site at the present. A rehearsal's present is its last run.
    pub fn open(folder: &Path) -> Result<Self> {
        let (settings, choices) = Settings::read(folder, Choices::read)?;
        let store = Store::open(folder)?;
        let mut site =
            Self { settings, choices, store, now: Timestamp::MIN, opened: Instant::now() };
        site.set_clock(None)?;
        Ok(site)
    }

    /// Moves on to `now`, or to the present.
    pub fn set_clock(&mut self, now: Option<Timestamp>) -> Result<()> {
        let rehearsed = match self.settings.rehearsal_from {
            Some(start) => Some(self.store.runs()?.map_or(start, |(_, last)| last)),
            None => None,
        };
        // The database keeps whole seconds.
        let seconds = now.or(rehearsed).unwrap_or_else(Timestamp::now).as_second();
        (self.now, self.opened) =
            (Timestamp::from_second(seconds).unwrap_or_default(), Instant::now());
        Ok(())
    }

    /// `now` with the time that the work has taken, which a gate does not wait for.
    fn clock(&self) -> Timestamp {
        let taken = self.now.saturating_add(self.opened.elapsed()).ok();
        taken.filter(|_| self.settings.rehearsal_from.is_none()).unwrap_or(self.now)
    }

    pub fn plant(&self) -> &Plant {
        &self.settings.plant
    }

    /// A time that a user gives: on the plant's clock, unless it has an offset.
    pub fn moment(&self, text: &str) -> Result<Timestamp> {
        let local =
            || self.plant().zone().to_ambiguous_timestamp(text.parse().ok()?).unambiguous().ok();
        let is_dated = text.get(..10).is_some_and(|day| parse_day(day).is_ok());
        text.parse().ok().or_else(local).filter(|_| is_dated).ok_or_else(|| {
            let fix = "write it like 2026-01-14T10:30:00, and add the offset from UTC if the clock changes then";
            Error::input(format!("`{text:.40}` is not one moment"), fix)
        })
    }

    fn day_of(&self, time: Timestamp) -> Date {
        self.plant().zone().to_datetime(time).date()
    }

    /// The day that lies `days` after today.
    fn day(&self, days: i64) -> Date {
        self.day_of(self.midnight(self.day_of(self.now), days))
    }

    fn midnight(&self, day: Date, days: i64) -> Timestamp {
        day_start(day, days, self.plant().zone())
    }

    fn grid(&self, day: Date) -> TimeGrid {
        TimeGrid::spanning(self.midnight(day, 0), self.midnight(day, 1), self.settings.step)
    }

    /// The start of the step that holds `time`.
    fn step_of(&self, time: Timestamp) -> Timestamp {
        let grid = self.grid(self.day_of(time));
        grid.time(grid.steps_before(time))
    }

    /// When the orders of this kind are due for the delivery `day`.
    fn closure(&self, kind: Kind, day: Date) -> Timestamp {
        Calendar(self.plant()).closure(gate_of(kind), day).unwrap_or(Timestamp::MIN)
    }

    /// The kinds of orders that the plant sends, in the order of their gates.
    fn order_kinds(&self) -> Vec<Kind> {
        let gates = Calendar(self.plant()).gates();
        [Kind::Offer, Kind::Bid]
            .into_iter()
            .filter(|kind| gates.contains(&gate_of(*kind)))
            .collect()
    }

    fn latest(&self, kind: Kind, day: Date) -> Result<Option<Decision>> {
        self.store.latest(kind, day, self.now)
    }

    fn released(&self, kind: Kind, day: Date) -> Result<Option<Decision>> {
        self.store.released(kind, day, self.now)
    }

    fn results(&self, id: i64) -> Result<Results> {
        Results::from_texts(
            &self.settings.folder.join(heatplan_site::store::FILE),
            self.store.outputs(id)?,
        )
    }

    /// A file to lock. The operating system lifts the lock even if the process is killed.
    fn lock_file(&self, name: &str) -> Result<File> {
        let path = self.settings.folder.join(name);
        File::create(&path).map_err(Error::writing(&path))
    }
}

fn gate_of(kind: Kind) -> Gate {
    if kind == Kind::Offer { Gate::Reserves } else { Gate::DayAhead }
}

fn orders_name(kind: Kind) -> &'static str {
    if kind == Kind::Offer { "reserve offers" } else { "day-ahead bids" }
}
