//! JSON, as services deliver it and as pandas writes it.

mod context;
mod node;
mod search;
mod table;

use std::collections::HashMap;

use super::Sheet;
use crate::{Problem, problem::NoData, read::faults::short};
use context::Context;
use node::{Fields, Node, field};
use search::Search;
use table::{Lines, Table};

/// Whether the text starts as JSON does, and not as a header such as `[Time];[kW]`.
pub(super) fn is_json(text: &str) -> bool {
    let mut marks = text.chars().filter(|c| !c.is_whitespace());
    matches!(
        (marks.next(), marks.next()),
        (Some('{'), _) | (Some('['), None | Some('{' | '[' | ']' | '"'))
    )
}

/// A sheet for each kind of table. Tables with the same headers stand one below the other.
pub(super) fn read(text: &str) -> Result<Vec<Sheet>, Problem> {
    let text = node::prepared(text)?;
    let (roots, mut search) = (node::roots(&text)?, Search::default());
    match roots[..] {
        [root] => search.node(root, &Context::default())?,
        _ => search.list(&roots, &Context::default(), None)?,
    }
    let top = roots.first().map(|root| root.fields()).unwrap_or_default();
    if search.tables.is_empty() {
        return Err(without_table(&top, search.found_empty_list));
    }
    let (mut kinds, mut places) = (Vec::<Vec<&Table>>::new(), HashMap::new());
    for table in &search.tables {
        let place = *places.entry((table.headers(), &table.context.titles)).or_insert(kinds.len());
        kinds.resize(kinds.len().max(place + 1), Vec::new());
        kinds[place].push(table);
    }
    let lines = Lines::new(&text);
    kinds.iter().map(|tables| sheet(tables, &top, &lines)).collect()
}

fn sheet(tables: &[&Table], top: &Fields, lines: &Lines) -> Result<Sheet, Problem> {
    let first = tables[0];
    let tab = first.context.path.clone();
    let format = if tab.is_empty() { "JSON".to_owned() } else { format!("JSON, under \"{tab}\"") };
    let mut sheet = Sheet { format, tab, is_one_of_several_lists: true, ..Sheet::default() };
    // What holds for a whole table becomes a column, unless its rows say it themselves.
    let constants = |table: &Table| {
        let Context { unit, currency, path, .. } = &table.context;
        let all = [
            ("unit", unit.as_deref()),
            ("currency", currency.as_deref()),
            ("list", Some(path.as_str()).filter(|_| tables.len() > 1)),
        ];
        all.map(|(name, text)| {
            (
                name,
                text.filter(|_| !table.names.iter().any(|own| own.eq_ignore_ascii_case(name)))
                    .unwrap_or_default()
                    .to_owned(),
            )
        })
    };
    let used: Vec<usize> = (0..3)
        .filter(|at| tables.iter().any(|table| !constants(table)[*at].1.is_empty()))
        .collect();
    let added = used.iter().map(|at| constants(first)[*at].0.to_owned());
    sheet.push_header(&first.context.titles, first.headers().into_iter().chain(added))?;
    for table in tables {
        let own = constants(table);
        sheet.notes.extend(table.notes.iter().cloned());
        table.write(
            &mut sheet,
            &used.iter().map(|at| own[*at].1.as_str()).collect::<Vec<_>>(),
            lines,
        )?;
    }
    let count = |key| field(top, key).and_then(|node| node.0.parse::<usize>().ok());
    if count("limit") == Some(first.rows) && count("total") > Some(first.rows) {
        sheet.notes.push(format!(
            "the reply stops at its limit of {} records, so the service may have more",
            first.rows
        ));
    }
    Ok(sheet)
}

fn without_table(top: &Fields, found_empty_list: bool) -> Problem {
    let says = |key: &str| {
        field(top, key).filter(|node| !["null", "false", "[]", "{}", "\"\""].contains(&node.0))
    };
    let failure = ["error", "errors"].into_iter().find_map(says);
    if found_empty_list && failure.is_none() {
        let problem = Problem::new(
            "the reply is empty: it holds no records",
            "ask for a period that has values",
        );
        return problem.without_data(NoData::Empty);
    }
    match ["reason", "message", "detail"].into_iter().find_map(says).or(failure).map(Node::text) {
        Some(reason) => {
            let cause =
                format!("this is a service's error message, with no data: {}", short(&reason));
            Problem::new(cause, "correct the request, and download it again")
        }
        None => Problem::new(
            "the JSON has no list of records and no parallel lists with times",
            "check that it is the right file, or download the data as CSV",
        ),
    }
}
