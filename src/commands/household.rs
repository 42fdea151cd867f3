//! `heatplan household`

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::{Response, fields, response::deliver_divided, shard::Sharding};
use crate::{
    BreakEven, HouseholdOptions, HouseholdRun, HouseholdSummary, Monitor, PriceSimulation, Result,
    jobs::{Division, Ended},
    report::text::{aligned, number},
    studies::household::household_divided,
};

#[derive(Clone, Serialize, Deserialize)]
#[serde(default)]
pub struct HouseholdRequest {
    #[serde(serialize_with = "fields::path")]
    pub study: PathBuf,
    pub set: Vec<String>,
    pub seed: u64,
    #[serde(flatten)]
    pub sharding: Sharding,
}

impl Default for HouseholdRequest {
    fn default() -> Self {
        let HouseholdOptions { seed, set, .. } = HouseholdOptions::default();
        Self { study: PathBuf::new(), set, seed, sharding: Sharding::default() }
    }
}

impl HouseholdRequest {
    pub(super) fn run(&self, monitor: &Monitor, division: &Division) -> Result<Ended<Response>> {
        let options = HouseholdOptions { seed: self.seed, set: self.set.clone() };
        deliver_divided(self.sharding.out.as_deref(), |folder| {
            let ended = household_divided(&self.study, &options, monitor, folder, division)?;
            Ok(ended.map(|study| (study.results, describe(&study.summary))))
        })
    }
}

fn describe(summary: &HouseholdSummary) -> String {
    let HouseholdSummary { year, currency, .. } = summary;
    let prices = match &summary.prices.simulated {
        Some(simulated) => format!("prices drawn from {year} (years: {})", simulated.years),
        None => format!("the prices of {year}"),
    };
    let heat = number(summary.annual_heat_kwh, 0);
    let mut text = format!("A house that uses {heat} kWh a year, at {prices}, in {currency}\n\n");
    text += &runs(summary);
    if let Some(first) = summary.break_even.first() {
        let needed = number(first.needed_saving, 2);
        text += &format!("\nThe investment needs a saving of {needed} a year.\n");
        text += &break_even(&summary.break_even);
    }
    text.extend(summary.prices.simulated.as_ref().and_then(fits));
    if let Some(fleet) = &summary.fleet {
        text += &format!(
            "\nWith {} kWh of heat, {} kW and {} l each, and a surcharge of {}, the paper's {} \
             houses would take {} GWh, and up to {} MW.\n",
            number(fleet.annual_heat_kwh, 0),
            fleet.rod_kw,
            fleet.tank_l,
            fleet.surcharge_per_kwh,
            number(fleet.load.houses.into(), 0),
            number(fleet.load.energy_gwh, 0),
            number(fleet.load.peak_mw, 0),
        );
    }
    text
}

fn runs(summary: &HouseholdSummary) -> String {
    type Cell = fn(&HouseholdRun) -> Option<String>;
    let columns: [(&str, Cell); 12] = [
        ("fuel", |r| Some(r.choice.fuel.clone())),
        ("rod, kW", |r| Some(r.choice.rod_kw.to_string())),
        ("tank, l", |r| Some(r.choice.tank_l.to_string())),
        ("relief", |r| Some(number(r.choice.tax_relief_per_kwh?, 4))),
        ("surcharge", |r| Some(number(r.choice.surcharge_per_kwh, 4))),
        ("cost", |r| Some(number(r.annual_cost, 2))),
        ("saving", |r| Some(number(r.saving, 2))),
        ("90% of years", |r| Some(r.saving_band?.map(|end| number(end, 0)).join(" to "))),
        ("ceiling", |r| Some(number(r.saving_perfect_knowledge, 2))),
        ("fuel saved, kWh", |r| Some(number(r.fuel_saved_kwh, 0))),
        ("power, kWh", |r| Some(number(r.power_used_kwh, 0))),
        ("payback, years", |r| Some(number(r.payback_years?, 1))),
    ];
    let filled = |(_, cell): &(&str, Cell)| summary.runs.iter().any(|run| cell(run).is_some());
    let (headers, cells): (Vec<&str>, Vec<Cell>) = columns.into_iter().filter(filled).unzip();
    let row = |run| cells.iter().map(|cell| cell(run).unwrap_or("-".to_owned())).collect();
    aligned(&headers, &summary.runs.iter().map(row).collect::<Vec<_>>(), 1)
}

fn break_even(rows: &[BreakEven]) -> String {
    let cells = |row: &BreakEven| {
        vec![
            row.fuel.clone(),
            row.rod_kw.to_string(),
            row.tank_l.to_string(),
            row.surcharge_per_kwh.map_or("none".to_owned(), |surcharge| number(surcharge, 4)),
        ]
    };
    let headers = ["fuel", "rod, kW", "tank, l", "break-even surcharge"];
    aligned(&headers, &rows.iter().map(cells).collect::<Vec<_>>(), 1)
}

fn fits(simulated: &PriceSimulation) -> Option<String> {
    let chosen = simulated.fit.as_ref()?.orders;
    let rows = simulated.fits.iter().map(|own| {
        let name = format!("ARMA({},{})", own.fit.orders.ar, own.fit.orders.ma);
        let figures = [own.fit.log_likelihood, own.fit.aic, own.bic].map(|own| number(own, 1));
        [name].into_iter().chain(figures).collect()
    });
    let table = aligned(&["model", "log-likelihood", "AIC", "BIC"], &rows.collect::<Vec<_>>(), 1);
    Some(format!("\nFor the noise of the prices, {} chose {chosen}.\n{table}", simulated.criterion))
}
