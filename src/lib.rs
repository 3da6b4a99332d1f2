//! Tests, examples and benchmarks of XC for Rust.

#[cfg(doctest)]
#[doc = include_str!("../docs/xc.md")]
mod xc {}

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
mod library {}

#[cfg(doctest)]
#[doc = include_str!("../docs/stabilisation.md")]
mod stabilisation {}
