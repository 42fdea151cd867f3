//! The XML of ENTSO-E's Transparency Platform.

mod curve;
mod document;
mod labels;

use std::collections::BTreeMap;

use super::Sheet;
use crate::{
    Problem,
    problem::NoData,
    read::{join::common_divisor, reading::moment},
};
use curve::{Curve, count_steps, is_mean_of};
pub(super) use document::refused_entities;
use document::{Document, Point};
use labels::Labels;

/// A series' points in order of time. A time that comes twice is left for the reader to judge.
type Rows = Vec<(i64, Point)>;

pub(super) fn is_market_document(text: &str) -> bool {
    let elements = text.split('<').skip(1).take(20).filter(|tag| !tag.starts_with(['?', '!']));
    elements.take(1).any(|root| {
        root.split([' ', '\n', '\t', '>', '/'])
            .take(1)
            .any(|name| name.ends_with("_MarketDocument"))
    })
}

pub(super) fn read(text: &str) -> Result<Sheet, Problem> {
    let document = Document::parse(text)?;
    if document.root.starts_with("Acknowledgement") {
        return Err(acknowledged(document));
    }
    let (mut groups, mut steps) = (BTreeMap::<Labels, Vec<Curve>>::new(), 0);
    let is_day_ahead = document.fields.get("type").is_none_or(|kind| kind == "A44")
        && document
            .series
            .iter()
            .any(|series| labels::of(&series.fields, &document)[1] == labels::USUAL[0]);
    let mut headers = [None, None];
    for series in &document.series {
        for (known, own) in
            headers.iter_mut().zip(labels::value_headers(&series.fields, is_day_ahead))
        {
            if let Some((known, own)) = known.as_ref().zip(own.as_ref()).filter(|(a, b)| a != b) {
                let cause = format!("the document mixes `{known}` and `{own}`");
                return Err(Problem::new(cause, "download each on its own"));
            }
            *known = known.take().or(own);
        }
        let curves =
            series.periods.iter().map(|period| Curve::of(period, &series.fields, &mut steps));
        let curves = curves.collect::<Result<Vec<_>, _>>()?;
        groups.entry(labels::of(&series.fields, &document)).or_default().extend(curves);
    }
    if document
        .series
        .iter()
        .flat_map(|series| &series.periods)
        .all(|period| period.points.is_empty())
    {
        let problem = Problem::new(
            "the reply is empty: it holds no points",
            "ask for a period that has values",
        );
        return Err(problem.without_data(NoData::Empty));
    }
    let (mut all, mut notes) = (Vec::new(), Vec::new());
    steps = 0;
    for (labels, curves) in groups {
        all.extend(merged(labels, curves, &mut steps, &mut notes)?);
    }
    notes.dedup();
    let format = "ENTSO-E's XML".to_owned();
    write(
        Sheet { format, notes, usual_labels: Some(labels::USUAL), ..Sheet::default() },
        &all,
        &headers,
    )
}

fn acknowledged(document: Document) -> Problem {
    let code = document.reasons.first().map(|(code, _)| code.clone()).unwrap_or_default();
    let reason = document.reasons.into_iter().map(|(_, text)| text).collect::<Vec<_>>().join("; ");
    let cause =
        format!("the reply is empty: ENTSO-E sent an acknowledgement, reason {code}: {reason}");
    Problem::new(
        cause,
        "check the request's area and period; tomorrow's prices come at about 13:00",
    )
    .without_data(NoData::Acknowledged { code, reason })
}

/// One series at its finest step. Where a coarser curve is not the mean of a finer one for the same
/// time, they are two auctions, and each resolution stays a series of its own.
fn merged(
    labels: Labels,
    mut curves: Vec<Curve>,
    steps: &mut usize,
    notes: &mut Vec<String>,
) -> Result<Vec<(Labels, Rows)>, Problem> {
    curves.sort_by_key(|curve| (curve.step, curve.start));
    let finest = curves.iter().fold(0, |step, curve| common_divisor(curve.step, step)).max(1);
    curves.iter().try_for_each(|curve| {
        count_steps(steps, ((curve.end() - curve.start) / finest) as usize)
    })?;
    let (mut rows, mut agree) = (Rows::new(), true);
    let resolutions = || curves.chunk_by(|a, b| a.step == b.step);
    for alike in resolutions() {
        let mut coarser = Rows::new();
        for curve in alike {
            for (start, point) in curve.at_step(curve.step) {
                let place = |time| rows.partition_point(|(own, _)| *own < time);
                let finer = &rows[place(start)..place(start + curve.step)];
                agree &= is_mean_of(point, finer.iter().map(|(_, point)| point));
                let times = (start..start + curve.step).step_by(finest as usize);
                let open =
                    times.filter(|time| finer.binary_search_by_key(time, |(own, _)| *own).is_err());
                coarser.extend(open.map(|time| (time, *point)));
            }
        }
        rows.append(&mut coarser);
        rows.sort_by_key(|(time, _)| *time);
    }
    if agree {
        notes.extend((resolutions().count() > 1).then(|| {
            format!("the document has several resolutions; longer steps hold their value for each {} min", finest / 60)
        }));
        return Ok(vec![(labels, rows)]);
    }
    let apart = |alike: &[Curve]| {
        let mut labels = labels.clone();
        labels[4] = format!("PT{}M", alike[0].step / 60);
        let rows = alike.iter().flat_map(|curve| curve.at_step(curve.step));
        (labels, rows.map(|(time, point)| (time, *point)).collect())
    };
    Ok(resolutions().map(apart).collect())
}

fn write(
    mut sheet: Sheet,
    all: &[(Labels, Rows)],
    headers: &[Option<String>; 2],
) -> Result<Sheet, Problem> {
    // The area and the auction are kept also where there is one, so that `--area` can confirm them.
    let tells = |at: &usize| {
        all.iter().any(|(labels, _)| {
            labels[*at] != all[0].0[*at] || ([0, 2].contains(at) && !labels[*at].is_empty())
        })
    };
    let shown: Vec<usize> = (0..labels::HEADERS.len()).filter(tells).collect();
    let has_values = |at: &usize| {
        all.iter().flat_map(|(_, rows)| rows).any(|(_, point)| point.values[*at].is_some())
    };
    let filled: Vec<usize> = (0..2).filter(has_values).collect();
    let names = shown.iter().map(|at| labels::HEADERS[*at]);
    let names = names.chain(filled.iter().map(|at| headers[*at].as_deref().unwrap_or("Quantity")));
    sheet.push_header(&[], ["Start"].into_iter().chain(names))?;
    for (labels, rows) in all {
        for (time, point) in rows {
            sheet.push_cell(&moment(*time).to_string(), false)?;
            shown.iter().try_for_each(|at| sheet.push_cell(&labels[*at], false))?;
            for value in filled.iter().map(|at| point.values[*at]) {
                sheet.push_cell(&value.map(|value| value.to_string()).unwrap_or_default(), true)?;
            }
            sheet.end_row(point.line);
        }
    }
    Ok(sheet)
}
