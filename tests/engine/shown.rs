//! The dispatch within chosen scenarios.

use heatplan::Policy;

use crate::support::*;

/// Its heat follows its position, since imbalance is dearer than unmet demand.
const CHP: &str = r#"back_pressure.chp = { fuel = "wood", heat_max_mw = 50, power_to_heat = 0.5, total_efficiency = 1 }"#;

fn shown(names: &[&str], policy: Policy) -> heatplan::Result<heatplan::Plan> {
    let text = plant(CHP).to_toml().replace("imbalance_cost = 30", "imbalance_cost = 5000");
    let plant = heatplan::Plant::parse("plant.toml", &text).unwrap();
    let days = [(10.0, 40.0), (30.0, 20.0), (20.0, 30.0)];
    let fan =
        fan("2026-01-15", 3600, days.map(|(mw, price)| (vec![mw; 24], vec![price; 24])).to_vec());
    plan(&plant, &fan, |request| {
        request.show_scenarios = names.iter().map(|name| name.to_string()).collect();
        request.policy = Some(policy);
        request.options.solve.gap = 1e-6;
    })
}

#[test]
fn only_the_deterministic_plan_leaves_a_high_demand_unmet() {
    let plan = shown(&["high-demand", "low-price", "3", "high-price"], Policy::Stochastic).unwrap();
    let all = &plan.summary.shown_scenarios;
    assert_eq!(all.iter().map(|own| &*own.scenario).collect::<Vec<_>>(), ["2", "3", "1"]);
    let (tables, rival) = (plan.results.tables(), all[0].deterministic.as_ref().unwrap());
    assert_near(all[0].heat_demand_mwh, 24.0 * 30.0, 1e-9);
    assert_near(all[0].plan.unserved_mwh, 0.0, 1e-6);
    assert_near(rival.unserved_mwh, 24.0 * 10.0, 1e-6);
    assert_near(tables[&rival.table].numbers("chp.heat_mw").unwrap()[5], 20.0, 1e-6);
    assert_near(all[2].plan.surplus_mwh, 24.0 * 20.0, 1e-6);
    let costs = tables["scenarios"].numbers("delivery_day_cost").unwrap();
    for (own, index) in all.iter().zip([1, 2, 0]) {
        assert_near(own.plan.cost, costs[index], 1e-3);
    }
    assert!(plan.results.report_html().contains("Within scenario 2, with the highest demand"));
}

#[test]
fn a_deterministic_plan_has_no_rival_and_an_unknown_scenario_is_refused() {
    let plan = shown(&["2"], Policy::Deterministic).unwrap();
    assert!(plan.summary.shown_scenarios[0].deterministic.is_none());
    let refusal = |names: &[&str]| shown(names, Policy::Stochastic).unwrap_err().to_string();
    assert!(refusal(&["4"]).contains("none of the 3 scenarios is `4`"));
    assert!(refusal(&["high-demnd"]).contains("did you mean high-demand"));
    assert!(refusal(&["1"; 11]).contains("at most 10"));
}
