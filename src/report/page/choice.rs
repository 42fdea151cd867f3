//! Parts of a page that follow the reader's choice of two among several options, such as runs.
//! Each option's data stands once, so the page grows with their number and not with that of pairs.

use std::fmt::Write;

use super::{Chart, Page, chart::data_element, escape};

/// How the charts of the two chosen options are shown.
#[derive(Clone, Copy, Debug)]
pub enum Layout {
    /// Side by side, on the same scales.
    Abreast,
    /// In one chart, where each panel has one series of each. They stand side by side if their
    /// axes differ.
    Overlaid,
    /// The main option's only.
    Alone,
}

impl Page {
    /// Adds the two lists, which stay in view below this place. A page has one such pair.
    /// `chosen` are the reference and the main option to begin with, and `labels` name those roles.
    pub fn chooser(&mut self, labels: [&str; 2], options: &[String], chosen: [usize; 2]) {
        let close = if self.body.is_empty() { "" } else { "</section>\n" };
        let hidden = if options.len() > 1 { "" } else { " hidden" };
        let _ = write!(self.body, "{close}<section class=\"chooser\"{hidden}>");
        for (label, chosen) in labels.into_iter().zip(chosen) {
            let _ = write!(self.body, "<label>{} <select autocomplete=\"off\">", escape(label));
            for (index, option) in options.iter().enumerate() {
                let selected = if index == chosen { " selected" } else { "" };
                let _ = write!(self.body, "<option{selected}>{}</option>", escape(option));
            }
            self.body += "</select></label>";
        }
    }

    /// Adds the chosen options' charts, from one for each option.
    pub fn chosen_charts(&mut self, layout: Layout, charts: &[Chart]) {
        if charts.iter().all(Chart::is_empty) {
            return;
        }
        let layout = match layout {
            Layout::Abreast => "abreast",
            Layout::Overlaid => "overlaid",
            Layout::Alone => "alone",
        };
        let data = data_element(&charts);
        let _ = writeln!(
            self.body,
            "<div class=\"abreast chosen\" data-layout=\"{layout}\">{data}</div>"
        );
    }

    /// Shows what `fill` adds only while `option` is the main one, which it may be `at_first`.
    pub fn while_chosen(&mut self, option: usize, at_first: bool, fill: impl FnOnce(&mut Self)) {
        let hidden = if at_first { "" } else { " hidden" };
        let _ = write!(self.body, "<div data-option=\"{option}\"{hidden}>");
        fill(self);
        self.body += "</div>\n";
    }
}
