//! A saved dispatch of the rest of a day.

use super::DispatchColumns;
use crate::results::{Damage, ReplanSummary, Results};

/// The results of `replan`.
#[derive(Clone, Debug)]
pub struct SavedReplan<'a> {
    pub summary: ReplanSummary,
    pub schedule: DispatchColumns<'a>,
}

impl Results {
    /// These results as those of `replan`.
    pub(crate) fn saved_replan(&self) -> Result<SavedReplan<'_>, Damage> {
        let summary: ReplanSummary = self.read(&[])?;
        let schedule = DispatchColumns::read(self, "schedule", &summary.subject.currency)?;
        Ok(SavedReplan { summary, schedule })
    }
}
