//! One value of a document, read as the type that is wanted.

use jiff::{Timestamp, civil::DateTime, tz::TimeZone};
use toml::Value;

use super::{Document, Section};
use crate::{nearest, parse_day, parse_zone};

/// The numbers that a key may hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Allowed {
    /// The least.
    pub min: f64,
    /// The greatest.
    pub max: f64,
}

impl Allowed {
    /// Any number that a solver can still work with.
    pub const ANY: Self = Self::between(-1e9, 1e9);
    /// Zero or more.
    pub const NOT_NEGATIVE: Self = Self::between(0.0, 1e9);
    /// More than zero.
    pub const POSITIVE: Self = Self::between(1e-6, 1e9);

    /// From `min` to `max`, both included.
    pub const fn between(min: f64, max: f64) -> Self {
        Self { min, max }
    }

    /// If `value` is not allowed: what is wrong with it, and the fix.
    pub fn fault(self, value: f64) -> Option<(String, String)> {
        let Self { min, max } = self;
        let range = format!("use a number from {min} to {max}");
        if !value.is_finite() {
            let written = value.to_string().to_lowercase();
            Some((format!("is {written}, which is not a finite number"), range))
        } else if value > max && max <= 2.0 && (min..=max).contains(&(value / 100.0)) {
            let fix = format!("it is a fraction, not a percentage: write {}", value / 100.0);
            Some((format!("is {value}, above {max}"), fix))
        } else if value > max {
            Some((format!("is {value}, above {max}"), range))
        } else if value < min {
            let fault =
                if value < 0.0 && min >= 0.0 { "negative".into() } else { format!("below {min}") };
            Some((format!("is {value}, which is {fault}"), range))
        } else {
            None
        }
    }
}

/// A value. Each reading reports a problem and gives `None` if the value is of another kind.
#[derive(Clone)]
pub struct Entry<'a> {
    document: &'a Document,
    path: Vec<String>,
    value: &'a Value,
}

impl<'a> Entry<'a> {
    pub(super) fn new(document: &'a Document, path: Vec<String>, value: &'a Value) -> Self {
        Self { document, path, value }
    }

    /// The value as it was written.
    pub fn value(&self) -> &'a Value {
        self.value
    }

    /// Reports a problem with this value. `fault` continues a sentence that starts with its path.
    pub fn report(&self, fault: impl AsRef<str>, fix: impl Into<String>) {
        let cause = format!("`{}` {}", self.path.join("."), fault.as_ref());
        self.document.report(&self.path, cause, fix.into());
    }

    /// As a number within `allowed`.
    pub fn number(&self, allowed: Allowed) -> Option<f64> {
        let number = match self.value {
            Value::Float(number) => *number,
            Value::Integer(number) => *number as f64,
            Value::String(text) if text.replace(',', ".").trim().parse::<f64>().is_ok() => {
                let fault = if text.contains(',') { "has a decimal comma" } else { "is in quotes" };
                self.report(fault, format!("write {}", text.replace(',', ".")));
                return None;
            }
            _ => return self.mismatch("a number", "12.5"),
        };
        match allowed.fault(number) {
            Some((fault, fix)) => self.refuse(fault, fix),
            None => Some(number),
        }
    }

    /// As a whole number from `min` to `max`.
    pub fn whole(&self, min: u32, max: u32) -> Option<u32> {
        let number = self.number(Allowed::between(min.into(), max.into()))?;
        if number.fract() == 0.0 {
            Some(number as u32)
        } else {
            self.mismatch("a whole number", "3")
        }
    }

    /// As text.
    pub fn text(&self) -> Option<&'a str> {
        self.value.as_str().or_else(|| self.mismatch("text in quotes", "\"name\""))
    }

    /// As true or false.
    pub fn boolean(&self) -> Option<bool> {
        self.value.as_bool().or_else(|| self.mismatch("true or false", "true"))
    }

    /// As one of `names`, which are each a `kind` of thing; gives its index.
    pub fn one_of(&self, kind: &str, names: &[&str]) -> Option<usize> {
        let text = self.text()?;
        names.iter().position(|name| *name == text).or_else(|| {
            let fix = match nearest(text, names.iter().copied()) {
                Some(meant) => format!("did you mean \"{meant}\"?"),
                None if names.is_empty() => format!("define the {kind} first"),
                None => format!("use one of: {}", names.join(", ")),
            };
            self.refuse(format!("names the unknown {kind} \"{text}\""), fix)
        })
    }

    /// As a list.
    pub fn list(&self) -> Option<Vec<Entry<'a>>> {
        let items = self.value.as_array().or_else(|| self.mismatch("a list", "[1, 2]"))?;
        let item = |(index, value): (usize, &'a Value)| {
            let path = self.path.iter().cloned().chain([index.to_string()]).collect();
            Self::new(self.document, path, value)
        };
        Some(items.iter().enumerate().map(item).collect())
    }

    /// As a table.
    pub fn section(&self) -> Option<Section<'a>> {
        let table = self.value.as_table().or_else(|| self.mismatch("a table", "{ key = 1 }"))?;
        Some(Section::new(self.document, self.path.clone(), table))
    }

    /// As the name of a time zone.
    pub fn zone(&self) -> Option<TimeZone> {
        parse_zone(self.text()?).map_err(|p| self.document.report(&self.path, p.cause, p.fix)).ok()
    }

    /// As a moment: local time in `zone`, unless it has an offset. A bare day means its midnight.
    pub fn moment(&self, zone: &TimeZone) -> Option<Timestamp> {
        let text = match self.value {
            Value::Datetime(time) => time.to_string(),
            Value::String(text) => text.clone(),
            _ => String::new(),
        };
        let dated = text.get(..10).is_some_and(|day| parse_day(day).is_ok());
        if let Some(moment) = text.parse::<Timestamp>().ok().filter(|_| dated) {
            return Some(moment);
        }
        let Some(local) = text.parse::<DateTime>().ok().filter(|_| dated) else {
            return self.mismatch("a date and time", "2026-01-14T06:00:00");
        };
        zone.to_ambiguous_timestamp(local).unambiguous().ok().or_else(|| {
            let fault = format!("is {local}, which the clock change skips or repeats");
            self.refuse(fault, format!("add the offset from UTC, as in {local}+01:00"))
        })
    }

    fn mismatch<T>(&self, wanted: &str, example: &str) -> Option<T> {
        let fault = format!("must be {wanted}, but is of type {}", self.value.type_str());
        self.refuse(fault, format!("write it like {example}"))
    }

    fn refuse<T>(&self, fault: String, fix: String) -> Option<T> {
        self.report(fault, fix);
        None
    }
}
