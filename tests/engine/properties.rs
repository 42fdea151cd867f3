//! What must hold for every plant, tried on small random ones.

use heatplan::{Method, PlanOptions, PlanSummary, Policy};
use heatplan_plant::Plant;
use heatplan_scenarios::Fan;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::{STEPS, assert_near, fan, plan};

const GAP: f64 = 1e-4;

struct Case {
    plant: Plant,
    step: i64,
    scenarios: Vec<(Vec<f64>, Vec<f64>)>,
}

impl Case {
    fn random(seed: u64) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let text = random_plant(&mut random);
        println!("seed {seed}:\n{text}");
        let (count, steps) = (random.random_range(2..6), random.random_range(3..9));
        let mut series = |range: std::ops::Range<f64>| {
            (0..steps).map(|_| random.random_range(range.clone())).collect()
        };
        let scenarios = (0..count).map(|_| (series(0.0..70.0), series(-40.0..160.0))).collect();
        Self {
            plant: Plant::parse("random.toml", &text).unwrap(),
            step: STEPS[seed as usize % 2],
            scenarios,
        }
    }

    fn fan(&self) -> Fan {
        fan("2026-01-14", self.step, self.scenarios.clone())
    }

    fn plan(&self, choose: impl FnOnce(&mut PlanOptions)) -> PlanSummary {
        let planned = plan(&self.plant, &self.fan(), |request| {
            request.options.solve.gap = GAP;
            choose(request);
        });
        planned.unwrap().summary
    }
}

fn random_plant(random: &mut ChaCha8Rng) -> String {
    let mut pick = |options: &[&'static str]| options[random.random_range(0..options.len())];
    let mut text = format!(
        "format = 1\ncurrency = 'EUR'\ntimezone = 'Europe/Copenhagen'\nheat = {{ unserved_cost = 300, surplus_cost = {} }}\n\
         market.imbalance_cost = {}\nfuel.gas.price = 30\n{}\n",
        pick(&["0", "20", "200"]),
        pick(&["5", "40", "1000"]),
        pick(&["", "", "grid.import_max_mw = 12"]),
    );
    let units = [
        "[back_pressure.a]\nfuel = 'gas'\npower_to_heat = 0.5\ntotal_efficiency = 0.9\npower_subsidy = 8",
        "[extraction.b]\nfuel = 'gas'\npower_to_heat = 0.6\npower_loss_per_heat = 0.15\npower_max_mw = 40\npower_min_mw = 8\npower_offset_mw = 4\npower_efficiency = 0.45",
        "[heat_pump.c]\ncop = 3\npower_taxes = { grid = 15 }",
        "[electric_boiler.d]\nefficiency = 0.99",
        "[boiler.e]\nfuel = 'gas'\nefficiency = 0.9",
    ];
    for (index, unit) in units.into_iter().enumerate() {
        if index > 0 && pick(&["with", "without"]) == "without" {
            continue;
        }
        let keys = [
            pick(&["heat_max_mw = 15", "heat_max_mw = 30"]),
            pick(&["", "heat_min_mw = 6"]),
            pick(&["", "start_cost = 150", "stop_cost = 90"]),
            pick(&["", "ramp_mw_per_h = 4", "ramp_mw_per_h = 20"]),
            pick(&["", "min_up_h = 2", "min_down_h = 1.5"]),
            pick(&["commitment = 'day-ahead'", "commitment = 'real-time'"]),
            pick(&["", "initial = { on = true, heat_mw = 10, for_h = 1 }"]),
        ];
        text += &format!("{unit}\n{}\n", keys.join("\n"));
    }
    text +=
        pick(&["", "[electric_boiler.f]\nheat_max_mw = 9\nefficiency = 1\nsupplied_by = 'a'\n"]);
    text += pick(&[
        "",
        "[storage.s]\ncapacity_mwh = 40\ninitial_mwh = 15\nloss_per_h = 0.02\nend_value = 12\n",
    ]);
    text + pick(&[
        "",
        "[storage.t]\ncapacity_mwh = 20\ncharge_efficiency = 0.9\ncharge_max_mw = 10\ncharged_by = ['a']\n",
    ])
}

fn slack(summary: &PlanSummary) -> f64 {
    2.0 * GAP * summary.turnover + 1e-4
}

#[test]
fn the_methods_agree() {
    let mut closed = 0;
    for seed in 0..60 {
        let case = Case::random(seed);
        let with = |method: Method| {
            case.plan(|request| {
                request.options.solve.method = method;
                request.policy = Some([Policy::Stochastic, Policy::Curves][seed as usize / 2 % 2]);
                (request.options.cvar_weight, request.options.cvar_level) =
                    ([0.0, 0.5, 1.0][seed as usize % 3], 0.6);
            })
        };
        let (extensive, decomposed) = (with(Method::Extensive), with(Method::Decomposition));
        assert!(extensive.gap <= GAP + 1e-9);
        assert_near(with(Method::Auto).objective, extensive.objective, slack(&extensive));
        // Integer recourse may keep the decomposition's own gap open, but never makes it lie.
        assert!(decomposed.bound <= extensive.objective + 1e-4);
        assert!(decomposed.objective >= extensive.bound - 1e-4);
        closed += usize::from(decomposed.objective <= extensive.objective + slack(&extensive));
    }
    println!("the decomposition alone reached the optimum in {closed} cases");
    assert!(closed >= 45);
}

#[cfg(feature = "cbc")]
#[test]
fn cbc_agrees_with_highs() {
    for seed in 100..115 {
        let case = Case::random(seed);
        let highs = case.plan(|request| request.options.solve.method = Method::Extensive);
        let cbc = case.plan(|request| request.options.solve.solver = heatplan::Solver::Cbc);
        assert_near(cbc.objective, highs.objective, slack(&highs));
        assert!(cbc.bound <= highs.objective + 1e-4);
        assert_eq!(cbc.status, heatplan::Status::Optimal);
    }
}

#[test]
fn one_scenario_is_the_deterministic_model() {
    for seed in 200..220 {
        let mut case = Case::random(seed);
        case.scenarios.truncate(1);
        let deterministic = case.plan(|request| request.policy = Some(Policy::Deterministic));
        let extensive = case.plan(|request| request.options.solve.method = Method::Extensive);
        case.scenarios = vec![case.scenarios[0].clone(); 3];
        let thrice = case.plan(|_| {});
        assert_near(extensive.objective, deterministic.objective, slack(&deterministic));
        assert_near(thrice.objective, deterministic.objective, slack(&deterministic));
    }
}

#[test]
fn more_freedom_never_costs_more() {
    for seed in 300..330 {
        let case = Case::random(seed);
        let fixed = case.plan(|request| request.vss = true);
        let curves = case.plan(|request| request.policy = Some(Policy::Curves));
        let worth = fixed.worth.as_ref().unwrap();
        assert!(worth.wait_and_see_cost <= curves.objective + slack(&fixed));
        assert!(curves.objective <= fixed.objective + slack(&fixed));
        assert!(fixed.objective <= worth.deterministic_cost.unwrap() + slack(&fixed));
    }
}

#[test]
fn the_order_of_scenarios_is_immaterial() {
    for seed in 400..410 {
        let mut case = Case::random(seed);
        let forward = case.plan(|_| {});
        case.scenarios.reverse();
        assert_near(case.plan(|_| {}).objective, forward.objective, slack(&forward));
    }
}

#[test]
fn more_caution_lowers_cvar_and_raises_the_mean() {
    for seed in 500..508 {
        let summary = Case::random(seed).plan(|request| {
            (request.cvar_weights, request.options.cvar_level) = (vec![0.1, 0.9], 0.5);
        });
        let (bold, careful) = (&summary.risk[0], &summary.risk[1]);
        assert!(careful.cvar <= bold.cvar + 2.0 * slack(&summary));
        assert!(careful.expected_cost >= bold.expected_cost - 2.0 * slack(&summary));
    }
}
