//! A meter's register: a running total, whose differences are the energy of each step.

use super::{
    Energy,
    frame::Frame,
    naming::Pick,
    time::HOUR,
    unit::Unit,
    words::{Vocabulary, Words},
};
use crate::InputError;

const REGISTER: Vocabulary = &[
    "*stand",
    "*standen",
    "*stände",
    "*staende",
    "*ställning",
    "*stilling",
    "*lukema",
    "*visning",
    "aflæsning",
    "avläsning",
    "register",
    "counter",
    "totali*",
    "cum",
    "cumul*",
    "kumul*",
    "accum*",
    "akkum*",
    "ackum*",
    "running",
    "index",
    "lifetime",
    "показани*",
];
/// What meters call their registers, but portals also the energy of a step.
const METER: Vocabulary = &[
    "*menge", "*energie", "*energi", "energy", "*energia", "*arbeit", "total", "meter", "*zähler",
    "reading*", "e1",
];
const PER_STEP: Vocabulary = &[
    "*verbrauch",
    "consumption",
    "*forbrug",
    "*forbruk",
    "*förbrukning",
    "*kulutus",
    "usage",
    "demand",
    "delta",
    "interval*",
    "hourly",
];
/// Fewer rises than this say nothing.
const FEW_RISES: usize = 6;
/// No demand rises through a whole day, with this many changes.
const MANY_RISES: usize = 20;

/// What a column's values, in order of time, look like.
struct Course {
    rises: usize,
    falls: usize,
    /// It rises by the same in every step, which neither a register nor a demand does.
    is_straight: bool,
    lasts_a_day: bool,
    /// All its rises are less than a hundredth of its height.
    creeps: bool,
}

impl Course {
    fn of(readings: &[(i64, f64)]) -> Self {
        let changes = || readings.windows(2).map(|pair| pair[1].1 - pair[0].1);
        let rises = || changes().filter(|change| *change > 0.0);
        let first = rises().next().unwrap_or(0.0);
        let span =
            readings.first().zip(readings.last()).map_or(0, |(first, last)| last.0 - first.0);
        Self {
            rises: rises().count(),
            falls: changes().filter(|change| *change < 0.0).count(),
            is_straight: changes()
                .all(|change| change < 0.0 || (change - first).abs() <= 1e-6 * first),
            creeps: readings
                .first()
                .is_some_and(|(_, height)| 100.0 * rises().sum::<f64>() < *height),
            lasts_a_day: span >= 20 * HOUR,
        }
    }
}

/// Whether the column is a register. `readings` are its times and values, in order.
pub(super) fn is_register(
    frame: &Frame,
    pick: &Pick,
    readings: impl FnOnce() -> Vec<(i64, f64)>,
    asked: Option<Energy>,
    notes: &mut Vec<String>,
) -> Result<bool, InputError> {
    let header = &frame.headers[pick.column];
    if !matches!(Unit::named_in(&Words::of(&pick.name)), Unit::Power(_))
        || header.key() == pick.name
    {
        return Ok(false);
    }
    let refuse = |cause: String, fix| {
        Err(frame.header_problem(format!("{} {cause}", header.shown()), fix).into())
    };
    let settle = "pass `--energy register` or `--energy per-step` to `heatplan import`";
    let Course { rises, falls, is_straight, lasts_a_day, creeps } = Course::of(&readings());
    let is_named =
        header.words.has(REGISTER) && !header.words.has(&["*zustand", "*bestand", "füllstand"]);
    let like_a_meter = header.words.has(METER) && !header.words.has(PER_STEP);
    // A register falls only when it is reset, at most once a day.
    let only_rises = rises >= FEW_RISES && falls * 15 <= rises;
    let is_plain = (is_named && falls * 4 <= rises + 3)
        || (only_rises && !is_straight && (creeps || (rises >= MANY_RISES && lasts_a_day)));
    match (asked, &pick.unit) {
        (Some(Energy::PerStep), _) => Ok(false),
        (Some(Energy::Register), Unit::Energy(_)) => Ok(true),
        (_, Unit::Energy(_)) if is_plain || (only_rises && like_a_meter) => Ok(true),
        (_, Unit::Energy(_)) if is_named => {
            refuse("is named as a meter's register, but often falls".to_owned(), settle)
        }
        (_, Unit::Energy(_))
            if only_rises && !is_straight && !header.key().starts_with("heat_demand") =>
        {
            refuse("is ambiguous: it only rises, as a meter's register does".to_owned(), settle)
        }
        (_, Unit::Energy(_)) => {
            notes.extend(only_rises.then(|| {
                format!("{} only rises, but is taken as the energy of each step; if it is a meter's register, pass `--energy register`", header.shown())
            }));
            Ok(false)
        }
        (_, Unit::Unknown) if is_plain || asked.is_some() => refuse(
            "is a running total, and states no unit".to_owned(),
            "pass its unit to `heatplan import`, such as `--unit kWh`",
        ),
        _ if is_plain => refuse(
            "is a running total, but its unit is one of power".to_owned(),
            "correct its unit; or, if it is a power, pass `--energy per-step` to `heatplan import`",
        ),
        _ => Ok(false),
    }
}

/// What was metered from each reading to the next; NaN across a reset, a roll-over or a false reading.
pub(super) fn differences(readings: &[f64]) -> Vec<f64> {
    // The difference of two large readings has noise in its last digits.
    let difference = |pair: &[f64]| {
        let digits =
            10f64.powi(14 - pair[0].abs().max(pair[1].abs()).max(1.0).log10().ceil() as i32);
        ((pair[1] - pair[0]) * digits).round() / digits
    };
    let mut differences: Vec<f64> = readings.windows(2).map(difference).collect();
    let mut fall: Option<usize> = None;
    for at in 0..differences.len() {
        if differences[at] < 0.0 {
            differences[at] = f64::NAN;
            fall = fall.filter(|first| readings[*first + 1] == readings[at]).or(Some(at));
        } else if differences[at] > 0.0 {
            // A register that is back at its old height with its first rise was not reset.
            if let Some(first) = fall.take().filter(|first| readings[at + 1] >= readings[*first]) {
                differences[first..=at].fill(f64::NAN);
            }
        }
    }
    differences
}

/// Empties the rates that only an exchanged meter or a false reading explains.
pub(super) fn clear_leaps(rates: &mut [&mut f64]) {
    let mut positive: Vec<f64> =
        rates.iter().map(|rate| **rate).filter(|rate| *rate > 0.0).collect();
    let Some(last) = positive.len().checked_sub(1) else { return };
    let usual = *positive.select_nth_unstable_by(last * 9 / 10, f64::total_cmp).1;
    rates.iter_mut().filter(|rate| ***rate > 50.0 * usual).for_each(|rate| **rate = f64::NAN);
}
