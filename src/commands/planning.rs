//! The fields that `offer`, `plan`, `simulate`, `compare` and `converge` share.

use std::path::{Path, PathBuf};

use heatplan_plant::{Plant, State};
use heatplan_series::{History, Period};
use serde::{Deserialize, Serialize};

use super::{
    fields,
    forecasting::{Models, read_required_history},
};
use crate::{
    Backtest, Method, MidnightState, Policy, Result, Results, RunOptions, Settlement, SolveOptions,
    Solver,
};

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct PlantFile {
    #[serde(serialize_with = "fields::path")]
    pub plant: PathBuf,
    pub set: Vec<String>,
}

impl PlantFile {
    pub(super) fn read(&self) -> Result<Plant> {
        Ok(Plant::read(&self.plant, &self.set)?)
    }
}

pub(super) fn read_state(file: Option<&Path>, plant: &Plant) -> Result<Option<State>> {
    Ok(file.map(|path| State::read(path, plant)).transpose()?)
}

pub(super) fn read_commitments(folders: &[PathBuf]) -> Result<Vec<Results>> {
    folders.iter().map(|folder| Results::load(folder)).collect()
}

/// A set of defaults.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Preset {
    Paper,
}

/// How each day is planned.
#[derive(Clone, Serialize, Deserialize)]
#[serde(default)]
pub struct Planning {
    pub preset: Option<Preset>,
    pub scenarios: usize,
    pub reduce_from: Option<usize>,
    pub seed: u64,
    pub look_ahead: Option<f64>,
    pub cvar_weight: f64,
    pub cvar_level: f64,
    pub method: Method,
    pub solver: Solver,
    pub gap: f64,
    pub time_limit: Option<f64>,
    #[serde(flatten)]
    pub models: Models,
}

impl Default for Planning {
    fn default() -> Self {
        let RunOptions { scenarios, reduce_from, seed, cvar_weight, cvar_level, solve, .. } =
            RunOptions::default();
        let SolveOptions { method, solver, gap, time_limit } = solve;
        Self {
            preset: None,
            scenarios,
            reduce_from,
            seed,
            look_ahead: None,
            cvar_weight,
            cvar_level,
            method,
            solver,
            gap,
            time_limit,
            models: Models::default(),
        }
    }
}

impl Planning {
    pub(super) fn options(&self) -> Result<RunOptions> {
        let preset = match self.preset {
            Some(Preset::Paper) => RunOptions::default().with_paper_preset(),
            None => RunOptions::default(),
        };
        let Self {
            scenarios,
            reduce_from,
            seed,
            cvar_weight,
            cvar_level,
            method,
            solver,
            gap,
            time_limit,
            ..
        } = *self;
        self.models.applied_to(RunOptions {
            look_ahead_h: self.look_ahead.or(preset.look_ahead_h),
            scenarios,
            reduce_from,
            seed,
            cvar_weight,
            cvar_level,
            solve: SolveOptions { method, solver, gap, time_limit },
            ..preset
        })
    }

    /// Whether an option is set that only matters where heatplan draws the fan.
    pub(super) fn shapes_the_fan(&self) -> bool {
        let defaults = RunOptions::default();
        (self.scenarios, self.seed) != (defaults.scenarios, defaults.seed)
            || self.reduce_from.is_some()
            || self.look_ahead.is_some()
            || self.models.heat_model.is_some()
            || self.models.price_model.is_some()
            || self.models.ar_coefficients.is_some()
    }

    /// The policy that the preset stands for, if there is one.
    pub(super) fn preset_policy(&self) -> Option<Policy> {
        self.preset.map(|Preset::Paper| Policy::Stochastic)
    }
}

/// The plant and the days of a backtest.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Rolling {
    #[serde(flatten)]
    pub plant: PlantFile,
    #[serde(serialize_with = "fields::paths")]
    pub history: Vec<PathBuf>,
    pub period: Vec<Period>,
    pub warm_up_days: u16,
    #[serde(serialize_with = "fields::optional_path")]
    pub state: Option<PathBuf>,
    pub settlement: Option<Settlement>,
    pub midnight_state: Option<MidnightState>,
}

impl Rolling {
    pub(super) fn read(&self, planning: &Planning) -> Result<(Plant, History, Backtest)> {
        fields::required("--period", self.period.first())?;
        check_warm_up(Some(self.warm_up_days))?;
        let plant = self.plant.read()?;
        let history = read_required_history(&self.history, Some(plant.zone()))?;
        let mut options = planning.options()?;
        if let Some(settlement) = self.settlement {
            options = options.with_settlement(settlement);
        }
        options.midnight_state = self.midnight_state.unwrap_or(options.midnight_state);
        let state = read_state(self.state.as_deref(), &plant)?;
        let backtest = Backtest {
            periods: self.period.clone(),
            warm_up_days: self.warm_up_days,
            state,
            options,
        };
        Ok((plant, history, backtest))
    }
}

pub(super) fn check_warm_up(days: Option<u16>) -> Result<()> {
    fields::within("--warm-up-days", days, 0..=366)
}
