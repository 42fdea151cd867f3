//! The data services' recorded replies and documented errors.

use std::{fs, sync::Mutex};

use heatplan::TimeGrid;
use heatplan_series::shared_data;
use heatplan_site::later;
use jiff::Timestamp;
use serde_json::{Value, json};

use crate::{
    mock::{Mock, Reply},
    support::{Site, at},
};

const PLANT: &str = "format = 1\ncurrency = 'EUR'\ntimezone = 'Europe/Copenhagen'
market.step_minutes = 60\nheat_pump.air = { heat_max_mw = 16, cop = 3 }";
const KEY: &str = "s3cret/key+of=the-plant";
const ENTSOE: &str = "[entsoe.spot]\narea = '10YES-REE------0'\nkey_file = 'key'";
const ENERGINET: &str = "[energinet.spot]\narea = 'DK1'";

/// A site whose one service gives `replies` in turn, and then the last one again. Run it at night,
/// when nothing but fetching is due.
fn site(table: &str, days: u32, replies: Vec<Reply>) -> (Site, Mock) {
    let replies = Mutex::new(replies);
    let mock = Mock::start(move |_| {
        let mut left = replies.lock().unwrap();
        Some(if left.len() > 1 { left.remove(0) } else { left[0].clone() })
    });
    let site = Site::new(PLANT, &format!("{table}\nurl = '{}'\nhistory_days = {days}", mock.url));
    site.write("key", &format!("{KEY}\n"));
    (site, mock)
}

fn recorded(name: &str) -> Option<Reply> {
    Some(("200 OK", fs::read_to_string(shared_data("replies")?.join(name)).unwrap()))
}

fn prices(site: &Site, from: &str, hours: usize) -> Vec<f64> {
    let (store, grid) = (site.store(), TimeGrid::new(from.parse().unwrap(), 3600, hours));
    store.column("price_eur_mwh", grid, store.as_of(Timestamp::MAX).unwrap()).unwrap()
}

fn acknowledgement(text: &str) -> Reply {
    let reason = format!("<Reason><code>999</code><text>{text}</text></Reason>");
    (
        "200 OK",
        format!(
            "<?xml version=\"1.0\"?><Acknowledgement_MarketDocument>{reason}</Acknowledgement_MarketDocument>"
        ),
    )
}

#[test]
fn recorded_replies_reach_the_database() {
    let Some(empty) = recorded("energinet-empty.json") else { return };
    let (danish, mock) =
        site(ENERGINET, 2, vec![empty, recorded("energinet-elspotprices.json").unwrap()]);
    let nothing = danish.run("2022-07-19T03:00:00");
    assert_eq!([&nothing["done"], &nothing["warnings"]], [&json!([]); 2]);
    danish.run("2022-07-19T03:15:00");
    assert_eq!(prices(&danish, "2022-07-18T20:00Z", 2), [451.5, 469.859985]);
    let call = &mock.calls()[0];
    let asked = ["start", "end", "timezone", "filter"].map(|key| call.query[key].as_str());
    assert_eq!(call.path, "/dataset/Elspotprices");
    assert_eq!(asked, ["2022-07-17T01:00", "2022-07-21T01:00", "UTC", r#"{"PriceArea":["DK1"]}"#]);

    for (file, now, first, hours) in [
        ("entsoe-prices-spain.xml", "2025-10-02T03:00:00", "2025-09-28T22:00Z", 96),
        ("entsoe-prices-germany-two-auctions.xml", "2024-10-07T03:00:00", "2024-10-05T22:00Z", 24),
    ] {
        let (site, mock) = site(ENTSOE, 2, vec![recorded(file).unwrap()]);
        site.run(now);
        assert!(prices(&site, first, hours).iter().all(|price| price.is_finite()), "{file}");
        assert_eq!(mock.calls()[0].query["securityToken"], KEY);
    }
    // Wind is not taken for the temperature that was asked for.
    let (windy, _) = site(
        "[open_meteo.w]\nlatitude = 54\nlongitude = 9",
        2,
        vec![recorded("open-meteo-wind.json").unwrap()],
    );
    assert!(
        windy.run("2025-12-23T03:00:00")["warnings"]
            .to_string()
            .contains("no column `temperature_c`")
    );
}

#[test]
fn a_long_history_comes_in_windows_that_go_on_after_a_refusal() {
    let nothing = acknowledgement("No matching data found");
    let (site, mock) =
        site(ENTSOE, 800, vec![nothing.clone(), ("429 Too Many", String::new()), nothing]);
    let windows = |now: &str| {
        site.run(now);
        Vec::from_iter(
            mock.calls()
                .iter()
                .map(|call| format!("{} {}", call.query["periodStart"], call.query["periodEnd"])),
        )
    };
    assert_eq!(
        windows("2026-01-14T03:00:00"),
        ["202311060200 202410310200", "202410310200 202510260200"]
    );
    assert!(windows("2026-01-14T03:09:00").is_empty());
    assert_eq!(
        windows("2026-01-14T03:10:00"),
        ["202410310200 202510260200", "202510260200 202601160200"]
    );
    assert_eq!(windows("2026-01-14T03:25:00"), ["202601120200 202601160200"]);
}

#[test]
fn a_reply_that_stops_short_is_followed_by_a_call_for_the_rest() {
    let mock = Mock::start(|call| {
        let start: Timestamp = format!("{}Z", call.query["start"]).parse().unwrap();
        let hours = (0..100)
            .map(|hour| later(start, 60 * hour))
            .filter(|time| *time < at("2026-01-15T00:00"));
        let record = |time: Timestamp| json!({ "TimeUTC": time.strftime("%FT%T").to_string(), "DayAheadPriceEUR": 50, "DayAheadPriceDKK": 373 });
        Some(("200 OK", json!({ "records": hours.map(record).collect::<Value>() }).to_string()))
    });
    let site = Site::new(PLANT, &format!("{ENERGINET}\nurl = '{}'\nhistory_days = 10", mock.url));
    site.run("2026-01-14T03:00:00");
    assert_eq!(prices(&site, "2026-01-04T02:00Z", 261), [50.0; 261]);
}

#[test]
fn an_error_is_a_warning_that_never_shows_the_key() {
    let replies = vec![
        ("400 Bad Request", format!("Unknown token {KEY}")),
        ("302 Found\r\nLocation: /elsewhere?again", "s3cret%2Fkey%2Bof%3Dthe-plant".to_owned()),
        acknowledgement(&format!("Invalid request for {KEY}")),
        ("200 OK", format!("{{\"error\": true, \"reason\": \"{KEY} has expired\"}}")),
        ("200 OK", "<html>Maintenance</html>".to_owned()),
        ("503 Unavailable\r\nRetry-After: Wed, 14 Jan 2026 04:00:00 GMT", String::new()),
    ];
    let (site, mock) = site(ENTSOE, 2, replies);
    for (tens, cause) in
        ["400", "302", "Invalid request", "has expired", "web page", "503"].into_iter().enumerate()
    {
        let (json, complaint) =
            site.output(&format!("run . --now 2026-01-14T03:{tens}0:00 --json"), 0);
        assert!(
            complaint.contains(cause) && !(json + &complaint).contains("s3cret"),
            "{complaint}"
        );
    }
    site.run("2026-01-14T04:59:00");
    assert_eq!(mock.calls().len(), 6);
    site.run("2026-01-14T05:00:00");
    assert_eq!(mock.calls().len(), 1);
    assert!(
        !String::from_utf8_lossy(&fs::read(site.path("site.sqlite")).unwrap()).contains("s3cret")
    );
}
