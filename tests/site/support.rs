//! Sites in temporary folders, on synthetic data.

use std::{
    fs,
    io::{BufRead, BufReader, Read, Write},
    net::TcpStream,
    path::PathBuf,
    process::{Child, Command, Output, Stdio},
    sync::LazyLock,
};

use heatplan::{Example, History, Results, Table, read_history};
use heatplan_site::store::Store;
use jiff::{Timestamp, civil::DateTime};
use serde_json::Value;
use tempfile::TempDir;

/// When the example is meant to be run first.
pub const MORNING: &str = "2026-01-14T10:30:00";
/// Quick forecasts and a small fan, for `[planning]`.
pub const QUICK: &str = "scenarios = 3\nlook_ahead_h = 24\nheat_model = 'ar'\nprice_model = 'ar'";

/// The synthetic town with its market for reserves, in hours.
pub static TOWN: LazyLock<History> = LazyLock::new(|| {
    let folder = tempfile::tempdir().unwrap();
    Example::named("reserves").unwrap().write(folder.path()).unwrap();
    read_history(&["history.csv", "reserves.csv"].map(|name| folder.path().join(name)), None)
        .unwrap()
});

/// A time on the plant's clock.
pub fn at(local: &str) -> Timestamp {
    local.parse::<DateTime>().unwrap().in_tz("Europe/Copenhagen").unwrap().timestamp()
}

pub fn value(column: &str, time: Timestamp) -> f64 {
    TOWN.column(column).unwrap()[TOWN.grid().index_of(time).unwrap()]
}

/// Some of the town's columns from `from` to `to`, as a tidy file.
pub fn csv(columns: &[&str], from: Timestamp, to: Timestamp) -> String {
    let steps = TOWN.grid().steps_before(from)..TOWN.grid().steps_before(to);
    let mut part = History::new("", TOWN.grid().slice(steps.clone()));
    columns.iter().for_each(|name| {
        part.set_column(*name, TOWN.column(name).unwrap()[steps.clone()].to_vec())
    });
    part.to_csv()
}

/// The tasks in a list of `run`'s JSON.
pub fn tasks(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|entry| entry["task"].as_str().unwrap()).collect()
}

pub struct Site(TempDir);

impl Site {
    /// The example, with quick plans. `top` goes before its first table.
    pub fn example(top: &str) -> Self {
        let site = Self(tempfile::tempdir().unwrap());
        Example::named("site").unwrap().write(site.0.path()).unwrap();
        site.write(
            "site.toml",
            &format!(
                "format = 1\nrehearsal_from = {MORNING}\n{top}\n[planning]\n{QUICK}\n[folder.inbox]"
            ),
        );
        site
    }

    /// One with no data yet.
    pub fn new(plant: &str, settings: &str) -> Self {
        let site = Self(tempfile::tempdir().unwrap());
        fs::create_dir(site.path("inbox")).unwrap();
        site.write("plant.toml", plant);
        site.write("site.toml", &format!("format = 1\n{settings}\n[folder.inbox]"));
        site
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn store(&self) -> Store {
        Store::open(self.0.path()).unwrap()
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_heatplan"));
        command.current_dir(self.0.path()).args(line.split_whitespace());
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// What a command that must end with `status` prints, and what it complains of.
    #[track_caller]
    pub fn output(&self, line: &str, status: i32) -> (String, String) {
        let Output { status: found, stdout, stderr } = self.command(line).output().unwrap();
        let texts = (String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap());
        assert_eq!(found.code(), Some(status), "{line}: {texts:#?}");
        texts
    }

    #[track_caller]
    pub fn run(&self, now: &str) -> Value {
        serde_json::from_str(&self.output(&format!("run . --now {now} --json"), 0).0).unwrap()
    }

    /// The names in the outbox, hidden folders included.
    pub fn outbox(&self) -> Vec<String> {
        let entries = fs::read_dir(self.path("outbox")).into_iter().flatten();
        let mut names: Vec<_> =
            entries.map(|own| own.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn table(&self, file: &str) -> Table {
        Table::from_csv(file, &self.read(file)).unwrap()
    }

    pub fn orders(&self, name: &str) -> Results {
        Results::load(&self.path("outbox").join(name)).unwrap()
    }

    pub fn serve(&self) -> Served {
        let mut process = self.command("serve . --port 0").spawn().unwrap();
        let mut line = String::new();
        BufReader::new(process.stderr.as_mut().unwrap()).read_line(&mut line).unwrap();
        let host = line.trim().strip_prefix("Serving http://").expect(&line).trim_end_matches('/');
        Served { host: host.to_owned(), process }
    }
}

pub struct Served {
    pub host: String,
    process: Child,
}

impl Served {
    /// The status and the whole answer. The `Host` is the server's own, unless `headers` has one.
    pub fn ask(&self, line: &str, headers: &[&str], body: &str) -> (u16, String) {
        let mut head = vec![
            format!("{line} HTTP/1.1"),
            format!("Content-Length: {}", body.len()),
            "Connection: close".into(),
        ];
        head.extend(
            headers
                .iter()
                .all(|own| !own.starts_with("Host"))
                .then(|| format!("Host: {}", self.host)),
        );
        head.extend(headers.iter().map(|own| (*own).to_owned()));
        let (mut stream, mut answer) = (TcpStream::connect(&self.host).unwrap(), String::new());
        stream.write_all(format!("{}\r\n\r\n{body}", head.join("\r\n")).as_bytes()).unwrap();
        // A server may hang up on a body that it has refused.
        let _ = stream.read_to_string(&mut answer);
        (answer[9..12].parse().unwrap(), answer)
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}
