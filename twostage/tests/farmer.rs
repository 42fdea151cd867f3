//! The farmer's problem of Birge and Louveaux (2011), section 1.1, and a variant with integers.
#![allow(clippy::unwrap_used)]

use heatplan_common::Stop;
use heatplan_linear::{Expr, NOT_NEGATIVE, Solution, Var, mip::Backend};
use heatplan_twostage::{
    Bounded, Decision, FirstStage, Link, Risk, Start, Subproblem, TwoStage, decompose, evaluate,
    solve_extensive, wait_and_see_bound,
};

const GAP: f64 = 1e-7;
/// Of wheat, corn and beets, in tonnes per acre.
const YIELDS: [f64; 3] = [2.5, 3.0, 20.0];
const HARVESTS: [f64; 3] = [1.2, 1.0, 0.8];

struct Farmer {
    first: FirstStage,
    risk: Risk,
    /// What it costs to be allowed to sell a crop, before the harvest, and to call a lorry after it.
    fees: Option<(f64, f64)>,
}

impl Farmer {
    fn new(risk: Risk, fees: Option<(f64, f64)>) -> Self {
        let mut first = FirstStage::default();
        let acres = [150.0, 230.0, 260.0].map(|cost| {
            let acres = first.volumes.variable(0.0..=500.0);
            first.volumes.minimise(&acres.into(), cost);
            acres
        });
        first.volumes.at_most(acres.into_iter().sum::<Expr>(), 500.0);
        for (licence, _) in fees.iter().cycle().take(3) {
            let may_sell = first.commitments.integer(0.0..=1.0);
            first.commitments.minimise(&may_sell.into(), *licence);
        }
        Self { first, risk, fees }
    }

    fn decomposed(&self) -> Bounded<()> {
        let commitments = vec![0.0; self.first.commitments.cost.len()];
        let decision = Decision { commitments, volumes: vec![0.0; 3] };
        let start = Start {
            decision,
            turnover: 1e5,
            choices: None,
            patience: 100,
            alternative: &|| Ok(None),
        };
        decompose(self, &start, GAP, &Stop::default()).unwrap().unwrap()
    }

    fn extensive(&self) -> Bounded<()> {
        solve_extensive(self, Backend::Highs, (GAP, 1e5), &Stop::default()).unwrap().unwrap()
    }
}

impl TwoStage for Farmer {
    type Layout = ();
    type Report = ();

    fn first_stage(&self) -> &FirstStage {
        &self.first
    }

    fn probabilities(&self) -> &[f64] {
        &[1.0 / 3.0; 3]
    }

    fn subproblem(&self, scenario: usize) -> Subproblem<()> {
        let (mut program, mut links) = (self.first.opening(), Vec::new());
        let markets = [
            (200.0, 238.0, 170.0, 1500.0),
            (240.0, 210.0, 150.0, 1800.0),
            (0.0, 1e3, 36.0, 6000.0),
        ];
        for (crop, (need, buying, selling, quota)) in markets.into_iter().enumerate() {
            let harvest = program.variable(0.0..=0.0);
            links.push(Link {
                variable: harvest,
                weights: vec![(crop, YIELDS[crop] * HARVESTS[scenario])],
            });
            let [bought, sold, cheap] =
                [NOT_NEGATIVE, 0.0..=quota, NOT_NEGATIVE].map(|range| program.variable(range));
            program.at_most(sold + cheap + need, harvest + bought);
            program.minimise(&(bought * buying - sold * selling - cheap * 10.0), 1.0);
            if let Some((_, lorry)) = self.fees {
                let calls = program.integer(0.0..=1.0);
                program.at_most(sold, Var(crop) * quota);
                program.at_most(bought, calls * need);
                program.minimise(&calls.into(), lorry);
            }
        }
        Subproblem { program, links, layout: () }
    }

    fn report(&self, _: usize, (): &(), _: &Solution) {}

    fn turnover(&self, _: &[(f64, &())]) -> f64 {
        1e5
    }

    fn risk(&self) -> Risk {
        self.risk
    }
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() < 0.5, "{found} is not {expected}");
}

#[test]
fn both_methods_find_the_books_optimum() {
    let farmer = Farmer::new(Risk::default(), None);
    for solved in [farmer.decomposed(), farmer.extensive()] {
        assert_near(solved.best.objective, -108_390.0);
        assert_near(solved.bound, -108_390.0);
        let acres = solved.best.decision.volumes.iter().zip([170.0, 80.0, 250.0]);
        acres.for_each(|(found, expected)| assert_near(*found, expected));
    }
}

#[test]
fn the_mean_plan_and_perfect_information_have_the_books_values() {
    let (farmer, stop) = (Farmer::new(Risk::default(), None), Stop::default());
    let for_the_mean = Decision { commitments: Vec::new(), volumes: vec![120.0, 80.0, 300.0] };
    let evaluated = evaluate(&farmer, &for_the_mean, Vec::new(), GAP, &stop).unwrap().unwrap();
    assert_near(evaluated.objective, -107_240.0);
    assert_near(wait_and_see_bound(&farmer, &stop).unwrap(), -115_406.0);
}

#[test]
fn the_decomposition_agrees_with_the_extensive_form_under_risk_and_integers() {
    for weight in [0.0, 0.6] {
        for fees in [None, Some((500.0, 0.0)), Some((20_000.0, 0.0)), Some((5000.0, 100.0))] {
            let farmer = Farmer::new(Risk { weight, level: 0.6 }, fees);
            let (decomposed, extensive) = (farmer.decomposed(), farmer.extensive());
            assert!(
                extensive.is_within(GAP) && decomposed.bound <= extensive.best.objective + 0.01
            );
            assert_near(decomposed.best.objective, extensive.best.objective);
        }
    }
}
