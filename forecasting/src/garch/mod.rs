//! The seasonal ARMA-GARCH of Ehrlich et al. (2015).
//!
//! With z the series less its mean, and η of variance 1:
//!
//! ```text
//! z(t)  = Σ ar(i) z(t−i) + ε(t) + Σ ma(j) ε(t−j)
//! ε(t)  = σ(t) η(t)
//! σ²(t) = omega + alpha ε²(t−1) + beta σ²(t−1)
//! ```
//!
//! [`Seasonal`] takes a calendar pattern out of a series, [`fit`] and [`fit_by_aic`] estimate the
//! [`Parameters`] of what is left, and [`Parameters::simulate`] draws new series.

mod cubic;
mod diagnostics;
mod fit;
mod price;
mod process;
mod seasonal;

pub use cubic::Cubic;
pub use diagnostics::{HypothesisTest, arch_test, unit_root_test};
pub use fit::{Errors, Fit, Orders, fit, fit_by_aic};
pub(crate) use price::{PriceFits, PriceProcess};
pub use process::Parameters;
pub use seasonal::Seasonal;

/// Why a model cannot be fitted or simulated.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GarchError {
    /// The series cannot be fitted, for the reason given.
    BadSeries(String),
    /// The parameters describe no stationary process, for the reason given.
    BadParameters(String),
    /// The search ended away from a maximum of the likelihood.
    NotConverged(Orders),
}

impl std::fmt::Display for GarchError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::BadSeries(reason) => write!(f, "no GARCH model can be fitted: {reason}"),
            Self::BadParameters(reason) => write!(f, "the GARCH parameters are unusable: {reason}"),
            Self::NotConverged(orders) => write!(f, "the fit of {orders} did not converge"),
        }
    }
}

impl std::error::Error for GarchError {}
