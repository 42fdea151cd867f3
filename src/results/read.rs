//! Reads a summary as a type and a table by its columns, and names whatever is missing.

use std::path::Path;

use heatplan_common::Table;
use heatplan_series::Problem;
use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;

use super::{Results, replace::SUMMARY};

/// What is missing from one file of the results, or cannot be read in it.
#[derive(Clone, Debug)]
pub struct Damage {
    pub file: String,
    pub cause: String,
}

impl Damage {
    /// The summary has no `key`, which is a path such as `policies.curves`.
    pub(super) fn no_key(key: &str) -> Self {
        Self::of_summary(format!("the key `{key}` is missing"))
    }

    pub(super) fn of_summary(cause: String) -> Self {
        Self { file: SUMMARY.to_owned(), cause }
    }

    /// The refusal of the results in `folder`.
    pub fn in_folder(self, folder: impl AsRef<Path>) -> Problem {
        let file = folder.as_ref().join(self.file);
        Problem::new(self.cause, "run the command again").in_file(file.display())
    }
}

impl Results {
    /// The part of the summary under the keys of `path`; all of it if there are none.
    pub(crate) fn read<T: Serialize + DeserializeOwned>(&self, path: &[&str]) -> Result<T, Damage> {
        let whole = Value::Object(self.summary.clone());
        let saved = path.iter().try_fold(&whole, |value, key| value.get(key));
        let saved = saved.ok_or_else(|| Damage::no_key(&path.join(".")))?;
        let below = |keys: &[&str]| {
            let keys = path.iter().chain(keys).filter(|key| **key != ".");
            keys.copied().collect::<Vec<_>>().join(".")
        };
        let typed: T = serde_path_to_error::deserialize(saved).map_err(|error| {
            let (place, cause) = (error.path().to_string(), error.inner().to_string());
            match (cause.strip_prefix("missing field "), below(&[&place])) {
                (Some(key), _) => Damage::no_key(&below(&[&place, key.trim_matches('`')])),
                (None, place) if place.is_empty() => Damage::of_summary(cause),
                (None, place) => Damage::of_summary(format!("in `{place}`: {cause}")),
            }
        })?;
        match absent_null(&serde_json::to_value(&typed).unwrap_or_default(), saved) {
            Some(key) => Err(Damage::no_key((below(&[]) + &key).trim_start_matches('.'))),
            None => Ok(typed),
        }
    }

    /// The table `name.csv`.
    pub(super) fn table(&self, name: &str) -> Result<SavedTable<'_>, Damage> {
        let file = format!("{name}.csv");
        match self.tables.get(name) {
            Some(table) => Ok(SavedTable { file, table }),
            None => Err(Damage::of_summary(format!("`files` lacks {file}"))),
        }
    }
}

/// The path, as in `.runs[0].saving`, of a key that is `written` as `null` and not `saved` at all.
/// Serde takes a missing `Option` for `None`, so one that a later version adds must be skipped
/// when it is `None`, or older results will not open.
fn absent_null(written: &Value, saved: &Value) -> Option<String> {
    match (written, saved) {
        (Value::Object(written), Value::Object(saved)) => {
            written.iter().find_map(|(key, value)| match saved.get(key) {
                Some(saved) => Some(format!(".{key}{}", absent_null(value, saved)?)),
                None => value.is_null().then(|| format!(".{key}")),
            })
        }
        (Value::Array(written), Value::Array(saved)) => {
            let mut items = written.iter().zip(saved).enumerate();
            items.find_map(|(i, (value, saved))| {
                Some(format!("[{i}]{}", absent_null(value, saved)?))
            })
        }
        _ => None,
    }
}

/// A table that knows its file, for messages.
#[derive(Clone, Debug)]
pub struct SavedTable<'a> {
    pub file: String,
    pub table: &'a Table,
}

impl<'a> SavedTable<'a> {
    pub fn numbers(&self, column: &str) -> Result<&'a [f64], Damage> {
        self.table
            .numbers(column)
            .ok_or_else(|| self.damage(format!("no column of numbers `{column}`")))
    }

    pub fn texts(&self, column: &str) -> Result<&'a [String], Damage> {
        self.table.texts(column).ok_or_else(|| self.damage(format!("no column of text `{column}`")))
    }

    /// A column that only some runs write, and this one if it `is_due`.
    pub fn numbers_if(&self, is_due: bool, column: &str) -> Result<Option<&'a [f64]>, Damage> {
        if is_due { self.numbers(column).map(Some) } else { Ok(self.table.numbers(column)) }
    }

    pub fn damage(&self, cause: String) -> Damage {
        Damage { file: self.file.clone(), cause }
    }
}
