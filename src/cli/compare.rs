//! `heatplan compare`

use clap::Args;

use super::{
    output::{ShardArgs, StrictArgs},
    run_args::{BacktestArgs, RunArgs},
};
use crate::{Policy, commands::compare::CompareRequest};

#[derive(Args)]
#[command(
    after_help = "Example:\n  heatplan compare plant.toml --history history.csv --period 2026-01-01..2026-01-07 --scenarios 30"
)]
pub struct CompareArgs {
    #[command(flatten)]
    backtest: BacktestArgs,
    /// [default: all five; without break-even and curves under --preset paper]
    #[arg(long, value_name = "P,Q", value_delimiter = ',')]
    policies: Vec<Policy>,
    /// Compare the steps from the paper's method to heatplan's, one change at a time
    #[arg(long)]
    ladder: bool,
    #[command(flatten)]
    strict: StrictArgs,
    #[command(flatten)]
    run: RunArgs,
    #[command(flatten)]
    pub sharding: ShardArgs,
}

impl From<CompareArgs> for CompareRequest {
    fn from(args: CompareArgs) -> Self {
        Self {
            backtest: args.backtest.into(),
            policies: args.policies,
            ladder: args.ladder,
            strict: args.strict.strict,
            planning: args.run.into(),
            sharding: args.sharding.into(),
        }
    }
}
