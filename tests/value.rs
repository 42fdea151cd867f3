//! `heatplan value`: its figures, its study file, and resuming.
#![allow(clippy::unwrap_used)]

use std::{
    fs,
    sync::{
        Arc, OnceLock,
        atomic::{AtomicU64, Ordering},
    },
};

use heatplan::{Error, Example, Monitor, OutputFolder, PeriodValue, Policy, ValueStudy, value};
use heatplan_series::shared_data;
use serde_json::{Value, json};
use tempfile::TempDir;

/// All its heat comes from power, so its cost is demand times price.
const PLANT: &str = r#"
format = 1
currency = "EUR"
timezone = "Europe/Copenhagen"
heat = { unserved_cost = 5000.0, surplus_cost = 5000.0 }
market = { imbalance_cost = 5.0 }
fuel.gas = { price = 900.0 }
electric_boiler.eb = { heat_max_mw = 200.0, efficiency = 1.0, power_taxes = { a = 3.0, b = 4.0 } }
"#;
const STUDY: &str = r#"
format = 1
plant = "simple.toml"
history = "history.csv"
periods = ["2026-01-05..2026-01-07", "2026-02-02..2026-02-03"]
preset = "paper"
policies = ["stochastic", "hindsight"]
scenarios = 4
discount_rate = 0.05
years = 10
baseline = "today"
[case.today]
"#;

fn folder(cases: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    Example::named("town").unwrap().write(folder.path()).unwrap();
    fs::write(folder.path().join("simple.toml"), PLANT).unwrap();
    fs::write(folder.path().join("study.toml"), format!("{STUDY}{cases}")).unwrap();
    folder
}

fn read(folder: &TempDir) -> heatplan::Result<ValueStudy> {
    ValueStudy::read(&folder.path().join("study.toml"), &[])
}

fn summary(study: &ValueStudy) -> Value {
    let valuation = value(study, &study.read_history().unwrap(), &Monitor::default(), None);
    valuation.unwrap().results.summary().clone().into()
}

fn run(cases: &str) -> Value {
    summary(&read(&folder(cases)).unwrap())
}

fn figure(summary: &Value, case: &str, policy: &str, key: &str) -> f64 {
    summary["cases"][case][policy][key].as_f64().unwrap()
}

#[track_caller]
fn assert_near(found: f64, wanted: f64, share: f64) {
    assert!((found - wanted).abs() <= share * wanted.abs(), "{found} is not {wanted}");
}

#[test]
fn the_papers_study_matches_the_reference() {
    let Some(path) = shared_data("studies/heat-pump-value.toml") else { return };
    let mut study = ValueStudy::read(&path, &[]).unwrap();
    study.policies = vec![Policy::Deterministic, Policy::Hindsight];
    let summary = summary(&study);
    for (case, deterministic, hindsight) in [
        ("none", 62_485_409.0, 43_697_791.0),
        ("half", 51_066_352.0, 41_613_001.0),
        ("full", 49_873_734.0, 39_859_386.0),
        ("low-cop", 51_382_421.0, 41_166_942.0),
        ("high-cop", 48_495_643.0, 38_598_160.0),
    ] {
        assert_near(figure(&summary, case, "deterministic", "annual_cost"), deterministic, 0.03);
        assert_near(figure(&summary, case, "hindsight", "annual_cost"), hindsight, 0.005);
    }
    assert!(summary["warnings"].to_string().contains("depends on `heat.unserved_cost`"));
}

#[test]
fn money_follows_from_the_heat_that_a_change_makes_cheaper() {
    let summary = run("[case.untaxed]\nset.electric_boiler.eb.power_taxes.a = 0\n\
        investment = 2e6\nfixed_cost = 1e4\n[case.idle]\ninvestment = 1e6");
    let found = |key| figure(&summary, "untaxed", "hindsight", key);
    let hours = summary["cases"]["untaxed"]["hindsight"]["full_load_hours"]["eb"].as_f64().unwrap();
    let saving = 3.0 * 200.0 * hours - 1e4;
    assert_near(found("annual_saving"), saving, 1e-6);
    assert_near(found("npv"), saving * (1.0 - 1.05f64.powi(-10)) / 0.05 - 2e6, 1e-6);
    assert_near(found("payback_years"), 2e6 / saving, 1e-6);
    assert_near(saving * (1.0 - (1.0 + found("irr")).powi(-10)) / found("irr"), 2e6, 1e-6);

    let idle = &summary["cases"]["idle"]["hindsight"];
    let figures = [&idle["npv"], &idle["irr"], &idle["payback_years"], &idle["within_noise"]];
    assert_eq!(json!(figures), json!([-1e6, null, null, true]));
    let warnings = summary["warnings"].to_string();
    assert!(warnings.contains("scaled up from 5 of") && warnings.contains("noise for \\\"idle"));
}

#[test]
fn shifted_cases_share_the_fans() {
    let summary = run("[sweep]\nprice_shift = [0, 50, 100]\ndemand_scale = [1, 2]");
    for key in ["annual_cost", "annual_expected_cost"] {
        let cost = |shift: u8, scale: u8| {
            let case = format!("price_shift={shift}, demand_scale={scale}");
            figure(&summary, &case, "stochastic", key)
        };
        // Models fitted to shifted prices would give other fans, and no straight line.
        assert_near(cost(100, 1) - cost(50, 1), cost(50, 1) - cost(0, 1), 1e-3);
        assert!(cost(50, 1) > 1.2 * cost(0, 1));
        assert_near(cost(50, 2), 2.0 * cost(50, 1), 1e-3);
    }
}

#[test]
fn a_swept_case_meets_its_baseline_at_the_same_values() {
    let summary = run(r#"
        [case.plain]
        sweep.price_scale = [1, 2]
        baseline = "plain"
        [case.pump]
        add.heat_pump.new = { heat_max_mw = 1.0, cop = 3.0 }
        sweep = { price_scale = [2.0], "heat_pump.new.heat_max_mw" = [5] }
        investment_per.heat_pump.new.heat_max_mw = 1e6
        baseline = "plain"
    "#);
    let case = "pump, price_scale=2, heat_pump.new.heat_max_mw=5";
    assert_eq!(summary["definitions"][case]["baseline"], "plain, price_scale=2");
    assert_eq!(summary["definitions"][case]["investment"], 5e6);
    let hours = summary["cases"][case]["hindsight"]["full_load_hours"]["new"].as_f64().unwrap();
    assert_near(hours, 8760.0, 0.02);
}

#[test]
fn a_removed_unit_is_no_longer_named_by_others() {
    let folder = folder("[case.no-chp]\nwithout = [\"chp\"]");
    let more = r#"
        back_pressure.chp = { fuel = "gas", heat_max_mw = 99.0, power_to_heat = 0.5, total_efficiency = 0.9 }
        heat_pump.hp = { heat_max_mw = 5.0, cop = 3.0, supplied_by = "chp" }
        storage.tank = { capacity_mwh = 10.0, charged_by = ["chp"] }"#;
    fs::write(folder.path().join("simple.toml"), format!("{PLANT}{more}")).unwrap();
    let summary = summary(&read(&folder).unwrap());
    let units = summary["cases"]["no-chp"]["hindsight"]["full_load_hours"].as_object().unwrap();
    assert_eq!(units.keys().collect::<Vec<_>>(), ["eb", "hp"]);
}

#[test]
fn every_fault_of_a_study_is_reported_with_its_line() {
    let cases = "invest = 1\n[case.a]\nwithout = [\"ebb\"]\nbaseline = \"tody\"\n\
        [case.b]\nset = { \"electric_boiler.eb.efficiency\" = 95 }\n[sweep]\nprice_scale = []";
    let Err(Error::Input(error)) = read(&folder(cases)) else { unreachable!() };
    let found: Vec<_> = error.problems.iter().map(|p| (p.line.unwrap(), &p.fix[..])).collect();
    let wanted = [(13, "investment"), (15, "\"eb\""), (16, "today"), (17, "0.95"), (20, "1 to")];
    assert_eq!(found.len(), wanted.len(), "{error}");
    for ((line, fix), (wanted_line, word)) in found.into_iter().zip(wanted) {
        assert!(line == wanted_line && fix.contains(word), "{error}");
    }
}

#[test]
fn an_interrupted_study_goes_on_to_the_same_results() {
    let folder = folder("[case.dear]\nprice_scale = 2");
    let study = read(&folder).unwrap();
    let (history, out) = (study.read_history().unwrap(), folder.path().join("out"));
    let out = OutputFolder::open(&out).unwrap();
    let handle = Arc::new(OnceLock::<Monitor>::new());
    let stopper = handle.clone();
    let monitor = handle.get_or_init(|| {
        Monitor::with_listener(move |progress| {
            stopper.get().filter(|_| progress.done >= 6).inspect(|monitor| monitor.cancel());
        })
    });
    assert!(matches!(value(&study, &history, monitor, Some(&out)), Err(Error::Interrupted)));
    assert!(fs::read_dir(out.path().join(".unfinished")).unwrap().count() > 0);

    let left = Arc::new(AtomicU64::new(u64::MAX));
    let counter = left.clone();
    let monitor = Monitor::with_listener(move |progress| {
        counter.fetch_min(20 - progress.done, Ordering::Relaxed);
    });
    let resumed = value(&study, &history, &monitor, Some(&out)).unwrap();
    assert_eq!(Value::from(resumed.results.summary().clone()), summary(&study));
    assert_eq!(left.load(Ordering::Relaxed), 0, "each of the 20 days is counted once");
    out.save(&resumed.results).unwrap();
    assert!(!out.path().join(".unfinished").exists());
}

#[test]
fn the_periods_add_up_to_the_year_and_a_gain_is_a_share_of_the_policys_own_cost() {
    let folder = folder("[case.dear]\nprice_scale = 2\nfixed_cost = 1e4");
    let mut study = read(&folder).unwrap();
    study.policies.push(Policy::Deterministic);
    let valuation =
        value(&study, &study.read_history().unwrap(), &Monitor::default(), None).unwrap();
    let [stochastic, hindsight, deterministic] =
        [0, 1, 2].map(|index| &valuation.summary.cases[1].policies[index].1);
    let year = |pick: fn(&PeriodValue) -> f64| {
        73.0 * (3.0 * pick(&stochastic.periods[0]) + 2.0 * pick(&stochastic.periods[1]))
    };
    assert_near(year(|own| own.daily_cost) + 1e4, stochastic.annual_cost, 1e-9);
    assert_near(year(|own| own.daily_saving) - 1e4, stochastic.annual_saving, 1e-9);
    assert_near(
        year(|own| own.daily_expected_saving) - 1e4,
        stochastic.annual_expected_saving,
        1e-9,
    );
    let gain = (deterministic.annual_cost - hindsight.annual_cost) / (hindsight.annual_cost - 1e4);
    assert!(gain > 0.0);
    assert_near(hindsight.gain_over_deterministic.unwrap(), gain, 1e-9);
    let [own, rival] = [stochastic, deterministic].map(|found| &found.periods[1]);
    let gain = (rival.daily_expected_cost - own.daily_expected_cost) / own.daily_expected_cost;
    assert_near(own.expected_gain_over_deterministic.unwrap(), gain, 1e-6);
    assert_eq!(
        [rival.gain_over_deterministic, hindsight.expected_gain_over_deterministic],
        [None; 2]
    );

    let table = &valuation.results.tables()["periods"];
    assert_eq!((table.rows(), &*table.texts("period").unwrap()[7]), (12, "2026-02-02..2026-02-03"));
    assert_eq!(table.numbers("daily_cost").unwrap()[7], own.daily_cost);
    let page = valuation.results.report_html();
    assert!(page.contains("/cases/dear/stochastic/periods/1/expected_gain_over_deterministic"));
    assert!(!page.contains("Reserve income"));
}

#[test]
fn a_study_takes_its_coefficients_from_a_file_beside_it() {
    let folder = folder("");
    let path = folder.path().join("study.toml");
    fs::write(path, format!("ar_coefficients = \"ar.toml\"{STUDY}")).unwrap();
    assert!(read(&folder).unwrap_err().to_string().contains("ar.toml"));
    // With no weights and no noise, the plans expect no demand.
    let file = "format = 1\nheat = { coefficients = [0, 0, 0, 0], sigma = 0 }";
    fs::write(folder.path().join("ar.toml"), file).unwrap();
    let summary = summary(&read(&folder).unwrap());
    assert!(figure(&summary, "today", "stochastic", "annual_expected_cost").abs() < 1.0);
    assert!(figure(&summary, "today", "stochastic", "annual_cost") > 1e5);
}
