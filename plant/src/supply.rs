//! Follows heat from the units that make it to the nodes that need it.

use heatplan_series::Problem;

use crate::{MAIN_NODE, Plant};

/// Who passes heat to whom. The vertices are the nodes, and after them the units.
struct Graph {
    nodes: usize,
    successors: Vec<Vec<usize>>,
}

impl Graph {
    fn of(plant: &Plant) -> Self {
        let nodes = plant.nodes.len();
        let mut successors = vec![Vec::new(); nodes + plant.units.len()];
        for pipe in &plant.pipes {
            successors[pipe.from].push(pipe.to);
            successors[pipe.to].extend(pipe.two_way.then_some(pipe.from));
        }
        for (index, unit) in plant.units.iter().enumerate() {
            successors[nodes + index].push(unit.node);
            for giver in unit.source.into_iter().chain(unit.follows.map(|unit| nodes + unit)) {
                successors[giver].push(nodes + index);
            }
        }
        Self { nodes, successors }
    }

    /// The vertices that are one or more steps from any of `units`.
    fn reached_from(&self, units: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let mut reached = vec![false; self.successors.len()];
        let mut open: Vec<usize> = units.into_iter().map(|unit| self.nodes + unit).collect();
        while let Some(vertex) = open.pop() {
            for &next in &self.successors[vertex] {
                if !std::mem::replace(&mut reached[next], true) {
                    open.push(next);
                }
            }
        }
        reached
    }

    fn feeds_itself(&self, unit: usize) -> bool {
        self.reached_from([unit])[self.nodes + unit]
    }
}

impl Plant {
    /// The nodes with demand that nothing can supply, and the heat pumps whose source has no heat
    /// from outside. Such a plant can be planned, but is hardly what was meant.
    pub fn check_network(&self) -> Vec<Problem> {
        let graph = Graph::of(self);
        let units = || self.units.iter().enumerate();
        let makers = units().filter(|(_, unit)| unit.source.is_none() && unit.follows.is_none());
        let supplied = graph.reached_from(makers.map(|(index, _)| index));
        let mut problems = Vec::new();
        for (node, _) in self.nodes.iter().zip(&supplied).filter(|(n, is)| n.has_demand() && !**is)
        {
            let name = &node.name;
            let cause = format!("the node `{name}` has demand, but nothing can supply it");
            let fix = format!("give a unit `node = \"{name}\"`, or add a pipe that leads to it");
            let fix = match node.demand_share {
                left if name == MAIN_NODE && left > 0.0 && left < 1.0 => format!(
                    "the other nodes' `demand_share`s leave it {left:.4}: make them add up to 1, or {fix}"
                ),
                _ => fix,
            };
            problems.push(Problem::new(cause, fix).in_file(&self.file));
        }
        for (index, unit) in units() {
            let Some(source) = unit.source.filter(|source| !supplied[*source]) else { continue };
            let (pump, source) = (&unit.name, &self.nodes[source].name);
            let cause = if graph.feeds_itself(index) {
                format!("`{pump}` is in a loop: its source `{source}` gets only heat that it made")
            } else {
                format!("`{pump}` takes its heat from the node `{source}`, which nothing supplies")
            };
            let fix = format!("give a unit `node = \"{source}\"`, or remove `source`");
            problems.push(Problem::new(cause, fix).in_file(&self.file));
        }
        problems
    }

    /// The units whose own heat drives the unit that they follow, so that they would make heat
    /// from nothing. The reader refuses them.
    pub(crate) fn followers_in_loops(&self) -> Vec<usize> {
        let graph = Graph::of(self);
        let is_in_loop =
            |index: &usize| self.units[*index].follows.is_some() && graph.feeds_itself(*index);
        (0..self.units.len()).filter(is_in_loop).collect()
    }
}
