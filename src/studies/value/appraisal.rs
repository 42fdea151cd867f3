//! A case's year under one policy, against its baseline's.

use std::ops::Range;

use heatplan_series::Period;

use super::{
    ValueStudy,
    case::Case,
    finance::CashFlow,
    job::{DayCost, Operated},
};
use crate::results::{Appraisal, PeriodValue, Policy, bootstrap::sum_interval};

pub const DAYS_A_YEAR: usize = 365;

/// A case with what it did in each period.
pub struct Run<'a> {
    pub case: &'a Case,
    pub policy: Policy,
    pub periods: Vec<&'a Operated>,
}

impl Run<'_> {
    pub fn days(&self) -> impl Iterator<Item = &DayCost> {
        self.periods.iter().flat_map(|period| &period.days)
    }

    fn scale(&self) -> f64 {
        DAYS_A_YEAR as f64 / self.days().count() as f64
    }

    pub fn annual(&self, pick: impl Fn(&Operated) -> f64) -> f64 {
        self.scale() * self.periods.iter().map(|period| pick(period)).sum::<f64>() + 0.0
    }

    fn annual_cost(&self, pick: fn(&DayCost) -> f64) -> f64 {
        self.scale() * self.days().map(pick).sum::<f64>() + self.case.definition.fixed_cost
    }

    fn full_load_hours(&self, unit: usize) -> Option<f64> {
        let capacity = self.periods.iter().map(|p| p.units[unit].capacity_mw).fold(0.0, f64::max);
        (capacity > 0.0).then(|| self.annual(|period| period.units[unit].heat_mwh) / capacity)
    }

    /// The realised and the expected gain in some `periods`. As in section 6.1.3 of Nielsen et
    /// al. (2016), they are shares of this run's cost, and not of the deterministic one's.
    fn gains(&self, deterministic: Option<&Self>, periods: Range<usize>) -> [Option<f64>; 2] {
        let gain = |pick: fn(&DayCost) -> f64| {
            let rival = deterministic.filter(|rival| rival.policy != self.policy)?;
            let [own, other] = [self, rival].map(|run| -> f64 {
                run.periods[periods.clone()].iter().flat_map(|period| &period.days).map(pick).sum()
            });
            (own.abs() > 1e-6).then(|| (other - own) / own.abs())
        };
        let has_fans = self.policy != Policy::Hindsight;
        [gain(|day| day.realised), gain(|day| day.expected).filter(|_| has_fans)]
    }

    fn by_period(
        &self,
        base: &Self,
        deterministic: Option<&Self>,
        periods: &[Period],
    ) -> Vec<PeriodValue> {
        let value = |(index, period): (usize, &Period)| {
            let (own, other) = (self.periods[index], base.periods[index]);
            let days = own.days.len() as f64;
            let daily = |of: &Operated, pick: fn(&DayCost) -> f64| {
                of.days.iter().map(pick).sum::<f64>() / days
            };
            let [realised, base_realised] = [own, other].map(|of| daily(of, |day| day.realised));
            let [expected, base_expected] = [own, other].map(|of| daily(of, |day| day.expected));
            let [gain, expected_gain] = self.gains(deterministic, index..index + 1);
            PeriodValue {
                period: *period,
                daily_cost: realised,
                daily_saving: base_realised - realised,
                daily_expected_cost: expected,
                daily_expected_saving: base_expected - expected,
                daily_reserve_income: own.reserve_income / days + 0.0,
                daily_unserved_mwh: own.unserved_mwh / days,
                gain_over_deterministic: gain,
                expected_gain_over_deterministic: expected_gain,
            }
        };
        periods.iter().enumerate().map(value).collect()
    }

    /// `deterministic` is the same case under that policy, if it ran.
    pub fn against(
        &self,
        base: &Self,
        deterministic: Option<&Self>,
        study: &ValueStudy,
    ) -> Appraisal {
        let (own, other) = (&self.case.definition, &base.case.definition);
        let saving = |pick| {
            let (before, after) = (base.annual_cost(pick), self.annual_cost(pick));
            // Rounding alone would give a rate of return, and a payback after eons.
            if (before - after).abs() <= 1e-12 * before.abs() { 0.0 } else { before - after }
        };
        let annual_saving = saving(|day| day.realised);
        let differences = |(own, other): (&&Operated, &&Operated)| {
            own.days.iter().zip(&other.days).map(|(a, b)| b.realised - a.realised).collect()
        };
        let daily: Vec<Vec<f64>> =
            self.periods.iter().zip(&base.periods).map(differences).collect();
        let is_base = self.case.name == base.case.name;
        let saving_interval = sum_interval(&daily, study.backtest.options.seed)
            .filter(|_| !is_base)
            .map(|ends| ends.map(|end| self.scale() * end + other.fixed_cost - own.fixed_cost));
        let investment = own.investment - other.investment;
        let flow = |annual_saving| CashFlow { investment, annual_saving, years: study.years };
        let npv = |saving| flow(saving).npv(study.discount_rate);
        let gap = |run: &Self| run.annual(|period| period.solver_gap.max(0.0));
        let solver_gap = if is_base { 0.0 } else { gap(self) + gap(base) };
        let units = self.case.plant.units().iter().enumerate();
        let [gain, expected_gain] = self.gains(deterministic, 0..self.periods.len());
        Appraisal {
            annual_cost: self.annual_cost(|day| day.realised),
            annual_saving,
            saving_interval,
            npv: npv(annual_saving),
            npv_interval: saving_interval.map(|ends| ends.map(npv)),
            irr: flow(annual_saving).irr(),
            payback_years: flow(annual_saving).payback_years(),
            annual_expected_cost: self.annual_cost(|day| day.expected),
            annual_expected_saving: saving(|day| day.expected),
            annual_reserve_income: self.annual(|period| period.reserve_income),
            annual_co2_t: self.annual(|period| period.co2_t),
            annual_unserved_mwh: self.annual(|period| period.unserved_mwh),
            full_load_hours: units
                .map(|(i, u)| (u.name.clone(), self.full_load_hours(i)))
                .collect(),
            solver_gap,
            within_solver_gap: annual_saving.abs() < solver_gap,
            within_noise: !is_base
                && saving_interval.is_none_or(|[low, high]| low <= 0.0 && high >= 0.0),
            gain_over_deterministic: gain,
            expected_gain_over_deterministic: expected_gain,
            periods: self.by_period(base, deterministic, &study.backtest.periods),
        }
    }
}
