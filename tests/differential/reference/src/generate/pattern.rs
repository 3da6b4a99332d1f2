//! The stabilising patterns. Their side conditions are not kept, as every round is compared.

use super::communicate::body;
use super::scope::Scope;
use super::{Generator, apply};
use crate::program::forms;
use crate::program::term::{Base, Level, Term, Type};

impl Generator {
    pub(super) fn minimising(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        (scope.is_free() && ty == Base::Num.local()).then(|| {
            let [own_size, progress_size, raise_size] = self.split(size);
            let own = self.term(scope, ty, own_size);
            // Progress runs for each entry, so it may read sensors but not communicate.
            let mut inner = scope.plain();
            let heard = self.pin(&mut inner, Base::Num.neighbouring());
            let mut step = self.any_term(&inner, Base::Num, progress_size);
            if self.chance(50) {
                step = apply(forms::MIX, [step, apply(forms::DISTANCE, [])]);
            }
            let progress = body([heard], apply(forms::MIX, [self.mention(heard), step]));
            if self.chance(50) {
                return apply(forms::MINIMISING, [own, progress]);
            }
            let raise = self.last_body(scope, ty, raise_size);
            apply(forms::RAISING, [own, progress, raise])
        })
    }

    pub(super) fn converging(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        (scope.is_free() && ty.base.is_data() && ty.level == Level::Local).then(|| {
            let [init, target] = [0, size / 3].map(|size| self.term(scope, ty, size));
            let step = self.last_body(scope, ty, size - size / 3);
            apply(forms::CONVERGING, [init, target, step])
        })
    }

    pub(super) fn acyclic(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        (scope.is_free() && ty.base.is_data()).then(|| {
            // Ranks are few, so that some are equal.
            let rank = self.term(scope, Base::Num.local(), size / 4);
            let rank = apply(forms::REM, [rank, Term::Num(4)]);
            let null = self.leaf(scope, ty.base.local());
            let mut inner = scope.without_exits();
            let lower = self.bind(&mut inner, ty.base.neighbouring());
            let reply = self.reply(&inner, lower, ty, size - size / 4);
            apply(forms::ACYCLIC, [rank, null, body([lower], reply)])
        })
    }

    /// A body of two local values, which may keep state.
    fn last_body(&mut self, scope: &Scope, ty: Type, size: u32) -> Term {
        let mut inner = scope.without_exits();
        let params = [ty; 2].map(|ty| self.bind(&mut inner, ty));
        body(params, self.term_reading(&inner, scope, ty, size))
    }
}
