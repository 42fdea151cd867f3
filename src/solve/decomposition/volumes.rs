//! The best bids for one commitment: an L-shaped method with a trust region
//! (Linderoth and Wright, 2003).

use super::cuts::{Cut, Estimates, Point, cuts_at, dot};
use crate::{
    Error, Result,
    model::{
        DayProblem,
        linear::{NOT_NEGATIVE, Program, Rows},
    },
    solve::{
        Stop,
        highs::{Ending, Highs, Solution},
        recourse::{RealTime, Recourse},
    },
};

const MAX_ROUNDS: usize = 400;
/// A cut that has been slack for this many rounds is dropped.
const IDLE_ROUNDS: usize = 8;

pub fn knob(name: &str, default: f64) -> f64 {
    std::env::var(name).map_or(default, |g| g.parse().unwrap())
}

/// One search for volumes.
pub struct Task<'a> {
    pub commitment: &'a [f64],
    pub real_time: RealTime,
    pub start: Vec<f64>,
    /// The first trust radius, as a share of each volume's range.
    pub radius: f64,
    pub tolerance: f64,
    /// The search ends once no volumes can cost less than this.
    pub cutoff: f64,
    /// Whether the bound must be proved, or good volumes are enough.
    pub prove: bool,
    /// Cuts from elsewhere that hold here too.
    pub known: &'a [Cut],
}

pub struct Best {
    pub volumes: Vec<f64>,
    pub objective: f64,
    pub bound: f64,
    /// The new cuts that prove the bound.
    pub cuts: Vec<Cut>,
}

/// `None` if the commitment leaves a scenario infeasible, or if `stop` came before any result.
pub fn optimise(
    problem: &DayProblem<'_>,
    recourse: &mut Recourse<'_>,
    task: Task<'_>,
    stop: &Stop,
) -> Result<Option<Best>> {
    let start_cost = recourse.start_cost(task.commitment);
    let probabilities = problem.probabilities();
    let mut evaluate = |volumes: &[f64]| -> Result<Option<(f64, Vec<Cut>)>> {
        let curves = problem.curves(volumes.iter().copied());
        let tangents = recourse.tangents(task.commitment, &curves, task.real_time, stop)?;
        Ok(tangents.map(|tangents| {
            let costs: Vec<f64> = tangents.iter().map(|tangent| tangent.cost).collect();
            let point = Point { commitment: task.commitment, volumes };
            (
                start_cost + problem.risk.objective(&probabilities, &costs),
                cuts_at(problem, point, &tangents),
            )
        }))
    };
    let Some((objective, cuts)) = evaluate(&task.start)? else { return Ok(None) };
    let mut master = Master::new(problem, task.commitment, start_cost)?;
    master.add(task.known.to_vec(), None, false)?;
    master.add(cuts, None, true)?;
    let mut best =
        Best { volumes: task.start, objective, bound: f64::NEG_INFINITY, cuts: Vec::new() };
    let mut radius = task.radius;
    let t0 = std::time::Instant::now();
    let mut te = 0.0;
    let mut rounds = 0;
    for _ in 0..MAX_ROUNDS {
        rounds += 1;
        let mut proposal = master.solve(&best.volumes, radius)?;
        let enough = (best.objective - task.tolerance).min(task.cutoff);
        if proposal.objective >= enough {
            if !task.prove && radius >= task.radius.min(0.01) {
                break;
            }
            let unrestricted = master.solve(&best.volumes, 1.0)?;
            best.bound = best.bound.max(unrestricted.objective);
            if best.bound >= enough {
                break;
            }
            // Nothing near is better, so the cuts that are missing lie further out.
            while proposal.objective >= best.objective - 0.5 * task.tolerance && radius < 1.0 {
                radius *= 2.0;
                proposal = master.solve(&best.volumes, radius)?;
            }
        }
        let volumes: Vec<f64> =
            master.estimates.volumes.iter().map(|var| proposal.values[var.0]).collect();
        let t1 = std::time::Instant::now();
        let Some((objective, cuts)) = evaluate(&volumes)? else { break };
        te += t1.elapsed().as_secs_f64();
        master.drop_idle(&proposal)?;
        master.add(cuts, Some(&proposal.values), true)?;
        let gained = (best.objective - objective) / (best.objective - proposal.objective);
        if knob("V", 0.0) > 1.0 {
            eprintln!(
                "   r={radius:.4} best={:.1} model={:.1} new={objective:.1} gain={gained:.2} lb={:.1} rows={}",
                best.objective,
                proposal.objective,
                best.bound,
                master.rows.len()
            );
        }
        if gained > 1e-4 {
            (best.volumes, best.objective) = (volumes, objective);
        }
        radius = match gained {
            0.5.. => (2.0 * radius).min(1.0),
            g if g < -knob("SH", 1.0) => (radius / knob("SF", 2.0)).max(1e-5),
            _ => radius,
        };
    }
    if task.prove {
        let unrestricted = master.solve(&best.volumes, 1.0)?;
        best.bound = best.bound.max(unrestricted.objective);
        best.cuts = master.binding(&unrestricted);
    }
    if knob("V", 0.0) > 0.0 {
        eprintln!(
            "  volumes: rounds={rounds} obj={:.1} lb={:.1} t={:.3} eval={te:.3} cuts={}",
            best.objective,
            best.bound,
            t0.elapsed().as_secs_f64(),
            best.cuts.len()
        );
    }
    Ok(Some(best))
}

struct Row {
    cut: Cut,
    is_new: bool,
    idle: usize,
}

/// The LP over the volumes, for a fixed commitment.
struct Master<'a> {
    lp: Highs,
    /// Without the cuts.
    program: Program,
    estimates: Estimates,
    commitment: &'a [f64],
    rows: Vec<Row>,
}

impl<'a> Master<'a> {
    fn new(problem: &DayProblem<'_>, commitment: &'a [f64], start_cost: f64) -> Result<Self> {
        let mut program = Program { offset: start_cost, ..Program::default() };
        let estimates = Estimates::add(&mut program, problem);
        Ok(Self {
            lp: Highs::small_relaxation(&program)?,
            program,
            estimates,
            commitment,
            rows: Vec::new(),
        })
    }

    /// Adds the cuts that `values` violate, or all of them.
    fn add(&mut self, cuts: Vec<Cut>, values: Option<&[f64]>, is_new: bool) -> Result<()> {
        let mut rows = Rows::default();
        for cut in cuts {
            let slack = self.estimates.slack(&cut) - dot(&cut.by_commitment, self.commitment);
            if values.is_none_or(|values| slack.value(values) < -1e-6) {
                rows.push(slack, NOT_NEGATIVE);
                self.rows.push(Row { cut, is_new, idle: 0 });
            }
        }
        self.lp.add_rows(&rows)
    }

    fn solve(&mut self, centre: &[f64], radius: f64) -> Result<Solution> {
        let Program { lower, upper, .. } = &self.program;
        self.lp.set_bounds(self.estimates.volumes.iter().zip(centre).map(|(var, centre)| {
            let (least, most) = (lower[var.0], upper[var.0]);
            let (centre, reach) = (centre.clamp(least, most), radius * (most - least));
            (*var, least.max(centre - reach), most.min(centre + reach))
        }))?;
        let ending = self.lp.solve()?;
        let solution = self.lp.solution().filter(|_| ending == Ending::Optimal);
        solution.ok_or_else(|| Error::Solver(format!("the master problem ended as {ending:?}")))
    }

    fn drop_idle(&mut self, solution: &Solution) -> Result<()> {
        let first = self.program.rows.len();
        let idle_rounds = knob("IDLE", IDLE_ROUNDS as f64) as usize;
        let mut dropped = Vec::new();
        for (index, row) in self.rows.iter_mut().enumerate() {
            row.idle = if solution.duals[first + index].abs() > 1e-9 { 0 } else { row.idle + 1 };
            dropped.extend((row.idle > idle_rounds).then_some(first + index));
        }
        self.rows.retain(|row| row.idle <= idle_rounds);
        self.lp.delete_rows(&dropped)
    }

    fn binding(self, solution: &Solution) -> Vec<Cut> {
        let rows = self.rows.into_iter().zip(&solution.duals[self.program.rows.len()..]);
        rows.filter(|(row, dual)| row.is_new && dual.abs() > 1e-9).map(|(row, _)| row.cut).collect()
    }
}
