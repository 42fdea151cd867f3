//! Runs a cleared day on what really happened, and estimates where a running day will end.

use std::sync::Arc;

use heatplan_common::{Result, Stop};
use heatplan_forecasting::Known;
use heatplan_plant::{DispatchStep, State, Step};
use heatplan_series::{TimeGrid, Warning};
use jiff::civil::Date;

use super::{
    concessions::Concessions, information::InformationSet, look_ahead::LookAhead,
    redispatch::Redispatch,
};
use crate::{
    market::{Calendar, Gate, Ledger},
    results::Settlement,
};

impl InformationSet<'_> {
    pub fn redispatch<'a>(
        &'a self,
        state: &'a State,
        ledger: &'a Ledger,
        look_ahead: &'a LookAhead,
        stop: &'a Stop,
    ) -> Redispatch<'a> {
        Redispatch {
            plant: self.plant,
            state,
            ledger,
            look_ahead,
            gap: self.options.solve.gap,
            thorough: false,
            stop,
        }
    }

    /// The dispatch of some successive steps of `day`, which really were as in `truth`.
    pub fn settle(
        &self,
        day: Date,
        truth: &[Step],
        start: &State,
        ledger: &Ledger,
        look_ahead: &LookAhead,
        stop: &Stop,
    ) -> Result<Vec<DispatchStep>> {
        if self.options.settlement == Settlement::WholeDay {
            return self.redispatch(start, ledger, look_ahead, stop).all(truth);
        }
        let (grid, mut state) = (self.day_grid(day)?, start.clone());
        let mut dispatch = Vec::with_capacity(truth.len());
        for step in truth {
            let t = grid.steps_before(step.time);
            let known = Known::during(self.history, self.plant.zone(), step.time);
            let mut expected =
                self.rest_of_day((Gate::DayAhead, &known), grid.slice(t..grid.len()))?;
            // What the units can do now is seen as it happens, and demand only afterwards.
            let forecast = std::mem::replace(&mut expected[0].values, step.values.clone());
            if forecast.own_demand_mw != step.values.own_demand_mw {
                Arc::make_mut(&mut expected[0].values)
                    .own_demand_mw
                    .clone_from(&forecast.own_demand_mw);
            }
            let row = self
                .redispatch(&state, &ledger.after(t), look_ahead, stop)
                .first(&expected, step)?;
            state.advance(&row);
            dispatch.push(row);
        }
        Ok(dispatch)
    }

    /// The state in which `day` will start, as seen at its `gate`. `state` holds from the
    /// first of the `remaining` steps of that day on. Also says which rules give way until then.
    pub fn midnight(
        &self,
        (gate, day): (Gate, Date),
        (state, remaining): (&State, TimeGrid),
        ledger: &Ledger,
        look_ahead: &LookAhead,
        stop: &Stop,
    ) -> Result<(State, Vec<Warning>)> {
        let known = Calendar(self.plant).known_at(gate, day, self.history);
        let steps = self.rest_of_day((gate, &known), remaining)?;
        let done =
            self.day_grid(day.yesterday().unwrap_or(day))?.len().saturating_sub(remaining.len());
        let ledger = ledger.after(done);
        let dispatch = self.redispatch(state, &ledger, look_ahead, stop).all(&steps)?;
        let concessions = Concessions { plant: self.plant, steps: &steps, dispatch: &dispatch };
        Ok((state.after(&dispatch), concessions.of_rules(&ledger.on)))
    }
}
