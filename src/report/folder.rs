//! The folder of a run: held by one run at a time, with finished work saved as it comes.

use std::{
    fs::{self, File, TryLockError},
    path::{Path, PathBuf},
};

use heatplan_series::{
    Problem,
    files::{stage, write_atomically},
};
use serde::{Serialize, de::DeserializeOwned};

use super::Results;
use crate::{
    Error, Result,
    jobs::packed::{pack, unpack},
};

const REPORT: &str = "report.html";

/// A folder that this run alone may write to, until the value is dropped.
#[derive(Debug)]
pub struct OutputFolder {
    path: PathBuf,
    /// The operating system lifts the lock when the process ends, even if it is killed.
    _lock: File,
}

impl OutputFolder {
    /// Creates the folder if need be, and refuses it if another run holds it.
    pub fn open(path: &Path) -> Result<Self> {
        fs::create_dir_all(path).map_err(Error::writing(path))?;
        let lock_path = path.join(".lock");
        let lock = File::create(&lock_path).map_err(Error::writing(&lock_path))?;
        match lock.try_lock() {
            Ok(()) => Ok(Self { path: path.to_owned(), _lock: lock }),
            Err(TryLockError::Error(source)) => Err(Error::Write { path: lock_path, source }),
            Err(TryLockError::WouldBlock) => {
                let fix = "wait for it to end, or choose another --out";
                let problem = Problem::new("another run is writing to this folder", fix);
                Err(problem.in_file(path.display()).into())
            }
        }
    }

    /// Where the folder is.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Saves the results. No earlier file is replaced until every new one is on the disk.
    pub fn save(&self, results: &Results) -> Result<()> {
        let tables = results.tables().iter().map(|(n, table)| (format!("{n}.csv"), table.to_csv()));
        let files = results.files().iter().map(|(name, text)| (name.clone(), text.clone()));
        let page = (REPORT.to_owned(), results.report_html());
        let summary = ("summary.json".to_owned(), results.summary_json());
        let mut staged = Vec::new();
        for (name, text) in tables.chain(files).chain([page, summary]) {
            let path = self.path.join(name);
            let text = marked(&path, text)?;
            staged.push((stage(&path, text.as_bytes()).map_err(Error::writing(&path))?, path));
        }
        for (file, path) in staged {
            file.persist(&path).map_err(|failure| Error::Write { path, source: failure.error })?;
        }
        // The pieces are now part of the results; any that remain are harmless.
        let _ = fs::remove_dir_all(Self::unfinished(&self.path));
        Ok(())
    }

    /// Saves the results' page alone, and returns its path.
    pub fn save_report(&self, results: &Results) -> Result<PathBuf> {
        let path = self.path.join(REPORT);
        write_atomically(&path, results.report_html().as_bytes()).map_err(Error::writing(&path))?;
        Ok(path)
    }

    /// Returns the piece of work `name` that an earlier run with the same `fingerprint` finished,
    /// or does the work and saves it. `name` is never a user's text.
    pub(crate) fn resume_or<T: Serialize + DeserializeOwned>(
        folder: Option<&Self>,
        fingerprint: &str,
        name: &str,
        work: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        let Some(folder) = folder else { return work() };
        let pieces = Self::unfinished(&folder.path).join(fingerprint);
        let path = pieces.join(format!("{name}.piece"));
        if let Some(piece) = fs::read(&path).ok().and_then(|bytes| unpack(&bytes)) {
            return Ok(piece);
        }
        let piece = work()?;
        fs::create_dir_all(&pieces)
            .and_then(|()| write_atomically(&path, &pack(&piece)))
            .map_err(Error::writing(&path))?;
        Ok(piece)
    }

    /// Where finished work waits in the folder `path` until the results are saved.
    pub(crate) fn unfinished(path: &Path) -> PathBuf {
        path.join(".unfinished")
    }
}

/// Users name their own files `plant.toml` and `state.toml` too. So those of a run are marked, and
/// one without the mark is never replaced.
fn marked(path: &Path, text: String) -> Result<String> {
    const MARK: &str = "# Saved by heatplan with a run's results.";
    if path.extension().is_none_or(|extension| extension != "toml") {
        return Ok(text);
    }
    if fs::read(path).is_ok_and(|earlier| !earlier.starts_with(MARK.as_bytes())) {
        let problem =
            Problem::new("the results would replace this file of yours", "choose another --out");
        return Err(problem.in_file(path.display()).into());
    }
    Ok(format!("{MARK}\n{text}"))
}
