//! What a plan starts from: the day problem, from a history or from a fan.

use heatplan_common::{Result, Stop};
use heatplan_plant::{Plant, State, Step};
use heatplan_scenarios::Fan;
use heatplan_series::{History, Problem, Severity, Warning, WarningCode, day_start};
use jiff::{Timestamp, civil::Date};

use super::{
    PlanOptions, PlanSource, awards, doubts,
    earlier::{awards_of, check_used, ledger_of},
};
use crate::{
    engine::{
        data::{
            check_currency, check_size, ending_at, reading_warnings, scenarios_of, suited_from,
        },
        information::{Forecasters, InformationSet, Point},
        measured::{Measured, taken},
        reduction::representatives,
    },
    market::Gate,
    model::{DayProblem, ScenarioSteps},
};

/// The most of the time that rolling the state forward to midnight may take.
const MIDNIGHT_SHARE: f64 = 0.15;
/// The fan is thinned if one pass over it takes more than these seconds and this share of the time.
const LONGEST_PASS: (f64, f64) = (2.0, 0.4);
/// It then keeps the scenarios for which this many passes fit, but no fewer than this many.
const THINNED: (f64, usize) = (8.0, 4);

pub struct Situation<'a> {
    pub day: Date,
    pub problem: DayProblem<'a>,
    /// The point forecast, or a given fan's mean.
    pub point: Vec<Step>,
    /// The columns that the plant follows, in the point forecast.
    pub columns: Vec<(String, Vec<f64>)>,
    /// Of the scenarios.
    pub labels: Vec<String>,
    pub warnings: Vec<Warning>,
}

impl<'a> Situation<'a> {
    pub fn new(
        plant: &'a Plant,
        (gate, source): (Gate, PlanSource<'_>),
        request: &PlanOptions,
        stop: &Stop,
    ) -> Result<Self> {
        let mut situation = match source {
            PlanSource::History(history, day) => {
                Self::from_history(plant, history, (gate, day), request, stop)?
            }
            PlanSource::Fan(fan) => Self::from_fan(plant, fan, request)?,
        };
        check_used(situation.day, request)?;
        if let Some(live) = &request.live {
            situation.problem.sold = live.awards.clone();
        } else if gate == Gate::DayAhead {
            let history =
                if let PlanSource::History(history, _) = source { Some(history) } else { None };
            let day = &situation.point[..situation.problem.delivery_steps];
            let held = match request.awards.is_none() && !plant.reserves().is_empty() {
                true => awards_of(plant, (situation.day, day.len()), &request.commitments)?,
                false => None,
            };
            situation.problem.sold = match held {
                Some(held) => held,
                None => {
                    situation.warnings.extend(awards::missing(plant, request.awards.as_ref()));
                    awards::sold(plant, request.awards.as_ref(), history, day)?
                }
            };
        }
        situation.thin_to_fit(stop);
        situation.problem.thorough = request.live.is_none();
        situation.warnings.extend(request.live.iter().flat_map(|live| live.warnings.clone()));
        situation.problem.initial.time = Some(situation.point[0].time);
        situation
            .columns
            .iter_mut()
            .for_each(|(_, values)| values.truncate(situation.problem.delivery_steps));
        situation
            .warnings
            .extend(plant.warning_details().into_iter().chain(doubts::of_market(plant)));
        Ok(situation)
    }

    /// A good plan for part of the fan, in time, is worth more than a poor one for all of it, late.
    fn thin_to_fit(&mut self, stop: &Stop) {
        let (all, left) = (self.problem.scenarios.len(), stop.seconds_left());
        let pass = self.problem.pass_seconds();
        let count = ((all as f64 * left / (THINNED.0 * pass)) as usize).max(THINNED.1);
        if pass <= LONGEST_PASS.0.max(LONGEST_PASS.1 * left) || count >= all {
            return;
        }
        let scenarios = &mut self.problem.scenarios;
        let kept = representatives(self.problem.plant, scenarios, count);
        self.labels = kept.iter().map(|(index, _)| self.labels[*index].clone()).collect();
        let keep = |(index, probability): (usize, f64)| ScenarioSteps {
            probability,
            steps: std::mem::take(&mut scenarios[index].steps),
        };
        *scenarios = kept.into_iter().map(keep).collect();
        self.warnings.push(Warning::new(
            WarningCode::TimeLimit,
            Severity::Doubt,
            format!("the time limit is too short for {all} scenarios of this plant"),
            format!("the {} that stand best for them all were used", self.labels.len()),
        ));
    }

    fn from_history(
        plant: &'a Plant,
        history: &History,
        (gate, day): (Gate, Date),
        request: &PlanOptions,
        stop: &Stop,
    ) -> Result<Self> {
        let (options, mut warnings) = (&request.options, reading_warnings(history));
        if request.cleared.is_none() {
            warnings.extend(doubts::of_gate(plant, history, request.state.as_ref(), (gate, day)));
        }
        let history = &*suited_from(gate, plant, history)?;
        let forecasters = &Forecasters::new(plant, options);
        let information =
            InformationSet { plant, history, forecasters, options, end: Timestamp::MAX };
        let mut morning = information.at_gate(gate, day, information.sampling())?;
        warnings.append(&mut morning.notes);
        let initial = match &request.state {
            Some(state) => {
                let today = match &request.live {
                    Some(live) => live.today.clone(),
                    None => ledger_of(
                        &information,
                        day.yesterday().unwrap_or(day),
                        &request.commitments,
                    )?,
                };
                Measured { state, today: today.as_ref() }.at_midnight(
                    &information,
                    (gate, day),
                    &mut warnings,
                    &stop.share(MIDNIGHT_SHARE),
                )?
            }
            None => plant.initial().clone(),
        };
        let problem = morning.problem(plant, &initial, options);
        let labels = (1..=problem.scenarios.len()).map(|number| number.to_string()).collect();
        Ok(Self { day, problem, point: morning.point, columns: morning.columns, labels, warnings })
    }

    fn from_fan(plant: &'a Plant, fan: &Fan, request: &PlanOptions) -> Result<Self> {
        check_currency(plant, fan.currency(), "the fan")?;
        check_size(plant, fan.scenarios().len(), fan.grid().len())?;
        let start = fan.grid().start();
        let day = plant.zone().to_datetime(start).date();
        let delivery_steps = fan.grid().steps_before(day_start(day, 1, plant.zone())).max(1);
        let initial: &State = request.state.as_ref().unwrap_or(plant.initial());
        if let Some(time) = initial.time.filter(|time| *time != start) {
            let fault = if time < start { "too old" } else { "too late" };
            let cause = format!("the state of {time} is {fault} for a fan that starts at {start}");
            let fix = "give the state at the fan's start, or plan from --history, which can roll it forward";
            return Err(Problem::new(cause, fix).in_file("--state").into());
        }
        let Point { steps: point, columns } = Point::of(plant, &fan.mean())?;
        let end = fan.grid().end();
        let point = ending_at(end, point);
        let (initial, mut warnings) = match &request.state {
            Some(state) => taken(plant, state, &point)?,
            None => (initial.clone(), Vec::new()),
        };
        warnings.extend(doubts::of_fan(plant, fan));
        let scenarios = scenarios_of(plant, fan, |steps| ending_at(end, steps))?;
        let problem = request.options.day_problem(plant, &initial, scenarios, delivery_steps);
        let labels = fan.labels().to_vec();
        Ok(Self { day, problem, point, columns, labels, warnings })
    }
}
