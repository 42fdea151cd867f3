//! The parts that a `report.html` is built from. All text is escaped here, and nowhere else.

mod axis;
mod cell;
mod chart;
mod choice;
pub mod diagram;
mod located;
mod style;
mod warnings;

use std::fmt::Write;

use heatplan_series::Warning;

pub use axis::Axis;
pub use cell::Cell;
pub use chart::{Chart, Panel, Series};
pub use choice::Layout;
pub use located::Located;
pub(crate) use located::at;
pub use style::Colour;
pub use warnings::sentence;

pub const STYLE: &str = include_str!("../assets/page.css");
pub const SCRIPTS: [&str; 4] = [
    include_str!("../assets/axes.js"),
    include_str!("../assets/marks.js"),
    include_str!("../assets/charts.js"),
    include_str!("../assets/choice.js"),
];
/// The page may load nothing, whatever a name in it says.
const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

/// A page under construction: the answer, a few figures, the warnings, the sections in the order
/// in which they are added, and the assumptions.
pub struct Page {
    title: String,
    answer: String,
    figures: String,
    body: String,
    assumptions: String,
}

impl Page {
    /// `title` names the subject and the job; `answer` is one sentence.
    pub fn new(title: &str, answer: &str) -> Self {
        let [figures, body, assumptions] = Default::default();
        Self { title: escape(title), answer: escape(answer), figures, body, assumptions }
    }

    /// Adds a large number under the answer, unless the summary has none.
    pub fn figure(&mut self, label: &str, value: Cell, unit: &str) {
        if !value.is_missing() {
            let class = if value.is_long() { " class=\"long\"" } else { "" };
            let (label, value, unit) = (escape(label), value.html(), escape(unit));
            let _ = write!(
                self.figures,
                "<div><dt>{label}</dt><dd{class}>{value} <small>{unit}</small></dd></div>"
            );
        }
    }

    /// Starts a section. `guide` tells how to read it, and may be empty.
    pub fn section(&mut self, heading: &str, guide: &str) {
        let close = if self.body.is_empty() { "" } else { "</section>\n" };
        let _ = write!(self.body, "{close}<section><h2>{}</h2>", escape(heading));
        self.text(guide);
    }

    /// Adds a paragraph.
    pub fn text(&mut self, text: &str) {
        if !text.is_empty() {
            let _ = write!(self.body, "<p>{}</p>", escape(text));
        }
    }

    /// Adds a chart, unless it has nothing to show.
    pub fn chart(&mut self, chart: &Chart) {
        self.body += &chart.html();
    }

    /// Adds the drawing of a plant.
    pub fn diagram(&mut self, diagram: &diagram::Diagram) {
        self.body += &diagram.html();
    }

    /// Adds charts side by side. Panels in the same place share their vertical scale.
    pub fn charts_abreast(&mut self, charts: &[Chart]) {
        self.body += "<div class=\"abreast\">";
        charts.iter().for_each(|chart| self.chart(chart));
        self.body += "</div>";
    }

    /// Adds a table whose first `text_columns` are aligned to the left, the others to the right.
    pub fn table(&mut self, headers: &[&str], rows: &[Vec<Cell>], text_columns: usize) {
        self.body += &table_html(headers, rows, text_columns);
    }

    /// Adds a line to the assumptions at the end.
    pub fn assumption(&mut self, topic: &str, text: &str) {
        let _ = writeln!(self.assumptions, "<dt>{}</dt><dd>{}</dd>", escape(topic), escape(text));
    }

    /// The whole page, which needs no other file.
    pub fn html(self, warnings: &[&str], details: &[Warning]) -> String {
        let warnings = warnings::html(warnings, details);
        let Self { title, answer, figures, body, assumptions } = self;
        let (close, script) = (if body.is_empty() { "" } else { "</section>" }, SCRIPTS.concat());
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{title}</title><link rel=\"icon\" href=\"data:,\">\n<style>{STYLE}</style></head>\n\
             <body><header><p>{title}</p><h1>{answer}</h1></header>\n\
             <dl class=\"figures\">{figures}</dl>\n{warnings}\n\
             <noscript><p>The charts need JavaScript: open this file in a browser.</p></noscript>\n\
             {body}{close}\n\
             <section><h2>Assumptions</h2><dl class=\"assumptions\">{assumptions}</dl></section>\n\
             <script>\"use strict\";\n{script}</script></body></html>\n"
        )
    }
}

/// See [`Page::table`].
pub fn table_html(headers: &[&str], rows: &[Vec<Cell>], text_columns: usize) -> String {
    let row = |tag: &str, cells: Vec<String>| {
        let cell = |(index, html): (usize, &String)| {
            let class = if index < text_columns { " class=\"text\"" } else { "" };
            format!("<{tag}{class}>{html}</{tag}>")
        };
        format!("<tr>{}</tr>\n", cells.iter().enumerate().map(cell).collect::<String>())
    };
    let head = row("th", headers.iter().map(|header| escape(header)).collect());
    let rows: String =
        rows.iter().map(|cells| row("td", cells.iter().map(Cell::html).collect())).collect();
    format!("<div class=\"wide\"><table><thead>{head}</thead><tbody>{rows}</tbody></table></div>")
}

pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
