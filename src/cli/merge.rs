//! `heatplan merge`

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use clap::Args;
use heatplan_series::{InputError, Problem};

use super::{
    output::{Outcome, OutputArgs},
    shard,
};
use crate::{Monitor, Result, jobs::Part};

const EXAMPLE: &str = "\
If only one folder is named, the results go there unless --out says otherwise.

Example:
  heatplan value study.toml --shard 1/2 --out worth
  heatplan value study.toml --shard 2/2 --out worth
  heatplan merge worth";

#[derive(Args)]
#[command(after_help = EXAMPLE)]
pub struct MergeArgs {
    /// The --out folders of all shards, or their .shard files
    #[arg(value_name = "DIR", required = true)]
    dirs: Vec<PathBuf>,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &MergeArgs, threads: Option<u16>, monitor: &Monitor) -> Result<Outcome> {
    let (mut recipes, mut parts, mut problems) = (BTreeMap::new(), Vec::new(), Vec::new());
    for place in &args.dirs {
        for path in shard_files(place).map_err(|p| problems.push(p)).unwrap_or_default() {
            match shard::read(&path) {
                Ok((recipe, part)) => {
                    recipes.entry(part.fingerprint.clone()).or_insert(recipe);
                    parts.push((path.display().to_string(), part));
                }
                Err(problem) => problems.push(problem),
            }
        }
    }
    let any = !parts.is_empty();
    let all = match (InputError::unless_empty(problems), Part::join(parts)) {
        (Err(unread), Err(_)) if !any => Err(unread),
        (read, joined) => InputError::both(read, joined).map(|((), all)| all),
    }?;
    let recipe = recipes.remove(&all.fingerprint).ok_or_else(super::indivisible)?;
    let only_folder = args.dirs.first().filter(|dir| args.dirs.len() == 1 && dir.is_dir());
    let out = args.output.out.as_ref().or(only_folder).cloned();
    let unsaved = out.is_none().then(|| "nothing is saved without --out".to_owned());
    let mut outcome = recipe.finish(all, monitor, |cli| {
        cli.threads = threads;
        cli.command.sharding()?.output = OutputArgs { out, json: args.output.json };
        Ok(())
    })?;
    outcome.warnings.extend(unsaved);
    Ok(outcome)
}

fn shard_files(place: &Path) -> std::result::Result<Vec<PathBuf>, Problem> {
    let Ok(entries) = place.read_dir() else { return Ok(vec![place.to_owned()]) };
    let paths = entries.flatten().map(|entry| entry.path());
    let mut files: Vec<PathBuf> =
        paths.filter(|path| path.extension().is_some_and(|e| e == shard::EXTENSION)).collect();
    files.sort();
    if files.is_empty() {
        let fix = "name the --out folder of a run with --shard, once it has ended";
        return Err(Problem::new("the folder holds no shard", fix).in_file(place.display()));
    }
    Ok(files)
}
