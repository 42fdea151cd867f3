//! Tells someone, by the command that `site.toml` names.

use std::{
    io::{self, Seek, Write},
    path::Path,
    process::{Command, Stdio},
    time::{Duration, Instant},
};

use heatplan_common::Result;

use crate::{
    Secret,
    settings::Settings,
    store::{Entry, Store},
};

const PATIENCE: Duration = Duration::from_secs(30);

/// Calls the command for each alert that is unsent. Returns its failure, after which the next run
/// tries again.
pub fn send(settings: &Settings, store: &Store) -> Result<Option<String>> {
    for (id, entry) in store.unsent()? {
        if let [program, arguments @ ..] = &settings.alert_command[..]
            && let Err(error) = call(settings, program, arguments, &entry)
        {
            return Ok(Some(format!("the `alert_command` {program} failed: {error}")));
        }
        store.set_sent(id)?;
    }
    Ok(None)
}

/// No shell reads the message: it goes on standard input and in the environment.
fn call(settings: &Settings, program: &str, arguments: &[String], entry: &Entry) -> io::Result<()> {
    let folder = std::path::absolute(&settings.folder)?;
    let is_bare = Path::new(program).components().count() == 1;
    let mut command = Command::new(if is_bare { program.into() } else { folder.join(program) });
    // A pipe could fill, if the command does not read it.
    let mut message = tempfile::tempfile()?;
    writeln!(message, "{}: {}", settings.plant.name(), entry.text)?;
    message.rewind()?;
    settings.secrets().filter_map(Secret::variable).for_each(|name| _ = command.env_remove(name));
    let mut child = command
        .args(arguments)
        .current_dir(&folder)
        .env("HEATPLAN_ALERT", &entry.task)
        .env("HEATPLAN_DAY", entry.day.map(|day| day.to_string()).unwrap_or_default())
        .stdin(message)
        .stdout(Stdio::null())
        .spawn()?;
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
