//! What one step costs, by kind.

use heatplan_plant::{Costs, Step};

use super::{
    balances::{HeatBalance, PowerBalance},
    linear::Expr,
    output::Output,
};

#[derive(Default)]
pub struct StepCosts {
    fuel: Expr,
    co2: Expr,
    operation: Expr,
    taxes: Expr,
    pub starts: Expr,
    power_trade: Expr,
    imbalance: Expr,
    penalties: Expr,
    pub stored_heat: Expr,
    pub co2_t: Expr,
}

impl StepCosts {
    /// Everything that is paid by the hour.
    pub fn running(
        step: &Step,
        outputs: &[&Output],
        heat: &HeatBalance,
        power: &PowerBalance,
    ) -> Self {
        let (hours, site) = (step.hours, &step.values.site);
        let mut costs = Self::default();
        for ((output, unit), own_use) in outputs.iter().zip(&step.values.units).zip(&power.own_use)
        {
            costs.fuel += &output.fuel * (hours * unit.fuel_price);
            costs.co2_t += &output.fuel * (hours * unit.co2_t_per_mwh);
            costs.operation += output.heat * (hours * unit.heat_cost);
            costs.taxes += output.heat * (hours * unit.heat_taxes / unit.heat_tax_divisor);
            // Power drawn is negative, so this pays the taxes and earns the subsidy.
            costs.taxes += &output.power * (-hours * (unit.power_taxes + unit.power_subsidy));
            costs.taxes += own_use * (hours * unit.power_subsidy);
        }
        costs.co2 = &costs.co2_t * site.co2_price;
        costs.power_trade = &power.net * (-hours * step.price);
        costs.imbalance = &power.imbalance * (hours * site.imbalance_cost);
        costs.penalties = heat.unserved * (hours * site.unserved_cost)
            + heat.surplus * (hours * site.surplus_cost);
        costs
    }

    /// In the order of [`Costs::by_kind`].
    pub fn by_kind(&self) -> [&Expr; 9] {
        let Self {
            fuel,
            co2,
            operation,
            taxes,
            starts,
            power_trade,
            imbalance,
            penalties,
            stored_heat,
            ..
        } = self;
        [fuel, co2, operation, taxes, starts, power_trade, imbalance, penalties, stored_heat]
    }

    pub fn value(&self, values: &[f64]) -> Costs {
        let mut costs = Costs::default();
        for ((_, cost), expr) in costs.by_kind_mut().into_iter().zip(self.by_kind()) {
            *cost = expr.value(values);
        }
        costs
    }
}
