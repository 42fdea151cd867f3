//! Tells someone, by the command that `site.toml` names.

use std::{
    fs,
    io::{self, Write},
    path::Path,
    process::{Command, Stdio},
    time::{Duration, Instant},
};

use heatplan_common::{Error, Result};
use heatplan_series::files::read_text;
use jiff::Timestamp;
use toml::de::DeTable;

use crate::{
    Secret,
    settings::{self, Settings},
    store::{Entry, Store},
};

const PATIENCE: Duration = Duration::from_secs(30);

/// Calls the command for each alert that is unsent. Returns its failure, after which the next run
/// tries again.
pub fn send(settings: &Settings, store: &Store) -> Result<Option<String>> {
    for (id, entry) in store.unsent()? {
        let secrets: Vec<&str> = settings.secrets().filter_map(Secret::variable).collect();
        let command = &settings.alert_command;
        if let Err(error) =
            call((&settings.folder, command), &secrets, settings.plant.name(), &entry)
        {
            return Ok(Some(format!("the `alert_command` {} failed: {error}", command[0])));
        }
        store.set_sent(id)?;
    }
    Ok(None)
}

/// For a `fault` that stops the whole run, such as a mistake in the plant file or a damaged database.
/// It needs nothing but the command's own line, and tells of a fault once. `None` says that all is well.
pub fn send_breakdown(folder: &Path, fault: Option<&Error>) {
    let told = folder.join(".last-breakdown");
    let Some(text) = fault.map(|fault| format!("The site cannot run: {fault}")) else {
        return drop(fs::remove_file(told));
    };
    let file = read_text(&folder.join(settings::FILE)).unwrap_or_default();
    let (table, _) = DeTable::parse_recoverable(&file);
    let words = table.get_ref().get("alert_command").and_then(|own| own.get_ref().as_array());
    let words = words.into_iter().flatten().map(|word| word.get_ref().as_str().map(str::to_owned));
    let command: Vec<String> = words.collect::<Option<_>>().unwrap_or_default();
    let entry = Entry::new(Timestamp::now(), "run", "failed", &text);
    let is_news = !command.is_empty() && fs::read_to_string(&told).ok().as_ref() != Some(&text);
    if is_news && call((folder, &command), &[], &folder.to_string_lossy(), &entry).is_ok() {
        // On a full disk, the fault is told again by each run.
        let _ = fs::write(told, text);
    }
}

/// No shell reads the message: it goes on standard input. The variables in `secrets` are kept back.
fn call(
    (folder, line): (&Path, &[String]),
    secrets: &[&str],
    sender: &str,
    entry: &Entry,
) -> io::Result<()> {
    let [program, arguments @ ..] = line else { return Ok(()) };
    let folder = std::path::absolute(folder)?;
    let is_bare = Path::new(program).components().count() == 1;
    let mut command = Command::new(if is_bare { program.into() } else { folder.join(program) });
    secrets.iter().for_each(|name| _ = command.env_remove(name));
    let mut child = command
        .args(arguments)
        .current_dir(&folder)
        .env("HEATPLAN_ALERT", &entry.task)
        .env("HEATPLAN_DAY", entry.day.map(|day| day.to_string()).unwrap_or_default())
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .spawn()?;
    let (pipe, message) = (child.stdin.take(), format!("{sender}: {}\n", entry.text));
    // The command need not read it, and a full pipe must not hold up the run.
    std::thread::spawn(move || pipe.map(|mut pipe| pipe.write_all(message.as_bytes())));
    let started = Instant::now();
    while started.elapsed() < PATIENCE {
        match child.try_wait()? {
            Some(status) if status.success() => return Ok(()),
            Some(status) => return Err(io::Error::other(status.to_string())),
            None => std::thread::sleep(Duration::from_millis(10)),
        }
    }
    child.kill().and_then(|()| child.wait())?;
    Err(io::Error::other(format!("it did not end in {} seconds", PATIENCE.as_secs())))
}
