//! The keys of `site.toml`.

use super::{Keys, anything, flag, list, named, number, one_or_list, table, text, whole, words};

pub fn site() -> Keys {
    let energinet = columns(service())
        .optional("dataset", text(), "DayAheadPrices, or another of the service's sets")
        .required("area", text(), "The price area, such as DK1");
    let entsoe = with_key(service()).required("area", text(), "The bidding zone's EIC code");
    let open_meteo = with_key(service())
        .required("latitude", number(), "Degrees north")
        .required("longitude", number(), "Degrees east")
        .optional("fills_past", flag(), "Whether its past hours serve as measured temperature");
    Keys::file()
        .optional("plant", text(), "The plant file, relative to this one")
        .optional(
            "rehearsal_from",
            anything(),
            "Makes the site a rehearsal, whose clock starts here",
        )
        .optional("wait_for_approval", flag(), "Whether orders reach the outbox only once approved")
        .optional("replan_every_minutes", whole(), "The longest time between two replans")
        .optional(
            "alert_command",
            list(text()),
            "A program and its arguments, which get each alert",
        )
        .optional(
            "certificates",
            text(),
            "A PEM file of the roots to trust, in place of the public ones",
        )
        .optional("planning", planning(), "How decisions are made")
        .optional("web", web(), "Where the page is served")
        .optional("folder", named(folder()), "Watched folders by name")
        .optional("energinet", named(energinet), "Sets of Energi Data Service by name")
        .optional("entsoe", named(entsoe), "Day-ahead prices from ENTSO-E by name")
        .optional("open_meteo", named(open_meteo), "Weather from Open-Meteo by name")
}

fn planning() -> Keys {
    let numbers = [
        ("look_ahead_h", "How far past the delivery day a plan looks"),
        ("cvar_weight", "The weight of CVaR in the objective"),
        ("cvar_level", "CVaR is the mean cost of the worst 1 - cvar_level of outcomes"),
        ("gap", "The gap to reach, as a share of turnover"),
        ("time_limit_s", "The most seconds for one decision"),
    ];
    let policies: Vec<&str> =
        super::value::POLICIES.into_iter().filter(|own| *own != "hindsight").collect();
    table()
        .optional("policy", words(&policies), "How to bid")
        .each(whole(), &[("scenarios", "In each day's fan"), ("seed", "Fixes every random draw")])
        .each(number(), &numbers)
        .optional("heat_model", words(&["auto", "ar"]), "Forecasts the heat demand")
        .optional("price_model", words(&["auto", "ar", "garch"]), "Forecasts the prices")
        .optional(
            "bid_sign",
            words(&["sales-positive", "purchases-positive"]),
            "In the bids' files",
        )
}

fn web() -> Keys {
    table()
        .optional("address", text(), "The IP address to listen on")
        .optional("port", whole(), "The port to listen on")
        .optional("hosts", list(text()), "The names by which browsers reach the page")
        .optional("password_variable", text(), "The environment variable that holds the password")
        .optional("password_file", text(), "The file that holds the password")
}

fn folder() -> Keys {
    columns(table())
        .optional("path", text(), "The folder; by default the table's name")
        .optional("timezone", text(), "The zone of times without an offset; by default the plant's")
        .optional("area", one_or_list(text()), "The area or station, in a file that holds several")
        .optional("sheet", text(), "The worksheet, in a workbook with several tables")
        .optional(
            "date_order",
            words(&["day-first", "month-first", "year-first"]),
            "How to read 03/04/2025",
        )
        .optional("decimal", words(&["point", "comma"]), "The decimal mark")
        .optional("stamps", words(&["start", "end"]), "Which end of its step a row's time marks")
        .optional(
            "energy",
            words(&["register", "per-step"]),
            "Whether a column of energy is a meter's register",
        )
        .optional("unit", one_or_list(text()), "For columns that state none")
        .optional("hold", number(), "The most hours that a value holds, in a log written on change")
}

fn service() -> Keys {
    table()
        .optional("url", text(), "The service's base address, in place of its public one")
        .optional("every_minutes", whole(), "How often it is called")
        .optional("history_days", whole(), "How far back the first call reaches")
}

fn columns(keys: Keys) -> Keys {
    let about =
        [("column", "The source columns to take"), ("as", "The tidy columns that they fill")];
    keys.each(one_or_list(text()), &about)
}

fn with_key(keys: Keys) -> Keys {
    keys.optional("key_variable", text(), "The environment variable that holds the key").optional(
        "key_file",
        text(),
        "The file that holds the key",
    )
}
