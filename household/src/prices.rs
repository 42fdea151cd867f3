//! The years of prices that the house faces: the real one, or many drawn as in section 4.1.

use heatplan_forecasting::garch::{Cubic, GarchError, Seasonal, arch_test, unit_root_test};
use heatplan_series::{
    InputError, Problem,
    limits::EUR_PRICE_LIMITS,
    statistics::{mean, mean_if_any, standard_deviation},
};
use jiff::civil::DateTime;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::{
    fits,
    inputs::Market,
    paper,
    study::Simulation,
    summary::{PriceSimulation, PriceStatistics, PriceSummary},
    year::Year,
};

const CLIP_DEVIATIONS: f64 = 3.0;
/// The hours that the ARCH test looks back.
const ARCH_LAGS: usize = 24;
/// The share of hours beyond the fitted residual loads from which the user is warned.
const EXTRAPOLATED_SHARE: f64 = 0.01;
/// The share of a year's hours that count as cheap, and the years drawn to check their prices.
const CHEAP_SHARE: f64 = 0.05;
const CHECK_YEARS: usize = 20;
/// The bias in those hours, in standard deviations of the price, from which the user is warned.
const CHEAP_BIAS_LIMIT: f64 = 0.25;

pub struct Prices {
    /// Per MWh; never empty.
    pub years: Vec<Vec<f64>>,
    /// In GW, as it was.
    pub residual_load: Option<Vec<f64>>,
    /// In GW, with wind and solar scaled.
    pub future_residual_load: Option<Vec<f64>>,
    pub summary: PriceSummary,
    pub warnings: Vec<String>,
}

impl Prices {
    pub fn new(
        market: &Market,
        year: &Year,
        simulation: Option<&Simulation>,
        seed: u64,
    ) -> Result<Self, InputError> {
        let Some((simulation, supply)) = simulation.zip(market.supply.as_ref()) else {
            return Ok(Self::real(market, year));
        };
        Self::simulated(market, supply, year, simulation, seed).map_err(|error| {
            let fix = "check that it holds a real year, or remove [simulated_prices]";
            Problem::new(error.to_string(), fix).in_file(&market.name).into()
        })
    }

    fn real(market: &Market, year: &Year) -> Self {
        let years = vec![market.prices.clone()];
        let residual_load = market.supply.as_ref().map(|supply| residual_load(supply, 1.0, 1.0));
        let cubic = residual_load.as_ref().and_then(|load| fits::cubic(load, &market.prices).ok());
        let summary = PriceSummary { real: statistics(&years, year), cubic, simulated: None };
        Self { years, residual_load, future_residual_load: None, summary, warnings: Vec::new() }
    }

    fn simulated(
        market: &Market,
        supply: &[Vec<f64>; 3],
        year: &Year,
        simulation: &Simulation,
        seed: u64,
    ) -> Result<Self, GarchError> {
        let prices =
            if simulation.clip { clipped(&market.prices, year) } else { market.prices.clone() };
        let past = residual_load(supply, 1.0, 1.0);
        let future = residual_load(supply, simulation.wind_scale, simulation.solar_scale);
        let fitted = fits::cubic(&past, &prices)?;
        let own_cubic = Cubic::new(fitted.coefficients);
        let residuals: Vec<f64> =
            prices.iter().zip(&past).map(|(price, load)| price - own_cubic.at(*load)).collect();
        let pattern = seasonal_pattern(&residuals, year);
        let adjusted: Vec<f64> = residuals.iter().zip(&pattern).map(|(r, p)| r - p).collect();
        let compared = if simulation.paper_noise { Vec::new() } else { fits::noise(&adjusted)? };
        let fit = fits::best(&compared, simulation.criterion);
        let mut noise = fit.as_ref().map_or_else(paper::noise, |fit| fit.parameters.clone());
        // The residuals average 0, but a t-likelihood centres on their mode: the level would drift.
        noise.mean = 0.0;

        let cubic = if simulation.paper_cubic { paper::cubic() } else { own_cubic };
        let (lowest, highest) = price_limits(simulation, &market.currency);
        let draw = |count: usize, cubic: Cubic, loads: &[f64]| {
            let one_year = |index: usize| {
                let mut random = ChaCha8Rng::seed_from_u64(seed);
                random.set_stream(index as u64);
                let mut prices = noise.simulate(loads.len(), &mut random)?;
                for ((price, load), pattern) in prices.iter_mut().zip(loads).zip(&pattern) {
                    *price = (*price + cubic.at(*load) + pattern).clamp(lowest, highest);
                }
                Ok(prices)
            };
            (0..count).into_par_iter().map(one_year).collect::<Result<Vec<_>, GarchError>>()
        };
        let years = draw(simulation.years, cubic, &future)?;
        let unscaled = draw(CHECK_YEARS, own_cubic, &past)?.concat();

        let least_seen = past.iter().copied().fold(f64::INFINITY, f64::min);
        let most_seen = past.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let simulated = PriceSimulation {
            years: years.len(),
            wind_scale: simulation.wind_scale,
            solar_scale: simulation.solar_scale,
            prices: statistics(&years, year),
            clipped_hours: prices.iter().zip(&market.prices).filter(|(a, b)| a != b).count(),
            extrapolated_hours: future
                .iter()
                .filter(|l| !(least_seen..=most_seen).contains(*l))
                .count(),
            cheap_hours_bias: cheap_mean(unscaled) - cheap_mean(market.prices.clone()),
            unit_root_test: unit_root_test(&adjusted)?,
            arch_test: arch_test(&adjusted, ARCH_LAGS)?,
            coefficients: cubic.coefficients(),
            noise,
            fit,
            fits: compared,
            criterion: simulation.criterion,
        };
        let real = statistics(std::slice::from_ref(&market.prices), year);
        let warnings = doubts(&simulated, &real, future.len());
        Ok(Self {
            years,
            residual_load: Some(past),
            future_residual_load: Some(future),
            summary: PriceSummary { real, cubic: Some(fitted), simulated: Some(simulated) },
            warnings,
        })
    }
}

fn residual_load([load, wind, solar]: &[Vec<f64>; 3], wind_by: f64, solar_by: f64) -> Vec<f64> {
    (0..load.len()).map(|t| (load[t] - wind_by * wind[t] - solar_by * solar[t]) / 1000.0).collect()
}

/// Holds each price within three standard deviations of its month's mean.
fn clipped(prices: &[f64], year: &Year) -> Vec<f64> {
    let (mut clipped, mut start) = (Vec::with_capacity(prices.len()), 0);
    for steps in year.clock.chunk_by(|a, b| a.month() == b.month()) {
        let month = &prices[start..start + steps.len()];
        let level = mean(month);
        let squares: f64 = month.iter().map(|price| (price - level).powi(2)).sum();
        let reach = CLIP_DEVIATIONS * (squares / (month.len() - 1).max(1) as f64).sqrt();
        clipped.extend(month.iter().map(|price| price.clamp(level - reach, level + reach)));
        start += steps.len();
    }
    clipped
}

/// The mean of each month, plus that of each hour of working days, Saturdays and Sundays.
fn seasonal_pattern(residuals: &[f64], year: &Year) -> Vec<f64> {
    let hour = |time: &DateTime| (time.weekday().to_monday_zero_offset().max(4), time.hour());
    let timed = || year.clock.iter().zip(residuals);
    let months = Seasonal::fit(timed().map(|(time, residual)| (time.month(), *residual)));
    let level = |time: &DateTime| months.mean(&time.month());
    let hours = Seasonal::fit(timed().map(|(time, residual)| (hour(time), residual - level(time))));
    year.clock.iter().map(|time| level(time) + hours.mean(&hour(time))).collect()
}

fn price_limits(simulation: &Simulation, currency: &str) -> (f64, f64) {
    let (lowest, highest) = match currency {
        paper::CURRENCY => EUR_PRICE_LIMITS,
        _ => (f64::NEG_INFINITY, f64::INFINITY),
    };
    (simulation.price_min.unwrap_or(lowest), simulation.price_max.unwrap_or(highest))
}

fn statistics(years: &[Vec<f64>], year: &Year) -> PriceStatistics {
    let all = || years.iter().flatten();
    let negative = all().filter(|price| **price < 0.0).count() as f64;
    PriceStatistics {
        mean: mean_if_any(all().copied()).unwrap_or(0.0),
        standard_deviation: standard_deviation(all()),
        negative_hours: negative * year.grid.step_hours() / years.len() as f64,
    }
}

/// The mean price of the cheapest hours, which are those that a rod lives on.
fn cheap_mean(mut prices: Vec<f64>) -> f64 {
    let count = (CHEAP_SHARE * prices.len() as f64) as usize;
    prices.sort_by(f64::total_cmp);
    mean(&prices[..count])
}

fn doubts(simulated: &PriceSimulation, real: &PriceStatistics, hours: usize) -> Vec<String> {
    let mut warnings = Vec::new();
    let bias = simulated.cheap_hours_bias;
    if bias.abs() > CHEAP_BIAS_LIMIT * real.standard_deviation {
        let (price, saving) = if bias < 0.0 { ("low", "high") } else { ("high", "low") };
        warnings.push(format!(
            "the price model fits this year badly: without scaling, its cheapest 5% of hours are \
             {:.0} per MWh too {price}, so the savings are too {saving}; compare them with those \
             at the real prices",
            bias.abs()
        ));
    }
    if simulated.extrapolated_hours as f64 > EXTRAPOLATED_SHARE * hours as f64 {
        warnings.push(format!(
            "in {} hours the scaled residual load lies beyond any in the data: the cubic is \
             extrapolated there, and those hours may decide the saving",
            simulated.extrapolated_hours
        ));
    }
    let Some(fit) = &simulated.fit else { return warnings };
    warnings.extend(fits::failures(&simulated.fits));
    if !simulated.unit_root_test.rejected {
        warnings.push("the price residuals may have a unit root, which the model lacks".into());
    }
    if !simulated.arch_test.rejected {
        warnings.push("the price residuals show no ARCH effect for the GARCH part to fit".into());
    }
    let persistence = fit.parameters.alpha + fit.parameters.beta;
    if persistence > 0.99 {
        warnings.push(format!(
            "the fitted variance hardly returns to a level (alpha + beta = {persistence:.4}), so \
             some drawn years are far wilder than the real one and the band is wide"
        ));
    }
    warnings
}

#[cfg(test)]
mod tests {
    use jiff::tz::TimeZone;

    use super::*;

    fn year() -> Year {
        Year::new("2023-01-01..2023-12-31".parse().unwrap(), &TimeZone::UTC, 3600)
    }

    #[test]
    fn a_spike_is_clipped_by_its_own_months_spread() {
        let mut prices = vec![50.0; 8760];
        prices[0] += 744.0;
        prices[744..].iter_mut().step_by(2).for_each(|price| *price += 744.0);
        let clipped = clipped(&prices, &year());
        // January has the mean 51 and the variance 744.
        assert!((clipped[0] - (51.0 + 3.0 * 744f64.sqrt())).abs() < 1e-9);
        assert_eq!(clipped[1..], prices[1..]);
    }

    #[test]
    fn a_pattern_of_months_and_hours_is_found() {
        let year = year();
        let value = |time: &DateTime| f64::from(time.month() + 2 * time.hour());
        let residuals: Vec<f64> = year.clock.iter().map(value).collect();
        let pattern = seasonal_pattern(&residuals, &year);
        assert!(pattern.iter().zip(residuals).all(|(found, given)| (found - given).abs() < 1e-9));
    }
}
