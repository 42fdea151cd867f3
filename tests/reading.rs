//! `heatplan import`, and fans as files.
#![allow(clippy::unwrap_used)]

use std::{collections::BTreeMap, fs, path::Path, process::Command};

use heatplan_scenarios::{Fan, Scenario, read_fan};
use heatplan_series::{InputError, TimeGrid, limits, parse_zone, shared_data};

const LOG: &str =
    "Tid;Varme (kW)\n13.01.2025 01:00;1.500,0\n13.01.2025 02:00;-\n13.01.2025 03:00;2.500,0\n";

/// The exit status, and everything that was printed.
fn import(folder: &Path, arguments: &str) -> (Option<i32>, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_heatplan"));
    let output =
        command.current_dir(folder).arg("import").args(arguments.split(' ')).output().unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn a_history_in_parquet_is_written_and_extended_in_place() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("meter.csv"), "Zeit,Q\n2025-01-13T00:00Z,100\n2025-01-13T01:00Z,2100\n")
        .unwrap();
    fs::write(
        folder.join("log.csv"),
        "Zeit,Heat (MW)\n2025-01-13T01:00Z,9\n2025-01-13T01:20Z,3\n2025-01-13T02:00Z,6\n",
    )
    .unwrap();
    for arguments in [
        "meter.csv --as heat_demand_mw --unit kWh --energy register --out h.parquet",
        "log.csv --stamps end --hold 1 --out later.csv",
        "h.parquet later.csv --out h.parquet",
        "h.parquet --out h.csv",
    ] {
        let (status, said) = import(folder, arguments);
        assert_eq!(status, Some(0), "{said}");
    }
    assert!(fs::read(folder.join("h.parquet")).unwrap().starts_with(b"PAR1"));
    let expected = "time,heat_demand_mw\n2025-01-13T00:00:00Z,2\n2025-01-13T01:00:00Z,5\n";
    assert_eq!(fs::read_to_string(folder.join("h.csv")).unwrap(), expected);
}

#[test]
fn import_says_what_it_understood_and_fills_gaps_only_on_request() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, out) = (folder.path(), folder.path().join("h.csv"));
    fs::write(folder.join("log.csv"), LOG).unwrap();
    let (status, text) = import(folder, "log.csv --out h.csv");
    assert!(status == Some(2) && text.contains("--timezone") && !out.exists(), "{text}");

    let (status, text) = import(folder, "log.csv --timezone Europe/Copenhagen --out h.csv");
    assert_eq!(status, Some(0));
    for fact in ["Varme (kW)", "times 0.001", "Europe/Copenhagen", "step 1 h", "1 step(s) missing"]
    {
        assert!(text.contains(fact), "{text}");
    }
    let tidy = "time,heat_demand_mw\n2025-01-13T00:00:00Z,1.5\n2025-01-13T01:00:00Z,\n2025-01-13T02:00:00Z,2.5\n";
    assert_eq!(fs::read_to_string(&out).unwrap(), tidy);

    let (_, text) = import(folder, "h.csv --fill-gaps 1 --json --out h.csv");
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&text).unwrap()["missing"]["heat_demand_mw"],
        0
    );
    assert_eq!(fs::read_to_string(&out).unwrap(), tidy.replace(",\n", ",2\n"));
}

#[test]
fn import_never_overwrites_a_download() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("log.csv"), LOG).unwrap();
    assert_eq!(import(folder.path(), "log.csv --timezone UTC --out ./log.csv").0, Some(2));
    assert_eq!(fs::read_to_string(folder.path().join("log.csv")).unwrap(), LOG);
}

const TIDY: &str = "time,heat_demand_mw,temperature_forecast_c
2025-01-13T00:00:00Z,1,5\n2025-01-13T01:00:00Z,2,6\n2025-01-13T02:00:00Z,3,7\n";

fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    folder
}

fn read(folder: &Path, name: &str) -> Option<String> {
    fs::read_to_string(folder.join(name)).ok()
}

#[test]
fn import_keeps_a_copy_of_each_other_file_that_it_replaces() {
    let folder = folder_with(&[("new.csv", TIDY)]);
    let folder = folder.path();
    for (text, copy) in [("my notes", "h.csv.1.bak"), (LOG, "h.csv.2.bak")] {
        fs::write(folder.join("h.csv"), text).unwrap();
        let (status, said) = import(folder, "new.csv --timezone UTC --json --out h.csv");
        assert!(status == Some(0) && said.contains("warning: h.csv was no tidy history"), "{said}");
        assert!(said.contains(&format!("\"backup\": \"{copy}\"")), "{said}");
        assert_eq!(read(folder, copy).unwrap(), text);
        assert_eq!(read(folder, "h.csv").unwrap(), TIDY);
    }
    assert_eq!(read(folder, "h.csv.1.bak").unwrap(), "my notes");
}

#[test]
fn import_keeps_a_copy_of_a_history_only_if_values_would_be_lost() {
    let (longer, changed) = (format!("{TIDY}2025-01-13T03:00:00Z,4,8\n"), TIDY.replace(",7", ",9"));
    let (later, narrower) = (TIDY.replace("-13T", "-14T"), TIDY.replace("heat_demand", "other"));
    for (new, options, lost) in [
        (&longer, "", 0),
        (&longer, " --step 15", 0),
        (&longer, " --step 120", 6),
        (&changed, "", 1),
        (&changed, " --replace", 0),
        (&later, " --replace", 6),
        (&narrower, "", 3),
    ] {
        let folder = folder_with(&[("h.csv", TIDY), ("new.csv", new)]);
        let (status, said) = import(folder.path(), &format!("new.csv --out h.csv{options}"));
        assert_eq!(status, Some(0), "{said}");
        assert_eq!(said.contains(&format!("h.csv held {lost} value(s)")), lost > 0, "{said}");
        assert_eq!(read(folder.path(), "h.csv.1.bak").as_deref(), (lost > 0).then_some(TIDY));
    }
}

#[test]
fn later_files_win_on_request_and_the_changes_are_counted() {
    let newer = "time,heat_demand_mw,temperature_forecast_c
2025-01-13T01:00:00Z,2,6.5\n2025-01-13T02:00:00Z,,4\n2025-01-13T03:00:00Z,,8\n";
    let folder = folder_with(&[("h.csv", TIDY), ("newer.csv", newer)]);
    let folder = folder.path();
    let (status, said) = import(folder, "h.csv newer.csv --out h.csv");
    assert!(status == Some(2) && said.contains("import --replace"), "{said}");

    let (_, said) = import(folder, "h.csv newer.csv --replace --json --out other.csv");
    let counts = serde_json::json!({ "heat_demand_mw": 0, "temperature_forecast_c": 2 });
    assert_eq!(serde_json::from_str::<serde_json::Value>(&said).unwrap()["replaced"], counts);

    let (_, said) = import(folder, "h.csv newer.csv --replace --out h.csv");
    let count = "`temperature_forecast_c`: 2 value(s) replaced by later files, \
        from 2025-01-13T01:00:00Z to 2025-01-13T03:00:00Z, by up to 3";
    assert!(said.contains(count), "{said}");
    let joined = TIDY.replace(",6", ",6.5").replace(",7", ",4") + "2025-01-13T03:00:00Z,,8\n";
    assert_eq!(read(folder, "h.csv").unwrap(), joined);
}

#[test]
fn a_later_hour_replaces_quarters_unless_it_is_their_mean() {
    let quarters = |values: [u8; 8]| {
        let grid = TimeGrid::new("2025-01-13T00:00Z".parse().unwrap(), 900, 8);
        let rows = grid.times().zip(values).map(|(time, value)| format!("{time},{value}\n"));
        "time,heat_demand_mw\n".to_owned() + &rows.collect::<String>()
    };
    let hours = "time,heat_demand_mw\n2025-01-13T00:00:00Z,2.5\n2025-01-13T01:00:00Z,8\n";
    let fine = quarters([1, 2, 3, 4, 5, 6, 7, 8]);
    let folder = folder_with(&[("quarters.csv", &fine), ("hours.csv", hours)]);
    let (_, said) = import(folder.path(), "quarters.csv hours.csv --replace --out a.csv");
    assert!(said.contains("3 value(s) replaced"), "{said}");
    assert_eq!(read(folder.path(), "a.csv").unwrap(), quarters([1, 2, 3, 4, 8, 8, 8, 8]));
    import(folder.path(), "hours.csv quarters.csv --replace --out b.csv");
    assert_eq!(read(folder.path(), "b.csv").unwrap(), fine);
}

fn fan_from(text: &str) -> Result<Fan, InputError> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("fan.csv"), text).unwrap();
    read_fan(&folder.path().join("fan.csv"), parse_zone("Europe/Copenhagen").ok().as_ref())
}

/// Two scenarios over the four hours in which the clock shows 01, 02, 02 and 03.
fn autumn_fan() -> Fan {
    let scenario = |probability: f64| Scenario {
        probability,
        heat_demand_mw: vec![probability, 1.0 / 3.0, 1234.567, 0.0],
        price: vec![-999.0, 1e-9, 0.1 + 0.2, 40.0 * probability],
        columns: BTreeMap::from([("=wind".to_owned(), vec![1.0, 2.0, 3.0, probability])]),
    };
    let grid = TimeGrid::new("2025-10-25T23:00Z".parse().unwrap(), 3600, 4);
    Fan::new(grid, "DKK", vec![scenario(0.25), scenario(0.75)]).unwrap()
}

#[test]
fn a_fan_reads_back_exactly_even_in_local_time_and_another_order() {
    let (fan, csv) = (autumn_fan(), autumn_fan().to_csv());
    assert!(csv.starts_with("scenario,probability,time,heat_demand_mw,price_dkk_mwh,'=wind\n"));
    assert_eq!(fan_from(&csv).unwrap(), fan);

    let mut resaved = csv.replace(',', ";").replace('.', ",");
    for (utc, local) in [("25T23", "01"), ("26T00", "02"), ("26T01", "02"), ("26T02", "03")] {
        resaved =
            resaved.replace(&format!("2025-10-{utc}:00:00Z"), &format!("26/10/2025 {local}:00"));
    }
    let lines: Vec<&str> = resaved.lines().collect();
    let by_time = [0, 1, 5, 2, 6, 3, 7, 4, 8].map(|line| lines[line]).join("\r\n");
    assert_eq!(fan_from(&format!("Synthetic fan\r\n\r\n{by_time}")).unwrap(), fan);
}

#[test]
fn a_fan_of_one_step_is_an_hour_long() {
    let fan = fan_from(
        "scenario,probability,time,heat_demand_kw,price_eur_mwh\nonly,1,2025-01-01T00:00Z,500,2\n",
    )
    .unwrap();
    assert_eq!((fan.grid().step_seconds(), fan.scenarios()[0].heat_demand_mw[0]), (3600, 0.5));
}

#[test]
fn a_faulty_fan_is_refused_with_its_line() {
    let csv = autumn_fan().to_csv();
    let row = csv.lines().nth(7).unwrap();
    let faults = [
        (row.replace("1234.567", "-1"), "fan.csv:8: the heat demand is negative"),
        (row.replace("1234.567", ""), "fan.csv:8: `heat_demand_mw` has no value"),
        (row.replace("0.75", "0.7"), "fan.csv:8: the probability is 0.7 here"),
        (row.replace("T01", "T00"), "fan.csv:8: the scenario has 2025-10-26T00:00:00Z twice"),
        (String::new(), "fan.csv:9: the scenario has no row for 2025-10-26T01:00:00Z"),
    ];
    for (faulty, cause) in faults {
        let message = fan_from(&csv.replace(row, &faulty)).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    let message = fan_from(&csv.replace("2,0.75", "2,0.5")).unwrap_err().to_string();
    assert!(message.contains("fan.csv: the probabilities add up to 0.75"), "{message}");
}

#[test]
fn a_fan_past_a_limit_is_refused() {
    let header = "scenario,probability,time,heat_demand_mw,price_eur_mwh\n".to_owned();
    let rows: String =
        (0..=limits::MAX_SCENARIOS).map(|n| format!("{n},0,2025-01-01T00:00Z,1,1\n")).collect();
    assert!(
        fan_from(&(header.clone() + &rows))
            .unwrap_err()
            .to_string()
            .contains("limit of 100000 scenarios")
    );
    let hours = TimeGrid::new(jiff::Timestamp::UNIX_EPOCH, 3600, limits::MAX_HORIZON_HOURS + 1);
    let rows: String = hours.times().map(|time| format!("1,1,{time},1,1\n")).collect();
    assert!(fan_from(&(header + &rows)).unwrap_err().to_string().contains("limit of 744 hours"));
}

#[test]
fn every_shared_fan_keeps_all_its_rows() {
    let Some(cases) = shared_data("cases") else { return };
    for case in fs::read_dir(cases).unwrap() {
        let path = case.unwrap().path().join("fan.csv");
        let fan = read_fan(&path, None).unwrap();
        let rows = fs::read_to_string(&path).unwrap().lines().count() - 1;
        assert_eq!(fan.scenarios().len() * fan.grid().len(), rows, "{path:?}");
    }
}
