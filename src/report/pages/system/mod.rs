//! The page of `system`: every run in brief, and in detail the two that the reader chooses.

mod across;
mod flows;
mod pair;
mod run;
mod tables;

use heatplan_common::text::number;
use heatplan_system::SystemRun;

use crate::{
    report::page::{Located, Page, at},
    results::saved::SavedSystem,
};
use flows::Colours;
use run::Run;

pub fn page(saved: &SavedSystem<'_>) -> Page {
    let (runs, currency) =
        (at!(Located::root(&saved.summary), runs).items(), &saved.summary.currency);
    let saving = |run: &SystemRun| run.saving.unwrap_or(0.0).max(0.0);
    let most_saving =
        runs.iter().enumerate().rev().max_by(|a, b| saving(a.1).total_cmp(&saving(b.1)));
    let Some((main, best)) = most_saving else {
        return Page::new("Whole system", "The study has no runs.");
    };
    let baseline =
        runs.iter().position(|run| Some(run.run) == best.baseline_run && saving(best) > 0.0);
    let (label, hours) = (&best.label, number(best.accounts.covered_hours, 0));
    let answer = match baseline {
        Some(baseline) => format!(
            "Over {hours} hours, “{label}” saves {} {currency} against “{}”.",
            number(saving(best), 0),
            runs[baseline].label
        ),
        None => format!(
            "Over {hours} hours, the system of “{label}” costs {} {currency}.",
            number(best.accounts.total_cost, 0)
        ),
    };
    let mut page = Page::new("Whole system · Power and heat", &answer);
    let per_mwh = format!("{currency}/MWh");
    if best.accounts.welfare > 0.0 {
        page.figure("Welfare", at!(best, accounts.welfare).cell(0), currency);
    }
    page.figure("Total cost", at!(best, accounts.total_cost).cell(0), currency);
    let prices = at!(best, accounts.consumer_price);
    page.figure("Power price for consumers", at!(prices, power).cell(2), &per_mwh);
    page.figure("Heat price for consumers", at!(prices, heat).cell(2), &per_mwh);
    page.figure("Net CO₂", at!(best, accounts.co2_t).cell(0), "t");
    tables::overview(&mut page, &runs, currency);

    let all = saved.summary.runs.iter().zip(&saved.columns);
    let all: Vec<Run<'_>> = all.map(|(summary, columns)| Run { summary, columns }).collect();
    let colours = Colours::of(&all);
    across::capacities(&mut page, &all, &colours);
    across::trends(&mut page, &all, currency);

    // Where no run saves anything, the first is the main one, and the last stands beside it.
    let reference = baseline.unwrap_or(runs.len() - 1);
    let labels: Vec<String> = runs.iter().map(|run| run.label.clone()).collect();
    page.chooser(["Reference run", "Main run"], &labels, [reference, main]);
    let guide = "The tables are of the main run. Marginal value is a year's profit less fixed \
        cost, for each unit of capacity: zero for whatever the model was free to size.";
    page.section("Capacities", guide);
    pair::capacities(&mut page, &all);
    for (index, run) in runs.iter().enumerate() {
        page.while_chosen(index, index == main, |page| tables::assets(page, run, currency));
    }
    pair::operation(&mut page, &all, &all[main], &colours);
    pair::prices(&mut page, &all, currency);
    pair::availability(&mut page, &all);
    page.assumption("Model", "One linear program for each run, which knows the whole period in \
        advance. There is no grid and no trade, and each store ends at the level at which it began.");
    page.assumption(
        "Prices",
        "Each is the cost of one more MWh in its step. Where capacity is \
        built, the dearest steps also pay for it.",
    );
    let step = number(all[main].step_hours(), 0);
    page.assumption("Time", &format!("“{label}” has {hours} hours in {step}-hour steps."));
    page
}
