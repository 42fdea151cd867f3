//! Heat for the rest of today and for the delivery day: the mean of two regressions.

mod direct;
mod recent;
mod structural;

use std::{f64::consts::TAU, ops::Range, sync::LazyLock};

use heatplan_series::{TEMPERATURE, statistics::mean};

use super::{
    FEWEST_ROWS,
    inputs::{Inputs, Target, read_further},
};
use crate::{
    Known,
    days::{Day, Days, mapped, profile},
    ridge::{Ridge, Rows},
};
use direct::Direct;
use recent::Recent;
use structural::Structural;

const WINDOW_DAYS: usize = 730;
/// A day this old counts half in a fit.
const HALF_LIFE_DAYS: f64 = 365.0;
/// Enough for the longest lag, and for the slowest temperature filter to settle.
const LAG_DAYS: usize = 35;
const HUBER_TOLERANCE: f64 = 1.5;

/// The sine and cosine of the first five harmonics of the day, for each hour.
static HARMONICS: LazyLock<[[f64; 10]; 24]> = LazyLock::new(|| {
    std::array::from_fn(|hour| {
        std::array::from_fn(|i| {
            let angle = TAU * ((i / 2 + 1) * hour) as f64 / 24.0;
            if i % 2 == 0 { angle.sin() } else { angle.cos() }
        })
    })
});

#[derive(Debug)]
pub(super) struct HeatFit {
    direct: Direct,
    structural: Option<Structural>,
}

impl HeatFit {
    pub(super) fn new(known: &Known, inputs: &Inputs) -> Option<Self> {
        let frame = Frame::read(known, inputs, WINDOW_DAYS);
        Some(Self { direct: Direct::fit(&frame)?, structural: Structural::fit(&frame) })
    }

    /// Today and the delivery day. Today's hours before the issue mean nothing.
    pub(super) fn predict(&self, known: &Known, inputs: &Inputs) -> [Day; 2] {
        let frame = Frame::read(known, inputs, LAG_DAYS);
        let direct = self.direct.predict(&frame);
        let structural = self.structural.as_ref().and_then(|model| model.predict(&frame));
        let other = structural.unwrap_or(direct);
        [0, 1].map(|lead| std::array::from_fn(|h| direct[lead][h].midpoint(other[lead][h]).exp()))
    }

    /// The days after one with the `delivery` load, as far as the temperature is forecast.
    pub(super) fn later(&self, known: &Known, inputs: &Inputs, delivery: &Day) -> Vec<Day> {
        let whole = |name: &str| known.later_days(name).into_iter().map(bridged);
        let temperatures: Vec<Day> = whole(TEMPERATURE).map_while(|day| day).collect();
        let Some(model) = self.structural.as_ref().filter(|_| !temperatures.is_empty()) else {
            return Vec::new();
        };
        let mut frame = Frame::read(known, inputs, LAG_DAYS);
        frame.weekdays = frame.load.weekdays(known.zone(), temperatures.len());
        let names = inputs.ahead.iter().filter(|name| *name != TEMPERATURE);
        for (series, name) in frame.weather.iter_mut().zip(names) {
            let usual = profile(series.iter().rev().take(7));
            series.extend(whole(name).take(temperatures.len()).map(|day| day.unwrap_or(usual)));
        }
        frame.temperature.iter_mut().for_each(|days| days.hourly.extend(&temperatures));
        model.later(&frame, delivery).unwrap_or_default()
    }
}

/// The columns that both regressions read, over the same days.
struct Frame {
    load: Days,
    /// The hour of the issue.
    issue: usize,
    /// The least load that the models work with, so that logarithms exist.
    floor: f64,
    log_load: Vec<Day>,
    weekdays: Vec<usize>,
    temperature: Option<Days>,
    /// Wind and sun that are known a day ahead.
    weather: Vec<Vec<Day>>,
    /// Wind and sun that are known only up to the issue.
    measured: Vec<Vec<Day>>,
}

/// Takes a lead (0 for today, 1 for the delivery day), an hour, a baseline in log MW, and the
/// inputs that explain the departure from it.
type Sink<'a> = &'a mut dyn FnMut(usize, usize, f64, &[f64]);

impl Frame {
    fn read(known: &Known, inputs: &Inputs, back: usize) -> Self {
        let load = Target::Heat.read(known, back);
        let floor = (0.02 * mean(load.hourly.as_flattened())).max(1e-9);
        let read = |name: &String| read_further(known, name, back);
        let (temperature, weather): (Vec<_>, Vec<_>) =
            inputs.ahead.iter().partition(|name| *name == TEMPERATURE);
        Self {
            issue: known.issue_hour() as usize,
            floor,
            log_load: mapped(&load.hourly, |mw| mw.max(floor).ln()),
            weekdays: load.weekdays(known.zone(), 0),
            temperature: temperature.into_iter().next().map(read),
            weather: weather.into_iter().map(|name| read(name).hourly).collect(),
            measured: inputs.measured.iter().map(|name| read(name).hourly).collect(),
            load,
        }
    }

    fn is_sound(&self, day: usize, hour: usize) -> bool {
        self.load.saw(day, hour) && self.temperature.as_ref().is_none_or(|t| t.saw(day, hour))
    }

    fn weight(&self, day: usize) -> f64 {
        0.5_f64.powf((self.load.last() - day) as f64 / HALF_LIFE_DAYS)
    }

    /// A regression for each lead, on the rows that `describe` gives for each past delivery day.
    fn fit(&self, penalty: f64, describe: impl Fn(usize, Sink)) -> Option<[Ridge; 2]> {
        let mut rows = [Rows::default(), Rows::default()];
        let informed =
            |day: &usize| self.load.hours_seen(day - 1) + self.load.hours_seen(day - 2) > 24;
        for day in (8..self.load.last()).filter(informed) {
            let weight = self.weight(day);
            describe(day, &mut |lead, hour, baseline, inputs| {
                if self.is_sound(day + lead - 1, hour) {
                    rows[lead].push(inputs, self.log_load[day + lead - 1][hour] - baseline, weight);
                }
            });
        }
        let [today, delivery] = rows.map(|rows| rows.fit(penalty, HUBER_TOLERANCE, FEWEST_ROWS));
        Some([today?, delivery?])
    }

    /// The logarithm of the load today and on the delivery day.
    fn predict(&self, models: &[Ridge; 2], describe: impl Fn(usize, Sink)) -> [Day; 2] {
        let mut days = [[0.0; 24]; 2];
        describe(self.load.last(), &mut |lead, hour, baseline, inputs| {
            days[lead][hour] = baseline + models[lead].predict(inputs).clamp(-1.5, 1.5);
        });
        days
    }

    /// The hours of a lead that lie after the issue.
    fn hours(&self, lead: usize) -> Range<usize> {
        if lead == 0 { self.issue..24 } else { 0..24 }
    }

    /// How much is left of the latest hours' news, with a time constant of `hours`.
    fn freshness(&self, lead: usize, hour: usize, hours: f64) -> f64 {
        (-((hour - self.hours(lead).start) as f64) / hours).exp()
    }

    /// The past of `series` as it was known at the issue for `day`.
    fn recent(&self, series: &[Day], day: usize) -> Recent {
        Recent::of(series, day, self.issue)
    }
}

/// A forecast day with its few missing hours held from those before, or `None` if it lacks more.
fn bridged(day: Day) -> Option<Day> {
    let mut given = day.into_iter().filter(|value| value.is_finite());
    let mut last = given.next().filter(|_| given.count() + 1 >= 20)?;
    Some(day.map(|value| {
        last = if value.is_finite() { value } else { last };
        last
    }))
}

/// The degrees by which it is colder than `base`, with a soft knee.
fn degrees_below(base: f64, temperature: f64) -> f64 {
    2.0 * ((base - temperature) / 2.0).exp().ln_1p()
}

/// A series as a building with a time constant of `hours` feels it.
fn smoothed(days: &[Day], hours: f64) -> Vec<Day> {
    let mut state = days.first().map_or(0.0, |day| day[0]);
    let mut follow = |value: f64| {
        state += (value - state) / hours;
        state
    };
    days.iter().map(|day| day.map(&mut follow)).collect()
}
