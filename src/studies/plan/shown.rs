//! The dispatch within chosen scenarios, as in figures 3 and 4 of Nielsen et al. (2016).

use heatplan_common::{Stop, Table};
use heatplan_plant::{DispatchStep, Plant, Step};
use heatplan_series::{InputError, Problem, nearest};

use super::{PlanOptions, situation::Situation};
use crate::{
    Policy, Result,
    engine::{
        decide,
        redispatch::{close, validate},
        solve::{day::solve_deterministic, plans::DayPlan},
    },
    results::{ScenarioOutcome, ShownScenario, dispatch::dispatch_table},
};

/// Each is a section of the page.
const MOST_SHOWN: usize = 10;

type Measure = fn(&Plant, &Step) -> f64;
/// Each word chooses the scenario with the most of its measure over the delivery day.
const EXTREMES: [(&str, Measure); 4] = [
    ("high-demand", demand_mw),
    ("low-demand", |plant, step| -demand_mw(plant, step)),
    ("high-price", |_, step| step.price),
    ("low-price", |_, step| -step.price),
];

fn demand_mw(plant: &Plant, step: &Step) -> f64 {
    (0..plant.nodes().len()).map(|node| step.demand_at(plant, node)).sum()
}

/// A scenario's place in the fan, and the word that chose it, if any.
pub struct Chosen(usize, Option<&'static str>);

/// The scenarios that are `asked` for, each once.
pub fn choose(situation: &Situation<'_>, asked: &[String]) -> Result<Vec<Chosen>> {
    let refusal = |cause, fix| Problem::new(cause, fix).in_file("--show-scenarios");
    if asked.len() > MOST_SHOWN {
        let cause = format!("{} scenarios are too many to show", asked.len());
        return Err(refusal(cause, format!("name at most {MOST_SHOWN}")).into());
    }
    let (problem, labels) = (&situation.problem, &situation.labels);
    let extreme = |(word, measure): (&'static str, Measure)| {
        let sum = |index: &usize| -> f64 {
            let day = &problem.scenarios[*index].steps[..problem.delivery_steps];
            day.iter().map(|step| step.hours * measure(problem.plant, step)).sum()
        };
        let most = (0..problem.scenarios.len()).rev().max_by(|a, b| sum(a).total_cmp(&sum(b)))?;
        Some(Chosen(most, Some(word)))
    };
    let (mut chosen, mut problems) = (Vec::<Chosen>::new(), Vec::new());
    for name in asked {
        let labelled = labels.iter().position(|label| label == name).map(|at| Chosen(at, None));
        match labelled.or_else(|| extreme(EXTREMES.into_iter().find(|own| own.0 == name)?)) {
            Some(new) if chosen.iter().all(|old| old.0 != new.0) => chosen.push(new),
            Some(_) => {}
            None => {
                let words = EXTREMES.map(|own| own.0);
                let guess = nearest(name, words).map(|meant| format!("did you mean {meant}? "));
                let fix = format!(
                    "{}name a scenario as scenarios.csv does, such as {}, or one of {}",
                    guess.unwrap_or_default(),
                    labels.first().map_or("1", String::as_str),
                    words.join(", ")
                );
                let size = labels.len();
                problems.push(refusal(format!("none of the {size} scenarios is `{name}`"), fix));
            }
        }
    }
    InputError::unless_empty(problems)?;
    Ok(chosen)
}

/// The figures of each scenario, and its tables by name.
pub type Shown = (Vec<ShownScenario>, Vec<(String, Table)>);

/// Each `chosen` scenario's day under `plan`, and under the plan for the point forecast.
pub fn dispatch(
    situation: &Situation<'_>,
    chosen: &[Chosen],
    (plan, policy): (&DayPlan, Policy),
    request: &PlanOptions,
    stop: &Stop,
) -> Result<Shown> {
    let (problem, options) = (&situation.problem, &request.options);
    let has_rival =
        !chosen.is_empty() && policy != Policy::Deterministic && request.cleared.is_none();
    let rival = has_rival.then(|| {
        let point = problem.deterministic(situation.point.clone());
        solve_deterministic(&point, options.solve.gap, &stop.share(0.3))
    });
    let rival = rival.transpose()?.map(|solved| solved.best.plan);
    let (mut figures, mut tables) = (Vec::new(), Vec::new());
    for (done, &Chosen(index, word)) in chosen.iter().enumerate() {
        let steps = &problem.scenarios[index].steps[..];
        let day = &steps[..problem.delivery_steps];
        let mut run = |plan: &DayPlan, suffix: &str| -> Result<ScenarioOutcome> {
            // Within a scenario the future is known, as a point forecast is taken to be.
            let stop = stop.share(0.5 / (chosen.len() - done) as f64);
            let mut rows =
                decide::schedule(problem, (steps, plan), Policy::Deterministic, options, &stop)?;
            close(problem.plant, &mut rows, day);
            validate(problem.plant, &problem.initial, day, &rows)?;
            let table = format!("scenario-{}{suffix}", index + 1);
            tables.push((table.clone(), dispatch_table(problem.plant, rows.iter(), &[])));
            Ok(outcome(table, &rows))
        };
        figures.push(ShownScenario {
            scenario: situation.labels[index].clone(),
            chosen_as: word.map(str::to_owned),
            heat_demand_mwh: day
                .iter()
                .map(|step| step.hours * demand_mw(problem.plant, step))
                .sum(),
            plan: run(plan, "")?,
            deterministic: rival.as_ref().map(|plan| run(plan, "-deterministic")).transpose()?,
        });
    }
    Ok((figures, tables))
}

fn outcome(table: String, rows: &[DispatchStep]) -> ScenarioOutcome {
    let mwh = |mw: fn(&DispatchStep) -> f64| rows.iter().map(|row| row.hours * mw(row)).sum();
    ScenarioOutcome {
        table,
        cost: rows.iter().map(|row| row.costs.total() - row.costs.stored_heat).sum(),
        unserved_mwh: mwh(|row| row.unserved_mw),
        surplus_mwh: mwh(|row| row.surplus_mw),
        imbalance_mwh: mwh(|row| (row.power_mw - row.position_mw).abs()),
    }
}
