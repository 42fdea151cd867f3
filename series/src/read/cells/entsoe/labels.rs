//! What an ENTSO-E series is about, in words that `--area` can name.

use super::document::{Document, Fields};

/// The bidding zones of northern and western Europe, by their energy identification codes.
const ZONES: [(&str, &str); 25] = [
    ("10YDK-1--------W", "DK1"),
    ("10YDK-2--------M", "DK2"),
    ("10Y1001A1001A82H", "DE-LU"),
    ("10Y1001A1001A44P", "SE1"),
    ("10Y1001A1001A45N", "SE2"),
    ("10Y1001A1001A46L", "SE3"),
    ("10Y1001A1001A47J", "SE4"),
    ("10YFI-1--------U", "FI"),
    ("10YNO-1--------2", "NO1"),
    ("10YNO-2--------T", "NO2"),
    ("10YNO-3--------J", "NO3"),
    ("10YNO-4--------9", "NO4"),
    ("10Y1001A1001A48H", "NO5"),
    ("10Y1001A1001A39I", "EE"),
    ("10YLV-1001A00074", "LV"),
    ("10YLT-1001A0008Q", "LT"),
    ("10YPL-AREA-----S", "PL"),
    ("10YNL----------L", "NL"),
    ("10YBE----------2", "BE"),
    ("10YFR-RTE------C", "FR"),
    ("10YAT-APG------L", "AT"),
    ("10YCH-SWISSGRIDZ", "CH"),
    ("10YCZ-CEPS-----N", "CZ"),
    ("10YES-REE------0", "ES"),
    ("10YPT-REN------W", "PT"),
];

pub(super) const HEADERS: [&str; 5] = ["Area", "Market", "Sequence", "Kind", "Resolution"];
/// The coupled day-ahead auction, which is meant unless the user names another.
pub(super) const USUAL: &[&str] = &["Day-ahead", "Sequence 1"];

/// A text for each of [`HEADERS`].
pub(super) type Labels = [String; 5];

/// The resolution is left empty: it tells series apart only where they disagree.
pub(super) fn of(series: &Fields, document: &Document) -> Labels {
    let get = |key: &str| series.get(key).map(String::as_str);
    let is_domain = |(key, _): &(&String, &String)| key.ends_with("omain.mRID");
    let mut domains: Vec<_> = series.iter().filter(is_domain).collect();
    if domains.is_empty() {
        domains.extend(document.fields.iter().filter(is_domain));
    }
    let mut areas: Vec<String> = domains.iter().map(|(_, code)| zone(code)).collect();
    areas.dedup();
    let market = match get("contract_MarketAgreement.type") {
        Some("A01") | None => "Day-ahead",
        Some("A07") => "Intraday",
        Some(other) => other,
    };
    let sequence = get("classificationSequence_AttributeInstanceComponent.position").unwrap_or("1");
    let codes = ["businessType", "psrType", "flowDirection.direction", "imbalance_Price.category"];
    let mut kind: Vec<&str> = codes.into_iter().filter_map(get).collect();
    if get("psrType").is_some() && get("outBiddingZone_Domain.mRID").is_some() {
        kind.push("consumption");
    }
    [
        areas.join(" from "),
        market.to_owned(),
        format!("Sequence {sequence}"),
        kind.join(" "),
        String::new(),
    ]
}

fn zone(code: &str) -> String {
    let name = ZONES.iter().find(|(known, _)| *known == code);
    name.map_or_else(|| code.to_owned(), |(_, name)| format!("{name} ({code})"))
}

/// The headers of the price and of the quantity, where the series states them.
pub(super) fn value_headers(series: &Fields, is_day_ahead: bool) -> [Option<String>; 2] {
    let get = |key: &str| series.get(key).map(String::as_str);
    let unit = |code: &str| match code {
        "MAW" => "MW".to_owned(),
        "MWH" => "MWh".to_owned(),
        "KWT" => "kW".to_owned(),
        other => other.to_owned(),
    };
    let price = get("amount").map(|element| {
        let name = match element.trim_end_matches(".amount") {
            "price" if is_day_ahead => "Day-ahead price",
            "imbalance_Price" => "Imbalance price",
            "activation_Price" => "Balancing energy price",
            "procurement_Price" => "Capacity price",
            _ => "Intraday or other price",
        };
        let currency = get("currency_Unit.name").unwrap_or("Currency");
        format!("{name} [{currency}/{}]", unit(get("price_Measure_Unit.name").unwrap_or("MWH")))
    });
    // An energy is turned into its mean power before a coarser step is split.
    let power = |code| unit(code).trim_end_matches(['h', 'H']).to_owned();
    [price, get("quantity_Measure_Unit.name").map(|code| format!("Quantity [{}]", power(code)))]
}
