//! Re-dispatches a delivery day after the market has cleared.

use heatplan_common::{Error, Result, Stop};
use heatplan_plant::{Plant, Step};
use heatplan_series::{History, Severity, Warning, WarningCode, price_column};

use super::{
    PlanOptions,
    earlier::{commitments_in, plan_of},
    situation::Situation,
};
use crate::{
    engine::{
        data::check_currency,
        decide::{Decision, schedule},
        solve::{
            day::{self, DETERMINISTIC_SHARE},
            deterministic::DeterministicModel,
            plans::SolvedPlan,
        },
    },
    market::Ledger,
    results::{BidSign, Policy},
};

/// What the market accepted in some steps.
pub struct Cleared {
    pub prices: Vec<f64>,
    /// Sales are positive.
    pub positions: Vec<f64>,
    pub warnings: Vec<Warning>,
}

impl Cleared {
    /// Reads the `steps`, in each of which the plant's net power lies within `power_range`.
    pub fn read(
        plant: &Plant,
        cleared: &History,
        bid_sign: BidSign,
        (steps, power_range): (&[Step], impl Fn(usize) -> (f64, f64)),
    ) -> Result<Self> {
        let mut warnings = Vec::new();
        let (start, end) = (steps[0].time, steps[steps.len() - 1].end());
        if let Some(currency) = cleared.currency() {
            check_currency(plant, &currency, cleared.name())?;
        }
        let (name, step) = (cleared.name(), (steps[0].hours * 3600.0).round() as i64);
        let odd = |severity: Severity, message: &str, action: &str| {
            Warning::new(
                WarningCode::ClearedImplausible,
                severity,
                format!("{name}: {message}"),
                action,
            )
            .about(name)
        };
        if cleared.grid().step_seconds() < step {
            let action = "its values are averaged to the plan's longer steps, until you set `market.step_minutes`";
            warnings.push(odd(Severity::Warning, "its steps are shorter than the plan's", action));
        }
        if cleared.column("position_mw").and(cleared.column("volume_mw")).is_some() {
            let action = "`position_mw` is used, and `volume_mw` is not";
            warnings.push(odd(Severity::Warning, "it has two columns of volumes", action));
        }
        let cleared = cleared.resampled(step)?;
        let prices = cleared.complete(&price_column(plant.currency()), start, end)?;
        let is_bid_volume =
            cleared.column("position_mw").is_none() && cleared.column("volume_mw").is_some();
        let volumes = cleared.complete(
            if is_bid_volume { "volume_mw" } else { "position_mw" },
            start,
            end,
        )?;
        let sign = if is_bid_volume { bid_sign.factor() } else { 1.0 };
        let positions: Vec<f64> = volumes.iter().map(|volume| sign * volume).collect();

        let beyond = |t: &usize| {
            let ((least, most), tick) = (power_range(*t), plant.market().volume_tick_mw);
            !(1.2 * least - tick..=1.2 * most + tick).contains(&positions[*t])
        };
        if let Some(t) = (0..steps.len()).find(beyond) {
            let (position, step) = (positions[t], &steps[t]);
            let message =
                format!("the plant cannot meet the position of {position} MW at {}", step.time);
            let warning =
                odd(Severity::Doubt, &message, "the rest is imbalance: check its unit and sign");
            warnings.push(warning.during(step.time..step.end()));
        }

        Ok(Self { prices: prices.to_vec(), positions, warnings })
    }
}

/// Gives every scenario the cleared prices, and prices the cleared positions on them.
/// Also returns the day's commitments, if they were given.
pub fn solve(
    situation: &mut Situation<'_>,
    cleared: &History,
    request: &PlanOptions,
    policy: Policy,
    stop: &Stop,
) -> Result<(Decision, Option<Vec<Vec<bool>>>)> {
    let (plant, count) = (situation.problem.plant, situation.problem.delivery_steps);
    let (start, end) = (situation.point[0].time, situation.point[count - 1].end());
    let range = |t: usize| situation.problem.power_range(t);
    let Cleared { prices, positions, warnings } =
        Cleared::read(plant, cleared, request.bid_sign, (&situation.point[..count], range))?;
    situation.warnings.extend(warnings);

    let reprice = |steps: &mut Vec<Step>| {
        steps.iter_mut().zip(&prices).for_each(|(step, price)| step.price = *price)
    };
    reprice(&mut situation.point);
    situation.problem.scenarios.iter_mut().for_each(|scenario| reprice(&mut scenario.steps));
    let saved = plan_of(situation.day, &request.commitments)?;
    let on = saved.map(|saved| commitments_in(plant, &saved, count)).transpose()?;
    if on.is_none() {
        let (message, action) =
            ("the day's commitments were not given (--commitments)", "they were chosen anew");
        let warning =
            Warning::new(WarningCode::CommitmentsMissing, Severity::Warning, message, action);
        situation.warnings.push(warning.during(start..end));
    }

    let (problem, gap) = (&situation.problem, request.options.solve.gap);
    let mut point = problem.deterministic(situation.point.clone());
    // The state may have moved since the commitments were made.
    point.lenient = true;
    let mut ledger = Ledger { on: on.clone().unwrap_or_default(), ..Ledger::default() };
    ledger.enter_positions(&positions);
    let model = DeterministicModel::new(&point, &ledger);
    let found = model
        .solve(DETERMINISTIC_SHARE * DETERMINISTIC_SHARE * gap, &stop.share(0.3))?
        .ok_or_else(|| model.contradiction(stop))?;
    let (plan, share) = (model.plan(&found).plan, stop.share(0.6));
    let mut best = day::evaluate_plan(problem, &plan, Vec::new(), gap, &share)?;
    if best.is_none() {
        situation.problem.lenient = true;
        best = day::evaluate_plan(&situation.problem, &plan, Vec::new(), gap, &share)?;
    }
    let best =
        best.ok_or_else(|| Error::Solver("the commitments do not suit every scenario".into()))?;
    let problem = &situation.problem;
    let bound = best.recourse_bound;
    let solved = SolvedPlan::new(best, bound, gap, &share.without_deadline());
    let schedule = schedule(problem, (&situation.point, &plan), policy, &request.options, stop)?;
    Ok((Decision { solved, schedule, warning: None }, on))
}
