//! The charts that show every run: capacities, prices and marginal values.

use heatplan_common::text::number;
use heatplan_system::{ByKind, SystemAccounts};

use super::{
    flows::Colours,
    run::{Run, distinct, shown_mw, summed},
};
use crate::report::page::{Axis, Chart, Colour, Page, Panel, Series};

/// More lines than these in one panel cannot be told apart.
const MOST_LINES: usize = 8;

/// A bar for each run, for power and for heat, unless all runs have the same plants.
pub fn capacities(page: &mut Page, runs: &[Run<'_>], colours: &Colours<'_>) {
    let sizes = |run: &Run<'_>| run.built().map(shown_mw).collect::<Vec<_>>();
    if runs.windows(2).all(|pair| sizes(&pair[0]) == sizes(&pair[1])) {
        return;
    }
    // Results that do not know their carriers' kinds get a panel for each carrier.
    let kind_of = |run: &Run<'_>, good: &str| {
        let carrier = run.accounts().carriers.iter().find(|own| own.name == good)?;
        Some(carrier.kind.as_ref().unwrap_or(&carrier.name).clone()).filter(|kind| kind != "other")
    };
    let mut plants = Vec::new();
    for (index, run) in runs.iter().enumerate() {
        for own in run.built() {
            let mut mw = vec![0.0; runs.len()];
            mw[index] = shown_mw(own);
            plants.extend(kind_of(run, &own.output).map(|kind| (kind, own.group.as_str(), mw)));
        }
    }
    let panel = |kind: &str| {
        let groups = summed(plants.iter().filter(|own| own.0 == kind).map(|own| (own.1, &own.2)));
        let parts = groups.iter().map(|(group, mw)| Series::stacked(group, colours.get(group), mw));
        Panel::new(&format!("Capacity for {kind}, MW"), parts)
    };
    let panels = distinct(plants.iter().map(|own| own.0.as_str())).into_iter().map(panel);
    let guide = "Each plant counts with its main output, which is power for a CHP plant. Stores \
        are left out.";
    page.section("Capacities in every run", guide);
    page.chart(&Chart::new(Axis::names(runs.iter().map(|run| &run.summary.label)), panels));
}

/// The runs along one axis.
struct Trend {
    axis: Axis,
    mark: fn(&str, Colour, &[f64]) -> Series,
}

impl Trend {
    /// A line along the swept number if one alone tells the runs apart; else a dot for each run.
    fn of(runs: &[Run<'_>]) -> Self {
        let first = runs[0].summary;
        let differs = |key: &&String| {
            runs.iter().any(|run| run.summary.swept.get(*key) != first.swept.get(*key))
        };
        let keys: Vec<&String> = first.swept.keys().filter(differs).collect();
        let is_one_case = runs.iter().all(|run| run.summary.case == first.case);
        if let ([key], true) = (&keys[..], is_one_case) {
            let values = runs.iter().map(|run| run.summary.swept.get(*key)?.as_f64());
            let values: Vec<f64> = values.collect::<Option<_>>().unwrap_or_default();
            if !values.is_empty() {
                let is_ordered = values.is_sorted() || values.iter().rev().is_sorted();
                let mark = if is_ordered { Series::line } else { Series::dots };
                return Self { axis: Axis::numbers(key, &values), mark };
            }
        }
        let numbers: Vec<f64> = runs.iter().map(|run| run.summary.run as f64).collect();
        Self { axis: Axis::numbers("Run", &numbers), mark: Series::dots }
    }

    /// The change from the first run that has a value. On the values' own scale it would not show.
    fn chart(&self, name: &str, unit: &str, decimals: usize, values: &[f64]) -> Chart {
        let first = values.iter().copied().find(|value| value.is_finite()).unwrap_or(f64::NAN);
        let changes: Vec<f64> = values.iter().map(|value| value - first).collect();
        let from = number(first, decimals).replace('-', "−");
        let series = (self.mark)("", Colour::nth(0), &changes);
        let panel = Panel::new(&format!("{name}: change from {from} {unit}"), [series]).low();
        Chart::new(self.axis.clone(), [panel])
    }
}

/// Two runs need none of this, as the reader sees both below.
pub fn trends(page: &mut Page, runs: &[Run<'_>], currency: &str) {
    if runs.len() < 3 {
        return;
    }
    let trend = Trend::of(runs);
    let guide = "The first charts show the change from the first run. The mean price is a mean \
        over time, and the consumer price is weighted by the demand served.";
    page.section("Prices across the runs", guide);
    let mut charts = Vec::new();
    let mut add = |name: &str, price: fn(&SystemAccounts) -> ByKind<Option<f64>>| {
        let prices = || runs.iter().map(|run| price(run.accounts()));
        let heat: Vec<f64> = prices().map(|price| price.heat.unwrap_or(f64::NAN)).collect();
        let power: Vec<f64> = prices().map(|price| price.power.unwrap_or(f64::NAN)).collect();
        for (kind, values) in [("heat", heat), ("power", power)] {
            charts.push(trend.chart(
                &format!("{name} of {kind}"),
                &format!("{currency}/MWh"),
                2,
                &values,
            ));
        }
    };
    add("Mean price", |accounts| accounts.mean_price);
    add("Consumer price", |accounts| accounts.consumer_price);
    page.charts_abreast(&charts);
    if runs.len() <= MOST_LINES {
        means(page, runs, currency);
    }
    marginal_values(page, runs, &trend, currency);
}

/// The mean day and the weekly prices, with a line for each run that has the first one's calendar.
fn means(page: &mut Page, runs: &[Run<'_>], currency: &str) {
    let carriers = runs.iter().flat_map(Run::demanded).map(|own| own.name.as_str());
    let carriers = distinct(carriers);
    let panel = |label: String, values: &dyn Fn(&Run<'_>) -> Option<Vec<f64>>| {
        let lines = runs.iter().enumerate().filter_map(|(index, run)| {
            Some(Series::line(&run.summary.label, Colour::nth(index), &values(run)?))
        });
        Panel::new(&label, lines)
    };
    let price = |name: &str| format!("Price of {name}, {currency}/MWh");
    let (hours, weeks) = (&runs[0].columns.hours_of_day, &runs[0].columns.weeks);
    let has_hours = |run: &Run<'_>| hours.len() > 2 && run.columns.hours_of_day == *hours;
    let has_weeks = |run: &Run<'_>| weeks.len() > 2 && run.columns.weeks == *weeks;
    let prices = carriers.iter().map(|name| {
        panel(price(name), &|run| {
            run.carrier(name).filter(|_| has_hours(run)).map(|own| own.price_by_hour.clone())
        })
    });
    let groups = distinct(runs.iter().flat_map(Run::net_charges).map(|own| own.0));
    let charges = groups.iter().map(|group| {
        panel(format!("Net charge of {group}, MW"), &|run| {
            run.net_charges()
                .into_iter()
                .find(|own| own.0 == *group && has_hours(run))
                .map(|own| own.1)
        })
    });
    let weekly = carriers.iter().map(|name| {
        panel(price(name), &|run| {
            run.carrier(name).filter(|_| has_weeks(run)).map(|own| own.price_by_week.clone())
        })
    });
    let mut abreast = |axis: Axis, panels: Vec<Panel>| {
        let chart = |panel| Chart::new(axis.clone(), [panel]);
        page.charts_abreast(&panels.into_iter().map(chart).collect::<Vec<_>>());
    };
    abreast(Axis::numbers("Hour of the day", hours), prices.chain(charges).collect());
    abreast(Axis::numbers("Week", weeks), weekly.collect());
}

fn marginal_values(page: &mut Page, runs: &[Run<'_>], trend: &Trend, currency: &str) {
    let mut charts = Vec::new();
    let mut add = |unit: &str, assets: Vec<Vec<(&str, f64, Option<f64>)>>| {
        for group in distinct(assets.iter().flatten().map(|asset| asset.0)) {
            let weighted = |assets: &Vec<(&str, f64, Option<f64>)>| {
                let members = assets.iter().filter(|asset| asset.0 == group && asset.1 > 0.0);
                let worth: f64 = members.clone().filter_map(|own| Some(own.1 * own.2?)).sum();
                worth / members.map(|own| own.1).sum::<f64>()
            };
            let values: Vec<f64> = assets.iter().map(weighted).collect();
            if values.iter().any(|value| value.abs() >= 1.0) {
                charts.push(trend.chart(group, &format!("{currency}/{unit}"), 0, &values));
            }
        }
    };
    let plants = runs.iter().map(|run| {
        run.built().map(|own| (&*own.group, own.capacity_mw, own.earnings.marginal_value)).collect()
    });
    add("MW", plants.collect());
    let stores = runs.iter().map(|run| {
        let stores = run.accounts().stores.iter();
        stores.map(|own| (&*own.group, own.capacity_mwh, own.earnings.marginal_value)).collect()
    });
    add("MWh", stores.collect());
    if !charts.is_empty() {
        let guide = "A year's profit less fixed cost, for each unit of a group's capacity. Groups \
            that just earn their cost in every run are left out.";
        page.section("Marginal values across the runs", guide);
        page.charts_abreast(&charts);
    }
}
