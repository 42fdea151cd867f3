//! Bids without scenarios: each unit at the price where its heat costs what the deterministic plan
//! says that heat is worth.

use heatplan_common::{Result, Stop};

use super::{
    outer_points::{Moves, extend_by},
    plans::DayPlan,
};
use crate::{
    market::{Curve, EnergyCurves},
    model::DayProblem,
};

/// Every other hour moves at once. That beat single hours and every fourth in backtests.
const MOVES: Moves = Moves { groups: 2, overshoot: 0.3 };

/// Turns the position of `plan` into curves that pass through it at the prices of `point`, the
/// problem that it was made for.
///
/// The steps of a curve lie at the units' break-even prices. Their height is what the plant can
/// take of each unit if a part of the day's prices moves too: whole units in every step would buy
/// heat that no tank can hold.
pub fn bid(point: &DayProblem<'_>, plan: &mut DayPlan, stop: &Stop) -> Result<()> {
    let planned = plan.orders.energy.curves().iter().zip(&point.scenarios[0].steps);
    let curves =
        planned.map(|(curve, step)| Curve::through([(step.price, curve.volume_at(step.price))]));
    plan.orders.energy = EnergyCurves::given(curves.collect());
    extend_by(point, plan, MOVES, stop)
}
