//! Bid curves that an operator would sign, at every price.

use heatplan::{Monitor, Plan, PlanOptions, PlanSource, Policy};
use heatplan_plant::Plant;
use heatplan_series::{read_history, shared_data};

use crate::support::{STEPS, assert_near, fan, plan, plant};

/// What the exchange accepts of step `t`'s curve in `bids.csv`.
fn cleared(plan: &Plan, t: usize, price: f64) -> f64 {
    let (bids, time) = (&plan.results.tables()["bids"], plan.schedule[t].time.to_string());
    let points =
        bids.numbers("price_eur_mwh").unwrap().iter().zip(bids.numbers("volume_mw").unwrap());
    let own = bids.texts("time").unwrap().iter().zip(points).filter(|(t, _)| **t == time);
    let curve: Vec<(f64, f64)> = own.map(|(_, (price, mw))| (*price, *mw)).collect();
    let pair = curve.windows(2).find(|pair| price <= pair[1].0).unwrap();
    pair[0].1 + (pair[1].1 - pair[0].1) * (price - pair[0].0) / (pair[1].0 - pair[0].0)
}

fn curves(units: &str, step: i64, demand_mw: f64, prices: &[f64]) -> Plan {
    let scenarios = prices.iter().map(|price| (vec![demand_mw; 4], vec![*price; 4])).collect();
    let fan = fan("2026-01-14", step, scenarios);
    plan(&plant(units), &fan, |request| request.policy = Some(Policy::Curves)).unwrap()
}

const CONSUMERS: &str = "heat_pump.hp = { cop = 3, heat_max_mw = 12 }\n\
                         electric_boiler.eb = { efficiency = 1, heat_max_mw = 30 }\n";

#[test]
fn a_curve_steps_at_the_break_even_prices() {
    let units =
        format!("{CONSUMERS}boiler.gas = {{ fuel = 'gas', efficiency = 1, heat_max_mw = 40 }}");
    for step in STEPS {
        let beyond_the_fan = curves(&units, step, 20.0, &[10.0, 20.0, 30.0]);
        for (price, mw) in [
            (-301.0, -34.0),
            (-99.0, -20.0),
            (-1.0, -20.0),
            (49.9, -12.0),
            (50.1, -4.0),
            (149.9, -4.0),
            (150.1, 0.0),
            (4000.0, 0.0),
        ] {
            assert_near(cleared(&beyond_the_fan, 1, price), mw, 0.051);
        }
        let within_the_fan = curves(&units, step, 20.0, &[10.0, 20.0, 30.0, 140.0, 400.0]);
        assert!(cleared(&within_the_fan, 1, 50.1) >= -4.0);
        assert_eq!(cleared(&within_the_fan, 1, 150.1), 0.0);
    }
}

#[test]
fn break_even_bids_each_unit_where_its_heat_costs_what_heat_is_worth() {
    let units =
        format!("{CONSUMERS}boiler.gas = {{ fuel = 'gas', efficiency = 1, heat_max_mw = 40 }}");
    for step in STEPS {
        let scenarios = [60.0, 140.0].map(|price| (vec![20.0; 4], vec![price; 4]));
        let fan = fan("2026-01-14", step, scenarios.into());
        let plan =
            plan(&plant(&units), &fan, |request| request.policy = Some(Policy::BreakEven)).unwrap();
        assert_near(plan.summary.marginal_heat_cost[1], 50.0, 1e-6);
        for t in 0..4 {
            for (price, mw) in [(49.9, -12.0), (50.1, -4.0), (149.9, -4.0), (150.1, 0.0)] {
                assert_near(cleared(&plan, t, price), mw, 0.051);
            }
        }
    }
}

#[test]
fn no_bid_counts_on_leaving_demand_unserved() {
    let units =
        format!("{CONSUMERS}boiler.gas = {{ fuel = 'gas', efficiency = 1, heat_max_mw = 5 }}");
    for step in STEPS {
        for prices in [[40.0, 60.0, 80.0], [40.0, 60.0, 3500.0]] {
            let plan = curves(&units, step, 20.0, &prices);
            assert_near(cleared(&plan, 2, 4000.0), -7.0, 0.051);
        }
    }
}

#[test]
fn the_town_buys_no_power_for_heat_that_its_idle_gas_boiler_makes_more_cheaply() {
    let Some(file) = shared_data("plants/town.toml") else { return };
    let plant = Plant::read(&file, &[]).unwrap();
    let history = read_history(&[shared_data("data/history/town.csv").unwrap()], None).unwrap();
    let gas = 81.2 / 0.95 + 11.9;
    for day in ["2025-07-15", "2025-10-14", "2025-12-10", "2026-01-14", "2026-04-09"] {
        let mut request = PlanOptions::default();
        request.options.scenarios = 20;
        let source = PlanSource::History(&history, day.parse().unwrap());
        let plan = heatplan::plan(&plant, source, &request, &Monitor::default()).unwrap();
        let temperatures = plan.results.tables()["schedule"].numbers("temperature_c").unwrap();
        for (t, celsius) in temperatures.iter().enumerate() {
            let cop = 1.8 + 2.2 * ((celsius + 5.0) / 27.5).clamp(0.0, 1.0);
            let [boilers, pump] =
                [gas - 0.9 - 17.34, (gas - 1.8) * cop - 17.34].map(|p| cleared(&plan, t, p + 0.1));
            assert!(
                boilers >= -16.0 / cop - 0.051 && pump >= 0.0,
                "{day}, step {t}: {boilers} and {pump}"
            );
        }
    }
}
