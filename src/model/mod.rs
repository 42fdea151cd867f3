//! The equations, one constraint family to a file.

pub mod linear;
