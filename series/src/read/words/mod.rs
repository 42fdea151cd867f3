//! Splits a text into words, and looks for known ones among them.

mod vocabulary;

pub(super) use vocabulary::*;

/// The words of a text, in lower case: `SpotPriceEUR` has three, and `kWh` one.
#[derive(Clone, Debug, Default)]
pub(super) struct Words(pub Vec<String>);

/// Words to look for. A `*` at its end or start stands for the rest of a compound word.
pub(super) type Vocabulary = &'static [&'static str];

impl Words {
    pub fn of(text: &str) -> Self {
        let mut words = Vec::new();
        let mut word = String::new();
        let mut after_small_letter = false;
        let plain = |c: char| match c {
            'º' | '˚' => ['°', '\0'],
            '℃' => ['°', 'C'],
            '℉' => ['°', 'F'],
            '¢' => ['c', 't'],
            '㎾' => ['k', 'W'],
            '㎿' => ['M', 'W'],
            // Full-width letters.
            '！'..='～' => [char::from((c as u32 - 0xfee0) as u8), '\0'],
            _ => [c, '\0'],
        };
        for c in text.chars().take(400).flat_map(plain).filter(|c| *c != '\0').chain([' ']) {
            let symbol = matches!(c, '€' | '£' | '$' | '°');
            let hump = c.is_uppercase() && after_small_letter && word.chars().nth(1).is_some();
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
        // A letter is a coin only in a price such as `c/kWh`.
        for at in (1..words.len()).filter(|_| text.contains('/')) {
            let coins = [("c", "ct"), ("p", "pence"), ("gr", "grosz")];
            let is_written = |letter: &str| {
                [format!("{letter}/k"), format!("{letter} / k")]
                    .iter()
                    .any(|price| text.contains(price))
            };
            let coin = coins.iter().find(|(letter, _)| {
                words[at - 1] == *letter && words[at] == "kwh" && is_written(letter)
            });
            if let Some((_, coin)) = coin {
                words[at - 1] = (*coin).to_owned();
            }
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
    vocabulary.iter().any(|known| match (known.strip_suffix('*'), known.strip_prefix('*')) {
        (Some(stem), _) => word.starts_with(stem),
        (None, Some(end)) => word.ends_with(end),
        (None, None) => word == *known,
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
