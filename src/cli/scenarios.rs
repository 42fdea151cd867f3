//! `heatplan scenarios`

use std::path::PathBuf;

use heatplan_series::{Problem, files::write_atomically, parse_day};
use jiff::civil::Date;

use super::{forecast_args::ForecastArgs, output::Outcome};
use crate::{
    Error, Result,
    studies::forecast::{DrawnFan, scenarios},
};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  heatplan scenarios --history history.csv \
    --timezone Europe/Copenhagen --day 2026-01-15 --out fan.csv")]
pub struct ScenariosArgs {
    /// The delivery day; the fan uses what was known at 10:00 the day before
    #[arg(long, value_name = "D", value_parser = parse_day)]
    day: Date,
    /// The CSV file to write
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    #[command(flatten)]
    forecasts: ForecastArgs,
    /// Print the fan's size as JSON
    #[arg(long, help_heading = "Output")]
    json: bool,
}

pub fn run(args: &ScenariosArgs) -> Result<Outcome> {
    let (history, zone, assumed) = args.forecasts.read()?;
    let out = args.out.canonicalize().ok();
    if out.is_some() && args.forecasts.history.files.iter().any(|f| f.canonicalize().ok() == out) {
        let problem = Problem::new("the fan would replace the history", "choose another --out");
        return Err(problem.in_file(args.out.display()).into());
    }
    let DrawnFan { fan, mut warnings } =
        scenarios(&history, &zone, args.day, &args.forecasts.options())?;
    write_atomically(&args.out, fan.to_csv().as_bytes()).map_err(Error::writing(&args.out))?;
    warnings.extend(assumed);
    let (count, steps) = (fan.scenarios().len(), fan.grid().len());
    let text = format!("Wrote {count} scenario(s) of {steps} steps to {}\n", args.out.display());
    let summary = serde_json::json!({
        "day": args.day,
        "timezone": zone.iana_name().unwrap_or("UTC"),
        "scenarios": count,
        "steps": steps,
        "warnings": warnings,
    });
    Ok(Outcome { warnings, ..Outcome::with_summary(&summary, text, args.json) })
}
