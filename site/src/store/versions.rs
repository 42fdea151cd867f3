//! The database's format, and the way from each to the next.

use heatplan_common::{Error, Result};
use heatplan_series::Problem;

use super::Store;

/// Format N is what the first N of these make. A released one never changes: add another.
pub(super) const MIGRATIONS: &[&str] = &[include_str!("format-1.sql")];
/// "heat", which tells a site's database from any other.
const APPLICATION: i64 = 0x6865_6174;

impl Store {
    /// Leaves a copy of the old format beside the database, for the release that reads it.
    pub(super) fn migrate(&self, migrations: &[&str]) -> Result<()> {
        let newest = migrations.len();
        if self.format(newest)? == newest && self.is_logged_ahead()? {
            return Ok(());
        }
        // SQLite does not wait for others while it changes its kind of journal.
        let path = self.path.with_extension("sqlite.lock");
        let lock = std::fs::File::create(&path).map_err(Error::writing(&path))?;
        lock.lock().map_err(Error::writing(&path))?;
        let found = self.format(newest)?;
        let copy = self.path.with_extension(format!("format-{found}.sqlite"));
        if (1..newest).contains(&found) && !copy.exists() {
            self.back_up(&copy)?;
        }
        // With a write-ahead log, the page reads while a run writes.
        self.batch("PRAGMA journal_mode = WAL")?;
        self.atomically(|| {
            migrations[found..].iter().try_for_each(|sql| self.batch(sql))?;
            self.batch(&format!(
                "PRAGMA application_id = {APPLICATION}; PRAGMA user_version = {newest}"
            ))
        })
    }

    fn is_logged_ahead(&self) -> Result<bool> {
        Ok(self.all("PRAGMA journal_mode", [], |row| row.get::<_, String>(0))? == ["wal"])
    }

    /// 0 for an empty file.
    fn format(&self, newest: usize) -> Result<usize> {
        let sql = "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
            FROM pragma_application_id, pragma_user_version";
        let found = self.all(sql, [], |row| <(i64, i64, i64)>::try_from(row))?.pop();
        let problem = match found {
            Some((0, 0, 0)) => return Ok(0),
            Some((APPLICATION, format @ 1.., _)) if format <= newest as i64 => {
                return Ok(format as usize);
            }
            Some((APPLICATION, format @ 1.., _)) => Problem::new(
                format!("format {format} is newer than this heatplan reads ({newest})"),
                "upgrade heatplan",
            ),
            _ => Problem::new("this is not the database of a site", "move it away"),
        };
        Err(problem.in_file(self.path.display()).into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const OLD: &str = "CREATE TABLE tank (kwh INTEGER); INSERT INTO tank VALUES (7000)";
    const NEW: &str = "ALTER TABLE tank RENAME kwh TO mwh; UPDATE tank SET mwh = mwh / 1000";

    fn refusal(opened: Result<Store>) -> String {
        opened.err().unwrap().to_string()
    }

    #[test]
    fn a_migration_runs_once_and_whole_and_leaves_a_copy_for_the_older_release() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("site.sqlite");
        let level = |store: Result<Store>, sql| store.unwrap().number(sql, []).unwrap();
        Store::open_with(&path, &[OLD]).unwrap();
        assert!(Store::open_with(&path, &[OLD, NEW, "nonsense"]).is_err());
        assert_eq!(level(Store::open_with(&path, &[OLD]), "SELECT kwh FROM tank"), Some(7000));
        for _ in 0..2 {
            assert_eq!(
                level(Store::open_with(&path, &[OLD, NEW]), "SELECT mwh FROM tank"),
                Some(7)
            );
        }
        let message = refusal(Store::open_with(&path, &[OLD]));
        assert!(message.contains("format 2 is newer") && message.contains("site.sqlite"));
        let copy = folder.path().join("site.format-1.sqlite");
        assert_eq!(level(Store::open_with(&copy, &[OLD]), "SELECT kwh FROM tank"), Some(7000));
    }

    #[test]
    fn a_file_that_is_not_a_sites_is_refused_and_left_as_it_is() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("site.sqlite");
        rusqlite::Connection::open(&path).unwrap().execute_batch(OLD).unwrap();
        let foreign = std::fs::read(&path).unwrap();
        for (bytes, cause) in [(foreign, "not the database of a site"), (vec![7; 999], "damaged")] {
            std::fs::write(&path, &bytes).unwrap();
            assert!(refusal(Store::open(folder.path())).contains(cause));
            assert_eq!(std::fs::read(&path).unwrap(), bytes);
        }
    }
}
