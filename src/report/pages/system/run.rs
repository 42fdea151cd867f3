//! One run's results, and the views of its steps that keep a page of many runs small.

use heatplan_system::{SystemAccounts, SystemRun, TechnologyAccount};

use crate::{
    report::page::Axis,
    results::saved::{CarrierColumns, RunColumns},
};

pub struct Run<'a> {
    pub summary: &'a SystemRun,
    pub columns: &'a RunColumns<'a>,
}

impl<'a> Run<'a> {
    pub fn accounts(&self) -> &'a SystemAccounts {
        &self.summary.accounts
    }

    pub fn steps(&self) -> usize {
        self.columns.hours.len()
    }

    pub fn step_hours(&self) -> f64 {
        self.accounts().covered_hours / self.steps().max(1) as f64
    }

    /// The carriers that have a demand.
    pub fn demanded(&self) -> Vec<&'a CarrierColumns<'a>> {
        let carriers = self.accounts().carriers.iter().zip(&self.columns.carriers);
        carriers.filter(|(account, _)| account.demand_mwh > 0.0).map(|(_, own)| own).collect()
    }

    pub fn carrier(&self, name: &str) -> Option<&'a CarrierColumns<'a>> {
        self.demanded().into_iter().find(|own| own.name == name)
    }

    pub fn built(&self) -> impl Iterator<Item = &'a TechnologyAccount> + use<'a> {
        self.accounts().technologies.iter().filter(|own| own.capacity_mw > 0.0)
    }

    /// The mean charge less discharge in each hour of the day, by group of stores.
    pub fn net_charges(&self) -> Vec<(&'a str, Vec<f64>)> {
        let built = self.accounts().stores.iter().filter(|own| own.capacity_mwh > 0.0);
        summed(built.filter_map(|store| {
            let columns = self.columns.stores.iter().find(|own| own.name == store.name)?;
            Some((store.group.as_str(), &columns.net_charge_by_hour[..]))
        }))
    }

    /// The hour in which the demand for all carriers together is highest.
    pub fn peak_hour(&self) -> f64 {
        let carriers = self.demanded();
        let demand = |step: usize| -> f64 { carriers.iter().map(|own| own.demand_mw[step]).sum() };
        let peak = (0..self.steps()).max_by(|a, b| demand(*a).total_cmp(&demand(*b)));
        peak.map_or(0.0, |step| self.columns.hours[step])
    }

    fn steps_per_day(&self) -> usize {
        ((24.0 / self.step_hours()).round() as usize).clamp(1, 24)
    }

    /// All steps if they are no more than `most`, and else means over as few days as fit.
    pub fn whole(&self, most: usize) -> View {
        let (count, per_day) = (self.steps(), self.steps_per_day());
        let merged = if count <= most { 1 } else { count.div_ceil(per_day * most) * per_day };
        View { first: 0, count, merged }
    }

    /// The seven days round `hour`, or round the run's own peak if it does not cover that hour.
    pub fn week(&self, hour: f64) -> View {
        let (hours, per_day) = (self.columns.hours, self.steps_per_day());
        let step_of = |hour: f64| {
            hours.iter().position(|start| (*start..start + self.step_hours()).contains(&hour))
        };
        let middle = step_of(hour).or_else(|| step_of(self.peak_hour())).unwrap_or(0);
        let count = self.steps().min(7 * per_day);
        let first = (middle / per_day).saturating_sub(3) * per_day;
        View { first: first.min(self.steps() - count), count, merged: 1 }
    }
}

/// A stretch of a run's steps, in means over `merged` of them.
#[derive(Clone, Copy)]
pub struct View {
    first: usize,
    count: usize,
    merged: usize,
}

impl View {
    pub fn is_of_means(self) -> bool {
        self.merged > 1
    }

    pub fn of(self, values: &[f64]) -> Vec<f64> {
        self.parts(values).map(|part| part.iter().sum::<f64>() / part.len() as f64).collect()
    }

    pub fn axis(self, run: &Run<'_>) -> Axis {
        let day = |hours: &[f64]| ((hours[0] - 1.0) / 24.0 * 1e3).round() / 1e3;
        let label = match self.merged as f64 * run.step_hours() {
            hours if self.is_of_means() => format!("Day (means over {hours:.0} hours)"),
            _ => "Day".to_owned(),
        };
        Axis::numbers(&label, &self.parts(run.columns.hours).map(day).collect::<Vec<_>>())
    }

    fn parts(self, values: &[f64]) -> std::slice::Chunks<'_, f64> {
        values.get(self.first..self.first + self.count).unwrap_or_default().chunks(self.merged)
    }
}

/// A capacity without the solver's noise, so that equal ones compare as equal.
pub fn shown_mw(technology: &TechnologyAccount) -> f64 {
    (technology.capacity_mw * 100.0).round() / 100.0
}

/// The sum of the series of each name, in the order in which the names first come.
pub fn summed<'a, S: AsRef<[f64]>>(
    series: impl Iterator<Item = (&'a str, S)>,
) -> Vec<(&'a str, Vec<f64>)> {
    let mut sums: Vec<(&str, Vec<f64>)> = Vec::new();
    for (name, values) in series {
        match sums.iter_mut().find(|sum| sum.0 == name) {
            Some((_, sum)) => sum.iter_mut().zip(values.as_ref()).for_each(|(sum, x)| *sum += x),
            None => sums.push((name, values.as_ref().to_vec())),
        }
    }
    sums
}

/// Each name once, in the order in which they first come.
pub fn distinct<'a>(names: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let mut seen = std::collections::BTreeSet::new();
    names.into_iter().filter(|name| seen.insert(*name)).collect()
}
