//! The real exports and histories.

use heatplan_series::{import, inspect_history, read_history, read_table, shared_data};

use crate::{COPENHAGEN, Flags, at, options};

const SELECTIONS: [(&str, Flags); 10] = [
    ("energinet-hourly-all-areas.csv", &[("area", "DK2"), ("as", "price_eur_mwh")]),
    ("energinet-15min.csv", &[("column", "EUR")]),
    ("entsoe-old-spring.csv", &[]),
    ("entsoe-new-autumn.csv", &[]),
    ("smard-prices.csv", &[("column", "Deutschland/Luxemburg")]),
    ("smard-load-15min.csv", &[("column", "Netzlast"), ("as", "load_mw")]),
    ("nordpool-areas.csv", &[("column", "DK2")]),
    ("varmelast-heat.csv", &[("column", "TotalConsCTR"), ("as", "heat_demand_mw")]),
    ("town-heat-log.csv", &[COPENHAGEN]),
    ("dwd-daily.txt", &[("column", "TMK"), ("as", "temperature_c"), ("timezone", "UTC")]),
];

#[test]
fn every_export_gives_its_expected_values() {
    let Some(folder) = shared_data("exports") else { return };
    let expected = read_table(&folder.join("expected.csv")).unwrap();
    assert_eq!(expected.rows(), SELECTIONS.len());
    for (row, file) in expected.texts("file").unwrap().into_iter().enumerate() {
        let (_, flags) = SELECTIONS.iter().find(|(name, _)| *name == file).unwrap();
        let history = import(&[folder.join(file)], &options(flags)).unwrap().history;
        let [(_, values)] = history.columns().collect::<Vec<_>>()[..] else { panic!("{file}") };
        assert_eq!(
            history.grid().start(),
            at(expected.texts("first_start").unwrap()[row]),
            "{file}"
        );
        let found = [
            ("step_minutes", history.grid().step_hours() * 60.0),
            ("steps", values.len() as f64),
            ("missing", values.iter().filter(|value| value.is_nan()).count() as f64),
            ("first", values[0]),
            ("last", values[values.len() - 1]),
            ("sum", values.iter().sum()),
        ];
        for (key, value) in found {
            let wanted = expected.numbers(key).unwrap()[row];
            assert!((value - wanted).abs() <= 0.005, "{file}: {key} is {value}, not {wanted}");
        }
    }
}

#[test]
fn an_export_that_leaves_something_open_is_refused_without_its_options() {
    let Some(folder) = shared_data("exports") else { return };
    for (file, flags) in SELECTIONS.iter().filter(|(_, flags)| !flags.is_empty()) {
        let message = import(&[folder.join(file)], &options(&[])).unwrap_err().to_string();
        assert!(flags.iter().all(|(flag, _)| message.contains(&format!("--{flag}"))), "{message}");
    }
}

#[test]
fn quarter_hour_prices_refine_the_towns_hourly_means() {
    let Some(folder) = shared_data("data/history") else { return };
    let files = [folder.join("town.csv"), folder.join("dk1-prices-15min.csv")];
    let (town, both) =
        (read_history(&files[..1], None).unwrap(), read_history(&files, None).unwrap());
    assert!(town.notes().is_empty());
    let first_quarter = both.grid().index_of(at("2025-09-30T22:00Z")).unwrap();
    assert_eq!(both.column("price_eur_mwh").unwrap()[first_quarter..][..2], [102.6, 92.24]);
    let hourly = both.resampled(3600).unwrap();
    let heat = town.column("heat_demand_mw").unwrap();
    assert_eq!(&hourly.column("heat_demand_mw").unwrap()[..heat.len()], heat);
    assert!(inspect_history(&both, Some(60.0)).iter().all(|finding| !finding.is_error()));
}

#[test]
fn the_known_metering_faults_are_among_few_findings() {
    let Some(folder) = shared_data("data/history") else { return };
    for (file, fault) in
        [("copenhagen.csv", "2019-11-27T14:00Z"), ("town.csv", "2026-05-27T20:00Z")]
    {
        let findings = inspect_history(&read_history(&[folder.join(file)], None).unwrap(), None);
        let listed: Vec<String> = findings.iter().map(ToString::to_string).collect();
        assert!(findings.iter().any(|finding| finding.from == at(fault)), "{listed:#?}");
        assert!(findings.len() <= 20, "{listed:#?}");
    }
}
