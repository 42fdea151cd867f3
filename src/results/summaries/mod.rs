//! The content of each command's `summary.json`. The studies compute them.

mod compare;
mod converge;
mod forecast;
mod plan;
mod replan;
mod reserves;
mod simulate;
mod subject;
mod value;

pub use compare::{ComparisonSummary, PeriodStandings, RivalSaving, Standing};
pub use converge::{ConvergenceSummary, CountResult};
pub use forecast::{ForecastSummary, Scores};
pub use plan::{PlanSummary, RiskPoint, ScenarioOutcome, ShownScenario, Worth};
pub use replan::{Change, ReplanSummary, Trade};
pub use reserves::{Activation, OfferSummary, OfferedProduct, ReserveGain, ReserveTotals};
pub use simulate::{PeriodTotals, SimulationSummary, Totals};
pub use subject::Subject;
pub use value::{Appraisal, CaseDefinition, CaseValue, PeriodValue, ValueSummary};
