//! `heatplan replan`

use std::path::PathBuf;

use clap::Args;

use super::{
    history_args::HistoryArgs,
    output::{OutputArgs, StrictArgs},
    run_args::{PlantArgs, RunArgs},
};
use crate::{BidSign, commands::replan::ReplanRequest};

#[derive(Args)]
#[command(
    after_help = "Example:\n  heatplan replan plant.toml --history history.csv --state now.toml --commitments plans/2026-01-15 --cleared cleared.csv"
)]
pub struct ReplanArgs {
    #[command(flatten)]
    plant: PlantArgs,
    #[command(flatten)]
    history: HistoryArgs,
    /// The measured state; the schedule starts with the step that holds its time
    #[arg(long, value_name = "FILE")]
    state: PathBuf,
    /// The --out folder of the day's plan, and then of any earlier replan to compare with
    #[arg(long, value_name = "DIR", required = true)]
    commitments: Vec<PathBuf>,
    /// The cleared `position_mw` and prices [default: the plan's orders at the history's prices]
    #[arg(long, value_name = "FILE")]
    cleared: Option<PathBuf>,
    /// The reserve capacity that was sold for the day [default: what the plan holds]
    #[arg(long, value_name = "FILE")]
    awards: Option<PathBuf>,
    /// Which way `volume_mw` counts in the cleared file
    #[arg(long, value_name = "SIGN", default_value = "sales-positive")]
    bid_sign: BidSign,
    #[command(flatten)]
    strict: StrictArgs,
    #[command(flatten)]
    run: RunArgs,
    #[command(flatten)]
    pub output: OutputArgs,
}

impl From<ReplanArgs> for ReplanRequest {
    fn from(args: ReplanArgs) -> Self {
        Self {
            plant: args.plant.into(),
            history: args.history.files,
            state: Some(args.state),
            commitments: args.commitments,
            cleared: args.cleared,
            awards: args.awards,
            bid_sign: args.bid_sign,
            strict: args.strict.strict,
            planning: args.run.into(),
            out: args.output.out,
        }
    }
}
