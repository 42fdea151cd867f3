//! The page of `value`. A policy is known here by its place in each case's list.

mod periods;

use heatplan_common::text::{number, percent};

use super::{assumptions, counted, ends, policy_colour};
use crate::{
    report::page::{Axis, Cell, Chart, Located, Page, Panel, Series, at},
    results::{Appraisal, CaseValue, Policy, ValueSummary, saved::SavedValuation},
};

/// The page speaks of the first of these that ran: the best way that a real plant can be run.
const PREFERRED: [Policy; 5] = [
    Policy::Curves,
    Policy::BreakEven,
    Policy::Stochastic,
    Policy::Deterministic,
    Policy::Hindsight,
];

struct ValuePage<'a> {
    summary: &'a ValueSummary,
    currency: &'a str,
    policies: Vec<Policy>,
    main: usize,
}

pub fn page(saved: &SavedValuation) -> Page {
    let summary = &saved.summary;
    let policies: Vec<Policy> = summary.cases[0].policies.iter().map(|own| own.0).collect();
    let main = PREFERRED.iter().find_map(|best| policies.iter().position(|own| own == best));
    let currency = &summary.subject.currency;
    let study = ValuePage { summary, currency, policies, main: main.unwrap_or(0) };

    let title = format!("{} · What a change is worth", summary.subject.plant);
    let mut page = Page::new(&title, &study.answer());
    if let Some(best) = study.best().map(|case| study.of(case, study.main)) {
        page.figure("Saving a year", at!(best, annual_saving).cell(0), currency);
        page.figure("Net present value", at!(best, npv).cell(0), currency);
        page.figure("Internal rate of return", at!(best, irr).percent(1), "");
        page.figure("Payback", at!(best, payback_years).cell(1), "years");
        if best.annual_reserve_income != 0.0 {
            page.figure(
                "Reserve income a year",
                at!(best, annual_reserve_income).cell(0),
                currency,
            );
        }
    }
    study.worth(&mut page);
    study.periods(&mut page);
    study.operation(&mut page);
    study.assumptions(&mut page);
    if summary.sells_reserves() {
        assumptions::reserves(&mut page);
    }
    assumptions::periods(&mut page, &saved.settings);
    assumptions::settlement(&mut page, &saved.settings);
    assumptions::planning(&mut page, &saved.settings.planning);
    page
}

impl<'a> ValuePage<'a> {
    fn of(&self, case: &'a CaseValue, policy: usize) -> Located<'a, Appraisal> {
        let (policy, appraisal) = &case.policies[policy];
        at!(Located::root(self.summary), cases)
            .member(&case.name, case)
            .member(policy.name(), appraisal)
    }

    /// The cases that are not their own baseline.
    fn changes(&self) -> impl Iterator<Item = &'a CaseValue> {
        self.summary.cases.iter().filter(|case| case.definition.baseline != case.name)
    }

    /// The highest NPV against the study's own baseline: the others rest on other premises.
    fn best(&self) -> Option<&'a CaseValue> {
        let is_usual = |case: &CaseValue| case.definition.baseline == self.summary.baseline;
        let npv = |case: &CaseValue| case.policies[self.main].1.npv;
        self.changes().max_by(|a, b| is_usual(a).cmp(&is_usual(b)).then(npv(a).total_cmp(&npv(b))))
    }

    fn answer(&self) -> String {
        let (policy, currency) = (self.policies[self.main].name(), self.currency);
        let Some(case) = self.best() else {
            return "The study has no case but its baseline, so there is nothing to value."
                .to_owned();
        };
        let (best, found) = (&case.name, &case.policies[self.main].1);
        let (saving, npv) = (found.annual_saving, found.npv);
        let yearly = format!(
            "{} {} {currency} a year {} “{}”",
            if saving < 0.0 { "costs" } else { "saves" },
            rounded(saving.abs()),
            if saving < 0.0 { "more than" } else { "against" },
            case.definition.baseline
        );
        let years = counted(self.summary.years.into(), "year");
        let ideal =
            case.policies.iter().find(|own| own.0 == Policy::Hindsight).map(|own| own.1.npv);
        let doubt = match ideal {
            _ if found.within_noise || found.within_solver_gap => {
                ", though that may be noise".to_owned()
            }
            Some(ideal) if (ideal - npv).abs() > 0.25 * npv.abs() => {
                let sign = if ideal < 0.0 { "−" } else { "" };
                format!("; with perfect planning its worth would be {sign}{}", rounded(ideal.abs()))
            }
            _ => String::new(),
        };
        if npv > 0.0 {
            format!(
                "Under the {policy} policy “{best}” pays best: it {yearly}, and is worth {} \
                 {currency} net over {years}{doubt}.",
                rounded(npv)
            )
        } else {
            format!(
                "Under the {policy} policy no change pays over {years}: the closest, “{best}”, \
                 {yearly}, and falls {} {currency} short{doubt}.",
                rounded(-npv)
            )
        }
    }

    /// `pick` gives a figure with its interval.
    fn bars(&self, label: &str, pick: fn(&Appraisal) -> (f64, Option<[f64; 2]>)) -> Chart {
        let bars = |(index, policy): (usize, &Policy)| {
            let figures = || self.changes().map(|case| pick(&case.policies[index].1));
            let (low, high) = ends(figures().map(|(_, ends)| Some(ends?.map(f64::round))));
            let values: Vec<f64> = figures().map(|(value, _)| value.round()).collect();
            Series::bars(policy.name(), policy_colour(policy.name()), &values)
                .with_whiskers(&low, &high)
        };
        let series = self.policies.iter().enumerate().map(bars);
        let panel = Panel::new(&format!("{label}, {}", self.currency), series);
        Chart::new(Axis::names(self.changes().map(|case| &case.name)), [panel])
    }

    /// A row for each policy of each of `cases`.
    fn rows(
        &self,
        cases: impl Iterator<Item = &'a CaseValue>,
        cells: impl Fn(Located<'_, Appraisal>) -> Vec<Cell>,
    ) -> Vec<Vec<Cell>> {
        let mut rows = Vec::new();
        for case in cases {
            for (index, policy) in self.policies.iter().enumerate() {
                let names =
                    [if index == 0 { &case.name } else { "" }, policy.name()].map(Cell::from);
                rows.push(names.into_iter().chain(cells(self.of(case, index))).collect());
            }
        }
        rows
    }

    fn worth(&self, page: &mut Page) {
        let guide = "Each case is held against its baseline under the same policy. Where the \
            policies disagree, a part of the worth depends on how well the plant is planned. The \
            lines are 95% intervals.";
        page.section("Saving and net present value", guide);
        page.charts_abreast(&[
            self.bars("Saving a year", |found| (found.annual_saving, found.saving_interval)),
            self.bars("Net present value", |found| (found.npv, found.npv_interval)),
        ]);
        let rows = self.rows(self.changes(), |found| {
            let verdict = match (found.within_solver_gap, found.within_noise) {
                (true, _) => "within the gap",
                (_, true) => "may be noise",
                _ => "clear",
            };
            vec![
                at!(found, annual_saving).cell(0),
                at!(found, saving_interval).interval(0),
                at!(found, npv).cell(0),
                at!(found, irr).percent(1),
                at!(found, payback_years).cell(1),
                verdict.into(),
            ]
        });
        let [saving, npv] =
            ["Saving a year", "NPV"].map(|name| format!("{name}, {}", self.currency));
        let headers = [
            "Case",
            "Policy",
            &saving,
            "95% interval",
            &npv,
            "IRR",
            "Payback, years",
            "The saving",
        ];
        page.table(&headers, &rows, 2);
    }

    fn operation(&self, page: &mut Page) {
        let sells_reserves = self.summary.sells_reserves();
        let reserves = match sells_reserves {
            true => {
                " Both are net of the reserve income, which pays for capacity and leaves out activation."
            }
            false => "",
        };
        let guide = format!(
            "Costs are in {}, net of power sales and with fixed costs. The expected cost is what \
             the plans foresaw on their scenarios.{reserves}",
            self.currency
        );
        page.section("A year of each case", &guide);
        let cases = &self.summary.cases;
        // A plant file need not give its fuels' CO2, and a zero would then mislead.
        let has_co2 = cases.iter().any(|case| self.of(case, self.main).annual_co2_t > 0.0);
        let mut headers = vec!["Case", "Policy", "Cost", "Expected cost", "Not served, MWh"];
        headers.extend(sells_reserves.then_some("Reserve income"));
        headers.extend(has_co2.then_some("CO₂ from fuel, t"));
        let rows = self.rows(cases.iter(), |found| {
            let figures = [
                at!(found, annual_cost),
                at!(found, annual_expected_cost),
                at!(found, annual_unserved_mwh),
            ];
            let co2 = has_co2.then(|| at!(found, annual_co2_t));
            let income = sells_reserves.then(|| at!(found, annual_reserve_income));
            figures.into_iter().chain(income).chain(co2).map(|figure| figure.cell(0)).collect()
        });
        page.table(&headers, &rows, 2);

        let hours = |case| at!(self.of(case, self.main), full_load_hours);
        let mut units: Vec<&str> =
            cases.iter().flat_map(|case| hours(case).get().keys()).map(String::as_str).collect();
        units.sort_unstable();
        units.dedup();
        let row = |case: &'a CaseValue| {
            let hours = hours(case);
            let cell = |unit: &&str| Some(hours.member(unit, hours.get().get(*unit)?).cell(0));
            let cells = units.iter().map(|unit| cell(unit).unwrap_or_else(Cell::none));
            std::iter::once(case.name.as_str().into()).chain(cells).collect()
        };
        let policy = self.policies[self.main].name();
        let guide = format!("A year's heat over the unit's capacity, under the {policy} policy.");
        page.section("Full-load hours", &guide);
        let rows: Vec<Vec<Cell>> = cases.iter().map(row).collect();
        page.table(&[&["Case"][..], &units].concat(), &rows, 1);
    }

    fn assumptions(&self, page: &mut Page) {
        for CaseValue { name, definition, .. } in &self.summary.cases {
            let mut text = match definition.changes.is_empty() {
                true => "The plant as in its file.".to_owned(),
                false => format!("Changes: {}.", definition.changes.join("; ")),
            };
            let sums = [
                ("Investment", definition.investment),
                ("Fixed cost a year", definition.fixed_cost),
            ];
            for (words, money) in sums.into_iter().filter(|(_, money)| *money != 0.0) {
                text += &format!(" {words}: {} {}.", number(money, 0), self.currency);
            }
            text += &match &definition.baseline {
                baseline if baseline == name => " It is a baseline.".to_owned(),
                baseline => format!(" Held against “{baseline}”."),
            };
            page.assumption(&format!("Case “{name}”"), &text);
        }
        let money = format!(
            "The investment beyond the baseline's is paid at the start. The same saving comes at \
             the end of each of {}, discounted at {}. Payback is not discounted.",
            counted(self.summary.years.into(), "year"),
            percent(Some(self.summary.discount_rate), 1)
        );
        page.assumption("Money", &money);
        assumptions::policies(page, self.policies.iter().map(|policy| policy.name()));
    }
}

/// Money for a sentence: `12.6 million`, `431,000`.
fn rounded(money: f64) -> String {
    match money {
        large if large >= 1e6 => format!("{} million", number(large / 1e6, 1)),
        some if some >= 1e4 => number((some / 1e3).round() * 1e3, 0),
        little => number(little, 0),
    }
}
