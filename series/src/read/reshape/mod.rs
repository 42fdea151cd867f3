//! Layouts that are rewritten as a row for each time before they are read.

mod date_parts;
mod days;

pub(super) use date_parts::{has_date_parts, with_whole_dates};
pub(super) use days::{is_row_of_hours, with_a_row_for_each_hour};
