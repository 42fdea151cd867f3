//! The two-stage problem of one day, as data.

use std::sync::Arc;

use heatplan_plant::{Asset, Plant, Provider, State, Step};
use heatplan_twostage::Risk;

use super::{
    builder::BlockInput,
    end_value::with_end_values,
    grid::net_power_range,
    obligations::{Obligation, Obligations},
    output::power_range,
};

/// One scenario as the plant faces it.
#[derive(Clone, Debug)]
pub struct ScenarioSteps {
    pub probability: f64,
    pub steps: Vec<Step>,
}

/// Rising values with their probabilities.
pub struct Spread(Vec<(f64, f64)>);

impl Spread {
    /// The lowest value that at least `share` of the probability does not exceed.
    pub fn quantile(&self, share: f64) -> f64 {
        let mut below = 0.0;
        let reached = self.0.iter().find(|(_, probability)| {
            below += probability;
            below >= share - 1e-12
        });
        reached.unwrap_or(&self.0[self.0.len() - 1]).0
    }
}

/// What the plant faces on a delivery day and after it. What it may sell is the market's to say.
#[derive(Clone, Debug)]
pub struct DayProblem<'a> {
    pub plant: &'a Plant,
    pub initial: State,
    /// Whether the units may start in whatever state suits.
    pub free_start: bool,
    /// Never empty, and all on the same steps.
    pub scenarios: Vec<ScenarioSteps>,
    /// The steps that are traded. Later ones are look-ahead.
    pub delivery_steps: usize,
    /// Real-time on/off is an integer in this many steps.
    pub exact_steps: usize,
    pub risk: Risk,
    /// What was sold at earlier gates.
    pub sold: Obligations<f64>,
    /// See [`BlockInput::free_award_steps`].
    pub free_award_steps: usize,
    /// See [`BlockInput::one_way`].
    pub one_way: bool,
    /// See [`BlockInput::lenient`].
    pub lenient: bool,
    /// Whether this plan is for use, and so worth seconds more than one of a backtest's many.
    pub thorough: bool,
}

impl<'a> DayProblem<'a> {
    /// A problem with no risk weight.
    pub fn new(
        plant: &'a Plant,
        initial: &State,
        mut scenarios: Vec<ScenarioSteps>,
        delivery_steps: usize,
    ) -> Self {
        for scenario in &mut scenarios {
            scenario.steps = with_end_values(plant, std::mem::take(&mut scenario.steps));
        }
        Self {
            plant,
            initial: initial.clone(),
            free_start: false,
            exact_steps: scenarios[0].steps.len(),
            scenarios,
            delivery_steps,
            risk: Risk::default(),
            sold: Obligations::default(),
            free_award_steps: 0,
            one_way: true,
            lenient: false,
            thorough: false,
        }
    }

    /// The same day with `steps` as its only scenario.
    pub fn deterministic(&self, steps: Vec<Step>) -> Self {
        let scenarios =
            vec![ScenarioSteps { probability: 1.0, steps: with_end_values(self.plant, steps) }];
        Self { initial: self.initial.clone(), sold: self.sold.clone(), scenarios, ..*self }
    }

    /// Relaxes real-time on/off past the delivery day, where it only has to give a value.
    pub fn with_relaxed_look_ahead(self) -> Self {
        Self { exact_steps: self.delivery_steps, ..self }
    }

    /// The scenarios' mean demand and price, with the first scenario's other values.
    pub fn mean_steps(&self) -> Vec<Step> {
        let mut steps = self.scenarios[0].steps.clone();
        for (t, step) in steps.iter_mut().enumerate() {
            let mean = |pick: &dyn Fn(&Step) -> f64| -> f64 {
                self.scenarios.iter().map(|o| o.probability * pick(&o.steps[t])).sum()
            };
            (step.heat_demand_mw, step.price) = (mean(&|s| s.heat_demand_mw), mean(&|s| s.price));
            for index in 0..self.plant.reserves().len() {
                step.capacity[index].price = mean(&|s| s.capacity[index].price);
            }
            for node in (0..self.plant.nodes().len())
                .filter(|n| self.plant.nodes()[*n].demand_column.is_some())
            {
                Arc::make_mut(&mut step.values).own_demand_mw[node] =
                    mean(&|s| s.values.own_demand_mw[node]);
            }
        }
        steps
    }

    /// How one quantity of step `t` varies over the scenarios.
    pub fn spread(&self, t: usize, pick: impl Fn(&Step) -> f64) -> Spread {
        let mut values: Vec<_> =
            self.scenarios.iter().map(|o| (pick(&o.steps[t]), o.probability)).collect();
        values.sort_by(|a, b| a.0.total_cmp(&b.0));
        Spread(values)
    }

    /// Whether the extensive form can take it. Beyond this, its first LP alone takes longer than
    /// the decomposition.
    pub fn is_small(&self) -> bool {
        self.scenario_steps() <= 1000
    }

    pub fn scenario_steps(&self) -> usize {
        self.scenarios.len() * self.scenarios[0].steps.len()
    }

    /// A guess at the seconds that one LP of every scenario takes on two cores.
    pub fn pass_seconds(&self) -> f64 {
        let size =
            self.scenarios[0].steps.len() * (self.plant.units().len() + self.plant.stores().len());
        self.scenarios.len() as f64 * size as f64 * 4e-6 * (1.0 + size as f64 / 2000.0)
    }

    pub fn probabilities(&self) -> Vec<f64> {
        self.scenarios.iter().map(|scenario| scenario.probability).collect()
    }

    pub fn input(&self, scenario: usize) -> BlockInput<'_> {
        BlockInput {
            plant: self.plant,
            steps: &self.scenarios[scenario].steps,
            unit_states: (!self.free_start).then_some(&self.initial.units),
            levels_mwh: &self.initial.levels_mwh,
            raised_levels: &[],
            exact_steps: self.exact_steps,
            sold: &self.sold,
            free_award_steps: self.free_award_steps,
            one_way: self.one_way,
            lenient: self.lenient,
        }
    }

    /// The MW of reserve that were sold for step `t` in one direction, as far as their providers
    /// can hold them.
    pub fn reserved_mw(&self, is_up: bool, t: usize) -> f64 {
        let values = &self.scenarios[0].steps[t].values;
        let range = |provider: &Provider| match provider.asset {
            Asset::Unit(index) if values.units[index].is_out => 0.0,
            Asset::Unit(index) => {
                let (least, most) = power_range(&self.plant.units()[index], &values.units[index]);
                most - least
            }
            Asset::Battery(index) => {
                values.stores[index].charge_max_mw + values.stores[index].discharge_max_mw
            }
        };
        let reserves =
            self.plant.reserves().iter().enumerate().filter(|(_, r)| r.kind.is_up() == is_up);
        let held = reserves.filter_map(|(index, reserve)| {
            let sold = self.sold.of(Obligation::Reserve(index)).get(t)?;
            Some(sold.min(reserve.providers.iter().map(range).sum()))
        });
        held.sum()
    }

    /// The least and the most that the plant can feed in during step `t`, in any scenario.
    pub fn power_range(&self, t: usize) -> (f64, f64) {
        self.scenarios.iter().fold((0.0, 0.0), |(least, most): (f64, f64), scenario| {
            let values = &scenario.steps[t].values;
            let (low, high) = net_power_range(self.plant, &scenario.steps[t]);
            (
                least.min(low.max(-values.site.import_max_mw)),
                most.max(high.min(values.site.export_max_mw)),
            )
        })
    }
}
