//! Offers, awards, blocks and reserve income, for the terminal.

use heatplan_plant::{DispatchStep, Plant};
use heatplan_series::day_start;
use jiff::{SignedDuration, Timestamp};

use crate::{
    Offer, Plan, ReserveGain, Totals,
    report::text::{aligned, number},
    results::saved::SavedBlock,
};

fn clock(plant: &Plant, time: Timestamp) -> String {
    plant.zone().to_datetime(time).strftime("%H:%M").to_string()
}

/// A table for each product, with a row for each period that has an offer.
pub(super) fn offers(plant: &Plant, offer: &Offer) -> String {
    let (summary, currency) = (&offer.summary, plant.currency());
    let due = summary.gate_closure.map(|gate| plant.zone().to_datetime(gate).strftime("%F %R"));
    let mut text = format!(
        "{}, {}: {} on {} scenario(s){}\nExpected payment for capacity: {} {currency}\n",
        summary.subject.plant,
        summary.day,
        summary.policy.name(),
        summary.scenarios,
        due.map(|due| format!(", due by {due}")).unwrap_or_default(),
        number(summary.expected_income, 0),
    );
    let (start, rungs) = (day_start(summary.day, 0, plant.zone()), rungs(plant, offer));
    let step = SignedDuration::from_mins(summary.subject.step_minutes as i64);
    for (name, product) in &summary.products {
        let row = |(t, (offered, expected)): (usize, (&f64, &f64))| {
            let time = start.checked_add(step * t as i32).ok()?;
            let written = time.to_string();
            let own = rungs.iter().filter(|rung| (rung.0, rung.1) == (&written, name));
            let ladder = own.map(|rung| rung.2.as_str()).collect::<Vec<_>>().join(", ");
            (!ladder.is_empty()).then(|| {
                vec![clock(plant, time), ladder, number(*offered, 1), number(*expected, 1)]
            })
        };
        let steps = product.offered_mw.iter().zip(&product.expected_award_mw);
        let rows: Vec<_> = steps.enumerate().filter_map(row).collect();
        text += &match rows.is_empty() {
            true => format!("\n{name}: nothing is offered\n"),
            false => format!("\n{}", aligned(&[name, "ladder", "MW", "expected MW"], &rows, 2)),
        };
    }
    text + &format!(
        "In local time. A rung is its own MW at its price in {currency} per MW and hour.\n\
         A period with no row has no offer.\n"
    )
}

/// Each rung's time and product, and the rung in words.
fn rungs<'a>(plant: &Plant, offer: &'a Offer) -> Vec<(&'a String, &'a String, String)> {
    let columns = offer.results.tables().get("offers").and_then(|table| {
        let prices = table.numbers(&format!("price_{}_mw_h", plant.currency().to_lowercase()))?;
        let keys = table.texts("time")?.iter().zip(table.texts("product")?);
        Some(keys.zip(table.numbers("volume_mw")?.iter().zip(prices)))
    });
    let short = |value: f64| (value * 1e6).round() / 1e6;
    let rows = columns.into_iter().flatten();
    rows.map(|((time, name), (mw, price))| {
        (time, name, format!("{} at {}", short(*mw), short(*price)))
    })
    .collect()
}

/// A table for each product: the steps that have an award, and where it is held.
pub(super) fn awards(plant: &Plant, plan: &Plan) -> String {
    let mut text = String::new();
    for (index, reserve) in plant.reserves().iter().enumerate() {
        let row = |step: &DispatchStep| {
            let held = step.reserves.get(index).filter(|held| held.awarded_mw > 0.0)?;
            let shares = (0..reserve.providers.len()).map(|provider| held.held_by(provider));
            let mw = [held.awarded_mw, held.shortfall_mw].into_iter().chain(shares);
            Some([clock(plant, step.time)].into_iter().chain(mw.map(|mw| number(mw, 2))).collect())
        };
        let rows: Vec<Vec<String>> = plan.schedule.iter().filter_map(row).collect();
        let mut headers = vec![reserve.kind.name(), "awarded", "shortfall"];
        headers.extend(reserve.providers.iter().map(|provider| plant.name_of(provider.asset)));
        if !rows.is_empty() {
            text += &aligned(&headers, &rows, 1);
            text += "Reserve in MW of power, and where it is held at the forecast.\n\n";
        }
    }
    text
}

pub(super) fn blocks(plant: &Plant, plan: &Plan) -> String {
    let blocks = plan.results.saved_plan().map(|saved| saved.blocks).unwrap_or_default();
    if blocks.is_empty() {
        return String::new();
    }
    let row = |block: &SavedBlock<'_>| {
        let count = block.volumes_mw.len();
        let [first, last] = [0, count - 1].map(|k| &plan.schedule[block.first_step + k]);
        let step = SignedDuration::from_secs_f64(last.hours * 3600.0);
        let end = last.time.checked_add(step).unwrap_or(last.time);
        vec![
            block.name.to_owned(),
            clock(plant, first.time),
            clock(plant, end),
            number(block.volumes_mw.iter().sum::<f64>() / count as f64, 1),
            number(block.limit, 2),
        ]
    };
    let rows: Vec<_> = blocks.iter().map(row).collect();
    aligned(&["block", "from", "to", "sell MW", "limit"], &rows, 3)
        + &format!("Each is accepted whole or not at all. Limits in {}/MWh.\n\n", plant.currency())
}

/// Each policy's products, and below them its activation. Empty without reserves.
pub(super) fn income(policies: &[(&str, &Totals)]) -> String {
    let (mut rows, mut activations) = (Vec::new(), String::new());
    for (policy, totals) in policies {
        rows.extend(totals.reserves.iter().map(|(product, sold)| {
            let figures = [(sold.awarded_mw_h, 1), (sold.shortfall_mw_h, 1), (sold.income, 0)];
            let names = [product.clone(), (*policy).to_owned()].into_iter();
            names.chain(figures.map(|(value, decimals)| number(value, decimals))).collect()
        }));
        activations.extend(totals.activation.map(|activation| {
            format!(
                "Activation under {policy}, in no other figure: {} MWh up, {} MWh down, paid {}, net {}\n",
                number(activation.up_mwh, 1),
                number(activation.down_mwh, 1),
                number(activation.income, 0),
                number(activation.net, 0),
            )
        }));
    }
    if rows.is_empty() {
        return String::new();
    }
    let headers = ["reserve", "policy", "awarded MW h", "shortfall MW h", "income"];
    format!("\n{}{activations}", aligned(&headers, &rows, 2))
}

pub(super) fn gain(gain: &ReserveGain) -> String {
    let interval = gain.interval.map_or("too few days for an interval".into(), |[low, high]| {
        format!("95% interval {} to {}", number(low, 0), number(high, 0))
    });
    format!(
        "\nReserves gain {} under {} ({interval}); without them it costs {}.\n",
        number(gain.gain, 0),
        gain.policy,
        number(gain.cost_without, 0),
    )
}
