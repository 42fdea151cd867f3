//! A control system's log, written on change or off any grid, as time-weighted means.

use super::{
    ReadOptions,
    file::Span,
    steps,
    time::{DAY, HOUR},
    unit::without_noise,
};

/// Fewer rows show no pattern.
const FEWEST_ROWS: usize = 8;
/// A step has a mean if values hold for this share of it.
const LEAST_COVER: f64 = 0.9;

pub(super) struct Log {
    /// The step of the means.
    pub step: i64,
    /// The longest time for which a value holds.
    pub hold: i64,
    /// The spacing, if the rows keep nearly to one.
    pub period: Option<i64>,
}

impl Log {
    /// `None` if the `times`, which rise strictly, are those of a table with steps.
    pub fn of(times: &[i64], options: &ReadOptions) -> Option<Self> {
        let mut spacings: Vec<i64> = times.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let steps = steps::of_rows(times);
        let unbroken = spacings.iter().zip(&steps.lengths).filter(|(a, b)| a == b).count();
        let is_usual = steps.strays.is_empty() && steps.base % 300 == 0;
        let has_no_step = times.len() >= FEWEST_ROWS
            && times.iter().any(|time| time % (HOUR / 4) != 0)
            && (steps.strays.len() > 2.max(times.len() / 50)
                || (2 * unbroken < spacings.len() && !is_usual));
        let is_asked = options.hold_hours.is_some()
            || (options.step_minutes.is_some() && !steps.strays.is_empty());
        spacings.sort_unstable();
        let quantile = |percent: usize| spacings.get(spacings.len() * percent / 100).copied();
        let median = quantile(50)?;
        if !(is_asked || (median <= DAY + HOUR && (has_no_step || steps.base < 60))) {
            return None;
        }
        let is_periodic =
            (quantile(90)? - quantile(10)?) * 5 <= median && options.hold_hours.is_none();
        let is_fine = median <= 330 || (is_periodic && median <= 1000);
        let usual_hold = match is_periodic {
            true => (median * 3 / 2).max(HOUR / 4),
            false => (10 * quantile(90)?).clamp(HOUR, DAY.max(2 * median)),
        };
        Some(Self {
            step: options.step_minutes.map_or(if is_fine { HOUR / 4 } else { HOUR }, |minutes| {
                60 * i64::from(minutes.max(1))
            }),
            hold: options
                .hold_hours
                .map_or(usual_hold, |hours| (hours.clamp(0.0, 8784.0) * 3600.0) as i64),
            period: is_periodic.then_some(median),
        })
    }

    /// How long a value holds that has `room` before the next. Past the limit the log was down,
    /// and nothing says since when. The energy of a period is never spread over two.
    pub fn length(&self, room: Option<i64>, is_energy: bool) -> i64 {
        match (room, self.period) {
            (Some(room), Some(period)) if is_energy && 2 * room > 3 * period => period,
            (Some(room), _) if room <= self.hold => room,
            _ => self.period.unwrap_or(0),
        }
    }

    /// The mean in each step that `pieces`, which are in order and do not overlap, cover.
    pub fn means(&self, pieces: &[Span]) -> Vec<Span> {
        // Until the end, a span's length and value are the seconds covered and their weighted sum.
        let mut sums: Vec<Span> = Vec::new();
        for piece in pieces.iter().filter(|piece| !piece.value.is_nan() && piece.length > 0) {
            let end = piece.start + piece.length;
            let first = piece.start - piece.start.rem_euclid(self.step);
            for start in (first..end).step_by(self.step as usize) {
                let length = end.min(start + self.step) - piece.start.max(start);
                let value = piece.value * length as f64;
                match sums.last_mut().filter(|sum| sum.start == start) {
                    Some(sum) => (sum.length, sum.value) = (sum.length + length, sum.value + value),
                    None => sums.push(Span { start, length, value, line: piece.line }),
                }
            }
        }
        sums.retain(|sum| sum.length as f64 >= LEAST_COVER * self.step as f64);
        let mean = |sum: Span| Span {
            length: self.step,
            value: without_noise(sum.value / sum.length as f64),
            ..sum
        };
        sums.into_iter().map(mean).collect()
    }

    pub fn note(&self) -> String {
        format!(
            "the rows keep to no step, so each value holds until the next, for up to {} h (--hold), and means are taken for each {}",
            (self.hold as f64 / 36.0).round() / 100.0,
            steps::in_words(self.step)
        )
    }
}
