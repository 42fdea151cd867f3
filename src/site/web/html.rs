//! Pieces of the page. All text passes through these or through `escape`.

pub use crate::report::page::{escape, sentence};
use crate::report::{page::Cell, text::number};

/// How a state of things should strike the operator.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tone {
    Alarm,
    Caution,
    Good,
    Plain,
}

impl Tone {
    pub fn class(self) -> &'static str {
        ["alarm", "caution", "good", "plain"][self as usize]
    }
}

pub fn pill(tone: Tone, text: &str) -> String {
    format!("<span class=\"pill {}\">{}</span>", tone.class(), escape(text))
}

/// With a true minus sign.
pub fn figure(value: f64, decimals: usize) -> String {
    number(value, decimals).replace('-', "−")
}

pub fn cells(texts: impl IntoIterator<Item = String>) -> Vec<Cell> {
    texts.into_iter().map(Cell::from).collect()
}

pub fn big(value: &str, unit: &str) -> String {
    format!("<p class=\"big\">{} <small>{}</small></p>", escape(value), escape(unit))
}

pub fn hint(text: &str) -> String {
    format!("<p class=\"hint\">{}</p>", escape(text))
}

/// `body` is HTML.
pub fn card(id: &str, heading: &str, body: &str) -> String {
    format!("<section id=\"{id}\"><h2>{}</h2>{body}</section>\n", escape(heading))
}

/// `body` is HTML. The page remembers by `id` whether it is open.
pub fn folded(id: &str, label: &str, body: &str) -> String {
    format!("<details id=\"{id}\"><summary>{}</summary>{body}</details>", escape(label))
}

/// A bar that is filled to `share`.
pub fn bar(share: f64, colour: &str) -> String {
    let percent = if share.is_finite() { 100.0 * share.clamp(0.0, 1.0) } else { 0.0 };
    format!("<span class=\"bar\"><i style=\"width:{percent:.1}%;background:{colour}\"></i></span>")
}

/// Links to a decision's report, and to its tables.
pub fn links(decision: &str, tables: &[&str]) -> String {
    let link =
        |file: &str, label: &str| format!("<a href=\"/decisions/{decision}/{file}\">{label}</a>");
    let tables = tables.iter().map(|name| format!("{name}.csv")).map(|file| link(&file, &file));
    format!(
        "<p class=\"links\">{}{}</p>",
        link("report.html", "Full report"),
        tables.collect::<String>()
    )
}
