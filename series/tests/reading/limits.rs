//! Inputs past a limit are refused by its name.

use heatplan_series::{limits, read_history};

use crate::{
    assert_refused,
    replies::{A03, document, gzipped, series},
    with_files,
    workbooks::{ods, ods_content, xlsx, zipped},
};

#[test]
fn a_file_that_is_too_large_is_not_read() {
    with_files(&[""], |paths| {
        let file = std::fs::File::options().write(true).open(&paths[0]).unwrap();
        file.set_len(limits::MAX_FILE_BYTES + 1).unwrap();
        assert!(read_history(paths, None).unwrap_err().to_string().contains("limit of 1024 MiB"));
    });
}

#[test]
fn too_many_rows_columns_or_steps() {
    assert_refused(&["1\n".repeat(limits::MAX_ROWS + 2)], &[], &["limit", "rows"]);
    assert_refused(&["a,".repeat(limits::MAX_COLUMNS + 1)], &[], &["limit", "columns"]);
    let stray_year = "time,a\n2025-01-01T00:00Z,1\n2025-01-01T00:01Z,1\n2125-01-01T00:02Z,1\n";
    assert_refused(&[stray_year], &[], &["limit", "mistyped year"]);
}

#[test]
fn a_workbook_that_would_unpack_too_far_is_not_unpacked() {
    let mut workbook = xlsx(&["Log"]);
    let entry = workbook.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    let unpacked_size = entry + 24;
    workbook[unpacked_size..][..4]
        .copy_from_slice(&(limits::MAX_WORKBOOK_BYTES as u32).to_le_bytes());
    assert_refused(&[workbook], &[], &["unpacks to more than the limit"]);
}

#[test]
fn repeated_cells_are_counted_before_they_are_made() {
    let content =
        ods_content().replace("\"16384\"", "\"90\" office:value-type=\"float\" office:value=\"1\"");
    assert_refused(&[ods(content.as_bytes())], &[], &["limit", "cells"]);
}

#[test]
fn an_archive_may_not_unpack_too_far_or_nest_too_deep() {
    let megabyte = gzipped(&[b'1'; 1 << 20]);
    assert_refused(&[megabyte.repeat(40)], &[], &["unpacks to more than the limit of 32 MiB"]);
    assert_refused(&[zipped(&[("a.gz", &megabyte.repeat(40))])], &[], &["a.gz", "unpacks to more"]);
    assert_refused(&[gzipped(&gzipped(&gzipped(b"time")))], &[], &["nested", "limit"]);
}

#[test]
fn json_and_xml_may_not_nest_too_deep_or_expand() {
    assert_refused(&["[".repeat(100_000)], &[], &["limit", "nesting"]);
    assert_refused(&[document(&["<a>".repeat(100_000)])], &[], &["limit", "nesting"]);
    let entities = document(&["&b;".to_owned()])
        .replace("\n", "<!DOCTYPE a [<!ENTITY b SYSTEM \"other.xml\">]>");
    assert_refused(&[entities], &[], &["entities", "never expanded"]);
    let century =
        document(&[series(A03, (0, 1), 1, &[(1, 5.0)])]).replace("<end>2025", "<end>2125");
    assert_refused(&[century], &[], &["limit", "steps"]);
    let keys: String =
        (0..2000).map(|key| format!("{{\"time\":\"2025-01-13\",\"{key}\":1}}\n")).collect();
    assert_refused(&[keys], &[], &["limit", "columns"]);
}

#[test]
fn what_a_parquet_file_claims_is_checked_before_it_is_set_aside() {
    let file = crate::parquet::history().to_parquet().unwrap();
    let with = |found: &[u8], at: usize, new: &[u8]| {
        let start = file.windows(found.len()).position(|bytes| bytes == found).unwrap() + at;
        [&file[..start], new, &file[start + new.len()..]].concat()
    };
    // The first page holds 24 bytes, and Snappy states that length first.
    assert_refused(
        &[with(&[0, 0, 24], 2, &[0xff, 0xff, 0xff, 0xff, 0x07])],
        &[],
        &["unpacks to more"],
    );
    // The schema is a list of four elements.
    assert_refused(
        &[with(&[0x15, 2, 0x19, 0x4c], 3, &[0xfc, 0xff, 0xff, 0x7f])],
        &[],
        &["limit", "columns"],
    );
}
