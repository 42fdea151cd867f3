//! Several policies over the same days, and whether their differences are real.

use std::ops::Range;

use heatplan_plant::Plant;
use heatplan_series::History;

use super::{
    savings::StoreCredits,
    totals::{Subject, Totals, add_backtest_files},
};
use crate::{
    Backtest, Error, Monitor, Policy, Result, RunOptions, Settlement,
    engine::{
        backtest::{BacktestRuns, NamedPolicy, roll},
        rolling::Day,
    },
    jobs::{Division, Ended},
    results::{
        ComparisonSummary, OutputFolder, PeriodStandings, ReserveGain, Results, RivalSaving,
        Standing, bootstrap::sum_interval,
    },
};

/// A finished comparison.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// Its figures.
    pub summary: ComparisonSummary,
    /// The same with every dispatch, in the form that is saved.
    pub results: Results,
}

/// Rolls each of `policies` over the backtest's periods, each with its own state. With a
/// `folder`, each finished day is saved there, and the same call goes on from them.
pub fn compare(
    plant: &Plant,
    history: &History,
    backtest: &Backtest,
    policies: &[Policy],
    monitor: &Monitor,
    folder: Option<&OutputFolder>,
) -> Result<Comparison> {
    let entries = entries(policies, &backtest.options)?;
    compare_divided(plant, history, backtest, &entries, monitor, folder, &Division::Whole)?.whole()
}

/// Each of `policies`, with the same options.
pub fn entries(policies: &[Policy], options: &RunOptions) -> Result<Vec<NamedPolicy>> {
    if let Some(index) =
        (0..policies.len()).find(|index| policies[..*index].contains(&policies[*index]))
    {
        return Err(Error::input(
            format!("the policy {} is named twice", policies[index].name()),
            "name it once",
        ));
    }
    Ok(policies.iter().map(|policy| NamedPolicy::new(*policy, options)).collect())
}

/// Like [`compare`], for the steps from the paper's method to heatplan's, one change at a time.
pub fn compare_ladder(
    plant: &Plant,
    history: &History,
    backtest: &Backtest,
    monitor: &Monitor,
    folder: Option<&OutputFolder>,
) -> Result<Comparison> {
    let entries = ladder(&backtest.options);
    compare_divided(plant, history, backtest, &entries, monitor, folder, &Division::Whole)?.whole()
}

/// The steps from the paper's method to the one that is `asked` for.
pub fn ladder(asked: &RunOptions) -> Vec<NamedPolicy> {
    let paper = asked.clone().with_paper_preset();
    let forecasts = RunOptions {
        heat_model: asked.heat_model,
        price_model: asked.price_model,
        ..paper.clone()
    };
    let look_ahead = RunOptions { look_ahead_h: asked.look_ahead_h, ..forecasts.clone() };
    let estimated = RunOptions { midnight_state: asked.midnight_state, ..look_ahead.clone() };
    let stepwise = RunOptions { settlement: Settlement::Stepwise, ..estimated.clone() };
    let paper_stepwise = RunOptions {
        settlement: stepwise.settlement,
        midnight_state: stepwise.midnight_state,
        ..paper.clone()
    };
    let rungs = [
        ("paper-deterministic", Policy::Deterministic, &paper),
        ("paper-stochastic", Policy::Stochastic, &paper),
        ("forecasts", Policy::Deterministic, &forecasts),
        ("fan", Policy::Stochastic, &forecasts),
        ("curves", Policy::Curves, &forecasts),
        ("look-ahead", Policy::Curves, &look_ahead),
        ("estimated-midnight", Policy::Curves, &estimated),
        ("stepwise", Policy::Curves, &stepwise),
        ("paper-stepwise", Policy::Deterministic, &paper_stepwise),
        ("hindsight", Policy::Hindsight, asked),
    ];
    rungs
        .map(|(name, policy, options)| NamedPolicy { name, policy, options: options.clone() })
        .into()
}

/// Compares `entries`, as far as `division` lets it go.
pub fn compare_divided(
    plant: &Plant,
    history: &History,
    backtest: &Backtest,
    entries: &[NamedPolicy],
    monitor: &Monitor,
    folder: Option<&OutputFolder>,
    division: &Division,
) -> Result<Ended<Comparison>> {
    folder.map(|folder| folder.check_toml("plant.toml")).transpose()?;
    // The last policy that is not hindsight is also run with no reserves offered.
    let selling = entries.iter().rposition(|entry| entry.policy != Policy::Hindsight);
    let selling = selling.filter(|_| !plant.reserves().is_empty());
    let without = selling.map(|index| {
        let options = RunOptions { withholds_reserves: true, ..entries[index].options.clone() };
        NamedPolicy { name: "without-reserves", policy: entries[index].policy, options }
    });
    let all: Vec<NamedPolicy> = entries.iter().cloned().chain(without).collect();
    let ended = roll(plant, history, backtest, &all, monitor, folder, division)?;
    Ok(ended.map(|rolled| assemble(plant, backtest, entries, &rolled, selling)))
}

/// If an entry is `selling` reserves, `rolled` ends with the same one selling none.
fn assemble(
    plant: &Plant,
    backtest: &Backtest,
    entries: &[NamedPolicy],
    rolled: &BacktestRuns,
    selling: Option<usize>,
) -> Comparison {
    let baseline = entries.iter().position(|c| c.policy == Policy::Deterministic).unwrap_or(0);
    let credits = &StoreCredits::new(plant, rolled, baseline);
    let against_baseline =
        AgainstBaseline { plant, rolled, credits, entries, baseline, seed: backtest.options.seed };
    let periods = rolled.periods.iter().enumerate();
    let summary = ComparisonSummary {
        subject: Subject::new(plant, rolled.periods[0].truth[0].hours),
        baseline: entries[baseline].name.to_owned(),
        policies: against_baseline.standings(0..rolled.periods.len()),
        periods: periods
            .map(|(i, s)| PeriodStandings {
                period: s.period,
                policies: against_baseline.standings(i..i + 1),
            })
            .collect(),
        over_rival: against_baseline.over_rival(),
        reserve_gain: selling.map(|index| against_baseline.reserve_gain(index)),
        warnings: rolled.warning_texts(),
        warning_details: rolled.warnings.clone(),
    };
    let mut results = Results::new("compare", &summary, &rolled.provenance);
    let table_name = |name: &str| format!("dispatch-{name}");
    add_backtest_files(&mut results, plant, (rolled, credits), entries, table_name);
    Comparison { summary, results }
}

/// Holds each policy's days against those of the baseline.
struct AgainstBaseline<'a> {
    plant: &'a Plant,
    rolled: &'a BacktestRuns,
    credits: &'a StoreCredits,
    entries: &'a [NamedPolicy],
    baseline: usize,
    seed: u64,
}

impl AgainstBaseline<'_> {
    fn cost(&self, entry: usize) -> f64 {
        self.rolled.days_of(entry).map(Day::realised_cost).sum()
    }

    fn interval(&self, base: usize, own: usize, periods: Range<usize>) -> Option<[f64; 2]> {
        sum_interval(&self.credits.daily_savings(self.rolled, base, own)[periods], self.seed)
    }

    fn reserve_gain(&self, selling: usize) -> ReserveGain {
        let without = self.entries.len();
        ReserveGain {
            policy: self.entries[selling].name.to_owned(),
            cost_without: self.cost(without),
            gain: self.cost(without) - self.cost(selling),
            interval: self.interval(without, selling, 0..self.rolled.periods.len()),
        }
    }

    /// `curves` against the cheapest policy that is run alike, but with no scenarios.
    fn over_rival(&self) -> Option<RivalSaving> {
        let entries = self.entries;
        let own = entries.iter().rposition(|entry| entry.policy == Policy::Curves)?;
        let is_rival = |index: &usize| {
            let entry = &entries[*index];
            entry.policy.follows_point_forecast() && entry.options == entries[own].options
        };
        let rivals = (0..entries.len()).filter(is_rival);
        let rival = rivals.min_by(|a, b| self.cost(*a).total_cmp(&self.cost(*b)))?;
        let saving = self.cost(rival) - self.cost(own);
        Some(RivalSaving {
            policy: entries[own].name.to_owned(),
            rival: entries[rival].name.to_owned(),
            saving,
            saving_interval: self.interval(rival, own, 0..self.rolled.periods.len()),
            gain: share(saving, self.cost(rival)),
        })
    }

    fn standings(&self, periods: Range<usize>) -> Vec<Standing> {
        let days = |index: usize| &self.rolled.days[index][periods.clone()];
        let totals = |index: usize| Totals::of(self.plant, days(index).iter().flatten());
        let base = totals(self.baseline);
        let hindsight = self.entries.iter().position(|entry| entry.policy == Policy::Hindsight);
        let within_reach = hindsight.map(|index| base.realised_cost - totals(index).realised_cost);
        let standing = |(index, entry): (usize, &NamedPolicy)| {
            let totals = totals(index);
            let saving = base.realised_cost - totals.realised_cost;
            let is_hindsight = Some(index) == hindsight;
            Standing {
                name: entry.name.to_owned(),
                saving,
                saving_interval: self.interval(self.baseline, index, periods.clone()),
                gain: share(saving, base.realised_cost),
                expected_gain: share(base.expected_cost - totals.expected_cost, base.expected_cost)
                    .filter(|_| !is_hindsight),
                capture: within_reach.and_then(|most| share(saving, most)),
                bound: is_hindsight.then_some(totals.realised_cost - totals.solver_gap),
                totals,
            }
        };
        self.entries.iter().enumerate().map(standing).collect()
    }
}

fn share(part: f64, whole: f64) -> Option<f64> {
    (whole.abs() > 1e-6).then(|| part / whole.abs())
}
