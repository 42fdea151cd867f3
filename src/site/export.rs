//! The database as the usual files, and a past decision made again.

use std::{fs, path::Path};

use heatplan_common::Table;
use heatplan_series::{Problem, TimeGrid, files::write_atomically};
use heatplan_site::{
    sources::is_own_trade,
    store::{Decision, Event, FILE, Happening},
};
use jiff::Timestamp;

use super::{Site, inputs::Inputs};
use crate::{Error, Monitor, Result, Results};

impl Site {
    /// Writes all that the site knows to the new folder `out`, and returns the number of files.
    pub fn export(&self, out: &Path) -> Result<usize> {
        if fs::read_dir(out).is_ok_and(|mut entries| entries.next().is_some()) {
            return Err(Problem::new("the folder is not empty", "name a new one")
                .in_file(out.display())
                .into());
        }
        let mut count = 0;
        let mut write = |folder: &Path, name: &str, text: &str| {
            let path = folder.join(Path::new(name).file_name().unwrap_or_default());
            count += 1;
            fs::create_dir_all(folder)
                .and_then(|()| write_atomically(&path, text.as_bytes()))
                .map_err(Error::writing(&path))
        };
        let as_of = self.store.as_of(self.now)?;
        if let Some(span) = self.store.span()? {
            let [start, end] = [(span.start, 0), (span.end.min(self.midnight(self.day(1), 0)), 1)]
                .map(|(time, days)| self.midnight(self.day_of(time), days));
            let grid = TimeGrid::spanning(start, end, self.settings.step);
            write(
                out,
                "history.csv",
                &self.history(grid, as_of, |name| !is_own_trade(name))?.to_csv(),
            )?;
        }
        let issues = self.store.forecasts(Timestamp::MIN, as_of)?;
        for own in issues.chunk_by(|a, b| a.column == b.column) {
            let points = || {
                own.iter()
                    .flat_map(|issue| issue.values.iter().map(move |point| (issue.issued, point)))
            };
            let mut table = Table::default();
            table.push_texts("issued", points().map(|(issued, _)| issued));
            table.push_texts("time", points().map(|(_, point)| point.0));
            table.push_numbers(&own[0].column, points().map(|(_, point)| point.1));
            let name = own[0].column.replace(|c: char| !c.is_alphanumeric(), "_");
            write(out, &format!("{name}.csv"), &table.to_csv())?;
        }
        let events = self.store.events(Timestamp::MIN..=self.now, self.now)?;
        write(out, "events.csv", &events_table(&events).to_csv())?;
        let mut log = self.store.entries(Timestamp::MIN, Timestamp::MAX, u32::MAX)?;
        log.reverse();
        let mut table = Table::default();
        table.push_texts("time", log.iter().map(|entry| entry.at));
        table.push_texts("who", log.iter().map(|entry| &entry.who));
        table.push_texts("task", log.iter().map(|entry| &entry.task));
        table.push_texts(
            "day",
            log.iter().map(|entry| entry.day.map(|day| day.to_string()).unwrap_or_default()),
        );
        table.push_texts("text", log.iter().map(|entry| &entry.text));
        write(out, "log.csv", &table.to_csv())?;
        let decisions = self.store.all_decisions()?;
        write(out, "decisions.csv", &decisions_table(&decisions).to_csv())?;
        for decision in decisions {
            for (name, text) in self.store.outputs(decision.id)? {
                write(&out.join("decisions").join(decision.name()), &name, &text)?;
            }
        }
        Ok(count)
    }

    /// Makes the decision with this `name` again, from what was known then. Also returns the files
    /// that differ from the stored ones.
    pub fn rerun(&self, name: &str, monitor: &Monitor) -> Result<(Results, Vec<String>)> {
        let fix = "give a name from the log or the page, such as 2026-01-15-bid-1";
        let decision = self
            .store
            .named(name)?
            .ok_or_else(|| Error::input(format!("there is no decision `{name}`"), fix))?;
        let inputs: Inputs =
            serde_json::from_value(self.store.inputs(decision.id)?).map_err(|error| {
                Problem::new(
                    format!("the inputs of {name} cannot be read: {error}"),
                    "use a backup",
                )
                .in_file(FILE)
            })?;
        let results = self.decide(&inputs, &self.history_for(&inputs)?, monitor)?;
        let (mut stored, again) = (self.store.outputs(decision.id)?, results.saved_texts());
        stored.retain(|file| !again.contains(file));
        Ok((results, stored.into_iter().map(|(name, _)| name).collect()))
    }
}

fn events_table(events: &[Event]) -> Table {
    let cells = |event: &Event| match &event.what {
        Happening::Measured(state) => [String::new(), String::new(), state.clone()],
        Happening::Out { unit, until } => [unit.clone(), until.to_string(), String::new()],
    };
    let mut table = Table::default();
    table.push_texts("time", events.iter().map(|event| event.time));
    table.push_texts("who", events.iter().map(|event| &event.who));
    table.push_texts("note", events.iter().map(|event| &event.note));
    for (index, name) in ["unit", "out_until", "state"].into_iter().enumerate() {
        table.push_texts(name, events.iter().map(|event| cells(event)[index].clone()));
    }
    table
}

fn decisions_table(decisions: &[Decision]) -> Table {
    let mut table = Table::default();
    table.push_texts("name", decisions.iter().map(Decision::name));
    table.push_texts("time", decisions.iter().map(|own| own.at));
    table.push_texts("who", decisions.iter().map(|own| &own.who));
    table
        .push_texts("stage", decisions.iter().map(|own| format!("{:?}", own.stage).to_lowercase()));
    table.push_texts(
        "approved_by",
        decisions.iter().map(|own| own.approved_by.clone().unwrap_or_default()),
    );
    table
}
