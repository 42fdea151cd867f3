//! Brings a measured state forward to the start of a delivery day.

use heatplan_common::{Result, Stop};
use heatplan_plant::{Commitment, Plant, State, Step};
use heatplan_series::{Problem, Severity, Warning, WarningCode};
use jiff::{Timestamp, civil::Date};

use super::information::InformationSet;
use crate::market::{Gate, Ledger};

/// A level of this many times a capacity that follows a column is in another unit.
const OTHER_UNIT: f64 = 20.0;

pub struct Measured<'a> {
    pub state: &'a State,
    /// What binds the plant on the day of the measurement, if that is known.
    pub today: Option<&'a Ledger>,
}

impl Measured<'_> {
    /// The state must be from the day before `day`, or from the midnight between them.
    pub fn at_midnight(
        &self,
        information: &InformationSet<'_>,
        (gate, day): (Gate, Date),
        notes: &mut Vec<Warning>,
        stop: &Stop,
    ) -> Result<State> {
        let today = information.day_grid(day.yesterday().unwrap_or(day))?;
        let time = self.state.time.unwrap_or(today.end());
        if time < today.start() || time > today.end() {
            let fault = if time < today.start() { "too old" } else { "too late" };
            let cause = format!("the state of {time} is {fault} to plan {day} from");
            let fix = format!("supply a state measured from {} to {}", today.start(), today.end());
            return Err(Problem::new(cause, fix).in_file("--state").into());
        }
        let remaining = today.slice(today.steps_before(time)..today.len());
        let ahead = if remaining.is_empty() { information.day_grid(day)? } else { remaining };
        let (mut state, warnings) =
            taken(information.plant, self.state, &information.limits((gate, day), ahead)?)?;
        notes.extend(warnings);
        if remaining.is_empty() {
            return Ok(state);
        }
        move_back(&mut state, remaining.start());
        let held = self.held(information, today.len());
        if self.today.is_none() {
            let warning = Warning::new(
                WarningCode::CommitmentsMissing,
                Severity::Warning,
                "today's commitments were not given (--commitments)",
                "day-ahead units were taken to stay as they are until midnight",
            );
            notes.push(warning.during(remaining.start()..remaining.end()));
        }
        let ledger = self.today.unwrap_or(&held);
        let look_ahead =
            information.past(day.yesterday().unwrap_or(day), ledger, &stop.share(0.5))?;
        let (state, concessions) =
            information.midnight((gate, day), (&state, remaining), ledger, &look_ahead, stop)?;
        // Commitments that were only assumed cannot be broken.
        let is_real = |w: &Warning| self.today.is_some() || w.code != WarningCode::CommitmentBroken;
        notes.extend(concessions.into_iter().filter(is_real));
        Ok(state)
    }

    fn held(&self, information: &InformationSet<'_>, steps: usize) -> Ledger {
        let on = information.plant.units().iter().zip(&self.state.units).map(|(unit, state)| {
            vec![state.on; if unit.commitment == Some(Commitment::DayAhead) { steps } else { 0 }]
        });
        Ledger { on: on.collect(), ..Ledger::default() }
    }
}

/// A dispatch starts with the step that holds the measurement, a little before it, at `start`.
fn move_back(state: &mut State, start: Timestamp) {
    let measured = state.time.replace(start).unwrap_or(start);
    let early_h = measured.duration_since(start).as_secs_f64() / 3600.0;
    state.units.iter_mut().for_each(|unit| unit.for_h = unit.for_h.map(|hours| hours - early_h));
}

/// The same for a state that is saved, in which no run can have begun after `start`.
pub fn start_of_step(state: &mut State, start: Timestamp) {
    move_back(state, start);
    state.units.iter_mut().for_each(|unit| unit.for_h = unit.for_h.map(|hours| hours.max(0.0)));
}

/// The state that a measurement stands for, just before `steps`, and what to know of it.
pub fn taken(plant: &Plant, measured: &State, steps: &[Step]) -> Result<(State, Vec<Warning>)> {
    let (state, mut warnings) = measured.as_measured(plant)?;
    let first = &steps[0];
    for (index, (store, level)) in plant.stores().iter().zip(&state.levels_mwh).enumerate() {
        let size =
            steps.iter().map(|step| step.values.stores[index].capacity_mwh).fold(0.0, f64::max);
        let (name, now) = (&store.name, first.values.stores[index].capacity_mwh);
        if size > 0.0 && *level > OTHER_UNIT * size {
            let cause =
                format!("`{name}` has `level_mwh` {level}, far more than its capacity of {size}");
            return Err(Problem::new(cause, "give it in MWh").in_file("--state").into());
        }
        if *level > now + 1e-3 {
            let message =
                format!("`{name}` holds {level} MWh, above its present capacity of {now}");
            let action = "it drains as fast as it can";
            let warning =
                Warning::new(WarningCode::StoreAboveCapacity, Severity::Warning, message, action);
            warnings.push(warning.about(name).during(first.time..first.end()).by(level - now));
        }
    }
    for ((unit, now), values) in plant.units().iter().zip(&state.units).zip(&first.values.units) {
        let (name, heat, lowest) = (&unit.name, now.heat_mw, values.lowest_heat_mw);
        if now.on && !values.is_out && heat < lowest - 1e-3 {
            let message = format!("`{name}` is on at {heat} MW, below its minimum of {lowest}");
            let action = "it was taken to be on its way up, and may reach that in the first step";
            let warning =
                Warning::new(WarningCode::UnitClimbing, Severity::Warning, message, action);
            warnings.push(warning.about(name).during(first.time..first.end()).by(lowest - heat));
        }
    }
    Ok((state, warnings))
}
