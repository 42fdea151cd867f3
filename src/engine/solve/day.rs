//! Solves a day problem by the chosen method, and always ends with a plan if one exists.

use std::path::Path;

use heatplan_common::{Error, Result, Stop};
use heatplan_linear::mip::{Backend, Choices};
use heatplan_twostage::{
    Bounded, ExtensiveForm, Start, decompose, evaluate, solve_extensive, wait_and_see_bound,
};

use super::{
    deterministic::DeterministicModel,
    plans::{DayPlan, EvaluatedPlan, ScenarioCosts, SolvedPlan},
    settings::{Method, SolveOptions, Solver},
    stochastic::StochasticModel,
};
use crate::{
    market::{EnergyCurves, Ledger, OrderBook},
    model::DayProblem,
    results::Status,
};

/// One scenario is cheap, so it is solved to this share of the gap that was asked for.
pub const DETERMINISTIC_SHARE: f64 = 0.1;
/// To finish a small problem, the extensive form gets this many nodes times scenario steps.
const FINISH_WORK: usize = 200_000;
/// The proposals in a row that may gain nothing: in a plan that needs them for its proof, and in
/// any other. Better commitments mostly turn up early, and the rest only raise the bound.
const PATIENCE: (usize, usize) = (150, 40);
/// The most of the time that the mean scenario's plan may take, once it has a solution.
const MEAN_SHARE: f64 = 0.25;

/// The best plan for a problem of one scenario.
pub fn solve_deterministic(problem: &DayProblem<'_>, gap: f64, stop: &Stop) -> Result<SolvedPlan> {
    let model = DeterministicModel::new(problem, &Ledger::default());
    let found =
        model.solve(DETERMINISTIC_SHARE * gap, stop)?.ok_or_else(|| model.contradiction(stop))?;
    Ok(SolvedPlan::new(model.plan(&found), found.bound, gap, stop))
}

/// A plan with its best recourse in each scenario; `None` if one has none. Each scenario's search
/// starts from its entry of `held`, if there is one.
pub fn evaluate_plan(
    problem: &DayProblem<'_>,
    plan: &DayPlan,
    held: Vec<Choices>,
    gap: f64,
    stop: &Stop,
) -> Result<Option<EvaluatedPlan>> {
    let model = StochasticModel::new(problem, &plan.orders);
    Ok(evaluate(&model, &model.decision(plan), held, gap, stop)?.map(|found| model.plan(found)))
}

/// Writes the extensive form in which `orders` are open, with the stores' `directions` or without.
pub fn write_model(
    problem: &DayProblem<'_>,
    orders: &OrderBook,
    directions: bool,
    path: &Path,
) -> Result<()> {
    let model = StochasticModel::new(problem, orders);
    let mut form = ExtensiveForm::new(&model);
    if directions {
        form.state_exclusive_pairs();
    }
    form.write(path)
}

/// The best commitments and volumes for `orders`, and the solver's failure if the mean scenario's
/// plan had to stand in for them.
pub fn solve(
    problem: &DayProblem<'_>,
    orders: &OrderBook,
    options: &SolveOptions,
    stop: &Stop,
) -> Result<(SolvedPlan, Option<Error>)> {
    let extensive = options.method == Method::Extensive || options.solver == Solver::Cbc;
    if problem.scenarios.len() == 1 && !extensive {
        return Ok((solve_deterministic(problem, options.gap, stop)?, None));
    }
    let mean = problem.deterministic(problem.mean_steps());
    let mean = DeterministicModel::new(&mean, &Ledger::default())
        .sketch(options.gap, &stop.share(MEAN_SHARE))?;
    let model = &StochasticModel::new(problem, orders);
    // The extensive form's solution, or the plan that stands in for it, has yet to be evaluated.
    let stop_search = &stop.leaving(f64::from(extensive) * problem.pass_seconds(), 0.5);
    let search = Search { problem, orders, model, mean: &mean, options, stop: stop_search };
    let (found, failure) = match if extensive { search.extensive() } else { search.decomposed() } {
        Ok(found) => (found, None),
        Err(error @ Error::Solver(_)) => (None, Some(error)),
        Err(error) => return Err(error),
    };
    let stands_in = found.is_none();
    let Bounded { best, mut bound } = match found {
        Some(found) => found,
        None => {
            let held = vec![mean.choices[0].clone(); problem.scenarios.len()];
            match evaluate(model, &model.decision_like(&mean.plan), held, options.gap, stop)? {
                Some(best) => Bounded::new(best, f64::NEG_INFINITY),
                None => return Err(failure.unwrap_or_else(|| search.why_no_plan())),
            }
        }
    };
    if !bound.is_finite() {
        bound = wait_and_see_bound(model, stop)?;
    }
    let mut solved = SolvedPlan::new(model.plan(best), bound, options.gap, stop_search);
    if stands_in {
        let ran_out = failure.is_none() && stop_search.is_due();
        solved.status = if ran_out { Status::TimeLimit } else { Status::Fallback };
    }
    Ok((solved, failure))
}

#[derive(Clone, Copy)]
struct Search<'a> {
    problem: &'a DayProblem<'a>,
    orders: &'a OrderBook,
    model: &'a StochasticModel<'a>,
    mean: &'a EvaluatedPlan,
    options: &'a SolveOptions,
    stop: &'a Stop,
}

impl Search<'_> {
    fn extensive(&self) -> Result<Option<Bounded<ScenarioCosts>>> {
        let backend =
            if self.options.solver == Solver::Cbc { Backend::Cbc } else { Backend::Highs };
        solve_extensive(self.model, backend, (self.options.gap, self.mean.turnover), self.stop)
    }

    fn decomposed(&self) -> Result<Option<Bounded<ScenarioCosts>>> {
        let Self { problem, options, stop, .. } = *self;
        match self.by_benders()? {
            // The mean's commitments can be infeasible where the plant's limits vary by scenario.
            None if !stop.is_due() => self.extensive(),
            Some(solved)
                if self.may_finish() && !solved.is_within(options.gap) && !stop.is_due() =>
            {
                let nodes = (FINISH_WORK / problem.scenario_steps()) as i32;
                ExtensiveForm::new(self.model).finish(solved, options.gap, nodes, stop).map(Some)
            }
            found => Ok(found),
        }
    }

    fn may_finish(&self) -> bool {
        self.options.method == Method::Auto && self.problem.thorough && self.problem.is_small()
    }

    fn patience(&self) -> usize {
        if self.problem.thorough && !self.may_finish() { PATIENCE.0 } else { PATIENCE.1 }
    }

    fn by_benders(&self) -> Result<Option<Bounded<ScenarioCosts>>> {
        let Self { problem, orders, model, mean, stop, .. } = *self;
        // Where the relaxation misleads, the best fixed position may be a better start for curves.
        let fixed_position = || {
            if orders.energy.is_fixed_position() || !orders.blocks.units.is_empty() {
                return Ok(None);
            }
            let mut orders = orders.clone();
            orders.energy = EnergyCurves::fixed_position(problem);
            let simpler = &StochasticModel::new(problem, &orders);
            let found = Search { orders: &orders, model: simpler, ..*self }.by_benders()?;
            Ok(found.map(|found| model.decision_like(&simpler.plan(found.best).plan)))
        };
        let start = Start {
            decision: model.decision_like(&mean.plan),
            turnover: mean.turnover,
            choices: (problem.thorough || self.options.time_limit.is_some())
                .then(|| mean.choices[0].clone()),
            patience: self.patience(),
            alternative: &fixed_position,
        };
        decompose(model, &start, self.options.gap, stop)
    }

    /// Names the rules that a scenario cannot keep, if there is such a scenario.
    fn why_no_plan(&self) -> Error {
        let alone =
            self.problem.scenarios.iter().take_while(|_| !self.stop.is_due()).map(|scenario| {
                solve_deterministic(
                    &self.problem.deterministic(scenario.steps.clone()),
                    1.0,
                    self.stop,
                )
            });
        alone.filter_map(Result::err).next().unwrap_or_else(|| match self.stop.is_due() {
            true => Error::Solver("no plan suits every scenario in the time given".into()),
            false => Error::input(
                "no commitments suit every scenario",
                "check the limits that differ between the scenarios",
            ),
        })
    }
}
