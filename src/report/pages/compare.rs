//! The page of `compare`.

use super::{
    assumptions, counted, each, operation::Operation, policy_colour, running_saving, texts,
};
use crate::report::{
    Results, Table,
    page::{Axis, Cell, Chart, Field, Page, Panel, Series},
    text::{number, percent},
};

/// The ladder's last step, and the paper's method under the same conditions.
const LADDER_ENDS: [&str; 2] = ["stepwise", "paper-stepwise"];

struct Comparison<'a> {
    results: &'a Results,
    summary: Field<'a>,
    currency: String,
    baseline: String,
    policies: Vec<(&'a str, Field<'a>)>,
    is_ladder: bool,
}

pub fn page(results: &Results) -> Page<'_> {
    let summary = Field::of(results);
    let comparison = Comparison {
        results,
        currency: summary.at("currency").text(),
        baseline: summary.at("baseline").text(),
        policies: summary.at("policies").members().collect(),
        is_ladder: LADDER_ENDS.iter().all(|rung| summary.at("policies").at(rung).exists()),
        summary: summary.clone(),
    };
    let title = format!("{} · Policies compared", summary.at("plant").text());
    let mut page = Page::new(results, &title, &comparison.answer());
    comparison.figures(&mut page);
    comparison.savings(&mut page);
    comparison.days(&mut page);
    comparison.one_day(&mut page);
    comparison.costs(&mut page);

    let options = summary.at("provenance").at("options");
    assumptions::policies(&mut page, comparison.policies.iter().map(|(name, _)| *name));
    assumptions::periods(&mut page, &options);
    if !comparison.is_ladder {
        assumptions::settlement(&mut page, &options);
    }
    assumptions::planning(&mut page, &options);
    let method = "95%, from resampling the daily differences in blocks. They tell how much the \
        saving depends on these very days, and not how other seasons would turn out.";
    page.assumption("Intervals", method);
    page
}

impl<'a> Comparison<'a> {
    fn of(&self, policy: &str, key: &str) -> Field<'a> {
        self.summary.at("policies").at(policy).at(key)
    }

    /// The policy that the page is about, and the one that it is held against.
    fn pair(&self) -> [&str; 2] {
        if self.is_ladder {
            return LADDER_ENDS;
        }
        let others = self.policies.iter().map(|(name, _)| *name).filter(|n| *n != self.baseline);
        let rank = |name: &&str| match *name {
            "hindsight" => f64::INFINITY,
            name => self.of(name, "realised_cost").number(),
        };
        [
            others.min_by(|a, b| rank(a).total_cmp(&rank(b))).unwrap_or(&self.baseline),
            &self.baseline,
        ]
    }

    fn answer(&self) -> String {
        let ([own, other], currency) = (self.pair(), &self.currency);
        let days = counted(self.of(own, "days").number(), "day");
        let [cost, rival] = [own, other].map(|policy| self.of(policy, "realised_cost").number());
        if own == other {
            return format!("Over {days} the {own} policy cost {} {currency}.", number(cost, 0));
        }
        let (subject, object) = match self.is_ladder {
            true => {
                ("heatplan's method".into(), "the paper's deterministic plan, run alike".into())
            }
            false => (format!("the {own} policy"), format!("the {other} one")),
        };
        let doubt = match self.of(own, "saving_interval").numbers()[..] {
            [_, _] if self.is_ladder => "",
            [low, high] if low <= 0.0 && high >= 0.0 => ", which may be chance",
            [_, _] => "",
            _ => ", but so few days prove little",
        };
        format!(
            "Over {days} {subject} cost {} {currency} ({}) {} than {object}{doubt}.",
            number((rival - cost).abs(), 0),
            percent(Some(((rival - cost) / rival).abs()), 1),
            if cost <= rival { "less" } else { "more" }
        )
    }

    fn figures(&self, page: &mut Page<'_>) {
        let [own, other] = self.pair();
        let mut shown = vec![other, own, "hindsight"];
        shown.dedup();
        for policy in shown {
            let cost = self.of(policy, "realised_cost").cell(0);
            page.figure(&format!("Cost: {policy}"), cost, &self.currency);
        }
        if own != other && own != "hindsight" && !self.is_ladder {
            page.figure("Share of hindsight's saving", self.of(own, "capture").percent(0), "");
        }
    }

    fn savings(&self, page: &mut Page<'_>) {
        let guide = format!(
            "Savings are counted from {}, on what really happened, in {}. Capture is the share of \
             hindsight's saving, which no policy can exceed.",
            self.baseline, self.currency
        );
        page.section("Savings", &guide);
        let others = || self.policies.iter().filter(|(name, _)| *name != self.baseline);
        if self.is_ladder {
            let mut savings = each(others().map(|(_, policy)| policy), "saving");
            savings.iter_mut().for_each(|saving| *saving = saving.round());
            let [low, high] = [0, 1].map(|end| {
                others()
                    .map(|(_, p)| p.at("saving_interval").item(end).number())
                    .collect::<Vec<_>>()
            });
            let bars =
                Series::bars("", policy_colour("curves"), &savings).with_whiskers(&low, &high);
            let label = format!("Saving after each step, with its 95% interval, {}", self.currency);
            let names = Axis::names(others().map(|(name, _)| name));
            page.chart(&Chart::new(names, [Panel::new(&label, [bars])]));
        }
        let drawn: Vec<&str> = self.drawn().filter(|name| *name != self.baseline).collect();
        let seed = self.summary.at("provenance").at("options").at("seed").text();
        let bands = drawn.iter().filter(|name| **name != "hindsight").map(|name| {
            let savings = self.daily_savings(name);
            let [low, high] = running_saving::intervals(&savings, seed.parse().unwrap_or_default());
            Series::band("", policy_colour(name), &low, &high)
        });
        let lines = drawn.iter().map(|name| {
            Series::level(
                name,
                policy_colour(name),
                &running_saving::sums(&self.daily_savings(name)),
            )
        });
        let label = format!("Saving so far, with its 95% interval, {}", self.currency);
        page.chart(&Chart::new(self.day_axis(), [Panel::new(&label, bands.chain(lines))]));
        let row = |(name, policy): &(&str, Field<'_>)| {
            let mut cells: Vec<Cell> = vec![(*name).into(), policy.at("realised_cost").cell(0)];
            cells.extend(match *name == self.baseline {
                true => ["-"; 3].map(Cell::from),
                false => [
                    policy.at("saving").cell(0),
                    policy.at("saving_interval").interval(0),
                    policy.at("capture").percent(0),
                ],
            });
            cells.extend(["unserved_mwh", "imbalance_mwh"].map(|key| policy.at(key).cell(1)));
            cells
        };
        let headers = [
            "Policy",
            "Cost",
            "Saving",
            "95% interval",
            "Capture",
            "Not served, MWh",
            "Imbalance, MWh",
        ];
        page.table(&headers, &self.policies.iter().map(row).collect::<Vec<_>>(), 1);
    }

    /// The policies that get a line; a ladder has too many.
    fn drawn(&self) -> impl Iterator<Item = &'a str> {
        let is_main = |name: &&str| {
            *name == "hindsight" || *name == self.baseline || LADDER_ENDS.contains(name)
        };
        self.policies.iter().map(|(name, _)| *name).filter(move |n| !self.is_ladder || is_main(n))
    }

    /// The cells of `days.csv` that belong to `policy`.
    fn rows_of<T: Clone + 'a>(
        &self,
        policy: &str,
        pick: impl Fn(&'a Table) -> Option<&'a [T]>,
    ) -> Vec<T> {
        let table = self.results.tables().get("days");
        let cells = texts(table, "policy").iter().zip(table.and_then(pick).unwrap_or_default());
        cells.filter(|(own, _)| *own == policy).map(|(_, cell)| cell.clone()).collect()
    }

    fn daily_costs(&self, policy: &str) -> Vec<f64> {
        self.rows_of(policy, |table| table.numbers("realised_cost"))
    }

    fn dates(&self) -> Vec<String> {
        self.rows_of(&self.baseline, |table| table.texts("day"))
    }

    fn day_axis(&self) -> Axis {
        Axis::days(&self.dates())
    }

    /// By period.
    fn daily_savings(&self, policy: &str) -> Vec<Vec<f64>> {
        let costs = self.daily_costs(&self.baseline).into_iter().zip(self.daily_costs(policy));
        let mut savings = costs.map(|(base, own)| base - own);
        let days =
            |period: &Field<'_>| period.at("policies").at(policy).at("days").number() as usize;
        let periods = self.summary.at("periods").items();
        periods.iter().map(|period| savings.by_ref().take(days(period)).collect()).collect()
    }

    fn days(&self, page: &mut Page<'_>) {
        let line = |name| Series::level(name, policy_colour(name), &self.daily_costs(name));
        let guide = "Stored heat moves cost from one day to another, so a single day can favour any policy.";
        page.section("Daily costs", guide);
        let panel = Panel::new(&format!("Cost, {}", self.currency), self.drawn().map(line));
        page.chart(&Chart::new(self.day_axis(), [panel]));
    }

    fn one_day(&self, page: &mut Page<'_>) {
        let [own, other] = self.pair();
        let (costs, rivals) = (self.daily_costs(own), self.daily_costs(other));
        let days = self.dates().into_iter().zip(costs.into_iter().zip(rivals));
        let widest = days.max_by(|(_, a), (_, b)| (a.0 - a.1).abs().total_cmp(&(b.0 - b.1).abs()));
        let Some((day, (cost, rival))) = widest.filter(|_| own != other) else { return };
        let chart = |(policy, cost): (&str, f64)| {
            let table = self.results.tables().get(&format!("dispatch-{policy}"))?;
            let title = format!("{policy}: {} {}", number(cost, 0), self.currency);
            Some(Operation::new(&self.summary, table).on(&day).chart().titled(&title))
        };
        let guide = format!(
            "{day}, when the two costs differed most. Heat below zero goes into a store, or is dumped."
        );
        page.section("One day side by side", &guide);
        let charts: Vec<Chart> =
            [(other, rival), (own, cost)].into_iter().filter_map(chart).collect();
        page.charts_abreast(&charts);
    }

    fn costs(&self, page: &mut Page<'_>) {
        let policies: Vec<&str> = self.drawn().collect();
        let row = |label: String, field: &dyn Fn(&str) -> Field<'a>| -> Vec<Cell> {
            std::iter::once(label.into()).chain(policies.iter().map(|p| field(p).cell(0))).collect()
        };
        let is_paid = |kind: &&str| {
            policies.iter().any(|p| self.of(p, "costs").at(kind).number().abs() >= 0.5)
        };
        let kinds =
            self.of(&self.baseline, "costs").members().map(|(kind, _)| kind).filter(is_paid);
        let mut rows: Vec<Vec<Cell>> = kinds
            .map(|kind| row(kind.replace('_', " "), &|p| self.of(p, "costs").at(kind)))
            .collect();
        rows.push(row("All".to_owned(), &|policy| self.of(policy, "realised_cost")));
        rows.push(row("Expected by the plans".to_owned(), &|policy| {
            self.of(policy, "expected_cost")
        }));
        page.section("Costs", &format!("In {}. Income counts as a negative cost.", self.currency));
        page.table(&[&["Kind"][..], &policies].concat(), &rows, 1);
        let of_period = |period: &Field<'a>| {
            let name = period.at("period").text().replace("..", " to ");
            row(name, &|policy| period.at("policies").at(policy).at("realised_cost"))
        };
        let rows: Vec<Vec<Cell>> =
            self.summary.at("periods").items().iter().map(of_period).collect();
        if rows.len() > 1 {
            page.table(&[&["Period"][..], &policies].concat(), &rows, 1);
        }
    }
}
