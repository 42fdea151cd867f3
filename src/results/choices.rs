//! The choices that a run was made with, and how its solves ended.

use serde::{Deserialize, Serialize};

/// A way to decide each day's commitments and bids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Policy {
    /// A fixed position from the point forecast
    Deterministic,
    /// A fixed position from the fan
    Stochastic,
    /// Bid curves from the fan
    Curves,
    /// The whole period at once, knowing everything: no policy can beat it
    Hindsight,
    /// No scenarios: each unit is bid at the price where its heat costs what the deterministic
    /// plan says that heat is worth
    BreakEven,
}

impl Policy {
    pub(crate) const ALL: [Self; 5] =
        [Self::Deterministic, Self::Stochastic, Self::BreakEven, Self::Curves, Self::Hindsight];

    /// Whether it decides on the point forecast alone, with no scenarios.
    pub(crate) fn follows_point_forecast(self) -> bool {
        matches!(self, Self::Deterministic | Self::BreakEven)
    }

    /// Its name on the command line and in results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Deterministic => "deterministic",
            Self::Stochastic => "stochastic",
            Self::BreakEven => "break-even",
            Self::Curves => "curves",
            Self::Hindsight => "hindsight",
        }
    }
}

/// How a day is run once the market has cleared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Settlement {
    /// Re-dispatch once, knowing the day's true demand
    WholeDay,
    /// Re-dispatch at every step, knowing only the past
    Stepwise,
}

impl Settlement {
    pub(crate) const ALL: [Self; 2] = [Self::WholeDay, Self::Stepwise];

    /// Its name on the command line and in results.
    pub fn name(self) -> &'static str {
        match self {
            Self::WholeDay => "whole-day",
            Self::Stepwise => "stepwise",
        }
    }
}

/// What the morning's plan takes for the state at midnight.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum MidnightState {
    /// An estimate from what is known at 10:00
    Estimated,
    /// The true state, which no operator has
    Known,
}

/// Which way a volume in `bids.csv` counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum BidSign {
    /// Sales are positive, as everywhere in heatplan
    #[default]
    SalesPositive,
    /// Purchases are positive, as in Nord Pool's order files
    PurchasesPositive,
}

impl BidSign {
    /// Turns a sale into a volume of this convention, and back.
    pub(crate) fn factor(self) -> f64 {
        if self == Self::SalesPositive { 1.0 } else { -1.0 }
    }
}

/// How a plan's solve ended. Every status comes with a valid plan and its true gap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// The gap is within the one asked for.
    Optimal,
    /// Nothing improved any more, and the gap that is left may be the bound's fault alone.
    Stalled,
    /// The time ran out; this is the best plan so far.
    TimeLimit,
    /// The solver failed or found nothing in time; this is the deterministic plan.
    Fallback,
}

impl std::fmt::Display for Status {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(serde_json::json!(self).as_str().unwrap_or_default())
    }
}
