//! The models that a user can choose by name.

use std::{fmt, str::FromStr};

use heatplan_series::{InputError, Problem};
use serde::{Deserialize, Serialize};

/// How heat demand is forecast.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum HeatModel {
    /// The best that the history's columns and length allow.
    #[default]
    Auto,
    /// Equation 38 of Nielsen et al. (2016).
    Ar,
}

/// How prices are forecast.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum PriceModel {
    /// The best that the history's columns and length allow.
    #[default]
    Auto,
    /// Equation 41 of Nielsen et al. (2016).
    Ar,
    /// The seasonal ARMA-GARCH of Ehrlich et al. (2015).
    Garch,
}

impl fmt::Display for HeatModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Auto => "auto",
            Self::Ar => "ar",
        })
    }
}

impl fmt::Display for PriceModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Auto => "auto",
            Self::Ar => "ar",
            Self::Garch => "garch",
        })
    }
}

impl FromStr for HeatModel {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        by_name(text, "heat", &[Self::Auto, Self::Ar])
    }
}

impl FromStr for PriceModel {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        by_name(text, "price", &[Self::Auto, Self::Ar, Self::Garch])
    }
}

fn by_name<M: Copy + fmt::Display>(text: &str, kind: &str, models: &[M]) -> Result<M, InputError> {
    models.iter().copied().find(|model| model.to_string() == text).ok_or_else(|| {
        let names: Vec<String> = models.iter().map(M::to_string).collect();
        let cause = format!("there is no {kind} model `{text}`");
        Problem::new(cause, format!("choose one of {}", names.join(", "))).into()
    })
}
