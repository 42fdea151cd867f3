//! Rolling and comparing, on the synthetic examples.

use std::fs;

use serde_json::Value;

use crate::support::{assert_near, example, failure, heatplan, json};

const DAYS: &str = "plant.toml --history history.csv --period 2026-01-12..2026-01-17 --scenarios 6";

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn no_policy_beats_the_bound_of_hindsight() {
    for name in ["town", "paper"] {
        let folder = tempfile::tempdir().unwrap();
        heatplan(folder.path(), &format!("init . --example {name}")).assert().success();
        for settlement in ["whole-day", "stepwise"] {
            let summary = json(
                folder.path(),
                &format!("compare {DAYS} --warm-up-days 1 --settlement {settlement} --out out"),
            );
            let policies = summary["policies"].as_object().unwrap();
            assert_eq!(policies.len(), 5);
            let cost = |name: &str| number(&policies[name]["realised_cost"]);
            let (over, rival) =
                (&summary["over_rival"], cost("deterministic").min(cost("break-even")));
            assert_eq!(cost(over["rival"].as_str().unwrap()), rival);
            assert_near(number(&over["saving"]), rival - cost("curves"), 1e-3);
            for policy in policies.values() {
                let cost = number(&policy["realised_cost"]);
                assert!(cost >= number(&policies["hindsight"]["bound"]) - 1e-3);
                assert_near(
                    policy["costs"].as_object().unwrap().values().map(number).sum(),
                    cost,
                    1e-3,
                );
                let interval =
                    number(&policy["saving_interval"][0])..=number(&policy["saving_interval"][1]);
                assert!(interval.contains(&number(&policy["saving"])));
            }
            assert_eq!(
                (
                    number(&policies["deterministic"]["capture"]),
                    number(&policies["hindsight"]["capture"])
                ),
                (0.0, 1.0)
            );
            heatplan(folder.path(), "verify out").assert().success();
        }
    }
}

#[test]
fn results_do_not_depend_on_the_thread_count_but_on_the_seed() {
    let folder = example();
    let with = |options: &str| {
        json(folder.path(), &format!("compare {DAYS} --settlement whole-day {options}"))["policies"]
            .take()
    };
    let alone = with("--threads 1");
    assert_eq!(with("--threads 3"), alone);
    let other = with("--seed 5");
    assert_ne!(other["curves"], alone["curves"]);
    assert_eq!(other["break-even"]["realised_cost"], alone["break-even"]["realised_cost"]);
}

#[test]
fn a_run_goes_on_from_the_state_that_another_ended_in() {
    let folder = example();
    let cost = |days: &str| {
        let line = format!(
            "simulate plant.toml --history history.csv --preset paper --scenarios 4 --period {days}"
        );
        number(&json(folder.path(), &line)["realised_cost"])
    };
    let parts = cost("2026-01-12..2026-01-13 --out first")
        + cost("2026-01-14..2026-01-15 --state first/state.toml");
    assert_near(parts, cost("2026-01-12..2026-01-15"), 1e-6);
}

#[test]
fn verify_finds_a_changed_dispatch_or_summary() {
    let folder = example();
    json(folder.path(), &format!("simulate {DAYS} --preset paper --out out"));
    let tampered = |file: &str, change: &dyn Fn(&str) -> String| {
        let path = folder.path().join("out").join(file);
        let original = fs::read_to_string(&path).unwrap();
        fs::write(&path, change(&original)).unwrap();
        let message = failure(folder.path(), "verify out", 1);
        fs::write(&path, original).unwrap();
        message
    };
    let in_row_5 = |column: &'static str| {
        move |text: &str| {
            let mut rows: Vec<Vec<&str>> =
                text.lines().map(|line| line.split(',').collect()).collect();
            let index = rows[0].iter().position(|name| *name == column).unwrap();
            rows[5][index] = "77";
            rows.iter().map(|row| row.join(",") + "\n").collect::<String>()
        }
    };
    let message = tampered("dispatch.csv", &in_row_5("gas.heat_mw"));
    assert!(
        message.contains(
            "`gas` breaks the rule \"maximum heat\" at 2026-01-12T03:00:00Z: 77 against 16"
        ),
        "{message}"
    );
    assert!(tampered("dispatch.csv", &in_row_5("cost")).contains("its parts add up to"));
    assert!(
        tampered("summary.json", &|text| text.replacen(
            "\"realised_cost\": ",
            "\"realised_cost\": 1",
            1
        ))
        .contains("summary.json has")
    );
    heatplan(folder.path(), "verify out").assert().success();
}

#[test]
fn the_ladder_starts_at_the_papers_method_and_ends_at_the_default() {
    let folder = example();
    let days = "plant.toml --history history.csv --period 2026-01-12..2026-01-13 --scenarios 4";
    let ladder = json(folder.path(), &format!("compare {days} --ladder"));
    let alone = |options: &str| {
        json(folder.path(), &format!("simulate {days} {options}"))["realised_cost"].take()
    };
    assert_eq!(
        ladder["policies"]["paper-deterministic"]["realised_cost"],
        alone("--preset paper --policy deterministic")
    );
    assert_eq!(ladder["policies"]["stepwise"]["realised_cost"], alone(""));
}

#[test]
fn converge_finds_that_two_scenarios_are_too_few() {
    let folder = example();
    let line = "converge plant.toml --history history.csv --day 2026-01-14 --counts 2,30 --repeats 3 --test-scenarios 100 --look-ahead 0";
    let summary = json(folder.path(), line);
    let (few, many) = (&summary["counts"][0], &summary["counts"][1]);
    assert!(number(&few["gap"]) > number(&many["gap"]) && number(&many["gap"]) > 0.0);
    assert!(number(&many["gap_interval"][1]) > number(&many["gap"]));
    assert_eq!(summary["recommended_count"], 30);
}

#[test]
fn store_credits_follow_the_tank_at_one_price_and_add_up_to_zero() {
    let folder = example();
    let line = format!("compare {DAYS} --settlement whole-day --policies deterministic,hindsight");
    heatplan(folder.path(), &format!("{line} --out out")).assert().success();
    let results = heatplan::Results::load(&folder.path().join("out")).unwrap();
    let credits = results.tables()["days"].numbers("store_credit").unwrap();
    let (mut worths, mut levels) = (Vec::new(), Vec::new());
    for (policy, credits) in ["deterministic", "hindsight"].into_iter().zip(credits.chunks(6)) {
        assert_near(credits.iter().sum(), 0.0, 0.01);
        let tank =
            results.tables()[&format!("dispatch-{policy}")].numbers("tank.level_mwh").unwrap();
        worths.extend((1..6).map(|days| credits[..days].iter().sum::<f64>()));
        levels.extend((1..6).map(|days| tank[24 * days - 1]));
    }
    let price = worths.iter().sum::<f64>() / levels.iter().sum::<f64>();
    assert!(price > 1.0, "{price}");
    worths.iter().zip(levels).for_each(|(worth, level)| assert_near(*worth, price * level, 0.1));
}
