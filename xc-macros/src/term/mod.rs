//! The middle form: a body in which every expression is known to be local or neighbouring.
//!
//! `resolve` builds it, `align` gives each [`Site`] and arm its place in the export, and `emit`
//! prints it.

mod build;
mod queries;

use proc_macro2::{Ident, Span, TokenStream};
use syn::{Lifetime, Path, Type};

use crate::align::{Placement, RegionId, Zone};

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
    /// An `if`, a `match` or a `let else`.
    Branch(&'static str),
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
    /// For an arm or a guard that has slots.
    pub(crate) region: Option<RegionId>,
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

/// An operation whose place in the source decides whom it aligns with.
pub(crate) struct Site {
    pub(crate) operation: Operation,
    /// What the user called.
    pub(crate) callee: Option<Path>,
    /// Evaluated before the site.
    pub(crate) arguments: Vec<Term>,
    /// Evaluated after it, or under it.
    pub(crate) body: Option<Term>,
    pub(crate) placement: Placement,
}

pub(crate) enum Operation {
    /// `exchange`, `share`, or a pattern that is built on one.
    Exchange {
        name: &'static str,
        received: Variable,
        per_neighbour: bool,
    },
    Nbr(Sending),
    Neighbouring,
    /// `rep` or `converging`.
    Rep {
        name: &'static str,
        old: Ident,
    },
    Fold,
    AlignOn,
    Spawn {
        key: TokenStream,
    },
    /// A call that may be aggregate. Only its type will tell.
    Call {
        must_stabilise: bool,
    },
    /// A call of a function parameter.
    Invoke {
        parameter: String,
        result: Box<Type>,
        declared_aggregate: bool,
    },
    Recurse,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sending {
    /// A local value.
    Local,
    /// A local value that is also the result.
    LocalAndReturn,
    /// A value whose type says whether it is local. It is given back.
    ByType,
}

pub(crate) struct Scope {
    pub(crate) body: Term,
    pub(crate) owner: Owner,
    pub(crate) result: Option<Type>,
    pub(crate) region: Option<RegionId>,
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

impl Operation {
    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::Exchange { name, .. } | Self::Rep { name, .. } => name,
            Self::Nbr(_) => "nbr",
            Self::Neighbouring => "neighbouring",
            Self::Spawn { .. } => "spawn",
            Self::Fold => "nfold",
            Self::AlignOn => "align_on",
            Self::Call { .. } | Self::Invoke { .. } => "call",
            Self::Recurse => "recursion",
        }
    }

    /// Whether it is known to be aggregate.
    pub(crate) fn is_certain(&self) -> bool {
        match self {
            Self::Call { .. } => false,
            Self::Invoke {
                declared_aggregate, ..
            } => *declared_aggregate,
            _ => true,
        }
    }
}
