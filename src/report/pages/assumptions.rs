//! The options of a run, in words.

use super::counted;
use crate::report::page::{Field, Page};

/// What a policy does, for a reader who has not seen the manual.
fn meaning(policy: &str) -> Option<&'static str> {
    Some(match policy {
        "deterministic" => "a fixed position in the power market, planned on one forecast",
        "stochastic" => "a fixed position in the power market, planned on many scenarios",
        "curves" => "bids whose volume depends on the price, planned on many scenarios",
        "hindsight" => "the whole period planned at once, knowing everything; no plant can do this",
        "paper-deterministic" => {
            "the forecasts and the deterministic plan of Nielsen et al. (2016)"
        }
        "paper-stochastic" => "their stochastic plan",
        "forecasts" => "a deterministic plan on heatplan's forecasts",
        "fan" => "those forecasts with a stochastic plan",
        "look-ahead" => "bid curves that also plan for the days after",
        "estimated-midnight" => "the same, without knowing the state at midnight beforehand",
        "stepwise" => "the same, and each day is run step by step, knowing only the past",
        "paper-stepwise" => "the paper's deterministic plan, run under the same conditions",
        _ => return None,
    })
}

/// Explains each of `policies`.
pub fn policies<'a>(page: &mut Page<'_>, policies: impl IntoIterator<Item = &'a str>) {
    for (policy, meaning) in policies.into_iter().filter_map(|p| Some((p, meaning(p)?))) {
        page.assumption(
            &format!("Policy “{policy}”"),
            &format!("{}{}.", meaning[..1].to_uppercase(), &meaning[1..]),
        );
    }
}

/// The days that a backtest ran over.
pub fn periods(page: &mut Page<'_>, options: &Field<'_>) {
    let periods: Vec<String> =
        options.at("periods").items().iter().map(|p| p.text().replace("..", " to ")).collect();
    let start = match options.at("warm_up_days").number() {
        days if days > 0.0 => format!("after a warm-up of {}", counted(days, "day")),
        _ => "from the given state".to_owned(),
    };
    page.assumption("Periods", &format!("{}. Each starts {start}.", periods.join(", ")));
}

/// How each day was run once the market had cleared.
pub fn settlement(page: &mut Page<'_>, options: &Field<'_>) {
    let day = match options.at("settlement").text().as_str() {
        "whole-day" => "Each day is re-dispatched once, knowing its true demand, which flatters it",
        _ => "Each day is re-dispatched at every step, knowing only the past",
    };
    let midnight = match options.at("midnight_state").text().as_str() {
        "known" => "knows the true",
        _ => "estimates the",
    };
    page.assumption(
        "Operation",
        &format!("{day}. The morning's plan {midnight} state at midnight."),
    );
}

/// Where the fans came from.
pub fn forecasts(page: &mut Page<'_>, options: &Field<'_>) {
    let text = |key: &str| options.at(key).text();
    let forecasts = format!(
        "Heat model “{}” and price model “{}”, issued at 10:00 the day before from the data known \
         then. Scenarios are drawn with seed {}.",
        text("heat_model"),
        text("price_model"),
        text("seed")
    );
    page.assumption("Forecasts", &forecasts);
}

/// How many scenarios a day's fan had.
pub fn fan_size(page: &mut Page<'_>, scenarios: f64) {
    page.assumption("Fan", &format!("{} for each day.", counted(scenarios, "scenario")));
}

/// How each day was forecast and solved.
pub fn planning(page: &mut Page<'_>, options: &Field<'_>) {
    forecasts(page, options);
    fan_size(page, options.at("scenarios").number());
    let look_ahead = match options.at("look_ahead_h").number() {
        0.0 => "None: a plan ends at midnight.".to_owned(),
        hours if hours > 0.0 => format!("{} past the delivery day.", counted(hours, "hour")),
        _ => "As far past the delivery day as suits the plant's stores.".to_owned(),
    };
    page.assumption("Look-ahead", &look_ahead);
    solving(page, options);
}

/// What was minimised, and how closely.
pub fn solving(page: &mut Page<'_>, options: &Field<'_>) {
    let percent = |share: f64| format!("{}%", (share * 1e8).round() / 1e6);
    let aim = match options.at("cvar_weight").number() {
        weight if weight > 0.0 => format!(
            "the expected cost, with a weight of {weight} on the worst {} of outcomes,",
            percent(1.0 - options.at("cvar_level").number())
        ),
        _ => "the expected cost".to_owned(),
    };
    let gap = percent(options.at("solve").at("gap").number());
    page.assumption(
        "Solving",
        &format!("A plan aims to minimise {aim} to within {gap} of turnover."),
    );
}
