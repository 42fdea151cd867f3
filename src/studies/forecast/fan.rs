//! One day's fan, without a plant.

use std::collections::BTreeSet;

use heatplan_forecasting::{Known, ar::ArCoefficients};
use heatplan_scenarios::{Fan, draw_fan};
use heatplan_series::{HEAT_DEMAND, History, price_column};
use jiff::{civil::Date, tz::TimeZone};

use super::ForecastOptions;
use crate::Result;

/// A fan, and what the user should know about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DrawnFan {
    /// The scenarios.
    pub fan: Fan,
    /// The equations of the series that `ar` forecast.
    pub ar_coefficients: ArCoefficients,
    /// Fallbacks, dirty data and stand-ins.
    pub warnings: Vec<String>,
}

/// The fan for `day` as at 10:00 the day before. It has the outlook for each further column of
/// the history, so that any plant can be planned on it.
pub fn scenarios(
    history: &History,
    zone: &TimeZone,
    day: Date,
    options: &ForecastOptions,
) -> Result<DrawnFan> {
    let mut sampling = options.sampling(history)?;
    sampling.balanced = true;
    let (known, grid) = (Known::day_ahead(history, zone, day), options.grid(history, zone, day));
    let forecast = options.forecaster().forecast(&known, grid)?;
    let mut warnings = forecast.notes().to_vec();
    let price = price_column(&history.currency().unwrap_or_default());
    let names =
        history.columns().flat_map(|(name, _)| [name.to_owned(), name.replace("_forecast_", "_")]);
    let further: BTreeSet<String> =
        names.filter(|name| name != HEAT_DEMAND && *name != price).collect();
    let (columns, lacking): (Vec<_>, Vec<_>) =
        further.into_iter().partition(|name| known.outlook(name, grid).is_ok());
    warnings.extend(
        lacking.iter().map(|name| format!("the fan lacks `{name}`, which has no recent value")),
    );
    warnings.extend(known.stand_in_note().filter(|note| !forecast.notes().contains(note)));
    let fan = draw_fan(&forecast, &known, &columns, &sampling)?;
    Ok(DrawnFan { fan, ar_coefficients: forecast.ar_coefficients(), warnings })
}
