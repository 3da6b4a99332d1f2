//! Methods and their calls, which mean the same as free functions and theirs.

use super::scope::Scope;
use super::{Generator, apply};
use crate::program::forms;
use crate::program::term::{
    Base, Choice, Condition, Header, Home, Member, Notation, Receiver, Role, Term, Type,
};

impl Generator {
    /// Most functions that are only called belong to a type.
    pub(super) fn member(&mut self, scope: &Scope, may_be_in_trait: bool) -> Option<Member> {
        use Receiver::{Absent, Mutable, Owned, Shared};
        (self.is_rust() && !scope.bars_methods && self.chance(60)).then(|| Member {
            receiver: self.pick(&[Absent, Owned, Shared, Mutable]),
            home: match may_be_in_trait {
                true => self.pick(&[Home::Inherent, Home::Impl, Home::Default]),
                false => Home::Inherent,
            },
        })
    }

    /// A call of the function, in any notation that reaches it.
    pub(super) fn written_call(
        &mut self,
        header: &Header,
        is_self_call: bool,
        mut args: Vec<Term>,
    ) -> Term {
        let Some(member) = header.member else {
            return Term::Call(Term::Def(header.name.clone()).into(), args);
        };
        self.methods += 1;
        for arg in &mut args {
            // For a method, neighbouring values alone leave a closure plain.
            if let Term::Lambda { role, .. } = arg {
                *role = Role::MarkedValue;
            }
        }
        let notation = match (member.home, self.rng.u32(..8)) {
            _ if is_self_call => Notation::Own,
            (Home::Impl | Home::Default, 0) => Notation::Generic,
            (Home::Impl | Home::Default, 1) => Notation::Qualified,
            (_, 2) => Notation::Path,
            _ => Notation::Dot,
        };
        Term::MethodCall(header.clone().into(), notation, args)
    }

    /// Gives a number to a method whose result shows who else reached the call. Being a leaf, it
    /// puts a method in places that have no size to spend.
    pub(super) fn poll(&mut self, number: Term) -> Term {
        self.methods += 1;
        apply(self.pick(forms::POLLS), [number])
    }

    /// `if .. else if` with a method in the second condition, which only some devices reach.
    pub(super) fn else_if(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        (scope.is_free() && !scope.bars_methods).then(|| {
            let first = Condition::Holds(self.leaf(scope, Base::Bool.local()));
            let number = self.leaf(scope, Base::Num.local());
            let parity = apply(forms::REM, [self.poll(number), Term::Num(2)]);
            let second = Condition::Holds(apply(forms::IS_ZERO, [parity]));
            let [a, b, c] = self
                .split(size.saturating_sub(1))
                .map(|size| self.term(scope, ty, size));
            let rest = Term::If(Choice::Branch, vec![second], [b, c].into());
            Term::If(Choice::Branch, vec![first], [a, rest].into())
        })
    }
}
