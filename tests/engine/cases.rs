//! The day problems with known optima, and the reference backtests.

use heatplan::{Backtest, Monitor, Policy};
use heatplan_plant::Plant;
use heatplan_scenarios::read_fan;
use heatplan_series::{read_history, shared_data};
use serde_json::Value;

use crate::support::{assert_near, plan};

#[test]
fn every_case_meets_its_expected_values() {
    let Some(cases) = shared_data("cases") else { return };
    let folders: Vec<_> =
        std::fs::read_dir(cases).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(folders.len() >= 14);
    for folder in folders {
        println!("{}", folder.display());
        let expected: Value =
            serde_json::from_slice(&std::fs::read(folder.join("expected.json")).unwrap()).unwrap();
        let number = |key: &str| expected[key].as_f64().unwrap();
        let plant = Plant::read(&folder.join("plant.toml"), &[]).unwrap();
        let fan = read_fan(&folder.join("fan.csv"), None).unwrap();
        let planned = plan(&plant, &fan, |request| {
            request.vss = true;
            request.options.cvar_weight = expected["cvar_weight"].as_f64().unwrap_or(0.0);
            request.options.cvar_level = expected["cvar_level"].as_f64().unwrap_or(0.9);
        });
        let summary = planned.unwrap().summary;
        // The expected values are rounded to cents.
        let allowed =
            number("optimum_at_least") - 0.005..=number("optimum_at_most") + number("tolerance");
        assert!(
            allowed.contains(&summary.objective),
            "{} is outside {allowed:?}",
            summary.objective
        );
        assert!(
            summary.bound <= number("optimum_at_most") + 0.005,
            "the bound is {}",
            summary.bound
        );
        let worth = summary.worth.unwrap();
        assert_near(worth.mean_problem_cost, number("mean_problem_cost"), number("tolerance"));
        assert_near(worth.wait_and_see_cost, number("wait_and_see_cost"), number("tolerance"));
    }
}

/// The realised costs of the paper's deterministic policy and of hindsight.
fn ends(name: &str, periods: &[&str], warm_up_days: u16) -> Option<(f64, f64)> {
    let plant = Plant::read(&shared_data(&format!("plants/{name}.toml"))?, &[]).unwrap();
    let history = read_history(&[shared_data(&format!("data/history/{name}.csv"))?], None).unwrap();
    let mut backtest =
        Backtest::new(periods.iter().map(|period| period.parse().unwrap()).collect());
    backtest.warm_up_days = warm_up_days;
    backtest.options = backtest.options.with_paper_preset();
    backtest.options.scenarios = 1;
    let policies = [Policy::Deterministic, Policy::Hindsight];
    let comparison =
        heatplan::compare(&plant, &history, &backtest, &policies, &Monitor::default(), None)
            .unwrap();
    let cost = |index: usize| comparison.summary.policies[index].totals.realised_cost;
    Some((cost(0), cost(1)))
}

#[test]
fn the_four_copenhagen_weeks_match_the_reference() {
    let weeks = [
        "2020-02-01..2020-02-07",
        "2020-05-01..2020-05-07",
        "2020-08-01..2020-08-07",
        "2020-11-01..2020-11-07",
    ];
    let Some((deterministic, hindsight)) = ends("copenhagen", &weeks, 1) else { return };
    assert_near(deterministic, 3_825_931.0, 0.03 * 3_825_931.0);
    assert_near(hindsight, 3_057_711.0, 0.005 * 3_057_711.0);
}

#[test]
fn the_towns_summer_matches_the_reference() {
    let Some((deterministic, hindsight)) = ends("town", &["2025-07-01..2025-08-30"], 0) else {
        return;
    };
    assert_near(deterministic, 200_770.0, 0.03 * 200_770.0);
    assert_near(hindsight, 114_182.0, 0.005 * 114_182.0);
}
