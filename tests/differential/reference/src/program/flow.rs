//! Early exits, encoded in the core calculus.
//!
//! An expression that may exit gives a pair: the label it is leaving for, or 0, and a value.
//! Whatever follows it is one arm of an `if` on that label. That is the whole rule: "what follows
//! is a branch of those who did not leave".

use std::collections::BTreeSet;

use super::term::Label;
use crate::calculus::Expr;
use crate::calculus::pointwise::{EQ, FST, MUX, PAIR, SND};
use crate::calculus::sugar::{branch, num, val, var};

/// An expression, which gives a pair as above unless `exits` is empty.
pub struct Flow {
    pub expr: Expr,
    pub exits: BTreeSet<Label>,
}

impl From<Expr> for Flow {
    fn from(expr: Expr) -> Self {
        let exits = BTreeSet::new();
        Self { expr, exits }
    }
}

impl Flow {
    pub fn exit(label: Label, value: Expr) -> Self {
        let expr = PAIR.of([code(label), value]);
        let exits = [label].into();
        Self { expr, exits }
    }

    /// `val name = self; rest`
    pub fn then(self, name: &str, rest: impl Into<Flow>) -> Self {
        let rest = rest.into();
        if self.exits.is_empty() {
            let expr = val(name, self.expr, rest.expr);
            return Self { expr, ..rest };
        }
        let exits = &self.exits | &rest.exits;
        let stayed = EQ.of([FST.of([var("_flow")]), num(0)]);
        let rest = val(name, SND.of([var("_flow")]), rest.into_pair());
        let expr = val("_flow", self.expr, branch(stayed, rest, var("_flow")));
        Self { expr, exits }
    }

    /// `if (condition) { then } else { otherwise }`
    pub fn branch(condition: Expr, then: Self, otherwise: Self) -> Self {
        let exits = &then.exits | &otherwise.exits;
        let expr = if exits.is_empty() {
            branch(condition, then.expr, otherwise.expr)
        } else {
            branch(condition, then.into_pair(), otherwise.into_pair())
        };
        Self { expr, exits }
    }

    /// Those who left for `label` rejoin those who stayed.
    pub fn catch(mut self, label: Label) -> Self {
        if !self.exits.remove(&label) {
            return self;
        }
        let target = || FST.of([var("_flow")]);
        let mut landed = SND.of([var("_flow")]);
        if !self.exits.is_empty() {
            let onward = MUX.of([EQ.of([target(), code(label)]), num(0), target()]);
            landed = PAIR.of([onward, landed]);
        }
        let expr = val("_flow", self.expr, landed);
        Self { expr, ..self }
    }

    /// The expression, in a place that no exit can leave.
    pub fn closed(self) -> Expr {
        assert!(self.exits.is_empty(), "an exit crosses a function");
        self.expr
    }

    fn into_pair(self) -> Expr {
        if self.exits.is_empty() {
            PAIR.of([num(0), self.expr])
        } else {
            self.expr
        }
    }
}

fn code(label: Label) -> Expr {
    num(1 + label.id * 4 + label.jump as u32)
}
