//! Chromium as an operator.

use std::fs::File;

use serde_json::json;

use crate::{
    browser::Browser,
    support::{MORNING, Site},
};

const MARKUP: &str = "<img src=x onerror=document.title=1>'\"&amp;";

/// Fills in the form that posts to `action`, presses its button, and waits for the next page.
fn submit(browser: &mut Browser, action: &str, fields: &[(&str, &str)]) {
    let loads = browser.events_of("Page.loadEventFired").len();
    browser.evaluate(&format!(
        "{{ const form = document.querySelector('form[action=\"{action}\"]');
        form.closest('details')?.querySelector('summary').click();
        for (const [name, value] of {}) form.elements[name].value = value;
        form.querySelector('button').click(); }}",
        json!(fields)
    ));
    browser.wait_for_load(loads);
}

fn text(browser: &mut Browser, id: &str) -> String {
    let found = browser.evaluate(&format!("document.getElementById('{id}')?.textContent ?? ''"));
    found.as_str().unwrap().to_owned()
}

#[test]
fn an_operator_enters_a_trip_replans_and_approves() {
    let site = Site::example("wait_for_approval = true");
    let pump = format!("[heat_pump.{}]", json!(MARKUP));
    site.write("plant.toml", &site.read("plant.toml").replace("[heat_pump.air]", &pump));
    site.run(MORNING);
    let served = site.serve();
    let browser = &mut Browser::visit(&format!("http://{}/", served.host));
    assert!(
        ["12:00", "in 1 h 30 min", "Waiting for approval"]
            .iter()
            .all(|own| text(browser, "gate").contains(own))
    );
    let typing = "{ const who = document.getElementById('who'); who.value = NAME; who.dispatchEvent(new Event('input')); }";
    browser.evaluate(&typing.replace("NAME", &json!(MARKUP).to_string()));

    submit(browser, "/trip", &[("unit", MARKUP), ("until", "2026-01-15T06:00"), ("note", MARKUP)]);
    assert!(text(browser, "units").contains("Out until Thu 15 Jan 06:00"));
    assert!(text(browser, "overtaken").contains("does not yet know"));

    // As if a long solve were at work.
    let solve = File::create(site.path(".run.lock")).unwrap();
    solve.lock().unwrap();
    submit(browser, "/replan", &[]);
    submit(browser, "/state", &[("level_mwh.tank", "77.5")]);
    assert!(
        text(browser, "working").contains("Replanning")
            && text(browser, "stores").contains("78 of 400 MWh")
    );
    // The page that says so polls, and loads itself again when the replan is done.
    let loads = browser.events_of("Page.loadEventFired").len();
    drop(solve);
    browser.wait_for_load(loads);
    assert!(text(browser, "working").is_empty());
    assert!(text(browser, "overtaken").is_empty() && text(browser, "bids").contains("Version 2"));
    assert_eq!(served.ask("POST /approve", &[], "orders=2026-01-15-bid-1").0, 400);
    assert!(site.outbox().is_empty());

    submit(browser, "/approve", &[]);
    assert!(text(browser, "gate").contains(&format!("In the outboxApproved by {MARKUP}")));
    assert_eq!(site.outbox(), ["2026-01-15-bid-2"]);
    let schedule = site.table("outbox/2026-01-15-bid-2/schedule.csv");
    assert_eq!(schedule.numbers(&format!("{MARKUP}.heat_mw")).unwrap()[..6], [0.0; 6]);
    assert!(
        text(browser, "log")
            .contains(&format!("{MARKUP} is out until 2026-01-15 06:00 CET: {MARKUP}"))
    );
    assert_eq!(
        browser.evaluate(
            "[document.images.length, document.querySelectorAll('.chart svg path').length > 8]"
        ),
        json!([0, true])
    );

    for width in [1440, 820, 390] {
        let size =
            json!({ "width": width, "height": 900, "deviceScaleFactor": 1, "mobile": false });
        browser.call("Emulation.setDeviceMetricsOverride", size);
        browser.wait_for(&format!("innerWidth == {width}"));
        assert_eq!(
            browser.evaluate("document.documentElement.scrollWidth <= innerWidth"),
            true,
            "{width}"
        );
    }
    assert!(browser.events_of("Runtime.exceptionThrown").is_empty());
    assert_eq!(browser.events_of("Log.entryAdded"), [&json!(null); 0]);
    for request in browser.events_of("Network.requestWillBeSent") {
        let url = request["request"]["url"].as_str().unwrap();
        assert!(
            url.starts_with(&format!("http://{}/", served.host)) || url.starts_with("data:"),
            "{url}"
        );
    }
    let (status, report) = served.ask("GET /decisions/2026-01-15-bid-2/report.html", &[], "");
    assert!(status == 200 && report.contains("sandbox allow-scripts") && !report.contains("<img"));
}
