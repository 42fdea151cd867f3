//! Synthetic files with the traits of exchanges', weather services' and meters' downloads.

use crate::{COPENHAGEN, HEAT, PRICE, assert_refused, assert_series, counting, read, try_import};

const WEATHER: &str = "\
latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation
55.7,9.1,70.0,7200,Europe/Berlin,GMT+2

time,temperature_2m (°F),apparent_temperature (°F),wind_speed_10m (km/h)
2025-01-10T02:00,32,20,5.5
2025-01-10T03:00,41,20,5.5
2025-01-10T04:00,NaN,20,5.5
2025-01-10T05:00,50,20,5.5

time,temperature_2m_max (°F),sunrise (iso8601)
2025-01-10,50,2025-01-10T09:50
";

#[test]
fn a_stated_offset_holds_all_year_and_the_longest_table_is_read() {
    let history = read(WEATHER, &[COPENHAGEN]);
    assert_series(&history, "temperature_c", "2025-01-10T00:00Z", 60, &[0.0, 5.0, f64::NAN, 10.0]);
    assert!(history.notes()[0].contains("from line 11, is left out"));
    let forecast = read(WEATHER, &[("as", "temperature_forecast_c")]);
    assert_eq!(forecast.column("temperature_forecast_c").unwrap()[1], 5.0);
}

#[test]
fn unix_times_and_numbered_locations() {
    let file = "location_id,latitude,utc_offset_seconds,timezone\n0,55.7,3600,Europe/Berlin\n1,56.1,3600,Europe/Berlin\n\n\
        location_id,time,temperature_2m (°C)\n0,1736467200,1.5\n0,1736470800,2.5\n1,1736467200,3.5\n1,1736470800,4.5\n";
    assert_refused(&[file], &[], &["location_id", "--area"]);
    assert_series(
        &read(file, &[("area", "1")]),
        "temperature_c",
        "2025-01-10T00:00Z",
        60,
        &[3.5, 4.5],
    );
}

#[test]
fn an_area_is_found_in_the_headers_of_a_wide_file() {
    let file = "Delivery Start (CET);Delivery End (CET);NO1 Price (NOK);NO10 Price (NOK)\n\
        01.07.2025 00:00:00;01.07.2025 00:15:00;1 010,5;7\n01.07.2025 00:15:00;01.07.2025 00:30:00;990;8\n";
    assert_series(
        &read(file, &[("area", "no1")]),
        "price_nok_mwh",
        "2025-06-30T22:00Z",
        15,
        &[1010.5, 990.0],
    );
    assert_refused(&[file], &[("area", "SE3")], &["no area `SE3`"]);
}

#[test]
fn a_header_in_two_rows_is_joined() {
    let file = "Delivery Start (CET);DK1;;DK2;\n;Price (EUR);Volume (MW);Price (EUR);Volume (MW)\n\
        01.07.2025 00:00;1;2;3;4\n01.07.2025 01:00;5;6;7;8\n";
    assert_series(&read(file, &[("area", "DK2")]), PRICE, "2025-06-30T22:00Z", 60, &[3.0, 7.0]);
}

#[test]
fn an_html_table_takes_its_unit_from_its_title() {
    let file = "<html><table><tr><td colspan=\"3\">Prices in &#248;re/kWh</td></tr><tr><td></td><td>Hours</td><td>DK1</td></tr>\
        <tr><td>20-01-2021</td><td>22&nbsp;-&nbsp;23</td><td>25,5</td></tr>\
        <tr><td>20-01-2021</td><td>23&nbsp;-&nbsp;00</td><td><b>30</b></td></tr></table></html>";
    assert_refused(&[file], &[COPENHAGEN], &["which currency", "--as"]);
    let history = read(file, &[COPENHAGEN, ("as", "price_dkk_mwh")]);
    assert_series(&history, "price_dkk_mwh", "2021-01-20T21:00Z", 60, &[255.0, 300.0]);
}

#[test]
fn two_auctions_of_one_area_must_be_told_apart() {
    let mut file =
        "MTU (UTC),Area,Sequence,Day-ahead Price (EUR/MWh),Intraday Price (EUR/MWh)\n".to_owned();
    for (hour, sequence) in [(0, 1), (0, 2), (1, 1), (1, 2)] {
        let end = hour + 1;
        file += &format!(
            "25/01/2025 0{hour}:00:00 - 25/01/2025 0{end}:00:00,BZN|DE-LU,Sequence Sequence {sequence},{hour}.{sequence},\n"
        );
    }
    assert_refused(&[&file], &[("area", "DE-LU")], &["`Sequence`", "--area"]);
    assert_refused(&[&file], &[("area", "DK1")], &["no area `DK1`", "BZN|DE-LU"]);
    assert_series(
        &read(&file, &[("area", "Sequence 1")]),
        PRICE,
        "2025-01-25T00:00Z",
        60,
        &[0.1, 1.1],
    );
}

#[test]
fn the_currency_may_stand_in_a_column() {
    let file = "MTU (UTC),Day-ahead Price [Currency/MWh],Currency,BZN|PL\n\
        13.01.2021 00:00 - 13.01.2021 01:00,200.5,PLN\n13.01.2021 01:00 - 13.01.2021 02:00,n/e,PLN\n";
    assert_series(
        &read(file, &[("area", "PL")]),
        "price_pln_mwh",
        "2021-01-13T00:00Z",
        60,
        &[200.5, f64::NAN],
    );
    assert_refused(&[file.replace("n/e,PLN", "45,EUR")], &[], &["0.csv:3", "EUR here, but PLN"]);
    assert_refused(&[file.replace("Currency/", "EUR/")], &[], &["0.csv:2", "contradicts"]);
    assert_refused(&[file], &[("as", PRICE)], &["0.csv:1", "wrong currency"]);
}

#[test]
fn the_target_tells_a_forecast_from_a_measurement() {
    let file = "Time (EET/EEST),Day-ahead Total Load Forecast [MW] - BZN|FI,Actual Total Load [MW] - BZN|FI\n\
        13.01.2021 02:00 - 13.01.2021 03:00,1,2\n";
    for (name, value) in [("load_forecast_mw", 1.0), ("load_mw", 2.0)] {
        assert_series(&read(file, &[("as", name)]), name, "2021-01-13T00:00Z", 60, &[value]);
    }
}

#[test]
fn months_may_have_names_and_clocks_halves() {
    let file = "Date;Start;End;Germany [€/MWh]\nJan 1, 2024;11:00 PM;12:00 AM;1,234.5\nJan 2, 2024;12:00 AM;1:00 AM;7\n";
    assert_series(&read(file, &[COPENHAGEN]), PRICE, "2024-01-01T22:00Z", 60, &[1234.5, 7.0]);
}

#[test]
fn numbered_hours_follow_short_and_long_days() {
    let upto = |last: u32| (1..=last).map(|hour| hour.to_string()).collect::<Vec<_>>();
    let with_third = |third: &[&str]| {
        let mut hours = upto(24);
        hours.splice(2..3, third.iter().map(|hour| hour.to_string()));
        hours
    };
    let days = [
        ("2025-10-26", "2025-10-25T22:00Z", upto(25)),
        ("2025-10-26", "2025-10-25T22:00Z", with_third(&["3", "3"])),
        ("2025-10-26", "2025-10-25T22:00Z", with_third(&["3A", "3B"])),
        ("2026-03-29", "2026-03-28T23:00Z", with_third(&[])),
        ("2026-03-29", "2026-03-28T23:00Z", upto(23)),
    ];
    for (day, start, hours) in days {
        let next = day.parse::<jiff::civil::Date>().unwrap().tomorrow().unwrap();
        let rows: String =
            hours.iter().zip(1..).map(|(hour, value)| format!("{day};{hour};{value}\n")).collect();
        let file = format!("Dato;Time;Varme (MWh)\n{rows}{next};1;{}\n", hours.len() + 1);
        assert_series(&read(file, &[COPENHAGEN]), HEAT, start, 60, &counting(hours.len() + 1));
    }
}

#[test]
fn times_that_mark_ends_are_moved_to_starts() {
    let by_header = "Interval end (UTC),Heat [GJ]\n2025-01-01 00:15,9\n2025-01-01 00:30,18\n";
    assert_series(&read(by_header, &[]), HEAT, "2025-01-01T00:00Z", 15, &[10.0, 20.0]);
    let by_clock =
        "Date,Time (UTC),Heat [MJ/s]\n2025-01-01,23:00,1\n,24:00,2\n2025-01-02,01:00,3\n";
    assert_series(&read(by_clock, &[]), HEAT, "2025-01-01T22:00Z", 60, &counting(3));
}

#[test]
fn a_dash_is_an_interval_or_an_offset_by_its_whole_column() {
    let intervals = "time,heat_demand_mw\n2025-01-01 04:00-05:00,1\n2025-01-01 05:00-06:00,2\n";
    assert_series(
        &read(intervals, &[("timezone", "UTC")]),
        HEAT,
        "2025-01-01T04:00Z",
        60,
        &counting(2),
    );
    assert_series(
        &read(intervals.replace("-06:00", "-05:00"), &[]),
        HEAT,
        "2025-01-01T09:00Z",
        60,
        &counting(2),
    );
}

#[test]
fn the_repeated_hour_shows_the_zone_and_survives_sorting() {
    let clocks = ["02:00", "02:30", "03:00", "03:00", "03:30", "03:30", "04:00", "04:30"];
    let rows: String = clocks
        .iter()
        .zip([1, 2, 3, 5, 4, 6, 7, 8])
        .map(|(clock, value)| format!("2025-10-26 {clock},{value}\n"))
        .collect();
    let imported = try_import(&[format!("time,heat_demand_mw\n{rows}")], &[]).unwrap();
    assert_series(&imported.history, HEAT, "2025-10-25T23:00Z", 30, &counting(8));
    assert!(imported.files[0].zone.starts_with("EET/EEST"));
}

#[test]
fn chosen_names_are_kept_and_known_ones_converted() {
    let file = "time,heat_demand_kw,straw_price_eur_mwh,solar_heat_mw,river_temperature_c,remark\n2025-01-01T00:00Z,1500,1,2,3,ok\n";
    let expected = "time,heat_demand_mw,river_temperature_c,solar_heat_mw,straw_price_eur_mwh\n2025-01-01T00:00:00Z,1.5,3,2,1\n";
    assert_eq!(read(file, &[]).to_csv(), expected);
}

#[test]
fn lines_that_a_spreadsheet_put_in_one_cell_are_split() {
    let file = "\"time,heat_demand_mw\"\n\"2025-01-01T00:00Z,1\"\n\"2025-01-01T01:00Z,2\"\n";
    assert_series(&read(file, &[]), HEAT, "2025-01-01T00:00Z", 60, &counting(2));
}

#[test]
fn each_option_goes_to_the_file_that_needs_it() {
    let prices = "HourUTC;PriceArea;SpotPriceDKK;SpotPriceEUR\n2025-01-10 00:00;DK1;75,0;10,0\n2025-01-10 00:00;DK2;150,0;20,0\n";
    let log = "Tid;Måler 1;Måler 2\n10.01.2025 01:00;3,5;4,5\n";
    let flags = [
        COPENHAGEN,
        ("area", "DK2"),
        ("column", "EUR"),
        ("as", PRICE),
        ("column", "Måler 2"),
        ("as", HEAT),
    ];
    let csv = try_import(&[prices, log, WEATHER], &flags).unwrap().history.to_csv();
    assert!(
        csv.starts_with(
            "time,heat_demand_mw,price_eur_mwh,temperature_c\n2025-01-10T00:00:00Z,4.5,20,0\n"
        ),
        "{csv}"
    );
    assert_refused(&[WEATHER, WEATHER], &[("column", "Forbrug")], &["--column", "Forbrug"]);
}

#[test]
fn a_history_keeps_its_columns_beside_a_download() {
    let history = "time,heat_demand_mw,price_eur_mwh\n2025-01-10T00:00Z,1,2\n";
    let prices = "HourUTC;SpotPriceDKK;SpotPriceEUR\n2025-01-10 01:00;75,0;10,0\n";
    for flag in [("column", "EUR"), ("as", PRICE)] {
        let csv = try_import(&[history, prices], &[flag]).unwrap().history.to_csv();
        assert!(csv.ends_with("T00:00:00Z,1,2\n2025-01-10T01:00:00Z,,10\n"), "{csv}");
    }
}
