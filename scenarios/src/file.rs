//! A fan as a file: a row for each scenario and step.

use std::{collections::BTreeMap, fmt::Write, path::Path};

use heatplan_series::{HEAT_DEMAND, InputError, Problem, TimeGrid, price_column, read_table};
use jiff::tz::TimeZone;

use crate::{Fan, Scenario};

/// Reads a fan. `zone` is that of times without an offset. A fan of one step is an hour long.
pub fn read_fan(path: &Path, zone: Option<&TimeZone>) -> Result<Fan, InputError> {
    let table = read_table(path)?;
    let (labels, times) = (table.texts("scenario")?, table.times(zone)?);
    let code = table.headers().iter().find_map(|h| h.strip_prefix("price_")?.strip_suffix("_mwh"));
    let currency = code.unwrap_or("eur");
    let price = price_column(currency);
    let (heat, prices) = (table.numbers(HEAT_DEMAND)?, table.numbers(&price)?);
    let probabilities = table.numbers("probability")?;
    let mut further = BTreeMap::new();
    for name in table.headers() {
        if !["scenario", "probability", "time", HEAT_DEMAND, &price].contains(&name.as_str()) {
            further.insert(name, table.numbers(name)?);
        }
    }
    let start = *times.first().ok_or_else(|| Problem::new("the fan is empty", "add rows"))?;
    let steps = labels.iter().take_while(|label| **label == labels[0]).count();
    let step = if steps > 1 { times[1].as_second() - start.as_second() } else { 3600 };
    let scenario = |first: usize| {
        let part = |values: &[f64]| values[first..].iter().take(steps).copied().collect();
        Scenario {
            probability: probabilities[first],
            heat_demand_mw: part(&heat),
            price: part(&prices),
            columns: further.iter().map(|(name, v)| (name.to_string(), part(v))).collect(),
        }
    };
    let scenarios = (0..table.rows()).step_by(steps).map(scenario).collect();
    Fan::new(TimeGrid::new(start, step, steps), currency, scenarios)
}

impl Fan {
    /// The fan as CSV, which [`read_fan`] reads back exactly.
    pub fn to_csv(&self) -> String {
        let mut csv =
            format!("scenario,probability,time,{HEAT_DEMAND},{}", price_column(self.currency()));
        for name in self.scenarios()[0].columns.keys() {
            csv = csv + "," + &heatplan_series::files::csv_header(name);
        }
        csv.push('\n');
        let times: Vec<String> = self.grid().times().map(|time| time.to_string()).collect();
        // Writing to a string cannot fail.
        for (index, scenario) in self.scenarios().iter().enumerate() {
            for (step, time) in times.iter().enumerate() {
                let _ = write!(csv, "{},{},{time}", index + 1, scenario.probability);
                let fixed = [&scenario.heat_demand_mw, &scenario.price];
                for values in fixed.into_iter().chain(scenario.columns.values()) {
                    let _ = write!(csv, ",{}", values[step]);
                }
                csv.push('\n');
            }
        }
        csv
    }
}
