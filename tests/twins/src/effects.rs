//! Plain Rust that logs when it runs. A tag tells one place in a twin from another.

use std::cell::RefCell;
use std::fmt::{Arguments, Write};
use std::ops::{Add, AddAssign};

thread_local!(pub(crate) static LOG: RefCell<String> = RefCell::default());

fn log(event: Arguments) {
    LOG.with_borrow_mut(|log| write!(log, "{event} ").expect("a string takes any text"));
}

/// Logs a value, and gives it back.
pub fn note(tag: u32, value: u32) -> u32 {
    log(format_args!("{tag}={value}"));
    value
}

/// Combines two numbers so that each, and their order, shows in a small result.
pub fn mix(a: u32, b: u32) -> u32 {
    (a % 1009 * 31 + b % 1009) % 1009
}

/// [`mix`], over a list.
pub fn mix_all(values: &[u32]) -> u32 {
    values.iter().copied().fold(1, mix)
}

/// [`mix`], from an expression that logs.
pub fn mixer(tag: u32) -> fn(u32, u32) -> u32 {
    note(tag, 0);
    mix
}

/// Calls one of two closures.
pub fn either<T>(first: bool, a: impl FnOnce() -> T, b: impl FnOnce() -> T) -> T {
    if first { a() } else { b() }
}

/// Calls a closure while a [`Guard`] lives.
pub fn guarded<T>(tag: u32, value: u32, body: impl FnOnce(u32) -> T) -> T {
    let _guard = Guard::new(tag);
    body(value)
}

/// Methods, which are lifted where a function would take a neighbouring value whole.
pub trait Number {
    /// [`note`]
    fn noted(self, tag: u32) -> u32;
    /// Nothing, one time in four.
    fn maybe(self) -> Option<u32>;
    /// Two smaller numbers.
    fn split(self) -> (u32, u32);
}

impl Number for u32 {
    fn noted(self, tag: u32) -> u32 {
        note(tag, self)
    }

    fn maybe(self) -> Option<u32> {
        (self % 4 != 1).then_some(self)
    }

    fn split(self) -> (u32, u32) {
        (self % 5, self / 5)
    }
}

/// Logs when it is made, read and dropped.
pub struct Guard(u32);

impl Guard {
    /// Makes one.
    pub fn new(tag: u32) -> Self {
        log(format_args!("new({tag})"));
        Self(tag)
    }

    /// Logs a value under the guard's tag.
    pub fn note(&self, value: u32) -> u32 {
        note(self.0, value)
    }

    /// The same, and drops it.
    pub fn spend(self, value: u32) -> u32 {
        self.note(value)
    }

    /// Drops it for a new one.
    pub fn renew(&mut self, tag: u32) -> &Self {
        *self = Self::new(tag);
        self
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        log(format_args!("drop({})", self.0));
    }
}

/// A struct for literals and patterns.
#[derive(Clone, Copy)]
pub struct Two<T> {
    /// Declared first.
    pub left: T,
    /// Declared second.
    pub right: T,
}

/// A number with overloaded operators. It is `Copy`, so a change to a copy would compile.
#[derive(Clone, Copy)]
pub struct Purse(pub u32);

impl Purse {
    /// Reads it.
    pub fn worth(&self, rate: u32) -> u32 {
        log(format_args!("worth({},{rate})", self.0));
        mix(self.0, rate)
    }

    /// Changes it.
    pub fn pay(&mut self, amount: u32) -> u32 {
        *self += Self(amount);
        self.0
    }

    /// Changes it, under a name that suggests reading.
    pub fn to_paid(&mut self, amount: u32) -> u32 {
        self.pay(amount)
    }
}

impl Add for Purse {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        log(format_args!("add({},{})", self.0, other.0));
        Self(mix(self.0, other.0))
    }
}

impl AddAssign for Purse {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}
