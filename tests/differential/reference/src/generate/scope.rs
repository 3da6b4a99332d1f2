//! What a term may name, where it may exit to, and whether it may communicate.

use super::Generator;
use crate::program::term::{Base, Header, Label, Level, Term, Type, Var};

#[derive(Clone, Default)]
pub struct Scope {
    pub vars: Vec<Var>,
    /// The parameters of the enclosing function, whose types are written.
    pub params: Vec<Var>,
    /// Variables that later terms rely on, and so must not be shadowed.
    pub pinned: Vec<Var>,
    pub exits: Vec<Target>,
    pub access: Access,
    /// The enclosing function, where it may call itself.
    pub recursion: Option<Header>,
    /// The local closures that may be called.
    pub helpers: Vec<Var>,
    /// Whether an aggregate method would be refused, or lifted.
    pub bars_methods: bool,
}

/// Where aggregate operations may stand.
#[derive(Clone, Default)]
pub enum Access {
    #[default]
    Free,
    /// Only under an `align_on` with these keys, those of the enclosing loops.
    Keyed(Vec<Var>),
    Nowhere,
}

#[derive(Clone, Copy)]
pub struct Target {
    pub label: Label,
    pub carries: Carries,
}

/// The value that an exit takes with it.
#[derive(Clone, Copy)]
pub enum Carries {
    Exactly(Type),
    /// This type, or a local value that is promoted to it.
    UpTo(Type),
    /// The running total of a loop.
    Total(Var),
}

impl Scope {
    pub fn is_free(&self) -> bool {
        matches!(self.access, Access::Free)
    }

    pub fn is_plain(&self) -> bool {
        matches!(self.access, Access::Nowhere)
    }

    /// Whether a neighbouring value of this base can be made.
    pub fn has_neighbouring(&self, base: Base) -> bool {
        let is_source = |var: &Var| var.ty.level == Level::Neighbouring && var.ty.base.is_data();
        if self.is_plain() {
            base.is_data() && self.vars.iter().any(is_source)
        } else {
            base.is_message()
        }
    }

    pub fn without_exits(&self) -> Self {
        let mut scope = self.clone();
        scope.exits.clear();
        scope
    }

    /// For operands that Rust might skip, or run for each entry.
    pub fn without_methods(&self) -> Self {
        Self {
            bars_methods: true,
            ..self.without_exits()
        }
    }

    /// For code that has no effects at all.
    pub fn plain(&self) -> Self {
        let access = Access::Nowhere;
        Self {
            access,
            ..self.without_exits()
        }
    }
}

impl Generator {
    /// Adds a variable, which sometimes shadows another.
    pub(super) fn bind(&mut self, scope: &mut Scope, ty: Type) -> Var {
        let mut var = self.fresh(ty);
        if let Some(index) = self.rng.choice(0..scope.vars.len()) {
            let old = scope.vars[index];
            let needed = scope.pinned.contains(&old)
                || self.unread.contains(&old.id)
                || !old.ty.base.is_data()
                || scope.is_plain() && old.ty.level == Level::Neighbouring;
            if !needed && self.chance(30) {
                var.name = scope.vars.remove(index).name;
            }
        }
        scope.vars.push(var);
        var
    }

    /// Adds a variable that shadows none and stays visible.
    pub(super) fn pin(&mut self, scope: &mut Scope, ty: Type) -> Var {
        let var = self.fresh(ty);
        scope.vars.push(var);
        scope.pinned.push(var);
        var
    }

    /// A variable that is in no scope.
    pub(super) fn fresh(&mut self, ty: Type) -> Var {
        let id = self.id();
        self.unread.insert(id);
        Var { id, name: id, ty }
    }

    /// One of the variables that `fits`, most likely one that is unread.
    pub(super) fn variable(&mut self, scope: &Scope, fits: impl Fn(Type) -> bool) -> Option<Var> {
        let weigh = |var: &Var| (*var, if self.unread.contains(&var.id) { 6 } else { 1 });
        let fitting = Vec::from_iter(scope.vars.iter().filter(|var| fits(var.ty)).map(weigh));
        (!fitting.is_empty()).then(|| self.weighted(&fitting, |(_, weight)| *weight).0)
    }

    pub(super) fn mention(&mut self, var: Var) -> Term {
        self.unread.remove(&var.id);
        Term::Var(var)
    }
}
