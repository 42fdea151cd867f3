//! What each command's `report.html` shows. A page depends on nothing but the results.

mod assumptions;
mod compare;
mod converge;
mod forecast;
mod household;
mod operation;
mod plan;
mod running_saving;
mod simulate;
mod system;
mod value;

use super::{
    Results, Table,
    page::{Colour, Field, Page, Series},
};

impl Results {
    /// `report.html`: one page that needs no other file and no network.
    pub fn report_html(&self) -> String {
        let page = match self.command() {
            "compare" => compare::page(self),
            "converge" => converge::page(self),
            "forecast" => forecast::page(self),
            "plan" => plan::page(self),
            "household" => household::page(self),
            "simulate" => simulate::page(self),
            "value" => value::page(self),
            "system" => system::page(self),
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

/// The 90% and 50% bands of `series`, from a table of quantiles.
fn fan_bands(table: Option<&Table>, series: &str) -> [Series; 2] {
    let quantile = |percent: u8| numbers(table, &format!("{series}_q{percent:02}"));
    [("90%", 5), ("50%", 25)]
        .map(|(name, low)| Series::band(name, Colour::nth(0), quantile(low), quantile(100 - low)))
}

/// A policy's colour on every page, from the end of the palette that few plants reach.
fn policy_colour(policy: &str) -> Colour {
    match policy {
        "stochastic" | "paper-stepwise" => Colour::nth(8),
        "curves" | "stepwise" => Colour::nth(6),
        "hindsight" => Colour::nth(9),
        _ => Colour::GREY,
    }
}

/// `1 day`, `7 days`.
fn counted(count: f64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1.0 { "" } else { "s" })
}
