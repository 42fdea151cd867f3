//! Cases, sweeps, resuming and the command.

use std::sync::{Arc, Mutex, OnceLock};

use assert_cmd::cargo::cargo_bin_cmd;
use heatplan::{Error, Monitor, OutputFolder, SystemOptions, system};

use super::{Study, assert_says, near, solve};

fn two_plants(more: &str) -> Study {
    let body = "without = ['spare']
        carrier.power = { kind = 'power', demand_profile = 'load' }
        fuel.gas.price = 10
        technology.engine = { output = 'power', input = 'gas', capacity_mw = 10 }
        technology.spare = { output = 'power', capacity_mw = 10, cost_per_mwh = 15 }
        sweep.fuel.gas.price = [30, 20, 10]\n";
    Study::new(&[("load", &[1.0])], &[body, more].concat())
}

#[test]
fn cases_inherit_and_count_their_saving_from_their_baseline() {
    let study = two_plants(
        "case.plain = {}
        case.spared = { with = ['spare'], baseline = 'plain', sweep = { 'fuel.gas.price' = [20] } }
        case.alone = { like = 'spared', without = ['engine'], set = { 'technology.spare.cost_per_mwh' = 40 } }",
    );
    let runs = study.solve(&[]).summary.runs;
    let found: Vec<_> =
        runs.iter().map(|run| (run.label.as_str(), run.accounts.total_cost, run.saving)).collect();
    let expected = [
        ("plain, fuel.gas.price = 30", 30.0, Some(0.0)),
        ("plain, fuel.gas.price = 20", 20.0, Some(10.0)),
        ("plain, fuel.gas.price = 10", 10.0, Some(20.0)),
        ("spared, fuel.gas.price = 20", 15.0, Some(15.0)),
        ("alone, fuel.gas.price = 20", 40.0, Some(0.0)),
    ];
    assert_eq!(found, expected);
    let pinned = solve(&study.path(), &["spared"], &["fuel.gas.price=7"]).unwrap().summary.runs;
    assert_eq!((pinned.len(), pinned[0].saving), (1, None));
    near(pinned[0].accounts.total_cost, 7.0);
}

#[test]
fn a_summary_reads_back_with_its_swept_values_apart_from_its_accounts() {
    let written = two_plants("").solve(&[]).results.summary_json();
    let read: heatplan::SystemSummary = serde_json::from_str(&written).unwrap();
    assert_eq!(read.runs[1].swept.keys().collect::<Vec<_>>(), ["fuel.gas.price"]);
    near(read.runs[1].accounts.total_cost, 20.0);
    let written: serde_json::Value = serde_json::from_str(&written).unwrap();
    assert_eq!(serde_json::json!(read.runs), written["runs"]);
}

#[test]
fn an_interrupted_sweep_solves_only_what_is_left() {
    let study = two_plants("");
    let folder = OutputFolder::open(&study.0.path().join("out")).unwrap();
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let (path, options) = (study.path(), SystemOptions::default());
    let run =
        |monitor: &Monitor| one_thread.install(|| system(&path, &options, monitor, Some(&folder)));

    let own_handle = Arc::new(OnceLock::<Monitor>::new());
    let handle = own_handle.clone();
    let impatient = Monitor::with_listener(move |progress| {
        handle.get().iter().filter(|_| progress.done == 2).for_each(|monitor| monitor.cancel());
    });
    assert!(matches!(run(own_handle.get_or_init(|| impatient)), Err(Error::Interrupted)));

    let notes = Arc::new(Mutex::new(String::new()));
    let heard = notes.clone();
    let resumed =
        run(&Monitor::with_listener(move |progress| *heard.lock().unwrap() += progress.note));
    assert_eq!(notes.lock().unwrap().matches("simplex").count(), 1);
    let (resumed, unbroken) = (resumed.unwrap().results, study.solve(&[]).results);
    assert_eq!(resumed.summary_json(), unbroken.summary_json());
    assert_eq!(resumed.tables()["dispatch_1"], unbroken.tables()["dispatch_1"]);
}

#[test]
fn the_command_prints_its_summary_and_names_each_run_that_fails() {
    let study = two_plants("");
    let out = study.0.path().join("out");
    let command = || {
        let mut command = cargo_bin_cmd!("heatplan");
        command.arg("system").arg(study.path()).arg("--out").arg(&out);
        command
    };
    let printed = command().arg("--json").assert().success().get_output().stdout.clone();
    let summary: serde_json::Value = serde_json::from_slice(&printed).unwrap();
    assert_eq!(summary["runs"][1]["fuel.gas.price"], 20);
    assert_eq!(summary["runs"][1]["mean_price"]["power"], 20.0);
    let failed = command().args(["--set", "technology.engine.capacity_mw=0.5"]).assert().code(2);
    let message = String::from_utf8_lossy(&failed.get_output().stderr).into_owned();
    assert_says(&message, &["3 problems", "fuel.gas.price = 20: the demand for power"]);
    assert_eq!(std::fs::read(out.join("summary.json")).unwrap(), printed);
}

#[test]
fn availability_is_averaged_by_month_and_by_hour_of_the_day() {
    // January's sun shines at noon only, and February's all day.
    let sun = |hour: usize| if hour >= 744 { 0.25 } else { f64::from(hour % 24 == 12) };
    let sun: Vec<f64> = (0..768).map(sun).collect();
    let body = "carrier.power = { kind = 'power' }
        technology.panels = { output = 'power', capacity_mw = 1, profile = 'sun' }";
    let study = Study::new(&[("sun", &sun)], body).solve(&[]);
    let means = |table: &str| study.results.tables()[table].numbers("panels.availability").unwrap();
    let (months, hours) = (means("availability_by_month"), means("availability_by_hour_of_day"));
    assert_eq!((months.len(), hours.len()), (2, 24));
    near(months[0], 1.0 / 24.0);
    near(months[1], 0.25);
    near(hours[12], 31.25 / 32.0);
    near(hours[13], 0.25 / 32.0);
}

#[test]
fn a_page_of_many_runs_draws_means_over_several_days() {
    let load: Vec<f64> = (0..8760).map(|hour| f64::from(hour % 97)).collect();
    let body = "carrier.power = { kind = 'power', demand_profile = 'load' }
        technology.engine = { output = 'power', capacity_mw = 100, cost_per_mwh = 1 }";
    let study = Study::new(&[("load", &load)], body);
    let page = |runs: u32| {
        let sweep = format!("sweep.co2_tax_per_t={:?}", (0..runs).collect::<Vec<_>>());
        study.solve(&["step_hours=12", &sweep]).results.report_html()
    };
    let (few, many) = (page(2), page(80));
    assert!(!few.contains("Day (means") && many.contains("Day (means over 48 hours)"));
    assert!(many.len() < 1_500_000, "{}", many.len());
}
