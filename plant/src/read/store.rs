//! A `[storage.NAME]` table.

use heatplan_series::toml_file::{Allowed, Entry};

use super::Quantities;
use crate::{Store, StoreParameters, state::read_level};

/// The store and its initial level.
pub(super) fn read(name: &str, entry: &Entry<'_>, units: &[&str]) -> Option<(Store, f64)> {
    let mut table = Quantities { section: entry.section()?, path: format!("storage.{name}") };
    let (amount, share) = (Allowed::NOT_NEGATIVE, Allowed::between(0.01, 1.0));
    let parameters = StoreParameters {
        capacity_mwh: table.required("capacity_mwh", amount, "500.0"),
        min_mwh: table.optional("min_mwh", amount, 0.0),
        charge_max_mw: table.optional("charge_max_mw", amount, f64::INFINITY),
        discharge_max_mw: table.optional("discharge_max_mw", amount, f64::INFINITY),
        charge_efficiency: table.optional("charge_efficiency", share, 1.0),
        discharge_efficiency: table.optional("discharge_efficiency", share, 1.0),
        loss_per_h: table.optional("loss_per_h", Allowed::between(0.0, 1.0), 0.0),
        end_value: table.optional("end_value", Allowed::ANY, 0.0),
    };
    table.check_order(("min_mwh", &parameters.min_mwh), ("capacity_mwh", &parameters.capacity_mwh));
    let mut charged_by: Vec<usize> = match table.section.get("charged_by").and_then(|l| l.list()) {
        Some(listed) => listed.iter().filter_map(|unit| unit.one_of("unit", units)).collect(),
        None => (0..units.len()).collect(),
    };
    charged_by.sort_unstable();
    charged_by.dedup();
    let store = Store { name: name.to_owned(), charged_by, parameters };
    let level = read_level(&mut table.section, "initial_mwh", &store);
    Some((store, level))
}
