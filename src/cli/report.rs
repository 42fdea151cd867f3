//! `heatplan report`

use std::path::PathBuf;

use clap::Args;

use super::output::Outcome;
use crate::{
    Result,
    report::{OutputFolder, Results},
};

#[derive(Args)]
#[command(after_help = "Example:\n  heatplan report january")]
pub struct ReportArgs {
    /// The --out folder of any command
    dir: PathBuf,
}

pub fn run(args: &ReportArgs) -> Result<Outcome> {
    let results = Results::load(&args.dir)?;
    let page = OutputFolder::open(&args.dir)?.save_report(&results)?;
    Ok(Outcome {
        results: Some(results),
        ..Outcome::with_text(format!("Wrote {}\n", page.display()))
    })
}
