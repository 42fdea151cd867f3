//! Values from a separate implementation, on real data.

use heatplan::HouseholdStudy;
use heatplan_series::shared_data;

use crate::{assert_near, column, try_study};

const YEAR_2018: [&str; 2] = ["year=2018", "prices=../data/germany/2018.csv"];

fn berlin(set: &[&str]) -> Option<HouseholdStudy> {
    Some(try_study(&shared_data("studies/berlin-house.toml")?, set).unwrap())
}

#[test]
fn the_heat_profile_matches() {
    let Some(study) = berlin(&[]) else { return };
    let (days, heat) =
        (study.results.tables()["heat"].texts("day"), column(&study, "heat", "heat_kwh"));
    let on = |day: &str| heat[days.unwrap().iter().position(|other| other == day).unwrap()];
    assert_near(on("2024-01-10"), 169.819, 0.0005);
    assert_near(on("2024-07-01"), 12.991, 0.0005);
    assert!(heat.iter().all(|kwh| *kwh <= on("2024-01-10")));
    assert_near(study.summary.annual_heat_kwh, 18_894.0, 1e-6);
    assert!(study.summary.warnings.is_empty());
}

#[test]
fn the_annual_costs_match() {
    let Some(study) = berlin(&[]) else { return };
    assert_eq!(study.summary.runs.len(), 12);
    for (swept, cost) in [
        ((6.0, 500.0, 0.0), 975.73),
        ((6.0, 500.0, 0.05), 1250.05),
        ((6.0, 500.0, 0.15), 1303.58),
        ((9.0, 1000.0, 0.05), 1237.00),
    ] {
        let mut runs = study.summary.runs.iter();
        let run =
            runs.find(|r| (r.choice.rod_kw, r.choice.tank_l, r.choice.surcharge_per_kwh) == swept);
        assert_near(run.unwrap().annual_cost, cost, 0.005);
        assert_near(run.unwrap().annual_cost_without_rod, 1304.44, 0.005);
    }
}

#[test]
fn the_cubic_matches() {
    let unclipped = ["simulated_prices={ years = 1, clip = false, noise = \"paper\" }"];
    for set in [YEAR_2018.to_vec(), [&YEAR_2018[..], &unclipped].concat()] {
        let Some(study) = berlin(&set) else { return };
        let cubic = study.summary.prices.cubic.unwrap();
        let expected = [-44.00557, 4.581620, -0.08304066, 6.190027e-4];
        for (found, expected) in cubic.coefficients.into_iter().zip(expected) {
            assert_near(found / expected, 1.0, 2e-7);
        }
        assert_near(cubic.r_squared, 0.60202, 0.000005);
    }
}

#[test]
fn the_ceiling_never_falls_with_a_larger_rod_or_a_lower_surcharge() {
    let lists = ["sweep.rod_kw=[0,1,3,6,9,20]", "sweep.surcharge_per_kwh=[-0.02,0,0.03,0.1,0.3]"];
    let Some(study) = berlin(&lists) else { return };
    for run in &study.summary.runs {
        assert!(run.annual_cost >= run.annual_cost_perfect_knowledge - 1e-9 && run.saving >= 0.0);
        let better = study.summary.runs.iter().filter(|other| {
            other.choice.tank_l == run.choice.tank_l
                && other.choice.rod_kw >= run.choice.rod_kw
                && other.choice.surcharge_per_kwh <= run.choice.surcharge_per_kwh
        });
        for other in better {
            assert!(other.saving_perfect_knowledge >= run.saving_perfect_knowledge - 1e-9);
        }
    }
}

#[test]
fn years_drawn_without_scaling_resemble_the_real_one() {
    let Some(study) = berlin(&[&YEAR_2018[..], &["simulated_prices.years=20"]].concat()) else {
        return;
    };
    let (real, drawn) = (study.summary.prices.real, study.summary.prices.simulated.unwrap());
    assert!(drawn.unit_root_test.rejected && drawn.arch_test.rejected && drawn.fit.is_some());
    assert_eq!(study.summary.warnings, [""; 0]);
    assert_near(drawn.prices.mean, real.mean, 1.0);
    assert_near(drawn.prices.standard_deviation / real.standard_deviation, 1.0, 0.15);
}

#[test]
fn a_year_that_the_price_model_fits_badly_draws_a_warning() {
    let Some(study) = berlin(&["simulated_prices.years=1"]) else { return };
    assert!(study.summary.warnings.concat().contains("savings are too high"));
}
