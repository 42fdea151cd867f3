//! The file of a value study.

use std::{
    path::{Path, PathBuf},
    str::FromStr,
};

use heatplan_forecasting::ar::ArCoefficients;
use heatplan_plant::Plant;
use heatplan_series::{
    History, InputError, Period,
    limits::MAX_SCENARIOS,
    read_history,
    toml_file::{Allowed, Document, Entry, Section},
};

use super::case::{Case, Family};
use crate::{
    Backtest, Error, Policy, Result, RunOptions, Settlement, engine::options::MAX_LOOK_AHEAD_H,
};

/// The newest version of the study file that this release reads.
const FORMAT: i64 = 1;

/// Cases of one plant, and how they are run and valued. The public fields may be changed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ValueStudy {
    /// The files of the history.
    pub history: Vec<PathBuf>,
    /// The days that stand for a year, and how each is run.
    pub backtest: Backtest,
    /// The policies that each case is run under.
    pub policies: Vec<Policy>,
    pub(super) discount_rate: f64,
    pub(super) years: u32,
    pub(super) baseline: String,
    pub(super) plant: Plant,
    pub(super) cases: Vec<Case>,
    pub(super) toml: String,
}

impl ValueStudy {
    /// Reads a study and its plant. `overrides`, such as `fuel.gas.price=60`, apply to the plant
    /// before any case does.
    pub fn read(path: &Path, overrides: &[String]) -> Result<Self> {
        let document = Document::read(path)?;
        let folder = path.parent().unwrap_or(Path::new(""));
        let mut root = document.root(FORMAT)?;
        let file = |entry: &Entry<'_>| Some(folder.join(entry.text()?));
        let history = match root.required("history", "[\"history.csv\"]") {
            Some(entry) => one_or_more(entry).iter().filter_map(file).collect(),
            None => Vec::new(),
        };
        let given = root.get("ar_coefficients").as_ref().and_then(file);
        let given = given.map_or(Ok(ArCoefficients::default()), |path| ArCoefficients::read(&path));
        let backtest = read_backtest(&mut root, given.clone().unwrap_or_default());
        let policies = read_policies(&mut root);
        let rate = root.required("discount_rate", "0.04");
        let discount_rate = rate.and_then(|r| r.number(Allowed::between(-0.2, 1.0))).unwrap_or(0.0);
        let years = root.required("years", "20").and_then(|years| years.whole(1, 200)).unwrap_or(1);
        let plant = match root.required("plant", "\"plant.toml\"").as_ref().and_then(file) {
            Some(path) => read_plant(&path, overrides).map_err(|error| error.problems),
            None => Err(Vec::new()),
        };
        let (baseline, cases) = read_cases(&mut root, plant.as_ref().ok().map(|plant| &plant.0));
        drop(root);

        let mut problems = document.finish().err().map_or(Vec::new(), |error| error.problems);
        problems.extend(given.err().into_iter().flat_map(|error| error.problems));
        let plant = plant.map_err(|more| problems.extend(more)).ok();
        InputError::unless_empty(problems)?;
        let (_, plant) = plant.ok_or_else(|| Error::input("there is no plant", "name its file"))?;
        let toml = document.table().to_string();
        Ok(Self { history, backtest, policies, discount_rate, years, baseline, plant, cases, toml })
    }

    /// Reads the history's files, with times in the plant's zone where they have no offset.
    pub fn read_history(&self) -> Result<History> {
        Ok(read_history(&self.history, Some(self.plant.zone()))?)
    }
}

fn read_plant(
    path: &Path,
    overrides: &[String],
) -> std::result::Result<(Document, Plant), InputError> {
    let document = Plant::document(path, overrides)?;
    let plant = Plant::from_document(&document)?;
    Ok((document, plant))
}

/// The items of a list that is not empty, or a text alone.
fn one_or_more(entry: Entry<'_>) -> Vec<Entry<'_>> {
    if entry.value().is_str() {
        return vec![entry];
    }
    let items = entry.list();
    if items.as_ref().is_some_and(Vec::is_empty) {
        entry.report("is empty", "list at least one");
    }
    items.unwrap_or_default()
}

fn policy(entry: &Entry<'_>) -> Option<Policy> {
    Some(Policy::ALL[entry.one_of("policy", &Policy::ALL.map(Policy::name))?])
}

fn settlement(entry: &Entry<'_>) -> Option<Settlement> {
    Some(Settlement::ALL[entry.one_of("settlement", &Settlement::ALL.map(Settlement::name))?])
}

fn parsed<T: FromStr<Err = InputError>>(entry: &Entry<'_>) -> Option<T> {
    let report = |error: InputError| {
        for problem in error.problems {
            entry.report(format!("is wrong: {}", problem.cause), problem.fix);
        }
    };
    entry.text()?.parse().map_err(report).ok()
}

fn read_policies(root: &mut Section<'_>) -> Vec<Policy> {
    let Some(entry) = root.get("policies") else { return vec![Policy::Curves] };
    one_or_more(entry).iter().filter_map(policy).collect()
}

fn read_backtest(root: &mut Section<'_>, given: ArCoefficients) -> Backtest {
    let periods = root.required("periods", "[\"2025-01-01..2025-12-31\"]").map(one_or_more);
    let periods = periods.iter().flatten().filter_map(parsed::<Period>).collect();
    let preset = match root.get("preset").and_then(|preset| preset.one_of("preset", &["paper"])) {
        Some(_) => RunOptions::default().with_paper_preset(),
        None => RunOptions::default(),
    };
    let preset = preset.with_ar_coefficients(given);
    let mut whole = |key, min, max| root.get(key)?.whole(min, max);
    let warm_up_days = whole("warm_up_days", 0, 366).unwrap_or(0) as u16;
    let mut options = RunOptions {
        scenarios: whole("scenarios", 1, MAX_SCENARIOS as u32)
            .map_or(preset.scenarios, |n| n as usize),
        seed: whole("seed", 0, u32::MAX).map_or(preset.seed, u64::from),
        heat_model: root.get("heat_model").and_then(|m| parsed(&m)).unwrap_or(preset.heat_model),
        price_model: root.get("price_model").and_then(|m| parsed(&m)).unwrap_or(preset.price_model),
        look_ahead_h: root
            .number("look_ahead_h", Allowed::between(0.0, MAX_LOOK_AHEAD_H))
            .or(preset.look_ahead_h),
        ..preset
    };
    options.solve.gap = root.number("gap", Allowed::between(0.0, 1.0)).unwrap_or(options.solve.gap);
    if let Some(settlement) = root.get("settlement").and_then(|s| settlement(&s)) {
        options = options.with_settlement(settlement);
    }
    Backtest { warm_up_days, options, ..Backtest::new(periods) }
}

/// The study's baseline, and every case with its own. Without a `plant` they cannot be judged.
fn read_cases(root: &mut Section<'_>, plant: Option<&Document>) -> (String, Vec<Case>) {
    let baseline = root.required("baseline", "\"today\"");
    let (tables, sweep) = (root.entries_of("case"), root.get("sweep"));
    let Some(plant) = plant else { return Default::default() };
    let mut families: Vec<Family<'_>> = tables
        .into_iter()
        .filter_map(|(name, entry)| Family::of_case(name, entry, plant))
        .collect();
    let named = families.len();
    families.extend(sweep.map(|sweep| Family::of_sweep(sweep, plant)));
    let names: Vec<&str> = families[..named].iter().map(|family| family.name).collect();
    let find = |entry: &Entry<'_>| Some(&families[entry.one_of("case", &names)?]);
    let usual = baseline.as_ref().and_then(find);
    let mut cases: Vec<Case> = Vec::new();
    for family in &families {
        let Some(bases) = family.baseline.as_ref().map_or(usual, find) else { continue };
        for mut case in family.cases.iter().cloned() {
            // Of a swept baseline, the case that was swept to the same values.
            let agrees = |base: &&Case| {
                base.definition.swept.iter().all(|(k, v)| case.definition.swept.get(k) == Some(v))
            };
            match bases.cases.iter().find(agrees) {
                Some(base) => case.definition.baseline = base.name.clone(),
                None if bases.cases.is_empty() => {}
                None => family.entry.report(
                    format!("lacks the swept values of its baseline \"{}\"", bases.name),
                    "give both the same sweep, or name another `baseline`",
                ),
            }
            if cases.iter().any(|other| other.name == case.name) {
                let fault = format!("makes the case \"{}\" a second time", case.name);
                family.entry.report(fault, "list each value once");
            }
            cases.push(case);
        }
    }
    (usual.map(|family| family.name.to_owned()).unwrap_or_default(), cases)
}
