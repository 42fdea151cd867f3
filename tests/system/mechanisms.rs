//! One optimum for each mechanism, worked out on paper. A yearly cost of 8760 is 1 for each hour.

use super::{Study, near};

const POWER: &str = "carrier.power = { kind = 'power', demand_profile = 'load' }\n";
const HEAT: &str = "carrier.heat = { kind = 'heat', demand_profile = 'load' }\n";
const PEAKER: &str =
    "technology.peaker = { output = 'power', capacity_mw = 1000, cost_per_mwh = 100 }\n";
/// Free heat in the hours with sun, and dear heat in any hour.
const SUN_AND_BOILER: &str = "
    technology.sun = { output = 'heat', capacity_mw = 1000, profile = 'sun' }
    technology.boiler = { output = 'heat', capacity_mw = 1000, cost_per_mwh = 100 }\n";

#[test]
fn the_dearest_plant_running_sets_the_price_and_demand_beyond_it_is_shed() {
    let body = "carrier.power = { kind = 'power', demand_profile = 'load', willingness_to_pay = 500 }
        technology.cheap = { output = 'power', capacity_mw = 10, cost_per_mwh = 10, fixed_cost_per_mw_year = 8760 }
        technology.dear = { output = 'power', capacity_mw = 10, cost_per_mwh = 50 }
        technology.absent = { output = 'power', capacity_mw = 0, cost_per_mwh = 200 }";
    // 25 MWh at 10, 15 at 50, 5 shed, and 10 MW of upkeep for 3 hours.
    let optimum = Study::new(&[("load", &[5.0, 15.0, 25.0])], body).costs(&[], 3530.0);
    optimum.has("power.price", &[10.0, 50.0, 500.0]);
    let accounts = &optimum.accounts;
    near(accounts.welfare, 40.0 * 500.0 - 1030.0);
    near(accounts.shed_mwh.power, 5.0);
    near(accounts.mean_price.power.unwrap(), 560.0 / 3.0);
    near(accounts.consumer_price.power.unwrap(), (50.0 + 750.0 + 10_000.0) / 40.0);
    let value = |index: usize| accounts.technologies[index].earnings.marginal_value.unwrap();
    near(value(0), (40.0 + 490.0 - 3.0) * 2920.0);
    near(value(2), 300.0 * 2920.0);
}

#[test]
fn heat_that_cannot_be_dumped_has_a_negative_price() {
    let body = "carrier.heat = { kind = 'heat', demand_mwh_per_year = 87600 }
        technology.chp = { output = 'power', capacity_mw = 50, cost_per_mwh = 20, heat = 'heat', power_to_heat = 0.5 }";
    let study = Study::new(&[("load", &[20.0])], &[POWER, PEAKER, body].concat());
    // 10 MW of heat allow 5 of power. One more of heat would save half a MWh at 100 - 20.
    study.costs(&[], 5.0 * 20.0 + 15.0 * 100.0).has("heat.price", &[-40.0]);
    study.costs(&["allow_surplus=true"], 20.0 * 20.0).has("heat.surplus_mw", &[30.0]);
}

#[test]
fn a_heat_pump_pays_the_fee_and_the_tax_and_an_electrolyser_only_the_fee() {
    let body = "carrier.power = { kind = 'power', fee_per_mwh = 10, heat_tax_per_mwh = 34 }
        carrier.hydrogen = { kind = 'other', demand_mwh_per_year = 61320 }
        technology.pump = { output = 'heat', input = 'power', efficiency = 3, capacity_mw = 50 }
        [technology.electrolyser]
        output = 'hydrogen'\n input = 'power'\n efficiency = 0.7\n capacity_mw = 50
        heat = 'heat'\n heat_per_input = 0.2";
    // 7 MW of hydrogen take 10 of power and give 2 of heat; the other 9 take 3.
    let study = Study::new(&[("load", &[11.0])], &[HEAT, PEAKER, body].concat());
    let optimum = study.costs(&[], 10.0 * 110.0 + 3.0 * 144.0);
    optimum.has("heat.price", &[48.0]);
    optimum.has("hydrogen.price", &[(110.0 - 0.2 * 48.0) / 0.7]);
    near(optimum.accounts.taxes, 100.0 + 132.0);
}

#[test]
fn the_screening_curve_splits_base_load_from_peak_load() {
    let body = "discount_rate = 0.1
        technology.new_base = { output = 'power', investment_per_mw = 152033.0578512, life_years = 2, cost_per_mwh = 5 }
        technology.new_peak = { output = 'power', fixed_cost_per_mw_year = 8760, cost_per_mwh = 25 }";
    // The annuity is 10 an hour. Base load pays from 36 / 20 hours of the 4: up to the second peak.
    let study = Study::new(&[("load", &[10.0, 20.0, 30.0, 40.0])], &[POWER, body].concat());
    let optimum = study.costs(&[], 30.0 * 40.0 + 10.0 * 4.0 + 90.0 * 5.0 + 10.0 * 25.0);
    near(optimum.capacity("new_base"), 30.0);
    near(optimum.capacity("new_peak"), 10.0);
    optimum.has("power.price", &[5.0, 5.0, 21.0, 29.0]);
}

#[test]
fn wind_is_built_until_curtailment_or_its_site_stops_it() {
    let body = "site.coast.max_mw = 1000
        technology.wind_a = { output = 'power', site = 'coast', profile = 'wind', fixed_cost_per_mw_year = 87600, cost_per_mwh = 1, max_mw = 5 }
        technology.wind_b = { like = 'wind_a', max_mw = 500, fixed_cost_per_mw_year = 175200 }";
    let study = Study::new(
        &[("load", &[10.0, 10.0]), ("wind", &[1.0, 0.5])],
        &[POWER, PEAKER, body].concat(),
    );
    let free = study.costs(&[], 5.0 * 20.0 + 15.0 * 40.0 + 20.0);
    near(free.accounts.wind_mw, 20.0);
    near(free.accounts.wind_curtailment.unwrap(), 1.0 / 3.0);
    let confined = study.costs(&["site.coast.max_mw=8"], 5.0 * 20.0 + 3.0 * 40.0 + 12.0 + 800.0);
    near(confined.accounts.wind_share.unwrap(), 0.6);
}

#[test]
fn a_profile_is_scaled_to_its_full_load_hours_and_cut_off_at_one() {
    let body = "technology.wind = { output = 'power', capacity_mw = 10, profile = 'wind', full_load_hours = 4380 }";
    let profiles: [(&str, &[f64]); 2] = [("load", &[20.0; 4]), ("wind", &[8.0, 3.0, 1.0, 0.0])];
    let study = Study::new(&profiles, &[POWER, PEAKER, body].concat());
    study.costs(&[], 6000.0).has("wind.power_mw", &[10.0, 7.5, 2.5, 0.0]);
    study.costs(&["step_hours=2"], 6000.0).has("wind.power_mw", &[8.75, 1.25]);
}

fn heat_store(keys: &str) -> Study {
    let body = format!("{HEAT}{SUN_AND_BOILER}carrier.power.kind = 'power'\n{PEAKER}{keys}");
    Study::new(&[("load", &[0.0, 0.0, 0.0, 12.0]), ("sun", &[1.0, 1.0, 0.0, 0.0])], &body)
}

#[test]
fn a_store_loses_on_the_way_in_while_it_waits_and_on_the_way_out() {
    let study = heat_store(
        "[store.tank]\n carrier = 'heat'\n capacity_mwh = 100\n charge_mw = 10\n discharge_mw = 50
        charge_efficiency = 0.8\n discharge_efficiency = 0.5\n loss_per_hour = 0.5",
    );
    let optimum = study.costs(&[], (12.0 - 1.5) * 100.0);
    optimum.has("tank.level_mwh", &[8.0, 12.0, 6.0, 0.0]);
    study.costs(&["storage_scale=2"], (12.0 - 3.0) * 100.0);
    study.costs(&["storage_scale=0"], 1200.0);
    // Over one step of two hours it gains 16 MWh, and then keeps a quarter.
    study.costs(&["step_hours=2"], (12.0 - 2.0) * 100.0);
}

#[test]
fn the_c_factor_or_the_constant_loss_sizes_a_store() {
    let study = heat_store("store.new_tank = { carrier = 'heat', fixed_cost_per_mwh_year = 8760 }");
    near(study.costs(&[], 4.0 * 12.0).capacity("new_tank"), 12.0);
    near(study.costs(&["store.new_tank.c_factor=0.25"], 4.0 * 48.0).capacity("new_tank"), 48.0);
    // Full after hour 2, it loses 2 x 0.125 of its size by the end of hour 4.
    let leaky = study.costs(&["store.new_tank.constant_loss_per_hour=0.125"], 4.0 * 16.0);
    near(leaky.capacity("new_tank"), 16.0);
}

#[test]
fn a_stores_heat_pump_adds_its_power_and_is_sized_by_its_heat() {
    let study = heat_store(
        "store.new_pit = { carrier = 'heat', fixed_cost_per_mwh_year = 8760, heat_pump = { input = 'power', cop = 6, fixed_cost_per_mw_year = 43800, cost_per_mwh = 1 } }",
    );
    // 12 MW are 10 from the pit and 2 of power.
    let running = 4.0 * 10.0 + 2.0 * 100.0 + 12.0;
    let printed = study.costs(&[], running + 20.0 * 12.0);
    printed.has("new_pit.discharge_mw", &[0.0, 0.0, 0.0, 10.0]);
    printed.has("new_pit.power_mw", &[0.0, 0.0, 0.0, -2.0]);
    let flawed = study.costs(&["thesis_heat_pump_error=true"], running + 20.0 * 2.0);
    near(flawed.accounts.stores[0].converter_mw.unwrap(), 2.0);
}

#[test]
fn a_batterys_converter_covers_its_faster_direction() {
    let body = "technology.sun = { output = 'power', capacity_mw = 1000, profile = 'sun' }
        store.new_battery = { carrier = 'power', fixed_cost_per_mwh_year = 8760, charge_efficiency = 0.5, converter = { fixed_cost_per_mw_year = 17520 } }";
    let profiles: [(&str, &[f64]); 2] = [("load", &[0.0, 5.0, 5.0]), ("sun", &[1.0, 0.0, 0.0])];
    let study = Study::new(&profiles, &[POWER, PEAKER, body].concat());
    study.costs(&[], 3.0 * 10.0 + 6.0 * 20.0).has("new_battery.power_mw", &[-20.0, 5.0, 5.0]);
}

#[test]
fn a_reservoir_saves_its_inflow_and_spills_what_it_cannot_hold() {
    let body = "store.hydro = { carrier = 'power', capacity_mwh = 12, charge_mw = 0, discharge_mw = 8, inflow_profile = 'rain' }";
    let profiles: [(&str, &[f64]); 2] = [("load", &[2.0, 10.0, 10.0]), ("rain", &[30.0, 0.0, 0.0])];
    let study = Study::new(&profiles, &[POWER, PEAKER, body].concat());
    study.costs(&[], 800.0);
    study.costs(&["store.hydro.capacity_mwh=50"], 400.0).has("hydro.power_mw", &[2.0, 8.0, 8.0]);
}

#[test]
fn a_plant_stays_hot_at_part_load_if_that_is_cheaper_than_a_start() {
    let body = "allow_surplus = true
        fuel.oil = { price = 4, co2_t_per_mwh = 0.25 }
        [technology.steam]\n output = 'power'\n capacity_mw = 10\n cost_per_mwh = 10\n min_load = 0.4
        part_load_cost_per_mw_hour = 5\n start_cost_per_mw = 4\n start_fuel = 'oil'\n start_fuel_mwh_per_mw = 2";
    let study = Study::new(&[("load", &[10.0, 0.0, 10.0, 10.0])], &[POWER, PEAKER, body].concat());
    // An idle hour costs 0.4 x 10 + 0.6 x 5 = 7 for each MW; a start costs 4 + 2 x 4.
    study.costs(&[], 300.0 + 70.0).has("steam.power_mw", &[10.0, 4.0, 10.0, 10.0]);
    let restarted = study.costs(&["fuel.oil.price=1"], 300.0 + 60.0);
    restarted.has("steam.power_mw", &[10.0, 0.0, 10.0, 10.0]);
    near(restarted.accounts.co2_t, 5.0);
    // One hour is too short to stop in.
    study.costs(&["fuel.oil.price=1", "technology.steam.start_hours=2"], 370.0);
}

const COAL_AND_BIOMASS: &str = "
    fuel.coal = { price = 10, co2_t_per_mwh = 0.4 }
    fuel.wood = { price = 30, co2_t_per_mwh = 0.4, biogenic = true }
    technology.coal = { output = 'power', input = 'coal', efficiency = 0.5, capacity_mw = 100 }
    technology.wood = { like = 'coal', input = 'wood' }\n";

#[test]
fn a_cap_or_a_tax_on_co2_switches_the_fuel() {
    let study = Study::new(&[("load", &[10.0])], &[POWER, COAL_AND_BIOMASS].concat());
    // 2 t an hour allow 2.5 MW of coal; each tonne saves 40 / 0.8.
    let capped = study.costs(&["co2_cap_t_per_year=17520"], 2.5 * 20.0 + 7.5 * 60.0);
    near(capped.accounts.co2_price.unwrap(), 50.0);
    assert_eq!(study.costs(&["co2_cap_t_per_year=0"], 600.0).accounts.co2_price, None);
    near(study.costs(&["co2_tax_per_t=25"], 400.0).accounts.co2_t, 8.0);
    near(study.costs(&["co2_tax_per_t=60"], 600.0).accounts.co2_t, 0.0);
    study.costs(&["co2_cap_t_per_year=0", "technology.coal.co2_t_per_mwh=0"], 200.0);
}

#[test]
fn captured_biomass_offsets_what_capture_lets_through() {
    let study = Study::new(&[("load", &[10.0])], &[POWER, COAL_AND_BIOMASS].concat());
    let set =
        ["co2_cap_t_per_year=0", "co2_storage_cost_per_t=10", "technology.coal.co2_capture=0.8"];
    // Coal emits 0.16 t a MWh and wood takes back 0.64: four parts to one. Both store 0.64.
    let optimum = study.costs(&set, 8.0 * 20.0 + 2.0 * 60.0 + 64.0);
    optimum.has("wood.power_mw", &[2.0]);
    near(optimum.accounts.co2_t, 0.0);
}

#[test]
fn a_limited_fuel_earns_a_rent_and_waste_is_burnt_evenly_by_month() {
    let load: Vec<f64> = (0..59 * 24).map(|hour| if hour < 31 * 24 { 10.0 } else { 2.0 }).collect();
    let body = "fuel.waste = { price = 1, max_mwh_per_year = 43800 }
        technology.burner = { output = 'power', input = 'waste', capacity_mw = 100 }";
    let study = Study::new(&[("load", &load)], &[POWER, PEAKER, body].concat());
    let cost = |waste_mw: f64| load.iter().sum::<f64>() * 100.0 - waste_mw * 59.0 * 24.0 * 99.0;
    near(study.costs(&["step_hours=24"], cost(5.0)).accounts.fuels[0].marginal_price, 100.0);
    // February takes only 2 MW, so January gets no more.
    study.costs(&["step_hours=24", "fuel.waste.even_monthly=true"], cost(2.0));
    study.costs(&["step_hours=24", "fuel.waste.max_mwh_per_year=0"], cost(0.0));
}

#[test]
fn a_gasifier_runs_all_year_for_a_turbine_that_runs_for_an_hour() {
    let body = "fuel.wood.price = 10\n fuel.biogas.made_only = true
        technology.turbine = { output = 'power', input = 'biogas', efficiency = 0.5, capacity_mw = 100 }
        technology.sun = { output = 'power', capacity_mw = 1000, profile = 'sun' }
        technology.new_plain = { output = 'biogas', input = { wood = 1.4 }, fixed_cost_per_mw_year = 8760 }
        technology.new_boosted = { like = 'new_plain', input = { wood = 1.0, power = 0.2 } }";
    let profiles: [(&str, &[f64]); 2] =
        [("load", &[0.0, 0.0, 0.0, 6.0]), ("sun", &[1.0, 1.0, 1.0, 0.0])];
    let study = Study::new(&profiles, &[POWER, body].concat());
    let plain = study.costs(&["without=['new_boosted']"], 12.0 * 14.0 + 3.0 * 4.0);
    near(plain.accounts.fuels[1].marginal_price, 15.0);
    // With free power it runs in the three sunny hours.
    near(study.costs(&[], 12.0 * 10.0 + 4.0 * 4.0).capacity("new_boosted"), 4.0);
}

#[test]
fn demand_waits_for_the_sun_but_only_its_share_and_only_so_long() {
    let body = "carrier.power = { kind = 'power', demand_profile = 'load', delay_share = 0.2, delay_hours = 2 }
        technology.sun = { output = 'power', capacity_mw = 1000, profile = 'sun' }";
    let profiles: [(&str, &[f64]); 2] =
        [("load", &[10.0, 10.0, 20.0, 10.0]), ("sun", &[0.0, 0.0, 0.0, 1.0])];
    let study = Study::new(&profiles, &[PEAKER, body].concat());
    near(study.costs(&[], 3400.0).dispatch.numbers("power.served_mw").unwrap()[3], 16.0);
    study.costs(&["carrier.power.delay_hours=3"], 3200.0);
    study.costs(&["carrier.power.delay_hours=1"], 3600.0);
    study.costs(&["carrier.power.willingness_to_pay=50"], 1700.0);
}

#[test]
fn a_plant_that_pays_only_at_fine_steps_still_pays_for_its_starts() {
    // Long enough for a coarse solve, in whose means there is no peak to build for.
    let load = [10.0, 10.0, 10.0, 30.0].repeat(365);
    let body = "technology.old = { output = 'power', capacity_mw = 20, cost_per_mwh = 1 }
        technology.new_quick = { output = 'power', fixed_cost_per_mw_year = 8760, cost_per_mwh = 20, min_load = 1, start_cost_per_mw = 5 }
        technology.new_slow = { like = 'new_quick', cost_per_mwh = 10, start_cost_per_mw = 30 }";
    let study = Study::new(&[("load", &load)], &[POWER, PEAKER, body].concat());
    // Slow plant that never stops costs 4 + 40 - 3 for each MW and peak, and quick plant 4 + 25.
    let optimum = study.costs(&[], 365.0 * (50.0 + 10.0 * 29.0));
    near(optimum.capacity("new_quick"), 10.0);
}
