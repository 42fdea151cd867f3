//! What makes heat.

use crate::{UnitParameters, plant::Outage, quantity::Quantity};

/// The kinds of unit, each a table in the plant file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum UnitKind {
    /// A CHP unit with a fixed ratio of power to heat.
    BackPressure,
    /// A CHP unit that can trade power for heat.
    Extraction,
    /// Makes heat from power at a COP.
    HeatPump,
    /// Makes heat from power at an efficiency.
    ElectricBoiler,
    /// Makes heat from fuel.
    Boiler,
    /// Solar collectors, whose capacity follows a column.
    Solar,
    /// Heat from industry, whose capacity follows a column.
    WasteHeat,
}

impl UnitKind {
    /// Every kind, in the order in which a plant lists its units.
    pub const ALL: &[Self] = &[
        Self::BackPressure,
        Self::Extraction,
        Self::HeatPump,
        Self::ElectricBoiler,
        Self::Boiler,
        Self::Solar,
        Self::WasteHeat,
    ];

    /// The kind's table in the plant file.
    pub fn table(self) -> &'static str {
        match self {
            Self::BackPressure => "back_pressure",
            Self::Extraction => "extraction",
            Self::HeatPump => "heat_pump",
            Self::ElectricBoiler => "electric_boiler",
            Self::Boiler => "boiler",
            Self::Solar => "solar",
            Self::WasteHeat => "waste_heat",
        }
    }

    /// Whether it is a CHP unit.
    pub fn makes_power(self) -> bool {
        matches!(self, Self::BackPressure | Self::Extraction)
    }

    /// Whether it makes its heat from power.
    pub fn draws_power(self) -> bool {
        matches!(self, Self::HeatPump | Self::ElectricBoiler)
    }

    /// Whether it makes or draws power.
    pub fn trades_power(self) -> bool {
        self.makes_power() || self.draws_power()
    }

    /// Whether it needs a fuel.
    pub fn burns_fuel(self) -> bool {
        self.makes_power() || self == Self::Boiler
    }
}

/// When a unit's on/off is decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Commitment {
    /// Before the market closes, the same in every scenario.
    DayAhead,
    /// Once demand and prices are known.
    RealTime,
}

/// Anything that makes heat.
#[derive(Clone, Debug)]
pub struct Unit {
    /// Unique among the plant's units, stores and pipes.
    pub name: String,
    /// What it is.
    pub kind: UnitKind,
    /// When its on/off is decided; `None` if it has none.
    pub commitment: Option<Commitment>,
    /// Whether the file says so, even if the unit has no on/off.
    pub(crate) asks_for_day_ahead: bool,
    /// Whether it is on whenever it is not out.
    pub must_run: bool,
    /// The least time from a start to a stop.
    pub min_up_h: f64,
    /// The least time from a stop to a start.
    pub min_down_h: f64,
    /// The index of the CHP unit whose power it draws.
    pub supplied_by: Option<usize>,
    /// The index of the node that gets its heat.
    pub node: usize,
    /// The index of the node from which a heat pump takes its heat, less the power that it draws.
    pub source: Option<usize>,
    /// The index of the unit of whose heat it makes at most a share.
    pub follows: Option<usize>,
    /// The most starts in one local day.
    pub max_starts_per_day: Option<u32>,
    /// The longest time from a start to a stop.
    pub max_up_h: Option<f64>,
    /// Its load points by rising heat, or none. With them, its minimum is that of the first, and
    /// its maximum, efficiency and ratio of power to heat are those of the last.
    pub operating_points: Vec<OperatingPoint>,
    pub(crate) parameters: UnitParameters<Quantity>,
    pub(crate) outages: Vec<Outage>,
}

/// A load point of a unit's data sheet.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct OperatingPoint {
    /// The heat made.
    pub heat_mw: f64,
    /// The fuel burnt.
    pub fuel_mw: f64,
    /// Net power: negative when drawn.
    pub power_mw: f64,
}
