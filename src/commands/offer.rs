//! `heatplan offer`

use std::{path::PathBuf, time::Instant};

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::{
    Response, fields,
    forecasting::read_required_history,
    planning::{Planning, PlantFile, read_commitments, read_state},
    reserve_text,
    response::{deliver, has_doubt},
};
use crate::{Monitor, PlanOptions, Policy, Result, offer};

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct OfferRequest {
    #[serde(flatten)]
    pub plant: PlantFile,
    pub history: Vec<PathBuf>,
    #[serde(deserialize_with = "fields::day")]
    pub day: Option<Date>,
    pub policy: Option<Policy>,
    pub state: Option<PathBuf>,
    pub commitments: Vec<PathBuf>,
    pub strict: bool,
    #[serde(flatten)]
    pub planning: Planning,
    pub out: Option<PathBuf>,
}

impl OfferRequest {
    pub(super) fn run(&self, monitor: &Monitor) -> Result<Response> {
        let started = Some(Instant::now());
        let day = fields::required("--day", self.day)?;
        let plant = self.plant.read()?;
        let request = PlanOptions {
            policy: self.policy.or(self.planning.preset_policy()),
            state: read_state(self.state.as_deref(), &plant)?,
            commitments: read_commitments(&self.commitments)?,
            started,
            options: self.planning.options()?,
            ..PlanOptions::default()
        };
        let history = read_required_history(&self.history, Some(plant.zone()))?;
        let mut is_doubted = false;
        let response = deliver(self.out.as_deref(), |_| {
            let offer = offer(&plant, &history, day, &request, monitor)?;
            is_doubted = self.strict && has_doubt(&offer.summary.warning_details);
            let text = reserve_text::offers(&plant, &offer);
            Ok((offer.results, text))
        })?;
        Ok(Response { is_doubted, ..response })
    }
}
