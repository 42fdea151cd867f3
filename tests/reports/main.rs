//! Opens each kind of report in a browser. A new kind needs one more test like the first.
#![cfg(unix)]
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod browser;

use std::{fs, path::Path};

use assert_cmd::cargo::cargo_bin_cmd;
use browser::Browser;
use serde_json::{Value, json};
use tempfile::TempDir;

const TOWN: &str = "plant.toml --history history.csv --scenarios 5";

#[test]
fn simulate() {
    let line = format!("simulate {TOWN} --period 2025-10-25..2025-10-27 --policy deterministic");
    report(&example("town"), &line, 2);
}

fn heatplan(folder: &Path, line: &str) {
    cargo_bin_cmd!("heatplan").current_dir(folder).args(line.split(' ')).assert().success();
}

fn example(name: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    heatplan(folder.path(), &format!("init . --example {name}"));
    folder
}

/// Runs the command `line` in `folder`, and checks all that holds for every report.
fn report(folder: &TempDir, line: &str, charts: usize) -> Browser {
    heatplan(folder.path(), &format!("{line} --out out"));
    let path = folder.path().join("out/report.html");
    let first = fs::read(&path).unwrap();
    fs::remove_file(&path).unwrap();
    heatplan(folder.path(), "report out");
    assert!(fs::read(&path).unwrap() == first, "saved results give another page");

    let mut page = Browser::open(&path);
    assert_eq!(page.evaluate("document.querySelectorAll('figure.chart').length"), charts);
    let summary = fs::read(folder.path().join("out/summary.json")).unwrap();
    assert_figures_equal(&mut page, &serde_json::from_slice(&summary).unwrap());
    assert_eq!(page.evaluate("/NaN|undefined|Infinity/.test(document.body.innerText)"), false);
    assert_charts_are_drawn(&mut page);

    let phone = json!({ "width": 375, "height": 700, "deviceScaleFactor": 1, "mobile": false });
    page.call("Emulation.setDeviceMetricsOverride", phone);
    assert_eq!(page.evaluate("document.documentElement.scrollWidth <= 375"), true, "too wide");
    page.call("Emulation.clearDeviceMetricsOverride", json!({}));
    assert_quiet(&page);
    page
}

fn assert_charts_are_drawn(page: &mut Browser) {
    let blank = "[...document.querySelectorAll('figure.chart')].filter(figure => {
        const panels = [...figure.querySelectorAll('svg')];
        const drawn = svg => [...svg.querySelectorAll('.mark')].some(m => m.getBBox().width > 0);
        return !panels.length || !panels.every(drawn);
    }).map(figure => figure.innerText)";
    assert_eq!(page.evaluate(blank), json!([]));
}

fn assert_figures_equal(page: &mut Browser, summary: &Value) {
    let shown =
        "[...document.querySelectorAll('[data-key]')].map(e => [e.dataset.key, e.innerText])";
    let shown: Vec<(String, String)> = serde_json::from_value(page.evaluate(shown)).unwrap();
    assert!(shown.len() >= 2, "the page shows no figures");
    for (pointer, text) in shown {
        let scale = if text.ends_with('%') { 100.0 } else { 1.0 };
        let digits = text.replace('−', "-").replace([',', '%'], "");
        let decimals = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len() as i32);
        let saved = scale * summary.pointer(&pointer).and_then(Value::as_f64).unwrap();
        let error = (digits.parse::<f64>().unwrap() - saved).abs();
        assert!(error <= 0.5001 * 0.1f64.powi(decimals), "{pointer} is {saved}, shown as {text}");
    }
}

/// No error, no message, and no request but for the page itself.
fn assert_quiet(page: &Browser) {
    for kind in ["Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded"] {
        assert_eq!(page.events_of(kind), [&Value::Null; 0]);
    }
    let requests = page.events_of("Network.requestWillBeSent");
    let urls = requests.iter().map(|event| event["request"]["url"].as_str().unwrap());
    let fetched: Vec<&str> = urls.filter(|url| *url != "data:,").collect();
    assert!(fetched.len() == 1 && fetched[0].ends_with("/report.html"), "{fetched:?}");
}
