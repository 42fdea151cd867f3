//! Plans each recipe as the manual prints it, and checks what the manual says of it.

use std::fs;

use heatplan::{Results, Table};
use tempfile::TempDir;

use super::heatplan;

const PAGE: &str = include_str!("../../docs/recipes.md");
const MORNING: std::ops::Range<usize> = 0..12;
const AFTERNOON: std::ops::Range<usize> = 12..24;
const DAY: std::ops::Range<usize> = 0..24;

/// The first TOML under a heading.
pub fn recipe(heading: &str) -> &'static str {
    let (_, below) = PAGE.split_once(&format!("# {heading}\n")).unwrap();
    below.split_once("```toml\n").unwrap().1.split_once("```").unwrap().0
}

/// A folder with the page's first plant and `tables`, and the page's day as `fan.csv`.
pub fn folder_with(tables: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let plant = format!("{}\n{tables}", recipe("The plant to start from"));
    let mut fan = "scenario,probability,time,heat_demand_mw,price_eur_mwh,harbour_mw\n".to_owned();
    for hour in DAY {
        let price = if MORNING.contains(&hour) { 20 } else { 120 };
        fan += &format!("1,1,2026-01-15T{hour:02}:00:00+01:00,10,{price},4\n");
    }
    fs::write(folder.path().join("plant.toml"), plant).unwrap();
    fs::write(folder.path().join("fan.csv"), fan).unwrap();
    folder
}

struct Schedule(Table);

impl Schedule {
    fn of(tables: &str) -> Self {
        let folder = folder_with(tables);
        heatplan(folder.path(), "plan plant.toml --fan fan.csv --gap 0 --out out");
        Self(Results::load(&folder.path().join("out")).unwrap().tables()["schedule"].clone())
    }

    /// The page's figures have one decimal.
    #[track_caller]
    fn holds(&self, column: &str, hours: std::ops::Range<usize>, expected: f64) {
        let values = &self.0.numbers(column).unwrap()[hours];
        assert!(values.iter().all(|value| (value - expected).abs() < 0.05), "{column}: {values:?}");
    }

    #[track_caller]
    fn sums_to(&self, column: &str, hours: std::ops::Range<usize>, expected: f64) {
        let sum: f64 = self.0.numbers(column).unwrap()[hours].iter().sum();
        assert!((sum - expected).abs() < 0.05, "{column}: {sum}");
    }
}

#[test]
fn the_first_plant_makes_heat_at_fifty() {
    Schedule::of("").holds("cost", DAY, 500.0);
}

#[test]
fn an_engine_from_its_data_sheet() {
    let schedule = Schedule::of(recipe("Engines from a data sheet"));
    schedule.holds("first.heat_mw", MORNING, 0.0);
    schedule.holds("first.power_mw", AFTERNOON, 3.3);
}

#[test]
fn two_towns() {
    let schedule = Schedule::of(recipe("Two towns and a pipe"));
    schedule.holds("harbour.demand_mw", DAY, 3.0);
    schedule.holds("link.flow_mw", DAY, 2.0);
    schedule.holds("local.heat_mw", DAY, 1.1);
}

/// The two towns, with the node that has a meter.
pub fn metered_towns() -> String {
    let (_, rest) = recipe("Two towns and a pipe").split_once("\n\n").unwrap();
    format!("{}\n{rest}", recipe("With a meter in each town"))
}

#[test]
fn two_towns_with_a_meter_each() {
    let schedule = Schedule::of(&metered_towns());
    schedule.holds("main.demand_mw", DAY, 10.0);
    schedule.holds("harbour.demand_mw", DAY, 4.0);
    schedule.holds("local.heat_mw", DAY, 2.1);
    schedule.holds("unserved_mw", DAY, 0.0);
}

#[test]
fn condenser() {
    let schedule = Schedule::of(recipe("A flue-gas condenser"));
    schedule.holds("wood.heat_mw", 0..18, 6.0);
    schedule.holds("condenser.heat_mw", 0..18, 1.2);
    schedule.holds("condenser.heat_mw", 18..24, 0.0);
}

#[test]
fn engine_behind_the_meter() {
    let schedule = Schedule::of(recipe("An engine behind the meter"));
    schedule.holds("engine.power_mw", MORNING, 2.0);
    schedule.holds("power_mw", MORNING, 0.0);
    schedule.holds("cost_taxes", DAY, 0.0);
    schedule.holds("engine.heat_mw", AFTERNOON, 4.0);
    schedule.holds("power_mw", AFTERNOON, 1.2);
}

#[test]
fn pit_store() {
    let tables = recipe("A pit store with a heat pump");
    let schedule = Schedule::of(tables);
    schedule.holds("lift.heat_mw", MORNING, 4.0);
    schedule.holds("lift.power_mw", MORNING, -1.0);
    schedule.holds("dairy.heat_mw", MORNING, 1.0);
    schedule.holds("pit.level_mwh", 11..12, 0.0);
    schedule.holds("lift.heat_mw", AFTERNOON, 0.0);

    let valued = Schedule::of(&tables.replace("[storage.pit]", "[storage.pit]\nend_value = 35.0"));
    valued.holds("lift.heat_mw", DAY, 0.0);
    valued.holds("pit.level_mwh", 23..24, 47.9);
}

#[test]
fn battery() {
    let tables = recipe("A battery");
    let schedule = Schedule::of(tables);
    schedule.sums_to("position_mw", MORNING, -4.2);
    schedule.sums_to("position_mw", AFTERNOON, 3.8);
    let worn = Schedule::of(&tables.replace("charge_cost = 5.0", "charge_cost = 100.0"));
    worn.holds("cells.charge_mw", DAY, 0.0);
}
