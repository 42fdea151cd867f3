//! The options of a run, in words.

use heatplan_series::Period;

use super::{counted, days_of};
use crate::{
    report::page::Page,
    results::{
        MidnightState, Settlement,
        saved::{BacktestSettings, FanSettings, Header, PlanningSettings},
    },
};

/// What a policy does, for a reader who has not seen the manual.
fn meaning(policy: &str) -> Option<&'static str> {
    Some(match policy {
        "deterministic" => "a fixed position in the power market, planned on one forecast",
        "stochastic" => "a fixed position in the power market, planned on many scenarios",
        "break-even" => {
            "each unit bid at the price where its heat costs what heat is worth, on one forecast"
        }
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
pub fn policies<'a>(page: &mut Page, policies: impl IntoIterator<Item = &'a str>) {
    for (policy, meaning) in policies.into_iter().filter_map(|p| Some((p, meaning(p)?))) {
        page.assumption(
            &format!("Policy “{policy}”"),
            &format!("{}{}.", meaning[..1].to_uppercase(), &meaning[1..]),
        );
    }
}

/// `periods` one after the other.
pub fn listed(periods: &[Period]) -> String {
    periods.iter().copied().map(days_of).collect::<Vec<_>>().join(", ")
}

/// The days that a backtest ran over.
pub fn periods(page: &mut Page, settings: &BacktestSettings) {
    let start = match settings.warm_up_days {
        0 => "from the given state".to_owned(),
        days => format!("after a warm-up of {}", counted(days.into(), "day")),
    };
    page.assumption("Periods", &format!("{}. Each starts {start}.", listed(&settings.periods)));
}

/// How each day was run once the market had cleared.
pub fn settlement(page: &mut Page, settings: &BacktestSettings) {
    let day = match settings.settlement {
        Settlement::WholeDay => {
            "Each day is re-dispatched once, knowing its true demand, which flatters it"
        }
        Settlement::Stepwise => "Each day is re-dispatched at every step, knowing only the past",
    };
    let midnight = match settings.midnight_state {
        MidnightState::Known => "knows the true",
        MidnightState::Estimated => "estimates the",
    };
    page.assumption(
        "Operation",
        &format!("{day}. The morning's plan {midnight} state at midnight."),
    );
}

/// Where the fans came from.
pub fn forecasts(page: &mut Page, fan: &FanSettings) {
    let FanSettings { heat_model, price_model, seed, .. } = fan;
    let mut forecasts = format!(
        "Heat model “{heat_model}” and price model “{price_model}”, issued at 10:00 the day before \
         from the data known then. Scenarios are drawn with seed {seed}."
    );
    for (series, _) in fan.ar_coefficients.equations() {
        forecasts += &format!(" The {series} model's coefficients were given, and not fitted.");
    }
    page.assumption("Forecasts", &forecasts);
}

/// What holds for every figure on reserves.
pub fn reserves(page: &mut Page) {
    let text = "The plant is taken not to move the capacity price. The market's rules are those of \
        the plant file, whose defaults are second-hand: check them against your operator's terms.";
    page.assumption("Reserves", text);
}

/// How many scenarios a day's fan had.
pub fn fan_size(page: &mut Page, fan: &FanSettings) {
    page.assumption("Fan", &format!("{} for each day.", counted(fan.scenarios as f64, "scenario")));
}

/// How each day was forecast and solved.
pub fn planning(page: &mut Page, settings: &PlanningSettings) {
    forecasts(page, &settings.fan);
    fan_size(page, &settings.fan);
    let look_ahead = match settings.look_ahead_h {
        Some(0.0) => "None: a plan ends at midnight.".to_owned(),
        Some(hours) => format!("{} past the delivery day.", counted(hours, "hour")),
        None => "As far past the delivery day as suits the plant's stores.".to_owned(),
    };
    page.assumption("Look-ahead", &look_ahead);
    solving(page, settings);
}

/// What was minimised, and how closely.
pub fn solving(page: &mut Page, settings: &PlanningSettings) {
    let percent = |share: f64| format!("{}%", (share * 1e8).round() / 1e6);
    let aim = match settings.cvar_weight {
        weight if weight > 0.0 => format!(
            "the expected cost, with a weight of {weight} on the worst {} of outcomes,",
            percent(1.0 - settings.cvar_level)
        ),
        _ => "the expected cost".to_owned(),
    };
    let gap = percent(settings.solve.gap);
    page.assumption(
        "Solving",
        &format!("A plan aims to minimise {aim} to within {gap} of turnover."),
    );
}

/// The version, the command and the inputs.
pub fn made_by(page: &mut Page, Header { command, provenance, .. }: &Header) {
    let hashes = provenance.inputs.iter().map(|(role, hash)| format!("{role} {hash:.12}"));
    let made_by = format!(
        "heatplan {} {command}. SHA-256 of the inputs: {}. All figures are in summary.json.",
        provenance.version,
        hashes.collect::<Vec<_>>().join(", ")
    );
    page.assumption("Made by", &made_by);
}
