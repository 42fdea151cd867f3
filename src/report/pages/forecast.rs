//! The page of `forecast`.

use super::{assumptions, counted, fan_bands, numbers, texts};
use crate::report::{
    Results, Table,
    page::{Axis, Cell, Chart, Colour, Field, Page, Panel, Series},
    text::{number, percent},
};

/// Heat demand or the price.
struct Target<'a> {
    key: &'static str,
    name: &'static str,
    unit: String,
    scores: Field<'a>,
    table: Option<&'a Table>,
}

pub fn page(results: &Results) -> Page<'_> {
    let summary = Field::of(results);
    let table = results.tables().get("quantiles");
    let price_unit = format!("{}/MWh", summary.at("currency").text());
    let targets: Vec<Target<'_>> =
        [("heat", "Heat demand", "MW".to_owned()), ("price", "Power price", price_unit)]
            .into_iter()
            .map(|(key, name, unit)| Target { key, name, unit, scores: summary.at(key), table })
            .filter(|target| target.scores.exists())
            .collect();
    let misses: Vec<String> = targets.iter().map(Target::miss).collect();
    let answer = format!(
        "Over {} the day-ahead forecasts missed {} on average.",
        counted(summary.at("days").number(), "day"),
        misses.join(" and ")
    );
    let mut page = Page::new(results, "Forecasts against outcomes", &answer);
    for Target { name, unit, scores, .. } in &targets {
        page.figure(&format!("{name}: mean error"), scores.at("mae").cell(2), unit);
        page.figure(
            &format!("{name}: within the 90% band"),
            scores.at("coverage_90").percent(0),
            "",
        );
    }

    page.section("Bands and outcomes", "Each day as it was forecast at 10:00 the day before.");
    let axis = Axis::time(texts(table, "time"), &summary.at("timezone").text());
    page.chart(&Chart::new(axis, targets.iter().map(Target::bands)));
    calibration(&mut page, &targets);
    page.section("Error by hour", "The bias is the forecast less the outcome.");
    page.charts_abreast(&targets.iter().map(Target::errors_by_hour).collect::<Vec<_>>());
    scores(&mut page, &targets, results.tables().get("scores"));

    let options = summary.at("provenance").at("options");
    let periods: Vec<String> =
        options.at("periods").items().iter().map(|p| p.text().replace("..", " to ")).collect();
    page.assumption("Periods", &format!("{}.", periods.join(", ")));
    assumptions::forecasts(&mut page, &options.at("forecasts"));
    assumptions::fan_size(&mut page, options.at("forecasts").at("scenarios").number());
    page
}

impl Target<'_> {
    fn column(&self, suffix: &str) -> &[f64] {
        numbers(self.table, &format!("{}_{suffix}", self.key))
    }

    fn miss(&self) -> String {
        let Self { name, unit, scores, .. } = self;
        let share = Some(scores.at("mape").number()).filter(|share| share.is_finite());
        let share =
            share.map(|share| format!(" ({})", percent(Some(share), 1))).unwrap_or_default();
        format!(
            "the {} by {} {unit}{share}",
            name.to_lowercase(),
            number(scores.at("mae").number(), 1)
        )
    }

    fn bands(&self) -> Panel {
        let lines = [
            Series::line("forecast", Colour::nth(0), self.column("forecast")),
            Series::line("outcome", Colour::INK, self.column("outcome")),
        ];
        let series = fan_bands(self.table, self.key).into_iter().chain(lines);
        Panel::new(&format!("{}, {}", self.name, self.unit), series)
    }

    /// The percentage of outcomes at or below the quantile at `level` percent.
    fn share_below(&self, level: f64) -> f64 {
        let pairs = self.column("outcome").iter().zip(self.column(&format!("q{level:02}")));
        let known = pairs.filter(|(outcome, _)| outcome.is_finite());
        mean(known.map(|(outcome, quantile)| if outcome <= quantile { 100.0 } else { 0.0 }))
    }

    fn errors_by_hour(&self) -> Chart {
        let hours: Vec<f64> = (0..24).map(f64::from).collect();
        let by_hour = |shape: fn(f64) -> f64| -> Vec<f64> {
            let of_hour = |hour: &f64| {
                let pairs = self.column("forecast").iter().zip(self.column("outcome"));
                let steps = numbers(self.table, "hour").iter().zip(pairs).filter(|s| s.0 == hour);
                mean(steps.map(|(_, (forecast, outcome))| shape(forecast - outcome)))
            };
            hours.iter().map(of_hour).collect()
        };
        let series = [
            Series::line("mean error", Colour::nth(0), &by_hour(f64::abs)),
            Series::line("bias", Colour::GREY, &by_hour(|error| error)).dashed(),
        ];
        let panel = Panel::new(&format!("{}, {}", self.name, self.unit), series);
        Chart::new(Axis::numbers("Hour of the day, local time", &hours), [panel])
    }
}

/// The mean of the values that are known.
fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let known: Vec<f64> = values.filter(|value| value.is_finite()).collect();
    known.iter().sum::<f64>() / known.len() as f64
}

fn calibration(page: &mut Page<'_>, targets: &[Target<'_>]) {
    let levels = [5.0, 10.0, 25.0, 50.0, 75.0, 90.0, 95.0];
    let chart = |target: &Target<'_>| {
        let series = [
            Series::line("ideal", Colour::GREY, &levels).dashed(),
            Series::line("seen", Colour::nth(0), &levels.map(|level| target.share_below(level))),
        ];
        let panel = Panel::new(&format!("{}: outcomes below, %", target.name), series);
        Chart::new(Axis::numbers("Quantile of the fan, %", &levels), [panel])
    };
    let guide = "An honest fan has a quarter of the outcomes below its 25% quantile, and so on. A \
        line flatter than the ideal means that the fan is too narrow.";
    page.section("Calibration", guide);
    page.charts_abreast(&targets.iter().map(chart).collect::<Vec<_>>());
}

fn scores(page: &mut Page<'_>, targets: &[Target<'_>], by_day: Option<&Table>) {
    let row = |Target { name, unit, scores, .. }: &Target<'_>| {
        let mut cells: Vec<Cell> = vec![format!("{name}, {unit}").into()];
        cells.extend(["mae", "bias", "crps"].map(|key| scores.at(key).cell(2)));
        let shares = ["coverage_90", "skill_vs_yesterday", "skill_vs_ar"];
        cells.extend(shares.map(|key| scores.at(key).percent(1)));
        cells
    };
    let guide = "CRPS scores the whole fan, and lower is better. The last two columns tell by how \
        much the mean error is below that of repeating yesterday, and of the paper's models.";
    page.section("Scores", guide);
    let headers =
        ["", "Mean error", "Bias", "CRPS", "In 90% band", "Gain on yesterday", "Gain on “ar”"];
    page.table(&headers, &targets.iter().map(row).collect::<Vec<_>>(), 1);
    let series = texts(by_day, "series");
    if series.len() > targets.len() {
        let row = |(index, name): (usize, &String)| {
            let cell = |column: &str| numbers(by_day, column).get(index).copied();
            let figures = [("horizon_day", 0), ("mae", 2), ("crps", 2)]
                .map(|(column, decimals)| number(cell(column).unwrap_or(f64::NAN), decimals));
            let cells = std::iter::once(name.clone()).chain(figures);
            cells.chain([percent(cell("coverage_90"), 1)]).map(Cell::from).collect()
        };
        let rows: Vec<Vec<Cell>> = series.iter().enumerate().map(row).collect();
        page.table(&["", "Days ahead", "Mean error", "CRPS", "In 90% band"], &rows, 1);
    }
}
