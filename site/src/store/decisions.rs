//! Offers, awards, bids, schedules and settled days, with their inputs and their files.

use heatplan_common::Result;
use jiff::{Timestamp, civil::Date};
use rusqlite::{Row, params};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::Value;

use super::{Store, parsed, time};

/// In the order in which a delivery day gets them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Offer,
    Awards,
    Bid,
    Clearing,
    /// The whole day's schedule under its clearing, made the day before.
    Schedule,
    Replan,
    Settle,
}

/// How far a decision's orders have come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Stage {
    /// It has none.
    Kept,
    Waiting,
    /// They are on the disk, and one rename away from the outbox.
    Staged,
    Released,
    /// The gate closed first, or a later version took their place.
    Withheld,
}

impl Kind {
    pub fn name(self) -> String {
        word(self)
    }
}

fn word(variant: impl Serialize) -> String {
    serde_json::json!(variant).as_str().unwrap_or_default().to_owned()
}

fn variant<T: DeserializeOwned>(word: &str) -> Option<T> {
    serde_json::from_value(word.into()).ok()
}

#[derive(Clone, Debug)]
pub struct Decision {
    pub id: i64,
    pub kind: Kind,
    pub day: Date,
    /// Counts those of its kind and day, from 1.
    pub version: i64,
    pub at: Timestamp,
    pub who: String,
    /// It is made again when this changes.
    pub basis: String,
    /// Whether a source was down.
    pub on_old_data: bool,
    pub stage: Stage,
    pub approved_by: Option<String>,
    pub figures: Value,
}

impl Decision {
    /// Such as `2026-01-15-bid-1`, which is also its folder's name.
    pub fn name(&self) -> String {
        format!("{}-{}-{}", self.day, self.kind.name(), self.version)
    }
}

const SELECT: &str = "SELECT id, kind, day, version, at, who, basis, on_old_data, stage, \
    approved_by, figures FROM decisions";

impl Store {
    /// Gives the decision its id and its version.
    pub fn add_decision(
        &self,
        decision: &mut Decision,
        inputs: &Value,
        files: &[(String, String)],
    ) -> Result<()> {
        self.atomically(|| {
            let (kind, day) = (word(decision.kind), decision.day.to_string());
            let sql = "SELECT max(version) FROM decisions WHERE kind = ? AND day = ?";
            decision.version = 1 + self.number(sql, [&kind, &day])?.unwrap_or(0);
            let Decision { version, who, basis, on_old_data, .. } = &*decision;
            let (at, stage) = (decision.at.as_second(), word(decision.stage));
            let (figures, inputs) = (decision.figures.to_string(), inputs.to_string());
            decision.id = self.execute(
                "INSERT INTO decisions VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, NULL, ?, ?)",
                params![kind, day, version, at, who, basis, on_old_data, stage, figures, inputs],
            )?;
            for (name, text) in files {
                self.execute(
                    "INSERT INTO outputs VALUES (?, ?, ?)",
                    params![decision.id, name, text],
                )?;
            }
            Ok(())
        })
    }

    /// Every version that was made by `now`, the newest last.
    pub fn versions(&self, kind: Kind, day: Date, now: Timestamp) -> Result<Vec<Decision>> {
        let sql = format!("{SELECT} WHERE kind = ? AND day = ? AND at <= ? ORDER BY version");
        self.all(&sql, params![word(kind), day.to_string(), now.as_second()], read)
    }

    pub fn latest(&self, kind: Kind, day: Date, now: Timestamp) -> Result<Option<Decision>> {
        Ok(self.versions(kind, day, now)?.pop())
    }

    /// The orders that count: the last that reached the outbox.
    pub fn released(&self, kind: Kind, day: Date, now: Timestamp) -> Result<Option<Decision>> {
        Ok(self.versions(kind, day, now)?.into_iter().rfind(|own| own.stage == Stage::Released))
    }

    /// The last version for each of at most `count` days before `day`, the newest first.
    pub fn before(
        &self,
        kind: Kind,
        day: Date,
        now: Timestamp,
        count: u32,
    ) -> Result<Vec<Decision>> {
        let sql = format!(
            "{SELECT} WHERE id IN (SELECT max(id) FROM decisions WHERE kind = ? AND day < ?
            AND at <= ? GROUP BY day ORDER BY day DESC LIMIT ?) ORDER BY day DESC"
        );
        self.all(&sql, params![word(kind), day.to_string(), now.as_second(), count], read)
    }

    pub fn undelivered(&self) -> Result<Vec<Decision>> {
        self.all(&format!("{SELECT} WHERE stage IN ('waiting', 'staged') ORDER BY id"), [], read)
    }

    pub fn all_decisions(&self) -> Result<Vec<Decision>> {
        self.all(&format!("{SELECT} ORDER BY id"), [], read)
    }

    /// The decision with this [`Decision::name`].
    pub fn named(&self, name: &str) -> Result<Option<Decision>> {
        let parts = name.rsplit_once('-').and_then(|(rest, n)| Some((rest.rsplit_once('-')?, n)));
        let Some(((day, kind), version)) = parts else { return Ok(None) };
        let sql = format!("{SELECT} WHERE kind = ? AND day = ? AND version = ?");
        Ok(self.all(&sql, [kind, day, version], read)?.pop())
    }

    pub fn inputs(&self, id: i64) -> Result<Value> {
        let sql = "SELECT inputs FROM decisions WHERE id = ?";
        Ok(self.all(sql, [id], |row| json(row, "inputs"))?.pop().unwrap_or_default())
    }

    /// Each file's name and text.
    pub fn outputs(&self, id: i64) -> Result<Vec<(String, String)>> {
        self.all("SELECT name, text FROM outputs WHERE decision = ?", [id], |row| row.try_into())
    }

    pub fn set_stage(&self, id: i64, stage: Stage) -> Result<()> {
        self.execute("UPDATE decisions SET stage = ? WHERE id = ?", params![word(stage), id])
            .map(drop)
    }

    pub fn set_approved(&self, id: i64, who: &str) -> Result<()> {
        self.execute("UPDATE decisions SET approved_by = ? WHERE id = ?", params![who, id])
            .map(drop)
    }
}

fn json(row: &Row<'_>, column: &str) -> rusqlite::Result<Value> {
    parsed(row, column, |text| serde_json::from_str(text).ok())
}

fn read(row: &Row<'_>) -> rusqlite::Result<Decision> {
    Ok(Decision {
        id: row.get("id")?,
        kind: parsed(row, "kind", variant)?,
        day: parsed(row, "day", |text| text.parse().ok())?,
        version: row.get("version")?,
        at: time(row, "at")?,
        who: row.get("who")?,
        basis: row.get("basis")?,
        on_old_data: row.get("on_old_data")?,
        stage: parsed(row, "stage", variant)?,
        approved_by: row.get("approved_by")?,
        figures: json(row, "figures")?,
    })
}
