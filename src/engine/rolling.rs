//! The daily loop: forecast, plan, clear, settle, and carry the state on.

use heatplan_common::{Monitor, Result, Stop};
use heatplan_plant::{DispatchStep, State, Step};
use heatplan_series::{Period, Warning};
use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::{
    concessions::Concessions,
    decide::{Decision, decide, offer},
    hindsight::{Hindsight, hindsight},
    information::InformationSet,
    look_ahead::LookAhead,
    redispatch::{close, validate},
};
use crate::{
    market::{Calendar, Gate, Ledger, OrderBook, Outturn},
    results::{Activation, MidnightState, OutputFolder, Policy, Settlement, Status},
};

/// One settled day.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Day {
    pub date: Date,
    /// The first stage priced on the day's fan, for the delivery day alone.
    pub expected_cost: f64,
    pub status: Status,
    /// In money: what the solver may have left on the table.
    pub solver_gap: f64,
    pub dispatch: Vec<DispatchStep>,
    /// The state that the day will end in, as it looked at each of the next day's gates.
    pub estimated_ends: Vec<State>,
    /// The plan's marginal cost of heat in each step. Hindsight has none.
    pub heat_values: Vec<f64>,
    /// What the energy bids would have earned, where the history can tell.
    pub activation: Option<Activation>,
    pub notes: Vec<Warning>,
}

impl Day {
    fn unplanned(date: Date) -> Self {
        let (expected_cost, solver_gap, status) = (0.0, 0.0, Status::Optimal);
        Self {
            date,
            expected_cost,
            status,
            solver_gap,
            dispatch: Vec::new(),
            estimated_ends: Vec::new(),
            heat_values: Vec::new(),
            activation: None,
            notes: Vec::new(),
        }
    }

    pub fn realised_cost(&self) -> f64 {
        self.dispatch.iter().map(|row| row.costs.total()).sum()
    }
}

/// One policy over one period.
pub struct RollingRun<'a> {
    pub information: InformationSet<'a>,
    pub policy: Policy,
    pub period: Period,
    pub initial: &'a State,
    pub truth: &'a [Step],
    pub monitor: &'a Monitor,
    pub folder: Option<&'a OutputFolder>,
    /// The run's fingerprint, and this roll's name among its saved pieces.
    pub saved_as: (&'a str, String),
}

impl RollingRun<'_> {
    /// Every day, checked by the validator.
    pub fn run(&self) -> Result<Vec<Day>> {
        let mut days =
            if self.policy == Policy::Hindsight { self.all_at_once()? } else { self.day_by_day()? };
        let mut dispatch: Vec<DispatchStep> =
            days.iter_mut().flat_map(|day| std::mem::take(&mut day.dispatch)).collect();
        close(self.information.plant, &mut dispatch, self.truth);
        let InformationSet { plant, history, options, .. } = self.information;
        let outturn = Outturn { plant, history, price: &|price| options.shift.price(price) };
        for product in OrderBook::default().products() {
            days[0].notes.extend(product.settle(&outturn, &mut dispatch));
        }
        validate(plant, self.initial, self.truth, &dispatch)?;
        let mut rows = dispatch.into_iter();
        for day in &mut days {
            day.dispatch = rows.by_ref().take(self.information.day_grid(day.date)?.len()).collect();
        }
        Ok(days)
    }

    fn all_at_once(&self) -> Result<Vec<Day>> {
        let (InformationSet { plant, options, .. }, (fingerprint, name)) =
            (self.information, &self.saved_as);
        let days: Vec<Day> = OutputFolder::resume_or(self.folder, fingerprint, name, || {
            let stop = Stop::new(self.monitor, options.solve.time_limit);
            let Hindsight { dispatch, gap: mut solver_gap, status } =
                hindsight(plant, self.initial, self.truth, options.solve.gap, &stop)?;
            let mut notes =
                Concessions { plant, steps: self.truth, dispatch: &dispatch }.of_rules(&[]);
            let mut rows = dispatch.into_iter();
            let day = |date: Date| {
                let dispatch: Vec<DispatchStep> =
                    rows.by_ref().take(self.information.day_grid(date)?.len()).collect();
                Ok(Day {
                    expected_cost: dispatch.iter().map(|row| row.costs.total()).sum(),
                    status,
                    solver_gap: std::mem::take(&mut solver_gap),
                    dispatch,
                    notes: std::mem::take(&mut notes),
                    ..Day::unplanned(date)
                })
            };
            self.period.days().map(day).collect()
        })?;
        self.monitor.advance(days.len(), "hindsight");
        Ok(days)
    }

    fn day_by_day(&self) -> Result<Vec<Day>> {
        let (fingerprint, name) = &self.saved_as;
        let mut days: Vec<Day> = Vec::new();
        let (mut state, mut truth) = (self.initial.clone(), self.truth);
        for date in self.period.days() {
            self.monitor.check()?;
            let (today, later) = truth.split_at(self.information.day_grid(date)?.len());
            let estimates = days.last().map_or(&[][..], |day| &day.estimated_ends);
            let work = || self.day(date, today, &state, estimates);
            let day: Day =
                OutputFolder::resume_or(self.folder, fingerprint, &format!("{name}-{date}"), work)?;
            (state, truth) = (state.after(&day.dispatch), later);
            days.push(day);
            self.monitor.advance(1, &format!("{} {date}", self.policy.name()));
        }
        Ok(days)
    }

    fn gates(&self) -> Vec<Gate> {
        let mut gates = Calendar(self.information.plant).gates();
        gates
            .retain(|gate| *gate != Gate::Reserves || !self.information.options.withholds_reserves);
        gates
    }

    /// Decides at each gate from its entry of `estimates` of the day's start, if there is one, and
    /// settles from the true `state`.
    fn day(&self, date: Date, truth: &[Step], state: &State, estimates: &[State]) -> Result<Day> {
        let InformationSet { plant, options, .. } = self.information;
        let (mut ledger, stop) = (Ledger::default(), Stop::new(self.monitor, None));
        let mut day = Day::unplanned(date);
        for (number, gate) in self.gates().into_iter().enumerate() {
            let mut forecast = self.information.at_gate(gate, date, self.information.sampling())?;
            let mut problem =
                forecast.problem(plant, estimates.get(number).unwrap_or(state), options);
            problem.sold = ledger.sold;
            day.notes.append(&mut forecast.notes);
            let limit = Stop::new(self.monitor, options.solve.time_limit);
            let best = match gate {
                Gate::Reserves => {
                    offer(&mut problem, &forecast.point, self.policy, options, &limit)?
                }
                Gate::DayAhead => {
                    let Decision { solved, warning, .. } =
                        decide(&mut problem, &forecast.point, self.policy, options, &limit)?;
                    (day.status, day.solver_gap) =
                        (solved.status, solved.best.objective - solved.bound);
                    day.notes.extend(warning);
                    solved.best
                }
            };
            ledger = best.plan.cleared(&problem.sold, truth);
            day.expected_cost = best.expected(|costs| costs.delivery_cost);
            day.heat_values =
                (0..truth.len()).map(|t| best.expected(|costs| costs.heat_value[t])).collect();
        }
        ledger.policy = Some(self.policy);
        let look_ahead = self.information.past(date, &ledger, &stop)?;
        day.dispatch = self.information.settle(date, truth, state, &ledger, &look_ahead, &stop)?;
        day.notes.extend(
            Concessions { plant, steps: truth, dispatch: &day.dispatch }.of_rules(&ledger.on),
        );
        if options.midnight_state == MidnightState::Estimated && date < self.period.last() {
            let estimate = |gate| {
                self.estimate((gate, date), (state, &day.dispatch), &ledger, &look_ahead, &stop)
            };
            day.estimated_ends = self.gates().into_iter().map(estimate).collect::<Result<_>>()?;
        }
        Ok(day)
    }

    /// The state that `date` will end in, as it looked at the next day's `gate`.
    fn estimate(
        &self,
        (gate, date): (Gate, Date),
        (start, dispatch): (&State, &[DispatchStep]),
        ledger: &Ledger,
        look_ahead: &LookAhead,
        stop: &Stop,
    ) -> Result<State> {
        let InformationSet { plant, history, options, .. } = self.information;
        let (grid, tomorrow) = (self.information.day_grid(date)?, date.tomorrow().unwrap_or(date));
        // A whole-day dispatch knows its own afternoon, so not even its morning may be used.
        let seen = match options.settlement {
            Settlement::Stepwise => {
                grid.steps_before(Calendar(plant).known_at(gate, tomorrow, history).now())
            }
            Settlement::WholeDay => 0,
        };
        let (state, remaining) = (start.after(&dispatch[..seen]), grid.slice(seen..grid.len()));
        Ok(self
            .information
            .midnight((gate, tomorrow), (&state, remaining), ledger, look_ahead, stop)?
            .0)
    }
}
