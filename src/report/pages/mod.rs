//! What each command's `report.html` shows. A page depends on nothing but the results.

mod assumptions;
mod operation;
mod simulate;

use super::{
    Results, Table,
    page::{Field, Page},
};

impl Results {
    /// `report.html`: one page that needs no other file and no network.
    pub fn report_html(&self) -> String {
        let page = match self.command() {
            "simulate" => simulate::page(self),
            other => Page::new(self, other, "These results have no charts; see summary.json."),
        };
        page.html()
    }
}

/// A column of numbers; empty if the table or the column is missing.
fn numbers<'a>(table: Option<&'a Table>, column: &str) -> &'a [f64] {
    table.and_then(|table| table.numbers(column)).unwrap_or_default()
}

/// A column of texts; empty if the table or the column is missing.
fn texts<'a>(table: Option<&'a Table>, column: &str) -> &'a [String] {
    table.and_then(|table| table.texts(column)).unwrap_or_default()
}

/// The number at `key` in each of `fields`.
fn each<'a>(fields: impl IntoIterator<Item = &'a Field<'a>>, key: &str) -> Vec<f64> {
    fields.into_iter().map(|field| field.at(key).number()).collect()
}

/// `1 day`, `7 days`.
fn counted(count: f64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1.0 { "" } else { "s" })
}
