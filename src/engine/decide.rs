//! A policy's decision for one day.

use heatplan_common::{Error, Result, Stop};
use heatplan_plant::{DispatchStep, Step};
use heatplan_series::{Severity, Warning, WarningCode};

use super::{
    look_ahead::LookAhead,
    options::RunOptions,
    redispatch::Redispatch,
    solve::{
        blocks, break_even, day, offers, outer_points,
        plans::{DayPlan, EvaluatedPlan, SolvedPlan},
        volume_limits,
    },
};
use crate::{
    market::{Curve, EnergyCurves, Ledger, OrderBook},
    model::DayProblem,
    results::{Policy, Status},
};

/// What is kept back from the search for the work after it: this many seconds and this many passes
/// over the scenarios, but at most this share of the time.
const RESERVE: (f64, f64, f64) = (1.0, 1.0, 0.35);

/// Two-way flows in the scenarios may flatter a plan by this many gaps before it is made again.
const TWO_WAY_GAPS: f64 = 10.0;

pub struct Decision {
    pub solved: SolvedPlan,
    /// The delivery day if the point forecast comes true. Only a thorough problem is sure to get it.
    pub schedule: Vec<DispatchStep>,
    pub warning: Option<Warning>,
}

/// Plans `problem`, which is made lenient or one-way if it must be. `point` is the point forecast.
/// Whatever the policy, the plan is priced on the whole fan.
pub fn decide(
    problem: &mut DayProblem<'_>,
    point: &[Step],
    policy: Policy,
    options: &RunOptions,
    stop: &Stop,
) -> Result<Decision> {
    let search = stop.leaving(RESERVE.0 + RESERVE.1 * problem.pass_seconds(), RESERVE.2);
    let (mut solved, mut failure) = match attempt(problem, point, policy, options, &search) {
        // Losses may take a store below its minimum while nothing can charge it.
        Err(Error::Input(_)) if !problem.lenient => {
            problem.lenient = true;
            attempt(problem, point, policy, options, &search)
        }
        decision => decision,
    }?;
    if counts_on_two_way_flows(problem, &solved.best, options.solve.gap, &search)? {
        problem.one_way = true;
        (solved, failure) = attempt(problem, point, policy, options, &search)?;
    }
    let plan = &mut solved.best.plan;
    let is_free = |t: &usize| {
        problem
            .scenarios
            .iter()
            .all(|scenario| scenario.steps[*t].values.site.imbalance_cost == 0.0)
    };
    let free: Vec<usize> = (0..problem.delivery_steps).filter(is_free).collect();
    let mut rows = Vec::new();
    if !free.is_empty() {
        // Any position costs the same there, so it is what the plant means to run.
        rows = schedule(problem, (point, plan), policy, options, &stop.share(0.5))?;
        let mut curves = plan.orders.energy.curves().to_vec();
        let mut blocks = Ledger::default();
        blocks.clear(
            &OrderBook { blocks: plan.orders.blocks.clone(), ..OrderBook::default() },
            point,
        );
        for t in free {
            rows[t].position_mw = rows[t].power_mw;
            curves[t] = Curve::through([(
                point[t].price,
                rows[t].power_mw - blocks.positions().get(t).unwrap_or(&0.0),
            )]);
        }
        plan.orders.energy = EnergyCurves::given(curves);
    }
    if policy == Policy::Curves {
        outer_points::extend(problem, plan, &stop.share(0.5))?;
    } else if policy == Policy::BreakEven && !rows.is_empty() {
        break_even::bid(&problem.deterministic(point.to_vec()), plan, &stop.share(0.5))?;
    }
    if rows.is_empty() && problem.thorough {
        rows = schedule(problem, (point, plan), policy, options, stop)?;
    }
    Ok(Decision { warning: warning(solved.status, failure), solved, schedule: rows })
}

/// Whether a plan owes more than a few gaps to stores that charge and discharge at once.
fn counts_on_two_way_flows(
    problem: &DayProblem<'_>,
    plan: &EvaluatedPlan,
    gap: f64,
    stop: &Stop,
) -> Result<bool> {
    let allowed = (TWO_WAY_GAPS * gap * plan.turnover).max(1e-6);
    if problem.one_way || plan.expected(|costs| costs.two_way_saving) <= allowed {
        return Ok(false);
    }
    let one_way = DayProblem { one_way: true, thorough: false, ..problem.clone() };
    let found =
        day::evaluate_plan(&one_way, &plan.plan, plan.choices.clone(), f64::INFINITY, stop)?;
    Ok(found.is_none_or(|found| found.objective - plan.objective > allowed))
}

/// The delivery day's dispatch under `plan`, if the `point` forecast comes true.
pub fn schedule(
    problem: &DayProblem<'_>,
    (point, plan): (&[Step], &DayPlan),
    policy: Policy,
    options: &RunOptions,
    stop: &Stop,
) -> Result<Vec<DispatchStep>> {
    let (plant, day) = (problem.plant, &point[..problem.delivery_steps]);
    let futures = if policy.follows_point_forecast() { &[] } else { &problem.scenarios[..] };
    let look_ahead =
        &LookAhead::new(plant, (point, futures), day.len(), &plan.on, &stop.share(0.4))?;
    let redispatch = Redispatch {
        plant,
        state: &problem.initial,
        ledger: &plan.cleared(&problem.sold, day),
        look_ahead,
        gap: options.solve.gap,
        thorough: problem.thorough,
        stop: &stop.share(0.8),
    };
    redispatch.all(day)
}

/// The plan, and the solver's failure if the deterministic plan had to stand in for it.
fn attempt(
    problem: &DayProblem<'_>,
    point: &[Step],
    policy: Policy,
    options: &RunOptions,
    stop: &Stop,
) -> Result<(SolvedPlan, Option<Error>)> {
    let gap = options.solve.gap;
    refuse_hindsight(policy)?;
    let orders = open_orders(problem, policy, gap, stop)?;
    if !policy.follows_point_forecast() {
        return day::solve(problem, &orders, &options.solve, stop);
    }
    let point = problem.deterministic(point.to_vec());
    let mut planned = day::solve(&point, &orders, &options.solve, &stop.share(0.5))?.0;
    if policy == Policy::BreakEven {
        break_even::bid(&point, &mut planned.best.plan, &stop.share(0.5))?;
    }
    let best = day::evaluate_plan(problem, &planned.best.plan, Vec::new(), gap, stop)?.ok_or_else(
        || {
            let cause = "the deterministic plan is infeasible in a scenario whose limits differ";
            Error::input(cause, "use --policy stochastic")
        },
    )?;
    Ok((SolvedPlan { bound: best.recourse_bound, best, status: planned.status }, None))
}

fn refuse_hindsight(policy: Policy) -> Result<()> {
    if policy == Policy::Hindsight {
        let fix = "choose another policy, or use `heatplan simulate`";
        return Err(Error::input("hindsight needs the day's outcome, which a plan lacks", fix));
    }
    Ok(())
}

/// The orders whose volumes `policy` chooses.
pub fn open_orders(
    problem: &DayProblem<'_>,
    policy: Policy,
    gap: f64,
    stop: &Stop,
) -> Result<OrderBook> {
    if policy != Policy::Curves {
        return Ok(OrderBook::of_energy(EnergyCurves::fixed_position(problem)));
    }
    let energy = volume_limits::open_curves(problem, &blocks::units_of(problem), stop)?;
    let blocks = blocks::choose(problem, &energy, gap, &stop.share(0.4))?;
    Ok(OrderBook { blocks, ..OrderBook::of_energy(energy) })
}

/// The reserve offers of `policy`: ladders for curves, and else one volume at price zero.
pub fn offer(
    problem: &mut DayProblem<'_>,
    point: &[Step],
    policy: Policy,
    options: &RunOptions,
    stop: &Stop,
) -> Result<EvaluatedPlan> {
    refuse_hindsight(policy)?;
    let choose = |problem: &DayProblem<'_>| {
        let point = policy.follows_point_forecast().then(|| problem.deterministic(point.to_vec()));
        offers::choose(
            point.as_ref().unwrap_or(problem),
            policy == Policy::Curves,
            options.solve.gap,
            stop,
        )
    };
    match choose(problem) {
        Err(Error::Input(_)) if !problem.lenient => {
            problem.lenient = true;
            choose(problem)
        }
        offers => offers,
    }
}

pub fn warning(status: Status, failure: Option<Error>) -> Option<Warning> {
    let (code, message, action) = match (status, failure) {
        (_, Some(failure)) => {
            (WarningCode::SolverFailed, failure.to_string(), "the deterministic plan stands in")
        }
        (Status::Fallback, None) => (
            WarningCode::SolverFailed,
            "the solver found no plan".into(),
            "the deterministic plan stands in",
        ),
        (Status::TimeLimit, None) => (
            WarningCode::TimeLimit,
            "the time limit was reached".into(),
            "this is the best plan so far",
        ),
        _ => return None,
    };
    Some(Warning::new(code, Severity::Doubt, message, action))
}
