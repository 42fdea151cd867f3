//! The keys of a value study.

use super::{Keys, anything, list, named, number, one_or_list, plant, table, text, whole, words};

pub const POLICIES: [&str; 5] =
    ["deterministic", "stochastic", "break-even", "curves", "hindsight"];

pub fn study() -> Keys {
    let counts = [
        ("warm_up_days", "Days before each period that set its starting state"),
        ("scenarios", "In each day's fan"),
        ("seed", "Fixes every random draw"),
    ];
    Keys::file()
        .required("plant", text(), "The plant file, relative to this one")
        .required("history", one_or_list(text()), "Files that are joined on time")
        .required("periods", one_or_list(text()), "Days that stand for a year, each as A..B")
        .optional("policies", one_or_list(words(&POLICIES)), "What each case is run under")
        .required("discount_rate", number(), "A fraction")
        .required("years", whole(), "The life of an investment")
        .required("baseline", text(), "The case that others are held against")
        .each(whole(), &counts)
        .optional("preset", words(&["paper"]), "A set of defaults")
        .optional("gap", number(), "The gap to reach, as a share of turnover")
        .optional("settlement", words(&["whole-day", "stepwise"]), "How each day is run")
        .optional("look_ahead_h", number(), "How far past the delivery day a plan looks")
        .optional("heat_model", words(&["auto", "ar"]), "Forecasts the heat demand")
        .optional("price_model", words(&["auto", "ar", "garch"]), "Forecasts the prices")
        .optional("ar_coefficients", text(), "A file of coefficients that `ar` uses unfitted")
        .optional("case", named(case()), "Cases by name")
        .optional("sweep", named(anything()), "Lists of values by their paths in the plant")
}

fn case() -> Keys {
    let numbers = [
        ("investment", "Paid at the start"),
        ("fixed_cost", "Paid each year"),
        ("price_scale", "Multiplies every power price"),
        ("price_shift", "Is added to every power price"),
        ("demand_scale", "Multiplies the heat demand"),
        ("demand_shift_mw", "Is added to the heat demand"),
    ];
    table()
        .optional("without", list(text()), "Units, stores and reserve.PRODUCT to remove")
        .optional("add", plant::with_members(table()), "Units, stores and reserves to add")
        .optional("set", named(anything()), "Values by their paths in the plant")
        .each(number(), &numbers)
        .optional("investment_per", named(anything()), "Per unit of the number at each path")
        .optional("baseline", text(), "The case that this one is held against")
        .optional("sweep", named(anything()), "One or two keys, each with a list of values")
}
