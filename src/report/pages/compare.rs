//! The page of `compare`. A policy is known here by its place in the summary's lists.

use heatplan_common::text::{number, percent};

use super::{
    assumptions, counted, days_of, ends, markets, operation::Operation, plant, policy_colour,
    running_saving,
};
use crate::{
    report::page::{Axis, Cell, Chart, Located, Page, Panel, Series, at},
    results::{
        PeriodStandings, RivalSaving, Standing,
        saved::{DayRow, SavedComparison},
    },
};

/// The ladder's last step, and the paper's method under the same conditions.
const LADDER_ENDS: [&str; 2] = ["stepwise", "paper-stepwise"];

struct ComparisonPage<'a> {
    saved: &'a SavedComparison<'a>,
    currency: &'a str,
    policies: Vec<Located<'a, Standing>>,
    hindsight: Option<usize>,
    ladder_ends: Option<[usize; 2]>,
}

pub fn page(saved: &SavedComparison<'_>) -> Page {
    let summary = Located::root(&saved.summary);
    let place = |name: &str| summary.policies.iter().position(|policy| policy.name == name);
    let comparison = ComparisonPage {
        saved,
        currency: &summary.subject.currency,
        policies: by_name(&at!(summary, policies)),
        hindsight: place("hindsight"),
        ladder_ends: place(LADDER_ENDS[0]).zip(place(LADDER_ENDS[1])).map(Into::into),
    };
    let title = format!("{} · Policies compared", summary.subject.plant);
    let mut page = Page::new(&title, &comparison.answer());
    comparison.figures(&mut page);
    comparison.savings(&mut page);
    markets::compared(&mut page, saved, &comparison.drawn().collect::<Vec<_>>());
    comparison.days(&mut page);
    comparison.one_day(&mut page);
    comparison.costs(&mut page);
    let [drawn, _] = comparison.pair();
    let scope = format!("under the {} policy", comparison.name(drawn));
    plant::flows(&mut page, &summary.subject, &saved.dispatches[drawn], &scope);

    assumptions::policies(&mut page, summary.policies.iter().map(|policy| policy.name.as_str()));
    assumptions::periods(&mut page, &saved.settings);
    if !comparison.is_ladder() {
        assumptions::settlement(&mut page, &saved.settings);
    }
    assumptions::planning(&mut page, &saved.settings.planning);
    let method = "95%, from resampling the daily differences in blocks. Each day is first credited \
        with the change in its stores, at one price for all policies. The intervals tell how much \
        the saving depends on these very days, and not how other seasons would turn out.";
    page.assumption("Intervals", method);
    page
}

/// What scenarios save, in a sentence.
pub fn rival_text(own: &RivalSaving, currency: &str) -> String {
    let interval =
        own.saving_interval.map_or("too few days for an interval".into(), |[low, high]| {
            format!("95% interval {} to {}", number(low, 0), number(high, 0))
        });
    format!(
        "Over {}, the best policy here without scenarios, {} saves {} {currency} ({}; {interval}).",
        own.rival,
        own.policy,
        number(own.saving, 0),
        percent(own.gain, 1)
    )
}

fn by_name<'a>(policies: &Located<'a, Vec<Standing>>) -> Vec<Located<'a, Standing>> {
    policies.get().iter().map(|policy| policies.member(&policy.name, policy)).collect()
}

impl<'a> ComparisonPage<'a> {
    fn is_ladder(&self) -> bool {
        self.ladder_ends.is_some()
    }

    fn name(&self, policy: usize) -> &str {
        &self.policies[policy].name
    }

    /// Every policy but the baseline.
    fn others(&self) -> impl Iterator<Item = usize> {
        (0..self.policies.len()).filter(|policy| *policy != self.saved.baseline)
    }

    /// The policy that the page is about, and the one that it is held against.
    fn pair(&self) -> [usize; 2] {
        let rank = |policy: &usize| match Some(*policy) == self.hindsight {
            true => f64::INFINITY,
            false => self.policies[*policy].totals.realised_cost,
        };
        let best = self.others().min_by(|a, b| rank(a).total_cmp(&rank(b)));
        self.ladder_ends.unwrap_or([best.unwrap_or(self.saved.baseline), self.saved.baseline])
    }

    fn answer(&self) -> String {
        let ([own, other], currency) = (self.pair().map(|i| &self.policies[i]), self.currency);
        let days = counted(own.totals.days as f64, "day");
        let (name, cost, rival) = (&own.name, own.totals.realised_cost, other.totals.realised_cost);
        if *name == other.name {
            return format!("Over {days} the {name} policy cost {} {currency}.", number(cost, 0));
        }
        let (subject, object) = match self.is_ladder() {
            true => {
                ("heatplan's method".into(), "the paper's deterministic plan, run alike".into())
            }
            false => (format!("the {name} policy"), format!("the {} one", other.name)),
        };
        let doubt = match own.saving_interval {
            Some([low, high]) if !self.is_ladder() && low <= 0.0 && high >= 0.0 => {
                ", which may be chance"
            }
            Some(_) => "",
            None => ", but so few days prove little",
        };
        format!(
            "Over {days} {subject} cost {} {currency} ({}) {} than {object}{doubt}.",
            number((rival - cost).abs(), 0),
            percent(Some(((rival - cost) / rival).abs()), 1),
            if cost <= rival { "less" } else { "more" }
        )
    }

    fn figures(&self, page: &mut Page) {
        let [own, other] = self.pair();
        let mut shown: Vec<usize> = [other, own].into_iter().chain(self.hindsight).collect();
        shown.dedup();
        for policy in shown.into_iter().map(|policy| &self.policies[policy]) {
            let cost = at!(policy, totals.realised_cost).cell(0);
            page.figure(&format!("Cost: {}", policy.name), cost, self.currency);
        }
        if own != other && Some(own) != self.hindsight && !self.is_ladder() {
            let capture = at!(self.policies[own], capture).percent(0);
            page.figure("Share of hindsight's saving", capture, "");
        }
    }

    fn savings(&self, page: &mut Page) {
        let (baseline, currency) = (&self.saved.summary.baseline, self.currency);
        let guide = format!(
            "Savings are counted from {baseline}, on what really happened, in {currency}. Capture \
             is the share of hindsight's saving, which no policy can exceed."
        );
        let over_rival =
            self.saved.summary.over_rival.as_ref().map(|own| rival_text(own, currency));
        page.section(
            "Savings",
            &[guide].into_iter().chain(over_rival).collect::<Vec<_>>().join(" "),
        );
        if self.is_ladder() {
            let others = || self.others().map(|policy| &self.policies[policy]);
            let savings: Vec<f64> = others().map(|policy| policy.saving.round()).collect();
            let (low, high) = ends(others().map(|policy| policy.saving_interval));
            let bars =
                Series::bars("", policy_colour("curves"), &savings).with_whiskers(&low, &high);
            let label = format!("Saving after each step, with its 95% interval, {currency}");
            let names = Axis::names(others().map(|policy| &policy.name));
            page.chart(&Chart::new(names, [Panel::new(&label, [bars])]));
        }
        let drawn = || self.drawn().filter(|policy| *policy != self.saved.baseline);
        let bands = drawn().filter(|policy| Some(*policy) != self.hindsight).map(|policy| {
            let seed = self.saved.settings.planning.fan.seed;
            let [low, high] = running_saving::intervals(&self.daily_savings(policy), seed);
            Series::band("", policy_colour(self.name(policy)), &low, &high)
        });
        let lines =
            drawn().map(|own| self.line(own, &running_saving::sums(&self.daily_savings(own))));
        let label = format!("Saving so far, with its 95% interval, {currency}");
        page.chart(&Chart::new(self.day_axis(), [Panel::new(&label, bands.chain(lines))]));
        let row = |own: &Located<'_, Standing>| {
            let mut cells = vec![own.name.as_str().into(), at!(own, totals.realised_cost).cell(0)];
            cells.extend(match own.name == *baseline {
                true => [Cell::none(), Cell::none(), Cell::none()],
                false => [
                    at!(own, saving).cell(0),
                    at!(own, saving_interval).interval(0),
                    at!(own, capture).percent(0),
                ],
            });
            cells.push(at!(own, totals.unserved_mwh).cell(1));
            cells.push(at!(own, totals.imbalance_mwh).cell(1));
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
    fn drawn(&self) -> impl Iterator<Item = usize> {
        (0..self.policies.len()).filter(|policy| {
            let is_main = Some(*policy) == self.hindsight || *policy == self.saved.baseline;
            is_main || self.ladder_ends.is_none_or(|ends| ends.contains(policy))
        })
    }

    fn line(&self, policy: usize, values: &[f64]) -> Series {
        Series::level(self.name(policy), policy_colour(self.name(policy)), values)
    }

    fn days_under(&self, policy: usize) -> impl Iterator<Item = &DayRow<'a>> {
        self.saved.days.iter().filter(move |day| day.policy == self.name(policy))
    }

    fn daily_costs(&self, policy: usize) -> Vec<f64> {
        self.days_under(policy).map(|day| day.realised_cost).collect()
    }

    fn day_axis(&self) -> Axis {
        let days = self.days_under(self.saved.baseline).map(|row| row.day.to_owned());
        Axis::days(&days.collect::<Vec<_>>())
    }

    /// By period.
    fn daily_savings(&self, policy: usize) -> Vec<Vec<f64>> {
        let costs =
            |policy| self.days_under(policy).map(|day| day.realised_cost - day.store_credit);
        let mut savings =
            costs(self.saved.baseline).zip(costs(policy)).map(|(base, own)| base - own);
        let lengths = self.saved.summary.periods.iter().map(|own| own.policies[policy].totals.days);
        lengths.map(|days| savings.by_ref().take(days).collect()).collect()
    }

    fn days(&self, page: &mut Page) {
        let lines = self.drawn().map(|policy| self.line(policy, &self.daily_costs(policy)));
        let guide = "Stored heat moves cost from one day to another, so a single day can favour any policy.";
        page.section("Daily costs", guide);
        let panel = Panel::new(&format!("Cost, {}", self.currency), lines);
        page.chart(&Chart::new(self.day_axis(), [panel]));
    }

    fn one_day(&self, page: &mut Page) {
        let [own, other] = self.pair();
        let days = self.days_under(own).zip(self.days_under(other));
        let days = days.map(|(own, other)| (own.day, own.realised_cost, other.realised_cost));
        let widest = days.max_by(|a, b| (a.1 - a.2).abs().total_cmp(&(b.1 - b.2).abs()));
        let Some((day, cost, rival)) = widest.filter(|_| own != other) else { return };
        let whole = |policy: usize| {
            Operation::new(&self.saved.summary.subject, &self.saved.dispatches[policy])
        };
        let chart = |(policy, cost): (usize, f64)| {
            let title = format!("{}: {} {}", self.name(policy), number(cost, 0), self.currency);
            whole(policy).on(day).chart().titled(&title)
        };
        let guide = format!("{day}, when the two costs differed most. {}", whole(own).guide());
        page.section("One day side by side", &guide);
        page.charts_abreast(&[(other, rival), (own, cost)].map(chart));
    }

    fn costs(&self, page: &mut Page) {
        let row = |label: &str, cell: &dyn Fn(usize) -> Cell| -> Vec<Cell> {
            std::iter::once(label.into()).chain(self.drawn().map(cell)).collect()
        };
        let mut rows = Vec::new();
        let kinds = self.policies[self.saved.baseline].totals.costs.by_kind();
        for (index, (kind, _)) in kinds.into_iter().enumerate() {
            let cost = |policy: usize| self.policies[policy].totals.costs.by_kind()[index].1;
            if self.drawn().any(|policy| cost(policy).abs() >= 0.5) {
                rows.push(row(&kind.replace('_', " "), &|policy| {
                    at!(self.policies[policy], totals.costs).member(kind, &cost(policy)).cell(0)
                }));
            }
        }
        rows.push(row("All", &|own| at!(self.policies[own], totals.realised_cost).cell(0)));
        rows.push(row("Expected by the plans", &|own| {
            at!(self.policies[own], totals.expected_cost).cell(0)
        }));
        let names: Vec<&str> = self.drawn().map(|policy| self.name(policy)).collect();
        page.section("Costs", &format!("In {}. Income counts as a negative cost.", self.currency));
        page.table(&[&["Kind"][..], &names].concat(), &rows, 1);
        let of_period = |period: &Located<'_, PeriodStandings>| {
            let policies = by_name(&at!(period, policies));
            row(&days_of(period.period), &|own| at!(policies[own], totals.realised_cost).cell(0))
        };
        let summary = Located::root(&self.saved.summary);
        let rows: Vec<Vec<Cell>> = at!(summary, periods).items().iter().map(of_period).collect();
        if rows.len() > 1 {
            page.table(&[&["Period"][..], &names].concat(), &rows, 1);
        }
    }
}
