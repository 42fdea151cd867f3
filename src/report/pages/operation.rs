//! A dispatch as a chart, for every page that shows one.

use std::ops::Range;

use heatplan_series::{HEAT_DEMAND, price_column};
use jiff::Timestamp;

use crate::report::{
    Table,
    page::{Axis, Chart, Colour, Field, Panel, Series},
};

/// Less than this is a solver's rounding.
const NOTICEABLE_MW: f64 = 1e-3;

/// Some rows of a dispatch table.
pub struct Operation<'a> {
    table: &'a Table,
    rows: Range<usize>,
    currency: String,
    zone: String,
}

impl<'a> Operation<'a> {
    pub fn new(summary: &Field<'_>, table: &'a Table) -> Self {
        let (currency, zone) = (summary.at("currency").text(), summary.at("timezone").text());
        Self { table, rows: 0..table.rows(), currency, zone }
    }

    /// The steps of one local day alone, written as `2026-01-15`.
    pub fn on(self, day: &str) -> Self {
        let is_that_day = |time: &String| {
            let local = time.parse::<Timestamp>().and_then(|time| time.in_tz(&self.zone));
            local.is_ok_and(|local| local.date().to_string() == day)
        };
        let first = self.times().iter().position(is_that_day).unwrap_or(0);
        let count = self.times()[first..].iter().take_while(|time| is_that_day(time)).count();
        Self { rows: first..first + count, ..self }
    }

    /// The units or stores that have the column `NAME.quantity`, in the plant's order.
    fn having(&self, quantity: &str) -> Vec<&'a str> {
        let headers = self.table.columns().iter().filter_map(|(name, _)| name.rsplit_once('.'));
        headers.filter(|(_, own)| *own == quantity).map(|(name, _)| name).collect()
    }

    pub fn units(&self) -> Vec<&'a str> {
        self.having("heat_mw")
    }

    /// A unit's or a store's colour, which depends on the plant alone.
    pub fn colour(&self, name: &str) -> Colour {
        let place = |names: Vec<&str>| names.iter().position(|known| *known == name);
        let store = || Colour::of_store(place(self.having("level_mwh")).unwrap_or(0));
        place(self.units()).map_or_else(store, Colour::nth)
    }

    pub fn column(&self, name: &str) -> &'a [f64] {
        self.table.numbers(name).and_then(|cells| cells.get(self.rows.clone())).unwrap_or_default()
    }

    pub fn times(&self) -> &'a [String] {
        self.table.texts("time").and_then(|cells| cells.get(self.rows.clone())).unwrap_or_default()
    }

    pub fn axis(&self) -> Axis {
        Axis::time(self.times(), &self.zone)
    }

    /// Heat by unit under the demand. What goes into a store, or is dumped, is below zero.
    pub fn heat(&self) -> Panel {
        let flow = |name: &str, colour: Colour, column: &str, sign: f64| {
            let values: Vec<f64> = self.column(column).iter().map(|mw| sign * mw).collect();
            let is_used = values.iter().any(|mw| mw.abs() > NOTICEABLE_MW);
            is_used.then(|| Series::stacked(name, colour, &values))
        };
        let own = |name: &str, quantity: &str, sign: f64| {
            flow(name, self.colour(name), &format!("{name}.{quantity}"), sign)
        };
        let mut series: Vec<Series> =
            self.units().iter().filter_map(|unit| own(unit, "heat_mw", 1.0)).collect();
        for store in self.having("level_mwh") {
            series.extend(own(store, "discharge_mw", 1.0));
            series.extend(own(store, "charge_mw", -1.0));
        }
        series.extend(flow("not served", Colour::INK, "unserved_mw", 1.0));
        series.extend(flow("dumped", Colour::nth(8), "surplus_mw", -1.0));
        series.push(Series::line("demand", Colour::INK, self.column(HEAT_DEMAND)));
        Panel::new("Heat, MW", series)
    }

    pub fn price(&self) -> Panel {
        let prices = Series::line("", Colour::INK, self.column(&price_column(&self.currency)));
        Panel::new(&format!("Power price, {}/MWh", self.currency), [prices]).low()
    }

    pub fn power(&self) -> Panel {
        let series = [
            Series::line("sold a day ahead", Colour::GREY, self.column("position_mw")),
            Series::line("delivered", Colour::INK, self.column("power_mw")).dashed(),
        ];
        Panel::new("Power, MW", series).low()
    }

    pub fn levels(&self) -> Panel {
        let level = |store: &str| {
            Series::level(store, self.colour(store), self.column(&format!("{store}.level_mwh")))
        };
        Panel::new("Stored heat, MWh", self.having("level_mwh").into_iter().map(level)).low()
    }

    /// Heat, price, power and stored heat on one time axis.
    pub fn chart(&self) -> Chart {
        Chart::new(self.axis(), [self.heat(), self.price(), self.power(), self.levels()])
    }
}
