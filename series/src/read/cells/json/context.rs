//! What JSON says of a table beside the table itself.

use std::borrow::Cow;

use jiff::tz::Offset;

use super::node::{Fields, Node};
use crate::read::{
    faults::short,
    words::{self, Words},
};

/// Anything longer is data, and is not read again for every table.
pub(super) const MOST_METADATA_BYTES: usize = 50_000;

/// What the objects around a table say of it.
#[derive(Clone, Default)]
pub(super) struct Context<'a> {
    /// The keys that lead to the table, such as `data.dk1`.
    pub path: String,
    /// Such as the name of the data set, or the time zone.
    pub titles: Vec<String>,
    pub unit: Option<Cow<'a, str>>,
    pub currency: Option<Cow<'a, str>>,
    /// An object with a unit for each column.
    pub units: Option<Node<'a>>,
    /// A weather service's offset, which holds for every time.
    pub offset: Option<Offset>,
}

impl<'a> Context<'a> {
    pub fn within(&self, key: &str) -> Self {
        let path =
            if self.path.is_empty() { short(key) } else { format!("{}.{}", self.path, short(key)) };
        Self { path, ..self.clone() }
    }

    /// Adds what an object's own fields, and its metadata, say of the tables inside it.
    pub fn with(&self, fields: &Fields<'a>) -> Self {
        let mut context = self.clone();
        for (key, node) in fields.iter().take(100) {
            let (words, is_small) = (Words::of(key), node.0.len() < MOST_METADATA_BYTES);
            let text = || Cow::Owned(short(&node.text()));
            if node.is_object() && is_small {
                if words.has(words::UNIT) && !key.ends_with("_units") {
                    context.units = Some(*node);
                } else if words.has(&["meta", "metadata", "parameter", "header"]) {
                    context = context.with(&node.fields());
                }
            } else if !node.is_scalar() || !is_small || node.0 == "null" {
                continue;
            } else if key == "utc_offset_seconds" {
                context.offset = node.0.parse().ok().and_then(|s| Offset::from_seconds(s).ok());
            } else if words.has(words::CURRENCY) && !node.is_number() {
                context.currency = Some(text());
            } else if words.has(words::UNIT) && !node.is_number() {
                context.unit = Some(text());
            } else if (key == "dataset" || words.has(words::ZONE) || words.0 == ["time", "zone"])
                && context.titles.len() < 8
            {
                context.titles.push(format!("{} {}", short(key), text()));
            }
        }
        context
    }
}
