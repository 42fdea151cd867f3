//! The page of `forecast`.

use heatplan_common::text::{number, percent};
use heatplan_forecasting::ar::{ArCoefficients, ArEquation};
use heatplan_series::statistics::finite_mean;

use super::{assumptions, counted, fan_bands};
use crate::{
    report::page::{Axis, Cell, Chart, Colour, Located, Page, Panel, Series, at},
    results::{
        Scores,
        saved::{HorizonScores, SavedForecast, ScoredSeries},
    },
};

/// Heat demand or the price.
struct Target<'a> {
    name: &'static str,
    unit: String,
    scores: Located<'a, Scores>,
    steps: &'a ScoredSeries<'a>,
}

pub fn page(saved: &SavedForecast<'_>) -> Page {
    let summary = Located::root(&saved.summary);
    let price_unit = format!("{}/MWh", summary.currency.as_deref().unwrap_or_default());
    let targets = [
        ("Heat demand", "MW".to_owned(), at!(summary, heat), &saved.heat),
        ("Power price", price_unit, at!(summary, price), &saved.price),
    ];
    let targets: Vec<Target<'_>> = (targets.into_iter())
        .filter_map(|(name, unit, scores, steps)| {
            Some(Target { name, unit, scores: scores.some()?, steps: steps.as_ref()? })
        })
        .collect();
    let misses: Vec<String> = targets.iter().map(Target::miss).collect();
    let answer = format!(
        "Over {} the day-ahead forecasts missed {} on average.",
        counted(summary.days as f64, "day"),
        misses.join(" and ")
    );
    let mut page = Page::new("Forecasts against outcomes", &answer);
    for Target { name, unit, scores, .. } in &targets {
        page.figure(&format!("{name}: mean error"), at!(scores, mae).cell(2), unit);
        page.figure(
            &format!("{name}: within the 90% band"),
            at!(scores, coverage_90).percent(0),
            "",
        );
    }

    page.section("Bands and outcomes", "Each day as it was forecast at 10:00 the day before.");
    let axis = Axis::time(saved.times, &summary.timezone);
    page.chart(&Chart::new(axis, targets.iter().map(Target::bands)));
    calibration(&mut page, &targets);
    page.section("Error by hour", "The bias is the forecast less the outcome.");
    let errors = targets.iter().map(|target| target.errors_by_hour(saved.hours));
    page.charts_abreast(&errors.collect::<Vec<_>>());
    scores(&mut page, &targets, &saved.horizons);
    autoregressions(&mut page, &at!(summary, ar_coefficients));

    page.assumption("Periods", &format!("{}.", assumptions::listed(&saved.settings.periods)));
    assumptions::forecasts(&mut page, &saved.settings.forecasts);
    assumptions::fan_size(&mut page, &saved.settings.forecasts);
    page
}

impl Target<'_> {
    fn miss(&self) -> String {
        let Self { name, unit, scores, .. } = self;
        let share =
            scores.mape.map(|share| format!(" ({})", percent(Some(share), 1))).unwrap_or_default();
        format!("the {} by {} {unit}{share}", name.to_lowercase(), number(scores.mae, 1))
    }

    fn bands(&self) -> Panel {
        let lines = [
            Series::line("forecast", Colour::nth(0), self.steps.forecast),
            Series::line("outcome", Colour::INK, self.steps.outcome),
        ];
        let series = fan_bands(self.steps.bands).into_iter().chain(lines);
        Panel::new(&format!("{}, {}", self.name, self.unit), series)
    }

    /// The percentage of outcomes at or below their `quantiles`.
    fn share_below(&self, quantiles: &[f64]) -> f64 {
        let pairs = self.steps.outcome.iter().zip(quantiles);
        let known = pairs.filter(|(outcome, _)| outcome.is_finite());
        finite_mean(&Vec::from_iter(
            known.map(|(outcome, quantile)| if outcome <= quantile { 100.0 } else { 0.0 }),
        ))
    }

    fn errors_by_hour(&self, hour_of_step: &[f64]) -> Chart {
        let hours: Vec<f64> = (0..24).map(f64::from).collect();
        let by_hour = |shape: fn(f64) -> f64| -> Vec<f64> {
            let of_hour = |hour: &f64| {
                let pairs = self.steps.forecast.iter().zip(self.steps.outcome);
                let steps = hour_of_step.iter().zip(pairs).filter(|s| s.0 == hour);
                finite_mean(&Vec::from_iter(
                    steps.map(|(_, (forecast, outcome))| shape(forecast - outcome)),
                ))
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

fn calibration(page: &mut Page, targets: &[Target<'_>]) {
    let chart = |target: &Target<'_>| {
        let quantiles = target.steps.quantiles.iter();
        let (levels, seen): (Vec<f64>, Vec<f64>) =
            quantiles.map(|(level, own)| (f64::from(*level), target.share_below(own))).unzip();
        let series = [
            Series::line("ideal", Colour::GREY, &levels).dashed(),
            Series::line("seen", Colour::nth(0), &seen),
        ];
        let panel = Panel::new(&format!("{}: outcomes below, %", target.name), series);
        Chart::new(Axis::numbers("Quantile of the fan, %", &levels), [panel])
    };
    let guide = "An honest fan has a quarter of the outcomes below its 25% quantile, and so on. A \
        line flatter than the ideal means that the fan is too narrow.";
    page.section("Calibration", guide);
    page.charts_abreast(&targets.iter().map(chart).collect::<Vec<_>>());
}

fn scores(page: &mut Page, targets: &[Target<'_>], horizons: &[HorizonScores<'_>]) {
    let row = |Target { name, unit, scores, .. }: &Target<'_>| {
        vec![
            format!("{name}, {unit}").into(),
            at!(scores, mae).cell(2),
            at!(scores, bias).cell(2),
            at!(scores, crps).cell(2),
            at!(scores, coverage_90).percent(1),
            at!(scores, skill_vs_yesterday).percent(1),
            at!(scores, skill_vs_ar).percent(1),
        ]
    };
    let guide = "CRPS scores the whole fan, and lower is better. The last two columns tell by how \
        much the mean error is below that of repeating yesterday, and of the paper's models.";
    page.section("Scores", guide);
    let headers =
        ["", "Mean error", "Bias", "CRPS", "In 90% band", "Gain on yesterday", "Gain on “ar”"];
    page.table(&headers, &targets.iter().map(row).collect::<Vec<_>>(), 1);
    if horizons.len() > targets.len() {
        let row = |own: &HorizonScores<'_>| {
            let cells = [
                own.series.to_owned(),
                number(own.horizon_day, 0),
                number(own.mae, 2),
                number(own.crps, 2),
                percent(Some(own.coverage_90), 1),
            ];
            cells.map(Cell::from).into()
        };
        let rows: Vec<Vec<Cell>> = horizons.iter().map(row).collect();
        page.table(&["", "Days ahead", "Mean error", "CRPS", "In 90% band"], &rows, 1);
    }
}

fn autoregressions(page: &mut Page, both: &Located<'_, ArCoefficients>) {
    if both.is_empty() {
        return;
    }
    let guide = "Equations 38 and 41 of Nielsen et al. (2016) on the first day. ar.toml has every \
        digit, for --ar-coefficients, and ar_fits.csv has each day.";
    page.section("Coefficients of “ar”", guide);
    // The fourth weight is that of a lag for heat, and that of heat for the price.
    let row = |name: &str, own: Located<'_, ArEquation>, fourth: usize| {
        let mut cells = vec![Cell::none(); 5];
        for (weight, column) in at!(own, coefficients).items().iter().zip([0, 1, 2, fourth]) {
            cells[column] = weight.cell(5);
        }
        [vec![name.into()], cells, vec![at!(own, sigma).cell(3)]].concat()
    };
    let heat = at!(both, heat).some().map(|own| row("Heat demand", own, 3));
    let price = at!(both, price).some().map(|own| row("Power price", own, 4));
    let headers = ["", "1 h before", "2 h", "24 h", "25 h", "Heat demand", "σ of the noise"];
    page.table(&headers, &Vec::from_iter(heat.into_iter().chain(price)), 1);
}
