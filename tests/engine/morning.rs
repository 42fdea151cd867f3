//! The operator's day: state, bids, and the re-dispatch after clearing.

use std::{fs, path::Path};

use heatplan::{Results, Table};

use crate::support::{assert_near, example, failure, fan, heatplan, json, plan, plant};

const PLAN: &str =
    "plan plant.toml --history history.csv --scenarios 8 --heat-model ar --price-model ar";

fn table(folder: &Path, out: &str, name: &str) -> Table {
    Results::load(&folder.join(out)).unwrap().tables()[name].clone()
}

fn write_state(folder: &Path, time: &str, level: f64) {
    let units = "unit.straw = { on = true, heat_mw = 12 }\nunit.engine.on = false";
    fs::write(
        folder.join("now.toml"),
        format!("format = 1\ntime = {time}\n{units}\nstorage.tank.level_mwh = {level}"),
    )
    .unwrap();
}

#[test]
fn bids_keep_the_markets_rules() {
    let folder = example();
    for (options, steps, most, sign) in [
        ("--day 2026-01-14", 24, 200, 1.0),
        ("--day 2026-01-14 --policy stochastic", 24, 2, 1.0),
        ("--day 2026-01-14 --set market.max_points=4 --bid-sign purchases-positive", 24, 4, -1.0),
        ("--day 2025-10-26 --set market.step_minutes=15", 100, 200, 1.0),
        ("--day 2026-03-29 --set market.step_minutes=15", 92, 200, 1.0),
    ] {
        let summary = json(folder.path(), &format!("{PLAN} {options} --out out"));
        assert_eq!(summary["position_mw"].as_array().unwrap().len(), steps);
        let bids = table(folder.path(), "out", "bids");
        let points =
            bids.numbers("price_eur_mwh").unwrap().iter().zip(bids.numbers("volume_mw").unwrap());
        let rows: Vec<_> = bids
            .texts("time")
            .unwrap()
            .iter()
            .zip(points)
            .map(|(t, (p, v))| (t, *p, sign * v))
            .collect();
        assert_eq!(rows.chunk_by(|a, b| a.0 == b.0).count(), steps);
        for curve in rows.chunk_by(|a, b| a.0 == b.0) {
            assert!((2..=most).contains(&curve.len()));
            assert_eq!((curve[0].1, curve[curve.len() - 1].1), (-600.0, 4000.0));
            assert!(curve.is_sorted_by(|a, b| a.1 < b.1 && a.2 <= b.2));
            assert!(
                curve.iter().all(|(_, p, v)| (p * 100.0).round() / 100.0 == *p
                    && (v * 10.0).round() / 10.0 == *v)
            );
        }
        assert!(rows.iter().any(|row| row.2 < 0.0));
        heatplan(folder.path(), "verify out").assert().success();
    }
}

#[test]
fn a_measured_state_is_rolled_to_midnight_under_todays_commitments() {
    let folder = example();
    json(folder.path(), &format!("{PLAN} --day 2026-01-13 --out today"));
    let midnight_level = |time: &str, level: f64| {
        write_state(folder.path(), time, level);
        let summary = json(
            folder.path(),
            &format!("{PLAN} --day 2026-01-14 --state now.toml --commitments today --out out"),
        );
        assert!(!summary["warnings"].to_string().contains("--commitments"));
        let start: toml::Table =
            fs::read_to_string(folder.path().join("out/start-1.toml")).unwrap().parse().unwrap();
        start["storage"]["tank"]["level_mwh"].as_float().unwrap()
    };
    assert_eq!(midnight_level("2026-01-14T00:00:00", 123.0), 123.0);
    let (low, high) =
        (midnight_level("2026-01-13T09:45:00", 10.0), midnight_level("2026-01-13T09:45:00", 390.0));
    assert!(low < high && high != 390.0, "{low} and {high}");

    let stateless = format!("{PLAN} --day 2026-01-14 --commitments today");
    assert!(failure(folder.path(), &stateless, 2).contains("along with --state"));
    let unbound = json(folder.path(), &format!("{PLAN} --day 2026-01-14 --state now.toml"));
    assert!(unbound["warnings"].to_string().contains("today's commitments were not given"));
    assert!(
        failure(folder.path(), &format!("{PLAN} --day 2026-01-15 --state now.toml"), 2)
            .contains("too old")
    );
    write_state(folder.path(), "2026-01-13T09:45:00", 130_000.0);
    assert!(
        failure(folder.path(), &format!("{PLAN} --day 2026-01-14 --state now.toml"), 2)
            .contains("now.toml:5")
    );
}

#[test]
fn a_cleared_day_is_dispatched_on_its_positions_and_commitments() {
    let folder = example();
    let planned = json(folder.path(), &format!("{PLAN} --day 2026-01-14 --out planned"));
    let rows: String = (0..24)
        .map(|hour| format!("2026-01-14T{hour:02}:00:00+01:00,55.5,-{}\n", hour % 5))
        .collect();
    fs::write(folder.path().join("cleared.csv"), format!("time,price_eur_mwh,position_mw\n{rows}"))
        .unwrap();
    let cleared = json(
        folder.path(),
        &format!("{PLAN} --day 2026-01-14 --cleared cleared.csv --commitments planned --out out"),
    );
    assert_eq!(cleared["commitment"], planned["commitment"]);
    let schedule = table(folder.path(), "out", "schedule");
    for (hour, position) in schedule.numbers("position_mw").unwrap().iter().enumerate() {
        assert_eq!(
            (*position, schedule.numbers("price_eur_mwh").unwrap()[hour]),
            (-((hour % 5) as f64), 55.5)
        );
    }
    assert!(
        failure(folder.path(), &format!("{PLAN} --day 2026-01-15 --cleared cleared.csv"), 2)
            .contains("cleared.csv")
    );
}

#[test]
fn a_plan_with_no_time_is_the_deterministic_one_with_a_warning() {
    let folder = example();
    let hurried = json(folder.path(), &format!("{PLAN} --day 2026-01-14 --time-limit 0 --out out"));
    assert_eq!(hurried["status"], "time_limit");
    assert!(hurried["warnings"].to_string().contains("time limit"));
    let best = json(folder.path(), &format!("{PLAN} --day 2026-01-14"));
    let number = |summary: &serde_json::Value, key: &str| summary[key].as_f64().unwrap();
    assert!(
        number(&hurried, "bound") <= number(&best, "objective")
            && number(&best, "bound") <= number(&hurried, "objective")
    );
    heatplan(folder.path(), "verify out").assert().success();
}

#[test]
fn the_marginal_cost_of_heat_is_that_of_the_unit_that_follows_demand() {
    let plant = crate::support::plant(
        "boiler.a = { fuel = 'wood', efficiency = 1, heat_max_mw = 10 }\nboiler.b = { fuel = 'gas', efficiency = 1, heat_max_mw = 10 }",
    );
    let fan = crate::support::fan(
        "2026-01-14",
        900,
        vec![(vec![5.0, 15.0], vec![0.0; 2]), (vec![15.0, 24.0], vec![0.0; 2])],
    );
    let summary = crate::support::plan(&plant, &fan, |_| {}).unwrap().summary;
    assert_near(summary.marginal_heat_cost[0], 30.0, 1e-6);
    assert_near(summary.marginal_heat_cost[1], 525.0, 1e-6);
    assert_near(summary.unserved_probability, 0.5, 1e-9);
    assert_near(summary.expected_unserved_mwh, 0.5, 1e-6);
}

#[cfg(unix)]
#[test]
fn the_manuals_single_commands_work_as_typed() {
    let page = include_str!("../../docs/planning.md");
    let script: String =
        page.split("```sh\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    let folder = tempfile::tempdir().unwrap();
    let programs = Path::new(env!("CARGO_BIN_EXE_heatplan")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    let mut shell = assert_cmd::Command::new("sh");
    shell.args(["-ec", &script]).env("PATH", path).current_dir(folder.path()).assert().success();
    assert!(folder.path().join("plant/dispatch/2026-01-15/schedule.csv").exists());
}

#[test]
fn a_fan_too_large_for_the_time_is_thinned_with_a_warning() {
    let boiler =
        |n: usize| format!("boiler.b{n} = {{ fuel = 'gas', efficiency = 1, heat_max_mw = 2 }}\n");
    let plant = plant(&(0..20).map(boiler).collect::<String>());
    let paths = (0..150).map(|n| (vec![10.0 + f64::from(n) / 15.0; 96], vec![50.0; 96]));
    let fan = fan("2026-01-14", 900, paths.collect());
    let hurried =
        plan(&plant, &fan, |request| request.options.solve.time_limit = Some(0.0)).unwrap();
    assert_eq!(hurried.summary.scenarios, 4);
    assert!(
        hurried.summary.warnings.iter().any(|text| text.contains("too short for 150 scenarios"))
    );
    let whole = plan(&plant, &fan, |_| {}).unwrap().summary;
    assert_eq!(whole.scenarios, 150);
    assert_near(hurried.summary.expected_cost / whole.expected_cost, 1.0, 0.03);
}
