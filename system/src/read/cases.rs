//! Named cases and sweeps: the list of runs, and the changes to the study that each one makes.

use heatplan_series::{
    InputError, Problem, nearest,
    toml_file::{Document, Entry},
};
use serde_json::Map;
use toml::Value;

use super::{FORMAT, keep};
use crate::data::System;

const MAX_RUNS: usize = 500;

/// One run, which needs nothing from any other.
pub struct Job {
    pub label: Label,
    pub system: System,
}

/// What tells a run from the others.
#[derive(Clone, Default)]
pub struct Label {
    pub case: Option<String>,
    /// The case whose first run this one's saving is counted from.
    pub baseline: Option<String>,
    pub swept: Map<String, serde_json::Value>,
}

impl std::fmt::Display for Label {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let swept = self.swept.iter().map(|(key, value)| format!("{key} = {value}"));
        let parts: Vec<String> = self.case.iter().cloned().chain(swept).collect();
        if parts.is_empty() { f.write_str("the study") } else { f.write_str(&parts.join(", ")) }
    }
}

/// A dotted path, its new value, and what to blame if that is wrong.
type Change = (String, Value, String);
/// Each swept path with its values.
type Sweep = Vec<(String, Vec<Value>)>;

#[derive(Clone, Default)]
pub struct Variant {
    pub label: Label,
    changes: Vec<Change>,
}

#[derive(Clone, Default)]
struct Case {
    variant: Variant,
    without: Vec<Value>,
    sweep: Sweep,
}

impl Variant {
    pub fn apply(&self, study: &Document) -> Result<Document, InputError> {
        let mut document = study.clone();
        for (path, value, origin) in &self.changes {
            document.set(path, Some(value.clone()), origin)?;
        }
        inherit(&mut document, "technology")?;
        inherit(&mut document, "store")?;
        Ok(document)
    }
}

/// Every run of the chosen cases. A path that `assignments` set is not swept.
pub fn variants(
    document: &Document,
    assignments: &[String],
    chosen: &[String],
    problems: &mut Vec<Problem>,
) -> Result<Vec<Variant>, InputError> {
    let file = document.name();
    let mut root = document.root(FORMAT)?;
    let without = document.table().get("without").and_then(Value::as_array);
    let plain = Case {
        without: without.cloned().unwrap_or_default(),
        sweep: root.get("sweep").map(|entry| sweep(&entry)).unwrap_or_default(),
        ..Case::default()
    };
    let entries = root.entries_of("case");
    let names: Vec<&str> = entries.iter().map(|(name, _)| *name).collect();
    let mut cases = Vec::new();
    for (_, entry) in &entries {
        cases.push(case(entry, &names, &cases, &plain, file));
    }
    root.ignore_rest();
    drop(root);
    keep(document.finish(), problems);
    for name in chosen.iter().filter(|name| !names.contains(&name.as_str())) {
        let fix = match nearest(name, names.iter().copied()) {
            Some(meant) => format!("did you mean {meant}?"),
            None if names.is_empty() => "leave the option out: the study has no cases".into(),
            None => format!("use one of: {}", names.join(", ")),
        };
        problems
            .push(Problem::new(format!("{file} has no case \"{name}\""), fix).in_file("--case"));
    }
    cases.retain(|case| chosen.is_empty() || chosen.iter().any(|c| case.variant.is_of(c)));
    if cases.is_empty() {
        cases.push(plain);
    }
    for (path, values) in cases.iter_mut().flat_map(|case| &mut case.sweep) {
        let sets = |text: &String| text.split_once('=').is_some_and(|(key, _)| key.trim() == path);
        if let Some(pinned) = value_at(document, path).filter(|_| assignments.iter().any(sets)) {
            *values = vec![pinned.clone()];
        }
    }
    let runs = |case: &Case| case.sweep.iter().map(|axis| axis.1.len() as f64).product::<f64>();
    let count: f64 = cases.iter().map(runs).sum();
    if count > MAX_RUNS as f64 {
        let cause = format!("the study has {count} runs, more than the limit of {MAX_RUNS}");
        return Err(Problem::new(cause, "sweep fewer values, or use --case").in_file(file).into());
    }
    Ok(cases.iter().flat_map(|case| case.runs(file)).collect())
}

impl Variant {
    fn is_of(&self, case: &str) -> bool {
        self.label.case.as_deref() == Some(case)
    }
}

impl Case {
    /// Every combination of the swept values; the last path changes fastest.
    fn runs(&self, file: &str) -> Vec<Variant> {
        let mut runs = vec![self.variant.clone()];
        for (path, values) in &self.sweep {
            let with = |run: &Variant, value: &Value| {
                let mut run = run.clone();
                run.changes.push((path.clone(), value.clone(), format!("{file}, in the sweep")));
                let shown = match value {
                    Value::Datetime(time) => time.to_string().into(),
                    other => serde_json::json!(other),
                };
                run.label.swept.insert(path.clone(), shown);
                run
            };
            runs = runs.iter().flat_map(|run| values.iter().map(|v| with(run, v))).collect();
        }
        runs
    }
}

/// Reads the case that follows `earlier` among `names`.
fn case(entry: &Entry<'_>, names: &[&str], earlier: &[Case], plain: &Case, file: &str) -> Case {
    let name = names[earlier.len()];
    let origin = format!("{file}, in [case.{name}]");
    let Some(mut keys) = entry.section() else { return plain.clone() };
    let like =
        keys.get("like").and_then(|like| like.one_of("earlier case", &names[..earlier.len()]));
    let mut case = like.map_or(plain, |index| &earlier[index]).clone();
    let baseline = keys.get("baseline").and_then(|baseline| baseline.one_of("case", names));
    case.variant.label.case = Some(name.into());
    case.variant.label.baseline = Some(baseline.map_or(name, |index| names[index]).into());
    for (path, value) in keys.get("set").map(|set| leaves(&set)).unwrap_or_default() {
        case.variant.changes.push((path, value.value().clone(), origin.clone()));
    }
    let before = case.without.clone();
    for entry in keys.get("with").and_then(|with| with.list()).unwrap_or_default() {
        let absent: Vec<&str> = before.iter().filter_map(Value::as_str).collect();
        if entry.one_of("entry of `without`", &absent).is_some() {
            case.without.retain(|name| name != entry.value());
        }
    }
    let more = keys.get("without").and_then(|without| without.list()).unwrap_or_default();
    case.without.extend(more.iter().map(|entry| entry.value().clone()));
    if case.without != before {
        case.variant.changes.push(("without".into(), Value::Array(case.without.clone()), origin));
    }
    if let Some(own) = keys.get("sweep") {
        case.sweep = sweep(&own);
    }
    case
}

fn sweep(entry: &Entry<'_>) -> Sweep {
    let axis = |(path, entry): (String, Entry<'_>)| {
        let values: Vec<Value> = entry.list()?.iter().map(|item| item.value().clone()).collect();
        if values.is_empty() {
            entry.report("has no values", "list at least one, or remove the line");
            return None;
        }
        Some((path, values))
    };
    leaves(entry).into_iter().filter_map(axis).collect()
}

/// A table's values by dotted path, whether the path was written in quotes or not.
fn leaves<'a>(table: &Entry<'a>) -> Vec<(String, Entry<'a>)> {
    let mut found = Vec::new();
    for (key, entry) in table.section().map(|section| section.entries()).unwrap_or_default() {
        if entry.value().is_table() {
            let inner = leaves(&entry).into_iter();
            found.extend(inner.map(|(path, leaf)| (format!("{key}.{path}"), leaf)));
        } else {
            found.push((key.to_owned(), entry));
        }
    }
    found
}

fn value_at<'a>(document: &'a Document, path: &str) -> Option<&'a Value> {
    let mut keys = path.split('.');
    let first = document.table().get(keys.next()?)?;
    keys.try_fold(first, |value, key| value.get(key))
}

/// Gives each entry of the table `kind` the keys that it lacks from the one it is `like`.
fn inherit(document: &mut Document, kind: &str) -> Result<(), InputError> {
    let Some(mut entries) = document.table().get(kind).and_then(Value::as_table).cloned() else {
        return Ok(());
    };
    let names: Vec<String> = entries.keys().cloned().collect();
    let mut problems = Vec::new();
    for (index, name) in names.iter().enumerate() {
        let Some(like) = entries[name].get("like") else { continue };
        let origin = format!("{}, in [{kind}.{name}]", document.name());
        let parent = names[..index].iter().find(|earlier| like.as_str() == Some(earlier));
        let Some(parent) = parent.and_then(|parent| entries[parent].as_table()).cloned() else {
            let cause = format!("`like` is {like}, which is no earlier {kind}");
            problems.push(Problem::new(cause, "name one that stands above it").in_file(origin));
            continue;
        };
        let origin = format!("{origin}, which is like {like}");
        let Some(own) = entries.get_mut(name).and_then(Value::as_table_mut) else { continue };
        for (key, value) in parent {
            if !own.contains_key(&key) {
                document.set(
                    &format!("{kind}.\"{name}\".\"{key}\""),
                    Some(value.clone()),
                    &origin,
                )?;
                own.insert(key, value);
            }
        }
    }
    InputError::unless_empty(problems)
}
