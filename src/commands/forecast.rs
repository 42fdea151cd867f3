//! `heatplan forecast`

use std::path::PathBuf;

use heatplan_series::Period;
use serde::{Deserialize, Serialize};

use super::{
    Response, fields,
    forecasting::{Forecasting, ar_text},
    response::deliver,
};
use crate::{
    Monitor, Result,
    report::text::{aligned, number, percent},
    studies::forecast::{ForecastStudy, forecast},
};

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct ForecastRequest {
    pub period: Vec<Period>,
    #[serde(flatten)]
    pub forecasts: Forecasting,
    pub out: Option<PathBuf>,
}

impl ForecastRequest {
    pub(super) fn run(&self, monitor: &Monitor) -> Result<Response> {
        fields::required("--period", self.period.first())?;
        let (history, zone, assumed) = self.forecasts.read()?;
        let mut response = deliver(self.out.as_deref(), |_| {
            let study =
                forecast(&history, &zone, &self.period, &self.forecasts.options()?, monitor)?;
            let text = describe(&study);
            Ok((study.results, text))
        })?;
        response.warnings.extend(assumed);
        Ok(response)
    }
}

fn describe(study: &ForecastStudy) -> String {
    let (summary, table) = (&study.summary, &study.results.tables()["scores"]);
    let currency = summary.currency.as_deref().unwrap_or_default();
    let row = |(row, series): (usize, &String)| {
        let cell = |name: &str| table.numbers(name).map_or(f64::NAN, |cells| cells[row]);
        let (amount, share) = (|name| number(cell(name), 3), |name| percent(Some(cell(name)), 1));
        let (label, model) = match series.as_str() {
            "heat" => ("heat, MW".to_owned(), summary.heat_model.to_string()),
            _ => (format!("price, {currency}/MWh"), summary.price_model.to_string()),
        };
        vec![
            label,
            model,
            number(cell("horizon_day"), 0),
            amount("mae"),
            share("mape"),
            amount("crps"),
            share("coverage_90"),
            amount("energy_score"),
            share("skill_vs_yesterday"),
            share("skill_vs_ar"),
        ]
    };
    let rows: Vec<_> =
        table.texts("series").unwrap_or_default().iter().enumerate().map(row).collect();
    let headers =
        ["", "model", "day", "MAE", "MAPE", "CRPS", "90% band", "energy", "vs yesterday", "vs ar"];
    format!(
        "{} day(s), each forecast at 10:00 the day before ({})\n\n{}\n\
         90% band: the share of outcomes inside it. vs: the share by which the MAE is lower.\n{}",
        summary.days,
        summary.timezone,
        aligned(&headers, &rows, 2),
        ar_text("The coefficients of `ar` on the first day", &summary.ar_coefficients),
    )
}
