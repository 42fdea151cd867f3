//! `heatplan forecast`

use heatplan_series::Period;

use super::{
    forecast_args::ForecastArgs,
    output::{Outcome, OutputArgs},
};
use crate::{
    Monitor, Result,
    report::text::{aligned, number, percent},
    studies::forecast::{ForecastStudy, forecast},
};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  heatplan forecast --history history.csv \
    --timezone Europe/Copenhagen --period 2025-09-01..2026-05-25")]
pub struct BacktestArgs {
    /// Local days to score, both included; repeatable
    #[arg(long = "period", value_name = "A..B", required = true)]
    periods: Vec<Period>,
    #[command(flatten)]
    forecasts: ForecastArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &BacktestArgs, monitor: &Monitor) -> Result<Outcome> {
    let (history, zone, assumed) = args.forecasts.read()?;
    let mut outcome = args.output.deliver(|_| {
        let study = forecast(&history, &zone, &args.periods, &args.forecasts.options(), monitor)?;
        let text = describe(&study);
        Ok((study.results, text))
    })?;
    outcome.warnings.extend(assumed);
    Ok(outcome)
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
         90% band: the share of outcomes inside it. vs: the share by which the MAE is lower.\n",
        summary.days,
        summary.timezone,
        aligned(&headers, &rows, 2),
    )
}
