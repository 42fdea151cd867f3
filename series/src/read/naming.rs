//! Gives a column its name in the history, and the conversion to that name's unit.

use super::{
    energinet,
    meaning::{Quantity, Source},
    select::Selector,
    stated::Stated,
    unit::{Conversion, Unit, without_units},
    words::Words,
};
use crate::InputError;

/// A column to take.
#[derive(Clone)]
pub(super) struct Pick {
    pub column: usize,
    pub name: String,
    /// Its unit in the file.
    pub unit: Unit,
    pub conversion: Conversion,
    /// What the header left open of the unit.
    pub assumption: Option<String>,
    /// The `--unit` that it follows.
    pub given_unit: Option<String>,
    /// It counts only where no other file has the column.
    pub gives_way: bool,
}

impl Pick {
    /// Whether it is a power or an energy, in the file or by its name.
    pub fn is_amount(&self) -> bool {
        self.unit.is_amount() || Unit::named_in(&Words::of(&self.name)).is_amount()
    }
}

impl Selector<'_> {
    pub fn in_tidy_file(&self, source: &Source) -> Result<Pick, InputError> {
        let has_rival = self
            .sources
            .iter()
            .any(|other| other.column != source.column && other.quantity == source.quantity);
        match source.tidy_name() {
            Some(name) if name == source.key || !has_rival => self.named(source, &name),
            _ => Ok(self.as_it_is(source, &source.key)),
        }
    }

    fn as_it_is(&self, source: &Source, name: &str) -> Pick {
        Pick {
            column: source.column,
            name: name.to_owned(),
            unit: source.unit.clone(),
            conversion: Conversion::NONE,
            assumption: None,
            given_unit: None,
            gives_way: source.is_published
                && energinet::gives_way(&self.frame.headers[source.column].key()),
        }
    }

    /// The source's unit: as the file states it, or else as an option does, which is given too.
    fn unit_for(
        &self,
        source: &Source,
        name: &str,
        target: &Unit,
    ) -> Result<(Unit, Option<String>), InputError> {
        let is_per_other =
            matches!((&source.unit, target), (Unit::Price { .. }, Unit::Price { scale: None, .. }));
        let is_open = source.unclear.is_some()
            || matches!(source.unit, Unit::Unknown | Unit::Price { scale: None, .. });
        if !is_open || *target == Unit::Unknown || is_per_other || name == source.key {
            return Ok((source.unit.clone(), None));
        }
        let mut given =
            self.units.iter().map(|text| (Stated::in_cell(text).unit, Some(text.clone())));
        let fits = |(unit, _): &(Unit, _)| {
            unit.conversion_to(target).and(source.unit.conversion_to(unit)).is_some()
        };
        match (given.find(fits), &source.unclear) {
            (Some(given), _) => Ok(given),
            (None, None) => Ok((source.unit.clone(), None)),
            (None, Some(text)) => {
                let header = self.frame.headers[source.column].shown();
                let cause =
                    format!("the unit `{text}` of {header} is not understood as one of `{name}`");
                let fix = "choose another column; or pass its unit to `heatplan import`, such as `--unit kWh`";
                Err(self.frame.header_problem(cause, fix).into())
            }
        }
    }

    /// Under the name that its header implies.
    pub fn unnamed(&self, source: &Source) -> Result<Pick, InputError> {
        let header = &self.frame.headers[source.column];
        match (source.tidy_name(), &source.unit) {
            _ if source.is_published => self.named(source, &source.key),
            (Some(name), _) => self.named(source, &name),
            _ if source.quantity == Some(Quantity::Price) => {
                let cause = format!("{} does not say which currency it is in", header.shown());
                Err(self
                    .frame
                    .header_problem(
                        cause,
                        "name it for `heatplan import`, such as `--as price_eur_mwh`",
                    )
                    .into())
            }
            (None, Unit::Power(_) | Unit::Energy(_)) if header.name != source.key => {
                let label = Words::of(header.name.split(['[', '(']).next().unwrap_or_default());
                let label: Vec<&str> = without_units(&label).collect();
                self.named(
                    source,
                    &format!(
                        "{}_mw",
                        if label.is_empty() { "value".to_owned() } else { label.join("_") }
                    ),
                )
            }
            _ => self.named(source, &source.key),
        }
    }

    pub fn named(&self, source: &Source, name: &str) -> Result<Pick, InputError> {
        let header = &self.frame.headers[source.column];
        if name.starts_with('?') && source.is_published {
            let cause = format!(
                "{} is ambiguous: the file does not say which reserve it is of",
                header.shown()
            );
            let fix = format!(
                "start the file's name with mFRR or aFRR, or name the column for `heatplan import`, such as `--as mfrr{}`",
                &name[1..]
            );
            return Err(self.frame.header_problem(cause, fix).into());
        }
        let target = Unit::named_in(&Words::of(name));
        // A row of units under a tidy name must not be overruled by the name, nor the other way.
        let below = Unit::named_in(&Words::of(&header.full[header.name.len()..]));
        let contradicts = Unit::named_in(&Words::of(&header.name)).conversion_to(&below)
            != Some(Conversion::NONE);
        if contradicts && source.has_tidy_header() {
            let cause =
                format!("the name and the unit of {} contradict each other", header.shown());
            return Err(self.frame.header_problem(cause, "correct one of them").into());
        }
        let (unit, given_unit) = self.unit_for(source, name, &target)?;
        let Some(conversion) = unit.conversion_to(&target) else {
            let (cause, fix) = match unit.currency().zip(target.currency()) {
                Some((own, asked)) => (
                    format!(
                        "wrong currency: {} is in {}, not {}",
                        header.shown(),
                        own.to_uppercase(),
                        asked.to_uppercase()
                    ),
                    format!("use `--as price_{own}_mwh`, or export it in {}", asked.to_uppercase()),
                ),
                None => (
                    format!(
                        "the unit of {} cannot be turned into that of `{name}`",
                        header.shown()
                    ),
                    "check --as, or choose another column with --column".to_owned(),
                ),
            };
            return Err(self.frame.header_problem(cause, fix).into());
        };
        let assumption = match unit {
            Unit::Unknown if target != Unit::Unknown => Some("its header names no unit"),
            Unit::Price { scale: None, .. } if name != source.key => Some("taken as per MWh"),
            _ => None,
        };
        let assumption = assumption.map(str::to_owned);
        Ok(Pick { unit, conversion, assumption, given_unit, ..self.as_it_is(source, name) })
    }
}
