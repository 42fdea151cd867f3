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
    let text = match args.json {
        true => format!("{:#}\n", serde_json::json!({ "valid": true, "dispatches": verified })),
        false => verified.iter().map(line).collect(),
    };
    Ok(Outcome { text, ..Outcome::default() })
}
