//! A forecast: expected values, and the futures that may happen instead.

use heatplan_series::TimeGrid;

use crate::ar::Recursion;

/// Heat and prices on a grid, each where the history has it.
#[derive(Clone, Debug)]
pub struct Forecast {
    pub(crate) grid: TimeGrid,
    /// The steps between the moment of the forecast and the grid.
    pub(crate) lead: usize,
    pub(crate) heat: Option<Recursion>,
    pub(crate) price: Option<Recursion>,
    pub(crate) expected: Path,
    pub(crate) notes: Vec<String>,
}

/// One possible future, with a value for each step of the forecast's grid.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Path {
    /// Heat demand in MW, never negative.
    pub heat: Option<Vec<f64>>,
    /// The price per MWh.
    pub price: Option<Vec<f64>>,
}

impl Forecast {
    /// The steps that are forecast.
    pub fn grid(&self) -> TimeGrid {
        self.grid
    }

    /// The point forecast of heat demand in MW.
    pub fn heat(&self) -> Option<&[f64]> {
        self.expected.heat.as_deref()
    }

    /// The point forecast of the price.
    pub fn price(&self) -> Option<&[f64]> {
        self.expected.price.as_deref()
    }

    /// What the user should know: fallbacks, dirty data and stand-ins.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// How many shocks [`Forecast::path`] takes.
    pub fn shock_count(&self) -> usize {
        self.heat.iter().chain(&self.price).map(Recursion::shock_count).sum()
    }

    /// The future that independent standard normal `shocks` lead to. Absent shocks are 0.
    pub fn path(&self, shocks: &[f64]) -> Path {
        let split = self.heat.as_ref().map_or(0, Recursion::shock_count).min(shocks.len());
        let heat = self.heat.as_ref().map(|heat| heat.run(&shocks[..split], &[]));
        let driver = heat.as_deref().unwrap_or_default();
        let price = self.price.as_ref().map(|price| price.run(&shocks[split..], driver));
        Path {
            heat: heat.map(|heat| heat[self.lead..].iter().map(|mw| mw.max(0.0)).collect()),
            price: price.map(|price| price[self.lead..].to_vec()),
        }
    }
}
