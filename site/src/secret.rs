//! Keys and passwords, which `site.toml` only points to.

use std::path::PathBuf;

use heatplan_series::{Problem, files::read_text};

/// Where a secret is kept.
#[derive(Clone, Debug)]
pub enum Secret {
    Variable(String),
    File(PathBuf),
}

impl Secret {
    /// Its text, which must reach no message.
    pub fn reveal(&self) -> Result<String, Problem> {
        let (text, place) = match self {
            Self::Variable(name) => (std::env::var(name).ok(), format!("the variable {name}")),
            Self::File(path) => (read_text(path).ok(), format!("the file {}", path.display())),
        };
        let text = text.map(|text| text.trim().to_owned()).filter(|text| !text.is_empty());
        text.ok_or_else(|| {
            Problem::new(format!("{place} is empty, or cannot be read"), "put the secret there")
        })
    }

    pub fn variable(&self) -> Option<&str> {
        if let Self::Variable(name) = self { Some(name) } else { None }
    }
}
