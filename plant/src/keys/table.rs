//! The table of keys. A row is `name: tables, type, what holds if it is absent, meaning;`.
//!
//! A row in a `struct` is a number that may vary. It is read, checked, fixed for each step and
//! averaged over long steps with no further code. `field as name` gives a field a name other than
//! the key's, and `or` adds a key that sets the same field in other tables.
//!
//! After a change, run the plant crate's tests with `HEATPLAN_REWRITE=1` to rewrite the manual.

use heatplan_series::toml_file::Allowed;

use super::{Absent::*, Key, Table, Table::*, Type::*};
use crate::UnitKind::*;

const ANY: Allowed = Allowed::ANY;
const AMOUNT: Allowed = Allowed::NOT_NEGATIVE;
const SHARE: Allowed = Allowed::between(0.0, 1.0);
const FRACTION: Allowed = Allowed::between(0.01, 1.0);
const EFFICIENCY: Allowed = Allowed::between(0.01, 1.5);
const HOURS: Allowed = Allowed::between(0.0, 8784.0);
const TICK: Allowed = Allowed::between(1e-6, 1e3);
const NO_LIMIT: super::Absent = Is(f64::INFINITY);
const NONE: super::Absent = Means("none");

const CHP: [Table; 2] = [Unit(BackPressure), Unit(Extraction)];
const BURNERS: [Table; 3] = [Unit(BackPressure), Unit(Extraction), Unit(Boiler)];
const CONSUMERS: [Table; 2] = [Unit(HeatPump), Unit(ElectricBoiler)];
const UNITS: [Table; 7] = [
    Unit(BackPressure),
    Unit(Extraction),
    Unit(HeatPump),
    Unit(ElectricBoiler),
    Unit(Boiler),
    Unit(Solar),
    Unit(WasteHeat),
];
const ALL_BUT_EXTRACTION: [Table; 6] = [
    Unit(BackPressure),
    Unit(HeatPump),
    Unit(ElectricBoiler),
    Unit(Boiler),
    Unit(Solar),
    Unit(WasteHeat),
];
const STORES: [Table; 2] = [Storage, Battery];
const OUTAGES: [Table; 2] = [Outage, PipeOutage];

pub(super) const REPLACED_BY_POINTS: [&str; 8] = [
    "heat_min_mw",
    "heat_max_mw",
    "power_min_mw",
    "power_to_heat",
    "efficiency",
    "total_efficiency",
    "cop",
    "fuel_when_on_mw",
];

keys! {
    /// The numbers of the plant as a whole.
    struct SiteParameters {
        unserved_cost: [Heat], Varying(AMOUNT), Means("above every unit"),
            "For demand that is not met. The default is the largest of 2.5 times `price_max`, \
             twice the dearest heat at that price, and ten times the dearest heat with free \
             power: in EUR, at least 10,000. An explicit 0 holds";
        surplus_cost: [Heat], Varying(AMOUNT), Is(0.0), "For heat that is dumped";
        surplus_max_mw: [Heat], Varying(AMOUNT), NO_LIMIT,
            "The coolers' capacity, over all nodes. Heat dumped beyond it also costs \
             `unserved_cost`";
        imbalance_cost: [Market], Varying(AMOUNT), Is(0.0),
            "For power that departs from the position, either way. At 0, the position is the \
             power of the schedule";
        co2_price as price: [Co2], Varying(AMOUNT), Is(0.0), "Per tonne of CO2";
        import_max_mw: [Grid], Varying(AMOUNT), NO_LIMIT, "The most power drawn from the grid";
        export_max_mw: [Grid], Varying(AMOUNT), NO_LIMIT, "The most power fed into the grid";
        own_load_mw: [Grid], Varying(ANY), Is(0.0),
            "Power that the site uses anyway; negative for its own wind or sun";
        import_cost: [Grid], Varying(AMOUNT), Is(0.0),
            "Per MWh of net import. Power from the plant's own units does not pay it";
        export_cost: [Grid], Varying(AMOUNT), Is(0.0), "Per MWh of net export";
    }

    /// A unit's numbers. Those that its kind lacks are 0.
    struct UnitParameters {
        heat_max_mw: UNITS, Varying(AMOUNT), Required("20.0"), "The most heat";
        heat_min_mw: UNITS, Varying(AMOUNT), Is(0.0), "The least heat while on";
        heat_cost: UNITS, Varying(ANY), Is(0.0), "Upkeep, per MWh of heat";
        heat_taxes: UNITS, Amounts, NONE,
            "Named amounts per MWh of heat, such as `{ nox = 1.2 }`, which are added up";
        heat_tax_divisor: UNITS, Varying(Allowed::between(0.01, 100.0)), Is(1.0),
            "Divides the sum of `heat_taxes`";
        start_cost: UNITS, Varying(AMOUNT), Is(0.0), "For each start";
        stop_cost: UNITS, Varying(AMOUNT), Is(0.0), "For each stop";
        ramp_mw_per_h: UNITS, Varying(AMOUNT), NO_LIMIT, "The fastest change of heat output";
        efficiency: [Unit(ElectricBoiler), Unit(Boiler)], Varying(EFFICIENCY), Required("0.96"),
            "Heat per power or fuel. It may pass 1, since flue gas can condense"
        or total_efficiency: [Unit(BackPressure)], Varying(EFFICIENCY), Required("0.9"),
            "Heat and power per fuel. It may pass 1, since flue gas can condense"
        or power_efficiency: [Unit(Extraction)], Varying(FRACTION), Required("0.35"),
            "Power per fuel with no heat taken"
        or cop: [Unit(HeatPump)], Varying(Allowed::between(0.1, 30.0)), Required("3.0"),
            "Heat per power";
        power_to_heat: [Unit(BackPressure)], Varying(Allowed::between(0.001, 10.0)),
            Required("0.4"), "Power per heat"
        or power_to_heat: [Unit(Extraction)], Varying(Allowed::between(0.0, 10.0)),
            Required("0.6"), "Power per heat on the back-pressure line";
        power_max_mw: [Unit(Extraction)], Varying(AMOUNT), Required("250.0"),
            "Power with no heat taken";
        power_loss_per_heat: [Unit(Extraction)], Varying(SHARE), Is(0.0),
            "Power lost per heat taken";
        power_offset_mw: [Unit(Extraction)], Varying(ANY), Is(0.0),
            "Power on the back-pressure line at no heat";
        power_min_mw: CHP, Varying(AMOUNT), Is(0.0), "The least power while on";
        power_subsidy: CHP, Varying(ANY), Is(0.0), "Earned per MWh of power produced";
        power_cost: CHP, Varying(ANY), Is(0.0), "Upkeep, per MWh of power produced";
        power_taxes: CONSUMERS, Amounts, NONE,
            "Named amounts per MWh of power drawn, which are added up";
        fuel_when_on_mw: BURNERS, Varying(AMOUNT), Is(0.0), "Fuel burnt just for being on";
        follows_share as share: [Follows], Varying(SHARE), Required("0.15"),
            "The most heat, as a share of the followed unit's heat in the same step";
        fuel_price as price: [Fuel], Varying(ANY), Is(0.0),
            "Per MWh of fuel; negative for a gate fee";
        co2_t_per_mwh: [Fuel], Varying(Allowed::between(0.0, 2.5)), Is(0.0),
            "Tonnes of CO2 per MWh of fuel. They are reported, and paid at `co2.price`";
    }

    /// A store's numbers.
    struct StoreParameters {
        capacity_mwh: STORES, Varying(AMOUNT), Required("500.0"), "The highest level";
        min_mwh: STORES, Varying(AMOUNT), Is(0.0), "The lowest level";
        charge_max_mw: STORES, Varying(AMOUNT), NO_LIMIT, "The fastest charge";
        discharge_max_mw: STORES, Varying(AMOUNT), NO_LIMIT, "The fastest discharge";
        charge_efficiency: STORES, Varying(FRACTION), Is(1.0),
            "The share of the charge that arrives";
        discharge_efficiency: STORES, Varying(FRACTION), Is(1.0),
            "The share of what is withdrawn that is delivered";
        loss_per_h: STORES, Varying(SHARE), Is(0.0), "The share of the level lost each hour";
        charge_cost: STORES, Varying(AMOUNT), Is(0.0), "Per MWh charged";
        end_value: STORES, VaryingOr(ANY, "auto"), Is(0.0),
            "Earned per MWh left after a plan's or a period's last step. `\"auto\"` is what it \
             would cost to replace";
        end_min_mwh: STORES, Varying(AMOUNT), Is(0.0),
            "The least level after the last step of a period or a `--fan`. If it is out of reach, \
             the store comes as close as it can, with a warning";
    }

    /// A pipe's numbers.
    struct PipeParameters {
        max_mw: [Pipe], Varying(AMOUNT), NO_LIMIT, "The most heat that is sent, in either direction";
        loss: [Pipe], Varying(Allowed::between(0.0, 0.99)), Is(0.0),
            "The share of the heat sent that does not arrive";
        cost: [Pipe], Varying(AMOUNT), Is(0.0), "Per MWh sent";
    }

    mod key {
        format: [Plant, State], Format, Required("1"), "The version of the file's layout: `1`";
        name: [Plant], Text, Reads("Plant"), "For reports";
        currency: [Plant], Text, Required("\"EUR\""),
            "Three letters. The history's price column names the same: `price_dkk_mwh` for \
             `\"DKK\"`";
        timezone: [Plant], Text, Required("\"Europe/Copenhagen\""),
            "An IANA name. It fixes the market's days, the calendars and the outages";
        heat: [Plant], Inner(Heat), NONE, "The costs of missing the demand";
        co2: [Plant], Inner(Co2), NONE, "Emissions";
        grid: [Plant], Inner(Grid), NONE, "The connection";
        market: [Plant], Inner(Market), NONE, "The day-ahead market";
        fuels as fuel: [Plant], Named(Fuel), NONE, "Fuels by name";
        back_pressure: [Plant], Named(Unit(BackPressure)), NONE,
            "CHP units with a fixed ratio of power to heat";
        extraction: [Plant], Named(Unit(Extraction)), NONE,
            "CHP units that can trade power for heat";
        heat_pump: [Plant], Named(Unit(HeatPump)), NONE, "Heat pumps";
        electric_boiler: [Plant], Named(Unit(ElectricBoiler)), NONE, "Electric boilers";
        boiler: [Plant], Named(Unit(Boiler)), NONE, "Boilers that burn a fuel";
        solar: [Plant], Named(Unit(Solar)), NONE, "Solar collectors";
        waste_heat: [Plant], Named(Unit(WasteHeat)), NONE, "Heat from industry, or a flue-gas condenser";
        storage: [Plant], Named(Storage), NONE, "Heat stores";
        battery: [Plant], Named(Battery), NONE, "Stores of power";
        nodes as node: [Plant], Named(Node), NONE, "Heat balances beside `main`";
        pipe: [Plant], Named(Pipe), NONE, "Pipes between nodes";
        reserve: [Plant], Named(Reserve), NONE, "The reserve products that the plant sells";

        step_minutes: [Market], Whole(5, 60), Means("the data's"),
            "The step that is planned and bid. The European market's is 15 since 2025-10-01: set \
             it if your history is hourly. 60 makes a quarter-hour backtest faster";
        price_min: [Market], Number(ANY), Means("−600 in EUR"),
            "The lowest price. Other currencies have no default";
        price_max: [Market], Number(ANY), Means("4,000 in EUR"),
            "The highest price. Other currencies have no default";
        price_tick: [Market], Number(TICK), Is(0.01), "What prices in `bids.csv` are rounded to";
        volume_tick_mw: [Market], Number(TICK), Is(0.1), "What its volumes are rounded to";
        max_points: [Market], Whole(2, 10_000), Is(200.0), "Of one curve, the limits included";
        gate_closure: [Market], Time, Reads("12:00"),
            "Central European time on the day before. A plan whose inputs reach past it says so";
        block_orders: [Market], List(&Text), NONE,
            "The units that may be bid as blocks. Each must trade power and have on/off, and may \
             not be an `extraction` unit";

        reserve_units as units: [Reserve], List(&Text), Required("[\"engine\"]"),
            "The prequalified CHP units, heat pumps, electric boilers and batteries";
        reserve_max as max_mw: [Reserve], Number(AMOUNT), Required("10.0"),
            "The prequalified volume. It may exceed what the units can hold";
        from_standstill: [Reserve], List(&Text), NONE,
            "Those of `units` that also count while off, outside outages and minimum down times";
        backup: [Reserve], List(&Text), NONE,
            "Boilers that can at once replace the heat that an activation takes from their node";
        endurance_h: [Reserve], Number(HOURS), Is(4.0),
            "How long the stores must be able to carry a full activation";
        share_max: [Reserve], Number(SHARE), Is(0.1),
            "The most that is offered, as a share of the volume lately procured in that hour";
        product_hours: [Reserve], Whole(1, 24), Is(1.0),
            "The length of one product. It must divide 24";
        reserve_volume_tick as volume_tick_mw: [Reserve], Number(TICK), Is(1.0),
            "The step of an offer's volume";
        reserve_price_tick as price_tick: [Reserve], Number(TICK), Is(0.01),
            "The step of an offer's price";
        payment: [Reserve], Word(&["as-cleared", "as-bid"]), Reads("as-cleared"),
            "Whether an award earns the market's price or the price of its own offer";
        reserve_gate as gate_closure: [Reserve], Time, Reads("07:30"),
            "Central European time on the day before, and not after the day-ahead gate";
        bid_margin: [Reserve], Number(AMOUNT), Is(10.0),
            "Per MWh. It is added to an up energy bid, and taken off a down one";
        shortfall_cost: [Reserve], Number(AMOUNT), Means("0.9 x `heat.unserved_cost`"),
            "Per MW and hour that is awarded and not held, beside the lost payment";

        fuel: BURNERS, Text, Required("\"gas\""), "The name of a `[fuel.NAME]`";
        supplied_by: CONSUMERS, Text, NONE,
            "A CHP unit. This unit draws only that unit's power, which then earns no subsidy";
        min_up_h: UNITS, Number(HOURS), Is(0.0), "The shortest run";
        min_down_h: UNITS, Number(HOURS), Is(0.0), "The shortest stop";
        max_up_h: UNITS, Number(Allowed::between(0.01, 8784.0)), Means("no limit"),
            "The longest run, also across midnight";
        max_starts_per_day: UNITS, Whole(0, 1000), Means("no limit"), "By local day";
        must_run: UNITS, Flag, Means("`false`"), "On whenever it is not out";
        commitment: UNITS, Word(&["day-ahead", "real-time"]),
            Means("`\"day-ahead\"` for CHP outside `block_orders`, else `\"real-time\"`"),
            "When on/off is decided. It fixes the hours, and not the output. A unit has on/off only with a minimum load, or a cost or limit on its starts and runs";
        initial: UNITS, Inner(Initial), Means("off"),
            "`{ on, heat_mw, for_h, starts_today }` before the first step, as in a state file";
        outages: UNITS, List(&Inner(Outage)), NONE,
            "Spans without the unit, or with less of it: \
             `[{ from = 2026-01-14T06:00:00, to = 2026-01-15T18:00:00 }]`";
        unit_node as node: UNITS, Text, Reads("main"), "The node that gets its heat";
        source: [Unit(HeatPump)], Text, Means("the surroundings"),
            "The node from which it takes its heat output less the power that it draws";
        follows: [Unit(WasteHeat)], Inner(Follows), NONE,
            "`{ unit, share }` ties it to another unit, as a flue-gas condenser is";
        operating_points: ALL_BUT_EXTRACTION, List(&Inner(OperatingPoint)), NONE,
            "A data sheet's load points, `[{ heat_mw, fuel_mw, power_mw }, ...]`, by rising heat";

        followed_unit as unit: [Follows], Text, Required("\"chp\""), "The unit that it follows";
        point_heat as heat_mw: [OperatingPoint], Number(AMOUNT), Required("5.0"), "The heat made";
        point_fuel as fuel_mw: [OperatingPoint], Number(AMOUNT), NONE,
            "The fuel burnt. A `back_pressure` unit and a `boiler` need it";
        point_power as power_mw: [OperatingPoint], Number(AMOUNT), NONE,
            "The power produced or drawn, positive either way. A `back_pressure` unit, a \
             `heat_pump` and an `electric_boiler` need it";

        outage_from as from: OUTAGES, Time, Required("2026-01-14T06:00:00"),
            "Its start, in local time. A time that the clock change skips or repeats needs its \
             offset";
        outage_to as to: OUTAGES, Time, Required("2026-01-14T06:00:00"), "Its end, excluded";
        derated_heat as heat_max_mw: [Outage], Number(AMOUNT), Is(0.0),
            "What is left of a unit, for a derating";
        derated_flow as max_mw: [PipeOutage], Number(AMOUNT), Is(0.0),
            "What is left of a pipe, for a derating";

        initial_mwh: STORES, Number(AMOUNT), Is(0.0), "The level before the first step";
        store_node as node: [Storage], Text, Reads("main"), "Where a heat store stands";
        charged_by: [Storage], List(&Text), Means("any heat at its node"),
            "The units whose heat can reach a heat store. They must stand at its node";

        demand_share: [Node], Number(SHARE), Is(0.0),
            "Its share of `heat_demand_mw`. The node `main` has the rest";
        demand_column: [Node], Text, NONE,
            "In place of a share: the column of its own load in MW, which comes on top of \
             `heat_demand_mw`";
        pipe_from as from: [Pipe], Text, Required("\"main\""), "The node that sends";
        pipe_to as to: [Pipe], Text, Required("\"harbour\""), "The node that receives";
        two_way: [Pipe], Flag, Means("`false`"), "Whether heat can also be sent back";
        pipe_outages as outages: [Pipe], List(&Inner(PipeOutage)), NONE,
            "Spans without the pipe, or with less of it, written as a unit's";

        column: [Column], Text, Required("\"temperature_c\""), "A column of the history or fan";
        curve: [Column], List(&List(&Number(ANY))), NONE,
            "Points `[x, y]` that the column is passed through";
        scale: [Column], Number(ANY), Is(1.0), "Multiplies the column, after any curve";
        offset: [Column], Number(ANY), Is(0.0), "Is added last";
        default: [Calendar], Inherited, Required("10.0"), "The value when no rule holds";
        calendar: [Calendar], List(&Inner(Rule)), Required("[{ hours = \"17-21\", value = 30.0 }]"),
            "Rules. The first that holds gives the value";
        value: [Rule], Inherited, Required("30.0"), "The value while all conditions hold";
        months: [Rule], List(&Whole(1, 12)), Means("all"), "Months by their numbers";
        weekdays: [Rule], List(&Word(&["mon", "tue", "wed", "thu", "fri", "sat", "sun"])),
            Means("all"), "Days of the week";
        dates: [Rule], List(&Time), Means("all"), "Days, such as 2026-12-25";
        hours: [Rule], Text, Means("all"), "Local hours without their end, such as `\"17-21\"`";

        time: [State], Time, Required("2026-01-13T09:45:00"),
            "When it was measured; local unless it has an offset";
        unit_states as unit: [State], Named(UnitState), NONE, "Units by name";
        storage_states as storage: [State], Named(StoreState), NONE, "Heat stores by name";
        battery_states as battery: [State], Named(StoreState), NONE, "Batteries by name";
        on: [Initial, UnitState], Flag, Means("`false`"), "Whether it runs";
        initial_heat as heat_mw: [Initial], Number(AMOUNT), Is(0.0), "Its heat output";
        measured_heat as heat_mw: [UnitState], Number(ANY), Is(0.0), "Its heat output";
        for_h: [Initial, UnitState], Number(AMOUNT), Means("long enough"),
            "How long it has been on or off. Without it, a running unit with `max_up_h` has just \
             started";
        starts_today: [Initial, UnitState], Whole(0, 1000), Is(0.0),
            "Its starts since local midnight, for `max_starts_per_day`";
        out_until: [UnitState], Time, NONE, "After a trip: when it can run again";
        level_mwh: [StoreState], Number(ANY), Required("120.0"), "What is in the store";
    }
}
