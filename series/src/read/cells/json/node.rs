//! JSON, opened one level at a time, so that a value costs no memory until it is looked at.

use std::{borrow::Cow, fmt};

use serde::{
    Deserialize, Deserializer,
    de::{MapAccess, Visitor},
};
use serde_json::value::RawValue;

use crate::{Problem, limits, read::cells::too_large};

/// A value as the file writes it.
#[derive(Clone, Copy)]
pub(super) struct Node<'a>(pub &'a str);

pub(super) type Fields<'a> = Vec<(Cow<'a, str>, Node<'a>)>;

/// Refuses a text past the limits. Python writes `NaN`, which is no JSON: it becomes a dash.
pub(super) fn prepared(text: &str) -> Result<Cow<'_, str>, Problem> {
    let (mut depth, mut values, mut in_string, mut escaped) = (0_usize, 0, false, false);
    let mut mended = Cow::Borrowed(text);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = in_string,
            b'"' => in_string = !in_string,
            _ if in_string => {}
            b'[' | b'{' => (depth, values) = (depth + 1, values + 1),
            b']' | b'}' => depth = depth.saturating_sub(1),
            b',' => values += 1,
            b'N' if text[at..].starts_with("NaN") && !text[..at].ends_with("Na") => {
                mended.to_mut().replace_range(at..at + 3, "\"-\"");
            }
            _ => {}
        }
        if depth > limits::MAX_NESTING {
            return Err(too_large("levels of nesting", limits::MAX_NESTING));
        }
        if values > limits::MAX_JSON_VALUES {
            return Err(too_large("values", limits::MAX_JSON_VALUES));
        }
    }
    Ok(mended)
}

/// The text's one value, or one for each line of JSON Lines.
pub(super) fn roots(text: &str) -> Result<Vec<Node<'_>>, Problem> {
    let values = serde_json::Deserializer::from_str(text).into_iter::<&RawValue>();
    let roots: Result<Vec<_>, _> =
        values.take(limits::MAX_ROWS + 1).map(|value| value.map(|raw| Node(raw.get()))).collect();
    match roots {
        Ok(roots) if roots.len() > limits::MAX_ROWS => Err(too_large("rows", limits::MAX_ROWS)),
        Ok(roots) => Ok(roots),
        Err(error) => {
            let fault = if error.is_eof() { "is cut off" } else { "is damaged" };
            let cause = format!("the JSON {fault}: {error}");
            Err(Problem::new(cause, "download it again").at_line(error.line().max(1)))
        }
    }
}

impl<'a> Node<'a> {
    pub fn is_list(self) -> bool {
        self.0.starts_with('[')
    }

    pub fn is_object(self) -> bool {
        self.0.starts_with('{')
    }

    pub fn is_scalar(self) -> bool {
        !self.is_list() && !self.is_object()
    }

    pub fn is_number(self) -> bool {
        self.0.starts_with(|c: char| c == '-' || c.is_ascii_digit())
    }

    /// A list's items; none for anything else.
    pub fn items(self) -> Vec<Self> {
        let items: Vec<&RawValue> = serde_json::from_str(self.0).unwrap_or_default();
        items.into_iter().map(|raw| Self(raw.get())).collect()
    }

    /// An object's fields in their order; none for anything else.
    pub fn fields(self) -> Fields<'a> {
        serde_json::Deserializer::from_str(self.0).deserialize_map(InOrder).unwrap_or_default()
    }

    /// A scalar as a cell's text.
    pub fn text(self) -> Cow<'a, str> {
        match self.0 {
            "null" => Cow::Borrowed(""),
            raw if raw.starts_with('"') => {
                serde_json::from_str(raw).map_or(raw.into(), |Text(text)| text)
            }
            raw => raw.into(),
        }
    }
}

/// The field `name`.
pub(super) fn field<'a>(fields: &Fields<'a>, name: &str) -> Option<Node<'a>> {
    fields.iter().find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, node)| *node)
}

#[derive(Deserialize)]
struct Text<'a>(#[serde(borrow)] Cow<'a, str>);

struct InOrder;

impl<'a> Visitor<'a> for InOrder {
    type Value = Fields<'a>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Fields<'a>, A::Error> {
        let mut fields = Vec::new();
        while let Some((Text(key), raw)) = map.next_entry::<Text, &RawValue>()? {
            fields.push((key, Node(raw.get())));
        }
        Ok(fields)
    }
}
