//! The keys of a household study.

use super::{Keys, flag, named, number, one_or_list, table, text, whole, words};

pub fn study() -> Keys {
    let texts = [
        ("temperature", "A history with temperature_c"),
        ("region", "One of the 16 German states"),
        ("hourly_shape", "\"flat\", or a file of hourly shares"),
        ("heat_load", "A history of measured heat, in place of the standard profile"),
    ];
    let numbers = [
        ("annual_heat_kwh", "Space heating and hot water"),
        ("tank_min_c", "The tank's lowest temperature"),
        ("tank_max_c", "The tank's highest temperature"),
        ("rod_efficiency", "Heat per kWh of power"),
        ("boiler_efficiency", "Heat per kWh of fuel"),
        ("vat", "A fraction, added to the spot price and the surcharge"),
        ("full_surcharge_per_kwh", "The surcharge that a tax relief is taken from"),
    ];
    let investment = table()
        .required("cost", number(), "Of the rod")
        .optional("lifetime_years", whole(), "Over which it is repaid")
        .optional("interest_rate", number(), "A fraction");
    Keys::file()
        .required("timezone", text(), "An IANA name, such as Europe/Berlin")
        .required("year", whole(), "The calendar year that is run")
        .required("prices", text(), "A history with a price column")
        .each(text(), &texts)
        .each(number(), &numbers)
        .required("sweep", sweep(), "Values or lists; every combination is run")
        .optional("simulated_prices", simulated_prices(), "Drawn years in place of the real one")
        .optional("investment", investment, "Adds the payback time and the break-even surcharge")
        .optional("fleet", fleet(), "Changes the paper's houses")
}

fn sweep() -> Keys {
    let numbers = [
        ("surcharge_per_kwh", "Grid fees, levies and taxes on power"),
        ("tax_relief_per_kwh", "How much of full_surcharge_per_kwh is waived"),
        ("rod_kw", "The rod's power"),
        ("tank_l", "The tank's volume"),
        ("fuel_price_per_kwh", "Fuel prices beside the paper's"),
    ];
    let fuels = words(&["oil", "oil-trend", "gas", "gas-trend"]);
    table().each(one_or_list(number()), &numbers).optional(
        "fuel",
        one_or_list(fuels),
        "The paper's",
    )
}

fn simulated_prices() -> Keys {
    let numbers = [
        ("wind_scale", "Multiplies the year's wind"),
        ("solar_scale", "Multiplies the year's solar power"),
        ("price_min", "The lowest drawn price, per MWh"),
        ("price_max", "The highest drawn price, per MWh"),
    ];
    let parts = [("cubic", "Price against residual load"), ("noise", "The ARMA-GARCH process")];
    table()
        .optional("years", whole(), "How many to draw")
        .each(number(), &numbers)
        .optional("clip", flag(), "Clip each month at three standard deviations before fitting")
        .each(words(&["fitted", "paper"]), &parts)
        .optional("criterion", words(&["aic", "bic"]), "Chooses among the three fits of the noise")
}

fn fleet() -> Keys {
    let numbers = [
        ("annual_heat_kwh", "Each house's space heating and hot water"),
        ("rod_kw", "Each rod's power"),
        ("tank_l", "Each tank's volume"),
        ("surcharge_per_kwh", "Grid fees, levies and taxes on power"),
        ("oil_price_per_kwh", "For the houses that burn oil"),
        ("gas_price_per_kwh", "For the houses that burn gas"),
    ];
    table().each(number(), &numbers).optional("temperature", named(text()), "Files by state")
}
