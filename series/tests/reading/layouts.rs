//! Ends of steps, clock changes, and tables that are not a row for each time.

use crate::{
    COPENHAGEN, HEAT, PRICE, UTC, assert_refused, assert_series, at, counting, read, try_import,
};

const START: &str = "2025-01-13T00:00Z";

fn numbered(header: &str, times: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    times
        .into_iter()
        .zip(1..)
        .fold(header.to_owned(), |all, (time, value)| format!("{all}\n{time};{value}"))
}

fn day_of(date: &str, clocks: &str) -> Vec<String> {
    clocks.split(' ').map(|clock| format!("{date} {clock}")).collect()
}

#[test]
fn ends_are_shown_by_a_title_or_by_whole_days_but_not_of_prices() {
    let titled = numbered(
        "Zeitstempel = Ende des Intervalls\nZeit;Wärme (MW)",
        day_of("13.01.2025", "03:00 04:00"),
    );
    assert_series(&read(titled, &[UTC]), HEAT, "2025-01-13T02:00Z", 60, &counting(2));
    let day = |header: &str, zone: &str| {
        numbered(
            header,
            (1..=24).map(|hour| format!("2025-01-{} {:02}:00{zone}", 13 + hour / 24, hour % 24)),
        )
    };
    let start = |header| read(day(header, ""), &[UTC]).grid().start();
    assert_eq!(start("Zeit;Wärme (MW)"), at(START));
    for header in ["Zeit;Preis (EUR/MWh)", "Von;Wärme (MW)", "time;heat_demand_mw"] {
        assert_eq!(start(header), at("2025-01-13T01:00Z"), "{header}");
    }
    assert_refused(&[day("Zeit;Wärme (MW)", "+01:00")], &[], &["ambiguous", "--stamps"]);
}

#[test]
fn the_option_for_ends_leaves_other_files_alone() {
    let prices = format!("Start;Price (EUR/MWh)\n{START};5");
    let heat = "Zeit;Wärme (MW)\n2025-01-13T01:00Z;7".to_owned();
    let history = try_import(&[prices, heat], &[("stamps", "end")]).unwrap().history;
    assert!(history.to_csv().ends_with("_mwh\n2025-01-13T00:00:00Z,7,5\n"));
}

#[test]
fn ends_follow_a_clock_change_on_either_clock() {
    let days = [
        ("2025-03-30", "01:00 01:30 03:00 03:30 04:00", "2025-03-29T23:30Z"),
        ("2025-03-30", "01:00 01:30 02:00 03:30 04:00", "2025-03-29T23:30Z"),
        ("2025-10-26", "01:30 02:00 02:30 02:00 02:30 03:00 03:30", "2025-10-25T23:00Z"),
        ("2025-10-26", "01:30 02:00 02:30 03:00 02:30 03:00 03:30", "2025-10-25T23:00Z"),
    ];
    for (date, clocks, start) in days {
        let times = day_of(date, clocks);
        let history = read(numbered("Bis;Wärme (MW)", &times), &[COPENHAGEN]);
        assert_series(&history, HEAT, start, 30, &counting(times.len()));
    }
}

#[test]
fn a_filler_in_the_skipped_hour_is_a_zero_or_a_copy() {
    let file = |filler: u8, offsets: [&str; 2]| {
        let row = |(hour, value): (usize, u8)| {
            format!("2025-03-30 0{hour}:00{};{value}\n", offsets[usize::from(hour > 2)])
        };
        "time;price_eur_mwh\n".to_owned()
            + &[1, 2, filler, 3, 4].into_iter().enumerate().map(row).collect::<String>()
    };
    for offsets in [["", ""], ["+01:00", "+02:00"]] {
        for filler in [0, 2, 3] {
            assert_series(
                &read(file(filler, offsets), &[COPENHAGEN]),
                PRICE,
                "2025-03-29T23:00Z",
                60,
                &counting(4),
            );
        }
        assert_refused(&[file(9, offsets)], &[COPENHAGEN], &["0.csv:"]);
    }
}

#[test]
fn dates_may_have_weekdays_and_words() {
    let forms = [
        "Mon, 13 Jan 2025 0H:00:00 GMT",
        "Mo. 13.01.2025 0H:00 Uhr",
        "måndag 2025-01-13 kl. 0H:00",
        "13JAN2025:0H:00:00",
        "13. tammikuuta 2025 klo H.00",
        "Monday, January 13, 2025 at 0H:00",
        "20250113:0H00",
    ];
    for form in forms {
        let file = numbered("Zeit;Wärme (MW)", ["0", "1"].map(|hour| form.replace('H', hour)));
        assert_series(&read(file, &[UTC]), HEAT, START, 60, &counting(2));
    }
    let wrong_day = numbered(
        "Zeit;Wärme (MW)",
        ["Mon 13.01.2025 00:00", "Tue 13.01.2025 01:00", "Mon 13.01.2025 02:00"],
    );
    assert_refused(&[wrong_day], &[UTC], &["0.csv:3", "not a time"]);
    for zeros in ["", "000", "000000000"] {
        let file =
            numbered("t;Wärme (MW)", [1736726400, 1736730000].map(|time| format!("{time}{zeros}")));
        assert_series(&read(file, &[]), HEAT, START, 60, &counting(2));
    }
}

#[test]
fn a_date_may_be_spread_over_columns() {
    let files = [
        ("Vuosi;Kk;Pv;Klo;Aikavyöhyke", ["2025;1;13;00:00;UTC", "2025;1;13;01:00;UTC"]),
        ("Station 7\nYEAR;MO;DY;HR (UTC)", ["2025;01;13;0", "2025;01;13;1"]),
        ("Tag;Monat;Jahr;Stunde UTC;Minute", ["13;Jan;2025;0;0", "13;Jan;2025;1;0"]),
    ];
    for (header, times) in files {
        assert_series(
            &read(numbered(&format!("{header};Heat (MW)"), times), &[]),
            HEAT,
            START,
            60,
            &counting(2),
        );
    }
}

#[test]
fn a_day_to_a_row_follows_its_headers_and_the_clock() {
    let joined = |cells: &mut dyn Iterator<Item = String>| cells.collect::<Vec<_>>().join(";");
    let values = |count: u32| joined(&mut (1..=count).map(|value| value.to_string()));
    let quarter_ends =
        joined(&mut (1..=96).map(|at| format!("{:02}:{:02}", at / 4 % 24, at % 4 * 15)));
    let hours =
        joined(&mut (1..=24).map(|at| format!("Hour {at}"))).replace("Hour 3;", "Hour 3A;Hour 3B;");
    let spring = values(23).replacen("2;", "2;;;", 1);
    let days = [
        (quarter_ends, "2025-01-13", values(96), "2025-01-12T23:00Z", 96),
        (
            joined(&mut (0..24).map(|at| format!("{at}-{}", at + 1))),
            "2025-01-13",
            values(24),
            "2025-01-12T23:00Z",
            24,
        ),
        (hours.clone(), "2025-10-26", values(25), "2025-10-25T22:00Z", 25),
        (hours, "2025-03-30", spring, "2025-03-29T23:00Z", 23),
        (values(25), "2025-03-30", values(23) + ";;", "2025-03-29T23:00Z", 23),
    ];
    for (header, date, row, start, count) in days {
        let file = format!("Prices in EUR/MWh\nDate;{header};Average\n{date};{row};12");
        assert_series(
            &read(file, &[COPENHAGEN]),
            PRICE,
            start,
            if count > 25 { 15 } else { 60 },
            &counting(count),
        );
    }
}

#[test]
fn tables_side_by_side_may_differ_in_length_and_step() {
    let file = "Time;Heat (MW);Time;Price (EUR/MWh)\n2025-01-13 00:00;1;2025-01-13 01:00;5\n2025-01-13 01:00;2;2025-01-13 01:30;6\n\
        Sum;3;2025-01-13 02:00;7\n;;2025-01-13 02:30;8\n";
    let history = read(file, &[UTC]);
    let shown = |name| format!("{:?}", history.column(name).unwrap());
    assert_eq!(
        [shown(HEAT), shown(PRICE)],
        ["[1.0, 1.0, 2.0, 2.0, NaN, NaN]", "[NaN, NaN, 5.0, 6.0, 7.0, 8.0]"]
    );
    assert_refused(&[file.replace("Sum", "")], &[UTC], &["0.csv:4", "has values here"]);
    let mirrored = "Heat (MW);Time;Price (EUR/MWh);Time\n1;2025-01-13T00:00Z;5;2025-01-13T01:00Z\n";
    assert!(read(mirrored, &[]).to_csv().ends_with("T00:00:00Z,1,\n2025-01-13T01:00:00Z,,5\n"));
    let one_table =
        "Time (UTC);Heat (MW);Local time;Price (EUR/MWh)\n2025-01-13 00:00;1;2025-01-13 01:00;5\n";
    let with_its_day = "time;heat_demand_mw;date;price_eur_mwh\n2025-01-13T05:00Z;1;2025-01-13;5\n";
    for file in [one_table, with_its_day] {
        assert_eq!(read(file, &[]).grid().len(), 1);
    }
}
