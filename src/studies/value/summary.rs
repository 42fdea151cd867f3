//! A value study's figures, warnings and tables.

use heatplan_common::{Table, text::number};

use super::{
    ValueStudy,
    appraisal::{DAYS_A_YEAR, Run},
};
use crate::results::{Appraisal, CaseValue, PeriodValue, Policy, Results, Subject, ValueSummary};

/// More heat than this in the stores at the start, summed over a year's periods, is worth a word.
const NOTICEABLE_MWH: f64 = 100.0;
/// So is unmet demand above this share of the heat made.
const NOTICEABLE_SHARE: f64 = 0.005;

impl ValueSummary {
    /// `runs` are by case, then policy, and there is at least one.
    pub(super) fn new(study: &ValueStudy, runs: &[Vec<Run<'_>>]) -> Self {
        let days = runs[0][0].days().count();
        let annual_scale = DAYS_A_YEAR as f64 / days as f64;
        let mut warnings = Vec::new();
        if days < DAYS_A_YEAR {
            warnings.push(format!(
                "the year is scaled up from {days} of its days, by a factor of {}; other days may give \
                 other figures, by more than the intervals show",
                number(annual_scale, 1)
            ));
        }
        let mut cases = Vec::new();
        for own in runs {
            let case = own[0].case;
            let base = runs.iter().find(|run| run[0].case.name == case.definition.baseline);
            let base = base.unwrap_or(own);
            let deterministic = own.iter().find(|run| run.policy == Policy::Deterministic);
            let appraisals =
                own.iter().zip(base).map(|(own, base)| own.against(base, deterministic, study));
            let policies = study.policies.iter().copied().zip(appraisals).collect();
            cases.push(CaseValue {
                name: case.name.clone(),
                definition: case.definition.clone(),
                policies,
            });
            warnings.extend(unequal_terms(&own[0], &base[0]));
        }
        warnings.extend(doubt(&cases, "the solver's gap", |found| found.within_solver_gap));
        warnings.extend(doubt(&cases, "the sampling noise", |found| found.within_noise));
        warnings.extend(runs.iter().filter_map(|runs| unserved(runs, &study.policies)));
        for note in runs.iter().flatten().flat_map(|run| &run.periods).flat_map(|p| &p.warnings) {
            if !warnings.contains(note) {
                warnings.push(note.clone());
            }
        }
        Self {
            subject: Subject::new(&study.plant, runs[0][0].periods[0].step_hours),
            baseline: study.baseline.clone(),
            discount_rate: study.discount_rate,
            years: study.years,
            days,
            annual_scale,
            cases,
            warnings,
        }
    }

    pub(super) fn add_tables(&self, results: &mut Results, runs: &[Vec<Run<'_>>]) {
        let keyed = |keys: Vec<(&CaseValue, Policy)>| {
            let mut table = Table::default();
            table.push_texts("case", keys.iter().map(|key| &key.0.name));
            table.push_texts("policy", keys.iter().map(|key| key.1.name()));
            table
        };
        let mut cases = keyed(self.rows().map(|row| (row.0, row.1)).collect());
        cases.push_texts("baseline", self.rows().map(|row| &row.0.definition.baseline));
        cases.push_numbers("investment", self.rows().map(|row| row.0.definition.investment));
        let mut push = |name: &str, pick: fn(&Appraisal) -> Option<f64>| {
            cases.push_numbers(name, self.rows().map(|row| pick(row.2).unwrap_or(f64::NAN)));
        };
        push("annual_cost", |found| Some(found.annual_cost));
        push("annual_saving", |found| Some(found.annual_saving));
        push("saving_low", |found| Some(found.saving_interval?[0]));
        push("saving_high", |found| Some(found.saving_interval?[1]));
        push("npv", |found| Some(found.npv));
        push("irr", |found| found.irr);
        push("payback_years", |found| found.payback_years);
        push("annual_co2_t", |found| Some(found.annual_co2_t));
        push("annual_unserved_mwh", |found| Some(found.annual_unserved_mwh));
        push("annual_reserve_income", |found| Some(found.annual_reserve_income));
        results.add_table("cases", cases);

        let periods: Vec<_> = (self.rows())
            .flat_map(|row| row.2.periods.iter().map(move |period| ((row.0, row.1), period)))
            .collect();
        let mut table = keyed(periods.iter().map(|(key, _)| *key).collect());
        table.push_texts("period", periods.iter().map(|(_, own)| own.period));
        let mut push = |name: &str, pick: fn(&PeriodValue) -> Option<f64>| {
            table.push_numbers(name, periods.iter().map(|(_, own)| pick(own).unwrap_or(f64::NAN)));
        };
        push("daily_cost", |own| Some(own.daily_cost));
        push("daily_saving", |own| Some(own.daily_saving));
        push("daily_expected_cost", |own| Some(own.daily_expected_cost));
        push("daily_expected_saving", |own| Some(own.daily_expected_saving));
        push("daily_reserve_income", |own| Some(own.daily_reserve_income));
        push("daily_unserved_mwh", |own| Some(own.daily_unserved_mwh));
        push("gain_over_deterministic", |own| own.gain_over_deterministic);
        push("expected_gain_over_deterministic", |own| own.expected_gain_over_deterministic);
        results.add_table("periods", table);

        let days: Vec<_> = (self.rows().zip(runs.iter().flatten()))
            .flat_map(|(row, run)| run.days().map(move |day| ((row.0, row.1), day)))
            .collect();
        let mut table = keyed(days.iter().map(|(key, _)| *key).collect());
        table.push_texts("day", days.iter().map(|(_, day)| day.day));
        table.push_numbers("expected_cost", days.iter().map(|(_, day)| day.expected));
        table.push_numbers("realised_cost", days.iter().map(|(_, day)| day.realised));
        results.add_table("days", table);
    }
}

/// What besides the plant makes a case differ from its baseline.
fn unequal_terms(own: &Run<'_>, base: &Run<'_>) -> Vec<String> {
    let (name, base_name) = (&own.case.name, &base.case.name);
    let mut warnings = Vec::new();
    if own.case.shift != base.case.shift {
        warnings.push(format!(
            "\"{name}\" has other prices or demand than its baseline \"{base_name}\", and its \
             saving includes that difference"
        ));
    }
    let [stored, base_stored] = [own, base].map(|run| run.annual(|period| period.initial_heat_mwh));
    if (stored - base_stored).abs() > NOTICEABLE_MWH {
        warnings.push(format!(
            "\"{name}\" starts its periods with {} MWh a year {} stored heat than \"{base_name}\", \
             which nobody pays for; longer periods or more warm-up days lessen this",
            number((stored - base_stored).abs(), 0),
            if stored > base_stored { "more" } else { "less" }
        ));
    }
    warnings
}

/// A saving can be mostly the penalty for unmet demand, which is an assumption.
fn unserved(runs: &[Run<'_>], policies: &[Policy]) -> Option<String> {
    let amounts = runs.iter().map(|run| run.annual(|period| period.unserved_mwh));
    let (index, mwh) = amounts.enumerate().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let made = runs[index].annual(|period| period.units.iter().map(|unit| unit.heat_mwh).sum());
    (mwh > NOTICEABLE_SHARE * made).then(|| {
        format!(
            "\"{}\" leaves {} MWh of demand a year unmet under the {} policy, so its cost, and any \
             saving against it, depends on `heat.unserved_cost`",
            runs[index].case.name,
            number(mwh, 0),
            policies[index].name()
        )
    })
}

fn doubt(cases: &[CaseValue], cause: &str, applies: fn(&Appraisal) -> bool) -> Option<String> {
    let named = |case: &CaseValue| {
        let doubted = case.policies.iter().filter(|(_, found)| applies(found));
        let policies: Vec<&str> = doubted.map(|(policy, _)| policy.name()).collect();
        (!policies.is_empty()).then(|| format!("\"{}\" ({})", case.name, policies.join(", ")))
    };
    let names: Vec<String> = cases.iter().filter_map(named).collect();
    (!names.is_empty())
        .then(|| format!("the saving is smaller than {cause} for {}", names.join(", ")))
}
