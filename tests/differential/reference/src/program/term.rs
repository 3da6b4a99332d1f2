//! The syntax tree and types of generated programs.

use std::fmt;

use super::forms::Form;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Local,
    /// In `xc!`, which has no such annotation, this means "may be neighbouring".
    Neighbouring,
}

/// What a value holds. Each kind of data can be built from those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Base {
    Num,
    Bool,
    /// Two numbers.
    Pair,
    /// An optional number.
    Maybe,
    /// The type parameter of the enclosing function.
    Generic,
    Function(Signature),
}

/// A function from a number to a number.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Signature {
    pub takes: Level,
    pub gives: Level,
    pub captures: Captures,
}

/// What a closure may hold. The grades keep sent closures local, and of bounded size.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Captures {
    LocalData,
    /// Local data, and closures that hold only that.
    LocalFunctions,
    Anything,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Type {
    pub base: Base,
    pub level: Level,
}

impl Base {
    pub fn at(self, level: Level) -> Type {
        Type { base: self, level }
    }

    pub fn local(self) -> Type {
        self.at(Level::Local)
    }

    pub fn neighbouring(self) -> Type {
        self.at(Level::Neighbouring)
    }

    pub fn is_data(self) -> bool {
        self < Self::Generic
    }

    pub fn is_message(self) -> bool {
        !matches!(self, Self::Function(signature) if signature.captures == Captures::Anything)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Var {
    /// Unique in the program.
    pub id: u32,
    /// How it is printed: the same as that of a variable it shadows.
    pub name: u32,
    pub ty: Type,
}

impl fmt::Display for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "v{}", self.name)
    }
}

/// Where an early exit goes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Label {
    pub id: u32,
    pub jump: Jump,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Jump {
    Return,
    BreakBlock,
    BreakLoop,
    Continue,
}

pub enum Term {
    Num(u32),
    Var(Var),
    /// A function of the program, by name.
    Def(String),
    /// An operator or a built-in. The operands are evaluated first, in order.
    Apply(Form, Vec<Term>),
    Lambda {
        params: Vec<Var>,
        body: Box<Term>,
        role: Role,
    },
    Call(Box<Term>, Vec<Term>),
    /// Means the same as a `Call` of that function.
    MethodCall(Box<Header>, Notation, Vec<Term>),
    Let(Pattern, Box<Term>, Box<Term>),
    /// The conditions are joined by `&&`.
    If(Choice, Vec<Condition>, Box<[Term; 2]>),
    Match(Choice, Box<Term>, Vec<Arm>),
    /// `let pattern = value else { exit }; rest`, with the terms in that order.
    LetElse(Pattern, Box<[Term; 3]>),
    /// `value?`
    Try(Label, Box<Term>),
    /// `let mut x = first; if condition { x = second; } x`, with the terms in that order.
    Reassign(Box<[Term; 3]>),
    /// The place where exits to the label land.
    Catch(Label, Box<Term>),
    Exit(Label, Box<Term>),
    Loop(Box<Loop>),
    /// A `Try`, or an `If` whose first arm returns, with the exit hidden in a macro.
    InMacro(Box<Term>),
}

/// What a closure is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// The body of a built-in.
    Body,
    Value,
    /// A value that Rust marks `#[aggregate]`, as the compiler cannot tell that it is one.
    MarkedValue,
    /// A closure in a variable, which borrows what it captures.
    Local,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Choice {
    /// The device takes one arm.
    Branch,
    /// A neighbouring value picks an arm for each of its entries.
    Lifted,
}

pub enum Condition {
    Holds(Term),
    Matches(Pattern, Term),
}

pub struct Arm {
    pub pattern: Pattern,
    pub guard: Option<Term>,
    pub body: Term,
}

pub enum Pattern {
    Any,
    Bind(Var),
    /// `var @ 0..=limit`
    UpTo(Var, u32),
    /// `a | b`
    Either(u32, u32),
    Some(Box<Pattern>),
    None,
    Pair(Box<[Pattern; 2]>),
}

/// `total = first; for key in keys(seed) { total = step; } total`
///
/// In `step`, each aggregate operation is under an `align_on` with the keys of the loops around it.
pub struct Loop {
    pub style: LoopStyle,
    pub label: u32,
    pub total: Var,
    pub key: Var,
    pub first: Term,
    pub seed: Term,
    pub step: Term,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LoopStyle {
    For,
    While,
    /// The step is a closure that is given to `fold`.
    Closure,
    /// It is a local closure, called in a `for`.
    CalledInLoop,
    /// It is a local closure, called in two places of one arm. The keys are `seed % 2` and the other.
    CalledTwice,
}

pub struct Def {
    pub header: Header,
    pub body: Term,
}

#[derive(Clone)]
pub struct Header {
    pub name: String,
    pub params: Vec<Var>,
    pub result: Type,
    pub kind: DefKind,
    pub member: Option<Member>,
}

/// How a function is written as part of a type. Any receiver holds its first parameter.
#[derive(Clone, Copy)]
pub struct Member {
    pub receiver: Receiver,
    pub home: Home,
}

#[derive(Clone, Copy)]
pub enum Receiver {
    Absent,
    Owned,
    Shared,
    Mutable,
}

/// Where the body of a method stands.
#[derive(Clone, Copy)]
pub enum Home {
    Inherent,
    /// In the impl of a trait.
    Impl,
    /// In the trait itself.
    Default,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    /// `receiver.f(..)`, if it has a receiver.
    Dot,
    /// `Type::f(..)`
    Path,
    /// `Self::f(..)`
    Own,
    /// `<Type as Trait>::f(..)`
    Qualified,
    /// Through a function that is generic in the type.
    Generic,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DefKind {
    Ordinary,
    /// Its first parameter counts down to the base case.
    Recursive,
    /// It has no aggregate operation, so `xc!` may call it at either level.
    Plain,
}

/// The name of the function that a device runs.
pub const ENTRY: &str = "entry";
