//! One policy, rolled day by day.

use heatplan_plant::{DispatchStep, Plant, State};
use heatplan_series::History;

use super::{
    savings::StoreCredits,
    totals::{Subject, Totals, add_backtest_files},
};
use crate::{
    Backtest, Monitor, Policy, Result,
    engine::backtest::{BacktestRuns, NamedPolicy, roll},
    jobs::{Division, Ended},
    results::{OutputFolder, PeriodTotals, Results, SimulationSummary},
};

/// A finished simulation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Simulation {
    /// Its figures.
    pub summary: SimulationSummary,
    /// Every step of every period.
    pub dispatch: Vec<DispatchStep>,
    /// The state that the last period ends in.
    pub state: State,
    /// The same, in the form that is saved.
    pub results: Results,
}

/// Rolls `policy` over the backtest's periods. With a `folder`, each finished day is saved
/// there, and the same call after an interruption goes on from them.
pub fn simulate(
    plant: &Plant,
    history: &History,
    backtest: &Backtest,
    policy: Policy,
    monitor: &Monitor,
    folder: Option<&OutputFolder>,
) -> Result<Simulation> {
    simulate_divided(plant, history, backtest, policy, monitor, folder, &Division::Whole)?.whole()
}

/// [`simulate`], as far as `division` lets it go.
pub fn simulate_divided(
    plant: &Plant,
    history: &History,
    backtest: &Backtest,
    policy: Policy,
    monitor: &Monitor,
    folder: Option<&OutputFolder>,
    division: &Division,
) -> Result<Ended<Simulation>> {
    for name in ["plant.toml", "state.toml"] {
        folder.map(|folder| folder.check_toml(name)).transpose()?;
    }
    let entries = [NamedPolicy::new(policy, &backtest.options)];
    let ended = roll(plant, history, backtest, &entries, monitor, folder, division)?;
    Ok(ended.map(|rolled| assemble(plant, &entries, rolled)))
}

fn assemble(plant: &Plant, entries: &[NamedPolicy; 1], mut rolled: BacktestRuns) -> Simulation {
    let policy = entries[0].policy;
    let totals = Totals::of(plant, rolled.days_of(0));
    let periods = rolled.periods.iter().zip(&rolled.days[0]);
    let summary = SimulationSummary {
        subject: Subject::new(plant, rolled.periods[0].truth[0].hours),
        policy,
        bound: (policy == Policy::Hindsight).then_some(totals.realised_cost - totals.solver_gap),
        totals,
        periods: periods
            .clone()
            .map(|(s, days)| PeriodTotals {
                period: s.period,
                totals: Totals::of(plant, days.iter()),
            })
            .collect(),
        warnings: rolled.warning_texts(),
        warning_details: rolled.warnings.clone(),
    };
    let mut state = State::default();
    for (span, days) in periods {
        state = days.iter().fold(span.initial.clone(), |state, day| state.after(&day.dispatch));
    }
    let mut results = Results::new("simulate", &summary, &rolled.provenance);
    let credits = StoreCredits::new(plant, &rolled, 0);
    add_backtest_files(&mut results, plant, (&rolled, &credits), entries, |_| {
        "dispatch".to_owned()
    });
    results.add_file("state.toml", state.to_toml(plant));
    let dispatch =
        rolled.days.swap_remove(0).into_iter().flatten().flat_map(|day| day.dispatch).collect();
    Simulation { summary, dispatch, state, results }
}
