//! Heat and price forecasts for heatplan.
//!
//! A [`Known`] shows a history as it looked at one moment, a [`Forecaster`] turns that into a
//! [`Forecast`], and [`Forecast::path`] turns random shocks into one possible future.

pub mod ar;
mod choice;
mod forecast;
mod forecaster;
mod known;
mod linear;

pub use choice::{HeatModel, PriceModel};
pub use forecast::{Forecast, Path};
pub use forecaster::{Forecaster, MAX_DAYS};
pub use known::Known;
