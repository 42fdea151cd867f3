//! Steps that differ between files, columns and periods.

use heatplan_series::History;

use crate::{COPENHAGEN, assert_refused, assert_series, at, read, rows, try_import};

const PRICES: &str = "time,price_eur_mwh\n";
const START: &str = "2025-09-30T12:00Z";
const NAN: f64 = f64::NAN;

fn shown(history: &History, name: &str) -> String {
    format!("{:?}", history.column(name).unwrap())
}

fn held(values: impl IntoIterator<Item = i32>, times: usize) -> Vec<f64> {
    values.into_iter().flat_map(|value| vec![f64::from(value); times]).collect()
}

#[test]
fn a_file_may_change_from_hours_to_quarters() {
    let change = "2025-09-30T22:00Z";
    let history =
        read(PRICES.to_owned() + &rows(START, 60, 1..=10) + &rows(change, 15, 11..=18), &[]);
    assert_series(
        &history,
        "price_eur_mwh",
        START,
        15,
        &[held(1..=10, 4), held(11..=18, 1)].concat(),
    );
    assert!(history.notes()[0].ends_with("1 h, then 15 min from 2025-09-30T22:00:00Z"));
    assert_eq!(history.coarsest_step("price_eur_mwh", at(START), at(change)), 3600);
    assert_eq!(history.coarsest_step("price_eur_mwh", at(START), history.grid().end()), 900);
}

#[test]
fn heat_on_the_hour_holds_but_three_missing_quarters_are_a_gap() {
    let cells = (0..40).map(|step| {
        let heat =
            if step % 4 == 0 && step != 32 { format!("{}", step / 4) } else { String::new() };
        format!("{heat},{}", if (21..24).contains(&step) { "" } else { "5" })
    });
    let history =
        read("time,heat_demand_mwh,price_eur_mwh\n".to_owned() + &rows(START, 15, cells), &[]);
    let heat = [held(0..8, 4), vec![NAN; 4], held([9], 4)].concat();
    assert_eq!(shown(&history, "heat_demand_mw"), format!("{heat:?}"));
    assert_eq!(shown(&history, "price_eur_mwh").matches("NaN").count(), 3);
}

#[test]
fn missing_rows_are_gaps_until_filling_is_asked_for() {
    let file = PRICES.to_owned()
        + &rows(START, 60, [1, 2])
        + &rows("2025-09-30T15:00Z", 60, [4])
        + &rows("2025-09-30T18:00Z", 60, [7]);
    let mut imported = try_import(&[file], &[]).unwrap();
    assert_series(
        &imported.history,
        "price_eur_mwh",
        START,
        60,
        &[1.0, 2.0, NAN, 4.0, NAN, NAN, 7.0],
    );
    imported.fill_gaps(1.0);
    assert_series(
        &imported.history,
        "price_eur_mwh",
        START,
        60,
        &[1.0, 2.0, 3.0, 4.0, NAN, NAN, 7.0],
    );
}

#[test]
fn a_daily_value_holds_for_its_local_day() {
    let file = "date,temperature_c\n2025-10-25,1\n2025-10-26,2\n2025-10-27,3\n";
    let expected = [held([1], 24), held([2], 25), held([3], 24)].concat();
    assert_series(&read(file, &[COPENHAGEN]), "temperature_c", "2025-10-24T22:00Z", 60, &expected);
}

#[test]
fn rows_of_forecasts_alone_extend_the_grid() {
    let history = read(
        "time,heat_demand_mw,temperature_forecast_c\n".to_owned()
            + &rows(START, 60, ["1,5", "2,6", ",7", ",8"]),
        &[],
    );
    assert_eq!(shown(&history, "heat_demand_mw"), "[1.0, 2.0, NaN, NaN]");
    assert!(history.notes().is_empty());
}

#[test]
fn a_finer_series_refines_a_coarser_one_only_if_their_means_agree() {
    let hourly = PRICES.to_owned() + &rows(START, 60, [5.0, 2.5]);
    let quarters = |last| PRICES.to_owned() + &rows("2025-09-30T13:00Z", 15, [1.0, 2.0, 3.0, last]);
    for files in [[&hourly, &quarters(4.01)], [&quarters(4.01), &hourly]] {
        let history = try_import(&files, &[]).unwrap().history;
        assert_series(
            &history,
            "price_eur_mwh",
            START,
            15,
            &[5.0, 5.0, 5.0, 5.0, 1.0, 2.0, 3.0, 4.01],
        );
    }
    assert_refused(&[hourly, quarters(5.0)], &[], &["0.csv:3", "averages 2.75", "1.csv:2"]);
}

#[test]
fn overlapping_files_must_agree_in_value_and_currency() {
    let file = |second: f64| PRICES.to_owned() + &rows(START, 60, [1.0, second]);
    assert!(try_import(&[file(102.41), file(102.410004)], &[]).is_ok());
    assert_refused(&[file(102.41), file(102.42)], &[], &["1.csv:3", "disagree", "0.csv:3"]);
    assert_refused(&[file(0.001), file(0.004)], &[], &["disagree"]);
    assert_refused(&[file(2.0), file(2.0).replace("eur", "dkk")], &[], &["1.csv:1", "DKK", "EUR"]);
}

#[test]
fn resampling_averages_whole_steps_and_holds_values() {
    let quarters = read(PRICES.to_owned() + &rows("2025-09-30T11:45Z", 15, 0..=5), &[]);
    let hours = quarters.resampled(3600).unwrap();
    assert_series(&hours, "price_eur_mwh", "2025-09-30T11:00Z", 60, &[NAN, 2.5, NAN]);
    assert_eq!(
        shown(&hours.resampled(1800).unwrap(), "price_eur_mwh"),
        "[NaN, NaN, 2.5, 2.5, NaN, NaN]"
    );
    assert!(quarters.resampled(600).is_err());
}

#[test]
fn a_written_history_reads_back_with_its_formulas_inert() {
    let csv =
        read("time,=1+1,price_eur_mwh\n".to_owned() + &rows(START, 60, ["0.1,", "1e-7,3"]), &[])
            .to_csv();
    assert!(csv.starts_with("time,price_eur_mwh,'=1+1\n"), "{csv}");
    assert_eq!(read(&csv, &[]).to_csv(), csv);
}
