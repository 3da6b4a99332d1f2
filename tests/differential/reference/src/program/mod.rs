//! A typed program, which can be printed as source and translated to the calculus.

mod flow;
pub(crate) mod forms;
mod print;
pub(crate) mod term;
mod translate;

use crate::calculus::Expr;

/// The front end a program is written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// `#[aggregate]` functions over `i64`.
    Rust,
    /// An `xc!` block.
    Xc,
}

/// Some functions, callees first. The last is called `entry`, and takes two numbers.
pub struct Program {
    pub(crate) dialect: Dialect,
    pub(crate) defs: Vec<term::Def>,
}

impl Program {
    /// Rust items that define `entry`. They call [`mix`], [`keys`] and [`starts`] by their bare names,
    /// and the methods of `xc_differential::probe`.
    pub fn source(&self) -> String {
        print::program(self)
    }

    /// A closed expression that applies `entry` to the input sensors.
    pub fn meaning(&self) -> Expr {
        translate::program(self)
    }
}

/// Combines two numbers so that each, and their order, shows in a small result.
pub fn mix(a: i64, b: i64) -> i64 {
    (a * 31 + b) % 1009
}

/// Up to three distinct keys below four, in an order that depends on `seed`.
pub fn keys(seed: i64) -> Vec<i64> {
    let count = (seed % 6).min(3);
    let stride = 1 + seed / 2 % 2 * 2;
    (0..count).map(|i| (seed / 3 + i * stride) % 4).collect()
}

/// The processes that a device starts. Mostly there are none, so that notices can run out.
pub fn starts(seed: i64) -> Vec<i64> {
    keys(if seed % 5 == 0 { seed / 5 } else { 0 })
}
