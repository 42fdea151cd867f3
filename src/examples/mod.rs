//! The examples that ship in the binary, and writing one to a folder.

mod household;
mod region;
mod reserves;
mod synthetic;

use std::{
    fs,
    path::{Path, PathBuf},
};

use heatplan_series::{InputError, Problem, files::stage};

use crate::{Error, Result};

/// A set of input files that is ready to run. All its data is synthetic.
#[derive(Clone, Copy, Debug)]
pub struct Example {
    name: &'static str,
    about: &'static str,
    files: &'static [(&'static str, Content)],
}

#[derive(Clone, Copy, Debug)]
enum Content {
    Text(&'static str),
    Generated(fn() -> Result<String>),
}

/// A file of `examples/FOLDER`, under its own name.
macro_rules! shipped {
    ($folder:literal, $file:literal) => {
        ($file, Content::Text(include_str!(concat!("../../examples/", $folder, "/", $file))))
    };
}

/// Each example has a `README.md`, whose indented `heatplan` lines run in its folder as typed.
const EXAMPLES: &[Example] = &[
    Example {
        name: "town",
        about: "a small town's heat pump, boilers, engine and tank",
        files: &[
            shipped!("town", "README.md"),
            shipped!("town", "plant.toml"),
            shipped!("town", "study.toml"),
            ("history.csv", Content::Generated(|| synthetic::TOWN.history_csv())),
        ],
    },
    Example {
        name: "reserves",
        about: "a plant that sells reserve capacity and bids its engine as blocks",
        files: &[
            shipped!("reserves", "README.md"),
            shipped!("reserves", "plant.toml"),
            shipped!("reserves", "awards.csv"),
            ("history.csv", Content::Generated(|| synthetic::TOWN.history_csv())),
            ("reserves.csv", Content::Generated(reserves::market_csv)),
            ("other-reserves.csv", Content::Generated(reserves::other_markets_csv)),
            ("auction.json", Content::Generated(|| Ok(reserves::auction_json()))),
        ],
    },
    Example {
        name: "site",
        about: "the town's plant as a live site, in a rehearsal",
        files: &[
            shipped!("site", "README.md"),
            shipped!("site", "site.toml"),
            ("plant.toml", Content::Generated(|| Ok(site_plant()))),
            ("inbox/history.csv", Content::Generated(|| synthetic::TOWN.history_csv())),
            ("inbox/state.toml", shipped!("site", "state.toml").1),
        ],
    },
    Example {
        name: "paper",
        about: "the plant and the four cases of Nielsen et al. (2016)",
        files: &[
            shipped!("paper", "README.md"),
            shipped!("paper", "plant.toml"),
            shipped!("paper", "study.toml"),
            shipped!("paper", "ar.toml"),
            ("history.csv", Content::Generated(|| synthetic::CITY.history_csv())),
        ],
    },
    Example {
        name: "household",
        about: "a house with a heating rod beside its boiler, after Ehrlich et al. (2015)",
        files: &[
            shipped!("household", "README.md"),
            shipped!("household", "study.toml"),
            shipped!("household", "future.toml"),
            ("market.csv", Content::Generated(household::market_csv)),
            ("weather.csv", Content::Generated(household::weather_csv)),
            ("shape.csv", Content::Generated(|| Ok(household::shape_csv()))),
        ],
    },
    Example {
        name: "country",
        about: "heat storage in a country's power and heat market, after Herger et al. (2023)",
        files: &[
            shipped!("country", "README.md"),
            shipped!("country", "study.toml"),
            shipped!("country", "generators.csv"),
            shipped!("country", "storage.csv"),
            shipped!("country", "fuels.csv"),
            shipped!("country", "parameters.csv"),
            ("load.csv", Content::Generated(|| Ok(region::load_csv()))),
            ("availability.csv", Content::Generated(|| Ok(region::availability_csv()))),
        ],
    },
    Example {
        name: "greenfield",
        about: "the investment model and the scenarios of Holmér and Ullmark (2018)",
        files: &[
            shipped!("greenfield", "README.md"),
            shipped!("greenfield", "study.toml"),
            ("synthetic-profiles.csv", Content::Generated(|| Ok(region::profiles_csv()))),
        ],
    },
];

/// The town's plant, with the length of its steps, which a site must be told.
fn site_plant() -> String {
    let step = "[market]\nstep_minutes = 60     # the length of a traded step";
    include_str!("../../examples/town/plant.toml").replacen("[market]", step, 1)
}

impl Example {
    /// Every example.
    pub fn all() -> &'static [Self] {
        EXAMPLES
    }

    /// The example called `name`.
    pub fn named(name: &str) -> Result<Self> {
        EXAMPLES.iter().find(|example| example.name == name).copied().ok_or_else(|| {
            let names: Vec<&str> = EXAMPLES.iter().map(|example| example.name).collect();
            let fix = format!("use one of: {}", names.join(", "));
            Error::input(format!("there is no example `{name}`"), fix)
        })
    }

    /// The name that `--example` takes.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it shows, in a few words.
    pub fn about(&self) -> &'static str {
        self.about
    }

    /// The commands that its README suggests, to be run in its folder.
    pub fn commands(&self) -> Vec<&'static str> {
        let readme = self.files.iter().find_map(|file| match file {
            ("README.md", Content::Text(text)) => Some(*text),
            _ => None,
        });
        let lines = readme.unwrap_or_default().lines().map(str::trim);
        lines.filter(|line| line.starts_with("heatplan ")).collect()
    }

    /// Writes the files to `folder` and returns their paths. A file that is already there with
    /// other content is never replaced: nothing is written then.
    pub fn write(&self, folder: &Path) -> Result<Vec<PathBuf>> {
        let (mut missing, mut problems) = (Vec::new(), Vec::new());
        for (name, content) in self.files {
            let text = match content {
                Content::Text(text) => (*text).to_owned(),
                Content::Generated(generate) => generate()?,
            };
            let path = folder.join(name);
            if path.symlink_metadata().is_err() {
                missing.push((path, text));
            } else if !fs::read(&path).is_ok_and(|bytes| bytes == text.as_bytes()) {
                let cause = "the file exists, and the example would overwrite it";
                let fix = "choose another folder, or move the file away";
                problems.push(Problem::new(cause, fix).in_file(path.display()));
            }
        }
        InputError::unless_empty(problems)?;
        for (path, text) in missing {
            let folder = path.parent().unwrap_or(folder);
            fs::create_dir_all(folder).map_err(Error::writing(folder))?;
            stage(&path, text.as_bytes())
                .and_then(|file| file.persist_noclobber(&path).map_err(|failure| failure.error))
                .map_err(Error::writing(&path))?;
        }
        Ok(self.files.iter().map(|(name, _)| folder.join(name)).collect())
    }
}
