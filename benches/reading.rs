//! Time and memory to read one year and ten years of quarter hours: `cargo bench --bench reading`.
//!
//! Each file is read in a process of its own, so that the peak memory is that file's alone.

use std::{
    error::Error,
    fmt::Write,
    path::{Path, PathBuf},
    process::Command,
    time::Instant,
};

use heatplan_series::{TimeGrid, parse_zone, read_history};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const ZONE: &str = "Europe/Copenhagen";
/// The two sizes take turns, because a machine's speed drifts between runs.
const ROUNDS: usize = 7;
/// Ten times the rows may take this many times the time and the memory.
const MOST_GROWTH: f64 = 15.0;

/// A synthetic history: tidy, or as a Danish spreadsheet saves a log.
fn history(years: usize, tidy: bool) -> Result<String> {
    let zone = parse_zone(ZONE).map_err(|problem| problem.to_string())?;
    let mut text = String::from(match tidy {
        true => "time,heat_demand_mw,price_eur_mwh,temperature_c\n",
        false => "Tid;Varme (kWh);Pris (DKK/MWh);Temperatur (°C)\r\n",
    });
    for (step, time) in
        TimeGrid::new("2015-01-01T00:00Z".parse()?, 900, years * 35_040).times().enumerate()
    {
        let wave = (step as f64 / 15.3).sin();
        let (heat, price, temperature) = (20.0 + 5.0 * wave, 80.0 - 90.0 * wave, 8.0 * wave);
        if tidy {
            writeln!(text, "{time},{heat:.3},{price:.2},{temperature:.1}")?;
        } else {
            let clock = zone.to_datetime(time).strftime("%d-%m-%Y %H:%M");
            let row = format!("{clock};{:.1};{price:.2};{temperature:.1}\r\n", heat * 250.0);
            text += &row.replace('.', ",");
        }
    }
    Ok(text)
}

/// Prints the milliseconds, and the peak megabytes where the system tells them.
fn measure(path: PathBuf) -> Result<()> {
    let (paths, zone) = ([path], parse_zone(ZONE).ok());
    let (start, busy_before) = (Instant::now(), processor_seconds());
    std::hint::black_box(read_history(&paths, zone.as_ref())?);
    let busy = processor_seconds().zip(busy_before).map(|(after, before)| after - before);
    let milliseconds = busy.unwrap_or(start.elapsed().as_secs_f64()) * 1e3;
    println!("{milliseconds} {}", peak_megabytes().unwrap_or(f64::NAN));
    Ok(())
}

/// What `measure` prints for this file.
fn measured(path: &Path) -> Result<[f64; 2]> {
    let output = Command::new(std::env::current_exe()?).arg("--measure").arg(path).output()?;
    let (printed, failure) = (String::from_utf8(output.stdout)?, String::from_utf8(output.stderr)?);
    let (time, memory) = printed.trim().split_once(' ').ok_or(failure)?;
    Ok([time.parse()?, memory.parse()?])
}

/// This thread's time on a core, which other work on the machine does not inflate.
fn processor_seconds() -> Option<f64> {
    // Yielding brings the kernel's count up to date.
    std::thread::yield_now();
    let figures = std::fs::read_to_string("/proc/thread-self/schedstat").ok()?;
    let nanoseconds: f64 = figures.split_whitespace().next()?.parse().ok()?;
    (nanoseconds > 0.0).then_some(nanoseconds / 1e9)
}

fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: f64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024.0 / 1e6)
}

fn main() -> Result<()> {
    if let Some(path) = std::env::args().skip_while(|argument| argument != "--measure").nth(1) {
        return measure(path.into());
    }
    let folder = tempfile::tempdir()?;
    let (one, ten) = (folder.path().join("one.csv"), folder.path().join("ten.csv"));
    for (name, tidy) in [("tidy", true), ("spreadsheet log", false)] {
        std::fs::write(&one, history(1, tidy)?)?;
        std::fs::write(&ten, history(10, tidy)?)?;
        let round = |_| Ok([measured(&one)?, measured(&ten)?]);
        let mut rounds = (0..ROUNDS).map(round).collect::<Result<Vec<_>>>()?;
        let growth = |[one, ten]: &[[f64; 2]; 2], figure: usize| ten[figure] / one[figure];
        rounds.sort_by(|a, b| growth(a, 0).total_cmp(&growth(b, 0)));
        let median = rounds[ROUNDS / 2];
        for (years, [time, memory]) in [1, 10].into_iter().zip(median) {
            println!("{name:<16} {years:>2} year(s) {time:>7.1} ms {memory:>6.1} MB");
        }
        if (0..2).any(|figure| growth(&median, figure) > MOST_GROWTH) {
            return Err(format!("{name}: ten years cost over {MOST_GROWTH} times one").into());
        }
    }
    Ok(())
}
