//! The command line as the Python package calls it. With one parser for both, no default or
//! message can differ. Not a public interface.

use std::path::PathBuf;

use clap::{ArgAction, CommandFactory};
pub use heatplan_series::bundle::Contents;
use heatplan_series::{InputError, Problem};

pub use super::output::Outcome;
use super::{Cli, recipe::Recipe};
use crate::{
    Error, Monitor, Result,
    jobs::{
        Part,
        packed::{pack, unpack},
    },
    report::OutputFolder,
};

/// One argument of a command.
pub struct Parameter {
    /// The long option, or the name of a positional argument.
    pub name: String,
    pub is_positional: bool,
    pub is_flag: bool,
    pub repeats: bool,
}

/// A study whose inputs are checked, ready to be run in shards.
pub struct Prepared {
    /// All that a worker needs.
    pub recipe: Vec<u8>,
    pub jobs: usize,
    /// Where finished shards can wait, if the study has a folder.
    pub waiting: Option<PathBuf>,
}

/// Every command with its arguments, positional ones in their order.
pub fn commands() -> Vec<(String, Vec<Parameter>)> {
    let parameter = |argument: &clap::Arg| Parameter {
        name: argument.get_long().unwrap_or(argument.get_id().as_str()).to_owned(),
        is_positional: argument.is_positional(),
        is_flag: !argument.get_action().takes_values(),
        repeats: matches!(argument.get_action(), ArgAction::Append),
    };
    let cli = Cli::command();
    let describe = |command: &clap::Command| {
        let arguments = command.get_arguments().chain(cli.get_arguments());
        (command.get_name().to_owned(), arguments.map(parameter).collect())
    };
    cli.get_subcommands().map(describe).collect()
}

/// Runs a command. It reads the files in `given` from there, and others from the disk.
pub fn run(arguments: Vec<String>, given: Contents, monitor: &Monitor) -> Result<Outcome> {
    Cli::read(&arguments)?.run(arguments, given, monitor)
}

/// Does all that [`run`] would do before the first job.
pub fn prepare(arguments: Vec<String>, given: Contents, monitor: &Monitor) -> Result<Prepared> {
    let mut cli = Cli::read(&arguments)?;
    let out = cli.command.sharding()?.output.out.clone();
    let (recipe, part) = Recipe::collect(cli, arguments, given, None, monitor)?;
    let waiting = out.map(|out| OutputFolder::unfinished(&out).join(&part.fingerprint));
    Ok(Prepared { recipe: pack(&recipe), jobs: part.jobs, waiting })
}

/// Runs the shard `I/N` of a prepared study, by default on one thread: a worker has others.
pub fn run_shard(recipe: &[u8], shard: &str, monitor: &Monitor) -> Result<Vec<u8>> {
    let shard = shard.parse().map_err(|fix| Error::input("there is no such shard", fix))?;
    let one_thread = |cli: &mut Cli| cli.threads = cli.threads.or(Some(1));
    Ok(pack(&open(recipe)?.run_shard(shard, monitor, one_thread)?))
}

/// Whether `bytes` are all that [`run_shard`] returned.
pub fn is_shard(bytes: &[u8]) -> bool {
    unpack::<Part>(bytes).is_some()
}

/// Ends a prepared study from its shards, each under a name for messages.
pub fn merge(recipe: &[u8], shards: &[(String, &[u8])], monitor: &Monitor) -> Result<Outcome> {
    let part = |(name, bytes): &(String, &[u8])| {
        let damaged = || Problem::new("the shard is damaged", "run the study again").in_file(name);
        Ok((name.clone(), unpack(bytes).ok_or_else(damaged)?))
    };
    let parts = shards.iter().map(part).collect::<std::result::Result<_, InputError>>()?;
    open(recipe)?.finish(Part::join(parts)?, monitor, |_| Ok(()))
}

fn open(recipe: &[u8]) -> Result<Recipe> {
    let fix = "install the same release of heatplan on the workers";
    unpack(recipe).ok_or_else(|| Error::input("the study cannot be unpacked", fix))
}
