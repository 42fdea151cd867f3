//! What a command found, in the one form that is saved, printed and drawn.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::Path,
};

use heatplan_series::{Problem, files::read_text};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use sha2::{Digest, Sha256};

use super::Table;
use crate::Result;

/// The version of the layout of a results folder.
pub const RESULTS_FORMAT: u64 = 1;

/// What a result was computed from.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Provenance {
    /// The version of heatplan.
    pub version: String,
    /// Each input's role, such as `plant`, and the SHA-256 of its content as it was read.
    pub inputs: BTreeMap<String, String>,
    /// The options that shape the result.
    pub options: Value,
}

impl Provenance {
    pub(crate) fn new(options: &impl Serialize) -> Self {
        Self {
            version: env!("CARGO_PKG_VERSION").to_owned(),
            inputs: BTreeMap::new(),
            options: serde_json::to_value(options).unwrap_or_default(),
        }
    }

    #[must_use]
    pub(crate) fn with_input(mut self, role: &str, content: &[u8]) -> Self {
        self.inputs.insert(role.to_owned(), sha256(content));
        self
    }

    /// Hashes the history's values, so that neither its file names nor their dialect matter.
    #[must_use]
    pub(crate) fn with_history(self, history: &heatplan_series::History) -> Self {
        self.with_series("history", history)
    }

    #[must_use]
    pub(crate) fn with_series(self, role: &str, history: &heatplan_series::History) -> Self {
        let grid = history.grid();
        let mut content = format!("{} {}", grid.start(), grid.step_seconds()).into_bytes();
        for (name, values) in history.columns() {
            content.extend(name.as_bytes());
            content.extend(values.iter().flat_map(|value| value.to_le_bytes()));
        }
        self.with_input(role, &content)
    }

    /// One hash of the version, the inputs and the options.
    pub(crate) fn fingerprint(&self) -> String {
        sha256(&serde_json::to_vec(self).unwrap_or_default())
    }
}

fn sha256(content: &[u8]) -> String {
    Sha256::digest(content).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// A finished run: its summary, its tables and any further files.
#[derive(Clone, Debug, PartialEq)]
pub struct Results {
    summary: Map<String, Value>,
    tables: BTreeMap<String, Table>,
    files: BTreeMap<String, String>,
}

impl Results {
    /// `summary` is a struct; its `warnings` list, if it has one, is also shown to the user.
    pub(crate) fn new(command: &str, summary: &impl Serialize, provenance: &Provenance) -> Self {
        let mut all = Map::new();
        all.insert("format".into(), RESULTS_FORMAT.into());
        all.insert("command".into(), command.into());
        if let Ok(Value::Object(fields)) = serde_json::to_value(summary) {
            all.extend(fields);
        }
        all.insert("provenance".into(), serde_json::to_value(provenance).unwrap_or_default());
        all.insert("files".into(), Value::Array(Vec::new()));
        Self { summary: all, tables: BTreeMap::new(), files: BTreeMap::new() }
    }

    /// Adds `name.csv`. The name is never a user's text.
    pub(crate) fn add_table(&mut self, name: &str, table: Table) {
        self.list(format!("{name}.csv"));
        self.tables.insert(name.to_owned(), table);
    }

    /// Adds a TOML file, such as `state.toml`. The name is never a user's text.
    pub(crate) fn add_file(&mut self, name: &str, text: String) {
        self.list(name.to_owned());
        self.files.insert(name.to_owned(), text);
    }

    fn list(&mut self, file: String) {
        if let Some(Value::Array(files)) = self.summary.get_mut("files") {
            files.push(file.into());
        }
    }

    /// The content of `summary.json`.
    pub fn summary(&self) -> &Map<String, Value> {
        &self.summary
    }

    /// `summary.json` as text.
    pub fn summary_json(&self) -> String {
        serde_json::to_string_pretty(&self.summary).unwrap_or_default() + "\n"
    }

    /// The command that made these results.
    pub fn command(&self) -> &str {
        self.summary.get("command").and_then(Value::as_str).unwrap_or_default()
    }

    /// What the user should know before trusting the results.
    pub fn warnings(&self) -> Vec<&str> {
        let mut seen = BTreeSet::new();
        texts(self.summary.get("warnings")).into_iter().filter(|text| seen.insert(*text)).collect()
    }

    /// Every table, by its file name without `.csv`.
    pub fn tables(&self) -> &BTreeMap<String, Table> {
        &self.tables
    }

    /// Every further text file, by its name.
    pub fn files(&self) -> &BTreeMap<String, String> {
        &self.files
    }

    /// The CSV files of the results that `folder` holds, if any.
    pub(super) fn tables_in(folder: &Path) -> BTreeSet<String> {
        let bytes = std::fs::read(folder.join("summary.json")).unwrap_or_default();
        let summary: Value = serde_json::from_slice(&bytes).unwrap_or_default();
        let listed = texts(summary.get("provenance").and(summary.get("files"))).into_iter();
        listed.filter(|name| is_plain(name) && name.ends_with(".csv")).map(str::to_owned).collect()
    }

    /// Opens a folder that `--out` wrote.
    pub fn load(folder: &Path) -> Result<Self> {
        let path = folder.join("summary.json");
        let refuse = |cause: String, fix: &str| Problem::new(cause, fix).in_file(path.display());
        let summary: Map<String, Value> = serde_json::from_str(&read_text(&path)?)
            .map_err(|error| refuse(format!("not a summary: {error}"), "run the command again"))?;
        match summary.get("format").and_then(Value::as_u64) {
            Some(1..=RESULTS_FORMAT) => {}
            Some(newer @ 1..) => {
                let cause = format!("format {newer} is newer than this heatplan reads");
                return Err(refuse(cause, "upgrade heatplan").into());
            }
            _ => return Err(refuse("no `format`".into(), "name a folder that --out wrote").into()),
        }
        let (mut tables, mut files) = (BTreeMap::new(), BTreeMap::new());
        for name in texts(summary.get("files")) {
            if !is_plain(name) {
                let cause = format!("`{name}` is not a file in this folder");
                return Err(refuse(cause, "run the command again").into());
            }
            let file = folder.join(name);
            let text = read_text(&file)?;
            if let Some(stem) = name.strip_suffix(".csv") {
                tables.insert(stem.to_owned(), Table::from_csv(&file.to_string_lossy(), &text)?);
            } else {
                files.insert(name.to_owned(), text);
            }
        }
        Ok(Self { summary, tables, files })
    }
}

fn is_plain(name: &str) -> bool {
    Path::new(name).file_name() == Some(name.as_ref())
}

fn texts(list: Option<&Value>) -> Vec<&str> {
    list.and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_str).collect()
}
