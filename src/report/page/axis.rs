//! What the values of a chart run along.

use heatplan_series::day_start;
use jiff::{Timestamp, civil::Date, tz::TimeZone};
use serde::Serialize;

const DAY_SECONDS: i64 = 86_400;

/// The axis that a chart's panels share. Each series has one value for each of its places.
#[derive(Clone, Debug, Serialize)]
pub struct Axis(Kind);

#[derive(Clone, Debug, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Kind {
    Time { label: String, count: usize, step: i64, runs: Vec<Run> },
    Numbers { label: String, values: Vec<f64>, log: bool },
    Names { names: Vec<String> },
}

/// Steps over which the wall clock runs evenly, so that the browser needs no time zone rules.
#[derive(Clone, Debug, PartialEq, Serialize)]
struct Run {
    first: usize,
    /// The wall clock at the first step, in seconds since 1970.
    clock: i64,
    /// Whether time is left out before it, and not just the clock changed.
    gap: bool,
}

impl Axis {
    /// Steps of equal length that start at `times`, as a table holds them, shown in the local
    /// time of the zone named. Gaps between periods are closed up and marked. It can be zoomed.
    pub fn time(times: &[String], zone_name: &str) -> Self {
        let (zone, name) =
            TimeZone::get(zone_name).map_or((TimeZone::UTC, "UTC"), |z| (z, zone_name));
        let moment = |text: &String| {
            let time: Timestamp = text.parse().unwrap_or_default();
            (time.as_second(), time.as_second() + i64::from(zone.to_offset(time).seconds()))
        };
        let moments: Vec<(i64, i64)> = times.iter().map(moment).collect();
        let lengths = moments.windows(2).map(|pair| pair[1].0 - pair[0].0);
        let step = lengths.filter(|seconds| *seconds > 0).min().unwrap_or(3600);
        Self::steps(format!("Local time, {name}"), &moments, step)
    }

    /// Days, written as `2026-01-15`. It can be zoomed.
    pub fn days(days: &[String]) -> Self {
        let midnight = |text: &String| {
            let day = text.parse::<Date>().unwrap_or_default();
            let seconds = day_start(day, 0, &TimeZone::UTC).as_second();
            (seconds, seconds)
        };
        Self::steps("Days".to_owned(), &days.iter().map(midnight).collect::<Vec<_>>(), DAY_SECONDS)
    }

    /// `moments` are each step's true time and wall clock.
    fn steps(label: String, moments: &[(i64, i64)], step: i64) -> Self {
        let mut runs = Vec::new();
        for (first, &(time, clock)) in moments.iter().enumerate() {
            let before = first.checked_sub(1).map(|index| moments[index]);
            let gap = before.is_some_and(|before| time != before.0 + step);
            if gap || before.is_none_or(|before| clock != before.1 + step) {
                runs.push(Run { first, clock, gap });
            }
        }
        Self(Kind::Time { label, count: moments.len(), step, runs })
    }

    /// Numbers, which rise unless all series are dots. `label` includes the unit.
    pub fn numbers(label: &str, values: &[f64]) -> Self {
        Self(Kind::Numbers { label: label.to_owned(), values: values.to_vec(), log: false })
    }

    /// Positive numbers on a logarithmic scale, with a tick at each.
    pub fn logarithmic(label: &str, values: &[f64]) -> Self {
        Self(Kind::Numbers { label: label.to_owned(), values: values.to_vec(), log: true })
    }

    /// Names, one below the other, for [`Series::bars`](super::Series::bars).
    pub fn names<T: ToString>(names: impl IntoIterator<Item = T>) -> Self {
        Self(Kind::Names { names: names.into_iter().map(|name| name.to_string()).collect() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_clock_change_is_no_gap_but_a_new_period_is() {
        let times = ["2025-10-26T00:00:00Z", "2025-10-26T01:00:00Z", "2025-11-01T00:00:00Z"];
        let axis = Axis::time(&times.map(String::from), "Europe/Copenhagen");
        let Kind::Time { runs, step: 3600, .. } = axis.0 else { panic!("no hourly axis") };
        assert_eq!(runs.iter().map(|run| run.gap).collect::<Vec<_>>(), [false, false, true]);
        assert_eq!(runs[0].clock, runs[1].clock, "02:00 comes twice");
    }
}
