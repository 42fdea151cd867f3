//! How far past the delivery day a plan looks, and how coarsely.

use heatplan_plant::{Plant, Step};

use super::options::MAX_LOOK_AHEAD_H;

pub fn knob(name: &str, default: f64) -> f64 {
    std::env::var(name).map_or(default, |g| g.parse().unwrap())
}

/// Whole days that cover the time to empty the stores, and the units' minimum times.
pub fn suited_hours(plant: &Plant, day: &[Step]) -> f64 {
    let demand = day.iter().map(|step| step.heat_demand_mw).sum::<f64>() / day.len() as f64;
    let stored: f64 = day[0].values.stores.iter().map(|store| store.capacity_mwh).sum();
    let held = plant.units().iter().map(|unit| unit.min_up_h.max(unit.min_down_h));
    let hours = held.fold(knob("LAF", 1.5) * stored / demand.max(1e-6), f64::max);
    (24.0 * (hours / 24.0).ceil()).clamp(knob("LAMIN", 24.0), MAX_LOOK_AHEAD_H)
}

/// Merges the steps that follow a delivery day, into longer ones the further out they lie.
pub fn coarsen(plant: &Plant, steps: &[Step]) -> Vec<Step> {
    let mut merged = Vec::new();
    let (mut rest, mut elapsed) = (steps, 0.0);
    while let Some(first) = rest.first() {
        let hours = match elapsed {
            ..23.9 => knob("C1", 3.0),
            ..47.9 => knob("C2", 6.0),
            _ => knob("C3", 12.0),
        };
        let (block, later) =
            rest.split_at(((hours / first.hours).round() as usize).clamp(1, rest.len()));
        merged.extend(Step::merged(plant, block));
        (rest, elapsed) = (later, elapsed + hours);
    }
    merged
}
