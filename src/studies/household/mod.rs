//! What a heating rod beside a boiler saves a house. After Ehrlich et al. (2015).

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

use heatplan_scenarios::DEFAULT_SEED;
use heatplan_series::{InputError, toml_file::Document};
use serde::{Deserialize, Serialize};

use crate::{
    Monitor, Result,
    jobs::Jobs,
    report::{OutputFolder, Provenance, Results},
};
use inputs::Inputs;
use operation::House;
use prices::Prices;
use study::{Heat, Study};
use summary::{BreakEven, HouseChoice, HouseholdRun, HouseholdSummary};

/// Changes to a household study that its file does not hold.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct HouseholdOptions {
    /// The seed of simulated prices.
    pub seed: u64,
    /// Changes to the study file, each written as `sweep.rod_kw=[3,6]`.
    pub set: Vec<String>,
}

impl Default for HouseholdOptions {
    fn default() -> Self {
        Self { seed: DEFAULT_SEED, set: Vec::new() }
    }
}

/// A finished household study.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct HouseholdStudy {
    /// What it found.
    pub summary: HouseholdSummary,
    /// The same with its tables, ready to be saved.
    pub results: Results,
}

/// Runs the study in the file `study` on rayon's threads. With a `folder`, each run is saved as
/// it ends, and is not repeated after an interruption.
pub fn household(
    study: &Path,
    options: &HouseholdOptions,
    monitor: &Monitor,
    folder: Option<&OutputFolder>,
) -> Result<HouseholdStudy> {
    let setting = Setting::read(study, options)?;
    let (choices, years) = (&setting.study.choices, &setting.prices.years);
    let investment = setting.study.investment;
    let houses = choices.chunk_by(HouseChoice::is_same_house).map(|same| &same[0]);
    let investments: Vec<_> = houses.filter_map(|house| Some((house, investment?))).collect();
    let work = |job: usize| match job.checked_sub(choices.len()).map(|k| investments[k]) {
        None => {
            runs::run(setting.house(&choices[job]), years, investment, monitor).map(Finished::Run)
        }
        Some((choice, investment)) => {
            runs::break_even(setting.house(choice), years, investment, monitor)
                .map(Finished::BreakEven)
        }
    };
    let fingerprint = &setting.provenance.fingerprint();
    let finish = |job: usize| {
        let name = format!("job-{}", job + 1);
        let finished = OutputFolder::resume_or(folder, fingerprint, &name, || work(job));
        monitor.advance(1, "houses");
        finished
    };
    let sizes = vec![1; choices.len() + investments.len()];
    let (mut runs, mut break_even) = (Vec::new(), Vec::new());
    for finished in (Jobs { fingerprint, sizes, side_by_side: true, monitor }).run(finish)? {
        match finished {
            Finished::Run(run) => runs.push(run),
            Finished::BreakEven(found) => break_even.push(found),
        }
    }
    Ok(setting.assemble(runs, break_even))
}

/// What a job hands back.
#[derive(Serialize, Deserialize)]
enum Finished {
    Run((HouseholdRun, Vec<f64>)),
    BreakEven(BreakEven),
}

/// All that the jobs of a study share.
struct Setting {
    study: Study,
    inputs: Inputs,
    prices: Prices,
    provenance: Provenance,
}

impl Setting {
    fn read(path: &Path, options: &HouseholdOptions) -> Result<Self> {
        let mut document = Document::read(path)?;
        let refused = options.set.iter().filter_map(|change| document.assign(change).err());
        InputError::unless_empty(refused.flat_map(|error| error.problems).collect())?;
        let study = Study::read(&document, path.parent().unwrap_or(Path::new("")))?;
        let inputs = Inputs::read(&study)?;
        let simulation = study.simulation.as_ref();
        let prices = Prices::new(&inputs.market, &inputs.year, simulation, options.seed)?;
        let provenance =
            Provenance::new(options).with_input("study", document.table().to_string().as_bytes());
        Ok(Self { provenance: inputs.record_in(provenance), study, inputs, prices })
    }

    fn house<'a>(&'a self, choice: &'a HouseChoice) -> House<'a> {
        let Inputs { year, heat_kwh, .. } = &self.inputs;
        House { choice, technology: &self.study.technology, year, heat_kwh }
    }

    fn assemble(
        &self,
        runs: Vec<(HouseholdRun, Vec<f64>)>,
        break_even: Vec<BreakEven>,
    ) -> HouseholdStudy {
        let Self { study, inputs, prices, provenance } = self;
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
        let mut results = Results::new("household", &summary, provenance);
        results.add_table("runs", tables::runs(&summary.runs));
        if !summary.break_even.is_empty() {
            results.add_table("break_even", tables::break_even(&summary.break_even));
        }
        if study.simulation.is_some() {
            results.add_table("years", tables::years(&savings));
        }
        results.add_table("heat", tables::heat(inputs));
        results.add_table("prices", tables::prices(inputs, prices));
        let featured = self.house(&study.choices[study.featured()]);
        results.add_table("operation", tables::operation(featured, first_year));
        if let Some(fleet) = &fleet {
            results.add_table("fleet", tables::fleet(fleet, &inputs.year));
            results.add_table("states", tables::states(&fleet.summary.states));
        }
        HouseholdStudy { summary, results }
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

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}
