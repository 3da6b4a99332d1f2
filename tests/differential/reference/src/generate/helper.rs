//! Local closures with aggregate operations, which are only ever called.

use super::scope::{Carries, Scope};
use super::{Generator, apply};
use crate::program::forms;
use crate::program::term::{Base, Jump, Level, Pattern, Role, Term, Type};

impl Generator {
    /// `let f = |x| ..; rest`, where any leaf of `rest` may call `f`.
    pub(super) fn helper(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        (scope.is_free() && ty.base == Base::Num).then(|| {
            let signature = self.signature();
            let closure = self.helper_body(scope, [signature.takes, signature.gives], size / 3);
            let name = self.fresh(Base::Function(signature).local());
            let mut inner = scope.clone();
            inner.helpers.push(name);
            let rest = self.term(&inner, ty, size / 2);
            let rest = apply(forms::MIX, [rest, self.read(scope, name, ty.level)]);
            Term::Let(Pattern::Bind(name), closure.into(), rest.into())
        })
    }

    fn helper_body(&mut self, scope: &Scope, levels: [Level; 2], size: u32) -> Term {
        let [takes, gives] = levels.map(|level| Base::Num.at(level));
        let mut inner = scope.without_exits();
        inner.recursion = None;
        // An `impl Fn` that a closure captures takes only plain functions.
        inner.vars.retain(|var| var.ty.base.is_message());
        let param = self.bind(&mut inner, takes);
        let label = self.target(&mut inner, Jump::Return, Carries::Exactly(gives));
        let keyed_before = self.keyed;
        let mut body = self.term_reading(&inner, scope, gives, size);
        // With keys and no built-in outside them, its calls would share their slots.
        if self.keyed > keyed_before || self.keyed > 0 && !scope.helpers.is_empty() {
            let fold = apply(forms::FOLD_MIX, [apply(forms::NBR_UID, []), Term::Num(1)]);
            body = apply(forms::MIX, [fold, body]);
        }
        Term::Lambda {
            params: vec![param],
            body: Term::Catch(label, body.into()).into(),
            role: Role::Local,
        }
    }
}
