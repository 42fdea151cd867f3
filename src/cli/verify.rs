//! `heatplan verify`

use std::path::PathBuf;

use clap::Args;

use crate::commands::verify::VerifyRequest;

#[derive(Args)]
#[command(after_help = "Example:\n  heatplan verify january")]
pub struct VerifyArgs {
    /// The --out folder of plan, replan, simulate or compare
    dir: PathBuf,
    /// Print what was checked as JSON
    #[arg(long)]
    pub json: bool,
}

impl From<VerifyArgs> for VerifyRequest {
    fn from(args: VerifyArgs) -> Self {
        Self { dir: args.dir }
    }
}
