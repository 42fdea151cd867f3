//! The totals of an optimum.

use std::ops::Add;

use heatplan_series::statistics::mean;

use super::{
    data::{Good, Kind, Store, Technology},
    model::{Asset, Effects},
    optimum::{Optimum, dot, ratio},
    summary::{
        ByKind, CarrierAccount, Earnings, FuelAccount, StoreAccount, SystemAccounts,
        TechnologyAccount,
    },
};

impl Optimum<'_> {
    pub fn accounts(&self) -> SystemAccounts {
        let system = self.system;
        let carriers: Vec<_> = (0..system.carriers.len()).map(|i| self.carrier(i)).collect();
        let technologies: Vec<_> =
            self.plants().map(|(t, asset)| self.technology(t, asset)).collect();
        let of_kind = |kind, figure: fn(&CarrierAccount) -> f64| -> f64 {
            let matching = system.carriers.iter().zip(&carriers).filter(|(c, _)| c.kind == kind);
            matching.map(|(_, account)| figure(account)).fold(0.0, f64::add)
        };
        let valued = |figure: fn(&CarrierAccount) -> f64| -> f64 {
            let values = system.carriers.iter().map(|c| c.willingness_to_pay.unwrap_or(0.0));
            values.zip(&carriers).map(|(value, account)| value * figure(account)).sum()
        };
        let served = |account: &CarrierAccount| account.demand_mwh - account.shed_mwh;
        let of_wind = |figure: fn(&TechnologyAccount) -> f64| -> f64 {
            technologies
                .iter()
                .filter(|t| t.group.starts_with("wind"))
                .map(figure)
                .fold(0.0, f64::add)
        };
        let (wind, curtailed) =
            (of_wind(|t| t.output_mwh), of_wind(|t| t.curtailed_mwh.unwrap_or(0.0)));
        let taxes = self.grand_total(|effects| effects.taxes);
        let variable_cost = self.grand_total(|effects| effects.cost) + self.fuel_cost() + taxes;
        let fixed_cost: f64 = self.model.assets.iter().map(|asset| self.fixed_cost(asset)).sum();
        let heat_where = |power_is: fn(f64) -> bool| self.made(Kind::Heat, power_is);
        SystemAccounts {
            welfare: valued(served) - variable_cost - fixed_cost,
            total_cost: variable_cost + fixed_cost,
            variable_cost,
            fixed_cost,
            taxes,
            shed_cost: valued(|account| account.shed_mwh),
            co2_t: self.grand_total(|effects| effects.co2),
            co2_price: self.co2_price(),
            mean_price: ByKind::from_fn(|kind| {
                ratio(
                    of_kind(kind, |c| c.mean_price * c.demand_mwh),
                    of_kind(kind, |c| c.demand_mwh),
                )
            }),
            consumer_price: ByKind::from_fn(|kind| {
                ratio(of_kind(kind, |c| c.payments), of_kind(kind, served))
            }),
            shed_mwh: ByKind::from_fn(|kind| of_kind(kind, |c| c.shed_mwh)),
            wind_mw: of_wind(|t| t.capacity_mw),
            wind_curtailment: ratio(curtailed, wind + curtailed),
            wind_share: ratio(wind, self.made(Kind::Power, |_| true) + self.power_from_inflow()),
            chp_share: ratio(heat_where(|power| power > 0.0), heat_where(|_| true)),
            power_to_heat_share: ratio(heat_where(|power| power < 0.0), heat_where(|_| true)),
            covered_hours: system.steps() as f64 * system.step_hours,
            fuels: (0..system.fuels.len()).map(|index| self.fuel(index)).collect(),
            stores: self.stores().map(|(store, asset)| self.store(store, asset)).collect(),
            carriers,
            technologies,
        }
    }

    pub fn plants(&self) -> impl Iterator<Item = (&Technology, &Asset)> {
        self.system.technologies.iter().zip(&self.model.assets)
    }

    pub fn stores(&self) -> impl Iterator<Item = (&Store, &Asset)> {
        self.system.stores.iter().zip(&self.model.assets[self.system.technologies.len()..])
    }

    /// The MWh of a kind from the technologies whose net flow of power passes a test.
    fn made(&self, kind: Kind, power_is: fn(f64) -> bool) -> f64 {
        let flow = |effects: &Effects, kind| -> f64 {
            let matching = effects.flows.iter().filter(|flow| self.system.kind_of(flow.0) == kind);
            matching.map(|flow| flow.1).sum()
        };
        let counted = |effects: &Effects| match power_is(flow(effects, Kind::Power)) {
            true => flow(effects, kind).max(0.0),
            false => 0.0,
        };
        self.plants().map(|(_, asset)| self.total(asset, counted)).sum()
    }

    fn power_from_inflow(&self) -> f64 {
        let is_power = |store: &Store| self.system.carriers[store.carrier].kind == Kind::Power;
        let reservoirs =
            self.stores().filter(|(store, _)| store.inflow.is_some() && is_power(store));
        reservoirs.map(|(_, asset)| self.total(asset, |effects| effects.output)).sum()
    }

    fn fuel_cost(&self) -> f64 {
        let price = |good| match good {
            Good::Fuel(fuel) => self.system.fuels[fuel].price.unwrap_or(0.0),
            Good::Carrier(_) => 0.0,
        };
        self.grand_total(|effects| {
            effects.flows.iter().map(|&(good, flow)| -flow * price(good)).sum()
        })
    }

    fn carrier(&self, index: usize) -> CarrierAccount {
        let carrier = &self.system.carriers[index];
        let prices = self.prices(Good::Carrier(index));
        let kind = match carrier.kind {
            Kind::Power => "power",
            Kind::Heat => "heat",
            Kind::Other => "other",
        };
        CarrierAccount {
            name: carrier.name.clone(),
            demand_mwh: self.energy(&carrier.demand),
            shed_mwh: self.energy(&self.shed(index)),
            surplus_mwh: self.energy(&self.surplus(index)),
            mean_price: mean(&prices),
            payments: dot(&prices, &self.served(index)) * self.system.step_hours,
            kind: Some(kind.into()),
        }
    }

    fn fuel(&self, index: usize) -> FuelAccount {
        FuelAccount {
            name: self.system.fuels[index].name.clone(),
            used_mwh: self.grand_total(|effects| (-effects.flow(Good::Fuel(index))).max(0.0)),
            marginal_price: mean(&self.prices(Good::Fuel(index))),
        }
    }

    fn technology(&self, technology: &Technology, asset: &Asset) -> TechnologyAccount {
        let capacity_mw = self.value(asset.capacity.var);
        let output_mwh = self.total(asset, |effects| effects.output);
        let shares = technology.availability.as_ref();
        let mut earnings = self.earnings(asset);
        if earnings.marginal_value.is_none() && technology.cycling.is_none() {
            let rent = self.rent_of_a_first_mw(technology, asset);
            earnings.marginal_value = rent.map(|rent| rent - technology.size.annual_cost());
        }
        TechnologyAccount {
            name: technology.name.clone(),
            group: technology.group.clone(),
            output: match technology.output {
                Good::Carrier(carrier) => self.system.carriers[carrier].name.clone(),
                Good::Fuel(fuel) => self.system.fuels[fuel].name.clone(),
            },
            capacity_mw,
            output_mwh,
            full_load_hours: ratio(output_mwh, capacity_mw),
            curtailed_mwh: shares.map(|s| (self.energy(s) * capacity_mw - output_mwh).max(0.0)),
            earnings,
        }
    }

    /// What one MW would earn in a year if it ran whenever that pays, with no costs of cycling.
    /// `None` for a technology that is ruled out.
    pub fn rent_of_a_first_mw(&self, technology: &Technology, asset: &Asset) -> Option<f64> {
        let margins = self.margins(asset.activities.first()?);
        let rents: Vec<f64> = margins.iter().map(|margin| margin.max(0.0)).collect();
        let shares = technology.availability.as_ref();
        let rent = shares.map_or(rents.iter().sum(), |shares| dot(shares, &rents));
        Some(rent * self.system.step_hours / self.system.years())
    }

    fn store(&self, store: &Store, asset: &Asset) -> StoreAccount {
        let capacity_mwh = self.value(asset.capacity.var);
        let [charged_mwh, discharged_mwh] =
            [0, 1].map(|way| self.energy(&self.values(&asset.activities[way].rates)));
        StoreAccount {
            name: store.name.clone(),
            group: store.group.clone(),
            carrier: self.system.carriers[store.carrier].name.clone(),
            capacity_mwh,
            converter_mw: asset.converter.map(|converter| self.value(converter.var)),
            charged_mwh,
            discharged_mwh,
            full_cycles: ratio(discharged_mwh, capacity_mwh),
            earnings: self.earnings(asset),
        }
    }

    fn earnings(&self, asset: &Asset) -> Earnings {
        let (operating_profit, fixed_cost) = (self.operating_profit(asset), self.fixed_cost(asset));
        let annual = (operating_profit - fixed_cost) / self.system.years();
        let marginal_value = ratio(annual, self.value(asset.capacity.var));
        Earnings { operating_profit, fixed_cost, marginal_value }
    }
}
