//! What the user is told about a wrong study.

use assert_cmd::cargo::cargo_bin_cmd;
use heatplan::Error;

use crate::made_up::Folder;

#[track_caller]
fn assert_refused(folder: &Folder, set: &[&str], phrases: &[&str]) {
    let error = folder.try_run(set).map(|_| ()).unwrap_err();
    assert!(matches!(error, Error::Input(_)));
    for phrase in phrases {
        assert!(error.to_string().contains(phrase), "`{phrase}` is not in: {error}");
    }
}

#[test]
fn a_wrong_state_and_an_empty_tank_are_reported_together_with_their_lines() {
    let folder = Folder::new();
    folder.edit("study.toml", "\"Berlin\"", "\"Bavarria\"");
    folder.edit("study.toml", "[sweep]", "[sweep]\ntank_l = [500, 0]");
    let phrases =
        ["2 problems", "study.toml:6", "did you mean \"Bavaria\"", "study.toml:9", "is 0 litres"];
    assert_refused(&folder, &[], &phrases);
    cargo_bin_cmd!("heatplan").arg("household").arg(folder.path("study.toml")).assert().code(2);
}

#[test]
fn missing_weather_and_missing_prices_are_reported_together() {
    let folder = Folder::new();
    folder.edit("weather.csv", "2023-03-14T00:00:00Z,5\n", "");
    folder.edit("prices.csv", "2023-07-01T12:00:00Z,40\n", "");
    assert_refused(
        &folder,
        &[],
        &["2 problems", "weather.csv", "2023-03-14", "prices.csv", "2023-07-01T12"],
    );
    assert_refused(&folder, &["year=2021"], &["covers only", "and 360 more days"]);
}

#[test]
fn weather_that_starts_with_the_year_is_used_with_a_warning() {
    let folder = Folder::new();
    let complete = folder.run(&[]).summary;
    for day in 29..=31 {
        folder.edit("weather.csv", &format!("2022-12-{day}T00:00:00Z,5\n"), "");
    }
    let summary = folder.run(&[]).summary;
    assert_eq!(summary.runs, complete.runs);
    assert!(summary.warnings.iter().any(|warning| warning.contains("3 days before the year")));
}

#[test]
fn impossible_weather_is_refused() {
    let folder = Folder::new();
    folder.edit("weather.csv", "2023-03-14T00:00:00Z,5", "2023-03-14T00:00:00Z,278");
    assert_refused(&folder, &[], &["2023-03-14", "278"]);
}

#[test]
fn contradictory_keys_are_refused() {
    let folder = Folder::new();
    for (change, phrase) in [
        ("vat=19", "write 0.19"),
        ("tank_min_c=90", "above `tank_max_c`"),
        ("heat_load=load.csv", "`region` has no effect"),
        ("sweep.tax_relief_per_kwh=0.05", "has both"),
        ("sweep={ tax_relief_per_kwh = 0.05 }", "full_surcharge_per_kwh"),
        ("sweep={ rod_kw = 6 }", "has neither"),
        ("sweep.rod_kw=[]", "empty list"),
        ("sweep.rod_kv=3", "did you mean `rod_kw`"),
        ("sweep.fuel=coal", "unknown fuel \"coal\""),
        ("fleet.temperature.Tirol=weather.csv", "unknown state \"Tirol\""),
        ("simulated_prices.years=10", "no column `wind_mw`"),
    ] {
        assert_refused(&folder, &[change], &[phrase]);
    }
}

#[test]
fn prices_that_never_vary_cannot_be_simulated() {
    let folder = Folder::new();
    folder
        .series("prices.csv", "price_eur_mwh,load_mw,wind_mw,solar_mw", 60, |_| "40,9,1,1".into());
    assert_refused(&folder, &["simulated_prices.years=2"], &["prices.csv", "never varies"]);
    assert_eq!(folder.run(&[]).summary.prices.cubic, None);
}

#[test]
fn the_papers_euros_are_not_mixed_with_another_currency() {
    let folder = Folder::new();
    folder.edit("prices.csv", "price_eur_mwh", "price_dkk_mwh");
    assert_refused(&folder, &["sweep.fuel=oil"], &["in EUR", "DKK"]);
    let summary = folder.run(&[]).summary;
    assert_eq!((summary.currency.as_str(), summary.fleet), ("DKK", None));
}

#[test]
fn a_price_in_cents_draws_a_warning() {
    let summary = Folder::new().run(&["sweep.fuel_price_per_kwh=6.79"]).summary;
    assert!(summary.warnings.iter().any(|warning| warning.contains("cents")));
}

#[test]
fn a_faulty_hourly_shape_names_its_rows() {
    let folder = Folder::new();
    folder.write("shape.csv", "up_to_c,hour,share\n5,24,1\n5,3,-1\n5,3,1\n");
    let phrases =
        ["shape.csv:2: 24 is not an hour", "-1 is not a share", "hour 3 twice", "lacks hour 0"];
    assert_refused(&folder, &["hourly_shape=shape.csv"], &phrases);
}
