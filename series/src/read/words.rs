//! The words by which headers are understood, in English, German and the Nordic languages.

/// The words of a text, in lower case: `SpotPriceEUR` has three, and `kWh` one.
#[derive(Clone, Debug, Default)]
pub(super) struct Words(pub Vec<String>);

/// Words to look for. One that ends in `*` may go on, as German and Danish words do.
pub(super) type Vocabulary = &'static [&'static str];

pub(super) const TIME: Vocabulary = &[
    "time",
    "times",
    "timestamp*",
    "date",
    "datetime",
    "datum*",
    "dato*",
    "day",
    "dag",
    "tag",
    "zeit*",
    "uhrzeit",
    "tid",
    "tids*",
    "aika*",
    "hour",
    "hours",
    "stunde",
    "mtu",
    "utc",
    "unix",
    "epoch",
    "period*",
    "start*",
    "interval*",
    "delivery",
    "from",
    "von",
    "fra",
];
pub(super) const HOUR: Vocabulary = &[
    "hour",
    "hours",
    "hr",
    "he",
    "stunde*",
    "time",
    "timer",
    "timme",
    "tunti",
    "uhrzeit",
    "zeit",
    "kl",
    "klokke*",
    "tid",
    "period*",
    "quarter",
    "interval*",
];
pub(super) const END: Vocabulary = &[
    "end", "ending", "ende", "endtime", "to", "until", "bis", "til", "till", "slut*", "stop", "he",
];
pub(super) const START: Vocabulary = &["start*", "begin*", "from", "von", "fra"];
/// Times that say nothing of when a value held.
pub(super) const OTHER_TIME: Vocabulary =
    &["update*", "created", "modified", "published", "issued", "exported", "sunrise", "sunset"];
pub(super) const ZONE: Vocabulary = &["timezone", "zeitzone", "tidszone", "tidszon", "tz"];
pub(super) const AREA: Vocabulary = &[
    "area",
    "areas",
    "pricearea",
    "zone",
    "bzn",
    "region",
    "country",
    "mapcode",
    "gebiet",
    "område",
    "prisområde",
    "elområde",
    "location",
    "station*",
    "sequence",
];
pub(super) const TOTAL: Vocabulary = &[
    "total*",
    "sum",
    "summe",
    "summa",
    "gesamt*",
    "ialt",
    "alt",
    "subtotal",
    "average",
    "avg",
    "mean",
    "min",
    "minimum",
    "max",
    "maximum",
    "mittel*",
    "gennemsnit",
];
pub(super) const CURRENCY: Vocabulary = &["currency", "währung", "valuta"];
pub(super) const UNIT: Vocabulary = &["unit", "units", "einheit", "enhed", "enhet"];
pub(super) const FORECAST: Vocabulary = &["forecast*", "prognos*", "vorhersage*"];

pub(super) const HEAT: Vocabulary = &[
    "heat",
    "heating",
    "varme*",
    "fjernvarme*",
    "värme*",
    "fjärrvärme*",
    "wärme*",
    "waerme*",
    "fernwärme*",
    "lämpö*",
    "kaukolämpö*",
];
pub(super) const PRICE: Vocabulary = &[
    "price",
    "prices",
    "preis*",
    "pris",
    "priser",
    "spot*",
    "elspot*",
    "elpris*",
    "strompreis*",
    "hinta",
];
pub(super) const TEMPERATURE: Vocabulary = &[
    "temp",
    "temperatur*",
    "lufttemperatur*",
    "außentemperatur*",
    "aussentemperatur*",
    "udetemp*",
    "utetemp*",
    "lämpötila",
];
/// Words that leave a heat demand, a power price or an air temperature what it is.
pub(super) const NEUTRAL: Vocabulary = &[
    "demand",
    "load",
    "total",
    "measured",
    "actual",
    "district",
    "day",
    "ahead",
    "electricity",
    "power",
    "outdoor",
    "outside",
    "air",
    "ambient",
    "mean",
    "2m",
    "per",
    "in",
];
/// Words that make it something else.
pub(super) const OTHER_THING: Vocabulary = &[
    "forecast*",
    "prognos*",
    "max*",
    "min",
    "minimum",
    "capacity",
    "solar",
    "waste",
    "pump",
    "varmepump*",
    "wärmepump*",
    "boiler",
    "surplus",
    "loss*",
    "stor*",
    "tank",
    "gas",
    "fuel",
    "oil",
    "coal",
    "biomass",
    "wood*",
    "co2",
    "intraday",
    "imbalance",
    "balancing",
    "up",
    "down",
    "tarif*",
    "tax",
    "fee",
    "cost",
    "apparent",
    "dew*",
    "soil",
    "wet",
    "supply",
    "return",
    "flow",
    "water",
    "river",
    "sea",
    "source",
    "indoor",
    "previous",
];

impl Words {
    pub fn of(text: &str) -> Self {
        let mut words = Vec::new();
        let mut word = String::new();
        let mut after_small_letter = false;
        for c in text.chars().take(400).chain([' ']) {
            let symbol = matches!(c, '€' | '£' | '°');
            let hump = c.is_uppercase() && after_small_letter && word.len() > 1;
            if (!c.is_alphanumeric() || hump) && !word.is_empty() {
                words.push(std::mem::take(&mut word));
            }
            if symbol {
                words.push(c.to_string());
            } else if c.is_alphanumeric() {
                word.extend(c.to_lowercase());
            }
            after_small_letter = c.is_lowercase() || (c.is_ascii_digit() && word.len() > 3);
        }
        Self(words)
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.0.iter().map(String::as_str)
    }

    pub fn has(&self, vocabulary: Vocabulary) -> bool {
        self.iter().any(|word| is_in(word, vocabulary))
    }

    /// Whether `other`'s words occur here, together and in order.
    pub fn includes(&self, other: &Self) -> bool {
        !other.0.is_empty() && self.0.windows(other.0.len()).any(|window| window == other.0)
    }
}

pub(super) fn is_in(word: &str, vocabulary: Vocabulary) -> bool {
    vocabulary.iter().any(|known| match known.strip_suffix('*') {
        Some(stem) => word.starts_with(stem),
        None => word == *known,
    })
}

/// Which of `names` the user means by `wanted`: those equal to it, or else equal up to their unit,
/// or else with it as whole words, or else with it anywhere.
pub(super) fn best_matches(wanted: &str, names: &[&str]) -> Vec<usize> {
    let (wanted_words, wanted) = (Words::of(wanted), wanted.trim().to_lowercase());
    let rank = |name: &&str| {
        let lower = name.to_lowercase();
        let label = lower.split(['[', '(']).next().unwrap_or_default().trim();
        let verbatim = !wanted.is_empty() && lower.contains(&wanted);
        let as_words = Words::of(name).includes(&wanted_words);
        [lower == wanted, label == wanted, verbatim && as_words, verbatim, as_words]
            .iter()
            .position(|fits| *fits)
    };
    let ranks: Vec<Option<usize>> = names.iter().map(rank).collect();
    let best = ranks.iter().flatten().min();
    (0..names.len()).filter(|index| best.is_some() && ranks[*index].as_ref() == best).collect()
}
