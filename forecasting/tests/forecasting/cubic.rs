//! The cubic of price on residual load.

use heatplan_forecasting::garch::Cubic;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

#[test]
fn the_cubics_standard_errors_are_the_scatter_of_repeated_fits() {
    let (given, mut random) = (Cubic::new([5.0, 2.0, -0.1, 1e-3]), ChaCha8Rng::seed_from_u64(1));
    let x: Vec<f64> = (15..80).map(f64::from).collect();
    let (mut scatter, mut stated) = ([0.0; 4], [0.0; 4]);
    for _ in 0..2000 {
        let y: Vec<f64> = x.iter().map(|x| given.at(*x) + random.random_range(-3.0..3.0)).collect();
        let found = Cubic::fit(&x, &y).unwrap().0;
        for (k, error) in found.standard_errors(&x, &y).unwrap().into_iter().enumerate() {
            scatter[k] += (found.coefficients()[k] - given.coefficients()[k]).powi(2);
            stated[k] += error.powi(2);
        }
    }
    assert!(scatter.iter().zip(stated).all(|(a, b)| ((a / b).sqrt() - 1.0).abs() < 0.05));
    assert_eq!(given.standard_errors(&x[..4], &x[..4]), None);
}
