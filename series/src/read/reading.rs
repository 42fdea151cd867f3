//! What the reader understood of a file, for the user to confirm.

use std::{fmt, path::PathBuf};

use jiff::Timestamp;
use serde::Serialize;

use super::{
    faults::{listed, short},
    file::Series,
    frame::Frame,
    meaning::Quantity,
    naming::Pick,
    steps,
};

/// How one file was read.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FileReading {
    /// The file.
    pub file: String,
    /// Where it was read from. An archive gives a reading for each file in it.
    #[serde(skip)]
    pub path: PathBuf,
    /// Its format and encoding, in words.
    pub format: String,
    /// The headers of the columns that gave the times.
    pub time_columns: String,
    /// The time zone and how it was found, in words.
    pub zone: String,
    /// The areas or other labels that were selected.
    pub areas: Vec<String>,
    /// The number of distinct times.
    pub rows: usize,
    /// The start of the first row.
    pub from: Timestamp,
    /// The end of the last row.
    pub to: Timestamp,
    /// The columns that were taken.
    pub columns: Vec<ColumnReading>,
    /// The headers of the columns that were not.
    pub left_out: Vec<String>,
    /// Whatever else was decided or passed over.
    pub notes: Vec<String>,
}

/// How one column was read.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ColumnReading {
    /// Its name in the history.
    pub name: String,
    /// Its header in the file.
    pub header: String,
    /// How its unit was converted, or what was assumed of it.
    pub conversion: Option<String>,
    /// Its step, and where that changes, in words.
    pub step: String,
    /// Whether the header was the name already.
    #[serde(skip)]
    kept_name: bool,
}

pub(super) fn moment(seconds: i64) -> Timestamp {
    Timestamp::from_second(seconds).unwrap_or_default()
}

impl ColumnReading {
    pub(super) fn new(frame: &Frame, pick: &Pick, series: &Series) -> Self {
        let stretches =
            series.spans.chunk_by(|a, b| steps::nominal(a.length) == steps::nominal(b.length));
        let mut steps = stretches.enumerate().map(|(index, spans)| {
            match (index, steps::in_words(spans[0].length)) {
                (0, step) => step,
                (_, step) => format!("{step} from {}", moment(spans[0].start)),
            }
        });
        let mut step = steps.by_ref().take(4).collect::<Vec<_>>().join(", then ");
        if steps.next().is_some() {
            step += ", and more changes";
        }
        let header = &frame.headers[pick.column];
        Self {
            name: pick.name.clone(),
            header: short(&header.full),
            conversion: pick.conversion.describe().or(pick.assumption.clone()),
            step: if step.is_empty() { "none, as it is empty".to_owned() } else { step },
            kept_name: header.key() == pick.name,
        }
    }

    fn origin(&self) -> String {
        let conversion = self.conversion.as_ref().map_or(String::new(), |how| format!(", {how}"));
        format!("from `{}`{conversion}", self.header)
    }

    /// Whether it is a heat demand, a price, a temperature or a reserve's column.
    pub(super) fn is_known(&self) -> bool {
        Quantity::of_name(&self.name).is_some()
            || ["mfrr_", "afrr_", "imbalance_"].iter().any(|start| self.name.starts_with(start))
    }
}

impl FileReading {
    /// Whether a tidy history in the file's place would lose nothing of it.
    pub fn is_tidy(&self) -> bool {
        self.left_out.is_empty()
            && self.notes.is_empty()
            && (self.format.starts_with("text") || self.format == "Parquet")
            && self.columns.iter().all(|column| column.kept_name)
    }

    /// What a user who sees no full account must still hear. A tidy file gives nothing.
    pub(super) fn decisions(&self) -> impl Iterator<Item = String> {
        let renamed = self.columns.iter().filter(|column| !column.kept_name);
        let renamed =
            renamed.map(|column| format!("`{}` is read {}", column.name, column.origin()));
        let changing = self.columns.iter().filter(|column| column.step.contains("then"));
        let changing =
            changing.map(|column| format!("the step of `{}` is {}", column.name, column.step));
        let left_out =
            (!self.left_out.is_empty()).then(|| format!("left out: {}", listed(&self.left_out)));
        let all = self.notes.iter().cloned().chain(renamed).chain(changing).chain(left_out);
        all.map(|note| format!("{}: {note}", self.file))
    }
}

impl fmt::Display for FileReading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: {}", self.file, self.format)?;
        writeln!(f, "  time      {}", self.time_columns)?;
        writeln!(f, "  zone      {}", self.zone)?;
        if !self.areas.is_empty() {
            writeln!(f, "  area      {}", self.areas.join(", "))?;
        }
        writeln!(f, "  span      {} to {}, {} rows", self.from, self.to, self.rows)?;
        for column in &self.columns {
            writeln!(
                f,
                "  column    {} {}; step {}",
                short(&column.name),
                column.origin(),
                column.step
            )?;
        }
        if !self.left_out.is_empty() {
            writeln!(f, "  left out  {}", listed(&self.left_out))?;
        }
        self.notes
            .iter()
            .filter(|note| !note.ends_with(&self.zone))
            .try_for_each(|note| writeln!(f, "  note      {note}"))
    }
}
