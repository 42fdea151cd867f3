//! No decision changes when data that came after it change.

use heatplan::{Backtest, Policy, Settlement};
use heatplan_plant::{DispatchStep, Plant};
use heatplan_series::{History, local_time, read_history};

use crate::support::{example, simulate, zone};

/// `history` with the `columns` changed from `hour` on the second day of the period.
fn changed(history: &History, columns: &[&str], hour: i8) -> History {
    let first =
        history.grid().steps_before(local_time("2026-01-14".parse().unwrap(), 0, hour, &zone()));
    let mut changed = history.clone();
    for name in columns {
        let mut values = history.column(name).unwrap().to_vec();
        values[first..].iter_mut().for_each(|value| *value = 0.7 * *value + 1.0);
        changed.set_column(*name, values);
    }
    changed
}

#[test]
fn decisions_do_not_depend_on_later_data() {
    let folder = example();
    let plant = Plant::read(&folder.path().join("plant.toml"), &[]).unwrap();
    let history = read_history(&[folder.path().join("history.csv")], None).unwrap();
    let all: Vec<&str> = history.columns().map(|(name, _)| name).collect();
    let measured = ["heat_demand_mw", "temperature_c"];
    let bid = |row: &DispatchStep| (row.position_mw, row.units[3].on);
    assert_eq!(plant.units()[3].name, "straw");
    for settlement in [Settlement::WholeDay, Settlement::Stepwise] {
        let mut backtest = Backtest::new(vec!["2026-01-13..2026-01-16".parse().unwrap()]);
        (backtest.options.settlement, backtest.options.scenarios) = (settlement, 6);
        let run = |history: &History| simulate(&plant, history, &backtest, Policy::Curves).dispatch;
        let original = run(&history);

        let later_days = run(&changed(&history, &all, 0));
        assert_eq!(later_days[..24], original[..24]);
        assert_ne!(later_days[24..48], original[24..48]);

        // The third day's bids were made at 10:00 on the second.
        let afternoon = run(&changed(&history, &measured, 10));
        assert!(afternoon[..72].iter().map(bid).eq(original[..72].iter().map(bid)));
        assert!(!afternoon[72..].iter().map(bid).eq(original[72..].iter().map(bid)));
        if settlement == Settlement::Stepwise {
            assert_eq!(afternoon[..34], original[..34]);
        }
    }
}
