//! What is wrong with a user's input: where, why, and how to mend it.

use std::fmt;

/// One fault in an input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The file, or the option, that holds the fault.
    pub file: Option<String>,
    /// The line in the file, counted from 1.
    pub line: Option<usize>,
    /// The text of that line.
    pub excerpt: Option<String>,
    /// What is wrong.
    pub cause: String,
    /// What the user can do about it.
    pub fix: String,
    /// Set if the input is well-formed, and only has nothing in it.
    pub(crate) no_data: Option<Box<NoData>>,
}

/// How a service says that it has nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum NoData {
    Empty,
    Acknowledged { code: String, reason: String },
}

impl Problem {
    /// A fault with no place yet.
    pub fn new(cause: impl Into<String>, fix: impl Into<String>) -> Self {
        let (cause, fix) = (cause.into(), fix.into());
        Self { file: None, line: None, excerpt: None, cause, fix, no_data: None }
    }

    pub(crate) fn without_data(self, kind: NoData) -> Self {
        Self { no_data: Some(Box::new(kind)), ..self }
    }

    /// Names the file or option that holds the fault.
    #[must_use]
    #[doc(hidden)]
    pub fn in_file(mut self, file: impl fmt::Display) -> Self {
        self.file = Some(file.to_string());
        self
    }

    /// Names the line, counted from 1.
    #[must_use]
    #[doc(hidden)]
    pub fn at_line(mut self, line: usize) -> Self {
        self.line = Some(line);
        self
    }

    /// Quotes the faulty line, cut to a readable length and without control characters.
    #[must_use]
    #[doc(hidden)]
    pub fn quoting(mut self, line: &str) -> Self {
        let printable = line.trim().chars().map(|c| if c.is_control() { ' ' } else { c });
        self.excerpt = Some(printable.take(160).collect());
        self
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(f, "{file}:{line}: ")?,
            (Some(file), None) => write!(f, "{file}: ")?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        write!(f, "{}", self.cause)?;
        if let Some(excerpt) = &self.excerpt {
            write!(f, "\n    | {excerpt}")?;
        }
        write!(f, "\n    fix: {}", self.fix)
    }
}

/// Every fault found in the inputs, so that the user can mend them in one go.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InputError {
    /// The faults; never empty.
    pub problems: Vec<Problem>,
}

impl InputError {
    /// Succeeds if there are no problems, and otherwise fails with all of them.
    #[doc(hidden)]
    pub fn unless_empty(problems: Vec<Problem>) -> Result<(), Self> {
        if problems.is_empty() { Ok(()) } else { Err(Self { problems }) }
    }

    /// Both values, or the problems of both.
    #[doc(hidden)]
    pub fn both<A, B>(a: Result<A, Self>, b: Result<B, Self>) -> Result<(A, B), Self> {
        match (a, b) {
            (Ok(a), Ok(b)) => Ok((a, b)),
            (Err(a), Err(b)) => Err(Self { problems: [a.problems, b.problems].concat() }),
            (Err(error), _) | (_, Err(error)) => Err(error),
        }
    }
}

impl From<Problem> for InputError {
    fn from(problem: Problem) -> Self {
        Self { problems: vec![problem] }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.problems.len() > 1 {
            writeln!(f, "{} problems in the input", self.problems.len())?;
        }
        let texts: Vec<String> = self.problems.iter().map(Problem::to_string).collect();
        f.write_str(&texts.join("\n"))
    }
}

impl std::error::Error for InputError {}

/// The candidate that `word` most likely misspells, if any is close.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    let likeness = |candidate: &str| {
        let candidate = candidate.to_lowercase();
        strsim::jaro_winkler(&word, &candidate).max(strsim::sorensen_dice(&word, &candidate) + 0.15)
            + 0.1 * strsim::normalized_damerau_levenshtein(&word, &candidate)
    };
    candidates
        .into_iter()
        .map(|candidate| (likeness(candidate), candidate))
        .filter(|(score, _)| *score > 0.75)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, candidate)| candidate)
}
