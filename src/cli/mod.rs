//! The command line: arguments, progress and exit status. Nothing else prints.

mod check;
mod choices;
mod compare;
mod completions;
mod converge;
mod forecast;
mod forecast_args;
mod history_args;
mod household;
mod import;
mod init;
mod merge;
mod model_args;
mod offer;
mod orders;
mod output;
mod plan;
mod replan;
mod report;
mod run_args;
mod scenarios;
mod schema;
mod simulate;
mod site;
mod system;
mod terminal;
mod value;
mod verify;

use std::{ffi::OsString, io::Write};

use clap::{Parser, Subcommand};

use crate::{
    Monitor, Result,
    commands::{Contents, Request, Response},
};

/// Plan, bid and backtest a district heating plant under uncertain heat demand and prices.
#[derive(Parser)]
#[command(name = "heatplan", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Threads to use; results do not depend on it [default: all cores]
    #[arg(long, global = true, value_name = "N")]
    threads: Option<usize>,
}

#[derive(Subcommand)]
enum Command {
    /// Write a commented plant and a synthetic history, ready to run
    Init(init::InitArgs),
    /// Report every problem in a plant and its history; solve nothing
    Check(check::CheckArgs),
    /// Turn downloads and logs into one tidy history
    Import(import::ImportArgs),
    /// Backtest the forecasters day by day, and score them
    Forecast(forecast::BacktestArgs),
    /// Write a fan of heat and price scenarios for one day
    Scenarios(scenarios::ScenariosArgs),
    /// Offer one day's reserve capacity, before its day-ahead bids
    Offer(offer::OfferArgs),
    /// Plan one day's commitments, bids and schedule
    Plan(plan::PlanArgs),
    /// Dispatch the rest of a day again from a measured state, under what was sold
    Replan(replan::ReplanArgs),
    /// Write a plan's curves and blocks as Nord Pool's Auction API takes them; send nothing
    Orders(orders::OrdersArgs),
    /// Do what is due for a live site: fetch, offer, bid, take in results, settle and replan
    Run(site::RunArgs),
    /// Serve a site's page for the control room
    Serve(site::ServeArgs),
    /// Make one of a site's past decisions again, from what was known then
    Rerun(site::RerunArgs),
    /// Write a site's database to a new folder, as CSV files
    #[command(after_help = "Example:\n  heatplan export my-site --out january")]
    Export(site::CopyArgs),
    /// Copy a site's database to a new file, even while it runs
    #[command(after_help = "Example:\n  heatplan backup my-site --out monday.sqlite")]
    Backup(site::CopyArgs),
    /// Roll one policy day by day over a period
    Simulate(simulate::SimulateArgs),
    /// Roll several policies over the same days
    Compare(compare::CompareArgs),
    /// Find out how many scenarios are enough
    Converge(converge::ConvergeArgs),
    /// Find what a change to the plant is worth
    Value(value::ValueArgs),
    /// Re-check a finished run without a solver
    Verify(verify::VerifyArgs),
    /// Draw report.html again from saved results
    Report(report::ReportArgs),
    /// Find what a heating rod beside its boiler saves a house
    Household(household::HouseholdArgs),
    /// Dispatch or expand a whole power and heat system
    System(system::SystemArgs),
    /// Join the shards of a run into its results
    Merge(merge::MergeArgs),
    /// Print the JSON Schema of a plant, state, site or study file
    Schema(schema::SchemaArgs),
    /// Print a script that completes commands in a shell
    Completions(completions::CompletionsArgs),
}

impl Cli {
    fn run(self, monitor: &Monitor) -> Result<Response> {
        let (as_json, request) = match self.command {
            Command::Init(args) => (false, Request::Init(args.into())),
            Command::Check(args) => (args.json, Request::Check(args.into())),
            Command::Import(args) => (args.json, Request::Import(args.into())),
            Command::Forecast(args) => (args.output.json, Request::Forecast(args.into())),
            Command::Scenarios(args) => (args.json, Request::Scenarios(args.into())),
            Command::Offer(args) => (args.output.json, Request::Offer(args.into())),
            Command::Orders(args) => (args.json, Request::Orders(args.into())),
            Command::Plan(args) => (args.output.json, Request::Plan(args.into())),
            Command::Replan(args) => (args.output.json, Request::Replan(args.into())),
            Command::Run(args) => (args.json, Request::Run(args.into())),
            Command::Serve(args) => (false, Request::Serve(args.into())),
            Command::Rerun(args) => (args.output.json, Request::Rerun(args.into())),
            Command::Export(args) => (false, Request::Export(args.into())),
            Command::Backup(args) => (false, Request::Backup(args.into())),
            Command::Simulate(args) => (args.sharding.output.json, Request::Simulate(args.into())),
            Command::Compare(args) => (args.sharding.output.json, Request::Compare(args.into())),
            Command::Converge(args) => (args.sharding.output.json, Request::Converge(args.into())),
            Command::Value(args) => (args.sharding.output.json, Request::Value(args.into())),
            Command::Verify(args) => (args.json, Request::Verify(args.into())),
            Command::Report(args) => (false, Request::Report(args.into())),
            Command::Household(args) => {
                (args.sharding.output.json, Request::Household(args.into()))
            }
            Command::System(args) => (args.sharding.output.json, Request::System(args.into())),
            Command::Merge(args) => (args.output.json, Request::Merge(args.into())),
            Command::Schema(args) => (false, Request::Schema(args.into())),
            Command::Completions(args) => return Ok(completions::run(&args)),
        };
        let mut response = request.run(self.threads, Contents::new(), monitor)?;
        if as_json {
            response.text = response.summary_json();
        }
        Ok(response)
    }
}

/// Runs a command line, which starts with the program's name, and returns its exit status.
pub fn main(line: Vec<OsString>) -> u8 {
    let cli = match Cli::try_parse_from(&line) {
        Ok(cli) => cli,
        Err(error) => {
            // There is nowhere left to report a closed stream.
            let _ = error.print().and_then(|()| std::io::stdout().flush());
            return if error.use_stderr() { 2 } else { 0 };
        }
    };
    // Not in the library, which leaves its host's allocator alone.
    if matches!(cli.command, Command::System(_)) {
        heatplan_linear::highs::keep_freed_memory();
    }
    let terminal = terminal::Terminal::start(matches!(cli.command, Command::Serve(_)));
    let response = cli.run(terminal.monitor());
    terminal.finish(response)
}
