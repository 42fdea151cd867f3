//! The saved results of a study of a whole system.

use heatplan_system::{SystemRun, SystemSummary};

use crate::results::{Damage, Results, read::SavedTable};

/// The results of `system`.
pub struct SavedSystem<'a> {
    pub summary: SystemSummary,
    /// By run.
    pub columns: Vec<RunColumns<'a>>,
}

/// One run's steps, and its means by hour of the day and by week.
pub struct RunColumns<'a> {
    dispatch: SavedTable<'a>,
    /// The hour of the year in which each step starts, from 1.
    pub hours: &'a [f64],
    /// The hours of the day that the means are for.
    pub hours_of_day: Vec<f64>,
    /// The weeks that the means are for.
    pub weeks: Vec<f64>,
    pub availability_by_month: Availability,
    pub availability_by_hour: Availability,
    /// In the summary's order.
    pub carriers: Vec<CarrierColumns<'a>>,
    /// The stores that exist, in the summary's order.
    pub stores: Vec<StoreColumns<'a>>,
}

pub struct CarrierColumns<'a> {
    pub name: String,
    pub price: &'a [f64],
    pub demand_mw: &'a [f64],
    pub shed_mw: &'a [f64],
    pub surplus_mw: &'a [f64],
    pub price_by_hour: Vec<f64>,
    pub price_by_week: Vec<f64>,
}

/// Means of the profiles. It is empty if there are none, and in results of release 0.1.0.
#[derive(Default)]
pub struct Availability {
    /// The months or hours that the means are for.
    pub places: Vec<f64>,
    /// Each built technology that has a profile, with its mean shares.
    pub shares: Vec<(String, Vec<f64>)>,
}

impl Availability {
    fn read(results: &Results, run: &SystemRun, key: &str) -> Result<Self, Damage> {
        let Ok(table) = results.table(&format!("availability_by_{key}")) else {
            return Ok(Self::default());
        };
        let technologies = run.accounts.technologies.iter();
        let built = technologies.filter(|own| own.curtailed_mwh.is_some() && own.capacity_mw > 0.0);
        let shares = built.map(|own| {
            Ok((own.name.clone(), rows_of(run, &table, &format!("{}.availability", own.name))?))
        });
        Ok(Self { places: rows_of(run, &table, key)?, shares: shares.collect::<Result<_, _>>()? })
    }
}

/// A run's part of a column in a table that all runs share.
fn rows_of(run: &SystemRun, table: &SavedTable<'_>, column: &str) -> Result<Vec<f64>, Damage> {
    let rows = table.numbers("run")?.iter().zip(table.numbers(column)?);
    Ok(rows.filter(|row| *row.0 == run.run as f64).map(|row| *row.1).collect())
}

pub struct StoreColumns<'a> {
    pub name: String,
    pub level_mwh: &'a [f64],
    pub net_charge_by_hour: Vec<f64>,
}

impl<'a> SavedSystem<'a> {
    pub(super) fn read(results: &'a Results) -> Result<Self, Damage> {
        let summary: SystemSummary = results.read(&[])?;
        let columns = summary.runs.iter().map(|run| RunColumns::read(results, run));
        Ok(Self { columns: columns.collect::<Result<_, _>>()?, summary })
    }
}

impl<'a> RunColumns<'a> {
    fn read(results: &'a Results, run: &SystemRun) -> Result<Self, Damage> {
        let dispatch = results.table(&format!("dispatch_{}", run.run))?;
        let (hourly, weekly) = (results.table("by_hour_of_day")?, results.table("by_week")?);
        let by_hour = |column: &str| rows_of(run, &hourly, column);
        let mut carriers = Vec::new();
        for name in run.accounts.carriers.iter().map(|carrier| &carrier.name) {
            let column = |quantity: &str| dispatch.numbers(&format!("{name}.{quantity}"));
            carriers.push(CarrierColumns {
                name: name.clone(),
                price: column("price")?,
                demand_mw: column("demand_mw")?,
                shed_mw: column("shed_mw")?,
                surplus_mw: column("surplus_mw")?,
                price_by_hour: by_hour(&format!("{name}.price"))?,
                price_by_week: rows_of(run, &weekly, &format!("{name}.price"))?,
            });
        }
        let mut stores = Vec::new();
        for store in &run.accounts.stores {
            let name = store.name.clone();
            let level =
                dispatch.numbers_if(store.capacity_mwh > 0.0, &format!("{name}.level_mwh"))?;
            let Some(level_mwh) = level else { continue };
            let [into, out_of] =
                ["charge", "discharge"].map(|way| by_hour(&format!("{name}.{way}_mw")));
            let net_charge_by_hour = into?.iter().zip(out_of?).map(|(a, b)| a - b).collect();
            stores.push(StoreColumns { name, level_mwh, net_charge_by_hour });
        }
        // Whatever was built has a column for the carrier that it makes or holds.
        let made = run.accounts.technologies.iter().filter(|own| own.capacity_mw > 0.0);
        let held = run.accounts.stores.iter().filter(|own| own.capacity_mwh > 0.0);
        let flows = made.map(|t| (&t.name, &t.output)).chain(held.map(|s| (&s.name, &s.carrier)));
        for (asset, good) in flows {
            let is_carrier = carriers.iter().any(|carrier| carrier.name == *good);
            dispatch.numbers_if(is_carrier, &format!("{asset}.{good}_mw"))?;
        }
        Ok(Self {
            hours: dispatch.numbers("hour")?,
            hours_of_day: by_hour("hour_of_day")?,
            weeks: rows_of(run, &weekly, "week")?,
            availability_by_month: Availability::read(results, run, "month")?,
            availability_by_hour: Availability::read(results, run, "hour_of_day")?,
            dispatch,
            carriers,
            stores,
        })
    }

    /// What an asset gives to a carrier; `None` if it was not built or does not touch that one.
    pub fn flow_mw(&self, asset: &str, carrier: &str) -> Option<&'a [f64]> {
        self.dispatch.table.numbers(&format!("{asset}.{carrier}_mw"))
    }
}
