//! What a user should know about a result, in a form that a script can act on.

use std::{fmt, ops::Range};

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

/// How much a [`Warning`] matters to today's result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Severity {
    /// It hardly moves the result, as a fault of last spring does not.
    Info,
    /// It moves the result, and was dealt with safely.
    Warning,
    /// Someone should look before the result is used. `--strict` exits with status 3.
    Doubt,
}

/// What a [`Warning`] is about. A code keeps its name and meaning in every later release.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum WarningCode {
    /// The reader of a file decided something that the file left open.
    FileReading,
    /// Heat or prices read zero, or next to it, where they were expected not to.
    ReadingDead,
    /// A reading stands still for longer than its column otherwise does.
    ReadingFrozen,
    /// Readings or a forecast are on another scale, as after a change of unit.
    ReadingWrongScale,
    /// Heat or prices have the wrong sign.
    ReadingWrongSign,
    /// A reading is impossible, or jumps far from what was expected.
    ReadingImplausible,
    /// The newest heat or prices are not in the history.
    ReadingLate,
    /// Values are missing between others.
    ReadingGap,
    /// A value is extreme but may be real, and the forecasts learn from a capped one.
    ReadingCapped,
    /// The temperature forecast jumps, but may be right.
    WeatherJump,
    /// Measured temperature stands in for a forecast of it.
    TemperatureStandsIn,
    /// The forecasts do without a column.
    ColumnUnused,
    /// The history is too short for the full model.
    HistoryShort,
    /// The history's own forecast of heat or prices is used.
    OwnForecastUsed,

    /// A value in the plant file is legal but seldom meant.
    PlantSetting,
    /// The market's price limits are not known in the plant's currency.
    PriceLimitsUnknown,
    /// A given fan does not look as if it belongs to this plant or market.
    FanImplausible,
    /// The cleared positions do not fit the plant or the plan's steps.
    ClearedImplausible,
    /// The inputs reach past the gate closure, so the bids come too late.
    PastGateClosure,
    /// A measured level or output just outside its limits was taken at the limit.
    StateAtLimit,
    /// A unit is on but below its minimum output, and climbs to it.
    UnitClimbing,
    /// A unit has tripped, and is out whatever its commitments say.
    UnitTripped,
    /// The commitments of an earlier plan were not given.
    CommitmentsMissing,
    /// A unit cannot keep a commitment.
    CommitmentBroken,
    /// A unit that must run is off.
    MustRunBroken,
    /// A store is above its capacity, and drains.
    StoreAboveCapacity,
    /// A store is below its minimum.
    StoreBelowMinimum,
    /// A store cannot reach its least level at the end.
    EndMinimumMissed,
    /// More heat is dumped than the coolers can take.
    SurplusAboveLimit,
    /// Reserve capacity that was sold cannot be held.
    ReserveShortfall,
    /// Reserves may have been sold, but the awards were not given.
    AwardsMissing,
    /// Demand goes unmet even if the point forecast comes true.
    HeatUnserved,
    /// The time ran out before the gap was closed.
    TimeLimit,
    /// The solver failed, and the deterministic plan stands in.
    SolverFailed,
    /// The history lacks some imbalance prices.
    ImbalancePriceMissing,
    /// A site's source of data is down, so older data were used.
    SourceDown,
    /// A site has no recent measurement of the plant's state.
    StateAssumed,
    /// A site has not been told what the market accepted.
    ClearingAssumed,
}

/// One thing to know about a result: what happened, where and when, and what was done.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Warning {
    /// What it is about.
    pub code: WarningCode,
    /// How much it matters.
    pub severity: Severity,
    /// The column, unit, store or file, if it concerns one.
    pub subject: Option<String>,
    /// The start of the first step that it concerns.
    pub from: Option<Timestamp>,
    /// The end of the last step that it concerns.
    pub to: Option<Timestamp>,
    /// By how much a limit was missed, in the unit that `message` names.
    pub amount: Option<f64>,
    /// What happened, with its subject and times.
    pub message: String,
    /// What heatplan did about it.
    pub action: String,
}

impl Warning {
    /// A warning with no subject or time yet. It reads "`message`; `action`".
    #[doc(hidden)]
    pub fn new(
        code: WarningCode,
        severity: Severity,
        message: impl Into<String>,
        action: impl Into<String>,
    ) -> Self {
        let (message, action) = (message.into(), action.into());
        Self { code, severity, subject: None, from: None, to: None, amount: None, message, action }
    }

    /// A warning from a text that says what was done after its last semicolon, if it has one.
    #[doc(hidden)]
    pub fn from_text(code: WarningCode, severity: Severity, text: &str) -> Self {
        let (message, action) = text.rsplit_once("; ").unwrap_or((text, "it was read that way"));
        Self::new(code, severity, message, action)
    }

    /// Names the column, unit, store or file.
    #[must_use]
    #[doc(hidden)]
    pub fn about(self, subject: impl Into<String>) -> Self {
        Self { subject: Some(subject.into()), ..self }
    }

    /// Names the time, whose end is excluded.
    #[must_use]
    #[doc(hidden)]
    pub fn during(self, time: Range<Timestamp>) -> Self {
        Self { from: Some(time.start), to: Some(time.end), ..self }
    }

    /// Names the amount by which a limit was missed.
    #[must_use]
    #[doc(hidden)]
    pub fn by(self, amount: f64) -> Self {
        Self { amount: Some(amount), ..self }
    }

    /// The warnings without repeats: the gravest first, and otherwise in their order.
    #[doc(hidden)]
    pub fn ranked(warnings: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let mut warnings: Vec<Self> = warnings.into_iter().collect();
        warnings.sort_by_key(|warning| std::cmp::Reverse(warning.severity));
        let mut seen = std::collections::BTreeSet::new();
        warnings.retain(|warning| seen.insert(warning.to_string()));
        warnings
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}; {}", self.message, self.action)
    }
}
