//! JSON, ENTSO-E's XML and archives: synthetic ones, and the services' recorded replies.

use std::io::Write;

use heatplan_series::{History, Reply, read_reply, shared_data};

use crate::{
    Flags, PRICE, assert_refused, assert_series, at, options, read, rows, workbooks::zipped,
};

const START: &str = "2025-01-13T00:00Z";
pub const ACKNOWLEDGEMENT: &str = "<?xml version=\"1.0\"?><Acknowledgement_MarketDocument xmlns=\"urn:x\">\
    <Reason><code>999</code><text>No matching data found for A &amp; B</text></Reason></Acknowledgement_MarketDocument>";
/// The same two hours in each shape.
pub const SHAPES: [&str; 13] = [
    r#"{"total":2,"records":[{"HourUTC":"2025-01-13T01:00:00","PriceArea":"DK1","SpotPriceEUR":2.125},{"HourUTC":"2025-01-13T00:00:00","PriceArea":"DK1","SpotPriceEUR":1}]}"#,
    r#"{"deliveryDateCET":"2025-01-13","multiAreaEntries":[{"deliveryStart":"2025-01-13T00:00:00Z","deliveryEnd":"2025-01-13T01:00:00Z","entryPerArea":{"DK1":1}},{"deliveryStart":"2025-01-13T01:00:00Z","deliveryEnd":"2025-01-13T02:00:00Z","entryPerArea":{"DK1":2.125}}],"blockPriceAggregates":[{"blockName":"Peak","deliveryStart":"2025-01-13T00:00:00Z","averagePricePerArea":{"DK1":{"average":1.5}}}],"currency":"EUR"}"#,
    r#"{"unix_seconds":[1736726400,1736730000],"price":[1,2.125],"unit":"EUR / MWh"}"#,
    r#"{"data":[{"start_timestamp":1736726400000,"end_timestamp":1736730000000,"marketprice":1,"unit":"Eur/MWh"},{"start_timestamp":1736730000000,"end_timestamp":1736733600000,"marketprice":2.125,"unit":"Eur/MWh"}]}"#,
    r#"[{"EUR_per_kWh":0.001,"time_start":"2025-01-13T01:00:00+01:00"},{"EUR_per_kWh":"0.002125","time_start":"2025-01-13T02:00:00+01:00"}]"#,
    "{\"time\":\"2025-01-13T00:00Z\",\"price_eur_mwh\":1}\n{\"time\":\"2025-01-13T01:00Z\",\"price_eur_mwh\":2.125}\n",
    r#"{"price_eur_mwh":{"1736726400000":1,"1736730000000":2.125}}"#,
    r#"{"time":{"0":1736726400000,"1":1736730000000},"price_eur_mwh":{"0":1,"1":2.125}}"#,
    r#"{"2025-01-13T00:00Z":{"price_eur_mwh":1},"2025-01-13T01:00Z":{"price_eur_mwh":2.125}}"#,
    r#"{"columns":["price_eur_mwh"],"index":["2025-01-13T00:00Z","2025-01-13T01:00Z"],"data":[[1],[2.125]]}"#,
    r#"{"currency":"EUR","today":[{"startsAt":"2025-01-13T00:00Z","price":1}],"tomorrow":[{"startsAt":"2025-01-13T01:00Z","price":2.125}]}"#,
    r#"{"unix_seconds":[1736726400,1736730000],"series":[{"name":"Price (EUR/MWh)","data":[1,2.125]}]}"#,
    r#"{"utc_offset_seconds":3600,"timezone":"Europe/Berlin","hourly_units":{"time":"iso8601","price":"ct/kWh"},"hourly":{"time":["2025-01-13T01:00","2025-01-13T02:00"],"price":[0.1,0.2125]},"daily":{"time":["2025-01-13"],"sun":[3]}}"#,
];

pub fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// A series of prices from the hour `from` to the hour `to` of one day.
pub fn series(fields: &str, (from, to): (u8, u8), minutes: u8, points: &[(u8, f64)]) -> String {
    let point = |(at, price): &(u8, f64)| {
        format!("<Point><position>{at}</position><price.amount>{price}</price.amount></Point>\n")
    };
    format!(
        "<TimeSeries><in_Domain.mRID>10YDK-1--------W</in_Domain.mRID><currency_Unit.name>EUR</currency_Unit.name>\
         <price_Measure_Unit.name>MWH</price_Measure_Unit.name>{fields}<Period><timeInterval><start>2025-01-13T{from:02}:00Z</start>\
         <end>2025-01-13T{to:02}:00Z</end></timeInterval><resolution>PT{minutes}M</resolution>\n{}</Period></TimeSeries>",
        points.iter().map(point).collect::<String>()
    )
}

pub fn document(series: &[String]) -> String {
    format!(
        "<?xml version=\"1.0\"?>\n<Publication_MarketDocument><type>A44</type>{}</Publication_MarketDocument>",
        series.concat()
    )
}

pub const A03: &str = "<curveType>A03</curveType>";

#[test]
fn every_shape_of_json_gives_the_same_prices() {
    for shape in SHAPES {
        assert_series(&read(shape, &[]), PRICE, START, 60, &[1.0, 2.125]);
    }
}

#[test]
fn lists_for_several_areas_need_one_named() {
    let file = r#"{"data":{"ee":[{"timestamp":1736726400,"price":1}],"fi":[{"timestamp":1736726400,"price":2}]}}"#;
    assert_refused(&[file], &[("as", PRICE)], &["data.ee", "--area"]);
    assert_series(&read(file, &[("as", PRICE), ("area", "FI")]), PRICE, START, 60, &[2.0]);
}

#[test]
fn faults_in_json_are_named_by_their_line() {
    let file = "[{\"time\": \"2025-01-13T00:00Z\", \"a\": 1},\n{\"time\": \"2025-01-13T01:00Z\", \"a\": NaN},\n{\"time\": \"2025-01-13T02:00Z\", \"a\": 3}]";
    assert_series(&read(file, &[]), "a", START, 60, &[1.0, f64::NAN, 3.0]);
    assert_refused(&[file.replace("NaN", "\"x\"")], &[], &["0.csv:2", "not a number"]);
    assert_refused(&[file.replace("NaN", "1, \"a\": 2")], &[], &["comes twice"]);
    assert_refused(&[&file[..file.len() - 4]], &[], &["0.csv:3", "cut off"]);
    let uneven = r#"{"time":["2025-01-13T00:00Z"],"a":[1,2,3,4,5]}"#;
    assert_refused(&[uneven], &[], &["5 values for 1 times"]);
}

#[test]
fn an_empty_reply_is_told_from_a_bad_one() {
    let reply = |body: &[u8]| read_reply("reply", body, &options(&[]));
    let nulls = r#"{"utc_offset_seconds":0,"hourly":{"time":["2025-01-13T00:00"],"temperature_2m":[null]}}"#;
    for body in [r#"{"records":[]}"#, "[]", nulls, &document(&[])] {
        assert!(matches!(reply(body.as_bytes()), Ok(Reply::Empty)), "{body}");
    }
    for body in [ACKNOWLEDGEMENT.into(), zipped(&[("a.xml", ACKNOWLEDGEMENT.as_bytes())])] {
        let Ok(Reply::Acknowledged { code, reason }) = reply(&body) else { panic!() };
        assert_eq!((&*code, &*reason), ("999", "No matching data found for A & B"));
    }
    let bad = [
        ("", "empty"),
        (r#"{"error":true,"reason":"No such variable"}"#, "No such variable"),
        (r#"{"records":["#, "cut off"),
        ("<html>502</html>", "web page"),
        (&ACKNOWLEDGEMENT[..90], "XML"),
    ];
    for (body, cause) in bad {
        assert!(reply(body.as_bytes()).unwrap_err().to_string().contains(cause), "{body}");
    }
}

#[test]
fn points_that_are_left_out_repeat_only_in_curve_type_a03() {
    let with = |kind| document(&[series(kind, (0, 4), 60, &[(1, 5.0), (3, 7.0)])]);
    assert_series(&read(with(A03), &[("area", "DK1")]), PRICE, START, 60, &[5.0, 5.0, 7.0, 7.0]);
    assert_series(&read(with(""), &[]), PRICE, START, 60, &[5.0, f64::NAN, 7.0, f64::NAN]);
    assert_refused(&[with(A03)], &[("area", "DK2")], &["no area `DK2`"]);
    assert_refused(&[with(A03).replace(">3<", ">5<")], &[], &["0.csv:4", "beyond"]);
}

#[test]
fn resolutions_are_merged_unless_they_disagree() {
    let both = |hour| {
        document(&[
            series(A03, (0, 2), 60, &[(1, 9.0), (2, hour)]),
            series(A03, (1, 2), 30, &[(1, 1.0), (2, 3.0)]),
        ])
    };
    assert_series(&read(both(2.0), &[]), PRICE, START, 30, &[9.0, 9.0, 1.0, 3.0]);
    assert_refused(&[both(4.0)], &[], &["PT30M", "PT60M", "--area"]);
    assert_series(&read(both(4.0), &[("area", "PT60M")]), PRICE, START, 60, &[9.0, 4.0]);
}

#[test]
fn the_coupled_auction_is_read_unless_another_is_named() {
    let field = |name: &str, text: &str| format!("<{name}>{text}</{name}>");
    let file = document(&[
        series(&field("contract_MarketAgreement.type", "A07"), (0, 1), 60, &[(1, 3.0)]),
        series(
            &field("classificationSequence_AttributeInstanceComponent.position", "2"),
            (0, 1),
            60,
            &[(1, 2.0)],
        ),
        series("", (0, 1), 60, &[(1, 1.0)]),
    ]);
    assert!(read(&file, &[]).notes().concat().contains("`Sequence 2` left out"));
    for (flags, price) in
        [(&[][..], 1.0), (&[("area", "Sequence 2")], 2.0), (&[("area", "Intraday")], 3.0)]
    {
        assert_series(&read(&file, flags), PRICE, START, 60, &[price]);
    }
}

#[test]
fn the_files_in_an_archive_are_joined() {
    let day = |start, value| format!("time,{PRICE}\n{}", rows(start, 60, [value]));
    let (first, second) = (day(START, 1), gzipped(day("2025-01-13T01:00Z", 2).as_bytes()));
    let about = b"from;to;height\n2020-01-01;2021-01-01;48\n";
    let archive = zipped(&[
        ("b.csv.gz", &second),
        ("a.csv", first.as_bytes()),
        ("Metadaten.txt", about),
        ("notes.txt", b"Hello"),
    ]);
    assert_series(&read(&archive, &[]), PRICE, START, 60, &[1.0, 2.0]);
    assert_series(&read(&archive, &[("sheet", "a.csv")]), PRICE, START, 60, &[1.0]);
    assert_refused(&[zipped(&[("a.json", b"{\"a\": [")])], &[], &["a.json", "cut off"]);
    assert_refused(&[&second[..second.len() - 6]], &[], &["cannot unpack"]);
}

fn recorded(name: &str, flags: Flags) -> Option<History> {
    Some(read(std::fs::read(shared_data("replies")?.join(name)).unwrap(), flags))
}

#[test]
fn every_recorded_reply_is_read() {
    let offshore: Flags =
        &[("area", "Offshore Wind"), ("column", "ForecastDayAhead"), ("as", "wind_mw")];
    let replies: [(&str, Flags, &str, &str, usize, f64); 6] = [
        ("energinet-elspotprices.json", &[], PRICE, "2022-07-18T17:00Z", 5, 1371.13),
        (
            "energinet-forecasts.json",
            &[],
            "offshore_wind_day_ahead_mw",
            "2025-02-20T23:00Z",
            288,
            238_916.0,
        ),
        ("energinet-forecasts.json", offshore, "wind_mw", "2025-02-20T23:00Z", 288, 238_916.0),
        ("entsoe-prices-germany-two-auctions.xml", &[], PRICE, "2024-10-05T22:00Z", 48, 3326.83),
        ("entsoe-prices-spain.xml", &[], PRICE, "2025-09-28T22:00Z", 384, 30_251.89),
        ("open-meteo-wind.json", &[], "wind_speed_120m_m_s", "2025-12-22T00:00Z", 360, 2561.4),
    ];
    for (name, flags, column, start, steps, sum) in replies {
        let Some(history) = recorded(name, flags) else { return };
        assert_eq!((history.grid().start(), history.grid().len()), (at(start), steps), "{name}");
        let found: f64 = history.column(column).unwrap().iter().filter(|x| !x.is_nan()).sum();
        assert!((found - sum).abs() < 0.005, "{name}: {found}");
    }
    let wind = recorded("open-meteo-wind.json", &[]).unwrap();
    assert!(wind.notes()[0].contains("only 336 values for 360 times"));
    let empty = std::fs::read(shared_data("replies/energinet-empty.json").unwrap()).unwrap();
    assert_refused(&[empty], &[], &["the reply is empty"]);
}
