//! Solver access, the extensive form and the decomposition.

pub(crate) mod highs;
mod stop;

pub(crate) use stop::Stop;
