//! What a plant consists of.

use jiff::{
    Timestamp,
    civil::{Date, Time},
    tz::TimeZone,
};

use crate::{
    Node, Pipe, PipeParameters, Reserve, SiteParameters, State, StoreParameters, Unit,
    UnitParameters, quantity::Quantity,
};

/// A district heating plant: units and stores on heat nodes that pipes join, with one grid
/// connection.
#[derive(Clone, Debug)]
pub struct Plant {
    pub(crate) file: String,
    pub(crate) toml: String,
    pub(crate) name: String,
    pub(crate) currency: String,
    pub(crate) zone: TimeZone,
    pub(crate) market: Market,
    pub(crate) site: SiteParameters<Quantity>,
    /// Whether the file gives `heat.unserved_cost`.
    pub(crate) prices_unserved: bool,
    pub(crate) units: Vec<Unit>,
    pub(crate) stores: Vec<Store>,
    pub(crate) nodes: Vec<Node>,
    pub(crate) pipes: Vec<Pipe>,
    pub(crate) reserves: Vec<Reserve>,
    pub(crate) initial: State,
}

/// A time, `to` excluded, in which a unit or a pipe is out or, if something is left, derated.
#[derive(Clone, Debug)]
pub(crate) struct Outage {
    pub from: Timestamp,
    pub to: Timestamp,
    pub left_mw: f64,
}

impl Outage {
    /// What is left in the step from `start` to `end`; infinite if no outage touches it.
    pub fn left_of(outages: &[Self], start: Timestamp, end: Timestamp) -> f64 {
        let touching = outages.iter().filter(|outage| outage.from < end && outage.to > start);
        touching.map(|outage| outage.left_mw).fold(f64::INFINITY, f64::min)
    }
}

/// What a store holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Carrier {
    /// It is a `[storage.NAME]`.
    Heat,
    /// It is a `[battery.NAME]`.
    Power,
}

/// A heat store or a battery.
#[derive(Clone, Debug)]
pub struct Store {
    /// Unique among the plant's units, stores and pipes.
    pub name: String,
    /// What it holds.
    pub carrier: Carrier,
    /// The index of a heat store's node; 0 for a battery.
    pub node: usize,
    /// The indices of the units whose heat can charge it, in rising order: all at its node, unless
    /// the file names some. Empty for a battery.
    pub charged_by: Vec<usize>,
    /// Whether the file leaves `end_value` to be worked out. The number is then 0.
    pub has_auto_end_value: bool,
    pub(crate) is_charged_freely: bool,
    pub(crate) parameters: StoreParameters<Quantity>,
}

impl Store {
    /// Whether nothing asks it to hold anything at the end of a period.
    pub fn may_end_empty(&self) -> bool {
        let StoreParameters { end_value, end_min_mwh, .. } = &self.parameters;
        !self.has_auto_end_value && end_value.is_zero() && end_min_mwh.is_zero()
    }

    /// Whether it is a heat store in a network that may take any heat that reaches its node, so
    /// that `charged_by` does not bind it.
    pub fn is_charged_freely(&self) -> bool {
        self.is_charged_freely
    }

    /// Whether it holds power.
    pub fn is_battery(&self) -> bool {
        self.carrier == Carrier::Power
    }
}

/// The day-ahead market's rules.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Market {
    /// The lowest and highest price. Outside EUR they are unknown unless the file gives them.
    pub price_limits: Option<(f64, f64)>,
    /// The step of a bid's price.
    pub price_tick: f64,
    /// The step of a bid's volume.
    pub volume_tick_mw: f64,
    /// The most points of one curve, the price limits included.
    pub max_points: usize,
    /// The length of a traded step; `None` follows the data.
    pub step_minutes: Option<u32>,
    /// When bids are due, in Central European time on the day before delivery.
    pub gate_closure: Time,
    /// The indices of the units that may be bid as blocks, in rising order.
    pub block_orders: Vec<usize>,
}

impl Market {
    /// The limits of the European day-ahead market, in EUR/MWh.
    pub const EUR_PRICE_LIMITS: (f64, f64) = heatplan_series::limits::EUR_PRICE_LIMITS;

    /// When the bids for a delivery day are due.
    pub fn gate_before(&self, day: Date) -> Option<Timestamp> {
        gate_before(day, self.gate_closure)
    }
}

/// `closure` in Central European time on the day before `day`.
pub(crate) fn gate_before(day: Date, closure: Time) -> Option<Timestamp> {
    let gate = day.yesterday().ok()?.to_datetime(closure);
    Some(gate.in_tz("Europe/Brussels").ok()?.timestamp())
}

impl Plant {
    /// The file it was read from, for messages.
    #[doc(hidden)]
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The plant file's values as TOML, with any overrides and without comments.
    pub fn to_toml(&self) -> &str {
        &self.toml
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The currency of all its money, in capitals.
    pub fn currency(&self) -> &str {
        &self.currency
    }

    /// The zone of its days, calendars and outages.
    pub fn zone(&self) -> &TimeZone {
        &self.zone
    }

    /// The market's rules.
    #[doc(hidden)]
    pub fn market(&self) -> &Market {
        &self.market
    }

    /// Its units: by kind, and then in the order of the file.
    pub fn units(&self) -> &[Unit] {
        &self.units
    }

    /// Its heat stores and then its batteries, each in the order of the file.
    pub fn stores(&self) -> &[Store] {
        &self.stores
    }

    /// The state that the file starts it in.
    pub fn initial(&self) -> &State {
        &self.initial
    }

    /// The columns of the data that its values follow.
    pub fn columns(&self) -> Vec<String> {
        let mut names = Vec::new();
        SiteParameters::by_field(|pick| Quantity::columns(pick(&self.site), &mut names));
        for unit in &self.units {
            UnitParameters::by_field(|pick| Quantity::columns(pick(&unit.parameters), &mut names));
        }
        for store in &self.stores {
            StoreParameters::by_field(|pick| {
                Quantity::columns(pick(&store.parameters), &mut names)
            });
        }
        for pipe in &self.pipes {
            PipeParameters::by_field(|pick| Quantity::columns(pick(&pipe.parameters), &mut names));
        }
        self.nodes.iter().for_each(|node| node.own_demand_mw.columns(&mut names));
        names.sort();
        names.dedup();
        names
    }

    /// All the heat that its units can make at once, if no capacity varies.
    pub fn heat_capacity_mw(&self) -> Option<f64> {
        self.units.iter().map(|unit| unit.parameters.heat_max_mw.constant()).sum()
    }

    /// A moment on the plant's clock, for messages.
    #[doc(hidden)]
    pub fn clock(&self, time: Timestamp) -> String {
        time.to_zoned_datetime(self.zone.clone()).strftime("%F %H:%M %Z").to_string()
    }

    /// The plant as release 0.1.0 read it, which took an absent `heat.unserved_cost` for 0.
    #[doc(hidden)]
    #[must_use]
    pub fn with_first_defaults(self) -> Self {
        Self { prices_unserved: true, ..self }
    }
}
