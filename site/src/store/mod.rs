//! The site's one SQLite database. Rows are added and never rewritten, but for bookkeeping, so
//! that what was known at any moment can be had again.

mod decisions;
mod events;
mod forecasts;
mod journal;
mod progress;
mod readings;
mod versions;

use std::{
    io,
    path::{Path, PathBuf},
    time::Duration,
};

use heatplan_common::{Error, Result};
use heatplan_series::{Problem, files::stage};
use jiff::Timestamp;
use rusqlite::{Connection, ErrorCode, Params, Row, types::Type};

pub use decisions::{Decision, Kind, Stage};
pub use events::{Event, Happening};
pub use journal::Entry;
pub use progress::{FileStatus, SourceStatus};
pub use readings::AsOf;
pub(crate) use readings::gcd;

pub const FILE: &str = "site.sqlite";
/// How long a write waits for another process's.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Store {
    connection: Connection,
    path: PathBuf,
}

impl Store {
    /// Opens the database in `folder`, and creates or migrates it if need be.
    pub fn open(folder: &Path) -> Result<Self> {
        Self::open_with(&folder.join(FILE), versions::MIGRATIONS)
    }

    fn open_with(path: &Path, migrations: &[&str]) -> Result<Self> {
        let connection = Connection::open(path).map_err(|error| failure(path, error))?;
        let store = Self { connection, path: path.to_owned() };
        store.checked(store.connection.busy_timeout(PATIENCE))?;
        store.migrate(migrations)?;
        store.batch("PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON")?;
        Ok(store)
    }

    /// All of `work` is kept, or none of it, even if the process is killed.
    pub fn atomically<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        if !self.connection.is_autocommit() {
            return work();
        }
        self.batch("BEGIN IMMEDIATE")?;
        let outcome = work().and_then(|value| self.batch("COMMIT").map(|()| value));
        if outcome.is_err() {
            // SQLite may have rolled back by itself.
            let _ = self.batch("ROLLBACK");
        }
        outcome
    }

    /// Writes a whole and consistent copy to the new file `to`, while others go on writing.
    pub fn back_up(&self, to: &Path) -> Result<()> {
        if to.exists() {
            let problem = Problem::new("the backup would replace this file", "choose a new name");
            return Err(problem.in_file(to.display()).into());
        }
        let copy = stage(to, &[]).map_err(Error::writing(to))?;
        let name = copy.to_string_lossy();
        self.connection.execute("VACUUM INTO ?", [name]).map_err(|error| failure(to, error))?;
        let synced = std::fs::File::options().write(true).open(&copy).and_then(|f| f.sync_all());
        synced
            .and_then(|()| copy.persist_noclobber(to).map_err(|failure| failure.error))
            .map_err(Error::writing(to))
    }

    fn checked<T>(&self, outcome: rusqlite::Result<T>) -> Result<T> {
        outcome.map_err(|error| failure(&self.path, error))
    }

    fn batch(&self, sql: &str) -> Result<()> {
        self.checked(self.connection.execute_batch(sql))
    }

    /// Returns the id of the last row that was added.
    fn execute(&self, sql: &str, values: impl Params) -> Result<i64> {
        self.checked(self.connection.execute(sql, values))?;
        Ok(self.connection.last_insert_rowid())
    }

    fn all<T>(
        &self,
        sql: &str,
        values: impl Params,
        read: impl FnMut(&Row<'_>) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>> {
        let mut query = self.checked(self.connection.prepare(sql))?;
        self.checked(query.query_map(values, read).and_then(Iterator::collect))
    }

    /// The one value that an aggregate gives, unless it is null.
    fn number(&self, sql: &str, values: impl Params) -> Result<Option<i64>> {
        Ok(self.all(sql, values, |row| row.get(0))?.pop().flatten())
    }
}

fn failure(path: &Path, error: rusqlite::Error) -> Error {
    let kind = match error.sqlite_error_code() {
        Some(ErrorCode::DiskFull) => io::ErrorKind::StorageFull,
        Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase) | None => {
            let fix = "move it away, and put a backup in its place";
            let problem = Problem::new(format!("the database is damaged: {error}"), fix);
            return problem.in_file(path.display()).into();
        }
        Some(_) => io::ErrorKind::Other,
    };
    Error::Write { path: path.to_owned(), source: io::Error::new(kind, error) }
}

/// Times are stored as seconds since 1970.
fn moment(seconds: i64) -> Timestamp {
    Timestamp::from_second(seconds).unwrap_or(Timestamp::MAX)
}

fn time(row: &Row<'_>, column: &str) -> rusqlite::Result<Timestamp> {
    row.get(column).map(moment)
}

fn optional_time(row: &Row<'_>, column: &str) -> rusqlite::Result<Option<Timestamp>> {
    Ok(row.get::<_, Option<i64>>(column)?.map(moment))
}

/// A column of text that `parse` knows.
fn parsed<T>(row: &Row<'_>, column: &str, parse: fn(&str) -> Option<T>) -> rusqlite::Result<T> {
    let refusal = || rusqlite::Error::InvalidColumnType(0, column.to_owned(), Type::Text);
    parse(&row.get::<_, String>(column)?).ok_or_else(refusal)
}
