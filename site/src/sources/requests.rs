//! What each service is asked, in its own terms. All times are UTC.

use jiff::Timestamp;

use crate::{
    later,
    settings::{Provider, Service},
};

const DAY: i64 = 24 * 60;
/// ENTSO-E answers for a year at most, and Energinet prefers long windows to many calls.
const LONGEST_WINDOW: i64 = 360 * DAY;
/// When `DayAheadPrices` took over from `Elspotprices`: 1 October 2025, at midnight in Denmark.
const QUARTER_HOURS_FROM: Timestamp = Timestamp::constant(1_759_269_600, 0);

/// One call.
pub struct Request {
    pub url: String,
    /// The end of the time that it asks for.
    pub end: Timestamp,
    /// The source column of day-ahead prices, where the reply has several currencies.
    pub price_column: Option<String>,
}

/// The call for as much as one reply may hold of the time from `start` until past tomorrow.
pub fn request(
    service: &Service,
    (start, now): (Timestamp, Timestamp),
    currency: &str,
    key: Option<&str>,
) -> Request {
    let hour =
        |time: Timestamp| later(Timestamp::UNIX_EPOCH, time.as_second().div_euclid(3600) * 60);
    let (start, mut price_column) = (hour(start), None);
    let mut end = later(start, LONGEST_WINDOW).min(hour(later(now, 2 * DAY)));
    let mut query = form_urlencoded::Serializer::new(String::new());
    let path = match &service.provider {
        Provider::Energinet { dataset, area } => {
            let is_spot = dataset == "DayAheadPrices";
            let (dataset, time, price) = match is_spot && start < QUARTER_HOURS_FROM {
                true => ("Elspotprices", "HourUTC", "SpotPrice"),
                false => (dataset.as_str(), "TimeUTC", "DayAheadPrice"),
            };
            if time == "HourUTC" {
                end = end.min(QUARTER_HOURS_FROM);
            }
            let [start, end] = [start, end].map(|time| time.strftime("%Y-%m-%dT%H:%M").to_string());
            let filter = format!("{{\"PriceArea\":[\"{area}\"]}}");
            query.extend_pairs([("start", &*start), ("end", &end), ("timezone", "UTC")]);
            // Oldest first, so that the next call can go on where a reply was cut short.
            query.extend_pairs([
                ("filter", &*filter),
                ("sort", &format!("{time} asc")),
                ("limit", "0"),
            ]);
            price_column = is_spot.then(|| format!("{price}{currency}"));
            format!("dataset/{dataset}")
        }
        Provider::Entsoe { area } => {
            let [start, end] = [start, end].map(|time| time.strftime("%Y%m%d%H%M").to_string());
            query.extend_pairs([
                ("documentType", "A44"),
                ("in_Domain", area),
                ("out_Domain", area),
            ]);
            query.extend_pairs([("periodStart", start), ("periodEnd", end)]);
            query.extend_pairs(key.map(|key| ("securityToken", key)));
            "api".to_owned()
        }
        Provider::OpenMeteo { latitude, longitude, .. } => {
            let past_days = (now.duration_since(start).as_mins() / DAY).clamp(1, 92);
            query.extend_pairs([
                ("latitude", latitude.to_string()),
                ("longitude", longitude.to_string()),
            ]);
            query.extend_pairs([("hourly", "temperature_2m"), ("timezone", "GMT")]);
            query.extend_pairs([("past_days", &*past_days.to_string()), ("forecast_days", "9")]);
            query.extend_pairs(key.map(|key| ("apikey", key)));
            end = later(now, 2 * DAY);
            "v1/forecast".to_owned()
        }
    };
    // Not every server takes a plus for a space.
    let query = query.finish().replace('+', "%20");
    Request { url: format!("{}/{path}?{query}", service.url), end, price_column }
}
