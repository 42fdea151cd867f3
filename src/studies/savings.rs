//! What one policy saves over another, day by day.
//!
//! A policy that fills its tank has a dear day and then a cheap one. That says nothing about the
//! saving, so each day is credited with the change in its stores, at one price for all policies.

use heatplan_plant::{DispatchStep, Plant};
use heatplan_series::statistics::median;

use crate::engine::{backtest::BacktestRuns, rolling::Day};

/// By entry, period and day: the worth of what the stores hold at its end, less that at its start.
///
/// The stores count as empty before a period and after it, since all policies start alike and the
/// last step has the `end_value`. So each period's credits add up to zero, and change no saving.
pub struct StoreCredits(Vec<Vec<Vec<f64>>>);

impl StoreCredits {
    /// At the prices of the `baseline` entry, or of the first that has any.
    pub fn new(plant: &Plant, rolled: &BacktestRuns, baseline: usize) -> Self {
        let has_values = |entry: &usize| rolled.days_of(*entry).any(|d| !d.heat_values.is_empty());
        let valuer = std::iter::once(baseline).chain(0..rolled.days.len()).find(has_values);
        let periods = rolled.days[valuer.unwrap_or(baseline)].iter();
        let prices: Vec<Vec<f64>> = periods.map(|days| store_prices(plant, days)).collect();
        let of_entry = |periods: &Vec<Vec<Day>>| {
            periods.iter().zip(&prices).map(|(days, prices)| credits(days, prices)).collect()
        };
        Self(rolled.days.iter().map(of_entry).collect())
    }

    pub fn of(&self, entry: usize, period: usize) -> &[f64] {
        &self.0[entry][period]
    }

    /// By period and day, what the entry `own` saves over `base`.
    pub fn daily_savings(&self, rolled: &BacktestRuns, base: usize, own: usize) -> Vec<Vec<f64>> {
        let costs = |entry: usize, period: usize| {
            let days = rolled.days[entry][period].iter().zip(self.of(entry, period));
            days.map(|(day, credit)| day.realised_cost() - credit)
        };
        let of_period = |period: usize| {
            costs(base, period).zip(costs(own, period)).map(|(base, own)| base - own).collect()
        };
        (0..rolled.periods.len()).map(of_period).collect()
    }
}

/// A MWh in each store: the period's median marginal cost of heat, or its median price of power.
/// A mean would follow the few hours in which heat is not served.
fn store_prices(plant: &Plant, days: &[Day]) -> Vec<f64> {
    let heat = median(days.iter().flat_map(|day| &day.heat_values).copied());
    let power = median(days.iter().flat_map(|day| &day.dispatch).map(|row| row.price));
    plant.stores().iter().map(|store| if store.is_battery() { power } else { heat }).collect()
}

fn credits(days: &[Day], prices: &[f64]) -> Vec<f64> {
    let worth = |row: &DispatchStep| -> f64 {
        row.stores.iter().zip(prices).map(|(store, price)| store.level_mwh * price).sum()
    };
    let mut before = 0.0;
    let credit = |(index, day): (usize, &Day)| {
        let after = day.dispatch.last().filter(|_| index + 1 < days.len()).map_or(0.0, worth);
        after - std::mem::replace(&mut before, after)
    };
    days.iter().enumerate().map(credit).collect()
}
