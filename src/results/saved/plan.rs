//! A saved plan with its bids.

use heatplan_series::price_column;

use super::{DispatchColumns, options::PlanSettings, reserves::EnergyBids};
use crate::results::{Damage, PlanSummary, Results, ScenarioOutcome, read::SavedTable};

/// The results of `plan`.
#[derive(Clone, Debug)]
pub struct SavedPlan<'a> {
    pub summary: PlanSummary,
    pub settings: PlanSettings,
    /// Whether the user gave the fan, so that nothing was forecast.
    pub is_on_given_fan: bool,
    pub schedule: DispatchColumns<'a>,
    /// One for each step of the schedule.
    pub bids: Vec<SavedBid>,
    /// Sales are positive, whatever its file's sign.
    pub blocks: Vec<SavedBlock<'a>>,
    pub energy_bids: Vec<EnergyBids<'a>>,
    pub heat_bands: Bands<'a>,
    pub price_bands: Bands<'a>,
    /// For each of the summary's `shown_scenarios`: this plan's, then perhaps the deterministic one's.
    pub shown: Vec<Vec<DispatchColumns<'a>>>,
}

/// One step's bid as it went to the exchange, but with sales positive whatever its file's sign.
#[derive(Clone, Debug)]
pub struct SavedBid {
    /// One or more prices, rising, each with its volume in MW.
    pub points: Vec<(f64, f64)>,
}

impl SavedBid {
    /// The volume at `price`: linear between the points, and flat beyond them.
    pub fn volume_at(&self, price: f64) -> f64 {
        let above = self.points.partition_point(|point| point.0 <= price);
        let [left, right] =
            [above.saturating_sub(1), above.min(self.points.len() - 1)].map(|i| self.points[i]);
        let weight = if left == right { 0.0 } else { (price - left.0) / (right.0 - left.0) };
        left.1 + weight * (right.1 - left.1)
    }
}

/// One block order.
#[derive(Clone, Debug)]
pub struct SavedBlock<'a> {
    pub name: &'a str,
    /// Among the schedule's steps.
    pub first_step: usize,
    pub volumes_mw: Vec<f64>,
    pub limit: f64,
}

impl<'a> SavedBlock<'a> {
    /// Every block of `table`, whose rows run by block and then by time.
    fn read(
        table: &SavedTable<'a>,
        times: &[String],
        currency: &str,
        sign: f64,
    ) -> Result<Vec<Self>, Damage> {
        if table.table.rows() == 0 {
            return Ok(Vec::new());
        }
        let (own_times, volumes) = (table.texts("time")?, table.numbers("volume_mw")?);
        let (limits, mut row) =
            (table.numbers(&format!("limit_{}_mwh", currency.to_lowercase()))?, 0);
        let block = |names: &'a [String]| {
            let rows = row..row + names.len();
            row = rows.end;
            let first_step =
                times.windows(names.len()).position(|window| window == &own_times[rows.clone()]);
            let first_step = first_step.ok_or_else(|| {
                table.damage(format!("`{}` is not a run of the day's steps", names[0]))
            })?;
            let volumes_mw = volumes[rows.clone()].iter().map(|mw| sign * mw).collect();
            Ok(Self { name: &names[0], first_step, volumes_mw, limit: limits[rows.start] })
        };
        table.texts("block")?.chunk_by(|a, b| a == b).map(block).collect()
    }
}

/// A fan's quantiles in each step.
#[derive(Clone, Copy, Debug)]
pub struct Bands<'a> {
    /// The lower and upper ends of what holds 90% of the scenarios.
    pub wide: [&'a [f64]; 2],
    /// The same for 50%.
    pub narrow: [&'a [f64]; 2],
}

impl<'a> Bands<'a> {
    pub(super) fn read(table: &SavedTable<'a>, series: &str) -> Result<Self, Damage> {
        let quantile = |percent: u8| table.numbers(&format!("{series}_q{percent:02}"));
        Ok(Self { wide: [quantile(5)?, quantile(95)?], narrow: [quantile(25)?, quantile(75)?] })
    }
}

impl Results {
    /// These results as those of `plan`.
    pub(crate) fn saved_plan(&self) -> Result<SavedPlan<'_>, Damage> {
        let (summary, settings): (PlanSummary, PlanSettings) = (self.read(&[])?, self.settings()?);
        let currency = &summary.subject.currency;
        let schedule = DispatchColumns::read(self, "schedule", currency)?;
        let bids = self.table("bids")?;
        let (prices, volumes) =
            (bids.numbers(&price_column(currency))?, bids.numbers("volume_mw")?);
        let rows = bids.texts("time")?.iter().zip(prices.iter().zip(volumes));
        let bid = |time: &String| {
            let own = rows.clone().filter(|row| row.0 == time);
            let points: Vec<(f64, f64)> = own
                .map(|(_, (price, mw))| (*price, settings.bid_sign.factor() * mw + 0.0))
                .collect();
            match !points.is_empty() && points.iter().all(|p| p.0.is_finite() && p.1.is_finite()) {
                true => Ok(SavedBid { points }),
                false => Err(bids.damage(format!("the bid for {time} is missing or incomplete"))),
            }
        };
        let bands = self.table("bands")?;
        if bands.table.rows() != schedule.times.len() {
            return Err(bands.damage("its rows are not those of schedule.csv".into()));
        }
        let blocks = self.table("blocks").ok().map(|table| {
            SavedBlock::read(&table, schedule.times, currency, settings.bid_sign.factor())
        });
        let energy_bids = self.table("energy-bids").ok();
        let energy_bids = energy_bids.map(|own| EnergyBids::read(&own, schedule.times, currency));
        let dispatch = |outcome: &ScenarioOutcome| {
            let own = DispatchColumns::read(self, &outcome.table, currency)?;
            match own.times == schedule.times {
                true => Ok(own),
                false => Err(own.source.damage("its rows are not those of schedule.csv".into())),
            }
        };
        let shown = summary.shown_scenarios.iter();
        let shown = shown
            .map(|own| [&own.plan].into_iter().chain(&own.deterministic).map(dispatch).collect());
        Ok(SavedPlan {
            shown: shown.collect::<Result<_, Damage>>()?,
            energy_bids: energy_bids.transpose()?.unwrap_or_default(),
            blocks: blocks.transpose()?.unwrap_or_default(),
            is_on_given_fan: self.header()?.provenance.inputs.contains_key("fan"),
            bids: schedule.times.iter().map(bid).collect::<Result<_, _>>()?,
            heat_bands: Bands::read(&bands, "heat")?,
            price_bands: Bands::read(&bands, "price")?,
            summary,
            settings,
            schedule,
        })
    }
}
