//! The data services of the synthetic town, and their faults.

use heatplan::TimeGrid;
use heatplan_site::later;
use jiff::{Timestamp, tz::TimeZone};
use serde_json::json;

use crate::{
    mock::{Call, Reply},
    support::{at, value},
};

const DAY: i64 = 24 * 60;
/// Its price is revised on the morning of that day.
const REVISED_HOUR: &str = "2025-10-25T18:00";

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Fault {
    #[default]
    None,
    TooMany,
    Empty,
    Down,
}

#[derive(Default)]
pub struct World {
    pub now: Timestamp,
    pub fault: Fault,
}

/// Energi Data Service and Open-Meteo, as far as each has published by now.
pub fn answer(World { now, fault }: &World, Call { path, query }: &Call) -> Option<Reply> {
    let is_spot = path.ends_with("rices");
    match fault {
        Fault::Down => return None,
        Fault::TooMany if is_spot => {
            return Some(("429 Too Many\r\nRetry-After: 1800", String::new()));
        }
        Fault::Empty if is_spot => return Some(("200 OK", json!({ "records": [] }).to_string())),
        _ => {}
    }
    if path == "/v1/forecast" {
        let midnight = now.to_zoned_datetime(TimeZone::UTC).start_of_day().unwrap().timestamp();
        let [past, ahead] =
            ["past_days", "forecast_days"].map(|key| DAY * query[key].parse::<i64>().unwrap());
        let grid = TimeGrid::spanning(later(midnight, -past), later(midnight, ahead), 3600);
        let degrees = |time| {
            value(if time < *now { "temperature_c" } else { "temperature_forecast_c" }, time)
        };
        let hourly = json!({
            "time": Vec::from_iter(grid.times().map(|time| time.strftime("%FT%H:%M").to_string())),
            "temperature_2m": Vec::from_iter(grid.times().map(degrees)),
        });
        let units = json!({ "time": "iso8601", "temperature_2m": "°C" });
        return Some((
            "200 OK",
            json!({ "utc_offset_seconds": 0, "hourly_units": units, "hourly": hourly }).to_string(),
        ));
    }
    assert_eq!((&*query["timezone"], &*query["limit"]), ("UTC", "0"));
    let [start, end] = ["start", "end"].map(|key| format!("{}Z", query[key]).parse().unwrap());
    let local = now.in_tz("Europe/Copenhagen").unwrap();
    let days = if local.hour() >= if is_spot { 13 } else { 8 } { 2 } else { 1 };
    let published = heatplan_series::day_start(local.date(), days, local.time_zone());
    let (time_key, price_key, step) = match path.as_str() {
        "/dataset/Elspotprices" => ("HourUTC", "SpotPriceEUR", 3600),
        "/dataset/DayAheadPrices" => ("TimeUTC", "DayAheadPriceEUR", 900),
        _ => ("TimeUTC", "UpPriceEUR", 3600),
    };
    let record = |time: Timestamp| {
        let is_revised = is_spot
            && *now >= at("2025-10-25T07:00")
            && (at(REVISED_HOUR)..later(at(REVISED_HOUR), 60)).contains(&time);
        let price = if is_revised {
            -5.0
        } else {
            value(if is_spot { "price_eur_mwh" } else { "mfrr_up_capacity_eur_mw_h" }, time)
        };
        json!({ time_key: time.strftime("%FT%T").to_string(), "PriceArea": "DK1", price_key: price })
    };
    let records =
        Vec::from_iter(TimeGrid::spanning(start, published.min(end), step).times().map(record));
    Some(("200 OK", json!({ "records": records }).to_string()))
}
