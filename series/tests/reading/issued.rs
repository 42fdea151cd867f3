//! Forecasts with their issue times.

use heatplan_series::read_history;

use super::*;

const HEAT: &str = "time,heat_demand_mw\n2025-01-01T00:00Z,1\n2025-01-01T01:00Z,2\n";
const ARCHIVE: &str = "issued,time,temperature_forecast_c
2025-01-01T00:00:00Z,2025-01-01T01:00:00Z,1
2025-01-01T00:00:00Z,2025-01-01T02:00:00Z,2
2025-01-01T00:00:00Z,2025-01-01T03:00:00Z,3
2025-01-01T00:00:00Z,2025-01-01T05:00:00Z,5
2025-01-01T00:00:00Z,2025-01-01T07:00:00Z,7
2025-01-01 02:30,2025-01-01T02:00:00Z,12
2025-01-01 02:30,2025-01-01T03:00:00Z,13
2025-01-01 02:30,2025-01-01T07:00:00Z,17
";

fn try_read(contents: &[&str]) -> Result<History, InputError> {
    let zone = parse_zone(COPENHAGEN.1).unwrap();
    with_files(contents, |paths| read_history(paths, Some(&zone)))
}

/// The first `count` steps as they were known at `time`; -1 where they were not.
fn known(history: &History, time: &str, count: usize) -> Vec<f64> {
    let mut values = vec![-1.0; count];
    history.archives().next().unwrap().1.fill(at(time), 0, &mut values);
    values
}

#[test]
fn each_moment_has_the_latest_issue_that_covers_a_step() {
    let history = try_read(&[HEAT, ARCHIVE]).unwrap();
    assert_eq!(known(&history, "2024-12-31T23:59Z", 3), [-1.0; 3]);
    let first = [-1.0, 1.0, 2.0, 3.0, 3.0, 5.0, 5.0, 7.0, 7.0, -1.0];
    assert_eq!(known(&history, "2025-01-01T01:29Z", 10), first);
    assert_eq!(
        known(&history, "2025-01-01T01:30Z", 8),
        [-1.0, 1.0, 12.0, 13.0, 3.0, 5.0, 5.0, 17.0]
    );
    let coarser = history.resampled(7200).unwrap();
    assert_eq!(known(&coarser, "2025-01-01T01:00Z", 3), [1.0, 2.5, 4.0]);
}

#[test]
fn what_is_unclear_is_refused() {
    let refusal = |files: &[&str]| try_read(files).unwrap_err().to_string();
    assert!(refusal(&[ARCHIVE]).contains("no history"));
    let twice = format!("{ARCHIVE}2025-01-01T00:00:00Z,2025-01-01T01:00:00Z,9\n");
    assert!(refusal(&[HEAT, &twice]).contains("two values of `temperature_forecast_c`"));
    for issued in ["2025-01-01", "2025-10-26 02:30"] {
        let message = refusal(&[HEAT, &ARCHIVE.replace("2025-01-01 02:30", issued)]);
        assert!(message.contains("1.csv:7") && message.contains("one clear moment"), "{message}");
    }
    assert_refused(&[HEAT, ARCHIVE], &[], &["several issues", "--history"]);
}
