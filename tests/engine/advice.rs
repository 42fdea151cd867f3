//! What the program says of a plant that is legal, but is not what its author meant.

use std::fs;

use crate::support::{failure, heatplan, json, plant, reserves_example};

const TWO_TOWNS: &str = r#"
    node = { east = { demand_share = 0.67 }, west = { demand_share = 0.33 } }
    pipe.link = { from = "east", to = "west", max_mw = 5, two_way = true }
    electric_boiler.electrode = { node = "east", heat_max_mw = 40, efficiency = 0.99 }
    storage.tank = { node = "east", capacity_mwh = 100, initial_mwh = 50 }
    boiler.chips = { node = "west", fuel = "wood", heat_max_mw = 20, efficiency = 0.9 }
"#;

fn printed(folder: &std::path::Path, line: &str) -> String {
    String::from_utf8(heatplan(folder, line).assert().success().get_output().stdout.clone())
        .unwrap()
}

#[test]
fn a_commitment_or_a_backup_without_effect_is_named() {
    let with = |keys: &str| plant(&TWO_TOWNS.replace("fuel =", &format!("{keys}, fuel =")));
    let idle = with(r#"commitment = "day-ahead""#).warnings();
    assert!(idle.len() == 1 && idle[0].contains("`chips` is committed day-ahead"), "{idle:?}");
    assert!(with(r#"commitment = "day-ahead", heat_min_mw = 4"#).warnings().is_empty());

    let reserve = r#"reserve.mfrr_up = { units = ["electrode"], max_mw = 5, backup = ["chips"] }"#;
    let far = plant(&format!("{TWO_TOWNS}{reserve}")).warnings();
    assert!(far.len() == 1 && far[0].contains("`chips` backs up `mfrr_up`"), "{far:?}");
    let near = TWO_TOWNS.replace(r#"node = "west""#, r#"node = "east""#);
    assert!(plant(&format!("{near}{reserve}")).warnings().is_empty());
}

#[test]
fn a_plant_that_names_all_its_nodes_is_drawn_planned_and_sells_down() {
    let folder = reserves_example();
    let here = folder.path();
    let down = r#"reserve.mfrr_down = { units = ["electrode"], max_mw = 8 }"#;
    fs::write(here.join("two.toml"), plant(&format!("{TWO_TOWNS}{down}")).to_toml()).unwrap();
    printed(here, "check two.toml --out drawing");
    assert!(fs::read_to_string(here.join("drawing/report.html")).unwrap().contains("2 heat nodes"));
    let message = failure(here, "check two.toml --set node.east.demand_share=0.66", 2);
    assert!(message.contains("leave it 0.0100: make them add up to 1"), "{message}");

    let inputs = "two.toml --history history.csv --history other-reserves.csv --preset paper \
                  --scenarios 2";
    let offer = json(here, &format!("offer {inputs} --day 2026-01-15"));
    assert!(offer["expected_income"].as_f64().unwrap() > 0.0);
    assert!(printed(here, &format!("plan {inputs} --day 2026-01-15")).contains("tank  link"));
    let day = format!("simulate {inputs} --period 2026-01-15..2026-01-15");
    assert!(printed(here, &day).contains("`tank` has no `end_value`"));
    let kept = printed(here, &format!("{day} --set storage.tank.end_min_mwh=50"));
    assert!(!kept.contains("end_value"), "{kept}");
}
