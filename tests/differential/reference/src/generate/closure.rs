//! Functions as values, and their application.

use super::branch::ArmBody;
use super::function::bound;
use super::scope::{Carries, Scope};
use super::{Generator, apply};
use crate::program::forms;
use crate::program::term::{
    Base, Captures, Choice, DefKind, Jump, Level, Pattern, Role, Signature, Term, Type, Var,
};

impl Generator {
    /// Calls a function value. Rust has them only as parameters.
    pub(super) fn application(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        let signature = self.signature();
        if !scope.is_free() || ty != Base::Num.at(signature.gives) {
            return None;
        }
        let base = Base::Function(signature);
        let function = if self.is_rust() {
            let var = self.variable(scope, |found| found.base == base)?;
            self.mention(var)
        } else {
            self.any_term(scope, base, (size - size / 4).max(1))
        };
        let size = if self.is_rust() { size } else { size / 4 };
        Some(self.apply_function(scope, function, signature, size))
    }

    pub(super) fn apply_function(
        &mut self,
        scope: &Scope,
        function: Term,
        signature: Signature,
        size: u32,
    ) -> Term {
        let argument = self.argument(scope, Base::Num.at(signature.takes), size);
        bound(Term::Call(function.into(), vec![argument]), signature.gives)
    }

    pub(super) fn closure(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        matches!(ty.base, Base::Function(_)).then(|| self.function_value(scope, ty, size))
    }

    /// A plain closure in a variable, called twice and perhaps in an arm.
    pub(super) fn local_closure(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        (!scope.is_plain() && ty == Base::Num.local()).then(|| {
            let mut inner = scope.plain();
            inner.vars.retain(|var| var.ty.level == Level::Local);
            let param = self.bind(&mut inner, ty);
            let label = self.target(&mut inner, Jump::Return, Carries::Exactly(ty));
            let body = self.term_reading(&inner, scope, ty, size / 3);
            let closure = Term::Lambda {
                params: vec![param],
                body: Term::Catch(label, body.into()).into(),
                role: Role::Local,
            };
            let name = self.fresh(Base::Function(self.signatures[0]).local());
            let call = |argument| Term::Call(Term::Var(name).into(), vec![argument]);
            let arm: ArmBody =
                &|this, inner, size, _| call(this.term_reading(inner, scope, ty, size));
            let first = match self.chance(50) {
                true => self.if_with(scope, Choice::Branch, size - size / 3, arm),
                false => arm(self, scope, size - size / 3, true),
            };
            Term::Let(Pattern::Bind(name), closure.into(), call(first).into())
        })
    }

    /// A variable, a function by name, or a closure.
    pub(super) fn function_value(&mut self, scope: &Scope, ty: Type, size: u32) -> Term {
        let Base::Function(signature) = ty.base else {
            unreachable!("asked only for function types")
        };
        let can_pass_on = !self.is_rust() || ty.base.is_message();
        let visible = scope.vars.iter().any(|var| var.ty.base == ty.base);
        if scope.is_plain() || can_pass_on && visible && size == 0 && self.chance(75) {
            return self.opaque(scope, ty);
        }
        if ty.level == Level::Neighbouring {
            let ends = [0, size].map(|size| self.function_value(scope, ty.base.local(), size));
            return apply(forms::NBR, ends);
        }
        let [takes, gives] = [signature.takes, signature.gives].map(|at| Base::Num.at(at));
        if self.chance(25) {
            return Term::Def(self.named_function(takes, gives, size));
        }
        let mut inner = scope.without_exits();
        inner.helpers.clear();
        inner
            .vars
            .retain(|var| self.may_capture(signature.captures, var));
        let itself = inner.recursion.take().filter(|_| !ty.base.is_message());
        inner.recursion = itself.filter(|it| it.params.iter().all(|var| inner.vars.contains(var)));
        let all_primitive = inner
            .vars
            .iter()
            .all(|var| var.ty == Base::Num.local() && scope.params.contains(var));
        let (calls_before, unseen_before) = (self.calls, self.keyed + self.methods);
        let param = self.bind(&mut inner, takes);
        let label = self.target(&mut inner, Jump::Return, Carries::Exactly(gives));
        let size = size.max(self.rng.u32(..2));
        let body = self.term_reading(&inner, scope, gives, size);
        Term::Lambda {
            params: vec![param],
            body: Term::Catch(label, body.into()).into(),
            // `align_on` and methods alone leave a closure plain, and the compiler asks for the mark.
            role: if self.calls > calls_before && !all_primitive
                || self.keyed + self.methods > unseen_before
            {
                Role::MarkedValue
            } else {
                Role::Value
            },
        }
    }

    fn named_function(&mut self, takes: Type, gives: Type, size: u32) -> String {
        let known = self.defs.iter().map(|def| &def.header).find(|header| {
            let takes_it = matches!(header.params[..], [param] if param.ty == takes);
            header.kind == DefKind::Ordinary
                && header.member.is_none()
                && takes_it
                && header.result == gives
        });
        match known.map(|header| header.name.clone()) {
            Some(name) if self.chance(60) => name,
            _ => {
                let name = format!("f{}", self.id());
                self.define(name, DefKind::Ordinary, None, &[takes], gives, size)
                    .name
            }
        }
    }

    fn may_capture(&self, captures: Captures, var: &Var) -> bool {
        match var.ty.base {
            _ if captures == Captures::Anything => var.ty.base.is_message() || !self.is_rust(),
            _ if var.ty.level == Level::Neighbouring => false,
            Base::Function(held) => held.captures < captures,
            base => base.is_data(),
        }
    }
}
