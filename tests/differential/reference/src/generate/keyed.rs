//! `align_on`, the loops and closures that need it, and `spawn`.

use super::communicate::body;
use super::scope::{Access, Carries, Scope, Target};
use super::{Generator, apply};
use crate::program::forms;
use crate::program::term::{Base, Jump, Label, Level, Loop, LoopStyle, Term, Type};

impl Generator {
    pub(super) fn keyed_block(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        scope.is_free().then(|| self.keyed_term(scope, ty, size))
    }

    /// An `align_on`, keyed by the loops around it or else by anything.
    pub(super) fn keyed_term(&mut self, scope: &Scope, ty: Type, size: u32) -> Term {
        self.keyed += 1;
        let key = match &scope.access {
            Access::Keyed(keys) => (keys.iter().map(|key| Term::Var(*key)))
                .reduce(|outer, inner| apply(forms::PAIR, [outer, inner]))
                .expect("a loop has a key"),
            _ => apply(
                forms::REM,
                [self.leaf(scope, Base::Num.local()), Term::Num(2)],
            ),
        };
        let mut inner = scope.without_exits();
        inner.access = Access::Free;
        let label = self.target(&mut inner, Jump::Return, Carries::Exactly(ty));
        let keyed = Term::Catch(label, self.term(&inner, ty, size.max(1)).into());
        apply(forms::ALIGN_ON, [key, body([], keyed)])
    }

    pub(super) fn processes(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        (scope.is_free() && ty == Base::Num.local()).then(|| {
            // Keys and statuses change with time, so that processes start, end and start again.
            let changing = |number| apply(forms::MIX, [number, apply(forms::NOW, [])]);
            let seed = changing(self.leaf(scope, ty));
            let mut inner = scope.without_exits();
            let key = self.bind(&mut inner, ty);
            let out = self.term_reading(&inner, scope, ty, size.max(1));
            let outcome = apply(forms::OUTCOME, [out, changing(self.leaf(&inner, ty))]);
            apply(forms::SPAWN, [seed, body([key], outcome)])
        })
    }

    pub(super) fn keyed_loop(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        let mut keys = match &scope.access {
            Access::Free => Vec::new(),
            Access::Keyed(keys) if keys.len() < 2 => keys.clone(),
            _ => return None,
        };
        if ty.base != Base::Num {
            return None;
        }
        let style = match ty.level {
            Level::Local => self.pick(&[
                LoopStyle::For,
                LoopStyle::While,
                LoopStyle::Closure,
                LoopStyle::CalledInLoop,
                LoopStyle::CalledTwice,
            ]),
            Level::Neighbouring => LoopStyle::For,
        };
        let first = self.leaf(scope, ty);
        let seed = self.leaf(scope, Base::Num.local());
        let mut inner = scope.clone();
        let [total, key] = [ty, Base::Num.local()].map(|ty| self.pin(&mut inner, ty));
        keys.push(key);
        inner.access = Access::Keyed(keys);

        let carries = Carries::Total(total);
        let is_closure = !matches!(style, LoopStyle::For | LoopStyle::While);
        let next = if is_closure {
            inner.exits.clear();
            self.target(&mut inner, Jump::Return, carries)
        } else {
            self.target(&mut inner, Jump::Continue, carries)
        };
        let jump = Jump::BreakLoop;
        let label = Label { jump, ..next };
        if !is_closure {
            inner.exits.push(Target { label, carries });
        }

        let so_far = self.mention(total);
        let added = self.promotable(&inner, ty);
        let added = match self.rng.u32(..10) {
            0..3 => self.exiting(&inner, added, size),
            3 => (self.keyed_loop(&inner, added, size)).unwrap_or_else(|| self.leaf(&inner, added)),
            _ => self.term(&inner, added, size.max(1)),
        };
        let step = apply(forms::MIX, [so_far, added]);
        let looped = Loop {
            style,
            label: label.id,
            total,
            key,
            first,
            seed,
            step: Term::Catch(next, step.into()),
        };
        Some(Term::Catch(label, Term::Loop(looped.into()).into()))
    }
}
