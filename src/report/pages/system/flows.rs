//! Dispatch by group, in colours that hold for every run.

use std::collections::{BTreeMap, BTreeSet};

use super::run::{Run, View, summed};
use crate::{
    report::page::{Chart, Colour, Panel, Series},
    results::saved::CarrierColumns,
};

fn is_used(flow: &[f64]) -> bool {
    flow.iter().any(|mw| mw.abs() > 1e-3)
}

/// What each group gives to a carrier in each step.
fn by_group<'a>(run: &Run<'a>, carrier: &str) -> Vec<(&'a str, Vec<f64>)> {
    let technologies = run.accounts().technologies.iter().map(|own| (&own.name, &own.group));
    let stores = run.accounts().stores.iter().map(|own| (&own.name, &own.group));
    let flows = technologies
        .chain(stores)
        .filter_map(|(asset, group)| Some((group.as_str(), run.columns.flow_mw(asset, carrier)?)));
    summed(flows)
}

/// A colour for each group. There may be more groups than colours, so those that move the most
/// energy choose first, and avoid the colours of the groups that they share a carrier with.
pub struct Colours<'a>(BTreeMap<&'a str, Colour>);

impl<'a> Colours<'a> {
    pub fn of(runs: &[Run<'a>]) -> Self {
        let mut groups: BTreeMap<&str, (f64, BTreeSet<&str>)> = BTreeMap::new();
        for run in runs {
            for carrier in &run.columns.carriers {
                for (group, flow) in by_group(run, &carrier.name) {
                    let (mwh, carriers) = groups.entry(group).or_default();
                    *mwh += flow.iter().map(|mw| mw.abs()).sum::<f64>() * run.step_hours();
                    carriers.insert(&carrier.name);
                }
            }
        }
        let mut groups: Vec<_> = groups.into_iter().collect();
        groups.sort_by(|a, b| b.1.0.total_cmp(&a.1.0));
        let spare = [Colour::LOSS, Colour::SHADES[0], Colour::ALARM, Colour::of_store(2)];
        let palette: Vec<Colour> = (0..12).map(Colour::nth).chain(spare).collect();
        // For each colour, how often it has been given out in all, and on each carrier.
        let mut uses = vec![(0, BTreeMap::<&str, usize>::new()); palette.len()];
        let mut colours = BTreeMap::new();
        for (group, (_, carriers)) in groups {
            let clashes = |index: &usize| {
                let (all, by_carrier) = &uses[*index];
                (carriers.iter().filter_map(|name| by_carrier.get(name)).sum::<usize>(), *all)
            };
            let index = (0..palette.len()).min_by_key(clashes).unwrap_or(0);
            uses[index].0 += 1;
            carriers.iter().for_each(|name| *uses[index].1.entry(name).or_default() += 1);
            colours.insert(group, palette[index]);
        }
        Self(colours)
    }

    pub fn get(&self, group: &str) -> Colour {
        self.0.get(group).copied().unwrap_or(Colour::GREY)
    }
}

/// A panel for each carrier with a demand.
pub fn dispatch(run: &Run<'_>, view: View, colours: &Colours<'_>) -> Chart {
    let panel = |carrier: &CarrierColumns<'_>| {
        let mut flows = Vec::new();
        for (group, sum) in by_group(run, &carrier.name) {
            for part in [f64::max, f64::min] {
                let one_way: Vec<f64> = sum.iter().map(|mw| part(*mw, 0.0)).collect();
                flows.push((group, colours.get(group), view.of(&one_way)));
            }
        }
        let dumped: Vec<f64> = carrier.surplus_mw.iter().map(|mw| -mw).collect();
        flows.push(("shed", Colour::INK, view.of(carrier.shed_mw)));
        flows.push(("surplus", Colour::GREY, view.of(&dumped)));
        let used = flows.iter().filter(|flow| is_used(&flow.2));
        let areas = used.map(|(name, colour, flow)| Series::stacked(name, *colour, flow));
        let demand = Series::line("demand", Colour::INK, &view.of(carrier.demand_mw));
        Panel::new(&format!("{}, MW", carrier.name), areas.chain([demand]))
    };
    Chart::new(view.axis(run), run.demanded().into_iter().map(panel))
}
