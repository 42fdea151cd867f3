//! A `run` with nothing due, and the page, with ten years in the site's database.

use std::{
    error::Error,
    fs,
    io::{BufRead, BufReader, Read, Write},
    net::TcpStream,
    path::Path,
    process::{Command, Stdio},
    time::Instant,
};

use heatplan::{Example, History, TimeGrid, jiff};
use heatplan_series::IssuedForecast;
use heatplan_site::{
    later,
    store::{Decision, Entry, Event, Kind, Store},
};

type Outcome<T> = Result<T, Box<dyn Error>>;

const TARGET_SECONDS: f64 = 1.0;
const REPEATS: u32 = 20;
const DAYS: i64 = 3653;
const NOW: &str = "2026-01-16T13:15:00";

fn heatplan(site: &Path, line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_heatplan"));
    command.current_dir(site).args(line.split(' '));
    command
}

fn run(site: &Path, now: &str) -> Outcome<String> {
    let output = heatplan(site, &format!("run . --now {now}")).output()?;
    if output.status.success() {
        Ok(String::from_utf8(output.stdout)?)
    } else {
        Err(String::from_utf8(output.stderr)?.into())
    }
}

/// Gives each day before the example's first what a busy site collects: five series in quarter hours,
/// 8 forecasts, 24 states, 100 lines of log, a file in the inbox, and 10 decisions with their files.
fn age(site: &Path) -> Outcome<()> {
    let (store, first) = (Store::open(site)?, "2026-01-14T00:00:00+01:00".parse()?);
    let (all, state) =
        (store.all_decisions()?, store.last_measured(later(first, 24 * 60))?.ok_or("no state")?);
    let mut patterns = Vec::new();
    for (kind, count) in [
        (Kind::Bid, 1),
        (Kind::Clearing, 1),
        (Kind::Schedule, 1),
        (Kind::Replan, 6),
        (Kind::Settle, 1),
    ] {
        let own =
            all.iter().rfind(|own| own.kind == kind).ok_or("a kind of decision is missing")?;
        patterns.extend(vec![(own.clone(), store.inputs(own.id)?, store.outputs(own.id)?); count]);
    }
    let add_day = |start: jiff::Timestamp| {
        let (grid, source) = (TimeGrid::new(start, 900, 96), ("old", start));
        let mut history = History::new("", grid);
        for name in ["heat_demand_mw", "price_eur_mwh", "temperature_c", "wind_m_s", "position_mw"]
        {
            history.set_column(name, (0..96).map(|t| 10.1 + f64::from(t) / 8.0).collect());
        }
        let is_older = start < later(first, -380 * 24 * 60);
        store.add_readings(source, &history, |name, step| {
            (is_older || name == "wind_m_s").then_some(step.end)
        })?;
        for hour in 0..24 {
            let time = later(start, 60 * hour);
            store.add_event(&Event { time, known_at: time, ..state.clone() })?;
            if hour % 3 == 0 {
                let values = (0..216).map(|lead| (later(time, 60 * lead), hour as f64)).collect();
                let issue =
                    IssuedForecast { column: "wind_forecast_m_s".into(), issued: time, values };
                store.add_forecasts(source, &[(issue, time)])?;
            }
        }
        for line in 0..100 {
            store.log(
                &Entry::new(later(start, 14 * line), "old", "fetch", "old: 96 new values"),
                None,
            )?;
        }
        let day = later(start, 12 * 60).to_zoned_datetime(jiff::tz::TimeZone::UTC).date();
        patterns.iter().try_for_each(|(own, inputs, files)| {
            store.add_decision(&mut Decision { day, at: start, ..own.clone() }, inputs, files)
        })
    };
    let starts: Vec<_> = (-DAYS..0).map(|days| later(first, days * 24 * 60)).collect();
    for month in starts.chunks(30) {
        store.atomically(|| month.iter().copied().try_for_each(add_day))?;
    }
    let state = fs::read(site.join("inbox/state.toml"))?;
    Ok((0..DAYS).try_for_each(|day| fs::write(site.join(format!("inbox/{day}.toml")), &state))?)
}

/// Two neighbouring fields of a process's `stat`, as seconds. Only Linux has them.
fn ticks(process: &str, field: usize) -> f64 {
    let stat = fs::read_to_string(format!("/proc/{process}/stat")).unwrap_or_default();
    let fields = stat.rsplit(") ").next().unwrap_or_default().split(' ').skip(field - 3).take(2);
    fields
        .map(|own| own.parse::<f64>().unwrap_or(f64::NAN) / 100.0)
        .reduce(|a, b| a + b)
        .unwrap_or(f64::NAN)
}

/// Prints the means, and returns that of the elapsed time.
fn time(what: &str, processor: impl Fn() -> f64, work: impl Fn() -> Outcome<()>) -> Outcome<f64> {
    let (start, before) = (Instant::now(), processor());
    (0..REPEATS).try_for_each(|_| work())?;
    let [elapsed, used] =
        [start.elapsed().as_secs_f64(), processor() - before].map(|sum| sum / f64::from(REPEATS));
    println!(
        "{what}: {elapsed:.3} s, with {used:.3} s of processor time, the mean of {REPEATS} (target: {TARGET_SECONDS} s)"
    );
    Ok(elapsed)
}

fn main() -> Outcome<()> {
    let folder = tempfile::tempdir()?;
    let site = folder.path();
    Example::named("site")?.write(site)?;
    ["2026-01-14T10:30:00", "2026-01-15T10:30:00", "2026-01-16T10:30:00", NOW]
        .iter()
        .try_for_each(|now| run(site, now).map(drop))?;
    age(site)?;
    run(site, NOW)?;
    println!("The database has {} MB", fs::metadata(site.join("site.sqlite"))?.len() / 1_000_000);
    let idle = || {
        if run(site, NOW)?.starts_with("Nothing was due") {
            Ok(())
        } else {
            Err("something was due".into())
        }
    };
    let idle = time("A run with nothing due", || ticks("self", 16), idle)?;

    let mut server = heatplan(site, "serve . --port 0").stderr(Stdio::piped()).spawn()?;
    let mut line = String::new();
    BufReader::new(server.stderr.as_mut().ok_or("no pipe")?).read_line(&mut line)?;
    let host = line.split('/').nth(2).unwrap_or_default();
    let load = || {
        let (mut stream, mut page) = (TcpStream::connect(host)?, String::new());
        stream.write_all(
            format!("GET / HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\r\n").as_bytes(),
        )?;
        stream.read_to_string(&mut page)?;
        if page.contains("days that were bid for") { Ok(()) } else { Err(page.into()) }
    };
    let page = time("The page", || ticks(&server.id().to_string(), 14), load);
    server.kill().and_then(|()| server.wait())?;
    if idle.max(page?) > TARGET_SECONDS { Err("the target is missed".into()) } else { Ok(()) }
}
