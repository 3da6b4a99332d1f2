//! Operators and `let`.

use super::scope::Scope;
use super::{Generator, apply};
use crate::program::forms::{self, OPERATORS, Operands};
use crate::program::term::{Base, Level, Pattern, Term, Type};

impl Generator {
    pub(super) fn mixed(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        (ty.base == Base::Num).then(|| {
            let operands = self.operands(scope, &[Base::Num; 2], ty.level, size);
            Term::Apply(forms::MIX, operands)
        })
    }

    pub(super) fn mux(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        let operands = self.operands(scope, &[Base::Bool, ty.base, ty.base], ty.level, size);
        Some(Term::Apply(forms::MUX, operands))
    }

    pub(super) fn operator(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        self.operation(scope, ty, size, false)
    }

    /// Data made from simpler data.
    pub(super) fn constructor(&mut self, scope: &Scope, ty: Type) -> Term {
        (self.operation(scope, ty, 0, true)).expect("all data but numbers has a constructor")
    }

    fn operation(&mut self, scope: &Scope, ty: Type, size: u32, is_leaf: bool) -> Option<Term> {
        let fitting = Vec::from_iter(OPERATORS.iter().filter(|operator| {
            let level_fits = match operator.operands {
                Operands::AllLocal => ty.level == Level::Local,
                Operands::SomeNeighbouring => ty.level == Level::Neighbouring,
                Operands::NeighbouringLeaves => ty.level == Level::Neighbouring && scope.is_free(),
                Operands::Any | Operands::ShortCircuit => true,
            };
            let ends = !is_leaf || operator.params.iter().all(|&param| param < ty.base);
            operator.result == ty.base && level_fits && ends && self.spells(operator.form)
        }));
        let operator = self.rng.choice(fitting)?;
        let operands = if operator.operands == Operands::ShortCircuit {
            let left = self.promotable(scope, ty);
            let right = match left.level {
                Level::Local => scope.plain(),
                Level::Neighbouring => scope.without_methods(),
            };
            if ty.level > left.level && !right.has_neighbouring(ty.base) {
                return None;
            }
            let [a, b] = self.split(size);
            let right_type = if left == ty {
                self.promotable(&right, ty)
            } else {
                ty
            };
            vec![self.term(scope, left, a), self.term(&right, right_type, b)]
        } else if operator.operands == Operands::NeighbouringLeaves {
            self.operands(&scope.without_methods(), operator.params, ty.level, 0)
        } else {
            self.operands(scope, operator.params, ty.level, size)
        };
        Some(Term::Apply(operator.form, operands))
    }

    /// Operands that make a pointwise operator give a result of this level.
    fn operands(&mut self, scope: &Scope, bases: &[Base], level: Level, size: u32) -> Vec<Term> {
        let exact = self.rng.usize(..bases.len());
        let sizes = self.shares(size, bases.len());
        let operand = |(index, base): (usize, &Base)| {
            let mut ty = base.at(level);
            if index != exact {
                ty = self.promotable(scope, ty);
            }
            self.term(scope, ty, sizes[index])
        };
        bases.iter().enumerate().map(operand).collect()
    }

    pub(super) fn binding(&mut self, scope: &Scope, ty: Type, size: u32) -> Option<Term> {
        Some(self.let_in(scope, size, |this, inner, size| {
            this.term_reading(inner, scope, ty, size)
        }))
    }

    /// `let pattern = value; rest`
    pub(super) fn let_in(
        &mut self,
        scope: &Scope,
        size: u32,
        rest: impl FnOnce(&mut Self, &Scope, u32) -> Term,
    ) -> Term {
        let [value_size, rest_size, more] = self.split(size);
        let mut inner = scope.clone();
        let (pattern, value) = if self.chance(15) {
            // A tuple that is written out keeps the level of each element.
            let types = [(); 2].map(|()| self.any_type(scope, Base::Num));
            let parts = types.map(|ty| self.term(scope, ty, value_size / 2));
            let pattern = self.pair_pattern(&mut inner, types.map(|ty| ty.level));
            (pattern, apply(forms::PAIR, parts))
        } else {
            let base = self.base(scope);
            let ty = self.any_type(scope, base);
            let value = self.term(scope, ty, value_size);
            let written_out = matches!(value, Term::Apply(form, _) if form == forms::PAIR);
            if base == Base::Pair && !written_out {
                (self.pair_pattern(&mut inner, [ty.level; 2]), value)
            } else {
                (Pattern::Bind(self.bind(&mut inner, ty)), value)
            }
        };
        let rest = rest(self, &inner, rest_size + more);
        Term::Let(pattern, value.into(), rest.into())
    }
}
