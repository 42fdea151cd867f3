//! `heatplan scenarios`

use std::path::PathBuf;

use heatplan_series::{Problem, files::write_atomically};
use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::{
    Response, fields,
    forecasting::{Forecasting, ar_text},
};
use crate::{
    Error, Result,
    studies::forecast::{DrawnFan, scenarios},
};

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct ScenariosRequest {
    #[serde(deserialize_with = "fields::day")]
    pub day: Option<Date>,
    pub out: PathBuf,
    #[serde(flatten)]
    pub forecasts: Forecasting,
}

impl ScenariosRequest {
    pub(super) fn run(&self) -> Result<Response> {
        let day = fields::required("--day", self.day)?;
        let (history, zone, assumed) = self.forecasts.read()?;
        let out = self.out.canonicalize().ok();
        if out.is_some() && self.forecasts.history.iter().any(|f| f.canonicalize().ok() == out) {
            let problem = Problem::new("the fan would replace the history", "choose another --out");
            return Err(problem.in_file(self.out.display()).into());
        }
        let DrawnFan { fan, ar_coefficients, mut warnings } =
            scenarios(&history, &zone, day, &self.forecasts.options()?)?;
        write_atomically(&self.out, fan.to_csv().as_bytes()).map_err(Error::writing(&self.out))?;
        warnings.extend(assumed);
        let (count, steps) = (fan.scenarios().len(), fan.grid().len());
        let text =
            format!("Wrote {count} scenario(s) of {steps} steps to {}\n", self.out.display())
                + &ar_text("The coefficients of `ar`", &ar_coefficients);
        let mut summary = serde_json::json!({
            "day": day,
            "timezone": zone.iana_name().unwrap_or("UTC"),
            "scenarios": count,
            "steps": steps,
            "warnings": warnings,
        });
        if !ar_coefficients.is_empty() {
            summary["ar_coefficients"] = serde_json::json!(ar_coefficients);
        }
        Ok(Response { warnings, ..Response::with_summary(&summary, text) })
    }
}
