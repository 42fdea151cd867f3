//! Brings a measured state forward to the start of a delivery day.

use heatplan_plant::{Commitment, State};
use heatplan_series::Problem;
use jiff::civil::Date;

use super::{foresight::Foresight, settle::Obligations};
use crate::{Result, solve::Stop};

pub struct Measured<'a> {
    pub state: &'a State,
    /// What binds the plant on the day of the measurement, if that is known.
    pub today: Option<&'a Obligations>,
}

impl Measured<'_> {
    /// The state must be from the day before `day`, or from the midnight between them.
    pub fn at_midnight(
        &self,
        foresight: &Foresight<'_>,
        day: Date,
        notes: &mut Vec<String>,
        stop: &Stop,
    ) -> Result<State> {
        let today = foresight.day_grid(day.yesterday().unwrap_or(day))?;
        let time = self.state.time.unwrap_or(today.end());
        if time < today.start() || time > today.end() {
            let fault = if time < today.start() { "too old" } else { "too late" };
            let cause = format!("the state of {time} is {fault} to plan {day} from");
            let fix = format!("supply a state measured from {} to {}", today.start(), today.end());
            return Err(Problem::new(cause, fix).in_file("--state").into());
        }
        let remaining = today.slice(today.steps_before(time)..today.len());
        if remaining.is_empty() {
            return Ok(self.state.clone());
        }
        // The dispatch starts with the step that holds the measurement, a little before it.
        let mut state = self.state.clone();
        let early_h = time.duration_since(remaining.start()).as_secs_f64() / 3600.0;
        state
            .units
            .iter_mut()
            .for_each(|unit| unit.for_h = unit.for_h.map(|hours| hours - early_h));
        let held = self.held(foresight, today.len());
        if self.today.is_none() {
            let assumed = "day-ahead units were taken to stay as they are until midnight";
            notes.push(format!("today's commitments were not given (--commitments), so {assumed}"));
        }
        let look_ahead = foresight.past(day.yesterday().unwrap_or(day), &[], true, stop)?;
        foresight.midnight(day, (&state, remaining), self.today.unwrap_or(&held), &look_ahead, stop)
    }

    fn held(&self, foresight: &Foresight<'_>, steps: usize) -> Obligations {
        let on = foresight.plant.units().iter().zip(&self.state.units).map(|(unit, state)| {
            vec![state.on; if unit.commitment == Some(Commitment::DayAhead) { steps } else { 0 }]
        });
        Obligations { positions: Vec::new(), on: on.collect() }
    }
}
