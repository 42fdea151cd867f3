//! The command line: arguments, progress and exit status. Nothing else prints.

mod history_args;
mod output;
mod terminal;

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
enum Command {}

impl Cli {
    fn run(self, monitor: &Monitor) -> Result<Outcome> {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or(0, usize::from))
            .build()
            .map_err(|e| Error::input(format!("cannot start threads: {e}"), "lower --threads"))?;
        pool.install(|| match self.command {})
    }
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let cli = Cli::parse();
    let terminal = terminal::Terminal::start();
    let outcome = cli.run(terminal.monitor());
    terminal.finish(outcome)
}
