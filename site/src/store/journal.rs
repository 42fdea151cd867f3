//! The log of who did what, which is also the queue of alerts.

use heatplan_common::Result;
use jiff::{Timestamp, civil::Date};
use rusqlite::{Row, params};
use serde::Serialize;

use super::{Store, time};

#[derive(Clone, Debug, Serialize)]
pub struct Entry {
    pub at: Timestamp,
    pub who: String,
    /// One word, such as `fetch`, `bid`, `missed` or `failed`.
    pub task: String,
    /// The delivery day that it concerns.
    pub day: Option<Date>,
    pub text: String,
    /// Whether someone should be told.
    #[serde(skip)]
    pub is_alert: bool,
}

impl Entry {
    pub fn new(at: Timestamp, who: &str, task: &str, text: impl Into<String>) -> Self {
        Self {
            at,
            who: who.into(),
            task: task.into(),
            day: None,
            text: text.into(),
            is_alert: false,
        }
    }

    #[must_use]
    pub fn on(self, day: Date) -> Self {
        Self { day: Some(day), ..self }
    }

    #[must_use]
    pub fn alerting(self) -> Self {
        Self { is_alert: true, ..self }
    }
}

impl Store {
    /// Of entries with the same `key`, only the first is written.
    pub fn log(&self, entry: &Entry, key: Option<&str>) -> Result<()> {
        let Entry { at, who, task, day, text, is_alert } = entry;
        let row =
            params![at.as_second(), who, task, day.map(|d| d.to_string()), text, key, is_alert];
        let sql = "INSERT OR IGNORE INTO log VALUES (NULL, ?1, ?2, ?3, ?4, ?5, ?6, ?7, ?7)";
        self.execute(sql, row).map(drop)
    }

    pub fn is_logged(&self, key: &str) -> Result<bool> {
        Ok(self.number("SELECT id FROM log WHERE key = ?", [key])?.is_some())
    }

    /// At most `count` entries from `from` to `now`, the newest first.
    pub fn entries(&self, from: Timestamp, now: Timestamp, count: u32) -> Result<Vec<Entry>> {
        let sql = "SELECT * FROM log WHERE at BETWEEN ? AND ? ORDER BY at DESC, id DESC LIMIT ?";
        self.all(sql, params![from.as_second(), now.as_second(), count], read)
    }

    /// It grows whenever anything is done.
    pub fn last_entry_id(&self) -> Result<i64> {
        Ok(self.number("SELECT max(id) FROM log", [])?.unwrap_or(0))
    }

    pub(crate) fn unsent(&self) -> Result<Vec<(i64, Entry)>> {
        let sql = "SELECT * FROM log WHERE is_unsent ORDER BY id";
        self.all(sql, [], |row| Ok((row.get("id")?, read(row)?)))
    }

    pub(crate) fn set_sent(&self, id: i64) -> Result<()> {
        self.execute("UPDATE log SET is_unsent = 0 WHERE id = ?", [id]).map(drop)
    }
}

fn read(row: &Row<'_>) -> rusqlite::Result<Entry> {
    Ok(Entry {
        at: time(row, "at")?,
        who: row.get("who")?,
        task: row.get("task")?,
        day: row.get::<_, Option<String>>("day")?.and_then(|day| day.parse().ok()),
        text: row.get("text")?,
        is_alert: row.get("is_alert")?,
    })
}
