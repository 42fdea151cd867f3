//! The right reading of each synthetic download in `faults/`.

use std::path::Path;

use heatplan_series::{History, InputError, import};

use crate::{Flags, HEAT, PRICE, UTC, assert_series, at, options};

const AS_HEAT: (&str, &str) = ("as", HEAT);
const BERLIN: (&str, &str) = ("timezone", "Europe/Berlin");
const MIDNIGHT: &str = "2025-01-13T00:00Z";
const LOCAL_MIDNIGHT: &str = "2025-01-12T23:00Z";

fn try_read(name: &str, flags: Flags) -> Result<History, InputError> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/reading/faults").join(name);
    Ok(import(&[path], &options(flags))?.history)
}

fn read(name: &str, flags: Flags) -> History {
    try_read(name, flags).unwrap_or_else(|error| panic!("{error}"))
}

/// Asserts the time of the first value, the number of values and their sum.
#[track_caller]
fn assert_values(history: &History, column: &str, start: &str, count: usize, sum: f64) {
    let values = history.column(column).unwrap_or_else(|| panic!("{}", history.to_csv()));
    let known = || values.iter().filter(|value| !value.is_nan());
    let first = values.iter().position(|value| !value.is_nan()).unwrap();
    assert_eq!(
        (history.grid().time(first), known().count()),
        (at(start), count),
        "{}",
        history.name()
    );
    assert!((known().sum::<f64>() - sum).abs() < 1e-9, "{}", history.to_csv());
}

#[test]
fn a_register_is_differenced() {
    let (log, meter) = ("cumulative-register/log.csv", "cumulative-register/meter.csv");
    for (file, flags) in
        [(log, &[BERLIN][..]), (log, &[BERLIN, AS_HEAT]), (meter, &[BERLIN, AS_HEAT])]
    {
        assert_series(&read(file, flags), HEAT, LOCAL_MIDNIGHT, 60, &[2.0; 23]);
    }
    let power = read(log, &[BERLIN, AS_HEAT, ("column", "Leistung")]);
    assert_series(&power, HEAT, LOCAL_MIDNIGHT, 60, &[2.0; 24]);
}

#[test]
fn tables_side_by_side_keep_their_own_times() {
    let both = read("side-by-side-tables/two.csv", &[UTC]);
    assert_values(&both, PRICE, "2025-07-12T00:00Z", 24, 1476.0);
    assert_values(&both, HEAT, MIDNIGHT, 24, 264.0);
    let prices = read("side-by-side-tables/two.csv", &[UTC, ("column", "Price")]);
    assert_eq!((prices.grid().start(), prices.grid().len()), (at("2025-07-12T00:00Z"), 24));
}

#[test]
fn watts_and_a_finnish_unit_column_are_converted() {
    for (file, first) in [("unit-ignored/watts.csv", 0.0015), ("unit-ignored/finnish.csv", 1.5005)]
    {
        assert_eq!(read(file, &[AS_HEAT]).column(HEAT).unwrap()[0], first);
    }
}

#[test]
fn whole_days_from_one_o_clock_are_ends() {
    let vienna = ("timezone", "Europe/Vienna");
    for (stamps, start) in
        [(None, LOCAL_MIDNIGHT), (Some("end"), LOCAL_MIDNIGHT), (Some("start"), MIDNIGHT)]
    {
        let flags: Vec<_> =
            [vienna, AS_HEAT].into_iter().chain(stamps.map(|marks| ("stamps", marks))).collect();
        assert_values(&read("end-stamps/log.csv", &flags), HEAT, start, 48, 59.28);
    }
}

#[test]
fn slips_at_clock_changes_are_read_with_a_note() {
    let stray = read("energy-charts-offset/prices.csv", &[]);
    assert_values(&stray, PRICE, "2025-02-21T23:00Z", 48, 4032.0);
    assert!(stray.notes().concat().contains("1 stray offset"));
    let filler = read("zero-in-skipped-hour/p.csv", &[("timezone", "Europe/Helsinki")]);
    assert_values(&filler, PRICE, "2025-03-29T22:00Z", 23, 1423.0);
    assert!(filler.grid().len() == 23 && filler.notes().concat().contains("the clock skips"));
}

#[test]
fn the_formats_of_services_are_read() {
    assert_series(
        &read("entsoe-xml/a44.xml", &[]),
        PRICE,
        LOCAL_MIDNIGHT,
        60,
        &[50.0, 50.0, 70.0, 70.0],
    );
    let quarters = read("json/prices.json", &[]);
    assert_values(&quarters, PRICE, MIDNIGHT, 8, 428.0);
    assert_eq!(quarters.grid().step_seconds(), 900);
    for file in ["zip-and-parquet/heat.zip", "zip-and-parquet/heat.parquet"] {
        assert_values(&read(file, &[]), HEAT, MIDNIGHT, 24, 240.0);
    }
}

#[test]
fn dates_are_found_in_unusual_forms() {
    let files = [
        ("millis", PRICE, 1488.0),
        ("weekday", "temperature_c", -288.0),
        ("glued", PRICE, 1476.0),
        ("split", "temperature_c", 156.0),
    ];
    for (file, column, sum) in files {
        assert_values(
            &read(&format!("dates-not-found/{file}.csv"), &[UTC]),
            column,
            MIDNIGHT,
            24,
            sum,
        );
    }
}

#[test]
fn a_day_to_a_row_becomes_hours() {
    let history = read("day-by-24-hours/wide.csv", &[BERLIN, ("as", PRICE)]);
    assert_values(&history, PRICE, LOCAL_MIDNIGHT, 168, 4620.0);
}

#[test]
fn a_repeated_header_is_picked_by_its_place() {
    let file = "same-header-twice/two.csv";
    assert!(try_read(file, &[UTC]).unwrap_err().to_string().contains("--column \"#2\""));
    assert_values(&read(file, &[UTC, ("column", "#2")]), HEAT, MIDNIGHT, 24, 264.0);
    assert_values(&read(file, &[UTC, ("column", "#5")]), HEAT, "2025-07-12T00:00Z", 24, 60.0);
}

#[test]
fn three_header_rows_keep_the_names_and_a_question_mark_is_a_gap() {
    let history = read("question-mark-and-three-headers/wx.csv", &[UTC]);
    assert_values(&history, "temperature_c", MIDNIGHT, 23, 278.5);
    assert!(history.column("temperature_c").unwrap()[9].is_nan());
}

#[test]
fn logs_off_the_grid_become_time_weighted_means() {
    let second_hour = |name: &str| {
        let history = read(name, &[("step", "60")]).on_the_clock(3600).unwrap();
        history.column(HEAT).unwrap()[history.grid().index_of(at("2025-01-13T01:00Z")).unwrap()]
    };
    let offset = (5.0 * 10.0 + 15.0 * 11.0 + 15.0 * 12.0 + 15.0 * 10.0 + 10.0 * 11.0) / 60.0;
    assert!((second_hour("off-grid-and-irregular/offset.csv") - offset).abs() < 1e-9);
    let irregular = (6.0 * 22.0 + 9.0 * 23.0 + 14.0 * 24.0 + 23.0 * 20.0 + 8.0 * 21.0) / 60.0;
    assert!((second_hour("off-grid-and-irregular/irregular.csv") - irregular).abs() < 1e-9);
    let unasked = read("off-grid-and-irregular/irregular.csv", &[]);
    assert_eq!(
        (unasked.grid().start(), unasked.grid().step_seconds()),
        (at("2025-01-13T01:00Z"), 3600)
    );
}
