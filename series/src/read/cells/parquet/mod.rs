//! Parquet files with a flat table. A row's line is its number, with the names as the first.

mod column;
mod pages;

use std::sync::Arc;

use bytes::Bytes;
use parquet::{
    basic::LogicalType,
    column::reader::get_column_reader,
    file::metadata::{ParquetMetaData, ParquetMetaDataOptions, ParquetMetaDataReader},
    schema::types::ColumnDescriptor,
};

use super::{Sheet, archive::Budget, guarded::guarded, too_large};
use crate::{Problem, limits, problem::NoData, read::faults::short};
use column::{Meaning, next_cells};
use pages::Pages;

pub(super) const MARK: &[u8] = b"PAR1";
const MOST_FOOTER_BYTES: usize = 8 << 20;
const MOST_SCHEMA_BYTES: usize = 128 << 10;
const BATCH_ROWS: usize = 256;

pub(super) fn read(bytes: Vec<u8>, budget: &mut Budget) -> Result<Sheet, Problem> {
    guarded(|| table(&Arc::new(bytes.into()), budget))
        .unwrap_or_else(|| Err(damaged("its values cannot be decoded")))
}

fn damaged(reason: impl std::fmt::Display) -> Problem {
    let cause = format!("the Parquet file is damaged: {}", short(&reason.to_string()));
    Problem::new(cause, "download or save it again, without encryption")
}

fn table(file: &Arc<Bytes>, budget: &mut Budget) -> Result<Sheet, Problem> {
    let metadata = metadata(file)?;
    let all = metadata.file_metadata().schema_descr().columns();
    let mut sheet = Sheet { format: "Parquet".to_owned(), ..Sheet::default() };
    let mut columns = Vec::new();
    for (at, column) in all.iter().enumerate() {
        if column.max_rep_level() > 0 || column.logical_type_ref() == Some(&LogicalType::Float16) {
            sheet.notes.push(format!(
                "`{}` holds lists or half-precision numbers, and is left out",
                short(&column.path().string())
            ));
        } else {
            columns.extend(name_of(column).map(|name| (at, name)));
        }
    }
    let groups = metadata.row_groups();
    let rows =
        groups.iter().fold(0, |rows: u64, group| rows.saturating_add(group.num_rows() as u64));
    if rows > limits::MAX_ROWS as u64 || rows as usize * columns.len() > limits::MAX_WORKBOOK_CELLS
    {
        return Err(too_large("cells", limits::MAX_WORKBOOK_CELLS));
    }
    if rows == 0 {
        return Err(Problem::new(
            "the file has no rows of data",
            "export a period that has values",
        )
        .without_data(NoData::Empty));
    }
    sheet.push_header(&[], columns.iter().map(|(_, name)| name))?;
    let mut line = 1;
    for group in groups.iter().filter(|group| group.num_rows() > 0) {
        let rows = group.num_rows() as usize;
        let mut readers = Vec::new();
        for (at, _) in &columns {
            let chunk = group.columns().get(*at).ok_or_else(|| damaged("a column is missing"))?;
            let pages = Pages::of(file, chunk, rows, budget)?;
            readers.push((get_column_reader(all[*at].clone(), Box::new(pages)), &all[*at]));
        }
        for first in (0..rows).step_by(BATCH_ROWS) {
            let (count, before) = (BATCH_ROWS.min(rows - first), sheet.text.len());
            let cells = readers.iter_mut().map(|(reader, column)| {
                Ok((
                    next_cells(reader, column, count)?,
                    matches!(Meaning::of(column), Meaning::Number(_)),
                ))
            });
            let cells = cells.collect::<Result<Vec<_>, Problem>>()?;
            for row in 0..count {
                cells
                    .iter()
                    .try_for_each(|(texts, is_number)| sheet.push_cell(&texts[row], *is_number))?;
                line += 1;
                sheet.end_row(line);
            }
            // A few bytes can repeat a value millions of times.
            budget.spend((sheet.text.len() - before + count * cells.len()) as u64)?;
        }
    }
    Ok(sheet)
}

/// pandas stores an index that has no name. It matters only if it holds the times.
fn name_of(column: &ColumnDescriptor) -> Option<String> {
    match (column.name().starts_with("__index_level_"), Meaning::of(column)) {
        (true, Meaning::Number(_)) => None,
        (true, Meaning::Moment(..)) => Some("time".to_owned()),
        _ => Some(column.path().parts().join(" ")),
    }
}

/// The library builds the schema by recursion and copies each column's path, so its size is
/// checked first, and no second schema is read.
fn metadata(file: &[u8]) -> Result<ParquetMetaData, Problem> {
    let cut_off = || damaged("it is cut off or encrypted");
    let (body, length) =
        file.strip_suffix(MARK).and_then(<[u8]>::split_last_chunk).ok_or_else(cut_off)?;
    let length = u32::from_le_bytes(*length) as usize;
    let footer = &body[body.len().checked_sub(length).ok_or_else(cut_off)?..];
    if length > MOST_FOOTER_BYTES {
        return Err(too_large("bytes of metadata", MOST_FOOTER_BYTES));
    }
    // In Thrift's compact form: the version, then the list of the schema's elements with its length.
    let elements = match *footer {
        [0x15, 0..0x80, 0x19, 0..0xf0, ..] => 0,
        [0x15, 0..0x80, 0x19, _, 0..0x80, ..] => 0,
        [0x15, 0..0x80, 0x19, _, low, high, ..] => usize::from(high) << 7 | usize::from(low & 0x7f),
        _ => return Err(damaged("it does not start with its schema")),
    };
    if elements > limits::MAX_COLUMNS + 1 {
        return Err(too_large("columns", limits::MAX_COLUMNS));
    }
    let schema = ParquetMetaDataReader::decode_schema(&footer[..length.min(MOST_SCHEMA_BYTES)]);
    let options = ParquetMetaDataOptions::new().with_schema(schema.map_err(damaged)?);
    ParquetMetaDataReader::decode_metadata_with_options(footer, Some(&options)).map_err(damaged)
}
