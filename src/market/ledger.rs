//! What has been sold and committed for a delivery day.

use heatplan_plant::Step;

use super::book::OrderBook;
use crate::{
    model::{Obligation, Obligations},
    results::Policy,
};

#[derive(Clone, Debug, Default)]
pub struct Ledger {
    /// With no position, power is traded as it comes.
    pub sold: Obligations<f64>,
    /// By unit, then step; empty for a unit that is free to switch.
    pub on: Vec<Vec<bool>>,
    /// The same through the plan's look-ahead, where it binds nothing but gives stored heat its worth.
    pub planned: Vec<Vec<bool>>,
    /// The policy that made the plan, if that is known.
    pub policy: Option<Policy>,
}

impl Ledger {
    /// Enters what the `orders` come to at the prices of `day`.
    pub fn clear(&mut self, orders: &OrderBook, day: &[Step]) {
        let volumes = orders.volumes();
        for (obligation, step, weights) in orders.deliveries(day).iter() {
            let amount: f64 =
                weights.iter().map(|(volume, weight)| weight * volumes[*volume]).sum();
            *self.sold.entry(obligation, step) += amount;
        }
    }

    /// Enters the day-ahead units' on/off in the first `steps`.
    pub fn commit(&mut self, on: &[Vec<bool>], steps: usize) {
        self.on = on.iter().map(|on| on.iter().take(steps).copied().collect()).collect();
        self.planned = on.to_vec();
    }

    /// Enters a position for each step.
    pub fn enter_positions(&mut self, positions: &[f64]) {
        for (step, mw) in positions.iter().enumerate() {
            *self.sold.entry(Obligation::Position, step) += mw;
        }
    }

    /// Enters the MW of a reserve that were awarded in each step, and their price.
    pub fn enter_awards(&mut self, reserve: usize, awards: impl IntoIterator<Item = (f64, f64)>) {
        for (step, (mw, price)) in awards.into_iter().enumerate() {
            *self.sold.entry(Obligation::Reserve(reserve), step) += mw;
            *self.sold.entry(Obligation::Payment(reserve), step) += mw * price;
        }
    }

    pub fn positions(&self) -> &[f64] {
        self.sold.of(Obligation::Position)
    }

    /// What is left once `steps` have been run.
    #[must_use]
    pub fn after(&self, steps: usize) -> Self {
        let on = self.on.iter().map(|on| on.iter().skip(steps).copied().collect());
        let sold = self.sold.map_from(steps, |amount| *amount);
        Self { sold, on: on.collect(), ..Self::default() }
    }
}
