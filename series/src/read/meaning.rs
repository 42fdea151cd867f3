//! What a column of values holds, by its header, the title and the unit beside it.

use super::{
    beside::{self, UnitColumn},
    energinet,
    frame::Frame,
    stated::Stated,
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
    /// What the file gives as its unit, if that is not understood.
    pub unclear: Option<String>,
    pub quantity: Option<Quantity>,
    /// The key is heatplan's name for this column of a known data set.
    pub is_published: bool,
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

/// The columns of values, among all but those to `skip`. `targets` are the names that are asked for.
pub(super) fn sources(
    frame: &Frame,
    skip: &[usize],
    targets: &[String],
) -> Result<Vec<Source>, InputError> {
    let is_tidy = |column: usize| Quantity::of_name(&frame.headers[column].key()).is_some();
    let columns = (0..frame.headers.len()).filter(|column| !skip.contains(column));
    let columns: Vec<usize> =
        columns.filter(|c| frame.holds_numbers(*c) != Some(false) || is_tidy(*c)).collect();
    let filled: Vec<usize> =
        columns.iter().copied().filter(|c| frame.holds_numbers(*c).is_some()).collect();
    // In a file that is already laid out for heatplan, the user has chosen the names.
    let own_names =
        (0..frame.headers.len()).any(|c| frame.headers[c].key() == "time" || is_tidy(c));
    let (unit_columns, remark) =
        (beside::unit_columns(frame)?, beside::remark(frame, filled.len() == 1));
    let mut published = energinet::names(frame, targets);
    let source = |column: usize| {
        let (header, beside) =
            (&frame.headers[column], beside::of_column(&unit_columns, column, &filled));
        let (key, mut text) = (header.key(), header.full.clone());
        let mut stated = Stated::in_text(&text);
        check_agreement(frame, column, &stated.unit, &beside, filled.len() == 1)?;
        let in_cell = Stated::in_cell(&header.unit_cell);
        if stated.unit == Unit::Unknown && !in_cell.is_open() {
            stated = in_cell;
        }
        let remark = remark.as_ref().filter(|remark| {
            stated.unit != Unit::Unknown || !own_names || remark.is_explicit || filled.len() == 1
        });
        let cells = [&header.unit_cell].into_iter().chain(beside.iter().map(|unit| &unit.text));
        let cells = cells.filter(|cell| !cell.is_empty()).map(|cell| format!("[{cell}]"));
        for further in cells.chain(remark.map(|remark| remark.text.clone())) {
            if stated.is_open() {
                text = format!("{text} {further}");
                let wider = Stated::in_text(&text);
                stated = Some(wider)
                    .filter(|wider| stated.unit.conversion_to(&wider.unit).is_some())
                    .unwrap_or(stated);
            }
        }
        let Stated { unit, unclear } = stated;
        let odd = beside.iter().find(|other| other.is_unclear && unit == Unit::Unknown);
        let unclear = unclear.or_else(|| odd.map(|other| other.text.clone()));
        let is_chosen_name =
            own_names && header.name.eq_ignore_ascii_case(&key) && key.contains('_');
        let published = published[column].take();
        let quantity = match is_tidy(column) {
            true => Quantity::of_name(&key).filter(|_| !key.contains("_forecast_")),
            false => {
                quantity(&Words::of(&text), &unit, is_chosen_name).filter(|_| published.is_none())
            }
        };
        let (is_empty, is_published) = (!filled.contains(&column), published.is_some());
        Ok(Source {
            column,
            key: published.unwrap_or(key),
            unit,
            unclear,
            quantity,
            is_published,
            is_empty,
        })
    };
    columns.into_iter().map(source).collect()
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
        let is_heat = |word: &str| is_in(word, words::HEAT) && !is_in(word, words::TEMPERATURE);
        let other = |word: &str| is_in(word, words::OTHER_THING) && !(minutes && word == "min");
        !(words.iter().any(other) || (quantity != Quantity::Heat && words.iter().any(is_heat)))
    };
    fits.then_some(quantity)
}

/// The unit beside a file's only values must be theirs. A currency is that of every price.
fn check_agreement(
    frame: &Frame,
    column: usize,
    own: &Unit,
    beside: &[&UnitColumn],
    is_only: bool,
) -> Result<(), InputError> {
    for other in beside {
        let (unit, header) = (Stated::in_cell(&other.text).unit, frame.headers[column].shown());
        let cause = match own.currency().zip(unit.currency()) {
            Some((own, other)) if own != other => {
                format!("the row's currency is {}", other.to_uppercase())
            }
            _ if is_only && own.is_amount() && unit.is_amount() && *own != unit => {
                format!("the row's unit is {}", other.text)
            }
            _ => continue,
        };
        let cause = format!("{cause}, which contradicts the header {header}");
        return Err(frame.problem(other.row, cause, "correct the header or the rows").into());
    }
    Ok(())
}
