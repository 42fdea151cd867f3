//! `heatplan plan`

use std::path::PathBuf;

use clap::Args;
use heatplan_series::parse_day;
use jiff::civil::Date;

use super::{
    output::{OutputArgs, StrictArgs},
    run_args::{PlantArgs, RunArgs, StateArgs},
};
use crate::{BidSign, Policy, commands::plan::PlanRequest};

#[derive(Args)]
#[command(
    after_help = "Example:\n  heatplan plan plant.toml --history history.csv --day 2026-01-14 --out plans/2026-01-14"
)]
pub struct PlanArgs {
    #[command(flatten)]
    plant: PlantArgs,
    /// Heat demand, prices and further columns; repeat it to join files on time
    #[arg(long, value_name = "FILE")]
    history: Vec<PathBuf>,
    /// The delivery day
    #[arg(long, value_name = "D", value_parser = parse_day)]
    day: Option<Date>,
    /// Plan on these scenarios instead of forecasting
    #[arg(long, value_name = "FILE")]
    fan: Option<PathBuf>,
    /// [default: curves; stochastic with --fan or --preset paper]
    #[arg(long, value_name = "P")]
    policy: Option<Policy>,
    #[command(flatten)]
    state: StateArgs,
    /// The --out folder of an earlier plan, which binds the plant on its day; repeatable
    #[arg(long, value_name = "DIR")]
    commitments: Vec<PathBuf>,
    /// Re-dispatch the day from the cleared `position_mw` and prices in this file
    #[arg(long, value_name = "FILE")]
    cleared: Option<PathBuf>,
    /// The reserve capacity that was sold for the day: `time`, then `PRODUCT_mw` for each product
    #[arg(long, value_name = "FILE")]
    awards: Option<PathBuf>,
    /// Also value the deterministic plan and perfect information on the fan
    #[arg(long)]
    vss: bool,
    /// Also plan with each of these risk weights, and tabulate expected cost against CVaR
    #[arg(long, value_name = "W,W", value_delimiter = ',')]
    cvar_weights: Vec<f64>,
    /// Also dispatch these scenarios, beside the deterministic plan: their labels, or high-demand,
    /// low-demand, high-price or low-price
    #[arg(long, value_name = "S,S", value_delimiter = ',')]
    show_scenarios: Vec<String>,
    /// Which way volumes count in bids.csv
    #[arg(long, value_name = "SIGN", default_value = "sales-positive")]
    bid_sign: BidSign,
    /// Also write the extensive form as an MPS file
    #[arg(long, value_name = "FILE")]
    write_model: Option<PathBuf>,
    #[command(flatten)]
    strict: StrictArgs,
    #[command(flatten)]
    run: RunArgs,
    #[command(flatten)]
    pub output: OutputArgs,
}

impl From<PlanArgs> for PlanRequest {
    fn from(args: PlanArgs) -> Self {
        Self {
            plant: args.plant.into(),
            history: args.history,
            day: args.day,
            fan: args.fan,
            policy: args.policy,
            state: args.state.state,
            commitments: args.commitments,
            cleared: args.cleared,
            awards: args.awards,
            vss: args.vss,
            cvar_weights: args.cvar_weights,
            show_scenarios: args.show_scenarios,
            bid_sign: args.bid_sign,
            write_model: args.write_model,
            strict: args.strict.strict,
            planning: args.run.into(),
            out: args.output.out,
        }
    }
}
