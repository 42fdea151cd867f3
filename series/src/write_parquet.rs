//! A history as a Parquet file.

use std::sync::Arc;

use parquet::{
    basic::{Compression, LogicalType, Repetition, TimeUnit, Type as Stored},
    data_type::{DataType, DoubleType, Int64Type},
    errors::ParquetError,
    file::{
        metadata::KeyValue,
        properties::WriterProperties,
        writer::{SerializedFileWriter, SerializedRowGroupWriter},
    },
    schema::types::Type,
};

use crate::History;

/// The version of the layout, under the key `heatplan.format`.
const FORMAT: &str = "1";

impl History {
    /// The history as Parquet, with the columns of [`to_csv`](Self::to_csv). The times are
    /// timestamps in UTC, and a gap is a null.
    pub fn to_parquet(&self) -> std::io::Result<Vec<u8>> {
        self.parquet().map_err(std::io::Error::other)
    }

    fn parquet(&self) -> Result<Vec<u8>, ParquetError> {
        let columns = self.in_written_order();
        let time = Type::primitive_type_builder("time", Stored::INT64)
            .with_repetition(Repetition::REQUIRED)
            .with_logical_type(Some(LogicalType::timestamp(true, TimeUnit::MICROS)));
        let values =
            columns.iter().map(|(name, _)| Type::primitive_type_builder(name, Stored::DOUBLE));
        let fields = std::iter::once(time).chain(values).map(|field| field.build().map(Arc::new));
        let schema = Type::group_type_builder("history")
            .with_fields(fields.collect::<Result<_, _>>()?)
            .build()?;
        let properties = WriterProperties::builder()
            .set_compression(Compression::SNAPPY)
            .set_key_value_metadata(Some(vec![KeyValue::new(
                "heatplan.format".to_owned(),
                FORMAT.to_owned(),
            )]));
        let mut writer =
            SerializedFileWriter::new(Vec::new(), schema.into(), properties.build().into())?;
        let mut group = writer.next_row_group()?;
        let times: Vec<i64> = self.grid().times().map(|time| time.as_microsecond()).collect();
        write::<Int64Type>(&mut group, &times, None)?;
        for (_, values) in columns {
            let levels: Vec<i16> = values.iter().map(|value| i16::from(!value.is_nan())).collect();
            let known: Vec<f64> = values.iter().copied().filter(|value| !value.is_nan()).collect();
            write::<DoubleType>(&mut group, &known, Some(&levels))?;
        }
        group.close()?;
        writer.into_inner()
    }
}

fn write<T: DataType>(
    group: &mut SerializedRowGroupWriter<Vec<u8>>,
    values: &[T::T],
    levels: Option<&[i16]>,
) -> Result<(), ParquetError> {
    let mut column = group
        .next_column()?
        .ok_or_else(|| ParquetError::General("a column is missing".to_owned()))?;
    column.typed::<T>().write_batch(values, levels, None)?;
    column.close()
}
