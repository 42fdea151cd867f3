//! The load that the weather and the calendar explain, then a model of what they leave.

use heatplan_series::statistics::mean;

use super::{FEWEST_ROWS, Frame, HARMONICS, HUBER_TOLERANCE, Sink, degrees_below, smoothed};
use crate::{
    calendar::{FRIDAY, SATURDAY, SUNDAY, alike, sunshine},
    clean::Quantity,
    days::{Day, before, carry, mapped, profile},
    ridge::{Ridge, Rows, flag},
};

const WEATHER_PENALTY: f64 = 4.0;
const RESIDUAL_PENALTY: f64 = 200.0;
/// From one day to the next, after the delivery day.
const RESIDUAL_PERSISTENCE: f64 = 0.8;
/// Pairs of a knee in °C and a delay in hours. The first leads.
const RESPONSES: [(f64, f64); 11] = [
    (15.0, 8.0),
    (15.0, 1.0),
    (15.0, 3.0),
    (15.0, 24.0),
    (15.0, 72.0),
    (8.0, 3.0),
    (8.0, 24.0),
    (11.0, 3.0),
    (11.0, 24.0),
    (20.0, 3.0),
    (20.0, 24.0),
];

#[derive(Debug)]
pub(super) struct Structural {
    /// Gives the square root of the load.
    weather: Ridge,
    residual: [Ridge; 2],
}

impl Structural {
    /// `None` without temperature.
    pub(super) fn fit(frame: &Frame) -> Option<Self> {
        let drivers = Drivers::new(frame)?;
        let mut rows = Rows::default();
        for day in 2..frame.load.last() {
            // Errors grow with the load, and it is the relative ones that matter.
            let weight = frame.weight(day) / (0.5 * mean(&frame.log_load[day - 1])).exp();
            drivers.describe(frame, day, |hour, inputs| {
                if frame.is_sound(day, hour) {
                    rows.push(inputs, (0.5 * frame.log_load[day][hour]).exp(), weight);
                }
            });
        }
        let weather = rows.fit(WEATHER_PENALTY, HUBER_TOLERANCE, FEWEST_ROWS)?;
        let split = Split::new(frame, &drivers, &weather);
        let residual = frame.fit(RESIDUAL_PENALTY, |day, sink| split.describe(frame, day, sink))?;
        Some(Self { weather, residual })
    }

    pub(super) fn predict(&self, frame: &Frame) -> Option<[Day; 2]> {
        let drivers = Drivers::new(frame)?;
        let split = Split::new(frame, &drivers, &self.weather);
        Some(frame.predict(&self.residual, |day, sink| split.describe(frame, day, sink)))
    }

    /// The load on the days by which the weather of `frame` outlasts its `delivery` day. What the
    /// weather does not explain of that day fades to its mean of the last three weeks.
    pub(super) fn later(&self, frame: &Frame, delivery: &Day) -> Option<Vec<Day>> {
        let drivers = Drivers::new(frame)?;
        let (split, last) = (Split::new(frame, &drivers, &self.weather), frame.load.last());
        let usual = frame.recent(&split.residual, last);
        let level = mean(&delivery.map(|mw| mw.max(frame.floor).ln()));
        let news = level - mean(&split.explained[last]) - usual.levels[2];
        let day = |(lead, explained): (i32, &Day)| {
            let left = news * RESIDUAL_PERSISTENCE.powi(lead);
            std::array::from_fn(|hour| (explained[hour] + usual.three_weeks[hour] + left).exp())
        };
        Some((1..).zip(&split.explained[last + 1..]).map(day).collect())
    }
}

/// The weather as buildings feel it.
struct Drivers {
    degrees: Vec<Vec<Day>>,
    /// From 0 in summer to 1 when every building is heated.
    heating: Vec<Day>,
    /// Sun and wind, which matter only while buildings are heated.
    gains: Vec<Vec<Day>>,
}

impl Drivers {
    fn new(frame: &Frame) -> Option<Self> {
        let temperature = &frame.temperature.as_ref()?.hourly;
        let respond =
            |(knee, hours)| mapped(&smoothed(temperature, hours), |t| degrees_below(knee, t));
        let mut degrees = Vec::from(RESPONSES.map(respond));
        let next_hour = |day: &Day| std::array::from_fn(|hour| day[23.min(hour + 1)]);
        degrees.push(degrees[1].iter().map(next_hour).collect());

        // How far a day warms up tells how much of the possible sunshine got through.
        let warming = |day: &Day| {
            let afternoon = day[10..18].iter().copied().fold(f64::MIN, f64::max);
            [afternoon - day[..8].iter().copied().fold(f64::MAX, f64::min); 24]
        };
        let warming: Vec<Day> = temperature.iter().map(warming).collect();
        let sun: Vec<Day> = (0..warming.len()).map(|day| sunshine(frame.load.date(day))).collect();
        let clear: Vec<Day> = sun.iter().zip(&warming).map(|(s, w)| s.map(|s| s * w[0])).collect();
        let sources = [&sun, &clear].into_iter().chain(&frame.weather);
        let delayed = sources.flat_map(|series| [1.0, 4.0, 24.0].map(|h| smoothed(series, h)));
        let gains = delayed.chain([warming]).collect();
        Some(Self { heating: mapped(&degrees[0], |d| d / (d + 3.0)), degrees, gains })
    }

    fn describe(&self, frame: &Frame, day: usize, mut sink: impl FnMut(usize, &[f64])) {
        let (weekday, mut row) = (frame.weekdays[day], Vec::new());
        let off = flag(weekday >= SATURDAY);
        for (hour, waves) in HARMONICS.iter().enumerate() {
            let heating = self.heating[day][hour];
            row.clear();
            row.extend([off, heating * off, flag(weekday == FRIDAY), flag(weekday == SUNDAY)]);
            let cycles = [
                (1.0, 10),
                (off, 8),
                (heating, 10),
                (heating * off, 6),
                (self.degrees[0][day][hour], 4),
            ];
            for (factor, count) in cycles {
                row.extend(waves[..count].iter().map(|wave| factor * wave));
            }
            row.extend(self.degrees.iter().map(|series| series[day][hour]));
            row.extend(self.gains.iter().map(|series| heating * series[day][hour]));
            sink(hour, &row);
        }
    }
}

/// Log load, split into what the weather explains and the rest.
struct Split<'a> {
    explained: Vec<Day>,
    residual: Vec<Day>,
    heating: &'a [Day],
}

impl<'a> Split<'a> {
    fn new(frame: &Frame, drivers: &'a Drivers, weather: &Ridge) -> Self {
        let (mut explained, mut residual) = (drivers.heating.clone(), frame.log_load.clone());
        let lowest = frame.load.hourly.as_flattened().iter().copied().fold(f64::MAX, f64::min);
        let least = (0.7 * lowest).max(frame.floor).sqrt();
        for day in 0..explained.len() {
            drivers.describe(frame, day, |hour, inputs| {
                explained[day][hour] = 2.0 * weather.predict(inputs).max(least).ln();
                if day >= residual.len() {
                    return;
                }
                // Through a gap the residual lasts better than the load.
                residual[day][hour] = if frame.load.saw(day, hour) || day == 0 {
                    frame.log_load[day][hour] - explained[day][hour]
                } else {
                    residual[day - 1][hour]
                };
            });
        }
        carry(residual.as_flattened_mut(), frame.load.carried.clone(), Quantity::Heat);
        Self { explained, residual, heating: &drivers.heating }
    }

    fn describe(&self, frame: &Frame, day: usize, sink: Sink) {
        let (left, past) = (frame.recent(&self.residual, day), frame.recent(&self.explained, day));
        let ([last, three_hours, morning], mut row) = (left.latest(), Vec::new());
        for lead in 0..2 {
            let target = day + lead - 1;
            let like =
                |back: &usize| alike(*before(&frame.weekdays, day, *back), frame.weekdays[target]);
            let like_days = profile((2..23).filter(like).map(|b| before(&self.residual, day, b)));
            row.clear();
            row.extend(left.levels.into_iter().chain(left.latest()));
            row.extend([left.usual_latest()[2], mean(&like_days)]);
            row.extend([mean(&self.explained[target]), past.levels[1]].map(|x| x - past.levels[0]));
            let daily = row.len();
            for hour in frame.hours(lead) {
                let (explained, heating) =
                    (self.explained[target][hour], self.heating[target][hour]);
                row.truncate(daily);
                row.extend(
                    [left.day, left.three_days, left.week, left.three_weeks].map(|d| d[hour]),
                );
                row.extend([
                    like_days[hour],
                    explained - past.levels[0],
                    past.day[hour] - past.levels[0],
                ]);
                row.extend([
                    past.week[hour] - past.levels[1],
                    past.three_weeks[hour] - past.levels[2],
                ]);
                row.extend(
                    [three_hours, morning, left.levels[0]]
                        .map(|x| x * frame.freshness(lead, hour, 8.0)),
                );
                row.push(last * frame.freshness(lead, hour, 2.0));
                row.extend([left.levels[0], left.levels[1], morning].map(|x| x * heating));
                sink(lead, hour, explained, &row);
            }
        }
    }
}
