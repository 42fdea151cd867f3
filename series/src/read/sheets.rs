//! Which of a file's sheets to read.

use super::{
    cells::Sheet,
    faults::{listed, short},
    layout::has_series,
    words::best_matches,
};
use crate::{InputError, Problem};

/// The sheets that `wanted` names, or else the one with times in each file of an archive.
pub(super) fn choose(
    mut sheets: Vec<Sheet>,
    wanted: Option<&str>,
    file: &str,
) -> Result<Vec<Sheet>, InputError> {
    if sheets.len() == 1 {
        return Ok(sheets);
    }
    let labels: Vec<String> = sheets.iter().map(Sheet::label).collect();
    let unclear = || {
        let cause = format!("it is not clear which sheet to read: {}", listed(&labels));
        InputError::from(
            Problem::new(cause, "pass `--sheet NAME` to `heatplan import`").in_file(file),
        )
    };
    let named = wanted
        .map(|wanted| best_matches(wanted, &labels.iter().map(String::as_str).collect::<Vec<_>>()));
    let mut notes: Vec<String> =
        sheets.iter_mut().flat_map(|sheet| sheet.notes.drain(..)).collect();
    let mut chosen: Vec<Sheet> = Vec::new();
    for (index, sheet) in sheets.into_iter().enumerate() {
        if !named.as_ref().map_or_else(|| has_series(&sheet), |named| named.contains(&index)) {
            if named.is_none() && !sheet.member.is_empty() {
                notes.push(format!("`{}` holds no times, and is left out", short(&sheet.label())));
            }
            continue;
        }
        match chosen.last_mut().filter(|other| other.member == sheet.member) {
            None => chosen.push(sheet),
            Some(other) if sheet.is_one_of_several_lists && sheet.rows() != other.rows() => {
                let shorter = if sheet.rows() > other.rows() {
                    std::mem::replace(other, sheet)
                } else {
                    sheet
                };
                notes.push(format!(
                    "the shorter list `{}` is left out; --sheet takes it",
                    short(&shorter.tab)
                ));
            }
            Some(_) => return Err(unclear()),
        }
    }
    notes.truncate(10);
    chosen.first_mut().ok_or_else(unclear)?.notes = notes;
    Ok(chosen)
}
