//! Opens each kind of report in a browser. A new kind needs one more test like the first.
#![cfg(unix)]
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod browser;
mod markets;
mod plants;
mod recipes;
mod system;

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

#[test]
fn plan() {
    report(
        &example("town"),
        &format!("plan {TOWN} --day 2026-03-29 --vss --show-scenarios low-price"),
        7,
    );
}

#[test]
fn replan() {
    let (town, inputs) = (example("town"), format!("{TOWN} --preset paper"));
    heatplan(town.path(), &format!("plan {inputs} --day 2026-01-15 --out plan"));
    let state = "format = 1\ntime = 2026-01-15T06:10:00\nstorage.tank.level_mwh = 50
        unit = { straw.on = false, engine.on = false, air.out_until = 2026-01-16T00:00:00 }";
    fs::write(town.path().join("now.toml"), state).unwrap();
    report(&town, &format!("replan {inputs} --state now.toml --commitments plan"), 1);
}

#[test]
fn compare() {
    let line = format!("compare {TOWN} --period 2026-01-05..2026-01-09 --preset paper");
    report(&example("town"), &line, 4);
}

#[test]
fn ladder() {
    let line = format!("compare {TOWN} --period 2026-01-05..2026-01-05 --ladder --look-ahead 6");
    report(&example("town"), &line, 5);
}

#[test]
fn converge() {
    let sizes = "--counts 2,4 --repeats 2 --test-scenarios 20 --preset paper";
    let line = format!("converge plant.toml --history history.csv --day 2026-01-15 {sizes}");
    report(&example("town"), &line, 1);
}

#[test]
fn forecast() {
    let days = "--period 2026-01-05..2026-01-07 --timezone Europe/Copenhagen --horizon-days 2";
    report(&example("town"), &format!("forecast --history history.csv {days}"), 5);
}

#[test]
fn value() {
    report(
        &example("town"),
        "value study.toml --period 2026-01-05..2026-01-09 --policies hindsight",
        2,
    );
}

#[test]
fn value_by_period() {
    let days = "--period 2025-08-01..2025-08-01 --period 2026-02-01..2026-02-01 --warm-up-days 0";
    report(&example("paper"), &format!("value study.toml {days} --scenarios 2 --gap 0.05"), 6);
}

#[test]
fn household() {
    let quick = "--set simulated_prices.years=3 --set investment.cost=800";
    report(&example("household"), &format!("household future.toml {quick}"), 6);
}

#[test]
fn dragging_across_a_chart_zooms_to_those_days() {
    let line = format!("simulate {TOWN} --period 2026-01-01..2026-01-04 --policy hindsight");
    let mut page = report(&example("town"), &line, 2);
    let caption = "document.querySelector('.foot span').innerText";
    assert_eq!(page.evaluate(caption), "Local time, Europe/Copenhagen: 1 Jan 2026 to 4 Jan 2026");
    let frame = page.evaluate(
        "const svg = document.querySelector('svg'); svg.scrollIntoView(); \
         svg.getBoundingClientRect().toJSON()",
    );
    let [left, top, width] = ["left", "top", "width"].map(|key| frame[key].as_f64().unwrap());
    for (kind, share) in [("mousePressed", 0.35), ("mouseMoved", 0.7), ("mouseReleased", 0.7)] {
        let (x, y) = (left + share * width, top + 50.0);
        let event = json!({ "type": kind, "x": x, "y": y, "button": "left", "clickCount": 1 });
        page.call("Input.dispatchMouseEvent", event);
    }
    assert_eq!(page.evaluate(caption), "Local time, Europe/Copenhagen: 2 Jan 2026 to 3 Jan 2026");
    assert_charts_are_drawn(&mut page);
    assert_quiet(&page);
}

#[test]
fn a_year_of_quarter_hours_is_small_and_drawn_with_few_points() {
    let folder = example("town");
    let day = "--period 2026-01-01..2026-01-01 --policy hindsight";
    heatplan(folder.path(), &format!("simulate {TOWN} {day} --out out"));
    let table = folder.path().join("out/dispatch.csv");
    let header = fs::read_to_string(&table).unwrap().lines().next().unwrap().to_owned();
    let mut csv = header.clone();
    // The worst case: every column is in use in every step, with all its digits.
    for step in 0..35_040 {
        csv += &format!("\n{}", jiff::Timestamp::from_second(1_735_686_000 + 900 * step).unwrap());
        let cells =
            (1..header.split(',').count()).map(|column| (step as f64 * column as f64).sin());
        csv.extend(cells.map(|wave| format!(",{}", 9.0 + 8.0 * wave)));
    }
    fs::write(table, csv).unwrap();
    let saved = folder.path().join("out/summary.json");
    let mut summary: Value = serde_json::from_slice(&fs::read(&saved).unwrap()).unwrap();
    summary["sha256"] = json!({});
    fs::write(saved, summary.to_string()).unwrap();
    heatplan(folder.path(), "report out");
    let path = folder.path().join("out/report.html");
    assert!(path.metadata().unwrap().len() < 10_000_000);
    let mut page = Browser::open(&path);
    assert_charts_are_drawn(&mut page);
    let points =
        page.evaluate("document.querySelector('.mark').getAttribute('d').split('L').length");
    assert!((365..4000).contains(&points.as_u64().unwrap()), "{points}");
    assert_quiet(&page);
}

#[test]
fn names_stay_text() {
    const MARKUP: &str = "</script><img src=x>";
    let folder = example("town");
    for (file, plain, odd) in [
        ("plant.toml", "Example town", MARKUP.to_owned()),
        ("plant.toml", "[boiler.straw]", format!("[boiler.\"{MARKUP}\"]")),
        ("plant.toml", "[storage.tank]", "[storage.\"=1+1\"]".to_owned()),
        ("study.toml", "case.second-tank", format!("case.\"../{MARKUP}\"")),
        ("study.toml", "case.larger-heat-pump", "case.\"=1+1\"".to_owned()),
    ] {
        let path = folder.path().join(file);
        fs::write(&path, fs::read_to_string(&path).unwrap().replace(plain, &odd)).unwrap();
    }
    let days = "--period 2026-01-05..2026-01-05";
    for (line, table) in [
        (format!("simulate {TOWN} {days} --policy hindsight"), "dispatch.csv"),
        (format!("value study.toml {days} --policies hindsight"), "cases.csv"),
    ] {
        let mut page = report(&folder, &line, 2);
        assert_eq!(page.evaluate("document.images.length"), 0);
        let chart = page.evaluate("document.querySelector('figure').innerText");
        assert!(chart.as_str().unwrap().contains(MARKUP), "{chart}");
        let csv = fs::read_to_string(folder.path().join("out").join(table)).unwrap();
        assert!(csv.contains("'=1+1") && !csv.split([',', '\n']).any(|cell| cell.starts_with('=')));
    }
    for file in fs::read_dir(folder.path().join("out")).unwrap() {
        assert!(!file.unwrap().file_name().to_string_lossy().contains(['<', '=']));
    }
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
    saved_report(folder, charts)
}

/// The same for the results in `out`.
fn saved_report(folder: &TempDir, charts: usize) -> Browser {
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
    page.wait_for("innerWidth === 375");
    assert_eq!(page.evaluate("document.documentElement.scrollWidth <= 375"), true, "too wide");
    page.call("Emulation.clearDeviceMetricsOverride", json!({}));
    page.wait_for("innerWidth > 375");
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
