//! The saved results of the commands that roll policies over periods.

use super::{BacktestSettings, DispatchColumns};
use crate::results::{ComparisonSummary, Damage, Results, SimulationSummary, ValueSummary};

/// The results of `simulate`.
pub struct SavedSimulation<'a> {
    pub summary: SimulationSummary,
    pub settings: BacktestSettings,
    pub dispatch: DispatchColumns<'a>,
    pub days: Vec<DayRow<'a>>,
}

/// The results of `compare`. Every list of policies has the same ones in the same order.
pub struct SavedComparison<'a> {
    pub summary: ComparisonSummary,
    pub settings: BacktestSettings,
    /// The baseline's place among the policies.
    pub baseline: usize,
    /// By policy.
    pub dispatches: Vec<DispatchColumns<'a>>,
    pub days: Vec<DayRow<'a>>,
}

/// The results of `value`. There is a case, and every case has the same policies in one order.
pub struct SavedValuation {
    pub summary: ValueSummary,
    pub settings: BacktestSettings,
}

/// One day under one policy.
pub struct DayRow<'a> {
    pub policy: &'a str,
    pub day: &'a str,
    pub expected_cost: f64,
    pub realised_cost: f64,
    /// 0 in results that were saved without it, as their intervals were.
    pub store_credit: f64,
    pub heat_demand_mwh: f64,
    pub unserved_mwh: f64,
    pub imbalance_mwh: f64,
}

fn days(results: &Results) -> Result<Vec<DayRow<'_>>, Damage> {
    let table = results.table("days")?;
    let row = |index: usize| {
        Ok(DayRow {
            policy: &table.texts("policy")?[index],
            day: &table.texts("day")?[index],
            expected_cost: table.numbers("expected_cost")?[index],
            realised_cost: table.numbers("realised_cost")?[index],
            store_credit: table.numbers("store_credit").map_or(0.0, |credits| credits[index]),
            heat_demand_mwh: table.numbers("heat_demand_mwh")?[index],
            unserved_mwh: table.numbers("unserved_mwh")?[index],
            imbalance_mwh: table.numbers("imbalance_mwh")?[index],
        })
    };
    (0..table.texts("day")?.len()).map(row).collect()
}

impl<'a> SavedSimulation<'a> {
    pub(super) fn read(results: &'a Results) -> Result<Self, Damage> {
        let summary: SimulationSummary = results.read(&[])?;
        let dispatch = DispatchColumns::read(results, "dispatch", &summary.subject.currency)?;
        let mut units = dispatch.units.iter().map(|unit| unit.name);
        if let Some(unit) = units.find(|unit| !summary.totals.heat_mwh.contains_key(*unit)) {
            return Err(Damage::no_key(&format!("heat_mwh.{unit}")));
        }
        Ok(Self { summary, settings: results.settings()?, dispatch, days: days(results)? })
    }
}

impl<'a> SavedComparison<'a> {
    pub(super) fn read(results: &'a Results) -> Result<Self, Damage> {
        let mut summary: ComparisonSummary = results.read(&[])?;
        let names: Vec<String> = summary.policies.iter().map(|own| own.name.clone()).collect();
        let baseline = names.iter().position(|name| *name == summary.baseline);
        let baseline =
            baseline.ok_or_else(|| Damage::no_key(&format!("policies.{}", summary.baseline)))?;
        for (index, period) in summary.periods.iter_mut().enumerate() {
            let places = ["policies", &format!("periods[{index}].policies")];
            align(&mut period.policies, |own| &own.name, &names, places)?;
        }
        let dispatch = |name| {
            DispatchColumns::read(results, &format!("dispatch-{name}"), &summary.subject.currency)
        };
        let dispatches = names.iter().map(dispatch).collect::<Result<_, _>>()?;
        let (settings, days) = (results.settings()?, days(results)?);
        Ok(Self { summary, settings, baseline, dispatches, days })
    }
}

impl SavedValuation {
    pub(super) fn read(results: &Results) -> Result<Self, Damage> {
        let mut summary: ValueSummary = results.read(&[])?;
        let Some(base) = summary.cases.iter().find(|case| case.name == summary.baseline) else {
            return Err(Damage::no_key(&format!("cases.{}", summary.baseline)));
        };
        let names: Vec<String> = base.policies.iter().map(|own| own.0.name().into()).collect();
        let base = format!("cases.{}", base.name);
        if names.is_empty() {
            return Err(Damage::of_summary(format!("`{base}` has no policy")));
        }
        for case in &mut summary.cases {
            let own_key = format!("cases.{}", case.name);
            align(&mut case.policies, |own| own.0.name(), &names, [&base, &own_key])?;
        }
        Ok(Self { summary, settings: results.settings()? })
    }
}

/// Puts `items` in the order of `names`, and refuses a name that only one of the two has.
fn align<T>(
    items: &mut [T],
    name_of: impl Fn(&T) -> &str,
    names: &[String],
    [names_key, items_key]: [&str; 2],
) -> Result<(), Damage> {
    let place = |item: &T| names.iter().position(|name| name == name_of(item));
    if let Some(extra) = items.iter().find(|item| place(item).is_none()) {
        return Err(Damage::no_key(&format!("{names_key}.{}", name_of(extra))));
    }
    if let Some(name) = names.iter().find(|name| items.iter().all(|item| name_of(item) != *name)) {
        return Err(Damage::no_key(&format!("{items_key}.{name}")));
    }
    items.sort_by_key(place);
    Ok(())
}
