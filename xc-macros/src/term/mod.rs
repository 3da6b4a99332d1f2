//! The middle form: a body in which every expression is known to be local or neighbouring.
//!
//! `resolve` builds it. The later passes only read it, and keep what they find by [`TermId`].

mod build;
mod queries;
mod site;

use proc_macro2::{Ident, Span, TokenStream};
use syn::{Lifetime, Type};

pub(crate) use self::site::{Exchange, Operation, Sending, Site};
use crate::names;
use crate::zone::Zone;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Local,
    Neighbouring,
}

pub(crate) struct Term {
    pub(crate) node: Node,
    pub(crate) kind: Kind,
    /// One token to point errors at.
    pub(crate) span: Span,
    /// The first and last token of the call that it replaces, for rustc's own errors to underline.
    pub(crate) extent: Option<(Span, Span)>,
    /// It is printed as one call of a function or macro of the runtime, which can take that extent.
    pub(crate) is_runtime_call: bool,
}

/// Tells a term from the others of a finished body, where none moves any more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct TermId(*const Term);

pub(crate) enum Node {
    Rust(Rust),
    Variable(Variable),
    Lifted(Box<Lifted>),
    Site(Box<Site>),
    /// Gives the enclosing exchange what it sends.
    Send(Sending, Box<Term>),
    /// A body with an export of its own: that of an `align_on` or of an aggregate closure.
    Scope(Box<Scope>),
}

/// A neighbouring variable.
#[derive(Clone)]
pub(crate) struct Variable {
    pub(crate) name: Ident,
    /// Tells it from others of the same name.
    pub(crate) id: usize,
}

impl Variable {
    /// The reference to its entry, in per-entry code.
    pub(crate) fn entry_name(&self) -> Ident {
        names::local(&format!("{}_entry", names::text(&self.name)))
    }
}

/// Ordinary Rust around other terms.
pub(crate) struct Rust {
    /// Has a hole for each part.
    pub(crate) template: TokenStream,
    /// In the order of evaluation.
    pub(crate) parts: Vec<Part>,
    pub(crate) form: Form,
    /// It applies to each entry of its neighbouring parts. Otherwise it runs once, and a neighbouring
    /// result can only come from its tail or its arms.
    pub(crate) pointwise: bool,
}

/// What the passes need to know about a piece of Rust.
pub(crate) enum Form {
    /// A literal or a constant: cheap, and the same wherever it is evaluated.
    Constant,
    /// A local variable.
    Variable {
        mutable: bool,
    },
    /// A variable declared in pointwise code, which holds one entry.
    Entry,
    /// A field, an index or a dereference of the first part.
    Projection,
    Parentheses,
    /// A `let` in a condition.
    Let,
    Block {
        label: Option<Lifetime>,
        has_statements: bool,
    },
    Branch(Keyword),
    Loop {
        label: Option<Lifetime>,
    },
    Closure,
    Exit(Exit),
    /// A macro that never returns.
    Panic,
    /// A call's result, taken as local. Its one part is the result before that choice.
    AssumedLocal,
    SelfValue,
    Other,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keyword {
    If,
    Match,
    LetElse,
}

pub(crate) enum Exit {
    Return,
    Try,
    Break(Option<Lifetime>),
    Continue(Option<Lifetime>),
    /// A macro that may hide a `return`.
    Macro,
}

pub(crate) struct Part {
    pub(crate) term: Term,
    pub(crate) role: Role,
    /// Set if the part may run any number of times, so that sites in it could not align.
    pub(crate) zone: Option<Zone>,
}

/// How a piece of Rust uses one of its parts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Value,
    /// Used by reference.
    Borrowed,
    /// The receiver of a method that may take it either way.
    Receiver,
    /// Right of `&&` or `||`, after a left side of this kind.
    Conditional(Kind),
    /// Its value is the value of the whole.
    Tail,
    /// One of a branch's alternatives. Its value is the value of the whole.
    Arm,
    /// Runs on some devices only, and gives the whole no value: a guard, or the `else` of a `let`.
    Guard,
    /// The value of a `return` or a `break`.
    Carried,
    /// Must stay where it is: a statement, a body, or the target of an assignment.
    Fixed,
}

/// A pointwise expression, split into what runs once and what runs for each entry.
pub(crate) struct Lifted {
    pub(crate) hoisted: Vec<Hoisted>,
    /// Each use of a neighbouring variable.
    pub(crate) variables: Vec<Variable>,
    pub(crate) code: Term,
}

pub(crate) struct Hoisted {
    pub(crate) term: Term,
    /// Evaluated when an entry first needs it.
    pub(crate) lazy: bool,
    pub(crate) zone: Option<Zone>,
}

impl Hoisted {
    /// The reference to the one at `index`, in per-entry code.
    pub(crate) fn name(index: usize) -> Ident {
        names::local(&format!("part_{index}"))
    }
}

pub(crate) struct Scope {
    pub(crate) body: Term,
    pub(crate) owner: Owner,
    pub(crate) result: Option<Type>,
}

/// What a scope is the body of.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Owner {
    /// A function or an aggregate closure, with the name that goes into the fingerprint.
    Function(String),
    /// A closure that is aggregate only if one of its calls turns out to be.
    UndecidedClosure,
    Key,
    Process,
}
