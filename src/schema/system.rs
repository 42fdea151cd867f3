//! The keys of a system study. `like` and `tables` can supply most, so few are required.

use super::{
    Keys, any_of, anything, flag, list, named, number, one_or_list, table, text, whole, words,
};

pub fn study() -> Keys {
    let rows = [
        ("step_hours", "A step takes the mean of its hours"),
        ("first_hour", "The first row to use, counted from 1"),
        ("hours", "How many rows to use"),
    ];
    let numbers = [
        ("discount_rate", "For annuities"),
        ("co2_tax_per_t", "On net emissions"),
        ("co2_cap_t_per_year", "On net emissions"),
        ("co2_storage_cost_per_t", "On what is captured"),
        ("storage_scale", "Multiplies each heat store; 0 removes it"),
    ];
    let flags = [
        ("allow_surplus", "Whether supply may exceed demand"),
        ("thesis_heat_pump_error", "Sizes the stores' heat pumps by their power"),
        ("paper_calendar", "Reports by the paper_ columns of calendar.csv"),
    ];
    let site = table().required("max_mw", number(), "Shared by its technologies");
    Keys::file()
        .optional("tables", text(), "A folder of tables")
        .optional("profiles", list(text()), "Files of hourly columns")
        .optional("history", history(), "Takes one profile from a measured history")
        .optional("timezone", text(), "For the history, and the hours and months of a time column")
        .optional("currency", text(), "A label for the report")
        .each(whole(), &rows)
        .each(number(), &numbers)
        .each(flag(), &flags)
        .optional("without", list(text()), "Technologies, stores or groups to leave out")
        .optional("method", words(&["auto", "simplex", "interior"]), "How the model is solved")
        .optional("carrier", named(carrier()), "What balances in every step, by name")
        .optional("fuel", named(fuel()), "What balances over the whole run, by name")
        .optional("site", named(site), "Room that technologies share, by name")
        .optional("technology", named(technology()), "Technologies by name")
        .optional("store", named(store()), "Stores by name")
        .optional("case", named(case()), "Cases by name")
        .optional("sweep", named(anything()), "Lists of values by path; every combination is a run")
}

fn history() -> Keys {
    let names = [
        ("column", "The history's column; heat_demand_mw by default"),
        ("profile", "The profile column that it replaces or adds; heat_mw by default"),
    ];
    table()
        .required("files", one_or_list(text()), "Files that are joined on time")
        .optional("start", anything(), "The local day on which the year to use begins")
        .each(text(), &names)
        .optional("mwh_per_year", number(), "The total that it is scaled to")
}

fn carrier() -> Keys {
    let numbers = [
        ("demand_mwh_per_year", "A flat demand, or the total of demand_profile"),
        ("willingness_to_pay", "Per MWh; without it no demand is shed"),
        ("delay_share", "The share of each step's demand that may wait"),
        ("delay_hours", "How long it may wait"),
        ("fee_per_mwh", "On all that technologies and stores draw"),
        ("heat_tax_per_mwh", "On top of the fee where they make heat"),
    ];
    table()
        .required("kind", words(&["power", "heat", "other"]), "For the report")
        .optional("demand_profile", text(), "A column in MW")
        .each(number(), &numbers)
        .optional("allow_surplus", flag(), "Overrides the top-level key")
}

fn fuel() -> Keys {
    let numbers = [
        ("price", "Per MWh"),
        ("co2_t_per_mwh", "Released by burning it"),
        ("max_mwh_per_year", "The most that can be bought"),
    ];
    let flags = [
        ("made_only", "It cannot be bought"),
        ("biogenic", "Its CO2 is zero when released, and negative when captured"),
        ("even_monthly", "The same mean rate of use in every month"),
    ];
    table().each(number(), &numbers).each(flag(), &flags)
}

fn sized(unit: &str) -> Keys {
    table()
        .optional(&format!("capacity_{unit}"), number(), "A given capacity")
        .optional(&format!("min_{unit}"), number(), "The least of a chosen capacity")
        .optional(&format!("max_{unit}"), number(), "The most of a chosen capacity")
        .optional(&format!("investment_per_{unit}"), number(), "Paid as an annuity")
        .optional(&format!("fixed_cost_per_{unit}_year"), number(), "Upkeep")
        .optional("life_years", number(), "Over which the investment is paid")
        .optional("cost_per_mwh", number(), "Apart from fuel")
}

const KINSHIP: [(&str, &str); 2] =
    [("group", "For `without` and the report"), ("like", "An earlier one whose keys it takes")];

fn technology() -> Keys {
    let names = [
        ("output", "A carrier or fuel"),
        ("heat", "The carrier of the heat made beside the output"),
        ("profile", "A column of shares from 0 to 1"),
        ("site", "The name of a [site.NAME]"),
        ("start_fuel", "Burnt to make capacity hot"),
    ];
    let numbers = [
        ("efficiency", "Output per input"),
        ("power_to_heat", "Output per heat"),
        ("heat_per_input", "Heat per input"),
        ("full_load_hours", "What the profile is scaled to"),
        ("co2_capture", "The share captured"),
        ("co2_t_per_mwh", "Net emissions that replace those of its fuels"),
        ("min_load", "A share of hot capacity"),
        ("part_load_cost_per_mw_hour", "On what is hot and does not produce"),
        ("start_cost_per_mw", "Of making capacity hot"),
        ("start_fuel_mwh_per_mw", "Of start_fuel"),
        ("start_hours", "How long capacity that stops stays off"),
    ];
    sized("mw")
        .optional(
            "input",
            any_of([text(), named(number())]),
            "A carrier or fuel, or amounts of several",
        )
        .each(text(), &names)
        .each(text(), &KINSHIP)
        .each(number(), &numbers)
}

fn store() -> Keys {
    let numbers = [
        ("charge_mw", "The fastest charge"),
        ("discharge_mw", "The fastest discharge"),
        ("c_factor", "Limits both rates, as a share of the size per hour"),
        ("charge_efficiency", "A fraction"),
        ("discharge_efficiency", "A fraction"),
        ("loss_per_hour", "A share of the level"),
        ("constant_loss_per_hour", "A share of the size"),
        ("inflow_mwh_per_year", "A flat inflow, or the total of inflow_profile"),
    ];
    let heat_pump = sized("mw").required("cop", number(), "Heat per power").required(
        "input",
        text(),
        "The carrier that it draws",
    );
    sized("mwh")
        .each(text(), &[("carrier", "What it holds"), ("inflow_profile", "A column in MW")])
        .each(text(), &KINSHIP)
        .each(number(), &numbers)
        .optional("heat_pump", heat_pump, "Lifts the discharge")
        .optional("converter", sized("mw"), "A capacity that limits both rates")
}

fn case() -> Keys {
    table()
        .optional("like", text(), "An earlier case to start from")
        .optional("baseline", text(), "The case whose first run savings count from")
        .each(list(text()), &[("without", "What to leave out"), ("with", "What to put back")])
        .optional("set", named(anything()), "Values by their paths in this file")
        .optional("sweep", named(anything()), "Replaces the study's sweep")
}
