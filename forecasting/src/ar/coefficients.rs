//! The coefficients of the two equations as users see them, and their file.

use std::path::Path;

use heatplan_series::{
    InputError, Problem,
    toml_file::{Allowed, Document, Section},
};
use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::{HEAT_LAGS_H, PRICE_LAGS_H};
use crate::{HeatModel, MAX_DAYS, PriceModel, auto::Target};

const FORMAT: i64 = 1;
const WEIGHTS: Allowed = Allowed::between(-1e6, 1e6);
/// How often over a shock may grow within a forecast. Fits lie near a unit root, on either side
/// of it, so stationarity would be too much to ask.
const MOST_GROWTH: f64 = 100.0;

/// Equations 38 and 41 of Nielsen et al. (2016). As an option, one that is `None` is fitted.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ArCoefficients {
    /// Heat demand in MW, on its values 1, 2, 24 and 25 hours before.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub heat: Option<ArEquation>,
    /// The price per MWh, on its values 1, 2 and 24 hours before, and perhaps on heat demand.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub price: Option<ArEquation>,
}

/// One autoregression.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ArEquation {
    /// The weight of each lag, then that of heat if the model has it.
    pub coefficients: Vec<f64>,
    /// The standard deviation of an hour's noise.
    pub sigma: f64,
    /// The end of the data that it was fitted to. No earlier forecast may use it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fitted_until: Option<Timestamp>,
}

impl ArCoefficients {
    /// Reads a file such as the `ar.toml` that `heatplan forecast` saves.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        let document = Document::read(path)?;
        let mut root = document.root(FORMAT)?;
        let [heat, price] = [Target::Heat, Target::Price]
            .map(|target| ArEquation::read(root.section(table_of(target))?, target));
        drop(root);
        document.finish()?;
        let found = Self { heat, price };
        if found.is_empty() {
            let problem = Problem::new("there are no coefficients", "add [heat], [price] or both");
            return Err(problem.in_file(document.name()).into());
        }
        Ok(found)
    }

    /// The file that [`ArCoefficients::read`] reads, with every digit.
    pub fn to_toml(&self) -> String {
        let mut text = format!("format = {FORMAT}\n");
        for (name, ArEquation { coefficients, sigma, fitted_until }) in self.equations() {
            text += &format!("\n[{name}]\ncoefficients = {coefficients:?}\nsigma = {sigma:?}\n");
            text.extend(fitted_until.map(|time| format!("fitted_until = \"{time}\"\n")));
        }
        text
    }

    /// Whether it has neither equation.
    pub fn is_empty(&self) -> bool {
        self.heat.is_none() && self.price.is_none()
    }

    /// Those that it has, as `heat` and `price`.
    pub fn equations(&self) -> impl Iterator<Item = (&'static str, &ArEquation)> {
        let both = [(Target::Heat, &self.heat), (Target::Price, &self.price)];
        both.into_iter().filter_map(|(target, own)| Some((table_of(target), own.as_ref()?)))
    }

    /// Refuses an equation that the chosen models would leave unused.
    pub fn check_models(&self, heat: HeatModel, price: PriceModel) -> Result<(), InputError> {
        let unused = self.equations().filter_map(|(name, _)| {
            let model = if name == "heat" { heat.to_string() } else { price.to_string() };
            let cause = format!("the {name} model `{model}` takes no coefficients");
            let fix = format!("choose the {name} model `ar`, or leave [{name}] out of them");
            (model != "ar").then(|| Problem::new(cause, fix).in_file("--ar-coefficients"))
        });
        InputError::unless_empty(unused.collect())
    }
}

impl ArEquation {
    /// An equation that any forecast may use.
    pub fn new(coefficients: &[f64], sigma: f64) -> Self {
        Self { coefficients: coefficients.to_vec(), sigma, fitted_until: None }
    }

    fn read(mut section: Section<'_>, target: Target) -> Option<Self> {
        let list = section.required("coefficients", "[1.35, -0.40, 0.42, -0.37]");
        let sigma = section.required("sigma", "26.66");
        let sigma = sigma.and_then(|entry| entry.number(Allowed::NOT_NEGATIVE));
        let fitted_until = section.get("fitted_until").and_then(|entry| {
            let fix = "write it as \"2026-01-14T09:00:00Z\", or leave it out";
            entry.text()?.parse().map_err(|_| entry.report("is not a time in UTC", fix)).ok()
        });
        let list = list?;
        let numbers: Vec<_> = list.list()?.iter().map(|item| item.number(WEIGHTS)).collect();
        let coefficients: Vec<f64> = numbers.into_iter().collect::<Option<_>>()?;
        if let Some((fault, fix)) = fault(&coefficients, target) {
            list.report(fault, fix);
        }
        Some(Self { coefficients, sigma: sigma?, fitted_until })
    }

    /// Refuses an equation that a forecast issued `now` cannot use.
    pub(super) fn check(&self, target: Target, now: Timestamp) -> Result<(), Problem> {
        let name = table_of(target);
        let problem = if let Some((fault, fix)) = fault(&self.coefficients, target) {
            Problem::new(format!("`{name}.coefficients` {fault}"), fix)
        } else if let Some((fault, fix)) = Allowed::NOT_NEGATIVE.fault(self.sigma) {
            Problem::new(format!("`{name}.sigma` {fault}"), fix)
        } else if let Some(until) = self.fitted_until.filter(|until| *until > now) {
            let cause = format!(
                "[{name}] was fitted to data up to {until}, which a forecast issued at {now} cannot know"
            );
            Problem::new(cause, "fit it to earlier days, or remove `fitted_until` to allow this")
        } else {
            return Ok(());
        };
        Err(problem.in_file("--ar-coefficients"))
    }
}

fn table_of(target: Target) -> &'static str {
    match target {
        Target::Heat => "heat",
        Target::Price => "price",
    }
}

/// What is wrong with a list of coefficients, and the fix.
fn fault(coefficients: &[f64], target: Target) -> Option<(String, &'static str)> {
    let (lags, order): (&[usize], _) = match target {
        Target::Heat => (&HEAT_LAGS_H, "list the weights of heat 1, 2, 24 and 25 hours before"),
        Target::Price => (
            &PRICE_LAGS_H,
            "list the weights of the price 1, 2 and 24 hours before, and then that of heat",
        ),
    };
    if !(lags.len()..=4).contains(&coefficients.len()) {
        return Some((format!("has {} number(s)", coefficients.len()), order));
    } else if coefficients.iter().any(|weight| WEIGHTS.fault(*weight).is_some()) {
        return Some(("has a number out of all range".to_owned(), order));
    }
    let mut response = vec![1.0];
    for hour in 1..24 * (MAX_DAYS + 1) {
        let terms = lags.iter().zip(coefficients).filter(|(lag, _)| **lag <= hour);
        let next: f64 = terms.map(|(lag, weight)| weight * response[hour - lag]).sum();
        if next.abs() > MOST_GROWTH {
            let fault = format!("is explosive: a shock grows {MOST_GROWTH}-fold in {hour} hour(s)");
            return Some((
                fault,
                "check the order and the signs; the lags' weights sum to about 1",
            ));
        }
        response.push(next);
    }
    None
}
