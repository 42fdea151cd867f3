//! The charts of the two runs that the reader chooses.

use super::{
    flows::{Colours, dispatch},
    run::{Run, shown_mw, summed},
};
use crate::{
    report::page::{Axis, Chart, Colour, Layout, Page, Panel, Series},
    results::saved::{Availability, CarrierColumns},
};

/// The points in time that all runs together may have in a chart of dispatch, and of levels.
const DISPATCH_POINTS: usize = 25_000;
const LEVEL_POINTS: usize = 50_000;
/// More steps than these in one chart of dispatch cannot be told apart.
const MOST_STEPS: usize = 800;

/// Adds the chosen runs' charts under a heading, unless no run has any.
fn section(page: &mut Page, [heading, guide]: [&str; 2], layout: Layout, charts: &[Chart]) {
    if !charts.iter().all(Chart::is_empty) {
        page.section(heading, guide);
        page.chosen_charts(layout, charts);
    }
}

fn each(runs: &[Run<'_>], chart: impl Fn(&Run<'_>) -> Chart) -> Vec<Chart> {
    runs.iter().map(chart).collect()
}

/// The page's script names and colours the line by its run.
fn line(label: &str, values: &[f64]) -> Panel {
    Panel::new(label, [Series::line("", Colour::nth(0), values)]).low()
}

pub fn capacities(page: &mut Page, runs: &[Run<'_>]) {
    let plants = each(runs, |run| {
        let sizes: Vec<f64> = run.built().map(shown_mw).collect();
        let bars = Series::bars("", Colour::nth(0), &sizes);
        let panel = Panel::new("Capacity, MW of main output", [bars]);
        Chart::new(Axis::names(run.built().map(|own| &own.name)), [panel])
    });
    page.chosen_charts(Layout::Overlaid, &plants);
}

/// `main` is the run whose highest demand settles the week that is shown for all.
pub fn operation(page: &mut Page, runs: &[Run<'_>], main: &Run<'_>, colours: &Colours<'_>) {
    let most = (DISPATCH_POINTS / runs.len()).min(MOST_STEPS);
    let guide = "By group. Below zero is what is used, stored or thrown away.";
    let whole = each(runs, |run| dispatch(run, run.whole(most), colours));
    section(page, ["Dispatch", guide], Layout::Abreast, &whole);
    let has_week = |run: &Run<'_>| run.accounts().covered_hours > 336.0 && run.step_hours() < 24.0;
    if runs.iter().any(|run| run.whole(most).is_of_means() || has_week(run)) {
        let peak = main.peak_hour();
        let weeks = each(runs, |run| dispatch(run, run.week(peak), colours));
        section(page, ["The week of the highest demand", ""], Layout::Abreast, &weeks);
    }
    let levels = each(runs, |run| {
        let view = run.whole(LEVEL_POINTS / runs.len());
        let built = run.columns.stores.iter().filter(|store| {
            run.accounts().stores.iter().any(|own| own.name == store.name && own.capacity_mwh > 0.0)
        });
        let panels = built.map(|own| line(&format!("{}, MWh", own.name), &view.of(own.level_mwh)));
        Chart::new(view.axis(run), panels)
    });
    section(page, ["Stored energy", ""], Layout::Overlaid, &levels);
    let outputs = each(runs, |run| {
        let dispatched =
            run.built().filter(|own| own.curtailed_mwh.is_none() && own.output_mwh > 0.0);
        let flows = dispatched.filter_map(|own| {
            Some((own.group.as_str(), run.columns.flow_mw(&own.name, &own.output)?))
        });
        let sums = summed(flows).into_iter().map(|(group, mw)| (format!("{group}, MW"), mw));
        durations(0..=100, sums)
    });
    let guide = "The main output of each group that has no profile, from its highest step to its \
        lowest. The area under a curve is the group's energy. For CHP plants it is power.";
    section(page, ["Load duration", guide], Layout::Overlaid, &outputs);
}

/// Each series in falling order, at these percentages of the time.
fn durations(
    percents: std::ops::RangeInclusive<usize>,
    series: impl Iterator<Item = (String, Vec<f64>)>,
) -> Chart {
    let panels = series.map(|(label, mut values)| {
        values.sort_by(|a, b| b.total_cmp(a));
        let at = |percent| values.get(values.len() * percent / 100).or(values.last()).copied();
        line(&label, &percents.clone().filter_map(at).collect::<Vec<_>>())
    });
    let shares: Vec<f64> = percents.clone().map(|percent| percent as f64).collect();
    Chart::new(Axis::numbers("Share of the time, %", &shares), panels)
}

pub fn prices(page: &mut Page, runs: &[Run<'_>], currency: &str) {
    let label = |own: &CarrierColumns<'_>| format!("Price of {}, {currency}/MWh", own.name);
    let guide = "Prices from the dearest step to the cheapest. The first and the last 2% are left \
        out, as their spikes would hide the rest.";
    let sorted = each(runs, |run| {
        durations(2..=98, run.demanded().into_iter().map(|own| (label(own), own.price.to_vec())))
    });
    section(page, ["Price duration", guide], Layout::Overlaid, &sorted);
    let means = |name: &str, places: &[f64], panels: Vec<Panel>| {
        Chart::new(Axis::numbers(name, places), panels.into_iter().filter(|_| places.len() > 2))
    };
    let weeks = each(runs, |run| {
        let prices = run.demanded().into_iter().map(|own| line(&label(own), &own.price_by_week));
        means("Week", &run.columns.weeks, prices.collect())
    });
    section(page, ["Weekly prices", "Means over each week."], Layout::Overlaid, &weeks);
    let days = each(runs, |run| {
        let prices = run.demanded().into_iter().map(|own| line(&label(own), &own.price_by_hour));
        let charges = run.net_charges().into_iter();
        let charges = charges.map(|(group, mw)| line(&format!("Net charge of {group}, MW"), &mw));
        means("Hour of the day", &run.columns.hours_of_day, prices.chain(charges).collect())
    });
    section(page, ["The mean day", ""], Layout::Overlaid, &days);
}

pub fn availability(page: &mut Page, runs: &[Run<'_>]) {
    let chart = |name: &str, Availability { places, shares }: &Availability| {
        let peak = |shares: &[f64]| shares.iter().copied().fold(0.0, f64::max);
        let highest = shares.iter().map(|own| peak(&own.1)).fold(0.0, f64::max);
        // A profile that would lie flat on the axis gets a scale of its own.
        let (large, small): (Vec<_>, Vec<_>) =
            shares.iter().enumerate().partition(|(_, own)| peak(&own.1) >= 0.05 * highest);
        let panel = |label: &str, members: Vec<(usize, &(String, Vec<f64>))>| {
            let lines = members.into_iter().map(|(index, (name, shares))| {
                let percents: Vec<f64> = shares.iter().map(|share| 100.0 * share).collect();
                Series::line(name, Colour::nth(index), &percents)
            });
            Panel::new(label, lines.filter(|_| places.len() > 2))
        };
        let panels = [panel("Available, %", large), panel("On a finer scale, %", small).low()];
        Chart::new(Axis::numbers(name, places), panels)
    };
    let months = each(runs, |run| chart("Month", &run.columns.availability_by_month));
    let hours = each(runs, |run| chart("Hour of the day", &run.columns.availability_by_hour));
    if !months.iter().chain(&hours).all(Chart::is_empty) {
        let guide = "The mean share of its capacity that the weather lets each technology use.";
        page.section("Availability", guide);
        page.chosen_charts(Layout::Alone, &months);
        page.chosen_charts(Layout::Alone, &hours);
    }
}
