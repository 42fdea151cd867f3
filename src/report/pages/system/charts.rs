//! Capacities, dispatch, stored energy and prices. The last of the runs given is the main one.

use super::super::numbers;
use crate::report::{
    Results, Table,
    page::{Axis, Chart, Colour, Field, Page, Panel, Series},
};

/// Beyond this many steps, the dispatch is drawn as daily means and one week.
const MOST_STEPS: usize = 800;

pub struct Run<'a> {
    summary: Field<'a>,
    dispatch: Option<&'a Table>,
    by_hour: Option<&'a Table>,
}

impl<'a> Run<'a> {
    pub fn new(results: &'a Results, summary: &Field<'a>) -> Self {
        let table = |name: &str| results.tables().get(name);
        let dispatch = table(&format!("dispatch_{}", summary.at("run").text()));
        Self { summary: summary.clone(), dispatch, by_hour: table("by_hour_of_day") }
    }

    pub fn steps(&self) -> usize {
        self.dispatch.map_or(0, Table::rows)
    }

    fn column(&self, name: &str, quantity: &str) -> &'a [f64] {
        numbers(self.dispatch, &format!("{name}.{quantity}"))
    }

    /// The start of each step, in days.
    fn days(&self) -> Vec<f64> {
        numbers(self.dispatch, "hour").iter().map(|hour| (hour - 1.0) / 24.0).collect()
    }

    /// This run's rows of a column of the means by hour of day.
    fn hourly(&self, column: &str) -> Vec<f64> {
        let rows = numbers(self.by_hour, "run").iter().zip(numbers(self.by_hour, column));
        rows.filter(|(run, _)| **run == self.summary.at("run").number()).map(|row| *row.1).collect()
    }

    /// The names in a list of the summary whose `amount` is above zero.
    fn having(&self, list: &str, amount: &str) -> Vec<String> {
        let items = self.summary.at(list).items().into_iter();
        items.filter(|item| item.at(amount).number() > 0.0).map(|i| i.at("name").text()).collect()
    }

    /// A panel for each carrier: its flows by group, each passed through `view`, and its demand.
    fn flows(&self, view: impl Fn(&[f64]) -> Vec<f64>) -> Vec<Panel> {
        let assets = ["technologies", "stores"].map(|list| self.summary.at(list).items()).concat();
        let carriers = self.having("carriers", "demand_mwh");
        let of_asset = |asset: &Field<'_>, carrier: &str| {
            self.column(&asset.at("name").text(), &format!("{carrier}_mw"))
        };
        let is_used = |flow: &[f64]| flow.iter().any(|mw| mw.abs() > 1e-3);
        let mut groups: Vec<String> = Vec::new();
        for asset in assets.iter().filter(|a| carriers.iter().any(|c| is_used(of_asset(a, c)))) {
            groups.extend(Some(asset.at("group").text()).filter(|group| !groups.contains(group)));
        }
        let panel = |carrier: &String| {
            let mut flows = Vec::new();
            for (index, group) in groups.iter().enumerate() {
                let mut sum = vec![0.0; self.steps()];
                for asset in assets.iter().filter(|asset| asset.at("group").text() == *group) {
                    sum.iter_mut().zip(of_asset(asset, carrier)).for_each(|(sum, mw)| *sum += mw);
                }
                let [given, taken]: [Vec<f64>; 2] =
                    [f64::max, f64::min].map(|part| sum.iter().map(|mw| part(*mw, 0.0)).collect());
                let both = is_used(&given) && is_used(&taken);
                let name = |way: &str| if both { format!("{way} {group}") } else { group.clone() };
                flows.push((name("from"), Colour::nth(index), given));
                flows.push((name("into"), Colour::nth(index), taken));
            }
            let dumped = self.column(carrier, "surplus_mw").iter().map(|mw| -mw).collect();
            flows.push(("shed".into(), Colour::INK, self.column(carrier, "shed_mw").to_vec()));
            flows.push(("surplus".into(), Colour::GREY, dumped));
            let used = flows.iter().filter(|flow| is_used(&flow.2));
            let areas =
                used.map(|(name, colour, flow)| Series::stacked(name, *colour, &view(flow)));
            let demand =
                Series::line("demand", Colour::INK, &view(self.column(carrier, "demand_mw")));
            Panel::new(&format!("{carrier}, MW"), areas.chain([demand]))
        };
        carriers.iter().map(panel).collect()
    }
}

/// A series for each run: the main one in colour, and the baseline in grey.
fn compared(
    runs: &[Run<'_>],
    mark: fn(&str, Colour, &[f64]) -> Series,
    values: impl Fn(&Run<'_>) -> Vec<f64>,
) -> Vec<Series> {
    let colour = |index: usize| if index + 1 == runs.len() { Colour::nth(0) } else { Colour::GREY };
    let series = |(index, run): (usize, &Run<'_>)| {
        mark(&run.summary.at("label").text(), colour(index), &values(run))
    };
    runs.iter().enumerate().map(series).collect()
}

pub fn capacities(page: &mut Page<'_>, runs: &[Run<'_>]) {
    let mut names: Vec<String> = Vec::new();
    for name in runs.iter().rev().flat_map(|run| run.having("technologies", "capacity_mw")) {
        names.extend(Some(name).filter(|name| !names.contains(name)));
    }
    let capacities = |run: &Run<'_>| {
        let all = run.summary.at("technologies").items();
        let find = |name: &String| all.iter().find(|item| item.at("name").text() == *name);
        names
            .iter()
            .map(|name| find(name).map_or(0.0, |t| t.at("capacity_mw").number().round()))
            .collect()
    };
    // Given capacities are the same in both runs, and are drawn once.
    let same = runs.len() == 2 && capacities(&runs[0]) == capacities(&runs[1]);
    let bars = compared(&runs[usize::from(same)..], Series::bars, capacities);
    page.chart(&Chart::new(Axis::names(&names), [Panel::new("Capacity, MW of main output", bars)]));
}

pub fn operation(page: &mut Page<'_>, runs: &[Run<'_>], currency: &str) {
    let Some(main) = runs.last().filter(|run| run.steps() > 0) else { return };
    dispatch(page, main);
    // A baseline with other steps does not fit on the same axis.
    let runs = &runs[runs.iter().position(|run| run.days() == main.days()).unwrap_or(0)..];
    let stores = main.having("stores", "capacity_mwh");
    if !stores.is_empty() {
        page.section("Stored energy", "");
        let level = |store: &String| {
            let series =
                compared(runs, Series::line, |run| run.column(store, "level_mwh").to_vec());
            Panel::new(&format!("{store}, MWh"), series).low()
        };
        page.chart(&Chart::new(Axis::numbers("Day", &main.days()), stores.iter().map(level)));
    }
    let carriers = main.having("carriers", "demand_mwh");
    let prices = |values: &dyn Fn(&Run<'_>, &str) -> Vec<f64>| -> Vec<Panel> {
        let panel = |carrier: &String| {
            let series = compared(runs, Series::line, |run| values(run, carrier));
            Panel::new(&format!("Price of {carrier}, {currency}/MWh"), series).low()
        };
        carriers.iter().map(panel).collect()
    };
    let guide = "Prices from the dearest step to the cheapest. The first and the last 2% are left \
        out, as their spikes would hide the rest.";
    page.section("Price duration", guide);
    let kept = main.steps() / 50..main.steps() - main.steps() / 50;
    let shares: Vec<f64> = kept.clone().map(|i| 100.0 * i as f64 / main.steps() as f64).collect();
    let durations = prices(&|run, carrier| {
        let mut prices = run.column(carrier, "price").to_vec();
        prices.sort_by(|a, b| b.total_cmp(a));
        prices.get(kept.clone()).unwrap_or_default().to_vec()
    });
    page.chart(&Chart::new(Axis::numbers("Share of the time, %", &shares), durations));
    let hours = main.hourly("hour_of_day");
    if hours.len() > 2 {
        page.section("The mean day", "");
        let mut panels = prices(&|run, carrier| run.hourly(&format!("{carrier}.price")));
        let net_charge = |(index, store): (usize, &String)| {
            let [into, out_of] =
                ["charge", "discharge"].map(|way| main.hourly(&format!("{store}.{way}_mw")));
            let net: Vec<f64> =
                into.iter().zip(out_of).map(|(into, out_of)| into - out_of).collect();
            Series::line(store, Colour::nth(index), &net)
        };
        panels.push(Panel::new("Net charge, MW", stores.iter().enumerate().map(net_charge)).low());
        page.chart(&Chart::new(Axis::numbers("Hour of the day", &hours), panels));
    }
}

fn dispatch(page: &mut Page<'_>, run: &Run<'_>) {
    let label = run.summary.at("label").text();
    let guide =
        format!("In “{label}”, by group. Below zero is what is used, stored or thrown away.");
    page.section("Dispatch", &guide);
    let days = run.days();
    if days.len() <= MOST_STEPS {
        return page.chart(&Chart::new(Axis::numbers("Day", &days), run.flows(<[f64]>::to_vec)));
    }
    let per_day = ((1.0 / (days[1] - days[0])).round() as usize).clamp(1, 24);
    let daily = |values: &[f64]| -> Vec<f64> {
        values.chunks(per_day).map(|day| day.iter().sum::<f64>() / day.len() as f64).collect()
    };
    let starts: Vec<f64> = days.iter().copied().step_by(per_day).collect();
    page.chart(&Chart::new(Axis::numbers("Day", &starts), run.flows(daily)).titled("Daily means"));
    let carriers = run.having("carriers", "demand_mwh");
    let demand = |step: &usize| -> f64 {
        carriers.iter().filter_map(|carrier| run.column(carrier, "demand_mw").get(*step)).sum()
    };
    let peak = (0..days.len()).max_by(|a, b| demand(a).total_cmp(&demand(b))).unwrap_or(0);
    let first = peak.saturating_sub(3 * per_day).min(days.len() - 7 * per_day);
    let week = |values: &[f64]| -> Vec<f64> {
        values.iter().skip(first).take(7 * per_day).copied().collect()
    };
    let chart = Chart::new(Axis::numbers("Day", &week(&days)), run.flows(week));
    page.chart(&chart.titled("The week of the highest demand"));
}
