//! The tables and histories that a study names, each read once however many runs use it.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
    rc::Rc,
};

use heatplan_series::{History, InputError, InputTable, read_history, read_table};
use jiff::tz::TimeZone;

use super::measured::in_quarters;

/// A history's files, its column, and the name of the zone that it was read in.
type HistoryKey = (Vec<PathBuf>, String, Option<String>);

pub struct Files {
    /// What the study's paths are relative to.
    folder: PathBuf,
    tables: BTreeMap<PathBuf, Result<Rc<InputTable>, InputError>>,
    histories: BTreeMap<HistoryKey, Result<Rc<History>, InputError>>,
    /// What was decided in reading the histories, which the user should hear of.
    pub notes: Vec<String>,
}

impl Files {
    pub fn beside(study: &Path) -> Self {
        let folder = study.parent().unwrap_or(Path::new("")).into();
        Self { folder, tables: BTreeMap::new(), histories: BTreeMap::new(), notes: Vec::new() }
    }

    pub(super) fn exists(&self, path: &Path) -> bool {
        heatplan_series::files::exists(&self.folder.join(path))
    }

    pub(super) fn table(&mut self, path: &Path) -> Result<Rc<InputTable>, InputError> {
        let read = || read_table(&self.folder.join(path)).map(Rc::new);
        self.tables.entry(path.into()).or_insert_with(read).clone()
    }

    /// One column of the files, joined on time, in quarter hours.
    pub(super) fn history(
        &mut self,
        paths: &[PathBuf],
        column: &str,
        zone: Option<&TimeZone>,
    ) -> Result<Rc<History>, InputError> {
        let key =
            (paths.to_vec(), column.into(), zone.and_then(TimeZone::iana_name).map(Into::into));
        let read = || {
            let paths: Vec<PathBuf> = paths.iter().map(|path| self.folder.join(path)).collect();
            let history = read_history(&paths, zone)?;
            self.notes.extend_from_slice(history.notes());
            in_quarters(&history, column).map(Rc::new)
        };
        self.histories.entry(key).or_insert_with(read).clone()
    }

    /// Every cell that was read, for a hash.
    pub fn content(&self) -> Vec<u8> {
        let mut content = Vec::new();
        for table in self.tables.values().flatten() {
            for header in table.headers() {
                for cell in table.texts(header).into_iter().flatten().chain([header.as_str()]) {
                    content.extend(cell.as_bytes());
                    content.push(0);
                }
            }
        }
        for history in self.histories.values().flatten() {
            content.extend(history.grid().start().as_second().to_le_bytes());
            let values = history.columns().flat_map(|(_, values)| values);
            content.extend(values.flat_map(|value| value.to_le_bytes()));
        }
        content
    }
}
