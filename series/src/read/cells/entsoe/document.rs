//! The series, periods and points of an ENTSO-E document, as it writes them.

use std::collections::BTreeMap;

use quick_xml::{Reader, escape::resolve_xml_entity, events::Event};

use crate::{
    Problem, limits,
    read::{
        cells::{newlines, too_large},
        faults::short,
    },
};

/// No code, number or reason is longer.
const LONGEST_TEXT: usize = 2000;
/// No element of the standard has more kinds of fields.
const MOST_FIELDS: usize = 100;

/// The texts inside an element, by their own elements' names.
pub(super) type Fields = BTreeMap<String, String>;

#[derive(Default)]
pub(super) struct Document {
    pub root: String,
    pub fields: Fields,
    /// The code and the text of each reason.
    pub reasons: Vec<(String, String)>,
    pub series: Vec<Series>,
    /// The series and periods so far.
    parts: usize,
}

#[derive(Default)]
pub(super) struct Series {
    pub fields: Fields,
    pub periods: Vec<Period>,
}

#[derive(Default)]
pub(super) struct Period {
    pub line: usize,
    pub fields: Fields,
    pub points: Vec<Point>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Point {
    pub line: usize,
    pub position: usize,
    /// The price and the quantity.
    pub values: [Option<f64>; 2],
}

fn damaged(reason: impl std::fmt::Display) -> Problem {
    Problem::new(format!("the XML is damaged: {}", short(&reason.to_string())), "download it again")
}

impl Document {
    pub fn parse(text: &str) -> Result<Self, Problem> {
        let (mut reader, mut document) = (Reader::from_str(text), Self::default());
        let (mut open, mut content) = (Vec::<String>::new(), String::new());
        let (mut line, mut counted) = (1, 0);
        loop {
            let event = reader.read_event();
            let position = (reader.buffer_position() as usize).clamp(counted, text.len());
            line += newlines(&text.as_bytes()[counted..position]);
            counted = position;
            let step = match event.map_err(|error| damaged(error).at_line(line))? {
                Event::Start(_) if open.len() >= limits::MAX_NESTING => {
                    Err(too_large("levels of nesting", limits::MAX_NESTING))
                }
                Event::Start(element) => {
                    open.push(short(element.local_name().as_ref()));
                    content.clear();
                    document.open(&open, line)
                }
                Event::End(_) => {
                    let closed = document.close(&open, content.trim());
                    open.pop();
                    content.clear();
                    closed
                }
                Event::Text(text) => append(&mut content, &text),
                Event::CData(text) => append(&mut content, &text),
                Event::GeneralRef(name) => {
                    match (name.resolve_char_ref(), resolve_xml_entity(&name)) {
                        (Ok(Some(character)), _) => append(&mut content, &character.to_string()),
                        (_, Some(text)) => append(&mut content, text),
                        _ => Err(refused_entities()),
                    }
                }
                Event::DocType(_) => Err(refused_entities()),
                Event::Eof if open.is_empty() => return Ok(document),
                Event::Eof => Err(Problem::new("the XML is cut off", "download it again")),
                _ => Ok(()),
            };
            step.map_err(|problem| problem.at_line(line))?;
        }
    }

    fn open(&mut self, path: &[String], line: usize) -> Result<(), Problem> {
        self.parts +=
            usize::from(path.last().is_some_and(|name| name == "TimeSeries" || name == "Period"));
        if self.parts > limits::MAX_XML_SERIES {
            return Err(too_large("series and periods", limits::MAX_XML_SERIES));
        }
        let period = self.series.last_mut().and_then(|series| series.periods.last_mut());
        match path {
            [root] => self.root.clone_from(root),
            [_, name] if name == "Reason" && self.reasons.len() < MOST_FIELDS => {
                self.reasons.push(Default::default())
            }
            [_, name] if name == "TimeSeries" => self.series.push(Series::default()),
            [_, series, name] if series == "TimeSeries" && name == "Period" => {
                self.series
                    .last_mut()
                    .into_iter()
                    .for_each(|s| s.periods.push(Period { line, ..Period::default() }));
            }
            [_, series, within, name]
                if series == "TimeSeries" && within == "Period" && name == "Point" =>
            {
                period.into_iter().for_each(|p| p.points.push(Point { line, ..Point::default() }));
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, path: &[String], text: &str) -> Result<(), Problem> {
        let is = |depth: usize, name: &str| path.get(depth).is_some_and(|own| own == name);
        let Some(name) = path.last() else { return Ok(()) };
        let note = |fields: &mut Fields, name: &str, text: &str| {
            if !text.is_empty() && fields.len() < MOST_FIELDS && !fields.contains_key(name) {
                fields.insert(name.to_owned(), short(text));
            }
        };
        if let Some((code, reason)) = self.reasons.last_mut().filter(|_| is(1, "Reason")) {
            match name.as_str() {
                "code" => *code = short(text),
                "text" => *reason = text.replace(char::is_control, " "),
                _ => {}
            }
        }
        let Some(series) = self.series.last_mut().filter(|_| is(1, "TimeSeries")) else {
            note(&mut self.fields, name, text);
            return Ok(());
        };
        let Some(period) = series.periods.last_mut().filter(|_| is(2, "Period")) else {
            note(&mut series.fields, name, text);
            return Ok(());
        };
        if path.len() == 3
            && !["start", "end", "resolution"].iter().all(|key| period.fields.contains_key(*key))
        {
            return Err(damaged("a period lacks its start, end or resolution"));
        }
        let Some(point) = period.points.last_mut().filter(|_| is(3, "Point")) else {
            note(&mut period.fields, name, text);
            return Ok(());
        };
        let not_a_number = || damaged(format!("`{}` is not a number", short(text)));
        let number =
            || text.parse().ok().filter(|value: &f64| value.is_finite()).ok_or_else(not_a_number);
        match name.as_str() {
            _ if path.len() == 4 && point.position == 0 => {
                return Err(damaged("a point has no position"));
            }
            _ if path.len() != 5 || text.is_empty() => {}
            "position" => point.position = text.parse().map_err(|_| not_a_number())?,
            "quantity" => point.values[1] = Some(number()?),
            amount if amount.ends_with(".amount") => {
                point.values[0] = Some(number()?);
                note(&mut series.fields, "amount", amount);
            }
            _ => note(&mut series.fields, name, text),
        }
        Ok(())
    }
}

fn append(content: &mut String, text: &str) -> Result<(), Problem> {
    let text = if content.is_empty() { text.trim_start() } else { text };
    if content.len() + text.trim_end().len() > LONGEST_TEXT {
        return Err(too_large("characters in one element", LONGEST_TEXT));
    }
    content.push_str(text);
    Ok(())
}

pub(in crate::read::cells) fn refused_entities() -> Problem {
    let cause = "the XML has a document type or entities of its own, which are never expanded";
    Problem::new(cause, "check where the file came from: ENTSO-E's documents have none")
}
