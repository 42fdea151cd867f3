//! Inputs past a limit are refused by its name.

use heatplan_series::{limits, read_history};

use crate::{
    assert_refused, with_files,
    workbooks::{ods, ods_content, xlsx},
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
