//! How a new schedule departs from the earlier one, and from what was sold.

use heatplan_common::Table;
use heatplan_plant::{DispatchStep, Plant, Step};
use jiff::SignedDuration;

use crate::results::{Change, Trade, saved::DispatchColumns};

/// Nobody adjusts a unit for less than this, in MW and as a share of its heat.
const SMALLEST_CHANGE: (f64, f64) = (0.1, 0.05);

/// By unit, and then by time. Steps that the earlier schedule lacks have not changed.
pub fn changes(plant: &Plant, earlier: &DispatchColumns<'_>, now: &[DispatchStep]) -> Vec<Change> {
    let row_of = |row: &DispatchStep| {
        let time = row.time.to_string();
        earlier.times.iter().position(|own| *own == time)
    };
    let rows: Vec<Option<usize>> = now.iter().map(row_of).collect();
    let mut changes = Vec::new();
    for (index, unit) in plant.units().iter().enumerate() {
        let Some(was) = earlier.units.iter().find(|own| own.name == unit.name) else { continue };
        let pairs = now.iter().zip(&rows).map(|(step, row)| {
            let heat = step.units[index].heat_mw;
            (step, row.map_or(heat, |row| was.heat_mw[row]), heat)
        });
        let pairs: Vec<(&DispatchStep, f64, f64)> = pairs.collect();
        let way = |&(_, was, now): &(&DispatchStep, f64, f64)| {
            let least = SMALLEST_CHANGE.0.max(SMALLEST_CHANGE.1 * was.max(now));
            ((now - was).abs() >= least).then_some(now > was)
        };
        for run in pairs.chunk_by(|a, b| way(a) == way(b)).filter(|run| way(&run[0]).is_some()) {
            let (first, count) = (run[0].0, run.len() as f64);
            let length = SignedDuration::from_secs((3600.0 * first.hours * count).round() as i64);
            changes.push(Change {
                unit: unit.name.clone(),
                from: first.time,
                to: first.time.saturating_add(length).unwrap_or(first.time),
                was_mw: run.iter().map(|pair| pair.1).sum::<f64>() / count,
                now_mw: run.iter().map(|pair| pair.2).sum::<f64>() / count,
            });
        }
    }
    changes
}

/// Imbalance is settled at the day-ahead price, made worse by `imbalance_cost`. Any better price pays.
pub fn trades(plant: &Plant, steps: &[Step], schedule: &[DispatchStep]) -> Vec<Trade> {
    let smallest = (0.5 * plant.market().volume_tick_mw).max(1e-6);
    let trade = |(step, row): (&Step, &DispatchStep)| {
        let volume_mw = row.power_mw - row.position_mw;
        let limit_price = row.price - volume_mw.signum() * step.values.site.imbalance_cost;
        (volume_mw.abs() >= smallest).then_some(Trade { time: row.time, volume_mw, limit_price })
    };
    steps.iter().zip(schedule).filter_map(trade).collect()
}

pub fn trades_table(plant: &Plant, trades: &[Trade]) -> Table {
    let mut table = Table::default();
    table.push_texts("time", trades.iter().map(|trade| trade.time));
    let limit = format!("limit_{}_mwh", plant.currency().to_lowercase());
    table.push_numbers(limit, trades.iter().map(|trade| trade.limit_price));
    table.push_numbers("volume_mw", trades.iter().map(|trade| trade.volume_mw));
    table
}
