//! A site as format 1 stored it, on synthetic data. Never edit its files: a new format gets a folder
//! beside `format-1/`.

use std::{fs, path::Path};

use serde_json::json;

use crate::support::{Site, tasks};

#[test]
fn a_site_of_format_1_opens_whole_and_goes_on() {
    let (site, saved) = (Site::new("", ""), Path::new(env!("CARGO_MANIFEST_DIR")));
    for name in ["site.toml", "plant.toml", "site.sqlite"] {
        fs::copy(saved.join("tests/site/format-1").join(name), site.path(name)).unwrap();
    }
    site.output("export . --out all", 0);
    let rows = ["history", "temperature_forecast_c", "events", "decisions"];
    assert_eq!(rows.map(|name| site.table(&format!("all/{name}.csv")).rows()), [311, 311, 1, 6]);
    heatplan::verify(&site.path("all/decisions/2026-01-15-bid-1")).unwrap();
    for name in ["2026-01-13-settle-1", "2026-01-14-replan-2", "2026-01-15-schedule-1"] {
        site.output(&format!("rerun . {name}"), 0);
    }
    let (status, page) = site.serve().ask("GET /", &[], "");
    assert!(status == 200 && page.contains("2026-01-15-bid-1") && page.contains("Tue 13 Jan"));
    let report = site.run("2026-01-15T01:00:00");
    assert!(tasks(&report["done"]).contains(&"settle") && report["missed"] == json!([]));
}
