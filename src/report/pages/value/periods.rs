//! Each period alone: figures 6 to 9 of Nielsen et al. (2016).

use super::ValuePage;
use crate::{
    report::{
        page::{Axis, Cell, Chart, Colour, Page, Panel, Series, at},
        pages::days_of,
    },
    results::{CaseValue, PeriodValue, Policy},
};

/// More cases than this cannot be told apart by colour, so the periods get the colours instead.
const MOST_COLOURED: usize = 12;

type Pick = fn(&PeriodValue) -> Option<f64>;

impl<'a> ValuePage<'a> {
    fn periods_of(&self, case: &'a CaseValue) -> &'a [PeriodValue] {
        &case.policies[self.main].1.periods
    }

    pub(super) fn periods(&self, page: &mut Page) {
        let (cases, policy) = (&self.summary.cases, self.policies[self.main]);
        let all = || cases.iter().flat_map(|case| self.periods_of(case));
        let has_gains = all().any(|own| own.gain_over_deterministic.is_some());
        if all().count() <= cases.len() && !has_gains {
            return;
        }
        let has_fans = policy != Policy::Hindsight;
        let pair = |page: &mut Page, label: &str, realised: Pick, expected: Pick| {
            let realised = self.period_bars(label, realised).titled("On what happened");
            let expected = self.period_bars(label, expected).titled("As the plans expected");
            page.charts_abreast(&[realised, expected][..1 + usize::from(has_fans)]);
        };
        let guide = format!(
            "A mean day of each period under the {} policy, without fixed costs. periods.csv has \
             every policy.",
            policy.name()
        );
        page.section("Period by period", &guide);
        let label = format!("Cost a day, {}", self.currency);
        pair(
            page,
            &label,
            |own| Some(own.daily_cost.round()),
            |own| Some(own.daily_expected_cost.round()),
        );
        self.period_table(page, has_fans, has_gains);
        if has_gains {
            let guide = format!(
                "What the {} policy saves over the deterministic one in the same case, as a share \
                 of its own cost. Where a case has the smaller gain, its equipment does a part of \
                 what better planning would do.",
                policy.name()
            );
            page.section("The gain over deterministic plans", &guide);
            pair(
                page,
                "Gain, %",
                |own| own.gain_over_deterministic.map(percentage),
                |own| own.expected_gain_over_deterministic.map(percentage),
            );
        }
    }

    fn period_bars(&self, label: &str, pick: Pick) -> Chart {
        let cases = &self.summary.cases;
        let case_names: Vec<String> = cases.iter().map(|case| case.name.clone()).collect();
        let periods: Vec<String> =
            self.periods_of(&cases[0]).iter().map(|own| days_of(own.period)).collect();
        let by_case = cases.len() <= MOST_COLOURED;
        let (coloured, rows) = if by_case { (case_names, periods) } else { (periods, case_names) };
        let bars = |(index, name): (usize, &String)| {
            let value = |row: usize| {
                let (case, period) = if by_case { (index, row) } else { (row, index) };
                self.periods_of(&cases[case]).get(period).and_then(pick).unwrap_or(f64::NAN)
            };
            Series::bars(name, Colour::nth(index), &Vec::from_iter((0..rows.len()).map(value)))
        };
        Chart::new(Axis::names(&rows), [Panel::new(label, coloured.iter().enumerate().map(bars))])
    }

    fn period_table(&self, page: &mut Page, has_fans: bool, has_gains: bool) {
        let columns = [
            ("Cost a day", true),
            ("Saving a day", true),
            ("Expected cost", has_fans),
            ("Expected saving", has_fans),
            ("Reserve income", self.summary.sells_reserves()),
            ("Gain", has_gains),
            ("Expected gain", has_gains && has_fans),
        ];
        let mut rows = Vec::new();
        for case in &self.summary.cases {
            for (index, own) in at!(self.of(case, self.main), periods).items().iter().enumerate() {
                let figures = [
                    at!(own, daily_cost).cell(0),
                    at!(own, daily_saving).cell(0),
                    at!(own, daily_expected_cost).cell(0),
                    at!(own, daily_expected_saving).cell(0),
                    at!(own, daily_reserve_income).cell(0),
                    at!(own, gain_over_deterministic).percent(1),
                    at!(own, expected_gain_over_deterministic).percent(1),
                ];
                let shown = figures.into_iter().zip(columns).filter(|(_, column)| column.1);
                let name = if index == 0 { &case.name } else { "" };
                let names = [Cell::from(name), days_of(own.period).into()];
                rows.push(names.into_iter().chain(shown.map(|(cell, _)| cell)).collect());
            }
        }
        let shown = columns.into_iter().filter(|column| column.1).map(|column| column.0);
        page.table(&Vec::from_iter(["Case", "Period"].into_iter().chain(shown)), &rows, 2);
    }
}

fn percentage(share: f64) -> f64 {
    (1000.0 * share).round() / 10.0
}
