//! A unit's table, such as `[heat_pump.NAME]`.

use heatplan_series::toml_file::Entry;

use super::{Context, outage, points};
use crate::{
    Commitment, Unit, UnitKind, UnitParameters, UnitState,
    fields::Fields,
    keys::{Table, key},
    quantity::Quantity,
};

/// The unit and its initial state.
pub(super) fn read(
    kind: UnitKind,
    name: &str,
    entry: &Entry<'_>,
    context: &Context<'_>,
) -> Option<(Unit, UnitState)> {
    let fields = Fields::of(Table::Unit(kind), &format!("{}.{name}", kind.table()), entry)?;
    let follows = fields.inner(Table::Follows);
    let mut parameters = read_parameters(kind, [&fields, &follows], context);
    check_ranges(kind, &fields, &parameters);
    let operating_points = points::read(kind, &fields, &mut parameters).unwrap_or_default();
    let mut unit = Unit {
        name: name.to_owned(),
        kind,
        commitment: None,
        asks_for_day_ahead: fields.word(&key::commitment) == Some(0),
        must_run: fields.flag(&key::must_run).unwrap_or_default(),
        min_up_h: fields.number(&key::min_up_h).unwrap_or_default(),
        min_down_h: fields.number(&key::min_down_h).unwrap_or_default(),
        supplied_by: fields.entry(&key::supplied_by).and_then(|unit| read_supplier(unit, context)),
        node: context.node(&fields, &key::unit_node).unwrap_or_default(),
        source: context.node(&fields, &key::source),
        follows: follows.entry(&key::followed_unit).and_then(|u| u.one_of("unit", context.names)),
        max_starts_per_day: fields.number(&key::max_starts_per_day).map(|starts| starts as u32),
        max_up_h: fields.number(&key::max_up_h),
        operating_points,
        parameters,
        outages: outage::of_unit(&fields, context.zone),
    };
    check_conflicts(&fields, &unit);
    let day_ahead = is_committed_day_ahead(&fields, &unit, context);
    unit.commitment = switches(&unit).then_some(if day_ahead {
        Commitment::DayAhead
    } else {
        Commitment::RealTime
    });
    let initial = UnitState::read(&fields.inner(Table::Initial), &unit);
    Some((unit, initial))
}

fn is_committed_day_ahead(fields: &Fields<'_>, unit: &Unit, context: &Context<'_>) -> bool {
    let is_block = context.blocks.contains(&unit.name.as_str());
    if is_block && unit.asks_for_day_ahead {
        let cause = format!(
            "`{}` is committed day-ahead, but is in `market.block_orders`, where the auction \
             decides whether it runs",
            unit.name
        );
        fields.report("commitment", cause, "remove `commitment`, or take it out of `block_orders`");
    }
    let is_given = fields.entry(&key::commitment).is_some();
    unit.asks_for_day_ahead || !is_given && unit.kind.makes_power() && !is_block
}

fn switches(unit: &Unit) -> bool {
    let p = &unit.parameters;
    let needs_on_off =
        [&p.heat_min_mw, &p.power_min_mw, &p.start_cost, &p.stop_cost, &p.fuel_when_on_mw];
    unit.kind == UnitKind::Extraction
        || unit.max_starts_per_day.is_some()
        || unit.max_up_h.is_some()
        || !unit.operating_points.is_empty()
        || unit.min_up_h + unit.min_down_h > 0.0
        || needs_on_off.iter().any(|value| !value.is_zero())
}

/// The unit's own numbers, and those of its fuel.
fn read_parameters(
    kind: UnitKind,
    [fields, follows]: [&Fields<'_>; 2],
    context: &Context<'_>,
) -> UnitParameters<Quantity> {
    let names: Vec<&str> = context.fuels.iter().map(|(name, _)| *name).collect();
    let fuel = fields.entry(&key::fuel).and_then(|fuel| fuel.one_of("fuel", &names));
    let tables: Vec<_> =
        fuel.map(|fuel| &context.fuels[fuel].1).into_iter().chain([fields, follows]).collect();
    let mut parameters = UnitParameters::by_keys(|keys| Fields::quantity(&tables, keys));
    if !kind.burns_fuel() && !kind.draws_power() {
        parameters.efficiency = Quantity::Constant(1.0);
    }
    parameters
}

fn check_ranges(kind: UnitKind, table: &Fields<'_>, p: &UnitParameters<Quantity>) {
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

fn check_conflicts(fields: &Fields<'_>, unit: &Unit) {
    let name = &unit.name;
    if unit.source == Some(unit.node) {
        let cause = format!("`{name}` takes its heat from the node that it supplies");
        fields.report("source", cause, "name a colder node, or remove `source`");
    }
    if let Some(longest) = unit.max_up_h {
        let hours = [unit.min_up_h, longest].map(Quantity::Constant);
        fields.check_order(("min_up_h", &hours[0]), ("max_up_h", &hours[1]));
    }
    let limits = [key::max_up_h, key::max_starts_per_day];
    for limit in limits.iter().filter(|key| unit.must_run && fields.entry(key).is_some()) {
        let cause = format!("`{name}` must run, which `{}` could forbid", limit.name);
        fields.report(limit.name, cause, format!("remove `must_run` or `{}`", limit.name));
    }
}
