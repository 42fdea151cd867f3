//! A history at another step.

use jiff::Timestamp;

use crate::{
    History, InputError, Problem, TimeGrid, limits, read::without_noise, statistics::anchored_mean,
};

impl History {
    /// The history at a step of `step_seconds`: means where that is coarser, held values where it
    /// is finer. Coarser steps start on whole multiples of the step in UTC, and one that lacks
    /// any of its parts is missing. A part that lies across two steps counts in each for its share.
    pub fn resampled(&self, step_seconds: i64) -> Result<History, InputError> {
        let (old, step) = (self.grid(), self.grid().step_seconds());
        if step_seconds == step {
            return Ok(self.clone());
        }
        if step_seconds < 1 || step_seconds.max(step) % step_seconds.min(step) != 0 {
            return Err(self.cannot_resample(
                step_seconds,
                "neither is a multiple of the other",
                "choose another step",
            ));
        }
        let start = old.start().as_second();
        let lead = if step_seconds > step { start.rem_euclid(step_seconds) } else { 0 };
        if lead % step != 0 {
            return self.time_weighted(step_seconds);
        }
        let first = Timestamp::from_second(start - lead).unwrap_or(old.start());
        let grid = TimeGrid::spanning(first, old.end(), step_seconds);
        self.on_grid(grid, |values| {
            if step_seconds < step {
                let copies = (step / step_seconds) as usize;
                values.iter().flat_map(|value| std::iter::repeat_n(*value, copies)).collect()
            } else {
                let (parts, lead) = ((step_seconds / step) as usize, (lead / step) as usize);
                let part =
                    |index: usize| values.get((index * parts).checked_sub(lead)?..)?.get(..parts);
                (0..grid.len()).map(|index| part(index).map_or(f64::NAN, anchored_mean)).collect()
            }
        })
    }

    /// Like [`resampled`](Self::resampled), but to any step, and also from steps that start off
    /// the clock's quarter hours.
    #[doc(hidden)]
    pub fn on_the_clock(&self, step_seconds: i64) -> Result<History, InputError> {
        let (start, step) = (self.grid().start().as_second(), self.grid().step_seconds());
        let is_off = start % 900 != 0 && start % step_seconds.max(1) != 0;
        if step_seconds > 0 && (is_off || step_seconds.max(step) % step_seconds.min(step) != 0) {
            return self.time_weighted(step_seconds);
        }
        self.resampled(step_seconds)
    }

    /// Means in which each old step counts for as long as it overlaps the new one.
    fn time_weighted(&self, step_seconds: i64) -> Result<History, InputError> {
        let (start, step) = (self.grid().start().as_second(), self.grid().step_seconds());
        let lead = start.rem_euclid(step_seconds);
        let first = Timestamp::from_second(start - lead).unwrap_or(self.grid().start());
        let grid = TimeGrid::spanning(first, self.grid().end(), step_seconds);
        self.on_grid(grid, |values| {
            let mean = |index: i64| {
                let (from, to) = (index * step_seconds - lead, (index + 1) * step_seconds - lead);
                let weighted = (from.div_euclid(step)..=(to - 1) / step).map(|old| {
                    let value = usize::try_from(old).ok().and_then(|old| values.get(old));
                    value.unwrap_or(&f64::NAN)
                        * (to.min((old + 1) * step) - from.max(old * step)) as f64
                });
                without_noise(weighted.sum::<f64>() / step_seconds as f64)
            };
            (0..grid.len() as i64).map(mean).collect()
        })
    }

    fn on_grid(
        &self,
        grid: TimeGrid,
        resample: impl Fn(&[f64]) -> Vec<f64>,
    ) -> Result<History, InputError> {
        if !limits::holds(grid.len(), self.columns().count()) {
            return Err(self.cannot_resample(
                grid.step_seconds(),
                "that makes too many steps",
                "choose a longer step",
            ));
        }
        let mut history = History::new(self.name(), grid);
        self.columns().for_each(|(name, values)| history.set_column(name, resample(values)));
        history.add_forecasts(self.archives().flat_map(|(_, all)| all.issues()).cloned())?;
        history.record_reading(self.notes().to_vec(), self.duplicates().to_vec());
        Ok(history)
    }

    fn cannot_resample(&self, step_seconds: i64, why: &str, fix: &str) -> InputError {
        let cause = format!(
            "cannot turn steps of {} s into {step_seconds} s: {why}",
            self.grid().step_seconds()
        );
        Problem::new(cause, fix).in_file(self.name()).into()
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
