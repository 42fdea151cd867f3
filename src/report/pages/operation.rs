//! A dispatch as a chart, for every page that shows one.

use std::ops::Range;

use heatplan_plant::Carrier;
use jiff::Timestamp;

use crate::{
    report::page::{Axis, Chart, Colour, Panel, Series},
    results::{Subject, saved::DispatchColumns},
};

/// Less than this is a solver's rounding.
pub const NOTICEABLE_MW: f64 = 1e-3;

/// Some rows of a dispatch table.
pub struct Operation<'a> {
    subject: &'a Subject,
    columns: &'a DispatchColumns<'a>,
    rows: Range<usize>,
}

impl<'a> Operation<'a> {
    pub fn new(subject: &'a Subject, columns: &'a DispatchColumns<'a>) -> Self {
        Self { subject, columns, rows: 0..columns.times.len() }
    }

    /// The steps of one local day alone, written as `2026-01-15`.
    pub fn on(self, day: &str) -> Self {
        let is_that_day = |time: &String| {
            let local = time.parse::<Timestamp>().and_then(|t| t.in_tz(&self.subject.timezone));
            local.is_ok_and(|local| local.date().to_string() == day)
        };
        let times = self.columns.times;
        let first = times.iter().position(is_that_day).unwrap_or(0);
        let count = times[first..].iter().take_while(|time| is_that_day(time)).count();
        Self { rows: first..first + count, ..self }
    }

    /// A unit's or a store's colour, which depends on the plant alone.
    pub fn colour(&self, name: &str) -> Colour {
        let DispatchColumns { units, stores, .. } = self.columns;
        let store = || Colour::of_store(stores.iter().position(|s| s.name == name).unwrap_or(0));
        units.iter().position(|unit| unit.name == name).map_or_else(store, Colour::nth)
    }

    fn shown<'c, T>(&self, column: &'c [T]) -> &'c [T] {
        &column[self.rows.clone()]
    }

    pub fn axis(&self) -> Axis {
        Axis::time(self.shown(self.columns.times), &self.subject.timezone)
    }

    /// How to read the part of [`Self::heat`] that is below zero.
    pub fn guide(&self) -> String {
        let has_source = (0..self.columns.units.len()).any(|u| self.columns.source_mw(u).is_some());
        let source = if has_source { " feeds a heat pump," } else { "" };
        let pipes = if self.columns.pipes.is_empty() { "" } else { " is lost in pipes," };
        format!("Heat below zero goes into a store,{source}{pipes} or is dumped.")
    }

    /// The demand of all nodes.
    pub fn demand(&self) -> Vec<f64> {
        let mut demand = vec![0.0; self.rows.len()];
        for node in &self.columns.nodes {
            demand.iter_mut().zip(self.shown(node.demand_mw)).for_each(|(sum, mw)| *sum += mw);
        }
        demand
    }

    /// Heat by unit under the demand of all nodes. Heat that goes elsewhere is below zero.
    pub fn heat(&self) -> Panel {
        Panel::new("Heat, MW", self.heat_series())
    }

    pub fn heat_series(&self) -> Vec<Series> {
        let (columns, demand) = (self.columns, self.demand());
        let (mut series, mut missing) = (Vec::new(), demand.clone());
        let mut stack = |name: &str, colour: Colour, column: &[f64], sign: f64| {
            let values: Vec<f64> = self.shown(column).iter().map(|mw| sign * mw).collect();
            missing.iter_mut().zip(&values).for_each(|(rest, mw)| *rest -= mw);
            series.extend(stacked_if_used(name, colour, &values));
        };
        for unit in &columns.units {
            stack(unit.name, self.colour(unit.name), unit.heat_mw, 1.0);
        }
        for store in columns.stores_of(Carrier::Heat) {
            stack(store.name, self.colour(store.name), store.discharge_mw, 1.0);
            stack(store.name, self.colour(store.name), store.charge_mw, -1.0);
        }
        for (index, unit) in columns.units.iter().enumerate() {
            if let Some(taken) = columns.source_mw(index) {
                stack(&format!("source of {}", unit.name), Colour::nth(index), &taken, -1.0);
            }
        }
        stack("not served", Colour::INK, columns.unserved_mw, 1.0);
        stack("dumped", Colour::nth(8), columns.surplus_mw, -1.0);
        if !columns.pipes.is_empty() {
            // Every node's balance holds, so what is left over was lost on the way.
            let lost: Vec<f64> = missing.iter().map(|mw| mw.min(0.0)).collect();
            series.extend(stacked_if_used("lost in pipes", Colour::LOSS, &lost));
        }
        let name = if columns.nodes.len() > 1 { "demand of all nodes" } else { "demand" };
        series.push(Series::line(name, Colour::INK, &demand));
        series
    }

    pub fn price(&self) -> Panel {
        let prices = Series::line("", Colour::INK, self.shown(self.columns.price));
        Panel::new(&format!("Power price, {}/MWh", self.subject.currency), [prices]).low()
    }

    pub fn power(&self) -> Panel {
        let series = [
            Series::line("sold a day ahead", Colour::GREY, self.shown(self.columns.position_mw)),
            Series::line("delivered", Colour::INK, self.shown(self.columns.power_mw)).dashed(),
        ];
        Panel::new("Power, MW", series).low()
    }

    /// The levels of the heat stores, or of the batteries.
    pub fn levels(&self, carrier: Carrier) -> Panel {
        let stores = self.columns.stores_of(carrier);
        let levels =
            stores.map(|s| Series::level(s.name, self.colour(s.name), self.shown(s.level_mwh)));
        let label = if carrier == Carrier::Heat { "Stored heat, MWh" } else { "Stored power, MWh" };
        Panel::new(label, levels).low()
    }

    pub fn pipes(&self) -> Panel {
        let pipes = self.columns.pipes.iter().enumerate();
        let flows = pipes.map(|(i, p)| Series::line(p.name, Colour::nth(i), self.shown(p.flow_mw)));
        Panel::new("Heat sent into pipes, MW", flows).low()
    }

    /// Heat, price, power and what is stored, on one time axis.
    pub fn chart(&self) -> Chart {
        let [heat, power] = [Carrier::Heat, Carrier::Power].map(|carrier| self.levels(carrier));
        Chart::new(
            self.axis(),
            [self.heat(), self.pipes(), self.price(), self.power(), heat, power],
        )
    }
}

/// An area, unless it is empty.
pub fn stacked_if_used(name: &str, colour: Colour, values: &[f64]) -> Option<Series> {
    let is_used = values.iter().any(|mw| mw.abs() > NOTICEABLE_MW);
    is_used.then(|| Series::stacked(name, colour, values))
}
