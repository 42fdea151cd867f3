//! The control room's page. Each request opens the site anew, so it sees every run and every edit.

mod attention;
mod cards;
mod controls;
mod html;
mod orders;
mod posts;
mod record;
mod room;
mod schedules;

use std::{
    path::{Path, PathBuf},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use heatplan_site::{
    server::{Answer, Call, Server},
    store::Entry,
};

use super::Site;
use crate::{Error, Monitor, Result, report::page};
use room::Room;

const HTML: &str = "text/html; charset=utf-8";

/// The replans that operators have asked for. They run one at a time, beside the page.
#[derive(Default)]
struct Queue {
    is_working: bool,
    next: Option<String>,
}

struct Pages {
    folder: PathBuf,
    monitor: Monitor,
    threads: usize,
    queue: Mutex<Queue>,
}

/// Serves until `monitor` is cancelled, and tells it the page's address.
pub fn serve(folder: &Path, port: Option<u16>, monitor: &Monitor) -> Result<()> {
    let mut web = Site::open(folder)?.settings.web;
    web.port = port.unwrap_or(web.port);
    let server = Server::bind(&web)?;
    monitor.advance(0, &format!("Serving http://{}/", server.address));
    let pages = Arc::new(Pages {
        folder: folder.to_owned(),
        monitor: monitor.for_part(),
        threads: rayon::current_num_threads(),
        queue: Mutex::default(),
    });
    let answer = move |call| {
        pages.answer(&call).unwrap_or_else(|error| Answer::text(500, error.to_string()))
    };
    server.run(Arc::new(answer), monitor)
}

impl Pages {
    fn answer(self: &Arc<Self>, call: &Call) -> Result<Answer> {
        let script =
            |text: &str| Answer::new(200, "text/javascript", format!("\"use strict\";\n{text}"));
        let site = || Site::open(&self.folder);
        let parts: Vec<&str> = call.path.split('/').skip(1).collect();
        Ok(match (call.is_post, &parts[..]) {
            (false, ["charts.js"]) => script(&page::SCRIPTS.concat()),
            (false, ["room.js"]) => script(include_str!("room.js")),
            (false, [""]) => Answer::new(200, HTML, self.page(&site()?, call, None)?),
            (false, ["status"]) => Answer::new(200, "text/plain", self.status(&site()?)?),
            (false, ["decisions", name, file]) => file_of(&site()?, name, file)?,
            (false, ["state" | "trip" | "approve" | "replan"]) => to_the_page(),
            (true, ["replan"]) => {
                self.replan(posts::who(call));
                to_the_page()
            }
            (true, [form @ ("state" | "trip" | "approve")]) => {
                let site = site()?;
                match posts::take(&site, form, call) {
                    Ok(()) => to_the_page(),
                    Err(Error::Input(refusal)) => {
                        Answer::new(400, HTML, self.page(&site, call, Some(&refusal))?)
                    }
                    Err(other) => return Err(other),
                }
            }
            _ => Answer::text(404, "There is no such page."),
        })
    }

    fn page(
        &self,
        site: &Site,
        call: &Call,
        refusal: Option<&crate::InputError>,
    ) -> Result<String> {
        // Before the rest, so that a change meanwhile makes the page load again.
        let status = self.status(site)?;
        Room::new(site, call, status.ends_with("true"))?.html(&status, refusal)
    }

    /// Changes when the page should be loaded again.
    fn status(&self, site: &Site) -> Result<String> {
        let is_working = self.queue().is_working;
        // Half of a replan is not worth showing.
        let last_entry = if is_working { 0 } else { site.store.last_entry_id()? };
        Ok(format!("{last_entry} {} {is_working}", site.now.as_second() / 60))
    }

    fn queue(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn replan(self: &Arc<Self>, operator: String) {
        let mut queue = self.queue();
        queue.next = Some(operator);
        if !std::mem::replace(&mut queue.is_working, true) {
            let pages = Arc::clone(self);
            std::thread::spawn(move || pages.work());
        }
    }

    fn work(&self) {
        loop {
            let mut queue = self.queue();
            queue.is_working = queue.next.is_some();
            let Some(operator) = queue.next.take() else { return };
            drop(queue);
            // If the site does not open, the page says why.
            let Ok(mut site) = Site::open(&self.folder) else { continue };
            let outcome = match rayon::ThreadPoolBuilder::new().num_threads(self.threads).build() {
                Ok(pool) => pool
                    .install(|| site.replan_for(&operator, &self.monitor))
                    .map_err(|own| own.to_string()),
                Err(error) => Err(error.to_string()),
            };
            if let Err(cause) = outcome {
                let entry = Entry::new(
                    site.now,
                    &operator,
                    "failed",
                    format!("The replan failed: {cause}"),
                );
                let _ = site.store.log(&entry.alerting(), None);
            }
        }
    }
}

fn to_the_page() -> Answer {
    Answer::text(303, "See /").with("location", "/")
}

/// A decision's report, or one of its tables. Both come from the database, and never from a path.
fn file_of(site: &Site, name: &str, file: &str) -> Result<Answer> {
    let files = site
        .store
        .named(name)?
        .map(|own| Ok::<_, Error>((own.id, site.store.outputs(own.id)?)))
        .transpose()?;
    let (id, files) = files.unwrap_or_default();
    let text = |wanted: &str| files.iter().find(|(own, _)| own == wanted).map(|(_, text)| text);
    Ok(match text(file).filter(|_| file.ends_with(".csv")) {
        Some(table) => Answer::new(200, "text/csv; charset=utf-8", table)
            .with("content-disposition", "attachment"),
        None if file == "report.html" && text("summary.json").is_some() => {
            // A report has its scripts in it, so it gets an origin of its own.
            let policy = "sandbox allow-scripts; frame-ancestors 'none'";
            Answer::new(200, HTML, site.results(id)?.report_html())
                .with("content-security-policy", policy)
        }
        None => Answer::text(404, "There is no such file."),
    })
}
