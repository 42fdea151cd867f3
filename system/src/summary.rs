//! What a study found. Amounts are over the hours that it covers, in its own currency.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::data::Kind;

/// The content of `summary.json`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SystemSummary {
    /// That of all money.
    pub currency: String,
    /// Case by case, and within a case in the order of the sweep.
    pub runs: Vec<SystemRun>,
    /// What the user should know before trusting the results.
    pub warnings: Vec<String>,
}

/// One case at one point of the sweep.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(from = "StoredRun")]
#[non_exhaustive]
pub struct SystemRun {
    /// Its number in the tables, from 1.
    pub run: usize,
    /// Its case and swept values, in words.
    pub label: String,
    /// Its case, if the study has cases.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub case: Option<String>,
    /// The value of each swept path.
    #[serde(flatten)]
    pub swept: Map<String, Value>,
    /// The first run of its baseline case, if that was solved.
    pub baseline_run: Option<usize>,
    /// How much less it costs than that run, shed demand included.
    pub saving: Option<f64>,
    /// Its optimum.
    #[serde(flatten)]
    pub accounts: SystemAccounts,
}

/// A [`SystemRun`] with the accounts first, so that only the keys they leave count as swept.
#[derive(Deserialize)]
struct StoredRun {
    run: usize,
    label: String,
    case: Option<String>,
    baseline_run: Option<usize>,
    saving: Option<f64>,
    #[serde(flatten)]
    accounts: SystemAccounts,
    #[serde(flatten)]
    swept: Map<String, Value>,
}

impl From<StoredRun> for SystemRun {
    fn from(stored: StoredRun) -> Self {
        let StoredRun { run, label, case, baseline_run, saving, accounts, swept } = stored;
        Self { run, label, case, swept, baseline_run, saving, accounts }
    }
}

/// The costs, prices and energy of one optimum.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SystemAccounts {
    /// The willingness to pay for the demand served, less the total cost.
    pub welfare: f64,
    /// Variable plus fixed cost.
    pub total_cost: f64,
    /// Fuel, operation, starts, taxes and fees.
    pub variable_cost: f64,
    /// Annuities and fixed upkeep.
    pub fixed_cost: f64,
    /// The part of the variable cost that is taxes and fees.
    pub taxes: f64,
    /// The willingness to pay for the demand that was shed.
    pub shed_cost: f64,
    /// Net emissions.
    pub co2_t: f64,
    /// What one more tonne under the cap would save. A cap of zero that nothing can offset is a
    /// ban, and has no price.
    pub co2_price: Option<f64>,
    /// The plain mean over time. Several carriers of a kind are weighted by their demand.
    pub mean_price: ByKind<Option<f64>>,
    /// The mean weighted by the demand served.
    pub consumer_price: ByKind<Option<f64>>,
    /// Demand that was not served.
    pub shed_mwh: ByKind<f64>,
    /// Of the technologies whose group starts with `wind`.
    pub wind_mw: f64,
    /// The share of the available wind that is not used.
    pub wind_curtailment: Option<f64>,
    /// Wind's share of the power made by technologies and from inflow.
    pub wind_share: Option<f64>,
    /// The share of the technologies' heat that is made together with power.
    pub chp_share: Option<f64>,
    /// The share of the technologies' heat that is made from power.
    pub power_to_heat_share: Option<f64>,
    /// The hours covered.
    pub covered_hours: f64,
    /// Each carrier's balance.
    pub carriers: Vec<CarrierAccount>,
    /// Each fuel's use.
    pub fuels: Vec<FuelAccount>,
    /// Each technology, built or not.
    pub technologies: Vec<TechnologyAccount>,
    /// Each store, built or not.
    pub stores: Vec<StoreAccount>,
}

/// A figure for all heat and one for all power.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ByKind<T> {
    /// Of the carriers of the kind `heat`.
    pub heat: T,
    /// Of the carriers of the kind `power`.
    pub power: T,
}

impl<T> ByKind<T> {
    pub(super) fn from_fn(figure: impl Fn(Kind) -> T) -> Self {
        Self { heat: figure(Kind::Heat), power: figure(Kind::Power) }
    }
}

/// One carrier's demand and prices.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CarrierAccount {
    /// Its name in the study.
    pub name: String,
    /// Before any is shed.
    pub demand_mwh: f64,
    /// Demand that was not served.
    pub shed_mwh: f64,
    /// Supply that was thrown away.
    pub surplus_mwh: f64,
    /// The plain mean over time.
    pub mean_price: f64,
    /// What the demand served pays at each step's price.
    pub payments: f64,
    /// `power`, `heat` or `other`. Results of release 0.1.0 do not say.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<String>,
}

/// One fuel's use and worth.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FuelAccount {
    /// Its name in the study.
    pub name: String,
    /// Whether bought or made.
    pub used_mwh: f64,
    /// Its price with the rent of any limit, or the cost of making it; a mean over time.
    pub marginal_price: f64,
}

/// What an asset earns at the optimum's prices, against what its capacity costs.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Earnings {
    /// Sales less purchases, variable costs, taxes and the price of its CO2.
    pub operating_profit: f64,
    /// Annuities and fixed upkeep.
    pub fixed_cost: f64,
    /// Operating profit less fixed cost, per year and MW (per MWh, for a store).
    pub marginal_value: Option<f64>,
}

/// One technology, in terms of its main output.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TechnologyAccount {
    /// Its name in the study.
    pub name: String,
    /// Its group in the study.
    pub group: String,
    /// The carrier or fuel that it makes.
    pub output: String,
    /// Given or built.
    pub capacity_mw: f64,
    /// Of its main output.
    pub output_mwh: f64,
    /// Output over capacity.
    pub full_load_hours: Option<f64>,
    /// What its profile offered and it did not make.
    pub curtailed_mwh: Option<f64>,
    /// Its profit and cost.
    #[serde(flatten)]
    pub earnings: Earnings,
}

/// One store, with its heat pump or converter.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StoreAccount {
    /// Its name in the study.
    pub name: String,
    /// Its group in the study.
    pub group: String,
    /// What it holds.
    pub carrier: String,
    /// Given or built.
    pub capacity_mwh: f64,
    /// Of its heat pump or converter, if it has one.
    pub converter_mw: Option<f64>,
    /// Taken from the carrier.
    pub charged_mwh: f64,
    /// Taken out of the store, before any heat pump adds its power.
    pub discharged_mwh: f64,
    /// Discharge over capacity.
    pub full_cycles: Option<f64>,
    /// Its profit and cost.
    #[serde(flatten)]
    pub earnings: Earnings,
}
