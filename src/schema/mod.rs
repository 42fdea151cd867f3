//! JSON Schemas of the files that users write, for their editors. They know keys and kinds of
//! value, and a plant's ranges. The rules between keys are the readers' to check.

mod ar;
mod household;
mod plant;
mod site;
mod system;
mod value;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

/// A kind of TOML file.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum FileKind {
    /// A plant
    Plant,
    /// A plant's measured state
    State,
    /// A study for `heatplan value`
    Value,
    /// A study for `heatplan system`
    System,
    /// A study for `heatplan household`
    Household,
    /// Any of the three kinds of study
    Study,
    /// A live site
    Site,
    /// Coefficients for the model `ar`
    Ar,
}

impl FileKind {
    pub fn schema(self) -> Value {
        let (title, body) = match self {
            Self::Plant => ("plant", plant::plant().into()),
            Self::State => ("state", plant::state().into()),
            Self::Site => ("site", site::site().into()),
            Self::Ar => ("ar coefficients", ar::coefficients().into()),
            Self::Value => ("value study", value::study().into()),
            Self::System => ("system study", system::study().into()),
            Self::Household => ("household study", household::study().into()),
            Self::Study => ("study", any_of([value::study(), system::study(), household::study()])),
        };
        let mut schema = json!({
            "$schema": "http://json-schema.org/draft-07/schema#",
            "title": format!("heatplan {title}"),
        });
        body.as_object().into_iter().flatten().for_each(|(key, part)| schema[key] = part.clone());
        if matches!(self, Self::Plant | Self::Value | Self::Study) {
            schema["definitions"] = json!({ "varying": plant::varying_definition() });
        }
        schema
    }
}

/// A table that takes no keys but these.
#[derive(Clone, Default)]
struct Keys {
    properties: Map<String, Value>,
    required: Vec<&'static str>,
}

impl Keys {
    /// The top of a file.
    fn file() -> Self {
        Self::default().required(
            "format",
            json!({ "const": 1 }),
            "The version of the file's layout",
        )
    }

    fn optional(mut self, key: &str, kind: impl Into<Value>, about: &str) -> Self {
        let mut kind = kind.into();
        kind["description"] = about.into();
        self.properties.insert(key.to_owned(), kind);
        self
    }

    fn required(mut self, key: &'static str, kind: impl Into<Value>, about: &str) -> Self {
        self.required.push(key);
        self.optional(key, kind, about)
    }

    /// Optional keys of one kind, each with its meaning.
    fn each(self, kind: Value, keys: &[(&str, &str)]) -> Self {
        keys.iter().fold(self, |all, (key, about)| all.optional(key, kind.clone(), about))
    }
}

impl From<Keys> for Value {
    fn from(Keys { properties, required }: Keys) -> Self {
        json!({
            "type": "object",
            "properties": properties,
            "required": required,
            "additionalProperties": false,
        })
    }
}

fn table() -> Keys {
    Keys::default()
}

fn number() -> Value {
    json!({ "type": "number" })
}

fn whole() -> Value {
    json!({ "type": "integer" })
}

fn text() -> Value {
    json!({ "type": "string" })
}

fn flag() -> Value {
    json!({ "type": "boolean" })
}

/// JSON has no dates or times, and validators differ in what they make of TOML's.
fn anything() -> Value {
    json!({})
}

fn words(words: &[&str]) -> Value {
    json!({ "enum": words })
}

fn list(item: impl Into<Value>) -> Value {
    json!({ "type": "array", "items": item.into() })
}

fn one_or_list(item: Value) -> Value {
    any_of([item.clone(), list(item)])
}

/// A table whose keys the user chooses.
fn named(member: impl Into<Value>) -> Value {
    json!({ "type": "object", "additionalProperties": member.into() })
}

fn any_of(kinds: impl IntoIterator<Item: Into<Value>>) -> Value {
    json!({ "anyOf": kinds.into_iter().map(Into::into).collect::<Vec<Value>>() })
}
