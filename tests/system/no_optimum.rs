//! An infeasible or unbounded study names its cause.

use super::{Study, assert_says};

#[track_caller]
fn assert_cause(set: &[&str], parts: &[&str]) {
    let body = "carrier.power = { kind = 'power' }
        carrier.heat = { kind = 'heat', demand_profile = 'load' }
        fuel.gas = { price = 20, co2_t_per_mwh = 0.2 }
        site.town.max_mw = 100
        technology.boiler = { output = 'heat', input = 'gas', site = 'town', fixed_cost_per_mw_year = 8760 }";
    let study = Study::new(&[("load", &[5.0, 15.0, 10.0])], body);
    for method in ["method=simplex", "method=interior"] {
        let message = study.refusal(&[set, &[method]].concat());
        assert_says(&message, parts);
        assert_eq!(message.matches("fix:").count(), 1, "{message}");
    }
}

#[test]
fn too_little_capacity() {
    let parts = ["demand for heat", "in 2 of 3 steps, first in hour 2", "7.00 MW"];
    assert_cause(&["technology.boiler.max_mw=8"], &parts);
}

#[test]
fn a_carrier_that_nothing_makes() {
    assert_cause(&["carrier.power.demand_mwh_per_year=8760"], &["demand for power", "1.00 MW"]);
}

#[test]
fn a_cap_on_co2() {
    assert_cause(&["co2_cap_t_per_year=100"], &["CO2 cap", "17,520 t a year"]);
    assert_cause(&["co2_cap_t_per_year=0"], &["CO2 cap", "17,520 t a year"]);
}

#[test]
fn a_limit_on_fuel() {
    assert_cause(&["fuel.gas.max_mwh_per_year=80000"], &["gas is short by 7,600 MWh"]);
}

#[test]
fn a_site() {
    assert_cause(&["site.town.max_mw=12"], &["town is too small by 3.00 MW"]);
}

#[test]
fn a_by_product_with_nowhere_to_go() {
    let set = ["technology.boiler.heat=power", "technology.boiler.power_to_heat=2"];
    assert_cause(&set, &["nothing can take the power", "allow_surplus"]);
}

#[test]
fn a_store_that_cannot_stay_warm() {
    let store = "store.tank={ carrier = 'heat', capacity_mwh = 10, charge_mw = 0, constant_loss_per_hour = 0.1 }";
    assert_cause(&[store], &["tank cannot make up its constant loss"]);
}

#[test]
fn a_subsidy_above_the_cost() {
    let plant =
        "technology.mint={ output = 'power', fixed_cost_per_mw_year = 8760, cost_per_mwh = -2 }";
    assert_cause(&[plant, "allow_surplus=true"], &["no floor", "MW of mint earns", "max_mw"]);
}
