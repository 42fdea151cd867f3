//! `heatplan init`, and the examples that it writes.
#![allow(clippy::unwrap_used)]

use std::{fs, path::Path};

use assert_cmd::{Command, cargo::cargo_bin_cmd};
use heatplan::Example;
use heatplan_series::{HEAT_DEMAND, TEMPERATURE, read_history};

fn heatplan(folder: &Path, line: &str) -> Command {
    let mut command = cargo_bin_cmd!("heatplan");
    command.current_dir(folder).args(line.split(' '));
    command
}

#[test]
fn the_first_command_of_each_example_runs_as_typed() {
    for example in Example::all() {
        let folder = tempfile::tempdir().unwrap();
        heatplan(folder.path(), &format!("init . --example {}", example.name())).assert().success();
        let first = example.commands()[0].strip_prefix("heatplan ").unwrap();
        heatplan(folder.path(), first).assert().success();
    }
}

#[test]
fn init_can_be_repeated_but_replaces_no_file() {
    let folder = tempfile::tempdir().unwrap();
    heatplan(folder.path(), "init .").assert().success();
    heatplan(folder.path(), "init .").assert().success();
    fs::write(folder.path().join("plant.toml"), "mine").unwrap();
    fs::remove_file(folder.path().join("history.csv")).unwrap();
    let refusal = heatplan(folder.path(), "init .").assert().code(2);
    assert!(String::from_utf8_lossy(&refusal.get_output().stderr).contains("plant.toml"));
    assert_eq!(fs::read_to_string(folder.path().join("plant.toml")).unwrap(), "mine");
    assert!(!folder.path().join("history.csv").exists());
}

#[test]
fn the_synthetic_history_has_seasons_and_prices_of_both_signs() {
    let folder = tempfile::tempdir().unwrap();
    Example::named("town").unwrap().write(folder.path()).unwrap();
    let history = read_history(&[folder.path().join("history.csv")], None).unwrap();
    let column = |name: &str| history.columns().find(|(known, _)| *known == name).unwrap().1;
    let month =
        |name, first_day: usize| column(name)[first_day * 24..][..720].iter().sum::<f64>() / 720.0;
    // The last day loses an hour to summer time.
    assert_eq!(column(HEAT_DEMAND).len(), 455 * 24 - 1);
    assert!(month(HEAT_DEMAND, 0) > 3.0 * month(HEAT_DEMAND, 182));
    assert!(month(TEMPERATURE, 0) + 10.0 < month(TEMPERATURE, 182));
    let prices = column("price_eur_mwh");
    assert!(prices.iter().any(|price| *price < 0.0) && prices.iter().any(|price| *price > 200.0));
}
