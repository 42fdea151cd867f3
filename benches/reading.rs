//! Time and memory to read one year and ten years of quarter hours: `cargo bench --bench reading`.
//!
//! Each file is read in a process of its own, so that the peak memory is that file's alone.

use std::{
    error::Error,
    fmt::Write as _,
    io::{Cursor, Write as _},
    path::{Path, PathBuf},
    process::Command,
    time::Instant,
};

use heatplan_series::{TimeGrid, parse_zone, read_history};
use jiff::{SignedDuration, Timestamp};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const ZONE: &str = "Europe/Copenhagen";
/// The two sizes take turns, because a machine's speed drifts between runs.
const ROUNDS: usize = 5;
/// Ten times the rows may take this many times the time and the memory.
const MOST_GROWTH: f64 = 15.0;

type Writer = fn(usize) -> Result<Vec<u8>>;

/// Each format's name, and how so many years of a synthetic history are written in it.
const FORMATS: [(&str, Writer); 10] = [
    ("tidy", |years| Ok(tidy(years).into())),
    ("spreadsheet log", spreadsheet_log),
    ("JSON records", json_records),
    ("JSON lists", json_lists),
    ("ENTSO-E XML", entsoe_xml),
    ("gzip", gzip),
    ("zip", zip),
    ("Parquet", parquet),
    ("day to a row", day_to_a_row),
    ("register on change", register_on_change),
];

/// Each quarter hour's start, with its heat demand, price and temperature.
fn steps(years: usize) -> Vec<(Timestamp, [f64; 3])> {
    let grid = TimeGrid::new(Timestamp::constant(1_420_070_400, 0), 900, years * 35_040);
    let step = |(step, time)| {
        let wave = (step as f64 / 15.3).sin();
        (time, [20.0 + 5.0 * wave, 80.0 - 90.0 * wave, 8.0 * wave])
    };
    grid.times().enumerate().map(step).collect()
}

fn joined(years: usize, separator: &str, row: impl Fn(Timestamp, [f64; 3]) -> String) -> String {
    steps(years)
        .into_iter()
        .map(|(time, values)| row(time, values))
        .collect::<Vec<_>>()
        .join(separator)
}

fn tidy(years: usize) -> String {
    let rows = joined(years, "\n", |time, [heat, price, air]| {
        format!("{time},{heat:.3},{price:.2},{air:.1}")
    });
    format!("time,heat_demand_mw,price_eur_mwh,temperature_c\n{rows}\n")
}

fn spreadsheet_log(years: usize) -> Result<Vec<u8>> {
    let zone = parse_zone(ZONE).map_err(|problem| problem.to_string())?;
    let rows = joined(years, "\r\n", |time, [heat, price, air]| {
        let clock = zone.to_datetime(time).strftime("%d-%m-%Y %H:%M");
        format!("{clock};{:.1};{price:.2};{air:.1}", heat * 250.0).replace('.', ",")
    });
    Ok(format!("Tid;Varme (kWh);Pris (DKK/MWh);Temperatur (°C)\r\n{rows}\r\n").into())
}

fn json_records(years: usize) -> Result<Vec<u8>> {
    let records = joined(years, ",", |time, [_, price, _]| {
        format!(r#"{{"TimeUTC":"{time}","PriceArea":"DK1","DayAheadPriceEUR":{price:.2}}}"#)
    });
    Ok(format!(r#"{{"records":[{records}]}}"#).into())
}

fn json_lists(years: usize) -> Result<Vec<u8>> {
    let times = joined(years, ",", |time, _| format!("\"{}\"", time.strftime("%FT%R")));
    let values = joined(years, ",", |_, [.., air]| format!("{air:.1}"));
    Ok(format!(r#"{{"utc_offset_seconds":0,"minutely_15":{{"time":[{times}],"temperature_2m":[{values}]}}}}"#).into())
}

/// A series for each day, with every tenth point left out.
fn entsoe_xml(years: usize) -> Result<Vec<u8>> {
    let mut text = "<Publication_MarketDocument>\n".to_owned();
    for day in steps(years).chunks(96) {
        let (start, end) = (day[0].0, day[0].0 + SignedDuration::from_hours(24));
        writeln!(
            text,
            "<TimeSeries><currency_Unit.name>EUR</currency_Unit.name><curveType>A03</curveType><Period>"
        )?;
        writeln!(
            text,
            "<timeInterval><start>{start}</start><end>{end}</end></timeInterval><resolution>PT15M</resolution>"
        )?;
        for (position, (_, [_, price, _])) in
            (1..).zip(day).filter(|(position, _)| position % 10 != 0)
        {
            writeln!(
                text,
                "<Point><position>{position}</position><price.amount>{price:.2}</price.amount></Point>"
            )?;
        }
        text += "</Period></TimeSeries>\n";
    }
    Ok((text + "</Publication_MarketDocument>").into())
}

fn gzip(years: usize) -> Result<Vec<u8>> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(tidy(years).as_bytes())?;
    Ok(packer.finish()?)
}

/// A file for each day.
fn zip(years: usize) -> Result<Vec<u8>> {
    let (text, mut packer) = (tidy(years), zip::ZipWriter::new(Cursor::new(Vec::new())));
    let lines: Vec<&str> = text.lines().collect();
    for (day, rows) in lines[1..].chunks(96).enumerate() {
        packer.start_file(format!("{day}.csv"), zip::write::SimpleFileOptions::default())?;
        write!(packer, "{}\n{}", lines[0], rows.join("\n"))?;
    }
    Ok(packer.finish()?.into_inner())
}

fn parquet(years: usize) -> Result<Vec<u8>> {
    let file = tempfile::NamedTempFile::new()?;
    std::fs::write(&file, tidy(years))?;
    Ok(read_history(&[file.path().to_owned()], None)?.to_parquet()?)
}

fn day_to_a_row(years: usize) -> Result<Vec<u8>> {
    let mut text = "Prices in EUR/MWh\nDate (UTC)".to_owned();
    (1..=96).try_for_each(|quarter| write!(text, ",{quarter}"))?;
    for day in steps(years).chunks(96) {
        write!(text, "\n{}", day[0].0.strftime("%F"))?;
        day.iter().try_for_each(|(_, [_, price, _])| write!(text, ",{price:.2}"))?;
    }
    Ok(text.into())
}

fn register_on_change(years: usize) -> Result<Vec<u8>> {
    let (mut text, mut total) = ("Time,Heat meter reading (MWh)\n".to_owned(), 0.0);
    for (step, (time, [heat, ..])) in (0..).zip(steps(years)) {
        total += heat / 4.0;
        writeln!(text, "{},{total:.3}", time + SignedDuration::from_secs(step * 337 % 800))?;
    }
    Ok(text.into())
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
    for (name, write) in FORMATS {
        std::fs::write(&one, write(1)?)?;
        std::fs::write(&ten, write(10)?)?;
        let round = |_| Ok([measured(&one)?, measured(&ten)?]);
        let mut rounds = (0..ROUNDS).map(round).collect::<Result<Vec<_>>>()?;
        let growth = |[one, ten]: &[[f64; 2]; 2], figure: usize| ten[figure] / one[figure];
        rounds.sort_by(|a, b| growth(a, 0).total_cmp(&growth(b, 0)));
        let median = rounds[ROUNDS / 2];
        for (years, [time, memory]) in [1, 10].into_iter().zip(median) {
            println!("{name:<18} {years:>2} year(s) {time:>7.1} ms {memory:>6.1} MB");
        }
        if (0..2).any(|figure| growth(&median, figure) > MOST_GROWTH) {
            return Err(format!("{name}: ten years cost over {MOST_GROWTH} times one").into());
        }
    }
    Ok(())
}
