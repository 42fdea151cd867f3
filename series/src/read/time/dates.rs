//! Whether a column's dates start with the day, the month or the year.

use super::stamp::{Stamp, WrittenDate};
use crate::read::DateOrder::{self, DayFirst, MonthFirst, YearFirst};

/// What the dates say of their order.
pub(super) enum Verdict {
    /// They show it, or all orders agree.
    Plain(DateOrder),
    /// Several orders make dates, and only this one makes the days follow one another.
    ByContinuity(DateOrder),
    /// The stamp at this index can be read in both these orders.
    Open(usize, [DateOrder; 2]),
}

pub(super) fn order_of(stamps: &[Stamp]) -> Verdict {
    let written = stamps.iter().flat_map(|stamp| [Some(stamp.date), stamp.end]).flatten();
    let mut dates: Vec<WrittenDate> = written.filter(|date| date.order.is_none()).collect();
    dates.dedup();
    dates.sort_unstable_by_key(|date| date.parts);
    dates.dedup();
    let Some(first) = dates.first() else { return Verdict::Plain(YearFirst) };
    let mut orders = match first.separator {
        b'-' => vec![DayFirst, MonthFirst, YearFirst],
        _ => vec![DayFirst, MonthFirst],
    };
    let readable =
        |order: &DateOrder| dates.iter().filter(|date| date.read(*order).is_some()).count();
    let most = orders.iter().map(readable).max();
    orders.retain(|order| Some(readable(order)) == most);
    orders.sort_by_key(|order| days_spanned(&dates, *order));
    let best = orders.first().copied().unwrap_or(DayFirst);
    let differs = |order: &DateOrder| dates.iter().any(|date| date.read(*order) != date.read(best));
    let Some(rival) = orders.iter().copied().find(differs) else { return Verdict::Plain(best) };

    let (span, rival_span) = (days_spanned(&dates, best), days_spanned(&dates, rival));
    let unbroken = span <= 2 * dates.len() as i64 && rival_span >= 3 * span;
    // No country writes the month first with dots.
    if first.separator == b'.' && (best == DayFirst || !unbroken) {
        return Verdict::Plain(DayFirst);
    }
    // A few dates with no clock could as well be the firsts of months.
    if unbroken && (dates.len() > 12 || stamps.iter().any(|stamp| stamp.clock.seconds > 0)) {
        return Verdict::ByContinuity(best);
    }
    let open = stamps.iter().position(|stamp| stamp.date.read(best) != stamp.date.read(rival));
    open.map_or(Verdict::Plain(best), |index| Verdict::Open(index, [best, rival]))
}

fn days_spanned(dates: &[WrittenDate], order: DateOrder) -> i64 {
    let days = || dates.iter().filter_map(|date| date.read(order));
    let ends = days().min().zip(days().max());
    ends.map_or(0, |(first, last)| last.duration_since(first).as_hours() / 24 + 1)
}
