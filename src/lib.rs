//! Day-ahead planning, bidding and backtests for district heating plants under uncertainty.

#[doc(hidden)]
pub mod cli;
mod error;
mod examples;
mod market;
mod model;
mod monitor;
pub mod report;
mod simulate;
mod solve;
mod studies;

pub use error::{Error, Result};
pub use examples::Example;
pub use market::BidSign;
pub use monitor::{Monitor, Progress};
pub use simulate::{Backtest, MidnightState, Policy, RunOptions, Settlement};
pub use solve::{Method, SolveOptions, Solver, Status};
pub use studies::compare::{
    Comparison, ComparisonSummary, PeriodStandings, Standing, compare, compare_ladder,
};
pub use studies::converge::{
    ConvergeOptions, Convergence, ConvergenceSummary, CountResult, converge,
};
pub use studies::forecast::{
    DrawnFan, ForecastOptions, ForecastStudy, ForecastSummary, Scores, forecast, scenarios,
};
pub use studies::household::{
    HouseholdOptions, HouseholdStudy, household,
    summary::{
        AddedLoad, BreakEven, CubicFit, FleetSummary, HouseChoice, HouseholdRun, HouseholdSummary,
        PriceSimulation, PriceStatistics, PriceSummary, StateLoad,
    },
};
pub use studies::plan::{Plan, PlanOptions, PlanSource, PlanSummary, RiskPoint, Worth, plan};
pub use studies::simulate::{PeriodTotals, Simulation, SimulationSummary, simulate};
pub use studies::system::{
    ByKind, CarrierAccount, Earnings, FuelAccount, StoreAccount, SystemAccounts, SystemOptions,
    SystemRun, SystemStudy, SystemSummary, TechnologyAccount, system,
};
pub use studies::totals::{Subject, Totals};
pub use studies::value::{
    Appraisal, CaseDefinition, CaseValue, Valuation, ValueStudy, ValueSummary, value,
};
pub use studies::verify::{Verified, verify};
