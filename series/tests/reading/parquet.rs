//! Parquet, written here and by other programs.

use std::path::Path;

use heatplan_series::{History, read_table};

use crate::{COPENHAGEN, assert_refused, read, rows, with_files};

/// Synthetic files from `writers/write.py`.
pub fn written_by_others() -> Vec<(String, Vec<u8>)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/reading/writers");
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|kind| kind == "parquet"));
    paths.sort();
    paths.iter().map(|path| (path.display().to_string(), std::fs::read(path).unwrap())).collect()
}

pub fn history() -> History {
    read(
        "time,price_eur_mwh,heat_demand_mw\n".to_owned()
            + &rows("2025-01-13T00:00Z", 60, ["1.125,10", "-2.5,", "0.1,12"]),
        &[],
    )
}

#[test]
fn a_written_history_reads_back() {
    let file = history().to_parquet().unwrap();
    assert_eq!(read(&file, &[]).to_csv(), history().to_csv());
    assert_eq!(with_files(&[&file], |paths| read_table(&paths[0]).unwrap().rows()), 3);
    assert_refused(&[&file[..file.len() - 9]], &[], &["Parquet", "cut off"]);
}

#[test]
fn other_writers_types_and_codecs_give_the_same_history() {
    let files = written_by_others();
    assert_eq!(files.len(), 6);
    for (name, file) in files {
        if name.ends_with("brotli.parquet") {
            assert_refused(&[file], &[], &["compressed with BROTLI", "Snappy"]);
        } else {
            assert_eq!(read(file, &[COPENHAGEN]).to_csv(), history().to_csv(), "{name}");
        }
    }
}
