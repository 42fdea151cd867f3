//! Day-ahead planning, bidding and backtests for district heating plants under uncertainty.
//!
//! Most commands are a function here. It takes a [`Monitor`] for progress and stopping, and returns
//! typed figures beside the [`Results`] that an [`OutputFolder`] saves. Work runs on the current
//! rayon pool, and no result depends on its size.
//!
//! What these pages show keeps working in later releases. Options and results gain fields, so
//! start options from `new` or `default` and then assign to them. The `heatplan-*` crates are
//! public only as far as they are re-exported here, and in `heatplan_forecasting::garch`.
//!
//! # A plan
//!
//! ```
//! use heatplan::{Example, Monitor, PlanOptions, PlanSource, Plant, jiff, read_history};
//!
//! let folder = tempfile::tempdir()?;
//! Example::named("town")?.write(folder.path())?; // synthetic data
//! let plant = Plant::read(&folder.path().join("plant.toml"), &[])?;
//! let history = read_history(&[folder.path().join("history.csv")], Some(plant.zone()))?;
//!
//! let mut request = PlanOptions::default();
//! request.options.scenarios = 10;
//! let tomorrow = PlanSource::History(&history, jiff::civil::date(2026, 1, 15));
//! let plan = heatplan::plan(&plant, tomorrow, &request, &Monitor::default())?;
//!
//! assert_eq!(plan.summary.position_mw.len(), 24);
//! println!("{}", plan.results.tables()["bids"].to_csv());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # A simulation
//!
//! ```
//! use heatplan::{Backtest, Monitor, OutputFolder, Policy};
//! # let folder = tempfile::tempdir()?;
//! # heatplan::Example::named("town")?.write(folder.path())?;
//! # let plant = heatplan::Plant::read(&folder.path().join("plant.toml"), &[])?;
//! # let history = heatplan::read_history(&[folder.path().join("history.csv")], None)?;
//!
//! let mut backtest = Backtest::new(vec!["2026-01-12..2026-01-14".parse()?]);
//! backtest.options.scenarios = 10;
//! let monitor = Monitor::with_listener(|now| eprintln!("{} of {} days", now.done, now.total));
//! let out = OutputFolder::open(&folder.path().join("january"))?;
//! let run = heatplan::simulate(&plant, &history, &backtest, Policy::Curves, &monitor, Some(&out))?;
//! out.save(&run.results)?;
//!
//! assert_eq!(run.dispatch.len(), 3 * 24);
//! println!("{:.0} {}", run.summary.totals.realised_cost, plant.currency());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

#[doc(hidden)]
pub mod cli;
#[doc(hidden)]
pub mod commands;
mod engine;
mod examples;
mod jobs;
mod market;
mod model;
mod report;
mod results;
mod schema;
mod site;
mod studies;

pub use engine::{Backtest, Method, RunOptions, SolveOptions, Solver};
pub use examples::Example;
pub use heatplan_common::{Column, Error, Monitor, Progress, Result, Table};
pub use heatplan_forecasting::{
    HeatModel, PriceModel,
    ar::{ArCoefficients, ArEquation},
};
pub use heatplan_plant::{
    Asset, Carrier, Commitment, Costs, DispatchStep, HeldReserve, Node, NodeFlow, OperatingPoint,
    Pipe, Plant, Provider, Reserve, ReserveKind, State, Store, StoreFlow, Unit, UnitKind,
    UnitOutput, UnitState,
};
pub use heatplan_scenarios::{Fan, Scenario, read_fan};
pub use heatplan_series::{
    History, InputError, IssuedForecast, Period, Problem, Severity, TimeGrid, Warning, WarningCode,
    read_history,
};
/// The crate of the dates, times and zones in this one.
pub use jiff;
pub use results::{
    Activation, BidSign, MidnightState, OfferSummary, OfferedProduct, Policy, ReserveGain,
    ReserveTotals, Settlement, Status,
};
pub use results::{
    Appraisal, CaseDefinition, CaseValue, Change, ComparisonSummary, ConvergenceSummary,
    CountResult, OutputFolder, PeriodStandings, PeriodTotals, PeriodValue, PlanSummary,
    ReplanSummary, Results, RiskPoint, RivalSaving, ScenarioOutcome, ShownScenario,
    SimulationSummary, Standing, Trade, ValueSummary, Worth,
};
pub use studies::compare::{Comparison, compare, compare_ladder};
pub use studies::converge::{ConvergeOptions, Convergence, converge};
pub use studies::forecast::{
    DrawnFan, ForecastOptions, ForecastStudy, ForecastSummary, Scores, forecast, scenarios,
};
pub use studies::household::{
    HouseholdOptions, HouseholdStudy, household,
    summary::{
        AddedLoad, BreakEven, ComparedFit, Criterion, CubicFit, FleetSummary, HouseChoice,
        HouseholdRun, HouseholdSummary, PriceSimulation, PriceStatistics, PriceSummary, StateLoad,
    },
};
pub use studies::plan::{Offer, Plan, PlanOptions, PlanSource, offer, plan};
pub use studies::replan::{Replan, replan};
pub use studies::simulate::{Simulation, simulate};
pub use studies::system::{
    ByKind, CarrierAccount, Earnings, FuelAccount, StoreAccount, SystemAccounts, SystemOptions,
    SystemRun, SystemStudy, SystemSummary, TechnologyAccount, system,
};
pub use studies::totals::{Subject, Totals};
pub use studies::value::{Valuation, ValueStudy, value};
pub use studies::verify::{Verified, verify};
