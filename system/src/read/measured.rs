//! The `[history]` table: a profile that is taken from a measured history.

use std::{cell::Cell, path::PathBuf};

use heatplan_series::{
    HEAT_DEMAND, History, InputError, Problem,
    toml_file::{Allowed, Entry, Section},
};
use jiff::{SignedDuration, Timestamp, civil::date, tz::TimeZone};

use super::{Files, keep};
use crate::data::{HOURS_PER_YEAR, years};

/// A history's column, with a value for each row of the profiles.
pub struct Measured {
    /// The profile column that it replaces or adds.
    pub profile: String,
    /// What messages call the history.
    file: String,
    hourly: Vec<f64>,
    /// Whether anything in the study has asked for it.
    pub is_used: Cell<bool>,
}

/// The hours that the profiles cover.
pub struct Rows<'a> {
    pub count: usize,
    /// The first one's moment, if a table has times. Otherwise it is local midnight on 1 January.
    pub first: Option<Timestamp>,
    pub zone: Option<&'a TimeZone>,
}

impl Measured {
    /// `None` if the study has no history, or after a problem.
    pub fn read(
        root: &mut Section<'_>,
        rows: &Rows<'_>,
        files: &mut Files,
        problems: &mut Vec<Problem>,
    ) -> Option<Self> {
        let mut keys = root.section("history")?;
        let paths = keys.required("files", "[\"history.csv\"]").and_then(|entry| paths(&entry));
        let mut name = |key, default| keys.get(key).map_or(Some(default), |entry| entry.text());
        let (column, profile) = (name("column", HEAT_DEMAND), name("profile", "heat_mw"));
        let total = keys.number("mwh_per_year", Allowed::NOT_NEGATIVE);
        let start = match rows.first {
            Some(_) => keys.get("start"),
            None => keys.required("start", "2025-01-01"),
        };
        if rows.first.is_none() && rows.zone.is_none() {
            let cause = "the profiles have no times, so the history needs a time zone to meet them";
            root.report("timezone", cause, "add `timezone = \"Europe/Copenhagen\"`, or your own");
            return None;
        }
        let zone = rows.zone.cloned().unwrap_or(TimeZone::UTC);
        let start = start.map_or(rows.first, |entry| entry.moment(&zone))?;
        let (paths, column) = (paths?, column?.to_lowercase());
        let history = keep(files.history(&paths, &column, rows.zone), problems)?;
        let mut hourly = keep(by_row(&history, &column, start, rows, &zone), problems)?;
        if let Some(mwh) = total {
            let annual = hourly.iter().sum::<f64>() / years(hourly.len() as f64);
            if annual < 1e-9 {
                let cause = format!("`{column}` is zero throughout, and cannot be scaled");
                keys.report("mwh_per_year", cause, "choose another `column` or `start`");
                return None;
            }
            hourly.iter_mut().for_each(|value| *value *= mwh / annual);
        }
        let (profile, file) = (profile?.to_lowercase(), history.name().into());
        Some(Self { profile, file, hourly, is_used: Cell::new(false) })
    }

    /// Every hour, unless one is above `most`.
    pub fn up_to(&self, most: f64) -> Result<Vec<f64>, InputError> {
        self.is_used.set(true);
        let highest = self.hourly.iter().copied().fold(0.0, f64::max);
        if highest <= most {
            return Ok(self.hourly.clone());
        }
        let cause = format!("`{}` reaches {highest}, and may be {most} at most", self.profile);
        Err(Problem::new(cause, "name another `history.column`").in_file(&self.file).into())
    }
}

fn paths(entry: &Entry<'_>) -> Option<Vec<PathBuf>> {
    let path = |entry: &Entry<'_>| entry.text().map(PathBuf::from);
    if !entry.value().is_array() {
        return path(entry).map(|path| vec![path]);
    }
    let listed = entry.list()?;
    if listed.is_empty() {
        entry.report("is empty", "name at least one file");
        return None;
    }
    listed.iter().map(path).collect()
}

/// One column in quarter hours, on which the hours of every time zone begin.
pub fn in_quarters(history: &History, column: &str) -> Result<History, InputError> {
    let (grid, values) = (history.grid(), history.required(column)?);
    if grid.step_seconds() > 3600 {
        let cause = format!("the history has steps of {} hours", grid.step_hours());
        let fix = "give a value for every hour: longer steps hide what a store evens out";
        return Err(Problem::new(cause, fix).in_file(history.name()).into());
    }
    let mut alone = History::new(history.name(), grid);
    alone.set_column(column, values.to_vec());
    alone.on_the_clock(900)
}

/// Each row gets the hour at its own time of year, so that a winter's load meets a winter's wind.
/// A year from July thus fills the rows from July on, and then those from January to June.
fn by_row(
    history: &History,
    column: &str,
    start: Timestamp,
    rows: &Rows<'_>,
    zone: &TimeZone,
) -> Result<Vec<f64>, InputError> {
    let year = HOURS_PER_YEAR as usize;
    // Up to three leap days do not begin a further year.
    let cycle = rows.count.max(rows.count.saturating_sub(72).div_ceil(year).max(1) * year);
    let lead = hours_until_first_row(start, rows, zone) % cycle;
    let before_wrap = rows.count.min(cycle - lead);
    let stretch = |skipped, count| hourly_means(history, column, after(start, skipped), count);
    // A whole cycle is checked as one stretch, so that a refusal names all that is needed.
    if rows.count == cycle {
        let mut hourly = stretch(0, cycle)?;
        hourly.rotate_left(lead);
        return Ok(hourly);
    }
    Ok([stretch(lead, before_wrap)?, stretch(0, rows.count - before_wrap)?].concat())
}

/// From `start` to the next moment with the date and the time of day of the profiles' first row.
fn hours_until_first_row(start: Timestamp, rows: &Rows<'_>, zone: &TimeZone) -> usize {
    if rows.first == Some(start) {
        return 0;
    }
    let new_year = date(2021, 1, 1).at(0, 0, 0, 0);
    let first = rows.first.map_or(new_year, |first| zone.to_datetime(first));
    let in_year = |year: i16| {
        let same_date = first.with().year(year).build();
        // In a year without a 29 February, the 28th stands in for it.
        zone.to_timestamp(same_date.or_else(|_| first.with().year(year).day(28).build()).ok()?).ok()
    };
    let year = zone.to_datetime(start).year();
    let next = [year, year + 1].into_iter().filter_map(in_year).find(|moment| *moment >= start);
    next.map_or(0, |moment| moment.duration_since(start).as_hours() as usize)
}

fn after(moment: Timestamp, hours: usize) -> Timestamp {
    moment.checked_add(SignedDuration::from_hours(hours as i64)).unwrap_or(Timestamp::MAX)
}

fn hourly_means(
    quarters: &History,
    column: &str,
    from: Timestamp,
    hours: usize,
) -> Result<Vec<f64>, InputError> {
    if hours == 0 {
        return Ok(Vec::new());
    }
    let refuse = |cause, fix| Err(Problem::new(cause, fix).in_file(quarters.name()).into());
    let (grid, to) = (quarters.grid(), after(from, hours));
    if from < grid.start() || to > grid.end() {
        let (start, end) = (grid.start(), grid.end());
        let cause = format!("the study needs {from} to {to}, and the history has {start} to {end}");
        return refuse(cause, "change `history.start` or `timezone`, or add the missing time");
    }
    let values = quarters.required(column)?.iter().skip(grid.steps_before(from));
    let values: Vec<f64> = values.take(4 * hours).copied().collect();
    let means: Vec<f64> = values.chunks(4).map(|hour| hour.iter().sum::<f64>() / 4.0).collect();
    let mut faulty = means.iter().enumerate().filter_map(|(hour, mean)| {
        let (fault, _) = Allowed::NOT_NEGATIVE.fault(*mean)?;
        Some((hour, if mean.is_nan() { "has a gap".into() } else { fault }))
    });
    let Some((hour, fault)) = faulty.next() else { return Ok(means) };
    let more = match faulty.count() {
        0 => String::new(),
        later => format!("; {later} later hour(s) are missing or out of range too"),
    };
    let cause = format!("in the hour from {}, `{column}` {fault}{more}", after(from, hour));
    refuse(cause, "supply a value of zero or more for each hour, or change `history.start`")
}
