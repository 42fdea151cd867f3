//! Registers, units and logs, in the forms that meters and control systems give them.

use crate::{Flags, HEAT, PRICE, UTC, assert_refused, assert_series, read, rows};

const START: &str = "2025-01-13T00:00Z";
const AS_HEAT: Flags = &[("as", HEAT)];
const NAN: f64 = f64::NAN;

fn hourly(header: &str, values: impl IntoIterator<Item = impl ToString>) -> String {
    format!("Zeit,{header}\n{}", rows(START, 60, values))
}

/// Uneven energies of 30 hours in kWh, and the register that counts them.
fn metered() -> (Vec<f64>, Vec<f64>) {
    let energies: Vec<f64> = (0..30).map(|hour| f64::from(900 + hour * 37 % 11 * 25)).collect();
    let readings =
        (0..=30).map(|hour| 8_123_456.7 + energies[..hour].iter().sum::<f64>()).collect();
    (energies, readings)
}

#[test]
fn a_register_is_known_by_its_course_whatever_its_name() {
    let (energies, readings) = metered();
    let megawatts: Vec<f64> = energies.iter().map(|energy| energy / 1000.0).collect();
    for header in ["Verbrauch (kWh)", "Ciepło [kWh]"] {
        assert_series(&read(hourly(header, &readings), AS_HEAT), HEAT, START, 60, &megawatts);
        assert_series(&read(hourly(header, &energies), AS_HEAT), HEAT, START, 60, &megawatts);
    }
    let newest_first: Vec<String> =
        hourly("x", &readings).lines().skip(1).map(str::to_owned).collect();
    let file = newest_first
        .into_iter()
        .rev()
        .fold("Interval end,Heat (kWh)".to_owned(), |all, row| all + "\n" + &row);
    assert_series(&read(file, &[]), HEAT, START, 60, &megawatts);
}

#[test]
fn a_register_in_rows_with_both_ends_is_read_at_the_end() {
    let file = "Von,Bis,Zählerstand (MWh)\n".to_owned()
        + &rows(
            START,
            60,
            ["2025-01-13T01:00Z,50", "2025-01-13T02:00Z,52", "2025-01-13T03:00Z,55"],
        );
    assert_series(&read(&file, AS_HEAT), HEAT, "2025-01-13T01:00Z", 60, &[2.0, 3.0]);
    assert_series(
        &read(file.replace("Zähler", "Anfangszähler"), AS_HEAT),
        HEAT,
        START,
        60,
        &[2.0, 3.0],
    );
}

#[test]
fn a_coarse_or_briefly_logged_register_is_known() {
    let coarse = hourly("Q (MWh)", (0..60).map(|hour| hour / 2));
    assert_eq!(read(coarse, AS_HEAT).column(HEAT).unwrap()[..4], [0.0, 1.0, 0.0, 1.0]);
    let brief = hourly("Q (MWh)", [9000, 9001, 9003, 9004, 9007, 9008, 9010]);
    assert_series(&read(brief, AS_HEAT), HEAT, START, 60, &[1.0, 2.0, 1.0, 3.0, 1.0, 2.0]);
}

#[test]
fn resets_roll_overs_and_false_readings_become_gaps() {
    let cases: [(&[&str], &[f64]); 5] = [
        (&["97", "99", "1", "4"], &[2.0, NAN, 3.0]),
        (&["50", "52", "0", "0", "57", "58"], &[2.0, NAN, NAN, NAN, 1.0]),
        (&["50", "52", "", "56", "57", "58"], &[2.0, NAN, NAN, 1.0, 1.0]),
        (&["50", "52", "9000", "56", "57"], &[2.0, NAN, NAN, 1.0]),
        (&["50", "52", "70000", "70001", "70001"], &[2.0, NAN, 1.0, 0.0]),
    ];
    for (readings, powers) in cases {
        assert_series(
            &read(hourly("Mätarställning (MWh)", readings), AS_HEAT),
            HEAT,
            START,
            60,
            powers,
        );
    }
}

#[test]
fn a_doubtful_register_names_its_option() {
    let short = hourly("Varme (MWh)", [10, 11, 13, 14, 17, 18, 20]);
    assert_refused(&[&short], &[], &["only rises", "--energy register"]);
    assert_series(
        &read(&short, &[("energy", "register")]),
        HEAT,
        START,
        60,
        &[1.0, 2.0, 1.0, 3.0, 1.0, 2.0],
    );
    assert_eq!(read(&short, &[("energy", "per-step")]).column(HEAT).unwrap()[6], 20.0);
    let unitless = hourly("Måler", metered().1);
    assert_refused(&[&unitless], AS_HEAT, &["running total", "--unit kWh"]);
    assert_eq!(read(&unitless, &[("as", HEAT), ("unit", "kWh")]).column(HEAT).unwrap()[0], 0.9);
}

fn first_value(file: &str, target: &str) -> f64 {
    read(file, &[("as", target)]).column(target).unwrap()[0]
}

fn quarters(header: &str, cells: &str) -> String {
    format!("{header}\n{}", rows(START, 15, [cells; 2]))
}

#[test]
fn a_unit_is_converted_in_any_spelling() {
    let heats = [
        ("P [W]", 0.0036),
        ("power_w", 0.0036),
        ("Leistung in Watt", 0.0036),
        ("P (W) L1", 0.0036),
        ("E (Wh)", 0.0144),
        ("Q (kW h)", 14.4),
        ("Q [kW·h]", 14.4),
        ("Q KWH", 14.4),
        ("Q (kWth)", 3.6),
        ("Q MW_th", 3600.0),
        ("Kilowattstunden", 14.4),
        ("MegaWatt", 3600.0),
        ("Тепло кВт·ч", 14.4),
        ("Q (kJ/h)", 0.001),
        ("Q (Mcal/h)", 4.1868),
        ("Q (0.1 kW)", 0.36),
        ("Boiler (10 MW) [kW]", 3.6),
        ("Q (kWh/15min)", 14.4),
        ("Heat (total)", 3600.0),
        ("Leistung / kW", 3.6),
        ("P (kWh)", 14.4),
        ("Q (K Wh)", 14.4),
        ("Q (k W)", 3.6),
        ("Q (ｋＷ)", 3.6),
    ];
    for (header, megawatts) in heats {
        assert_eq!(
            first_value(&quarters(&format!("Zeit,{header}"), "3600"), HEAT),
            megawatts,
            "{header}"
        );
    }
    let others = [
        ("Hinta (c/kWh)", PRICE, 500.0),
        ("Prijs (eurocent per kWh)", PRICE, 500.0),
        ("Cena [zł/MWh]", "price_pln_mwh", 50.0),
        ("Unit rate (p/kWh)", "price_gbp_mwh", 500.0),
        ("T (℉)", "temperature_c", 10.0),
        ("Temp (F) mean", "temperature_c", 10.0),
        ("T (in 0.1 degrees Celsius)", "temperature_c", 5.0),
        ("Temp [2 m]", "temperature_c", 50.0),
        ("Temp ºC", "temperature_c", 50.0),
    ];
    for (header, target, value) in others {
        assert_eq!(
            first_value(&quarters(&format!("Zeit,{header}"), "50"), target),
            value,
            "{header}"
        );
    }
}

#[test]
fn a_unit_is_found_wherever_it_stands() {
    let files = [
        quarters("Zeit,Q,Jedn.", "1500,kW"),
        quarters("Zeit,Q,Status,Eenheid", "1500000,W,W"),
        quarters("Unit: kW\ntime,heat", "1500"),
        quarters("Boiler 20 MW\nEinheit,kW\nZeit,Q", "1500"),
        quarters(",kW\nZeit,Q", "1500"),
        quarters("Zeit,Q", "1500") + "All values in kW\n",
        quarters("Zeit,Kessel\n,Wärme\n,kW", "1500"),
        quarters("Zeit,Heat,Unit,Volume,Unit", "1500,kW,7,m3"),
        quarters("Zeit,Unit,Power,Unit,Heat", "MW,7,kW,1500"),
    ];
    for file in files {
        assert_eq!(first_value(&file, HEAT), 1.5, "{file}");
    }
}

#[test]
fn a_unit_that_is_not_understood_is_refused() {
    let headers = [
        "Q (m³/h)",
        "Q [kVA]",
        "Q (W/m²)",
        "Q (kWh/m2)",
        "Q [1000 kWh]",
        "Q (MWh/d)",
        "Q (kW/h)",
        "Q [Zorks]",
        "Q (千瓦)",
        "Forbrug m3",
        "Q (%)",
        "Q kg/MWh",
    ];
    let files = headers.map(|header| quarters(&format!("Zeit,{header}"), "1500"));
    let elsewhere = [
        quarters("Zeit,Q,Yksikkö", "1500,m3"),
        quarters("Zeit,Q,Yksikkö", "1500,tuhatta wattia tunnissa"),
        quarters("Zeit,Q\nEinheit,Zorks", "1500"),
        quarters("Unit: Zorks\nZeit,Q", "1500"),
    ];
    for file in files.iter().chain(&elsewhere) {
        assert_refused(&[file], AS_HEAT, &["not understood", "--unit"]);
        assert_series(&read(file, &[("as", HEAT), ("unit", "kW")]), HEAT, START, 15, &[1.5; 2]);
    }
    assert_refused(&[quarters("Zeit,Price (EUR/t)", "5")], &[], &["`eur/t`", "not understood"]);
    let damaged = quarters("Zeit,Q,Jedn.", "5,kW").replacen("kW", "<b>kW</b>", 1);
    assert_refused(&[damaged], AS_HEAT, &["one unit"]);
    assert_refused(&[quarters("Zeit,Heat (MW),Unit", "5,kW")], &[], &["contradicts"]);
    assert_refused(&[quarters("Zeit,Q", "5")], &[("unit", "Zorks")], &["--unit", "no known unit"]);
}

fn log(header: &str, entries: &[(&str, &str)]) -> String {
    entries.iter().fold(format!("Zeit,{header}"), |all, (clock, cells)| {
        format!("{all}\n2025-01-13 {clock},{cells}")
    })
}

#[test]
fn a_value_in_a_log_holds_until_the_next_or_a_mark_for_none() {
    let entries = [
        ("00:00", "1,5"),
        ("00:45", "3,"),
        ("01:30", ",7"),
        ("02:00", "unavailable,"),
        ("03:00", "4,"),
        ("04:00", "4,7"),
    ];
    let file = log("Heat (MW),Temp (°C)", &entries);
    let history = read(&file, &[UTC, ("hold", "3")]);
    assert_eq!(format!("{:?}", history.column(HEAT).unwrap()), "[1.5, 3.0, NaN, 4.0]");
    assert_eq!(history.column("temperature_c").unwrap(), [5.0, 6.0, 7.0, 7.0]);
    let briefly = read(&file, &[UTC, ("hold", "2")]);
    assert!(briefly.column("temperature_c").unwrap()[2].is_nan());
}

#[test]
fn a_log_of_seconds_becomes_quarter_hours() {
    let clocks: Vec<String> =
        (0..900).map(|tick| format!("00:{:02}:{:02}", tick / 30, tick % 30 * 2)).collect();
    let entries: Vec<_> = clocks
        .iter()
        .zip(["1", "3"].iter().cycle())
        .map(|(clock, value)| (&**clock, *value))
        .collect();
    assert_series(&read(log("Heat (MW)", &entries), &[UTC]), HEAT, START, 15, &[2.0; 2]);
}

#[test]
fn energy_in_a_log_is_spread_over_its_own_time() {
    let flags = [UTC, ("as", HEAT), ("hold", "2")];
    let register = log(
        "Zählerstand (MWh)",
        &[("00:00", "10"), ("00:20", "11"), ("01:20", "17"), ("02:00", "17")],
    );
    assert_series(&read(register, &flags), HEAT, START, 60, &[5.0, 2.0]);
    let amounts =
        log("Verbrauch (MWh)", &[("00:00", "9"), ("00:20", "1"), ("01:20", "6"), ("02:00", "0")]);
    assert_refused(&[&amounts], &flags, &["--stamps"]);
    assert_series(
        &read(&amounts, &[&flags[..], &[("stamps", "end")]].concat()),
        HEAT,
        START,
        60,
        &[5.0, 2.0],
    );
}
