//! Bookkeeping: how far each source has been read, and when the site has run.

use std::collections::BTreeMap;

use heatplan_common::Result;
use jiff::Timestamp;
use rusqlite::params;

use super::{Store, optional_time, time};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct SourceStatus {
    pub answered_at: Option<Timestamp>,
    /// It is not called before this.
    pub next_at: Option<Timestamp>,
    /// The end of what has been fetched.
    pub reached: Option<Timestamp>,
    /// Since when it has failed, and how it last did.
    pub down: Option<(Timestamp, String)>,
}

/// A file of a watched folder, as it was last read.
#[derive(Clone, Debug)]
pub struct FileStatus {
    /// Changes with the file.
    pub stamp: String,
    pub fault: Option<String>,
}

impl Store {
    pub fn source(&self, name: &str) -> Result<SourceStatus> {
        let mut found = self.all("SELECT * FROM sources WHERE name = ?", [name], |row| {
            Ok(SourceStatus {
                answered_at: optional_time(row, "answered_at")?,
                next_at: optional_time(row, "next_at")?,
                reached: optional_time(row, "reached")?,
                down: optional_time(row, "down_since")?.zip(row.get("fault")?),
            })
        })?;
        Ok(found.pop().unwrap_or_default())
    }

    pub(crate) fn set_source(&self, name: &str, status: &SourceStatus) -> Result<()> {
        let (since, fault) = status.down.clone().unzip();
        let [answered, next, reached, since] =
            [status.answered_at, status.next_at, status.reached, since]
                .map(|time| time.map(Timestamp::as_second));
        let row = params![name, answered, next, reached, since, fault];
        self.execute("REPLACE INTO sources VALUES (?, ?, ?, ?, ?, ?)", row).map(drop)
    }

    /// By their names.
    pub fn files(&self, source: &str) -> Result<BTreeMap<String, FileStatus>> {
        let files = self.all("SELECT * FROM files WHERE source = ?", [source], |row| {
            Ok((
                row.get("name")?,
                FileStatus { stamp: row.get("stamp")?, fault: row.get("fault")? },
            ))
        })?;
        Ok(files.into_iter().collect())
    }

    /// `None` forgets a file that has gone.
    pub(crate) fn set_file(
        &self,
        source: &str,
        name: &str,
        file: Option<&FileStatus>,
    ) -> Result<()> {
        match file {
            Some(FileStatus { stamp, fault }) => self.execute(
                "REPLACE INTO files VALUES (?, ?, ?, ?)",
                params![source, name, stamp, fault],
            ),
            None => self.execute("DELETE FROM files WHERE source = ? AND name = ?", [source, name]),
        }
        .map(drop)
    }

    /// The times of the earliest run and of the last one.
    pub fn runs(&self) -> Result<Option<(Timestamp, Timestamp)>> {
        let sql = "SELECT * FROM runs";
        Ok(self.all(sql, [], |row| Ok((time(row, "first")?, time(row, "last")?)))?.pop())
    }

    pub fn set_run(&self, now: Timestamp) -> Result<()> {
        let sql = "INSERT INTO runs VALUES (1, ?1, ?1)
            ON CONFLICT DO UPDATE SET first = min(first, ?1), last = ?1";
        self.execute(sql, [now.as_second()]).map(drop)
    }
}
