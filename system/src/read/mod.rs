//! Reads a study: its file, its tables and profiles, and the runs that its cases and sweep ask for.

mod assets;
mod calendar;
mod cases;
mod files;
mod goods;
mod measured;
mod profiles;
mod tables;

use heatplan_series::{
    InputError, Problem,
    toml_file::{Allowed, Document, Entry, Section},
};

pub use cases::Job;
pub use files::Files;

use super::data::{Algorithm, Kind, Site, System};
use profiles::Profiles;

const FORMAT: i64 = 1;
const FRACTION: Allowed = Allowed::between(0.0, 1.0);
/// Carriers, fuels, technologies and stores, times steps. Checked before any series is built.
const MAX_COMPONENT_STEPS: usize = 5_000_000;

/// The runs of the cases named in `chosen`, or of all cases if it is empty.
/// `assignments` are written as for `--set`.
pub fn jobs(
    document: &mut Document,
    assignments: &[String],
    chosen: &[String],
    files: &mut Files,
) -> Result<Vec<Job>, InputError> {
    let mut problems = Vec::new();
    for assignment in assignments {
        keep(document.assign(assignment), &mut problems);
    }
    let variants = cases::variants(document, assignments, chosen, &mut problems)?;
    let mut jobs = Vec::new();
    for variant in variants {
        let system = variant.apply(document).and_then(|changed| system(&changed, files));
        jobs.extend(keep(system, &mut problems).map(|system| Job { label: variant.label, system }));
    }
    InputError::unless_empty(problems).map(|()| jobs)
}

/// The value, or else its problems added to `problems`, each only once.
fn keep<T>(outcome: Result<T, InputError>, problems: &mut Vec<Problem>) -> Option<T> {
    let note = |error: InputError| {
        for problem in error.problems {
            if !problems.contains(&problem) {
                problems.push(problem);
            }
        }
    };
    outcome.map_err(note).ok()
}

/// A system being read. After a problem its values are stand-ins, good only for finding more.
struct Reader {
    system: System,
    profiles: Profiles,
    allow_surplus: bool,
    discount_rate: Option<f64>,
    thesis_heat_pump_error: bool,
}

fn system(document: &Document, files: &mut Files) -> Result<System, InputError> {
    let mut problems = Vec::new();
    let mut root = document.root(FORMAT)?;
    // These two shape the list of runs, and have been read for that.
    let _ = (root.get("case"), root.get("sweep"));
    root.get("currency").and_then(|currency| currency.text());
    let folder = root.get("tables").and_then(|entry| entry.text());
    let profiles = Profiles::read(&mut root, folder, files, &mut problems);
    let mut reader = Reader {
        system: System {
            step_hours: profiles.step_hours() as f64,
            calendar: profiles.calendar(),
            ..System::default()
        },
        profiles,
        allow_surplus: flag(&mut root, "allow_surplus").unwrap_or(false),
        discount_rate: root.number("discount_rate", FRACTION),
        thesis_heat_pump_error: flag(&mut root, "thesis_heat_pump_error").unwrap_or(false),
    };
    if let Some(folder) = folder {
        reader.tables(folder, files, &mut problems);
    }
    // After a fault in `[history]`, the profile that it was to add would be blamed as well.
    let names_known = problems.is_empty()
        && (reader.profiles.has_history() || !document.table().contains_key("history"));
    reader.components(&mut root, names_known);
    if let Some(profile) = reader.profiles.unused_history().filter(|_| names_known) {
        let cause = format!("nothing in the study uses `{profile}`, which the history gives");
        root.report("history", cause, "set `history.profile` to a carrier's `demand_profile`");
    }
    let mut system = reader.system;
    let co2 = &mut system.co2;
    co2.tax = root.number("co2_tax_per_t", Allowed::NOT_NEGATIVE).unwrap_or(co2.tax);
    co2.cap = root.number("co2_cap_t_per_year", Allowed::ANY);
    co2.storage_cost = amount(&mut root, "co2_storage_cost_per_t");
    let algorithms = [None, Some(Algorithm::Simplex), Some(Algorithm::InteriorPoint)];
    let named =
        root.get("method").and_then(|e| e.one_of("method", &["auto", "simplex", "interior"]));
    system.algorithm = named.and_then(|index| algorithms[index]);
    let without = root.get("without").and_then(|entry| entry.list()).unwrap_or_default();
    if names_known {
        leave_out(&mut system, &without);
    }
    if let Some(scale) = root.number("storage_scale", Allowed::between(0.0, 1e6)) {
        scale_heat_stores(&mut system, scale);
    }
    drop(root);
    keep(document.finish(), &mut problems);
    InputError::unless_empty(problems).map(|()| system)
}

impl Reader {
    /// `names_known` is false if a file could not be read: references to it are then not judged.
    fn components(&mut self, root: &mut Section<'_>, names_known: bool) {
        let [carriers, fuels, sites, technologies, stores] =
            ["carrier", "fuel", "site", "technology", "store"].map(|key| root.entries_of(key));
        let count = carriers.len() + fuels.len() + technologies.len() + stores.len();
        if let Some((cause, fix)) = self.too_large(count) {
            return root.report("step_hours", cause, fix);
        }
        if !names_known {
            return;
        }
        carriers.iter().for_each(|(name, entry)| self.carrier(name, entry));
        fuels.iter().for_each(|(name, entry)| self.fuel(name, entry));
        for (name, entry) in sites {
            let max_mw = entry.section().and_then(|mut site| {
                site.required("max_mw", "5000")?.number(Allowed::NOT_NEGATIVE)
            });
            self.system.sites.push(Site { name: name.into(), max_mw: max_mw.unwrap_or(1e9) });
        }
        technologies.iter().for_each(|(name, entry)| self.technology(name, entry));
        stores.iter().for_each(|(name, entry)| self.store(name, entry));
        if self.system.carriers.is_empty() {
            let fix = "name a folder with `tables`, or add a table such as [carrier.power]";
            root.report("carrier", "the study has no carrier", fix);
        } else if self.system.technologies.is_empty() && technologies.is_empty() {
            root.report(
                "technology",
                "the study has no technology",
                "add a [technology.NAME] table",
            );
        }
    }

    /// The cause and the fix, if `more` components would make the model too large.
    fn too_large(&self, more: usize) -> Option<(String, &'static str)> {
        let (count, steps) = (self.system.technologies.len() + more, self.system.steps());
        (count * steps > MAX_COMPONENT_STEPS).then(|| {
            let limit = format!("more than {MAX_COMPONENT_STEPS} in all");
            let cause = format!("{count} components over {steps} steps are {limit}");
            (cause, "raise `step_hours`, lower `hours`, or merge similar plants")
        })
    }
}

fn leave_out(system: &mut System, without: &[Entry<'_>]) {
    let technologies = system.technologies.iter().flat_map(|t| [&t.name, &t.group]);
    let stores = system.stores.iter().flat_map(|store| [&store.name, &store.group]);
    let known: Vec<&str> = technologies.chain(stores).map(String::as_str).collect();
    let named = |entry: &Entry<'_>| entry.one_of("technology, store or group", &known);
    let gone: Vec<String> = without.iter().filter_map(named).map(|i| known[i].into()).collect();
    system.technologies.retain(|t| !gone.contains(&t.name) && !gone.contains(&t.group));
    system.stores.retain(|store| !gone.contains(&store.name) && !gone.contains(&store.group));
}

fn scale_heat_stores(system: &mut System, scale: f64) {
    let carriers = &system.carriers;
    system.stores.retain_mut(|store| {
        if carriers.get(store.carrier).is_none_or(|carrier| carrier.kind != Kind::Heat) {
            return true;
        }
        let converter = store.converter.as_mut().map(|converter| &mut converter.size);
        for size in converter.into_iter().chain([&mut store.size]) {
            (size.least, size.most) = (size.least * scale, size.most * scale);
        }
        store.charge_mw.iter_mut().chain(&mut store.discharge_mw).for_each(|mw| *mw *= scale);
        scale > 0.0
    });
}

fn flag<'a>(section: &mut Section<'a>, key: &'a str) -> Option<bool> {
    section.get(key)?.boolean()
}

/// A number that is zero or more, and zero if absent.
fn amount<'a>(section: &mut Section<'a>, key: &'a str) -> f64 {
    section.number(key, Allowed::NOT_NEGATIVE).unwrap_or_default()
}
