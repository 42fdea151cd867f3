//! Settings that are legal, but seldom meant.

use heatplan_series::{Severity, Warning, WarningCode};

use crate::{Asset, Plant, Reserve, Store};

/// What is odd, and what follows from it.
type Advice = (String, String);

impl Plant {
    /// Warnings about values that are legal but seldom meant.
    pub fn warnings(&self) -> Vec<String> {
        self.warning_details().iter().map(Warning::to_string).collect()
    }

    /// [`Self::warnings`] with their codes.
    pub fn warning_details(&self) -> Vec<Warning> {
        let unsupplied = self.check_network().into_iter().map(|problem| {
            (problem.cause, format!("the plant is planned as it stands; {}", problem.fix))
        });
        let far_backups = self.reserves.iter().flat_map(|reserve| self.far_backups(reserve));
        let warning = |(message, action): Advice| {
            let message = format!("{}: {message}", self.file);
            Warning::new(WarningCode::PlantSetting, Severity::Warning, message, action)
                .about(&self.file)
        };
        let all = self.free_costs().chain(unsupplied).chain(self.idle_commitments());
        all.chain(far_backups).map(warning).collect()
    }

    fn free_costs(&self) -> impl Iterator<Item = Advice> {
        let trades = self.units.iter().any(|unit| unit.kind.trades_power())
            || self.stores.iter().any(Store::is_battery);
        let free_unserved = self.prices_unserved && self.site.unserved_cost.is_zero();
        let unserved = (
            "`heat.unserved_cost` is 0, so leaving demand unmet is free",
            "heat is made only where that earns money",
        );
        let imbalance = (
            "`market.imbalance_cost` is 0, so departing from the position is free",
            "the position is the power that the plant means to run",
        );
        [(free_unserved, unserved), (trades && self.site.imbalance_cost.is_zero(), imbalance)]
            .into_iter()
            .filter(|(applies, _)| *applies)
            .map(|(_, (message, action))| (message.to_owned(), action.to_owned()))
    }

    fn idle_commitments(&self) -> impl Iterator<Item = Advice> {
        let idle = self.units.iter().filter(|u| u.asks_for_day_ahead && u.commitment.is_none());
        idle.map(|unit| {
            (
                format!("`{}` is committed day-ahead, but has no on/off to commit", unit.name),
                "it runs as needed: give it `heat_min_mw`, a `start_cost` or a minimum time".into(),
            )
        })
    }

    fn far_backups(&self, reserve: &Reserve) -> Vec<Advice> {
        let has_provider = |node: usize| {
            let is_there = |asset| matches!(asset, Asset::Unit(it) if self.units[it].node == node);
            reserve.providers.iter().any(|provider| is_there(provider.asset))
        };
        let boilers = reserve.backup.iter().map(|index| &self.units[*index]);
        let far = boilers.filter(|boiler| self.nodes.len() > 1 && !has_provider(boiler.node));
        far.map(|boiler| {
            let (product, name) = (reserve.kind.name(), &boiler.name);
            (
                format!(
                    "`{name}` backs up `{product}`, but no unit of that reserve is at its node"
                ),
                "it is not counted: name a boiler at their node".into(),
            )
        })
        .collect()
    }
}
