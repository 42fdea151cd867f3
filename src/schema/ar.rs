//! The keys of a file for `--ar-coefficients`.

use super::{Keys, list, number, table, text};

pub fn coefficients() -> Keys {
    let equation = |order: &str| {
        table()
            .required("coefficients", list(number()), order)
            .required("sigma", number(), "The standard deviation of an hour's noise")
            .optional("fitted_until", text(), "No forecast from before this time may use it")
    };
    let heat = equation("The weights of heat 1, 2, 24 and 25 hours before");
    let price = equation("The weights of the price 1, 2 and 24 hours before, and perhaps of heat");
    Keys::file().optional("heat", heat, "Heat demand, in MW").optional(
        "price",
        price,
        "The price per MWh",
    )
}
