//! The rules that had to give way in a dispatch, each as a warning.

use heatplan_plant::{DispatchStep, Plant, Step};
use heatplan_series::{Severity, Warning, WarningCode};

/// Less than this is a solver's rounding.
const NOTICEABLE: f64 = 1e-3;

/// A dispatch with the steps that it runs through.
pub struct Concessions<'a> {
    pub plant: &'a Plant,
    pub steps: &'a [Step],
    pub dispatch: &'a [DispatchStep],
}

/// Consecutive steps in which a rule gives way.
struct Breach {
    /// Such as "from 06:00 to 10:00".
    span: String,
    /// The most by which it is missed, as text.
    most: String,
    /// The step in which that is.
    worst: String,
    hours: f64,
}

impl Concessions<'_> {
    /// `on` are the commitments, by unit and step, as far as there are any.
    pub fn of_rules(&self, on: &[Vec<bool>]) -> Vec<Warning> {
        let mut warnings = Vec::new();
        for (index, store) in self.plant.stores().iter().enumerate() {
            let level = |t: usize| self.dispatch[t].stores[index].level_mwh;
            let values = |t: usize| &self.steps[t].values.stores[index];
            warnings.extend(self.each(
                (WarningCode::StoreBelowMinimum, Severity::Doubt, &store.name),
                |t| values(t).min_mwh - level(t),
                |b| {
                    format!(
                        "is below its minimum {}, by {} MWh in the step at {}",
                        b.span, b.most, b.worst
                    )
                },
                "it is kept as near to it as it can be",
            ));
            warnings.extend(self.each(
                (WarningCode::StoreAboveCapacity, Severity::Warning, &store.name),
                |t| level(t) - values(t).capacity_mwh,
                |b| {
                    format!(
                        "is above its capacity {}, by {} MWh in the step at {}",
                        b.span, b.most, b.worst
                    )
                },
                "it drains as fast as it can",
            ));
            warnings.extend(self.each(
                (WarningCode::EndMinimumMissed, Severity::Warning, &store.name),
                |t| f64::from(self.steps[t].ends_period) * (values(t).end_min_mwh - level(t)),
                |b| {
                    format!(
                        "ends {} MWh below its `end_min_mwh`, in the step at {}",
                        b.most, b.worst
                    )
                },
                "it comes as close as it can",
            ));
        }
        warnings.extend(self.each(
            (WarningCode::SurplusAboveLimit, Severity::Doubt, "heat.surplus_max_mw"),
            |t| self.dispatch[t].surplus_mw - self.steps[t].values.site.surplus_max_mw,
            |b| format!("is exceeded {}, by {} MW in the step at {}", b.span, b.most, b.worst),
            "that heat is also charged at `heat.unserved_cost`",
        ));
        for (index, reserve) in self.plant.reserves().iter().enumerate() {
            warnings.extend(self.each(
                (WarningCode::ReserveShortfall, Severity::Doubt, reserve.kind.name()),
                |t| self.dispatch[t].reserves[index].shortfall_mw,
                |b| {
                    format!(
                        "is not held in full {}, and is short by {} MW in the step at {}",
                        b.span, b.most, b.worst
                    )
                },
                "the shortfall loses its payment: the plant lacks the room, or holding it would \
                 cost more than the reserve's `shortfall_cost`",
            ));
        }
        for (index, unit) in self.plant.units().iter().enumerate() {
            let runs = |t: usize| self.dispatch[t].units[index].on != Some(false);
            let values = |t: usize| &self.steps[t].values.units[index];
            warnings.extend(self.each(
                (WarningCode::MustRunBroken, Severity::Warning, &unit.name),
                |t| f64::from(unit.must_run && !runs(t) && !values(t).is_out) * self.steps[t].hours,
                |b| format!("must run, but is off for {} h {}", b.hours, b.span),
                "it starts as soon as its minimum down time allows",
            ));
            let committed = |t: usize| on.get(index).and_then(|on| on.get(t)).copied();
            warnings.extend(self.each(
                (WarningCode::CommitmentBroken, Severity::Doubt, &unit.name),
                |t| {
                    f64::from(committed(t) == Some(!runs(t)) && !values(t).is_out)
                        * self.steps[t].hours
                },
                |b| format!("cannot keep its commitment for {} h {}", b.hours, b.span),
                "it departs from it as little as it can",
            ));
        }
        warnings
    }

    pub fn of_demand(&self) -> Vec<Warning> {
        self.each(
            (WarningCode::HeatUnserved, Severity::Doubt, heatplan_series::HEAT_DEMAND),
            |t| self.dispatch[t].unserved_mw,
            |b| format!("is not met {}, by {} MW in the step at {}", b.span, b.most, b.worst),
            "it is charged at `heat.unserved_cost`",
        )
    }

    /// A warning for each run of steps whose `excess` is positive.
    fn each(
        &self,
        (code, severity, subject): (WarningCode, Severity, &str),
        excess: impl Fn(usize) -> f64,
        describe: impl Fn(&Breach) -> String,
        action: &str,
    ) -> Vec<Warning> {
        let broken: Vec<usize> =
            (0..self.dispatch.len()).filter(|t| excess(*t) > NOTICEABLE).collect();
        let warning = |run: &[usize]| {
            let worst =
                run.iter().rev().copied().max_by(|a, b| excess(*a).total_cmp(&excess(*b)))?;
            let time = self.steps[run[0]].time..self.steps[*run.last()?].end();
            let hours = run.iter().map(|t| self.steps[*t].hours).sum();
            let breach = Breach {
                span: format!(
                    "from {} to {}",
                    self.plant.clock(time.start),
                    self.plant.clock(time.end)
                ),
                most: ((excess(worst) * 1e3).round() / 1e3).to_string(),
                worst: self.plant.clock(self.steps[worst].time),
                hours,
            };
            let is_time =
                matches!(code, WarningCode::MustRunBroken | WarningCode::CommitmentBroken);
            let warning =
                Warning::new(code, severity, format!("`{subject}` {}", describe(&breach)), action);
            Some(warning.about(subject).during(time).by(if is_time {
                hours
            } else {
                excess(worst)
            }))
        };
        broken.chunk_by(|a, b| a + 1 == *b).filter_map(warning).collect()
    }
}
