//! Helpers that several tests share.

#![allow(dead_code, unused_imports, reason = "each test uses its own share")]

mod graphs;
mod random;
mod running;

pub use graphs::*;
pub use random::Random;
pub use running::*;
