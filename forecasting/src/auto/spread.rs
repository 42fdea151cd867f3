//! A distribution around a point forecast, learnt from earlier errors.
//!
//! Each step's error is a size (by lead and time of day, times the current volatility) times a
//! draw from the earlier errors' own shape. The draws are tied together by a Gaussian copula: a
//! random mix of whole earlier error paths, which has their correlation between all steps and,
//! as heat and price share the mix, between the two.

use heatplan_factor::kernels::dot;
use heatplan_series::statistics::median;

use super::{
    errors::{ERROR_DAYS, ErrorPath, volatility},
    inputs::Target,
    issue::{ISSUE_DAYS, Issue},
};
use crate::shape::Shape;

/// A slot with fewer errors takes its size from the day before, times [`DAILY_GROWTH`].
const FEWEST_ERRORS: usize = 12;
const DAILY_GROWTH: f64 = 1.1;
/// The size of an error, over its yardstick, where there is nothing at all to go by.
const BLIND_SIZE: f64 = 0.2;
/// The days of evidence that a normal shape and plain hour-to-hour persistence are worth.
const PRIOR_DAYS: f64 = 4.0;
const PRIOR_PERSISTENCE: f64 = 0.9;
/// No error counts as more than this many typical ones.
const LARGEST_ERROR: f64 = 40.0;

#[derive(Clone, Debug)]
pub(crate) struct Spread {
    steps: Vec<Step>,
    /// For the first open day, and for all later ones.
    shapes: [Shape; 2],
    per_hour: usize,
    /// The share of a price's fall below zero that happens.
    depth: f64,
}

#[derive(Clone, Debug)]
struct Step {
    offset: f64,
    size: f64,
    shape: usize,
    /// The weight of each earlier issue's shock, by age.
    loadings: Vec<f64>,
    /// The weight of this series' own shocks, which brings the variance to 1.
    own: f64,
}

impl Spread {
    /// The spread in the given `slots` of `issue`, times `widening`. The delivery day
    /// is moved by `bias`.
    pub(super) fn new(
        target: Target,
        issue: &Issue,
        mut paths: Vec<ErrorPath>,
        slots: &[usize],
        widening: f64,
        bias: f64,
    ) -> Self {
        let day = issue.values.len() / ISSUE_DAYS;
        let first_lead = (issue.first_open / day).max(1);
        let later = (first_lead + 1) * day;
        rescale(&mut paths, first_lead, day);
        let sizes = sizes(&paths, day);
        let prior = PRIOR_DAYS / (PRIOR_DAYS + paths.len() as f64);
        let end = if slots.iter().any(|&slot| slot >= later) { sizes.len() } else { later };
        let mut shapes = [later - day..later, later..end].map(|span| {
            let scaled = paths.iter().flat_map(|p| span.clone().map(|s| p.errors[s] / sizes[s]));
            Shape::of_sample(scaled.filter(|error| error.is_finite()).collect(), prior)
        });
        let step = |&slot: &usize| {
            let (shape, mut loadings) = (usize::from(slot >= later), vec![0.0; ERROR_DAYS]);
            for path in paths.iter().filter(|path| path.errors[slot].is_finite()) {
                let draw = shapes[shape].draw(path.errors[slot] / sizes[slot]);
                loadings[path.age - 1] = path.weight.sqrt() * draw;
            }
            let length = dot(&loadings, &loadings).sqrt();
            let shared = if length > 0.0 { 1.0 - prior } else { 0.0 };
            loadings.iter_mut().for_each(|x| *x *= shared.sqrt() / length.max(f64::MIN_POSITIVE));
            // Sizes that were measured on few days are themselves uncertain.
            let size = widening * (1.0 + prior) * sizes[slot] * issue.yardsticks[slot];
            let offset = if slot < later { bias } else { 0.0 };
            Step { offset, size, shape, loadings, own: (1.0 - shared).sqrt() }
        };
        let steps = slots.iter().map(step).collect();
        // The lean of price errors tends to last, and stays in the fan so that its mean is the
        // expected price. That of heat errors is last season's, and would mislead.
        if target == Target::Heat {
            shapes.iter_mut().for_each(|shape| shape.shift(-shape.value(0.0)));
        }
        Self { steps, shapes, per_hour: day / 24, depth: 1.0 }
    }

    /// Keeps only this share of any fall below zero, or below a point forecast that is lower.
    pub(super) fn damp_below_zero(&mut self, depth: f64) {
        self.depth = depth;
    }

    /// Takes all doubt from the steps that are `certain`.
    pub(super) fn settle(&mut self, certain: impl Fn(usize) -> bool) {
        let steps = self.steps.iter_mut().enumerate();
        steps
            .filter(|(index, _)| certain(*index))
            .for_each(|(_, step)| (step.offset, step.size) = (0.0, 0.0));
    }

    /// How many shocks of its own [`Spread::disturb`] takes, besides the shared ones.
    pub(crate) fn shock_count(&self) -> usize {
        self.steps.len().div_ceil(self.per_hour)
    }

    /// Adds one possible path of errors to the last of `values`.
    pub(crate) fn disturb(&self, values: &mut [f64], shared: &[f64], own: &[f64]) {
        let skipped = values.len().saturating_sub(self.steps.len());
        let mut drift = 0.0;
        for (index, (value, step)) in values[skipped..].iter_mut().zip(&self.steps).enumerate() {
            if index % self.per_hour == 0 {
                let kept = if index == 0 { 0.0 } else { PRIOR_PERSISTENCE };
                let shock = own.get(index / self.per_hour).unwrap_or(&0.0);
                drift = kept * drift + (1.0 - kept * kept).sqrt() * shock;
            }
            let draw = dot(&step.loadings, shared) + step.own * drift;
            let floor = (*value + step.offset).min(0.0);
            *value += step.offset + step.size * self.shapes[step.shape].value(draw);
            *value += (1.0 - self.depth) * (floor - *value).max(0.0);
        }
    }
}

/// Brings each earlier error from the volatility of its time to that of today.
fn rescale(paths: &mut [ErrorPath], lead: usize, day: usize) {
    let (then, now) = volatility(paths, lead);
    let errors = paths.iter().flat_map(|path| &path.errors[lead * day..][..day]);
    let largest = LARGEST_ERROR * median(errors.map(|error| error.abs()).filter(|e| *e > 0.0));
    for (path, then) in paths.iter_mut().zip(then) {
        for (slot, error) in path.errors.iter_mut().enumerate() {
            // Later days miss by more, above all after a bought forecast that is good.
            let largest = largest * (1 + (slot / day).saturating_sub(lead)).pow(2) as f64;
            *error = error.clamp(-largest, largest) * now / then;
        }
    }
}

/// The mean absolute error in each slot and the same slot of the hours beside it.
fn sizes(paths: &[ErrorPath], day: usize) -> Vec<f64> {
    let mut sums = vec![(0.0, 0.0, 0); ISSUE_DAYS * day];
    for path in paths {
        for (sum, error) in sums.iter_mut().zip(&path.errors).filter(|(_, e)| e.is_finite()) {
            *sum = (sum.0 + path.weight * error.abs(), sum.1 + path.weight, sum.2 + 1);
        }
    }
    let mut sizes: Vec<f64> = Vec::new();
    for slot in 0..sums.len() {
        let near = [slot.saturating_sub(day / 24), slot, slot, slot + day / 24];
        let near = near.into_iter().filter_map(|slot| sums.get(slot));
        let (sum, weight, count) =
            near.fold((0.0, 0.0, 0), |a, b| (a.0 + b.0, a.1 + b.1, a.2 + b.2));
        sizes.push(match slot.checked_sub(day) {
            Some(earlier) if count < FEWEST_ERRORS && earlier >= day => {
                DAILY_GROWTH * sizes[earlier]
            }
            _ if count == 0 => BLIND_SIZE,
            _ => f64::max(sum / weight, 1e-12),
        });
    }
    sizes
}
