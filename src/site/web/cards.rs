//! The row at the top: the next gate, the units, the stores and the imbalance.

use heatplan_series::{Severity, TimeGrid, Warning, WarningCode};
use heatplan_site::store::{Decision, Kind, Stage};

use super::{
    html::{Tone, bar, big, card, escape, figure, hint, pill},
    room::{Room, Shown, day_name},
};
use crate::{Result, report::page::Colour, site::orders_name};

impl Room<'_> {
    pub fn cards(&self) -> Result<String> {
        Ok([self.gate(), self.units(), self.stores()?, self.imbalance()].concat())
    }

    fn gate(&self) -> String {
        let (site, (kind, day)) = (self.site, self.site.next_gate());
        let closure = site.closure(kind, day);
        let minutes = (closure.duration_since(site.now).as_secs() + 59) / 60;
        let left = match minutes / 60 {
            0 => format!("in {minutes} min"),
            hours => format!("in {hours} h {} min", minutes % 60),
        };
        let day_word = if site.day_of(closure) == site.day(0) { "" } else { "tomorrow, " };
        let mut body = big(&self.clock(closure, "%H:%M"), &format!("{day_word}{left}"));
        body += &hint(&format!("The {} for {}", orders_name(kind), day_name(day)));
        match self
            .orders
            .iter()
            .map(|own| &own.decision)
            .find(|own| (own.kind, own.day) == (kind, day))
        {
            Some(orders) => {
                body += &format!("<p>{}</p>", stage(orders));
                let id = if kind == Kind::Bid { "bids" } else { "offers" };
                body += &format!("<p class=\"links\"><a href=\"#{id}\">Look at the {id}</a></p>");
                if orders.approved_by.is_none() {
                    let name = format!(
                        "<input type=\"hidden\" name=\"orders\" value=\"{}\">",
                        orders.name()
                    );
                    body += &self.form(
                        "/approve",
                        &name,
                        &format!("Approve version {}", orders.version),
                    );
                }
            }
            None if site.now < site.opening(kind, day) => {
                body += &pill(
                    Tone::Plain,
                    &format!("To be made {}", self.when(site.opening(kind, day))),
                );
            }
            None => body += &pill(Tone::Alarm, "Due, and not made yet"),
        }
        card("gate", "Next gate", &body)
    }

    fn units(&self) -> String {
        let plant = self.site.plant();
        let schedule = self.today.as_ref().and_then(Shown::schedule);
        let most = self.state.units.iter().map(|own| own.heat_mw).fold(1.0, f64::max);
        let row = |(index, (unit, now)): (usize, (&crate::Unit, &crate::UnitState))| {
            let (middle, amount) = match now.out_until {
                Some(end) => {
                    (pill(Tone::Alarm, &format!("Out until {}", self.when(end))), String::new())
                }
                None if now.heat_mw < 0.05 => (bar(0.0, "none"), "off".to_owned()),
                None => {
                    (bar(now.heat_mw / most, Colour::nth(index).code()), figure(now.heat_mw, 1))
                }
            };
            format!("<li><span>{}</span>{middle}<b>{amount}</b></li>", escape(&unit.name))
        };
        let rows: String =
            plant.units().iter().zip(&self.state.units).enumerate().map(row).collect();
        let body = match schedule {
            Some(_) => format!("<ul class=\"bars\">{rows}</ul>"),
            None => hint("There is no schedule for today. Enter the state, and replan."),
        };
        card("units", "To run now, MW of heat", &body)
    }

    fn stores(&self) -> Result<String> {
        let (site, plant) = (self.site, self.site.plant());
        let schedule = self.today.as_ref().and_then(Shown::schedule).map(|own| own.1);
        // The schedule has the columns that a capacity may follow.
        let values = schedule.as_ref().and_then(|own| {
            let (row, names) = (self.present_row(own), plant.columns());
            let columns = names.iter().filter_map(|name| {
                Some((name.as_str(), &own.source.table.numbers(name)?[row..=row]))
            });
            plant
                .values(
                    TimeGrid::new(site.step_of(site.now), site.settings.step, 1),
                    &columns.collect(),
                )
                .ok()?
                .pop()
        });
        let mut body = String::new();
        for (index, (store, level)) in plant.stores().iter().zip(&self.state.levels_mwh).enumerate()
        {
            let Some(values) = &values else { break };
            let capacity = values.stores[index].capacity_mwh;
            let own =
                schedule.iter().flat_map(|own| &own.stores).find(|own| own.name == store.name);
            let end = own.and_then(|own| own.level_mwh.last()).map_or(f64::NAN, |mwh| *mwh);
            body += &big(
                &figure(*level, 0),
                &format!("of {} MWh in {}", figure(capacity, 0), store.name),
            );
            body += &bar(level / capacity, if store.is_battery() { "#2f6fae" } else { "#c8502a" });
            body += &hint(&format!("{} MWh at midnight, by the schedule", figure(end, 0)));
        }
        body += &hint(&match site.store.last_measured(site.now)? {
            Some(event) => format!("Last measured at {}", self.when(event.time)),
            None => "Never measured".to_owned(),
        });
        Ok(if plant.stores().is_empty() {
            String::new()
        } else {
            card("stores", "Stored now", &body)
        })
    }

    fn imbalance(&self) -> String {
        let replan = self.today.as_ref().and_then(|own| own.results.saved_replan().ok());
        let Some(summary) = replan.map(|own| own.summary) else { return String::new() };
        let is_unknown = |own: &Warning| {
            (own.code, own.severity) == (WarningCode::ClearingAssumed, Severity::Info)
        };
        if summary.warning_details.iter().any(is_unknown) {
            return card(
                "imbalance",
                "Imbalance today",
                &hint("Not known: today was traded without the site."),
            );
        }
        let mut body = big(
            &figure(summary.imbalance_mwh, 1),
            &format!("MWh from {}", self.when(summary.from)),
        );
        body += &match summary.trades.is_empty() {
            true => pill(Tone::Good, "Nothing to trade"),
            false => {
                let cost = format!(
                    "It costs {} {} unless it is traded",
                    figure(summary.imbalance_cost, 0),
                    summary.subject.currency
                );
                hint(&cost) + "<p class=\"links\"><a href=\"#trades\">What to trade</a></p>"
            }
        };
        card("imbalance", "Imbalance today", &body)
    }
}

/// Where orders stand, and who approved them.
pub fn stage(orders: &Decision) -> String {
    let stage = match orders.stage {
        Stage::Released => pill(Tone::Good, "In the outbox"),
        Stage::Withheld => pill(Tone::Alarm, "Did not go out"),
        _ if orders.approved_by.is_some() => pill(Tone::Caution, "Not in the outbox yet"),
        _ => pill(Tone::Caution, "Waiting for approval"),
    };
    let approval =
        orders.approved_by.as_ref().map(|who| pill(Tone::Good, &format!("Approved by {who}")));
    stage + &approval.unwrap_or_default()
}
