//! A fan: possible futures on one time grid, each with a probability.

use std::collections::BTreeMap;

use heatplan_series::{InputError, Problem, TimeGrid};

/// One possible future, with a value for each step of its fan.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    /// How likely it is.
    pub probability: f64,
    /// Heat demand in MW.
    pub heat_demand_mw: Vec<f64>,
    /// The day-ahead price per MWh.
    pub price: Vec<f64>,
    /// Further columns that a plant may name, such as `temperature_c`.
    pub columns: BTreeMap<String, Vec<f64>>,
}

/// Scenarios on one grid, whose probabilities add up to 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Fan {
    grid: TimeGrid,
    currency: String,
    scenarios: Vec<Scenario>,
    pub(crate) labels: Vec<String>,
}

impl Fan {
    /// Checks that the scenarios are whole, finite and alike in shape.
    pub fn new(
        grid: TimeGrid,
        currency: &str,
        mut scenarios: Vec<Scenario>,
    ) -> Result<Self, InputError> {
        let refuse = |cause: String, fix: &str| Err(Problem::new(cause, fix).into());
        let Some(first) = scenarios.first().filter(|_| !grid.is_empty()) else {
            return refuse("the fan is empty".into(), "give it at least one scenario and step");
        };
        for (index, scenario) in scenarios.iter().enumerate() {
            let mut series = [&scenario.heat_demand_mw, &scenario.price]
                .into_iter()
                .chain(scenario.columns.values());
            let whole = series.all(|v| v.len() == grid.len() && v.iter().all(|x| x.is_finite()));
            if !whole || !scenario.columns.keys().eq(first.columns.keys()) {
                let cause = format!("scenario {} lacks a value", index + 1);
                return refuse(cause, "give every scenario a number in every column and step");
            }
            if !(0.0..=1.0).contains(&scenario.probability) {
                let cause =
                    format!("scenario {} has probability {}", index + 1, scenario.probability);
                return refuse(cause, "use a number from 0 to 1");
            }
        }
        let total: f64 = scenarios.iter().map(|scenario| scenario.probability).sum();
        // The slack admits probabilities such as 0.0333 that were rounded when saved.
        if (total - 1.0).abs() > 2e-3 {
            return refuse(format!("the probabilities add up to {total}"), "make them add up to 1");
        }
        scenarios.iter_mut().for_each(|scenario| scenario.probability /= total);
        let labels = (1..=scenarios.len()).map(|number| number.to_string()).collect();
        Ok(Self { grid, currency: currency.to_uppercase(), scenarios, labels })
    }

    /// The steps of every scenario.
    pub fn grid(&self) -> TimeGrid {
        self.grid
    }

    /// The currency of the prices, in capitals.
    pub fn currency(&self) -> &str {
        &self.currency
    }

    /// The scenarios; never empty.
    pub fn scenarios(&self) -> &[Scenario] {
        &self.scenarios
    }

    /// What its file calls each scenario; otherwise their numbers, from 1.
    pub fn labels(&self) -> &[String] {
        &self.labels
    }

    /// The fan of one scenario that holds every column's expected value.
    pub fn mean(&self) -> Self {
        let mean = |pick: &dyn Fn(&Scenario) -> &[f64]| -> Vec<f64> {
            (0..self.grid.len())
                .map(|step| self.scenarios.iter().map(|s| s.probability * pick(s)[step]).sum())
                .collect()
        };
        let names = self.scenarios[0].columns.keys();
        let scenario = Scenario {
            probability: 1.0,
            heat_demand_mw: mean(&|s| &s.heat_demand_mw),
            price: mean(&|s| &s.price),
            columns: names.map(|name| (name.clone(), mean(&|s| &s.columns[name]))).collect(),
        };
        Self {
            grid: self.grid,
            currency: self.currency.clone(),
            scenarios: vec![scenario],
            labels: vec!["1".into()],
        }
    }
}
