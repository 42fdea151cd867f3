//! A unit's table, such as `[heat_pump.NAME]`.

use heatplan_series::toml_file::{Allowed, Entry};
use jiff::tz::TimeZone;

use super::{Fuel, Quantities};
use crate::{
    Commitment, Unit, UnitKind, UnitParameters, UnitState, plant::Outage, quantity::Quantity,
};

const AMOUNT: Allowed = Allowed::NOT_NEGATIVE;
/// Above 1 where the flue gas condenses, because fuel is counted by its lower heating value.
const EFFICIENCY: Allowed = Allowed::between(0.01, 1.5);
const HOURS: Allowed = Allowed::between(0.0, 8784.0);

/// The rest of the plant, which a unit may refer to.
pub(super) struct Context<'a> {
    pub zone: &'a TimeZone,
    pub fuels: &'a [Fuel<'a>],
    pub names: &'a [&'a str],
    pub kinds: &'a [UnitKind],
}

/// The unit and its initial state.
pub(super) fn read(
    kind: UnitKind,
    name: &str,
    entry: &Entry<'_>,
    context: &Context<'_>,
) -> Option<(Unit, UnitState)> {
    let path = format!("{}.{name}", kind.table());
    let mut table = Quantities { section: entry.section()?, path };
    let mut parameters = UnitParameters {
        heat_max_mw: table.required("heat_max_mw", AMOUNT, "20.0"),
        heat_min_mw: table.optional("heat_min_mw", AMOUNT, 0.0),
        heat_cost: table.optional("heat_cost", Allowed::ANY, 0.0),
        heat_taxes: table.sum("heat_taxes"),
        heat_tax_divisor: table.optional("heat_tax_divisor", Allowed::between(0.01, 100.0), 1.0),
        start_cost: table.optional("start_cost", AMOUNT, 0.0),
        stop_cost: table.optional("stop_cost", AMOUNT, 0.0),
        ramp_mw_per_h: table.optional("ramp_mw_per_h", AMOUNT, f64::INFINITY),
        ..UnitParameters::default()
    };
    read_conversion(kind, &mut table, &mut parameters);
    if kind.burns_fuel() {
        read_fuel(&mut table, &mut parameters, context.fuels);
    }
    check_ranges(kind, &table, &parameters);
    let section = &mut table.section;
    let outages = section.get("outages").and_then(|outages| outages.list()).unwrap_or_default();
    let supplier = if kind.draws_power() { section.get("supplied_by") } else { None };
    let mut unit = Unit {
        name: name.to_owned(),
        kind,
        commitment: None,
        must_run: section.get("must_run").and_then(|must| must.boolean()).unwrap_or(false),
        min_up_h: section.number("min_up_h", HOURS).unwrap_or(0.0),
        min_down_h: section.number("min_down_h", HOURS).unwrap_or(0.0),
        supplied_by: supplier.and_then(|supplier| read_supplier(&supplier, context)),
        parameters,
        outages: outages.iter().filter_map(|outage| read_outage(outage, context.zone)).collect(),
    };
    let chosen =
        section.get("commitment").and_then(|c| c.one_of("commitment", &["day-ahead", "real-time"]));
    let day_ahead = chosen.map_or(kind.makes_power(), |index| index == 0);
    unit.commitment = switches(&unit).then_some(if day_ahead {
        Commitment::DayAhead
    } else {
        Commitment::RealTime
    });
    let initial = section.section("initial").map(|initial| UnitState::read(initial, &unit));
    Some((unit, initial.unwrap_or_default()))
}

fn switches(unit: &Unit) -> bool {
    let p = &unit.parameters;
    let needs_on_off =
        [&p.heat_min_mw, &p.power_min_mw, &p.start_cost, &p.stop_cost, &p.fuel_when_on_mw];
    unit.kind == UnitKind::Extraction
        || unit.min_up_h + unit.min_down_h > 0.0
        || needs_on_off.iter().any(|value| !value.is_zero())
}

/// The keys that say how the kind turns its input into heat and power.
fn read_conversion(kind: UnitKind, table: &mut Quantities<'_>, p: &mut UnitParameters<Quantity>) {
    p.efficiency = match kind {
        UnitKind::BackPressure => {
            p.power_to_heat = table.required("power_to_heat", Allowed::between(0.001, 10.0), "0.4");
            table.required("total_efficiency", EFFICIENCY, "0.9")
        }
        UnitKind::Extraction => {
            p.power_to_heat = table.required("power_to_heat", Allowed::between(0.0, 10.0), "0.6");
            p.power_max_mw = table.required("power_max_mw", AMOUNT, "250.0");
            p.power_offset_mw = table.optional("power_offset_mw", Allowed::ANY, 0.0);
            p.power_loss_per_heat =
                table.optional("power_loss_per_heat", Allowed::between(0.0, 1.0), 0.0);
            table.required("power_efficiency", Allowed::between(0.01, 1.0), "0.35")
        }
        UnitKind::HeatPump => table.required("cop", Allowed::between(0.1, 30.0), "3.0"),
        UnitKind::ElectricBoiler | UnitKind::Boiler => {
            table.required("efficiency", EFFICIENCY, "0.96")
        }
        UnitKind::Solar | UnitKind::WasteHeat => Quantity::Constant(1.0),
    };
    if kind.makes_power() {
        p.power_min_mw = table.optional("power_min_mw", AMOUNT, 0.0);
        p.power_subsidy = table.optional("power_subsidy", Allowed::ANY, 0.0);
    }
    if kind.draws_power() {
        p.power_taxes = table.sum("power_taxes");
    }
}

fn read_fuel(table: &mut Quantities<'_>, p: &mut UnitParameters<Quantity>, fuels: &[Fuel<'_>]) {
    let names: Vec<&str> = fuels.iter().map(|fuel| fuel.name).collect();
    let named = table.section.required("fuel", "\"gas\"");
    if let Some(index) = named.and_then(|fuel| fuel.one_of("fuel", &names)) {
        p.fuel_price = fuels[index].price.clone();
        p.co2_t_per_mwh = fuels[index].co2_t_per_mwh.clone();
    }
    p.fuel_when_on_mw = table.optional("fuel_when_on_mw", AMOUNT, 0.0);
}

fn check_ranges(kind: UnitKind, table: &Quantities<'_>, p: &UnitParameters<Quantity>) {
    table.check_order(("heat_min_mw", &p.heat_min_mw), ("heat_max_mw", &p.heat_max_mw));
    if kind == UnitKind::Extraction {
        table.check_order(("power_min_mw", &p.power_min_mw), ("power_max_mw", &p.power_max_mw));
        table.check_order(
            ("power_offset_mw", &p.power_offset_mw),
            ("power_max_mw", &p.power_max_mw),
        );
    } else if let Some((ratio, heat)) = p.power_to_heat.constant().zip(p.heat_max_mw.constant()) {
        let most = Quantity::Constant((ratio * heat * 1e9).round() / 1e9);
        table
            .check_order(("power_min_mw", &p.power_min_mw), ("power_to_heat x heat_max_mw", &most));
    }
}

fn read_supplier(entry: &Entry<'_>, context: &Context<'_>) -> Option<usize> {
    let index = entry.one_of("unit", context.names)?;
    if !context.kinds[index].makes_power() {
        let fault = format!("names `{}`, which makes no power", context.names[index]);
        entry.report(fault, "name a back_pressure or extraction unit");
    }
    Some(index)
}

fn read_outage(entry: &Entry<'_>, zone: &TimeZone) -> Option<Outage> {
    let mut section = entry.section()?;
    let [from, to] =
        ["from", "to"].map(|key| section.required(key, "2026-01-14T06:00:00")?.moment(zone));
    let heat_max_mw = section.number("heat_max_mw", AMOUNT);
    let (from, to) = from.zip(to)?;
    if to <= from {
        entry.report(
            "does not end after it starts",
            "make `to` later than `from`; `to` is excluded",
        );
    }
    Some(Outage { from, to, heat_max_mw })
}
