//! A seeded mutation fuzzer. `HEATPLAN_FUZZ_CASES` sets how many files it tries.

use heatplan_series::{ImportSummary, import, read_table, read_timed_table};
use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rand_chacha::ChaCha8Rng;

use crate::{
    COPENHAGEN, Flags,
    dialects::random_file,
    options, parquet, replies, with_files,
    workbooks::{XLS, ods, ods_content, xlsx, zipped},
};

const SEEDS: [&str; 6] = [
    "lat,utc_offset_seconds\n55,3600\n\nlocation_id,time,temperature (°F)\n0,1736467200,1.5\n0,1736470800,2\n1,1736467200,3\n",
    "MTU (CET/CEST),Area,Price [EUR/MWh],Currency\n26/10/2025 02:45:00 (CEST) - 26/10/2025 02:00:00 (CET),BZN|DK1,2.5,EUR\n26/10/2025 02:00 - 02:15,BZN|DK1,3,EUR\n",
    "Dato;Time;DK1;;\n;;Varme kWh;øre/kWh;\n29.03.2026;1;1.234,5;1\n;2;-999;2\n29.03.2026;24;3;3\nSum;;4;6\n",
    "<table><tr><td colspan=2>EUR/MWh<tr><td>Date<td>End<td>DK1<tr><td>Jan 1, 2024<td>11:00 PM<td>1&#44;5<tr><td>2-Jan-24<td>24:00<td>2",
    "time,heat_demand_mw\n2025-01-01T00:00:00+01:00,1\n2025-01-01T01:00:00+01:00,2\n2025-01-01T01:15:00+01:00,\n2025-01-02T00:00Z,4\n",
    "datum\tzeitzone\theat GJ\n45658,5\tCET\t1\n20250102\tCEST\t2\n2025010300\tUTC\t3\n",
];
const TOKENS: [&str; 40] = [
    ",",
    ";",
    "\t",
    "\n",
    "\n\n",
    "\"",
    " - ",
    ":",
    ".",
    "-",
    "+",
    "0",
    "24",
    "99999999999999999999",
    "1e308",
    "NaN",
    "Z",
    "+23:59",
    "€",
    "İ",
    "\u{feff}",
    "time",
    "end",
    "Total",
    "(",
    "1900-01-01",
    "2200-12-31 24:00",
    "price_eur_mwh",
    "<",
    "'",
    "[",
    "{",
    "}",
    "null",
    "&a;",
    "</Point>",
    "/",
    " kWh",
    "1/10",
    "-1",
];
const FLAGS: [Flags; 8] = [
    &[],
    &[COPENHAGEN],
    &[("timezone", "Australia/Lord_Howe"), ("area", "DK1"), ("as", "price_dkk_mwh")],
    &[
        ("timezone", "America/Havana"),
        ("column", "e"),
        ("decimal", "comma"),
        ("date-order", "year-first"),
    ],
    &[COPENHAGEN, ("area", "0"), ("as", "heat_demand_mw")],
    &[COPENHAGEN, ("as", "heat_demand_mw"), ("unit", "kWh"), ("energy", "register")],
    &[COPENHAGEN, ("stamps", "end"), ("column", "#2")],
    &[COPENHAGEN, ("hold", "2"), ("step", "7")],
];

fn mutated(random: &mut ChaCha8Rng, mut bytes: Vec<u8>) -> Vec<u8> {
    for _ in 0..random.random_range(1..5) {
        let start = random.random_range(0..=bytes.len());
        let end = (start + random.random_range(0..40)).min(bytes.len());
        let one = start..(start + 1).min(bytes.len());
        let (range, new): (_, Vec<u8>) = match random.random_range(0..12) {
            0 => (start..bytes.len(), Vec::new()),
            1 | 2 => (start..end, Vec::new()),
            3 | 4 => (start..start, bytes[random.random_range(0..=start)..end].to_vec()),
            5 | 6 => (one, vec![random.random()]),
            7 | 8 => (one, vec![random.random_range(b'0'..=b'9')]),
            _ => (start..start, TOKENS.choose(random).unwrap().as_bytes().to_vec()),
        };
        bytes.splice(range, new);
    }
    bytes
}

/// Damage inside the archive gets past its checksums.
fn mutated_inside(random: &mut ChaCha8Rng, workbook: &[u8]) -> Vec<u8> {
    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(workbook)).unwrap();
    let mut parts = Vec::new();
    for name in [
        "[Content_Types].xml",
        "_rels/.rels",
        "xl/_rels/workbook.xml.rels",
        "xl/workbook.xml",
        "xl/styles.xml",
        "xl/sharedStrings.xml",
        "xl/worksheets/sheet1.xml",
        "xl/worksheets/sheet2.xml",
    ] {
        let content = std::io::read_to_string(archive.by_name(name).unwrap()).unwrap().into_bytes();
        parts
            .push((name, if name.contains("sheet2") { mutated(random, content) } else { content }));
    }
    zipped(&parts.iter().map(|(name, content)| (*name, &content[..])).collect::<Vec<_>>())
}

/// A small file of every format and kind that is not a workbook.
fn downloads() -> Vec<Vec<u8>> {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/reading/faults");
    let kinds = folder.read_dir().unwrap().filter_map(|kind| kind.unwrap().path().read_dir().ok());
    let mut files: Vec<Vec<u8>> =
        kinds.flatten().map(|file| std::fs::read(file.unwrap().path()).unwrap()).collect();
    files.sort();
    let curve =
        |hours, minutes| replies::series(replies::A03, hours, minutes, &[(1, 2.0), (2, 4.0)]);
    let xml = replies::document(&[curve((0, 2), 60), curve((1, 2), 15)]);
    let texts = replies::SHAPES.into_iter().chain([&xml, &xml, &xml, replies::ACKNOWLEDGEMENT]);
    files.extend(texts.map(|text| text.as_bytes().to_vec()));
    files.extend(parquet::written_by_others().into_iter().map(|(_, file)| file));
    files
}

/// Damage that moves nothing, so that a binary file's offsets still hold.
fn overwritten(random: &mut ChaCha8Rng, mut bytes: Vec<u8>) -> Vec<u8> {
    for _ in 0..random.random_range(1..4) {
        let at = random.random_range(0..bytes.len());
        let new = [vec![random.random()], vec![bytes[at] ^ 2], vec![0xfe, 0xff, 0xff, 0xff, 0x07]];
        bytes[at..].iter_mut().zip(new.choose(random).unwrap()).for_each(|(old, new)| *old = *new);
    }
    bytes
}

fn case(random: &mut ChaCha8Rng, workbook: &[u8], downloads: &[Vec<u8>]) -> Vec<u8> {
    let download = downloads.choose(random).unwrap().clone();
    let seed = match random.random_range(0..90) {
        40 => return zipped(&[("a", &mutated(random, download.clone())), ("b", &download)]),
        41 => replies::gzipped(&download),
        42.. if download.contains(&0) => return overwritten(random, download),
        42.. => download,
        0 => return mutated_inside(random, workbook),
        1 => return ods(&mutated(random, ods_content().into())),
        2 => {
            let mut xls = XLS.to_vec();
            (0..4).for_each(|_| xls[random.random_range(0..2400)] = random.random());
            return xls;
        }
        3 => workbook.to_vec(),
        4..8 => random_file(random).1,
        _ => SEEDS.choose(random).unwrap().as_bytes().to_vec(),
    };
    mutated(random, seed)
}

/// Whether the file could be imported. Whatever it holds, nothing may panic.
fn exercise(file: &[u8], flags: Flags) -> bool {
    with_files(&[file], |paths| {
        for table in [read_table(&paths[0]), read_timed_table(&paths[0])].into_iter().flatten() {
            let times = table.times(options(flags).zone.as_ref());
            assert!(times.map_or(true, |times| times.len() == table.rows()));
            let columns = table.tidy_columns(&[], 0.25).unwrap_or_default();
            assert!(columns.values().flatten().all(|value| value.is_finite()));
        }
        match import(paths, &options(flags)) {
            // A mutated year makes a long, empty history that is slow to inspect.
            Ok(imported) if imported.history.grid().len() > 20_000 => true,
            Ok(imported) => {
                assert!(
                    imported
                        .history
                        .columns()
                        .flat_map(|(_, values)| values)
                        .all(|x| !x.is_infinite())
                );
                ImportSummary::from(imported).to_string().contains("history:")
            }
            Err(error) => {
                assert!(
                    error
                        .problems
                        .iter()
                        .all(|problem| problem.file.is_some() && !problem.fix.is_empty())
                );
                false
            }
        }
    })
}

#[test]
fn no_mutation_panics() {
    let cases = std::env::var("HEATPLAN_FUZZ_CASES").map_or(6000, |count| count.parse().unwrap());
    let (workbook, downloads) = (xlsx(&["Log"]), downloads());
    let imported = (0..cases).filter(|seed| {
        let mut random = ChaCha8Rng::seed_from_u64(*seed);
        let (file, flags) =
            (case(&mut random, &workbook, &downloads), *FLAGS.choose(&mut random).unwrap());
        std::panic::catch_unwind(|| exercise(&file, flags)).unwrap_or_else(|_| {
            panic!("seed {seed}, {flags:?}: {:?}", String::from_utf8_lossy(&file))
        })
    });
    assert!(imported.count() as u64 > cases / 50, "the mutations never get past the first checks");
}
