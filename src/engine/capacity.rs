//! The capacity markets' prices and volume limits in each step.

use std::collections::BTreeMap;

use heatplan_common::Result;
use heatplan_forecasting::Known;
use heatplan_plant::{Plant, Reserve, Step};
use heatplan_series::{History, Problem, TimeGrid};

use crate::market::{Calendar, Gate};

/// The history's columns of capacity prices, by reserve.
pub fn price_columns(plant: &Plant) -> Vec<String> {
    plant.reserves().iter().map(|reserve| reserve.kind.capacity_column(plant.currency())).collect()
}

/// A like column would be another product's, so none is suggested in its place.
pub fn missing_prices(plant: &Plant, history: &History) -> Vec<Problem> {
    let lacking = plant.reserves().iter().zip(price_columns(plant));
    let problem = |(reserve, column): (&Reserve, String)| {
        let cause = format!("no column `{column}`, which [reserve.{}] needs", reserve.kind.name());
        let fix = "add a file with at least 14 days of these prices by a further --history, or \
                   remove that table from the plant";
        Problem::new(cause, fix).in_file(history.name())
    };
    lacking.filter(|(_, column)| history.column(column).is_none()).map(problem).collect()
}

/// Gives `steps` the capacity prices that `columns` has.
pub fn set_prices(plant: &Plant, steps: &mut [Step], columns: &BTreeMap<String, Vec<f64>>) {
    for (index, name) in price_columns(plant).iter().enumerate() {
        let prices = columns.get(name).into_iter().flatten();
        steps.iter_mut().zip(prices).for_each(|(step, price)| step.capacity[index].price = *price);
    }
}

/// The most that may be offered in each step of `grid`, by reserve: the prequalified volume, and a
/// share of what was lately procured. A price taker must stay small.
pub fn most_offered(plant: &Plant, known: &Known<'_>, grid: TimeGrid) -> Vec<Vec<f64>> {
    let of_reserve = plant.reserves().iter().map(|reserve| {
        let procured =
            known.lately_procured(&reserve.kind.procured_column(), grid).unwrap_or_default();
        let share = |t: usize| procured.get(t).map_or(f64::INFINITY, |mw| reserve.share_max * mw);
        (0..grid.len()).map(|t| reserve.max_mw.min(share(t))).collect()
    });
    of_reserve.collect()
}

pub fn set_limits(steps: &mut [Step], most_mw: &[Vec<f64>]) {
    for (index, most) in most_mw.iter().enumerate() {
        steps.iter_mut().zip(most).for_each(|(step, mw)| step.capacity[index].most_mw = *mw);
    }
}

/// Gives whole days of true `steps` their true prices, and the limits that held at each gate.
pub fn set_outturn(plant: &Plant, history: &History, steps: &mut [Step]) -> Result<()> {
    for day in steps.chunk_by_mut(|a, b| a.day == b.day).filter(|_| !plant.reserves().is_empty()) {
        let grid = TimeGrid::new(day[0].time, history.grid().step_seconds(), day.len());
        let column = |name: String| {
            Ok((name.clone(), history.complete(&name, grid.start(), grid.end())?.to_vec()))
        };
        set_prices(
            plant,
            day,
            &price_columns(plant).into_iter().map(column).collect::<Result<_>>()?,
        );
        let known = Calendar(plant).known_at(Gate::Reserves, day[0].day, history);
        set_limits(day, &most_offered(plant, &known, grid));
    }
    Ok(())
}
