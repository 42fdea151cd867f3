//! What was measured of the plant's state, and its trips.

use std::ops::RangeInclusive;

use heatplan_common::Result;
use jiff::Timestamp;
use rusqlite::{Row, params};
use serde::{Deserialize, Serialize};

use super::{Store, moment, time};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Event {
    /// When it held or happened.
    pub time: Timestamp,
    pub known_at: Timestamp,
    /// An operator, or a watched folder.
    pub who: String,
    pub by_hand: bool,
    pub note: String,
    pub what: Happening,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Happening {
    /// The text of a state file.
    Measured(String),
    /// A unit is back if `until` is not after the event.
    Out { unit: String, until: Timestamp },
}

impl Store {
    pub fn add_event(&self, event: &Event) -> Result<()> {
        let (state, unit, until) = match &event.what {
            Happening::Measured(state) => (Some(state), None, None),
            Happening::Out { unit, until } => (None, Some(unit), Some(until.as_second())),
        };
        let Event { who, by_hand, note, .. } = event;
        let [time, known_at] = [event.time, event.known_at].map(Timestamp::as_second);
        let row = params![time, known_at, who, by_hand, note, state, unit, until];
        self.execute("INSERT INTO events VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)", row).map(drop)
    }

    /// Those that happened `during` some time and were known by `now`, in their order.
    pub fn events(&self, during: RangeInclusive<Timestamp>, now: Timestamp) -> Result<Vec<Event>> {
        let sql =
            "SELECT * FROM events WHERE time BETWEEN ? AND ? AND known_at <= ? ORDER BY time, id";
        self.all(sql, [*during.start(), *during.end(), now].map(Timestamp::as_second), read)
    }

    pub fn last_measured(&self, now: Timestamp) -> Result<Option<Event>> {
        let sql = "SELECT * FROM events WHERE time <= ?1 AND known_at <= ?1 AND state IS NOT NULL
            ORDER BY time DESC, id DESC LIMIT 1";
        Ok(self.all(sql, [now.as_second()], read)?.pop())
    }
}

fn read(row: &Row<'_>) -> rusqlite::Result<Event> {
    let what = match row.get("state")? {
        Some(state) => Happening::Measured(state),
        None => Happening::Out { unit: row.get("unit")?, until: moment(row.get("out_until")?) },
    };
    Ok(Event {
        time: time(row, "time")?,
        known_at: time(row, "known_at")?,
        who: row.get("who")?,
        by_hand: row.get("by_hand")?,
        note: row.get("note")?,
        what,
    })
}
