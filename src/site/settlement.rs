//! What a past day cost, and how its forecasts turned out.

use heatplan_common::Stop;
use heatplan_plant::{DispatchStep, Plant};
use heatplan_series::{HEAT_DEMAND, History, Warning, statistics::finite_mean};
use jiff::{Timestamp, civil::Date};
use serde::{Deserialize, Serialize};

use super::{course::follow, inputs::Inputs};
use crate::{
    Monitor, PlanOptions, PlanSource, Result, Results, Subject,
    engine::{
        data::suited_from,
        information::{Forecasters, InformationSet},
    },
    market::{Gate, Ledger, OrderBook, Outturn},
    results::dispatch::dispatch_table,
    studies::plan::provenance,
};

/// The content of a settled day's `summary.json`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SettledDay {
    #[serde(flatten)]
    pub subject: Subject,
    pub day: Date,
    /// Later than midnight on a site's first day.
    pub from: Timestamp,
    /// Of the model's dispatch on the measured demand, with nothing credited for stored heat.
    pub realised_cost: f64,
    /// What the bid expected of the whole day.
    pub expected_cost: Option<f64>,
    pub imbalance_mwh: f64,
    pub imbalance_cost: f64,
    pub unserved_mwh: f64,
    /// The mean absolute errors of the bid's forecasts.
    pub heat_mae_mw: Option<f64>,
    pub price_mae: Option<f64>,
    pub warnings: Vec<String>,
    pub warning_details: Vec<Warning>,
}

/// Runs the day from the state of `request` under its `ledger`. `bid` is its plan.
pub fn settle(
    (plant, history): (&Plant, &History),
    inputs: &Inputs,
    request: &PlanOptions,
    (ledger, bid): (&Ledger, Option<&Results>),
    monitor: &Monitor,
) -> Result<Results> {
    let (history, options, day) =
        (&*suited_from(Gate::DayAhead, plant, history)?, &request.options, inputs.day);
    let forecasters = &Forecasters::new(plant, options);
    let information = InformationSet { plant, history, forecasters, options, end: Timestamp::MAX };
    let (grid, mut state) =
        (information.day_grid(day)?, request.state.as_ref().unwrap_or(plant.initial()).clone());
    let stop = Stop::new(monitor, options.solve.time_limit);
    let mut rows =
        follow(&information, (day, ledger), &mut state, (&inputs.events, grid.end()), &stop)?;
    rows.iter_mut().for_each(|row| row.costs.stored_heat = 0.0);
    let (outturn, mut warnings) =
        (Outturn { plant, history, price: &|price| price }, inputs.warnings.clone());
    for product in OrderBook::default().products() {
        warnings.extend(product.settle(&outturn, &mut rows));
    }
    let read =
        |row: &DispatchStep| Some(history.column(HEAT_DEMAND)?[history.grid().index_of(row.time)?]);
    // Where the meter was not believed, the demand is an estimate, and no test of a forecast.
    let metered =
        |row: &DispatchStep| read(row).filter(|mw| *mw == row.heat_demand_mw).unwrap_or(f64::NAN);
    let bid = bid.and_then(|own| own.saved_plan().ok()).filter(|own| own.bids.len() == rows.len());
    let error = |forecast: &[f64], truth: &dyn Fn(&DispatchStep) -> f64| {
        let errors: Vec<f64> =
            rows.iter().zip(forecast).map(|(row, own)| (truth(row) - own).abs()).collect();
        Some(finite_mean(&errors)).filter(|mean| mean.is_finite())
    };
    let sum = |pick: fn(&DispatchStep) -> f64| rows.iter().map(pick).sum();
    let warning_details = Warning::ranked(warnings);
    let summary = SettledDay {
        subject: Subject::new(plant, grid.step_hours()),
        day,
        from: rows.first().map_or(grid.end(), |row| row.time),
        realised_cost: sum(|row| row.costs.total()),
        expected_cost: bid.as_ref().map(|own| own.summary.delivery_day_cost),
        imbalance_mwh: sum(|row| row.hours * (row.power_mw - row.position_mw).abs()),
        imbalance_cost: sum(|row| row.costs.imbalance),
        unserved_mwh: sum(|row| row.hours * row.unserved_mw),
        heat_mae_mw: bid.as_ref().and_then(|own| error(own.schedule.heat_demand_mw, &metered)),
        price_mae: bid.as_ref().and_then(|own| error(own.schedule.price, &|row| row.price)),
        warnings: warning_details.iter().map(Warning::to_string).collect(),
        warning_details,
    };
    let provenance = provenance(plant, PlanSource::History(history, day), request);
    let mut results = Results::new("settle", &summary, &provenance);
    results.add_table("dispatch", dispatch_table(plant, rows.iter(), &[]));
    results.add_file("state.toml", state.to_toml(plant));
    Ok(results)
}
