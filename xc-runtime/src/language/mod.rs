//! What a program names: built-ins, neighbouring values, calls and processes.

pub(crate) mod builtins;
pub(crate) mod call;
pub(crate) mod nvalue;
mod operators;
pub(crate) mod processes;
mod unrun;
