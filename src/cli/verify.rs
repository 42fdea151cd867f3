//! `heatplan verify`

use std::path::PathBuf;

use clap::Args;

use super::output::Outcome;
use crate::{Result, report::text::number, verify};

#[derive(Args)]
#[command(after_help = "Example:\n  heatplan verify january")]
pub struct VerifyArgs {
    /// The --out folder of plan, simulate or compare
    dir: PathBuf,
    /// Print what was checked as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &VerifyArgs) -> Result<Outcome> {
    let verified = verify(&args.dir)?;
    let line = |v: &crate::Verified| {
        format!("{}: {} steps keep every rule, and cost {}\n", v.file, v.steps, number(v.cost, 2))
    };
    let summary = serde_json::json!({ "valid": true, "dispatches": verified });
    Ok(Outcome::with_summary(&summary, verified.iter().map(line).collect(), args.json))
}
