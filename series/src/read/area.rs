//! Files that hold several areas or stations, one below the other.

use std::collections::{BTreeSet, HashMap};

use super::{
    ReadOptions,
    faults::listed,
    frame::Frame,
    number::is_missing,
    time::TimeColumns,
    words::{self, Words, best_matches},
};
use crate::InputError;

/// More distinct texts than this are remarks, not labels.
const MOST_LABELS: usize = 2000;

/// The columns that say what a row is about: texts, and the numbers of stations.
pub(super) fn label_columns(frame: &Frame, about_time: &[usize]) -> Vec<usize> {
    let is_label = |column: &usize| {
        let words = &frame.headers[*column].words;
        let identifies = words.has(words::AREA) && words.has(&["id", "nr", "no", "code"]);
        // A metering point's number is long, and the same in every row.
        let mut cells = frame.cells(*column).map(|cell| cell.text);
        let number = cells
            .next()
            .filter(|text| text.len() >= 12 && text.bytes().all(|byte| byte.is_ascii_digit()));
        let identifies = identifies
            || number.is_some_and(|first| first.len() >= 16 || cells.all(|text| text == first));
        !about_time.contains(column) && (identifies || frame.holds_numbers(*column) == Some(false))
    };
    (0..frame.headers.len()).filter(is_label).collect()
}

fn labels(frame: &Frame, column: usize) -> Vec<&str> {
    let mut labels = BTreeSet::new();
    for cell in frame.cells(column).filter(|cell| !is_missing(cell.text)) {
        if labels.insert(cell.text) && labels.len() > MOST_LABELS {
            return Vec::new();
        }
    }
    labels.into_iter().collect()
}

/// Keeps the rows labelled `area`, and returns the label as the file writes it.
pub(super) fn keep(frame: &mut Frame, columns: &[usize], area: &str) -> Option<String> {
    let wanted = Words::of(area);
    let matching = |column: &usize| {
        let labels = labels(frame, *column);
        let label = match best_matches(area, &labels)[..] {
            [only] => labels[only],
            _ => return None,
        };
        // As whole words only: NO1 is not NO10.
        let fits = label.eq_ignore_ascii_case(area) || Words::of(label).includes(&wanted);
        fits.then(|| (label.len(), *column, label.to_owned()))
    };
    let (_, column, label) = columns.iter().filter_map(matching).min()?;
    let sheet = &frame.sheet;
    frame.rows.retain(|row| sheet.text(*row, column) == label);
    Some(label)
}

/// Where a format has a usual series among several, keeps that one.
pub(super) fn keep_usual(frame: &mut Frame, columns: &[usize]) {
    for &column in columns {
        let (labels, usual) = (labels(frame, column), frame.sheet.usual_labels.unwrap_or_default());
        let Some(usual) = usual.iter().find(|usual| labels.len() > 1 && labels.contains(usual))
        else {
            continue;
        };
        let others = listed(labels.iter().filter(|label| *label != usual));
        frame.notes.push(format!("`{usual}` is read, and {others} left out; --area takes another"));
        let sheet = &frame.sheet;
        frame.rows.retain(|row| sheet.text(*row, column) == *usual);
    }
}

/// The areas that the file says it holds: in a column of them, or in a header such as `BZN|DK1`.
pub(super) fn stated(frame: &Frame, columns: &[usize]) -> Vec<String> {
    let is_area = |column: &&usize| {
        frame.headers[**column].words.has(&["area", "pricearea", "bzn", "mapcode"])
    };
    let in_cells = columns.iter().filter(is_area).flat_map(|column| labels(frame, *column));
    let in_headers =
        frame.headers.iter().filter_map(|header| Some(header.full.split_once("BZN|")?.1));
    in_cells.chain(in_headers).map(str::to_owned).collect::<BTreeSet<_>>().into_iter().collect()
}

/// An area that is asked for must be in a file that states its areas, and in the only file.
pub(super) fn check_found(
    frame: &Frame,
    labels: &[usize],
    offered: &[usize],
    options: &ReadOptions,
    alone: bool,
    found: bool,
) -> Result<(), InputError> {
    if options.areas.is_empty() || found {
        return Ok(());
    }
    let (stated, wanted) = (stated(frame, labels), listed(&options.areas));
    let known = match (stated.is_empty(), offered) {
        (false, _) => format!("its areas are {}", listed(stated)),
        (true, [_, _, ..]) if alone && options.columns.is_empty() => {
            format!(
                "its columns are {}",
                listed(offered.iter().map(|column| &frame.headers[*column].full))
            )
        }
        _ => return Ok(()),
    };
    Err(frame
        .header_problem(
            format!("the file has no area {wanted}; {known}"),
            "correct --area, or export that area",
        )
        .into())
}

/// Refuses rows that still belong to several series.
pub(super) fn check_single(
    frame: &Frame,
    columns: &[usize],
    times: &TimeColumns,
) -> Result<(), InputError> {
    for &column in columns {
        let labels = labels(frame, column);
        let words = &frame.headers[column].words;
        // An auction's sequence may change its name from one day to the next.
        let is_area = words.has(words::AREA) && !words.has(&["sequence"]);
        if labels.len() > 1
            && ((is_area && words.has(&["area", "pricearea", "bzn"]))
                || frame.sheet.usual_labels.is_some()
                || splits_times(frame, column, times))
        {
            let (header, kind) =
                (frame.headers[column].shown(), if is_area { "areas" } else { "series" });
            let cause = format!(
                "the file is ambiguous: {header} holds several {kind}: {}",
                listed(&labels)
            );
            let fix = format!(
                "pass one to `heatplan import`, such as `--area \"{}\"`",
                super::faults::short(labels[0])
            );
            return Err(frame.header_problem(cause, fix).into());
        }
    }
    Ok(())
}

/// Whether times come again under another label more often than a repeated hour explains.
fn splits_times(frame: &Frame, column: usize, times: &TimeColumns) -> bool {
    let mut first_labels = HashMap::new();
    let differs = |row: &&usize| {
        let text = |column| frame.sheet.text(**row, column);
        let label = text(column);
        *first_labels.entry((text(times.date), times.clock.map(text))).or_insert(label) != label
    };
    frame.rows.iter().filter(differs).count() * 5 > frame.rows.len()
}
