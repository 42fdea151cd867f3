//! A plan that nobody watches: inexact states, rules that give way, and warnings for a script.

use heatplan::{Error, Method, Plan, Policy, Severity, State, Warning, WarningCode};
use heatplan_plant::Plant;
use heatplan_series::{shared_data, toml_file::Document};
use serde_json::Value;

use crate::support::{STEPS, assert_near, example, failure, fan, heatplan, json, plan};

const HEAD: &str = "format = 1\ncurrency = 'EUR'\ntimezone = 'Europe/Copenhagen'\n\
                    fuel = { cheap.price = 10, dear.price = 30 }\n";
const BACKED: &str = "heat = { unserved_cost = 1000, surplus_cost = 2000 }\n\
                      boiler.dear = { fuel = 'dear', efficiency = 1, heat_max_mw = 200 }\n";
const SLOW: &str = "boiler.a = { fuel = 'cheap', efficiency = 1, heat_max_mw = 50, heat_min_mw = 20, \
                    ramp_mw_per_h = 4, min_up_h = 8, min_down_h = 12, start_cost = 5000 }";

fn plant(keys: &str) -> Plant {
    Plant::parse("plant.toml", &format!("{HEAD}{keys}")).unwrap()
}

/// 15 January 2026 at a steady demand and price, from `state` if that is not empty.
fn steady_day(
    plant: &Plant,
    step: i64,
    (mw, price): (f64, f64),
    state: &str,
) -> heatplan::Result<Plan> {
    let text = format!("format = 1\ntime = 2026-01-15T00:00:00\n{state}");
    let read = || State::from_document(&Document::parse("now.toml", &text)?, plant);
    let state = (!state.is_empty()).then(read).transpose()?;
    let steps = (86_400 / step) as usize;
    plan(plant, &fan("2026-01-15", step, vec![(vec![mw; steps], vec![price; steps])]), |request| {
        (request.state, request.options.solve.gap) = (state, 0.0);
    })
}

fn warned(plan: &Plan, code: WarningCode) -> Vec<&Warning> {
    let found: Vec<_> = plan.summary.warning_details.iter().filter(|w| w.code == code).collect();
    assert!(!found.is_empty(), "no {code:?} among {:?}", plan.summary.warnings);
    assert!(found.iter().all(|warning| plan.summary.warnings.contains(&warning.to_string())));
    found
}

fn assert_costs(plan: &Plan, cost: f64) {
    let summary = &plan.summary;
    for found in [
        summary.objective,
        summary.expected_cost,
        summary.cvar,
        summary.bound,
        summary.schedule_cost,
    ] {
        assert_near(found, cost, 0.01);
    }
}

#[test]
fn a_reading_just_outside_its_limits_is_taken_at_the_limit() {
    let plant = plant(&format!("{BACKED}storage.t.capacity_mwh = 100"));
    for step in STEPS {
        for (level, cost) in [(-1e-9, 7200.0), (100.3, 4200.0)] {
            let plan =
                steady_day(&plant, step, (10.0, 50.0), &format!("storage.t.level_mwh = {level:?}"))
                    .unwrap();
            assert_costs(&plan, cost);
            assert_eq!(warned(&plan, WarningCode::StateAtLimit)[0].subject.as_deref(), Some("t"));
        }
    }
    let plant = self::plant(&format!("{BACKED}{SLOW}"));
    let full =
        steady_day(&plant, 3600, (50.0, 50.0), "unit.a = { on = true, heat_mw = 50.4 }").unwrap();
    assert_costs(&full, 12_000.0);
    let idle =
        steady_day(&plant, 3600, (5.0, 50.0), "unit.a = { on = false, heat_mw = 0.2 }").unwrap();
    assert_near(warned(&idle, WarningCode::StateAtLimit)[0].amount.unwrap(), 0.2, 1e-9);
}

#[test]
fn a_reading_far_outside_its_limits_is_refused() {
    let seasonal =
        "storage.t.capacity_mwh = { default = 60, calendar = [{ months = [12], value = 100 }] }";
    let following = "storage.t.capacity_mwh = { column = 'heat_demand_mw', scale = 10 }";
    for (keys, state) in [
        ("storage.t.capacity_mwh = 100", "storage.t.level_mwh = 50000"),
        ("storage.t.capacity_mwh = 100", "storage.t.level_mwh = -40"),
        (seasonal, "storage.t.level_mwh = 50000"),
        (following, "storage.t.level_mwh = 50000"),
        (SLOW, "unit.a = { on = true, heat_mw = 45000 }"),
        (SLOW, "unit.a = { on = false, heat_mw = 30 }"),
    ] {
        let refused = steady_day(&plant(&format!("{BACKED}{keys}")), 3600, (10.0, 50.0), state);
        assert!(matches!(refused, Err(Error::Input(_))), "{state} with {keys}");
    }
}

#[test]
fn a_unit_below_its_minimum_climbs_on() {
    let plant = plant(&format!("{BACKED}{SLOW}"));
    for (step, cost) in [(900, 14_325.0), (3600, 14_170.0)] {
        for hours in [1, 60] {
            let state = format!("unit.a = {{ on = true, heat_mw = 18.5, for_h = {hours} }}");
            let plan = steady_day(&plant, step, (50.0, 50.0), &state).unwrap();
            assert_costs(&plan, cost);
            assert_eq!(warned(&plan, WarningCode::UnitClimbing)[0].amount, Some(1.5));
        }
    }
}

#[test]
fn a_unit_below_its_minimum_in_the_morning_keeps_todays_commitment() {
    let Some(faults) = shared_data("faults/plans/unit-below-minimum-morning") else { return };
    for minutes in [60, 15] {
        let folder = tempfile::tempdir().unwrap();
        for entry in std::fs::read_dir(&faults).unwrap().flatten() {
            std::fs::copy(entry.path(), folder.path().join(entry.file_name())).unwrap();
        }
        let line = format!(
            "plan plant.toml --history history.csv --scenarios 10 --set market.step_minutes={minutes}"
        );
        json(folder.path(), &format!("{line} --day 2025-10-14 --out today"));
        let from = |state: &str| {
            json(
                folder.path(),
                &format!("{line} --day 2025-10-15 --commitments today --state {state}.toml"),
            )
        };
        let normal = from("normal");
        for summary in [from("low"), from("starting")] {
            assert_eq!(summary["commitment"], normal["commitment"]);
            // While it climbs, it leaves at most the tank's 100 MWh unmade, at 15 EUR each.
            let cost = |summary: &Value| summary["expected_cost"].as_f64().unwrap();
            assert!((-1e-6..1500.0).contains(&(cost(&summary) - cost(&normal))));
            assert!(!summary["warning_details"].to_string().contains("commitment_broken"));
        }
    }
}

#[test]
fn a_tripped_unit_is_out_whatever_it_was_committed_to() {
    let folder = example();
    let line =
        "plan plant.toml --history history.csv --scenarios 4 --heat-model ar --price-model ar";
    let today = json(folder.path(), &format!("{line} --day 2026-01-13 --out today"));
    assert_eq!(today["commitment"]["straw"][23], 1);
    let state = "format = 1\ntime = 2026-01-13T09:45:00\nunit.engine.on = false\nstorage.tank.level_mwh = 200\n\
                 unit.straw = { on = false, out_until = 2026-01-14T06:00:00 }";
    std::fs::write(folder.path().join("now.toml"), state).unwrap();
    let tomorrow = json(
        folder.path(),
        &format!("{line} --day 2026-01-14 --state now.toml --commitments today --out out"),
    );
    let on = tomorrow["commitment"]["straw"].as_array().unwrap();
    assert!(on[..6].iter().all(|on| on == 0) && on[6..].iter().any(|on| on == 1), "{on:?}");
    let details = tomorrow["warning_details"].to_string();
    assert!(
        details.contains("unit_tripped") && !details.contains("commitment_broken"),
        "{details}"
    );
    heatplan(folder.path(), "verify out").assert().success();
}

#[test]
fn a_unit_that_must_run_sits_out_its_minimum_down_time() {
    let plant = plant(&format!(
        "{BACKED}boiler.a = {{ fuel = 'cheap', efficiency = 1, heat_max_mw = 50, heat_min_mw = 40, ramp_mw_per_h = 2, \
         must_run = true, min_down_h = 4, initial = {{ on = true, heat_mw = 50 }}, \
         outages = [{{ from = 2026-01-15T06:00:00, to = 2026-01-15T08:00:00 }}] }}"
    ));
    for (step, cost) in [(3600, 16_600.0), (900, 16_525.0)] {
        let plan = steady_day(&plant, step, (50.0, 50.0), "").unwrap();
        assert_costs(&plan, cost);
        let warning = warned(&plan, WarningCode::MustRunBroken)[0];
        assert_eq!((warning.from, warning.amount), ("2026-01-15T07:00Z".parse().ok(), Some(2.0)));
    }
}

#[test]
fn a_store_above_its_seasonal_capacity_drains() {
    let plant = plant(&format!(
        "{BACKED}storage.t = {{ discharge_max_mw = 10, capacity_mwh = {{ default = 60, calendar = [{{ months = [12], value = 100 }}] }} }}"
    ));
    for step in STEPS {
        let plan = steady_day(&plant, step, (10.0, 50.0), "storage.t.level_mwh = 90").unwrap();
        assert_costs(&plan, 4500.0);
        assert_near(plan.schedule[(10_800 / step - 1) as usize].stores[0].level_mwh, 60.0, 1e-6);
        assert_eq!(warned(&plan, WarningCode::StoreAboveCapacity)[0].amount, Some(30.0));
    }
}

#[test]
fn a_missed_store_minimum_is_a_warning_and_no_cost() {
    let plant = plant(&format!(
        "{BACKED}storage.t = {{ capacity_mwh = 100, charge_max_mw = 10, min_mwh = {{ default = 0, calendar = [{{ hours = '04-05', value = 80 }}] }} }}"
    ));
    for (step, short_mwh) in [(3600, 30.0), (900, 37.5)] {
        let plan = steady_day(&plant, step, (10.0, 50.0), "").unwrap();
        assert_costs(&plan, 7200.0);
        let warning = warned(&plan, WarningCode::StoreBelowMinimum)[0];
        assert_eq!(
            (warning.severity, warning.from),
            (Severity::Doubt, "2026-01-15T03:00Z".parse().ok())
        );
        assert_near(warning.amount.unwrap(), short_mwh, 1e-6);
        assert!(
            warning.message.contains("`t`")
                && warning.message.contains(&format!("{short_mwh} MWh"))
        );
    }
}

#[test]
fn no_bid_counts_on_a_store_that_charges_and_discharges_at_once() {
    let plant = plant(
        "heat = { unserved_cost = 1000, surplus_cost = 500 }\nmarket.imbalance_cost = 200\n\
         back_pressure.chp = { fuel = 'cheap', heat_max_mw = 50, power_to_heat = 1, total_efficiency = 1 }\n\
         storage.t = { capacity_mwh = 10, initial_mwh = 10, charge_efficiency = 0.9, discharge_efficiency = 0.9 }",
    );
    assert_costs(&steady_day(&plant, 3600, (10.0, 100.0), "").unwrap(), -21_226.67);
    for step in STEPS {
        for method in [Method::Auto, Method::Decomposition, Method::Extensive] {
            let twins = fan("2026-01-15", step, vec![(vec![10.0; 6], vec![100.0; 6]); 2]);
            let summary = plan(&plant, &twins, |request| request.options.solve.method = method)
                .unwrap()
                .summary;
            assert_near(summary.schedule_cost, summary.expected_cost, 0.002 * summary.turnover);
        }
    }
}

#[test]
fn demand_is_met_unless_the_file_makes_unserved_heat_free() {
    let unit = "electric_boiler.a = { efficiency = 1, heat_max_mw = 20 }";
    let safe = steady_day(&plant(unit), 3600, (10.0, 4000.0), "").unwrap();
    assert_costs(&safe, 240.0 * 4000.0);
    let free =
        steady_day(&plant(&format!("heat.unserved_cost = 0\n{unit}")), 3600, (10.0, 50.0), "")
            .unwrap();
    assert_costs(&free, 0.0);
    assert_eq!(warned(&free, WarningCode::HeatUnserved)[0].amount, Some(10.0));
}

#[test]
fn where_imbalance_is_free_the_position_is_what_the_plant_runs() {
    let plant = plant(&format!(
        "{BACKED}electric_boiler.a = {{ efficiency = 1, heat_max_mw = 40 }}\nstorage.t.capacity_mwh = 20"
    ));
    for step in STEPS {
        let prices = |shift: f64| (0..8).map(|t| shift + 10.0 * f64::from(t % 4)).collect();
        let fan = fan(
            "2026-01-15",
            step,
            vec![(vec![6.0; 8], prices(0.0)), (vec![8.0; 8], prices(20.0))],
        );
        for policy in [Policy::Deterministic, Policy::Stochastic, Policy::Curves] {
            let plan = plan(&plant, &fan, |request| request.policy = Some(policy)).unwrap();
            assert!(plan.schedule.iter().any(|row| row.power_mw < -1.0));
            for (row, position) in plan.schedule.iter().zip(&plan.summary.position_mw) {
                assert_near(*position, row.power_mw, 1e-6);
            }
        }
    }
}

#[test]
fn strict_writes_the_results_and_exits_3_when_in_doubt() {
    let folder = example();
    let line = "plan plant.toml --history history.csv --day 2026-01-14 --scenarios 4 --strict";
    json(folder.path(), line);
    for (options, code) in [
        ("--time-limit 0", "time_limit"),
        ("--set market.gate_closure=09:00:00", "past_gate_closure"),
        ("--set heat.unserved_cost=1", "heat_unserved"),
    ] {
        assert!(
            failure(folder.path(), &format!("{line} {options} --out {code}"), 3)
                .contains("--strict")
        );
        let summary = heatplan::Results::load(&folder.path().join(code)).unwrap().summary().clone();
        let first = &summary["warning_details"][0];
        assert_eq!((&first["code"], &first["severity"]), (&code.into(), &"doubt".into()));
    }
}

#[test]
fn the_manual_lists_every_warning_code() {
    let manual =
        [include_str!("../../docs/warnings.md"), include_str!("../../docs/forecasting.md")]
            .concat();
    let unknown = serde_json::from_str::<WarningCode>("\"?\"").unwrap_err().to_string();
    let codes: Vec<&str> = unknown.split('`').skip(3).step_by(2).collect();
    assert!(codes.len() > 15);
    for code in codes {
        assert!(manual.contains(&format!("`{code}`")), "`{code}` is not in the manual");
    }
}
