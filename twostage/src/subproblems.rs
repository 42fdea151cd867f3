//! Every scenario's own LP, re-solved from its last basis as the first stage changes.

use heatplan_common::{Result, Stop};
use heatplan_linear::{
    Program, Var,
    mip::Choices,
    simplex::{Basis, WarmLp},
    warm,
};
use rayon::prelude::*;

use crate::{
    Link, Subproblem, TwoStage,
    merit_order::{Firmness, Thresholds},
};

/// From this many rows on, it pays to leave out what the merit order settles, and to search in haste.
const LARGE_ROWS: usize = 800;
/// Up to this many rows in all, the scenarios' programs are kept and not built again for each trial.
const KEPT_ROWS: usize = 600_000;

/// How a scenario's integers are treated in an LP.
#[derive(Clone, Copy, PartialEq)]
pub enum Integers {
    Relaxed,
    /// Relaxed, and without what the last tangents found firmer than this margin.
    Narrowed(f32),
    /// Held as the last integer solution had them.
    Held,
}

/// A scenario's relaxed cost, and how it changes with the commitments.
pub struct Tangent {
    pub cost: f64,
    pub slopes: Vec<f64>,
    /// What it is paid in all for each volume.
    pub paid: Vec<(usize, f64)>,
}

pub struct Loaded<L> {
    pub lp: WarmLp,
    pub links: Vec<Link>,
    pub layout: L,
    pub is_large: bool,
    thresholds: Option<Thresholds>,
    program: Option<Program>,
}

impl<L> Loaded<L> {
    /// Sets the links free, at the price of their `multipliers` if there are any. Returns what is
    /// paid for each of the `volumes`.
    pub fn free_links(
        &mut self,
        volumes: &Program,
        multipliers: Option<&Vec<f64>>,
    ) -> Vec<(usize, f64)> {
        let mut paid = Vec::new();
        for (number, link) in self.links.iter().enumerate() {
            let multiplier = multipliers.map_or(0.0, |own| own[number]);
            self.lp.set_bounds(link.variable, link.range(volumes));
            self.lp.set_cost(link.variable, -multiplier);
            paid.extend(link.weights.iter().map(|(volume, weight)| (*volume, weight * multiplier)));
        }
        paid
    }
}

struct Scenario<L> {
    loaded: Option<Box<Loaded<L>>>,
    basis: Option<Basis>,
    notes: Notes,
}

/// What is remembered of a scenario's solutions.
#[derive(Default)]
pub struct Notes {
    /// Those of the last integer solution.
    pub held: Option<Choices>,
    /// In the last tangent, if the program is large.
    firmness: Option<Firmness>,
}

pub struct Subproblems<'a, P: TwoStage> {
    pub problem: &'a P,
    scenarios: Vec<Scenario<P::Layout>>,
    pub resident: usize,
    /// Where the last tangents were taken.
    point: Vec<f64>,
}

impl<'a, P: TwoStage> Subproblems<'a, P> {
    pub fn new(problem: &'a P) -> Self {
        let unsolved = |_| Scenario { loaded: None, basis: None, notes: Notes::default() };
        let scenarios = problem.probabilities().iter().map(unsolved).collect();
        Self { problem, scenarios, resident: problem.resident(), point: Vec::new() }
    }

    /// Takes the scenarios' integers from a solution that was found elsewhere.
    pub fn hold(&mut self, held: Vec<Choices>) {
        self.scenarios
            .iter_mut()
            .zip(held)
            .for_each(|(scenario, held)| scenario.notes.held = Some(held));
    }

    /// A scenario's program under `commitments`, with its links.
    pub fn program(
        &self,
        index: usize,
        commitments: &[f64],
        integers: Integers,
    ) -> (Program, Vec<Link>) {
        let (mut program, links) = match self.scenarios[index].loaded.as_deref() {
            Some(Loaded { program: Some(program), links, .. }) => (program.clone(), links.clone()),
            _ => {
                let Subproblem { program, links, .. } = self.problem.subproblem(index);
                (program, links)
            }
        };
        commitments.iter().enumerate().for_each(|(var, value)| program.fix(Var(var), *value));
        let Notes { held, firmness } = &self.scenarios[index].notes;
        if let (Integers::Narrowed(margin), Some(firmness)) = (integers, firmness) {
            firmness.settle(&mut program, margin);
        }
        if let (Integers::Held, Some(held)) = (integers, held) {
            let binaries = program.integers.clone().into_iter().zip(&held.on);
            binaries.for_each(|(var, on)| program.fix(var, f64::from(*on)));
            held.closed.iter().for_each(|var| program.fix(*var, 0.0));
        }
        (program, links)
    }

    /// Whether [`Integers::Narrowed`] leaves anything out.
    pub fn can_narrow(&self) -> bool {
        self.scenarios.iter().any(|scenario| scenario.notes.firmness.is_some())
    }

    /// Whether the last tangents were taken at these `commitments`, but for a nudge.
    pub fn stand_near(&self, commitments: &[f64]) -> bool {
        self.point.iter().zip(commitments).all(|(a, b)| (a - b).abs() < 1e-3)
    }

    /// Solves every scenario's LP with its links set free, and paid for at its `multipliers`.
    /// `None` if one is infeasible, or if `stop` came first.
    pub fn tangents(
        &mut self,
        commitments: &[f64],
        multipliers: &[Vec<f64>],
        stop: &Stop,
    ) -> Result<Option<Vec<Tangent>>> {
        let volumes = &self.problem.first_stage().volumes;
        self.point = commitments.to_vec();
        self.each(commitments, stop, |index, loaded, notes| {
            let paid = loaded.free_links(volumes, multipliers.get(index));
            let solution = warm::solve(&mut loaded.lp)?;
            let measured = loaded.thresholds.as_ref().zip(solution.as_ref());
            notes.firmness = measured.map(|(thresholds, solution)| thresholds.firmness(solution));
            Ok(solution.map(|solution| Tangent {
                cost: solution.objective,
                slopes: solution.reduced_costs[..commitments.len()].to_vec(),
                paid,
            }))
        })
    }

    /// The turnover of the scenarios' LPs where the last tangents were taken.
    pub fn turnover(&mut self, stop: &Stop) -> Result<Option<f64>> {
        let problem = self.problem;
        let reports = self.each(&self.point.clone(), stop, |index, loaded, _| {
            loaded.free_links(&problem.first_stage().volumes, None);
            Ok(warm::solve(&mut loaded.lp)?
                .map(|found| problem.report(index, &loaded.layout, &found)))
        })?;
        let weighted = |reports: Vec<P::Report>| {
            problem.turnover(
                &problem.probabilities().iter().copied().zip(&reports).collect::<Vec<_>>(),
            )
        };
        Ok(reports.map(weighted))
    }

    /// Fixes the commitments in each scenario and runs `solve`, on all threads. What a scenario
    /// starts from depends on its index alone, so the thread count changes nothing.
    pub fn each<T: Send>(
        &mut self,
        commitments: &[f64],
        stop: &Stop,
        solve: impl Fn(usize, &mut Loaded<P::Layout>, &mut Notes) -> Result<Option<T>> + Sync,
    ) -> Result<Option<Vec<T>>> {
        let Self { problem, scenarios, resident, .. } = self;
        let count = scenarios.len();
        let visit = |index: usize, scenario: &mut Scenario<P::Layout>, shared: Option<&Basis>| {
            if stop.is_due() {
                return stop.check().map(|()| None);
            }
            let mut loaded = scenario.loaded.take().unwrap_or_else(|| {
                let Subproblem { program, links, layout } = problem.subproblem(index);
                let mut lp = WarmLp::with_parameters(&program, |var| var.0 < commitments.len());
                scenario
                    .basis
                    .as_ref()
                    .or(shared)
                    .into_iter()
                    .for_each(|basis| lp.start_from(basis));
                let is_large = program.rows.len() >= LARGE_ROWS;
                let thresholds = is_large
                    .then(|| Thresholds::new(&program, &links, commitments.len()))
                    .flatten();
                let program = (count * program.rows.len() <= KEPT_ROWS).then_some(program);
                Box::new(Loaded { lp, links, layout, is_large, thresholds, program })
            });
            for (var, value) in commitments.iter().enumerate() {
                loaded.lp.set_bounds(Var(var), (*value, *value));
            }
            let answer = solve(index, &mut loaded, &mut scenario.notes)?;
            scenario.basis = Some(loaded.lp.basis());
            scenario.loaded = (index < *resident).then_some(loaded);
            Ok(answer)
        };
        // The first scenario goes ahead once, so that the others start from its basis.
        let ahead = usize::from(scenarios[0].basis.is_none());
        let mut answers = Vec::with_capacity(scenarios.len());
        if ahead == 1 {
            answers.push(visit(0, &mut scenarios[0], None)?);
        }
        let leader = &scenarios[0];
        let shared =
            leader.loaded.as_ref().map(|it| it.lp.weighted_basis()).or(leader.basis.clone());
        let rest = scenarios.par_iter_mut().enumerate().skip(ahead).with_max_len(2);
        answers.extend(
            rest.map(|(index, s)| visit(index, s, shared.as_ref())).collect::<Result<Vec<_>>>()?,
        );
        Ok(answers.into_iter().collect())
    }
}
