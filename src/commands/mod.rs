//! What each command does, from its files to its results, whoever asks.
//!
//! A command's request is a plain struct with its defaults and its `run`. The command line fills
//! it from arguments, Python from keywords, and a shard stores it. Fields are named as the options
//! are. Not a public interface.

// The command line's help and Python's docstrings explain the fields.
#![allow(missing_docs)]

pub mod check;
pub mod cluster;
pub mod compare;
pub mod converge;
mod fields;
pub mod forecast;
pub mod forecasting;
pub mod household;
pub mod import;
pub mod init;
pub mod keywords;
pub mod merge;
pub mod offer;
pub mod orders;
pub mod plan;
pub mod planning;
mod recipe;
pub mod replan;
pub mod report;
mod reserve_text;
mod response;
pub mod scenarios;
pub mod schema;
pub mod shard;
pub mod simulate;
pub mod site;
pub mod system;
pub mod value;
pub mod verify;

pub use heatplan_series::bundle::Contents;
use heatplan_series::bundle::{Bundle, Others};
use serde::{Deserialize, Serialize};

pub use response::Response;

use crate::{
    Error, Monitor, Result,
    jobs::{Division, Ended},
};

const MAX_THREADS: usize = 1024;

/// A command with its options.
#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Request {
    Init(init::InitRequest),
    Check(check::CheckRequest),
    Import(import::ImportRequest),
    Forecast(forecast::ForecastRequest),
    Scenarios(scenarios::ScenariosRequest),
    Offer(offer::OfferRequest),
    Plan(plan::PlanRequest),
    Replan(replan::ReplanRequest),
    Orders(orders::OrdersRequest),
    Simulate(simulate::SimulateRequest),
    Compare(compare::CompareRequest),
    Converge(converge::ConvergeRequest),
    Value(value::ValueRequest),
    Verify(verify::VerifyRequest),
    Report(report::ReportRequest),
    Household(household::HouseholdRequest),
    System(system::SystemRequest),
    Merge(merge::MergeRequest),
    Schema(schema::SchemaRequest),
    Run(site::RunRequest),
    Serve(site::ServeRequest),
    Rerun(site::RerunRequest),
    Export(site::CopyRequest),
    Backup(site::CopyRequest),
}

impl Request {
    /// Runs on `threads`, or on all cores. The files in `given` stand before those on the disk.
    pub fn run(
        mut self,
        threads: Option<usize>,
        given: Contents,
        monitor: &Monitor,
    ) -> Result<Response> {
        match self.sharding().map_or(Ok(None), |sharding| sharding.chosen())? {
            Some(chosen) => shard::run(self, threads, given, chosen, monitor),
            None => {
                let bundle = Bundle::new(given, Others::Read);
                self.run_divided(threads, &bundle, monitor, &Division::Whole)?.whole()
            }
        }
    }

    /// Where a command whose jobs can be divided puts them.
    fn sharding(&mut self) -> Result<&mut shard::Sharding> {
        match self {
            Self::Simulate(request) => Ok(&mut request.sharding),
            Self::Compare(request) => Ok(&mut request.sharding),
            Self::Converge(request) => Ok(&mut request.sharding),
            Self::Value(request) => Ok(&mut request.sharding),
            Self::Household(request) => Ok(&mut request.sharding),
            Self::System(request) => Ok(&mut request.sharding),
            _ => Err(indivisible()),
        }
    }

    fn run_divided(
        &self,
        threads: Option<usize>,
        bundle: &Bundle,
        monitor: &Monitor,
        division: &Division,
    ) -> Result<Ended<Response>> {
        fields::within("--threads", threads, 1..=MAX_THREADS)?;
        let bundle = bundle.clone();
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads.unwrap_or(0))
            .start_handler(move |_| bundle.attach())
            .build()
            .map_err(|e| Error::input(format!("cannot start threads: {e}"), "lower --threads"))?;
        pool.install(|| match self {
            Self::Init(request) => request.run().map(Ended::Whole),
            Self::Check(request) => request.run().map(Ended::Whole),
            Self::Import(request) => request.run().map(Ended::Whole),
            Self::Scenarios(request) => request.run().map(Ended::Whole),
            Self::Verify(request) => request.run().map(Ended::Whole),
            Self::Report(request) => request.run().map(Ended::Whole),
            Self::Forecast(request) => request.run(monitor).map(Ended::Whole),
            Self::Orders(request) => request.run().map(Ended::Whole),
            Self::Offer(request) => request.run(monitor).map(Ended::Whole),
            Self::Plan(request) => request.run(monitor).map(Ended::Whole),
            Self::Replan(request) => request.run(monitor).map(Ended::Whole),
            Self::Simulate(request) => request.run(monitor, division),
            Self::Compare(request) => request.run(monitor, division),
            Self::Converge(request) => request.run(monitor, division),
            Self::Value(request) => request.run(monitor, division),
            Self::Household(request) => request.run(monitor, division),
            Self::System(request) => request.run(monitor, division),
            Self::Merge(request) => request.run(threads, monitor).map(Ended::Whole),
            Self::Run(request) => request.run(monitor).map(Ended::Whole),
            Self::Serve(request) => request.run(monitor).map(Ended::Whole),
            Self::Rerun(request) => request.run(monitor).map(Ended::Whole),
            Self::Export(request) => request.export().map(Ended::Whole),
            Self::Backup(request) => request.back_up().map(Ended::Whole),
            Self::Schema(request) => Ok(Ended::Whole(request.run())),
        })
    }
}

fn indivisible() -> Error {
    Error::input("this command has no jobs to divide", "run it whole")
}
