//! Where the plant stands. Between measurements, it is taken to run as it does in a backtest.

use heatplan_common::Stop;
use heatplan_forecasting::Known;
use heatplan_plant::{DispatchStep, Plant, State};
use heatplan_series::{Severity, Warning, WarningCode};
use heatplan_site::{
    later,
    store::{Event, Happening, Kind},
};
use jiff::{Timestamp, civil::Date};

use super::{CATCH_UP_DAYS, Site, inputs::parse_state};
use crate::{
    Result,
    engine::{information::InformationSet, look_ahead::LookAhead, measured::start_of_step},
    market::{Gate, Ledger},
    studies::replan::with_true_prices,
};

/// A model's levels drift, so a state should be measured at least this often.
const MEASURE_EVERY_MINUTES: i64 = 24 * 60;

/// Takes `state` through `events` of its `day` to `until`, the start of a step. An event counts
/// from the start of the step that holds it.
pub fn follow(
    information: &InformationSet<'_>,
    (day, ledger): (Date, &Ledger),
    state: &mut State,
    (events, until): (&[Event], Timestamp),
    stop: &Stop,
) -> Result<Vec<DispatchStep>> {
    let (grid, history) = (information.day_grid(day)?, information.history);
    let known = Known::during(history, information.plant.zone(), until);
    let step_of = |time: Timestamp| grid.steps_before(time);
    let (mut t, last) = (step_of(state.time.unwrap_or(grid.start())), step_of(until));
    let (mut events, mut rows) = (events.iter().peekable(), Vec::new());
    let mut ahead: Option<(Vec<Option<Timestamp>>, LookAhead)> = None;
    loop {
        while let Some(event) = events.next_if(|event| step_of(event.time) <= t) {
            apply(information.plant, state, event, grid.time(t));
        }
        if t >= last {
            return Ok(rows);
        }
        let next = events.peek().map_or(last, |event| step_of(event.time).min(last));
        let plant = &*information.plant.with_trips(Some(state));
        let information = InformationSet { plant, ..*information };
        let trips: Vec<_> = state.units.iter().map(|unit| unit.out_until).collect();
        let look_ahead = match ahead.take() {
            Some((own, look_ahead)) if own == trips => look_ahead,
            _ => information.past(day, ledger, &stop.share(0.3))?,
        };
        let mut truth = information.rest_of_day((Gate::DayAhead, &known), grid.slice(t..next))?;
        with_true_prices(&information, &mut truth);
        let run = information.settle(day, &truth, state, ledger, &look_ahead, stop)?;
        *state = state.after(&run);
        rows.extend(run);
        (t, ahead) = (next, Some((trips, look_ahead)));
    }
}

/// What an event leaves open stays as it was. One that no longer fits the plant file is passed over.
pub fn apply(plant: &Plant, state: &mut State, event: &Event, step: Timestamp) {
    match &event.what {
        Happening::Measured(text) => {
            let read = parse_state(text, plant).ok().and_then(|own| own.as_measured(plant).ok());
            let Some((mut measured, _)) = read else { return };
            start_of_step(&mut measured, step);
            for (now, before) in measured.units.iter_mut().zip(&state.units) {
                // A control system knows nothing of a trip that an operator entered.
                now.out_until = now.out_until.or(before.out_until.filter(|_| !now.on));
                now.for_h = now.for_h.or(before.for_h.filter(|_| now.on == before.on));
                now.starts_today = now.starts_today.max(before.starts_today);
            }
            *state = measured;
        }
        Happening::Out { unit, until } => {
            let Some(index) = plant.units().iter().position(|own| own.name == *unit) else {
                return;
            };
            let now = &mut state.units[index];
            now.out_until = Some(*until).filter(|until| *until > event.time);
            if now.out_until.is_some() && now.on {
                (now.on, now.heat_mw, now.for_h) = (false, 0.0, Some(0.0));
            }
        }
    }
}

impl Site {
    pub(super) fn events_on(&self, day: Date) -> Result<Vec<Event>> {
        let mut events =
            self.store.events(self.midnight(day, 0)..=self.midnight(day, 1), self.now)?;
        events.retain(|event| self.day_of(event.time) == day && event.time <= self.now);
        Ok(events)
    }

    /// The state from which `day` can be reached: the end of the last settled day, or else the plant
    /// file's at the first event or the first delivery day.
    pub(super) fn origin(&self, day: Date) -> Result<Option<State>> {
        let (plant, oldest) = (self.plant(), self.midnight(self.day(0), -CATCH_UP_DAYS));
        let settled = self.store.before(Kind::Settle, day, self.now, 1)?.pop();
        let end =
            settled.as_ref().map(|own| self.midnight(own.day, 1)).filter(|end| *end >= oldest);
        let files =
            settled.filter(|_| end.is_some()).map(|own| self.store.outputs(own.id)).transpose()?;
        let text = files.into_iter().flatten().find(|(name, _)| name == "state.toml");
        if let Some(state) = text.and_then(|(_, text)| parse_state(&text, plant).ok()) {
            return Ok(Some(state));
        }
        let mut first = end;
        for own in (-CATCH_UP_DAYS..=0).map(|days| self.day(days)).filter(|own| *own <= day) {
            if first.is_none() {
                let event = self.events_on(own)?.first().map(|event| self.step_of(event.time));
                first = self.latest(Kind::Bid, own)?.map(|_| self.midnight(own, 0)).or(event);
            }
        }
        let mut state = plant.initial().clone();
        state.time = first;
        Ok(first.map(|_| state))
    }

    /// The state at `until`, the start of one of today's steps, or at that of a later event.
    pub(super) fn state_at(
        &self,
        information: &InformationSet<'_>,
        until: Timestamp,
        warnings: &mut Vec<Warning>,
        stop: &Stop,
    ) -> Result<Option<State>> {
        let (plant, today) = (self.plant(), self.day(0));
        warnings.extend(self.doubt_of_state()?);
        let Some(mut state) = self.origin(today)? else { return Ok(None) };
        let days = self.day_of(state.time.unwrap_or(until)).series(jiff::Span::new().days(1));
        for day in days.take_while(|day| *day <= today) {
            let events = self.events_on(day)?;
            let last = events.last().map_or(until, |event| self.step_of(event.time).max(until));
            let end = last.min(self.midnight(day, 1));
            let ledger = self.ledger(plant, &self.sold(day, &mut Vec::new())?, self.grid(day))?;
            let before = state.clone();
            if let Err(error) =
                follow(information, (day, &ledger), &mut state, (&events, end), stop)
            {
                stop.check()?;
                // No gate is missed for this.
                state = before;
                events
                    .iter()
                    .for_each(|event| apply(plant, &mut state, event, self.step_of(event.time)));
                state.time = Some(end);
                let message =
                    format!("the plant's course on {day} could not be worked out: {error}");
                let action = "it was taken to stand as it was last known";
                warnings.push(Warning::new(
                    WarningCode::StateAssumed,
                    Severity::Doubt,
                    message,
                    action,
                ));
            }
        }
        Ok(Some(state))
    }

    fn doubt_of_state(&self) -> Result<Option<Warning>> {
        let measured = self.store.last_measured(self.now)?;
        let (severity, message) = match measured.map(|event| (event.time, event.what)) {
            _ if self.plant().stores().is_empty() => return Ok(None),
            None => (Severity::Doubt, "the plant's state has never been measured".to_owned()),
            Some((_, Happening::Measured(text))) if parse_state(&text, self.plant()).is_err() => {
                (Severity::Doubt, "the last measured state does not fit the plant file".to_owned())
            }
            Some((time, _)) if later(time, MEASURE_EVERY_MINUTES) >= self.now => return Ok(None),
            Some((time, _)) => {
                let is_lost = time < self.midnight(self.day(0), -CATCH_UP_DAYS);
                let message =
                    format!("the plant's state was last measured at {}", self.plant().clock(time));
                (if is_lost { Severity::Doubt } else { Severity::Warning }, message)
            }
        };
        let action = "the levels are the model's own until you enter the state";
        Ok(Some(Warning::new(WarningCode::StateAssumed, severity, message, action)))
    }
}
