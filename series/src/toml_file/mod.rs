//! Reads the TOML files that users write (plants, studies, states), and collects every problem
//! with its line. A key that nobody asks for is reported as unknown.

mod entry;
mod section;

use std::{cell::RefCell, collections::BTreeMap, path::Path};

use toml::{
    Table, Value,
    de::{DeTable, DeValue},
};

pub use entry::{Allowed, Entry};
pub use section::Section;

use crate::{InputError, Problem, files::read_text};

/// Where a value was written.
#[derive(Clone, Debug)]
enum Origin {
    Line(usize),
    Override(String),
}

/// A parsed file, with the problems found in it so far.
#[derive(Clone, Debug)]
pub struct Document {
    name: String,
    text: String,
    table: Table,
    origins: BTreeMap<Vec<String>, Origin>,
    problems: RefCell<Vec<Problem>>,
    /// Top-level tables in which a path may not make up a new name.
    closed: Vec<&'static str>,
}

impl Document {
    /// Reads and parses a file.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::parse(&path.to_string_lossy(), &read_text(path)?)
    }

    /// Parses `text`. Messages call it `name`.
    pub fn parse(name: &str, text: &str) -> Result<Self, InputError> {
        let line_starts: Vec<usize> = text.match_indices('\n').map(|(at, _)| at + 1).collect();
        let line_of = |offset: usize| line_starts.partition_point(|start| *start <= offset) + 1;
        let lines: Vec<&str> = text.lines().collect();
        let syntax = |error: &toml::de::Error| {
            let line = line_of(error.span().map_or(0, |span| span.start));
            let source = lines.get(line - 1).copied().unwrap_or_default();
            syntax_problem(error.message(), source).in_file(name).at_line(line).quoting(source)
        };
        let (spanned, errors) = DeTable::parse_recoverable(text);
        let mut problems: Vec<Problem> = errors.iter().map(syntax).collect();
        problems.sort_by_key(|problem| problem.line);
        problems.dedup_by_key(|problem| problem.line);
        InputError::unless_empty(problems)?;
        let table = text.parse::<Table>().map_err(|error| syntax(&error))?;
        let mut origins = BTreeMap::new();
        locate(&DeValue::Table(spanned.into_inner()), &mut Vec::new(), &mut |path, offset| {
            origins.insert(path.to_vec(), Origin::Line(line_of(offset)));
        });
        let (name, text) = (name.to_owned(), text.to_owned());
        Ok(Self { name, text, table, origins, problems: RefCell::default(), closed: Vec::new() })
    }

    /// What messages call the file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The values, with any overrides.
    pub fn table(&self) -> &Table {
        &self.table
    }

    /// From now on, a path through one of these `tables` must go on with a name that is in it.
    /// Otherwise a misspelt name would make a new member.
    pub fn close(&mut self, tables: impl IntoIterator<Item = &'static str>) {
        self.closed.extend(tables);
    }

    /// Applies an override written as `heat_pump.hp.cop=3.5`. A value that is not TOML is text.
    pub fn assign(&mut self, assignment: &str) -> Result<(), InputError> {
        let origin = format!("--set {assignment}");
        let Some((path, text)) = assignment.split_once('=') else {
            let fix = "write PATH=VALUE, as in heat_pump.hp.cop=3.5";
            return Err(Problem::new("no value is given", fix).in_file(origin).into());
        };
        let value = text.trim().parse().unwrap_or_else(|_| Value::String(text.trim().to_owned()));
        self.set(path, Some(value), &origin)
    }

    /// Replaces, adds or (with `None`) removes the value at a dotted `path`.
    /// Problems with the new value are blamed on `origin`.
    pub fn set(
        &mut self,
        path: &str,
        value: Option<Value>,
        origin: &str,
    ) -> Result<(), InputError> {
        let refuse = |cause: String| {
            Problem::new(cause, "name a key by its tables, as in heat_pump.hp.cop").in_file(origin)
        };
        let keys = split_path(path).ok_or_else(|| refuse(format!("`{path}` is not a path")))?;
        self.check_name(&keys).map_err(|problem| problem.in_file(origin))?;
        let mut table = &mut self.table;
        for (depth, key) in keys.iter().enumerate() {
            let is_last = depth + 1 == keys.len();
            if is_last || !table.contains_key(key) {
                let here = &keys[..=depth];
                self.origins.retain(|known, _| !known.starts_with(here));
                self.origins.insert(here.to_vec(), Origin::Override(origin.to_owned()));
            }
            if is_last {
                match value {
                    Some(value) => table.insert(key.clone(), value),
                    None => table.remove(key),
                };
                break;
            }
            let inner = table.entry(key).or_insert_with(|| Value::Table(Table::new()));
            table = inner.as_table_mut().ok_or_else(|| refuse(format!("`{key}` is no table")))?;
        }
        Ok(())
    }

    fn check_name(&self, keys: &[String]) -> Result<(), Problem> {
        let [kind, name, _, ..] = keys else { return Ok(()) };
        let members = self.table.get(kind).and_then(Value::as_table);
        let names: Vec<&str> = members.iter().flat_map(|m| m.keys()).map(String::as_str).collect();
        if !self.closed.contains(&kind.as_str()) || names.contains(&name.as_str()) {
            return Ok(());
        }
        let fix = match crate::nearest(name, names.iter().copied()) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None if names.is_empty() => format!("to add it, set `{kind}.{name}` to a whole table"),
            None => format!("use one of: {}", names.join(", ")),
        };
        Err(Problem::new(format!("there is no [{kind}.{name}]"), fix))
    }

    /// The top-level table, after checking that its `format` is no newer than `newest`.
    pub fn root(&self, newest: i64) -> Result<Section<'_>, InputError> {
        let format = ["format".to_owned()];
        let mut root = Section::new(self, Vec::new(), &self.table);
        let fix = format!("write `format = {newest}` at the top of the file");
        match root.get("format").map(|entry| entry.value()) {
            Some(Value::Integer(version)) if (1..=newest).contains(version) => {}
            // A newer file's other keys may be right, so they are not judged.
            Some(Value::Integer(version)) if *version > newest => {
                root.ignore_rest();
                let cause =
                    format!("format {version} is newer than this heatplan reads ({newest})");
                return Err(self.problem(&format, cause, "upgrade heatplan".into()).into());
            }
            Some(other) => self.report(&format, format!("`format` cannot be {other}"), fix),
            None => self.report(&[], "`format` is missing".into(), fix),
        }
        Ok(root)
    }

    /// Fails with every problem reported since the last call, in the order of their lines.
    /// Drop all sections first: that is when they report their unknown and missing keys.
    pub fn finish(&self) -> Result<(), InputError> {
        let mut problems = self.problems.take();
        problems.sort_by_key(|problem| problem.line);
        problems.dedup();
        InputError::unless_empty(problems)
    }

    fn report(&self, path: &[String], cause: String, fix: String) {
        let problem = self.problem(path, cause, fix);
        self.problems.borrow_mut().push(problem);
    }

    fn problem(&self, path: &[String], cause: String, fix: String) -> Problem {
        let problem = Problem::new(cause, fix);
        match (0..=path.len()).rev().find_map(|depth| self.origins.get(&path[..depth])) {
            Some(Origin::Override(origin)) => problem.in_file(origin),
            Some(Origin::Line(line)) => problem
                .in_file(&self.name)
                .at_line(*line)
                .quoting(self.text.lines().nth(line - 1).unwrap_or_default()),
            None => problem.in_file(&self.name).at_line(1),
        }
    }
}

fn locate(value: &DeValue<'_>, path: &mut Vec<String>, found: &mut dyn FnMut(&[String], usize)) {
    let children: Vec<(String, usize, &DeValue<'_>)> = match value {
        DeValue::Table(table) => table
            .iter()
            .map(|(k, v)| (k.get_ref().to_string(), k.span().start, v.get_ref()))
            .collect(),
        DeValue::Array(items) => items
            .iter()
            .enumerate()
            .map(|(i, v)| (i.to_string(), v.span().start, v.get_ref()))
            .collect(),
        _ => return,
    };
    for (key, offset, child) in children {
        path.push(key);
        found(path, offset);
        locate(child, path, found);
        path.pop();
    }
}

/// Splits a dotted path, in which a key may be quoted as in TOML.
fn split_path(path: &str) -> Option<Vec<String>> {
    let mut keys = vec![String::new()];
    let mut quoted = false;
    for character in path.trim().chars() {
        match character {
            '"' => quoted = !quoted,
            '.' if !quoted => keys.push(String::new()),
            other => keys.last_mut()?.push(other),
        }
    }
    (!quoted && keys.iter().all(|key| !key.is_empty())).then_some(keys)
}

fn syntax_problem(message: &str, line: &str) -> Problem {
    let (key, value) = line.split_once('=').unwrap_or((line, ""));
    let value = value.split('#').next().unwrap_or_default();
    let decimal_comma = |w: &[u8]| w[0].is_ascii_digit() && w[1] == b',' && w[2].is_ascii_digit();
    if !value.contains('[') && value.as_bytes().windows(3).any(decimal_comma) {
        let fix = "write it with a decimal point and no thousands mark, as in 1234.5";
        Problem::new("a number has a decimal comma", fix)
    } else if line.contains(['“', '”', '„', '‘', '’']) {
        Problem::new("the line has curly quotes", "use straight quotes: \"")
    } else if key.chars().any(|c| c.is_alphabetic() && !c.is_ascii()) && !key.contains('"') {
        Problem::new("a name with accents needs quotes", "write it as in [boiler.\"halmværk\"]")
    } else {
        Problem::new(
            format!("not valid TOML: {message}"),
            "write `key = value`, with text in quotes",
        )
    }
}
