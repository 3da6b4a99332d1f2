//! The sizes past which a block is refused, so that expansion is quick and its stack is bounded.
//! `docs/xc.md` states them.

/// Expressions inside one another, in one `def`.
pub(super) const NESTING: usize = 100;
/// Parts of a tuple. Rust compares no longer one.
pub(super) const TUPLE: usize = 12;
/// Tokens in one type of an `extern` declaration.
pub(super) const RUST_TYPE: usize = 60;
/// Parts of one type, all levels counted.
pub(super) const TYPE_SIZE: usize = 1000;
/// Levels of one type.
pub(super) const TYPE_DEPTH: usize = 32;
/// Levels of a `pub def`'s export, which Rust's default recursion limit bounds. An aggregate call
/// is one level, and a branch around aggregate work is two.
pub(super) const EXPORT_DEPTH: usize = 110;
/// Aggregate operations under one `pub def`, each call counted apart.
pub(super) const EXPORT_SITES: usize = 10_000;
/// Expressions inside one another, counted through calls.
pub(super) const TOTAL_NESTING: usize = 400;
/// Specialised functions for one `pub def`.
pub(super) const INSTANCES: usize = 1000;
/// Times that a `pub def` is gone over while its sets of function values grow.
pub(super) const PASSES: usize = 50;
