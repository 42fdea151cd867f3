//! The load that the paper's 3.16 million houses would add, if each had a rod.

use super::{
    heat::profile,
    inputs::Inputs,
    operation::{House, Knowledge},
    paper::{self, STATES, State},
    study::{Fleet, Heat, Study},
    summary::{AddedLoad, FleetSummary, HouseChoice, StateLoad},
    year::Year,
};

pub struct FleetLoad {
    pub summary: FleetSummary,
    /// The MW of each step, in the order of the states.
    pub by_state_mw: Vec<Vec<f64>>,
    pub total_mw: Vec<f64>,
}

/// The load at `spot` prices; `None` where the study has no weather, or no fuel prices that fit.
pub fn added_load(study: &Study, inputs: &Inputs, spot: &[f64]) -> Option<FleetLoad> {
    let (year, climate) = (&inputs.year, inputs.climate.as_ref()?);
    let featured = &study.choices[study.featured()];
    let default = (inputs.market.currency == paper::CURRENCY).then(Fleet::default);
    let fleet = study.fleet.as_ref().or(default.as_ref())?;
    let Heat::Profile { annual_kwh, .. } = study.heat else { return None };
    let annual_heat_kwh = fleet.annual_heat_kwh.unwrap_or(annual_kwh);
    let [oil, gas] = [
        ("oil", fleet.oil_price_per_kwh.unwrap_or(paper::OIL_PER_KWH)),
        ("gas", fleet.gas_price_per_kwh.unwrap_or(paper::GAS_PER_KWH)),
    ]
    .map(|(fuel, fuel_price_per_kwh)| HouseChoice {
        fuel: fuel.to_owned(),
        fuel_price_per_kwh,
        rod_kw: fleet.rod_kw.unwrap_or(featured.rod_kw),
        tank_l: fleet.tank_l.unwrap_or(featured.tank_l),
        surcharge_per_kwh: fleet.surcharge_per_kwh.unwrap_or(featured.surcharge_per_kwh),
        tax_relief_per_kwh: None,
    });
    let state_mw = |state: &State| {
        let own = climate.by_state.iter().find(|(other, _)| other.name == state.name);
        let temperatures = own.map_or(&climate.temperatures, |(_, temperatures)| temperatures);
        let heat_kwh = &profile(state, annual_heat_kwh, temperatures, &climate.shape, year);
        let mut load_mw = vec![0.0; year.grid.len()];
        for (choice, houses) in [(&oil, state.oil_boilers), (&gas, state.gas_boilers)] {
            let house = House { choice, technology: &study.technology, year, heat_kwh };
            let mw_per_kwh = f64::from(houses) / 1000.0 / year.grid.step_hours();
            let power_kwh = house.operate(spot, Knowledge::Day).power_kwh;
            load_mw.iter_mut().zip(power_kwh).for_each(|(mw, kwh)| *mw += mw_per_kwh * kwh);
        }
        load_mw
    };
    let by_state_mw: Vec<Vec<f64>> = STATES.iter().map(state_mw).collect();
    let total_mw: Vec<f64> =
        (0..year.grid.len()).map(|step| by_state_mw.iter().map(|mw| mw[step]).sum()).collect();
    let state_load = |(state, load_mw): (&State, &Vec<f64>)| StateLoad {
        state: state.name.to_owned(),
        load: totals(state.oil_boilers + state.gas_boilers, load_mw, year),
    };
    let states: Vec<StateLoad> = STATES.iter().zip(&by_state_mw).map(state_load).collect();
    let summary = FleetSummary {
        annual_heat_kwh,
        states_with_own_weather: Some(climate.by_state.len()),
        rod_kw: oil.rod_kw,
        tank_l: oil.tank_l,
        surcharge_per_kwh: oil.surcharge_per_kwh,
        oil_price_per_kwh: oil.fuel_price_per_kwh,
        gas_price_per_kwh: gas.fuel_price_per_kwh,
        load: totals(states.iter().map(|state| state.load.houses).sum(), &total_mw, year),
        states,
    };
    Some(FleetLoad { summary, by_state_mw, total_mw })
}

fn totals(houses: u32, load_mw: &[f64], year: &Year) -> AddedLoad {
    AddedLoad {
        houses,
        energy_gwh: load_mw.iter().sum::<f64>() * year.grid.step_hours() / 1000.0,
        peak_mw: load_mw.iter().copied().fold(0.0, f64::max),
    }
}
