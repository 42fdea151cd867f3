//! A figure or a table's cell.

use super::escape;

/// HTML. A cell of a [`Located`](super::Located) names its place in the summary
/// in a `data-key` attribute, by which the tests compare the two.
#[derive(Clone, Debug)]
pub struct Cell(String);

impl Cell {
    /// A number that is not there.
    pub fn none() -> Self {
        Self("-".to_owned())
    }

    pub(super) fn keyed(pointer: &str, digits: &str) -> Self {
        let (pointer, digits) = (escape(pointer), digits.replace('-', "−"));
        Self(format!("<span data-key=\"{pointer}\">{digits}</span>"))
    }

    pub(super) fn to(self, high: &Self) -> Self {
        if self.is_missing() { self } else { Self(format!("{} to {}", self.0, high.0)) }
    }

    /// Whether it stands for a number that is not there.
    pub fn is_missing(&self) -> bool {
        self.0 == "-"
    }

    /// Whether it has too many digits to fit a figure's box in large type.
    pub(super) fn is_long(&self) -> bool {
        self.0.rsplit("\">").next().is_some_and(|text| text.matches(char::is_numeric).count() > 9)
    }

    pub(super) fn html(&self) -> String {
        match self.0.strip_prefix('-') {
            Some("") => "–".to_owned(),
            Some(digits) if digits.starts_with(|c: char| c.is_ascii_digit()) => {
                format!("−{digits}")
            }
            _ => self.0.clone(),
        }
    }
}

impl<T: Into<String>> From<T> for Cell {
    fn from(text: T) -> Self {
        Self(escape(&text.into()))
    }
}
