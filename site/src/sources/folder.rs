//! A watched folder. Its files are read when they change, and never moved.

use std::{fs, io, path::Path, time::UNIX_EPOCH};

use heatplan_common::{Error, Result};
use heatplan_plant::State;
use heatplan_series::{Problem, import};

use super::{Intake, POSITION};
use crate::{
    later,
    settings::Folder,
    store::{Entry, Event, FileStatus, Happening},
};

/// A control system's clock may be this far ahead.
const CLOCK_DRIFT_MINUTES: i64 = 5;

impl Intake<'_> {
    pub(super) fn watch(&self, folder: &Folder) -> Result<Vec<Entry>> {
        let (source, mut done) = (&folder.name, Vec::new());
        let mut status = self.store.source(source)?;
        let files = match listing(&folder.path) {
            Ok(files) => files,
            Err(error) => {
                let fault = format!("cannot read {}: {error}", folder.path.display());
                return self.report(source, status, Some(fault)).map(|()| done);
            }
        };
        let mut known = self.store.files(source)?;
        for (modified, name, size) in files {
            let stamp = format!("{modified} {size}");
            // A refused file is tried again, since the settings may have been mended.
            if known.remove(&name).is_some_and(|old| old.stamp == stamp && old.fault.is_none()) {
                continue;
            }
            self.monitor.check()?;
            let mut file = FileStatus { stamp, fault: None };
            let outcome = self.store.atomically(|| {
                let news = self.read(folder, &folder.path.join(&name))?;
                self.store.set_file(source, &name, Some(&file))?;
                news.map(|news| self.logged(source, "fetch", format!("{name}: {news}"))).transpose()
            });
            match outcome {
                Ok(entry) => done.extend(entry),
                Err(Error::Input(error)) => {
                    let entry = Entry::new(self.now, source, "refused", error.to_string());
                    let key = format!("{source} {name} {}", file.stamp);
                    self.store.log(&entry.clone().alerting(), Some(&key))?;
                    file.fault = Some(entry.text);
                    self.store.set_file(source, &name, Some(&file))?;
                }
                Err(other) => return Err(other),
            }
        }
        known.keys().try_for_each(|gone| self.store.set_file(source, gone, None))?;
        status.answered_at = if done.is_empty() { status.answered_at } else { Some(self.now) };
        self.report(source, status, None).map(|()| done)
    }

    /// What was new in the file.
    fn read(&self, folder: &Folder, path: &Path) -> Result<Option<String>> {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        if name.ends_with(".toml") {
            return self.read_state(folder, path);
        }
        let history = match name.starts_with("awards") {
            true => (self.read_awards)(path, &self.settings.plant)?,
            false => import(&[path.to_owned()], &folder.options)?.history,
        };
        let refuse =
            |cause: String, fix: &str| Err(Problem::new(cause, fix).in_file(path.display()).into());
        if history.column("volume_mw").is_some() && history.column(POSITION).is_none() {
            let cause = "`volume_mw` does not say which way it counts".to_owned();
            return refuse(
                cause,
                "give the accepted volumes as `position_mw`, with sales positive",
            );
        }
        if let Some(cause) = self.foreign_currency(&history) {
            return refuse(cause, "convert them, or choose the right column with `column`");
        }
        let notes = history.notes().iter().map(|note| format!("; {note}")).collect::<String>();
        Ok(self.take(&folder.name, &history)?.map(|news| news + &notes))
    }

    fn read_state(&self, folder: &Folder, path: &Path) -> Result<Option<String>> {
        let (plant, is_rehearsal) = (&self.settings.plant, self.settings.rehearsal_from.is_some());
        let state = State::read(path, plant)?;
        let refuse = |cause: &str, fix: &str| Problem::new(cause, fix).in_file(path.display());
        let time = state.time.ok_or_else(|| {
            refuse("the state has no `time`", "add a line such as `time = 2026-01-14T09:45:00`")
        })?;
        if !is_rehearsal && time > later(self.now, CLOCK_DRIFT_MINUTES) {
            return Err(refuse("the state's `time` is still to come", "check its zone").into());
        }
        let what = Happening::Measured(state.to_toml(plant));
        let known_at = if is_rehearsal { time } else { self.now };
        if self.store.events(time..=time, known_at)?.iter().any(|event| event.what == what) {
            return Ok(None);
        }
        let (who, note) = (folder.name.clone(), String::new());
        self.store.add_event(&Event { time, known_at, who, by_hand: false, note, what })?;
        Ok(Some(format!("the state at {}", plant.clock(time))))
    }
}

/// Each file's time of change, name and size, the oldest first, so that the newest has the last word.
fn listing(folder: &Path) -> io::Result<Vec<(u128, String, u64)>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let is_unfinished = name.starts_with(['.', '~'])
            || [".tmp", ".part", ".crdownload", "~"].iter().any(|end| name.ends_with(end));
        // A file may go while the folder is listed.
        if let Some(file) = fs::metadata(&path).ok().filter(|own| own.is_file() && !is_unfinished) {
            let modified = file.modified()?.duration_since(UNIX_EPOCH).unwrap_or_default();
            files.push((modified.as_nanos(), name, file.len()));
        }
    }
    files.sort();
    Ok(files)
}
