//! A Parquet column's values, as the texts of cells.

use jiff::{Timestamp, tz::Offset};
use parquet::{
    basic::{ConvertedType, LogicalType, TimeUnit},
    column::reader::{ColumnReader, ColumnReaderImpl},
    data_type::DataType,
    schema::types::ColumnDescriptor,
};

use super::damaged;
use crate::Problem;

/// No time, label or unit is longer, and one text may stand in every row.
const LONGEST_TEXT: usize = 200;

/// What a column's stored values stand for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    /// With so many decimals.
    Number(i32),
    Text,
    Date,
    /// With the ticks in a second.
    Clock(i64),
    /// With the ticks in a second, and whether they count in UTC and not on a local clock.
    Moment(i64, bool),
}

impl Meaning {
    pub fn of(column: &ColumnDescriptor) -> Self {
        use parquet::basic::Type;
        let ticks = |unit: &TimeUnit| match unit {
            TimeUnit::MILLIS => 1_000,
            TimeUnit::MICROS => 1_000_000,
            TimeUnit::NANOS => 1_000_000_000,
        };
        match (column.logical_type_ref(), column.converted_type(), column.physical_type()) {
            (Some(LogicalType::Timestamp(kind)), ..) => {
                Self::Moment(ticks(&kind.unit), kind.is_adjusted_to_u_t_c)
            }
            (Some(LogicalType::Time(kind)), ..) => Self::Clock(ticks(&kind.unit)),
            (_, ConvertedType::TIMESTAMP_MILLIS, _) => Self::Moment(1_000, true),
            (_, ConvertedType::TIMESTAMP_MICROS, _) => Self::Moment(1_000_000, true),
            // Spark writes this older type, and always in UTC.
            (.., Type::INT96) => Self::Moment(1, true),
            (_, ConvertedType::DATE, _) => Self::Date,
            (_, ConvertedType::DECIMAL, _) => Self::Number(column.type_scale()),
            (.., Type::BYTE_ARRAY | Type::FIXED_LEN_BYTE_ARRAY) => Self::Text,
            _ => Self::Number(0),
        }
    }

    fn of_integer(self, value: i128) -> String {
        let moment = |seconds: i128| Timestamp::from_second(seconds.try_into().ok()?).ok();
        let text = match self {
            Self::Number(0) | Self::Text => None,
            Self::Number(decimals) => Some(format!("{value}e-{decimals}")),
            Self::Date => moment(value.saturating_mul(86_400))
                .map(|day| Offset::UTC.to_datetime(day).date().to_string()),
            Self::Clock(ticks) => moment(value / i128::from(ticks))
                .map(|time| Offset::UTC.to_datetime(time).time().to_string()),
            Self::Moment(ticks, is_utc) => {
                moment(value.div_euclid(ticks.into())).map(|time| match is_utc {
                    true => time.to_string(),
                    false => Offset::UTC.to_datetime(time).to_string(),
                })
            }
        };
        text.unwrap_or_else(|| value.to_string())
    }

    fn of_bytes(self, bytes: &[u8]) -> String {
        match (self, bytes) {
            (Self::Number(_), [first, rest @ ..]) if rest.len() < 16 => self.of_integer(
                rest.iter()
                    .fold(i128::from(*first as i8), |sum, byte| sum << 8 | i128::from(*byte)),
            ),
            _ => String::from_utf8_lossy(&bytes[..bytes.len().min(LONGEST_TEXT)]).into_owned(),
        }
    }
}

/// The next `rows` cells. A null is empty.
pub(super) fn next_cells(
    reader: &mut ColumnReader,
    column: &ColumnDescriptor,
    rows: usize,
) -> Result<Vec<String>, Problem> {
    let (meaning, batch) = (Meaning::of(column), Batch { rows, defined: column.max_def_level() });
    match reader {
        ColumnReader::BoolColumnReader(reader) => batch.read(reader, |x| u8::from(*x).to_string()),
        ColumnReader::Int32ColumnReader(reader) => {
            // The bits of an unsigned number are stored as a signed one.
            let is_unsigned = column.converted_type() == ConvertedType::UINT_32;
            batch.read(reader, |x| {
                meaning.of_integer(if is_unsigned { (*x as u32).into() } else { (*x).into() })
            })
        }
        ColumnReader::Int64ColumnReader(reader) => {
            batch.read(reader, |x| meaning.of_integer((*x).into()))
        }
        ColumnReader::Int96ColumnReader(reader) => {
            batch.read(reader, |x| meaning.of_integer(x.to_seconds().into()))
        }
        ColumnReader::FloatColumnReader(reader) => batch.read(reader, |x| format!("{x:?}")),
        ColumnReader::DoubleColumnReader(reader) => batch.read(reader, |x| format!("{x:?}")),
        ColumnReader::ByteArrayColumnReader(reader) => {
            batch.read(reader, |x| meaning.of_bytes(x.data()))
        }
        ColumnReader::FixedLenByteArrayColumnReader(reader) => {
            batch.read(reader, |x| meaning.of_bytes(x.data()))
        }
    }
}

struct Batch {
    rows: usize,
    /// The level at which a value is no null.
    defined: i16,
}

impl Batch {
    fn read<T: DataType>(
        &self,
        reader: &mut ColumnReaderImpl<T>,
        text: impl Fn(&T::T) -> String,
    ) -> Result<Vec<String>, Problem> {
        let (mut levels, mut values) = (Vec::new(), Vec::new());
        let (rows, ..) = reader
            .read_records(self.rows, Some(&mut levels), None, &mut values)
            .map_err(damaged)?;
        if rows != self.rows {
            return Err(damaged("a column has fewer rows than the file says"));
        }
        let mut texts = values.iter().map(text);
        let is_null = |row: usize| levels.get(row).is_some_and(|level| *level < self.defined);
        Ok((0..rows)
            .map(|row| if is_null(row) { String::new() } else { texts.next().unwrap_or_default() })
            .collect())
    }
}
