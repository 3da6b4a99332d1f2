//! The syntax of Fig. 6.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::pointwise::Pointwise;

/// δ, a device identifier.
pub type Id = u64;

/// x, a variable.
pub type Name = Rc<str>;

/// e, an expression.
#[derive(Clone, Debug)]
pub enum Expr {
    /// `x`
    Var(Name),
    /// `fun x(x̄) { e }`
    Fun(Rc<Fun>),
    /// `e(ē)`
    App(Box<Expr>, Vec<Expr>),
    /// `val x = e; e`
    Val(Name, Box<Expr>, Box<Expr>),
    /// `ℓ`
    Lit(Local),
    /// `w`
    NVal(NValue),
}

/// A function expression. Its address serves as its unique name τ.
#[derive(Debug)]
pub struct Fun {
    /// What the body calls the function itself.
    pub name: Name,
    /// The parameters.
    pub params: Vec<Name>,
    /// The body.
    pub body: Expr,
}

/// ℓ, a local literal.
#[derive(Clone, Debug)]
pub enum Local {
    /// `b`
    Builtin(Builtin),
    /// A closed `fun`: the bindings stand for what the paper substitutes into its body.
    Closure(Rc<Fun>, Bindings),
    /// A numeric constructor.
    Num(f64),
    /// `True` or `False`.
    Bool(bool),
    /// `Pair(ℓ, ℓ)`, or a list of keys.
    Data(Rc<[Local]>),
}

/// b, a built-in function.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Builtin {
    /// `exchange(init, f)`
    Exchange,
    /// `nfold(f, w, init)`
    Nfold,
    /// `self(w)`
    SelfValue,
    /// `updateSelf(w, ℓ)`
    UpdateSelf,
    /// `uid()`
    Uid,
    /// `s()`
    Sensor(Sensor),
    /// A function on local values, applied entry by entry.
    Pointwise(Pointwise),
    /// EXTENSION: `foldKeys(f, keys, init)`, whose steps align by key and not by position.
    FoldKeys,
    /// EXTENSION: `spawn(keys, f)`, for keys that are whole numbers.
    Spawn,
}

/// s, a sensor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sensor {
    /// An argument of the program, by position.
    Input(usize),
    /// The time of this round.
    Now,
    /// The time since the round before.
    DeltaTime,
    /// Each neighbour's identifier.
    NbrUid,
    /// The distance to each neighbour.
    Distance,
    /// The age of each neighbour's message.
    Lag,
}

/// w, the nvalue `ℓ[δ̄ ↦ ℓ̄]`.
#[derive(Clone, Debug)]
pub struct NValue {
    /// The value for every device without an entry.
    pub default: Local,
    /// The entries.
    pub entries: BTreeMap<Id, Local>,
}

impl NValue {
    /// `w(δ)`
    pub fn at(&self, device: Id) -> &Local {
        self.entries.get(&device).unwrap_or(&self.default)
    }

    /// `w[δ̄ ↦ ℓ̄]`
    pub fn with(mut self, entries: impl IntoIterator<Item = (Id, Local)>) -> Self {
        self.entries.extend(entries);
        self
    }
}

/// `ℓ[]`
impl From<Local> for NValue {
    fn from(default: Local) -> Self {
        let entries = BTreeMap::new();
        Self { default, entries }
    }
}

impl Local {
    /// Whether `name(self) = name(other)`, for two functions.
    pub fn has_name_of(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Builtin(a), Self::Builtin(b)) => a == b,
            (Self::Closure(a, _), Self::Closure(b, _)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }

    /// The number this is. Like its kin, it panics where an ill-typed program would be stuck.
    pub fn num(&self) -> f64 {
        match self {
            Self::Num(number) => *number,
            _ => panic!("stuck: {self:?} is not a number"),
        }
    }

    /// The truth value this is.
    pub fn truth(&self) -> bool {
        match self {
            Self::Bool(truth) => *truth,
            _ => panic!("stuck: {self:?} is not a truth value"),
        }
    }

    /// The parts of a pair or list.
    pub fn parts(&self) -> &[Local] {
        match self {
            Self::Data(parts) => parts,
            _ => panic!("stuck: {self:?} has no parts"),
        }
    }

    /// Orders data of one type, pairs lexicographically.
    pub fn compare(&self, other: &Self) -> Ordering {
        match self {
            Self::Bool(truth) => truth.cmp(&other.truth()),
            Self::Data(parts) => std::iter::zip(parts.iter(), other.parts())
                .fold(Ordering::Equal, |order, (a, b)| order.then(a.compare(b))),
            _ => self.num().total_cmp(&other.num()),
        }
    }
}

/// The substitutions `[x := w]` that the paper would have made so far, newest first.
#[derive(Clone, Debug, Default)]
pub struct Bindings(Option<Rc<(Name, NValue, Bindings)>>);

impl Bindings {
    /// Adds `[name := value]`.
    pub fn and(&self, name: &Name, value: NValue) -> Self {
        Self(Some(Rc::new((name.clone(), value, self.clone()))))
    }

    /// What was substituted for `name`.
    pub fn get(&self, name: &str) -> &NValue {
        match self.0.as_deref() {
            Some((bound, value, _)) if **bound == *name => value,
            Some((_, _, earlier)) => earlier.get(name),
            None => panic!("stuck: {name} is free"),
        }
    }
}
