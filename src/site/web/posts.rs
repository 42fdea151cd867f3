//! What an operator enters.

use heatplan_series::{InputError, Problem};
use heatplan_site::{
    later,
    server::Call,
    store::{Entry, Event, Happening},
};
use jiff::Timestamp;
use toml::{Table, Value};

use crate::{
    Error, Result,
    site::{Site, inputs::parse_state},
};

/// In characters.
pub const LONGEST_NAME: usize = 80;
pub const LONGEST_NOTE: usize = 500;

fn field<'a>(call: &'a Call, name: &str) -> &'a str {
    call.form.get(name).map_or("", |text| text.trim())
}

/// One line, which cannot steer a terminal that shows the log.
fn plain(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect()
}

/// The name that came with the password, or else the one on the page.
pub fn who(call: &Call) -> String {
    let name = call.user.as_deref().unwrap_or(field(call, "who")).trim();
    if name.is_empty() {
        "operator".to_owned()
    } else {
        plain(name).chars().take(LONGEST_NAME).collect()
    }
}

pub fn take(site: &Site, form: &str, call: &Call) -> Result<()> {
    let (who, note) = (who(call), plain(field(call, "note")));
    if note.chars().count() > LONGEST_NOTE {
        return Err(Error::input(
            "the note is too long",
            format!("keep it to {LONGEST_NOTE} characters"),
        ));
    }
    let remark = if note.is_empty() { String::new() } else { format!(": {note}") };
    if form == "approve" {
        return site.approve(field(call, "orders"), &who, &remark);
    }
    let time = moment(site, call, "time")?.unwrap_or(site.now);
    if !(later(site.now, -24 * 60)..=site.now).contains(&time) {
        let cause = format!("{} is not within the last 24 hours", site.plant().clock(time));
        return Err(Error::input(cause, "correct the time, or leave it empty for now"));
    }
    let (what, text) =
        if form == "state" { state(site, call, time)? } else { trip(site, call, time)? };
    let entry = Entry::new(site.now, &who, form, text + &remark).on(site.day_of(time));
    let event = Event { time, known_at: site.now, who, by_hand: true, note, what };
    site.store
        .atomically(|| site.store.add_event(&event).and_then(|()| site.store.log(&entry, None)))
}

/// A time on the plant's clock. Of the hour that a clock change repeats, the one nearer to now.
fn moment(site: &Site, call: &Call, name: &str) -> Result<Option<Timestamp>> {
    let (text, zone) = (field(call, name), site.plant().zone());
    if text.is_empty() {
        return Ok(None);
    }
    let both = text
        .parse()
        .ok()
        .filter(|_| text.len() <= 19)
        .map(|local| zone.to_ambiguous_timestamp(local));
    let repeated = both.filter(|own| own.is_ambiguous()).map(|own| [own.earlier(), own.later()]);
    let nearest = repeated
        .into_iter()
        .flatten()
        .flatten()
        .min_by_key(|own| own.duration_since(site.now).abs());
    Ok(Some(nearest.map_or_else(|| site.moment(text), Ok)?))
}

fn trip(site: &Site, call: &Call, time: Timestamp) -> Result<(Happening, String)> {
    let (plant, unit) = (site.plant(), field(call, "unit").to_owned());
    if plant.units().iter().all(|own| own.name != unit) {
        return Err(Error::input("the plant has no such unit", "choose one from the list"));
    }
    let (until, text) = match moment(site, call, "until")? {
        _ if call.form.contains_key("back") => (time, format!("{unit} is back in service")),
        Some(until) if until > time => {
            (until, format!("{unit} is out until {}", plant.clock(until)))
        }
        _ => {
            let cause = "a trip needs a time, still to come, at which the unit should be back";
            return Err(Error::input(cause, "give your best guess; you can change it later"));
        }
    };
    Ok((Happening::Out { unit, until }, text))
}

/// The form as a state file, which the file's own reader then judges.
fn state(site: &Site, call: &Call, time: Timestamp) -> Result<(Happening, String)> {
    let (plant, mut problems) = (site.plant(), Vec::new());
    let mut number = |key: &str, name: &str| {
        let text = field(call, &format!("{key}.{name}"));
        let value = text.parse::<f64>().ok().filter(|value| value.is_finite());
        let problem =
            || Problem::new(format!("`{name}` has no number"), "enter its reading, as in 12.5");
        problems.extend(value.is_none().then(problem));
        Table::from_iter([(key.to_owned(), Value::from(value.unwrap_or_default()))])
    };
    let [mut units, mut stores, mut batteries] = <[Table; 3]>::default();
    for unit in plant.units() {
        let mut table = number("heat_mw", &unit.name);
        if unit.commitment.is_some() {
            table.insert("on".into(), call.form.contains_key(&format!("on.{}", unit.name)).into());
        }
        units.insert(unit.name.clone(), table.into());
    }
    for store in plant.stores() {
        let all = if store.is_battery() { &mut batteries } else { &mut stores };
        all.insert(store.name.clone(), number("level_mwh", &store.name).into());
    }
    InputError::unless_empty(problems)?;
    let file = [
        ("format", Value::from(1)),
        ("time", time.to_string().into()),
        ("unit", units.into()),
        ("storage", stores.into()),
        ("battery", batteries.into()),
    ];
    let state = parse_state(
        &Table::from_iter(file.map(|(key, value)| (key.to_owned(), value))).to_string(),
        plant,
    )?;
    let levels = plant.stores().iter().zip(&state.levels_mwh);
    let levels: String =
        levels.map(|(store, mwh)| format!(", {} at {mwh} MWh", store.name)).collect();
    Ok((
        Happening::Measured(state.to_toml(plant)),
        format!("Entered the state of {}{levels}", plant.clock(time)),
    ))
}
