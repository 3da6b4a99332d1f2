//! `nfold`, whose function runs with no neighbours and gives only its own entry (the rule A-FOLD).

use super::{Outcome, Specialiser};
use crate::xc::errors::Place;
use crate::xc::ir::{Op, Var};
use crate::xc::ty::Ty;

impl Specialiser<'_> {
    fn has_captures(&self, ty: &Ty) -> bool {
        let held = self.joins.choices.reach([ty]);
        held.iter()
            .any(|ty| matches!(ty, Ty::Closure(_, captures) if !captures.is_empty()))
    }

    pub(super) fn fold(&mut self, function: Var, value: Var, init: Var, place: Place) -> Outcome {
        self.frame.effects.aggregate.get_or_insert(place);
        let (function, value, init) = (
            self.own(function, place)?,
            self.zip(value, place)?,
            self.own(init, place)?,
        );
        let mut total = self.join(&[self.ty(init)], place)?;

        let was_folding = std::mem::replace(&mut self.frame.folding, true);
        let params = [total.clone(), self.ty(value).entry()];
        let (body, effects) = self.observe(|this| {
            this.block(&params, |this, params| {
                let next = this.apply_in_turn(0, function, params, place)?;
                let next = this.own(next, place)?;
                total = this.join(&[this.ty(next)], place)?;
                Ok(vec![this.coerce(next, &total, place)?])
            })
        });
        self.frame.folding = was_folding;

        if let Some(operation) = effects.aggregate {
            self.pass.errors.report_with_note(
                place,
                "a fold's function cannot do aggregate work: it runs once for each neighbour, so \
                 nothing would align with it; do that work first, in a `val`",
                Some((
                    operation,
                    "the fold's function comes to this aggregate operation".into(),
                )),
            );
        } else if effects.drops_entries && self.has_captures(&total) {
            self.pass.errors.report(
                place,
                "a fold that gives a closure cannot read a neighbouring value in its own function, \
                 where the result might capture it; take `self(..)` of it first, in a `val`",
            );
        }
        let init = self.coerce(init, &total, place)?;
        Ok(self.step_with_blocks(Op::Fold, &[value, init], vec![body?], total, place))
    }
}
