//! What a command hands back, and how its results reach their folder.

use std::path::Path;

use serde::Serialize;
use serde_json::Value;

use crate::{OutputFolder, Result, Results, Severity, Warning, jobs::Ended};

/// All that a command has to show.
#[derive(Default)]
pub struct Response {
    /// For people to read.
    pub text: String,
    pub warnings: Vec<String>,
    /// The figures of a command that has no `results`.
    pub summary: Value,
    pub results: Option<Results>,
    /// Whether `strict` found the results in doubt.
    pub is_doubted: bool,
    /// What failed, in a command that did the rest of its work all the same.
    pub failure: Option<String>,
}

impl Response {
    pub fn with_text(text: String) -> Self {
        Self { text, ..Self::default() }
    }

    pub(super) fn with_summary(summary: &impl Serialize, text: String) -> Self {
        Self { text, summary: serde_json::to_value(summary).unwrap_or_default(), ..Self::default() }
    }

    /// For programs to read.
    pub fn summary_json(&self) -> String {
        self.results.as_ref().map_or_else(|| format!("{:#}\n", self.summary), Results::summary_json)
    }

    /// A plan's files as they would be saved, so that it can bind a later plan without a folder.
    pub fn plan_files(&self) -> Vec<(String, String)> {
        let plan =
            self.results.as_ref().filter(|results| matches!(results.command(), "plan" | "replan"));
        plan.map(Results::saved_texts).unwrap_or_default()
    }
}

pub fn has_doubt(warnings: &[Warning]) -> bool {
    warnings.iter().any(|warning| warning.severity == Severity::Doubt)
}

/// Claims the folder `out` before `work` starts, then saves the results there. `work` returns its
/// results and their text.
pub fn deliver(
    out: Option<&Path>,
    work: impl FnOnce(Option<&OutputFolder>) -> Result<(Results, String)>,
) -> Result<Response> {
    deliver_divided(out, |folder| work(folder).map(Ended::Whole))?.whole()
}

/// The same for a study that may end after some of its jobs.
pub fn deliver_divided(
    out: Option<&Path>,
    work: impl FnOnce(Option<&OutputFolder>) -> Result<Ended<(Results, String)>>,
) -> Result<Ended<Response>> {
    let folder = out.map(OutputFolder::open).transpose()?;
    let ended = work(folder.as_ref())?;
    if let (Some(folder), Ended::Whole((results, _))) = (&folder, &ended) {
        folder.save(results)?;
    }
    Ok(ended.map(|(results, text)| Response {
        warnings: results.warnings().into_iter().map(str::to_owned).collect(),
        results: Some(results),
        ..Response::with_text(text)
    }))
}
