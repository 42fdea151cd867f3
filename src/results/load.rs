//! Opens saved results, and checks that their files are those of one run.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

use heatplan_series::{
    Problem,
    files::{exists, read_text},
};
use serde_json::{Map, Value};

use super::{
    Results,
    provenance::sha256,
    replace::{SUMMARY, half_replaced},
    run::{HASHES, RESULTS_FORMAT, texts},
};
use crate::{Result, Table};

impl Results {
    /// Opens a folder that `--out` wrote. Files that are not all of one run are refused, and so
    /// are those that lack a key or a column.
    pub fn load(folder: &Path) -> Result<Self> {
        match Self::load_as_found(folder)? {
            (results, None) => {
                results.saved().map_err(|damage| damage.in_folder(folder))?;
                Ok(results)
            }
            (_, Some(changed)) => Err(changed.into()),
        }
    }

    /// The results, and the refusal that is due if files have changed since they were saved.
    pub(crate) fn load_as_found(folder: &Path) -> Result<(Self, Option<Problem>)> {
        let summary = read_summary(folder)?;
        let (mut tables, mut files, mut changed) = (BTreeMap::new(), BTreeMap::new(), Vec::new());
        for name in texts(summary.get("files")) {
            if !is_plain(name) {
                let cause = format!("`{name}` is not a file in this folder");
                let problem = Problem::new(cause, "run the command again");
                return Err(problem.in_file(folder.join(SUMMARY).display()).into());
            }
            let file = folder.join(name);
            let text = read_text(&file)?;
            let hash = summary.get(HASHES).and_then(|hashes| hashes.get(name));
            if hash.is_some_and(|hash| !has_hash(&file, &text, hash)) {
                changed.push(name);
            }
            if let Some(stem) = name.strip_suffix(".csv") {
                tables.insert(stem.to_owned(), Table::from_csv(&file.to_string_lossy(), &text)?);
            } else {
                files.insert(name.to_owned(), text);
            }
        }
        let changed = (!changed.is_empty()).then(|| mixed(folder, &changed));
        Ok((Self { summary, tables, files }, changed))
    }

    /// The results whose [`Results::saved_texts`] were kept in `place`.
    pub(crate) fn from_texts(place: &Path, texts: Vec<(String, String)>) -> Result<Self> {
        let mut files: BTreeMap<String, String> = texts.into_iter().collect();
        let summary =
            parse_summary(&place.join(SUMMARY), &files.remove(SUMMARY).unwrap_or_default())?;
        let mut tables = BTreeMap::new();
        for (name, text) in files.extract_if(.., |name, _| name.ends_with(".csv")) {
            let table = Table::from_csv(&place.join(&name).to_string_lossy(), &text)?;
            tables.insert(name.trim_end_matches(".csv").to_owned(), table);
        }
        Ok(Self { summary, tables, files })
    }

    /// The CSV files in `folder` that runs have saved, whether or not the last save ended.
    pub(super) fn tables_in(folder: &Path) -> BTreeSet<String> {
        let bytes = fs::read(folder.join(SUMMARY)).unwrap_or_default();
        let summary: Value = serde_json::from_slice(&bytes).unwrap_or_default();
        let listed = texts(summary.get("provenance").and(summary.get("files"))).into_iter();
        let all = listed.map(str::to_owned).chain(half_replaced(folder).unwrap_or_default());
        all.filter(|name| is_plain(name) && name.ends_with(".csv")).collect()
    }
}

fn read_summary(folder: &Path) -> Result<Map<String, Value>> {
    let path = folder.join(SUMMARY);
    if !exists(&path) && half_replaced(folder).is_some() {
        let cause = "a run has not finished saving here, so old and new files may be mixed";
        let fix = "wait for it to end or, if it was stopped, run it again with the same --out";
        return Err(Problem::new(cause, fix).in_file(folder.display()).into());
    }
    parse_summary(&path, &read_text(&path)?)
}

fn parse_summary(path: &Path, text: &str) -> Result<Map<String, Value>> {
    let refuse = |cause: String, fix: &str| Problem::new(cause, fix).in_file(path.display());
    let summary: Map<String, Value> = serde_json::from_str(text)
        .map_err(|error| refuse(format!("not a summary: {error}"), "run the command again"))?;
    match summary.get("format").and_then(Value::as_u64) {
        Some(1..=RESULTS_FORMAT) => Ok(summary),
        Some(newer @ 1..) => {
            let cause = format!("format {newer} is newer than this heatplan reads");
            Err(refuse(cause, "upgrade heatplan").into())
        }
        _ => Err(refuse("no `format`".into(), "name a folder that --out wrote").into()),
    }
}

/// The text counts first, so that a copy with other line ends is still the same file. The bytes
/// count too, because reading also rewrites a line end inside a name.
fn has_hash(file: &Path, text: &str, hash: &Value) -> bool {
    *hash == sha256(text.as_bytes()) || fs::read(file).is_ok_and(|bytes| *hash == sha256(&bytes))
}

fn mixed(folder: &Path, changed: &[&str]) -> Problem {
    let cause = format!(
        "the files are not those of one run: {} changed after {SUMMARY} was saved, or came from another run",
        changed.join(", ")
    );
    let fix = format!(
        "run the command again; to keep an edit of your own, remove that file's entry under `{HASHES}` in {SUMMARY}"
    );
    Problem::new(cause, fix).in_file(folder.display())
}

fn is_plain(name: &str) -> bool {
    Path::new(name).file_name() == Some(name.as_ref())
}
