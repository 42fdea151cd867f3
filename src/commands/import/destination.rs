//! Sees to it that `import --out` loses nothing of the file that it replaces.

use std::path::{Path, PathBuf};

use heatplan_series::{History, Imported, Problem, ReadOptions, files::keep_copy, import};

use crate::{Error, Result};

/// A history may be extended in place, but no download is ever overwritten.
pub fn check(out: &Path, imported: &Imported, resamples: bool) -> Result<()> {
    let extension = out.extension().unwrap_or_default().to_ascii_lowercase();
    let loses = imported
        .files
        .iter()
        .any(|file| is_same(&file.path, out) && (resamples || !file.is_tidy()));
    let (cause, fix) = if loses {
        (
            "this is one of the files to import, and some of it would be lost",
            "give --out another name",
        )
    } else if ["xlsx", "xls", "ods"].iter().any(|workbook| extension == *workbook) {
        (
            "the history is written as CSV or Parquet, not as a workbook",
            "give --out a name that ends in .csv or .parquet",
        )
    } else {
        return Ok(());
    };
    Err(Problem::new(cause, fix).in_file(out.display()).into())
}

/// The history as Parquet if the name asks for that, and else as CSV.
pub fn contents(out: &Path, history: &History) -> std::io::Result<Vec<u8>> {
    match out.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("parquet")) {
        true => history.to_parquet(),
        false => Ok(history.to_csv().into_bytes()),
    }
}

/// Copies the file at `out` if `new` would lose some of it. Returns the copy, and a warning.
pub fn back_up(
    out: &Path,
    files: &[PathBuf],
    new: &History,
    options: &ReadOptions,
) -> Result<Option<(PathBuf, String)>> {
    let has_content = out.metadata().is_ok_and(|file| file.is_file() && file.len() > 0);
    if !has_content || files.iter().any(|file| is_same(file, out)) {
        return Ok(None);
    }
    let mut plainly = ReadOptions::default();
    plainly.zone.clone_from(&options.zone);
    let old = import(&[out.to_owned()], &plainly).ok();
    let old = old.filter(|old| old.files.iter().all(|file| file.is_tidy()));
    let (cause, hint) = match old.map(|old| lost_values(&old.history, new, options.replace)) {
        Some(0) => return Ok(None),
        Some(lost) => (
            format!("held {lost} value(s) that the new history lacks or changes"),
            "; to extend a history, name it among the files to import",
        ),
        None => ("was no tidy history".to_owned(), ""),
    };
    let copy = keep_copy(out).map_err(Error::writing(format!("a copy of {}", out.display())))?;
    let warning =
        format!("{} {cause}, so a copy is kept as {}{hint}", out.display(), copy.display());
    Ok(Some((copy, warning)))
}

/// How many values of `old` are missing from `new` or, unless they `may_change`, differ there.
fn lost_values(old: &History, new: &History, may_change: bool) -> usize {
    let (grid, step) = (new.grid(), new.grid().step_seconds());
    let is_kept = |column: &[f64], index: usize, value: f64| {
        let from = old.grid().time(index).as_second() - grid.start().as_second();
        let last = from + old.grid().step_seconds() - 1;
        let cells = (from >= 0).then(|| (from / step) as usize..=(last / step) as usize);
        cells.and_then(|cells| column.get(cells)).is_some_and(|cells| {
            let mean = cells.iter().sum::<f64>() / cells.len() as f64;
            (mean - value).abs() <= 1e-9 * value.abs().max(1.0) || (may_change && !mean.is_nan())
        })
    };
    let lost = |(name, values): (&str, &[f64])| {
        let column = new.column(name).unwrap_or_default();
        let known = values.iter().enumerate().filter(|(_, value)| !value.is_nan());
        known.filter(|(index, value)| !is_kept(column, *index, **value)).count()
    };
    old.columns().map(lost).sum()
}

fn is_same(one: &Path, other: &Path) -> bool {
    one.canonicalize().is_ok_and(|one| other.canonicalize().is_ok_and(|other| one == other))
}
