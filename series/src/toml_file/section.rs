//! One table of a document, which remembers the keys it was asked for.

use toml::Table;

use super::{Allowed, Document, Entry};
use crate::nearest;

/// A table being read. When dropped, it reports its unknown and missing keys.
pub struct Section<'a> {
    document: &'a Document,
    path: Vec<String>,
    table: &'a Table,
    asked: Vec<&'a str>,
    missing: Vec<(&'a str, &'a str)>,
}

impl<'a> Section<'a> {
    pub(super) fn new(document: &'a Document, path: Vec<String>, table: &'a Table) -> Self {
        Self { document, path, table, asked: Vec::new(), missing: Vec::new() }
    }

    /// The value of an optional key.
    pub fn get(&mut self, key: &'a str) -> Option<Entry<'a>> {
        self.asked.push(key);
        self.peek(key)
    }

    /// The value of a key that must be there; `example` shows a value in the message if it is not.
    pub fn required(&mut self, key: &'a str, example: &'a str) -> Option<Entry<'a>> {
        let entry = self.get(key);
        if entry.is_none() {
            self.missing.push((key, example));
        }
        entry
    }

    /// The value of an optional numeric key.
    pub fn number(&mut self, key: &'a str, allowed: Allowed) -> Option<f64> {
        self.get(key)?.number(allowed)
    }

    /// An optional inner table.
    pub fn section(&mut self, key: &'a str) -> Option<Section<'a>> {
        self.get(key)?.section()
    }

    /// Every key with its value, for a table whose keys the user chooses.
    pub fn entries(mut self) -> Vec<(&'a str, Entry<'a>)> {
        let table = self.table;
        table.keys().filter_map(|key| Some((key.as_str(), self.get(key)?))).collect()
    }

    /// The entries of the optional inner table `key`.
    pub fn entries_of(&mut self, key: &'a str) -> Vec<(&'a str, Entry<'a>)> {
        self.section(key).map(Section::entries).unwrap_or_default()
    }

    /// Reports a problem at `key`, or at the table's own line if the key is absent.
    pub fn report(&self, key: &str, cause: impl Into<String>, fix: impl Into<String>) {
        self.document.report(&self.child(key), cause.into(), fix.into());
    }

    /// Leaves the keys that were not asked for unjudged.
    pub fn ignore_rest(&mut self) {
        self.asked.extend(self.table.keys().map(String::as_str));
    }

    fn peek(&self, key: &str) -> Option<Entry<'a>> {
        Some(Entry::new(self.document, self.child(key), self.table.get(key)?))
    }

    fn child(&self, key: &str) -> Vec<String> {
        self.path.iter().cloned().chain([key.to_owned()]).collect()
    }
}

impl Drop for Section<'_> {
    fn drop(&mut self) {
        let place = match self.path.is_empty() {
            true => String::new(),
            false => format!(" in [{}]", self.path.join(".")),
        };
        let mut misspelt = Vec::new();
        for key in self.table.keys().filter(|key| !self.asked.contains(&key.as_str())) {
            let meant = nearest(key, self.asked.iter().copied());
            misspelt.extend(meant);
            let fix = match meant {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => format!("remove it; the keys here are {}", self.asked.join(", ")),
            };
            self.report(key, format!("unknown key `{key}`{place}"), fix);
        }
        for (key, example) in self.missing.iter().filter(|(key, _)| !misspelt.contains(key)) {
            let fix = format!("add it, as in `{key} = {example}`");
            self.report(key, format!("`{key}` is missing{place}"), fix);
        }
    }
}
