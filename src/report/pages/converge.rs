//! The page of `converge`.

use super::{assumptions, counted, each};
use crate::report::{
    Results,
    page::{Axis, Cell, Chart, Colour, Field, Page, Panel, Series},
    text::percent,
};

pub fn page(results: &Results) -> Page<'_> {
    let summary = Field::of(results);
    let (options, currency) =
        (summary.at("provenance").at("options"), summary.at("currency").text());
    let (counts, enough) = (summary.at("counts").items(), summary.at("recommended_count"));
    let sizes = each(&counts, "count");
    let (day, size) = (summary.at("day").text(), counted(enough.number(), "scenario"));
    let tolerance = percent(Some(options.at("tolerance").number()), 2);
    let answer = match sizes.last() == Some(&enough.number()) {
        true => format!("For {day} use {size} or more: no smaller fan that was tried did as well."),
        false => format!(
            "For {day} a fan of {size} is enough: no larger one that was tried gained more than \
             {tolerance} of turnover."
        ),
    };
    let title = format!("{} · How many scenarios", summary.at("plant").text());
    let mut page = Page::new(results, &title, &answer);
    page.figure("Scenarios", enough.cell(0), "");
    if let Some(chosen) = counts.iter().find(|row| row.at("count").number() == enough.number()) {
        page.figure("Cost on new scenarios", chosen.at("out_of_sample_cost").cell(0), &currency);
        page.figure(
            "Above the best, at most",
            chosen.at("gap_interval").item(1).cell(0),
            &currency,
        );
        page.figure("Time to plan", chosen.at("seconds").cell(2), "s");
    }

    let guide = "Once the cost on new scenarios stops falling, more only take time. The band is \
        one standard deviation between plans. The cost on a plan's own scenarios varies with their \
        luck, and is too low on average.";
    page.section("Cost and run time", guide);
    page.chart(&chart(&summary, &counts, &currency));
    let row = |row: &Field<'_>| {
        let figures = ["count", "in_sample_cost", "out_of_sample_cost", "out_of_sample_sd"];
        let mut cells: Vec<Cell> = figures.map(|key| row.at(key).cell(0)).into();
        cells.extend([row.at("gap_interval").item(1).cell(0), row.at("seconds").cell(2)]);
        cells
    };
    page.text(&format!("Costs are in {currency}, for the delivery day and its look-ahead."));
    let headers = [
        "Scenarios",
        "On its own",
        "On new ones",
        "Deviation",
        "Above the best, at most",
        "Seconds",
    ];
    page.table(&headers, &counts.iter().map(row).collect::<Vec<_>>(), 0);

    assumptions::policies(&mut page, [summary.at("policy").text().as_str()]);
    let method = format!(
        "Each size was planned {} times, on fans of its own, and each plan was priced on {} other \
         scenarios. “At most” holds with 95% confidence. Other days may need other sizes.",
        options.at("repeats").text(),
        options.at("test_scenarios").text()
    );
    page.assumption("Method", &method);
    assumptions::forecasts(&mut page, &options);
    assumptions::solving(&mut page, &options);
    page
}

fn chart(summary: &Field<'_>, counts: &[Field<'_>], currency: &str) -> Chart {
    let (costs, spreads) = (each(counts, "out_of_sample_cost"), each(counts, "out_of_sample_sd"));
    let [low, high] = [-1.0, 1.0].map(|side| {
        costs.iter().zip(&spreads).map(|(cost, sd)| cost + side * sd).collect::<Vec<_>>()
    });
    let bound = vec![summary.at("lower_bound").number(); counts.len()];
    let series = [
        Series::band("", Colour::nth(0), &low, &high),
        Series::line("on new scenarios", Colour::nth(0), &costs),
        Series::line("on its own scenarios", Colour::nth(1), &each(counts, "in_sample_cost")),
        Series::line("estimate of the best possible", Colour::GREY, &bound).dashed(),
    ];
    let seconds = Series::line("", Colour::INK, &each(counts, "seconds"));
    Chart::new(
        Axis::logarithmic("Scenarios in the fan", &each(counts, "count")),
        [
            Panel::new(&format!("A plan's cost, {currency}"), series),
            Panel::new("Time to plan, s", [seconds]).low(),
        ],
    )
}
