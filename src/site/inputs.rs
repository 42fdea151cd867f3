//! All that a decision is made from. It is stored with the decision, which can so be made again.

use std::time::Instant;

use heatplan_plant::{Plant, State};
use heatplan_series::{History, TimeGrid, Warning, day_start, price_column, toml_file::Document};
use heatplan_site::{
    sources::{POSITION, is_own_trade},
    store::{AsOf, Event, FILE, Kind},
};
use jiff::{Timestamp, civil::Date};
use serde::{Deserialize, Serialize};

use super::{Site, choices::Choices, sold::Sold};
use crate::{
    Error, Monitor, PlanOptions, PlanSource, Result, Results, offer, plan, replan,
    studies::plan::Live,
};

/// The forecasters read no further back than this, and no further ahead.
const HISTORY_DAYS: (i64, i64) = (1200, 9);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Inputs {
    pub kind: Kind,
    pub day: Date,
    pub as_of: AsOf,
    pub is_rehearsal: bool,
    /// The plant file.
    pub plant: String,
    pub choices: Choices,
    /// The state file to start from.
    pub state: Option<String>,
    /// For the day of that state.
    pub running: Sold,
    /// For `day`.
    pub sold: Sold,
    /// The decision whose schedule a replan replaces.
    pub earlier: Option<i64>,
    /// What happened on a day that is settled.
    pub events: Vec<Event>,
    pub warnings: Vec<Warning>,
}

pub fn parse_state(text: &str, plant: &Plant) -> Result<State> {
    Ok(State::from_document(&Document::parse("the state", text)?, plant)?)
}

impl Site {
    /// The inputs of a decision that is made now, as far as all kinds share them.
    pub(super) fn inputs(&self, kind: Kind, day: Date) -> Result<Inputs> {
        Ok(Inputs {
            kind,
            day,
            as_of: self.store.as_of(self.now)?,
            is_rehearsal: self.settings.rehearsal_from.is_some(),
            plant: self.plant().to_toml().to_owned(),
            choices: self.choices.clone(),
            state: None,
            running: Sold::default(),
            sold: Sold::default(),
            earlier: None,
            events: Vec::new(),
            warnings: Vec::new(),
        })
    }

    /// What the forecasts may know when the decision is made.
    pub(super) fn history_for(&self, inputs: &Inputs) -> Result<History> {
        let plant = Plant::parse(self.plant().file(), &inputs.plant)?;
        let today = plant.zone().to_datetime(inputs.as_of.now).date();
        let [start, end] =
            [-HISTORY_DAYS.0, HISTORY_DAYS.1].map(|days| day_start(today, days, plant.zone()));
        let step =
            plant.market().step_minutes.map_or(self.settings.step, |own| 60 * i64::from(own));
        let grid = TimeGrid::spanning(start, end, step);
        let mut history = self.history(grid, inputs.as_of, |name| !is_own_trade(name))?;
        if history.columns().next().is_none() {
            let fix =
                "put the plant's heat demand and the prices in a watched folder, or add a source";
            return Err(Error::input("the site has no data yet", fix));
        }
        if !inputs.is_rehearsal {
            with_newest_issues(&mut history, inputs.as_of.now);
        }
        Ok(history)
    }

    /// The `wanted` columns that have a value on `grid`, from the first step that has any.
    pub(super) fn history(
        &self,
        grid: TimeGrid,
        as_of: AsOf,
        wanted: fn(&str) -> bool,
    ) -> Result<History> {
        let mut columns = Vec::new();
        for name in self.store.series_names()?.into_iter().filter(|name| wanted(name)) {
            let values = self.store.column(&name, grid, as_of)?;
            columns.extend(
                values.iter().position(|own| own.is_finite()).map(|first| (first, name, values)),
            );
        }
        let first = columns.iter().map(|column| column.0).min().unwrap_or(0);
        let mut history = History::new(FILE, grid.slice(first..grid.len()));
        columns
            .into_iter()
            .for_each(|(_, name, values)| history.set_column(name, values[first..].to_vec()));
        history.add_forecasts(self.store.forecasts(grid.start(), as_of)?)?;
        Ok(history)
    }

    /// Makes the decision. Nothing counts but `inputs`, and the `history` that goes with them.
    pub(super) fn decide(
        &self,
        inputs: &Inputs,
        history: &History,
        monitor: &Monitor,
    ) -> Result<Results> {
        let (plant, day) = (&Plant::parse(self.plant().file(), &inputs.plant)?, inputs.day);
        let state = inputs.state.as_deref().map(|text| parse_state(text, plant)).transpose()?;
        let start = state.as_ref().and_then(|state| state.time);
        let running = start.map_or(day, |time| plant.zone().to_datetime(time).date());
        let grid = |day| {
            let [start, end] = [0, 1].map(|days| day_start(day, days, plant.zone()));
            TimeGrid::spanning(start, end, history.grid().step_seconds())
        };
        let today = self.ledger(plant, &inputs.running, grid(running))?;
        let live = Live {
            today: Some(today.clone()),
            awards: inputs.sold.awards_of(plant, grid(day).len()).sold,
            warnings: inputs.warnings.clone(),
        };
        let earlier = inputs.earlier.or(inputs.sold.bid).map(|id| self.results(id)).transpose()?;
        let mut request = PlanOptions {
            state,
            started: Some(Instant::now()),
            live: Some(live),
            ..inputs.choices.request()
        };
        let source = PlanSource::History(history, day);
        match inputs.kind {
            Kind::Offer => Ok(offer(plant, history, day, &request, monitor)?.results),
            Kind::Bid => Ok(plan(plant, source, &request, monitor)?.results),
            Kind::Schedule => {
                let mut cleared = History::new("the clearing", grid(day));
                cleared.set_column(POSITION, inputs.sold.positions.clone().unwrap_or_default());
                cleared.set_column(
                    price_column(plant.currency()),
                    inputs.sold.prices.clone().unwrap_or_default(),
                );
                (request.cleared, request.commitments) = (Some(cleared), Vec::from_iter(earlier));
                Ok(plan(plant, source, &request, monitor)?.results)
            }
            Kind::Replan => {
                request.commitments = Vec::from_iter(earlier);
                Ok(replan(plant, history, &request, monitor)?.results)
            }
            Kind::Settle => super::settlement::settle(
                (plant, history),
                inputs,
                &request,
                (&today, earlier.as_ref()),
                monitor,
            ),
            Kind::Awards | Kind::Clearing => Err(Error::input(
                "the market's results were taken in, and not decided",
                "name an offer, a bid, a schedule, a replan or a settlement",
            )),
        }
    }
}

/// A gate's forecasts are made as of a whole hour, and see no later issue. The first that a new site
/// gets would go unused, so the newest stands in where no issue came in time.
fn with_newest_issues(history: &mut History, now: Timestamp) {
    let (grid, first) = (history.grid(), history.grid().steps_before(now));
    let filled = history.archives().map(|(name, archive)| {
        let mut values = history.column(name).map_or(vec![f64::NAN; grid.len()], <[f64]>::to_vec);
        archive.fill(now, first, &mut values[first..]);
        (name.to_owned(), values)
    });
    filled
        .collect::<Vec<_>>()
        .into_iter()
        .for_each(|(name, values)| history.set_column(name, values));
}
