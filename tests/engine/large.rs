//! Plants with many units that switch, where the search narrows the scenarios and defers its trials.

use heatplan::{Method, PlanSummary, Policy, Status};
use heatplan_plant::Plant;
use heatplan_scenarios::Fan;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::{assert_near, fan, plan, plant};

/// Eight CHP units with ramps and minimum times, a heat pump, a boiler and two like tanks.
fn case(seed: u64, scenarios: usize) -> (Plant, Fan) {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut text = "heat_pump.pump = { heat_max_mw = 20, cop = 3 }\n\
                    boiler.peak = { fuel = 'gas', efficiency = 0.9, heat_max_mw = 200 }\n"
        .to_string();
    for unit in 0..8 {
        let (mw, ratio) = (random.random_range(10..40), random.random_range(0.3..0.9));
        text += &format!(
            "back_pressure.chp{unit} = {{ fuel = '{}', heat_max_mw = {mw}, heat_min_mw = {}, power_to_heat = {ratio}, \
             total_efficiency = 0.9, start_cost = 300, min_up_h = 4, min_down_h = 3, ramp_mw_per_h = 4{} }}\n",
            ["gas", "gas", "wood"][unit % 3],
            mw / 2,
            if unit < 2 {
                format!(", initial = {{ on = true, heat_mw = {mw} }}")
            } else {
                String::new()
            },
        );
    }
    for tank in ["a", "b"] {
        text += &format!(
            "storage.{tank} = {{ capacity_mwh = 80, initial_mwh = 40, charge_max_mw = 20, discharge_max_mw = 20 }}\n"
        );
    }
    let mut path = |mean: f64, spread: f64| {
        let level = mean + spread * random.random_range(-1.0..1.0);
        let hourly = |hour: i32| {
            level + 0.5 * spread * ((0.26 * f64::from(hour)).sin() + random.random_range(-0.5..0.5))
        };
        (0..24).map(hourly).collect()
    };
    let paths = (0..scenarios).map(|_| (path(90.0, 30.0), path(70.0, 50.0))).collect();
    (plant(&text), fan("2026-01-14", 3600, paths))
}

fn planned(
    (plant, fan): &(Plant, Fan),
    method: Method,
    (gap, time_limit): (f64, Option<f64>),
) -> PlanSummary {
    let planned = plan(plant, fan, |request| {
        (request.policy, request.options.solve.method) = (Some(Policy::Curves), method);
        (request.options.solve.gap, request.options.solve.time_limit) = (gap, time_limit);
    });
    planned.unwrap().summary
}

#[test]
fn the_decomposition_proves_the_extensive_forms_optimum() {
    for seed in 0..3 {
        let case = case(seed, 3);
        let [ours, whole] = [Method::Decomposition, Method::Extensive]
            .map(|method| planned(&case, method, (0.001, None)));
        assert_eq!(ours.status, Status::Optimal, "{}", ours.gap);
        assert!(ours.bound <= whole.objective + 1e-4 && whole.bound <= ours.objective + 1e-4);
        assert_near(ours.objective, whole.objective, 0.001 * whole.turnover);
    }
}

/// However fast the machine is, a limit can only cut the search short.
#[test]
fn more_time_gives_no_lower_bound_and_no_dearer_plan() {
    let case = case(3, 20);
    let full = planned(&case, Method::Decomposition, (0.01, None));
    for seconds in [0.0, 0.1, 0.2, 0.4] {
        let short = planned(&case, Method::Decomposition, (0.01, Some(seconds)));
        assert!(short.bound.is_finite() && short.bound <= full.bound + 1e-6, "{seconds}");
        assert!(short.objective >= full.objective - 1e-6, "{seconds}");
    }
}
