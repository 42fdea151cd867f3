//! The columns of Energinet's reserve and imbalance data sets, under heatplan's names.

use super::frame::Frame;

/// A header in lower case and without underscores, and its name. `*` stands for the direction, `$`
/// for the currency, and `?` for a product that only the data set's name tells.
const COLUMNS: [(&str, &str); 15] = [
    ("imbalanceprice$", "imbalance_price_$_mwh"),
    ("mfrrmarginalprice*$", "mfrr_*_energy_$_mwh"),
    ("balancingpowerprice*$", "mfrr_*_energy_$_mwh"),
    ("mfrrsa*$", "mfrr_*_energy_$_mwh"),
    ("mfrrlocal*mw", "mfrr_*_activated_mw"),
    ("afrrvwa*$", "afrr_*_energy_$_mwh"),
    ("afrr*mw", "afrr_*_activated_mw"),
    ("*price$", "?_*_capacity_$_mw_h"),
    ("*procuredmw", "?_*_procured_mw"),
    ("mfrr*price$", "mfrr_*_capacity_$_mw_h"),
    ("mfrr*purchased", "mfrr_*_procured_mw"),
    ("afrr*price$", "afrr_*_capacity_$_mw_h"),
    ("afrr*capprice$", "afrr_*_capacity_$_mw_h"),
    ("afrr*purchased", "afrr_*_procured_mw"),
    ("mfrr*actbal", "mfrr_*_activated_mw"),
];

/// Whether the times stand as Energi Data Service heads them. They are always starts.
pub(super) fn has_its_times(frame: &Frame) -> bool {
    let is_time = |key: &str| {
        ["time", "hour", "minutes5", "minutes15"].iter().any(|start| {
            key.strip_prefix(start).is_some_and(|clock| clock == "utc" || clock == "dk")
        })
    };
    frame.headers.iter().any(|header| is_time(&header.key()))
}

/// Each column's name, if it has one. `targets` may tell the product where the file does not; else
/// the name starts with `?`.
pub(super) fn names(frame: &Frame, targets: &[String]) -> Vec<Option<String>> {
    let product_in = |text: &str| {
        let text = text.to_lowercase();
        // The extra auction, and other reserves, have the same headers.
        let is_other = ["extra", "fcr", "ffr"].iter().any(|other| text.contains(other));
        let mut named = ["mfrr", "afrr"].into_iter().filter(|product| text.contains(product));
        named.next().filter(|_| named.next().is_none() && !is_other)
    };
    let data_set = frame.titles().find(|title| title.starts_with("dataset "));
    let stated = product_in(data_set.as_deref().unwrap_or(frame.sheet.file_name()));
    let product = stated.or_else(|| product_in(&targets.join(" "))).unwrap_or("?");
    let is_theirs = has_its_times(frame);
    let name = |key: String| {
        let direction = ["up", "down"].into_iter().find(|word| key.contains(word)).unwrap_or("up");
        let currency = ["eur", "dkk"].into_iter().find(|code| key.ends_with(code)).unwrap_or("eur");
        let filled = |pattern: &str| {
            pattern.replace('*', direction).replace('$', currency).replace('?', product)
        };
        COLUMNS.iter().find(|(header, _)| filled(header) == key).map(|(_, name)| filled(name))
    };
    frame
        .headers
        .iter()
        .map(|header| is_theirs.then(|| header.key().replace('_', "")).and_then(name))
        .collect()
}

/// The price of scheduled activations stands in for the marginal price, where no file has that.
pub(super) fn gives_way(header_key: &str) -> bool {
    header_key.starts_with("mfrrsa")
}

/// An activation is published as `null` where there was none, and downwards with a minus.
pub(super) fn mend_activations(frame: &Frame, column: usize, values: &mut [f64]) {
    let header = |column: usize| frame.headers[column].key();
    let price = (0..frame.headers.len())
        .find(|other| gives_way(&header(*other)) && header(*other).ends_with("eur"));
    let price = price.filter(|_| header(column).starts_with("mfrrlocal"));
    for (value, row) in values.iter_mut().zip(&frame.rows) {
        let is_published =
            price.is_some_and(|price| super::number::is_number(frame.sheet.text(*row, price)));
        *value = if value.is_nan() && is_published { 0.0 } else { value.abs() };
    }
}

/// In the forecasts of wind and sun: the column of their kinds, and that of the day-ahead values.
pub(super) fn forecast_columns(frame: &Frame) -> Option<(usize, usize)> {
    let find = |key: &str| frame.headers.iter().position(|header| header.key() == key);
    find("forecasttype").zip(find("forecastdayahead"))
}
