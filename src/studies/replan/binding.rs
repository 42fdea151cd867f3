//! What was sold and committed for the day that is dispatched again.

use std::borrow::Cow;

use heatplan_common::Result;
use heatplan_plant::{Plant, Step};
use heatplan_series::{
    History, Problem, Severity, TimeGrid, Warning, WarningCode, day_start, price_column,
};
use jiff::civil::Date;

use crate::{
    engine::{data::check_currency, information::InformationSet},
    market::Ledger,
    model::{Obligations, net_power_range},
    results::{
        Results,
        saved::{DispatchColumns, Saved},
    },
    studies::plan::{
        PlanOptions, awards,
        cleared::Cleared,
        earlier::{OPTION, committed, enter_awards, mismatch, plan_of, positions_at},
    },
};

pub struct Binding<'a> {
    /// For the whole day.
    pub ledger: Ledger,
    /// The schedule that held until now.
    pub earlier: Option<DispatchColumns<'a>>,
    pub warnings: Vec<Warning>,
}

impl<'a> Binding<'a> {
    /// `rest` are the last steps of the `whole` day. They get the prices that cleared.
    pub fn new(
        information: &InformationSet<'_>,
        request: &'a PlanOptions,
        whole: TimeGrid,
        rest: &mut [Step],
    ) -> Result<Self> {
        let (plant, day, done) = (information.plant, rest[0].day, whole.len() - rest.len());
        let schedules = request.commitments.iter().map(|results| schedule_of(results, day));
        let earlier = schedules.collect::<Result<Vec<_>>>()?.pop();
        with_true_prices(information, rest);
        if let Some(live) = &request.live {
            let ledger = live.today.clone().unwrap_or_default();
            return Ok(Self { ledger, earlier, warnings: live.warnings.clone() });
        }
        let plans = request.commitments.iter().filter(|results| results.command() == "plan");
        let saved = plan_of(day, plans)?.ok_or_else(|| {
            let cause = format!("the plan for {day} is not given");
            Problem::new(cause, "name the --out folder of that day's plan").in_file(OPTION)
        })?;
        if saved.schedule.times.len() != whole.len() {
            return Err(mismatch(day, &format!("{} steps", whole.len())).into());
        }
        let (mut ledger, mut warnings) = (committed(plant, &saved, whole.len())?, Vec::new());
        let positions = match &request.cleared {
            Some(cleared) => {
                let range = |t: usize| net_power_range(plant, &rest[t]);
                let cleared = Cleared::read(plant, cleared, request.bid_sign, (&*rest, range))?;
                rest.iter_mut().zip(cleared.prices).for_each(|(step, price)| step.price = price);
                warnings = cleared.warnings;
                // A unit that has tripped is why the position cannot be met, and has its own warning.
                if rest.iter().any(|step| step.values.units.iter().any(|unit| unit.is_out)) {
                    warnings.retain(|warning| warning.severity < Severity::Doubt);
                }
                [vec![0.0; done], cleared.positions].concat()
            }
            None => {
                let prices = price_column(plant.currency());
                let prices = information.history.complete(&prices, whole.start(), whole.end())?;
                let message = "the accepted volumes were not given (--cleared)";
                let action = "the plan's orders were cleared at the history's prices";
                let code = WarningCode::ClearingAssumed;
                warnings.push(Warning::new(code, Severity::Warning, message, action));
                positions_at(&saved, prices)
            }
        };
        ledger.enter_positions(&positions);
        match &request.awards {
            None => enter_awards(&mut ledger, plant, &saved),
            given => {
                let sold = awards::sold(plant, given.as_ref(), Some(information.history), rest)?;
                let mut shifted = Obligations::default();
                sold.iter().for_each(|(kind, t, amount)| *shifted.entry(kind, done + t) = *amount);
                ledger.sold.extend(shifted);
            }
        }
        Ok(Self { ledger, earlier, warnings })
    }
}

/// A price that has cleared is paid, even if a forecast would not believe it.
pub fn with_true_prices(information: &InformationSet<'_>, steps: &mut [Step]) {
    let history = information.history;
    let prices = history.column(&price_column(information.plant.currency())).unwrap_or_default();
    for step in steps {
        let price = history.grid().index_of(step.time).and_then(|t| prices.get(t).copied());
        step.price = price.filter(|price| price.is_finite()).unwrap_or(step.price);
    }
}

fn schedule_of(results: &Results, day: Date) -> Result<DispatchColumns<'_>> {
    let cause = match results.saved().map_err(|damage| damage.in_folder(OPTION))? {
        Saved::Plan(saved) if saved.summary.day == day => return Ok(saved.schedule),
        Saved::Replan(saved) if saved.summary.day == day => return Ok(saved.schedule),
        Saved::Plan(saved) => format!("the plan is for {}", saved.summary.day),
        Saved::Replan(saved) => format!("the replan is for {}", saved.summary.day),
        _ => format!("the results of `{}` commit to nothing", results.command()),
    };
    let fix = format!("name the --out folder of the plan for {day}, which is the state's day");
    Err(Problem::new(cause, fix).in_file(OPTION).into())
}

/// The history with the prices that `cleared` has for `day`, which it may not reach yet.
pub fn with_prices<'a>(
    plant: &Plant,
    history: &'a History,
    cleared: Option<&History>,
    day: Date,
) -> Result<Cow<'a, History>> {
    let name = price_column(plant.currency());
    let (Some(cleared), Some(_)) = (cleared, history.column(&name)) else {
        return Ok(Cow::Borrowed(history));
    };
    if let Some(currency) = cleared.currency() {
        check_currency(plant, &currency, cleared.name())?;
    }
    let (old, [start, end]) = (history.grid(), [0, 1].map(|n| day_start(day, n, plant.zone())));
    if old.end() < day_start(day, -14, plant.zone()) {
        // The forecast says what is wrong with such a history.
        return Ok(Cow::Borrowed(history));
    }
    let grid = TimeGrid::spanning(old.start(), old.end().max(end), old.step_seconds());
    let mut priced = History::new(history.name(), grid);
    history.columns().for_each(|(name, values)| priced.set_column(name, values.to_vec()));
    priced.add_forecasts(history.archives().flat_map(|(_, own)| own.issues().cloned()))?;
    let cleared = cleared.resampled(grid.step_seconds())?;
    let (given, mut prices) = (cleared.required(&name)?, priced.required(&name)?.to_vec());
    let steps = prices.iter_mut().enumerate().take(grid.steps_before(end));
    for (t, own) in steps.skip(grid.steps_before(start)) {
        let price = cleared.grid().index_of(grid.time(t)).map(|index| given[index]);
        *own = price.filter(|price| price.is_finite()).unwrap_or(*own);
    }
    priced.set_column(name, prices);
    Ok(Cow::Owned(priced))
}
