//! Single mechanisms, each with an optimum that can be worked out on paper.

use heatplan::{Policy, Settlement};
use heatplan_plant::Plant;

use crate::support::{assert_near, backtest, fan, history, plan, plant, simulate};

/// The cost of known hours.
fn cost(units: &str, demand: &[f64], price: &[f64]) -> f64 {
    plan(&plant(units), &fan("2026-01-14", 3600, vec![(demand.to_vec(), price.to_vec())]), |_| {})
        .unwrap()
        .summary
        .objective
}

#[test]
fn fuel_for_being_on_and_its_co2_are_paid() {
    let units = "co2.price = 100\nboiler.a = { fuel = 'gas', efficiency = 0.8, heat_max_mw = 20, fuel_when_on_mw = 2 }";
    // (8 / 0.8 + 2) MWh at 50 + 0.2 x 100, and nothing while it is off.
    assert_near(cost(units, &[8.0, 0.0], &[0.0, 0.0]), 12.0 * 70.0, 1e-6);
}

#[test]
fn the_grid_connection_limits_both_ways() {
    let units = "grid = { import_max_mw = 4, export_max_mw = 3 }\nelectric_boiler.a = { efficiency = 1, heat_max_mw = 20 }\n\
                 back_pressure.b = { fuel = 'gas', power_to_heat = 1, total_efficiency = 1, heat_max_mw = 20 }";
    // At price 0, 4 MW come from the grid and 6 from the CHP unit with its own power: 3 + 3.
    assert_near(cost(units, &[10.0], &[0.0]), 6.0 * 50.0, 1e-6);
    // At 500, 3 MW are sold, and the heat is 6.5 from the CHP unit and 3.5 from its other power.
    assert_near(cost(units, &[10.0], &[500.0]), 13.0 * 50.0 - 1500.0, 1e-6);
}

#[test]
fn a_store_keeps_its_minimum_and_refills_to_it() {
    let with_level = |level: f64| {
        let units = format!(
            "boiler.a = {{ fuel = 'wood', efficiency = 1, heat_max_mw = 20 }}\nstorage.s = {{ capacity_mwh = 50, min_mwh = 10, initial_mwh = {level} }}"
        );
        cost(&units, &[15.0, 15.0], &[0.0, 0.0])
    };
    assert_near(with_level(30.0), 100.0, 1e-6);
    assert_near(with_level(6.0), 340.0, 1e-6);
}

#[test]
fn two_stores_cannot_take_the_same_heat() {
    let units = "solar.a = { heat_max_mw = 10 }\nwaste_heat.b = { heat_max_mw = 50 }\n\
                 storage.s = { capacity_mwh = 99, charged_by = ['a'], end_value = 5 }\n\
                 storage.t = { capacity_mwh = 99, charged_by = ['a'], end_value = 4 }";
    assert_near(cost(units, &[0.0], &[0.0]), -50.0, 1e-6);
}

#[test]
fn power_for_own_use_earns_no_subsidy() {
    let units = "back_pressure.a = { fuel = 'wood', power_to_heat = 0.5, total_efficiency = 1, heat_max_mw = 10, power_subsidy = 20 }\n\
                 electric_boiler.b = { efficiency = 1, heat_max_mw = 50, supplied_by = 'a' }";
    // 15 MWh of fuel, 2 MW of power earn the subsidy; then all 5 are used and 5 MW go unserved.
    assert_near(cost(units, &[13.0], &[0.0]), 150.0 - 40.0, 1e-6);
    assert_near(cost(units, &[20.0], &[0.0]), 150.0 + 5000.0, 1e-6);
}

#[test]
fn solar_heat_follows_its_column_in_another_currency() {
    let text = "format = 1\ncurrency = 'DKK'\ntimezone = 'Europe/Copenhagen'\nheat.unserved_cost = 7000\n\
                solar.field.heat_max_mw = { column = 'sun_w_m2', scale = 0.01 }";
    let euros = history("2026-01-14..2026-01-14", 3600, |_| (10.0, 300.0));
    let mut kroner = heatplan_series::History::new("synthetic", euros.grid());
    for (name, value) in [("heat_demand_mw", 10.0), ("price_dkk_mwh", 300.0), ("sun_w_m2", 400.0)] {
        kroner.set_column(name, vec![value; euros.grid().len()]);
    }
    let (plant, backtest) =
        (Plant::parse("plant.toml", text).unwrap(), backtest("2026-01-14..2026-01-14"));
    let simulation = simulate(&plant, &kroner, &backtest, Policy::Curves);
    assert_near(simulation.summary.totals.realised_cost, 24.0 * 6.0 * 7000.0, 1e-3);
    assert!(simulation.results.tables()["dispatch"].numbers("price_dkk_mwh").is_some());
    let refused =
        heatplan::simulate(&plant, &euros, &backtest, Policy::Curves, &Default::default(), None);
    assert!(refused.unwrap_err().to_string().contains("the prices are in EUR"));
}

#[test]
fn a_curve_buys_only_below_the_break_even_price_even_outside_the_fan() {
    let plant = plant(
        "electric_boiler.a = { efficiency = 1, heat_max_mw = 10 }\nboiler.b = { fuel = 'gas', efficiency = 1, heat_max_mw = 10 }",
    );
    let at = |prices: [f64; 2]| {
        let fan = fan("2026-01-14", 3600, prices.map(|price| (vec![10.0], vec![price])).to_vec());
        plan(&plant, &fan, |request| request.policy = Some(Policy::Curves)).unwrap()
    };
    assert_near(at([20.0, 80.0]).summary.objective, 0.5 * 200.0 + 0.5 * 500.0, 0.5);
    for prices in [[20.0, 30.0], [70.0, 80.0]] {
        let bids = &at(prices).results.tables()["bids"].clone();
        let volumes = bids.numbers("volume_mw").unwrap();
        assert_eq!((volumes[0], volumes[volumes.len() - 1]), (-10.0, 0.0));
    }
}

#[test]
fn look_ahead_fills_the_tank_for_tomorrow() {
    let plant = plant(
        "electric_boiler.a = { efficiency = 1, heat_max_mw = 30 }\nstorage.s.capacity_mwh = 100",
    );
    let prices = [vec![10.0; 24], vec![90.0; 24]].concat();
    let planned =
        plan(&plant, &fan("2026-01-14", 3600, vec![(vec![10.0; 48], prices); 2]), |_| {}).unwrap();
    assert_eq!(planned.summary.position_mw.len(), 24);
    assert_near(planned.state.levels_mwh[0], 100.0, 0.1);
    assert_near(planned.summary.objective, 340.0 * 10.0 + 140.0 * 90.0, 16.0);
}

#[test]
fn a_real_imbalance_price_changes_the_bill_and_no_decision() {
    let plant = plant("electric_boiler.a = { efficiency = 1, heat_max_mw = 30 }");
    let surprise = |time: jiff::civil::DateTime| {
        (if time.year() == 2026 && time.day() == 14 { 12.0 } else { 10.0 }, 40.0)
    };
    let mut history = history("2026-01-14..2026-01-14", 3600, surprise);
    let mut backtest = backtest("2026-01-14..2026-01-14");
    backtest.options.settlement = Settlement::Stepwise;
    let penalised = simulate(&plant, &history, &backtest, Policy::Deterministic);
    history.set_column("imbalance_price_eur_mwh", vec![25.0; history.grid().len()]);
    let priced = simulate(&plant, &history, &backtest, Policy::Deterministic);
    assert_near(penalised.summary.totals.realised_cost, 24.0 * (400.0 + 2.0 * 70.0), 0.1);
    assert_near(priced.summary.totals.realised_cost, 24.0 * (400.0 + 2.0 * 25.0), 0.1);
    assert!(
        priced
            .dispatch
            .iter()
            .zip(&penalised.dispatch)
            .all(|(a, b)| a.position_mw == b.position_mw && a.units == b.units)
    );
}

#[test]
fn heat_that_must_run_is_dumped_rather_than_switched_off() {
    let units = "waste_heat.a = { heat_max_mw = 30, heat_min_mw = 30, must_run = true }";
    assert_near(cost(units, &[0.0], &[0.0]), 30.0 * 100.0, 1e-6);
}

#[test]
fn losses_that_nothing_can_make_up_do_not_stop_a_plan() {
    let plant = plant(
        "boiler.a = { fuel = 'wood', efficiency = 1, heat_max_mw = 20 }\nstorage.s = { capacity_mwh = 50, min_mwh = 20, initial_mwh = 20, loss_per_h = 0.1, charged_by = [] }",
    );
    let planned =
        plan(&plant, &fan("2026-01-14", 3600, vec![(vec![5.0], vec![0.0]); 2]), |_| {}).unwrap();
    assert_near(planned.state.levels_mwh[0], 18.0, 1e-6);
    assert_near(planned.summary.delivery_day_cost, 50.0, 1e-6);
}
