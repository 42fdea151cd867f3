//! What a run found, and the folder that it is saved in. Knows no model, market or solver.

pub(crate) mod bootstrap;
mod choices;
pub(crate) mod dispatch;
mod folder;
mod json;
mod load;
mod provenance;
mod read;
mod replace;
mod run;
pub(crate) mod saved;
mod summaries;

pub use choices::{BidSign, MidnightState, Policy, Settlement, Status};
pub use folder::OutputFolder;
pub use provenance::Provenance;
pub(crate) use provenance::sha256;
pub(crate) use read::Damage;
pub(crate) use replace::between_sets;
pub use run::Results;
pub use summaries::*;
