//! A plan's figures.

use heatplan_plant::DispatchStep;
use heatplan_series::Warning;

use super::situation::Situation;
use crate::{
    engine::solve::plans::SolvedPlan,
    market::{Calendar, Gate, Ledger},
    results::{PlanSummary, Policy, Subject},
};

/// Less than this is a solver's rounding, not a cold house.
const NOTICEABLE_MWH: f64 = 1e-3;

impl PlanSummary {
    pub(super) fn new(
        situation: &Situation<'_>,
        solved: &SolvedPlan,
        policy: Policy,
        ledger: &Ledger,
        schedule: &[DispatchStep],
    ) -> Self {
        let (problem, best) = (&situation.problem, &solved.best);
        let (plant, steps) = (problem.plant, problem.delivery_steps);
        let by_name = |on: &[Vec<bool>], first: usize| {
            let units = plant.units().iter().zip(on).filter(|(_, on)| on.len() > first);
            let digits = |on: &[bool]| on.iter().map(|on| u8::from(*on)).collect();
            units.map(|(unit, on)| (unit.name.clone(), digits(&on[first..]))).collect()
        };
        let warning_details = Warning::ranked(situation.warnings.iter().cloned());
        Self {
            subject: Subject::new(plant, situation.point[0].hours),
            day: situation.day,
            gate_closure: Calendar(plant).closure(Gate::DayAhead, situation.day),
            policy,
            scenarios: problem.scenarios.len(),
            look_ahead_h: situation.point[steps..].iter().map(|step| step.hours).sum::<f64>() + 0.0,
            status: solved.status,
            objective: best.reported_objective(problem),
            expected_cost: best.expected(|costs| costs.cost),
            bound: solved.reported_bound(problem),
            gap: solved.gap(),
            turnover: best.turnover,
            cvar: best.cvar(problem),
            delivery_day_cost: best.expected(|costs| costs.delivery_cost),
            schedule_cost: schedule.iter().map(|row| row.costs.total()).sum(),
            unserved_probability: best
                .expected(|costs| f64::from(costs.unserved_mwh > NOTICEABLE_MWH)),
            expected_unserved_mwh: best.expected(|costs| costs.unserved_mwh.max(0.0)),
            position_mw: ledger.positions().to_vec(),
            commitment: by_name(&ledger.on, 0),
            look_ahead_commitment: by_name(&ledger.planned, steps),
            marginal_heat_cost: (0..steps)
                .map(|t| best.expected(|costs| costs.heat_value[t]))
                .collect(),
            worth: None,
            risk: Vec::new(),
            shown_scenarios: Vec::new(),
            warnings: warning_details.iter().map(Warning::to_string).collect(),
            warning_details,
        }
    }
}
