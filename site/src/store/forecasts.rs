//! Every issue of each forecast.

use heatplan_common::Result;
use heatplan_series::IssuedForecast;
use jiff::Timestamp;
use rusqlite::{Row, params};

use super::{AsOf, Store, moment, time};

const SELECT: &str = "SELECT name, issued, points FROM series CROSS JOIN forecasts ON series = id";

impl Store {
    /// Adds the issues that say something new, each with the time from which it is known. Returns
    /// their number.
    pub fn add_forecasts(
        &self,
        (source, now): (&str, Timestamp),
        issues: &[(IssuedForecast, Timestamp)],
    ) -> Result<usize> {
        let previous = format!(
            "{SELECT} WHERE name = ? AND issued <= ? ORDER BY issued DESC, batch DESC LIMIT 1"
        );
        self.atomically(|| {
            let (batch, mut count) = (self.as_of(now)?.batch + 1, 0);
            for (issue, known_at) in issues {
                let (issued, known_at) = (issue.issued.as_second(), known_at.as_second());
                let said = self.all(&previous, params![issue.column, issued], read)?.pop();
                if issue.values.is_empty()
                    || said.is_some_and(|own| own.values.ends_with(&issue.values))
                {
                    continue;
                }
                let bytes = |(time, value): &(Timestamp, f64)| {
                    [time.as_second().to_le_bytes(), value.to_le_bytes()]
                };
                let points: Vec<u8> = issue.values.iter().flat_map(bytes).flatten().collect();
                let row = params![self.series_id(&issue.column)?, issued, batch, known_at, points];
                self.execute("REPLACE INTO forecasts VALUES (?, ?, ?, ?, ?)", row)?;
                count += 1;
            }
            if count > 0 {
                self.add_batch(batch, source, now)?;
            }
            Ok(count)
        })
    }

    /// The issues from `first` on, by column and then in their order.
    pub fn forecasts(&self, first: Timestamp, as_of: AsOf) -> Result<Vec<IssuedForecast>> {
        let sql = format!(
            "{SELECT} WHERE issued >= ? AND known_at <= ? AND batch <= ? ORDER BY name, issued, batch"
        );
        self.all(&sql, [first.as_second(), as_of.now.as_second(), as_of.batch], read)
    }
}

fn read(row: &Row<'_>) -> rusqlite::Result<IssuedForecast> {
    let points: Vec<u8> = row.get("points")?;
    let point = |[time, value]: &[[u8; 8]; 2]| {
        (moment(i64::from_le_bytes(*time)), f64::from_le_bytes(*value))
    };
    let values = points.as_chunks().0.as_chunks().0.iter().map(point).collect();
    Ok(IssuedForecast { column: row.get("name")?, issued: time(row, "issued")?, values })
}
