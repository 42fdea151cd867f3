//! A profile that is taken from a measured history.

use heatplan::{Example, SystemStudy};
use heatplan_series::shared_data;
use jiff::{SignedDuration, Timestamp};

use super::{Study, assert_says, near, solve};

const BOILER: &str = "timezone = 'Europe/Copenhagen'
    carrier.heat = { kind = 'heat', demand_profile = 'heat_mw' }
    technology.boiler = { output = 'heat', capacity_mw = 1e5, cost_per_mwh = 1 }
    history = { files = ['history.csv'], start = 2025-01-01 }\n";
/// Midnight in Copenhagen.
const NEW_YEAR: &str = "2024-12-31T23:00:00Z";

fn csv(first: &str, minutes: i64, values: impl IntoIterator<Item = impl ToString>) -> String {
    let first: Timestamp = first.parse().unwrap();
    let rows = values.into_iter().zip(0..).map(|(value, row)| {
        format!("{},{},1\n", first + SignedDuration::from_mins(row * minutes), value.to_string())
    });
    "time,heat_demand_mw,price_eur_mwh\n".to_owned() + &rows.collect::<String>()
}

/// Three hours, whose own profile is 7 MW.
fn three_hours(history: &str) -> Study {
    let study = Study::new(&[("heat_mw", &[7.0; 3])], BOILER);
    study.write("history.csv", history);
    study
}

fn demand(study: &SystemStudy, run: usize) -> &[f64] {
    study.results.tables()[&format!("dispatch_{run}")].numbers("heat.demand_mw").unwrap()
}

#[test]
fn it_replaces_the_profile_from_local_midnight_and_may_be_scaled() {
    let study = three_hours(&csv("2024-12-31T22:00:00Z", 60, [9, 1, 2, 3, 9]));
    assert_eq!(demand(&study.solve(&[]), 1), [1.0, 2.0, 3.0]);
    assert_eq!(demand(&study.solve(&["timezone=UTC"]), 1), [2.0, 3.0, 9.0]);
    assert_eq!(demand(&study.solve(&["history.column=price_eur_mwh"]), 1), [1.0; 3]);
    for total in ["history.mwh_per_year=175200", "carrier.heat.demand_mwh_per_year=175200"] {
        assert_eq!(demand(&study.solve(&[total]), 1), [10.0, 20.0, 30.0]);
    }
    let added = ["history.profile=measured", "carrier.heat.demand_profile=measured"];
    assert_eq!(demand(&study.solve(&added), 1), [1.0, 2.0, 3.0]);
}

#[test]
fn quarter_hours_are_averaged_even_where_the_clock_is_off_the_hour() {
    let study = three_hours(&csv("2024-12-31T18:30:00Z", 15, 0..12));
    assert_eq!(demand(&study.solve(&["timezone=Asia/Kolkata"]), 1), [1.5, 5.5, 9.5]);
}

#[test]
fn a_year_from_any_day_meets_the_profiles_at_the_same_time_of_year() {
    let study = Study::new(&[("heat_mw", &[7.0; 8760])], BOILER);
    // Each hour holds its number, counted from the new year of 2025.
    study.write("history.csv", &csv(NEW_YEAR, 60, 0..17_520));
    let years = study.solve(&["sweep.history.start=[2025-01-01, 2025-12-01, 2026-01-01]"]);
    let december = 334 * 24;
    let ends = |run| [0, december - 1, december, 8759].map(|row| demand(&years, run)[row] as usize);
    assert_eq!(ends(1), [0, december - 1, december, 8759]);
    assert_eq!(ends(2), [8760, 8760 + december - 1, december, 8759]);
    assert_eq!(ends(3), ends(1).map(|hour| hour + 8760));
    assert_eq!(years.summary.runs[1].label, "history.start = \"2025-12-01\"");
}

#[test]
fn profiles_with_times_are_met_on_those_times() {
    let study = three_hours(&csv(NEW_YEAR, 60, 0..48));
    study.write("profiles.csv", "time,heat_mw\n2025-01-02T00:00:00Z,7\n2025-01-02T01:00:00Z,7\n");
    assert_eq!(demand(&study.solve(&["history={ files = 'history.csv' }"]), 1), [25.0, 26.0]);
}

#[test]
fn another_history_is_another_input() {
    let study = three_hours(&csv(NEW_YEAR, 60, [1, 2, 3]));
    let inputs = || study.solve(&[]).results.summary()["provenance"].clone();
    let before = inputs();
    assert_eq!(inputs(), before);
    study.write("history.csv", &csv(NEW_YEAR, 60, [1, 2, 4]));
    assert_ne!(inputs(), before);
}

#[test]
fn a_history_that_does_not_fit_is_refused() {
    for (history, parts) in [
        (csv(NEW_YEAR, 60, ["1", "", "3"]), ["2025-01-01T00:00:00Z", "has a gap"]),
        (csv(NEW_YEAR, 60, [1, 2, -3]), ["2025-01-01T01:00:00Z", "negative"]),
        (csv(NEW_YEAR, 60, [1, 2]), ["needs 2024-12-31T23:00:00Z to", "`history.start`"]),
        (csv(NEW_YEAR, 180, [1, 2, 3]), ["steps of 3 hours", "every hour"]),
    ] {
        let refusal = three_hours(&history).refusal(&[]);
        assert_says(&refusal, &["history.csv", parts[0], parts[1]]);
    }
    let study = three_hours(&csv(NEW_YEAR, 60, [0, 0, 0]));
    for (set, part) in [
        ("history.files=['none.csv']", "none.csv"),
        ("history.files=[]", "at least one"),
        ("history.column=heat", "no column `heat`"),
        ("history.start=2025", "history.start"),
        ("history.start=2200-06-01", "the history has 2024"),
        ("history.mwh_per_year=5", "zero throughout"),
        ("history.profile=heat", "nothing in the study uses `heat`"),
        ("history.strat=2025-01-01", "start"),
        ("history={ files = 'history.csv' }", "start"),
    ] {
        assert_says(&study.refusal(&[set]), &[part]);
    }
    let as_share = ["history.profile=sun", "technology.boiler.profile=sun"];
    assert_says(&three_hours(&csv(NEW_YEAR, 60, [0, 2, 0])).refusal(&as_share), &["reaches 2"]);
    let no_zone = Study::new(&[("heat_mw", &[7.0])], BOILER.split_once('\n').unwrap().1);
    assert_says(&no_zone.refusal(&[]), &["study.toml", "time zone", "timezone ="]);
}

/// The reference is a run on a table into which the measured year had been copied.
#[test]
fn on_the_measured_load_of_2019_storage_saves_about_what_the_thesis_found() {
    let files =
        ["denmark-2019/load.csv", "denmark-2019/availability.csv", "history/copenhagen.csv"];
    let paths = files.map(|file| shared_data(&format!("data/{file}")));
    let [Some(load), Some(availability), Some(history)] = paths else { return };
    let folder = tempfile::tempdir().unwrap();
    Example::named("greenfield").unwrap().write(folder.path()).unwrap();
    let set = [
        &format!("profiles=[{load:?}, {availability:?}]"),
        &format!("history={{ files = {history:?}, start = 2019-01-01 }}"),
        "timezone=Europe/Copenhagen",
        "thesis_heat_pump_error=true",
    ];
    let runs = solve(&folder.path().join("study.toml"), &["base"], &set).unwrap().summary.runs;
    near(runs[1].accounts.carriers[2].demand_mwh, 16.053e6);
    let saving = runs[1].saving.unwrap();
    assert!((saving - 105.0e6).abs() < 2e6, "{saving}");
}
