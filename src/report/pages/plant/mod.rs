//! The plant as a diagram, with a run's flows or with its capacities.

mod amounts;
mod details;

use heatplan_plant::{Plant, Store};

use super::operation::NOTICEABLE_MW;
use crate::{
    report::page::{
        Colour, Page,
        diagram::{Arrow, Diagram, Exchange, Item, NodeBar, PipeRun, UnitBox},
    },
    results::{Subject, saved::DispatchColumns},
};
use amounts::Amounts;
pub use details::brief;

const GUIDE: &str = "Each red bar is a heat node. The wider an arrow, the larger its number. \
    Point at a box to read all of it.";

/// The page of `check`.
pub fn page(plant: &Plant) -> Page {
    let batteries = plant.stores().iter().filter(|store| store.is_battery()).count();
    let parts = [
        (plant.nodes().len() - first_node(plant), "heat node", "heat nodes"),
        (plant.units().len(), "unit", "units"),
        (plant.stores().len() - batteries, "heat store", "heat stores"),
        (batteries, "battery", "batteries"),
        (plant.pipes().len(), "pipe", "pipes"),
    ];
    let mut parts: Vec<String> = (parts.into_iter().filter(|part| part.0 > 0))
        .map(|(count, one, many)| format!("{count} {}", if count == 1 { one } else { many }))
        .collect();
    let last = parts.pop().unwrap_or_default();
    let answer = format!("The file is valid. It has {} and {last}.", parts.join(", "));
    let mut page = Page::new(&format!("{} · Plant file", plant.name()), &answer);
    page.section("The plant", GUIDE);
    let caption = "Capacities, MW".to_owned();
    page.diagram(&Drawing { plant, amounts: Amounts::capacities(plant) }.diagram(caption));
    page.assumption("Capacities", "Nothing was solved, and outages are left out.");
    page
}

/// A section with the sums of `dispatch`. `scope` ends their caption, as in `over 7 days`.
pub fn flows(page: &mut Page, subject: &Subject, dispatch: &DispatchColumns<'_>, scope: &str) {
    let Some(plant) = &dispatch.plant else {
        return page
            .section("The plant", "It is not drawn: plant.toml does not fit these results.");
    };
    let amounts = Amounts::flows(dispatch, subject.step_minutes / 60.0);
    page.section("The plant", GUIDE);
    page.diagram(&Drawing { plant, amounts }.diagram(format!("Flows {scope}, MWh")));
}

/// An unused `main` is not shown.
fn first_node(plant: &Plant) -> usize {
    usize::from(plant.leaves_main_unused())
}

struct Drawing<'a> {
    plant: &'a Plant,
    amounts: Amounts,
}

fn arrow(amount: f64) -> Arrow {
    let label = match amount {
        f64::INFINITY => "no limit".to_owned(),
        _ if amount.is_nan() => "varies".to_owned(),
        _ => details::brief(amount),
    };
    Arrow { amount: if label == "0" { 0.0 } else { amount }, label }
}

fn exchange(from_bar: Option<f64>, to_bar: Option<f64>) -> Exchange {
    Exchange { to_bar: to_bar.map(arrow), from_bar: from_bar.map(arrow) }
}

fn item(name: &str, detail: String, colour: Colour, exchange: Exchange) -> Item {
    Item { name: name.to_owned(), detail, colour, exchange }
}

impl Drawing<'_> {
    /// Where a node stands among those that are drawn.
    fn bar_of(&self, node: usize) -> usize {
        node - first_node(self.plant)
    }

    fn diagram(&self, caption: String) -> Diagram {
        let nodes = first_node(self.plant)..self.plant.nodes().len();
        Diagram {
            caption,
            power: self.power(),
            nodes: nodes.map(|index| self.node(index)).collect(),
            units: (0..self.plant.units().len()).map(|index| self.unit(index)).collect(),
            pipes: (0..self.plant.pipes().len()).map(|index| self.pipe(index)).collect(),
        }
    }

    fn stores(&self, is_wanted: impl Fn(&Store) -> bool) -> Vec<Item> {
        let stores = self.plant.stores().iter().zip(&self.amounts.stores).enumerate();
        let shown = |(index, (store, [charge, discharge])): (usize, (&Store, &[f64; 2]))| {
            let (detail, colour) = (details::of_store(self.plant, store), Colour::of_store(index));
            item(&store.name, detail, colour, exchange(Some(*charge), Some(*discharge)))
        };
        stores.filter(|(_, (store, _))| is_wanted(store)).map(shown).collect()
    }

    fn power(&self) -> Vec<Item> {
        let (plant, [export, import]) = (self.plant, self.amounts.grid);
        let traded = exchange(Some(export), Some(import));
        let mut items = vec![item("Grid", details::of_grid(plant), Colour::INK, traded)];
        if plant.has_own_load() {
            let [used, made] = self.amounts.own_load.map(|own| Some(own).filter(|own| *own != 0.0));
            let detail = details::of_own_load(plant);
            items.push(item("Own load", detail, Colour::INK, exchange(used, made)));
        }
        items.extend(self.stores(Store::is_battery));
        let is_wired = plant.units().iter().any(|u| u.kind.makes_power() || u.kind.draws_power());
        if is_wired || items.len() > 1 { items } else { Vec::new() }
    }

    fn node(&self, index: usize) -> NodeBar {
        let (node, mut items) = (&self.plant.nodes()[index], Vec::new());
        let amounts = self.amounts.nodes.as_ref().map(|nodes| nodes[index]);
        if node.has_demand() {
            let unknown = || Arrow { amount: f64::NAN, label: String::new() };
            let from_bar = Some(amounts.map_or_else(unknown, |[demand, ..]| arrow(demand)));
            let served = Exchange { from_bar, to_bar: None };
            items.push(item("Demand", details::of_demand(node), Colour::INK, served));
        }
        items.extend(self.stores(|store| !store.is_battery() && store.node == index));
        let [_, unserved, dumped] = amounts.unwrap_or_default();
        if unserved > NOTICEABLE_MW {
            let detail = "missing from the demand".to_owned();
            items.push(item("Not served", detail, Colour::INK, exchange(None, Some(unserved))));
        }
        if dumped > NOTICEABLE_MW {
            let detail = "surplus heat".to_owned();
            items.push(item("Dumped", detail, Colour::nth(8), exchange(Some(dumped), None)));
        }
        let name = if self.plant.nodes().len() > 1 { &node.name } else { "Heat" };
        NodeBar { name: name.to_owned(), items }
    }

    fn unit(&self, index: usize) -> UnitBox {
        let (unit, own) = (&self.plant.units()[index], &self.amounts.units[index]);
        let [drawn, made] = [unit.kind.draws_power(), unit.kind.makes_power()];
        let detail = details::of_unit(self.plant, unit);
        UnitBox {
            item: item(&unit.name, detail, Colour::nth(index), exchange(None, Some(own.heat))),
            node: self.bar_of(unit.node),
            power: exchange(drawn.then_some(own.power), made.then_some(own.power)),
            source: unit.source.map(|node| (self.bar_of(node), arrow(own.heat - own.power))),
            tied_to: unit.follows.or(unit.supplied_by),
        }
    }

    fn pipe(&self, index: usize) -> PipeRun {
        let (pipe, [along, back]) = (&self.plant.pipes()[index], self.amounts.pipes[index]);
        // The sums do not tell what a loss that varies has taken, so no number is given then.
        let arriving = |sent: f64| match sent * (1.0 - pipe.ratings().loss) {
            left if left.is_nan() && !sent.is_nan() => {
                Arrow { label: "less loss".into(), ..arrow(sent) }
            }
            left => arrow(left),
        };
        let back = pipe.two_way.then_some(back);
        let near_end = Exchange { from_bar: Some(arrow(along)), to_bar: back.map(arriving) };
        PipeRun {
            item: item(&pipe.name, details::of_pipe(self.plant, pipe), Colour::GREY, near_end),
            from: self.bar_of(pipe.from),
            to: self.bar_of(pipe.to),
            far_end: Exchange { from_bar: back.map(arrow), to_bar: Some(arriving(along)) },
        }
    }
}
