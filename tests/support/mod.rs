//! Helpers that several tests share.

#![allow(dead_code, unused_imports, reason = "each test uses its own share")]

mod random;

pub use random::Random;
