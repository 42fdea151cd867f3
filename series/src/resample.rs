//! A history at another step.

use jiff::Timestamp;

use crate::{History, InputError, Problem, TimeGrid, limits, statistics::anchored_mean};

impl History {
    /// The history at a step of `step_seconds`: means where that is coarser, held values where it
    /// is finer. Coarser steps start on whole multiples of the step in UTC, and one that lacks
    /// any of its parts is missing.
    pub fn resampled(&self, step_seconds: i64) -> Result<History, InputError> {
        let (old, step) = (self.grid(), self.grid().step_seconds());
        if step_seconds == step {
            return Ok(self.clone());
        }
        let refuse = |why: &str, fix: &str| {
            let cause = format!("cannot turn steps of {step} s into {step_seconds} s: {why}");
            InputError::from(Problem::new(cause, fix).in_file(self.name()))
        };
        if step_seconds < 1 || step_seconds.max(step) % step_seconds.min(step) != 0 {
            return Err(refuse("neither is a multiple of the other", "choose another step"));
        }
        let start = old.start().as_second();
        let lead = if step_seconds > step { start.rem_euclid(step_seconds) } else { 0 };
        let first = Timestamp::from_second(start - lead).ok().filter(|_| lead % step == 0);
        let first = first.ok_or_else(|| refuse("they never start together", "keep the step"))?;
        let grid = TimeGrid::spanning(first, old.end(), step_seconds);
        if !limits::holds(grid.len(), self.columns().count()) {
            return Err(refuse("that makes too many steps", "choose a longer step"));
        }
        let mut history = History::new(self.name(), grid);
        for (name, values) in self.columns() {
            let resampled = if step_seconds < step {
                let copies = (step / step_seconds) as usize;
                values.iter().flat_map(|value| std::iter::repeat_n(*value, copies)).collect()
            } else {
                let (parts, lead) = ((step_seconds / step) as usize, (lead / step) as usize);
                let part =
                    |index: usize| values.get((index * parts).checked_sub(lead)?..)?.get(..parts);
                (0..grid.len()).map(|index| part(index).map_or(f64::NAN, anchored_mean)).collect()
            };
            history.set_column(name, resampled);
        }
        history.add_forecasts(self.archives().flat_map(|(_, all)| all.issues()).cloned())?;
        history.record_reading(self.notes().to_vec(), self.duplicates().to_vec());
        Ok(history)
    }

    /// The longest step, up to an hour, that loses nothing of the column `name` from `from` to
    /// `to`. Prices that were hourly before they became quarter-hourly give 3600 there.
    #[doc(hidden)]
    pub fn coarsest_step(&self, name: &str, from: Timestamp, to: Timestamp) -> i64 {
        let (grid, values) = (self.grid(), self.column(name).unwrap_or_default());
        let last = grid.steps_before(to).min(values.len());
        let changes_only_every = |step: &i64| {
            (grid.steps_before(from) + 1..last).all(|index| {
                grid.time(index).as_second() % step == 0
                    || values[index].total_cmp(&values[index - 1]).is_eq()
            })
        };
        [3600, 1800, 900]
            .into_iter()
            .filter(|step| step % grid.step_seconds() == 0)
            .find(changes_only_every)
            .unwrap_or(grid.step_seconds())
    }
}
