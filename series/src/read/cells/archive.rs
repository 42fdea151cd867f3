//! Zip and gzip, unpacked in memory and within a budget.

use std::io::{Cursor, Read};

use super::{Sheet, parse, too_large};
use crate::{Problem, limits};

/// What describes a download's data, and may look like a table of its own.
const COMPANIONS: [&str; 6] = ["metadat", "readme", "licen", "lizenz", "__macosx", "."];

/// What a file may still unpack to, all its archives taken together.
pub(super) struct Budget {
    limit: u64,
    bytes: u64,
    members: usize,
    depth: usize,
}

impl Budget {
    pub fn for_file(size: usize) -> Self {
        let by_ratio = (size as u64).saturating_mul(limits::MAX_PACKING_RATIO);
        let limit = by_ratio.clamp(limits::ALWAYS_UNPACKED_BYTES, limits::MAX_UNPACKED_BYTES);
        Self { limit, bytes: 0, members: 0, depth: 0 }
    }

    /// Counts `bytes` against the budget.
    pub fn spend(&mut self, bytes: u64) -> Result<(), Problem> {
        self.bytes = self.bytes.saturating_add(bytes);
        if self.bytes <= self.limit {
            return Ok(());
        }
        let cause = format!(
            "the file unpacks to more than the limit of {} MiB for a file of its size",
            self.limit >> 20
        );
        Err(Problem::new(cause, "if it is the right file, unpack it first or save it as CSV"))
    }

    /// Counts what `packed` gives without keeping it, because declared sizes may lie.
    pub fn measure(&mut self, packed: impl Read) -> Result<usize, Problem> {
        let mut packed = packed.take(self.limit.saturating_sub(self.bytes) + 1);
        let size = std::io::copy(&mut packed, &mut std::io::sink()).map_err(damaged)?;
        self.spend(size).map(|()| size as usize)
    }

    fn parse_inner(&mut self, packed: impl Read, size: usize) -> Result<Vec<Sheet>, Problem> {
        if self.depth >= limits::MAX_ARCHIVE_DEPTH {
            let cause = format!("archives are nested beyond the limit of {}", self.depth);
            return Err(Problem::new(cause, "unpack it first"));
        }
        let mut bytes = Vec::with_capacity(size);
        packed.take(size as u64).read_to_end(&mut bytes).map_err(damaged)?;
        self.depth += 1;
        let sheets = parse(bytes, self);
        self.depth -= 1;
        sheets
    }
}

fn damaged(reason: impl std::fmt::Display) -> Problem {
    let fix = "download it again, or unpack it with another program";
    Problem::new(format!("cannot unpack the archive or workbook: {reason}"), fix)
}

pub(super) fn read_gzip(bytes: &[u8], budget: &mut Budget) -> Result<Vec<Sheet>, Problem> {
    let unpacked = || flate2::bufread::MultiGzDecoder::new(bytes);
    let size = budget.measure(unpacked())?;
    let mut sheets = budget.parse_inner(unpacked(), size)?;
    sheets.iter_mut().for_each(|sheet| sheet.format.insert_str(0, "gzip of "));
    Ok(sheets)
}

/// The sheets of every member that may hold data.
pub(super) fn read_zip(bytes: &[u8], budget: &mut Budget) -> Result<Vec<Sheet>, Problem> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    budget.members += archive.len();
    if budget.members > limits::MAX_ARCHIVE_MEMBERS {
        return Err(too_large("packed files", limits::MAX_ARCHIVE_MEMBERS));
    }
    let mut members = Vec::new();
    for index in 0..archive.len() {
        let member = archive.by_index(index).map_err(damaged)?;
        let name = String::from_utf8_lossy(member.name_raw()).into_owned();
        if !member.is_dir() && !is_companion(&name) {
            members.push((name, index, budget.measure(member)?));
        }
    }
    members.sort();
    let (mut sheets, mut notes, mut without_data) = (Vec::<Sheet>::new(), Vec::new(), None);
    let (mut rows, mut cells) = (0, 0);
    for (name, index, size) in members {
        let name = crate::read::faults::short(&name);
        let mut inner = match budget.parse_inner(archive.by_index(index).map_err(damaged)?, size) {
            Ok(inner) => inner,
            Err(problem) if problem.no_data.is_some() => {
                notes.push(format!("`{name}` in the archive holds no data"));
                without_data = Some(problem);
                continue;
            }
            Err(problem) => {
                let cause = format!("in `{name}`: {}", problem.cause);
                return Err(Problem { cause, ..problem });
            }
        };
        for sheet in &mut inner {
            (rows, cells) = (rows + sheet.rows(), cells + sheet.cell_ends.len());
            sheet.member = if sheet.member.is_empty() {
                name.clone()
            } else {
                format!("{name}/{}", sheet.member)
            };
            sheet.format.insert_str(0, "zip of ");
        }
        if rows > limits::MAX_ROWS || cells > limits::MAX_CELLS {
            return Err(too_large("rows", limits::MAX_ROWS));
        }
        sheets.append(&mut inner);
    }
    match (sheets.first_mut(), without_data) {
        (Some(first), _) => first.notes.append(&mut notes),
        (None, Some(problem)) => return Err(problem),
        (None, None) => {}
    }
    Ok(sheets)
}

fn is_companion(name: &str) -> bool {
    let name = name.to_lowercase();
    let parts = name.split('/').filter(|part| *part != ".");
    let is_document =
        [".pdf", ".png", ".jpg", ".docx", ".md"].iter().any(|end| name.ends_with(end));
    is_document
        || parts.into_iter().any(|part| COMPANIONS.iter().any(|start| part.starts_with(start)))
}
