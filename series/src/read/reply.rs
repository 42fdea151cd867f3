//! A service's reply, read from memory.

use std::path::Path;

use super::{Imported, ReadOptions, assemble, check_options, file};
use crate::{InputError, Problem, limits, problem::NoData};

/// What a well-formed reply held.
#[derive(Clone, Debug)]
pub enum Reply {
    /// Values, with an account of how they were read.
    Data(Box<Imported>),
    /// No records, or only `null`: the service has nothing for the period, or not yet.
    Empty,
    /// ENTSO-E's acknowledgement document. Code 999 answers both a period without data and a
    /// bad request, so only the `reason` tells them apart.
    Acknowledged {
        /// The reason's code.
        code: String,
        /// The service's own words, such as `No matching data found`.
        reason: String,
    },
}

/// Reads `bytes` as [`import`](super::import) reads a file: JSON, ENTSO-E's XML, a table, or a zip or
/// gzip of them. Messages call them `name`. A damaged, cut-off or ambiguous reply is an error, and
/// so are a service's error message and a body of no bytes.
///
/// ```
/// use heatplan_series::{ReadOptions, Reply, read_reply};
///
/// let body = br#"{"records": [{"TimeUTC": "2025-01-13T00:00:00", "DayAheadPriceEUR": 50}]}"#;
/// let Reply::Data(read) = read_reply("prices", body, &ReadOptions::default())? else { panic!() };
/// assert_eq!(read.history.column("price_eur_mwh"), Some(&[50.0][..]));
/// let nothing = read_reply("prices", br#"{"records": []}"#, &ReadOptions::default())?;
/// assert!(matches!(nothing, Reply::Empty));
/// # Ok::<(), heatplan_series::InputError>(())
/// ```
pub fn read_reply(name: &str, bytes: &[u8], options: &ReadOptions) -> Result<Reply, InputError> {
    check_options(1, options)?;
    if bytes.len() as u64 > limits::MAX_FILE_BYTES {
        let cause =
            format!("the reply is larger than the limit of {} MiB", limits::MAX_FILE_BYTES >> 20);
        return Err(Problem::new(cause, "ask for a shorter period").in_file(name).into());
    }
    match file::read(Path::new(name), bytes.to_vec(), options, true) {
        Ok(files) => Ok(Reply::Data(Box::new(assemble(files, options)?))),
        Err(error) => {
            let kinds: Option<Vec<&NoData>> =
                error.problems.iter().map(|p| p.no_data.as_deref()).collect();
            match kinds.as_deref() {
                Some([NoData::Acknowledged { code, reason }, ..]) => {
                    Ok(Reply::Acknowledged { code: code.clone(), reason: reason.clone() })
                }
                Some([NoData::Empty, ..]) => Ok(Reply::Empty),
                _ => Err(error),
            }
        }
    }
}
