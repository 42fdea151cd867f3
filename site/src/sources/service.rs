//! Calls a data service when it is due, and as often as it takes to catch up.

use std::time::{Duration, Instant};

use heatplan_common::{Error, Result};
use heatplan_series::{History, Reply, TEMPERATURE, read_reply};
use jiff::Timestamp;

use super::{
    Intake,
    client::{Failure, get},
    requests::request,
};
use crate::{
    Secret, later,
    settings::{Provider, Service},
    store::Entry,
};

const DAY: i64 = 24 * 60;
/// The newest values get revised, so each call reaches this far back.
const OVERLAP: i64 = 2 * DAY;
/// A timer is not exact, so a call may be this early.
const SLACK: i64 = 1;
const RETRY_MINUTES: i64 = 5;
/// ENTSO-E may take 40 seconds.
const TIMEOUT: Duration = Duration::from_secs(60);
const TEMPERATURE_FORECAST: &str = "temperature_forecast_c";

impl Intake<'_> {
    pub(super) fn fetch(&self, service: &Service, deadline: Instant) -> Result<Vec<Entry>> {
        let (name, mut done) = (&service.name, Vec::new());
        let mut status = self.store.source(name)?;
        // No wait is longer than a day, unless the clock was wrong when it began.
        if status.next_at.is_some_and(|next| self.now < next && next <= later(self.now, DAY)) {
            return Ok(done);
        }
        let recent = later(self.now, -OVERLAP);
        let first = later(self.now, -service.history_days * DAY);
        let mut start = status.reached.unwrap_or(first).min(recent);
        loop {
            self.monitor.check()?;
            let timeout = deadline.saturating_duration_since(Instant::now()).min(TIMEOUT);
            if timeout.is_zero() {
                return Ok(done);
            }
            let (history, end) = match self.call(service, start, timeout) {
                Ok(reply) => reply,
                Err(Failure { cause, wait_seconds }) => {
                    let asked = (wait_seconds.clamp(0, 60 * DAY) + 59) / 60;
                    status.next_at = Some(later(self.now, asked.max(RETRY_MINUTES - SLACK)));
                    return self.report(name, status, Some(cause)).map(|()| done);
                }
            };
            // A reply may stop short. One that brings no more means a gap, which is passed over.
            let got = history.as_ref().map(|own| own.grid().end()).filter(|got| *got > start);
            let reached = got.unwrap_or(end).min(end);
            let is_last = end > self.now && (reached > self.now || start >= recent);
            (status.answered_at, status.reached) = (Some(self.now), Some(reached.min(self.now)));
            status.next_at = is_last.then(|| later(self.now, service.every_minutes - SLACK));
            let stored = self.store.atomically(|| {
                let news = history.as_ref().map(|own| self.take(name, own)).transpose()?.flatten();
                self.report(name, status.clone(), None)?;
                news.map(|news| self.logged(name, "fetch", format!("{name}: {news}"))).transpose()
            });
            match stored {
                Ok(entry) => done.extend(entry),
                Err(Error::Input(error)) => {
                    let fault = Some(error.to_string());
                    return self.report(name, self.store.source(name)?, fault).map(|()| done);
                }
                Err(other) => return Err(other),
            }
            if is_last {
                return Ok(done);
            }
            (start, status.down) = (reached, None);
        }
    }

    /// The values from `start` on, if there are any, and the end of what was asked for.
    fn call(
        &self,
        service: &Service,
        start: Timestamp,
        timeout: Duration,
    ) -> std::result::Result<(Option<History>, Timestamp), Failure> {
        let key = service.key.as_ref().map(Secret::reveal).transpose()?;
        let currency = self.settings.plant.currency();
        let request = request(service, (start, self.now), currency, key.as_deref());
        let read = || {
            let body = get(&request.url, self.settings.certificates.as_deref(), timeout, self.now)?;
            let mut options = service.options.clone();
            if options.columns.is_empty() {
                options.columns.extend(request.price_column.clone());
            }
            // Before anything quotes a part of it.
            let body = match (&key, std::str::from_utf8(&body)) {
                (Some(key), Ok(text)) if key.len() >= 8 => without(key, text).into_bytes(),
                _ => body,
            };
            match read_reply("the reply", &body, &options)? {
                Reply::Data(read) => Ok(Some(self.shaped(&service.provider, read.history)?)),
                Reply::Empty => Ok(None),
                // Bad requests get the same code, so only the words tell.
                Reply::Acknowledged { reason, .. } if reason.contains("No matching data") => {
                    Ok(None)
                }
                Reply::Acknowledged { reason, .. } => Err(format!("it refused: {reason}").into()),
            }
        };
        let history = read().map_err(|Failure { cause, wait_seconds }| {
            let cause = key.as_ref().map_or(cause.clone(), |key| without(key, &cause));
            let words = cause.split_whitespace().collect::<Vec<_>>().join(" ");
            Failure { cause: words.chars().take(300).collect(), wait_seconds }
        })?;
        Ok((history, request.end))
    }

    /// One column of weather is what has been, and then what is to come.
    fn shaped(
        &self,
        provider: &Provider,
        history: History,
    ) -> std::result::Result<History, Failure> {
        let Provider::OpenMeteo { fills_past, .. } = provider else {
            return self.foreign_currency(&history).map_or(Ok(history), |cause| Err(cause.into()));
        };
        let (grid, values) = (history.grid(), history.required(TEMPERATURE)?);
        let past = grid.steps_before(self.now);
        let mut split = History::new(history.name(), grid);
        split.set_column(TEMPERATURE_FORECAST, [&vec![f64::NAN; past], &values[past..]].concat());
        if *fills_past {
            split.set_column(TEMPERATURE, values[..past].to_vec());
        }
        Ok(split)
    }
}

/// A service may repeat the request in its answer.
fn without(key: &str, text: &str) -> String {
    let encoded: String = form_urlencoded::byte_serialize(key.as_bytes()).collect();
    text.replace(key, "(key)").replace(&encoded, "(key)")
}
