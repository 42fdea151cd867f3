//! The shipped study of Holmér and Ullmark, on a few days of its synthetic year.

use heatplan::{Example, SystemStudy};

use super::{assert_equilibrium, near, solve};

fn four_days(cases: &[&str], method: &str) -> SystemStudy {
    let folder = tempfile::tempdir().unwrap();
    Example::named("greenfield").unwrap().write(folder.path()).unwrap();
    let set = ["first_hour=1201", "hours=96", "step_hours=6", &format!("method={method}")];
    let study = solve(&folder.path().join("study.toml"), cases, &set).unwrap();
    assert_equilibrium(&study);
    for run in &study.summary.runs {
        let accounts = &run.accounts;
        // Onshore wind and solar power earn the rent of their sites, and hydro is given.
        let may_earn_rent = |name: &str| {
            ["wind_best", "wind_good", "wind_fair", "solar_pv", "hydro"]
                .iter()
                .any(|n| name.starts_with(n))
        };
        let plants = accounts.technologies.iter().map(|t| (&t.name, t.earnings));
        for (name, earnings) in plants.chain(accounts.stores.iter().map(|s| (&s.name, s.earnings)))
        {
            let rent = (earnings.operating_profit - earnings.fixed_cost) / accounts.total_cost;
            assert!(
                rent > -1e-7 && (rent < 1e-7 || may_earn_rent(name)),
                "{name} in {}",
                run.label
            );
        }
    }
    study
}

#[test]
fn in_every_case_what_is_built_earns_its_cost_and_more_options_cost_no_more() {
    let runs = four_days(&[], "simplex").summary.runs;
    assert_eq!(runs.len(), 63);
    for run in &runs {
        assert!(run.saving.unwrap() > -1e-7 * run.accounts.total_cost, "{}", run.label);
        assert!(run.accounts.co2_t < 1.0 || run.label.starts_with("co2-allowed"), "{}", run.label);
    }
}

#[test]
fn both_methods_find_the_same_cost() {
    let cases = ["base", "beccs", "low-flex-vms-both"];
    let [simplex, interior] = ["simplex", "interior"].map(|m| four_days(&cases, m).summary.runs);
    assert_eq!(interior.len(), 6);
    simplex
        .iter()
        .zip(&interior)
        .for_each(|(a, b)| near(a.accounts.total_cost, b.accounts.total_cost));
}
