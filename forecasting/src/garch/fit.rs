//! Maximum likelihood, and the choice of orders.

use argmin::{
    core::{CostFunction, Error, Executor, Gradient, State},
    solver::{linesearch::MoreThuenteLineSearch, quasinewton::LBFGS},
};
use heatplan_factor::{growing::Cholesky, kernels::dot};
use heatplan_series::statistics::mean;
use serde::{Deserialize, Serialize};

use super::{GarchError, Parameters};

const FEWEST_VALUES: usize = 100;
const MOST_LAGS: usize = 24;
const MOST_ITERATIONS: u64 = 200;
/// The search starts afresh from its best point this often before it gives up.
const ATTEMPTS: usize = 3;
/// The slope of the mean log-likelihood at which the search stops, and the most that it accepts.
const AIMED_SLOPE: f64 = 1e-7;
const ACCEPTED_SLOPE: f64 = 1e-4;
const MOST_PERSISTENCE: f64 = 0.9999;
const NU_RANGE: (f64, f64) = (2.1, 200.0);

/// The distribution of the standardised innovations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Errors {
    /// Normal.
    Normal,
    /// Student's t, scaled to variance 1.
    StudentT,
}

/// The form of a model. The variance is always GARCH(1,1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Orders {
    /// The number of autoregressive lags.
    pub ar: usize,
    /// The number of moving-average lags.
    pub ma: usize,
    /// The distribution of the errors.
    pub errors: Errors,
}

impl Orders {
    /// ARMA(`ar`, `ma`)-GARCH(1,1).
    pub const fn new(ar: usize, ma: usize, errors: Errors) -> Self {
        Self { ar, ma, errors }
    }

    /// The orders that Ehrlich et al. compare: ARMA(1,1), (2,1) and (1,2).
    pub fn candidates(errors: Errors) -> [Self; 3] {
        [(1, 1), (2, 1), (1, 2)].map(|(ar, ma)| Self::new(ar, ma, errors))
    }
}

impl std::fmt::Display for Orders {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let errors = if self.errors == Errors::Normal { "normal" } else { "Student-t" };
        write!(f, "ARMA({},{})-GARCH(1,1) with {errors} errors", self.ar, self.ma)
    }
}

/// A fitted model.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fit {
    /// Its form.
    pub orders: Orders,
    /// The estimates.
    pub parameters: Parameters,
    /// Each estimate's standard error, from the likelihood's curvature. `None` where that is not
    /// a peak's, as when an estimate lies on a bound or lags cancel.
    pub standard_errors: Option<Parameters>,
    /// The log-likelihood at the estimates.
    pub log_likelihood: f64,
    /// Akaike's criterion, 2 x parameters − 2 x log-likelihood; lower is better.
    pub aic: f64,
}

impl Fit {
    /// Schwarz's Bayesian criterion for a series of so many `values`: ln(values) x parameters −
    /// 2 x log-likelihood. Lower is better, and it charges more for a parameter than AIC does.
    pub fn bic(&self, values: usize) -> f64 {
        (values as f64).ln() * self.parameters.to_list().len() as f64 - 2.0 * self.log_likelihood
    }
}

/// The model of these orders that makes `series` most likely.
pub fn fit(series: &[f64], orders: Orders) -> Result<Fit, GarchError> {
    let refuse = |reason: String| Err(GarchError::BadSeries(reason));
    if orders.ar.max(orders.ma) > MOST_LAGS {
        return Err(GarchError::BadParameters(format!("at most {MOST_LAGS} lags can be fitted")));
    } else if series.len() < FEWEST_VALUES {
        return refuse(format!("there are {} values, and it takes {FEWEST_VALUES}", series.len()));
    } else if let Some(gap) = series.iter().position(|value| !value.is_finite()) {
        return refuse(format!("value {} is missing", gap + 1));
    }
    // The search runs on a series of mean 0 and variance 1, where all slopes are of one size.
    let level = mean(series);
    let scale = mean(&series.iter().map(|x| (x - level).powi(2)).collect::<Vec<_>>()).sqrt();
    if scale <= 1e-9 * level.abs().max(1e-9) {
        return refuse("the series never varies".to_owned());
    }
    let standard: Vec<f64> = series.iter().map(|x| (x - level) / scale).collect();
    let search = Search { series: &standard, orders };
    let found = search.run().ok_or(GarchError::NotConverged(orders))?;
    let rescale = |p: Parameters, level: f64| Parameters {
        mean: level + scale * p.mean,
        omega: scale * scale * p.omega,
        ..p
    };
    let standard_errors = standard_errors(&found, &standard).map(|errors| rescale(errors, 0.0));
    let parameters = rescale(found, level);
    let log_likelihood = parameters.log_likelihood(series);
    let aic = 2.0 * (parameters.to_list().len() as f64 - log_likelihood);
    Ok(Fit { orders, parameters, standard_errors, log_likelihood, aic })
}

/// The fit with the lowest AIC among the `candidates` that converge.
pub fn fit_by_aic(series: &[f64], candidates: &[Orders]) -> Result<Fit, GarchError> {
    let better = |a: Result<Fit, GarchError>, b: Result<Fit, GarchError>| match (&a, &b) {
        (Ok(first), Ok(second)) if second.aic < first.aic => b,
        (Err(_), Ok(_)) => b,
        _ => a,
    };
    let best = candidates.iter().map(|&orders| fit(series, orders)).reduce(better);
    best.unwrap_or_else(|| Err(GarchError::BadParameters("no orders were given".to_owned())))
}

/// The likelihood over free numbers, every choice of which is a stationary, invertible model.
#[derive(Clone, Copy)]
struct Search<'a> {
    series: &'a [f64],
    orders: Orders,
}

impl Search<'_> {
    fn run(self) -> Option<Parameters> {
        let mut point = self.first_guess();
        for _ in 0..ATTEMPTS {
            let solver =
                LBFGS::new(MoreThuenteLineSearch::new(), 20).with_tolerance_grad(AIMED_SLOPE);
            let search = Executor::new(self, solver.ok()?).ctrlc(false);
            let result =
                search.configure(|s| s.param(point).max_iters(MOST_ITERATIONS)).run().ok()?;
            point = result.state.get_best_param()?.clone();
            if self.gradient(&point).ok()?.iter().all(|slope| slope.abs() < ACCEPTED_SLOPE) {
                let found = self.parameters(&point);
                // A series that some model predicts exactly has no likeliest one.
                return (found.omega > 1e-12).then_some(found);
            }
        }
        None
    }

    fn first_guess(&self) -> Vec<f64> {
        let Orders { ar, ma, errors } = self.orders;
        let correlation = dot(self.series, &self.series[1..]) / self.series.len() as f64;
        let correlation = if ar > 0 { correlation.clamp(-0.98, 0.98) } else { 0.0 };
        let mut point = vec![0.0; 1 + ar + ma];
        if ar > 0 {
            point[1] = correlation.atanh();
        }
        point.extend([(0.15 * (1.0 - correlation.powi(2))).ln(), 1.7, -1.2]);
        point.extend((errors == Errors::StudentT).then_some(-4.0));
        point
    }

    fn parameters(&self, point: &[f64]) -> Parameters {
        let logistic = |x: f64| 1.0 / (1.0 + (-x).exp());
        let mut model = Parameters::from_list(point, self.orders.ar, self.orders.ma);
        let (persistence, share) = (MOST_PERSISTENCE * logistic(model.alpha), logistic(model.beta));
        model.ar = stationary(&model.ar);
        model.ma = stationary(&model.ma).iter().map(|weight| -weight).collect();
        model.omega = model.omega.clamp(-40.0, 40.0).exp();
        (model.alpha, model.beta) = (persistence * share, persistence * (1.0 - share));
        model.nu = model.nu.map(|x| NU_RANGE.0 + (NU_RANGE.1 - NU_RANGE.0) * logistic(x));
        model
    }
}

impl CostFunction for Search<'_> {
    type Param = Vec<f64>;
    type Output = f64;

    fn cost(&self, point: &Vec<f64>) -> Result<f64, Error> {
        let cost = -self.parameters(point).log_likelihood(self.series) / self.series.len() as f64;
        if cost.is_finite() { Ok(cost) } else { Err(Error::msg("the likelihood is not finite")) }
    }
}

impl Gradient for Search<'_> {
    type Param = Vec<f64>;
    type Gradient = Vec<f64>;

    fn gradient(&self, point: &Vec<f64>) -> Result<Vec<f64>, Error> {
        const STEP: f64 = 1e-5;
        let cost = |index: usize, step: f64| self.cost(&moved(point, &[(index, step)]));
        (0..point.len()).map(|i| Ok((cost(i, STEP)? - cost(i, -STEP)?) / (2.0 * STEP))).collect()
    }
}

/// The autoregression whose partial correlations are tanh of `free` (Durbin-Levinson).
fn stationary(free: &[f64]) -> Vec<f64> {
    free.iter().map(|x| 0.9999 * x.tanh()).fold(Vec::new(), |lower, partial| {
        let raised = lower.iter().zip(lower.iter().rev()).map(|(a, b)| a - partial * b);
        raised.chain([partial]).collect()
    })
}

fn moved(point: &[f64], moves: &[(usize, f64)]) -> Vec<f64> {
    let mut point = point.to_vec();
    moves.iter().for_each(|&(index, step)| point[index] += step);
    point
}

/// The roots of the diagonal of the inverse of minus the Hessian.
fn standard_errors(model: &Parameters, series: &[f64]) -> Option<Parameters> {
    let (list, (ar, ma)) = (model.to_list(), (model.ar.len(), model.ma.len()));
    let step = |index: usize| 1e-4 * list[index].abs().max(0.05);
    let curvature = |i: usize, j: usize| {
        let at = |a: f64, b: f64| {
            let point = moved(&list, &[(i, a * step(i)), (j, b * step(j))]);
            Parameters::from_list(&point, ar, ma).log_likelihood(series)
        };
        (at(1.0, -1.0) + at(-1.0, 1.0) - at(1.0, 1.0) - at(-1.0, -1.0)) / (4.0 * step(i) * step(j))
    };
    let mut factor = Cholesky::default();
    for i in 0..list.len() {
        factor.push(&(0..=i).map(|j| curvature(i, j)).collect::<Vec<_>>()).then_some(())?;
    }
    let error = |i: usize| factor.solve(&moved(&vec![0.0; list.len()], &[(i, 1.0)]))[i].sqrt();
    Some(Parameters::from_list(&(0..list.len()).map(error).collect::<Vec<_>>(), ar, ma))
}
