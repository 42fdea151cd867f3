//! `heatplan schema`

use clap::Args;

use super::output::Outcome;
use crate::schema::FileKind;

#[derive(Args)]
#[command(after_help = "Example:\n  heatplan schema plant > plant.schema.json")]
pub struct SchemaArgs {
    /// The kind of file
    #[arg(default_value = "plant")]
    kind: FileKind,
}

pub fn run(args: &SchemaArgs) -> Outcome {
    Outcome::with_summary(&args.kind.schema(), String::new(), true)
}
