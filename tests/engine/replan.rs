//! Dispatching again during the day.

use std::{fs, path::Path};

use heatplan::{History, Monitor, PlanOptions, PlanSource, Replan, Results, State, WarningCode};
use heatplan_series::{HEAT_DEMAND, TimeGrid, day_start, toml_file::Document};

use crate::support::{
    STEPS, assert_near, backtest, failure, heatplan, history, json, plant, reserves_example, zone,
};

const PUMP: &str = "heat_pump.pump = { heat_max_mw = 12, cop = 4 }";
const GAS: &str = "boiler.gas = { fuel = 'gas', efficiency = 1, heat_max_mw = 20 }";
/// The clocks go back, so it has 25 hours.
const DAY: &str = "2025-10-26";

/// 8 MW of heat at a power price of 40 all day, with 2 MW bought for it, and then `state`.
fn replan(units: &str, step: i64, state: &str, edit: impl FnOnce(&mut History)) -> Replan {
    let (plant, day) = (plant(units), DAY.parse().unwrap());
    let mut history = history(&format!("{DAY}..{DAY}"), step, |_| (8.0, 40.0));
    let mut request = PlanOptions::default();
    request.options = backtest(&format!("{DAY}..{DAY}")).options;
    let source = PlanSource::History(&history, day);
    let plan = heatplan::plan(&plant, source, &request, &Monitor::default()).unwrap();
    let grid = TimeGrid::new(day_start(day, 0, &zone()), 3600, 25);
    let mut cleared = History::new("cleared", grid);
    cleared.set_column("price_eur_mwh", vec![40.0; 25]);
    cleared.set_column("position_mw", vec![-2.0; 25]);
    let state = Document::parse("now.toml", &format!("format = 1\n{state}")).unwrap();
    request.state = Some(State::from_document(&state, &plant).unwrap());
    (request.commitments, request.cleared) = (vec![plan.results], Some(cleared));
    edit(&mut history);
    heatplan::replan(&plant, &history, &request, &Monitor::default()).unwrap()
}

#[test]
fn a_trip_moves_the_heat_and_leaves_the_power_to_be_sold() {
    let state = "time = 2025-10-26T14:05:00\nunit.pump.out_until = 2025-10-26T18:00:00";
    for step in STEPS {
        let Replan { summary, schedule, .. } = replan(&[PUMP, GAS].join("\n"), step, state, |_| {});
        let per_hour = (3600 / step) as usize;
        assert_eq!(summary.from.to_string(), "2025-10-26T13:00:00Z");
        assert_eq!((schedule.len(), summary.trades.len()), (10 * per_hour, 4 * per_hour));
        assert_near(summary.imbalance_mwh, 8.0, 1e-4);
        assert_near(summary.imbalance_cost, 8.0 * 30.0, 1e-3);
        assert_near(summary.schedule_cost, 32.0 * 50.0 + 12.0 * 40.0 + 240.0, 1e-2);
        for trade in &summary.trades {
            assert_near(trade.volume_mw, 2.0, 1e-6);
            assert_near(trade.limit_price, 40.0 - 30.0, 1e-9);
        }
        let mut changes: Vec<_> = (summary.changes.iter())
            .map(|c| format!("{} {} {:.0} {:.0}", c.unit, c.to, c.was_mw.abs(), c.now_mw.abs()))
            .collect();
        changes.sort();
        assert_eq!(changes, ["gas 2025-10-26T17:00:00Z 0 8", "pump 2025-10-26T17:00:00Z 8 0"]);
    }
}

#[test]
fn readings_from_after_the_state_change_nothing_and_the_cleared_prices_need_no_history() {
    let (units, state) = ([PUMP, GAS].join("\n"), "time = 2025-10-26T14:00:00");
    let spoil = |history: &mut History| {
        for (name, steps, value) in [(HEAT_DEMAND, 10, 19.0), ("price_eur_mwh", 25, f64::NAN)] {
            let mut values = history.column(name).unwrap().to_vec();
            values.iter_mut().rev().take(steps).for_each(|cell| *cell = value);
            history.set_column(name, values);
        }
    };
    let clean = replan(&units, 3600, state, |_| {});
    assert!(clean.summary.changes.is_empty() && clean.summary.trades.is_empty());
    assert_eq!(replan(&units, 3600, state, spoil).schedule, clean.schedule);
}

#[test]
fn a_unit_that_was_committed_to_stand_still_starts_before_customers_go_cold() {
    let gas = GAS.replace(" }", ", heat_min_mw = 2, start_cost = 99, commitment = 'day-ahead' }");
    let state = "time = 2025-10-26T20:00:00\nunit.gas.on = false\n\
        unit.pump.out_until = 2025-10-27T00:00:00";
    let summary = replan(&[PUMP, &gas].join("\n"), 3600, state, |_| {}).summary;
    assert_near(summary.unserved_mwh, 0.0, 1e-6);
    assert_eq!(summary.warning_details[0].code, WarningCode::CommitmentBroken);
}

fn write_state(folder: &Path, time: &str) {
    let trip = "unit.air.out_until = 2026-01-16T06:00:00";
    let rest = "unit.engine.on = false\nstorage.tank.level_mwh = 90";
    fs::write(folder.join("now.toml"), format!("format = 1\n{time}\n{trip}\n{rest}")).unwrap();
}

#[test]
fn the_awards_are_held_after_a_trip_and_the_folder_verifies() {
    let folder = reserves_example();
    let (path, inputs) =
        (folder.path(), "plant.toml --history history.csv --preset paper --scenarios 3");
    json(path, &format!("plan {inputs} --day 2026-01-15 --awards awards.csv --out plan"));
    let line = format!("replan {inputs} --state now.toml --commitments plan");
    write_state(path, "time = 2026-01-15T09:40:00");
    let summary = json(path, &format!("{line} --out again"));
    assert!(summary["warnings"].to_string().contains("--cleared"));
    heatplan(path, "verify again").assert().success();
    let [planned, again] = ["plan", "again"].map(|out| Results::load(&path.join(out)).unwrap());
    let column = |of: &Results, name| of.tables()["schedule"].numbers(name).unwrap().to_vec();
    let awarded = column(&again, "mfrr_up.awarded_mw");
    assert_eq!(awarded, column(&planned, "mfrr_up.awarded_mw")[9..]);
    assert!(awarded.iter().any(|mw| *mw > 0.0));
    for (held, sold) in column(&again, "electrode.mfrr_up_mw").iter().zip(&awarded) {
        assert_near(*held, *sold, 1e-6);
    }
    assert_eq!(column(&again, "air.heat_mw"), [0.0; 15]);

    let repeated = json(path, &format!("{line} --commitments again --awards awards.csv"));
    assert_eq!(repeated["changes"], serde_json::json!([]));
    write_state(path, "time = 2026-01-14T09:40:00");
    assert!(failure(path, &line, 2).contains("the plan is for 2026-01-15"));
    write_state(path, "");
    assert!(failure(path, &line, 2).contains("`time` is missing"));
}
