//! Weekdays, public holidays and the sun.

use std::f64::consts::TAU;

use jiff::{Span, civil::Date, tz::TimeZone};

/// Weekdays count from Monday = 0.
pub(crate) const FRIDAY: usize = 4;
pub(crate) const SATURDAY: usize = 5;
pub(crate) const SUNDAY: usize = 6;

/// The day `days` later. Days that users can name lie far from the calendar's ends.
pub(crate) fn shifted(day: Date, days: i64) -> Date {
    Span::new().try_days(days).and_then(|span| day.checked_add(span)).unwrap_or(day)
}

/// The days from `from` to `to`.
pub(crate) fn days_between(from: Date, to: Date) -> i64 {
    to.duration_since(from).as_hours() / 24
}

/// The latest day up to `day` in a fixed calendar with one entry every `spacing` days.
pub(crate) fn anchor(day: Date, spacing: usize) -> Date {
    shifted(day, -days_between(Date::ZERO, day).rem_euclid(spacing as i64))
}

/// The weekday that `day` behaves like: a public holiday counts as a Sunday.
pub(crate) fn weekday(day: Date, zone: &TimeZone) -> usize {
    if is_holiday(day, zone) { SUNDAY } else { day.weekday().to_monday_zero_offset() as usize }
}

/// Whether two weekdays are both working days or both days off.
pub(crate) fn alike(a: usize, b: usize) -> bool {
    (a >= SATURDAY) == (b >= SATURDAY)
}

/// The zone names the country. Christmas Eve and New Year's Eve count everywhere.
fn is_holiday(day: Date, zone: &TimeZone) -> bool {
    let date = (day.month(), day.day());
    let (after_easter, dates): (&[i64], &[(i8, i8)]) = match zone.iana_name().unwrap_or_default() {
        "Europe/Copenhagen" if day.year() < 2024 => (&[-3, -2, 1, 26, 39, 50], &[]),
        "Europe/Copenhagen" => (&[-3, -2, 1, 39, 50], &[]),
        "Europe/Oslo" => (&[-3, -2, 1, 39, 50], &[(5, 1), (5, 17)]),
        "Europe/Stockholm" => (&[-2, 1, 39], &[(1, 6), (5, 1), (6, 6)]),
        "Europe/Helsinki" => (&[-2, 1, 39], &[(1, 6), (5, 1), (12, 6)]),
        "Europe/Berlin" => (&[-2, 1, 39, 50], &[(5, 1), (10, 3)]),
        "Europe/Amsterdam" => (&[1, 39, 50], &[(4, 27)]),
        "Europe/Vienna" => {
            (&[1, 39, 50, 60], &[(1, 6), (5, 1), (8, 15), (10, 26), (11, 1), (12, 8)])
        }
        "Europe/Warsaw" => (&[1, 60], &[(1, 6), (5, 1), (5, 3), (8, 15), (11, 1), (11, 11)]),
        _ => (&[-2, 1, 39], &[(5, 1)]),
    };
    let midsummer_eve = matches!(zone.iana_name(), Some("Europe/Stockholm" | "Europe/Helsinki"))
        && matches!(date, (6, 19..=25))
        && day.weekday() == jiff::civil::Weekday::Friday;
    midsummer_eve
        || matches!(date, (1, 1) | (12, 24..=26 | 31))
        || dates.contains(&date)
        || after_easter.contains(&(i64::from(day.day_of_year()) - easter(day)))
}

/// The day of the year of Easter Sunday in the year of `day`, by the Gregorian computus.
fn easter(day: Date) -> i64 {
    let year = i64::from(day.year());
    let (golden, century, rest) = (year % 19, year / 100, year % 100);
    let lunar = (century - (century + 8) / 25 + 1) / 3;
    let moon = (19 * golden + century - century / 4 - lunar + 15) % 30;
    let sunday = (32 + 2 * (century % 4) + 2 * (rest / 4) - moon - rest % 4) % 7;
    let march_22 = 81 + i64::from(day.in_leap_year());
    march_22 + moon + sunday - 7 * ((golden + 11 * moon + 22 * sunday) / 451)
}

/// The angle that the year has turned since the spring equinox.
pub(crate) fn season(day: Date) -> f64 {
    TAU * (f64::from(day.day_of_year()) - 80.0) / 365.25
}

/// The sine of the sun's height in each hour, at 55° north. A regression scales it, so it serves
/// wherever the seasons are those of the north.
pub(crate) fn sunshine(day: Date) -> [f64; 24] {
    let (latitude, declination) = (55_f64.to_radians(), 0.409 * season(day).sin());
    let (base, swing) = (latitude.sin() * declination.sin(), latitude.cos() * declination.cos());
    std::array::from_fn(|hour| (base + swing * (TAU * (hour as f64 - 12.5) / 24.0).cos()).max(0.0))
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;

    #[test]
    fn easter_falls_on_its_known_dates() {
        for day in [date(2008, 3, 23), date(2019, 4, 21), date(2024, 3, 31), date(2038, 4, 25)] {
            assert_eq!(easter(day), i64::from(day.day_of_year()), "{day}");
        }
    }

    #[test]
    fn holidays_follow_the_country_and_the_year() {
        let [denmark, germany] =
            ["Europe/Copenhagen", "Europe/Berlin"].map(|name| TimeZone::get(name).unwrap());
        assert_eq!(weekday(date(2023, 5, 5), &denmark), SUNDAY);
        assert_eq!(weekday(date(2024, 4, 26), &denmark), FRIDAY);
        assert_eq!(weekday(date(2024, 10, 3), &germany), SUNDAY);
        assert_eq!(weekday(date(2024, 10, 3), &denmark), 3);
    }
}
