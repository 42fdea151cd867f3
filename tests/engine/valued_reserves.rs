//! Cases of a value study that add, change or lose reserves.

use std::fs;

use serde_json::{Value, json};

use crate::support::{failure, json as summary, reserves_example};

const HEAD: &str = r#"
format = 1
currency = "EUR"
timezone = "Europe/Copenhagen"
heat = { unserved_cost = 1000, surplus_cost = 10 }
fuel.gas.price = 40
boiler.gas = { fuel = "gas", heat_max_mw = 60, efficiency = 1.0 }
storage.tank = { capacity_mwh = 200, initial_mwh = 100 }
"#;
const STUDY: &str = r#"
format = 1
plant = "plant.toml"
history = ["history.csv", "reserves.csv", "down.csv"]
periods = ["2026-01-12..2026-01-13"]
policies = ["hindsight"]
discount_rate = 0.05
years = 10
baseline = "today"
case.today = {}
"#;

/// A MW of mFRR down earns 5 EUR in every hour.
fn folder(plant: &str, cases: &str) -> tempfile::TempDir {
    let folder = reserves_example();
    let here = folder.path();
    let history = fs::read_to_string(here.join("history.csv")).unwrap();
    let rows = history.lines().skip(1).map(|row| format!("{},5\n", row.split(',').next().unwrap()));
    let down = format!("time,mfrr_down_capacity_eur_mw_h\n{}", rows.collect::<String>());
    fs::write(here.join("down.csv"), down).unwrap();
    fs::write(here.join("plant.toml"), format!("{HEAD}{plant}")).unwrap();
    fs::write(here.join("study.toml"), format!("{STUDY}{cases}")).unwrap();
    folder
}

fn figure(summary: &Value, case: &str, key: &str) -> f64 {
    summary["cases"][case]["hindsight"][key].as_f64().unwrap()
}

#[test]
fn reserve_income_decides_whether_an_electric_boiler_pays() {
    let boiler = "investment = 1.5e6\nadd.electric_boiler.new = \
        { heat_max_mw = 10, efficiency = 1.0, power_taxes = { network = 100 } }";
    let reserve = r#"add.reserve.mfrr_down = { units = ["new"], max_mw = 10 }"#;
    let cases = format!(
        "[case.alone]\n{boiler}\n[case.selling]\n{boiler}\n{reserve}\n\
        [case.capped]\n{boiler}\n{reserve}\nset.reserve.mfrr_down.max_mw = 2"
    );
    let folder = folder("", &cases);
    let found = summary(folder.path(), "value study.toml --out worth");
    let page = fs::read_to_string(folder.path().join("worth/report.html")).unwrap();
    assert!(page.contains("/cases/capped/hindsight/annual_reserve_income\">87,600<"));
    for (case, mw, pays) in [("alone", 0.0, false), ("selling", 10.0, true), ("capped", 2.0, false)]
    {
        for key in ["annual_reserve_income", "annual_saving"] {
            assert!((figure(&found, case, key) - mw * 5.0 * 8760.0).abs() < 1.0, "{case}: {found}");
        }
        assert_eq!(figure(&found, case, "npv") > 0.0, pays, "{case}");
    }
}

#[test]
fn a_removed_unit_leaves_every_key_that_names_it() {
    let plant = r#"
        market = { imbalance_cost = 30, block_orders = ["engine"] }
        boiler.spare = { fuel = "gas", heat_max_mw = 5, efficiency = 0.9 }
        electric_boiler.old = { heat_max_mw = 5, efficiency = 1.0 }
        waste_heat.condenser = { heat_max_mw = 9, follows = { unit = "engine", share = 0.1 } }
        reserve.mfrr_up = { units = ["engine", "old"], from_standstill = ["engine"], backup = ["spare"], max_mw = 3 }
        reserve.mfrr_down = { units = ["old"], max_mw = 3 }
        back_pressure.engine = { fuel = "gas", heat_max_mw = 4, heat_min_mw = 4, power_to_heat = 0.8, total_efficiency = 0.9 }
    "#;
    let cases = r#"
        case.engine.without = ["engine", "spare", "condenser"]
        case.both.without = ["engine", "old"]
        case.product.without = ["reserve.mfrr_down"]
        [case.replaced]
        without = ["old"]
        add.electric_boiler.new = { heat_max_mw = 5, efficiency = 1.0 }
        set.reserve.mfrr_down.units = ["new"]
    "#;
    let found = summary(folder(plant, cases).path(), "value study.toml");
    let changes = |case: &str| &found["definitions"][case]["changes"];
    let without =
        |names: &[&str]| json!(names.iter().map(|n| format!("without {n}")).collect::<Vec<_>>());
    assert_eq!(*changes("engine"), without(&["engine", "condenser", "spare"]));
    let all = ["engine", "condenser", "old", "reserve.mfrr_up", "reserve.mfrr_down"];
    assert_eq!(*changes("both"), without(&all));
    assert!(!changes("replaced").to_string().contains("without reserve"));
    let income = |case| figure(&found, case, "annual_reserve_income");
    assert!(income("both") == 0.0 && income("engine") > 0.0 && income("product") < income("today"));

    let twice = r#"case.twice.add.reserve.mfrr_down = { units = ["old"], max_mw = 1 }"#;
    assert!(
        failure(folder(plant, twice).path(), "value study.toml", 2)
            .contains("already in the plant")
    );
}
