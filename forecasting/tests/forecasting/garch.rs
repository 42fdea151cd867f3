//! The ARMA-GARCH.

use heatplan_forecasting::garch::{Errors, GarchError, Orders, Parameters, fit, fit_by_aic};
use heatplan_series::shared_data;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

/// Table A2 of Ehrlich et al.
fn published() -> Parameters {
    Parameters::new(&[0.7785], &[0.0803], 6.1559, 0.3038, 0.4047, Some(3.9125))
}

#[test]
fn the_benchmark_is_met_to_four_digits() {
    let Some(file) = shared_data("data/dem2gbp.csv") else { return };
    let text = std::fs::read_to_string(file).unwrap();
    let returns: Vec<f64> = text.lines().skip(1).map(|line| line.trim().parse().unwrap()).collect();
    let fit = fit(&returns, Orders::new(0, 0, Errors::Normal)).unwrap();
    let list = |p: &Parameters| [p.mean, p.omega, p.alpha, p.beta];
    let expected = [-0.00619041, 0.0107613, 0.153134, 0.805974];
    for (found, expected) in list(&fit.parameters).into_iter().zip(expected) {
        assert!((found / expected - 1.0).abs() < 5e-5, "{fit:?}");
    }
    assert!((fit.log_likelihood + 1106.608).abs() < 1e-3);
}

#[test]
fn a_simulated_series_gives_its_parameters_back() {
    let truth = published();
    let series = truth.simulate(6000, &mut ChaCha8Rng::seed_from_u64(3)).unwrap();
    let forms = [(0, 0, Errors::StudentT), (1, 1, Errors::Normal), (1, 1, Errors::StudentT)];
    let fit =
        fit_by_aic(&series, &forms.map(|(ar, ma, errors)| Orders::new(ar, ma, errors))).unwrap();
    assert_eq!(fit.orders, Orders::new(1, 1, Errors::StudentT));
    let list = |p: &Parameters| [p.ar[0], p.ma[0], p.omega, p.alpha, p.beta, p.nu.unwrap()];
    // Those of the paper, from one year of hours, show what size to expect.
    let rough = [0.0061, 0.0098, 0.4484, 0.0204, 0.0309, 0.1248].map(|error| 1.2 * error);
    let (found, errors) = (list(&fit.parameters), list(fit.standard_errors.as_ref().unwrap()));
    for (index, truth) in list(&truth).into_iter().enumerate() {
        assert!((found[index] - truth).abs() < 3.5 * errors[index], "{fit:?}");
        assert!((0.5..2.0).contains(&(errors[index] / rough[index])), "{fit:?}");
    }
}

#[test]
fn what_cannot_be_fitted_or_simulated_is_refused() {
    let orders = Orders::new(1, 1, Errors::Normal);
    for series in [vec![1.0, 2.0], vec![3.0; 500], vec![f64::NAN; 500]] {
        assert!(matches!(fit(&series, orders), Err(GarchError::BadSeries(_))));
    }
    // One jump in a flat line makes the likelihood grow without end.
    let jump: Vec<f64> = (0..500).map(|at| if at == 0 { 1.0 } else { 0.0 }).collect();
    assert_eq!(fit(&jump, orders), Err(GarchError::NotConverged(orders)));
    let faults: [fn(&mut Parameters); 3] =
        [|p| p.beta = 0.8, |p| p.ar = vec![0.7, 0.4], |p| p.nu = Some(2.0)];
    for fault in faults {
        let mut model = published();
        fault(&mut model);
        let result = model.simulate(10, &mut ChaCha8Rng::seed_from_u64(3));
        assert!(matches!(result, Err(GarchError::BadParameters(_))), "{model:?}");
    }
}
