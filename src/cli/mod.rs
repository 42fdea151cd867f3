//! The command line: arguments, progress and exit status. Nothing else prints.

mod check;
mod compare;
mod converge;
mod forecast;
mod forecast_args;
mod history_args;
mod household;
mod import;
mod init;
mod model_args;
mod output;
mod plan;
mod report;
mod run_args;
mod scenarios;
mod simulate;
mod system;
mod terminal;
mod value;
mod verify;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::{Error, Monitor, Result};
use output::Outcome;

/// Plan, bid and backtest a district heating plant under uncertain heat demand and prices.
#[derive(Parser)]
#[command(name = "heatplan", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Threads to use; results do not depend on it [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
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
    /// Plan one day's commitments, bids and schedule
    Plan(plan::PlanArgs),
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
}

impl Cli {
    fn run(self, monitor: &Monitor) -> Result<Outcome> {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or(0, usize::from))
            .build()
            .map_err(|e| Error::input(format!("cannot start threads: {e}"), "lower --threads"))?;
        pool.install(|| match &self.command {
            Command::Init(args) => init::run(args),
            Command::Check(args) => check::run(args),
            Command::Import(args) => import::run(args),
            Command::Forecast(args) => forecast::run(args, monitor),
            Command::Scenarios(args) => scenarios::run(args),
            Command::Plan(args) => plan::run(args, monitor),
            Command::Simulate(args) => simulate::run(args, monitor),
            Command::Compare(args) => compare::run(args, monitor),
            Command::Report(args) => report::run(args),
            Command::Converge(args) => converge::run(args, monitor),
            Command::Value(args) => value::run(args, monitor),
            Command::Verify(args) => verify::run(args),
            Command::Household(args) => household::run(args, monitor),
            Command::System(args) => system::run(args, monitor),
        })
    }
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let cli = Cli::parse();
    let terminal = terminal::Terminal::start();
    let outcome = cli.run(terminal.monitor());
    terminal.finish(outcome)
}
