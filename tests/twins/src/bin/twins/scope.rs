//! What may be written at a place in a twin.

/// A set of the flags below.
pub type Allowed = u8;

/// No flag.
pub const ANYWHERE: Allowed = 0;
/// Aggregate operations.
pub const AGGREGATE: Allowed = 1;
/// `return` and `?`.
pub const EXIT: Allowed = 1 << 1;
/// Values that log their drop.
pub const DROP: Allowed = 1 << 2;
/// Reading the function's `count`.
pub const READ: Allowed = 1 << 3;
/// Changing it.
pub const WRITE: Allowed = 1 << 4;
/// Blocks and closures that run once. In a lifted arm they would run for each entry.
pub const BLOCK: Allowed = 1 << 5;
/// Macros that the compiler does not know, and so takes to hide an exit.
pub const MACRO: Allowed = 1 << 6;
/// Aggregate methods, which are allowed in fewer places than other operations.
pub const METHOD: Allowed = AGGREGATE | 1 << 7;
pub const EVERYTHING: Allowed = METHOD | EXIT | DROP | READ | WRITE | BLOCK | MACRO;

/// When a local part of a lifted expression is evaluated.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Timing {
    BeforeEntries,
    WhenNeeded,
    EachEntry,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Local,
    Neighbouring,
    /// Bound by a lifted pattern, to one entry at a time.
    Entry,
}

#[derive(Clone)]
pub struct Scope {
    pub allowed: Allowed,
    pub timing: Timing,
    /// Numbers that never change.
    pub variables: Vec<(String, Level)>,
    /// About how many forms each hole may hold.
    pub size: f32,
}

impl Scope {
    /// The start of a function, which has the parameters `a` and `b`.
    pub fn function(allowed: Allowed, size: f32) -> Self {
        Self {
            allowed,
            timing: Timing::BeforeEntries,
            variables: ["a", "b"].map(|name| (name.into(), Level::Local)).into(),
            size,
        }
    }

    pub fn allows(&self, needs: Allowed) -> bool {
        self.allowed & needs == needs
    }

    pub fn bind(&mut self, name: String, level: Level) {
        self.variables.retain(|(old, _)| *old != name);
        self.variables.push((name, level));
    }

    /// Narrows the scope as a word of a template says.
    pub fn restrict(&mut self, word: &str) {
        // Code that waits holds a borrow of `count`, which another part's change would break.
        let waiting = AGGREGATE | EXIT | WRITE | if self.allows(WRITE) { READ } else { 0 };
        let (forbidden, timing) = match word {
            "local" => (AGGREGATE, self.timing),
            "no_method" => (METHOD & !AGGREGATE, self.timing),
            "stay" => (EXIT, self.timing),
            "surely_stay" => (EXIT | MACRO, self.timing),
            "closure" => (AGGREGATE | EXIT, self.timing),
            "frozen" => (WRITE, self.timing),
            "stateless" => (READ | WRITE, self.timing),
            "entries" | "whole" | "aligned" => (DROP, self.timing),
            "pointwise" => (waiting | BLOCK, self.timing),
            "right" => (waiting, Timing::WhenNeeded),
            "arm" => (waiting | BLOCK, Timing::WhenNeeded),
            "each" => (waiting | BLOCK, Timing::EachEntry),
            _ => return,
        };
        self.allowed &= !forbidden;
        self.timing = self.timing.max(timing);
    }
}
