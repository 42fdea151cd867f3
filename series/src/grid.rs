//! Evenly spaced steps in absolute time.

use jiff::Timestamp;

/// `len` steps of equal length. A step is named by its start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TimeGrid {
    start: Timestamp,
    step_seconds: i64,
    len: usize,
}

impl TimeGrid {
    /// A grid of `len` steps from `start`. A step lasts at least a second.
    pub fn new(start: Timestamp, step_seconds: i64, len: usize) -> Self {
        Self { start, step_seconds: step_seconds.max(1), len }
    }

    /// The steps that start in `from..to`.
    pub fn spanning(from: Timestamp, to: Timestamp, step_seconds: i64) -> Self {
        let empty = Self::new(from, step_seconds, 0);
        Self { len: usize::try_from(-empty.floor_offset(to, -1)).unwrap_or(0), ..empty }
    }

    /// The start of the first step.
    pub fn start(&self) -> Timestamp {
        self.start
    }

    /// The end of the last step.
    pub fn end(&self) -> Timestamp {
        self.time(self.len)
    }

    /// The number of steps.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no steps.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The length of a step in seconds.
    pub fn step_seconds(&self) -> i64 {
        self.step_seconds
    }

    /// The length of a step in hours.
    pub fn step_hours(&self) -> f64 {
        self.step_seconds as f64 / 3600.0
    }

    /// The start of step `index`, which may lie past the grid's end.
    pub fn time(&self, index: usize) -> Timestamp {
        let offset = (index as i64).saturating_mul(self.step_seconds);
        Timestamp::from_second(self.start.as_second().saturating_add(offset))
            .unwrap_or(Timestamp::MAX)
    }

    /// The start of every step.
    pub fn times(&self) -> impl Iterator<Item = Timestamp> + '_ {
        (0..self.len).map(|index| self.time(index))
    }

    /// The step that contains `time`, if the grid has one.
    pub fn index_of(&self, time: Timestamp) -> Option<usize> {
        usize::try_from(self.floor_offset(time, 1)).ok().filter(|index| *index < self.len)
    }

    /// How many steps have ended by `time`.
    #[doc(hidden)]
    pub fn steps_before(&self, time: Timestamp) -> usize {
        usize::try_from(self.floor_offset(time, 1)).unwrap_or(0).min(self.len)
    }

    /// The steps `range` as a grid of their own.
    #[doc(hidden)]
    pub fn slice(&self, range: std::ops::Range<usize>) -> Self {
        Self { start: self.time(range.start), step_seconds: self.step_seconds, len: range.len() }
    }

    /// floor(sign x (time - start) / step)
    fn floor_offset(&self, time: Timestamp, sign: i64) -> i64 {
        (sign * (time.as_second() - self.start.as_second())).div_euclid(self.step_seconds)
    }
}
