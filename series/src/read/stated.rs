//! What a header, a cell or a title states of a unit, and whether that is understood.

use super::{
    faults::short,
    unit::{Unit, is_money, is_unit_word, measure},
    words::{self, Vocabulary, Words, is_in},
};

/// Units of things that are no power, energy, price or temperature.
const FOREIGN: Vocabulary = &[
    "m3", "m³", "nm3", "nm³", "m2", "m²", "kva", "mva", "kvar", "mvar", "kvah", "kvarh", "mvarh",
    "kwp", "mbtu", "therms", "kg", "tonnes", "tons", "litre*", "liter*", "mm", "hpa", "kpa", "bar",
    "km", "ampere", "volt*", "percent", "pct", "prozent", "pulses", "impulse",
];
/// The same, but only where nothing but a unit can stand.
const SHORT_FOREIGN: Vocabulary = &[
    "a", "v", "va", "var", "l", "t", "m", "pa", "pu", "hz", "hp", "tw", "ton", "therm", "cal",
    "toe", "imp",
];
const FACTORS: [(&str, f64); 8] = [
    ("0.1", 0.1),
    ("0,1", 0.1),
    ("1/10", 0.1),
    ("0.01", 0.01),
    ("0,01", 0.01),
    ("1/100", 0.01),
    ("0.001", 1e-3),
    ("0,001", 1e-3),
];
const MULTIPLES: Vocabulary =
    &["tsd", "tausend", "thousand*", "tusind*", "tusen", "mio", "million*", "tenth*", "zehntel*"];
/// What an energy may be per, and still be that of a step or a power.
const PER_TIME: Vocabulary = &[
    "h",
    "hr",
    "hour",
    "std",
    "s",
    "ч",
    "год",
    "15*",
    "30*",
    "60*",
    "1h",
    "¼*",
    "interval*",
    "step",
    "period*",
];

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Stated {
    pub unit: Unit,
    /// What stands for a unit there, and is not understood.
    pub unclear: Option<String>,
}

impl Stated {
    pub fn in_text(text: &str) -> Self {
        let text: String = text.chars().take(400).collect();
        let (words, groups) = (Words::of(&text), bracketed(&text));
        let whole = Unit::named_in(&words);
        let unclear = |what: &str| {
            let unit =
                if matches!(whole, Unit::Price { .. }) { whole.clone() } else { Unit::Unknown };
            Self { unit, unclear: Some(short(what)) }
        };
        // `Boiler 2 (10 MW) [kW]` is in kW.
        let alone = |(group, _): &(&str, bool)| {
            match Words::of(group) {
                own if !own.iter().all(is_unit_word) => None,
                own if own.0.len() == 1 && words.has(words::TEMPERATURE) => {
                    Some(Unit::named_in(&Words::of(&format!("temp {group}"))))
                }
                own if own.0 == ["j"] => Some(Unit::Energy(1e-6 / 3600.0)),
                own => Some(Unit::named_in(&own)),
            }
            .filter(|unit| *unit != Unit::Unknown && !matches!(whole, Unit::Price { .. }))
        };
        let in_brackets = groups.iter().rev().find_map(alone);
        let unit = in_brackets.clone().unwrap_or(whole.clone());
        if let Some(ratio) = odd_ratio(&text, &unit) {
            return unclear(&ratio);
        }
        if let Some(factor) = factor_in(&text).filter(|_| unit != Unit::Unknown) {
            return Self { unit: unit.times(factor), unclear: None };
        }
        let is_multiple = |group: &str| {
            let own = Words::of(group);
            let is_count = |word: &str| word.trim_start_matches('x').starts_with(char::is_numeric);
            let plain =
                |word| is_count(word) || is_unit_word(word) || ["x", "in", "e"].contains(&word);
            own.iter().take_while(|word| !is_unit_word(word)).any(is_count)
                && own.iter().all(plain)
                && own.iter().any(is_unit_word)
        };
        let odd = groups.iter().find(|(group, is_square)| match unit {
            Unit::Unknown => looks_like_unit(group, *is_square),
            _ => {
                in_brackets.is_none()
                    && is_multiple(group)
                    && Unit::named_in(&Words::of(group)) != Unit::Unknown
            }
        });
        let outside = match unit {
            Unit::Unknown => {
                words.iter().next_back().is_some_and(|last| is_in(last, FOREIGN))
                    || text.ends_with('%')
            }
            _ => words.has(MULTIPLES),
        };
        let is_coin =
            |word: &str| is_in(word, &["ct", "cent", "cents", "snt", "øre", "öre", "pence"]);
        let coins_alone = words.iter().any(is_coin)
            && words.has(words::PRICE)
            && !matches!(unit, Unit::Price { scale: Some(_), .. });
        match odd {
            Some((group, _)) => unclear(group),
            None if outside || coins_alone => unclear(&text),
            None => Self { unit, unclear: None },
        }
    }

    /// For a cell in which nothing but a unit can stand.
    pub fn in_cell(text: &str) -> Self {
        Self::in_text(&format!("[{text}]"))
    }

    /// Whether another place may still say more.
    pub fn is_open(&self) -> bool {
        self.unclear.is_none()
            && matches!(
                self.unit,
                Unit::Unknown
                    | Unit::Price { scale: None, .. }
                    | Unit::Price { currency: None, .. }
            )
    }
}

/// The texts in brackets, each with whether they are square.
fn bracketed(text: &str) -> Vec<(&str, bool)> {
    let inner = |(at, open): (usize, &str)| {
        let rest = &text[at + 1..];
        let end =
            rest.find(['(', '[', ')', ']']).filter(|end| rest[*end..].starts_with([')', ']']))?;
        Some((rest[..end].trim(), open == "[" || text[..at].ends_with('[')))
    };
    text.match_indices(['(', '[']).filter_map(inner).collect()
}

/// Round brackets hold all sorts of remarks, and square ones mostly units.
fn looks_like_unit(text: &str, is_square: bool) -> bool {
    let words = Words::of(text);
    let is_remark = |word: &str| {
        [
            words::TOTAL,
            words::NEUTRAL,
            words::FORECAST,
            words::HEAT,
            words::PRICE,
            words::TEMPERATURE,
        ]
        .iter()
        .any(|known| is_in(word, known))
            || is_in(
                word,
                &[
                    "°", "deg", "degree*", "grad", "grader", "utc", "cet", "cest", "kr", "kroner",
                    "kronor", "$", "currency",
                ],
            )
    };
    if words.iter().all(is_remark) {
        return text.contains('%');
    }
    // Such as a sensor's height, `2 m`, or the step, `15 min`.
    let after_number = text.trim_start_matches(|c: char| c.is_ascii_digit());
    if after_number != text && ["m", "cm", "min", "h"].contains(&after_number.trim()) {
        return false;
    }
    let is_short = words.0.len() <= 3 && text.chars().count() <= 12;
    // Such as `DK1`.
    let is_code = text.len() > 1
        && text.chars().all(|c| c.is_ascii_uppercase() || c.is_ascii_digit() || "-/".contains(c))
        && !text.contains(['W', 'J']);
    let is_foreign = words
        .iter()
        .all(|word| is_in(word, FOREIGN) || is_in(word, SHORT_FOREIGN) || is_unit_word(word));
    let other_script = text.chars().any(|c| c.is_alphabetic() && c > '\u{24f}');
    let is_symbol = text.chars().count() <= 5 && text.chars().skip(1).any(|c| "WJ".contains(c));
    is_foreign
        || (is_short
            && !is_code
            && (is_square || is_symbol || other_script || text.contains(['/', '%'])))
}

/// A ratio such as `W/m²`, `kg/MWh` or `EUR/t`, which only has a known unit in it.
fn odd_ratio(text: &str, unit: &Unit) -> Option<String> {
    let parts: Vec<Words> = text.split('/').map(Words::of).collect();
    let mut pairs =
        parts.windows(2).filter_map(|pair| Some((pair[0].0.last()?, pair[1].0.first()?)));
    let (above, below) = pairs.find(|(above, below)| {
        let is_price =
            matches!(unit, Unit::Price { scale: None, .. }) && is_money(above) && !is_money(below);
        *above == "w" || measure(above).is_some() || measure(below).is_some() || is_price
    })?;
    let is_usual = match (measure(above), measure(below)) {
        (Some(Unit::Energy(_)), _) => is_in(below, PER_TIME),
        (None, Some(Unit::Energy(_))) if matches!(unit, Unit::Price { .. }) => {
            is_money(above) || is_in(above, words::PRICE) || is_in(above, &["c", "p", "gr"])
        }
        // German tables write `Leistung / kW`.
        (None, Some(_)) if unit.is_amount() => {
            !is_in(above, FOREIGN) && !is_in(above, &["g", "t", "l", "w"])
        }
        _ => false,
    };
    (!is_usual).then(|| format!("{above}/{below}"))
}

/// A fraction just before the unit, as in `0.1 °C`.
fn factor_in(text: &str) -> Option<f64> {
    let stands = |written: &str| {
        text.match_indices(written).any(|(at, _)| {
            let after = text[at + written.len()..].trim_start_matches([' ', 'x', '*']);
            !text[..at].ends_with(|c: char| c.is_ascii_digit() || ".,".contains(c))
                && Words::of(after).iter().next().is_some_and(is_unit_word)
        })
    };
    FACTORS.into_iter().find_map(|(written, factor)| stands(written).then_some(factor))
}

/// Whether a cell holds a known unit and nothing else.
pub(super) fn is_known_unit(text: &str) -> bool {
    let words = Words::of(text);
    text.len() < 40 && words.iter().all(is_unit_word) && Unit::named_in(&words) != Unit::Unknown
}

/// Whether a cell holds any unit and nothing else, as in a row of units.
pub(super) fn is_only_unit(text: &str) -> bool {
    let words = Words::of(text);
    let bracketed = text.starts_with(['[', '(']) && text.ends_with([']', ')']);
    let is_foreign = (words.has(FOREIGN) || text.contains('/'))
        && !words.0.is_empty()
        && words
            .iter()
            .all(|word| is_in(word, FOREIGN) || is_in(word, SHORT_FOREIGN) || is_unit_word(word));
    bracketed || text == "%" || (is_foreign && text.len() > 1) || is_known_unit(text)
}
