//! How sure a sum of daily differences is.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const RESAMPLES: usize = 4000;
/// Fewer days say nothing about their own spread.
const MIN_DAYS: usize = 5;

/// A 95% interval for the sum of all days' `differences`, which are given by period.
///
/// A circular block bootstrap within each period: stored heat moves cost between neighbouring
/// days, so they are drawn together, in blocks of the cube root of the period's length.
pub fn sum_interval(differences: &[Vec<f64>], seed: u64) -> Option<[f64; 2]> {
    if differences.iter().map(Vec::len).sum::<usize>() < MIN_DAYS {
        return None;
    }
    // Periods too short to vary within are drawn from together.
    let pooled = [differences.concat()];
    let strata = if differences.iter().any(|days| days.len() < MIN_DAYS) {
        &pooled[..]
    } else {
        differences
    };
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut resample = |days: &Vec<f64>| {
        let (count, mut start) = (days.len(), 0);
        let block = (count as f64).cbrt().ceil() as usize;
        let drawn = (0..count).map(|index| {
            if index % block == 0 {
                start = random.random_range(0..count as u32) as usize;
            }
            days[(start + index % block) % count]
        });
        // Blocks drawn from so few vary less than new days would, by the share that one block is.
        let (sum, widening) =
            (days.iter().sum::<f64>(), (count as f64 / (count - block) as f64).sqrt());
        sum + widening * (drawn.sum::<f64>() - sum)
    };
    let mut sums: Vec<f64> =
        (0..RESAMPLES).map(|_| strata.iter().map(&mut resample).sum()).collect();
    sums.sort_by(f64::total_cmp);
    Some([sums[RESAMPLES / 40], sums[RESAMPLES - 1 - RESAMPLES / 40]])
}

#[cfg(test)]
mod tests {
    use rand_distr::StandardNormal;

    use super::*;

    #[test]
    fn the_interval_covers_the_true_sum_about_as_often_as_it_says() {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        let covered = (0..200).filter(|_| {
            let days = (0..60).map(|_| 5.0 + random.sample::<f64, _>(StandardNormal)).collect();
            sum_interval(&[days], 7).is_some_and(|[low, high]| (low..high).contains(&300.0))
        });
        assert!((176..=198).contains(&covered.count()));
    }

    /// Two tanks drift apart and together, while the worth of their heat wanders round the one price
    /// at which it is credited. The days' true savings are skewed, and have the mean 5.
    #[test]
    fn crediting_stored_heat_narrows_the_interval_and_keeps_its_coverage() {
        let mut random = ChaCha8Rng::seed_from_u64(2);
        let mut noise = || random.sample::<f64, _>(StandardNormal);
        let (mut covered, mut widths) = ([0; 2], [0.0; 2]);
        for _ in 0..400 {
            let (mut apart, mut worth, mut days) = (0.0, 0.0, [Vec::new(), Vec::new()]);
            for day in 1..=60 {
                let next = if day < 60 { 0.7 * apart + 12.0 * noise() } else { 0.0 };
                let stored = next - std::mem::replace(&mut apart, next);
                worth = 0.8 * worth + 0.1 * noise();
                let booked = 2.0 + 3.0 * noise().powi(2) - (1.0 + worth) * stored;
                days[0].push(booked);
                days[1].push(booked + stored);
            }
            for (kind, days) in days.into_iter().enumerate() {
                let [low, high] = sum_interval(&[days], 7).unwrap_or_default();
                covered[kind] += usize::from((low..high).contains(&300.0));
                widths[kind] += high - low;
            }
        }
        println!("covered of 400: {covered:?}; ratio of widths: {}", widths[1] / widths[0]);
        assert!((360..=396).contains(&covered[1]), "{covered:?}");
        assert!(widths[1] < 0.6 * widths[0], "{widths:?}");
    }

    #[test]
    fn a_few_days_give_no_interval() {
        assert_eq!(sum_interval(&[vec![1.0, 2.0], vec![3.0]], 7), None);
    }
}
