//! The page of `value`.

use super::{assumptions, counted, policy_colour};
use crate::report::{
    Results,
    page::{Axis, Cell, Chart, Field, Page, Panel, Series},
    text::{number, percent},
};

/// The page speaks of the first of these that ran: the best way that a real plant can be run.
const PREFERRED: [&str; 4] = ["curves", "stochastic", "deterministic", "hindsight"];

struct Study<'a> {
    summary: Field<'a>,
    currency: String,
    cases: Vec<&'a str>,
    policies: Vec<&'a str>,
    main_policy: &'a str,
}

pub fn page(results: &Results) -> Page<'_> {
    let summary = Field::of(results);
    let cases: Vec<&str> = summary.at("cases").members().map(|(name, _)| name).collect();
    let first = summary.at("cases").at(cases.first().unwrap_or(&""));
    let policies: Vec<&str> = first.members().map(|(name, _)| name).collect();
    let main_policy = PREFERRED.into_iter().find(|p| policies.contains(p)).unwrap_or_default();
    let study =
        Study { currency: summary.at("currency").text(), summary, cases, policies, main_policy };

    let title = format!("{} · What a change is worth", study.summary.at("plant").text());
    let mut page = Page::new(results, &title, &study.answer());
    if let Some(best) = study.best() {
        let (field, currency) = (|key| study.of(best, main_policy, key), &study.currency);
        page.figure("Saving a year", field("annual_saving").cell(0), currency);
        page.figure("Net present value", field("npv").cell(0), currency);
        page.figure("Internal rate of return", field("irr").percent(1), "");
        page.figure("Payback", field("payback_years").cell(1), "years");
    }
    study.worth(&mut page);
    study.operation(&mut page);
    study.assumptions(&mut page);
    page
}

impl<'a> Study<'a> {
    fn of(&self, case: &str, policy: &str, key: &str) -> Field<'a> {
        self.summary.at("cases").at(case).at(policy).at(key)
    }

    fn defined(&self, case: &str, key: &str) -> Field<'a> {
        self.summary.at("definitions").at(case).at(key)
    }

    /// The cases that are not their own baseline.
    fn changes(&self) -> impl Iterator<Item = &'a str> {
        self.cases.iter().copied().filter(|case| self.defined(case, "baseline").text() != *case)
    }

    fn is_doubtful(&self, case: &str, policy: &str) -> bool {
        ["within_noise", "within_solver_gap"]
            .iter()
            .any(|k| self.of(case, policy, k).text() == "true")
    }

    /// The highest NPV against the study's own baseline: the others rest on other premises.
    fn best(&self) -> Option<&'a str> {
        let rank = |case: &&str| {
            let is_usual =
                self.defined(case, "baseline").text() == self.summary.at("baseline").text();
            (is_usual, self.of(case, self.main_policy, "npv").number())
        };
        self.changes().max_by(|a, b| {
            let (a, b) = (rank(a), rank(b));
            a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))
        })
    }

    fn answer(&self) -> String {
        let (policy, currency) = (self.main_policy, &self.currency);
        let Some(best) = self.best() else {
            return "The study has no case but its baseline, so there is nothing to value."
                .to_owned();
        };
        let [saving, npv] = ["annual_saving", "npv"].map(|key| self.of(best, policy, key).number());
        let yearly = format!(
            "{} {} {currency} a year {} “{}”",
            if saving < 0.0 { "costs" } else { "saves" },
            rounded(saving.abs()),
            if saving < 0.0 { "more than" } else { "against" },
            self.defined(best, "baseline").text()
        );
        let years = counted(self.summary.at("years").number(), "year");
        let ideal = self.of(best, "hindsight", "npv").number();
        let doubt = if self.is_doubtful(best, policy) {
            ", though that may be noise".to_owned()
        } else if (ideal - npv).abs() > 0.25 * npv.abs() {
            let sign = if ideal < 0.0 { "−" } else { "" };
            format!("; with perfect planning its worth would be {sign}{}", rounded(ideal.abs()))
        } else {
            String::new()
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

    fn bars(&self, label: &str, key: &str, interval: &str) -> Chart {
        let bars = |policy: &&str| {
            let each = |pick: &dyn Fn(&str) -> Field<'a>| -> Vec<f64> {
                self.changes().map(|case| pick(case).number().round()).collect()
            };
            let [low, high] =
                [0, 1].map(|end| each(&|case| self.of(case, policy, interval).item(end)));
            let values = each(&|case| self.of(case, policy, key));
            Series::bars(policy, policy_colour(policy), &values).with_whiskers(&low, &high)
        };
        let panel =
            Panel::new(&format!("{label}, {}", self.currency), self.policies.iter().map(bars));
        Chart::new(Axis::names(self.changes()), [panel])
    }

    /// A row for each policy of each of `cases`.
    fn rows(&self, cases: &[&str], cells: impl Fn(&str, &str) -> Vec<Cell>) -> Vec<Vec<Cell>> {
        let mut rows = Vec::new();
        for case in cases {
            for (index, policy) in self.policies.iter().enumerate() {
                let names = [if index == 0 { *case } else { "" }, policy].map(Cell::from);
                rows.push(names.into_iter().chain(cells(case, policy)).collect());
            }
        }
        rows
    }

    fn worth(&self, page: &mut Page<'_>) {
        let guide = "Each case is held against its baseline under the same policy. Where the \
            policies disagree, a part of the worth depends on how well the plant is planned. The \
            lines are 95% intervals.";
        page.section("Saving and net present value", guide);
        page.charts_abreast(&[
            self.bars("Saving a year", "annual_saving", "saving_interval"),
            self.bars("Net present value", "npv", "npv_interval"),
        ]);
        let rows = self.rows(&self.changes().collect::<Vec<_>>(), |case, policy| {
            let field = |key| self.of(case, policy, key);
            let doubts =
                [("within_solver_gap", "within the gap"), ("within_noise", "may be noise")];
            let doubt = doubts.iter().find(|(key, _)| field(key).text() == "true");
            vec![
                field("annual_saving").cell(0),
                field("saving_interval").interval(0),
                field("npv").cell(0),
                field("irr").percent(1),
                field("payback_years").cell(1),
                doubt.map_or("clear", |(_, words)| words).into(),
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

    fn operation(&self, page: &mut Page<'_>) {
        let guide = format!(
            "Costs are in {}, net of power sales and with fixed costs. The expected cost is what \
             the plans foresaw on their scenarios.",
            self.currency
        );
        page.section("A year of each case", &guide);
        let mut columns = vec![
            ("Cost", "annual_cost"),
            ("Expected cost", "annual_expected_cost"),
            ("Not served, MWh", "annual_unserved_mwh"),
        ];
        // A plant file need not give its fuels' CO2, and a zero would then mislead.
        if self.cases.iter().any(|c| self.of(c, self.main_policy, "annual_co2_t").number() > 0.0) {
            columns.push(("CO₂ from fuel, t", "annual_co2_t"));
        }
        let (headers, keys): (Vec<&str>, Vec<&str>) = columns.into_iter().unzip();
        let cells = |case: &str, policy: &str| {
            keys.iter().map(|k| self.of(case, policy, k).cell(0)).collect()
        };
        page.table(
            &[&["Case", "Policy"][..], &headers].concat(),
            &self.rows(&self.cases, cells),
            2,
        );

        let hours = |case: &str| self.of(case, self.main_policy, "full_load_hours");
        let mut units: Vec<&str> = self
            .cases
            .iter()
            .flat_map(|case| hours(case).members())
            .map(|(unit, _)| unit)
            .collect();
        units.sort_unstable();
        units.dedup();
        let row = |case: &&str| {
            let cells = units.iter().map(|unit| hours(case).at(unit).cell(0));
            std::iter::once((*case).into()).chain(cells).collect()
        };
        let guide = format!(
            "A year's heat over the unit's capacity, under the {} policy.",
            self.main_policy
        );
        page.section("Full-load hours", &guide);
        page.table(
            &[&["Case"][..], &units].concat(),
            &self.cases.iter().map(row).collect::<Vec<_>>(),
            1,
        );
    }

    fn assumptions(&self, page: &mut Page<'_>) {
        for case in &self.cases {
            let changes: Vec<String> =
                self.defined(case, "changes").items().iter().map(Field::text).collect();
            let mut text = match changes.is_empty() {
                true => "The plant as in its file.".to_owned(),
                false => format!("Changes: {}.", changes.join("; ")),
            };
            for (key, words) in [("investment", "Investment"), ("fixed_cost", "Fixed cost a year")]
            {
                let money = self.defined(case, key).number();
                if money != 0.0 {
                    text += &format!(" {words}: {} {}.", number(money, 0), self.currency);
                }
            }
            text += &match self.defined(case, "baseline").text() {
                baseline if baseline == *case => " It is a baseline.".to_owned(),
                baseline => format!(" Held against “{baseline}”."),
            };
            page.assumption(&format!("Case “{case}”"), &text);
        }
        let money = format!(
            "The investment beyond the baseline's is paid at the start. The same saving comes at \
             the end of each of {}, discounted at {}. Payback is not discounted.",
            counted(self.summary.at("years").number(), "year"),
            percent(Some(self.summary.at("discount_rate").number()), 1)
        );
        page.assumption("Money", &money);
        let options = self.summary.at("provenance").at("options");
        assumptions::policies(page, self.policies.iter().copied());
        assumptions::periods(page, &options);
        assumptions::settlement(page, &options);
        assumptions::planning(page, &options);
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
