//! Seasonal adjustment.

use std::collections::BTreeMap;

/// The mean of a series in each season, such as each hour of each kind of day.
#[derive(Clone, Debug, PartialEq)]
pub struct Seasonal<K> {
    means: BTreeMap<K, f64>,
    overall: f64,
}

impl<K: Ord> Seasonal<K> {
    /// Takes each value with its season. Values that are not finite are skipped.
    pub fn fit(values: impl IntoIterator<Item = (K, f64)>) -> Self {
        let mut sums: BTreeMap<K, (f64, f64)> = BTreeMap::new();
        for (season, value) in values.into_iter().filter(|(_, value)| value.is_finite()) {
            let (sum, count) = sums.entry(season).or_default();
            (*sum, *count) = (*sum + value, *count + 1.0);
        }
        let (sum, count) = sums.values().fold((0.0, 0.0), |a, b| (a.0 + b.0, a.1 + b.1));
        let means = sums.into_iter().map(|(season, (sum, count))| (season, sum / count)).collect();
        Self { means, overall: sum / f64::max(count, 1.0) }
    }

    /// The mean of `season`, or the overall mean if it never occurred.
    pub fn mean(&self, season: &K) -> f64 {
        self.means.get(season).copied().unwrap_or(self.overall)
    }
}
