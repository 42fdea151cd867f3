//! `heatplan import`

use std::path::PathBuf;

use crate::commands::import::ImportRequest;

const EXAMPLES: &str = "\
Each option applies to the files that leave it open.

Examples:
  heatplan import prices.csv --area DK2 --as price_eur_mwh --out history.csv
  heatplan import log.xlsx --column Forbrug --as heat_demand_mw --timezone Europe/Copenhagen --out heat.csv
  heatplan import meter.zip --as heat_demand_mw --stamps end --step 60 --out heat.parquet
  heatplan import history.csv heat.csv weather.csv --fill-gaps 3 --out history.csv
  heatplan import history.csv newer-forecast.csv --replace --out history.csv";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct ImportArgs {
    /// Downloads and logs: delimited text, xlsx, xls, ods, JSON, ENTSO-E's XML or Parquet, also in zip or gzip
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The tidy history to write, as CSV or, if named .parquet, as Parquet; a file that would be lost is kept as FILE.1.bak
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// The tidy column to fill, such as heat_demand_mw; repeatable, paired with --column in order
    #[arg(long = "as", value_name = "COLUMN")]
    targets: Vec<String>,
    /// The source column, by any unambiguous part of its header, or by its place, as "#2"; repeatable
    #[arg(long = "column", value_name = "TEXT")]
    columns: Vec<String>,
    /// The area or station, in a file that holds several; repeatable
    #[arg(long = "area", value_name = "NAME")]
    areas: Vec<String>,
    /// The zone of times without an offset, such as Europe/Copenhagen
    #[arg(long, value_name = "ZONE")]
    timezone: Option<String>,
    /// How to read 03/04/2025: day-first, month-first or year-first
    #[arg(long, value_name = "ORDER")]
    date_order: Option<String>,
    /// The decimal mark in 1.234 or 1,234: point or comma
    #[arg(long, value_name = "MARK")]
    decimal: Option<String>,
    /// The unit of a column that states none, or none that is understood, such as kWh; repeatable
    #[arg(long = "unit", value_name = "UNIT")]
    units: Vec<String>,
    /// Whether a row's time marks the start or the end of its step: start or end
    #[arg(long, value_name = "MARK")]
    stamps: Option<String>,
    /// Whether a column of energy is a running total: register or per-step
    #[arg(long, value_name = "KIND")]
    energy: Option<String>,
    /// Read logs that are written on change, whose values hold for up to this many hours
    #[arg(long, value_name = "HOURS")]
    hold: Option<f64>,
    /// The worksheet, the file in an archive or the list in JSON, where several hold series
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The step to write: means if longer, held values if shorter [default: the finest present]
    #[arg(long, value_name = "MINUTES")]
    step: Option<u16>,
    /// Bridge gaps of up to this many hours with a straight line [default: leave them empty]
    #[arg(long, value_name = "HOURS")]
    fill_gaps: Option<f64>,
    /// Where files disagree, take the later one, and count what changed [default: refuse them]
    #[arg(long)]
    replace: bool,
    /// Print what was understood as JSON
    #[arg(long)]
    pub json: bool,
}

impl From<ImportArgs> for ImportRequest {
    fn from(args: ImportArgs) -> Self {
        Self {
            files: args.files,
            out: args.out,
            targets: args.targets,
            column: args.columns,
            area: args.areas,
            timezone: args.timezone,
            date_order: args.date_order,
            decimal: args.decimal,
            unit: args.units,
            stamps: args.stamps,
            energy: args.energy,
            hold: args.hold,
            sheet: args.sheet,
            step: args.step,
            fill_gaps: args.fill_gaps,
            replace: args.replace,
        }
    }
}
