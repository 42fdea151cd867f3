//! `heatplan import`

mod destination;

use std::path::PathBuf;

use heatplan_series::{ImportSummary, ReadOptions, files::write_atomically, import, parse_zone};
use serde::{Deserialize, Serialize};

use super::{Response, fields};
use crate::{Error, Result};

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct ImportRequest {
    pub files: Vec<PathBuf>,
    pub out: PathBuf,
    #[serde(rename = "as")]
    pub targets: Vec<String>,
    pub column: Vec<String>,
    pub area: Vec<String>,
    pub timezone: Option<String>,
    pub date_order: Option<String>,
    pub decimal: Option<String>,
    pub unit: Vec<String>,
    pub stamps: Option<String>,
    pub energy: Option<String>,
    pub hold: Option<f64>,
    pub sheet: Option<String>,
    pub step: Option<u16>,
    pub fill_gaps: Option<f64>,
    pub replace: bool,
}

impl ImportRequest {
    pub(super) fn run(&self) -> Result<Response> {
        fields::within("--step", self.step, 1..=1440)?;
        if let Some(hours) = self.fill_gaps.filter(|hours| hours.is_nan() || *hours <= 0.0) {
            return Err(Error::input(
                format!("--fill-gaps cannot be {hours}"),
                "give a number of hours above 0",
            ));
        }
        fields::required("a file to import", self.files.first())?;
        let mut options = ReadOptions::default();
        options.zone = self
            .timezone
            .as_deref()
            .map(parse_zone)
            .transpose()
            .map_err(|p| p.in_file("--timezone"))?;
        options.columns = self.column.clone();
        options.targets = self.targets.clone();
        options.areas = self.area.clone();
        options.sheet = self.sheet.clone();
        options.date_order = self.date_order.as_deref().map(str::parse).transpose()?;
        options.decimal_mark = self.decimal.as_deref().map(str::parse).transpose()?;
        options.units = self.unit.clone();
        options.stamps = self.stamps.as_deref().map(str::parse).transpose()?;
        options.energy = self.energy.as_deref().map(str::parse).transpose()?;
        options.hold_hours = self.hold;
        options.step_minutes = self.step;
        options.replace = self.replace;
        let mut imported = import(&self.files, &options)?;
        destination::check(&self.out, &imported, self.step.is_some())?;
        if let Some(hours) = self.fill_gaps {
            imported.fill_gaps(hours);
        }
        if let Some(minutes) = self.step {
            imported.history = imported.history.on_the_clock(i64::from(minutes) * 60)?;
        }
        let backup = destination::back_up(&self.out, &self.files, &imported.history, &options)?;
        destination::contents(&self.out, &imported.history)
            .and_then(|bytes| write_atomically(&self.out, &bytes))
            .map_err(Error::writing(&self.out))?;
        let mut summary = ImportSummary::from(imported);
        if let Some((copy, warning)) = backup {
            summary.backup = Some(copy.display().to_string());
            summary.warnings.push(warning);
        }
        let text = format!("{summary}wrote {}\n", self.out.display());
        let response = Response::with_summary(&summary, text);
        Ok(Response { warnings: summary.warnings, ..response })
    }
}
