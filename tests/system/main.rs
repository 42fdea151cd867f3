//! Whole-system studies.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod bad_input;
mod barrier;
mod burning;
mod denmark;
mod greenfield;
mod history;
mod mechanisms;
mod no_optimum;
mod runs;

use std::path::{Path, PathBuf};

use heatplan::{Error, Monitor, SystemAccounts, SystemOptions, SystemStudy, Table, system};
use tempfile::TempDir;

/// A study in hourly steps, in a folder of its own.
struct Study(TempDir);

impl Study {
    fn new(profiles: &[(&str, &[f64])], body: &str) -> Self {
        let study = Self(TempDir::new().unwrap());
        let mut csv = profiles.iter().map(|p| p.0).collect::<Vec<_>>().join(",") + "\n";
        for hour in 0..profiles[0].1.len() {
            csv += &(profiles.iter().map(|p| p.1[hour].to_string()).collect::<Vec<_>>().join(","));
            csv += "\n";
        }
        study.write("profiles.csv", &csv);
        let head = "format = 1\nprofiles = [\"profiles.csv\"]\nstep_hours = 1\n";
        study.write("study.toml", &format!("{head}{body}"));
        study
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.0.path().join(name), text).unwrap();
    }

    fn path(&self) -> PathBuf {
        self.0.path().join("study.toml")
    }

    fn solve(&self, set: &[&str]) -> SystemStudy {
        solve(&self.path(), &[], set).unwrap_or_else(|error| panic!("{error}"))
    }

    /// Checks that both methods find `cost`, at an equilibrium, and returns the simplex's optimum.
    #[track_caller]
    fn costs(&self, set: &[&str], cost: f64) -> Optimum {
        let by = |method| {
            let study = self.solve(&[set, &[method]].concat());
            let accounts = study.summary.runs[0].accounts.clone();
            near(accounts.total_cost + accounts.shed_cost, cost);
            assert_equilibrium(&study);
            Optimum { accounts, dispatch: study.results.tables()["dispatch_1"].clone() }
        };
        by("method=interior");
        by("method=simplex")
    }

    /// The message of the input error that the study ends in.
    #[track_caller]
    fn refusal(&self, set: &[&str]) -> String {
        match solve(&self.path(), &[], set) {
            Err(Error::Input(error)) => error.to_string(),
            other => panic!("no input error: {:?}", other.map(|study| study.summary)),
        }
    }
}

struct Optimum {
    accounts: SystemAccounts,
    dispatch: Table,
}

impl Optimum {
    #[track_caller]
    fn has(&self, column: &str, expected: &[f64]) {
        let found = self.dispatch.numbers(column).unwrap();
        assert_eq!(found.len(), expected.len());
        found.iter().zip(expected).for_each(|(found, expected)| near(*found, *expected));
    }

    fn capacity(&self, name: &str) -> f64 {
        let plant = self.accounts.technologies.iter().find(|t| t.name == name);
        let store = || self.accounts.stores.iter().find(|s| s.name == name).unwrap().capacity_mwh;
        plant.map_or_else(store, |plant| plant.capacity_mw)
    }
}

fn solve(path: &Path, cases: &[&str], set: &[&str]) -> heatplan::Result<SystemStudy> {
    let mut options = SystemOptions::default();
    options.cases = cases.iter().map(|case| (*case).to_owned()).collect();
    options.set = set.iter().map(|assignment| (*assignment).to_owned()).collect();
    system(path, &options, &Monitor::default(), None)
}

#[track_caller]
fn near(found: f64, expected: f64) {
    assert!(
        (found - expected).abs() <= 1e-5 * expected.abs().max(1.0),
        "{found} is not {expected}"
    );
}

#[track_caller]
fn assert_says(message: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(message.contains(part), "no `{part}` in:\n{message}"));
}

/// In every run, the flows in the dispatch table meet the demand, and a surplus has no price.
/// Assets whose name starts with `new_` are built below their limit, and must earn their cost.
#[track_caller]
fn assert_equilibrium(study: &SystemStudy) {
    for run in &study.summary.runs {
        let (accounts, table) =
            (&run.accounts, &study.results.tables()[&format!("dispatch_{}", run.run)]);
        for carrier in &accounts.carriers {
            let own = |what: &str| table.numbers(&format!("{}.{what}", carrier.name)).unwrap();
            let suffix = format!(".{}_mw", carrier.name);
            let names = table.columns().iter().map(|column| &column.0);
            let flows: Vec<_> =
                names.filter(|n| n.ends_with(&suffix)).flat_map(|n| table.numbers(n)).collect();
            let slack = 1e-5 * own("demand_mw").iter().copied().fold(1e2, f64::max);
            for step in 0..table.rows() {
                let surplus =
                    flows.iter().map(|flow| flow[step]).sum::<f64>() - own("served_mw")[step];
                assert!((surplus - own("surplus_mw")[step]).abs() < slack && surplus > -slack);
                assert!(surplus < slack || own("price")[step].abs() < 1e-3);
            }
            let sum = |what| own(what).iter().sum::<f64>();
            near(sum("served_mw") + sum("shed_mw"), sum("demand_mw"));
        }
        let plants = accounts.technologies.iter().map(|t| (&t.name, t.earnings));
        let assets = plants.chain(accounts.stores.iter().map(|s| (&s.name, s.earnings)));
        for (_, earnings) in assets.filter(|(name, _)| name.starts_with("new_")) {
            near(earnings.operating_profit, earnings.fixed_cost);
        }
    }
}
