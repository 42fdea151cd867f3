//! Units in headers, and conversion between them.

use super::words::{Vocabulary, Words, is_in};

const CURRENCIES: Vocabulary = &[
    "eur", "dkk", "sek", "nok", "gbp", "chf", "pln", "czk", "huf", "ron", "bgn", "isk", "usd",
    "cad", "uah", "rsd",
];
/// Megawatts in each unit of power.
const POWERS: [(&str, f64); 3] = [("kw", 1e-3), ("mw", 1.0), ("gw", 1e3)];
/// Megawatt-hours in each unit of energy.
const ENERGIES: [(&str, f64); 7] = [
    ("kwh", 1e-3),
    ("mwh", 1.0),
    ("gwh", 1e3),
    ("mj", 1.0 / 3600.0),
    ("gj", 1.0 / 3.6),
    ("tj", 1e3 / 3.6),
    ("gcal", 1.163),
];
const CENTS: Vocabulary = &["ct", "cent", "cents", "snt"];
/// Hundredths of one of several crowns.
const ORE: Vocabulary = &["øre", "öre", "ore"];
const CROWNS: Vocabulary = &["kr", "kroner", "kronor"];
const OTHER_UNIT_WORDS: Vocabulary = &[
    "€",
    "£",
    "euro",
    "°",
    "c",
    "f",
    "k",
    "deg",
    "degc",
    "degf",
    "celsius",
    "fahrenheit",
    "kelvin",
    "h",
    "s",
    "per",
    "pr",
    "utc",
    "cet",
    "cest",
];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Unit {
    Unknown,
    /// With its size in MW.
    Power(f64),
    /// Per step, with its size in MWh.
    Energy(f64),
    /// `scale` gives whole currency units per MWh. It is `None` if no energy is named.
    Price {
        currency: Option<String>,
        scale: Option<f64>,
    },
    /// °C = (value + shift) x scale
    Temperature {
        shift: f64,
        scale: f64,
    },
}

/// tidy = (value + shift) x scale, divided by the step's hours if `per_step`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Conversion {
    shift: f64,
    scale: f64,
    per_step: bool,
}

fn is_unit_word(word: &str) -> bool {
    [CURRENCIES, CENTS, ORE, CROWNS, OTHER_UNIT_WORDS].iter().any(|known| is_in(word, known))
        || POWERS.iter().chain(&ENERGIES).any(|(name, _)| *name == word)
}

/// The words that are no part of a unit.
pub(super) fn without_units(words: &Words) -> impl Iterator<Item = &str> {
    words.iter().filter(|word| !is_unit_word(word))
}

/// Whether a cell holds a unit and nothing else, as in a row of units.
pub(super) fn is_only_unit(text: &str) -> bool {
    let words = Words::of(text);
    let bracketed = text.starts_with(['[', '(']) && text.ends_with([']', ')']);
    bracketed || (without_units(&words).next().is_none() && Unit::named_in(&words) != Unit::Unknown)
}

impl Unit {
    pub fn named_in(words: &Words) -> Self {
        let size = |table: &[(&str, f64)]| {
            words.iter().enumerate().find_map(|(at, word)| {
                table.iter().find(|(name, _)| *name == word).map(|(_, size)| (at, *size))
            })
        };
        let energy = size(&ENERGIES);
        let (currency, hundredths) = (currency_in(words), words.has(CENTS) || words.has(ORE));
        let is_money = hundredths
            || words.has(CROWNS)
            || words.has(super::words::CURRENCY)
            || words.has(super::words::PRICE);
        if currency.is_some() || (energy.is_some() && is_money) {
            let currency = currency.or_else(|| words.has(CENTS).then(|| "eur".to_owned()));
            let scale = energy.map(|(_, mwh)| if hundredths { 0.01 / mwh } else { 1.0 / mwh });
            return Self::Price { currency, scale };
        }
        if let Some((at, mwh)) = energy {
            return match words.iter().skip(at + 1).find(|word| !["per", "pr"].contains(word)) {
                Some("h" | "hour") => Self::Power(mwh),
                Some("s") => Self::Power(mwh * 3600.0),
                _ => Self::Energy(mwh),
            };
        }
        size(&POWERS).map_or_else(|| temperature_in(words), |(_, mw)| Self::Power(mw))
    }

    pub fn currency(&self) -> Option<&str> {
        match self {
            Self::Price { currency, .. } => currency.as_deref(),
            _ => None,
        }
    }

    /// How to turn values in this unit into `target`, if they measure the same thing.
    pub fn conversion_to(&self, target: &Self) -> Option<Conversion> {
        let times = |scale| Conversion { scale, ..Conversion::NONE };
        match (self, target) {
            (Self::Unknown, _) | (_, Self::Unknown) => Some(Conversion::NONE),
            (Self::Power(from), Self::Power(to)) | (Self::Energy(from), Self::Energy(to)) => {
                Some(times(from / to))
            }
            (Self::Energy(from), Self::Power(to)) => {
                Some(Conversion { per_step: true, ..times(from / to) })
            }
            (Self::Price { scale: from, .. }, Self::Price { scale: to, .. }) => {
                let alike = self.currency().zip(target.currency()).is_none_or(|(a, b)| a == b);
                alike.then(|| times(from.unwrap_or(1.0) / to.unwrap_or(1.0)))
            }
            _ if self == target => Some(Conversion::NONE),
            (&Self::Temperature { shift, scale }, &CELSIUS) => {
                Some(Conversion { shift, ..times(scale) })
            }
            _ => None,
        }
    }
}

const CELSIUS: Unit = Unit::Temperature { shift: 0.0, scale: 1.0 };

fn currency_in(words: &Words) -> Option<String> {
    // A tidy name may hold any currency's code.
    if let [price, code, mwh] = &words.0[..]
        && (price.as_str(), code.len(), mwh.as_str()) == ("price", 3, "mwh")
        && !is_in(code, &["per", "ore", "snt"])
    {
        return Some(code.clone());
    }
    words.iter().find_map(|word| match word {
        "€" | "euro" => Some("eur".to_owned()),
        "£" => Some("gbp".to_owned()),
        _ => is_in(word, CURRENCIES).then(|| word.to_owned()),
    })
}

fn temperature_in(words: &Words) -> Unit {
    let after_degrees = words.iter().skip_while(|word| !["°", "deg"].contains(word)).nth(1);
    let spelled =
        words.iter().find(|word| is_in(word, &["celsius", "fahrenheit", "kelvin", "degc", "degf"]));
    // A lone letter is a unit only at the end of a temperature's name: `Boiler C` has none.
    let last = words.iter().next_back().filter(|_| words.has(super::words::TEMPERATURE));
    match after_degrees.or(spelled).or(last) {
        Some("c" | "celsius" | "degc") => CELSIUS,
        Some("f" | "fahrenheit" | "degf") => Unit::Temperature { shift: -32.0, scale: 5.0 / 9.0 },
        Some("k" | "kelvin") => Unit::Temperature { shift: -273.15, scale: 1.0 },
        _ => Unit::Unknown,
    }
}

impl Conversion {
    pub const NONE: Self = Self { shift: 0.0, scale: 1.0, per_step: false };

    /// Converts a value that holds for `hours`.
    pub fn apply(self, value: f64, hours: f64) -> f64 {
        let scale = if self.per_step { self.scale / hours } else { self.scale };
        if scale == 1.0 && self.shift == 0.0 {
            return value;
        }
        // Twelve digits drop the arithmetic's noise, so that 0.12819 per kWh is 128.19 per MWh.
        format!("{:.11e}", (value + self.shift) * scale).parse().unwrap_or(f64::NAN)
    }

    /// What it does, in words; `None` if nothing.
    pub fn describe(self) -> Option<String> {
        let steps = [
            (self.shift != 0.0).then(|| format!("minus {}", -self.shift)),
            (self.scale != 1.0).then(|| format!("times {}", self.scale as f32)),
            self.per_step.then(|| "divided by the step's hours".to_owned()),
        ];
        steps.into_iter().flatten().reduce(|all, step| format!("{all}, {step}"))
    }
}
