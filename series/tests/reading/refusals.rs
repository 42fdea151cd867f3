//! Files that are wrong or can be read in two ways.

use crate::{COPENHAGEN, assert_refused, assert_series, read, rows};

const HEADER: &str = "time,heat_demand_mw\n";
const START: &str = "2025-01-01T00:00Z";

fn hours(count: usize) -> String {
    HEADER.to_owned() + &rows(START, 60, 1..=count)
}

#[test]
fn an_open_date_order_names_its_option() {
    let file = "time,heat_demand_mw\n03/04/2025 00:00,1\n03/04/2025 01:00,2\n";
    assert_refused(
        &[file],
        &[COPENHAGEN],
        &["0.csv:2", "2025-04-03", "2025-03-04", "--date-order"],
    );
    let history = read(file, &[COPENHAGEN, ("date-order", "month-first")]);
    assert_series(&history, "heat_demand_mw", "2025-03-03T23:00Z", 60, &[1.0, 2.0]);
    let firsts = "time,heat_demand_mw\n01/01/2025,1\n01/02/2025,2\n01/03/2025,3\n";
    assert_refused(&[firsts], &[COPENHAGEN], &["--date-order"]);
}

#[test]
fn an_open_decimal_mark_names_its_option() {
    let file = "time;heat_demand_mw\n2025-01-01T00:00Z;987\n2025-01-01T01:00Z;1.234\n";
    assert_refused(&[file], &[], &["0.csv:3", "`1.234`", "--decimal"]);
    for (mark, value) in [("point", 1.234), ("comma", 1234.0)] {
        assert_series(
            &read(file, &[("decimal", mark)]),
            "heat_demand_mw",
            START,
            60,
            &[987.0, value],
        );
    }
}

#[test]
fn all_open_questions_come_at_once() {
    let file = "time;area;price_eur_mwh\n2025-01-01 00:00;DK1;1.234\n2025-01-01 00:00;DK2;2.345\n";
    assert_refused(&[file], &[], &["--area", "--decimal", "--timezone"]);
}

#[test]
fn a_damaged_row_is_named_by_its_line() {
    let damages = [
        ("2025-01-01T05:00:00Z,six", "not a number"),
        ("2025-01-01T05:00:00Z,inf", "not a number"),
        ("2025-01-01T05:00:00Z,1e300", "too large"),
        ("2025-01-01T05:00:00Z,#DIV/0!", "not a number"),
        ("2025-01-01T05:00:00Z,6,5", "decimal commas"),
        ("2025-01-01T05:00:00Z,\"6,5\"", "another decimal mark"),
        ("2025-01-01T05:00:00Z,\"6,500\"", "far from the rest"),
        ("2025-01-01T05:00:00Z,\"6", "quote"),
        ("2025-02-30T05:00:00Z,6", "not a time"),
        ("2025-01-01T25:00:00Z,6", "not a time"),
        ("yesterday,6", "not a time"),
        (",6", "no time"),
        ("2025-01-01T05:07:00Z,6", "off the file's step"),
        ("2025-01-01T05:30:00Z,6", "off the file's step"),
        ("2025-01-01T04:00:00Z,6", "duplicate time"),
    ];
    let clean = hours(12).replace(",1\n", ",1.5\n\n").replace(",2\n", ",2.5\n");
    for (row, cause) in damages {
        assert_refused(&[clean.replace("2025-01-01T05:00:00Z,6", row)], &[], &["0.csv:8: ", cause]);
    }
}

#[test]
fn an_offset_that_changes_for_good_on_an_even_clock_is_refused() {
    let file = HEADER.to_owned()
        + &rows(START, 60, 1..=4)
        + &rows("2025-01-01T04:00Z", 60, 5..=8).replace('Z', "+01:00");
    assert_refused(&[file], &[], &["0.csv:6", "contradicts its neighbour"]);
}

#[test]
fn a_cut_off_download_is_refused() {
    let file = "time,heat_demand_mw,price_eur_mwh\n".to_owned() + &rows(START, 60, ["21.5,40"; 4]);
    assert_refused(&[&file[..file.len() - 7]], &[], &["0.csv:5", "cut off"]);
    assert_refused(&[&file[..file.len() - 22]], &[], &["0.csv:5", "not a time"]);
}

#[test]
fn values_in_the_skipped_hour_question_the_zone() {
    let file = HEADER.to_owned() + &rows("2026-03-29T00:00Z", 60, 1..=5).replace('Z', "");
    assert_refused(&[file], &[COPENHAGEN], &["0.csv:4", "does not exist", "--timezone UTC"]);
}

#[test]
fn many_faults_of_a_kind_are_counted() {
    let file = HEADER.to_owned() + &rows(START, 60, ["21 MW"; 100]);
    assert_refused(&[file], &[], &["0.csv:2", "and 95 more like it"]);
}

#[test]
fn what_is_no_table_is_named() {
    let files: [(&[u8], &str); 10] = [
        (b"%PDF-1.7", "a PDF document"),
        (b"7z\xbc\xaf\x27\x1c", "7z archive"),
        (b"", "empty"),
        (HEADER.as_bytes(), "no rows of data"),
        (b"a,b\n1,2\n", "no column holds dates"),
        (b"{\"a\": 1}", "JSON"),
        (b"<html><body>Please log in</body></html>", "web page"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x01\x02\x03", "not text"),
        (b"PK\x03\x04 cut off", "workbook"),
        (b"time,heat_demand_mw\n2025-01-01T00:00Z,1\n2025-02-01T00:00Z,2\n", "31 d apart"),
    ];
    for (file, cause) in files {
        assert_refused(&[file], &[], &["0.csv", cause]);
    }
}

#[test]
fn columns_may_not_share_a_name_or_contradict_their_unit() {
    assert_refused(
        &["time,heat_demand_mw,Heat_Demand_MW\n2025-01-01T00:00Z,1,2\n"],
        &[],
        &["cannot take both"],
    );
    assert_refused(&["time,heat_demand_mw\n,kW\n2025-01-01T00:00Z,1\n"], &[], &["contradict"]);
    assert_refused(&[hours(2)], &[("as", "price_eur_mwh")], &["cannot be turned into"]);
}
