//! What a household study finds. Money is in the currency of its prices.

mod prices;

use serde::{Deserialize, Serialize};

pub use prices::{
    ComparedFit, Criterion, CubicFit, PriceSimulation, PriceStatistics, PriceSummary,
};

/// The content of a household study's `summary.json`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct HouseholdSummary {
    /// The year of the prices and the weather.
    pub year: i16,
    /// The time zone of its days.
    pub timezone: String,
    /// The currency of the prices.
    pub currency: String,
    /// The state whose heat profile the house has; `None` for a measured load.
    pub region: Option<String>,
    /// The heat that the house draws in the year, without the tank's losses.
    pub annual_heat_kwh: f64,
    /// Whether each day's heat is spread evenly over its hours; `None` for a measured load.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub flat_hourly_shape: Option<bool>,
    /// The tank's lowest temperature.
    pub tank_min_c: f64,
    /// Its highest.
    pub tank_max_c: f64,
    /// The VAT on power, as a fraction.
    pub vat: f64,
    /// What the rod costs to install, if the study says.
    pub investment: Option<f64>,
    /// Every combination of the sweep, with the surcharge varying fastest.
    pub runs: Vec<HouseholdRun>,
    /// The run, counted from 1, that is shown step by step: the first house at the middle of the
    /// listed surcharges.
    pub featured_run: usize,
    /// With an investment: a row for each fuel, rod and tank.
    pub break_even: Vec<BreakEven>,
    /// The prices, and their model.
    pub prices: PriceSummary,
    /// The load that the paper's houses would add.
    pub fleet: Option<FleetSummary>,
    /// What to know before trusting the results.
    pub warnings: Vec<String>,
}

/// The swept values of one run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct HouseChoice {
    /// The fuel's name if its price is one of the paper's, and otherwise as in `fuel at 0.07`.
    pub fuel: String,
    /// What the house pays for fuel, all taxes included.
    pub fuel_price_per_kwh: f64,
    /// The most power that the rod takes.
    pub rod_kw: f64,
    /// The tank's volume in litres.
    pub tank_l: f64,
    /// What the house pays on top of the spot price, after any relief and before VAT.
    pub surcharge_per_kwh: f64,
    /// How far that lies below the full surcharge, if the study gives one.
    pub tax_relief_per_kwh: Option<f64>,
}

/// One house's year. With simulated prices, each figure is the mean over the drawn years.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct HouseholdRun {
    /// The swept values.
    #[serde(flatten)]
    pub choice: HouseChoice,
    /// Power and fuel, when each day is planned on its own prices alone.
    pub annual_cost: f64,
    /// Fuel, when the boiler does all the work.
    pub annual_cost_without_rod: f64,
    /// The difference between the two.
    pub saving: f64,
    /// The savings that 5% and 95% of the drawn years fall below.
    pub saving_band: Option<[f64; 2]>,
    /// The cost when the whole year's prices are known; no control can do better.
    pub annual_cost_perfect_knowledge: f64,
    /// The saving at that cost: the ceiling.
    pub saving_perfect_knowledge: f64,
    /// The fuel that the rod replaces.
    pub fuel_saved_kwh: f64,
    /// The power that the rod takes.
    pub power_used_kwh: f64,
    /// The hours in which it runs, at any output.
    pub rod_hours: f64,
    /// The investment over the saving; `None` without either.
    pub payback_years: Option<f64>,
}

/// Where the investment in one rod just pays.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BreakEven {
    /// The fuel's name if its price is one of the paper's, and otherwise as in `fuel at 0.07`.
    pub fuel: String,
    /// What the house pays for fuel.
    pub fuel_price_per_kwh: f64,
    /// The most power that the rod takes.
    pub rod_kw: f64,
    /// The tank's volume in litres.
    pub tank_l: f64,
    /// The annual saving that repays the investment, with interest, over its lifetime.
    pub needed_saving: f64,
    /// The surcharge that gives this saving. Below 0 it is a subsidy; `None` if none does.
    pub surcharge_per_kwh: Option<f64>,
}

/// The paper's houses, each with a rod, in the real year or the first drawn one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FleetSummary {
    /// The heat that each house draws in the year.
    #[serde(default = "heat_of_the_first_release")]
    pub annual_heat_kwh: f64,
    /// The states that have weather of their own. The others share the house's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub states_with_own_weather: Option<usize>,
    /// Each house's rod.
    pub rod_kw: f64,
    /// Each house's tank, in litres.
    pub tank_l: f64,
    /// What they pay on top of the spot price.
    pub surcharge_per_kwh: f64,
    /// What those with oil boilers pay for fuel.
    pub oil_price_per_kwh: f64,
    /// What those with gas boilers pay for fuel.
    pub gas_price_per_kwh: f64,
    /// All states together.
    #[serde(flatten)]
    pub load: AddedLoad,
    /// Each state.
    pub states: Vec<StateLoad>,
}

fn heat_of_the_first_release() -> f64 {
    crate::paper::ANNUAL_HEAT_KWH
}

/// The houses of one state.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StateLoad {
    /// Its English name.
    pub state: String,
    /// What its rods take.
    #[serde(flatten)]
    pub load: AddedLoad,
}

/// The power that some houses' rods take from the grid.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct AddedLoad {
    /// The number of houses.
    pub houses: u32,
    /// In the year.
    pub energy_gwh: f64,
    /// In the highest step.
    pub peak_mw: f64,
}

impl HouseChoice {
    /// Whether the two differ in nothing but the surcharge.
    pub(crate) fn is_same_house(&self, other: &Self) -> bool {
        let house = |c: &Self| (c.fuel_price_per_kwh, c.rod_kw, c.tank_l);
        self.fuel == other.fuel && house(self) == house(other)
    }
}
