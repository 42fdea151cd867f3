//! The table `[planning]` of `site.toml`.

use heatplan_series::toml_file::{Allowed, Section};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use crate::{
    BidSign, HeatModel, PlanOptions, Policy, PriceModel, RunOptions,
    engine::options::MAX_LOOK_AHEAD_H, studies::plan::TIME_LIMIT,
};

/// It is stored with each decision, defaults included, since those may change.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Choices {
    policy: Policy,
    scenarios: usize,
    seed: u64,
    look_ahead_h: Option<f64>,
    cvar_weight: f64,
    cvar_level: f64,
    gap: f64,
    pub time_limit_s: f64,
    heat_model: HeatModel,
    price_model: PriceModel,
    bid_sign: BidSign,
}

impl Choices {
    pub fn read(mut section: Option<Section<'_>>) -> Self {
        let (usual, section) = (RunOptions::default(), &mut section);
        let policies: Vec<&str> = Policy::ALL
            .into_iter()
            .filter(|own| *own != Policy::Hindsight)
            .map(Policy::name)
            .collect();
        let mut whole = |key, least, most| section.as_mut()?.get(key)?.whole(least, most);
        let (scenarios, seed) = (whole("scenarios", 1, 5000), whole("seed", 0, u32::MAX));
        let mut number =
            |key, least, most| section.as_mut()?.number(key, Allowed::between(least, most));
        Self {
            scenarios: scenarios.map_or(usual.scenarios, |count| count as usize),
            seed: seed.map_or(usual.seed, u64::from),
            look_ahead_h: number("look_ahead_h", 0.0, MAX_LOOK_AHEAD_H),
            cvar_weight: number("cvar_weight", 0.0, 1.0).unwrap_or(usual.cvar_weight),
            cvar_level: number("cvar_level", 0.0, 0.9999).unwrap_or(usual.cvar_level),
            gap: number("gap", 0.0, 1.0).unwrap_or(usual.solve.gap),
            time_limit_s: number("time_limit_s", 0.0, 7200.0).unwrap_or(TIME_LIMIT),
            policy: word(section, "policy", &policies).unwrap_or(Policy::Curves),
            heat_model: word(section, "heat_model", &["auto", "ar"]).unwrap_or_default(),
            price_model: word(section, "price_model", &["auto", "ar", "garch"]).unwrap_or_default(),
            bid_sign: word(section, "bid_sign", &["sales-positive", "purchases-positive"])
                .unwrap_or_default(),
        }
    }

    pub fn request(&self) -> PlanOptions {
        let Self {
            scenarios,
            seed,
            look_ahead_h,
            cvar_weight,
            cvar_level,
            heat_model,
            price_model,
            ..
        } = *self;
        let mut options = RunOptions {
            scenarios,
            seed,
            look_ahead_h,
            cvar_weight,
            cvar_level,
            heat_model,
            price_model,
            ..RunOptions::default()
        };
        (options.solve.gap, options.solve.time_limit) = (self.gap, Some(self.time_limit_s));
        PlanOptions {
            policy: Some(self.policy),
            bid_sign: self.bid_sign,
            options,
            ..PlanOptions::default()
        }
    }
}

fn word<T: DeserializeOwned>(
    section: &mut Option<Section<'_>>,
    key: &'static str,
    words: &[&str],
) -> Option<T> {
    let index = section.as_mut()?.get(key)?.one_of("choice", words)?;
    serde_json::from_value(words[index].into()).ok()
}
