//! Made-up reserve markets beside the town's spot prices, and a made-up auction.

use std::fmt::Write;

use jiff::{SignedDuration, Timestamp};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use super::synthetic::{Drift, TOWN};
use crate::Result;

/// Local midnight before 15 January 2026.
const DELIVERY_START: Timestamp = Timestamp::constant(1_768_431_600, 0);

/// Capacity is mostly cheap, and dear in spells and when power is.
pub fn market_csv() -> Result<String> {
    let mut random = ChaCha8Rng::seed_from_u64(730);
    let mut drifts = [40.0, 3.0, 1.5].map(Drift::over);
    let mut csv = String::from(
        "time,mfrr_up_capacity_eur_mw_h,mfrr_up_procured_mw,mfrr_up_energy_eur_mwh,mfrr_up_activated_mw\n",
    );
    for (time, spot) in spot_prices()? {
        let [spell, scarcity, deficit] = drifts.each_mut().map(|drift| drift.next(&mut random));
        let capacity =
            (1.6 + 0.8 * spell + 0.7 * scarcity + 0.015 * (spot.min(250.0) - 90.0)).exp();
        let shortage = (deficit - 0.9).max(0.0);
        let (procured, energy) = (300.0 + 25.0 * spell, spot + 160.0 * shortage);
        let _ =
            writeln!(csv, "{time},{capacity:.2},{procured:.0},{energy:.2},{:.0}", 120.0 * shortage);
    }
    Ok(csv)
}

/// The capacity prices of the other three products. Down is dear when power is cheap.
pub fn other_markets_csv() -> Result<String> {
    // Each product's logarithmic level, and its slope in the spot price.
    let products =
        [("mfrr_down", 1.0, -0.012), ("afrr_up", 2.6, 0.008), ("afrr_down", 2.2, -0.008)];
    let mut random = ChaCha8Rng::seed_from_u64(731);
    let mut drifts = products.map(|_| Drift::over(12.0));
    let names = products.map(|(name, ..)| format!("{name}_capacity_eur_mw_h"));
    let mut csv = format!("time,{}\n", names.join(","));
    for (time, spot) in spot_prices()? {
        csv += &time;
        for ((_, level, slope), drift) in products.iter().zip(&mut drifts) {
            let shift = 0.8 * drift.next(&mut random) + slope * (spot.clamp(0.0, 250.0) - 90.0);
            let _ = write!(csv, ",{:.2}", (level + shift).exp());
        }
        csv.push('\n');
    }
    Ok(csv)
}

/// The town's, each with its time.
fn spot_prices() -> Result<Vec<(String, f64)>> {
    let of_row = |row: &str| {
        let cells: Vec<&str> = row.split(',').collect();
        (cells[0].to_owned(), cells[2].parse().unwrap_or_default())
    };
    Ok(TOWN.history_csv()?.lines().skip(1).map(of_row).collect())
}

/// In the shape that Nord Pool's Auction API gives, with invented ids.
pub fn auction_json() -> String {
    let time = |hour: i64| DELIVERY_START + SignedDuration::from_hours(hour);
    let contract = |hour: i64| {
        let id = format!("SYNTHETIC-{:02}", hour + 1);
        json!({ "id": id, "deliveryStart": time(hour), "deliveryEnd": time(hour + 1) })
    };
    let auction = json!({
        "id": "SYNTHETIC",
        "name": "A synthetic day-ahead auction for 2026-01-15",
        "state": "Open",
        "closeForBidding": time(-12),
        "deliveryStart": time(0),
        "deliveryEnd": time(24),
        "currencies": [{ "currencyCode": "EUR", "minPrice": -600, "maxPrice": 4000 }],
        "portfolios": [{ "name": "Town", "currency": "EUR", "areas": [{ "code": "DK1" }] }],
        "contracts": [{ "areaCode": "DK1", "contracts": (0..24).map(contract).collect::<Value>() }],
    });
    format!("{auction:#}\n")
}
