//! What an earlier plan's saved results bind the plant to.

use heatplan_common::Result;
use heatplan_forecasting::Known;
use heatplan_plant::{Commitment, Plant};
use heatplan_series::{Problem, price_column};
use jiff::civil::Date;

use super::PlanOptions;
use crate::{
    engine::information::InformationSet,
    market::{BlockOrder, Ledger},
    model::Obligations,
    results::{Results, saved::SavedPlan},
};

pub const OPTION: &str = "--commitments";

fn read(results: &Results) -> Result<SavedPlan<'_>> {
    if results.command() != "plan" {
        let cause = format!("the results of `{}` commit to nothing", results.command());
        return Err(Problem::new(cause, "name the --out folder of a plan").in_file(OPTION).into());
    }
    Ok(results.saved_plan().map_err(|damage| damage.in_folder(OPTION))?)
}

/// The last of the saved plans that is for `day`.
pub fn plan_of<'a>(
    day: Date,
    earlier: impl IntoIterator<Item = &'a Results>,
) -> Result<Option<SavedPlan<'a>>> {
    let plans = earlier.into_iter().map(read).collect::<Result<Vec<_>>>()?;
    Ok(plans.into_iter().rfind(|saved| saved.summary.day == day))
}

/// Refuses saved plans that nothing would use.
pub fn check_used(day: Date, request: &PlanOptions) -> Result<()> {
    let today = day.yesterday().ok().filter(|_| request.state.is_some());
    let used: Vec<Date> = today.into_iter().chain(request.cleared.as_ref().map(|_| day)).collect();
    for results in &request.commitments {
        let its_day = read(results)?.summary.day;
        if !used.contains(&its_day) {
            let cause = format!("the results for {its_day} have no bearing on this plan for {day}");
            let fix =
                "give the plan for the day before along with --state, or this day's with --cleared";
            return Err(Problem::new(cause, fix).in_file(OPTION).into());
        }
    }
    Ok(())
}

/// The commitments and awards of the plan for `day`, and its orders cleared at the history's prices.
pub fn ledger_of(
    information: &InformationSet<'_>,
    day: Date,
    earlier: &[Results],
) -> Result<Option<Ledger>> {
    let Some(saved) = plan_of(day, earlier)? else { return Ok(None) };
    let (plant, grid) = (information.plant, information.day_grid(day)?);
    let known = Known::during(information.history, plant.zone(), grid.start());
    let prices = &known.outlook(&price_column(plant.currency()), grid)?;
    if !grid.times().map(|time| time.to_string()).eq(saved.schedule.times.iter().cloned()) {
        return Err(mismatch(day, "bids for every step").into());
    }
    let mut ledger = committed(plant, &saved, grid.len())?;
    ledger.enter_positions(&positions_at(&saved, prices));
    enter_awards(&mut ledger, plant, &saved);
    Ok(Some(ledger))
}

/// What the orders of a saved plan come to at the `prices` of its steps.
pub fn positions_at(saved: &SavedPlan<'_>, prices: &[f64]) -> Vec<f64> {
    let mut positions: Vec<f64> =
        saved.bids.iter().zip(prices).map(|(bid, price)| bid.volume_at(*price)).collect();
    for block in &saved.blocks {
        let (name, volumes_mw) = (block.name.to_owned(), block.volumes_mw.clone());
        let order =
            BlockOrder { name, first_step: block.first_step, volumes_mw, limit: block.limit };
        if order.is_accepted(|t| prices[t]) {
            positions[order.first_step..]
                .iter_mut()
                .zip(&order.volumes_mw)
                .for_each(|(sum, mw)| *sum += mw);
        }
    }
    positions
}

/// A ledger with the commitments of a saved plan of `steps` steps, and nothing sold yet.
pub fn committed(plant: &Plant, saved: &SavedPlan<'_>, steps: usize) -> Result<Ledger> {
    let mut planned = commitments_in(plant, saved, steps)?;
    for (unit, on) in plant.units().iter().zip(&mut planned).filter(|(_, on)| !on.is_empty()) {
        let later = saved.summary.look_ahead_commitment.get(&unit.name);
        on.extend(later.into_iter().flatten().map(|on| *on == 1));
    }
    let mut ledger = Ledger { policy: Some(saved.summary.policy), ..Ledger::default() };
    ledger.commit(&planned, steps);
    Ok(ledger)
}

pub fn enter_awards(ledger: &mut Ledger, plant: &Plant, saved: &SavedPlan<'_>) {
    for (index, reserve) in plant.reserves().iter().enumerate() {
        // A plan from before the reserve was in the plant file holds none.
        let awarded =
            saved.schedule.source.table.numbers(&format!("{}.awarded_mw", reserve.kind.name()));
        ledger.enter_awards(index, awarded.into_iter().flatten().map(|mw| (*mw, 0.0)));
    }
}

/// The awards that the saved plan for `day` holds, if there is such a plan.
pub fn awards_of(
    plant: &Plant,
    (day, steps): (Date, usize),
    earlier: &[Results],
) -> Result<Option<Obligations<f64>>> {
    let Some(saved) = plan_of(day, earlier)? else { return Ok(None) };
    if saved.schedule.times.len() != steps {
        return Err(mismatch(day, &format!("{steps} steps")).into());
    }
    let mut ledger = Ledger::default();
    enter_awards(&mut ledger, plant, &saved);
    Ok(Some(ledger.sold))
}

/// Each day-ahead unit's on/off in a saved plan of `steps` steps.
pub fn commitments_in(
    plant: &Plant,
    saved: &SavedPlan<'_>,
    steps: usize,
) -> Result<Vec<Vec<bool>>> {
    let units = plant.units().iter().map(|unit| {
        if unit.commitment != Some(Commitment::DayAhead) {
            return Ok(Vec::new());
        }
        let on = saved.summary.commitment.get(&unit.name).filter(|on| on.len() == steps);
        let on = on.ok_or_else(|| {
            mismatch(saved.summary.day, &format!("{steps} steps of commitment for `{}`", unit.name))
        })?;
        Ok(on.iter().map(|on| *on == 1).collect())
    });
    units.collect()
}

pub fn mismatch(day: Date, lacking: &str) -> Problem {
    let fix = "name the --out folder of this plant's plan, made at the same step";
    Problem::new(format!("the plan for {day} lacks {lacking}"), fix).in_file(OPTION)
}
