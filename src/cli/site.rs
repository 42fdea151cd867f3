//! `heatplan run`, `serve`, `rerun`, `export` and `backup`

use std::path::PathBuf;

use clap::Args;

use super::output::{OutputArgs, StrictArgs};
use crate::commands::site::{CopyRequest, RerunRequest, RunRequest, ServeRequest};

#[derive(Args)]
#[command(after_help = "Example:\n  heatplan run my-site --now 2026-01-14T10:30:00")]
pub struct RunArgs {
    /// The folder with site.toml
    site: PathBuf,
    /// Act as at this time, which is local unless it has an offset [default: the present]
    #[arg(long, value_name = "TIME")]
    now: Option<String>,
    #[command(flatten)]
    strict: StrictArgs,
    /// Print what was done as JSON
    #[arg(long)]
    pub json: bool,
}

impl From<RunArgs> for RunRequest {
    fn from(args: RunArgs) -> Self {
        Self { site: args.site, now: args.now, strict: args.strict.strict }
    }
}

#[derive(Args)]
#[command(after_help = "Example:\n  heatplan serve my-site --port 8080")]
pub struct ServeArgs {
    /// The folder with site.toml
    site: PathBuf,
    /// The port to listen on; 0 is any that is free [default: that of site.toml, or else 8080]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
}

impl From<ServeArgs> for ServeRequest {
    fn from(args: ServeArgs) -> Self {
        Self { site: args.site, port: args.port }
    }
}

#[derive(Args)]
#[command(after_help = "Example:\n  heatplan rerun my-site 2026-01-15-bid-1 --out again")]
pub struct RerunArgs {
    /// The folder with site.toml
    site: PathBuf,
    /// The decision's name, as the log and the page give it
    decision: String,
    #[command(flatten)]
    pub output: OutputArgs,
}

impl From<RerunArgs> for RerunRequest {
    fn from(args: RerunArgs) -> Self {
        Self { site: args.site, decision: args.decision, out: args.output.out }
    }
}

#[derive(Args)]
pub struct CopyArgs {
    /// The folder with site.toml
    site: PathBuf,
    /// Where to write; nothing that is there is replaced
    #[arg(long, value_name = "PATH")]
    out: PathBuf,
}

impl From<CopyArgs> for CopyRequest {
    fn from(args: CopyArgs) -> Self {
        Self { site: args.site, out: Some(args.out) }
    }
}
