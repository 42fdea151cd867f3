//! One period of an ENTSO-E series, with a point for each of its steps.

use jiff::{SignedDuration, Timestamp};

use super::document::{Fields, Period, Point};
use crate::{
    Problem, limits,
    read::{cells::too_large, join::agree},
};

pub(super) struct Curve {
    pub start: i64,
    pub step: i64,
    pub points: Vec<Point>,
}

impl Curve {
    /// `steps` counts those of the whole document.
    pub fn of(period: &Period, series: &Fields, steps: &mut usize) -> Result<Self, Problem> {
        let get = |key: &str| period.fields.get(key).map_or("", String::as_str);
        let refuse = |cause: String, line| {
            Problem::new(cause, "download it again, in steps of a day or less").at_line(line)
        };
        let [start, end] = ["start", "end"]
            .map(|key| get(key).parse::<Timestamp>().ok().map(Timestamp::as_second));
        let resolution = get("resolution").replace("P1D", "PT24H").parse::<SignedDuration>();
        let step =
            resolution.ok().map(|step| step.as_secs()).filter(|step| *step >= 60 && step % 60 == 0);
        let (start, step, count) = match (start, end, step) {
            (Some(start), Some(end), Some(step)) if end > start && (end - start) % step == 0 => {
                (start, step, ((end - start) / step) as usize)
            }
            _ => {
                let cause = format!(
                    "steps of `{}` do not lead from `{}` to `{}`",
                    get("resolution"),
                    get("start"),
                    get("end")
                );
                return Err(refuse(cause, period.line));
            }
        };
        count_steps(steps, count)?;
        let mut points = vec![Point { line: period.line, ..Point::default() }; count];
        let is_energy =
            series.get("quantity_Measure_Unit.name").is_some_and(|unit| unit.ends_with("WH"));
        for point in &period.points {
            let Some(place) =
                points.get_mut(point.position.wrapping_sub(1)).filter(|place| place.position == 0)
            else {
                let cause = format!(
                    "position {} comes twice, or is beyond the period's {count} steps",
                    point.position
                );
                return Err(refuse(cause, point.line));
            };
            *place = *point;
            if is_energy {
                place.values[1] = point.values[1].map(|energy| energy * 3600.0 / step as f64);
            }
        }
        match series.get("curveType").map_or("A01", String::as_str) {
            "A01" | "A02" => {}
            // This type leaves out each point that repeats the one before.
            "A03" => (1..count).for_each(|at| {
                if points[at].position == 0 {
                    points[at] = points[at - 1];
                }
            }),
            other => {
                return Err(refuse(
                    format!("the curve type `{other}` is not one of steps"),
                    period.line,
                ));
            }
        }
        Ok(Self { start, step, points })
    }

    pub fn end(&self) -> i64 {
        self.start + self.step * self.points.len() as i64
    }

    /// The point for each stretch of `step` seconds, which divides the curve's own step.
    pub fn at_step(&self, step: i64) -> impl Iterator<Item = (i64, &Point)> {
        let times = (self.start..self.end()).step_by(step as usize);
        times.map(|time| (time, &self.points[((time - self.start) / self.step) as usize]))
    }
}

pub(super) fn count_steps(steps: &mut usize, more: usize) -> Result<(), Problem> {
    *steps = steps.saturating_add(more);
    if *steps > limits::MAX_XML_STEPS {
        Err(too_large("steps", limits::MAX_XML_STEPS))
    } else {
        Ok(())
    }
}

/// Whether a coarser point is the mean of the finer `parts`, as far as they have values.
pub(super) fn is_mean_of<'a>(
    coarse: &Point,
    parts: impl Iterator<Item = &'a Point> + Clone,
) -> bool {
    (0..2).all(|column| {
        let values: Option<Vec<f64>> = parts.clone().map(|part| part.values[column]).collect();
        let mean = values
            .filter(|values| !values.is_empty())
            .map(|v| v.iter().sum::<f64>() / v.len() as f64);
        coarse.values[column].zip(mean).is_none_or(|(own, mean)| agree(own, mean, true))
    })
}
