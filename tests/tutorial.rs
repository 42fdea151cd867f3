//! Runs the commands of the tutorial and the README as typed, and checks what those pages say.
#![cfg(unix)]
#![allow(clippy::unwrap_used)]

use std::{
    fs,
    io::{BufRead, BufReader, Read, Write},
    net::TcpStream,
    path::Path,
    process::{Child, Command, Stdio},
    time::Duration,
};

use heatplan::{Results, Table};

const TUTORIAL: &str = include_str!("../docs/tutorial.md");
const README: &str = include_str!("../README.md");

/// A page's fenced blocks in order, each with its language.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

fn shell(folder: &Path, script: &str) -> Command {
    let programs = Path::new(env!("CARGO_BIN_EXE_heatplan")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell.args(["-ec", script]).env("PATH", path).current_dir(folder);
    shell
}

fn output_of(folder: &Path, script: &str) -> String {
    let output = shell(folder, script).output().unwrap();
    assert!(output.status.success(), "{script}{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Whether a word of the output is the word on the page. Optima tie, so of the figures only the
/// large costs are held to their value, within 3%.
fn is_alike(shown: &str, printed: &str) -> bool {
    let number = |word: &str| word.trim_matches(['(', ')', '%']).replace(',', "").parse::<f64>();
    match (number(shown), number(printed)) {
        (Ok(shown), Ok(printed)) => shown < 15_000.0 || (printed / shown - 1.0).abs() < 0.03,
        _ => shown == printed,
    }
}

/// Each line on the page must be in the output, in the same order. A line of CSV counts by its
/// first cell, since a curve may gain or lose a point.
fn assert_shows(printed: &str, shown: &str) {
    let words = |line: &str| -> Vec<String> {
        let is_row = line.starts_with("20") && !line.contains(' ');
        let line = if is_row { line.split(',').next().unwrap() } else { line };
        line.split_whitespace().map(str::to_owned).collect()
    };
    let mut expected: Vec<_> = shown.lines().filter(|line| *line != "...").map(words).collect();
    expected.dedup();
    let mut lines = printed.lines().map(words);
    for line in expected {
        let is_line = |other: Vec<String>| {
            line.len() == other.len() && line.iter().zip(&other).all(|(a, b)| is_alike(a, b))
        };
        assert!(lines.any(is_line), "`{}` is not in:\n{printed}", line.join(" "));
    }
}

struct Server {
    process: Child,
    host: String,
}

impl Server {
    /// The one departure from the page: a free port, since 8080 may be another program's.
    fn start(folder: &Path, command: &str) -> Self {
        let script = format!("exec {} --port 0", command.trim());
        let process = shell(folder, &script).stderr(Stdio::piped()).spawn().unwrap();
        let mut server = Self { process, host: String::new() };
        let mut line = String::new();
        BufReader::new(server.process.stderr.as_mut().unwrap()).read_line(&mut line).unwrap();
        assert!(line.starts_with("Serving http://127.0.0.1:"), "{line}");
        server.host = line.split('/').nth(2).unwrap().to_owned();
        server
    }

    fn ask(&self, request: &str, form: &str) -> String {
        let (host, length) = (&self.host, form.len());
        let head = format!("Host: {host}\r\nContent-Length: {length}\r\nConnection: close");
        let (mut stream, mut answer) = (TcpStream::connect(host).unwrap(), String::new());
        stream.write_all(format!("{request} HTTP/1.1\r\n{head}\r\n\r\n{form}").as_bytes()).unwrap();
        stream.read_to_string(&mut answer).unwrap();
        answer
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

fn trip_the_heat_pump_and_replan(server: &Server) {
    let page = server.ask("GET /", "");
    for shown in ["To run now", "Next gate", "Today, Monday", "Tomorrow, Tuesday", "Enter a trip"] {
        assert!(page.contains(shown), "{shown}: {page}");
    }
    for (request, form) in
        [("POST /trip", "unit=air&until=2025-03-03T17:00&who=Kim"), ("POST /replan", "who=Kim")]
    {
        let answer = server.ask(request, form);
        assert!(answer.starts_with("HTTP/1.1 303"), "{answer}");
    }
    let is_replanned = (0..1200).any(|_| {
        std::thread::sleep(Duration::from_millis(250));
        server.ask("GET /", "").contains("start air")
    });
    assert!(is_replanned, "{}", server.ask("GET /", ""));
}

fn table(folder: &Path, name: &str) -> Table {
    Results::load(folder).unwrap().tables()[name].clone()
}

/// The MW sold at each point of the curve for an hour of 4 March in UTC, by rising price.
fn curve(plan: &Path, hour: u32) -> Vec<f64> {
    let bids = fs::read_to_string(plan.join("bids.csv")).unwrap();
    let rows = bids.lines().filter(|row| row.starts_with(&format!("2025-03-04T{hour:02}:")));
    rows.map(|row| row.rsplit(',').next().unwrap().parse().unwrap()).collect()
}

fn assert_the_plan_is_as_told(plan: &Path) {
    let schedule = table(plan, "schedule");
    let column = |name: &str| schedule.numbers(name).unwrap();
    assert!(column("air.heat_mw").iter().all(|heat| *heat > 8.0));
    assert!(column("tank.discharge_mw")[7] > 1.0);
    assert!(column("engine.heat_mw")[3] < 0.01 && column("engine.heat_mw")[18] > 3.99);
    let evening = curve(plan, 17);
    assert!(evening.is_sorted() && evening[0] < -10.0, "{evening:?}");
    assert!((evening.last().unwrap() - 6.4).abs() < 0.11, "{evening:?}");
}

fn assert_the_week_is_as_told(week: &Path) {
    let cost = |policy: &str| -> f64 {
        table(week, &format!("dispatch-{policy}")).numbers("cost").unwrap().iter().sum()
    };
    let saving = |policy: &str| 1.0 - cost(policy) / cost("deterministic");
    for policy in ["break-even", "curves"] {
        assert!(0.02 < saving(policy) && saving(policy) < saving("hindsight"), "{policy}");
    }
    assert!((saving("curves") - saving("break-even")).abs() < 0.015);
}

fn assert_the_award_is_held(plan: &Path) {
    let schedule = table(plan, "schedule");
    let held = schedule.numbers("air.mfrr_up_mw").unwrap();
    for (hour, held) in held.iter().enumerate() {
        assert!((held - if hour < 12 { 3.0 } else { 0.0 }).abs() < 0.01, "{hour}: {held}");
    }
    assert!(schedule.numbers("link.flow_mw").unwrap().iter().all(|flow| *flow > 1.0));
    assert!(*curve(plan, 8).last().unwrap() < -2.9);
}

#[test]
fn the_tutorial_works_as_typed() {
    let folder = tempfile::tempdir().unwrap();
    let (here, mut printed, mut was_served) = (folder.path(), String::new(), false);
    for (language, block) in blocks(TUTORIAL) {
        if language == "text" {
            assert_shows(&printed, block);
        } else if block.starts_with("heatplan serve") {
            trip_the_heat_pump_and_replan(&Server::start(here, block));
            was_served = true;
        } else {
            printed = output_of(here, block);
        }
    }
    assert!(was_served);
    let quoted = TUTORIAL.split('`').filter(|text| text.contains('/') && !text.contains(' '));
    for file in quoted {
        assert!(here.join(file).exists(), "{file}");
    }
    assert_the_plan_is_as_told(&here.join("plan"));
    assert_the_week_is_as_told(&here.join("week"));
    assert_the_award_is_held(&here.join("plan-reserves"));
}

#[test]
fn the_readmes_example_works_as_typed() {
    let folder = tempfile::tempdir().unwrap();
    let (_, script) = blocks(README).find(|(_, block)| block.starts_with("heatplan ")).unwrap();
    output_of(folder.path(), script);
    for run in ["town/plan", "town/policies"].map(|run| folder.path().join(run)) {
        assert!(!Results::load(&run).unwrap().tables().is_empty());
        assert!(fs::read_to_string(run.join("report.html")).unwrap().contains("synthetic data"));
    }
}
