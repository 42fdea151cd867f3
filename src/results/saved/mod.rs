//! Each command's results read back as types: the summary, the options and the tables' columns.
//! Pages, `verify` and later plans use these, so whatever opens has all that they need.

mod backtests;
mod dispatch;
mod forecast;
mod household;
mod offer;
mod options;
mod plan;
mod replan;
mod reserves;
mod system;

use heatplan_plant::Plant;
use heatplan_series::Warning;
use serde::{Deserialize, Serialize};

pub use backtests::{DayRow, SavedComparison, SavedSimulation, SavedValuation};
pub use dispatch::DispatchColumns;
pub use forecast::{HorizonScores, SavedForecast, ScoredSeries};
pub use household::SavedHousehold;
pub use offer::{ProductOffers, SavedLadder, SavedOffer};
pub use options::{BacktestSettings, ConvergeSettings, FanSettings, PlanningSettings};
pub use plan::{Bands, SavedBlock, SavedPlan};
pub use replan::SavedReplan;
pub use reserves::ReserveColumns;
pub use system::{Availability, CarrierColumns, RunColumns, SavedSystem};

use super::{ConvergenceSummary, Damage, Provenance, Results};

/// The keys that every summary has, whatever its command.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Header {
    pub command: String,
    pub provenance: Provenance,
    pub files: Vec<String>,
    /// Release 0.1.0 saved none, and some commands still have only the texts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub warning_details: Option<Vec<Warning>>,
}

/// The results of one command.
pub enum Saved<'a> {
    Check(Plant),
    Offer(SavedOffer<'a>),
    Plan(SavedPlan<'a>),
    Replan(SavedReplan<'a>),
    Simulate(SavedSimulation<'a>),
    Compare(SavedComparison<'a>),
    Converge(ConvergenceSummary, ConvergeSettings),
    Value(SavedValuation),
    Forecast(SavedForecast<'a>),
    System(SavedSystem<'a>),
    Household(SavedHousehold<'a>),
    /// A command of a later version.
    Unknown,
}

impl Results {
    pub(crate) fn header(&self) -> Result<Header, Damage> {
        self.read(&[])
    }

    /// The plant as the run saved it.
    fn plant(&self) -> Result<Plant, Damage> {
        const FILE: &str = "plant.toml";
        let text = self.files.get(FILE);
        let text = text.ok_or_else(|| Damage::of_summary(format!("`files` lacks {FILE}")))?;
        Plant::parse(FILE, text).map_err(|error| {
            let causes: Vec<String> = error.problems.into_iter().map(|own| own.cause).collect();
            Damage { file: FILE.to_owned(), cause: causes.join("; ") }
        })
    }

    pub(crate) fn saved(&self) -> Result<Saved<'_>, Damage> {
        Ok(match self.header()?.command.as_str() {
            "check" => Saved::Check(self.plant()?),
            "offer" => Saved::Offer(SavedOffer::read(self)?),
            "plan" => Saved::Plan(self.saved_plan()?),
            "replan" => Saved::Replan(self.saved_replan()?),
            "simulate" => Saved::Simulate(SavedSimulation::read(self)?),
            "compare" => Saved::Compare(SavedComparison::read(self)?),
            "converge" => Saved::Converge(self.read(&[])?, self.settings()?),
            "value" => Saved::Value(SavedValuation::read(self)?),
            "forecast" => Saved::Forecast(SavedForecast::read(self)?),
            "system" => Saved::System(SavedSystem::read(self)?),
            "household" => Saved::Household(SavedHousehold::read(self)?),
            _ => Saved::Unknown,
        })
    }
}
