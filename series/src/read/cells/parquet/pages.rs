//! A column's pages, unpacked within the file's budget.
//!
//! The library sets aside whatever a page claims to need. So it is told that the pages are not
//! packed, and each is checked and unpacked here before it is decoded.

use std::{io::Read, sync::Arc};

use bytes::Bytes;
use parquet::{
    basic::{Compression, Encoding},
    column::page::{Page, PageMetadata, PageReader},
    errors::ParquetError,
    file::{metadata::ColumnChunkMetaData, serialized_reader::SerializedPageReader},
};

use super::damaged;
use crate::{Problem, read::cells::archive::Budget};

/// What the library keeps for each value of a dictionary, at most.
const DICTIONARY_ENTRY_BYTES: u64 = 32;

pub(super) struct Pages(std::vec::IntoIter<Page>);

impl Pages {
    pub fn of(
        file: &Arc<Bytes>,
        chunk: &ColumnChunkMetaData,
        rows: usize,
        budget: &mut Budget,
    ) -> Result<Self, Problem> {
        let (start, length) = (
            chunk.dictionary_page_offset().unwrap_or(chunk.data_page_offset()),
            chunk.compressed_size(),
        );
        if start < 0 || length < 0 || start.saturating_add(length) > file.len() as i64 {
            return Err(damaged("a column lies outside the file"));
        }
        let plain = chunk.clone().into_builder().set_compression(Compression::UNCOMPRESSED).build();
        let mut reader =
            SerializedPageReader::new(file.clone(), &plain.map_err(damaged)?, rows, None)
                .map_err(damaged)?;
        let mut pages = Vec::new();
        while let Some(mut page) = reader.get_next_page().map_err(damaged)? {
            budget.spend(size_of::<Page>() as u64)?;
            // These encodings state their own counts, which nothing bounds.
            if [Encoding::DELTA_BYTE_ARRAY, Encoding::DELTA_LENGTH_BYTE_ARRAY]
                .contains(&page.encoding())
            {
                return Err(unsupported(format!("has text in the encoding {}", page.encoding())));
            }
            let (buffer, levels) = match &mut page {
                Page::DictionaryPage { buf, num_values, .. } => {
                    budget.spend(u64::from(*num_values) * DICTIONARY_ENTRY_BYTES)?;
                    (buf, 0)
                }
                Page::DataPage { buf, .. } => (buf, 0),
                Page::DataPageV2 {
                    buf,
                    is_compressed,
                    def_levels_byte_len,
                    rep_levels_byte_len,
                    ..
                } => {
                    let levels = *def_levels_byte_len as usize + *rep_levels_byte_len as usize;
                    let plain = if *is_compressed { levels } else { buf.len() };
                    (buf, plain)
                }
            };
            if levels < buffer.len() && chunk.compression() != Compression::UNCOMPRESSED {
                let values = unpacked(&buffer[levels..], chunk.compression(), budget)?;
                *buffer = [&buffer[..levels], &values].concat().into();
            }
            pages.push(page);
        }
        Ok(Self(pages.into_iter()))
    }
}

fn unpacked(packed: &[u8], codec: Compression, budget: &mut Budget) -> Result<Vec<u8>, Problem> {
    let stream = || -> Result<Box<dyn Read>, Problem> {
        match codec {
            Compression::GZIP(_) => Ok(Box::new(flate2::bufread::MultiGzDecoder::new(packed))),
            Compression::ZSTD(_) => {
                Ok(Box::new(ruzstd::decoding::StreamingDecoder::new(packed).map_err(damaged)?))
            }
            other => Err(unsupported(format!(
                "is compressed with {}",
                other.to_string().split('(').next().unwrap_or_default()
            ))),
        }
    };
    if codec == Compression::SNAPPY {
        budget.spend(snap::raw::decompress_len(packed).map_err(damaged)? as u64)?;
        return snap::raw::Decoder::new().decompress_vec(packed).map_err(damaged);
    }
    let mut bytes = Vec::with_capacity(budget.measure(stream()?)?);
    stream()?.read_to_end(&mut bytes).map_err(damaged)?;
    Ok(bytes)
}

fn unsupported(what: String) -> Problem {
    let fix =
        "save it with plain or dictionary encoding and Snappy, gzip or Zstandard, as pandas does";
    Problem::new(format!("the Parquet file {what}, which is not read"), fix)
}

impl Iterator for Pages {
    type Item = Result<Page, ParquetError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().map(Ok)
    }
}

impl PageReader for Pages {
    fn get_next_page(&mut self) -> Result<Option<Page>, ParquetError> {
        Ok(self.0.next())
    }

    fn peek_next_page(&mut self) -> Result<Option<PageMetadata>, ParquetError> {
        Ok(self.0.as_slice().first().map(|page| PageMetadata {
            num_rows: None,
            num_levels: Some(page.num_values() as usize),
            is_dict: page.is_dictionary_page(),
        }))
    }

    fn skip_next_page(&mut self) -> Result<(), ParquetError> {
        self.0.next();
        Ok(())
    }
}
