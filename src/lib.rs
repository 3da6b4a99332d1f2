//! Tests, examples and benchmarks of XC for Rust.

#[cfg(doctest)]
#[doc = include_str!("../docs/xc.md")]
mod xc {}
