//! The study file: what it holds, and reading it with all its problems at once.

use std::path::{Path, PathBuf};

use heatplan_series::{
    InputError, Period, Problem, nearest,
    toml_file::{Allowed, Document, Entry, Section},
};
use jiff::{civil::Date, tz::TimeZone};

use super::{
    operation::Technology,
    paper::{self, STATES, State},
    summary::{Criterion, HouseChoice},
    sweep,
};

const FORMAT: i64 = 1;
const MAX_YEARS: u32 = 2000;
const ANNUAL_HEAT_KWH: Allowed = Allowed::between(100.0, 1e7);

pub struct Study {
    /// What messages call the file.
    pub name: String,
    pub zone: TimeZone,
    pub period: Period,
    pub prices: PathBuf,
    pub simulation: Option<Simulation>,
    pub heat: Heat,
    pub technology: Technology,
    /// Every combination of the sweep; never empty.
    pub choices: Vec<HouseChoice>,
    pub investment: Option<Investment>,
    /// `None` if the file has no `[fleet]`.
    pub fleet: Option<Fleet>,
}

/// How the prices of a future year are drawn.
pub struct Simulation {
    pub years: usize,
    pub wind_scale: f64,
    pub solar_scale: f64,
    pub clip: bool,
    pub paper_cubic: bool,
    pub paper_noise: bool,
    pub criterion: Criterion,
    pub price_min: Option<f64>,
    pub price_max: Option<f64>,
}

pub enum Heat {
    Measured(PathBuf),
    Profile { temperature: PathBuf, state: &'static State, annual_kwh: f64, shape: Option<PathBuf> },
}

#[derive(Clone, Copy)]
pub struct Investment {
    pub cost: f64,
    pub lifetime_years: u32,
    pub interest_rate: f64,
}

/// Where the paper's houses differ from the featured run, or from the paper.
#[derive(Default)]
pub struct Fleet {
    pub annual_heat_kwh: Option<f64>,
    pub rod_kw: Option<f64>,
    pub tank_l: Option<f64>,
    pub surcharge_per_kwh: Option<f64>,
    pub oil_price_per_kwh: Option<f64>,
    pub gas_price_per_kwh: Option<f64>,
    /// The states that have weather of their own.
    pub temperatures: Vec<(&'static State, PathBuf)>,
}

impl Study {
    /// Reads `document`, whose paths start from `folder`.
    pub fn read(document: &Document, folder: &Path) -> Result<Self, InputError> {
        let study = Self::from_root(document.root(FORMAT)?, document.name(), folder);
        document.finish()?;
        study.ok_or_else(|| {
            Problem::new("the study is incomplete", "compare it with `heatplan init`'s example")
                .in_file(document.name())
                .into()
        })
    }

    /// The index of the first house's run at the middle of the listed surcharges.
    pub fn featured(&self) -> usize {
        self.choices.chunk_by(HouseChoice::is_same_house).next().map_or(0, |runs| runs.len() / 2)
    }

    fn from_root(mut root: Section<'_>, name: &str, folder: &Path) -> Option<Self> {
        let zone = root.required("timezone", "\"Europe/Berlin\"").and_then(|entry| entry.zone());
        let year = root.required("year", "2024").and_then(|entry| entry.whole(1950, 2199));
        let prices = root.required("prices", "\"prices.csv\"").and_then(|e| path(&e, folder));
        let heat = heat(&mut root, folder);
        let technology = technology(&mut root);
        let choices = sweep::choices(&mut root);
        let simulation = root.section("simulated_prices").map(simulation);
        let investment = root.section("investment").and_then(investment);
        let fleet = root.section("fleet").map(|section| fleet(section, folder));
        if fleet.is_some() && matches!(heat, Some(Heat::Measured(_))) {
            let fix = "remove it, or give `temperature` and `region` in place of `heat_load`";
            root.report("fleet", "[fleet] needs the standard heat profile", fix);
        }
        let day = |month, day| Date::new(year? as i16, month, day).ok();
        Some(Self {
            name: name.to_owned(),
            zone: zone?,
            period: Period::new(day(1, 1)?, day(12, 31)?).ok()?,
            prices: prices?,
            simulation,
            heat: heat?,
            technology,
            choices: choices?,
            investment,
            fleet,
        })
    }
}

fn path(entry: &Entry<'_>, folder: &Path) -> Option<PathBuf> {
    Some(folder.join(entry.text()?))
}

/// The state called `name`, which `entry` is blamed for.
fn state(name: &str, entry: &Entry<'_>) -> Option<&'static State> {
    State::named(name).or_else(|| {
        let names = STATES.iter().flat_map(|state| [state.name, state.german_name]);
        let guess = nearest(name, names).map(|meant| format!("did you mean \"{meant}\"? "));
        let all = STATES.map(|state| state.name).join(", ");
        let fix = format!("{}The states are {all}", guess.unwrap_or_default());
        entry.report(format!("names the unknown state \"{name}\""), fix);
        None
    })
}

fn heat(root: &mut Section<'_>, folder: &Path) -> Option<Heat> {
    if let Some(load) = root.get("heat_load") {
        for key in ["temperature", "region", "annual_heat_kwh", "hourly_shape"] {
            if let Some(entry) = root.get(key) {
                entry.report("has no effect beside a measured `heat_load`", "remove one of them");
            }
        }
        return path(&load, folder).map(Heat::Measured);
    }
    let temperature = root.required("temperature", "\"weather.csv\"");
    let temperature = temperature.and_then(|entry| path(&entry, folder));
    let state = root.required("region", "\"Berlin\"").and_then(|e| state(e.text()?, &e));
    let annual_kwh = root.number("annual_heat_kwh", ANNUAL_HEAT_KWH);
    let shape = root.get("hourly_shape").and_then(|entry| entry.text());
    Some(Heat::Profile {
        temperature: temperature?,
        state: state?,
        annual_kwh: annual_kwh.unwrap_or(paper::ANNUAL_HEAT_KWH),
        shape: shape.filter(|shape| *shape != "flat").map(|file| folder.join(file)),
    })
}

fn technology(root: &mut Section<'_>) -> Technology {
    let paper = Technology::PAPER;
    let mut number =
        |key, min, max, default| root.number(key, Allowed::between(min, max)).unwrap_or(default);
    let technology = Technology {
        // Below 25 °C the paper's formula has the tank gain heat.
        tank_min_c: number("tank_min_c", 25.0, 100.0, paper.tank_min_c),
        tank_max_c: number("tank_max_c", 25.0, 100.0, paper.tank_max_c),
        rod_efficiency: number("rod_efficiency", 0.1, 1.0, paper.rod_efficiency),
        boiler_efficiency: number("boiler_efficiency", 0.1, 1.2, paper.boiler_efficiency),
        vat: number("vat", 0.0, 1.0, paper.vat),
    };
    let Technology { tank_min_c: min, tank_max_c: max, .. } = technology;
    if min > max {
        let cause = format!("`tank_min_c` is {min}, above `tank_max_c`, which is {max}");
        root.report("tank_min_c", cause, "lower the one or raise the other");
    }
    technology
}

fn simulation(mut section: Section<'_>) -> Simulation {
    let mut from_paper = |key| {
        section.get(key).and_then(|entry| entry.one_of("source", &["fitted", "paper"])) == Some(1)
    };
    let (paper_cubic, paper_noise) = (from_paper("cubic"), from_paper("noise"));
    let criterion = section.get("criterion").and_then(|entry| {
        if paper_noise {
            entry.report("has no effect beside the paper's `noise`", "remove one of them");
        }
        Some([Criterion::Aic, Criterion::Bic][entry.one_of("criterion", &["aic", "bic"])?])
    });
    let scale = Allowed::between(0.0, 20.0);
    Simulation {
        years: section.get("years").and_then(|e| e.whole(1, MAX_YEARS)).unwrap_or(100) as usize,
        wind_scale: section.number("wind_scale", scale).unwrap_or(1.0),
        solar_scale: section.number("solar_scale", scale).unwrap_or(1.0),
        clip: section.get("clip").and_then(|entry| entry.boolean()).unwrap_or(true),
        paper_cubic,
        paper_noise,
        criterion: criterion.unwrap_or_default(),
        price_min: section.number("price_min", Allowed::between(-1e9, 0.0)),
        price_max: section.number("price_max", Allowed::POSITIVE),
    }
}

fn investment(mut section: Section<'_>) -> Option<Investment> {
    let cost = section.required("cost", "800.0").and_then(|e| e.number(Allowed::POSITIVE));
    let lifetime_years = section.get("lifetime_years").and_then(|entry| entry.whole(1, 100));
    let interest_rate = section.number("interest_rate", Allowed::between(0.0, 0.5));
    Some(Investment {
        cost: cost?,
        lifetime_years: lifetime_years.unwrap_or(15),
        interest_rate: interest_rate.unwrap_or(0.0),
    })
}

fn fleet(mut section: Section<'_>, folder: &Path) -> Fleet {
    let mut temperatures: Vec<(&State, PathBuf)> = Vec::new();
    for (name, entry) in section.entries_of("temperature") {
        let Some((state, file)) = state(name, &entry).zip(path(&entry, folder)) else { continue };
        if temperatures.iter().any(|(other, _)| other.name == state.name) {
            entry.report(format!("names {} a second time", state.name), "remove one of them");
        }
        temperatures.push((state, file));
    }
    Fleet {
        annual_heat_kwh: section.number("annual_heat_kwh", ANNUAL_HEAT_KWH),
        rod_kw: section.number("rod_kw", sweep::ROD_KW),
        tank_l: section.get("tank_l").and_then(|entry| sweep::tank_litres(&entry)),
        surcharge_per_kwh: section.number("surcharge_per_kwh", sweep::SURCHARGE),
        oil_price_per_kwh: section.number("oil_price_per_kwh", sweep::FUEL_PRICE),
        gas_price_per_kwh: section.number("gas_price_per_kwh", sweep::FUEL_PRICE),
        temperatures,
    }
}
