//! The page of a whole-system study, and its choice of two runs.

use std::fs;

use serde_json::{Value, json};

use super::{Browser, assert_charts_are_drawn, assert_quiet, example, report};

fn choose(page: &mut Browser, [reference, main]: [usize; 2]) {
    page.evaluate(&format!(
        "document.querySelectorAll('.chooser select').forEach((list, role) => {{
            list.selectedIndex = [{reference}, {main}][role];
            list.dispatchEvent(new Event('change'));
        }})"
    ));
    assert_charts_are_drawn(page);
}

/// The value of `expression` for each `chart` under a heading.
fn under(page: &mut Browser, heading: &str, expression: &str) -> Value {
    page.evaluate(&format!(
        "charts.filter(chart => chart.figure.closest('section').firstChild.innerText === '{heading}')
            .map(chart => {expression})"
    ))
}

#[test]
fn a_sweep_is_drawn_across_its_runs() {
    let folder = example("country");
    let mut page = report(&folder, "system study.toml --set hours=840", 30);
    let summary: Value =
        serde_json::from_slice(&fs::read(folder.path().join("out/summary.json")).unwrap()).unwrap();
    let runs = summary["runs"].as_array().unwrap();
    let last_change = |page: &mut Browser, heading: &str, label: &str| {
        let drawn =
            under(page, heading, "[chart.panels[0].label, chart.panels[0].series[0].values]");
        let drawn: Vec<(String, Vec<f64>)> = serde_json::from_value(drawn).unwrap();
        drawn.iter().find(|own| own.0.starts_with(label)).unwrap().1[4]
    };
    let price = |run: usize| runs[run]["consumer_price"]["heat"].as_f64().unwrap();
    let drawn = last_change(&mut page, "Prices across the runs", "Consumer price of heat");
    assert!((drawn - (price(4) - price(0))).abs() < 1e-3, "{drawn}");
    // The group is the first two technologies: 4,500 MW on land and 2,000 MW at sea.
    let wind = |run: usize| {
        let value = |index: usize| runs[run]["technologies"][index]["marginal_value"].as_f64();
        (4500.0 * value(0).unwrap() + 2000.0 * value(1).unwrap()) / 6500.0
    };
    let drawn = last_change(&mut page, "Marginal values across the runs", "wind");
    assert!((drawn - (wind(4) - wind(0))).abs() < 0.1, "{drawn}");
}

#[test]
fn the_reader_chooses_two_runs_whose_names_stay_text() {
    const MARKUP: &str = "</script></option><img src=x>";
    let folder = example("greenfield");
    let study = folder.path().join("study.toml");
    let text = fs::read_to_string(&study).unwrap();
    fs::write(&study, text.replace("case.hourly", &format!("case.\"{MARKUP}\""))).unwrap();
    let cases = ["--case", "electricity-only", "--case", "base", "--case", MARKUP];
    let line = ["system", "study.toml", "--set", "hours=72", "--out", "out"];
    assert_cmd::cargo::cargo_bin_cmd!("heatplan")
        .current_dir(&folder)
        .args(line)
        .args(cases)
        .assert()
        .success();
    let mut page = super::saved_report(&folder, 21);
    let captions = "chart.figure.querySelector('figcaption').innerText";
    let names = "chart.panels[0].series.map(series => series.name)";
    let (without, with) = ("base, storage_scale = 0", "base, storage_scale = 1");

    choose(&mut page, [1, 2]);
    assert_eq!(under(&mut page, "Dispatch", captions), json!([without, with]));
    assert_eq!(under(&mut page, "Capacities", names), json!([[without, with]]));
    let tables =
        "[...document.querySelectorAll('[data-option]:not([hidden])')].map(e => e.dataset.option)";
    assert_eq!(page.evaluate(tables), json!(["2"]));
    assert_eq!(page.evaluate("location.hash"), "#compare=2,3");

    // The first has no heat, and the other has shorter steps, so their days cannot share an axis.
    choose(&mut page, [0, 4]);
    assert_eq!(under(&mut page, "Dispatch", "chart.panels.length"), json!([1, 4]));
    let days = under(&mut page, "The mean day", captions);
    assert!(days[1].as_str().unwrap().starts_with(MARKUP), "{days}");
    assert_eq!(page.evaluate("document.images.length"), 0);

    page.evaluate("location.hash = '#compare=2,2'");
    page.wait_for("document.querySelector('select').selectedIndex === 1");
    assert_eq!(under(&mut page, "Dispatch", captions), json!([without]));
    assert_quiet(&page);
}
