//! Who may use the page, and what it refuses.

use crate::support::{MORNING, Site, at};

const TRIP: &str = "unit=air&until=2026-01-14T18:00";
const STATE: &str = "level_mwh.tank=99&heat_mw.air=1&heat_mw.electrode=0&heat_mw.straw=9&on.straw=on\
    &heat_mw.gas=0&heat_mw.engine=0";

fn events(site: &Site) -> Vec<String> {
    let events = site.store().events(at("2026-01-01T00:00")..=at(MORNING), at(MORNING)).unwrap();
    events.into_iter().map(|event| event.who).collect()
}

#[test]
fn a_foreign_host_a_foreign_origin_and_a_large_request_change_nothing() {
    let site = Site::example("");
    let served = site.serve();
    assert!(served.host.starts_with("127.0.0.1:"));
    for (host, status) in [
        ("Host: example.com", 403),
        ("Host: localhost.example.com", 403),
        ("Host: localhost:1", 200),
    ] {
        assert_eq!(served.ask("GET /", &[host], "").0, status, "{host}");
    }
    for header in [
        "Origin: http://example.com",
        "Origin: null",
        "Origin: http://127.0.0.1:1",
        "Sec-Fetch-Site: cross-site",
    ] {
        for line in ["POST /state", "POST /trip", "POST /replan", "POST /approve"] {
            assert_eq!(served.ask(line, &[header], STATE).0, 403, "{line} {header}");
        }
    }
    assert_eq!(served.ask("POST /state", &[], &format!("{STATE}&x={}", "x".repeat(66_000))).0, 413);
    assert_eq!(served.ask("PUT /state", &[], STATE).0, 405);
    assert_eq!(served.ask("GET /decisions/../site.toml", &[], "").0, 404);
    for (line, body, cause) in [
        ("POST /state", STATE.replace("99", "99000"), "in MWh"),
        ("POST /state", STATE.replace("99", "NaN"), "has no number"),
        ("POST /state", format!("{STATE}&time=2026-01-15T09:00"), "last 24 hours"),
        ("POST /trip", TRIP.replace("air", "sea"), "no such unit"),
        ("POST /trip", TRIP.replace("18:", "08:"), "still to come"),
        ("POST /approve", "orders=2026-01-15-bid-1".to_owned(), "not a set of orders"),
    ] {
        let (status, page) = served.ask(line, &[], &body);
        assert!(status == 400 && page.contains(cause), "{body}: {status}");
    }
    assert!(events(&site).is_empty());
    assert_eq!(
        served.ask("POST /state", &[&format!("Origin: http://{}", served.host)], STATE).0,
        303
    );
    assert_eq!(events(&site), ["operator"]);
}

#[test]
fn a_page_that_others_can_reach_needs_a_password() {
    for web in ["address = '0.0.0.0'", "hosts = ['plant.example']"] {
        let (_, message) = Site::example(&format!("[web]\n{web}")).output("serve . --port 0", 2);
        assert!(message.contains("has no password"), "{message}");
    }
    let site = Site::example("[web]\nhosts = ['plant.example']\npassword_file = 'password'");
    site.write("password", "short");
    assert!(site.output("serve . --port 0", 2).1.contains("too short"));
    site.write("password", "correct horse battery\n");
    let (served, proxied) =
        (site.serve(), ["Host: plant.example", "Origin: https://plant.example"]);
    // Ida with that password, and with "wrong".
    let [right, wrong] = ["SWRhOmNvcnJlY3QgaG9yc2UgYmF0dGVyeQ==", "SWRhOndyb25n"]
        .map(|own| format!("Authorization: Basic {own}"));
    assert_eq!(served.ask("GET /", &proxied, "").0, 401);
    assert_eq!(served.ask("POST /trip", &[proxied[0], proxied[1], &wrong], TRIP).0, 401);
    assert_eq!(
        served.ask("POST /trip", &[proxied[0], proxied[1], &right], &format!("{TRIP}&who=Bo")).0,
        303
    );
    assert_eq!(events(&site), ["Ida"]);
}
