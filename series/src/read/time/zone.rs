//! The time zone of times without an offset: as the file states it, or as its clock changes show.

use std::collections::HashMap;

use jiff::{
    Timestamp,
    tz::{Offset, TimeZone},
};

use super::{HOUR, Wall, stamp::Stamp};
use crate::read::{
    frame::Frame,
    words::{self, Words},
};

/// Europe's zones: a name, the abbreviations for winter and summer, the hours ahead in winter.
const EUROPE: [(&str, [&str; 2], i32); 4] = [
    ("Europe/Brussels", ["cet", "cest"], 1),
    ("Europe/Helsinki", ["eet", "eest"], 2),
    ("Europe/Lisbon", ["wet", "west"], 0),
    ("Europe/Brussels", ["mez", "mesz"], 1),
];

/// A zone, and how to tell the user of it.
pub(super) struct Zone {
    pub rules: TimeZone,
    pub name: String,
}

impl Zone {
    pub fn new(rules: TimeZone) -> Self {
        let fixed = || format!("UTC{}", rules.to_offset(Timestamp::UNIX_EPOCH));
        Self { name: rules.iana_name().map_or_else(fixed, str::to_owned), rules }
    }

    fn fixed(seconds: i32) -> Option<Self> {
        Some(Self::new(TimeZone::fixed(Offset::from_seconds(seconds).ok()?)))
    }

    fn european((name, abbreviations, _): &(&str, [&str; 2], i32)) -> Option<Self> {
        Some(Self {
            rules: TimeZone::get(name).ok()?,
            name: abbreviations.join("/").to_uppercase(),
        })
    }

    /// The zone that a header or a title names. `CET` means the clock on the wall, summer included.
    pub fn named_in(text: &str) -> Option<Self> {
        let mut pieces = text.split([' ', '(', ')', '[', ']', ',', ';', '=']);
        let by_name = pieces
            .clone()
            .filter(|piece| piece.contains('/'))
            .find_map(|piece| TimeZone::get(piece).ok());
        let mut words = Words::of(text);
        // These are also plain English.
        words.0.retain(|word| !["wet", "west"].contains(&word.as_str()) || text.contains("WET"));
        let european =
            || EUROPE.iter().find(|(_, names, _)| words.iter().any(|word| names.contains(&word)));
        let shifted = || {
            let piece = pieces.find(|p| {
                ["UTC+", "UTC-", "GMT+", "GMT-"].iter().any(|s| p.to_uppercase().starts_with(s))
            })?;
            Self::fixed(Stamp::parse(&format!("2000-01-01T00:00 {piece}"))?.clock.offset?)
        };
        (by_name.map(Self::new))
            .or_else(|| Self::european(european()?))
            .or_else(shifted)
            .or_else(|| words.has(&["utc", "gmt"]).then(|| Self::new(TimeZone::UTC)))
    }

    /// The zone that the rows above the header state.
    pub fn in_titles(frame: &Frame) -> Option<Self> {
        let states_zone = |title: &String| {
            let words = Words::of(title);
            (words.has(words::ZONE) || words.has(&["zone", "times", "hours", "timestamps"]))
                && !words.has(words::OTHER_TIME)
        };
        stated_offset(frame)
            .or_else(|| frame.titles().filter(states_zone).find_map(|t| Self::named_in(&t)))
    }

    /// The European zone in which the clock repeats or skips just the hour that the rows do.
    pub fn shown_by(walls: &[Wall]) -> Option<Self> {
        let mut rows_at: HashMap<i64, usize> = HashMap::new();
        for wall in walls.iter().filter(|wall| wall.has_value) {
            *rows_at.entry(wall.seconds).or_default() += 1;
        }
        let rows = |wall: i64| rows_at.get(&wall).copied().unwrap_or(0);
        let (first, last) = (*rows_at.keys().min()?, *rows_at.keys().max()?);
        let is_shown = |zone: &Self| {
            let Ok(start) = Timestamp::from_second(first - 3 * HOUR) else { return false };
            let changes =
                zone.rules.following(start).take_while(|c| c.timestamp().as_second() <= last);
            let mut shown = false;
            for change in changes {
                let spring = change.dst().is_dst();
                let winter_offset =
                    i64::from(change.offset().seconds()) - if spring { HOUR } else { 0 };
                let hour = change.timestamp().as_second() + winter_offset;
                let (before, during, after) = (rows(hour - HOUR), rows(hour), rows(hour + HOUR));
                if spring && during > 0 {
                    return false;
                }
                shown |=
                    before > 0 && before == after && during == if spring { 0 } else { 2 * before };
            }
            shown
        };
        let mut zones = EUROPE[..3].iter().filter_map(Self::european).filter(is_shown);
        zones.next().filter(|_| zones.next().is_none())
    }
}

/// A weather service's `utc_offset_seconds` holds for every row, whatever zone stands beside it.
fn stated_offset(frame: &Frame) -> Option<Zone> {
    let (sheet, header_row) = (&frame.sheet, frame.header_row?);
    let is_label = |text: &str| text.eq_ignore_ascii_case("utc_offset_seconds");
    let (row, column) =
        (0..header_row).find_map(|row| Some((row, sheet.texts(row).position(is_label)?)))?;
    let mut offsets =
        (row + 1..header_row).map_while(|below| sheet.text(below, column).parse::<i32>().ok());
    let first = offsets.next()?;
    Zone::fixed(first).filter(|_| offsets.all(|other| other == first))
}

/// The seconds ahead of UTC that an abbreviation in a cell stands for.
pub(super) fn abbreviation(name: &str) -> Option<i32> {
    let is = |known: &&str| known.eq_ignore_ascii_case(name);
    if ["z", "utc", "gmt"].iter().any(is) {
        return Some(0);
    }
    EUROPE
        .iter()
        .find_map(|(_, names, hours)| Some((hours + names.iter().position(is)? as i32) * 3600))
}
