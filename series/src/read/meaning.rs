//! What a column of values holds, by its header, the title and the unit beside it.

use super::{
    faults::{Faults, short},
    frame::Frame,
    number::is_missing,
    unit::{Unit, without_units},
    words::{self, Vocabulary, Words, is_in},
};
use crate::{HEAT_DEMAND, InputError, TEMPERATURE, price_column};

/// The things that heatplan itself needs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Quantity {
    Heat,
    Price,
    Temperature,
}

impl Quantity {
    /// The quantity of a tidy column's name, or of its forecast's.
    pub fn of_name(name: &str) -> Option<Self> {
        match name.replace("_forecast_", "_").as_str() {
            HEAT_DEMAND => Some(Self::Heat),
            TEMPERATURE => Some(Self::Temperature),
            name => currency_of(name).map(|_| Self::Price),
        }
    }

    fn vocabulary(self) -> Vocabulary {
        match self {
            Self::Heat => words::HEAT,
            Self::Price => words::PRICE,
            Self::Temperature => words::TEMPERATURE,
        }
    }
}

/// The currency's code in a name such as `price_eur_mwh`.
pub(super) fn currency_of(name: &str) -> Option<&str> {
    let code = name.strip_prefix("price_")?.strip_suffix("_mwh")?;
    (code.len() == 3 && code != "per").then_some(code)
}

/// A column that may hold values.
#[derive(Clone, Debug)]
pub(super) struct Source {
    pub column: usize,
    pub key: String,
    pub unit: Unit,
    pub quantity: Option<Quantity>,
    pub is_empty: bool,
}

impl Source {
    /// The name by which heatplan knows it, if it does.
    pub fn tidy_name(&self) -> Option<String> {
        match self.quantity? {
            Quantity::Heat => Some(HEAT_DEMAND.to_owned()),
            Quantity::Price => self.unit.currency().map(price_column),
            Quantity::Temperature => Some(TEMPERATURE.to_owned()),
        }
    }

    /// Whether its header says that it is one of heatplan's own columns, in whatever unit.
    pub fn has_tidy_header(&self) -> bool {
        Quantity::of_name(&self.key).is_some() || self.key.starts_with("heat_demand")
    }
}

/// The columns of values, among all but those to `skip`.
pub(super) fn sources(frame: &Frame, skip: &[usize]) -> Result<Vec<Source>, InputError> {
    let beside = unit_in_cells(frame)?;
    let titles: Vec<Words> = frame.titles().map(|title| Words::of(&title)).collect();
    let title =
        titles.into_iter().find(|title| Unit::named_in(title) != Unit::Unknown).unwrap_or_default();
    let columns = (0..frame.headers.len()).filter(|column| !skip.contains(column));
    // In a file that is already laid out for heatplan, the user has chosen the names.
    let own_names = frame
        .headers
        .iter()
        .any(|header| header.key() == "time" || Quantity::of_name(&header.key()).is_some());
    let mut sources = Vec::new();
    for column in columns {
        let (header, holds_numbers) = (&frame.headers[column], frame.holds_numbers(column));
        let key = header.key();
        let is_tidy = Quantity::of_name(&key).is_some();
        if holds_numbers == Some(false) && !is_tidy {
            continue;
        }
        let mut unit = Unit::named_in(&header.words);
        check_agreement(frame, column, &unit, beside.as_ref())?;
        let mut words = header.words.clone();
        if matches!(
            unit,
            Unit::Unknown | Unit::Price { scale: None, .. } | Unit::Price { currency: None, .. }
        ) {
            words.0.extend(beside.iter().flat_map(|(_, words)| words.0.clone()));
            if unit != Unit::Unknown || !own_names {
                words.0.extend(title.0.clone());
            }
            unit = Some(Unit::named_in(&words))
                .filter(|wider| unit.conversion_to(wider).is_some())
                .unwrap_or(unit);
        }
        let is_chosen_name =
            own_names && header.name.eq_ignore_ascii_case(&key) && key.contains('_');
        let quantity = match is_tidy {
            true => Quantity::of_name(&key).filter(|_| !key.contains("_forecast_")),
            false => quantity(&words, &unit, is_chosen_name),
        };
        sources.push(Source { column, key, unit, quantity, is_empty: holds_numbers.is_none() });
    }
    Ok(sources)
}

/// A chosen name such as `straw_price_eur_mwh` keeps its meaning unless every word is known.
fn quantity(words: &Words, unit: &Unit, is_chosen_name: bool) -> Option<Quantity> {
    let quantity = match unit {
        Unit::Power(_) | Unit::Energy(_) if words.has(words::HEAT) => Quantity::Heat,
        Unit::Price { scale, .. } if scale.is_some() || words.has(words::PRICE) => Quantity::Price,
        Unit::Unknown if words.has(words::PRICE) => Quantity::Price,
        Unit::Temperature { .. } if words.has(words::TEMPERATURE) => Quantity::Temperature,
        Unit::Unknown if words.has(words::TEMPERATURE) => Quantity::Temperature,
        _ => return None,
    };
    let fits = if is_chosen_name {
        without_units(words)
            .all(|word| is_in(word, quantity.vocabulary()) || is_in(word, words::NEUTRAL))
    } else {
        // `min` after a number is the step, as in `Price 15 min`.
        let minutes =
            words.0.windows(2).any(|pair| pair[1] == "min" && pair[0].parse::<u8>().is_ok());
        let other = |word: &str| is_in(word, words::OTHER_THING) && !(minutes && word == "min");
        !(words.iter().any(other) || (quantity != Quantity::Heat && words.has(words::HEAT)))
    };
    fits.then_some(quantity)
}

/// The unit or currency that a column repeats on every row, with the first row that has it.
fn unit_in_cells(frame: &Frame) -> Result<Option<(usize, Words)>, InputError> {
    let mut found: Option<(usize, Words)> = None;
    for (column, header) in frame.headers.iter().enumerate() {
        let names_unit = header.words.has(words::CURRENCY) || header.words.has(words::UNIT);
        if !names_unit || frame.holds_numbers(column) != Some(false) {
            continue;
        }
        let mut cells = frame.cells(column).enumerate().filter(|(_, cell)| !is_missing(cell.text));
        let Some((first, usual)) = cells.next() else { continue };
        let words = Words::of(usual.text);
        if Unit::named_in(&words) == Unit::Unknown {
            continue;
        }
        let mut faults = Faults::default();
        for (index, cell) in cells.filter(|(_, cell)| !cell.text.eq_ignore_ascii_case(usual.text)) {
            faults.add(|| {
                let (own, usual) = (short(cell.text), short(usual.text));
                let cause =
                    format!("{} is {own} here, but {usual} in the first row", header.shown());
                frame.problem(index, cause, "give the whole file one currency and one unit")
            });
        }
        faults.finish()?;
        found.get_or_insert((first, Words::default())).1.0.extend(words.0);
    }
    Ok(found)
}

fn check_agreement(
    frame: &Frame,
    column: usize,
    unit: &Unit,
    beside: Option<&(usize, Words)>,
) -> Result<(), InputError> {
    let Some((index, words)) = beside else { return Ok(()) };
    match unit.currency().zip(Unit::named_in(words).currency()) {
        Some((own, other)) if own != other => {
            let (header, other) = (frame.headers[column].shown(), other.to_uppercase());
            let cause =
                format!("the row's currency is {other}, which contradicts the header {header}");
            Err(frame.problem(*index, cause, "correct the header or the rows").into())
        }
        _ => Ok(()),
    }
}
