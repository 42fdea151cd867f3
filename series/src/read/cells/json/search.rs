//! Finds the tables in JSON: lists of records or of rows, parallel lists, and objects keyed by time.

use std::{borrow::Cow, collections::HashMap};

use super::{
    context::{Context, MOST_METADATA_BYTES},
    node::{Fields, Node, field},
    table::{Table, Value},
};
use crate::{
    Problem, limits,
    read::{cells::too_large, faults::short, time::Stamp},
};

#[derive(Default)]
pub(super) struct Search<'a> {
    pub tables: Vec<Table<'a>>,
    /// There is an empty list where a table could have been.
    pub found_empty_list: bool,
    cells: usize,
}

impl<'a> Search<'a> {
    pub fn node(&mut self, node: Node<'a>, context: &Context<'a>) -> Result<(), Problem> {
        match node {
            _ if node.is_list() => self.list(&node.items(), context, None),
            _ if node.is_object() => self.object(&node.fields(), context),
            _ => Ok(()),
        }
    }

    /// `parent` may name the columns of a list of rows, as pandas does.
    pub fn list(
        &mut self,
        items: &[Node<'a>],
        context: &Context<'a>,
        parent: Option<&Fields<'a>>,
    ) -> Result<(), Problem> {
        let Some(first) = items.first() else {
            self.found_empty_list = true;
            return Ok(());
        };
        if first.is_scalar() {
            return Ok(());
        }
        // What has series inside it is no record, even if it has a date: a day's prices, or a station.
        let mut inner = Self { cells: self.cells, ..Self::default() };
        inner.node(*first, &context.within("0"))?;
        if inner.tables.iter().any(|table| table.rows > 1) {
            self.cells = inner.cells;
            self.tables.append(&mut inner.tables);
            let mut rest = items.iter().enumerate().skip(1);
            return rest
                .try_for_each(|(at, item)| self.node(*item, &context.within(&at.to_string())));
        }
        let mut table = Table::new(context);
        let beside = |key| parent.and_then(|fields| field(fields, key)).map(Node::items);
        let names = beside("columns").unwrap_or_default();
        let index = beside("index").filter(|index| index.len() == items.len()).unwrap_or_default();
        for (row, item) in items.iter().enumerate() {
            if let Some(time) = index.get(row) {
                table.put(row, "index", Value::Node(*time))?;
            }
            if item.is_list() {
                for (at, node) in item.items().into_iter().enumerate() {
                    let name = names.get(at).filter(|name| name.is_scalar());
                    let name = name
                        .map_or_else(|| format!("column {}", at + 1).into(), |name| name.text());
                    flatten(&mut table, row, &name, node)?;
                }
            } else if item.is_object() {
                flatten(&mut table, row, "", *item)?;
            }
        }
        self.keep(table).map(|_| ())
    }

    fn object(&mut self, fields: &Fields<'a>, context: &Context<'a>) -> Result<(), Problem> {
        let context = &context.with(fields);
        if self.keep(keyed_by_time(fields, context)?)?
            || self.keep(keyed_columns(fields, context)?)?
            || self.keep(parallel(fields, context)?)?
        {
            return Ok(());
        }
        // A search among the siblings for each of very many fields would take quadratic time.
        let parent = Some(fields).filter(|fields| fields.len() <= limits::MAX_COLUMNS);
        for (key, node) in fields.iter().filter(|(_, node)| !node.is_scalar()) {
            let mut inner = context.within(key);
            let units = parent.and_then(|fields| field(fields, &format!("{key}_units")));
            inner.units = units.filter(|units| units.0.len() < MOST_METADATA_BYTES).or(inner.units);
            match node.is_list() {
                true => self.list(&node.items(), &inner, parent)?,
                false => self.node(*node, &inner)?,
            }
        }
        Ok(())
    }

    /// Keeps a table that has times, and says whether it did.
    fn keep(&mut self, table: Table<'a>) -> Result<bool, Problem> {
        if table.names.len() < 2 || !table.has_times() {
            return Ok(false);
        }
        self.cells += table.rows * table.names.len();
        if self.cells > limits::MAX_JSON_VALUES {
            return Err(too_large("values", limits::MAX_JSON_VALUES));
        }
        if self.tables.len() >= limits::MAX_ARCHIVE_MEMBERS {
            return Err(too_large("tables", limits::MAX_ARCHIVE_MEMBERS));
        }
        self.tables.push(table);
        Ok(true)
    }
}

/// A record's scalars, under their keys joined by spaces. Lists inside it are left out.
fn flatten<'a>(
    table: &mut Table<'a>,
    row: usize,
    name: &str,
    node: Node<'a>,
) -> Result<(), Problem> {
    if node.is_scalar() {
        return table.put(row, name, Value::Node(node));
    }
    for (key, inner) in node.fields() {
        match name {
            "" => flatten(table, row, &key, inner)?,
            _ => flatten(table, row, &format!("{} {key}", short(name)), inner)?,
        }
    }
    Ok(())
}

fn is_time(key: &str) -> bool {
    // A shorter number is more likely a station's.
    Stamp::parse(key).is_some() || (key.len() >= 8 && Stamp::from_number(key).is_some())
}

/// `{"2025-01-13T00:00Z": 50}`, or a record in the place of the number.
fn keyed_by_time<'a>(fields: &Fields<'a>, context: &Context<'a>) -> Result<Table<'a>, Problem> {
    let mut table = Table::new(context);
    if fields.iter().all(|(key, node)| is_time(key) && !node.is_list()) {
        let name = context.path.rsplit('.').next().filter(|name| !name.is_empty());
        for (row, (key, node)) in fields.iter().enumerate() {
            table.keys.push(key.clone());
            table.put(row, "timestamp", Value::Key(row))?;
            flatten(
                &mut table,
                row,
                if node.is_scalar() { name.unwrap_or("value") } else { "" },
                *node,
            )?;
        }
    }
    Ok(table)
}

/// pandas' default: `{"heat": {"KEY": 50}, "price": {"KEY": 80}}`, keyed by time or by row.
fn keyed_columns<'a>(fields: &Fields<'a>, context: &Context<'a>) -> Result<Table<'a>, Problem> {
    let (mut table, mut rows) = (Table::new(context), HashMap::new());
    if !fields.iter().all(|(_, node)| node.is_object()) {
        return Ok(table);
    }
    for (name, column) in fields {
        for (key, node) in column.fields() {
            if !node.is_scalar() || !(is_time(&key) || key.parse::<u32>().is_ok()) {
                return Ok(Table::new(context));
            }
            let next = rows.len();
            let row = *rows.entry(key.clone()).or_insert(next);
            if row == next && is_time(&key) {
                table.keys.push(key);
                table.put(row, "timestamp", Value::Key(table.keys.len() - 1))?;
            }
            table.put(row, name, Value::Node(node))?;
        }
    }
    Ok(table)
}

/// `{"time": [...], "price": [...]}`. A column may also be `{"name": "Solar", "data": [...]}`.
fn parallel<'a>(fields: &Fields<'a>, context: &Context<'a>) -> Result<Table<'a>, Problem> {
    let holds_scalars =
        |node: Node| node.is_list() && !node.0[1..].trim_start().starts_with(['[', '{', ']']);
    let mut lists: Vec<(Cow<str>, Vec<Node>)> = fields
        .iter()
        .filter(|(_, node)| holds_scalars(*node))
        .map(|(key, node)| (key.clone(), node.items()))
        .collect();
    let mut table = Table::new(context);
    let starts_with_time =
        |items: &[Node]| items.first().is_some_and(|first| is_time(&first.text()));
    let times = lists.iter().filter(|(_, items)| starts_with_time(items));
    let Some(length) = times.map(|(_, items)| items.len()).max() else { return Ok(table) };
    for series in fields
        .iter()
        .filter(|(_, node)| node.is_list() && !holds_scalars(*node))
        .flat_map(|(_, node)| node.items())
    {
        let series = series.fields();
        let values = field(&series, "data").or_else(|| field(&series, "values"));
        if let Some((name, values)) =
            field(&series, "name").zip(values.filter(|v| holds_scalars(*v)))
        {
            lists.push((name.text(), values.items()));
        }
    }
    for (name, items) in lists {
        // A forecast may end before its times do. Elsewhere, nothing says which values are missing.
        let ends_early = context.offset.is_some() && items.len() < length;
        if ends_early {
            table.notes.push(format!(
                "`{}` has only {} values for {length} times, which are taken as the first",
                short(&name),
                items.len()
            ));
        }
        if items.len() == length || ends_early {
            let mut items = items.into_iter().enumerate();
            items.try_for_each(|(row, node)| table.put(row, &name, Value::Node(node)))?;
        } else if items.len() > 4 && items.iter().any(|item| item.is_number()) {
            let cause = format!(
                "the list `{}` has {} values for {length} times",
                short(&name),
                items.len()
            );
            return Err(Problem::new(
                cause,
                "download it again, or write `null` for each value that is missing",
            ));
        }
    }
    Ok(table)
}
