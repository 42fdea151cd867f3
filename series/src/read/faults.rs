//! Collects many problems of one kind without burying the user in them.

use crate::{InputError, Problem};

const MOST_SHOWN: usize = 5;

/// The first few problems of one kind, and a count of the rest.
#[derive(Debug, Default)]
pub struct Faults {
    shown: Vec<Problem>,
    further: usize,
}

impl Faults {
    /// Counts a problem, and builds it only if it will be shown.
    pub fn add(&mut self, problem: impl FnOnce() -> Problem) {
        if self.shown.len() < MOST_SHOWN {
            self.shown.push(problem());
        } else {
            self.further += 1;
        }
    }

    /// Fails if any problem was added.
    pub fn finish(mut self) -> Result<(), InputError> {
        if let Some(last) = self.shown.last_mut().filter(|_| self.further > 0) {
            last.cause += &format!(" (and {} more like it)", self.further);
        }
        InputError::unless_empty(self.shown)
    }
}

/// Every value, or every problem.
pub(super) fn all<T>(
    results: impl IntoIterator<Item = Result<T, InputError>>,
) -> Result<Vec<T>, InputError> {
    let (mut values, mut problems) = (Vec::new(), Vec::new());
    for result in results {
        match result {
            Ok(value) => values.push(value),
            Err(error) => problems.extend(error.problems),
        }
    }
    InputError::unless_empty(problems).map(|()| values)
}

/// A user's text, safe to print and short enough for a message.
pub(super) fn short(text: &str) -> String {
    let mut printable = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let start: String = printable.by_ref().take(72).collect();
    if printable.next().is_some() { start + "…" } else { start }
}

/// Names for a message, quoted and separated by commas.
pub(super) fn listed<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    let mut names = names.into_iter();
    let shown: Vec<String> =
        names.by_ref().take(30).map(|name| format!("`{}`", short(name.as_ref()))).collect();
    match names.count() {
        0 => shown.join(", "),
        further => format!("{} and {further} more", shown.join(", ")),
    }
}
