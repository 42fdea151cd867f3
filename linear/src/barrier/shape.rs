//! The order in which a symmetric matrix is eliminated, and the pattern of its factor.

use std::ops::Range;

/// The share of a front's stored entries that may be zeros. Wider fronts are faster to work on.
const MOST_PADDING: f64 = 0.1;

/// Pivots that are eliminated together, from one dense matrix.
pub struct Front {
    pub pivots: Range<usize>,
    /// Where in `Shape::below` its other rows are.
    below: Range<usize>,
    /// How many earlier fronts leave their remainder to this one. They are the last that still wait.
    pub children: usize,
}

/// Rows are numbered by their place in the order of elimination.
pub struct Shape {
    /// The original row at each place.
    pub order: Vec<usize>,
    /// The place of each original row.
    pub place: Vec<usize>,
    pub fronts: Vec<Front>,
    below: Vec<u32>,
}

impl Shape {
    /// `neighbours` has each row's entries off the diagonal, sorted. The rows from `first_late` on
    /// come after all that they touch. `None` if the ordering refuses the pattern.
    pub fn new(neighbours: &[Vec<u32>], first_late: usize) -> Option<Self> {
        let mut order = minimum_degree(&neighbours[..first_late])?;
        order.extend(first_late..neighbours.len());
        let order: Vec<usize> =
            postorder(&parents(neighbours, &order)).into_iter().map(|at| order[at]).collect();
        let mut shape =
            Self { place: inverse(&order), order, fronts: Vec::new(), below: Vec::new() };
        shape.find_fronts(neighbours);
        Some(shape)
    }

    /// A front's rows after its pivots, rising.
    pub fn below(&self, front: &Front) -> &[u32] {
        &self.below[front.below.clone()]
    }

    fn find_fronts(&mut self, neighbours: &[Vec<u32>]) {
        let (mut waiting, mut rows): (Vec<usize>, Vec<u32>) = (Vec::new(), Vec::new());
        let mut seen_at = vec![usize::MAX; neighbours.len()];
        // The zeros stored in the last front.
        let mut padding = 0;
        for pivot in 0..neighbours.len() {
            let is_child = |front: &&usize| self.below(&self.fronts[**front])[0] as usize == pivot;
            let children = waiting.iter().rev().take_while(is_child).count();
            let inherited = waiting.drain(waiting.len() - children..);
            let inherited = inherited.flat_map(|child| self.below(&self.fronts[child]));
            let own = neighbours[self.order[pivot]].iter().map(|row| self.place[*row as usize]);
            rows.clear();
            for row in inherited.map(|row| *row as usize).chain(own) {
                if row > pivot && std::mem::replace(&mut seen_at[row], pivot) != pivot {
                    rows.push(row as u32);
                }
            }
            rows.sort();
            let mut front = Front { pivots: pivot..pivot + 1, below: 0..0, children };
            let padded =
                |last: &Front| padding + last.pivots.len() * (rows.len() + 1 - last.below.len());
            let joins = |last: &mut Front| {
                let stored = (last.pivots.len() + 1) * (rows.len() + last.pivots.len() / 2);
                children > 0 && padded(last) as f64 <= MOST_PADDING * stored as f64
            };
            padding = match self.fronts.pop_if(joins) {
                Some(last) => {
                    front.pivots.start = last.pivots.start;
                    front.children = children - 1 + last.children;
                    self.below.truncate(last.below.start);
                    padded(&last)
                }
                None => 0,
            };
            front.below = self.below.len()..self.below.len() + rows.len();
            self.below.extend(&rows);
            waiting.extend((!rows.is_empty()).then_some(self.fronts.len()));
            self.fronts.push(front);
        }
    }
}

/// Approximate minimum degree (Amestoy, Davis and Duff, 1996), among these rows alone.
fn minimum_degree(neighbours: &[Vec<u32>]) -> Option<Vec<usize>> {
    let (mut starts, mut rows) = (vec![0], Vec::new());
    for (row, others) in neighbours.iter().enumerate() {
        let others = others.iter().map(|other| *other as usize);
        // One triangle says all.
        rows.extend(others.take_while(|other| *other < row).chain([row]));
        starts.push(rows.len());
    }
    // It puts last the rows with more entries than this many times the root of their number.
    let control = amd::Control { dense: 2.0, ..amd::Control::default() };
    Some(amd::order(neighbours.len(), &starts, &rows, &control).ok()?.0)
}

/// The elimination tree: for each place, the first later one that its elimination changes.
fn parents(neighbours: &[Vec<u32>], order: &[usize]) -> Vec<Option<usize>> {
    let place = inverse(order);
    let (mut parents, mut ancestors) = (vec![None; order.len()], vec![None; order.len()]);
    for (at, row) in order.iter().enumerate() {
        for other in &neighbours[*row] {
            let mut node = place[*other as usize];
            while node < at {
                node = ancestors[node].replace(at).unwrap_or_else(|| {
                    parents[node] = Some(at);
                    at
                });
            }
        }
    }
    parents
}

/// The nodes in an order that keeps each subtree together, and siblings as they were.
fn postorder(parents: &[Option<usize>]) -> Vec<usize> {
    let mut sizes = vec![1; parents.len()];
    for (node, parent) in parents.iter().enumerate() {
        parent.iter().for_each(|parent| sizes[*parent] += sizes[node]);
    }
    // From the roots down, each subtree takes the last places that its parent has left.
    let (mut order, mut ends, mut end_of_roots) = (sizes.clone(), sizes.clone(), parents.len());
    for node in (0..parents.len()).rev() {
        let end = parents[node].map_or(&mut end_of_roots, |parent| &mut ends[parent]);
        let place = *end - 1;
        *end -= sizes[node];
        (order[place], ends[node]) = (node, place);
    }
    order
}

fn inverse(order: &[usize]) -> Vec<usize> {
    let mut place = vec![0; order.len()];
    order.iter().enumerate().for_each(|(at, row)| place[*row] = at);
    place
}
