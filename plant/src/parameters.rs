//! The numbers of a plant that may vary from step to step.
//!
//! Each struct is generic, so that it can hold what the file says or the value in one step.

macro_rules! parameters {
    ($(#[$doc:meta])* $name:ident { $($(#[$field_doc:meta])* $field:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Debug, Default, PartialEq)]
        #[non_exhaustive]
        pub struct $name<V = f64> {
            $($(#[$field_doc])* pub $field: V,)*
        }

        impl<V> $name<V> {
            /// Makes each field from a function that picks that field.
            pub(crate) fn by_field<W>(mut make: impl FnMut(fn(&Self) -> &V) -> W) -> $name<W> {
                $name { $($field: make(|all| &all.$field),)* }
            }
        }
    };
}

parameters! {
    /// A unit's numbers. Those that its kind lacks are 0.
    UnitParameters {
        /// The most heat.
        heat_max_mw,
        /// The least heat while on.
        heat_min_mw,
        /// An extraction unit's power with no heat taken.
        power_max_mw,
        /// The least power while on.
        power_min_mw,
        /// Where an extraction unit's back-pressure line meets zero heat.
        power_offset_mw,
        /// Power per heat on the back-pressure line.
        power_to_heat,
        /// The power that an extraction unit loses per heat taken.
        power_loss_per_heat,
        /// The kind's `total_efficiency`, `power_efficiency`, `cop` or `efficiency`.
        efficiency,
        /// Fuel burnt just for being on.
        fuel_when_on_mw,
        /// The price of its fuel.
        fuel_price,
        /// The CO2 of its fuel.
        co2_t_per_mwh,
        /// Running cost per heat.
        heat_cost,
        /// The sum of `heat_taxes`.
        heat_taxes,
        /// What the heat taxes are divided by.
        heat_tax_divisor,
        /// The sum of `power_taxes`.
        power_taxes,
        /// Paid per power produced.
        power_subsidy,
        /// The cost of a start.
        start_cost,
        /// The cost of a stop.
        stop_cost,
        /// How fast heat output can change; infinite if there is no limit.
        ramp_mw_per_h,
    }
}

parameters! {
    /// A store's numbers.
    StoreParameters {
        /// The highest level.
        capacity_mwh,
        /// The lowest level.
        min_mwh,
        /// The largest charge; infinite if there is no limit.
        charge_max_mw,
        /// The largest discharge; infinite if there is no limit.
        discharge_max_mw,
        /// The share of charged heat that arrives.
        charge_efficiency,
        /// The share of withdrawn heat that is delivered.
        discharge_efficiency,
        /// The share of the level lost each hour.
        loss_per_h,
        /// What heat left after the last step earns.
        end_value,
    }
}

parameters! {
    /// The numbers of the plant as a whole.
    SiteParameters {
        /// The cost of demand that is not met.
        unserved_cost,
        /// The cost of heat that is dumped.
        surplus_cost,
        /// The cost of power that departs from the position, either way.
        imbalance_cost,
        /// The price of a tonne of CO2.
        co2_price,
        /// The most power drawn from the grid; infinite if there is no limit.
        import_max_mw,
        /// The most power fed into the grid; infinite if there is no limit.
        export_max_mw,
    }
}
