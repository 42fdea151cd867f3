//! Choosing a small fan that behaves like a large one.
//!
//! In 30 plain draws, the few with cheap power at noon also share a mild week or a cold evening, by
//! chance, and a bid curve takes that for a rule. So the fan is chosen from a larger pool, to agree
//! with it in what a curve can learn from: how each hour's price is distributed, and what goes with
//! it. This is kernel herding, followed by exchanges.

use std::{f64::consts::PI, ops::Range};

use heatplan_factor::kernels::{add_scaled, dot};
use heatplan_forecasting::Path;
use heatplan_series::statistics::{mean, standard_deviation};

/// The delivery day's prices are described in this many parts.
const DAY_PARTS: usize = 8;
/// The cosines of a quantity's rank that describe its distribution, and what goes with it.
const WAVES: usize = 6;
const JOINT_WAVES: usize = 3;
/// An error in a level of heat or prices misleads all parts of the day, and so counts more.
const LEVEL_WEIGHT: f64 = 2.5;
/// Of a quantity's mean distance from its mean, which keeps the tails in the fan.
const SPREAD_WEIGHT: f64 = 0.3;
const EXCHANGE_ROUNDS: usize = 2;

/// The `count` of `pool` that stand best for it, when equally likely. The delivery day has the first
/// `day` steps.
pub(crate) fn balanced(mut pool: Vec<Path>, day: usize, count: usize) -> Vec<Path> {
    let features = features(&pool, day);
    let norms: Vec<f64> = features.iter().map(|row| dot(row, row)).collect();
    // Every feature has the mean 0 in the pool, so the fan's sum is its error.
    let mut error = vec![0.0; features[0].len()];
    let (mut chosen, mut is_chosen) = (Vec::new(), vec![false; pool.len()]);
    for turn in 0..count * (1 + EXCHANGE_ROUNDS) {
        if turn >= count {
            let oldest: usize = chosen.remove(0);
            is_chosen[oldest] = false;
            add_scaled(&mut error, -1.0, &features[oldest]);
        }
        let free = (0..pool.len()).filter(|index| !is_chosen[*index]);
        let growth = free.map(|index| (index, norms[index] + 2.0 * dot(&error, &features[index])));
        let Some((best, _)) = growth.min_by(|a, b| a.1.total_cmp(&b.1)) else { break };
        add_scaled(&mut error, 1.0, &features[best]);
        is_chosen[best] = true;
        chosen.push(best);
    }
    chosen.into_iter().map(|index| std::mem::take(&mut pool[index])).collect()
}

/// One number of each path, such as its mean price at night.
struct Quantity {
    /// In standard deviations from the mean.
    scores: Vec<f64>,
    /// Cosines of its rank, fainter as they get faster.
    waves: Vec<Vec<f64>>,
}

impl Quantity {
    /// `None` if it is the same in all paths.
    fn new(values: &[f64]) -> Option<Self> {
        let (centre, deviation) = (mean(values), standard_deviation(values));
        let mut order: Vec<usize> = (0..values.len()).collect();
        order.sort_by(|a, b| values[*a].total_cmp(&values[*b]));
        let mut waves = vec![vec![0.0; values.len()]; WAVES];
        for (rank, index) in order.into_iter().enumerate() {
            let angle = PI * (rank as f64 + 0.5) / values.len() as f64;
            for (wave, number) in waves.iter_mut().zip(1..) {
                wave[index] = (f64::from(number) * angle).cos() * 2_f64.sqrt() / f64::from(number);
            }
        }
        let scores = values.iter().map(|value| (value - centre) / deviation).collect();
        (deviation > 1e-9 * (1.0 + centre.abs())).then_some(Self { scores, waves })
    }
}

/// With the nodes' own loads. The only other columns are prices of capacity.
fn whole_demand(path: &Path) -> Vec<f64> {
    let mut demand = path.heat.clone().unwrap_or_default();
    let loads = path.columns.iter().filter(|(name, _)| !name.ends_with("_mw_h"));
    loads.for_each(|(_, load)| add_scaled(&mut demand, 1.0, load));
    demand
}

/// By path.
fn features(pool: &[Path], day: usize) -> Vec<Vec<f64>> {
    let prices: Vec<Vec<f64>> =
        pool.iter().map(|path| path.price.clone().unwrap_or_default()).collect();
    let heat: Vec<Vec<f64>> = pool.iter().map(whole_demand).collect();
    let over = |series: &[Vec<f64>], span: Range<usize>| {
        let span = span.start..span.end.min(series[0].len());
        let means = || series.iter().map(|values| mean(&values[span.clone()])).collect::<Vec<_>>();
        (!span.is_empty()).then(|| Quantity::new(&means())).flatten()
    };
    let part = |part: usize| over(&prices, part * day / DAY_PARTS..(part + 1) * day / DAY_PARTS);
    let parts: Vec<Quantity> = (0..DAY_PARTS).filter_map(part).collect();
    // What decides the worth of heat: the day itself, the next two, and the rest.
    let spans = [0..day, day..3 * day, 3 * day..usize::MAX];
    let of_series = |series| spans.clone().map(|span| over(series, span));
    let levels: Vec<Quantity> =
        [&heat, &prices].into_iter().flat_map(|series| of_series(series)).flatten().collect();

    let mut columns: Vec<(f64, Vec<f64>)> = Vec::new();
    let product = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).collect();
    for (quantities, weight) in [(&parts, 1.0), (&levels, LEVEL_WEIGHT)] {
        for Quantity { scores, waves } in quantities {
            columns.push((weight, scores.clone()));
            columns
                .push((SPREAD_WEIGHT * weight, scores.iter().map(|score| score.abs()).collect()));
            columns.extend(waves.iter().map(|wave| (weight, wave.clone())));
        }
    }
    for (index, level) in levels.iter().enumerate() {
        let waves = parts.iter().chain(&levels[..index]).flat_map(|own| &own.waves[..JOINT_WAVES]);
        columns.extend(waves.map(|wave| (1.0, product(wave, &level.waves[0]))));
    }
    let mut rows = vec![Vec::with_capacity(columns.len()); pool.len()];
    for (weight, column) in columns {
        let centre = mean(&column);
        rows.iter_mut().zip(column).for_each(|(row, value)| row.push(weight * (value - centre)));
    }
    rows
}
