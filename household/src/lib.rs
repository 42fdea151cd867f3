//! What a heating rod beside a boiler saves a house. After Ehrlich et al. (2015).
//!
//! This crate is an inner part of heatplan, and is public only as far as that re-exports it.
#![warn(missing_docs)]

mod fits;
mod fleet;
mod heat;
mod inputs;
mod operation;
mod paper;
mod prices;
mod runs;
mod study;
pub mod summary;
mod sweep;
mod tables;
mod year;

use std::path::Path;

use heatplan_common::{Monitor, Result, Table};
use heatplan_series::{InputError, toml_file::Document};
use serde::{Deserialize, Serialize};

use inputs::Inputs;
use operation::House;
use prices::Prices;
use study::{Heat, Investment, Study};
use summary::{BreakEven, HouseChoice, HouseholdRun, HouseholdSummary};

/// A study with its data and prices: a list of jobs, none of which needs another.
pub struct Sweep {
    study: Study,
    /// The study's file, after any changes.
    toml: String,
    inputs: Inputs,
    prices: Prices,
    /// The houses whose break-even surcharge is sought, in the jobs that follow the runs.
    investments: Vec<(HouseChoice, Investment)>,
}

/// What a job hands back, and what is kept of it for resuming.
#[derive(Serialize, Deserialize)]
pub enum FinishedJob {
    /// One run, and its saving in each year of prices.
    Run((HouseholdRun, Vec<f64>)),
    /// One house's break-even surcharge.
    BreakEven(BreakEven),
}

impl Sweep {
    /// Reads a study and its data, and draws its prices from `seed`. Each of `changes` is written
    /// as `sweep.rod_kw=[3,6]`.
    pub fn read(path: &Path, changes: &[String], seed: u64) -> Result<Self> {
        let mut document = Document::read(path)?;
        let refused = changes.iter().filter_map(|change| document.assign(change).err());
        InputError::unless_empty(refused.flat_map(|error| error.problems).collect())?;
        let study = Study::read(&document, path.parent().unwrap_or(Path::new("")))?;
        let inputs = Inputs::read(&study)?;
        let simulation = study.simulation.as_ref();
        let prices = Prices::new(&inputs.market, &inputs.year, simulation, seed)?;
        let houses = study.choices.chunk_by(HouseChoice::is_same_house);
        let investments =
            houses.filter_map(|same| Some((same[0].clone(), study.investment?))).collect();
        Ok(Self { study, toml: document.table().to_string(), inputs, prices, investments })
    }

    /// What was read, by role, for a hash.
    pub fn input_contents(&self) -> [(&'static str, Vec<u8>); 3] {
        let [prices, heat] = self.inputs.contents();
        [("study", self.toml.clone().into_bytes()), ("prices", prices), ("heat", heat)]
    }

    /// How many jobs there are.
    pub fn job_count(&self) -> usize {
        self.study.choices.len() + self.investments.len()
    }

    /// Does one job, counted from 0, on rayon's threads.
    pub fn run(&self, job: usize, monitor: &Monitor) -> Result<FinishedJob> {
        let (Study { choices, investment, .. }, years) = (&self.study, &self.prices.years);
        match job.checked_sub(choices.len()).map(|index| &self.investments[index]) {
            None => runs::run(self.house(&choices[job]), years, *investment, monitor)
                .map(FinishedJob::Run),
            Some((choice, investment)) => {
                runs::break_even(self.house(choice), years, *investment, monitor)
                    .map(FinishedJob::BreakEven)
            }
        }
    }

    fn house<'a>(&'a self, choice: &'a HouseChoice) -> House<'a> {
        let Inputs { year, heat_kwh, .. } = &self.inputs;
        House { choice, technology: &self.study.technology, year, heat_kwh }
    }

    /// The summary and the named tables, from every job in order.
    pub fn assemble(
        &self,
        finished: Vec<FinishedJob>,
    ) -> (HouseholdSummary, Vec<(&'static str, Table)>) {
        let Self { study, inputs, prices, .. } = self;
        let (mut runs, mut break_even) = (Vec::new(), Vec::new());
        for job in finished {
            match job {
                FinishedJob::Run(run) => runs.push(run),
                FinishedJob::BreakEven(found) => break_even.push(found),
            }
        }
        let (runs, savings): (Vec<_>, Vec<_>) = runs.into_iter().unzip();
        let first_year = &prices.years[0];
        let fleet = fleet::added_load(study, inputs, first_year);
        let summary = HouseholdSummary {
            year: study.period.first().year(),
            timezone: study.zone.iana_name().unwrap_or("UTC").to_owned(),
            currency: inputs.market.currency.clone(),
            region: match study.heat {
                Heat::Profile { state, .. } => Some(state.name.to_owned()),
                Heat::Measured(_) => None,
            },
            annual_heat_kwh: inputs.heat_kwh.iter().sum(),
            flat_hourly_shape: inputs.climate.as_ref().map(|own| own.shape.classes.is_empty()),
            tank_min_c: study.technology.tank_min_c,
            tank_max_c: study.technology.tank_max_c,
            vat: study.technology.vat,
            investment: study.investment.map(|investment| investment.cost),
            runs,
            featured_run: study.featured() + 1,
            break_even,
            prices: prices.summary.clone(),
            fleet: fleet.as_ref().map(|fleet| fleet.summary.clone()),
            warnings: [&inputs.warnings[..], &prices.warnings, &self.unit_doubts()].concat(),
        };
        let mut all = vec![("runs", tables::runs(&summary.runs))];
        if !summary.break_even.is_empty() {
            all.push(("break_even", tables::break_even(&summary.break_even)));
        }
        if study.simulation.is_some() {
            all.push(("years", tables::years(&savings)));
        }
        all.push(("heat", tables::heat(inputs)));
        all.push(("prices", tables::prices(inputs, prices)));
        if prices.summary.cubic.is_some() {
            all.push(("estimates", fits::estimates_table(&prices.summary)));
        }
        if let Some(simulated) = prices.summary.simulated.as_ref().filter(|own| own.fit.is_some()) {
            all.push(("fits", fits::criteria_table(simulated)));
        }
        let featured = self.house(&study.choices[study.featured()]);
        all.push(("operation", tables::operation(featured, first_year)));
        if let Some(fleet) = &fleet {
            all.push(("fleet", tables::fleet(fleet, &inputs.year)));
            all.push(("states", tables::states(&fleet.summary.states)));
        }
        (summary, all)
    }

    /// The paper prints its prices in cents, so they are easily copied a hundred times too high.
    fn unit_doubts(&self) -> Vec<String> {
        let prices = self.study.choices.iter().flat_map(|choice| {
            [("fuel price", choice.fuel_price_per_kwh), ("surcharge", choice.surcharge_per_kwh)]
        });
        let in_euros = self.inputs.market.currency == paper::CURRENCY;
        let doubt = prices.filter(|_| in_euros).find(|(_, price)| price.abs() >= 1.0);
        Vec::from_iter(doubt.map(|(what, price)| {
            format!("a {what} is {price} EUR per kWh; if that is in cents, divide it by 100")
        }))
    }
}
