//! Where heat is needed, and the pipes that carry it there.

use crate::{PipeParameters, Plant, StoreParameters, plant::Outage, quantity::Quantity};

/// The name of the node that every plant has.
pub const MAIN_NODE: &str = "main";

/// A heat balance: a town, or a low-temperature circuit.
#[derive(Clone, Debug)]
pub struct Node {
    /// Unique among the plant's nodes.
    pub name: String,
    /// Its share of `heat_demand_mw`. The node `main` has what the others leave.
    pub demand_share: f64,
    /// The column of a load of its own, which is no part of `heat_demand_mw`.
    pub demand_column: Option<String>,
    pub(crate) own_demand_mw: Quantity,
}

impl Node {
    /// Whether any heat is asked for here.
    pub fn has_demand(&self) -> bool {
        self.demand_share > 0.0 || self.demand_column.is_some()
    }
}

/// Carries heat between two nodes.
#[derive(Clone, Debug)]
pub struct Pipe {
    /// Unique among the plant's units, stores and pipes.
    pub name: String,
    /// The index of the node that a positive flow leaves.
    pub from: usize,
    /// The index of the node that it reaches.
    pub to: usize,
    /// Whether heat can also be sent the other way.
    pub two_way: bool,
    pub(crate) parameters: PipeParameters<Quantity>,
    pub(crate) outages: Vec<Outage>,
}

impl Plant {
    /// Its nodes: `main`, and then the others in the order of the file.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// Whether the other nodes have all of the demand and the equipment, and `main` nothing.
    pub fn leaves_main_unused(&self) -> bool {
        self.nodes.len() > 1
            && self.nodes.first().is_some_and(|main| !main.has_demand())
            && self.units.iter().all(|unit| unit.node != 0 && unit.source != Some(0))
            && self.stores.iter().all(|store| store.is_battery() || store.node != 0)
            && self.pipes.iter().all(|pipe| pipe.from != 0 && pipe.to != 0)
    }

    /// Its pipes, in the order of the file.
    pub fn pipes(&self) -> &[Pipe] {
        &self.pipes
    }

    /// Whether the site uses or makes power beside its units and batteries.
    pub fn has_own_load(&self) -> bool {
        !self.site.own_load_mw.is_zero()
    }

    /// Whether it needs more than one heat balance, units of constant efficiency and heat stores
    /// with a given end value. A key that is set to its default does not count.
    #[doc(hidden)]
    pub fn uses_network_keys(&self) -> bool {
        let site = &self.site;
        let is_set = |values: &[&Quantity]| values.iter().any(|value| !value.is_zero());
        self.nodes.len() > 1
            || site.surplus_max_mw.constant() != Some(f64::INFINITY)
            || is_set(&[&site.own_load_mw, &site.import_cost, &site.export_cost])
            || self.units.iter().any(|unit| {
                unit.follows.is_some()
                    || unit.max_starts_per_day.is_some()
                    || unit.max_up_h.is_some()
                    || !unit.operating_points.is_empty()
                    || is_set(&[&unit.parameters.power_cost])
            })
            || self.stores.iter().any(|store| {
                let StoreParameters { charge_cost, end_min_mwh, .. } = &store.parameters;
                store.is_battery()
                    || store.has_auto_end_value
                    || is_set(&[charge_cost, end_min_mwh])
            })
    }
}
