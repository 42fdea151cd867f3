//! Values of a summary, and how a page shows them.

use serde_json::Value;

use super::escape;
use crate::report::{
    Results,
    text::{number, percent},
};

/// A place in `summary.json`. What is not there reads as NaN, as empty text or as no members, so
/// that older or damaged results still give a page.
#[derive(Clone, Debug)]
pub struct Field<'a> {
    value: Option<&'a Value>,
    /// As in RFC 6901.
    pointer: String,
    root: &'a Results,
}

impl<'a> Field<'a> {
    /// The whole summary.
    pub fn of(results: &'a Results) -> Self {
        Self { value: None, pointer: String::new(), root: results }
    }

    /// The member `key` of an object.
    pub fn at(&self, key: &str) -> Self {
        match self.pointer.is_empty() {
            true => self.child(key, self.root.summary().get(key)),
            false => self.child(key, self.value.and_then(|value| value.get(key))),
        }
    }

    /// An item of a list.
    pub fn item(&self, index: usize) -> Self {
        self.child(&index.to_string(), self.value.and_then(|value| value.get(index)))
    }

    fn child(&self, key: &str, value: Option<&'a Value>) -> Self {
        let pointer = format!("{}/{}", self.pointer, key.replace('~', "~0").replace('/', "~1"));
        Self { value, pointer, root: self.root }
    }

    /// The items of a list.
    pub fn items(&self) -> Vec<Self> {
        let count = self.value.and_then(Value::as_array).map_or(0, Vec::len);
        (0..count).map(|index| self.item(index)).collect()
    }

    /// The members of an object, in order.
    pub fn members(&self) -> std::vec::IntoIter<(&'a str, Self)> {
        let members = self.value.and_then(Value::as_object).into_iter().flatten();
        let member = |(key, value): (&'a String, _)| (key.as_str(), self.child(key, Some(value)));
        members.map(member).collect::<Vec<_>>().into_iter()
    }

    /// Whether there is a value other than null.
    pub fn exists(&self) -> bool {
        self.value.is_some_and(|value| !value.is_null())
    }

    /// As a number.
    pub fn number(&self) -> f64 {
        self.value.and_then(Value::as_f64).unwrap_or(f64::NAN)
    }

    /// As a list of numbers.
    pub fn numbers(&self) -> Vec<f64> {
        self.items().iter().map(Self::number).collect()
    }

    /// As text; a number or a truth value as it is written in the summary.
    pub fn text(&self) -> String {
        match self.value {
            Some(Value::String(text)) => text.clone(),
            Some(Value::Null) | None => String::new(),
            Some(other) => other.to_string(),
        }
    }

    /// Shown as a number with `decimals`.
    pub fn cell(&self, decimals: usize) -> Cell {
        self.shown(number(self.number(), decimals))
    }

    /// A fraction, shown as a percentage.
    pub fn percent(&self, decimals: usize) -> Cell {
        self.shown(percent(Some(self.number()), decimals))
    }

    /// A list of two numbers, shown as `1 to 2`.
    pub fn interval(&self, decimals: usize) -> Cell {
        let [low, high] = [0, 1].map(|end| self.item(end).cell(decimals));
        if low.is_missing() { low } else { Cell(format!("{} to {}", low.0, high.0)) }
    }

    fn shown(&self, text: String) -> Cell {
        if !self.number().is_finite() {
            return text.into();
        }
        let (pointer, digits) = (escape(&self.pointer), text.replace('-', "−"));
        Cell(format!("<span data-key=\"{pointer}\">{digits}</span>"))
    }
}

/// A figure or a table's cell, as HTML. One made from a [`Field`] names its place in the summary
/// in a `data-key` attribute, by which the tests compare the two.
#[derive(Clone, Debug)]
pub struct Cell(String);

impl Cell {
    /// Whether it stands for a number that is not there.
    pub(super) fn is_missing(&self) -> bool {
        self.0 == "-"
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
