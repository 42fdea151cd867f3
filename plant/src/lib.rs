//! Plant descriptions, states and dispatches for heatplan.
//!
//! A [`Plant`] is read from its file. Its values may vary; [`Plant::values`] fixes them for each
//! step of a grid. A [`State`] is where the plant stands, and a [`DispatchStep`] what it does.
//!
//! Use it through `heatplan`: what that crate does not name may change in any release.

mod advice;
mod calendar;
mod dispatch;
mod fields;
mod heat_cost;
#[doc(hidden)]
pub mod keys;
mod measured;
mod network;
mod plant;
mod quantity;
mod ratings;
mod read;
mod reserve;
mod state;
mod step;
mod supply;
mod unit;
mod values;

pub use dispatch::{Costs, DispatchStep, HeldReserve, NodeFlow, StoreFlow, UnitOutput};
pub use heat_cost::HeatCost;
pub use keys::{PipeParameters, SiteParameters, StoreParameters, UnitParameters};
pub use network::{MAIN_NODE, Node, Pipe};
pub use plant::{Carrier, Market, Plant, Store};
pub use read::PLANT_FORMAT;
pub use reserve::{Asset, CapacityMarket, Provider, Reserve, ReserveKind};
pub use state::{STATE_FORMAT, State, UnitState};
pub use step::Step;
pub use unit::{Commitment, OperatingPoint, Unit, UnitKind};
pub use values::{Columns, PlantValues, UnitValues};
