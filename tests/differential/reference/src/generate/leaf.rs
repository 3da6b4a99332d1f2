//! The smallest terms of each type, which read variables and sensors.

use super::scope::{Access, Scope};
use super::{Generator, apply};
use crate::program::forms::{self, Form};
use crate::program::term::{Base, Level, Term, Type, Var};

impl Generator {
    pub(super) fn leaf(&mut self, scope: &Scope, ty: Type) -> Term {
        let wants_neighbours = ty.level == Level::Neighbouring || self.chance(30);
        if matches!(scope.access, Access::Keyed(_)) && wants_neighbours {
            return self.keyed_term(scope, ty, 0);
        }
        if self.chance(20)
            && let Some(tried) = self.question_mark(scope, ty, 0)
        {
            return tried;
        }
        match ty.base {
            Base::Num => self.number(scope, ty.level),
            Base::Generic => self.opaque(scope, ty),
            Base::Function(_) => self.function_value(scope, ty, 0),
            _ => match self.variable(scope, |found| found == ty) {
                Some(var) if self.chance(70) => self.mention(var),
                _ => self.constructor(scope, ty),
            },
        }
    }

    /// A term in `inner`. If it can, it reads each variable that `inner` adds to `outer`.
    pub(super) fn term_reading(
        &mut self,
        inner: &Scope,
        outer: &Scope,
        ty: Type,
        size: u32,
    ) -> Term {
        let term = self.term(inner, ty, size);
        let added = inner.vars.iter().filter(|var| !outer.vars.contains(var));
        added.fold(term, |term, var| self.also_reading(inner, *var, ty, term))
    }

    /// `term`, of type `ty`, with `var` mixed in if nothing has read it.
    pub(super) fn also_reading(&mut self, scope: &Scope, var: Var, ty: Type, term: Term) -> Term {
        let can_read = scope.vars.contains(&var) && readable(scope, var.ty, ty.level);
        if !(can_read && self.unread.contains(&var.id)) {
            return term;
        }
        match ty.base {
            Base::Num => apply(forms::MIX, [term, self.read(scope, var, ty.level)]),
            _ => {
                let number = self.read(scope, var, ty.level);
                let rarely = apply(forms::IS_ZERO, [apply(forms::REM, [number, Term::Num(4)])]);
                let other = self.leaf(scope, ty.base.local());
                apply(forms::MUX, [rarely, other, term])
            }
        }
    }

    fn number(&mut self, scope: &Scope, level: Level) -> Term {
        if scope.is_free() && !scope.helpers.is_empty() && self.chance(30) {
            let helper = self.pick(&scope.helpers);
            let number = self.read(scope, helper, level);
            return match level {
                Level::Local => number,
                Level::Neighbouring => apply(forms::MIX, [number, self.sensor(level)]),
            };
        }
        let needs_source = scope.is_plain() && level == Level::Neighbouring;
        let var = self.variable(scope, |ty| {
            ty.base.is_data() && readable(scope, ty, level) && !(needs_source && ty.level < level)
        });
        let (number, found) = match var {
            Some(var) if needs_source || self.chance(80) => {
                (self.read(scope, var, level), var.ty.level.min(level))
            }
            _ if scope.is_free() => (self.sensor(level), level),
            _ => (self.literal(), Level::Local),
        };
        match (found < level, self.rng.u32(..4)) {
            (true, 0 | 1) => apply(forms::NBR, [self.literal(), number]),
            (true, _) => apply(forms::MIX, [number, self.sensor(level)]),
            // A fold makes even the smallest arm depend on who else took it.
            (false, 0) if level == Level::Local && scope.is_free() => {
                match self.is_rust() && !scope.bars_methods && self.chance(60) {
                    true => self.poll(number),
                    false => apply(forms::FOLD_MIX, [self.sensor(Level::Neighbouring), number]),
                }
            }
            (false, _) => number,
        }
    }

    /// A number, of at most this level, that depends on `var`.
    pub(super) fn read(&mut self, scope: &Scope, var: Var, level: Level) -> Term {
        let whole = self.mention(var);
        let mut found = var.ty.level;
        let number = match var.ty.base {
            Base::Num => whole,
            Base::Bool => apply(forms::COUNT, [whole]),
            Base::Maybe => apply(forms::UNWRAP, [whole]),
            Base::Pair => {
                let parts = [forms::FST, forms::SND].map(|part| apply(part, [Term::Var(var)]));
                apply(forms::MIX, parts)
            }
            Base::Function(signature) => {
                found = signature.gives;
                self.apply_function(scope, whole, signature, 0)
            }
            Base::Generic => unreachable!("not readable"),
        };
        match (found > level, self.chance(80)) {
            (false, _) => number,
            (true, true) => apply(forms::FOLD_MIX, [number, self.literal()]),
            (true, false) => apply(forms::SELF, [number]),
        }
    }

    /// A value of a type that only variables can give.
    pub(super) fn opaque(&mut self, scope: &Scope, ty: Type) -> Term {
        let fits = |found: Type| found == ty || found.base == ty.base && scope.is_free();
        let var = self.variable(scope, fits).expect("a variable of the type");
        let value = self.mention(var);
        match (var.ty.level, ty.level) {
            (Level::Neighbouring, Level::Local) => apply(forms::SELF, [value]),
            (Level::Local, Level::Neighbouring) => {
                apply(forms::NBR, [self.leaf(scope, var.ty), value])
            }
            _ => value,
        }
    }

    fn sensor(&mut self, level: Level) -> Term {
        let sensors: &[Form] = match level {
            Level::Local => &[forms::UID, forms::UID, forms::NOW, forms::DELTA_TIME],
            Level::Neighbouring => &[forms::NBR_UID, forms::DISTANCE, forms::LAG],
        };
        apply(self.pick(sensors), [])
    }

    fn literal(&mut self) -> Term {
        Term::Num(self.rng.u32(1..100))
    }
}

/// Whether a variable of this type can be turned into a number of at most this level.
fn readable(scope: &Scope, ty: Type, level: Level) -> bool {
    ty.base != Base::Generic && (scope.is_free() || ty.base.is_data() && ty.level <= level)
}
