//! A table that was found in JSON, and its way into a sheet.

use std::{borrow::Cow, collections::HashMap};

use super::{context::Context, node::Node};
use crate::{
    Problem, limits,
    read::{
        cells::{Sheet, too_large},
        time::Stamp,
    },
};

#[derive(Clone, Copy)]
pub(super) enum Value<'a> {
    Node(Node<'a>),
    /// A time that the file uses as a key; the index is into [`Table::keys`].
    Key(usize),
}

pub(super) struct Table<'a> {
    pub context: Context<'a>,
    pub names: Vec<String>,
    places: HashMap<String, usize>,
    /// Each column ends at its last value.
    columns: Vec<Vec<Option<Value<'a>>>>,
    pub keys: Vec<Cow<'a, str>>,
    pub rows: usize,
    pub notes: Vec<String>,
}

impl<'a> Table<'a> {
    pub fn new(context: &Context<'a>) -> Self {
        let (names, places, columns, keys, notes) = Default::default();
        Self { context: context.clone(), names, places, columns, keys, rows: 0, notes }
    }

    pub fn put(&mut self, row: usize, name: &str, value: Value<'a>) -> Result<(), Problem> {
        let place = self.places.get(name).copied().unwrap_or(self.names.len());
        self.rows = self.rows.max(row + 1);
        let width = self.names.len().max(place + 1);
        if width > limits::MAX_COLUMNS {
            return Err(too_large("columns", limits::MAX_COLUMNS));
        }
        if self.rows > limits::MAX_ROWS || self.rows * width > limits::MAX_JSON_VALUES {
            return Err(too_large("values", limits::MAX_JSON_VALUES));
        }
        if place == self.names.len() {
            self.places.insert(name.to_owned(), place);
            self.names.push(name.to_owned());
            self.columns.push(Vec::new());
        }
        let column = &mut self.columns[place];
        if column.len() <= row {
            column.resize(row + 1, None);
        }
        match column[row].replace(value) {
            None => Ok(()),
            Some(_) => {
                let cause = format!("the key `{}` comes twice", crate::read::faults::short(name));
                Err(Problem::new(cause, "remove or rename one of them"))
            }
        }
    }

    /// A cell's text, and whether the file stores it as a number.
    fn cell(&self, row: usize, column: usize) -> (Cow<'_, str>, bool) {
        match self.columns[column].get(row).copied().flatten() {
            Some(Value::Node(node)) => (node.text(), node.is_number()),
            Some(Value::Key(index)) => (Cow::Borrowed(&*self.keys[index]), false),
            None => (Cow::Borrowed(""), false),
        }
    }

    /// Whether any of the first rows has what could be a time.
    pub fn has_times(&self) -> bool {
        let is_time =
            |text: &str| Stamp::parse(text).or_else(|| Stamp::from_number(text)).is_some();
        let is_year = |name: &String| name.eq_ignore_ascii_case("year");
        let mut cells =
            (0..self.rows.min(5)).flat_map(|row| (0..self.names.len()).map(move |c| (row, c)));
        cells.any(|(row, column)| is_time(&self.cell(row, column).0))
            || self.names.iter().any(is_year)
    }

    /// The names, with their units.
    pub fn headers(&self) -> Vec<String> {
        let units = self.context.units.map(Node::fields).unwrap_or_default();
        let header = |name: &String| {
            let own_key = name.rsplit(' ').next().unwrap_or_default();
            let unit = super::node::field(&units, own_key).filter(|unit| unit.is_scalar());
            match (unit.map(Node::text), name.strip_prefix("entryPerArea ")) {
                // Nord Pool's portal says only by its currency that the entries are prices.
                (_, Some(area)) if self.context.currency.is_some() => format!("{area} price"),
                (Some(unit), _) if name != "time" && !unit.is_empty() => format!("{name} ({unit})"),
                _ => name.clone(),
            }
        };
        self.names.iter().map(header).collect()
    }

    /// Adds the rows to `sheet`, each followed by the `constants`.
    pub fn write(
        &self,
        sheet: &mut Sheet,
        constants: &[&str],
        lines: &Lines,
    ) -> Result<(), Problem> {
        let offset = self.context.offset.map(|offset| {
            let minutes = offset.seconds().abs() / 60;
            format!(
                "{}{:02}:{:02}",
                if offset.is_negative() { '-' } else { '+' },
                minutes / 60,
                minutes % 60
            )
        });
        for row in 0..self.rows {
            for (column, name) in self.names.iter().enumerate() {
                let (mut text, is_number) = self.cell(row, column);
                match (offset.as_ref().filter(|_| name == "time" && !is_number), text.len()) {
                    (Some(offset), 10) => text = format!("{text}T00:00{offset}").into(),
                    (Some(offset), 16 | 19) => text = format!("{text}{offset}").into(),
                    _ => {}
                }
                sheet.push_cell(&text, is_number)?;
            }
            constants.iter().try_for_each(|text| sheet.push_cell(text, false))?;
            let first = self.columns.iter().find_map(|column| match column.get(row) {
                Some(Some(Value::Node(node))) => Some(*node),
                _ => None,
            });
            sheet.end_row(first.map_or(1, |node| lines.of(node)));
        }
        Ok(())
    }
}

/// Finds the line on which a value stands.
pub(super) struct Lines<'a> {
    text: &'a str,
    /// The lines before each block of the text.
    before: Vec<usize>,
}

impl<'a> Lines<'a> {
    const BLOCK: usize = 256;

    pub fn new(text: &'a str) -> Self {
        let blocks = text.as_bytes().chunks(Self::BLOCK).map(crate::read::cells::newlines);
        let before = blocks.scan(0, |sum, lines| Some(std::mem::replace(sum, *sum + lines)));
        Self { text, before: before.collect() }
    }

    fn of(&self, node: Node) -> usize {
        let at = node.0.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        let within = self.text.as_bytes().get(at - at % Self::BLOCK..at).unwrap_or_default();
        1 + self.before.get(at / Self::BLOCK).unwrap_or(&0) + crate::read::cells::newlines(within)
    }
}
