//! Series written in random dialects read back as they were.

use heatplan_series::{History, TimeGrid, parse_zone};
use jiff::{SignedDuration, ZonedDateTime};
use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rand_chacha::ChaCha8Rng;

use crate::{COPENHAGEN, at, try_import};

/// Days before a change of the clock, a leap day, a new year, and dates that read both ways.
const STARTS: [&str; 5] = [
    "2025-10-24T22:00Z",
    "2026-03-27T23:00Z",
    "2024-02-27T23:00Z",
    "2019-12-30T23:00Z",
    "2025-04-02T22:00Z",
];
const DATES: [&str; 9] = [
    "%Y-%m-%d",
    "%Y/%m/%d",
    "%d.%m.%Y",
    "%d/%m/%Y",
    "%-m/%-d/%Y",
    "%d-%m-%y",
    "%d.%m.%y",
    "%d-%b-%y",
    "%b %-d, %Y",
];
const CLOCKS: [&str; 5] = ["%H:%M", "%-H:%M", "%H:%M:%S", "%H.%M", "%-I:%M %p"];

#[derive(Clone, Copy, PartialEq)]
enum TimeStyle {
    Utc,
    Offset,
    Local,
    TwoColumns,
    Interval,
    ClockInterval,
    NumberedPeriods,
    Serial,
}

fn pick<T: Copy>(random: &mut ChaCha8Rng, choices: &[T]) -> T {
    *choices.choose(random).unwrap()
}

fn time_cells(
    style: TimeStyle,
    (date, clock): (&str, &str),
    time: &ZonedDateTime,
    step: i64,
) -> Vec<String> {
    let end = time + SignedDuration::from_secs(step);
    let written = |time: &ZonedDateTime, pattern: &str| time.strftime(pattern).to_string();
    let both = format!("{date} {clock}");
    match style {
        TimeStyle::Utc => vec![time.timestamp().to_string()],
        TimeStyle::Offset => vec![written(time, "%Y-%m-%d %H:%M:%S%:z")],
        TimeStyle::Local => vec![written(time, &both)],
        TimeStyle::TwoColumns => vec![written(time, date), written(time, clock)],
        TimeStyle::Interval => vec![format!("{} - {}", written(time, &both), written(&end, &both))],
        TimeStyle::ClockInterval => {
            vec![
                written(time, date),
                format!("{} - {}", written(time, clock), written(&end, clock)),
            ]
        }
        TimeStyle::NumberedPeriods => {
            let elapsed = time.duration_since(&time.start_of_day().unwrap()).as_secs();
            vec![written(time, date), (elapsed / step + 1).to_string()]
        }
        TimeStyle::Serial => {
            let since = time.datetime().duration_since(jiff::civil::date(1899, 12, 30).into());
            vec![format!("{:.5}", since.as_secs_f64() / 86_400.0)]
        }
    }
}

fn number(value: f64, decimals: usize, (decimal, thousands): (&str, &str)) -> String {
    let plain = format!("{:.decimals$}", value.abs());
    let (whole, fraction) = plain.split_once('.').unwrap();
    let groups: Vec<_> = whole.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    format!("{}{}{decimal}{fraction}", if value < 0.0 { "-" } else { "" }, groups.join(thousands))
}

fn encoded(random: &mut ChaCha8Rng, text: &str) -> Vec<u8> {
    let marked = format!("\u{feff}{text}");
    match random.random_range(0..6) {
        0 => marked.into(),
        1 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        2 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        3 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        4 => encoding_rs::WINDOWS_1252.encode(text).0.into(),
        _ => text.into(),
    }
}

fn random_history(random: &mut ChaCha8Rng) -> History {
    let step = pick(random, &[900, 3600]);
    let grid = TimeGrid::new(at(pick(random, &STARTS)), step, 75 * 3600 / step as usize);
    let mut history = History::new("synthetic", grid);
    for (name, cents) in [("heat_demand_mw", 1..150_000), ("price_eur_mwh", -50_000..400_000)] {
        let value = |_| match random.random_range(0..40) {
            0 => f64::NAN,
            _ => f64::from(random.random_range(cents.clone())) / 100.0,
        };
        history.set_column(name, (0..grid.len()).map(value).collect());
    }
    history
}

/// The cells of the history's header and rows.
fn table(random: &mut ChaCha8Rng, history: &History) -> Vec<Vec<String>> {
    use TimeStyle::*;
    let (grid, zone) = (history.grid(), parse_zone(COPENHAGEN.1).unwrap());
    let hours = grid.step_hours();
    let style = pick(
        random,
        &[Utc, Offset, Local, TwoColumns, Interval, ClockInterval, NumberedPeriods, Serial],
    );
    let patterns = (pick(random, &DATES), pick(random, &CLOCKS));
    let marks =
        pick(random, &[(".", ""), (",", ""), (".", ","), (",", "."), (",", "\u{a0}"), (".", "'")]);
    let missing = pick(random, &["", "-", "n/e", "N/A", "-999", "NaN"]);
    let heat = pick(
        random,
        &[
            ("heat_demand_mw", 1.0, 2),
            ("HEAT DEMAND (kW)", 1e3, 1),
            ("Wärme [MWh]", hours, 4),
            ("Varme GJ", 3.6 * hours, 4),
        ],
    );
    let price = pick(
        random,
        &[("Price_EUR_MWh", 1.0, 2), ("Spot price €/kWh", 1e-3, 5), ("Preis [ct/kWh]", 0.1, 4)],
    );
    let time_header: &[&str] = match style {
        TwoColumns | ClockInterval | NumberedPeriods => {
            pick(random, &[&["Date", "Hour"], &["dato", "tid"]])
        }
        _ => pick(random, &[&["time"], &["Zeitstempel"], &["DATE"]]),
    };
    let row = |(step, time): (usize, jiff::Timestamp)| {
        let mut cells =
            time_cells(style, patterns, &time.to_zoned_datetime(zone.clone()), grid.step_seconds());
        cells.extend(history.columns().zip([heat, price]).map(
            |((_, values), (_, scale, decimals))| {
                if values[step].is_nan() {
                    missing.into()
                } else {
                    number(values[step] * scale, decimals, marks)
                }
            },
        ));
        cells
    };
    let mut rows: Vec<Vec<String>> = grid.times().enumerate().map(row).collect();
    if random.random_bool(0.3) {
        rows.reverse();
    }
    rows.insert(
        0,
        time_header.iter().chain(&[heat.0, price.0]).map(|name| name.to_string()).collect(),
    );
    rows
}

/// A history, and a file of it in a random dialect.
pub fn random_file(random: &mut ChaCha8Rng) -> (History, Vec<u8>) {
    let history = random_history(random);
    let (separator, padding) = (pick(random, &[",", ";", "\t"]), pick(random, &["", "", " "]));
    let (quote_all, tail) = (random.random_bool(0.2), pick(random, &["", "", separator]));
    let cell = |text: &String| match quote_all || text.contains(separator) {
        true => format!("\"{text}\""),
        false => format!("{padding}{text}{padding}"),
    };
    let line =
        |cells: &Vec<String>| cells.iter().map(cell).collect::<Vec<_>>().join(separator) + tail;
    let mut lines: Vec<String> = table(random, &history).iter().map(line).collect();
    lines
        .insert(random.random_range(1..lines.len()), pick(random, &["", " ", separator]).repeat(2));
    lines.insert(
        0,
        pick(random, &["", "Synthetic værk", "Exported;2026-05-01 10:00\nRows;75\n"])
            .replace(';', separator),
    );
    lines.push(pick(random, &["", "Total;12;34", "© Synthetic, 2026"]).replace(';', separator));
    let text = lines.join("\n").replace('\n', pick(random, &["\n", "\r\n", "\r"]));
    (history, encoded(random, &text))
}

#[test]
fn any_dialect_reads_back() {
    for seed in 0..1500 {
        let (history, file) = random_file(&mut ChaCha8Rng::seed_from_u64(seed));
        let start = String::from_utf8_lossy(&file[..500]).replace('\0', "").replace('\r', "\n");
        let read = try_import(&[&file], &[COPENHAGEN])
            .unwrap_or_else(|error| panic!("seed {seed}: {error}\n{start}"));
        for (found, written) in read.history.to_csv().lines().zip(history.to_csv().lines()) {
            assert_eq!(found, written, "seed {seed}\n{start}");
        }
        assert_eq!(read.history.grid(), history.grid(), "seed {seed}\n{start}");
    }
}
