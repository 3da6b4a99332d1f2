//! What an XC program means, worked out without the compiler or the runtime.
//!
//! [`calculus`] is the semantics of one round and [`network`] strings rounds together.
//! [`generate`] writes a [`program`], which has both a source text and a meaning in the calculus.

pub mod calculus;
pub mod generate;
pub mod network;
pub mod program;
pub mod schedule;
