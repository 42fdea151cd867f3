//! A forecast: expected values, and the futures that may happen instead.

use std::collections::BTreeMap;

use heatplan_series::{TimeGrid, Warning};

use crate::{
    ar::{ArCoefficients, Recursion},
    auto::{ERROR_DAYS, Spread},
    capacity::{Capacities, Strata},
    garch::PriceProcess,
    loads::Loads,
};

/// Heat and prices on a grid, each where the history has it.
#[derive(Clone, Debug)]
pub struct Forecast {
    grid: TimeGrid,
    heat: Option<Source>,
    price: Option<Source>,
    loads: Loads,
    capacities: Capacities,
    strata: Strata,
    expected: Path,
    warnings: Vec<Warning>,
    notes: Vec<String>,
}

/// One possible future, with a value for each step of the forecast's grid.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Path {
    /// Heat demand in MW, never negative.
    pub heat: Option<Vec<f64>>,
    /// The price per MWh.
    pub price: Option<Vec<f64>>,
    /// The further columns that are forecast, by name. They are never negative.
    pub columns: BTreeMap<String, Vec<f64>>,
}

/// Turns shocks into a series, from the moment of the forecast to the end of its grid.
#[derive(Clone, Debug)]
pub(crate) enum Source {
    Ar(Recursion),
    Auto(Vec<f64>, Box<Spread>),
    Garch(Box<PriceProcess>),
    /// So many steps without any load.
    Idle(usize),
}

impl Source {
    pub(crate) fn shock_count(&self) -> usize {
        match self {
            Self::Ar(recursion) => recursion.shock_count(),
            Self::Auto(_, spread) => spread.shock_count(),
            Self::Garch(process) => process.shock_count(),
            Self::Idle(_) => 0,
        }
    }

    /// With no shocks at all, the point forecast.
    pub(crate) fn run(&self, shared: &[f64], own: &[f64], heat: &[f64]) -> Vec<f64> {
        match self {
            Self::Ar(recursion) => recursion.run(own, heat),
            Self::Auto(point, spread) => {
                let mut values = point.clone();
                if !shared.is_empty() {
                    spread.disturb(&mut values, shared, own);
                }
                values
            }
            Self::Garch(process) => process.run(own),
            Self::Idle(steps) => vec![0.0; *steps],
        }
    }
}

impl Forecast {
    pub(crate) fn new(
        grid: TimeGrid,
        heat: Option<Source>,
        price: Option<Source>,
        loads: Vec<(String, Source)>,
        warnings: Vec<Warning>,
    ) -> Self {
        let loads = Loads::new([heat.as_ref(), price.as_ref()], loads);
        let warnings = Warning::ranked(warnings);
        let notes = warnings.iter().map(Warning::to_string).collect();
        let mut forecast = Self {
            grid,
            heat,
            price,
            loads,
            capacities: Capacities::default(),
            strata: Strata::default(),
            expected: Path::default(),
            warnings,
            notes,
        };
        forecast.expected = forecast.run(&[]);
        forecast
    }

    /// This forecast with capacity prices. A lone stratum holds their expected value.
    pub(crate) fn with(mut self, capacities: Capacities) -> Self {
        if !capacities.is_empty() {
            self.capacities = capacities;
            self.strata = Strata::new(&self, &self.capacities);
            let mut expected = [self.run(&[])];
            self.stratify(&mut expected);
            [self.expected] = expected;
        }
        self
    }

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

    /// The point forecasts of the loads and the expected capacity prices, by column.
    pub fn columns(&self) -> &BTreeMap<String, Vec<f64>> {
        &self.expected.columns
    }

    /// The equations of the series that `ar` forecasts.
    pub fn ar_coefficients(&self) -> ArCoefficients {
        let [heat, price] = [&self.heat, &self.price].map(|source| match source {
            Some(Source::Ar(recursion)) => Some(recursion.equation()),
            _ => None,
        });
        ArCoefficients { heat, price }
    }

    /// What the user should know, the gravest first: faulty readings, fallbacks and stand-ins.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// [`Forecast::warnings`] as sentences.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Whether any of its series comes from the `auto` model.
    pub fn is_auto(&self) -> bool {
        self.sources().any(|source| matches!(source, Source::Auto(..)))
    }

    /// How many shocks [`Forecast::path`] takes.
    pub fn shock_count(&self) -> usize {
        let lacks_shared = self.shared_shocks() == 0 && !self.capacities.is_empty();
        let of_series: usize = self.sources().map(Source::shock_count).sum();
        self.shared_shocks() + of_series + if lacks_shared { ERROR_DAYS } else { 0 }
    }

    /// The future that independent standard normal `shocks` lead to. No shocks give the point
    /// forecast.
    pub fn path(&self, shocks: &[f64]) -> Path {
        if shocks.is_empty() { self.expected.clone() } else { self.run(shocks) }
    }

    /// Moves the capacity prices of equally likely `paths` so that in every step they cover the
    /// whole distribution, its spikes too. The paths keep their order in each step.
    pub fn stratify(&self, paths: &mut [Path]) {
        self.strata.spread(paths);
    }

    fn run(&self, shocks: &[f64]) -> Path {
        let mut left = shocks;
        let shared = take(&mut left, self.shared_shocks());
        let [of_heat, of_price] = [&self.heat, &self.price]
            .map(|source| take(&mut left, source.as_ref().map_or(0, Source::shock_count)));
        let loads = self.loads.run(shared, [of_heat, of_price], &mut left);
        let heat = self.heat.as_ref().map(|heat| heat.run(shared, of_heat, &[]));
        let driver = heat.as_deref().unwrap_or_default();
        let price = self.price.as_ref().map(|price| price.run(shared, of_price, driver));
        let on_grid = |mut values: Vec<f64>| values.split_off(values.len() - self.grid.len());
        let as_load = |values| on_grid(values).into_iter().map(|mw| mw.max(0.0)).collect();
        let price = price.map(on_grid);
        // Without an `auto` series the capacity prices have shocks of their own, which come last.
        let of_capacities = if shared.is_empty() { left } else { shared };
        let mut columns = self.capacities.run(price.as_deref().unwrap_or_default(), of_capacities);
        columns.extend(loads.into_iter().map(|(name, values)| (name, as_load(values))));
        Path { heat: heat.map(as_load), price, columns }
    }

    fn sources(&self) -> impl Iterator<Item = &Source> {
        self.heat.iter().chain(&self.price).chain(self.loads.sources())
    }

    fn shared_shocks(&self) -> usize {
        if self.is_auto() { ERROR_DAYS } else { 0 }
    }
}

/// The next `count` shocks, or as many as are left.
pub(crate) fn take<'a>(shocks: &mut &'a [f64], count: usize) -> &'a [f64] {
    let (taken, left) = shocks.split_at(count.min(shocks.len()));
    *shocks = left;
    taken
}
