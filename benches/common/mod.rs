//! The networks and steppers that more than one benchmark uses.

pub mod field;
pub mod steppers;
#[path = "../../tests/support/mod.rs"]
pub mod support;
