//! A tidy history: named columns on one time grid.

use std::collections::BTreeMap;

use jiff::Timestamp;

use crate::{Archive, InputError, Problem, TimeGrid, nearest};

/// The column of measured heat demand.
pub const HEAT_DEMAND: &str = "heat_demand_mw";
/// The column of measured outdoor temperature.
pub const TEMPERATURE: &str = "temperature_c";

/// The name of the day-ahead price column in `currency`, such as `price_eur_mwh`.
pub fn price_column(currency: &str) -> String {
    format!("price_{}_mwh", currency.to_lowercase())
}

/// Columns of numbers on one grid. A missing value is NaN.
#[derive(Clone, Debug)]
pub struct History {
    name: String,
    grid: TimeGrid,
    columns: BTreeMap<String, Vec<f64>>,
    pub(crate) archives: BTreeMap<String, Archive>,
    notes: Vec<String>,
    /// Times that a file gave twice with the same values.
    duplicates: Vec<Timestamp>,
}

impl History {
    /// A history with no columns yet. Messages call it `name`.
    pub fn new(name: impl Into<String>, grid: TimeGrid) -> Self {
        Self {
            name: name.into(),
            grid,
            columns: BTreeMap::new(),
            archives: BTreeMap::new(),
            notes: Vec::new(),
            duplicates: Vec::new(),
        }
    }

    /// Adds or replaces a column. Values beyond the grid are dropped, and absent ones are missing.
    pub fn set_column(&mut self, name: impl Into<String>, mut values: Vec<f64>) {
        values.resize(self.grid.len(), f64::NAN);
        self.columns.insert(name.into(), values);
    }

    /// The file or files that the history came from.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What the reader decided that the user should hear of.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub(crate) fn record_reading(&mut self, notes: Vec<String>, duplicates: Vec<Timestamp>) {
        (self.notes, self.duplicates) = (notes, duplicates);
    }

    pub(crate) fn duplicates(&self) -> &[Timestamp] {
        &self.duplicates
    }

    /// The steps of every column.
    pub fn grid(&self) -> TimeGrid {
        self.grid
    }

    /// A whole column.
    pub fn column(&self, name: &str) -> Option<&[f64]> {
        self.columns.get(name).map(Vec::as_slice)
    }

    /// Every column, by name.
    pub fn columns(&self) -> impl Iterator<Item = (&str, &[f64])> {
        self.columns.iter().map(|(name, values)| (name.as_str(), values.as_slice()))
    }

    pub(crate) fn columns_mut(&mut self) -> impl Iterator<Item = &mut Vec<f64>> {
        self.columns.values_mut()
    }

    /// The currency that the price column names, in capitals.
    pub fn currency(&self) -> Option<String> {
        self.columns.keys().find_map(|name| {
            let code = name.strip_prefix("price_")?.strip_suffix("_mwh")?;
            (code.len() == 3).then(|| code.to_uppercase())
        })
    }

    /// A whole column, or an error that says which columns there are.
    #[doc(hidden)]
    pub fn required(&self, name: &str) -> Result<&[f64], InputError> {
        self.column(name).ok_or_else(|| {
            let names: Vec<&str> = self.columns.keys().map(String::as_str).collect();
            let hint = nearest(name, names.iter().copied())
                .map_or(String::new(), |near| format!(", or rename `{near}` if that is the one"));
            let cause = format!("no column `{name}`; the columns are {}", names.join(", "));
            Problem::new(cause, format!("add the column{hint}")).in_file(&self.name).into()
        })
    }

    /// A column's values from `from` to `to`. A gap is refused with the times that are needed.
    #[doc(hidden)]
    pub fn complete(
        &self,
        name: &str,
        from: Timestamp,
        to: Timestamp,
    ) -> Result<&[f64], InputError> {
        let values = self.required(name)?;
        let refuse = |cause: String| {
            let fix = format!("supply `{name}` for every step from {from} to {to}");
            Err(Problem::new(cause, fix).in_file(&self.name).into())
        };
        if from < self.grid.start() || to > self.grid.end() {
            let (start, end) = (self.grid.start(), self.grid.end());
            return refuse(format!("the history covers only {start} to {end}"));
        }
        let first = self.grid.steps_before(from);
        let window = &values[first..self.grid.steps_before(to).max(first)];
        match window.iter().position(|value| value.is_nan()) {
            None => Ok(window),
            Some(gap) => {
                let missing = window.iter().filter(|value| value.is_nan()).count();
                let time = self.grid.time(first + gap);
                refuse(format!(
                    "`{name}` has a gap: {missing} step(s) missing, the first at {time}"
                ))
            }
        }
    }
}
