//! The built-ins that send, receive, fold and keep state.

use super::branch::ArmBody;
use super::function::straight_on;
use super::scope::Scope;
use super::{Generator, apply};
use crate::program::forms;
use crate::program::term::{Base, Choice, Level, Role, Term, Type, Var};

impl Generator {
    pub(super) fn exchange(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        let message = if self.chance(70) {
            ty.base
        } else {
            self.base(scope)
        };
        (communicates(scope, ty) && message.is_message()).then(|| {
            let init = self.any_term(scope, message, size / 4);
            let mut inner = scope.without_exits();
            let received = self.bind(&mut inner, message.neighbouring());
            let reply = self.reply(&inner, received, ty, size - size / 4);
            apply(forms::EXCHANGE, [init, body([received], reply)])
        })
    }

    /// The body of an exchange that returns `ty`.
    pub(super) fn reply(&mut self, scope: &Scope, received: Var, ty: Type, size: u32) -> Term {
        let arm: ArmBody = &|this, inner, size, exact| {
            let ty = if exact {
                ty
            } else {
                this.promotable(inner, ty)
            };
            this.reply(inner, received, ty, size)
        };
        let message = received.ty.base;
        match self.rng.u32(..10) {
            0 if size > 0 => self.if_with(scope, Choice::Branch, size - 1, arm),
            1 if size > 0 && self.is_rust() => {
                self.match_with(scope, Choice::Branch, size - 1, arm)
            }
            2 if size > 0 => self.let_in(scope, size - 1, |this, inner, size| {
                this.reply(inner, received, ty, size)
            }),
            3..6 if message == ty.base => apply(
                forms::RETSEND,
                [self.depending_on(scope, received, ty, size)],
            ),
            _ => {
                let [ret_size, send_size] = self.split(size);
                let ret = self.depending_on(scope, received, ty, ret_size);
                let sent = message.at(self.level(70));
                let send = self.depending_on(scope, received, sent, send_size);
                apply(forms::REPLY, [ret, send])
            }
        }
    }

    fn depending_on(&mut self, scope: &Scope, var: Var, ty: Type, size: u32) -> Term {
        self.unread.insert(var.id);
        let term = self.term(scope, ty, size);
        self.also_reading(scope, var, ty, term)
    }

    pub(super) fn state(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        (communicates(scope, ty) && ty.level == Level::Local).then(|| {
            let (form, seen) =
                self.pick(&[(forms::REP, ty), (forms::SHARE, ty.base.neighbouring())]);
            let init = self.term(scope, ty, size / 4);
            let mut inner = scope.without_exits();
            let old = self.bind(&mut inner, seen);
            let new = self.depending_on(&inner, old, ty, size - size / 4);
            apply(form, [init, body([old], new)])
        })
    }

    pub(super) fn fold(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        if !communicates(scope, ty) || ty.level != Level::Local {
            return None;
        }
        let named = match (ty.base, self.rng.u32(..6)) {
            (Base::Num, 0 | 1) => Some(forms::FOLD_MIX),
            (Base::Num, 2) => Some(forms::FOLD_SUM),
            (Base::Num | Base::Pair, 3) => Some(forms::FOLD_MIN),
            _ => None,
        };
        let element = match named.is_none() && ty.base.is_data() && self.chance(30) {
            true => self.base(&scope.plain()),
            false => ty.base,
        };
        let level = self.level(90);
        let folded = straight_on(self.term(scope, element.at(level), size - size / 4));
        let init = self.term(scope, ty, size / 4);
        Some(match named {
            Some(form) => apply(form, [folded, init]),
            None => apply(
                forms::FOLD,
                [self.fold_step(scope, ty, element), folded, init],
            ),
        })
    }

    fn fold_step(&mut self, scope: &Scope, ty: Type, element: Base) -> Term {
        let mut inner = scope.clone();
        let params = [ty, element.local()].map(|ty| self.bind(&mut inner, ty));
        inner.vars.retain(|var| var.ty.level == Level::Local);
        let inner = inner.plain();
        let step = if ty.base.is_data() {
            self.term_reading(&inner, scope, ty, 1)
        } else {
            let [so_far, next] = params.map(|param| self.mention(param));
            apply(
                forms::MUX,
                [self.leaf(&inner, Base::Bool.local()), next, so_far],
            )
        };
        body(params, step)
    }

    pub(super) fn own_entry(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        communicates(scope, ty).then(|| {
            let all = self.term(scope, ty.base.neighbouring(), size - size / 3);
            match ty.level {
                Level::Local => apply(forms::SELF, [all]),
                Level::Neighbouring => {
                    let own = self.term(scope, ty.base.local(), size / 3);
                    apply(forms::UPDATE_SELF, [all, own])
                }
            }
        })
    }

    pub(super) fn neighbours(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        (communicates(scope, ty) && ty.level == Level::Neighbouring).then(|| {
            match self.rng.u32(..8) {
                0 => apply(forms::PROMOTE, [self.term(scope, ty.base.local(), size)]),
                1 | 2 if self.is_rust() => apply(
                    forms::NEIGHBOURING,
                    [self.term(scope, ty.base.local(), size)],
                ),
                _ => {
                    let init = self.any_term(scope, ty.base, size / 3);
                    // The paper evaluates `send` inside the exchange, which nothing may leave.
                    let send = self.any_term(&scope.without_exits(), ty.base, size - size / 3);
                    apply(forms::NBR, [init, send])
                }
            }
        })
    }
}

fn communicates(scope: &Scope, ty: Type) -> bool {
    scope.is_free() && ty.base.is_message()
}

/// The closure that a built-in takes.
pub fn body<const N: usize>(params: [Var; N], body: Term) -> Term {
    Term::Lambda {
        params: params.into(),
        body: body.into(),
        role: Role::Body,
    }
}
