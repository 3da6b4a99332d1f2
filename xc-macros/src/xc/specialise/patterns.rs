//! The self-stabilising patterns (the journal's Fig. 12), and the check that a `stabilising def`
//! has no other state.

use super::{Outcome, Specialiser};
use crate::fragment;
use crate::xc::builtin::{Builtin, Constant, Operator};
use crate::xc::errors::Place;
use crate::xc::ir::{Op, Var};
use crate::xc::resolved::Code;
use crate::xc::ty::Ty;

impl Specialiser<'_> {
    /// Refuses the built-in `name` if it lies outside the fragment, and a `def` claims to be in it.
    pub(super) fn check_stabilising(&mut self, name: &str, place: Place) {
        let (Some(def), Some((problem, fix))) = (self.frame.stabilising, fragment::objection(name))
        else {
            return;
        };
        let marked = &self.module.defs[def].name;
        self.pass.errors.report_with_note(
            place,
            format!("`{name}` is not allowed under a `stabilising def`: it {problem}; {fix}"),
            Some((
                marked.place,
                format!("`{}` is marked, and comes to it", marked.text),
            )),
        );
    }

    /// Applies the last function of `raising` or `converging`, in which the fragment allows anything.
    pub(super) fn apply_unchecked(
        &mut self,
        function: Var,
        args: [Var; 2],
        place: Place,
    ) -> Outcome {
        let stabilising = self.frame.stabilising.take();
        let value = self.apply_in_turn(1, function, &args, place);
        self.frame.stabilising = stabilising;
        self.own(value?, place)
    }

    /// `share(own, (x) => nfold(min, progress(x), own))`, with the result passed through `raise`.
    pub(super) fn minimising(
        &mut self,
        own: Var,
        progress: Var,
        raise: Option<Var>,
        place: Place,
    ) -> Outcome {
        self.frame.effects.aggregate.get_or_insert(place);
        let own = self.own(own, place)?;
        let (message, heard) = (self.ty(own), self.ty(own).to_neighbouring());
        let body = self.block(std::slice::from_ref(&heard), |this, received| {
            let each = this.step(Op::BeforeProgress, received, heard.clone(), place);
            let offers = this.apply_in_turn(0, progress, &[each], place)?;
            let offers = this.zip(offers, place)?;
            let offers = this.step(Op::AfterProgress, &[offers, each], this.ty(offers), place);
            let least = this.pack(
                Some(Code::Builtin(Builtin::Operator(Operator::Min))),
                &[],
                place,
            )?;
            let mut result = this.fold(least, offers, own, place)?;
            if let Some(raise) = raise {
                let old = this.own(received[0], place)?;
                result = this.apply_unchecked(raise, [result, old], place)?;
            }
            if this.ty(result) == message {
                Ok(vec![result; 2])
            } else {
                this.confused(place)
            }
        })?;
        Ok(self.step_with_blocks(Op::Exchange, &[own], vec![body], message, place))
    }

    /// Which neighbours have a strictly lower rank. The device itself never has.
    pub(super) fn lower_ranks(&mut self, rank: Var, place: Place) -> Outcome {
        let rank = self.own(rank, place)?;
        let ranks = self.step(
            Op::Nbr,
            &[rank, rank],
            self.ty(rank).to_neighbouring(),
            place,
        );
        let lower = self.builtin(Builtin::Operator(Operator::Less), &[ranks, rank], place)?;
        let never = self.step(Op::Constant(Constant::Bool(false)), &[], Ty::Bool, place);
        Ok(self.step(Op::UpdateSelf, &[lower, never], self.ty(lower), place))
    }
}
