//! The `[market]` table's rules for bids.

use heatplan_series::toml_file::{Allowed, Entry, Section};
use jiff::civil::{Time, time};

use crate::Market;

pub(super) fn read(section: Option<Section<'_>>, currency: &str) -> Market {
    let mut market = Market {
        price_limits: (currency == "EUR").then_some(Market::EUR_PRICE_LIMITS),
        price_tick: 0.01,
        volume_tick_mw: 0.1,
        max_points: 200,
        step_minutes: None,
        gate_closure: time(12, 0, 0, 0),
    };
    let Some(mut section) = section else { return market };
    let tick = Allowed::between(1e-6, 1e3);
    market.price_tick = section.number("price_tick", tick).unwrap_or(market.price_tick);
    market.volume_tick_mw = section.number("volume_tick_mw", tick).unwrap_or(market.volume_tick_mw);
    let min = section.number("price_min", Allowed::ANY).or(market.price_limits.map(|l| l.0));
    let max = section.number("price_max", Allowed::ANY).or(market.price_limits.map(|l| l.1));
    market.price_limits = min.zip(max);
    if min.is_some() != max.is_some() {
        let cause = format!("only one price limit is given, and {currency} has no default");
        section.report("price_min", cause, "give both `price_min` and `price_max`");
    } else if market.price_limits.is_some_and(|(min, max)| min + 2.0 * market.price_tick > max) {
        section.report("price_min", "`price_min` is not below `price_max`", "lower it");
    }
    if let Some(points) = section.get("max_points").and_then(|points| points.whole(2, 10_000)) {
        market.max_points = points as usize;
    }
    market.step_minutes = section.get("step_minutes").and_then(|step| step.whole(5, 60));
    if market.step_minutes.is_some_and(|minutes| 60 % minutes != 0) {
        section.report(
            "step_minutes",
            "`step_minutes` does not divide an hour",
            "use 15, 30 or 60",
        );
    }
    let gate = section.get("gate_closure").and_then(|gate| read_time(&gate));
    market.gate_closure = gate.unwrap_or(market.gate_closure);
    market
}

fn read_time(entry: &Entry<'_>) -> Option<Time> {
    let text = entry.value().as_str().map_or_else(|| entry.value().to_string(), str::to_owned);
    text.parse().map_err(|_| entry.report("is not a time of day", "write it like \"12:00\"")).ok()
}
