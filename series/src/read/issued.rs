//! A file of forecasts with their issue times: `issued`, `time`, and only `_forecast_` columns.

use std::collections::BTreeMap;

use jiff::{Timestamp, civil::DateTime, tz::TimeZone};

use super::{
    ReadOptions,
    faults::{Faults, all, short},
    frame::Frame,
    number::clear_stand_ins,
};
use crate::{AHEAD, InputError, IssuedForecast};

/// The issues in `frame`, or `None` if it is an ordinary table.
pub(super) fn read(
    frame: &Frame,
    options: &ReadOptions,
) -> Result<Option<Vec<IssuedForecast>>, InputError> {
    let keys: Vec<String> = frame.headers.iter().map(|header| header.key()).collect();
    let place = |name: &str| keys.iter().position(|key| key == name);
    let columns: Vec<usize> = (0..keys.len()).filter(|at| keys[*at].contains(AHEAD)).collect();
    let is_archive = !columns.is_empty() && columns.len() + 2 == keys.len();
    let Some((issued, time)) = place("issued").zip(place("time")).filter(|_| is_archive) else {
        return Ok(None);
    };
    if !options.keeps_issues {
        let mut texts: Vec<&str> = frame.cells(time).map(|cell| cell.text).collect();
        texts.sort_unstable();
        if texts.windows(2).all(|pair| pair[0] != pair[1]) {
            return Ok(None);
        }
        let cause = "these forecasts have several issues for one time, and a tidy history has one";
        let fix = "give this file as it is, as a further --history";
        return Err(frame.header_problem(cause, fix).into());
    }
    let zone = options.zone.as_ref();
    let times = InputError::both(moments(frame, issued, zone), moments(frame, time, zone));
    let values = all(columns.iter().map(|column| frame.numbers(*column, options.decimal_mark)));
    let ((issued, times), values) = InputError::both(times, values)?;
    let (mut issues, mut faults) = (BTreeMap::<_, BTreeMap<_, f64>>::new(), Faults::default());
    for (column, mut values) in columns.into_iter().zip(values) {
        clear_stand_ins(&mut values);
        for (row, value) in values.into_iter().enumerate().filter(|(_, value)| !value.is_nan()) {
            let (name, issued, time) = (&keys[column], issued[row], times[row]);
            let earlier = issues.entry((name, issued)).or_default().insert(time, value);
            if earlier.is_some_and(|earlier| earlier != value) {
                let cause = format!("the issue of {issued} has two values of `{name}` for {time}");
                faults.add(|| frame.problem(row, cause, "remove one of the rows"));
            }
        }
    }
    faults.finish()?;
    let forecasts = issues.into_iter().map(|((column, issued), values)| IssuedForecast {
        column: column.clone(),
        issued,
        values: values.into_iter().collect(),
    });
    Ok(Some(forecasts.collect()))
}

/// Times recur from issue to issue, so their order cannot tell the two hours of a clock change
/// apart, as it does in a history.
fn moments(
    frame: &Frame,
    column: usize,
    zone: Option<&TimeZone>,
) -> Result<Vec<Timestamp>, InputError> {
    let (mut moments, mut faults) = (Vec::new(), Faults::default());
    for (row, cell) in frame.cells(column).enumerate() {
        // A date alone would put an issue at midnight, before it was made.
        let local = || {
            let local: DateTime = cell.text.parse().ok().filter(|_| cell.text.contains(':'))?;
            zone?.to_ambiguous_timestamp(local).unambiguous().ok()
        };
        match cell.text.parse().ok().or_else(local) {
            Some(moment) => moments.push(moment),
            None => faults.add(|| {
                let (text, header) = (short(cell.text), frame.headers[column].shown());
                let cause = format!("`{text}` in {header} is not one clear moment");
                frame.problem(row, cause, "write it with its offset, such as 2025-01-31T06:00:00Z")
            }),
        }
    }
    faults.finish().map(|()| moments)
}
