//! The innermost loops of the factorisations.
//!
//! Each fixes its order of operations, so wider registers change the speed and never the result.

/// How many right-hand sides are solved for at once.
pub const LANES: usize = 16;

/// One entry of each of them.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Lanes(pub [f64; LANES]);

impl Lanes {
    #[inline(always)]
    pub fn subtract(&mut self, factor: f64, source: &Self) {
        for lane in 0..LANES {
            self.0[lane] -= factor * source.0[lane];
        }
    }
}

/// target += factor x source
#[inline(always)]
pub fn add_scaled(target: &mut [f64], factor: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target += factor * source);
}

/// target -= factor x source
#[inline]
pub fn subtract_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target -= factor * source);
}

/// The reciprocal of a pivot. One that has cancelled away marks a dependent row, which is ignored.
#[inline]
pub(crate) fn reciprocal(pivot: f64, before: f64) -> f64 {
    if pivot > 1e-14 * before { 1.0 / pivot } else { 0.0 }
}

/// The inner product, as far as the shorter goes. It sums in eight lanes, which the compiler can
/// vectorise without changing the result.
#[inline(always)]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let len = a.len().min(b.len());
    let ((a_lanes, a_rest), (b_lanes, b_rest)) =
        (a[..len].as_chunks::<8>(), b[..len].as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a_lanes.iter().zip(b_lanes) {
        (0..8).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}
