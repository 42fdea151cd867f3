//! `site.toml`, and the plant that it names.

mod sources;

use std::{
    net::{IpAddr, Ipv4Addr},
    path::{Path, PathBuf},
};

use heatplan_plant::Plant;
use heatplan_series::{
    InputError, Problem,
    toml_file::{Document, Entry, Section},
};
use jiff::{Timestamp, tz::TimeZone};

pub use sources::{Folder, Provider, Service};

use crate::Secret;

pub const FILE: &str = "site.toml";
/// The newest `format` that this release reads.
const FORMAT: i64 = 1;

/// All but the table `[planning]`, which is the engine's to read.
#[derive(Clone, Debug)]
pub struct Settings {
    pub folder: PathBuf,
    pub plant: Plant,
    /// The plant's `market.step_minutes`, in seconds.
    pub step: i64,
    /// In a rehearsal, files are revealed as their time comes, and the clock starts here.
    pub rehearsal_from: Option<Timestamp>,
    pub wait_for_approval: bool,
    pub replan_every_minutes: i64,
    /// A program and its arguments; empty if there is none.
    pub alert_command: Vec<String>,
    /// The roots to trust in place of the public ones.
    pub certificates: Option<PathBuf>,
    pub web: Web,
    pub folders: Vec<Folder>,
    pub services: Vec<Service>,
}

#[derive(Clone, Debug)]
pub struct Web {
    pub address: IpAddr,
    pub port: u16,
    /// The names by which browsers reach the page, beside `localhost`.
    pub hosts: Vec<String>,
    pub password: Option<Secret>,
}

impl Settings {
    /// Reads the site in `folder`, and hands its `[planning]` to `planning`.
    pub fn read<P>(
        folder: &Path,
        planning: impl FnOnce(Option<Section<'_>>) -> P,
    ) -> Result<(Self, P), InputError> {
        let path = folder.join(FILE);
        if !path.exists() {
            let fix = "name a site's folder; `heatplan init DIR --example site` writes one";
            let problem = Problem::new(format!("there is no {FILE} here"), fix);
            return Err(problem.in_file(folder.display()).into());
        }
        let document = Document::read(&path)?;
        let mut root = document.root(FORMAT)?;
        let file = root.get("plant").and_then(|entry| entry.text()).unwrap_or("plant.toml");
        let plant = Plant::read(&folder.join(file), &[]).and_then(with_step);
        let zone = plant.as_ref().map_or(TimeZone::UTC, |(plant, _)| plant.zone().clone());
        let rehearsal_from = root.get("rehearsal_from").and_then(|entry| entry.moment(&zone));
        let wait_for_approval = root.get("wait_for_approval").and_then(|entry| entry.boolean());
        let every = root.get("replan_every_minutes").and_then(|entry| entry.whole(5, 1440));
        let alert_command = root.get("alert_command").map(texts).unwrap_or_default();
        let certificates = root.get("certificates").and_then(|entry| entry.text());
        let planning = planning(root.section("planning"));
        let web = Web::read(root.section("web"), folder);
        let folders = Folder::read_all(&mut root, folder, &zone);
        let services = Service::read_all(&mut root, folder);
        drop(root);
        let ((), (plant, step)) = InputError::both(document.finish(), plant)?;
        let settings = Self {
            folder: folder.to_owned(),
            plant,
            step,
            rehearsal_from,
            wait_for_approval: wait_for_approval.unwrap_or(false),
            replan_every_minutes: every.unwrap_or(240).into(),
            alert_command,
            certificates: certificates.map(|file| folder.join(file)),
            web,
            folders,
            services,
        };
        Ok((settings, planning))
    }

    /// Every key and password that the file points to.
    pub fn secrets(&self) -> impl Iterator<Item = &Secret> {
        self.services.iter().filter_map(|service| service.key.as_ref()).chain(&self.web.password)
    }
}

/// Sources differ in their steps, so the data cannot say which one is traded.
fn with_step(plant: Plant) -> Result<(Plant, i64), InputError> {
    match plant.market().step_minutes {
        Some(minutes) => Ok((plant, 60 * i64::from(minutes))),
        None => {
            let fix = "add `step_minutes = 15` or `step_minutes = 60` under [market]";
            let problem = Problem::new("a site must know how long a traded step is", fix);
            Err(problem.in_file(plant.file()).into())
        }
    }
}

impl Web {
    fn read(section: Option<Section<'_>>, folder: &Path) -> Self {
        let address = Ipv4Addr::LOCALHOST.into();
        let mut web = Self { address, port: 8080, hosts: Vec::new(), password: None };
        let Some(mut section) = section else { return web };
        if let Some((entry, text)) = section.get("address").and_then(with_text) {
            match text.parse() {
                Ok(address) => web.address = address,
                Err(_) => entry.report("is not an IP address", "write it like \"127.0.0.1\""),
            }
        }
        let port = section.get("port").and_then(|entry| entry.whole(0, u16::MAX.into()));
        web.port = port.map_or(web.port, |port| port as u16);
        web.hosts = section.get("hosts").map(texts).unwrap_or_default();
        if web.hosts.iter().any(|host| host.contains(['/', ':'])) {
            let fix = "give bare names, such as \"heatplan.example.com\"";
            section.report("hosts", "`web.hosts` has a name with a scheme or a port", fix);
        }
        web.password = secret(&mut section, ["password_variable", "password_file"], folder);
        web
    }
}

fn with_text(entry: Entry<'_>) -> Option<(Entry<'_>, &str)> {
    entry.text().map(|text| (entry, text))
}

fn texts(entry: Entry<'_>) -> Vec<String> {
    entry.list().iter().flatten().filter_map(Entry::text).map(str::to_owned).collect()
}

fn secret<'a>(section: &mut Section<'a>, keys: [&'a str; 2], folder: &Path) -> Option<Secret> {
    let [variable, file] = keys.map(|key| section.get(key).and_then(|entry| entry.text()));
    if variable.and(file).is_some() {
        section.report(
            keys[1],
            format!("`{}` and `{}` are both given", keys[0], keys[1]),
            "drop one",
        );
    }
    let variable = variable.map(|name| Secret::Variable(name.to_owned()));
    variable.or(file.map(|file| Secret::File(folder.join(file))))
}
