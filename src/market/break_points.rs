//! The prices at which a bid curve may bend.

use heatplan_plant::{Market, UnitKind, UnitValues};

use crate::model::DayProblem;
use crate::simulate::look_ahead::knob;

/// A few prices for each delivery step: the ends of the fan, quantiles between them, and a pair
/// round each break-even price that does not depend on the value of heat. Their number grows
/// far more slowly than the fan, so that a curve cannot memorise its scenarios.
pub(crate) fn break_points(problem: &DayProblem<'_>) -> Vec<Vec<f64>> {
    let market = problem.plant.market();
    let count = knob("K", ((problem.outlooks.len() as f64).cbrt().round() + 1.0).min(6.0)) as usize;
    let of_step = |t: usize| {
        let prices = problem.spread(t, |step| step.price);
        let (lowest, highest) = (prices.quantile(0.0), prices.quantile(1.0));
        // The ends are rounded outwards, so that every scenario lies between them.
        let tick = market.price_tick;
        let mut points =
            vec![(lowest / tick + 1e-6).floor() * tick, (highest / tick - 1e-6).ceil() * tick];
        let values = &problem.outlooks[0].steps[t].values;
        let margin = (0.005 * (highest - lowest)).max(market.price_tick);
        for (unit, unit_values) in problem.plant.units().iter().zip(&values.units) {
            let within = |price: &f64| (lowest + margin..highest - margin).contains(price);
            let price = condensing_cost(unit.kind, unit_values, values.site.co2_price)
                .filter(within)
                .filter(|_| knob("BE", 1.0) > 0.0);
            points.extend(price.into_iter().flat_map(|price| [price - margin, price + margin]));
        }
        let e = knob("QE", 0.0);
        if e > 0.0 {
            points[0] = prices.quantile(e);
            points[1] = prices.quantile(1.0 - e);
        }
        points.extend(
            (1..count - 1)
                .map(|k| prices.quantile(e + (1.0 - 2.0 * e) * k as f64 / (count - 1) as f64)),
        );
        // Two points are kept free for the market's price limits.
        points.truncate(market.max_points.saturating_sub(2).max(1));
        on_ticks(points, market)
    };
    (0..problem.delivery_steps()).map(of_step).collect()
}

/// What one more MWh of power alone costs an extraction unit.
fn condensing_cost(kind: UnitKind, values: &UnitValues, co2_price: f64) -> Option<f64> {
    let fuel = values.fuel_price + values.co2_t_per_mwh * co2_price;
    (kind == UnitKind::Extraction && !values.is_out)
        .then(|| fuel / values.efficiency - values.power_subsidy)
}

/// The prices as the exchange takes them: on its ticks, within its limits, rising, none twice.
pub(crate) fn on_ticks(mut prices: Vec<f64>, market: &Market) -> Vec<f64> {
    let (lowest, highest) = market.price_limits.unwrap_or((f64::MIN, f64::MAX));
    prices
        .iter_mut()
        .for_each(|price| *price = round_to(*price, market.price_tick).clamp(lowest, highest));
    prices.sort_by(f64::total_cmp);
    prices.dedup();
    prices
}

/// The nearest multiple of `tick`, as the float that prints with the fewest digits.
pub(crate) fn round_to(value: f64, tick: f64) -> f64 {
    ((value / tick).round() * tick * 1e6).round() / 1e6 + 0.0
}
