//! A HiGHS instance that keeps its basis between solves. All of the project's `unsafe` is here.
//!
//! The C API reads and writes arrays whose lengths it takes from the model. Every call below
//! passes arrays of exactly those lengths, and a handle that is live until `drop`.
#![allow(unsafe_code)]

use std::{
    ffi::{CStr, CString, c_char, c_int, c_void},
    path::Path,
    ptr::{null, null_mut},
};

use heatplan_common::{Error, Result, Stop};
use highs_sys as ffi;

pub use crate::Solution;
use crate::{Program, simplex::Basis};

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Optimal,
    Infeasible,
    Unbounded,
    /// A limit on time or nodes was reached, or the user interrupted.
    Stopped,
}

pub struct Highs {
    model: highs::Model,
}

struct Watch<'a> {
    stop: &'a Stop,
    needs_solution: bool,
}

// SAFETY: between solves an instance holds nothing of its thread. HiGHS's scheduler is
// thread-local and is looked up anew by each solve, always with one thread.
unsafe impl Send for Highs {}

impl Highs {
    /// Loads `program` with its integers relaxed.
    pub fn relaxation(program: &Program) -> Result<Self> {
        let mut highs = Self::empty()?;
        highs.load(program, None)?;
        Ok(highs)
    }

    /// Loads `program` with its integers.
    pub fn mixed_integer(program: &Program) -> Result<Self> {
        let mut kinds = vec![ffi::VAR_TYPE_CONTINUOUS; program.cost.len()];
        program.integers.iter().for_each(|var| kinds[var.0] = ffi::VAR_TYPE_INTEGER);
        let mut highs = Self::empty()?;
        highs.load(program, (!program.integers.is_empty()).then_some(&kinds))?;
        Ok(highs)
    }

    fn adopt(model: highs::Model) -> Result<Self> {
        let mut highs = Self { model };
        highs.set("output_flag", false)?;
        // Parallelism comes from running instances side by side, which keeps results repeatable.
        highs.set("threads", 1)?;
        Ok(highs)
    }

    fn empty() -> Result<Self> {
        let model = highs::Model::try_new(highs::ColProblem::default());
        Self::adopt(model.map_err(|status| Error::Solver(format!("cannot start: {status:?}")))?)
    }

    fn load(&mut self, program: &Program, kinds: Option<&Vec<i32>>) -> Result<()> {
        let rows = &program.rows;
        let status = unsafe {
            ffi::Highs_passMip(
                self.handle(),
                program.cost.len() as i32,
                rows.len() as i32,
                rows.factors.len() as i32,
                ffi::MATRIX_FORMAT_ROW_WISE,
                ffi::OBJECTIVE_SENSE_MINIMIZE,
                program.offset,
                program.cost.as_ptr(),
                program.lower.as_ptr(),
                program.upper.as_ptr(),
                rows.lower.as_ptr(),
                rows.upper.as_ptr(),
                rows.starts.as_ptr(),
                rows.columns.as_ptr(),
                rows.factors.as_ptr(),
                kinds.map_or(null(), |kinds| kinds.as_ptr()),
            )
        };
        checked(status, "load the model")
    }

    /// Sets one of HiGHS's options.
    pub fn set(&mut self, option: &str, value: impl highs::HighsOptionValue) -> Result<()> {
        let outcome = self.model.try_set_option(option, value);
        outcome.map_err(|_| Error::Solver(format!("cannot set the option {option}")))
    }

    /// Makes the MIP solver stop once it is within `gap`, in the objective's unit.
    pub fn set_absolute_gap(&mut self, gap: f64) -> Result<()> {
        self.set("mip_rel_gap", 0.0)?;
        self.set("mip_abs_gap", gap.max(1e-6))
    }

    /// On a small MIP, the heuristics take longer than the search that they are to shorten.
    pub fn skip_heuristics(&mut self) -> Result<()> {
        for heuristic in ["feasibility_jump", "rins", "rens", "root_reduced_cost"] {
            self.set(&format!("mip_heuristic_run_{heuristic}"), false)?;
        }
        self.set("mip_allow_restart", false)
    }

    /// Offers the MIP solver a solution to start from.
    pub fn suggest(&mut self, values: &[f64]) {
        if values.len() == self.size().0 {
            unsafe {
                ffi::Highs_setSolution(self.handle(), values.as_ptr(), null(), null(), null())
            };
        }
    }

    /// Solves a model that takes too little time to be worth interrupting.
    pub fn solve(&mut self) -> Result<Ending> {
        self.run().or_else(|_| {
            // A warm basis can lead into numerical trouble that a cold start avoids.
            unsafe { ffi::Highs_clearSolver(self.handle()) };
            self.run()
        })
    }

    /// Solves until done, or until `stop` says so.
    pub fn solve_until(&mut self, stop: &Stop) -> Result<Ending> {
        self.solve_watched(&Watch { stop, needs_solution: false })
    }

    /// Like [`Self::solve_until`], but a deadline does not end a MIP before its first solution.
    pub fn solve_for_any(&mut self, stop: &Stop) -> Result<Ending> {
        self.solve_watched(&Watch { stop, needs_solution: true })
    }

    fn solve_watched(&mut self, watch: &Watch<'_>) -> Result<Ending> {
        unsafe extern "C" fn poll(
            kind: c_int,
            _message: *const c_char,
            progress: *const ffi::HighsCallbackDataOut,
            reply: *mut ffi::HighsCallbackDataIn,
            watch: *mut c_void,
        ) {
            // SAFETY: `watch` is borrowed for the whole solve, after which the callback is removed.
            let given =
                unsafe { (progress.as_ref(), reply.as_mut(), watch.cast::<Watch>().as_ref()) };
            if let (Some(progress), Some(reply), Some(watch)) = given {
                let has_solution = kind == ffi::kHighsCallbackMipInterrupt
                    && progress.mip_primal_bound.is_finite();
                let may_end = has_solution || !watch.needs_solution || watch.stop.check().is_err();
                reply.user_interrupt = c_int::from(may_end && watch.stop.is_due());
            }
        }
        // Not in the simplex method, where each call would copy the whole solution.
        let kinds = [ffi::kHighsCallbackIpmInterrupt, ffi::kHighsCallbackMipInterrupt];
        // The MIP solver seldom polls inside its first LP, so it gets the deadline as well.
        if !watch.needs_solution {
            self.set("time_limit", watch.stop.seconds_left())?;
        }
        let handle = self.handle();
        unsafe {
            ffi::Highs_zeroAllClocks(handle);
            ffi::Highs_setCallback(handle, Some(poll), std::ptr::from_ref(watch).cast_mut().cast());
            kinds.iter().for_each(|kind| _ = ffi::Highs_startCallback(handle, *kind));
        }
        let ending = self.solve();
        unsafe {
            kinds.iter().for_each(|kind| _ = ffi::Highs_stopCallback(handle, *kind));
            ffi::Highs_setCallback(handle, None, null_mut());
        }
        self.set("time_limit", f64::INFINITY)?;
        ending
    }

    fn run(&mut self) -> Result<Ending> {
        let handle = self.handle();
        let status = unsafe {
            ffi::Highs_run(handle);
            ffi::Highs_getModelStatus(handle)
        };
        match status {
            ffi::MODEL_STATUS_OPTIMAL | ffi::MODEL_STATUS_MODEL_EMPTY => Ok(Ending::Optimal),
            ffi::MODEL_STATUS_INFEASIBLE | ffi::MODEL_STATUS_UNBOUNDED_OR_INFEASIBLE => {
                Ok(Ending::Infeasible)
            }
            ffi::MODEL_STATUS_UNBOUNDED => Ok(Ending::Unbounded),
            ffi::MODEL_STATUS_REACHED_TIME_LIMIT
            | ffi::MODEL_STATUS_REACHED_ITERATION_LIMIT
            | ffi::MODEL_STATUS_REACHED_SOLUTION_LIMIT
            | ffi::MODEL_STATUS_REACHED_INTERRUPT => Ok(Ending::Stopped),
            other => Err(Error::Solver(format!("HiGHS ended with model status {other}"))),
        }
    }

    /// The last solve's solution, or `None` if it found no feasible one. A MIP's duals are zero.
    pub fn solution(&mut self) -> Option<Solution> {
        let (columns, rows) = self.size();
        let handle = self.handle();
        let mut found = 0;
        unsafe {
            ffi::Highs_getIntInfoValue(handle, c"primal_solution_status".as_ptr(), &mut found)
        };
        let optimal = unsafe { ffi::Highs_getModelStatus(handle) } == ffi::MODEL_STATUS_OPTIMAL;
        if found != ffi::SOLUTION_STATUS_FEASIBLE && !optimal {
            return None;
        }
        let mut solution = Solution {
            objective: unsafe { ffi::Highs_getObjectiveValue(handle) },
            values: vec![0.0; columns],
            reduced_costs: vec![0.0; columns],
            duals: vec![0.0; rows],
        };
        let (values, reduced) = (solution.values.as_mut_ptr(), solution.reduced_costs.as_mut_ptr());
        unsafe {
            ffi::Highs_getSolution(handle, values, reduced, null_mut(), solution.duals.as_mut_ptr())
        };
        Some(solution)
    }

    /// The basis in which the last LP solve ended.
    pub fn basis(&mut self) -> Basis {
        let (columns, rows) = self.size();
        let mut statuses = vec![0; columns + rows];
        let (of_columns, of_rows) = statuses.split_at_mut(columns);
        unsafe {
            ffi::Highs_getBasis(self.handle(), of_columns.as_mut_ptr(), of_rows.as_mut_ptr())
        };
        Basis::of(statuses.into_iter().map(|status| status == ffi::kHighsBasisStatusBasic))
    }

    /// The lower bound that the last MIP solve proved.
    pub fn mip_bound(&mut self) -> f64 {
        self.info(c"mip_dual_bound")
    }

    fn info(&mut self, name: &CStr) -> f64 {
        let mut value = f64::NEG_INFINITY;
        unsafe { ffi::Highs_getDoubleInfoValue(self.handle(), name.as_ptr(), &mut value) };
        value
    }

    /// Writes the model in the format that the path's extension names, such as `.mps`.
    pub fn write(&mut self, path: &Path) -> Result<()> {
        let failed = || Error::writing(path)(std::io::Error::other("HiGHS could not write it"));
        let name = CString::new(path.as_os_str().as_encoded_bytes()).map_err(|_| failed())?;
        let status = unsafe { ffi::Highs_writeModel(self.handle(), name.as_ptr()) };
        checked(status, "write").map_err(|_| failed())
    }

    fn size(&self) -> (usize, usize) {
        (self.model.num_cols(), self.model.num_rows())
    }

    fn handle(&mut self) -> *mut c_void {
        self.model.as_mut_ptr()
    }
}

/// Makes glibc keep up to 64 MB of each thread's freed memory, from now on and for the whole process.
///
/// On a large LP, HiGHS frees and allocates work arrays all through the solve. By default their
/// pages go back to the system each time, and fetching them again takes a fifth of a Danish year.
pub fn keep_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        unsafe extern "C" {
            fn mallopt(parameter: c_int, value: c_int) -> c_int;
        }
        const M_TOP_PAD: c_int = -2;
        const M_MMAP_THRESHOLD: c_int = -3;
        static ONCE: std::sync::Once = std::sync::Once::new();
        // SAFETY: it takes no pointer, and only changes how far heaps grow and shrink.
        ONCE.call_once(|| unsafe {
            mallopt(M_TOP_PAD, 64 << 20);
            // Or else each large array would be mapped on its own, outside the heap.
            mallopt(M_MMAP_THRESHOLD, 32 << 20);
        });
    }
}

fn checked(status: i32, action: &str) -> Result<()> {
    match status {
        ffi::STATUS_ERROR => Err(Error::Solver(format!("HiGHS could not {action}"))),
        _ => Ok(()),
    }
}
