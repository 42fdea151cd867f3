//! A history as a tidy file, and the filling of its gaps.

use std::fmt::Write;

use crate::{HEAT_DEMAND, History, files::csv_header, price_column};

impl History {
    /// The history as CSV, which reads back exactly: time, heat demand, price, then the rest.
    pub fn to_csv(&self) -> String {
        let columns = self.in_written_order();
        let mut csv =
            columns.iter().fold("time".to_owned(), |row, (name, _)| row + "," + &csv_header(name));
        // Writing to a string cannot fail.
        for (step, time) in self.grid().times().enumerate() {
            let _ = write!(csv, "\n{time}");
            for (_, values) in &columns {
                let _ = if values[step].is_nan() {
                    write!(csv, ",")
                } else {
                    write!(csv, ",{}", values[step])
                };
            }
        }
        csv + "\n"
    }

    pub(crate) fn in_written_order(&self) -> Vec<(&str, &[f64])> {
        let price = self.currency().map(|currency| price_column(&currency));
        let mut columns: Vec<(&str, &[f64])> = self.columns().collect();
        columns.sort_by_key(|(name, _)| (*name != HEAT_DEMAND, Some(*name) != price.as_deref()));
        columns
    }

    /// Bridges each gap of up to `hours` with a straight line between the values on either side.
    /// Returns the number of values filled.
    pub(crate) fn fill_gaps(&mut self, hours: f64) -> usize {
        let longest = (hours / self.grid().step_hours() + 1e-9) as usize;
        let mut filled = 0;
        for values in self.columns_mut() {
            let known: Vec<usize> =
                (0..values.len()).filter(|step| !values[*step].is_nan()).collect();
            for pair in known.windows(2).filter(|pair| pair[1] - pair[0] - 1 <= longest) {
                let (before, after) = (pair[0], pair[1]);
                let slope = (values[after] - values[before]) / (after - before) as f64;
                for step in before + 1..after {
                    values[step] =
                        ((values[before] + slope * (step - before) as f64) * 1e9).round() / 1e9;
                    filled += 1;
                }
            }
        }
        filled
    }
}
