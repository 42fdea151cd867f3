//! Units, as words spell them, and conversion between them.

use super::words::{self, Vocabulary, Words, is_in};

const CURRENCIES: Vocabulary = &[
    "eur", "dkk", "sek", "nok", "gbp", "chf", "pln", "czk", "huf", "ron", "bgn", "isk", "usd",
    "cad", "uah", "rsd",
];
/// Each prefix's spellings, and its size in millions.
const PREFIXES: [(&str, f64); 4] =
    [("kilo k к", 1e-3), ("mega m м", 1.0), ("giga g г", 1e3), ("tera t", 1e6)];
/// Spellings of the watt. Those after the first two count only with a prefix.
const WATTS: Vocabulary = &["watt", "watts", "w", "wth", "wel", "wt", "we", "вт"];
const WATT_HOURS: Vocabulary = &[
    "wh",
    "whs",
    "whth",
    "whel",
    "wht",
    "watthour*",
    "wattstunde*",
    "wattim*",
    "watttim*",
    "wattitun*",
    "wattuur",
    "втч",
    "втгод",
];
const JOULES: Vocabulary = &["joule", "joules", "j", "дж"];
/// Megawatt-hours in a million British thermal units.
const MMBTU: f64 = 0.293_071_07;
const HOURS: Vocabulary = &["h", "hr", "hour", "hours", "std", "ч", "год"];
const CENTS: Vocabulary = &["ct", "cts", "cent", "cents", "snt", "eurocent*", "eurct"];
/// Hundredths of one of several currencies.
const HUNDREDTHS: Vocabulary = &["øre", "öre", "ore", "pence", "rp", "rappen", "grosz*"];
const MONEY: Vocabulary = &["kr", "kroner", "kronor", "€", "£", "$", "euro", "euros", "zł", "kč"];
const DEGREES: Vocabulary = &["°", "deg", "degree", "degrees", "grad", "grader"];
const SCALES: Vocabulary = &["celsius", "centigrade", "fahrenheit", "kelvin", "degc", "degf", "oc"];
const OTHER_UNIT_WORDS: Vocabulary =
    &["c", "f", "k", "w", "j", "h", "s", "per", "pr", "utc", "cet", "cest"];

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

const CELSIUS: Unit = Unit::Temperature { shift: 0.0, scale: 1.0 };

/// The power or energy that one word stands for.
pub(super) fn measure(word: &str) -> Option<Unit> {
    let prefixed = PREFIXES.iter().flat_map(|(spellings, size)| {
        spellings.split(' ').filter_map(|prefix| Some((word.strip_prefix(prefix)?, *size, true)))
    });
    let unit = |(base, size, has_prefix): (&str, f64, bool)| {
        let is = |spellings: Vocabulary| {
            is_in(base, if has_prefix { spellings } else { &spellings[..2] })
        };
        match base {
            // `TW` is more often drinking water than a terawatt.
            _ if is(WATTS) && size < 1e6 => Some(Unit::Power(size)),
            _ if is_in(base, WATT_HOURS) => Some(Unit::Energy(size)),
            _ if is(JOULES) => Some(Unit::Energy(size / 3600.0)),
            "cal" | "кал" if has_prefix => Some(Unit::Energy(size * 1.163e-3)),
            _ => None,
        }
    };
    match word {
        "вт" => Some(Unit::Power(1e-6)),
        "btu" => Some(Unit::Energy(MMBTU * 1e-6)),
        "kbtu" => Some(Unit::Energy(MMBTU * 1e-3)),
        "mmbtu" => Some(Unit::Energy(MMBTU)),
        _ => prefixed.chain([(word, 1e-6, false)]).find_map(unit),
    }
}

pub(super) fn is_money(word: &str) -> bool {
    [CURRENCIES, CENTS, HUNDREDTHS, MONEY, words::CURRENCY].iter().any(|known| is_in(word, known))
}

pub(super) fn is_unit_word(word: &str) -> bool {
    [CURRENCIES, CENTS, HUNDREDTHS, MONEY, DEGREES, SCALES, OTHER_UNIT_WORDS]
        .iter()
        .any(|known| is_in(word, known))
        || measure(word).is_some()
}

/// The words that are no part of a unit.
pub(super) fn without_units(words: &Words) -> impl Iterator<Item = &str> {
    words.iter().filter(|word| !is_unit_word(word))
}

impl Unit {
    pub fn named_in(words: &Words) -> Self {
        let all = &words.0;
        let word = |at: usize| all.get(at).map_or("", String::as_str);
        let found = (0..all.len()).filter_map(|at| {
            // `MegaWatt` and `K Wh` are two words.
            let before = word(at.wrapping_sub(1));
            let is_prefix = PREFIXES.iter().any(|(all, _)| all.split(' ').any(|one| one == before));
            let joined = is_prefix.then(|| measure(&[before, word(at)].concat())).flatten();
            Some((at, joined.or_else(|| measure(word(at)))?))
        });
        let energy = found.clone().find_map(|(at, unit)| match unit {
            Self::Energy(mwh) => Some((at, mwh)),
            _ => None,
        });
        let currency = currency_in(words);
        let is_price = words.has(words::PRICE) || words.iter().any(is_money);
        let hundredths = words.has(CENTS) || words.has(HUNDREDTHS);
        if currency.is_some() || (energy.is_some() && is_price) {
            let currency = currency.or_else(|| words.has(CENTS).then(|| "eur".to_owned()));
            let scale = energy.map(|(_, mwh)| if hundredths { 0.01 / mwh } else { 1.0 / mwh });
            return Self::Price { currency, scale };
        }
        if let Some((at, mwh)) = energy {
            return match words.iter().skip(at + 1).find(|word| !["per", "pr"].contains(word)) {
                Some("h" | "hr" | "hour" | "std" | "ч" | "год") => Self::Power(mwh),
                Some("s") => Self::Power(mwh * 3600.0),
                _ => Self::Energy(mwh),
            };
        }
        match (found.clone().next(), temperature_in(words)) {
            (Some((at, Self::Power(mw))), _) if is_in(word(at + 1), HOURS) => Self::Energy(mw),
            (Some((_, power)), _) => power,
            (None, Self::Unknown) if word(all.len().wrapping_sub(1)) == "w" => Self::Power(1e-6),
            (None, temperature) => temperature,
        }
    }

    /// The unit of values that count in `factor` of this one, as tenths of a degree do.
    pub fn times(self, factor: f64) -> Self {
        match self {
            Self::Power(size) => Self::Power(size * factor),
            Self::Energy(size) => Self::Energy(size * factor),
            Self::Price { currency, scale } => {
                Self::Price { currency, scale: Some(scale.unwrap_or(1.0) * factor) }
            }
            Self::Temperature { shift, scale } => {
                Self::Temperature { shift: shift / factor, scale: scale * factor }
            }
            Self::Unknown => self,
        }
    }

    /// Whether it is a power or an energy.
    pub fn is_amount(&self) -> bool {
        matches!(self, Self::Power(_) | Self::Energy(_))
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

fn currency_in(words: &Words) -> Option<String> {
    // A tidy name may hold any currency's code.
    if let [price, code, mwh] = &words.0[..]
        && (price.as_str(), code.len(), mwh.as_str()) == ("price", 3, "mwh")
        && !is_in(code, &["per", "ore", "snt", "cts", "zł", "kč", "€"])
    {
        return Some(code.clone());
    }
    let code = |word| match word {
        "€" | "euro" | "euros" => Some("eur"),
        "£" | "pence" => Some("gbp"),
        "zł" => Some("pln"),
        "kč" => Some("czk"),
        "rp" | "rappen" if words.iter().any(|word| measure(word).is_some()) => Some("chf"),
        _ => is_in(word, CURRENCIES).then_some(word),
    };
    words.iter().find_map(code).map(str::to_owned)
}

fn temperature_in(words: &Words) -> Unit {
    let after_degrees = words.iter().skip_while(|word| !is_in(word, DEGREES)).nth(1);
    let spelled = words
        .iter()
        .find(|word| is_in(word, SCALES) && (*word != "oc" || words.has(words::TEMPERATURE)));
    // A lone letter is a unit only at the end of a temperature's name: `Boiler C` has none.
    let last = words.iter().next_back().filter(|_| words.has(words::TEMPERATURE));
    let scale = |word| match word {
        "c" | "с" | "celsius" | "centigrade" | "degc" | "oc" => Some(CELSIUS),
        "f" | "fahrenheit" | "degf" => Some(Unit::Temperature { shift: -32.0, scale: 5.0 / 9.0 }),
        "k" | "kelvin" => Some(Unit::Temperature { shift: -273.15, scale: 1.0 }),
        _ => None,
    };
    [after_degrees, spelled, last].into_iter().flatten().find_map(scale).unwrap_or(Unit::Unknown)
}

/// tidy = (value + shift) x scale, divided by the step's hours if `per_step`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Conversion {
    shift: f64,
    scale: f64,
    pub per_step: bool,
}

impl Conversion {
    pub const NONE: Self = Self { shift: 0.0, scale: 1.0, per_step: false };

    /// Converts a value that holds for `hours`.
    pub fn apply(self, value: f64, hours: f64) -> f64 {
        let scale = if self.per_step { self.scale / hours } else { self.scale };
        if scale == 1.0 && self.shift == 0.0 {
            value
        } else {
            without_noise((value + self.shift) * scale)
        }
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

/// Twelve digits drop the arithmetic's noise, so that 0.12819 per kWh is 128.19 per MWh.
pub(crate) fn without_noise(value: f64) -> f64 {
    format!("{value:.11e}").parse().unwrap_or(f64::NAN)
}
