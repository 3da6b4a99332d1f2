//! Tests, examples and benchmarks of XC for Rust.
