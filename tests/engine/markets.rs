//! Offers and awards at the command line, and the manual's day with reserves.

use std::{fs, path::Path};

use heatplan::Results;

use crate::support::{failure, heatplan, json, reserves_example};

const PLAN: &str =
    "plan plant.toml --history history.csv --history reserves.csv --preset paper --scenarios 2";

#[cfg(unix)]
#[test]
fn the_manuals_day_with_reserves_works_as_typed() {
    let page = include_str!("../../docs/markets.md");
    let example = page.split("\n## ").find(|part| part.starts_with("A day with reserves")).unwrap();
    let script: String =
        example.split("```sh\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    let folder = tempfile::tempdir().unwrap();
    let programs = Path::new(env!("CARGO_BIN_EXE_heatplan")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    let mut shell = assert_cmd::Command::new("sh");
    let ended = shell.args(["-ec", &script]).env("PATH", path).current_dir(folder.path()).assert();
    let text = String::from_utf8(ended.success().get_output().stdout.clone()).unwrap();
    for shown in [
        "due by 2026-01-14 07:30",
        "ladder  ",
        "awarded  shortfall   air  electrode",
        "engine-1  ",
        "awarded MW h",
        "Reserves gain ",
        "Activation under curves",
    ] {
        assert!(text.contains(shown), "{shown}: {text}");
    }
    for file in ["offers/offers.csv", "orders/curve-order.json", "orders/block-order.json"] {
        assert!(folder.path().join("flexible").join(file).exists(), "{file}");
    }
}

#[test]
fn awards_hold_for_their_rows_also_when_the_clock_changes() {
    let folder = reserves_example();
    let here = folder.path();
    for (day, hours, first_lasts) in [
        ("2026-01-15", 1, 1),
        ("2026-01-15", 4, 4),
        ("2026-03-29", 4, 3),
        ("2025-10-26", 4, 5),
        ("2025-10-26", 24, 25),
    ] {
        let mw = |row: usize| (1 + row % 3) as f64;
        let rows = (0..24 / hours).map(|row| format!("{day} {:02}:00,{}\n", row * hours, mw(row)));
        fs::write(
            here.join("awards.csv"),
            format!("time,mfrr_up_mw\n{}", rows.collect::<String>()),
        )
        .unwrap();
        let product = format!("--set reserve.mfrr_up.product_hours={hours}");
        json(here, &format!("{PLAN} --day {day} {product} --awards awards.csv --out plan"));
        let lengths = (0..24 / hours).map(|row| (row, if row == 0 { first_lasts } else { hours }));
        let wanted: Vec<f64> = lengths.flat_map(|(row, length)| vec![mw(row); length]).collect();
        let saved = Results::load(&here.join("plan")).unwrap();
        assert_eq!(
            saved.tables()["schedule"].numbers("mfrr_up.awarded_mw").unwrap(),
            wanted,
            "{day}"
        );
    }
}

#[test]
fn offers_and_awards_that_lack_their_basis_are_refused() {
    let folder = reserves_example();
    let here = folder.path();
    heatplan(here, "init town").assert().success();
    let night = "time,mfrr_up_mw\n2026-01-15T00:00+01:00,1\n2026-01-15T01:00+01:00,1\n";
    std::fs::write(here.join("night.csv"), night).unwrap();
    let offer = "--history history.csv --day 2026-01-15 --scenarios 2";
    for (line, cause) in [
        (format!("offer plant.toml {offer}"), "_mw_h`, which [reserve.mfrr_up] needs"),
        (format!("{PLAN} --day 2026-01-15 --awards night.csv"), "awards cover only"),
        (format!("offer town/plant.toml {offer}"), "no reserve to offer"),
        (format!("{PLAN} --day 2026-01-17 --awards awards.csv"), "not for 2026-01-17"),
    ] {
        let message = failure(here, &line, 2);
        assert!(message.contains(cause), "{line}: {message}");
    }
}
