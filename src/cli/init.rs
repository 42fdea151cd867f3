//! `heatplan init`

use std::path::PathBuf;

use clap::{
    Args,
    builder::{PossibleValue, PossibleValuesParser},
};

use super::output::Outcome;
use crate::{Example, Result};

#[derive(Args)]
#[command(after_help = "Example:\n  heatplan init my-plant")]
pub struct InitArgs {
    /// The folder to write to; no file in it is ever replaced
    dir: PathBuf,
    /// The example to write
    #[arg(long, value_name = "NAME", default_value = "town", value_parser = names())]
    example: String,
}

fn names() -> PossibleValuesParser {
    let value = |example: &Example| PossibleValue::new(example.name()).help(example.about());
    PossibleValuesParser::new(Example::all().iter().map(value))
}

pub fn run(args: &InitArgs) -> Result<Outcome> {
    let example = Example::named(&args.example)?;
    let files = example.write(&args.dir)?;
    let mut text = format!("Wrote {}, with synthetic data:\n", example.about());
    text.extend(files.iter().map(|path| format!("  {}\n", path.display())));
    text += &format!("\nIn {}, try:\n", args.dir.display());
    text.extend(example.commands().iter().map(|command| format!("  {command}\n")));
    Ok(Outcome::with_text(text))
}
