//! The inputs and options behind a result.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use sha2::{Digest, Sha256};

/// What a result was computed from.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Provenance {
    /// The version of heatplan.
    pub version: String,
    /// Each input's role, such as `plant`, and the SHA-256 of its content as it was read.
    pub inputs: BTreeMap<String, String>,
    /// The options that shape the result.
    pub options: Value,
}

impl Provenance {
    pub(crate) fn new(options: &impl Serialize) -> Self {
        Self {
            version: env!("CARGO_PKG_VERSION").to_owned(),
            inputs: BTreeMap::new(),
            options: serde_json::to_value(options).unwrap_or_default(),
        }
    }

    #[must_use]
    pub(crate) fn with_input(mut self, role: &str, content: &[u8]) -> Self {
        self.inputs.insert(role.to_owned(), sha256(content));
        self
    }

    /// Hashes the history's values, so that neither its file names nor their dialect matter.
    #[must_use]
    pub(crate) fn with_history(self, history: &heatplan_series::History) -> Self {
        self.with_series("history", history)
    }

    #[must_use]
    pub(crate) fn with_series(self, role: &str, history: &heatplan_series::History) -> Self {
        let grid = history.grid();
        let mut content = format!("{} {}", grid.start(), grid.step_seconds()).into_bytes();
        for (name, values) in history.columns() {
            content.extend(name.as_bytes());
            content.extend(values.iter().flat_map(|value| value.to_le_bytes()));
        }
        for forecast in history.archives().flat_map(|(_, archive)| archive.issues()) {
            content.extend(format!("{} {}", forecast.column, forecast.issued).as_bytes());
            for (time, value) in &forecast.values {
                content
                    .extend([time.as_second().to_le_bytes(), value.to_le_bytes()].as_flattened());
            }
        }
        self.with_input(role, &content)
    }

    /// One hash of the version, the inputs and the options.
    pub(crate) fn fingerprint(&self) -> String {
        sha256(&serde_json::to_vec(self).unwrap_or_default())
    }
}

pub(crate) fn sha256(content: &[u8]) -> String {
    Sha256::digest(content).iter().map(|byte| format!("{byte:02x}")).collect()
}
