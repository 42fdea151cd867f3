//! The tables of `site.toml` that say where the data come from.

use std::path::{Path, PathBuf};

use heatplan_series::{
    ReadOptions,
    toml_file::{Allowed, Entry, Section},
};
use jiff::tz::TimeZone;
use ureq::http::Uri;

use super::{secret, texts, with_text};
use crate::{Secret, server::is_loopback};

/// A watched folder.
#[derive(Clone, Debug)]
pub struct Folder {
    /// Its table, such as `folder.inbox`.
    pub name: String,
    pub path: PathBuf,
    pub options: ReadOptions,
}

/// A data service.
#[derive(Clone, Debug)]
pub struct Service {
    /// Its table, such as `energinet.spot`.
    pub name: String,
    pub provider: Provider,
    /// With no `/` at its end.
    pub url: String,
    pub key: Option<Secret>,
    pub every_minutes: i64,
    /// How far back the first call reaches.
    pub history_days: i64,
    pub options: ReadOptions,
}

#[derive(Clone, Debug)]
pub enum Provider {
    Energinet { dataset: String, area: String },
    OpenMeteo { latitude: f64, longitude: f64, fills_past: bool },
    Entsoe { area: String },
}

impl Folder {
    pub(super) fn read_all(root: &mut Section<'_>, site: &Path, zone: &TimeZone) -> Vec<Self> {
        let read = |(name, entry): (&str, Entry<'_>)| {
            let mut section = entry.section()?;
            let path = section.get("path").and_then(|entry| entry.text()).unwrap_or(name);
            let mut options = columns(&mut section).keeping_issues();
            let own = section.get("timezone").and_then(|entry| entry.zone());
            options.zone = Some(own.unwrap_or_else(|| zone.clone()));
            options.areas = section.get("area").map(one_or_more).unwrap_or_default();
            options.sheet = section.get("sheet").and_then(|entry| entry.text()).map(str::to_owned);
            options.date_order = section.get("date_order").and_then(choice);
            options.decimal_mark = section.get("decimal").and_then(choice);
            options.stamps = section.get("stamps").and_then(choice);
            options.energy = section.get("energy").and_then(choice);
            options.units = section.get("unit").map(one_or_more).unwrap_or_default();
            options.hold_hours = section.number("hold", Allowed::POSITIVE);
            Some(Self { name: format!("folder.{name}"), path: site.join(path), options })
        };
        root.entries_of("folder").into_iter().filter_map(read).collect()
    }
}

impl Service {
    pub(super) fn read_all(root: &mut Section<'_>, site: &Path) -> Vec<Self> {
        let mut services = Vec::new();
        for kind in ["energinet", "entsoe", "open_meteo"] {
            for (name, entry) in root.entries_of(kind) {
                let read = |section| Self::read(kind, name, section, site);
                services.extend(entry.section().and_then(read));
            }
        }
        services
    }

    fn read(kind: &str, name: &str, mut section: Section<'_>, site: &Path) -> Option<Self> {
        let (mut options, mut key) = (ReadOptions::default(), None);
        let (provider, url, every) = match kind {
            "energinet" => {
                let dataset = section.get("dataset").and_then(code);
                let dataset = dataset.unwrap_or_else(|| "DayAheadPrices".to_owned());
                let area = section.required("area", "\"DK1\"").and_then(code);
                options = columns(&mut section);
                let provider = area.map(|area| Provider::Energinet { dataset, area });
                (provider, "https://api.energidataservice.dk", 15)
            }
            "entsoe" => {
                let area = section.required("area", "\"10YDK-1--------W\"").and_then(code);
                (area.map(|area| Provider::Entsoe { area }), "https://web-api.tp.entsoe.eu", 15)
            }
            _ => (weather(&mut section), "https://api.open-meteo.com", 180),
        };
        if kind != "energinet" {
            key = secret(&mut section, ["key_variable", "key_file"], site);
        }
        if kind == "entsoe" && key.is_none() {
            let fix = "add `key_variable = \"ENTSOE_TOKEN\"`, or `key_file`";
            section.report("key_variable", format!("[entsoe.{name}] names no key"), fix);
        }
        let own_url = section.get("url").and_then(|entry| address(entry, key.is_some()));
        let every =
            section.get("every_minutes").and_then(|own| own.whole(5, 1440)).unwrap_or(every);
        let days = section.get("history_days").and_then(|entry| entry.whole(2, 3660));
        Some(Self {
            name: format!("{kind}.{name}"),
            provider: provider?,
            url: own_url.unwrap_or(url).trim_end_matches('/').to_owned(),
            key,
            every_minutes: every.into(),
            history_days: days.unwrap_or(365).into(),
            options,
        })
    }
}

fn weather(section: &mut Section<'_>) -> Option<Provider> {
    let [latitude, longitude] = [("latitude", 90.0), ("longitude", 180.0)]
        .map(|(key, most)| section.required(key, "55.7")?.number(Allowed::between(-most, most)));
    let fills_past = section.get("fills_past").and_then(|entry| entry.boolean()).unwrap_or(true);
    Some(Provider::OpenMeteo { latitude: latitude?, longitude: longitude?, fills_past })
}

/// As `--column` and `--as` of `heatplan import`.
fn columns(section: &mut Section<'_>) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.columns = section.get("column").map(one_or_more).unwrap_or_default();
    options.targets = section.get("as").map(one_or_more).unwrap_or_default();
    options
}

fn one_or_more(entry: Entry<'_>) -> Vec<String> {
    entry.value().as_str().map_or_else(|| texts(entry), |text| vec![text.to_owned()])
}

fn choice<T: std::str::FromStr<Err = heatplan_series::InputError>>(entry: Entry<'_>) -> Option<T> {
    let report = |error: T::Err| {
        error.problems.into_iter().for_each(|own| entry.report("is not known", own.fix));
    };
    entry.text()?.parse().map_err(report).ok()
}

/// A name that goes into an address as it is.
fn code(entry: Entry<'_>) -> Option<String> {
    let text = entry.text()?;
    if text.is_empty() || !text.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c)) {
        entry
            .report("is not a code", "use only letters, digits, - and _, as the service spells it");
    }
    Some(text.to_owned())
}

fn address(entry: Entry<'_>, has_key: bool) -> Option<&str> {
    let (entry, text) = with_text(entry)?;
    let uri = text.parse::<Uri>().ok().filter(|uri| uri.query().is_none() && !text.contains('@'));
    match uri.as_ref().and_then(|uri| uri.scheme_str().zip(uri.host())) {
        Some(("http", host)) if has_key && !is_loopback(host) => {
            entry.report("would send the key unencrypted", "use https://");
        }
        Some(("http" | "https", _)) => {}
        _ => entry.report("is not a plain address", "write it like \"https://example.com\""),
    }
    Some(text)
}
