//! The hour of the day, the week and the month of each row of the profiles.

use heatplan_series::{InputError, InputTable};
use jiff::{SignedDuration, civil::date, tz::TimeZone};

use crate::data::{HOURS_PER_YEAR, Moment};

fn moment(row: usize, time: jiff::civil::DateTime) -> Moment {
    let week = (row / 168 + 1) as u32;
    Moment { hour: row + 1, hour_of_day: time.hour() as u32, week, month: time.month() as u32 }
}

pub fn from_new_year(rows: usize) -> Vec<Moment> {
    let is_leap = rows == HOURS_PER_YEAR as usize + 24;
    let start = date(if is_leap { 2020 } else { 2021 }, 1, 1).at(0, 0, 0, 0);
    let after = |row: usize| start.saturating_add(SignedDuration::from_hours(row as i64));
    (0..rows).map(|row| moment(row, after(row))).collect()
}

pub fn of_times(table: &InputTable, zone: Option<&TimeZone>) -> Result<Vec<Moment>, InputError> {
    let times = table.times(zone)?;
    let is_hourly = |row: &usize| times[*row].as_second() - times[row - 1].as_second() == 3600;
    if let Some(row) = (1..times.len()).find(|row| !is_hourly(row)) {
        let cause = "the row is not one hour after the row before it";
        return Err(table.problem(row, cause, "give every hour once, in order").into());
    }
    let zone = zone.cloned().unwrap_or(TimeZone::UTC);
    Ok(times.iter().enumerate().map(|(row, time)| moment(row, zone.to_datetime(*time))).collect())
}

/// Takes the hours of the day, and the authors' weeks if `paper`, from `calendar.csv`.
pub fn relabel(hourly: &mut [Moment], table: &InputTable, paper: bool) -> Result<(), InputError> {
    let labels = |name: &str, most: f64| -> Result<Vec<f64>, InputError> {
        let values = table.numbers(name)?;
        match values.iter().position(|v| v.fract() != 0.0 || !(0.0..=most).contains(v)) {
            None => Ok(values),
            Some(row) => {
                let cause = format!("`{name}` is {}", values[row]);
                Err(table
                    .problem(row, cause, format!("use a whole number from 0 to {most}"))
                    .into())
            }
        }
    };
    let hours = labels(if paper { "paper_hour_of_day" } else { "hour_of_day" }, 24.0)?;
    hourly.iter_mut().zip(hours).for_each(|(moment, hour)| moment.hour_of_day = hour as u32);
    if paper {
        let weeks = labels("paper_week", 53.0)?;
        hourly.iter_mut().zip(weeks).for_each(|(moment, week)| moment.week = week as u32);
    }
    Ok(())
}
