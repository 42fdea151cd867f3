//! `heatplan forecast` and `heatplan scenarios`, as a user runs them.
#![allow(clippy::unwrap_used)]

use std::{collections::BTreeSet, fmt::Write, fs, path::Path, process::Output};

use assert_cmd::cargo::cargo_bin_cmd;
use heatplan::{ArCoefficients, ForecastOptions, Monitor, Results};
use heatplan_forecasting::{Forecaster, HeatModel, Known, PriceModel};
use heatplan_scenarios::{Sampling, draw_fan, point_fan, read_fan};
use heatplan_series::{TimeGrid, day_start, parse_day, parse_zone, read_history, shared_data};
use rand::{RngExt, SeedableRng};
use tempfile::TempDir;

/// A folder with `history.csv`: 100 synthetic days from 1 January 2025.
fn folder() -> TempDir {
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    let mut text = String::from("time,heat_demand_mw,price_eur_mwh,temperature_c\n");
    let mut cold = 0.0;
    for (hour, time) in
        TimeGrid::new("2024-12-31T23:00:00Z".parse().unwrap(), 3600, 2400).times().enumerate()
    {
        cold = 0.97 * cold + random.random_range(-1.0..1.0);
        let cycle = (hour as f64 * std::f64::consts::TAU / 24.0).sin();
        let heat = 25.0 + cold + 2.0 * cycle + random.random_range(-0.5..0.5);
        let price = 70.0 + 25.0 * cycle + 3.0 * cold + random.random_range(-9.0..9.0);
        writeln!(text, "{time},{heat:.3},{price:.2},{:.1}", 2.0 - cold).unwrap();
    }
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("history.csv"), text).unwrap();
    folder
}

fn run(folder: &Path, words: &str) -> Output {
    let mut command = cargo_bin_cmd!("heatplan");
    command.current_dir(folder).args(words.split(' ')).args(["--history", "history.csv"]);
    command.output().unwrap()
}

#[test]
fn a_backtest_saves_scores_that_its_quantiles_bear_out() {
    let folder = folder();
    let words = "forecast --period 2025-03-28..2025-04-12 --horizon-days 2 --json";
    let output = run(folder.path(), &format!("{words} --out out"));
    assert!(output.status.success(), "{output:?}");
    assert_eq!(output.stdout, run(folder.path(), &format!("{words} --threads 1")).stdout);
    let results = Results::load(&folder.path().join("out")).unwrap();
    assert_eq!(results.summary()["days"], 15);
    for warning in ["flatters", "1 day(s) have no outcome", "leaves out 5 day(s)"] {
        assert!(results.warnings().iter().any(|w| w.contains(warning)), "{:?}", results.warnings());
    }
    let table = &results.tables()["quantiles"];
    assert_eq!((table.rows(), results.tables()["scores"].rows()), (15 * 24 - 1, 4));
    for series in ["heat", "price"] {
        let column = |suffix: &str| table.numbers(&format!("{series}_{suffix}")).unwrap();
        let seen: Vec<usize> =
            (0..table.rows()).filter(|&row| column("outcome")[row].is_finite()).collect();
        let mean = |of: &dyn Fn(usize) -> f64| {
            seen.iter().map(|&row| of(row)).sum::<f64>() / seen.len() as f64
        };
        let mae = mean(&|row| (column("forecast")[row] - column("outcome")[row]).abs());
        let inside = |row: usize| {
            (column("q05")[row]..=column("q95")[row]).contains(&column("outcome")[row])
        };
        let score = |key: &str| results.summary()[series][key].as_f64().unwrap();
        assert!((score("mae") - mae).abs() < 1e-5);
        assert!(
            (score("coverage_90") - mean(&|row| f64::from(u8::from(inside(row))))).abs() < 1e-9
        );
        assert!(
            score("crps") < mae && score("skill_vs_yesterday") > 0.0 && score("skill_vs_ar") > 0.0
        );
    }
}

#[test]
fn a_written_fan_reads_back_and_follows_its_seed_and_limits() {
    let folder = folder();
    let fan = |more: &str| {
        let words = format!("scenarios --day 2025-03-30 --out fan.csv --scenarios 9 {more}");
        assert!(run(folder.path(), &words).status.success());
        read_fan(&folder.path().join("fan.csv"), None).unwrap()
    };
    let first = fan("--price-max 80");
    assert_eq!((first.scenarios().len(), first.grid().len()), (9, 23));
    assert!(first.scenarios()[0].columns.contains_key("temperature_c"));
    assert_eq!(first.scenarios().iter().flat_map(|s| &s.price).copied().fold(0.0, f64::max), 80.0);
    assert_eq!(first, fan("--price-max 80 --threads 1"));
    assert_ne!(first, fan("--price-max 80 --seed 5"));
}

#[test]
fn bad_input_is_refused_and_harms_nothing() {
    let folder = folder();
    let history = fs::read(folder.path().join("history.csv")).unwrap();
    for (words, hint) in [
        ("forecast --period 2030-01-01..2030-01-05", "choose days between 2025-01-01 and"),
        ("forecast --period 2025-01-02..2025-01-05", "supply `heat_demand_mw` from"),
        ("forecast --period 2025-03-01..2025-03-02 --horizon-days 8", "use 1 to 7"),
        ("forecast --period 2025-03-01..2025-03-02 --timezone Copenhagen", "Europe/Copenhagen"),
        ("forecast --period 2025-03-01..2025-03-02 --heat-model garch", "one of auto, ar"),
        ("scenarios --day 2025-03-01 --out fan.csv --heat-model ar", "90 whole days"),
        ("scenarios --day 2025-03-01 --out fan.csv --scenarios 0", "use 1 to 10000"),
        ("scenarios --day 2025-03-01 --out history.csv", "choose another --out"),
    ] {
        let output = run(folder.path(), words);
        assert_eq!(output.status.code(), Some(2), "{words}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(hint), "{words}: {output:?}");
    }
    assert_eq!(fs::read(folder.path().join("history.csv")).unwrap(), history);
    assert!(!folder.path().join("fan.csv").exists());
}

#[test]
fn fans_are_distinct_nested_and_balanced() {
    let history = read_history(&[folder().path().join("history.csv")], None).unwrap();
    let (zone, day) = (parse_zone("Europe/Copenhagen").unwrap(), parse_day("2025-04-08").unwrap());
    let (known, grid) =
        (Known::day_ahead(&history, &zone, day), TimeGrid::new(day_start(day, 0, &zone), 3600, 24));
    let forecast = Forecaster::new(HeatModel::Auto, PriceModel::Ar).forecast(&known, grid).unwrap();
    let draw = |sampling: &Sampling| draw_fan(&forecast, &known, &[], sampling).unwrap();
    let (large, small) = (draw(&Sampling::new(10_000, 1)), draw(&Sampling::new(30, 1)));
    let distinct: BTreeSet<u64> =
        large.scenarios().iter().map(|s| s.heat_demand_mw[12].to_bits()).collect();
    assert!(distinct.len() > 9_990);
    assert_eq!(large.scenarios()[29].price, small.scenarios()[29].price);

    let point = point_fan(&forecast, &known, &[]).unwrap();
    let miss = |fan: &heatplan_scenarios::Fan| {
        (fan.mean().scenarios()[0].price[12] - point.scenarios()[0].price[12]).abs()
    };
    let mut independent = Sampling::new(30, 1);
    independent.antithetic = false;
    assert!(miss(&small) < 0.2 * miss(&draw(&independent)));
}

#[test]
fn a_balanced_fan_has_less_chance_in_how_heat_goes_with_prices() {
    let history = read_history(&[folder().path().join("history.csv")], None).unwrap();
    let (zone, day) = (parse_zone("Europe/Copenhagen").unwrap(), parse_day("2025-04-08").unwrap());
    let (known, grid) =
        (Known::day_ahead(&history, &zone, day), TimeGrid::new(day_start(day, 0, &zone), 3600, 24));
    let forecast =
        Forecaster::new(HeatModel::Auto, PriceModel::Auto).forecast(&known, grid).unwrap();
    // The day's heat in the half of the scenarios with dear power at noon, less that in the others.
    let lean = |count: usize, seed: u64, balanced: bool| {
        let mut sampling = Sampling::new(count, seed);
        sampling.balanced = balanced;
        let mut all = draw_fan(&forecast, &known, &[], &sampling).unwrap().scenarios().to_vec();
        all.sort_by(|a, b| a.price[13].total_cmp(&b.price[13]));
        let heat =
            |half: &[heatplan::Scenario]| half.iter().flat_map(|s| &s.heat_demand_mw).sum::<f64>();
        (heat(&all[count / 2..]) - heat(&all[..count / 2])) / count as f64
    };
    let truth = lean(10_000, 0, false);
    let [plain, balanced] = [false, true]
        .map(|balanced| (1..=12).map(|seed| (lean(30, seed, balanced) - truth).abs()).sum::<f64>());
    assert!(balanced < 0.6 * plain, "{balanced} against {plain}");
}

#[test]
fn the_town_meets_its_targets_and_ar_matches_the_reference() {
    let Some(file) = shared_data("data/history/town.csv") else { return };
    let (history, zone) =
        (read_history(&[file], None).unwrap(), parse_zone("Europe/Copenhagen").unwrap());
    let scores = |options: &ForecastOptions| {
        let periods = ["2025-09-01..2026-05-25".parse().unwrap()];
        let study =
            heatplan::forecast(&history, &zone, &periods, options, &Monitor::default()).unwrap();
        (study.summary.heat.unwrap(), study.summary.price.unwrap())
    };
    let mut options = ForecastOptions::default();
    let (heat, price) = scores(&options);
    assert!(heat.mape.unwrap() <= 0.065 && price.mae <= 19.8, "{heat:?} {price:?}");
    assert!(
        [&heat, &price].iter().all(|s| (0.86..=0.94).contains(&s.coverage_90)),
        "{heat:?} {price:?}"
    );
    assert!(
        (price.mae / (1.0 - price.skill_vs_yesterday.unwrap()) - 28.16).abs() < 0.05,
        "{price:?}"
    );

    (options.heat_model, options.price_model) = (HeatModel::Ar, PriceModel::Ar);
    let (heat, price) = scores(&options);
    assert!((price.mae - 37.96).abs() < 0.2, "{price:?}");
    // The reference lies lower by what the plain 5% and 95% quantiles of 100 draws leave out.
    for (scores, reference) in [(heat, 0.84), (price, 0.82)] {
        assert!((scores.coverage_90 * 99.0 / 101.0 - reference).abs() < 0.01, "{scores:?}");
    }
}

#[test]
fn fitted_coefficients_are_printed_and_give_the_same_fan_when_read_back() {
    let folder = folder();
    let text = |words: &str| {
        let output = run(folder.path(), &format!("{words} --timezone Europe/Copenhagen"));
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    };
    let models = "--heat-model ar --price-model ar";
    let printed = text(&format!("forecast --period 2025-04-05..2025-04-07 {models} --out fit"));
    let results = Results::load(&folder.path().join("fit")).unwrap();
    let saved = ArCoefficients::read(&folder.path().join("fit/ar.toml")).unwrap();
    assert_eq!(serde_json::json!(saved), results.summary()["ar_coefficients"]);
    let first = saved.heat.unwrap().coefficients[0];
    assert!(printed.contains(&format!("{first:.5}")), "{printed}");
    assert!(results.report_html().contains("/ar_coefficients/price/coefficients/3"));
    let daily = results.tables()["ar_fits"].numbers("coefficient_1").unwrap();
    assert!(daily.len() == 6 && daily[0] == first && daily[2] != first);

    let fan = |day: &str, how: &str| {
        text(&format!("scenarios --day {day} --out fan.csv --scenarios 6 {how}"));
        fs::read_to_string(folder.path().join("fan.csv")).unwrap()
    };
    let given = "--ar-coefficients fit/ar.toml";
    assert_eq!(fan("2025-04-05", models), fan("2025-04-05", given));
    assert_ne!(fan("2025-04-07", models), fan("2025-04-07", given));
    let early = run(folder.path(), &format!("scenarios --day 2025-04-04 --out fan.csv {given}"));
    assert!(String::from_utf8_lossy(&early.stderr).contains("cannot know"), "{early:?}");
}

#[test]
fn given_coefficients_need_no_long_history_and_bad_ones_are_refused() {
    let folder = folder();
    let with = |tables: &str, more: &str| {
        fs::write(folder.path().join("ar.toml"), format!("format = 1\n{tables}")).unwrap();
        let words =
            format!("scenarios --day 2025-01-10 --out fan.csv --ar-coefficients ar.toml{more}");
        run(folder.path(), &words)
    };
    let persistence = "heat = { coefficients = [1, 0, 0, 0], sigma = 0 }";
    assert!(with(persistence, "").status.success());
    let history = read_history(&[folder.path().join("history.csv")], None).unwrap();
    let latest = history.column("heat_demand_mw").unwrap()[8 * 24 + 9];
    let fan = read_fan(&folder.path().join("fan.csv"), None).unwrap();
    assert!(
        fan.scenarios().iter().flat_map(|s| &s.heat_demand_mw).all(|mw| (mw - latest).abs() < 1e-6)
    );
    for (tables, more, hint) in [
        (persistence, " --heat-model auto", "takes no coefficients"),
        ("", "", "there are no coefficients"),
        ("heat = { coefficients = [1, 0, 0], sigma = 1 }", "", "has 3 number(s)"),
        ("heat = { coefficients = [1.35, 0.4, 0.42, 0.37], sigma = 1 }", "", "explosive"),
        ("price = { coefficients = [1, 0, 0], sigma = -1 }", "", "negative"),
        ("price = { coefficients = [1, 0, nan], sigma = 1 }", "", "not a finite number"),
        ("price = { coefficients = [1, 0, 0] }", "", "sigma"),
    ] {
        let output = with(tables, more);
        assert_eq!(output.status.code(), Some(2), "{tables}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(hint), "{tables}: {output:?}");
    }
}
