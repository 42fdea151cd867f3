//! Takes in what is new in the watched folders and at the data services.

mod client;
mod folder;
mod requests;
mod service;
mod timing;

use std::{path::Path, time::Instant};

use heatplan_common::{Monitor, Result};
use heatplan_plant::Plant;
use heatplan_series::{History, price_column};
use jiff::Timestamp;

pub use timing::{POSITION, award_column, is_own_trade};

use crate::{
    later,
    settings::Settings,
    store::{Entry, SourceStatus, Store, gcd},
};

/// No market has shorter steps, and a log of minutes would swell the database.
const FINEST: i64 = 900;
/// A source that has been down this long is worth an alert.
const ALERT_AFTER_MINUTES: i64 = 60;

/// One round of all sources.
pub struct Intake<'a> {
    pub settings: &'a Settings,
    pub store: &'a Store,
    pub now: Timestamp,
    /// No service is waited for beyond this.
    pub deadline: Instant,
    pub monitor: &'a Monitor,
    /// For files named `awards*`, whose rows may be products of several hours.
    pub read_awards: fn(&Path, &Plant) -> Result<History>,
}

impl Intake<'_> {
    /// Returns an entry for each file and service that brought something new, all of them logged.
    /// A source's faults are in its status.
    pub fn run(&self) -> Result<Vec<Entry>> {
        let mut done = Vec::new();
        for folder in &self.settings.folders {
            done.extend(self.watch(folder)?);
        }
        for (index, service) in self.settings.services.iter().enumerate() {
            // One that hangs leaves time for the others.
            let share = self.deadline.saturating_duration_since(Instant::now())
                / (self.settings.services.len() - index) as u32;
            done.extend(self.fetch(service, Instant::now() + share)?);
        }
        Ok(done)
    }

    /// Stores what can be known of `history`, and says what was new, if anything.
    fn take(&self, source: &str, history: &History) -> Result<Option<String>> {
        let step = history.grid().step_seconds();
        let finest = FINEST.min(self.settings.step);
        let kept = if step % finest == 0 { step.min(3600) } else { finest };
        let history = history.resampled(gcd(step, kept))?.resampled(kept)?;
        let known_at = |name: &str, step| timing::known_at(self.settings, self.now, name, step);
        let (new, revised) = self.store.add_readings((source, self.now), &history, known_at)?;
        let issues = timing::issues(self.settings, self.now, &history);
        let issued = self.store.add_forecasts((source, self.now), &issues)?;
        let counts = [(new, "new value"), (revised, "revised value"), (issued, "forecast")];
        let news: Vec<String> = (counts.into_iter().filter(|(count, _)| *count > 0))
            .map(|(count, what)| format!("{count} {what}{}", if count == 1 { "" } else { "s" }))
            .collect();
        Ok((!news.is_empty()).then(|| news.join(", ")))
    }

    /// Prices in another currency would lie unused beside the plant's own.
    fn foreign_currency(&self, history: &History) -> Option<String> {
        let own = self.settings.plant.currency();
        let other = history.currency().filter(|_| history.column(&price_column(own)).is_none())?;
        Some(format!("the prices are in {other}, but the plant is in {own}"))
    }

    fn logged(&self, source: &str, task: &str, text: String) -> Result<Entry> {
        let entry = Entry::new(self.now, source, task, text);
        self.store.log(&entry, None).map(|()| entry)
    }

    /// Saves a source's `status` with its `fault`, and logs when it goes down and comes back.
    fn report(&self, source: &str, mut status: SourceStatus, fault: Option<String>) -> Result<()> {
        self.store.atomically(|| {
            let since = status.down.take().map(|(since, _)| since);
            match (fault, since) {
                (Some(fault), _) => {
                    let since = since.unwrap_or(self.now);
                    let clock = self.settings.plant.clock(since);
                    let text = format!("{source} has been down since {clock}: {fault}");
                    let mut entry = Entry::new(self.now, source, "down", text);
                    entry.is_alert = self.now >= later(since, ALERT_AFTER_MINUTES);
                    self.store
                        .log(&entry, Some(&format!("{source} {since} {}", entry.is_alert)))?;
                    status.down = Some((since, fault));
                }
                (None, Some(_)) => _ = self.logged(source, "up", format!("{source} is back"))?,
                (None, None) => {}
            }
            self.store.set_source(source, &status)
        })
    }
}

/// Every source by its name.
pub fn statuses(settings: &Settings, store: &Store) -> Result<Vec<(String, SourceStatus)>> {
    let folders = settings.folders.iter().map(|folder| &folder.name);
    let names = folders.chain(settings.services.iter().map(|service| &service.name));
    names.map(|name| Ok((name.clone(), store.source(name)?))).collect()
}

/// Why each file that lies in a watched folder was refused.
pub fn refused_files(settings: &Settings, store: &Store) -> Result<Vec<String>> {
    let mut faults = Vec::new();
    for folder in &settings.folders {
        faults.extend(store.files(&folder.name)?.into_values().filter_map(|file| file.fault));
    }
    Ok(faults)
}
